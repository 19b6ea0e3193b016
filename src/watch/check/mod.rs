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

use audit::{Account, Audit, Gap};
pub(crate) use fault::{Fault, FaultKind, signed};
use mirror::HalfTree;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use position::Rules;
use subtree::{Subtree, TaskIndex};

use super::{
    Run,
    tasks::{Prefix, Task},
    truth,
};
use crate::{
    Count, Error,
    board::{Board, Square},
    problem::{Question, count::CountOptions},
    schedule::Crew,
};

/// Faults past this many are only counted.
const LISTED_FAULTS: usize = 1000;
/// With nothing to hold it against, the true count is worth no more than these seconds of a core.
const IDLE_COUNT_SECONDS: f64 = 2.0;
const RACE: &str = "A race on the total is the usual cause: add to it atomically, under a lock or \
    with a reduction.";
const RACE_OR_MISCOUNT: &str = "Each subtree was done once, so a race on the total is the usual \
    cause. Put SOLUTIONS on the end lines to rule out a task that miscounts.";
const MIDDLE_DOUBLED: &str = "This is the middle column, which is its own mirror image: with an \
    odd N it must be added once, and not doubled with the half.";
const MIDDLE_LEFT_OUT: &str = "This is the middle column, which belongs to neither half: with an \
    odd N it must be added once.";
const NEVER_ENDED: &str = "Its task began, but no end line came.";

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
    /// The first faults, in reading order.
    pub faults: Vec<Fault>,
    pub fault_count: usize,
    /// Sentences on how the tasks were understood, and on what a wrong count suggests.
    pub remarks: Vec<String>,
    /// Whether the tasks are known to make up the whole tree, apart from the faults.
    pub tasks_cover_tree: bool,
}

impl Check {
    pub(super) fn of(run: &Run, question: &Question, crew: &Crew) -> Result<Self, Error> {
        let puzzle = truth::puzzle_of(question)?;
        let printed = run.printed.as_ref().map(|printed| &printed.count);
        let has_tasks = !run.tasks.list.is_empty();
        let is_needed = printed.is_some() || (has_tasks && run.is_complete());
        let limit = if is_needed { f64::INFINITY } else { IDLE_COUNT_SECONDS };
        let expected = CountOptions::default().count_within(crew, &puzzle, limit)?;
        let rules = Rules::new(&question.board, puzzle);
        let mut check = Self { expected, ..Self::default() };
        let is_total_right = run
            .printed
            .as_ref()
            .zip(check.expected.as_ref())
            .map(|(printed, count)| printed.is(count));
        if has_tasks {
            let index = TaskIndex::new(&run.log.prefixes, &run.tasks.list);
            let tree = Subtree::count(&index, &rules, run.is_complete(), crew)?;
            check.audit_tasks(run, &question.board, &index, tree, is_total_right == Some(true));
        }
        if let (Some(false), Some(printed), Some(expected)) =
            (is_total_right, printed, &check.expected)
            && check.faults.is_empty()
        {
            let expected = BigInt::from(expected.0.clone());
            let middle = total::middle_column(&question.board, &rules, crew)?;
            let other_size = total::other_size(printed, &question.board, crew)?;
            let pattern =
                other_size.or_else(|| total::pattern(printed, &expected, middle.as_ref()));
            if check.tasks_cover_tree {
                let is_counted = run
                    .tasks
                    .list
                    .iter()
                    .all(|task| task.has_subtasks || task.solutions.get().is_some());
                let cause = if is_counted { RACE } else { RACE_OR_MISCOUNT };
                check.add(whole_tree_fault(FaultKind::Sum, expected, printed.clone(), Some(cause)));
                check.remarks.extend(pattern);
            } else {
                check.remarks.push(
                    pattern.unwrap_or_else(|| total::difference(printed, &expected, has_tasks)),
                );
            }
        }
        check.verdict = match is_total_right {
            _ if check.fault_count > 0 => Verdict::Wrong,
            Some(false) => Verdict::Wrong,
            None if !check.tasks_cover_tree => Verdict::Unchecked,
            Some(true) | None => Verdict::Right,
        };
        Ok(check)
    }

    fn add(&mut self, fault: Fault) {
        self.fault_count += 1;
        self.faults.push(fault);
    }

