//! The segments of a puzzle in all four directions, numbered.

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
        let (height, width) = (puzzle.height(), puzzle.width);
        let squares: Vec<Square> = puzzle.squares().collect();
        let mut through = vec![[0; 4]; squares.len()];
        let mut members: Vec<Vec<usize>> = Vec::new();
        let mut per_direction = [0; 4];
        for (direction, (down, right)) in DIRECTIONS.into_iter().enumerate() {
            // The segment that has reached each square, once it has met a free one.
            let mut reached: Vec<Option<usize>> = vec![None; height * width];
            let mut index = 0;
            for square in
                (0..height).flat_map(|row| (0..width).map(move |column| Square::new(row, column)))
            {
                if puzzle.pawns[square.row] & square.bit() != 0 {
                    continue;
                }
                let behind = square
                    .row
                    .checked_add_signed(-down)
                    .zip(square.column.checked_add_signed(-right));
                let mut segment = behind
                    .filter(|&(_, column)| column < width)
                    .and_then(|(row, column)| reached[row * width + column]);
                if puzzle.is_free(square) {
                    let number = *segment.get_or_insert_with(|| {
                        per_direction[direction] += 1;
                        members.push(Vec::new());
                        members.len() - 1
                    });
                    members[number].push(index);
                    through[index][direction] = number;
                    index += 1;
                }
                reached[square.row * width + square.column] = segment;
            }
        }
        Self { squares, through, members, per_direction }
    }
}
