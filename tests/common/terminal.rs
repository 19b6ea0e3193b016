//! The program in a real pseudo-terminal, with an emulator reading what it draws.

use std::{
    io::{Read, Write},
    sync::Arc,
};

use parking_lot::Mutex;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};
use tempfile::TempDir;

use super::{PROGRAM, eventually};

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    pub master: Box<dyn MasterPty + Send>,
    /// The working folder, which is the home folder too.
    pub folder: TempDir,
    /// The emulator, and the bytes that it has been given.
    pub output: Arc<Mutex<(vt100::Parser, usize)>>,
    keyboard: Box<dyn Write + Send>,
}

pub fn size(columns: u16, rows: u16) -> PtySize {
    PtySize { rows, cols: columns, ..PtySize::default() }
}

pub fn program(arguments: &str, folder: &TempDir) -> CommandBuilder {
    let mut command = CommandBuilder::new(PROGRAM);
    command.args(arguments.split_whitespace());
    command.cwd(folder.path());
    ["NO_COLOR", "COLORTERM", "XDG_STATE_HOME", "LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .for_each(|name| command.env_remove(name));
    command.env("TERM", "xterm-256color");
    command.env("HOME", folder.path());
    command
}

impl Terminal {
    /// Starts the program at 80×24 and waits for its first frame.
    pub fn open(arguments: &str, environment: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        let mut command = program(arguments, &folder);
        environment.iter().for_each(|(name, value)| command.env(name, value));
        let terminal = Self::start(command, folder, size(80, 24));
        terminal.expect("q quit");
        terminal
    }

    /// Starts `command` in a terminal that reports `size`. The emulator has 80×24 in any case.
    pub fn start(command: CommandBuilder, folder: TempDir, size: PtySize) -> Self {
        let pair = portable_pty::native_pty_system().openpty(size).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let output = Arc::new(Mutex::new((vt100::Parser::new(24, 80, 0), 0)));
        let mut reader = pair.master.try_clone_reader().unwrap();
        let shared = output.clone();
        std::thread::spawn(move || {
            let mut bytes = [0; 1 << 14];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                let (parser, total) = &mut *shared.lock();
                parser.process(&bytes[..length]);
                *total += length;
            }
        });
        Self {
            child,
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            folder,
            output,
        }
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    pub fn resize(&self, columns: u16, rows: u16) {
        self.output.lock().0.screen_mut().set_size(rows, columns);
        self.master.resize(size(columns, rows)).unwrap();
    }

    pub fn screen(&self) -> vt100::Screen {
        self.output.lock().0.screen().clone()
    }

    /// Waits until the screen shows `text`.
    #[track_caller]
    pub fn expect(&self, text: &str) {
        assert!(
            eventually(|| self.screen().contents().contains(text)),
            "no {text:?} in\n{}",
            self.screen().contents()
        );
    }

    /// Waits for the exit status.
    pub fn exit(&mut self) -> u32 {
        assert!(eventually(|| self.child.try_wait().unwrap().is_some()), "the program did not end");
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // It has usually ended already.
        let _ = self.child.kill();
    }
}
