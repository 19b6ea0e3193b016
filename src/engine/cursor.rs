//! Moves through the solutions in the order that `list` promises, holding only the current one. It
//! is a backtracking search that can go both ways, and that skips a subtree by counting it.

use super::{costs::COSTS, search::AttackTable};
use crate::{
    Count, Error,
    board::{Puzzle, Square, bits},
    schedule::Control,
};

/// No count is worth planning to save less than this many seconds.
const LEAST_SAVING: f64 = 5e-4;
/// After this many nodes without a solution the walk first checks whether it is in an empty
/// subtree.
const FIRST_CHECK: u64 = 1 << 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// Counts a puzzle, or gives `None` if that is expected to take more than the given seconds.
pub(crate) trait Counter: FnMut(&Puzzle, f64) -> Result<Option<Count>, Error> {}

impl<F: FnMut(&Puzzle, f64) -> Result<Option<Count>, Error>> Counter for F {}

/// A position in the list of solutions. It is on a solution or outside the list, from where a step
/// forward leads to the first solution and a step back to the last.
#[derive(Clone)]
pub(crate) struct Cursor {
    puzzle: Puzzle,
    attacks: std::sync::Arc<AttackTable>,
    queens: Vec<Square>,
    /// For each number of queens placed, one mask a row of the squares closed to the next.
    closed: Vec<u64>,
    on_solution: bool,
}

impl Cursor {
    pub fn new(puzzle: &Puzzle) -> Self {
        let mut closed: Vec<u64> = puzzle.free.iter().map(|free| !free).collect();
        closed.resize((puzzle.queens.min(puzzle.capacity()) + 2) * puzzle.height(), 0);
        Self {
            puzzle: puzzle.clone(),
            attacks: AttackTable::new(puzzle).into(),
            queens: Vec::new(),
            closed,
            on_solution: false,
        }
    }

    /// The queens of the current solution in reading order, without the fixed ones.
    pub fn solution(&self) -> Option<&[Square]> {
        self.on_solution.then_some(&self.queens)
    }

    /// Passes over `skip` solutions and stops on the next, or outside the list if there is none.
    /// Whole subtrees are counted, not walked, wherever `counter` says that this is quicker.
    pub fn advance(
        &mut self,
        direction: Direction,
        mut skip: Count,
        control: &Control,
        mut counter: impl Counter,
    ) -> Result<(), Error> {
        if self.puzzle.queens == 0 {
            self.on_solution = !self.on_solution && skip.is_zero();
            return Ok(());
        }
        let mut after = self.queens.pop();
        self.on_solution = false;
        let mut nodes_since_solution = 0u64;
        let mut check_after = FIRST_CHECK;
        // The seconds that walking past the solutions still to skip would take.
        let mut saving = skip.to_f64() * COSTS.cursor.per_solution;
        loop {
            nodes_since_solution += 1;
            if nodes_since_solution.is_multiple_of(4096) {
                control.check()?;
            }
            if nodes_since_solution >= check_after {
                match self.empty_depth(check_after as f64 * COSTS.cursor.per_node, &mut counter)? {
                    Some(depth) => after = self.queens.drain(depth - 1..).next(),
                    None => check_after *= 2,
                }
                // A longer wait allows a longer count, which can rule out a larger subtree.
                check_after += check_after / 8;
                nodes_since_solution = 0;
            }
            let Some(square) = self.candidate(direction, after) else {
                after = self.queens.pop();
                if after.is_none() {
                    return Ok(());
                }
                continue;
            };
            after = Some(square);
            if !self.place(square) {
                continue;
            }
            let below = match self.queens.len() == self.puzzle.queens {
                true if skip.is_zero() => break,
                true => Some(Count::from(1)),
                false if saving > LEAST_SAVING => {
                    counter(&self.subtree(self.queens.len()), saving)?
                }
                false => None,
            };
            match below.filter(|below| *below <= skip) {
                Some(below) => {
                    skip.0 -= below.0;
                    nodes_since_solution = 0;
                    saving = skip.to_f64() * COSTS.cursor.per_solution;
                    control.check()?;
                    self.queens.pop();
                }
                None => after = None,
            }
        }
        self.on_solution = true;
        Ok(())
    }

    /// The squares that are closed to the queen after the first `depth`.
    fn closed_at(&self, depth: usize) -> &[u64] {
        &self.closed[depth * self.puzzle.height()..][..self.puzzle.height()]
    }

    /// The open square for the next queen that follows `after`, or the first one.
    fn candidate(&self, direction: Direction, after: Option<Square>) -> Option<Square> {
        let closed = self.closed_at(self.queens.len());
        let left = self.puzzle.queens - self.queens.len();
        let top = self.queens.last().map_or(0, |queen| queen.row);
        let has_room = |row: &usize| self.attacks.has_room(closed, *row, left);
        let open = |row: usize| match after.filter(|after| after.row == row) {
            None => !closed[row],
            Some(after) if direction == Direction::Forward => {
                !closed[row] & !bits::low(after.column + 1)
            }
            Some(after) => !closed[row] & bits::low(after.column),
        };
        if direction == Direction::Forward {
            let row =
                (after.map_or(top, |after| after.row)..closed.len()).find(|&row| open(row) != 0)?;
            let checked = after.is_some_and(|after| after.row == row);
            (checked || has_room(&row))
                .then(|| Square::new(row, open(row).trailing_zeros() as usize))
        } else {
            let bottom = after
                .map(|after| after.row)
                .or_else(|| (top..closed.len()).take_while(has_room).last())?;
            (top..=bottom)
                .rev()
                .find_map(|row| Some(Square::new(row, open(row).checked_ilog2()? as usize)))
        }
    }

    /// Adds a queen on `square`, unless that leaves no room for the rest.
    fn place(&mut self, square: Square) -> bool {
        let height = self.puzzle.height();
        let depth = self.queens.len();
        self.closed.copy_within(depth * height..(depth + 1) * height, (depth + 1) * height);
        let closed = &mut self.closed[(depth + 1) * height..][..height];
        self.attacks.attack(closed, square);
        closed[..square.row].fill(u64::MAX);
        closed[square.row] |= bits::low(square.column);
        let fits = self.attacks.has_room(closed, square.row, self.puzzle.queens - depth - 1);
        if fits {
            self.queens.push(square);
        }
        fits
    }

    /// What is left to solve below the first `depth` queens.
    fn subtree(&self, depth: usize) -> Puzzle {
        let free = self.closed_at(depth).iter().map(|closed| !closed).collect();
        Puzzle { free, queens: self.puzzle.queens - depth, ..self.puzzle.clone() }
    }

    /// The shallowest depth found at which the subtree of the current path has no solution. Each
    /// count may take `seconds`.
    fn empty_depth(
        &self,
        seconds: f64,
        counter: &mut impl Counter,
    ) -> Result<Option<usize>, Error> {
        // Deeper subtrees are smaller and more often empty, so a binary search finds the boundary.
        let mut shallow = 1;
        let mut deep = self.queens.len() + 1;
        let mut empty = None;
        while shallow < deep {
            let depth = (shallow + deep) / 2;
            match counter(&self.subtree(depth), seconds)? {
                Some(count) if count.is_zero() => {
                    deep = depth;
                    empty = Some(depth);
                }
                _ => shallow = depth + 1,
            }
        }
        Ok(empty)
    }
}
