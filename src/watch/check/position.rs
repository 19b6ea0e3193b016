//! A node of the tree that a program's tasks name: some first queens, in reading order.

use crate::board::{Board, Piece, Puzzle, Square, bits};

/// The board as masks, with what the search needs to know about each row.
pub(super) struct BoardMasks {
    puzzle: Puzzle,
    fixed: Vec<Square>,
    /// For each row, the most queens that fit in the rows below it.
    room_below: Vec<usize>,
}

/// The columns that queens above attack in one row, along the column and each diagonal.
#[derive(Clone, Copy, Default)]
struct Attacked([u64; 3]);

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// The row of the last queen, and its squares after her that may take the next.
    row: usize,
    open: u64,
    attacked: Attacked,
    /// The queens still to place, without the fixed ones.
    left: usize,
    /// The fixed queens among the first queens.
    fixed: usize,
}

impl BoardMasks {
    pub fn new(board: &Board, puzzle: Puzzle) -> Self {
        let segments: Vec<usize> =
            (0..puzzle.height()).map(|row| puzzle.segments(row).count()).collect();
        let room_below = (0..segments.len()).map(|row| segments[row + 1..].iter().sum()).collect();
        Self { puzzle, fixed: board.pieces(Piece::Queen).collect(), room_below }
    }

    pub fn root(&self) -> Position {
        let open = self.puzzle.free[0];
        Position { row: 0, open, attacked: Attacked::default(), left: self.puzzle.queens, fixed: 0 }
    }

    /// Whether `position` has all its queens, and so is a solution.
    pub fn is_solution(&self, position: &Position) -> bool {
        position.left == 0 && position.fixed == self.fixed.len()
    }

    /// The position with the next queen on `square`, unless no solution can begin so.
    pub fn after(&self, mut position: Position, square: Square) -> Option<Position> {
        let next_fixed = self.fixed.get(position.fixed).copied();
        if next_fixed.is_some_and(|fixed| fixed < square) {
            return None;
        }
        while position.row < square.row {
            position = self.next_row(position);
        }
        if next_fixed == Some(square) {
            let open = position.open & !bits::low(square.column);
            return Some(Position { open, fixed: position.fixed + 1, ..position });
        }
        (position.left > 0 && position.open & square.bit() != 0)
            .then(|| self.place(position, square.bit()))
    }

    /// The squares that the next queen may stand on, leaving out rows that have too little below them.
    pub fn next_squares(&self, mut position: Position) -> Vec<Square> {
        let next_fixed = self.fixed.get(position.fixed).copied();
        let mut squares = Vec::new();
        while position.left > 0 {
            squares
                .extend(bits::ones(position.open).map(|column| Square::new(position.row, column)));
            if position.left > self.room_below[position.row] {
                break;
            }
            position = self.next_row(position);
        }
        squares.retain(|&square| next_fixed.is_none_or(|fixed| square < fixed));
        squares.extend(next_fixed);
        squares
    }

    /// The solutions below `position`, unless finding them takes more than `budget` nodes.
    pub fn count(&self, mut position: Position, budget: &mut u64) -> Option<u64> {
        if position.left == 0 {
            return Some(1);
        }
        *budget = budget.checked_sub(1)?;
        let mut solutions = 0;
        loop {
            let mut open = position.open;
            while open != 0 {
                solutions +=
                    self.count(self.place(position, open & open.wrapping_neg()), budget)?;
                open &= open - 1;
            }
            if position.left > self.room_below[position.row] {
                return Some(solutions);
            }
            position = self.next_row(position);
        }
    }

    /// What is left to solve below `position`, for the engines.
    pub fn puzzle_below(&self, mut position: Position) -> Puzzle {
        let mut free = vec![0; self.puzzle.height()];
        free[position.row] = position.open;
        while position.row + 1 < free.len() {
            position = self.next_row(position);
            free[position.row] = position.open;
        }
        Puzzle { free, queens: position.left, ..self.puzzle.clone() }
    }

    /// Puts a queen on the square `bit` of the position's row. The row is open again past a pawn.
    #[inline]
    fn place(&self, position: Position, bit: u64) -> Position {
        let later_pawns = self.puzzle.pawns[position.row] & bit.wrapping_neg();
        Position {
            open: position.open & (later_pawns | later_pawns.wrapping_neg()),
            attacked: Attacked(position.attacked.0.map(|line| line | bit)),
            left: position.left - 1,
            ..position
        }
    }

    #[inline]
    fn next_row(&self, position: Position) -> Position {
        let row = position.row + 1;
        let passes = !self.puzzle.pawns[row];
        let [down, right, left] = position.attacked.0;
        let lines = [down & passes, (right << 1) & passes, (left >> 1) & passes];
        let open = self.puzzle.free[row] & !(lines[0] | lines[1] | lines[2]);
        Position { row, open, attacked: Attacked(lines), ..position }
    }
}
