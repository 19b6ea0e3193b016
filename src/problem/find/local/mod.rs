//! Local search for a large placement, on a board of any size.
//!
//! A step picks a square of an empty row or column segment. A safe square gets a queen. A square
//! with one attacker may take her place. Now and then a square with two attackers takes the place
//! of both; annealing makes that rarer, and a quench without it follows each cooling.

mod elite;
mod placement;

use elite::Elite;
use placement::{NOBODY, QueenPlacement};

use super::{bracket::Evidence, graph::Graph, turn::Turn};
use crate::schedule::{Cancelled, Meter};

/// The steps between two looks at the clock.
const STRIDE: u64 = 1024;
/// The chance to give up two queens for one, at the start and at the end of a cooling.
const HOT: f32 = 0.004;
const COLD: f32 = 0.0005;
/// How strongly swaps avoid squares that the relaxation finds costly.
const THRIFT: f32 = 6.0;
/// In steps for each open square: how long a quench waits for a gain, and the first cooling.
const PATIENCE: u64 = 10;
const SHORTEST_COOLING: u64 = 64;
/// Each cooling is twice the last, but longer by no more than this. Many fair tries beat one long one.
const COOLING_GROWTH: u64 = 2048;
/// The steps for each queen between two merges into the elite.
const MERGE_EVERY: usize = 48;
/// With more queens than this, records come all the time and wait for the next merge.
const FEW_QUEENS: usize = 1000;

#[derive(Clone, Copy)]
enum Season {
    /// No queen is given up, until this many steps have passed without a gain.
    Quench {
        steps_left: u64,
    },
    Cooling {
        steps_left: u64,
    },
}

/// One worker's local search, which goes on from turn to turn.
pub(super) struct LocalSearch {
    placement: QueenPlacement,
    elite: Elite,
    random: fastrand::Rng,
    season: Season,
    /// The steps of the latest cooling.
    cooling: u64,
    /// The steps since the elite last took in the placement.
    unmerged: usize,
}

impl LocalSearch {
    /// Starts from a queen on a random safe square of each row segment that has one.
    pub fn new(turn: &Turn, seed: u64) -> Self {
        let graph = turn.graph;
        let mut random = fastrand::Rng::with_seed(seed);
        let mut placement = QueenPlacement::empty(graph);
        let mut rows: Vec<u32> = (0..graph.per_direction[0] as u32).collect();
        random.shuffle(&mut rows);
        // Short segments have the fewest chances, and their queens take the least from the others.
        rows.sort_by_key(|&row| graph.lines.get(row).len());
        for row in rows {
            if placement.queens < turn.target {
                placement.fill(graph, row, random.usize(..graph.lines.get(row).len()));
            }
        }
        let squares = graph.size() as u64;
        Self {
            elite: Elite::of(graph, &placement),
            placement,
            random,
            season: Season::Quench { steps_left: PATIENCE * squares },
            cooling: SHORTEST_COOLING / 2 * squares,
            unmerged: 0,
        }
    }

    /// Takes about `steps` steps, or fewer if the turn ends. `costs` has one for each open square.
    pub fn walk(
        &mut self,
        turn: &Turn,
        costs: Option<&[f32]>,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let walked = self.stride_on(turn, costs, steps, meter);
        // Also after a cancel, since the best board is then the answer.
        if self.placement.queens > self.elite.queens() {
            self.merge(turn.graph);
        }
        if self.elite.queens() > turn.best() {
            turn.offer(self.elite.squares(turn.graph).take(turn.target), Evidence::LocalSearch);
        }
        walked
    }

    fn stride_on(
        &mut self,
        turn: &Turn,
        costs: Option<&[f32]>,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        // In slow motion a whole stride would outlast the turn.
        let stride = meter.pace().map_or(STRIDE, |rate| (rate as u64 / 100).clamp(1, STRIDE));
        for _ in 0..steps.div_ceil(stride) {
            let queens_before = self.placement.queens;
            let heat = (self.heat() * u32::MAX as f32) as u32;
            for _ in 0..stride {
                meter.count(1);
                if self.placement.queens >= turn.target {
                    return Ok(());
                }
                self.step(turn, costs, heat);
            }
            self.unmerged += stride as usize;
            if self.unmerged >= MERGE_EVERY * self.placement.queens {
                self.merge(turn.graph);
            }
            self.age(turn.graph, stride, self.placement.queens > queens_before);
            if !turn.goes_on(meter)? || self.elite.queens() >= turn.target {
                break;
            }
        }
        Ok(())
    }

