//! Sorts a puzzle's row and column segments into four *families*: even rows, odd rows, even columns
//! and odd columns.
//!
//! A segment's *place* is its index in its family, and a *set* of segments is a mask of places.

use std::ops::Index;

use crate::{
    board::{Lines, Puzzle, Square, Symmetry, bits},
    combinatorics::subsets,
};

/// The row or the column segments of one parity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineFamily {
    EvenRows,
    OddRows,
    EvenColumns,
    OddColumns,
}

impl LineFamily {
    /// In the order in which cases are compared.
    pub const ALL: [Self; 4] = [Self::EvenRows, Self::OddRows, Self::EvenColumns, Self::OddColumns];

    pub fn of(is_row: bool, is_odd: bool) -> Self {
        Self::ALL[2 * usize::from(!is_row) + usize::from(is_odd)]
    }

    pub fn is_row(self) -> bool {
        matches!(self, Self::EvenRows | Self::OddRows)
    }

    pub fn is_odd(self) -> bool {
        matches!(self, Self::OddRows | Self::OddColumns)
    }

    /// The family of the other parity.
    pub fn other_parity(self) -> Self {
        Self::of(self.is_row(), !self.is_odd())
    }

    /// The family that crosses this one on the squares of one colour.
    pub fn crossing(self, is_light: bool) -> Self {
        Self::of(!self.is_row(), self.is_odd() == is_light)
    }
}

/// One value for each family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ByFamily<T>(pub [T; 4]);

impl<T> ByFamily<T> {
    pub fn new(value: impl FnMut(LineFamily) -> T) -> Self {
        Self(LineFamily::ALL.map(value))
    }
}

impl<T> Index<LineFamily> for ByFamily<T> {
    type Output = T;

    fn index(&self, family: LineFamily) -> &T {
        &self.0[family as usize]
    }
}

pub(super) fn is_light(square: Square) -> bool {
    (square.row + square.column).is_multiple_of(2)
}

struct FamilySegment {
    /// The row or column that it is a part of.
    position: usize,
    /// Its number in [`Lines`].
    line: usize,
    /// How many free squares of its row or column lie beyond a pawn.
    cut_off: usize,
}

pub(super) struct Segments {
    pub lines: Lines,
    height: usize,
    width: usize,
    families: ByFamily<Vec<FamilySegment>>,
}

impl Segments {
    pub fn new(puzzle: &Puzzle) -> Self {
        let lines = Lines::of(puzzle);
        let families = ByFamily::new(|family| segments_of(&lines, family));
        Self { lines, height: puzzle.height(), width: puzzle.width, families }
    }

    /// How many segments each family has.
    pub fn counts(&self) -> ByFamily<usize> {
        ByFamily::new(|family| self.families[family].len())
    }

    /// The free squares of one segment, as indices into `lines.squares`.
    pub fn members(&self, family: LineFamily, place: usize) -> &[usize] {
        &self.lines.members[self.families[family][place].line]
    }

    /// The place of the segment of `family` that free square number `index` lies on, if there is one.
    pub fn place(&self, family: LineFamily, index: usize) -> Option<usize> {
        let line = self.lines.through[index][usize::from(!family.is_row())];
        self.families[family].iter().position(|segment| segment.line == line)
    }

    /// The sets of `size` segments of `family`, by rising [`Self::rank`].
    pub fn sets(&self, family: LineFamily, size: usize) -> Vec<u64> {
        let mut sets: Vec<u64> = subsets(bits::low(self.families[family].len()), size).collect();
        sets.sort_by_cached_key(|&set| self.rank(family, set));
        sets
    }

    /// A table from the mask of each of `sets` to its index in `sets`.
    pub fn numbers(&self, family: LineFamily, sets: &[u64]) -> Vec<u16> {
        let mut numbers = vec![0; 1 << self.families[family].len()];
        (0..).zip(sets).for_each(|(number, &set)| numbers[set as usize] = number);
        numbers
    }

    /// Orders sets by size, then by what pawns cut off them, and then by how far apart they are.
    /// Sets that are close in this order have about equally many placements, so few bits of a band's
    /// vectors are wasted.
    ///
    /// Stored results depend on this order, since it decides which task counts a symmetric case.
    pub fn rank(&self, family: LineFamily, set: u64) -> u64 {
        let segments = || bits::ones(set).map(|place| &self.families[family][place]);
        let size = i64::from(set.count_ones());
        let cut_off: usize = segments().map(|segment| segment.cut_off).sum();
        let distances: i64 = (0..)
            .zip(segments())
            .map(|(order, segment)| (2 * order + 1 - size) * segment.position as i64)
            .sum();
        (size as u64) << 56 | (cut_off as u64) << 44 | (distances as u64) << 32 | set
    }

    /// The family that `symmetry` maps onto `target`, and the place where each of its segments lands.
    /// `symmetry` must leave the puzzle as it is.
    pub fn source(&self, symmetry: Symmetry, target: LineFamily) -> (LineFamily, Vec<usize>) {
        let (is_flipped, length) = match target.is_row() {
            true => (symmetry.flip_rows, self.height),
            false => (symmetry.flip_columns, self.width),
        };
        // Flipping an even number of lines swaps their parities.
        let swaps_parity = is_flipped && length.is_multiple_of(2);
        let family =
            LineFamily::of(target.is_row() != symmetry.transpose, target.is_odd() != swaps_parity);
        let image_of = |place| {
            let square = self.lines.squares[self.members(family, place)[0]];
            let image = symmetry.apply(square, self.height, self.width);
            self.place(target, self.lines.squares.binary_search(&image).ok()?)
        };
        (family, (0..self.families[family].len()).filter_map(image_of).collect())
    }

    /// Whether `symmetry` takes light squares to dark ones.
    pub fn swaps_colours(&self, symmetry: Symmetry) -> bool {
        !is_light(symmetry.apply(Square::new(0, 0), self.height, self.width))
    }
}

/// The segments of `family`, by rising position.
fn segments_of(lines: &Lines, family: LineFamily) -> Vec<FamilySegment> {
    let [rows, columns, ..] = lines.per_direction;
    let numbers = if family.is_row() { 0..rows } else { rows..rows + columns };
    let position_of = |square: &Square| if family.is_row() { square.row } else { square.column };
    let segment = |line: usize| {
        let members = &lines.members[line];
        let position = position_of(&lines.squares[members[0]]);
        let whole = lines.squares.iter().filter(|square| position_of(square) == position).count();
        FamilySegment { position, line, cut_off: whole - members.len() }
    };
    let mut segments: Vec<FamilySegment> = numbers
        .map(segment)
        .filter(|segment| (segment.position % 2 == 1) == family.is_odd())
        .collect();
    segments.sort_by_key(|segment| segment.position);
    segments
}
