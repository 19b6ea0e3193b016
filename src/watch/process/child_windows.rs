//! The program's own process on Windows.

use std::{
    io,
    os::windows::{io::AsRawHandle, process::CommandExt},
    process::{Command, ExitStatus},
    time::{Duration, Instant},
};

use windows_sys::Win32::{
    Foundation::WAIT_OBJECT_0,
    System::Threading::{CREATE_NO_WINDOW, WaitForSingleObject},
};

pub(super) struct Child(std::process::Child);

impl Child {
    /// A detached program gets a hidden console of its own, so that it cannot reach ours.
    pub fn spawn(mut command: Command, is_detached: bool) -> io::Result<Self> {
        if is_detached {
            command.creation_flags(CREATE_NO_WINDOW);
        }
        command.spawn().map(Self)
    }

    pub fn id(&self) -> u32 {
        self.0.id()
    }

    /// When it exited, if it does within `patience`.
    pub fn exit_time(&mut self, patience: Duration) -> Option<Instant> {
        let milliseconds = patience.as_millis() as u32 + 1;
        // SAFETY: the handle stays open for as long as the child that owns it lives.
        let outcome = unsafe { WaitForSingleObject(self.0.as_raw_handle(), milliseconds) };
        (outcome == WAIT_OBJECT_0).then(Instant::now)
    }

    /// Kills it if it still runs, and gives its status. Windows adds up no CPU time of descendants.
    pub fn reap(&mut self) -> (Option<ExitStatus>, Option<f64>) {
        let _ = self.0.kill();
        (self.0.wait().ok(), None)
    }
}

/// Windows has no signals: a crash is an exit status.
pub(super) fn signal_name(_: ExitStatus) -> Option<String> {
    None
}
