//! Local search with simulated annealing for a large placement, on a board of any size.
//!
//! A step picks a random square of a row or column segment that has no queen:
//!
//! - If no queen attacks the square, it gets one.
//! - If one does, she may move there.
//! - If two do, they are replaced by one queen on the square, with a small *loss chance*.
//!
//! The search alternates between two phases. During a *cooling* the loss chance falls, and during a
//! *quench* it is 0.

mod best;
mod placement;

use best::BestPlacement;
use placement::{NO_QUEEN, QueenPlacement};

use super::{bounds::FindMethod, graph::SegmentGraph, time_slice::TimeSlice};
use crate::schedule::{Cancelled, Meter};

/// The steps between two checks of the time.
const CHECK_EVERY: u64 = 1024;
/// The chance to give up two queens for one, at the start and at the end of a cooling.
const FIRST_LOSS_CHANCE: f32 = 0.004;
const LAST_LOSS_CHANCE: f32 = 0.0005;
/// How strongly swaps avoid squares that the relaxation finds costly.
const COST_AVERSION: f32 = 6.0;
/// In steps for each open square: how long a quench waits for a gain, and the first cooling.
const QUENCH_STEPS: u64 = 10;
const SHORTEST_COOLING: u64 = 64;
/// Each cooling is twice as long as the last, but grows by at most this many steps for each open
/// square. Many coolings of moderate length do better than one long one.
const COOLING_GROWTH: u64 = 2048;
/// The steps for each queen between two merges into the best placement.
const MERGE_EVERY: usize = 48;
/// With more queens than this, new bests are too frequent to save one by one, and wait for the next
/// merge.
const FEW_QUEENS: usize = 1000;

#[derive(Clone, Copy)]
enum AnnealingPhase {
    /// No queen is given up, until this many steps have passed without a gain.
    Quench {
        steps_left: u64,
    },
    Cooling {
        steps_left: u64,
    },
}

/// One worker's local search, which goes on from one time slice to the next.
pub(super) struct LocalSearch {
    placement: QueenPlacement,
    best_seen: BestPlacement,
    random: fastrand::Rng,
    phase: AnnealingPhase,
    /// The steps of the latest cooling.
    cooling: u64,
    /// The steps since the placement was last merged into `best_seen`.
    unmerged: usize,
}

impl LocalSearch {
    /// Starts from a queen on a random safe square of each row segment that has one.
    pub fn new(slice: &TimeSlice, seed: u64) -> Self {
        let graph = slice.graph;
        let mut random = fastrand::Rng::with_seed(seed);
        let mut placement = QueenPlacement::empty(graph);
        let mut rows: Vec<u32> = (0..graph.per_direction[0] as u32).collect();
        random.shuffle(&mut rows);
        // Short segments have the fewest chances, and their queens take the least from the others.
        rows.sort_by_key(|&row| graph.lines.get(row).len());
        for row in rows {
            if placement.queens < slice.target {
                placement.fill(graph, row, random.usize(..graph.lines.get(row).len()));
            }
        }
        let squares = graph.size() as u64;
        Self {
            best_seen: BestPlacement::of(graph, &placement),
            placement,
            random,
            phase: AnnealingPhase::Quench { steps_left: QUENCH_STEPS * squares },
            cooling: SHORTEST_COOLING / 2 * squares,
            unmerged: 0,
        }
    }

    /// Takes about `steps` steps, or fewer if the time slice ends. `costs` has one for each open
    /// square.
    pub fn walk(
        &mut self,
        slice: &TimeSlice,
        costs: Option<&[f32]>,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let walked = self.take_steps(slice, costs, steps, meter);
        // The best board is reported even after a cancel, since it is then the answer.
        if self.placement.queens > self.best_seen.queens() {
            self.merge(slice.graph);
        }
        if self.best_seen.queens() > slice.best() {
            slice.offer(
                self.best_seen.squares(slice.graph).take(slice.target),
                FindMethod::LocalSearch,
            );
        }
        walked
    }

    fn take_steps(
        &mut self,
        slice: &TimeSlice,
        costs: Option<&[f32]>,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        // In slow motion a whole stride would outlast the time slice.
        let stride =
            meter.pace().map_or(CHECK_EVERY, |rate| (rate as u64 / 100).clamp(1, CHECK_EVERY));
        for _ in 0..steps.div_ceil(stride) {
            let queens_before = self.placement.queens;
            let loss_chance = (self.loss_chance() * u32::MAX as f32) as u32;
            for _ in 0..stride {
                meter.count(1);
                if self.placement.queens >= slice.target {
                    return Ok(());
                }
                self.step(slice, costs, loss_chance);
            }
            self.unmerged += stride as usize;
            if self.unmerged >= MERGE_EVERY * self.placement.queens {
                self.merge(slice.graph);
            }
            self.advance_phase(slice.graph, stride, self.placement.queens > queens_before);
            if !slice.should_continue(meter)? || self.best_seen.queens() >= slice.target {
                break;
            }
        }
        Ok(())
    }

