//! The heat map, which counts the solutions with a queen on each square, and how the maps of parts
//! add up to the whole.

use super::parts::Part;
use crate::{
    Count,
    board::{Puzzle, Square, Symmetry},
    schedule::Total,
};

/// What the tasks of one part find, in machine words.
#[derive(Default)]
pub(super) struct HeatTally {
    pub solutions: u128,
    /// In the reading order of the part's puzzle.
    pub squares: Vec<u128>,
}

impl HeatTally {
    pub fn zero(puzzle: &Puzzle) -> Self {
        Self { solutions: 0, squares: vec![0; puzzle.height() * puzzle.width] }
    }

    /// A list with this tally for part `number`, and nothing for the parts before.
    pub fn for_part(self, number: usize) -> Vec<Self> {
        std::iter::repeat_with(Self::default).take(number).chain([self]).collect()
    }
}

impl Total for HeatTally {
    fn absorb(&mut self, other: Self) {
        self.solutions += other.solutions;
        self.squares.resize(self.squares.len().max(other.squares.len()), 0);
        self.squares.iter_mut().zip(other.squares).for_each(|(mine, theirs)| *mine += theirs);
    }
}

/// A puzzle's solutions, and for each square those with a queen on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Heat {
    pub solutions: Count,
    /// In reading order.
    pub squares: Vec<Count>,
    width: usize,
}

impl Heat {
    pub fn zero(puzzle: &Puzzle) -> Self {
        let squares = vec![Count::default(); puzzle.height() * puzzle.width];
        Self { solutions: Count::default(), squares, width: puzzle.width }
    }

    pub(super) fn of_tally(puzzle: &Puzzle, tally: HeatTally) -> Self {
        let mut heat = Self { solutions: tally.solutions.into(), ..Self::zero(puzzle) };
        heat.squares.iter_mut().zip(tally.squares).for_each(|(count, tally)| *count = tally.into());
        heat
    }

    pub(super) fn at(&mut self, square: Square) -> &mut Count {
        &mut self.squares[square.row * self.width + square.column]
    }

    /// Adds the heat of a smaller puzzle, in which the `fixed` queens stand already. `place` says
    /// where each of its squares lies.
    pub(super) fn add(&mut self, other: &Self, fixed: &[Square], place: impl Fn(Square) -> Square) {
        self.solutions += &other.solutions;
        for (index, count) in other.squares.iter().enumerate() {
            *self.at(place(Square::new(index / other.width, index % other.width))) += count;
        }
        fixed.iter().for_each(|&queen| *self.at(queen) += &other.solutions);
    }

    /// Adds the heat of `part`, which is weighted already.
    pub(super) fn add_part(&mut self, part: &Part, heat: &Self) {
        self.add(heat, &part.fixed, |square| part.unturned(square));
    }

    /// Averages each square with its images under `group`. That corrects a map in which one
    /// solution was counted for its whole orbit.
    pub(super) fn symmetrised(self, group: &[Symmetry]) -> Self {
        let height = self.squares.len() / self.width;
        let mean = |index: usize| {
            let square = Square::new(index / self.width, index % self.width);
            let images = group.iter().map(|symmetry| symmetry.apply(square, height, self.width));
            let sum: Count =
                images.map(|image| &self.squares[image.row * self.width + image.column]).sum();
            Count(sum.0 / group.len())
        };
        Self { squares: (0..self.squares.len()).map(mean).collect(), ..self }
    }
}
