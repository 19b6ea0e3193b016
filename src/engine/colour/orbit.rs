//! Counts one case of each symmetric family, and weighs it by the size of the family.
//!
//! The case that counts is the greatest, comparing the ranks of its four sets in turn. A symmetry
//! moves whole sets, so a part of a case often settles the comparison. Most cases are then either
//! skipped in whole rows, or known to have the full weight.

use std::cmp::Ordering;

use super::split::{ByFamily, LineFamily, Split, rank};
use crate::board::{Puzzle, Symmetry, bits};

/// The numbers of a case's sets, as far as they are known.
pub(super) type PartialCase = ByFamily<Option<usize>>;

/// Where one set of a case's image comes from.
struct Source {
    family: LineFamily,
    /// The rank of the image of each of that family's sets.
    ranks: Vec<u64>,
}

/// The symmetries whose image of a case is not yet known to be less, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rivals(u8);

impl Rivals {
    /// Whether any is left once two things are known about a case.
    pub fn survive(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

pub(super) struct Orbits {
    ranks: ByFamily<Vec<u64>>,
    /// For each symmetry but the identity.
    images: Vec<ByFamily<Source>>,
}

impl Orbits {
    /// `group` must leave `puzzle` as it is.
    pub fn new(
        puzzle: &Puzzle,
        group: &[Symmetry],
        split: &Split,
        sets: &ByFamily<Vec<u64>>,
    ) -> Self {
        let moving = group.iter().filter(|&&symmetry| symmetry != Symmetry::IDENTITY);
        let image = |&symmetry: &Symmetry| {
            ByFamily::new(|target| source(puzzle, symmetry, split, sets, target))
        };
        Self {
            ranks: ByFamily::new(|family| sets[family].iter().map(|&set| rank(set)).collect()),
            images: moving.map(image).collect(),
        }
    }

    /// The weight of a case that has no rivals.
    pub fn full_weight(&self) -> u32 {
        self.images.len() as u32 + 1
    }

    /// How the image compares with the case, unless that rests on a set that is not known.
    fn compare(&self, image: &ByFamily<Source>, case: &PartialCase) -> Option<Ordering> {
        for family in LineFamily::ALL {
            let source = &image[family];
            let order = source.ranks[case[source.family]?].cmp(&self.ranks[family][case[family]?]);
            if order.is_ne() {
                return Some(order);
            }
        }
        Some(Ordering::Equal)
    }

    /// `None` if every case with these sets is counted by a greater one.
    pub fn rivals(&self, case: &PartialCase) -> Option<Rivals> {
        let mut rivals = 0;
        for (number, image) in self.images.iter().enumerate() {
            match self.compare(image, case) {
                Some(Ordering::Greater) => return None,
                Some(Ordering::Less) => {}
                Some(Ordering::Equal) | None => rivals |= 1 << number,
            }
        }
        Some(Rivals(rivals))
    }

    /// How many cases this one stands for.
    pub fn weight(&self, case: ByFamily<usize>) -> u32 {
        // With every set known, the rivals are the symmetries that leave the case as it is.
        let rivals = self.rivals(&ByFamily(case.0.map(Some)));
        rivals.map_or(0, |Rivals(fixing)| self.full_weight() / (fixing.count_ones() + 1))
    }
}

/// The family that `symmetry` maps onto `target`, and what it does to that family's sets.
fn source(
    puzzle: &Puzzle,
    symmetry: Symmetry,
    split: &Split,
    sets: &ByFamily<Vec<u64>>,
    target: LineFamily,
) -> Source {
    // Flipping an even number of lines swaps their parities, and with them the colours.
    let swaps_rows = symmetry.flip_rows && puzzle.height().is_multiple_of(2);
    let swaps_columns = symmetry.flip_columns && puzzle.width.is_multiple_of(2);
    let (is_flipped, swaps_parity, length) = match target.is_row() {
        true => (symmetry.flip_rows, swaps_rows, puzzle.height()),
        false => (symmetry.flip_columns, swaps_columns, puzzle.width),
    };
    let family =
        LineFamily::of(target.is_row() != symmetry.transpose, target.is_odd() != swaps_parity);
    let image = |&set: &u64| {
        let light = if swaps_rows == swaps_columns { set } else { split.open[family] & !set };
        rank(if is_flipped { bits::mirrored(light, length) } else { light })
    };
    Source { family, ranks: sets[family].iter().map(image).collect() }
}
