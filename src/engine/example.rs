//! Draws one placement out of the many that a task counts, to show a person what a worker is doing.
//!
//! `join` and `colour` handle their placements as bit masks, thousands at a time, so there is no
//! current position to show. They describe their task instead, and this draws one of its placements
//! at random.

use crate::board::{Lines, Square};

/// A few dozen tries take microseconds, and nearly always meet a placement.
const TRIES: usize = 60;

/// `queens` queens that do not attack each other on `lines`, with one in each of the `required`
/// sets. Squares are given by their places in `lines`. `None` if a few tries meet no placement.
pub(super) fn example(
    lines: &Lines,
    required: &[Vec<usize>],
    queens: usize,
) -> Option<Vec<Square>> {
    let anywhere: Vec<usize> = (0..lines.squares.len()).collect();
    let attempt = |_| {
        let mut is_taken = vec![false; lines.members.len()];
        let sets = required.iter().chain(std::iter::repeat(&anywhere)).take(queens);
        sets.map(|set| {
            let is_safe =
                |square: &&usize| lines.through[**square].iter().all(|&line| !is_taken[line]);
            let &square = fastrand::choice(set.iter().filter(is_safe).collect::<Vec<_>>())?;
            lines.through[square].iter().for_each(|&line| is_taken[line] = true);
            Some(lines.squares[square])
        })
        .collect()
    };
    (0..TRIES).find_map(attempt)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::{Board, Piece, Puzzle, naive};

    #[test]
    fn an_example_is_a_sound_placement_with_a_queen_in_each_required_set() {
        fastrand::seed(1);
        let mut board = Board::empty(5, 10).unwrap();
        board.set(Square::new(2, 3), Some(Piece::Pawn));
        let lines = Lines::of(&Puzzle::new(&board, 5).unwrap());
        let column = |column| {
            (0..lines.squares.len()).filter(|&at| lines.squares[at].column == column).collect()
        };
        for _ in 0..50 {
            let queens = example(&lines, &[column(0), column(7)], 5).unwrap();
            assert!(queens.len() == 5 && naive::is_solution(&board, &queens));
            assert_eq!([queens[0].column, queens[1].column], [0, 7]);
        }
        assert_eq!(example(&lines, &[], 7), None);
    }
}
