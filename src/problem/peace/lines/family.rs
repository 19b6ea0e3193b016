//! Sorts the colourings into families.
//!
//! The rows are cut into a top and a bottom half, and the columns into a left and a right half. A
//! family says how many *free* segments of each half are white, and gives the colours of the few
//! *fixed* ones: those on the middle line, and those that would make a half too large. So every
//! colouring is a *member* of exactly one family.
//!
//! On an empty 8×8 board, one family has 3 of the top four rows white, 1 of the bottom four, 2 of
//! the left four columns and 2 of the right four. It has 4 × 4 × 6 × 6 = 576 members.

use std::cmp::Reverse;

use itertools::{Itertools, iproduct};

use super::{
    incidence::{Colouring, Incidence},
    symmetry::ColouringSymmetry,
};
use crate::{
    board::bits,
    combinatorics::{binomial, nth_subset, subsets},
    problem::peace::{PeaceBoard, colour::ByColour},
};

/// The most free segments in a half. A worker's tables then take at most 24 MB. Stored checkpoints
/// and shards depend on this number.
const MAX_FREE: u32 = 13;

/// The rows, or the columns, in two halves.
#[derive(Clone, Copy)]
pub(super) struct SegmentHalves {
    /// The segments of each half.
    all: [u64; 2],
    free: [u64; 2],
}

impl SegmentHalves {
    /// `places` has the board's row, or column, of each segment; there are `side` of them.
    ///
    /// Only the distance from the edge decides what is free, so a symmetry of the board takes the free
    /// segments of a half to those of a half.
    fn new(places: &[usize], side: usize) -> Self {
        let on_line = |line: usize| -> u64 {
            places.iter().positions(|&place| place == line).map(|segment| 1 << segment).sum()
        };
        let free_among = |lines: Vec<u64>| {
            let from_the_edge = lines.into_iter().scan(0, |free: &mut u64, line| {
                *free |= line;
                Some(*free)
            });
            from_the_edge.take_while(|free| free.count_ones() <= MAX_FREE).last().unwrap_or(0)
        };
        let first = (0..side / 2).map(on_line).collect_vec();
        let second = (0..side / 2).map(|line| on_line(side - 1 - line)).collect_vec();
        let in_second: u64 = second.iter().sum();
        Self {
            all: [bits::low(places.len()) & !in_second, in_second],
            free: [free_among(first), free_among(second)],
        }
    }

    /// The segments of each half, and then its free ones.
    pub fn masks(&self) -> [u64; 4] {
        [self.all[0], self.all[1], self.free[0], self.free[1]]
    }

    pub fn half_of(&self, segment: usize) -> usize {
        (self.all[1] >> segment & 1) as usize
    }

    fn fixed(&self) -> u64 {
        (self.all[0] | self.all[1]) & !(self.free[0] | self.free[1])
    }

    fn counts(&self, white: u64) -> [usize; 2] {
        self.free.map(|free| (white & free).count_ones() as usize)
    }

    /// One mask of white free segments for each pair of counts.
    fn examples(&self) -> Vec<u64> {
        let [first, second] = self.free.map(|free| {
            (0..=free.count_ones() as usize).map(move |count| nth_subset(free, count, 0))
        });
        iproduct!(first, second).map(|(first, second)| first | second).collect()
    }
}

/// Which rows, or which columns, a family's members may have white: all masks with the same fixed
/// segments as `example`, and as many free ones in each half.
#[derive(Clone, Copy)]
pub(super) struct WhitePattern {
    pub halves: SegmentHalves,
    /// The white segments of any one member.
    example: u64,
}

impl WhitePattern {
    /// Every mask of white segments that `half` can have.
    pub fn of_half(&self, half: usize) -> Vec<u64> {
        let free = self.halves.free[half];
        let fixed = self.example & self.halves.all[half] & !free;
        let count = self.halves.counts(self.example)[half];
        subsets(free, count).map(|white| fixed | white).collect()
    }

    fn ways(&self, half: usize) -> u64 {
        let free = self.halves.free[half].count_ones() as usize;
        binomial(free, self.halves.counts(self.example)[half])
    }

    /// The share of the members in which `segment` is white.
    pub fn white_probability(&self, segment: usize) -> f32 {
        let free = self.halves.free[self.halves.half_of(segment)];
        let peers = if free >> segment & 1 == 1 { free } else { 1 << segment };
        (self.example & peers).count_ones() as f32 / peers.count_ones() as f32
    }

    /// The part of the free segments of each half that is white.
    fn white_parts(&self) -> [f64; 2] {
        let part = |free: u64| {
            f64::from((self.example & free).count_ones()) / f64::from(free.count_ones().max(1))
        };
        self.halves.free.map(part)
    }

    /// The greatest sum of `worth` over the white segments of a member.
    fn most(&self, worth: impl Fn(usize) -> u32) -> u32 {
        let fixed = bits::ones(self.example & self.halves.fixed()).map(&worth);
        let best_free = self.halves.free.into_iter().zip(self.halves.counts(self.example));
        let best_free =
            best_free.flat_map(|(free, count)| bits::ones(free).map(&worth).k_largest(count));
        fixed.chain(best_free).sum()
    }

    /// The most of `segments` that are white in a member.
    fn most_among(&self, segments: u64) -> u32 {
        let in_half =
            |free: u64| (segments & free).count_ones().min((self.example & free).count_ones());
        let fixed = (segments & self.example & self.halves.fixed()).count_ones();
        fixed + in_half(self.halves.free[0]) + in_half(self.halves.free[1])
    }
}

