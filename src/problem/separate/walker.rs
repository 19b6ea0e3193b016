//! Goes through whole arrangements row by row: all of them, or those with one symmetry.

use super::{
    Separation,
    row::{Front, Row, fill},
};
use crate::{
    Count,
    board::{Board, Piece, Square, Symmetry, bits},
    engine::Direction,
    schedule::{Cancelled, Job, Meter},
};

/// A row's possible fillings, and the one in use.
#[derive(Clone)]
struct Level {
    front: Front,
    /// The pawns still to place, this row's included.
    pawns: usize,
    rows: Vec<Row>,
    chosen: Option<usize>,
}

/// A place in the list of arrangements: on one, or outside the list, next to both of its ends.
#[derive(Clone)]
pub(crate) struct Walker {
    problem: Separation,
    /// Only arrangements that this leaves unchanged are visited.
    symmetry: Symmetry,
    /// The columns that the first row's queen may take.
    first: u64,
    levels: Vec<Level>,
    /// The fillings in use, top down.
    rows: Vec<Row>,
}

impl Walker {
    pub fn new(problem: Separation) -> Self {
        let first = if problem.is_crowded() { 0 } else { bits::low(problem.side) };
        Self { problem, symmetry: Symmetry::IDENTITY, first, levels: Vec::new(), rows: Vec::new() }
    }

    /// The current arrangement, with its queens as fixed queens.
    pub fn board(&self) -> Option<Board> {
        let mut board = Board::empty(self.rows.len(), self.problem.side).ok()?;
        for (row, &Row { queens, pawns }) in self.rows.iter().enumerate() {
            for (mask, piece) in [(queens, Piece::Queen), (pawns, Piece::Pawn)] {
                bits::ones(mask)
                    .for_each(|column| board.set(Square::new(row, column), Some(piece)));
            }
        }
        Some(board)
    }

    /// Moves to the neighbouring arrangement. Returns false if that leaves the list.
    pub fn advance(&mut self, direction: Direction, meter: &mut Meter) -> Result<bool, Cancelled> {
        if self.levels.is_empty() {
            self.open(Front::default(), self.problem.pawns, self.first);
        }
        while let Some(depth) = self.levels.len().checked_sub(1) {
            meter.work(1)?;
            self.rows.truncate(depth);
            let level = &mut self.levels[depth];
            level.chosen = match direction {
                Direction::Forward => Some(level.chosen.map_or(0, |chosen| chosen + 1)),
                Direction::Backward => level.chosen.unwrap_or(level.rows.len()).checked_sub(1),
            };
            let Some(&row) = level.chosen.and_then(|chosen| level.rows.get(chosen)) else {
                self.levels.pop();
                continue;
            };
            let (front, pawns) =
                (level.front.after(row), level.pawns - row.pawns.count_ones() as usize);
            self.rows.push(row);
            if self.symmetry != Symmetry::IDENTITY && !self.may_be_symmetric(pawns) {
                continue;
            }
            // Pawns stand neither in the last row nor side by side.
            let rows_left = self.problem.side - self.rows.len();
            if pawns <= rows_left.saturating_sub(1) * (self.problem.side - 1) / 2 {
                if rows_left == 0 {
                    return Ok(true);
                }
                self.open(front, pawns, bits::low(self.problem.side));
            }
        }
        Ok(false)
    }

    fn open(&mut self, front: Front, pawns: usize, columns: u64) {
        let mut rows = Vec::new();
        let budget = if self.rows.len() + 1 == self.problem.side { 0 } else { pawns };
        fill(Row::default(), front.safe(columns), front.columns, budget, &mut |row| rows.push(row));
        self.levels.push(Level { front, pawns, rows, chosen: None });
    }

    /// Whether each piece so far has its images where rows are filled, and `spare` pawns cover the rest.
    fn may_be_symmetric(&self, spare: usize) -> bool {
        let (side, mut owed) = (self.problem.side, 0);
        let kinds: [fn(&Row) -> u64; 2] = [|row| row.queens, |row| row.pawns];
        for (kind, mask) in kinds.into_iter().enumerate() {
            for square in (0..self.rows.len()).flat_map(|row| {
                bits::ones(mask(&self.rows[row])).map(move |column| Square::new(row, column))
            }) {
                let [image, origin] = [self.symmetry, self.symmetry.inverse()]
                    .map(|symmetry| symmetry.apply(square, side, side));
                if [image, origin].iter().any(|twin| {
                    self.rows.get(twin.row).is_some_and(|row| mask(row) & twin.bit() == 0)
                }) {
                    return false;
                }
                owed += usize::from(kind == 1 && image.row >= self.rows.len());
            }
        }
        owed <= spare
    }
}

/// Counts the arrangements that each symmetry but the identity leaves unchanged.
pub(super) struct Symmetric(pub Separation);

/// One symmetry of each kind, with how many there are of it. Those of a kind leave equally many
/// arrangements unchanged, and these are the ones that fail soonest from the top down.
const KINDS: [(Symmetry, u128); 4] = [
    (Symmetry::MIRROR, 2),
    (Symmetry::TRANSPOSE, 2),
    (Symmetry { flip_columns: true, ..Symmetry::TRANSPOSE }, 2),
    (Symmetry { flip_columns: true, ..Symmetry::FLIP }, 1),
];

impl Job for Symmetric {
    type Task = (Walker, u128);
    type Scratch = ();
    type Total = Count;

    fn task_count(&self) -> u64 {
        (KINDS.len() * self.0.side) as u64
    }

    fn task(&self, number: u64) -> Self::Task {
        let (column, (symmetry, weight)) =
            (number as usize / KINDS.len(), KINDS[number as usize % KINDS.len()]);
        (Walker { symmetry, first: 1 << column, ..Walker::new(self.0) }, weight)
    }

    fn run(
        &self,
        (mut walker, weight): Self::Task,
        (): &mut (),
        meter: &mut Meter,
    ) -> Result<Count, Cancelled> {
        let mut count = 0;
        while walker.advance(Direction::Forward, meter)? {
            count += weight;
        }
        Ok(count.into())
    }
}
