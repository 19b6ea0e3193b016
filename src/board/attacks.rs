//! Which of a board's queens attack each other.

use super::{Board, Piece, Square};

/// The attacks among the queens on a board, found in one pass over its squares. Only pawns stop an
/// attack, so three queens on a line are three pairs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attacks {
    /// In reading order.
    queens: Vec<LinkedQueen>,
    pair_count: u64,
}

/// A queen, linked to the next on each of her segments.
#[derive(Clone, Debug)]
struct LinkedQueen {
    square: Square,
    /// In each direction, the index of the next queen on the same segment.
    next: [Option<u32>; 4],
    is_attacked: bool,
}

/// The queens that a line has met since its last pawn.
#[derive(Clone, Copy, Default)]
struct SegmentQueens {
    last: Option<u32>,
    queens: u32,
}

impl Attacks {
    /// The most pairs that are worth naming or drawing.
    pub const MOST_SHOWN: usize = 10_000;

    pub fn on(board: &Board) -> Self {
        let mut attacks = Self::default();
        let mut segments = vec![[SegmentQueens::default(); 4]; board.rows() + board.columns()];
        for (square, piece) in board.occupied() {
            let Square { row, column } = square;
            let lines = [row, column, row + board.columns() - column, row + column];
            if piece == Piece::Queen {
                attacks.queens.push(LinkedQueen { square, next: [None; 4], is_attacked: false });
            }
            for (direction, line) in lines.into_iter().enumerate() {
                let segment = &mut segments[line][direction];
                match piece {
                    Piece::Queen => attacks.join_newest(segment, direction),
                    Piece::Pawn => *segment = SegmentQueens::default(),
                    Piece::Hole => {}
                }
            }
        }
        attacks
    }

    /// Adds the queen that was met last to `segment`.
    fn join_newest(&mut self, segment: &mut SegmentQueens, direction: usize) {
        let newest = self.queens.len() - 1;
        if let Some(last) = segment.last.replace(newest as u32) {
            let last = &mut self.queens[last as usize];
            last.next[direction] = Some(newest as u32);
            last.is_attacked = true;
            self.queens[newest].is_attacked = true;
        }
        self.pair_count += u64::from(segment.queens);
        segment.queens += 1;
    }

    pub fn pair_count(&self) -> u64 {
        self.pair_count
    }

    /// Each pair once, by its first queen in reading order. A crowded board has billions.
    pub fn into_pairs(self) -> impl Iterator<Item = [Square; 2]> {
        (0..self.queens.len()).flat_map(move |index| {
            let queens = &self.queens;
            let queen = &queens[index];
            let along = |direction: usize| {
                let next = move |other: &LinkedQueen| other.next[direction];
                std::iter::successors(next(queen), move |&other| next(&queens[other as usize]))
            };
            let others = (0..4).flat_map(along).map(|other| queens[other as usize].square);
            others.map(|other| [queen.square, other]).collect::<Vec<_>>()
        })
    }

    /// The queens that are in some pair, in reading order.
    pub fn attacked(&self) -> impl Iterator<Item = Square> {
        self.queens.iter().filter(|queen| queen.is_attacked).map(|queen| queen.square)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::board::naive;

    #[test]
    fn the_pairs_are_those_of_the_naive_checker() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut board = naive::random_board(&mut random, 9);
            board.scatter(Piece::Queen, random.usize(..14), &mut random);
            let queens = board.pieces(Piece::Queen).collect_vec();
            let expected = (queens.iter().tuple_combinations())
                .filter(|&(&one, &other)| naive::attack(&board, one, other))
                .map(|(&one, &other)| [one, other])
                .collect_vec();
            let attacks = Attacks::on(&board);
            assert_eq!(attacks.pair_count(), expected.len() as u64);
            assert!(attacks.attacked().eq(expected.concat().into_iter().sorted().dedup()));
            assert_eq!(attacks.into_pairs().sorted().collect_vec(), expected);
        }
    }
}