#[derive(Clone, Copy)]
pub(super) struct ColouringFamily {
    pub rows: WhitePattern,
    pub columns: WhitePattern,
}

impl ColouringFamily {
    /// No member leaves an army more squares than this. Each white row is given the white columns
    /// that suit it best, and then the best rows are taken; black is white after a swap.
    pub fn most_squares(&self, incidence: &Incidence) -> ByColour<u32> {
        let most_white = |family: &Self| {
            family.rows.most(|row| family.columns.most_among(incidence.crossings[row]))
        };
        let example = Colouring { rows: self.rows.example, columns: self.columns.example };
        ByColour {
            white: most_white(self),
            black: most_white(&self.containing(incidence.swapped(example))),
        }
    }

    /// Whether the family is likely to take far longer than its size suggests. That happens when
    /// its members come close to having good armies, which needs both of these:
    ///
    /// - each army is left many squares;
    /// - opposite halves differ in colour.
    ///
    /// Stored shards depend on this rule.
    pub fn is_hard(&self) -> bool {
        let [top, bottom] = self.rows.white_parts();
        let [left, right] = self.columns.white_parts();
        // Both are 1 when half of the rows and half of the columns are white.
        let white_squares = (top + bottom) * (left + right);
        let black_squares = (2.0 - top - bottom) * (2.0 - left - right);
        let contrast = (top - bottom) * (top - bottom) + (left - right) * (left - right);
        white_squares.min(black_squares) >= 0.75 && contrast >= 0.06
    }

    /// The family that has `member`.
    pub fn containing(&self, member: Colouring) -> Self {
        Self {
            rows: WhitePattern { example: member.rows, ..self.rows },
            columns: WhitePattern { example: member.columns, ..self.columns },
        }
    }

    /// The same for all members of a family, and different between families.
    pub fn key(&self) -> [(u64, [usize; 2]); 2] {
        [self.rows, self.columns].map(|WhitePattern { halves, example }| {
            (example & halves.fixed(), halves.counts(example))
        })
    }

    /// The colourings of its four quadrants, which is a measure of the work to refute it.
    fn size(&self) -> u64 {
        (self.rows.ways(0) + self.rows.ways(1)) * (self.columns.ways(0) + self.columns.ways(1))
    }
}

/// A numbered list of families, largest first. Every colouring has an image in one of them, under a
/// symmetry or the colour swap. Stored checkpoints and shards depend on the order.
pub(super) struct FamilyList {
    /// The families whose fixed segments are all black. In the list, each is followed by its
    /// variants for the other colours of the fixed segments.
    patterns: Vec<ColouringFamily>,
    fixed: Colouring,
}

impl FamilyList {
    pub fn new(
        peace_board: &PeaceBoard,
        incidence: &Incidence,
        images: &[ColouringSymmetry],
    ) -> Self {
        let mut board_rows = vec![0; incidence.rows];
        let mut board_columns = vec![0; incidence.columns];
        for (site, square) in incidence.sites.iter().zip(&peace_board.lines.squares) {
            board_rows[site.row] = square.row;
            board_columns[site.column] = square.column;
        }
        let rows = SegmentHalves::new(&board_rows, peace_board.board.rows());
        let columns = SegmentHalves::new(&board_columns, peace_board.board.columns());

        // A symmetry or a swap changes the four counts in the same way for every member, whatever the
        // fixed segments are. So each colouring has an image whose counts are the least of their kind.
        let counts = |member: Colouring| [rows.counts(member.rows), columns.counts(member.columns)];
        let is_least = |&example: &Colouring| {
            let moved = images.iter().map(|image| image.apply(example));
            moved
                .flat_map(|moved| [moved, incidence.swapped(moved)])
                .all(|moved| counts(example) <= counts(moved))
        };
        let family = |example: Colouring| ColouringFamily {
            rows: WhitePattern { halves: rows, example: example.rows },
            columns: WhitePattern { halves: columns, example: example.columns },
        };
        let examples = iproduct!(rows.examples(), columns.examples())
            .map(|(rows, columns)| Colouring { rows, columns });
        let mut patterns = examples.filter(is_least).map(family).collect_vec();
        patterns.sort_by_cached_key(|family| Reverse(family.size()));
        Self { patterns, fixed: Colouring { rows: rows.fixed(), columns: columns.fixed() } }
    }

    pub fn fixed_count(&self) -> u32 {
        self.fixed.rows.count_ones() + self.fixed.columns.count_ones()
    }

    /// `None` if there are too many to number.
    pub fn count(&self) -> Option<u64> {
        (self.patterns.len() as u64).checked_mul(1u64.checked_shl(self.fixed_count())?)
    }

    /// The sizes of all the families together.
    pub fn work(&self) -> f64 {
        let patterns: u64 = self.patterns.iter().map(ColouringFamily::size).sum();
        patterns as f64 * 2f64.powi(self.fixed_count() as i32)
    }

    pub fn family(&self, number: u64) -> ColouringFamily {
        let pattern = self.patterns[(number >> self.fixed_count()) as usize];
        let white_among = |fixed: u64, digits: u64| -> u64 {
            bits::ones(fixed)
                .enumerate()
                .map(|(digit, segment)| (digits >> digit & 1) << segment)
                .sum()
        };
        pattern.containing(Colouring {
            rows: pattern.rows.example | white_among(self.fixed.rows, number),
            columns: pattern.columns.example
                | white_among(self.fixed.columns, number >> self.fixed.rows.count_ones()),
        })
    }
}
