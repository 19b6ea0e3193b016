//! Reads the terminal's bytes and yields events. Crossterm's own reader drops the keypad's Enter, and
//! waits for ever for the end of a sequence.

use std::{
    fs::File,
    io::{self, ErrorKind, IsTerminal, Read},
    os::fd::AsFd,
    thread,
    time::{Duration, Instant},
};

use crossbeam_channel::{Receiver, RecvTimeoutError};
use crossterm::event::Event as Input;

use super::decoder::Decoder;

/// The bytes of one read, and when they came.
type Chunk = (Vec<u8>, Instant);

/// Yields events until the terminal closes.
pub(super) struct Keyboard {
    chunks: Receiver<Chunk>,
    decoder: Decoder,
}

impl Keyboard {
    /// Standard input may be a pipe that the board came through.
    pub fn open() -> io::Result<Self> {
        let mut terminal = if io::stdin().is_terminal() {
            io::stdin().as_fd().try_clone_to_owned()?.into()
        } else {
            File::open("/dev/tty")?
        };
        // A thread gives reads a time limit, since macOS cannot poll /dev/tty.
        let (sender, chunks) = crossbeam_channel::unbounded();
        thread::spawn(move || {
            std::iter::from_fn(|| read(&mut terminal)).try_for_each(|chunk| sender.send(chunk))
        });
        Ok(Self { chunks, decoder: Decoder::new(Instant::now()) })
    }
}

fn read(terminal: &mut File) -> Option<Chunk> {
    let mut bytes = [0; 4096];
    loop {
        match terminal.read(&mut bytes) {
            Ok(length @ 1..) => return Some((bytes[..length].to_vec(), Instant::now())),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            // Another program has left the terminal non-blocking.
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                thread::sleep(Duration::from_millis(10))
            }
            Ok(0) | Err(_) => return None,
        }
    }
}

impl Iterator for Keyboard {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            if let Some(input) = self.decoder.take() {
                return Some(input);
            }
            let chunk = match self.decoder.deadline() {
                Some(deadline) => self.chunks.recv_deadline(deadline),
                None => self.chunks.recv().map_err(RecvTimeoutError::from),
            };
            match chunk {
                Ok((bytes, time)) => self.decoder.read(&bytes, time),
                Err(RecvTimeoutError::Timeout) => self.decoder.time_out(),
                Err(RecvTimeoutError::Disconnected) => return None,
            }
        }
    }
}
