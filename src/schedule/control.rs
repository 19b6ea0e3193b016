//! Pause, cancel, the pace, and a clock that stands still during a pause.

use std::{
    sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    time::{Duration, Instant},
};

use parking_lot::{Condvar, Mutex};

/// The run was cancelled before this work was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cancelled;

impl From<Cancelled> for crate::Error {
    fn from(Cancelled: Cancelled) -> Self {
        Self::CANCELLED
    }
}

/// The switches that one run's workers and its front end share.
pub(crate) struct Control {
    started: Instant,
    cancelled: AtomicBool,
    paused: AtomicBool,
    /// The bits of the rate that workers are held to; those of 0 mean full speed.
    pace: AtomicU64,
    nanos_paused: AtomicU64,
    paused_at: Mutex<Instant>,
    resumed: Condvar,
}

/// Cancels the run if its thread panics, so that the panic is not held up by the remaining work.
pub(super) struct PanicGuard<'a>(&'a Control);

impl Drop for PanicGuard<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.cancel();
        }
    }
}

impl Default for Control {
    fn default() -> Self {
        let started = Instant::now();
        Self {
            started,
            cancelled: false.into(),
            paused: false.into(),
            pace: 0.into(),
            nanos_paused: 0.into(),
            paused_at: started.into(),
            resumed: Condvar::new(),
        }
    }
}

impl Control {
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
        self.set_paused(false);
    }

    pub(super) fn cancel_on_panic(&self) -> PanicGuard<'_> {
        PanicGuard(self)
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub fn is_paused(&self) -> bool {
        self.paused.load(Relaxed)
    }

    pub fn set_paused(&self, pause: bool) {
        let mut paused_at = self.paused_at.lock();
        match (self.is_paused(), pause) {
            (false, true) => *paused_at = Instant::now(),
            (true, false) => {
                self.nanos_paused.fetch_add(paused_at.elapsed().as_nanos() as u64, Relaxed);
            }
            (false, false) | (true, true) => return,
        }
        self.paused.store(pause, Relaxed);
        self.resumed.notify_all();
    }

    /// The units of work a second that each worker is held to.
    pub fn pace(&self) -> Option<f64> {
        let rate = f64::from_bits(self.pace.load(Relaxed));
        (rate > 0.0).then_some(rate)
    }

    pub fn set_pace(&self, rate: Option<f64>) {
        self.pace.store(rate.unwrap_or(0.0).to_bits(), Relaxed);
    }

    /// Blocks while the run is paused, and fails once it is cancelled.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.is_paused() {
            self.resumed.wait_while(&mut self.paused_at.lock(), |_| {
                self.is_paused() && !self.is_cancelled()
            });
        }
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// Seconds since the run began, pauses left out.
    pub fn seconds(&self) -> f64 {
        let now = if self.is_paused() { *self.paused_at.lock() } else { Instant::now() };
        (now - self.started)
            .saturating_sub(Duration::from_nanos(self.nanos_paused.load(Relaxed)))
            .as_secs_f64()
    }
}
