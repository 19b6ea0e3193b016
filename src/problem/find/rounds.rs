//! The search behind `find`.
//!
//! The work goes in rounds of growing length. Some tasks of a round dive from the top with fresh
//! random choices, which finds a solution wherever there are many. The others search the parts of
//! the tree that are still open, and hand back what they do not finish, so the proof loses nothing.

use std::sync::OnceLock;

use super::{
    dive::{DiveEnd, Diver, Path},
    net::Net,
};
use crate::{
    board::{Puzzle, Square},
    schedule::{Cancelled, Crew, Job, Meter, Method, Total},
    vector::Isa,
};

/// The queens of some solution in reading order, without the fixed ones.
pub(super) fn find(puzzle: &Puzzle, crew: &Crew) -> Result<Option<Vec<Square>>, Cancelled> {
    if puzzle.queens > puzzle.capacity() {
        return Ok(None);
    }
    crew.announce(Method {
        engine: "find",
        unit: "nodes",
        detail: "most constrained line, with restarts".into(),
        estimate: None,
    });
    let net = Net::new(puzzle);
    let (mut weights, mut open) = (vec![1.0; net.lines.members.len()], vec![Path::new()]);
    let solution = OnceLock::<Vec<Square>>::new();
    let workers = crew.threads();
    for number in 0.. {
        let nodes = (2 * puzzle.queens as u64 + 200) << number.min(10);
        // The first rounds only dive, to learn which lines are hard before the proof commits to any.
        let proving = if number < LEARNING_ROUNDS { 0 } else { open.len().min(8 * workers) };
        // The largest open parts while there are few, and then the smallest, which keeps the list short.
        open.sort_by_key(|path| if number % 2 == 0 { path.len() } else { usize::MAX - path.len() });
        if open.len() > 256 * workers {
            open.sort_by_key(Vec::len);
        }
        let paths = open.split_off(open.len() - proving);
        let round = FindRound {
            net: &net,
            weights: &weights,
            paths,
            dives: workers,
            nodes,
            number,
            solution: &solution,
            isa: Isa::best(),
        };
        let findings = crew.portion(0.0).run(&round)?;
        if let Some(mut queens) = solution.get().cloned() {
            queens.sort_unstable();
            return Ok(Some(queens));
        }

        open.extend(findings.open);
        if open.is_empty() || findings.refuted {
            break;
        }
        let tasks = round.task_count() as f32;
        weights.iter_mut().zip(findings.weights).for_each(|(weight, sum)| *weight = sum / tasks);
    }
    Ok(None)
}

const LEARNING_ROUNDS: u64 = 5;

struct FindRound<'a> {
    net: &'a Net,
    /// For each line, how often it has caused a dead end lately.
    weights: &'a [f32],
    paths: Vec<Path>,
    dives: usize,
    /// The most nodes of one task.
    nodes: u64,
    number: u64,
    solution: &'a OnceLock<Vec<Square>>,
    isa: Isa,
}

#[derive(Default)]
struct Findings {
    open: Vec<Path>,
    /// Whether a dive happened to search the whole tree.
    refuted: bool,
    /// Summed over the tasks.
    weights: Vec<f32>,
}

impl Total for Findings {
    fn absorb(&mut self, other: Self) {
        self.open.extend(other.open);
        self.refuted |= other.refuted;
        self.weights.resize(self.weights.len().max(other.weights.len()), 0.0);
        self.weights.iter_mut().zip(other.weights).for_each(|(sum, weight)| *sum += weight);
    }
}

impl Job for FindRound<'_> {
    type Task = usize;
    type Scratch = ();
    type Total = Findings;

    fn task_count(&self) -> u64 {
        (self.paths.len() + self.dives) as u64
    }

    fn task(&self, number: u64) -> usize {
        number as usize
    }

    fn run(&self, task: usize, (): &mut (), meter: &mut Meter) -> Result<Findings, Cancelled> {
        let seed = self.number << 32 | task as u64;
        let mut diver = Diver::new(self.net, self.weights, seed, self.solution);
        let mut findings = Findings::default();
        if let Some(path) = self.paths.get(task) {
            if let DiveEnd::Unfinished(open) = diver.search(self.isa, path, self.nodes, meter)? {
                findings.open = open;
            }
        } else {
            let mut spent = 0;
            for restart in 1u64.. {
                // Mostly short dives, with now and then a longer one.
                let length = (2 * self.net.queens as u64 + 100) << restart.trailing_zeros();
                let end = diver.search(self.isa, &[], length, meter)?;
                findings.refuted = matches!(end, DiveEnd::Exhausted);
                spent += length;
                if spent >= self.nodes || !matches!(end, DiveEnd::Unfinished(_)) {
                    break;
                }
            }
        }
        Ok(Findings { weights: diver.into_weights(), ..findings })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        board::{Board, Piece, naive},
        schedule::Scheduler,
    };

    /// Whether there is a solution; any that is found must pass the naive checker.
    fn solves(board: &Board, place: usize, crew: &Crew) -> bool {
        let Some(mut queens) = find(&Puzzle::new(board, place).unwrap(), crew).unwrap() else {
            return false;
        };
        queens.extend(board.pieces(Piece::Queen));
        assert!(queens.len() == place && naive::is_solution(board, &queens), "{board:?}");
        true
    }

    #[test]
    fn agrees_with_the_naive_checker_up_to_the_most_that_fit() {
        let (mut random, crew) =
            (fastrand::Rng::with_seed(1), Crew::unwatched(3, Scheduler::Steal));
        for _ in 0..300 {
            let board = naive::random_board(&mut random, 6);
            let too_many = (board.pieces(Piece::Queen).count()..)
                .find(|&place| !solves(&board, place, &crew))
                .unwrap();
            assert!(naive::solutions(&board, too_many).is_empty(), "{board:?}");
        }
    }

    #[test]
    fn a_planted_solution_is_found_among_holes() {
        let (mut random, crew) =
            (fastrand::Rng::with_seed(2), Crew::unwatched(2, Scheduler::Queue));
        for side in [30, 40, 42, 46] {
            let mut board = Board::empty(side, side).unwrap();
            board.scatter(Piece::Hole, side * (side - 6), &mut random);
            // Knight's moves from the second column solve every even side that is not 2 modulo 6.
            (0..side).for_each(|row| board.set(Square::new(row, (2 * row + 1) % (side + 1)), None));
            assert!(solves(&board, side, &crew));
        }
    }

    #[test]
    fn the_largest_boards_are_solved() {
        let (mut board, crew) =
            (Board::empty(64, 64).unwrap(), Crew::unwatched(2, Scheduler::Steal));
        assert!(solves(&board, 64, &crew));
        board.scatter(Piece::Pawn, 300, &mut fastrand::Rng::with_seed(3));
        assert!(solves(&board, 64, &crew) && solves(&board, 150, &crew));
    }
}
