//! Improves an order of the squares by simulated annealing. A move takes one square out and puts it
//! back nearby, at the position that saves most states after some random noise is added.

use super::order::{Order, state_factor};
use crate::{board::Lines, engine::costs::COSTS, random::FixedRandom, schedule::Cancelled};

/// The furthest that one move carries a square.
const REACH: usize = 40;
/// About a millisecond's worth.
const MOVES_PER_CHECK: usize = 4096;
// The size of the noise at the start, as a multiple of the states at the moving square.
const FIRST_NOISE: f64 = 2.0;
/// Above 1, so that the noise dies out before the last moves.
const COOLING: f64 = 1.15;
/// The noise is drawn from 0 to 1 less this, so that on average it favours moving.
const NOISE_BIAS: f64 = 0.3;

/// Makes `moves` moves on `order` and keeps any gain. Gives up when `check` fails.
pub(super) fn anneal(
    order: &mut Order,
    lines: &Lines,
    moves: usize,
    seed: u64,
    mut check: impl FnMut() -> Result<(), Cancelled>,
) -> Result<(), Cancelled> {
    let mut annealer = Annealer {
        lines,
        trial: order.clone(),
        positions: order.positions(),
        random: FixedRandom::new(seed),
        states_after: [0.0; REACH],
    };
    for turn in 0..moves {
        if turn.is_multiple_of(MOVES_PER_CHECK) {
            check()?;
        }
        let temperature = (1.0 - COOLING * turn as f64 / moves as f64).max(0.0);
        let square_move = annealer.pick();
        let steps = annealer.best_steps(square_move, temperature);
        annealer.apply(square_move, steps);
    }
    if annealer.trial.total() < order.total() {
        *order = annealer.trial;
    }
    Ok(())
}

/// The square at position `from`, on its way to a later or an earlier one.
#[derive(Clone, Copy)]
struct SquareMove {
    from: usize,
    is_later: bool,
}

impl SquareMove {
    fn position(self, steps: usize) -> usize {
        if self.is_later { self.from + steps } else { self.from - steps }
    }
}

struct Annealer<'a> {
    lines: &'a Lines,
    trial: Order,
    positions: Vec<usize>,
    random: FixedRandom,
    /// For each step of the move that was last weighed, the states between the two squares that it
    /// swaps.
    states_after: [f64; REACH],
}

impl Annealer<'_> {
    /// Draws two squares and moves the one with more states before it, since that is where the time
    /// goes.
    fn pick(&mut self) -> SquareMove {
        let one = self.random.below(self.trial.squares.len());
        let other = self.random.below(self.trial.squares.len());
        let from = if self.trial.states[one] > self.trial.states[other] { one } else { other };
        SquareMove { from, is_later: self.random.coin() }
    }

    /// How far the square should go, by the states saved and some noise.
    fn best_steps(&mut self, square_move: SquareMove, temperature: f64) -> usize {
        let Self { lines, trial: Order { squares, states }, positions, .. } = self;
        let SquareMove { from, is_later } = square_move;
        let square = squares[from];
        let own = lines.through[square];
        let mut done = own.map(|line| {
            lines.members[line].iter().filter(|&&other| positions[other] < from).count()
        });
        let mut effect = state_factor(lines, square, done, &COSTS.sweep);
        let noise = FIRST_NOISE * states[from] * temperature;
        let room = if is_later { squares.len() - 1 - from } else { from };

        let mut gain = 0.0;
        let mut best_merit = 0.0;
        let mut best_steps = 0;
        for steps in 1..=REACH.min(room) {
            let position = square_move.position(steps);
            let theirs = lines.through[squares[position]];
            if let Some(shared) = (0..4).find(|&direction| theirs[direction] == own[direction]) {
                done[shared] = if is_later { done[shared] + 1 } else { done[shared] - 1 };
                effect = state_factor(lines, square, done, &COSTS.sweep);
            }
            let before = if is_later { states[position] } else { states[position + 1] };
            let after =
                if is_later { states[position + 1] / effect } else { states[position] * effect };
            self.states_after[steps - 1] = after;
            gain += before - after;
            let merit = gain + noise * (self.random.fraction() - NOISE_BIAS);
            if merit > best_merit {
                best_merit = merit;
                best_steps = steps;
            }
        }
        best_steps
    }

    fn apply(&mut self, square_move: SquareMove, steps: usize) {
        for step in 0..steps {
            let here = square_move.position(step);
            let next = square_move.position(step + 1);
            self.trial.squares.swap(here, next);
            self.positions[self.trial.squares[here]] = here;
            self.positions[self.trial.squares[next]] = next;
            self.trial.states[here.max(next)] = self.states_after[step];
        }
    }
}
