//! The true count of every subtree that the tasks name, and of those between them.

use rayon::prelude::*;

use super::position::{BoardMasks, Position};
use crate::{
    Error,
    board::Square,
    schedule::{Cancelled, Control, WorkerPool},
    watch::{
        tasks::{Prefix, Prefixes, ProgramTask},
        truth,
    },
};

/// A subtree with more nodes than this is left to the engines, which are faster but must plan first.
const SEARCH_BUDGET: u64 = if cfg!(test) { 60 } else { 300_000 };
/// Stands for the count of such a subtree until then.
const UNCOUNTED: i128 = -1;
/// The levels whose children are searched side by side.
const PARALLEL_LEVELS: usize = 4;

/// The tasks that ended, by their prefixes.
pub(super) struct TaskIndex<'a> {
    pub prefixes: &'a Prefixes,
    sorted: Vec<&'a ProgramTask>,
    /// For each prefix, and one more, where its tasks start in `sorted`.
    starts: Vec<u32>,
    /// For each prefix, whether it or one below it has a task.
    is_reached: Vec<bool>,
}

impl<'a> TaskIndex<'a> {
    pub fn new(prefixes: &'a Prefixes, tasks: &'a [ProgramTask]) -> Self {
        let mut sorted: Vec<&ProgramTask> = tasks.iter().filter(|task| task.has_ended()).collect();
        sorted.sort_by_cached_key(|task| task.prefix);
        let mut starts = vec![0; prefixes.len() + 1];
        sorted.iter().for_each(|task| starts[task.prefix.index() + 1] += 1);
        let mut is_reached: Vec<bool> = starts[1..].iter().map(|&tasks| tasks > 0).collect();
        for prefix in prefixes.all() {
            starts[prefix.index() + 1] += starts[prefix.index()];
        }
        for prefix in prefixes.all().rev() {
            prefixes
                .parent(prefix)
                .inspect(|parent| is_reached[parent.index()] |= is_reached[prefix.index()]);
        }
        Self { prefixes, sorted, starts, is_reached }
    }

    pub fn at(&self, prefix: Prefix) -> &[&'a ProgramTask] {
        &self.sorted[self.starts[prefix.index()] as usize..self.starts[prefix.index() + 1] as usize]
    }

    /// The counts that the tasks of `subtree` itself reported.
    pub fn counts(&self, subtree: &Subtree) -> impl Iterator<Item = i128> {
        self.of(subtree).iter().filter_map(|task| task.solutions.get())
    }

    /// The tasks that are named by the queens of `subtree`.
    pub fn of(&self, subtree: &Subtree) -> &[&'a ProgramTask] {
        subtree
            .prefix
            .filter(|&prefix| prefix != Prefix::ROOT)
            .map_or(&[], |prefix| self.at(prefix))
    }

    /// The children of `prefix` that lead to tasks.
    pub fn children(&self, prefix: Prefix) -> impl Iterator<Item = Prefix> {
        self.prefixes.children(prefix).filter(|child| self.is_reached[child.index()])
    }
}

pub(super) struct Subtree {
    /// Its last queen's row and column.
    square: [u8; 2],
    /// `None` for a gap: a subtree with solutions, but with no task in it.
    pub prefix: Option<Prefix>,
    /// Whether its queens could begin a solution, as far as attacks go.
    pub is_legal: bool,
    pub solutions: i128,
    /// In reading order. Empty unless there are tasks below it.
    pub children: Box<[Subtree]>,
}

impl Subtree {
    pub fn square(&self) -> Square {
        Square::new(self.square[0].into(), self.square[1].into())
    }

    /// Calls `visit` on it and on every subtree below it.
    pub fn for_each(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.children.iter().for_each(|child| child.for_each(visit));
    }

    /// The whole tree. Without `wants_gaps` the gaps outside all tasks are left out and not counted.
    pub fn count(
        index: &TaskIndex,
        masks: &BoardMasks,
        wants_gaps: bool,
        pool: &WorkerPool,
    ) -> Result<Self, Error> {
        let search = Search { index, masks, control: pool.control() };
        let root = Branch {
            square: Square::default(),
            prefix: Some(Prefix::ROOT),
            position: Some(masks.root()),
        };
        let mut tree = pool.install(|| search.subtree(root, 0, wants_gaps))?;
        tree.count_the_rest(masks.root(), masks, pool)?;
        Ok(tree)
    }

