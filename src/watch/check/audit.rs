//! Compares the tasks with the true counts, from the leaves up.
//!
//! A gap or a repeat is named at the highest node that is wholly missed or repeated. A wrong count
//! is named at the task where it arises, and not again at the tasks above that pass it on.

use std::ops::{Add, Mul};

use super::{
    Fault, FaultKind,
    subtree::{Subtree, TaskIndex},
};
use crate::watch::tasks::Prefix;

/// What is known of whether a gap was missed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// No task holds it.
    Open,
    /// It lies in a task with no count, which may have searched it itself.
    Covered,
    /// The count of a task above it lacks exactly its solutions.
    Confirmed,
}

/// A fault, kept small since there may be millions.
pub(super) struct Suspect<'a> {
    pub kind: FaultKind,
    /// For a missed subtree.
    pub gap: Option<Gap>,
    subtree: &'a Subtree,
    parent: Prefix,
    got: i128,
    times: usize,
}

impl Suspect<'_> {
    pub fn fault(&self, index: &TaskIndex) -> Fault {
        let mut queens = index.prefixes.queens(self.parent);
        if self.subtree.prefix != Some(Prefix::ROOT) {
            queens.push(self.subtree.square());
        }
        let is_impossible = self.kind == FaultKind::Miscounted && !self.subtree.is_legal;
        Fault {
            kind: self.kind,
            queens,
            expected: self.subtree.solutions.into(),
            got: self.got.into(),
            times: self.times,
            cause: is_impossible.then_some("No solution can begin with these queens."),
        }
    }
}

/// The solutions of a subtree as the tasks account for them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Account {
    /// Those that the tasks reported, or would have if they had counts.
    pub counted: i128,
    /// Those in gaps of either kind that no count has settled.
    pub open: i128,
    pub covered: i128,
}

impl Add for Account {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            counted: self.counted + other.counted,
            open: self.open + other.open,
            covered: self.covered + other.covered,
        }
    }
}

impl Mul<i128> for Account {
    type Output = Self;

    fn mul(self, factor: i128) -> Self {
        Self {
            counted: self.counted * factor,
            open: self.open * factor,
            covered: self.covered * factor,
        }
    }
}

pub(super) struct Audit<'a> {
    index: &'a TaskIndex<'a>,
    /// Whether the tasks that have subtasks all report 0, and so leave the counting to those.
    pub parents_report_nothing: bool,
    pub suspects: Vec<Suspect<'a>>,
    pub account: Account,
}

impl<'a> Audit<'a> {
    /// `weight` says how often the program adds each child of the root to its total.
    pub fn of(
        tree: &'a Subtree,
        index: &'a TaskIndex<'a>,
        weight: &dyn Fn(&Subtree) -> i128,
    ) -> Self {
        let mut parents = 0;
        let mut all_report_nothing = true;
        tree.for_each(&mut |subtree| {
            if !subtree.children.is_empty() && subtree.solutions > 0 {
                parents += index.counts(subtree).count();
                all_report_nothing &= index.counts(subtree).all(|count| count == 0);
            }
        });
        let parents_report_nothing = parents > 1 && all_report_nothing;
        let mut audit = Self {
            index,
            parents_report_nothing,
            suspects: Vec::new(),
            account: Account::default(),
        };
        (audit.account, _) = audit.visit(tree, Prefix::ROOT, weight);
        audit
    }

    /// The account of `subtree`, and how often all of it was done.
    fn visit(
        &mut self,
        subtree: &'a Subtree,
        parent: Prefix,
        weight: &dyn Fn(&Subtree) -> i128,
    ) -> (Account, usize) {
        let suspect = |kind, got, times| Suspect { kind, gap: None, subtree, parent, got, times };
        let Some(prefix) = subtree.prefix else {
            self.suspects
                .push(Suspect { gap: Some(Gap::Open), ..suspect(FaultKind::Missed, 0, 0) });
            return (Account { open: subtree.solutions, ..Account::default() }, 0);
        };
        let first = self.suspects.len();
        let mut account = Account::default();
        let mut times_below = usize::MAX;
        for child in &subtree.children {
            let (part, times) = self.visit(child, prefix, &|_| 1);
            account = account + part * weight(child);
            if child.is_legal {
                times_below = times_below.min(times);
            }
        }
        let branches = subtree.children.iter().filter(|child| child.is_legal).count();
        let tasks = self.index.of(subtree).len();
        if tasks > 0 {
            let miscount;
            (account, miscount) = self.settle(subtree, account, first);
            self.suspects.extend(miscount.map(|got| suspect(FaultKind::Miscounted, got, tasks)));
        }
        let times = if branches > 0 { tasks.max(times_below) } else { tasks };
        if subtree.is_legal && times > 1 && (tasks > 1 || branches > 1) {
            self.dismiss(first, |suspect| suspect.kind == FaultKind::Repeated);
            let got = account.counted + account.covered;
            self.suspects.push(suspect(FaultKind::Repeated, got, times));
        }
        (account, times)
    }

    /// Holds the tasks of `subtree` against the account from `below`, whose suspects start at
    /// `first`. Gives the subtree's account, and a wrong count that nothing below explains.
    fn settle(
        &mut self,
        subtree: &Subtree,
        below: Account,
        first: usize,
    ) -> (Account, Option<i128>) {
        let index = self.index;
        let tasks = index.of(subtree);
        let is_parent = !subtree.children.is_empty();
        let gaps = (below.open + below.covered) * tasks.len() as i128;
        if is_parent && (self.parents_report_nothing || index.counts(subtree).next().is_none()) {
            self.mark_gaps(first, Gap::Covered);
            return (Account { counted: below.counted, open: 0, covered: gaps }, None);
        }
        let counted =
            tasks.iter().map(|task| task.solutions.get().unwrap_or(subtree.solutions)).sum();
        let wrong = index.counts(subtree).find(|&count| count != subtree.solutions);
        if wrong.is_some() && counted == below.counted {
            self.mark_gaps(first, Gap::Confirmed);
        }
        self.dismiss(first, |suspect| suspect.gap.is_some_and(|gap| gap != Gap::Confirmed));
        let is_explained =
            self.suspects.len() > first && [below.counted, below.counted + gaps].contains(&counted);
        (Account { counted, ..Account::default() }, wrong.filter(|_| !is_explained))
    }

    fn mark_gaps(&mut self, first: usize, mark: Gap) {
        let gaps = self.suspects[first..].iter_mut().filter_map(|suspect| suspect.gap.as_mut());
        gaps.filter(|gap| **gap != Gap::Confirmed).for_each(|gap| *gap = mark);
    }

    pub fn dismiss(&mut self, first: usize, is_cleared: impl Fn(&Suspect) -> bool) {
        self.suspects.extract_if(first.., |suspect| is_cleared(suspect)).for_each(drop);
    }
}
