//! A program's standard input, and the reader of its output.

use std::{
    io::{self, IsTerminal, Read, Write},
    process::{Command, Stdio},
    sync::Arc,
    thread,
    time::Duration,
};

use crossbeam_channel::Receiver;
use parking_lot::Mutex;

use crate::watch::{Input, ProgramOutput, TypedInput};

/// How long to wait for the end of the output, which a process out of our reach may hold open.
const DRAIN_PATIENCE: Duration = Duration::from_secs(2);

/// The two ends of the program's output, and of its input if the screen types it.
struct Channels {
    output: Box<dyn Read + Send>,
    typed: Option<Box<dyn Write + Send>>,
    /// What to write so that the program reads the end of its input.
    end_of_input: &'static [u8],
}

pub(super) struct Streams {
    output: Arc<Mutex<ProgramOutput>>,
    /// Closes when the output has ended.
    reading: Receiver<()>,
    keyboard: TypedInput,
}

impl Streams {
    /// Standard output and standard error share one channel, which keeps their order.
    pub fn connect(
        command: &mut Command,
        input: &Input,
        output: Arc<Mutex<ProgramOutput>>,
    ) -> io::Result<Self> {
        let (channels, keyboard) = match input {
            Input::Inherited => (pipes(command, false)?, TypedInput::default()),
            Input::Given(_) => (pipes(command, true)?, TypedInput::default()),
            Input::Screen(keyboard) => {
                let is_typed = io::stdin().is_terminal();
                #[cfg(unix)]
                let channels =
                    pseudo_terminal(command, is_typed).or_else(|_| pipes(command, is_typed))?;
                #[cfg(not(unix))]
                let channels = pipes(command, is_typed)?;
                (channels, keyboard.clone())
            }
        };
        if let Some(mut typed) = channels.typed {
            let (send, lines) = crossbeam_channel::unbounded();
            match input {
                Input::Given(bytes) => drop(send.send(bytes.to_vec())),
                _ => keyboard.connect(send),
            }
            thread::Builder::new().spawn(move || {
                // A program need not read its input.
                let _ = lines.iter().try_for_each(|line| typed.write_all(&line));
                let _ = typed.write_all(channels.end_of_input);
            })?;
        }
        let (is_reading, reading) = crossbeam_channel::bounded(0);
        let kept = output.clone();
        thread::Builder::new().spawn(move || {
            copy(channels.output, &kept);
            drop(is_reading);
        })?;
        Ok(Self { output, reading, keyboard })
    }

    /// Reads what the program left in the channel when it ended.
    pub fn drain(&self) {
        self.keyboard.disconnect();
        let _ = self.reading.recv_timeout(DRAIN_PATIENCE);
        self.output.lock().close();
    }
}

fn copy(mut source: impl Read, output: &Mutex<ProgramOutput>) {
    let mut buffer = vec![0; 1 << 16];
    loop {
        match source.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            // A pseudo-terminal ends with an error.
            Ok(0) | Err(_) => return,
            Ok(length) => output.lock().push(&buffer[..length]),
        }
    }
}

fn pipes(command: &mut Command, is_typed: bool) -> io::Result<Channels> {
    let (output, written) = io::pipe()?;
    command.stdout(written.try_clone()?).stderr(written).stdin(Stdio::inherit());
    let mut channels = Channels { output: Box::new(output), typed: None, end_of_input: b"" };
    if is_typed {
        let (read, typed) = io::pipe()?;
        command.stdin(read);
        channels.typed = Some(Box::new(typed));
    }
    Ok(channels)
}

#[cfg(unix)]
fn pseudo_terminal(command: &mut Command, is_typed: bool) -> io::Result<Channels> {
    use std::{
        fs::File,
        os::fd::{FromRawFd, OwnedFd},
        ptr::null_mut,
    };

    let mut ends = [0; 2];
    let [ours, theirs] = &mut ends;
    let mut size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the name and the settings may be null, and the other pointers are to live values.
    if unsafe { libc::openpty(ours, theirs, null_mut(), null_mut(), &raw mut size) } != 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: `openpty` has just opened both, and nothing else owns them.
    let [ours, theirs] = ends.map(|end| File::from(unsafe { OwnedFd::from_raw_fd(end) }));
    // Only copies are kept, since unlike the originals they close when a program starts.
    command.stdout(theirs.try_clone()?).stderr(theirs.try_clone()?);
    let mut channels =
        Channels { output: Box::new(ours.try_clone()?), typed: None, end_of_input: b"\x04" };
    if is_typed {
        command.stdin(theirs.try_clone()?);
        channels.typed = Some(Box::new(ours.try_clone()?));
    }
    Ok(channels)
}
