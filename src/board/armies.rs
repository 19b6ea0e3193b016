//! A white and a black army of queens, which are at peace if neither attacks the other.

use serde::{Deserialize, Serialize};

use super::{Attacks, Board, Piece, Square};

/// The queens of both colours, each in reading order.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Armies {
    pub white: Vec<Square>,
    pub black: Vec<Square>,
}

impl Armies {
    /// The size of the smaller army.
    pub fn size(&self) -> usize {
        self.white.len().min(self.black.len())
    }

    /// The white queens and then the black ones.
    pub fn queens(&self) -> Vec<Square> {
        [&self.white[..], &self.black].concat()
    }

    /// How many pairs of a white and a black queen attack each other on `board`.
    pub fn hostile_count(&self, board: &Board) -> u64 {
        let pairs = |queens: &[Square]| Attacks::on(&board.with_queens(queens)).pair_count();
        pairs(&self.queens()) - pairs(&self.white) - pairs(&self.black)
    }

    /// The pairs that [`Self::hostile_count`] counts, by their first queen in reading order.
    pub fn hostile_pairs(&self, board: &Board) -> impl Iterator<Item = [Square; 2]> + use<> {
        let whites = board.with_queens(&self.white);
        let pairs = Attacks::on(&whites.with_queens(&self.black)).into_pairs();
        let is_white = move |queen: Square| whites.get(queen) == Some(Piece::Queen);
        // Large armies at peace have millions of friendly pairs, which need not be walked.
        let count = usize::try_from(self.hostile_count(board)).unwrap_or(usize::MAX);
        pairs.filter(move |&[one, other]| is_white(one) != is_white(other)).take(count)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::board::naive;

    #[test]
    fn the_hostile_pairs_are_those_of_the_naive_checker() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let mut full = naive::random_board(&mut random, 9);
            full.scatter(Piece::Queen, random.usize(..10), &mut random);
            let (white, black) = full.pieces(Piece::Queen).partition(|_| random.bool());
            let armies = Armies { white, black };
            let board = full.without(Piece::Queen);
            let expected = (armies.white.iter().cartesian_product(&armies.black))
                .map(|(&white, &black)| [white.min(black), white.max(black)])
                .filter(|&[one, other]| naive::attack(&board, one, other))
                .sorted()
                .collect_vec();
            assert_eq!(armies.hostile_count(&board), expected.len() as u64);
            assert_eq!(armies.hostile_pairs(&board).sorted().collect_vec(), expected);
        }
    }
}
