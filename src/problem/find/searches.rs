//! The three searches on one board, and how the workers are shared among them.

use std::sync::OnceLock;

use parking_lot::Mutex;

use super::{
    bracket::Bracket,
    dive::Dives,
    graph::Graph,
    linear::{Branching, Root},
    local::LocalSearch,
    turn::Turn,
};
use crate::{
    board::{Board, Place},
    schedule::{Cancelled, Crew, Job, Meter},
};

/// A bound further than this above the best board is unlikely to be brought down to it.
const WIDE_GAP: usize = 3;
/// The steps of local search that a worker takes while its own method has nothing for it.
const STOPGAP: u64 = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SearchKind {
    Local,
    Linear,
    Dive,
}

/// A figure for each kind of search.
#[derive(Clone, Copy, Default)]
struct BySearch {
    local: f64,
    linear: f64,
    dive: f64,
}

impl BySearch {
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
struct Trees {
    target: usize,
    dives: OnceLock<Dives>,
    branching: OnceLock<Option<Branching>>,
}

pub(super) struct Searches {
    graph: Graph,
    /// One for each worker.
    locals: Vec<Mutex<Option<LocalSearch>>>,
    root: Mutex<Option<Root>>,
    is_root_done: bool,
    /// Each open square's cost in the relaxation, which guides the local search.
    costs: Option<Vec<f32>>,
    trees: Trees,
    /// The seconds of one worker that each search is owed.
    owed: BySearch,
    /// Whether a board short of the bound is worth having.
    wants_the_most: bool,
}

impl Searches {
    pub fn on(board: &Board, place: Place, bracket: &Bracket, workers: usize) -> Self {
        let graph = Graph::of(board);
        bracket.start_from(&graph);
        Self {
            graph,
            locals: (0..workers).map(|_| Mutex::default()).collect(),
            root: Mutex::default(),
            is_root_done: false,
            costs: None,
            trees: Trees::default(),
            owed: BySearch::default(),
            wants_the_most: place.wants_the_most(),
        }
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// One worker's short local search, which is all that most boards need. It counts steps and
    /// not time, so such a board always gets the same answer.
    pub fn open(&self, bracket: &Bracket, crew: &Crew, deadline: f64) -> Result<(), Cancelled> {
        let squares = self.graph.size() as u64;
        let turn = Turn::new(&self.graph, bracket, crew.control(), deadline);
        let steps = (100 * squares).min(20_000 + 4 * squares);
        crew.run(&Shift { searches: self, turn, kinds: vec![SearchKind::Local], steps })
    }

    /// Sets every worker to one of the searches for about `seconds`.
    pub fn take_turn(
        &mut self,
        bracket: &Bracket,
        crew: &Crew,
        seconds: f64,
    ) -> Result<(), Cancelled> {
        let target = bracket.bound() - self.graph.fixed.len();
        if self.trees.target != target {
            self.trees = Trees { target, ..Trees::default() };
        }
        let shares = self.shares(target, bracket.gap());
        let kinds = (0..crew.threads()).map(|_| self.assign(shares, seconds)).collect();
        let turn =
            Turn::new(&self.graph, bracket, crew.control(), crew.control().seconds() + seconds);
        crew.run(&Shift { searches: self, turn, kinds, steps: u64::MAX })?;

        if let Some(root) = self.root.get_mut() {
            self.is_root_done = root.is_done();
            self.costs = root.costs.take().or(self.costs.take());
        }
        Ok(())
    }

    /// Each search's part of the time, for `target` queens where the best board is `gap` short.
    fn shares(&self, target: usize, gap: usize) -> BySearch {
        let is_tight = self.graph.is_tight(target);
        if !self.graph.suits_a_tree() {
            let linear = if self.is_root_done { 0.0 } else { 0.4 };
            BySearch { local: 1.0 - linear, linear, dive: 0.0 }
        } else if is_tight && (gap == 1 || !self.wants_the_most && gap <= 2 * WIDE_GAP) {
            BySearch { local: 0.05, linear: 0.1, dive: 0.85 }
        } else if self.is_root_done && gap > WIDE_GAP {
            BySearch { local: 0.92, linear: 0.08, dive: 0.0 }
        } else if is_tight {
            BySearch { local: 0.4, linear: 0.35, dive: 0.25 }
        } else if self.is_root_done && gap == WIDE_GAP {
            BySearch { local: 0.6, linear: 0.4, dive: 0.0 }
        } else {
            BySearch { local: 0.35, linear: 0.6, dive: 0.05 }
        }
    }

    /// Gives one worker's `seconds` to the search that is owed the most.
    fn assign(&mut self, mut shares: BySearch, seconds: f64) -> SearchKind {
        let mut chosen = SearchKind::Local;
        let mut most_owed = f64::MIN;
        for kind in [SearchKind::Local, SearchKind::Linear, SearchKind::Dive] {
            let share = *shares.of(kind);
            let owed = self.owed.of(kind);
            *owed += share * seconds;
            if share > 0.0 && *owed > most_owed {
                most_owed = *owed;
                chosen = kind;
            }
        }
        *self.owed.of(chosen) -= seconds;
        chosen
    }

    fn walk(
        &self,
        worker: usize,
        turn: &Turn,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let mut local = self.locals[worker].lock();
        let local = local.get_or_insert_with(|| LocalSearch::new(turn, worker as u64));
        local.walk(turn, self.costs.as_deref(), steps, meter)
    }

    /// Works on the relaxation, or on branching once that is solved, for as long as there is work.
    fn bound(&self, turn: &Turn, meter: &mut Meter) -> Result<(), Cancelled> {
        if self.is_root_done {
            let start = || self.root.lock().as_ref().and_then(Branching::below);
            let branching = self.trees.branching.get_or_init(start).as_ref();
            return branching.map_or(Ok(()), |branching| branching.work(turn, meter));
        }
        match self.root.try_lock() {
            Some(mut root) => root.get_or_insert_with(|| Root::of(&self.graph)).work(turn, meter),
            None => Ok(()),
        }
    }
}

/// One turn as a job: a task for each worker.
struct Shift<'a> {
    searches: &'a Searches,
    turn: Turn<'a>,
    kinds: Vec<SearchKind>,
    /// The most steps of a local search.
    steps: u64,
}

impl Job for Shift<'_> {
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
        let Self { searches, turn, .. } = self;
        match self.kinds[worker] {
            SearchKind::Local => searches.walk(worker, turn, self.steps, meter),
            SearchKind::Dive => {
                searches.trees.dives.get_or_init(|| Dives::new(turn.graph)).work(turn, meter)
            }
            SearchKind::Linear => loop {
                searches.bound(turn, meter)?;
                if !turn.goes_on(meter)? {
                    return Ok(());
                }
                searches.walk(worker, turn, STOPGAP, meter)?;
            },
        }
    }
}
