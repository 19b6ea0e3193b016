//! Counts one case of each orbit under the board's symmetries, and weights it by the orbit's size.
//!
//! The case that is counted is the greatest of its orbit, comparing the ranks of its four sets in
//! turn. A symmetry maps each set to a whole set, so two or three of the sets often decide the
//! comparison. Most cases are therefore skipped, or given the full weight, a block or a grid row at
//! a time.

use std::cmp::Ordering;

use super::{
    segments::{ByFamily, LineFamily, Segments},
    split::Split,
};
use crate::board::{Symmetry, bits};

/// The numbers of a case's sets, as far as they are known.
pub(super) type PartialCase = ByFamily<Option<usize>>;

/// What one symmetry does to the sets of the family that it maps onto a given family.
struct SetImages {
    /// The family that is mapped.
    family: LineFamily,
    /// The rank of the image of each of that family's sets.
    ranks: Vec<u64>,
}

/// The symmetries, one bit each, for which the known sets of a case do not yet show that its image
/// is less than the case itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Undecided(u8);

impl Undecided {
    /// Whether some symmetry is left undecided by both of two parts of a case.
    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

pub(super) struct Orbits {
    /// The rank of each set of each family.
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
        // With equally many queens in both colours the spare segments go to light, so a symmetry
        // that swapped the colours would not map a case to a case.
        let keeps_colours = split.has_spares() && split.is_tied();
        let moving = group.iter().copied().filter(|&symmetry| {
            symmetry != Symmetry::IDENTITY && !(keeps_colours && segments.swaps_colours(symmetry))
        });
        let image = |symmetry| ByFamily::new(|target| source(segments, symmetry, sets, target));
        let ranks = |family| sets[family].iter().map(|&set| segments.rank(family, set)).collect();
        Self { ranks: ByFamily::new(ranks), images: moving.map(image).collect() }
    }

    /// The weight of a case that is greater than all of its images: the number of symmetries.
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

    /// The symmetries that the known sets leave undecided, or `None` if every case with those sets
    /// has a greater image and is skipped.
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

    /// The size of this case's orbit if the case is its greatest, and otherwise 0.
    pub fn weight(&self, case: ByFamily<usize>) -> u32 {
        // With every set known, the undecided symmetries are those that leave the case as it is.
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
