//! The heat map: in how many solutions each square holds a queen.

use super::{Problem, Question, count::CountOptions, find::settled_puzzle};
use crate::{
    Count, Error,
    board::{Board, Piece, Square},
    schedule::Crew,
    store::Ledger,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Heat {
    pub solutions: Count,
    /// For each square in reading order, the solutions with a queen on it.
    pub squares: Vec<Count>,
}

impl Heat {
    /// The free squares of `board` that hold a queen in no solution, and in every one.
    pub fn never_and_always(&self, board: &Board) -> [Vec<Square>; 2] {
        let free =
            board.squares().zip(&self.squares).filter(|(square, _)| board.get(*square).is_none());
        let (never, others): (Vec<_>, Vec<_>) = free.partition(|(_, count)| count.is_zero());
        let always = others.into_iter().filter(|(_, count)| **count == self.solutions);
        [
            never.into_iter().map(|(square, _)| square).collect(),
            always.map(|(square, _)| square).collect(),
        ]
    }
}

pub(crate) struct HeatRequest {
    pub question: Question,
    pub options: CountOptions,
}

impl Problem for HeatRequest {
    type Outcome = Heat;

    fn validate(&self) -> Result<(), Error> {
        self.options.validate(&self.question)
    }

    /// Counts once with a queen fixed on each square, which leaves a far smaller puzzle each time.
    fn solve(self, crew: &Crew, _: &Ledger) -> Result<Heat, Error> {
        let puzzle = settled_puzzle(&self.question, self.options, crew)?;
        let board = &self.question.board;
        let group = puzzle.symmetries();
        let images = |square| {
            group.iter().map(move |symmetry| symmetry.apply(square, board.rows(), board.columns()))
        };
        let leaders: Vec<_> = puzzle
            .squares()
            .filter(|&square| puzzle.queens > 0 && images(square).all(|image| image >= square))
            .collect();
        let mut squares = vec![Count::default(); board.rows() * board.columns()];
        for &leader in &leaders {
            crew.control().check()?;
            let mut rest = puzzle.clone();
            rest.fix(leader);
            let count = self
                .options
                .count_within(&crew.portion(1.0 / leaders.len() as f64), &rest, f64::INFINITY)?
                .unwrap_or_default();
            images(leader).for_each(|image| squares[board.index(image)].clone_from(&count));
        }
        let solutions = match puzzle.queens {
            0 => Count::from(1),
            queens => Count(squares.iter().sum::<Count>().0 / queens),
        };
        board
            .pieces(Piece::Queen)
            .for_each(|queen| squares[board.index(queen)].clone_from(&solutions));
        Ok(Heat { solutions, squares })
    }
}
