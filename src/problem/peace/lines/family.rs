//! Sorts the colourings into families.
//!
//! The rows are cut into a top and a bottom half, and the columns into a left and a right half. A
//! family says how many *free* segments of each half are white, and gives the colours of the few
//! *fixed* ones: those on the middle line, and those that would make a half too large. So every
//! colouring is in exactly one family.

use std::cmp::Reverse;

use itertools::{Itertools, iproduct};

use super::{
    image::Image,
    mesh::{Colouring, Mesh},
};
use crate::{
    board::bits,
    combinatorics::{binomial, nth_subset, subsets},
    problem::peace::{Terrain, colour::ByColour},
};

/// The most free segments in a half. A worker's tables then take at most 24 MB. Stored checkpoints
/// and shards rest on this number.
const MAX_FREE: u32 = 13;

/// The rows, or the columns, in two halves.
#[derive(Clone, Copy)]
pub(super) struct Halves {
    /// The segments of each half.
    all: [u64; 2],
    free: [u64; 2],
}

impl Halves {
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

/// What a family allows for the rows, or for the columns.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    pub halves: Halves,
    /// The white segments of any one member.
    example: u64,
}

impl Choices {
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

    /// The part of the members in which `segment` is white.
    pub fn whiteness(&self, segment: usize) -> f32 {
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
pub(super) struct Family {
    pub rows: Choices,
    pub columns: Choices,
}

impl Family {
    /// No member leaves an army more squares than this. Each white row is given the white columns
    /// that suit it best, and then the best rows are taken; black is white after a swap.
    pub fn most_squares(&self, mesh: &Mesh) -> ByColour<u32> {
        let most_white =
            |family: &Self| family.rows.most(|row| family.columns.most_among(mesh.crossings[row]));
        let example = Colouring { rows: self.rows.example, columns: self.columns.example };
        ByColour { white: most_white(self), black: most_white(&self.like(mesh.swapped(example))) }
    }

    /// Whether it is likely to take far longer than its size says. Good armies need many squares each,
    /// and halves that differ in colour, and where they come close the bounds have most to do. Stored
    /// shards rest on this rule.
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
    pub fn like(&self, member: Colouring) -> Self {
        Self {
            rows: Choices { example: member.rows, ..self.rows },
            columns: Choices { example: member.columns, ..self.columns },
        }
    }

    /// The same for all members of a family, and different between families.
    pub fn key(&self) -> [(u64, [usize; 2]); 2] {
        [self.rows, self.columns]
            .map(|Choices { halves, example }| (example & halves.fixed(), halves.counts(example)))
    }

    /// The colourings of its four quadrants, which is a measure of the work to close it.
    fn size(&self) -> u64 {
        (self.rows.ways(0) + self.rows.ways(1)) * (self.columns.ways(0) + self.columns.ways(1))
    }
}

/// A numbered list of families, largest first, that has an image of every colouring. Stored
/// checkpoints and shards rest on its order.
pub(super) struct Census {
    /// The families whose fixed segments are all black. The others follow each in turn.
    patterns: Vec<Family>,
    fixed: Colouring,
}

impl Census {
    pub fn new(terrain: &Terrain, mesh: &Mesh, images: &[Image]) -> Self {
        let mut board_rows = vec![0; mesh.rows];
        let mut board_columns = vec![0; mesh.columns];
        for (site, square) in mesh.sites.iter().zip(&terrain.lines.squares) {
            board_rows[site.row] = square.row;
            board_columns[site.column] = square.column;
        }
        let rows = Halves::new(&board_rows, terrain.board.rows());
        let columns = Halves::new(&board_columns, terrain.board.columns());

        // A symmetry or a swap changes the four counts in the same way for every member, whatever the
        // fixed segments are. So each colouring has an image whose counts are the least of their kind.
        let counts = |member: Colouring| [rows.counts(member.rows), columns.counts(member.columns)];
        let is_least = |&example: &Colouring| {
            let moved = images.iter().map(|image| image.apply(example));
            moved
                .flat_map(|moved| [moved, mesh.swapped(moved)])
                .all(|moved| counts(example) <= counts(moved))
        };
        let family = |example: Colouring| Family {
            rows: Choices { halves: rows, example: example.rows },
            columns: Choices { halves: columns, example: example.columns },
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
        let patterns: u64 = self.patterns.iter().map(Family::size).sum();
        patterns as f64 * 2f64.powi(self.fixed_count() as i32)
    }

    pub fn family(&self, number: u64) -> Family {
        let pattern = self.patterns[(number >> self.fixed_count()) as usize];
        let white_among = |fixed: u64, digits: u64| -> u64 {
            bits::ones(fixed)
                .enumerate()
                .map(|(digit, segment)| (digits >> digit & 1) << segment)
                .sum()
        };
        pattern.like(Colouring {
            rows: pattern.rows.example | white_among(self.fixed.rows, number),
            columns: pattern.columns.example
                | white_among(self.fixed.columns, number >> self.fixed.rows.count_ones()),
        })
    }
}
