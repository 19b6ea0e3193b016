//! Any search as a job: a task is the subtree below some first queens.

mod heat;

use std::{cell::Cell, sync::Arc};

use heat::SearchHeatJob;
use serde::{Deserialize, Serialize};

use super::{SearchEngine, TreeSearch, Walk, region::PartRegion};
use crate::{
    Count, Error,
    board::{Puzzle, Square},
    engine::{Resources, heat::HeatTally, parts::Part},
    rule::Rules,
    schedule::{Cancelled, CellLabel, Control, Job, Meter, Region},
};

/// The most tasks that are listed ahead; a list that would be longer stays a level shallower.
const MAX_LISTED: usize = 1 << 21;

/// From this depth on a node is split into only this many children at a time, which bounds the
/// memory of a deep split on a large board.
const FORK_WIDTH: usize = 8;

/// One part of a search's plan, with its split depth.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct PlannedPart {
    pub part: Part,
    /// The estimated size of its tree.
    pub nodes: f32,
    pub depth: usize,
}

/// A search plan with at least one part, and all that an engine needs to run it.
pub(in crate::engine) struct SearchRun<'a> {
    pub(super) portions: &'a [PlannedPart],
    pub(super) engine: &'static dyn SearchEngine,
    pub rules: Rules,
    pub resources: &'a Resources<'a>,
    pub stage: &'a str,
    /// Where to leave a tally for each part, if the solutions are wanted square by square.
    pub(super) tallies: Option<&'a Cell<Vec<HeatTally>>>,
}

impl SearchRun<'_> {
    /// The first part's puzzle, for building tables that depend only on the pawns. Parts that are
    /// turned the same way can share those.
    pub fn first_puzzle(&self) -> &Puzzle {
        &self.portions[0].part.puzzle
    }

    pub(super) fn count<S: TreeSearch>(
        &self,
        search: impl Fn(&Puzzle) -> S,
    ) -> Result<Count, Error> {
        let parts = self.portions.iter().map(|portion| PartSearch {
            part: &portion.part,
            search: search(&portion.part.puzzle),
            region: Arc::new(PartRegion {
                part: portion.part.clone(),
                is_alone: self.portions.len() == 1,
                engine: self.engine,
                rules: self.rules,
            }),
            size: portion.nodes.into(),
            depth: portion.depth,
        });
        let tree = SearchJob::new(
            parts.collect(),
            self.resources.ledger.is_durable() || self.resources.pool.lists_tasks(),
            self.resources.pool.control(),
        )?;
        let Some(wanted) = self.tallies else { return self.resources.run(self.stage, &tree) };
        let tallies = self.resources.pool.run(&SearchHeatJob(tree))?;
        let solutions: u128 = tallies.iter().map(|tally| tally.solutions).sum();
        wanted.set(tallies);
        Ok(solutions.into())
    }
}

/// A node of the listed top of the tree.
#[derive(Clone, Copy)]
struct ListedNode {
    /// An index into the level above; in the first level, the number of the part.
    parent: u32,
    /// The row and column of the last queen, or `None` if the parent is not split further.
    square: Option<[u8; 2]>,
}

/// The search of one part.
pub(super) struct PartSearch<'a, S> {
    pub part: &'a Part,
    pub search: S,
    pub region: Arc<dyn Region>,
    /// Its expected nodes.
    pub size: f64,
    /// The queens placed before a task is small enough.
    pub depth: usize,
}

pub(super) struct SearchJob<'a, S> {
    parts: Vec<PartSearch<'a, S>>,
    /// The top of the tree, level by level. The last level holds the numbered tasks.
    levels: Vec<Vec<ListedNode>>,
    /// For each part, the share of the job that each of its numbered tasks has.
    shares: Vec<f64>,
    /// The expected nodes of all parts.
    size: f64,
    weighted: bool,
}

pub(super) struct SubtreeTask<S: TreeSearch> {
    part_number: usize,
    queens: Vec<Square>,
    state: S::State,
    /// Whether this is the rest of a node whose first children have been split off.
    resumed: bool,
}

impl<'a, S: TreeSearch> SearchJob<'a, S> {
    /// With `listed`, all tasks are numbered ahead, as a ledger needs; otherwise only the first queen's choices.
    pub fn new(
        parts: Vec<PartSearch<'a, S>>,
        listed: bool,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let levels =
            if listed { parts.iter().map(|part| part.depth).max().unwrap_or(1) } else { 1 };
        let size = parts.iter().map(|part| part.size).sum();
        let mut tree = Self { parts, levels: Vec::new(), shares: Vec::new(), size, weighted: true };
        for _ in 0..levels {
            let Some(level) = tree.next_level(control)? else { break };
            tree.levels.push(level);
        }
        let mut tasks = vec![0.0; tree.parts.len()];
        (0..tree.task_count()).for_each(|number| tasks[tree.path(number, |_| ())] += 1.0);
        let sizes = || tree.parts.iter().map(|part| part.size).zip(&tasks);
        let total: f64 = sizes().filter(|(_, tasks)| **tasks > 0.0).map(|(size, _)| size).sum();
        tree.shares = sizes().map(|(size, tasks)| size / (total * tasks)).collect();
        Ok(tree)
    }

