//! `steal`: fork with `rayon::join`, and let idle workers take the other half.

use std::ops::Range;

use super::{Dealing, Policy};
use crate::schedule::{
    Cancelled, Job,
    round::{Round, Ticket},
};

pub(super) const POLICY: Policy = Policy {
    idea: "idle workers take from busy ones",
    dealing: Dealing::OnDemand,
    has_emitter: false,
    steals: true,
};

/// Where a group of tasks came from.
#[derive(Clone, Copy)]
struct Provenance {
    maker: usize,
    /// The worker that the group has just been taken from, so that its first task marks a steal.
    victim: Option<usize>,
}

fn this_worker() -> usize {
    rayon::current_thread_index().expect("tasks run inside the pool")
}

pub(super) fn run<J: Job>(round: &Round<J>) {
    // The crew sees a cancel for itself.
    let _ = round.pool.install(|| fork_numbers(round, 0..round.job.task_count(), None));
}

fn fork_numbers<J: Job>(
    round: &Round<J>,
    numbers: Range<u64>,
    victim: Option<usize>,
) -> Result<(), Cancelled> {
    match numbers.end - numbers.start {
        0 => Ok(()),
        1 => visit(round, round.ticket(numbers.start), Provenance { maker: this_worker(), victim }),
        length => {
            let middle = numbers.start + length / 2;
            both(
                round,
                || fork_numbers(round, numbers.start..middle, victim),
                |victim| fork_numbers(round, middle..numbers.end, victim),
            )
        }
    }
}

fn fork_tickets<J: Job>(
    round: &Round<J>,
    mut tickets: Vec<Ticket<J::Task>>,
    origin: Provenance,
) -> Result<(), Cancelled> {
    if tickets.len() <= 1 {
        return tickets.pop().map_or(Ok(()), |ticket| visit(round, ticket, origin));
    }
    let later = tickets.split_off(tickets.len() / 2);
    both(
        round,
        || fork_tickets(round, tickets, origin),
        |victim| fork_tickets(round, later, Provenance { victim, ..origin }),
    )
}

/// Runs `first` here and offers `second` to thieves, telling it from whom if one takes it.
fn both<J: Job>(
    round: &Round<J>,
    first: impl FnOnce() -> Result<(), Cancelled> + Send,
    second: impl FnOnce(Option<usize>) -> Result<(), Cancelled> + Send,
) -> Result<(), Cancelled> {
    let owner = this_worker();
    round.meters[owner].lock().proceed()?;
    let (first, second) = rayon::join(first, || second((this_worker() != owner).then_some(owner)));
    first.and(second)
}

fn visit<J: Job>(
    round: &Round<J>,
    ticket: Ticket<J::Task>,
    origin: Provenance,
) -> Result<(), Cancelled> {
    let worker = this_worker();
    let children = {
        let meter = &mut *round.meters[worker].lock();
        round.begin(&ticket, origin.victim, meter);
        meter.totals.stolen += u64::from(origin.victim.is_some() || origin.maker != worker);
        let Some(children) = round.split(&ticket, meter) else {
            return round.finish(ticket, worker, meter);
        };
        meter.end(0);
        children
    };
    fork_tickets(round, children, Provenance { maker: worker, victim: None })
}