    fn count_the_rest(
        &mut self,
        position: Position,
        masks: &BoardMasks,
        pool: &WorkerPool,
    ) -> Result<(), Error> {
        if self.solutions != UNCOUNTED {
            return Ok(());
        }
        if self.children.is_empty() {
            let count = truth::count(&masks.puzzle_below(position), pool)?;
            let count = count.to_u128().filter(|count| count >> 100 == 0);
            self.solutions =
                count.ok_or_else(|| Error::new("a task has too many solutions to check"))? as i128;
            return Ok(());
        }
        for child in &mut self.children {
            if let Some(position) = masks.after(position, child.square()) {
                child.count_the_rest(position, masks, pool)?;
            }
        }
        self.children =
            std::mem::take(&mut self.children).into_iter().filter(Self::matters).collect();
        self.solutions = self.children.iter().map(|child| child.solutions).sum();
        Ok(())
    }

    fn matters(&self) -> bool {
        self.prefix.is_some() || self.solutions != 0
    }
}

/// A subtree before it is counted. An illegal one has no position.
struct Branch {
    square: Square,
    prefix: Option<Prefix>,
    position: Option<Position>,
}

struct Search<'a> {
    index: &'a TaskIndex<'a>,
    masks: &'a BoardMasks,
    control: &'a Control,
}

impl Search<'_> {
    fn subtree(
        &self,
        branch: Branch,
        depth: usize,
        wants_gaps: bool,
    ) -> Result<Subtree, Cancelled> {
        self.control.check()?;
        let Branch { square, prefix, position } = branch;
        let is_task = depth > 0 && prefix.is_some_and(|prefix| !self.index.at(prefix).is_empty());
        let wants_gaps = wants_gaps || is_task;
        let branches =
            prefix.map_or_else(Vec::new, |prefix| self.branches(prefix, position, wants_gaps));
        let is_leaf = branches.is_empty();
        let below = |branch| self.subtree(branch, depth + 1, wants_gaps);
        let mut children: Vec<Subtree> = if depth < PARALLEL_LEVELS {
            branches.into_par_iter().map(below).collect::<Result<_, _>>()?
        } else {
            branches.into_iter().map(below).collect::<Result<_, _>>()?
        };
        children.retain(Subtree::matters);
        // A fresh list of the exact length, since millions of shrunken ones would fragment the heap.
        let mut exact = Vec::with_capacity(children.len());
        exact.append(&mut children);
        let children = exact.into_boxed_slice();
        let solutions = match position {
            None => 0,
            Some(position) if is_leaf || self.masks.is_solution(&position) => {
                self.masks.count(position, &mut { SEARCH_BUDGET }).map_or(UNCOUNTED, i128::from)
            }
            _ if children.iter().any(|child| child.solutions == UNCOUNTED) => UNCOUNTED,
            _ => children.iter().map(|child| child.solutions).sum(),
        };
        Ok(Subtree {
            square: [square.row as u8, square.column as u8],
            prefix,
            is_legal: position.is_some(),
            solutions,
            children,
        })
    }

    /// The children that lead to tasks, and if there are any, the legal ones beside them.
    fn branches(
        &self,
        prefix: Prefix,
        position: Option<Position>,
        wants_gaps: bool,
    ) -> Vec<Branch> {
        let branch = |square, prefix| {
            let position = position.and_then(|position| self.masks.after(position, square));
            Branch { square, prefix, position }
        };
        let mut branches: Vec<Branch> = (self.index.children(prefix))
            .map(|child| branch(self.index.prefixes.last_queen(child), Some(child)))
            .collect();
        if let Some(position) = position.filter(|_| wants_gaps && !branches.is_empty()) {
            branches.extend(
                self.masks.next_squares(position).into_iter().map(|square| branch(square, None)),
            );
        }
        // The sort is stable, so of two branches for one square the one with tasks stays.
        branches.sort_by_key(|branch| branch.square);
        branches.dedup_by_key(|branch| branch.square);
        branches
    }
}
