//! One worker's counters, and its line to the monitor.

use std::sync::Arc;

use crossbeam_channel::Sender;

use super::{Cancelled, Control, Span, Timeline, Totals};

/// Units of work between two looks at the clock and the switches.
const CHECK_EVERY: u64 = 1 << 14;
/// Seconds between two reports of one worker.
pub(super) const REPORT_EVERY: f64 = 0.02;

/// Running totals, so that a dropped report loses nothing.
pub(super) struct Update {
    pub lane: usize,
    pub at: f64,
    pub totals: Totals,
}

/// What the meters of one crew share.
pub(super) struct Wiring {
    pub control: Arc<Control>,
    /// The time on the control's clock, which crews may share, at which this crew began.
    pub began: f64,
    pub reports: Sender<Update>,
    pub timeline: Option<Timeline>,
}

impl Wiring {
    /// Seconds since the crew began, pauses left out.
    pub fn seconds(&self) -> f64 {
        (self.control.seconds() - self.began).max(0.0)
    }
}

/// Counts a worker's work. Tasks call it often; it decides when to report, pause or stop.
pub(crate) struct Meter {
    pub(super) totals: Totals,
    lane: usize,
    wiring: Arc<Wiring>,
    next_check: u64,
    reported_at: f64,
    /// The stretch of work under way, from its start or from the last report.
    open: Option<Span>,
}

impl Meter {
    pub(super) fn new(lane: usize, wiring: Arc<Wiring>) -> Self {
        Self {
            totals: Totals::default(),
            lane,
            wiring,
            next_check: 0,
            reported_at: 0.0,
            open: None,
        }
    }

    /// A meter that reports to nobody, for work done outside a crew.
    pub fn alone(control: Arc<Control>) -> Self {
        let (reports, _) = crossbeam_channel::bounded(0);
        Self::new(0, Arc::new(Wiring { control, began: 0.0, reports, timeline: None }))
    }

    /// Counts `nodes` units of work. Units slower than a microsecond should call `check` as well.
    #[inline]
    pub fn work(&mut self, nodes: u64) -> Result<(), Cancelled> {
        self.count(nodes);
        if self.is_due() { self.check() } else { Ok(()) }
    }

    /// Counts `nodes` units of work without looking up.
    #[inline]
    pub fn count(&mut self, nodes: u64) {
        self.totals.nodes += nodes;
    }

    pub fn nodes(&self) -> u64 {
        self.totals.nodes
    }

    /// Whether enough work has been counted that it is time to `check`.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.totals.nodes >= self.next_check
    }

    /// Adds to the solutions shown while the run lasts. The answer comes from the tasks' results.
    #[inline]
    pub fn found(&mut self, solutions: u128) {
        self.totals.found = self.totals.found.saturating_add(solutions);
    }

    /// Says where in the search this worker is.
    pub fn show<S: Into<[usize; 2]>>(&mut self, position: impl IntoIterator<Item = S>) {
        self.totals.position.clear();
        self.totals.position.extend(position.into_iter().map(Into::into));
    }

    /// Seconds since the run began, pauses left out.
    pub fn seconds(&self) -> f64 {
        self.wiring.seconds()
    }

    /// Reports if it is time to, waits out a pause, and fails if the run is cancelled.
    #[cold]
    pub fn check(&mut self) -> Result<(), Cancelled> {
        self.next_check = self.totals.nodes + CHECK_EVERY;
        let now = self.seconds();
        if now - self.reported_at >= REPORT_EVERY || self.wiring.control.is_paused() {
            if let Some(open) = self.open {
                self.close(now, 0);
                self.open = Some(Span { start: now, steals: 0, continues: true, ..open });
            }
            self.report(now);
        }
        self.proceed()
    }

    pub(super) fn proceed(&self) -> Result<(), Cancelled> {
        self.wiring.control.check()
    }

    /// A guard that cancels the run if this thread panics, so that nobody waits for it for ever.
    pub(super) fn cancel_on_panic(&self) -> CancelOnPanic {
        CancelOnPanic(self.wiring.control.clone())
    }

    /// Starts the clock on a stretch of work; `label` says what it belongs to.
    pub(super) fn begin(&mut self, label: Span) {
        self.open = Some(Span { start: self.seconds(), ..label });
    }

    /// Stops the clock on a stretch of work that finished `tasks` tasks.
    pub(super) fn end(&mut self, tasks: u64) {
        let now = self.seconds();
        self.close(now, tasks);
        self.report_if_due(now);
    }

    /// Books the time since `start` as spent waiting on a channel.
    pub(super) fn waited(&mut self, start: f64) {
        let end = self.seconds().max(start);
        self.totals.waiting += end - start;
        self.record(Span { start, end, waiting: end - start, ..Span::default() });
        self.report_if_due(end);
    }

    fn close(&mut self, now: f64, tasks: u64) {
        let Some(open) = self.open.take() else { return };
        let busy = (now - open.start).max(0.0);
        self.totals.busy += busy;
        self.totals.tasks += tasks;
        self.record(Span { end: open.start + busy, busy, tasks, ..open });
    }

    fn record(&self, span: Span) {
        if let Some(timeline) = &self.wiring.timeline {
            timeline.record(self.lane, span);
        }
    }

    fn report_if_due(&mut self, now: f64) {
        if now - self.reported_at >= REPORT_EVERY {
            self.report(now);
        }
    }

    pub(super) fn report(&mut self, now: f64) {
        self.reported_at = now;
        // A full channel means a slow reader; the next report carries everything again.
        let _ = self.wiring.reports.try_send(Update {
            lane: self.lane,
            at: now,
            totals: self.totals.clone(),
        });
    }
}

pub(super) struct CancelOnPanic(Arc<Control>);

impl Drop for CancelOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.cancel();
        }
    }
}
