//! Cuts the terminal's bytes into keys, clicks and pastes, whose meanings `terminput` knows.
//!
//! A sequence may arrive in pieces or never end, and its first bytes are keys as well: Esc, and Alt
//! with `[` or `O`. Only time tells these apart, so every unfinished sequence has a deadline.

use std::{
    collections::VecDeque,
    mem,
    time::{Duration, Instant},
};

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};

const ESCAPE: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
const KEYPAD_ENTER: &[u8] = b"\x1bOM";
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// How long an escape waits for more, before it is the Esc key.
const ESCAPE_WAIT: Duration = Duration::from_millis(60);
/// How long a longer sequence waits for its end.
const SEQUENCE_WAIT: Duration = Duration::from_millis(500);
/// How long a paste waits for its next piece.
const PASTE_WAIT: Duration = Duration::from_secs(1);
/// A few bytes that come after such a pause were typed, and are no part of what came before.
const TYPING_PAUSE: Duration = Duration::from_millis(30);
/// The length of an arrow key.
const MOST_TYPED: usize = 3;
/// Longer than any key or click.
const LONGEST_SEQUENCE: usize = 64;

pub(super) struct Decoder {
    /// The start of an event.
    sequence: Vec<u8>,
    /// When `sequence` began or, in a paste, when its latest piece came.
    began: Instant,
    last_read: Instant,
    /// Whether the last read ended with an escape, which has since been taken for the Esc key.
    has_guessed_escape: bool,
    decoded: VecDeque<Input>,
}

impl Decoder {
    pub fn new(now: Instant) -> Self {
        Self {
            sequence: Vec::new(),
            began: now,
            last_read: now,
            has_guessed_escape: false,
            decoded: VecDeque::new(),
        }
    }

    /// The next event that is complete.
    pub fn take(&mut self) -> Option<Input> {
        self.decoded.pop_front()
    }

    /// When to call [`Self::time_out`], if no bytes come first.
    pub fn deadline(&self) -> Option<Instant> {
        let wait = match self.sequence[..] {
            [] => return None,
            [ESCAPE] => ESCAPE_WAIT,
            _ if self.is_in_paste() => PASTE_WAIT,
            _ => SEQUENCE_WAIT,
        };
        Some(self.began + wait)
    }

    /// Takes the unfinished sequence for what it is so far, or drops it.
    pub fn time_out(&mut self) {
        let sequence = mem::take(&mut self.sequence);
        self.has_guessed_escape = sequence == [ESCAPE];
        match (&sequence[..], sequence.strip_prefix(PASTE_START)) {
            (_, Some(text)) if text.contains(&CTRL_C) => self.push(CTRL_C),
            (_, Some([])) => {}
            (_, Some(text)) => {
                self.decoded.push_back(Input::Paste(String::from_utf8_lossy(text).into_owned()))
            }
            ([ESCAPE], _) => self.press(KeyCode::Esc, KeyModifiers::NONE),
            (&[ESCAPE, key @ (b'[' | b'O')], _) => {
                self.press(KeyCode::Char(key.into()), KeyModifiers::ALT)
            }
            _ => {}
        }
    }

    /// Takes in the bytes of one read, which came at `time`.
    pub fn read(&mut self, bytes: &[u8], time: Instant) {
        if self.deadline().is_some_and(|deadline| deadline < time) {
            self.time_out();
        }
        let pause = time - mem::replace(&mut self.last_read, time);
        let is_typed = pause >= TYPING_PAUSE && bytes.len() <= MOST_TYPED;
        // The escape cannot be taken back, but the rest of a late arrow or click must not act as keys.
        if mem::take(&mut self.has_guessed_escape)
            && pause < SEQUENCE_WAIT
            && matches!(bytes, [b'[' | b'O', b'A'..=b'D', ..] | [b'[', b'<', ..])
        {
            self.push(ESCAPE);
        }
        if self.is_in_paste() && !is_typed {
            self.began = time;
        }
        for &byte in bytes {
            let was_unfinished = !self.sequence.is_empty();
            let known = self.decoded.len();
            self.push(byte);
            // A key that was typed after Alt-[ and ends no known sequence is that key.
            let was_dropped = self.sequence.is_empty() && self.decoded.len() == known;
            if was_unfinished && was_dropped && is_typed && bytes.len() == 1 {
                self.push(byte);
            }
        }
        // Ctrl-C amid more text was pasted, and quitting there would spill the rest into the shell.
        if self.is_in_paste() && bytes.ends_with(&[CTRL_C]) {
            self.time_out();
        }
    }

