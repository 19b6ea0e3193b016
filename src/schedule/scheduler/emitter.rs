//! What `farm` and `queue` share: an emitter that splits the tasks and feeds bounded channels.

use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, SendTimeoutError, Sender, TrySendError};

use crate::schedule::{
    Cancelled, CellId, CellShare, Meter,
    meter::REPORT_EVERY,
    round::{Round, ScheduledTask},
};

/// The tasks that may wait for each worker.
pub(crate) const QUEUE_LENGTH: usize = 16;

/// A long wait is recorded in pieces of this length, so that it shows while it lasts.
const LONGEST_WAIT: Duration = Duration::from_millis((REPORT_EVERY * 1000.0) as u64);

/// A task, with the nodes that the emitter visited while it split its way down to that task. They
/// are added to the worker that takes it, so that the workers' nodes add up to the whole tree under
/// every scheduler.
struct TaskMessage<T> {
    /// `None` in the last message, which carries only nodes.
    scheduled: Option<ScheduledTask<T>>,
    emitter_nodes: EmitterNodes,
}

/// The nodes that the emitter has visited, by their cells on the map.
struct EmitterNodes {
    /// All but the last cell. Without a map there is only one, and nothing is allocated.
    earlier: Vec<CellNodes>,
    last: CellNodes,
}

#[derive(Clone, Copy)]
struct CellNodes {
    cell: CellId,
    nodes: u64,
}

impl EmitterNodes {
    const NOTHING: Self =
        Self { earlier: Vec::new(), last: CellNodes { cell: CellId::ROOT, nodes: 0 } };

    fn add(&mut self, cell: CellId, nodes: u64) {
        if cell != self.last.cell {
            if self.last.nodes > 0 {
                self.earlier.push(self.last);
            }
            self.last = CellNodes { cell, nodes: 0 };
        }
        self.last.nodes += nodes;
    }
}

/// Emits on the calling thread, round-robin into `channels` channels: one a worker, or one for all.
pub(super) fn emit<T: Send>(round: &Round<T>, channels: usize) {
    let (outboxes, inboxes): (Vec<_>, Vec<_>) = (0..channels)
        .map(|_| crossbeam_channel::bounded(QUEUE_LENGTH * round.workers() / channels))
        .unzip();
    round.rayon_pool.in_place_scope(|scope| {
        scope.spawn_broadcast(|_, context| {
            let worker = context.index();
            let meter = &mut *round.meters[worker].lock();
            let _guard = round.control.cancel_on_panic();
            // A cancel needs no handling here: `WorkerPool::run` checks for it afterwards.
            let _ = serve(round, &inboxes[worker % channels], meter);
            meter.totals.queued = 0;
            meter.report(meter.seconds());
        });
        let meter = &mut *round.meters[round.workers()].lock();
        let mut emitter =
            Emitter { round, outboxes, turn: 0, emitter_nodes: EmitterNodes::NOTHING, meter };
        let _ = emitter.emit_all();
        emitter.meter.end(0);
    });
}

fn serve<T: Send>(
    round: &Round<T>,
    inbox: &Receiver<TaskMessage<T>>,
    meter: &mut Meter,
) -> Result<(), Cancelled> {
    while let Some(message) = inbox.try_recv().ok().or_else(|| wait_for(inbox, meter)) {
        meter.totals.queued = inbox.len();
        for entry in message.emitter_nodes.earlier.into_iter().chain([message.emitter_nodes.last]) {
            meter.adopt(entry.cell, entry.nodes);
        }
        if let Some(scheduled) = message.scheduled {
            round.begin(&scheduled, None, meter);
            round.finish(scheduled, meter)?;
        }
    }
    Ok(())
}

/// The next message, or `None` once the emitter has finished.
fn wait_for<T>(inbox: &Receiver<T>, meter: &mut Meter) -> Option<T> {
    meter.totals.queued = 0;
    loop {
        let start = meter.seconds();
        let received = inbox.recv_timeout(LONGEST_WAIT);
        meter.waited(start);
        match received {
            Err(RecvTimeoutError::Timeout) => meter.proceed().ok()?,
            received => return received.ok(),
        }
    }
}

struct Emitter<'a, T> {
    round: &'a Round<'a, T>,
    outboxes: Vec<Sender<TaskMessage<T>>>,
    turn: usize,
    emitter_nodes: EmitterNodes,
    meter: &'a mut Meter,
}

impl<T: Send> Emitter<'_, T> {
    fn emit_all(&mut self) -> Result<(), Cancelled> {
        self.meter.begin(self.round.blank_span(), CellShare::NOWHERE);
        (0..self.round.job.task_count())
            .try_for_each(|number| self.expand(self.round.numbered_task(number)))?;
        self.send(None)
    }

    fn expand(&mut self, scheduled: ScheduledTask<T>) -> Result<(), Cancelled> {
        let before = self.meter.nodes();
        self.meter.enter(scheduled.cell_share);
        let Some(children) = self.round.split(&scheduled, self.meter) else {
            return self.send(Some(scheduled));
        };
        self.emitter_nodes.add(scheduled.cell_share.cell, self.meter.nodes() - before);
        if self.meter.totals.forks.is_multiple_of(64) {
            self.meter.check()?;
        }
        children.into_iter().try_for_each(|child| self.expand(child))
    }

    fn send(&mut self, scheduled: Option<ScheduledTask<T>>) -> Result<(), Cancelled> {
        self.meter.totals.tasks += u64::from(scheduled.is_some());
        if self.meter.totals.tasks.is_multiple_of(64) {
            self.meter.check()?;
        }
        let outbox = &self.outboxes[self.turn];
        self.turn = (self.turn + 1) % self.outboxes.len();
        let message = TaskMessage {
            scheduled,
            emitter_nodes: std::mem::replace(&mut self.emitter_nodes, EmitterNodes::NOTHING),
        };
        let Err(TrySendError::Full(mut message)) = outbox.try_send(message) else { return Ok(()) };
        self.meter.end(0);
        loop {
            self.meter.proceed()?;
            let start = self.meter.seconds();
            let sent = outbox.send_timeout(message, LONGEST_WAIT);
            self.meter.waited(start);
            let Err(SendTimeoutError::Timeout(unsent)) = sent else { break };
            message = unsent;
        }
        self.meter.begin(self.round.blank_span(), CellShare::NOWHERE);
        Ok(())
    }
}
