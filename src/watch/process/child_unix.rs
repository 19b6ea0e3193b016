//! The program's own process on Unix.

use std::{
    io,
    mem::MaybeUninit,
    os::unix::process::{CommandExt, ExitStatusExt},
    process::{Command, ExitStatus},
    sync::Once,
    thread,
    time::{Duration, Instant},
};

use crossbeam_channel::Receiver;
use rustix::{
    io::retry_on_intr,
    process::{Pid, WaitId, WaitIdOptions, waitid},
};

use crate::problem::shutdown::force_exit;

pub(super) struct Child {
    process: std::process::Child,
    exit_time: Receiver<Instant>,
}

impl Child {
    /// A detached program gets a session of its own, so that it cannot reach our terminal.
    pub fn spawn(mut command: Command, is_detached: bool) -> io::Result<Self> {
        let prepare = move || {
            if is_detached {
                rustix::process::setsid()?;
            }
            // If we are killed outright, the program at least goes with us.
            #[cfg(target_os = "linux")]
            let _ = rustix::process::set_parent_process_death_signal(Some(
                rustix::process::Signal::KILL,
            ));
            Ok(())
        };
        // SAFETY: between fork and exec the closure only makes system calls, and takes no lock.
        let process = unsafe { command.pre_exec(prepare) }.spawn()?;
        let pid = Pid::from_child(&process);
        let (tell, exit_time) = crossbeam_channel::bounded(1);
        thread::spawn(move || {
            // Left unreaped, the process keeps its number and its figures for a last sample.
            let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
            let _ = retry_on_intr(|| waitid(WaitId::Pid(pid), options));
            let _ = tell.send(Instant::now());
        });
        Ok(Self { process, exit_time })
    }

    pub fn id(&self) -> u32 {
        self.process.id()
    }

    /// When it exited, if it does within `patience`. The answer comes once.
    pub fn exit_time(&mut self, patience: Duration) -> Option<Instant> {
        self.exit_time.recv_timeout(patience).ok()
    }

    /// Kills it if it still runs. Gives its status, and its CPU time with that of the children
    /// that it waited for.
    pub fn reap(&mut self) -> (Option<ExitStatus>, Option<f64>) {
        let _ = self.process.kill();
        // This returns at once if the exit has been seen, since the sender is gone by then.
        let _ = self.exit_time.recv_timeout(super::KILL_PATIENCE);
        reap_if_exited(self.id()).unzip()
    }
}

/// The status and CPU seconds of process `id`, if it is our child and has exited.
pub(super) fn reap_if_exited(id: u32) -> Option<(ExitStatus, f64)> {
    let mut status = 0;
    let mut usage = MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: both pointers are to live values of the right types, and all zeros are a valid
    // `rusage`, which holds only integers.
    let (reaped, usage) = unsafe {
        let reaped = libc::wait4(id as libc::pid_t, &mut status, libc::WNOHANG, usage.as_mut_ptr());
        (reaped, usage.assume_init())
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
    (reaped > 0)
        .then(|| (ExitStatus::from_raw(status), seconds(usage.ru_utime) + seconds(usage.ru_stime)))
}

/// From now on SIGHUP and SIGQUIT end the program before they end us, unless they are ignored, as
/// under `nohup`.
pub(super) fn force_exit_on_hang_up() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let deadly =
            [libc::SIGHUP, libc::SIGQUIT].into_iter().filter(|&signal| !is_ignored(signal));
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(deadly) {
            thread::spawn(move || signals.forever().next().map(|_| force_exit()));
        }
    });
}

fn is_ignored(signal: libc::c_int) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: with no new action the call only writes the present one, to a live value. All zeros
    // are a valid `sigaction` too, should it fail.
    let action = unsafe {
        libc::sigaction(signal, std::ptr::null(), action.as_mut_ptr());
        action.assume_init()
    };
    action.sa_sigaction == libc::SIG_IGN
}

pub(super) fn signal_name(status: ExitStatus) -> Option<String> {
    let signal = status.signal()?;
    let name = signal_hook::low_level::signal_name(signal);
    Some(name.map_or_else(|| format!("signal {signal}"), str::to_owned))
}
