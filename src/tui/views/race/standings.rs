//! Who is ahead in a race, and why the last one lost.

use std::cell::Ref;

use crate::{
    figures::percent,
    schedule::{Assignment, Snapshot},
    tui::run::{Phase, WatchedRun},
};

/// Times within this factor of each other are a tie.
const TIE: f64 = 1.03;
/// A loser within this factor of the winner shows too little of what a scheduler can do.
const CLOSE: f64 = 1.25;

pub(super) struct Standings<'a> {
    pub entrants: Vec<&'a WatchedRun>,
}

impl<'a> Standings<'a> {
    pub fn new(watches: &'a [Ref<WatchedRun>]) -> Self {
        Self { entrants: watches.iter().map(|watch| &**watch).collect() }
    }

    fn finishers(&self) -> impl Iterator<Item = &Snapshot> {
        self.entrants
            .iter()
            .filter(|watch| watch.phase == Phase::Finished)
            .map(|watch| watch.snapshot())
    }

    fn is_over(&self) -> bool {
        !self.entrants.is_empty() && self.finishers().count() == self.entrants.len()
    }

    pub fn is_running(&self) -> bool {
        self.entrants.iter().any(|watch| watch.is_running())
    }

    /// The time of the last to finish, or the time so far.
    pub fn seconds(&self) -> f64 {
        self.entrants.iter().map(|watch| watch.snapshot().seconds).fold(0.0, f64::max)
    }

    /// The place of `run` among those that have finished, from 1.
    pub fn place(&self, run: &Snapshot) -> usize {
        1 + self.finishers().filter(|other| other.seconds < run.seconds).count()
    }

    /// The result in a sentence: the fullest first, then shorter ways to say it.
    pub fn verdicts(&self) -> Vec<String> {
        let by_time = |left: &&Snapshot, right: &&Snapshot| left.seconds.total_cmp(&right.seconds);
        let ends = self.finishers().min_by(by_time).zip(self.finishers().max_by(by_time));
        let Some((first, last)) = ends.filter(|_| self.is_over()) else { return Vec::new() };
        if last.seconds <= CLOSE * first.seconds {
            let result = if last.seconds <= TIE * first.seconds { "A tie" } else { "A close race" };
            return vec![
                format!(
                    "{result}: these tasks are nearly even. Press U for a board on which the scheduler matters."
                ),
                format!("{result}: these tasks are nearly even. U tries uneven ones."),
                format!("{result}; U tries an uneven board"),
            ];
        }
        let (busiest, worker) = (last.workers.iter().enumerate())
            .max_by_key(|(_, worker)| worker.totals.nodes)
            .expect("a run has workers");
        let share = percent(worker.totals.nodes as f64 / last.nodes().max(1) as f64);
        let reason = match last.scheduler.policy().assignment {
            Assignment::ByRange => "its shares were fixed before anyone knew their sizes",
            Assignment::InTurn => "it deals in turn, however long each task takes",
            Assignment::OnDemand => "a task cannot be shared once it has begun",
        };
        let loser = last.scheduler;
        let times = last.seconds / first.seconds;
        vec![
            format!(
                "{loser} took {times:.1} times as long as {}: {reason}, and worker {busiest} got {share} of the work.",
                first.scheduler
            ),
            format!(
                "{loser} took {times:.1} times as long: worker {busiest} got {share} of the work"
            ),
            format!("{loser} lost: worker {busiest} got {share} of the work"),
        ]
    }
}
