//! The segments of a puzzle in all four directions, numbered.
//!
//! A *segment* is a longest run of a row, column or diagonal that has no pawn, so the row `..P..`
//! has two. It holds at most one queen. Solvers often call a segment a *line*.

use super::{DIRECTIONS, Puzzle, Square};

/// Which segments each free square lies on. Two queens attack each other when they share one.
///
/// Only segments with a free square get a number: first those along rows, then columns, then
/// diagonals falling to the right, then diagonals falling to the left.
#[derive(Clone, Debug)]
pub(crate) struct Lines {
    /// The free squares in reading order.
    pub squares: Vec<Square>,
    /// For each of `squares`, its segment in each direction.
    pub through: Vec<[usize; 4]>,
    /// For each segment, its squares as rising indices into `squares`.
    pub members: Vec<Vec<usize>>,
    /// How many segments each direction has.
    pub per_direction: [usize; 4],
}

impl Lines {
    pub fn of(puzzle: &Puzzle) -> Self {
        let squares: Vec<Square> = puzzle.squares().collect();
        let through = vec![[0; 4]; squares.len()];
        let mut lines = Self { squares, through, members: Vec::new(), per_direction: [0; 4] };
        for direction in 0..DIRECTIONS.len() {
            lines.number_segments(puzzle, direction);
        }
        lines
    }

    fn number_segments(&mut self, puzzle: &Puzzle, direction: usize) {
        let (down, right) = DIRECTIONS[direction];
        let width = puzzle.width;
        // The segment that has reached each square, once it has met a free one.
        let mut reached: Vec<Option<usize>> = vec![None; puzzle.height() * width];
        let mut index = 0;
        let squares = (0..puzzle.height())
            .flat_map(|row| (0..width).map(move |column| Square::new(row, column)));
        for square in squares.filter(|square| puzzle.pawns[square.row] & square.bit() == 0) {
            let behind =
                square.row.checked_add_signed(-down).zip(square.column.checked_add_signed(-right));
            let mut segment = behind
                .filter(|&(_, column)| column < width)
                .and_then(|(row, column)| reached[row * width + column]);
            if puzzle.is_free(square) {
                let number = *segment.get_or_insert_with(|| self.new_segment(direction));
                self.members[number].push(index);
                self.through[index][direction] = number;
                index += 1;
            }
            reached[square.row * width + square.column] = segment;
        }
    }

    fn new_segment(&mut self, direction: usize) -> usize {
        self.per_direction[direction] += 1;
        self.members.push(Vec::new());
        self.members.len() - 1
    }
}

impl Puzzle {
    /// An upper bound on the queens that fit: the fewest segments that any direction has.
    pub fn capacity(&self) -> usize {
        Lines::of(self).per_direction.into_iter().min().unwrap_or(0)
    }
}
