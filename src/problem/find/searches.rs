//! The three searches on one board, and how the workers are shared among them.
//!
//! Each search has a share of the time that depends on the board and on the gap between the best
//! board and the bound. Before each time slice, every worker goes to the search that is furthest
//! behind its share.

use std::sync::OnceLock;

use parking_lot::Mutex;

use super::{
    bounds::SharedBounds,
    dive::DiveSearch,
    graph::SegmentGraph,
    linear::{BranchAndBound, RootNode},
    local::LocalSearch,
    time_slice::TimeSlice,
};
use crate::{
    board::{Board, Place},
    schedule::{Cancelled, Job, Meter, WorkerPool},
};

/// A bound further than this above the best board is unlikely to be brought down to it.
const WIDE_GAP: usize = 3;
/// The steps of local search that a worker takes when branch and bound has no subproblem for it.
const FALLBACK_STEPS: u64 = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SearchKind {
    Local,
    Linear,
    Dive,
}

/// A share of the time, or a number of seconds, for each kind of search.
#[derive(Clone, Copy, Default)]
struct PerSearch {
    local: f64,
    linear: f64,
    dive: f64,
}

impl PerSearch {
    fn of(&mut self, kind: SearchKind) -> &mut f64 {
        match kind {
            SearchKind::Local => &mut self.local,
            SearchKind::Linear => &mut self.linear,
            SearchKind::Dive => &mut self.dive,
        }
    }
}

/// The tree searches for one number of queens. Each is set up when a worker first needs it.
#[derive(Default)]
struct TreeSearches {
    target: usize,
    dives: OnceLock<DiveSearch>,
    branching: OnceLock<Option<BranchAndBound>>,
}

pub(super) struct Searches {
    graph: SegmentGraph,
    /// One for each worker.
    locals: Vec<Mutex<Option<LocalSearch>>>,
    root: Mutex<Option<RootNode>>,
    is_root_done: bool,
    /// Each open square's cost in the relaxation, which guides the local search.
    costs: Option<Vec<f32>>,
    trees: TreeSearches,
    /// The worker-seconds by which each search is behind its share.
    credit: PerSearch,
    /// Whether the most queens are asked for, so that a board below the bound is worth having.
    wants_the_most: bool,
}

impl Searches {
    pub fn on(board: &Board, place: Place, bounds: &SharedBounds, workers: usize) -> Self {
        let graph = SegmentGraph::of(board);
        bounds.start_from(&graph);
        Self {
            graph,
            locals: (0..workers).map(|_| Mutex::default()).collect(),
            root: Mutex::default(),
            is_root_done: false,
            costs: None,
            trees: TreeSearches::default(),
            credit: PerSearch::default(),
            wants_the_most: place.wants_the_most(),
        }
    }

    pub fn graph(&self) -> &SegmentGraph {
        &self.graph
    }

    /// One worker's short local search, which is all that most boards need. It counts steps and
    /// not time, so such a board always gets the same answer.
    pub fn try_quick_search(
        &self,
        bounds: &SharedBounds,
        pool: &WorkerPool,
        deadline: f64,
    ) -> Result<(), Cancelled> {
        let squares = self.graph.size() as u64;
        let slice = TimeSlice::new(&self.graph, bounds, pool.control(), deadline);
        let steps = (100 * squares).min(20_000 + 4 * squares);
        pool.run(&SliceJob { searches: self, slice, kinds: vec![SearchKind::Local], steps })
    }

    /// Sets every worker to one of the searches for about `seconds`.
    pub fn run_slice(
        &mut self,
        bounds: &SharedBounds,
        pool: &WorkerPool,
        seconds: f64,
    ) -> Result<(), Cancelled> {
        let target = bounds.bound() - self.graph.fixed.len();
        if self.trees.target != target {
            self.trees = TreeSearches { target, ..TreeSearches::default() };
        }
        let shares = self.shares(target, bounds.gap());
        let kinds = (0..pool.threads()).map(|_| self.assign(shares, seconds)).collect();
        let slice =
            TimeSlice::new(&self.graph, bounds, pool.control(), pool.control().seconds() + seconds);
        pool.run(&SliceJob { searches: self, slice, kinds, steps: u64::MAX })?;

        if let Some(root) = self.root.get_mut() {
            self.is_root_done = root.is_done();
            self.costs = root.costs.take().or(self.costs.take());
        }
        Ok(())
    }

