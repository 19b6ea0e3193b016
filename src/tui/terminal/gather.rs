//! Evens out how terminals send keys, and gathers the characters that come faster than anyone types.

use std::{
    thread,
    time::{Duration, Instant},
};

use crossbeam_channel::{Receiver, SendError, Sender};
use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEventKind,
};

use crate::{
    problem::shutdown,
    tui::{actions::is_control, event::Event},
};

/// How long a key waits for the next. A held key repeats no sooner than after 15 ms.
const BETWEEN_KEYS: Duration = Duration::from_millis(5);
/// A long paste comes in pieces, with pauses between them.
const BETWEEN_PIECES: Duration = Duration::from_millis(100);
/// The length from which a burst is taken for one such piece.
const PIECE: usize = 32;
/// A screen that has left Ctrl-C unread for this long is stuck.
const STUCK: Duration = Duration::from_secs(1);

/// The threads are never joined: reading a terminal cannot be interrupted.
pub(super) fn start(inputs: impl Iterator<Item = Input> + Send + 'static, events: Sender<Event>) {
    let (sender, receiver) = crossbeam_channel::unbounded();
    thread::spawn(move || inputs.filter(is_wanted).try_for_each(|input| sender.send(input)));
    thread::spawn(move || forward(&receiver, &events).and_then(|()| events.send(Event::Terminate)));
}

fn is_wanted(input: &Input) -> bool {
    match input {
        Input::Key(key) => key.kind != KeyEventKind::Release,
        Input::Mouse(mouse) => mouse.kind != MouseEventKind::Moved,
        _ => true,
    }
}

fn forward(inputs: &Receiver<Input>, events: &Sender<Event>) -> Result<(), SendError<Event>> {
    let mut waiting = None;
    let mut unread_ctrl_c: Option<Instant> = None;
    while let Some(first) = waiting.take().or_else(|| inputs.recv().ok()) {
        // In raw mode Ctrl-C is no signal, and must still end a screen that is stuck.
        unread_ctrl_c = unread_ctrl_c.filter(|_| !events.is_empty());
        if is_ctrl_c(&first) && unread_ctrl_c.get_or_insert_with(Instant::now).elapsed() > STUCK {
            shutdown::force_exit();
        }
        let Some(mut burst) = character_of(&first).map(String::from) else {
            events.send(Event::Input(with_usual_code(first)))?;
            continue;
        };
        while waiting.is_none()
            && let Ok(next) =
                inputs.recv_timeout(if burst.len() < PIECE { BETWEEN_KEYS } else { BETWEEN_PIECES })
        {
            match character_of(&next) {
                Some(character) => burst.push(character),
                None => waiting = Some(next),
            }
        }
        events.send(Event::Characters(burst.replace("\r\n", "\n").replace('\r', "\n")))?;
    }
    Ok(())
}

fn is_ctrl_c(input: &Input) -> bool {
    matches!(*input, Input::Key(key) if key.code == KeyCode::Char('c') && is_control(key))
}

/// The character that `input` would be in a pasted text.
fn character_of(input: &Input) -> Option<char> {
    let Input::Key(key) = *input else { return None };
    // Ctrl with Alt is AltGr, which types a character.
    let is_alt = key.modifiers & (KeyModifiers::ALT | KeyModifiers::CONTROL) == KeyModifiers::ALT;
    match key.code {
        _ if is_alt => None,
        KeyCode::Char('j') if is_control(key) => Some('\n'),
        KeyCode::Char(character) if !is_control(key) => Some(character),
        // Windows has a pasted line feed as Ctrl with Enter.
        KeyCode::Enter if key.modifiers.contains(KeyModifiers::CONTROL) => Some('\n'),
        KeyCode::Enter => Some('\r'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    }
}

/// Some terminals send Backspace as 0x08, which is Ctrl-H.
fn with_usual_code(input: Input) -> Input {
    match input {
        Input::Key(key) if key.code == KeyCode::Char('h') && is_control(key) => {
            Input::Key(KeyEvent::from(KeyCode::Backspace))
        }
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alt_with_a_letter_is_no_character_but_altgr_is() {
        let with =
            |modifiers| character_of(&Input::Key(KeyEvent::new(KeyCode::Char('c'), modifiers)));
        assert_eq!(with(KeyModifiers::ALT), None);
        assert_eq!(with(KeyModifiers::ALT | KeyModifiers::CONTROL), Some('c'));
    }
}