    fn is_in_paste(&self) -> bool {
        self.sequence.starts_with(PASTE_START)
    }

    fn push(&mut self, byte: u8) {
        if !self.can_continue_with(byte) {
            self.time_out();
            self.has_guessed_escape = false;
        }
        if self.sequence.is_empty() {
            self.began = self.last_read;
        }
        self.sequence.push(byte);
        if self.sequence == [ESCAPE] || self.is_in_paste() && !self.sequence.ends_with(PASTE_END) {
            return;
        }
        match terminput::Event::parse_from(&self.sequence) {
            _ if self.sequence == KEYPAD_ENTER => self.press(KeyCode::Enter, KeyModifiers::NONE),
            Ok(None) if !is_whole_control_sequence(&self.sequence) => return,
            Ok(Some(event)) => {
                self.decoded.extend(terminput_crossterm::to_crossterm(event).map(without_altgr))
            }
            Ok(None) | Err(_) => {}
        }
        self.sequence.clear();
    }

    fn can_continue_with(&self, byte: u8) -> bool {
        match self.sequence[..] {
            [] => true,
            [ESCAPE] => byte != ESCAPE && byte != CTRL_C,
            _ if self.is_in_paste() => true,
            // An old mouse report gives its place in three raw bytes.
            [ESCAPE, b'[', b'M', ..] => byte >= b' ',
            [ESCAPE, b'[' | b'O', ..] => {
                matches!(byte, b' '..=b'~') && self.sequence.len() < LONGEST_SEQUENCE
            }
            // The rest of a character in UTF-8.
            _ => matches!(byte, 0x80..=0xbf),
        }
    }

    fn press(&mut self, code: KeyCode, modifiers: KeyModifiers) {
        self.decoded.push_back(Input::Key(KeyEvent::new(code, modifiers)));
    }
}

/// Whether `sequence` has had its final byte. `terminput` reads past that of one that it does not know.
fn is_whole_control_sequence(sequence: &[u8]) -> bool {
    matches!(sequence, [ESCAPE, b'[', b' '..=b'?', .., b'@'..=b'~'])
}

