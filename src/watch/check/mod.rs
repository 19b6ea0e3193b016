//! Checks a finished run: its printed count, and each of its tasks against the true count of its
//! subtree.

mod audit;
mod fault;
mod mirror;
mod position;
mod subtree;
#[cfg(test)]
mod tests;
mod total;
mod whole_run;

pub(crate) use fault::{Fault, FaultKind, signed};
use num_bigint::BigInt;
use position::BoardMasks;
use subtree::{Subtree, TaskIndex};

use super::{ProgramRun, truth};
use crate::{
    Count, Error,
    problem::{Question, count::CountOptions},
    schedule::WorkerPool,
};

/// With nothing to hold it against, the true count is worth no more than these seconds of a core.
const IDLE_COUNT_SECONDS: f64 = 2.0;
const RACE: &str = "A data race on the total is the usual cause: add to it atomically, under a \
    lock or with a reduction.";
const RACE_OR_MISCOUNT: &str = "Each subtree was done once, so a data race on the total is the \
    usual cause. Put SOLUTIONS on the end lines to rule out a task that miscounts.";
const ADDITION: &str = "One worker did them all, so look at how their counts are added up.";
const MISCOUNT: &str = "One worker did each subtree once, so a task may miscount. Put SOLUTIONS on \
    the end lines to see which.";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Verdict {
    Right,
    Wrong,
    #[default]
    Unchecked,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Check {
    pub verdict: Verdict,
    /// The true count.
    pub expected: Option<Count>,
    /// Another board, in words, for which the wrong printed count is the true one.
    pub other_board: Option<String>,
    /// The first faults, in reading order.
    pub faults: Vec<Fault>,
    pub fault_count: usize,
    /// Sentences on how the tasks were understood, and on what a wrong count suggests.
    pub remarks: Vec<String>,
    /// Whether the tasks are known to make up the whole tree, apart from the faults.
    pub tasks_cover_tree: bool,
}

impl Check {
    pub(super) fn of(
        run: &ProgramRun,
        question: &Question,
        pool: &WorkerPool,
    ) -> Result<Self, Error> {
        let puzzle = truth::puzzle_of(question)?;
        let printed = run.printed.as_ref().map(|printed| &printed.count);
        let has_tasks = !run.tasks.list.is_empty();
        let is_needed = printed.is_some() || (has_tasks && run.is_complete());
        let limit = if is_needed { f64::INFINITY } else { IDLE_COUNT_SECONDS };
        let expected = CountOptions::default().count_within(pool, &puzzle, limit)?;
        let masks = BoardMasks::new(&question.board, puzzle);
        let mut check = Self { expected, ..Self::default() };
        let is_total_right = run
            .printed
            .as_ref()
            .zip(check.expected.as_ref())
            .map(|(printed, count)| printed.is(count));
        if has_tasks {
            let index = TaskIndex::new(&run.log.prefixes, &run.tasks.list);
            let tree = Subtree::count(&index, &masks, run.is_complete(), pool)?;
            check.audit_tasks(run, &question.board, &index, tree, is_total_right == Some(true));
        }
        if is_total_right == Some(false) {
            check.explain_total(run, question, &masks, pool)?;
        }
        check.verdict = match is_total_right {
            _ if check.fault_count > 0 => Verdict::Wrong,
            Some(false) => Verdict::Wrong,
            None if !check.tasks_cover_tree => Verdict::Unchecked,
            Some(true) | None => Verdict::Right,
        };
        Ok(check)
    }

    /// Looks for the cause of a printed count that is not the true one.
    fn explain_total(
        &mut self,
        run: &ProgramRun,
        question: &Question,
        masks: &BoardMasks,
        pool: &WorkerPool,
    ) -> Result<(), Error> {
        let (Some(printed), Some(expected)) = (&run.printed, &self.expected) else { return Ok(()) };
        let printed = &printed.count;
        let expected = BigInt::from(expected.0.clone());
        let pattern = if self.faults.is_empty() {
            let middle = total::middle_column(&question.board, masks, pool)?;
            total::pattern(printed, &expected, middle.as_ref())
        } else {
            None
        };
        let has_other_cause = pattern.is_some() || !run.tasks.list.is_empty();
        self.other_board = total::other_board(printed, run, question, has_other_cause, pool)?;
        if !self.faults.is_empty() {
            return Ok(());
        }
        if self.tasks_cover_tree {
            let is_counted = run
                .tasks
                .list
                .iter()
                .all(|task| task.has_subtasks || task.solutions.get().is_some());
            let cause = match (run.is_parallel(), is_counted) {
                (true, true) => RACE,
                (true, false) => RACE_OR_MISCOUNT,
                (false, true) => ADDITION,
                (false, false) => MISCOUNT,
            };
            self.add(Fault::of_whole_tree(FaultKind::Sum, expected, printed.clone(), Some(cause)));
        } else if pattern.is_none() && self.other_board.is_none() {
            self.remarks.push(total::difference(printed, &expected, run));
        }
        self.remarks.extend(pattern);
        Ok(())
    }

    fn add(&mut self, fault: Fault) {
        self.fault_count += 1;
        self.faults.push(fault);
    }
}
