//! Counts one case of each symmetric family, and weighs it by the size of the family.
//!
//! The case that counts is the greatest, comparing the ranks of its four sets in turn. A symmetry
//! moves whole sets, so a part of a case often settles the comparison. Most cases are then either
//! skipped in whole rows, or known to have the full weight.

use std::cmp::Ordering;

use super::{
    segments::{ByFamily, LineFamily, Segments},
    split::Split,
};
use crate::board::{Symmetry, bits};

/// The numbers of a case's sets, as far as they are known.
pub(super) type PartialCase = ByFamily<Option<usize>>;

/// Where one set of a case's image comes from.
struct SetImages {
    family: LineFamily,
    /// The rank of the image of each of that family's sets.
    ranks: Vec<u64>,
}

/// The symmetries whose image of a case is not yet known to be less, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Undecided(u8);

impl Undecided {
    /// Whether any is left once two things are known about a case.
    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

pub(super) struct Orbits {
    ranks: ByFamily<Vec<u64>>,
    /// For each symmetry but the identity.
    images: Vec<ByFamily<SetImages>>,
}

impl Orbits {
    /// `group` must leave the puzzle as it is.
    pub fn new(
        segments: &Segments,
        group: &[Symmetry],
        split: &Split,
        sets: &ByFamily<Vec<u64>>,
    ) -> Self {
        // In a tie the spare segments go to light, so swapping the colours would not give a case.
        let keeps_colours = split.has_spares() && split.is_tied();
        let moving = group.iter().copied().filter(|&symmetry| {
            symmetry != Symmetry::IDENTITY && !(keeps_colours && segments.swaps_colours(symmetry))
        });
        let image = |symmetry| ByFamily::new(|target| source(segments, symmetry, sets, target));
        let ranks = |family| sets[family].iter().map(|&set| segments.rank(family, set)).collect();
        Self { ranks: ByFamily::new(ranks), images: moving.map(image).collect() }
    }

    /// The weight of a case that has no rivals.
    pub fn full_weight(&self) -> u32 {
        self.images.len() as u32 + 1
    }

    /// How the image compares with the case, unless that rests on a set that is not known.
    fn compare(&self, image: &ByFamily<SetImages>, case: &PartialCase) -> Option<Ordering> {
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
    pub fn undecided(&self, case: &PartialCase) -> Option<Undecided> {
        let mut undecided = 0;
        for (number, image) in self.images.iter().enumerate() {
            match self.compare(image, case) {
                Some(Ordering::Greater) => return None,
                Some(Ordering::Less) => {}
                Some(Ordering::Equal) | None => undecided |= 1 << number,
            }
        }
        Some(Undecided(undecided))
    }

    /// How many cases this one stands for.
    pub fn weight(&self, case: ByFamily<usize>) -> u32 {
        // With every set known, the rivals are the symmetries that leave the case as it is.
        let undecided = self.undecided(&ByFamily(case.0.map(Some)));
        undecided.map_or(0, |Undecided(fixing)| self.full_weight() / (fixing.count_ones() + 1))
    }
}

/// The family that `symmetry` maps onto `target`, and what it does to that family's sets.
fn source(
    segments: &Segments,
    symmetry: Symmetry,
    sets: &ByFamily<Vec<u64>>,
    target: LineFamily,
) -> SetImages {
    let (family, images) = segments.source(symmetry, target);
    let swapped = if segments.swaps_colours(symmetry) { bits::low(images.len()) } else { 0 };
    let image = |&set: &u64| {
        segments.rank(target, bits::ones(set ^ swapped).map(|place| 1 << images[place]).sum())
    };
    SetImages { family, ranks: sets[family].iter().map(image).collect() }
}