/// The screen takes Ctrl with Alt for AltGr, which types a character. Only Windows sends it so.
fn without_altgr(mut input: Input) -> Input {
    if let Input::Key(key) = &mut input
        && key.modifiers.contains(KeyModifiers::ALT)
    {
        key.modifiers.remove(KeyModifiers::CONTROL);
    }
    input
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The events of reads that come at these milliseconds, once every deadline has passed.
    fn decode(reads: &[(u64, &[u8])]) -> Vec<String> {
        let start = Instant::now();
        let mut decoder = Decoder::new(start);
        for &(time, bytes) in reads {
            decoder.read(bytes, start + Duration::from_millis(time));
        }
        decoder.time_out();
        let name = |input| match input {
            Input::Key(KeyEvent { code, modifiers, .. }) => {
                let prefix = match modifiers {
                    KeyModifiers::ALT => "alt-",
                    KeyModifiers::CONTROL => "ctrl-",
                    _ => "",
                };
                format!("{prefix}{code}")
            }
            Input::Paste(text) => format!("paste {text}"),
            _ => "mouse".to_owned(),
        };
        std::iter::from_fn(|| decoder.take()).map(name).collect()
    }

    #[test]
    fn a_sequence_is_the_same_wherever_it_is_split() {
        let cases = [
            ("\x1b[A", "Up"),
            ("\x1bOD", "Left"),
            ("\x1b[15~", "F5"),
            ("\x1b[<0;12;5M", "mouse"),
            ("\x1b[M !!", "mouse"),
            ("\x1b[200~q.\r\x1b[201~", "paste q.\r"),
            ("\x1bc", "alt-c"),
            ("й", "й"),
        ];
        for (text, event) in cases {
            for cut in 1..text.len() {
                let (first, rest) = text.as_bytes().split_at(cut);
                let pause = if first == [ESCAPE] { 50 } else { 400 };
                assert_eq!(decode(&[(0, first), (pause, rest)]), [event], "{text:?} at {cut}");
            }
        }
    }

    #[test]
    fn a_lone_escape_answers_soon_and_a_late_arrow_is_still_an_arrow() {
        let now = Instant::now();
        let mut decoder = Decoder::new(now);
        assert_eq!(decoder.deadline(), None);
        decoder.read(b"\x1b", now);
        assert!(decoder.deadline().unwrap() < now + Duration::from_millis(100));

        assert_eq!(decode(&[(0, b"\x1b"), (100, b"c")]), ["Esc", "c"]);
        assert_eq!(decode(&[(0, b"\x1b\x1b")]), ["Esc", "Esc"]);
        assert_eq!(decode(&[(0, b"\x1b"), (300, b"[C")]), ["Esc", "Right"]);
        assert_eq!(decode(&[(0, b"\x1b"), (300, b"["), (400, b"C")]), ["Esc", "[", "C"]);
    }

    #[test]
    fn keys_work_after_a_sequence_that_never_ends() {
        assert_eq!(decode(&[(0, b"\x1b["), (600, b"A")]), ["alt-[", "A"]);
        assert_eq!(decode(&[(0, b"\x1b["), (100, b"?"), (200, b"q")]), ["q"]);
        assert_eq!(decode(&[(0, b"\x1b[?"), (600, b"1")]), ["1"]);
        assert_eq!(decode(&[(0, b"\x1b[?\x1b[B")]), ["Down"]);
        assert_eq!(decode(&[(0, b"\x1b[?1;2$yq")]), ["q"]);
        assert_eq!(decode(&[(0, b"\xd0q")]), ["q"]);
    }

    #[test]
    fn a_paste_lasts_while_its_pieces_come_and_typing_does_not_prolong_it() {
        let slow = decode(&[(0, b"\x1b[200~ab"), (900, b"cdef"), (1800, b"g\x1b[201~")]);
        assert_eq!(slow, ["paste abcdefg"]);
        assert_eq!(decode(&[(0, b"\x1b[200~ab"), (600, b"c"), (1200, b"q")]), ["paste abc", "q"]);
        assert_eq!(decode(&[(0, b"\x1b[200~a\x03b\x1b[201~")]), ["paste a\x03b"]);
    }

    #[test]
    fn ctrl_c_answers_at_once_after_any_bytes() {
        let pieces: Vec<&[u8]> = b"\x1b|\x1b[|\x1b[200~|\x1b[201~|[|O|M|?|<|1|;|~|u|c|\xe2|\x80|\r"
            .split(|&byte| byte == b'|')
            .collect();
        let ctrl_c = Input::Key(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL));
        let mut random = fastrand::Rng::with_seed(20);
        let now = Instant::now();
        for _ in 0..5000 {
            let length = random.usize(..8);
            let bytes: Vec<u8> =
                (0..length).flat_map(|_| pieces[random.usize(..pieces.len())]).copied().collect();
            let mut decoder = Decoder::new(now);
            decoder.read(&bytes, now);
            decoder.read(&[CTRL_C], now);
            assert_eq!(decoder.decoded.back(), Some(&ctrl_c), "{bytes:?}");
        }
    }
}
