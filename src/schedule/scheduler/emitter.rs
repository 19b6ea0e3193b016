//! What `farm` and `queue` share: an emitter that splits the tasks and feeds bounded channels.

use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, SendTimeoutError, Sender, TrySendError};

use crate::schedule::{
    Cancelled, CellId, Job, Meter, Plot,
    meter::REPORT_EVERY,
    round::{Round, Ticket},
};

/// The tasks that may wait for each worker.
pub(crate) const QUEUE_LENGTH: usize = 16;

/// A long wait is booked in pieces, so that it shows while it lasts.
const PATIENCE: Duration = Duration::from_millis((REPORT_EVERY * 1000.0) as u64);

/// A task, with the nodes that the emitter passed on its way there. Those are booked to the worker
/// who takes it, so that the workers' nodes add up to the whole tree under every scheduler.
struct Parcel<T> {
    ticket: Option<Ticket<T>>,
    passed: Passed,
}

/// The nodes that the emitter has passed, by their cells on the map.
struct Passed {
    /// All but the last cell. Without a map there is only one, and nothing is allocated.
    earlier: Vec<Visit>,
    last: Visit,
}

#[derive(Clone, Copy)]
struct Visit {
    cell: CellId,
    nodes: u64,
}

impl Passed {
    const NOTHING: Self =
        Self { earlier: Vec::new(), last: Visit { cell: CellId::ROOT, nodes: 0 } };

    fn add(&mut self, cell: CellId, nodes: u64) {
        if cell != self.last.cell {
            if self.last.nodes > 0 {
                self.earlier.push(self.last);
            }
            self.last = Visit { cell, nodes: 0 };
        }
        self.last.nodes += nodes;
    }
}

/// Emits on the calling thread, round-robin into `channels` channels: one a worker, or one for all.
pub(super) fn emit<J: Job>(round: &Round<J>, channels: usize) {
    let (outboxes, inboxes): (Vec<_>, Vec<_>) = (0..channels)
        .map(|_| crossbeam_channel::bounded(QUEUE_LENGTH * round.workers() / channels))
        .unzip();
    round.pool.in_place_scope(|scope| {
        scope.spawn_broadcast(|_, context| {
            let worker = context.index();
            let meter = &mut *round.meters[worker].lock();
            let _guard = round.control.cancel_on_panic();
            // The crew sees a cancel for itself.
            let _ = serve(round, worker, &inboxes[worker % channels], meter);
            meter.totals.queued = 0;
            meter.report(meter.seconds());
        });
        let meter = &mut *round.meters[round.workers()].lock();
        let mut emitter = Emitter { round, outboxes, turn: 0, passed: Passed::NOTHING, meter };
        let _ = emitter.emit_all();
        emitter.meter.end(0);
    });
}

fn serve<J: Job>(
    round: &Round<J>,
    worker: usize,
    inbox: &Receiver<Parcel<J::Task>>,
    meter: &mut Meter,
) -> Result<(), Cancelled> {
    while let Some(parcel) = inbox.try_recv().ok().or_else(|| wait_for(inbox, meter)) {
        meter.totals.queued = inbox.len();
        for visit in parcel.passed.earlier.into_iter().chain([parcel.passed.last]) {
            meter.adopt(visit.cell, visit.nodes);
        }
        if let Some(ticket) = parcel.ticket {
            round.begin(&ticket, None, meter);
            round.finish(ticket, worker, meter)?;
        }
    }
    Ok(())
}

/// The next parcel, or `None` once the emitter has finished.
fn wait_for<T>(inbox: &Receiver<T>, meter: &mut Meter) -> Option<T> {
    meter.totals.queued = 0;
    loop {
        let start = meter.seconds();
        let received = inbox.recv_timeout(PATIENCE);
        meter.waited(start);
        match received {
            Err(RecvTimeoutError::Timeout) => meter.proceed().ok()?,
            received => return received.ok(),
        }
    }
}

struct Emitter<'a, J: Job> {
    round: &'a Round<'a, J>,
    outboxes: Vec<Sender<Parcel<J::Task>>>,
    turn: usize,
    passed: Passed,
    meter: &'a mut Meter,
}

impl<J: Job> Emitter<'_, J> {
    fn emit_all(&mut self) -> Result<(), Cancelled> {
        self.meter.begin(self.round.label(), Plot::NOWHERE);
        (0..self.round.job.task_count())
            .try_for_each(|number| self.expand(self.round.ticket(number)))?;
        self.send(None)
    }

    fn expand(&mut self, ticket: Ticket<J::Task>) -> Result<(), Cancelled> {
        let before = self.meter.nodes();
        self.meter.enter(ticket.plot);
        let Some(children) = self.round.split(&ticket, self.meter) else {
            return self.send(Some(ticket));
        };
        self.passed.add(ticket.plot.cell, self.meter.nodes() - before);
        if self.meter.totals.forks.is_multiple_of(64) {
            self.meter.check()?;
        }
        children.into_iter().try_for_each(|child| self.expand(child))
    }

    fn send(&mut self, ticket: Option<Ticket<J::Task>>) -> Result<(), Cancelled> {
        self.meter.totals.tasks += u64::from(ticket.is_some());
        if self.meter.totals.tasks.is_multiple_of(64) {
            self.meter.check()?;
        }
        let outbox = &self.outboxes[self.turn];
        self.turn = (self.turn + 1) % self.outboxes.len();
        let parcel =
            Parcel { ticket, passed: std::mem::replace(&mut self.passed, Passed::NOTHING) };
        let Err(TrySendError::Full(mut parcel)) = outbox.try_send(parcel) else { return Ok(()) };
        self.meter.end(0);
        loop {
            self.meter.proceed()?;
            let start = self.meter.seconds();
            let sent = outbox.send_timeout(parcel, PATIENCE);
            self.meter.waited(start);
            let Err(SendTimeoutError::Timeout(unsent)) = sent else { break };
            parcel = unsent;
        }
        self.meter.begin(self.round.label(), Plot::NOWHERE);
        Ok(())
    }
}
