//! From the terminal's bytes to events. Crossterm's own reader drops the keypad's Enter.

use std::{
    collections::VecDeque,
    fs::File,
    io::{self, ErrorKind, IsTerminal, Read},
    os::fd::AsFd,
    thread,
    time::Duration,
};

use crossterm::event::{Event as Input, KeyCode};

const ESCAPE: u8 = 0x1b;
const KEYPAD_ENTER: &[u8] = b"\x1bOM";

/// Yields events until the terminal closes.
pub(super) struct Keyboard {
    terminal: File,
    /// Read, and not yet looked at.
    unread: VecDeque<u8>,
    /// The start of an event.
    sequence: Vec<u8>,
}

impl Keyboard {
    /// Standard input may be a pipe that the board came through.
    pub fn open() -> io::Result<Self> {
        let terminal = if io::stdin().is_terminal() {
            io::stdin().as_fd().try_clone_to_owned()?.into()
        } else {
            File::open("/dev/tty")?
        };
        Ok(Self { terminal, unread: VecDeque::new(), sequence: Vec::new() })
    }

    fn next_byte(&mut self) -> Option<u8> {
        while self.unread.is_empty() {
            let mut bytes = [0; 4096];
            match self.terminal.read(&mut bytes) {
                Ok(length @ 1..) => self.unread.extend(&bytes[..length]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                // Another program has left the terminal non-blocking.
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    thread::sleep(Duration::from_millis(10))
                }
                Ok(0) | Err(_) => return None,
            }
        }
        self.unread.pop_front()
    }
}

impl Iterator for Keyboard {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            let byte = self.next_byte()?;
            self.sequence.push(byte);
            // An escape begins a sequence if more came with it, and is a key if not.
            if self.sequence == [ESCAPE] && self.unread.front().is_some_and(|&next| next != ESCAPE)
            {
                continue;
            }
            let input = match terminput::Event::parse_from(&self.sequence) {
                _ if self.sequence == KEYPAD_ENTER => Some(Input::Key(KeyCode::Enter.into())),
                Ok(None) => continue,
                Ok(Some(event)) => terminput_crossterm::to_crossterm(event).ok(),
                Err(_) => None,
            };
            self.sequence.clear();
            if input.is_some() {
                return input;
            }
        }
    }
}
