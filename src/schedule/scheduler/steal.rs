//! `steal`: fork with `rayon::join`, and let idle workers take the other half.

use std::ops::Range;

use super::{Dealing, Policy};
use crate::schedule::{
    Cancelled, Job,
    round::{Round, Ticket},
};

pub(super) const POLICY: Policy =
    Policy { dealing: Dealing::OnDemand, has_emitter: false, steals: true };

/// Where a group of tasks came from.
#[derive(Clone, Copy)]
struct Origin {
    maker: usize,
    /// Whether the group has just changed hands, so that its first task marks a steal.
    steal: bool,
}

fn this_worker() -> usize {
    rayon::current_thread_index().expect("tasks run inside the pool")
}

pub(super) fn run<J: Job>(round: &Round<J>) {
    // The crew sees a cancel for itself.
    let _ = round.pool.install(|| fork_numbers(round, 0..round.job.task_count(), false));
}

fn fork_numbers<J: Job>(
    round: &Round<J>,
    numbers: Range<u64>,
    steal: bool,
) -> Result<(), Cancelled> {
    match numbers.end - numbers.start {
        0 => Ok(()),
        1 => visit(round, round.ticket(numbers.start), Origin { maker: this_worker(), steal }),
        length => {
            let middle = numbers.start + length / 2;
            both(
                round,
                || fork_numbers(round, numbers.start..middle, steal),
                |stolen| fork_numbers(round, middle..numbers.end, stolen),
            )
        }
    }
}

fn fork_tickets<J: Job>(
    round: &Round<J>,
    mut tickets: Vec<Ticket<J::Task>>,
    origin: Origin,
) -> Result<(), Cancelled> {
    if tickets.len() <= 1 {
        return tickets.pop().map_or(Ok(()), |ticket| visit(round, ticket, origin));
    }
    let later = tickets.split_off(tickets.len() / 2);
    both(
        round,
        || fork_tickets(round, tickets, origin),
        |steal| fork_tickets(round, later, Origin { steal, ..origin }),
    )
}

/// Runs `first` here and offers `second` to thieves, telling it whether one took it.
fn both<J: Job>(
    round: &Round<J>,
    first: impl FnOnce() -> Result<(), Cancelled> + Send,
    second: impl FnOnce(bool) -> Result<(), Cancelled> + Send,
) -> Result<(), Cancelled> {
    round.meters[this_worker()].lock().proceed()?;
    let (first, second) = rayon::join_context(|_| first(), |context| second(context.migrated()));
    first.and(second)
}

fn visit<J: Job>(
    round: &Round<J>,
    ticket: Ticket<J::Task>,
    origin: Origin,
) -> Result<(), Cancelled> {
    let worker = this_worker();
    let children = {
        let meter = &mut *round.meters[worker].lock();
        round.begin(&ticket, origin.steal, meter);
        meter.totals.stolen += u64::from(origin.steal || origin.maker != worker);
        let Some(children) = round.split(&ticket, meter) else {
            return round.finish(ticket, worker, meter);
        };
        meter.end(0);
        children
    };
    fork_tickets(round, children, Origin { maker: worker, steal: false })
}