    /// Counts each solution once, whatever its part's weight.
    pub fn unweighted(self) -> Self {
        Self { weighted: false, ..self }
    }

    /// `None` if it would be too long.
    fn next_level(&self, control: &Control) -> Result<Option<Vec<ListedNode>>, Cancelled> {
        let mut level = Vec::new();
        for number in 0..self.task_count() {
            control.check()?;
            let SubtreeTask { part_number, queens, mut state, .. } = self.task(number);
            let search = &self.parts[part_number].search;
            let parent = number as u32;
            if search.remaining(&state) == 0 || queens.len() >= self.parts[part_number].depth {
                level.push(ListedNode { parent, square: None });
                continue;
            }
            while let Some((square, _)) = search.next_child(&mut state, &queens) {
                level.push(ListedNode {
                    parent,
                    square: Some([square.row as u8, square.column as u8]),
                });
            }
            if level.len() > MAX_LISTED {
                return Ok(None);
            }
        }
        Ok(Some(level))
    }

    /// Calls `visit` on the queens of task `number`, last first, and returns its part.
    fn path(&self, number: u64, mut visit: impl FnMut(Square)) -> usize {
        self.levels.iter().rev().fold(number as usize, |index, level| {
            if let Some([row, column]) = level[index].square {
                visit(Square::new(row.into(), column.into()));
            }
            level[index].parent as usize
        })
    }
}

impl<S: TreeSearch> Job for SearchJob<'_, S> {
    type Task = SubtreeTask<S>;
    type Scratch = S::Scratch;
    type Total = Count;

    fn task_count(&self) -> u64 {
        self.levels.last().map_or(self.parts.len(), Vec::len) as u64
    }

    fn task(&self, number: u64) -> SubtreeTask<S> {
        let mut queens = Vec::new();
        let part_number = self.path(number, |square| queens.push(square));
        queens.reverse();
        let state = self.parts[part_number].search.state_after(&queens);
        SubtreeTask { part_number, queens, state, resumed: false }
    }

    fn share(&self, number: u64) -> f64 {
        self.shares[self.path(number, |_| ())]
    }

    fn region(&self) -> Option<Arc<dyn Region>> {
        Some(Arc::new("the whole tree".to_owned()))
    }

    fn label(&self, number: u64, depth: usize) -> Option<CellLabel> {
        let mut queens = Vec::new();
        let part_search = &self.parts[self.path(number, |square| queens.push(square))];
        let Some(placed) = depth.checked_sub(1) else {
            return Some(CellLabel::Region(part_search.region.clone()));
        };
        queens
            .iter()
            .rev()
            .nth(placed)
            .map(|&queen| CellLabel::Choice(part_search.part.unturned(queen)))
    }

    fn label_of(&self, task: &SubtreeTask<S>) -> CellLabel {
        match task.queens.last() {
            Some(&queen) if !task.resumed => {
                CellLabel::Choice(self.parts[task.part_number].part.unturned(queen))
            }
            _ => CellLabel::Rest,
        }
    }

    fn split(&self, task: &SubtreeTask<S>, meter: &mut Meter) -> Option<Vec<SubtreeTask<S>>> {
        let PartSearch { part, search, depth, .. } = &self.parts[task.part_number];
        if task.queens.len() >= *depth || search.remaining(&task.state) == 0 {
            return None;
        }
        // A task's last queen is counted when the task is taken up, here or in `run`.
        meter.count((!task.resumed).into());
        if meter.pace().is_some() {
            meter.show(part.position(&task.queens));
        }
        let mut state = task.state.clone();
        let mut children = Vec::new();
        while let Some((square, child)) = search.next_child(&mut state, &task.queens) {
            children.push(SubtreeTask {
                queens: [&task.queens[..], &[square]].concat(),
                state: child,
                resumed: false,
                ..*task
            });
            if task.queens.len() >= FORK_WIDTH && children.len() == FORK_WIDTH {
                children.push(SubtreeTask {
                    queens: task.queens.clone(),
                    state,
                    resumed: true,
                    ..*task
                });
                break;
            }
        }
        Some(children)
    }

    fn run(
        &self,
        task: SubtreeTask<S>,
        scratch: &mut S::Scratch,
        meter: &mut Meter,
    ) -> Result<Count, Cancelled> {
        let PartSearch { part, search, .. } = &self.parts[task.part_number];
        let mut walk = Walk { part, queens: task.queens, meter };
        walk.visit((!walk.queens.is_empty()).into())?;
        let solutions = walk.count_mapped(search, task.state, scratch, self.size)?;
        Ok((solutions * u128::from(if self.weighted { part.weight } else { 1 })).into())
    }
}
