//! Turns the audit of the tree into faults, by what the run as a whole shows: its printed count, how
//! it ended, and its tasks with no name.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{
    Check, Fault, FaultKind,
    audit::{Account, Audit, Gap},
    mirror::HalfTree,
    subtree::{Subtree, TaskIndex},
};
use crate::{
    board::{Board, Square},
    watch::{
        ProgramRun,
        tasks::{Prefix, ProgramTask},
    },
};

/// Faults past this many are only counted.
const LISTED_FAULTS: usize = 1000;
const MIDDLE_DOUBLED: &str = "This is the middle column, which is its own mirror image: with an \
    odd N it must be added once, and not doubled with the half.";
const MIDDLE_LEFT_OUT: &str = "This is the middle column, which belongs to neither half: with an \
    odd N it must be added once.";
const NEVER_ENDED: &str = "Its task began, but no end line came.";

impl Check {
    pub(super) fn audit_tasks(
        &mut self,
        run: &ProgramRun,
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
            self.add_up_unnamed(index.at(Prefix::ROOT), counted + covered, solutions, printed);
        } else if tree.children.is_empty() && solutions > 0 {
            self.add(Fault::of_whole_tree(FaultKind::Missed, solutions.into(), BigInt::ZERO, None));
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
        unnamed: &[&ProgramTask],
        named: i128,
        solutions: i128,
        printed: Option<i128>,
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
        let is_doubled = 2 * total == solutions && printed != Some(total);
        if total == solutions || is_doubled || has_whole {
            self.remarks.push("Tasks with no name are checked only by their sum.".to_owned());
        } else if printed == Some(solutions) || self.fault_count > 0 {
            self.tasks_cover_tree = false;
        } else {
            let cause = Some("Name the tasks by their first queens to see which one is wrong.");
            self.add(Fault::of_whole_tree(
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

    fn name_the_unfinished(&mut self, run: &ProgramRun) {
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
