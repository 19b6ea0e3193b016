//! A search's heat map: each queen is credited with the solutions below her.

use super::{TreeSearch, Walk};
use crate::{
    board::{MAX_SIDE, Square, bits},
    engine::{
        batch::{Ancestry, BatchBuffers, BatchLevel, Sink},
        heat::HeatTally,
        scan::{Rays, RowScan, RowSegment},
    },
    schedule::Cancelled,
    vector::Isa,
};

/// A walk that counts its solutions square by square.
pub(super) struct HeatWalk<'a> {
    pub walk: Walk<'a>,
    pub tally: HeatTally,
    pub ancestry: &'a mut Ancestry,
}

impl HeatWalk<'_> {
    pub fn credit(&mut self, square: Square, solutions: u64) {
        self.tally.squares[square.row * self.walk.part.puzzle.width + square.column] +=
            u128::from(solutions);
    }

    /// Depth-first search, step by step.
    pub fn descend<S: TreeSearch + ?Sized>(
        &mut self,
        search: &S,
        mut state: S::State,
    ) -> Result<u64, Cancelled> {
        if search.remaining(&state) == 0 {
            return Ok(self.walk.found(1));
        }
        let mut solutions = 0;
        while let Some((square, child)) = search.next_child(&mut state, &self.walk.queens) {
            self.walk.queens.push(square);
            self.walk.visit(1)?;
            let below = self.descend(search, child)?;
            self.walk.queens.pop();
            self.credit(square, below);
            solutions += below;
        }
        Ok(solutions)
    }

    /// Runs the batched search below `rays` at `level`, which must have a queen left to place.
    pub fn in_batches(
        &mut self,
        isa: Isa,
        scan: &RowScan,
        level: BatchLevel,
        rays: Rays,
        batches: &mut BatchBuffers,
    ) -> Result<u64, Cancelled> {
        let solutions = batches.count(isa, scan, level, rays, self)?;
        let puzzle = &self.walk.part.puzzle;
        self.ancestry.take_heat(puzzle.height(), puzzle.width, |square, solutions| {
            self.tally.squares[square.row * puzzle.width + square.column] += u128::from(solutions);
        });
        Ok(solutions)
    }

    /// Runs the mask search below `rays` at `level`, which must have a queen left to place, one
    /// node at a time.
    pub fn by_masks(
        &mut self,
        scan: &RowScan,
        level: BatchLevel,
        rays: Rays,
    ) -> Result<u64, Cancelled> {
        let mut last = LastQueens { counters: [[0; 8]; MAX_SIDE], placements: 0 };
        let segments = scan.segments.get(level.at..).unwrap_or_default();
        let solutions = self.place(segments, level.queens, rays, &mut last)?;
        last.flush(self);
        Ok(self.walk.found(solutions))
    }

    fn place(
        &mut self,
        mut segments: &[RowSegment],
        queens: usize,
        mut rays: Rays,
        last: &mut LastQueens,
    ) -> Result<u64, Cancelled> {
        if queens == 1 {
            if last.placements == u8::MAX {
                last.flush(self);
            }
            return Ok(last.count(segments, rays));
        }
        let mut solutions = 0;
        while let [segment, rest @ ..] = segments
            && segments.len() >= queens
            && segment.has_columns(rays, queens)
        {
            for column in bits::ones(segment.squares & !rays.all()) {
                self.walk.visit(1)?;
                let below = self.place(
                    rest,
                    queens - 1,
                    segment.to_next.carry(rays.with(1 << column)),
                    last,
                )?;
                self.credit(Square::new(segment.row, column), below);
                solutions += below;
            }
            segments = rest;
            rays = segment.to_next.carry(rays);
        }
        Ok(solutions)
    }
}

impl Sink for HeatWalk<'_> {
    #[inline]
    fn passed(&mut self, nodes: u64, solutions: u64) -> Result<(), Cancelled> {
        self.walk.passed(nodes, solutions)
    }

    #[inline(always)]
    fn ancestry(&mut self) -> Option<&mut Ancestry> {
        Some(self.ancestry)
    }
}

/// Counts how often each square takes the last queen, a whole segment at a time.
struct LastQueens {
    /// For each row, eight counters to a word: byte `b` of word `w` counts column `8b + w`.
    counters: [[u64; 8]; MAX_SIDE],
    /// The placements counted since the last flush. No counter exceeds this, so a byte cannot
    /// overflow.
    placements: u8,
}

impl LastQueens {
    /// Counts each square of `segments` that is safe from `rays`, and returns how many they are.
    fn count(&mut self, segments: &[RowSegment], mut rays: Rays) -> u64 {
        let mut solutions = 0;
        for segment in segments {
            let safe = segment.squares & !rays.all();
            solutions += u64::from(safe.count_ones());
            for (shift, word) in self.counters[segment.row].iter_mut().enumerate() {
                *word += safe >> shift & 0x0101_0101_0101_0101;
            }
            rays = segment.to_next.carry(rays);
        }
        self.placements += u8::from(solutions > 0);
        solutions
    }

    fn flush(&mut self, walk: &mut HeatWalk) {
        self.placements = 0;
        for (row, words) in
            self.counters.iter_mut().enumerate().filter(|(_, words)| **words != [0; 8])
        {
            for column in 0..walk.walk.part.puzzle.width {
                walk.credit(
                    Square::new(row, column),
                    words[column % 8].to_le_bytes()[column / 8].into(),
                );
            }
            *words = [0; 8];
        }
    }
}