    fn audit_tasks(
        &mut self,
        run: &Run,
        board: &Board,
        index: &TaskIndex,
        mut tree: Subtree,
        is_total_right: bool,
    ) {
        let printed = run.printed.as_ref().and_then(|printed| printed.count.to_i128());
        let solutions = tree.solutions;
        // A total that is just the sum of half the tree shows that the other half was missed.
        let half = HalfTree::detect(&tree, index, board).filter(|half| {
            let plain = Audit::of(&tree, index, &|_| 1).account;
            half.tasks_double || printed != Some(plain.counted + plain.covered)
        });
        let half = half.map(|mut half| {
            half.prune(&mut tree, index, is_total_right);
            self.remarks.push(half.describe());
            half
        });
        let mut audit =
            Audit::of(&tree, index, &|child| half.as_ref().map_or(1, |half| half.weight(child)));
        if tree.children.is_empty() {
            audit.account.open = solutions;
        }
        if audit.parents_report_nothing {
            self.remarks.push(
                "Tasks that have subtasks all report 0, which is taken as no count.".to_owned(),
            );
        }
        let Account { counted, open, covered } = audit.account;
        let has_unnamed = index.at(Prefix::ROOT).iter().any(|task| !task.has_subtasks);
        // A task may search part of its subtree itself, unless the total lacks exactly those parts.
        let are_covered_missed = !is_total_right && printed == Some(counted);
        audit.dismiss(0, |suspect| match suspect.gap {
            Some(_) if !run.is_complete() && suspect.gap != Some(Gap::Confirmed) => true,
            Some(Gap::Open) => has_unnamed && !are_covered_missed,
            Some(Gap::Covered) => !are_covered_missed,
            Some(Gap::Confirmed) | None => !run.has_all_events && suspect.gap.is_some(),
        });
        self.fault_count = audit.suspects.len();
        self.faults =
            audit.suspects.iter().take(LISTED_FAULTS).map(|suspect| suspect.fault(index)).collect();
        if !run.is_complete() {
            return;
        }
        self.tasks_cover_tree = true;
        if has_unnamed && open > 0 {
            self.add_up_unnamed(
                index.at(Prefix::ROOT),
                counted + covered,
                solutions,
                is_total_right,
            );
        } else if tree.children.is_empty() && solutions > 0 {
            self.add(whole_tree_fault(FaultKind::Missed, solutions.into(), BigInt::ZERO, None));
        }
        if let Some(half) = half {
            self.name_the_middle(
                board,
                &tree,
                &half,
                printed.map(|printed| printed - counted - covered),
            );
        }
        self.name_the_unfinished(run);
        self.faults.sort_by(|one, other| one.queens.cmp(&other.queens));
    }

    /// Tasks with no name can only be checked together, and only if they have counts.
    fn add_up_unnamed(
        &mut self,
        unnamed: &[&Task],
        named: i128,
        solutions: i128,
        is_total_right: bool,
    ) {
        let innermost = unnamed.iter().filter(|task| !task.has_subtasks);
        let Some(sum) = innermost.map(|task| task.solutions.get()).sum::<Option<i128>>() else {
            self.tasks_cover_tree = false;
            self.remarks
                .push("Tasks with neither a name nor a count cannot be checked.".to_owned());
            return;
        };
        let total = named + sum;
        let has_whole =
            unnamed.iter().any(|task| task.has_subtasks && task.solutions.get() == Some(solutions));
        if total == solutions || 2 * total == solutions || has_whole {
            self.remarks.push("Tasks with no name are checked only by their sum.".to_owned());
        } else if is_total_right || self.fault_count > 0 {
            self.tasks_cover_tree = false;
        } else {
            let cause = Some("Name the tasks by their first queens to see which one is wrong.");
            self.add(whole_tree_fault(
                FaultKind::Miscounted,
                solutions.into(),
                total.into(),
                cause,
            ));
        }
    }

    /// `surplus` is what the program printed beyond what its tasks account for.
    fn name_the_middle(
        &mut self,
        board: &Board,
        tree: &Subtree,
        half: &HalfTree,
        surplus: Option<i128>,
    ) {
        let queen = Square::new(0, board.columns() / 2);
        let middle =
            tree.children.iter().find(|child| child.square() == queen && board.columns() % 2 == 1);
        let Some(middle) = middle.filter(|middle| middle.solutions > 0 && !half.is_middle_halved)
        else {
            return;
        };
        for fault in self.faults.iter_mut().filter(|fault| fault.queens.first() == Some(&queen)) {
            if fault.kind == FaultKind::Missed && fault.queens.len() == 1 {
                fault.cause = Some(MIDDLE_LEFT_OUT);
            } else if fault.kind == FaultKind::Miscounted && fault.got == 2 * &fault.expected {
                fault.cause = Some(MIDDLE_DOUBLED);
            }
        }
        if middle.prefix.is_some() && surplus == Some(middle.solutions) {
            self.add(Fault {
                kind: FaultKind::Repeated,
                queens: vec![queen],
                expected: middle.solutions.into(),
                got: (2 * middle.solutions).into(),
                times: 2,
                cause: Some(MIDDLE_DOUBLED),
            });
        }
    }

    fn name_the_unfinished(&mut self, run: &Run) {
        let unfinished = run.tasks.list.iter().filter(|task| task.is_named() && !task.has_ended());
        for queens in
            unfinished.take(LISTED_FAULTS).map(|task| run.log.prefixes.queens(task.prefix))
        {
            let missed = self.faults.iter_mut().filter(|fault| fault.kind == FaultKind::Missed);
            missed
                .filter(|fault| fault.queens == queens)
                .for_each(|fault| fault.cause = Some(NEVER_ENDED));
        }
    }
}

fn whole_tree_fault(
    kind: FaultKind,
    expected: BigInt,
    got: BigInt,
    cause: Option<&'static str>,
) -> Fault {
    Fault { kind, queens: Vec::new(), expected, got, times: 1, cause }
}
