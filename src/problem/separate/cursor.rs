//! Goes through whole arrangements row by row: all of them, or those with one symmetry.

use super::{
    Separation,
    row::{RowAttacks, RowPieces, fill},
};
use crate::{
    Count,
    board::{Board, Piece, Square, Symmetry, bits},
    engine::Direction,
    schedule::{Cancelled, Job, Meter},
};

/// A row's possible fillings, and the one in use.
#[derive(Clone)]
struct RowChoices {
    attacks: RowAttacks,
    /// The pawns still to place, this row's included.
    pawns: usize,
    rows: Vec<RowPieces>,
    chosen: Option<usize>,
}

/// A position in the list of arrangements. It is on one of them, or outside the list, from where a
/// step forwards reaches the first and a step backwards the last.
#[derive(Clone)]
pub(crate) struct ArrangementCursor {
    problem: Separation,
    /// Only arrangements that this leaves unchanged are visited.
    symmetry: Symmetry,
    /// The columns that the first row's queen may take.
    first: u64,
    levels: Vec<RowChoices>,
    /// The fillings in use, top down.
    rows: Vec<RowPieces>,
}

impl ArrangementCursor {
    pub fn new(problem: Separation) -> Self {
        let first = if problem.is_crowded() { 0 } else { bits::low(problem.side) };
        Self { problem, symmetry: Symmetry::IDENTITY, first, levels: Vec::new(), rows: Vec::new() }
    }

    /// The current arrangement, with its queens as fixed queens.
    pub fn board(&self) -> Option<Board> {
        let mut board = Board::empty(self.rows.len(), self.problem.side).ok()?;
        for (row, &RowPieces { queens, pawns }) in self.rows.iter().enumerate() {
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
            self.open(RowAttacks::default(), self.problem.pawns, self.first);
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
            let attacks = level.attacks.after(row);
            let pawns = level.pawns - row.pawns.count_ones() as usize;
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
                self.open(attacks, pawns, bits::low(self.problem.side));
            }
        }
        Ok(false)
    }

    /// Starts the next row, with its queens on `columns` and at most `pawns` pawns.
    fn open(&mut self, attacks: RowAttacks, pawns: usize, columns: u64) {
        let mut rows = Vec::new();
        let budget = if self.rows.len() + 1 == self.problem.side { 0 } else { pawns };
        fill(RowPieces::default(), attacks.safe(columns), attacks.columns, budget, &mut |row| {
            rows.push(row)
        });
        self.levels.push(RowChoices { attacks, pawns, rows, chosen: None });
    }

    /// Whether each piece so far has its images where rows are filled, and `spare` pawns cover the rest.
    fn may_be_symmetric(&self, spare: usize) -> bool {
        self.images_to_come(|row| row.queens).is_some()
            && self.images_to_come(|row| row.pawns).is_some_and(|needed| needed <= spare)
    }

    /// How many of the `pieces` so far have their image in a row that is still to fill, or `None`
    /// if a filled row lacks an image.
    fn images_to_come(&self, pieces: impl Fn(&RowPieces) -> u64) -> Option<usize> {
        let side = self.problem.side;
        let is_missing = |image_square: Square| {
            self.rows.get(image_square.row).is_some_and(|row| pieces(row) & image_square.bit() == 0)
        };
        let mut to_come = 0;
        for (row, filling) in self.rows.iter().enumerate() {
            for column in bits::ones(pieces(filling)) {
                let square = Square::new(row, column);
                let image = self.symmetry.apply(square, side, side);
                let origin = self.symmetry.inverse().apply(square, side, side);
                if is_missing(image) || is_missing(origin) {
                    return None;
                }
                to_come += usize::from(image.row >= self.rows.len());
            }
        }
        Some(to_come)
    }
}

/// Counts the arrangements that each symmetry but the identity leaves unchanged.
pub(super) struct SymmetricCount(pub Separation);

/// Symmetries of one kind leave equally many arrangements unchanged.
struct SymmetryKind {
    /// The symmetry of this kind that prunes soonest when rows are filled from the top.
    example: Symmetry,
    members: u128,
}

const KINDS: [SymmetryKind; 4] = [
    SymmetryKind { example: Symmetry::MIRROR, members: 2 },
    SymmetryKind { example: Symmetry::TRANSPOSE, members: 2 },
    SymmetryKind { example: Symmetry { flip_columns: true, ..Symmetry::TRANSPOSE }, members: 2 },
    SymmetryKind { example: Symmetry { flip_columns: true, ..Symmetry::FLIP }, members: 1 },
];

/// A cursor, and how many times each of its arrangements counts.
pub(super) struct WeightedCursor {
    cursor: ArrangementCursor,
    weight: u128,
}

impl Job for SymmetricCount {
    type Task = WeightedCursor;
    type Scratch = ();
    type Total = Count;

    fn task_count(&self) -> u64 {
        (KINDS.len() * self.0.side) as u64
    }

    fn task(&self, number: u64) -> Self::Task {
        let column = number as usize / KINDS.len();
        let kind = &KINDS[number as usize % KINDS.len()];
        let cursor = ArrangementCursor {
            symmetry: kind.example,
            first: 1 << column,
            ..ArrangementCursor::new(self.0)
        };
        WeightedCursor { cursor, weight: kind.members }
    }

    fn run(
        &self,
        WeightedCursor { mut cursor, weight }: WeightedCursor,
        (): &mut (),
        meter: &mut Meter,
    ) -> Result<Count, Cancelled> {
        let mut count = 0;
        while cursor.advance(Direction::Forward, meter)? {
            count += weight;
        }
        Ok(count.into())
    }
}