    /// The chance to give up two queens for one.
    fn heat(&self) -> f32 {
        match self.season {
            Season::Quench { .. } => 0.0,
            Season::Cooling { steps_left } => {
                COLD * (HOT / COLD).powf(steps_left as f32 / self.cooling as f32)
            }
        }
    }

    /// Moves the season on by `steps`.
    fn age(&mut self, graph: &Graph, steps: u64, has_gained: bool) {
        let squares = graph.size() as u64;
        let fresh_quench = Season::Quench { steps_left: PATIENCE * squares };
        self.season = match self.season {
            Season::Quench { .. } if has_gained => fresh_quench,
            Season::Quench { steps_left } if steps_left <= steps => {
                self.cooling += self.cooling.min(COOLING_GROWTH * squares);
                Season::Cooling { steps_left: self.cooling }
            }
            Season::Quench { steps_left } => Season::Quench { steps_left: steps_left - steps },
            Season::Cooling { steps_left } if steps_left <= steps => fresh_quench,
            Season::Cooling { steps_left } => Season::Cooling { steps_left: steps_left - steps },
        };
    }

    /// Needs fewer queens than the target, which leaves a segment vacant. `heat` is out of 2^32.
    #[inline(always)]
    fn step(&mut self, turn: &Turn, costs: Option<&[f32]>, heat: u32) {
        let graph = turn.graph;
        let draw = self.random.u64(..);
        let line = pick(&self.placement.vacant, draw as u32);
        let square = pick(graph.lines.get(line), (draw >> 32) as u32);
        let attackers = self.placement.attackers(graph, square);
        let count = attackers.iter().filter(|&&queen| queen != NOBODY).count();
        // Most steps end here, on one branch that is easy to predict.
        let most_attackers = 1 + usize::from(self.random.u32(..) < heat);
        if count > most_attackers {
            return;
        }
        match count {
            0 => self.placement.add(graph, square),
            1 => {
                let attacker = attackers.into_iter().fold(NOBODY, u32::min);
                let extra_cost =
                    costs.map_or(0.0, |costs| costs[square as usize] - costs[attacker as usize]);
                if self.accepts(extra_cost) {
                    self.swap(turn, attacker, square);
                }
            }
            _ => self.force(graph, attackers, square),
        }
    }

    /// Puts a queen on `square` in place of all that attack it.
    fn force(&mut self, graph: &Graph, attackers: [u32; 4], square: u32) {
        if (self.elite.queens() + 1..=FEW_QUEENS).contains(&self.placement.queens) {
            self.merge(graph);
        }
        for attacker in attackers.into_iter().filter(|&queen| queen != NOBODY) {
            self.placement.remove(graph, attacker);
        }
        self.placement.add(graph, square);
    }

    fn accepts(&mut self, extra_cost: f32) -> bool {
        extra_cost <= 0.0 || self.random.f32() < (-THRIFT * extra_cost).exp()
    }

    /// Moves `queen` to `square`, and fills the lines that she leaves if it can.
    fn swap(&mut self, turn: &Turn, queen: u32, square: u32) {
        let graph = turn.graph;
        self.placement.remove(graph, queen);
        self.placement.add(graph, square);
        for line in graph.through[queen as usize] {
            if self.placement.queens < turn.target {
                self.placement.fill(graph, line, 0);
            }
        }
    }

    fn merge(&mut self, graph: &Graph) {
        self.elite.take_in(graph, &self.placement);
        self.unmerged = 0;
    }
}

/// The item that a uniform `draw` stands for.
#[inline(always)]
fn pick(items: &[u32], draw: u32) -> u32 {
    items[((u64::from(draw) * items.len() as u64) >> 32) as usize]
}