    /// Each search's part of the time, for `target` queens where the best board is `gap` short.
    fn shares(&self, target: usize, gap: usize) -> PerSearch {
        let is_tight = self.graph.is_tight(target);
        if !self.graph.allows_tree_search() {
            let linear = if self.is_root_done { 0.0 } else { 0.4 };
            PerSearch { local: 1.0 - linear, linear, dive: 0.0 }
        } else if is_tight && (gap == 1 || !self.wants_the_most && gap <= 2 * WIDE_GAP) {
            PerSearch { local: 0.05, linear: 0.1, dive: 0.85 }
        } else if self.is_root_done && gap > WIDE_GAP {
            PerSearch { local: 0.92, linear: 0.08, dive: 0.0 }
        } else if is_tight {
            PerSearch { local: 0.4, linear: 0.35, dive: 0.25 }
        } else if self.is_root_done && gap == WIDE_GAP {
            PerSearch { local: 0.6, linear: 0.4, dive: 0.0 }
        } else {
            PerSearch { local: 0.35, linear: 0.6, dive: 0.05 }
        }
    }

    /// Gives one worker's `seconds` to the search that is furthest behind its share.
    fn assign(&mut self, mut shares: PerSearch, seconds: f64) -> SearchKind {
        let mut chosen = SearchKind::Local;
        let mut most_credit = f64::MIN;
        for kind in [SearchKind::Local, SearchKind::Linear, SearchKind::Dive] {
            let share = *shares.of(kind);
            let credit = self.credit.of(kind);
            *credit += share * seconds;
            if share > 0.0 && *credit > most_credit {
                most_credit = *credit;
                chosen = kind;
            }
        }
        *self.credit.of(chosen) -= seconds;
        chosen
    }

    fn search_locally(
        &self,
        worker: usize,
        slice: &TimeSlice,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let mut local = self.locals[worker].lock();
        let local = local.get_or_insert_with(|| LocalSearch::new(slice, worker as u64));
        local.walk(slice, self.costs.as_deref(), steps, meter)
    }

    /// Works on the relaxation, or on branching once that is solved, for as long as there is work.
    fn work_on_bound(&self, slice: &TimeSlice, meter: &mut Meter) -> Result<(), Cancelled> {
        if self.is_root_done {
            let start = || self.root.lock().as_ref().and_then(BranchAndBound::below);
            let branching = self.trees.branching.get_or_init(start).as_ref();
            return branching.map_or(Ok(()), |branching| branching.work(slice, meter));
        }
        match self.root.try_lock() {
            Some(mut root) => {
                root.get_or_insert_with(|| RootNode::of(&self.graph)).work(slice, meter)
            }
            None => Ok(()),
        }
    }
}

/// One time slice as a job, with a task for each worker.
struct SliceJob<'a> {
    searches: &'a Searches,
    slice: TimeSlice<'a>,
    kinds: Vec<SearchKind>,
    /// The most steps of a local search.
    steps: u64,
}

impl Job for SliceJob<'_> {
    type Task = usize;
    type Scratch = ();
    type Total = ();

    fn task_count(&self) -> u64 {
        self.kinds.len() as u64
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(&self, worker: usize, (): &mut (), meter: &mut Meter) -> Result<(), Cancelled> {
        let Self { searches, slice, .. } = self;
        match self.kinds[worker] {
            SearchKind::Local => searches.search_locally(worker, slice, self.steps, meter),
            SearchKind::Dive => {
                searches.trees.dives.get_or_init(|| DiveSearch::new(slice.graph)).work(slice, meter)
            }
            SearchKind::Linear => loop {
                searches.work_on_bound(slice, meter)?;
                if !slice.should_continue(meter)? {
                    return Ok(());
                }
                searches.search_locally(worker, slice, FALLBACK_STEPS, meter)?;
            },
        }
    }
}