    /// The chance to give up two queens for one.
    fn loss_chance(&self) -> f32 {
        match self.phase {
            AnnealingPhase::Quench { .. } => 0.0,
            AnnealingPhase::Cooling { steps_left } => {
                LAST_LOSS_CHANCE
                    * (FIRST_LOSS_CHANCE / LAST_LOSS_CHANCE)
                        .powf(steps_left as f32 / self.cooling as f32)
            }
        }
    }

    /// Moves the annealing schedule on by `steps`.
    fn advance_phase(&mut self, graph: &SegmentGraph, steps: u64, has_gained: bool) {
        let squares = graph.size() as u64;
        let fresh_quench = AnnealingPhase::Quench { steps_left: QUENCH_STEPS * squares };
        self.phase = match self.phase {
            AnnealingPhase::Quench { .. } if has_gained => fresh_quench,
            AnnealingPhase::Quench { steps_left } if steps_left <= steps => {
                self.cooling += self.cooling.min(COOLING_GROWTH * squares);
                AnnealingPhase::Cooling { steps_left: self.cooling }
            }
            AnnealingPhase::Quench { steps_left } => {
                AnnealingPhase::Quench { steps_left: steps_left - steps }
            }
            AnnealingPhase::Cooling { steps_left } if steps_left <= steps => fresh_quench,
            AnnealingPhase::Cooling { steps_left } => {
                AnnealingPhase::Cooling { steps_left: steps_left - steps }
            }
        };
    }

    /// One step. There must be fewer queens than the target, so that some segment is vacant.
    /// `loss_chance` is out of 2^32.
    #[inline(always)]
    fn step(&mut self, slice: &TimeSlice, costs: Option<&[f32]>, loss_chance: u32) {
        let graph = slice.graph;
        let draw = self.random.u64(..);
        let line = pick(&self.placement.vacant, draw as u32);
        let square = pick(graph.lines.get(line), (draw >> 32) as u32);
        let attackers = self.placement.attackers(graph, square);
        let count = attackers.iter().filter(|&&queen| queen != NO_QUEEN).count();
        // Most steps end here, on one branch that is easy to predict.
        let most_attackers = 1 + usize::from(self.random.u32(..) < loss_chance);
        if count > most_attackers {
            return;
        }
        match count {
            0 => self.placement.add(graph, square),
            1 => {
                let attacker = attackers.into_iter().fold(NO_QUEEN, u32::min);
                let extra_cost =
                    costs.map_or(0.0, |costs| costs[square as usize] - costs[attacker as usize]);
                if self.accepts(extra_cost) {
                    self.swap(slice, attacker, square);
                }
            }
            _ => self.replace_attackers(graph, attackers, square),
        }
    }

    /// Puts a queen on `square` in place of all that attack it.
    fn replace_attackers(&mut self, graph: &SegmentGraph, attackers: [u32; 4], square: u32) {
        if (self.best_seen.queens() + 1..=FEW_QUEENS).contains(&self.placement.queens) {
            self.merge(graph);
        }
        for attacker in attackers.into_iter().filter(|&queen| queen != NO_QUEEN) {
            self.placement.remove(graph, attacker);
        }
        self.placement.add(graph, square);
    }

    fn accepts(&mut self, extra_cost: f32) -> bool {
        extra_cost <= 0.0 || self.random.f32() < (-COST_AVERSION * extra_cost).exp()
    }

    /// Moves `queen` to `square`, and fills the lines that she leaves if it can.
    fn swap(&mut self, slice: &TimeSlice, queen: u32, square: u32) {
        let graph = slice.graph;
        self.placement.remove(graph, queen);
        self.placement.add(graph, square);
        for line in graph.through[queen as usize] {
            if self.placement.queens < slice.target {
                self.placement.fill(graph, line, 0);
            }
        }
    }

    fn merge(&mut self, graph: &SegmentGraph) {
        self.best_seen.merge_from(graph, &self.placement);
        self.unmerged = 0;
    }
}

/// The item that a uniform `draw` stands for.
#[inline(always)]
fn pick(items: &[u32], draw: u32) -> u32 {
    items[((u64::from(draw) * items.len() as u64) >> 32) as usize]
}
