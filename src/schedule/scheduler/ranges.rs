//! `static`: each worker gets one equal range of the numbered tasks, fixed at the start.

use super::{Assignment, Policy};
use crate::schedule::round::Round;

pub(super) const POLICY: Policy = Policy {
    idea: "equal shares, fixed at the start",
    assignment: Assignment::ByRange,
    has_emitter: false,
    steals: false,
};

pub(super) fn run<T: Send>(round: &Round<T>) {
    let tasks = u128::from(round.job.task_count());
    let first_of = |worker: usize| (tasks * worker as u128 / round.workers() as u128) as u64;
    round.rayon_pool.broadcast(|context| {
        let worker = context.index();
        let meter = &mut *round.meters[worker].lock();
        for number in first_of(worker)..first_of(worker + 1) {
            let scheduled = round.numbered_task(number);
            round.begin(&scheduled, None, meter);
            if round.finish(scheduled, meter).is_err() {
                break;
            }
        }
        meter.report(meter.seconds());
    });
}
