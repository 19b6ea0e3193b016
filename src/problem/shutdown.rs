//! Ends the process when a signal has asked it to stop and it does not, as when it is blocked on a
//! full pipe. The first signal is left to the front end, which cancels its work and saves.

use std::{
    ffi::c_int,
    io,
    sync::{Arc, Weak},
    thread,
    time::{Duration, Instant},
};

use crossbeam_channel::Receiver;
use parking_lot::Mutex;

/// The exit status after a signal.
pub(crate) const INTERRUPTED: u8 = 130;

/// The time that a clean stop always gets, since `timeout` and a hang-up send each signal twice.
const SHORTEST_GRACE: Duration = Duration::from_secs(1);
/// A cleanup may block too, as on a terminal that takes no output.
const CLEANUP_LIMIT: Duration = Duration::from_millis(500);

type Action = dyn Fn() + Send + Sync;

static CLEANUPS: Mutex<Vec<Weak<Action>>> = Mutex::new(Vec::new());

/// Something that [`force_exit`] does first, for as long as this value lives.
#[must_use = "the cleanup is withdrawn when this is dropped"]
pub(crate) struct Cleanup {
    _action: Arc<Action>,
}

impl Cleanup {
    /// `action` runs on an ordinary thread of its own, and not in a signal handler.
    pub fn before_forced_exit(action: impl Fn() + Send + Sync + 'static) -> Self {
        let action: Arc<Action> = Arc::new(action);
        let mut cleanups = CLEANUPS.lock();
        cleanups.retain(|cleanup| cleanup.strong_count() > 0);
        cleanups.push(Arc::downgrade(&action));
        Self { _action: action }
    }
}

/// Forces an exit at the second of `signals`, or once `grace` has passed since the first.
pub(crate) fn exit_on_second(signals: &[c_int], grace: Duration) -> io::Result<()> {
    let arrivals = arrivals(signals)?;
    thread::spawn(move || {
        if arrivals.recv().is_ok() {
            let first = Instant::now();
            let _ = arrivals.recv_timeout(grace);
            thread::sleep(SHORTEST_GRACE.saturating_sub(first.elapsed()));
            force_exit();
        }
    });
    Ok(())
}

/// Does the cleanups and ends the process, whatever its other threads hold or wait for.
pub(crate) fn force_exit() -> ! {
    let (running, all_done) = crossbeam_channel::bounded::<()>(0);
    // The lock is kept, so that a second caller does not repeat the cleanups.
    let cleanups = CLEANUPS.lock();
    for action in cleanups.iter().filter_map(Weak::upgrade) {
        let running = running.clone();
        let _ = thread::Builder::new().spawn(move || {
            action();
            drop(running);
        });
    }
    drop(running);
    let _ = all_done.recv_timeout(CLEANUP_LIMIT);
    // Not `process::exit`, which would try to flush standard output.
    signal_hook::low_level::exit(INTERRUPTED.into())
}

#[cfg(unix)]
fn arrivals(signals: &[c_int]) -> io::Result<Receiver<()>> {
    let (sender, arrivals) = crossbeam_channel::unbounded();
    let mut signals = signal_hook::iterator::Signals::new(signals)?;
    thread::spawn(move || signals.forever().try_for_each(|_| sender.send(())));
    Ok(arrivals)
}

/// Windows has no way to wait for a signal, so a flag is polled.
#[cfg(not(unix))]
fn arrivals(signals: &[c_int]) -> io::Result<Receiver<()>> {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    let (sender, arrivals) = crossbeam_channel::unbounded();
    let has_arrived = Arc::<AtomicBool>::default();
    for &signal in signals {
        signal_hook::flag::register(signal, has_arrived.clone())?;
    }
    thread::spawn(move || {
        while !has_arrived.swap(false, Relaxed) || sender.send(()).is_ok() {
            thread::sleep(Duration::from_millis(50));
        }
    });
    Ok(arrivals)
}
