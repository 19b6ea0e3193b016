//! The conflict graph of a puzzle: what can be placed on it, and which of those exclude each other.

use itertools::Itertools;

use crate::board::{Lines, Puzzle, Square, Symmetry};

/// The lengths in words that the sampler is compiled for. The last holds 64 by 64 squares.
const SET_WORDS: [usize; 6] = [4, 8, 12, 16, 32, 64];

/// Numbered items, each a set of queens that are placed together. Sets of items are bit sets.
pub(crate) struct ConflictGraph {
    /// The squares of each item.
    items: Vec<Vec<Square>>,
    /// The length of a set of items: one of `SET_WORDS`.
    words: usize,
    /// For each item, the set of the others that can stand with it.
    compatible: Vec<u64>,
}

impl ConflictGraph {
    /// An item for each free square, in reading order.
    pub fn of_squares(puzzle: &Puzzle) -> Self {
        Self::of_orbits(puzzle, Symmetry::IDENTITY)
    }

    /// An item for each queen with her images under `symmetry`, one of the puzzle's own. Its
    /// placements are those that the symmetry leaves unchanged.
    pub fn of_orbits(puzzle: &Puzzle, symmetry: Symmetry) -> Self {
        let lines = Lines::of(puzzle);
        let orbits = safe_orbits(puzzle, &lines, symmetry);
        let words = SET_WORDS.into_iter().find(|words| 64 * words >= orbits.len());
        let words = words.expect("a puzzle has at most 64 by 64 squares");

        let mut on_line = vec![0u64; lines.members.len() * words];
        let mut everything = vec![0u64; words];
        for (item, orbit) in orbits.iter().enumerate() {
            everything[item / 64] |= 1 << (item % 64);
            for line in orbit.iter().flat_map(|&square| lines.through[square]) {
                on_line[line * words + item / 64] |= 1 << (item % 64);
            }
        }
        let mut compatible = everything.repeat(orbits.len());
        for (orbit, set) in orbits.iter().zip(compatible.chunks_mut(words)) {
            for line in orbit.iter().flat_map(|&square| lines.through[square]) {
                let attacked = &on_line[line * words..];
                set.iter_mut().zip(attacked).for_each(|(word, attacked)| *word &= !attacked);
            }
        }
        let squares =
            |orbit: &Vec<usize>| orbit.iter().map(|&index| lines.squares[index]).collect();
        Self { items: orbits.iter().map(squares).collect(), words, compatible }
    }

    pub fn items(&self) -> usize {
        self.items.len()
    }

    pub fn squares_of(&self, item: u16) -> &[Square] {
        &self.items[usize::from(item)]
    }

    pub(super) fn words(&self) -> usize {
        self.words
    }

    /// For each item, the others that can stand with it. `WORDS` must be [`Self::words`].
    pub(super) fn compatible<const WORDS: usize>(&self) -> &[[u64; WORDS]] {
        self.compatible.as_chunks().0
    }
}

/// The orbits whose queens do not attack each other, as indices into the free squares.
fn safe_orbits(puzzle: &Puzzle, lines: &Lines, symmetry: Symmetry) -> Vec<Vec<usize>> {
    let image = |&index: &usize| {
        let square = symmetry.apply(lines.squares[index], puzzle.height(), puzzle.width);
        lines.squares.binary_search(&square).ok()
    };
    let orbit = |first: usize| -> Vec<usize> {
        std::iter::successors(Some(first), |index| image(index).filter(|&next| next != first))
            .collect()
    };
    let is_listed_once = |orbit: &Vec<usize>| orbit.iter().all(|&index| index >= orbit[0]);
    let is_safe =
        |orbit: &Vec<usize>| orbit.iter().flat_map(|&index| lines.through[index]).all_unique();
    (0..lines.squares.len()).map(orbit).filter(is_listed_once).filter(is_safe).collect()
}
