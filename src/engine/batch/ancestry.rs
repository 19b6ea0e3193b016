//! Records the ancestors of each placement in a batched search, so that solutions can be credited
//! to the squares of their queens. A batched search has no call stack that would tell them.
//!
//! Each queen placed is a *step*, which points to the step before. Each placement carries the
//! number of its last step, its *mark*. Solutions are credited to marks, and one loop from the
//! newest step to the oldest adds them to the squares and to the parents.

use super::MAX_WIDTH;
use crate::{
    board::{MAX_SIDE, Square},
    vector::Isa,
};

/// The steps are compacted once there are this many, so that they stay in cache.
const COMPACT_STEPS: usize = 1 << 15;
/// The steps that are handled together, and skipped together when none has a solution.
const UNROLLED: usize = 4;
/// Squares are numbered `MAX_WIDTH` to a row. The last cell lies beyond them, and belongs to the
/// start, which has no square.
const CELLS: usize = 2 * MAX_SIDE * MAX_WIDTH;

#[derive(Clone, Copy)]
struct AncestryStep {
    parent: u32,
    cell: u16,
}

impl AncestryStep {
    const START: Self = Self { parent: Ancestry::START, cell: CELLS as u16 - 1 };
}

pub(crate) struct Ancestry {
    /// For each step, the step before. Step 0 is the start, and places nothing.
    parents: Vec<u32>,
    /// For each step, the square of its queen.
    cells: Vec<u16>,
    /// For each step, the solutions below it that are not yet propagated.
    solutions: Vec<u64>,
    compact_at: usize,
    /// The marks of the placements that are listed and not yet credited.
    pub(super) listed: Vec<u32>,
    /// For each cell, the solutions with a queen there.
    heat: Box<[u64; CELLS]>,
}

impl Default for Ancestry {
    fn default() -> Self {
        Self {
            parents: vec![AncestryStep::START.parent],
            cells: vec![AncestryStep::START.cell],
            solutions: vec![0; UNROLLED],
            compact_at: COMPACT_STEPS,
            listed: Vec::new(),
            heat: Box::new([0; CELLS]),
        }
    }
}

impl Ancestry {
    /// The mark of the placement that a search starts from.
    pub(super) const START: u32 = 0;

    /// Adds a step in `row` after each of `marks`, on the lowest of its `safe` squares. Returns the
    /// number of the first.
    pub(super) fn extend(&mut self, isa: Isa, row: usize, marks: &[u32], safe: &[u32]) -> u32 {
        let first = self.parents.len();
        self.parents.extend_from_slice(marks);
        self.cells.resize(first + marks.len(), 0);
        let cells = &mut self.cells[first..];
        isa.compile(
            #[inline(always)]
            || {
                for (cell, safe) in cells.iter_mut().zip(safe) {
                    *cell = (row * MAX_WIDTH) as u16
                        + (!safe & safe.wrapping_sub(1)).count_ones() as u16;
                }
            },
        );
        if self.solutions.len() < self.parents.len() + UNROLLED {
            self.solutions.resize(2 * self.parents.len() + UNROLLED, 0);
        }
        first as u32
    }

    pub(super) fn credit(&mut self, marks: &[u32], solutions: &[u32]) {
        let (groups, rest) = solutions.as_chunks::<UNROLLED>();
        let all = self.solutions.as_mut_slice();
        // A group at a time, for the reason that `propagate` gives.
        for (&marks, solutions) in marks.as_chunks::<UNROLLED>().0.iter().zip(groups) {
            for index in 0..UNROLLED {
                all[marks[index] as usize] += u64::from(solutions[index]);
            }
        }
        for (&mark, &solutions) in marks[solutions.len() - rest.len()..].iter().zip(rest) {
            all[mark as usize] += u64::from(solutions);
        }
    }

    /// Credits the listed placements, in their order, and forgets them.
    pub fn credit_listed(&mut self, solutions: &[u64]) {
        for (mark, solutions) in self.listed.drain(..).zip(solutions) {
            self.solutions[mark as usize] += solutions;
        }
    }

    /// Counts one solution for a last queen on each square of each mask of `safe`, in `row`.
    #[inline(always)]
    pub(super) fn count_last_queens(&mut self, row: usize, safe: &[u32]) {
        // Four counters to a word, each of a byte: byte `b` at `shift` counts column `8b + shift`.
        for safe in safe.chunks(128) {
            for shift in 0..8 {
                let bytes = safe
                    .iter()
                    .fold(0u32, |sum, safe| sum.wrapping_add(safe >> shift & 0x0101_0101));
                for (byte, count) in bytes.to_le_bytes().into_iter().enumerate() {
                    self.heat[row * MAX_WIDTH + 8 * byte + shift] += u64::from(count);
                }
            }
        }
    }

    pub(super) fn needs_compacting(&self) -> bool {
        self.parents.len() >= self.compact_at
    }

    /// Propagates the solutions so far, and keeps only the steps that lead to the `viable` marks
    /// and to the listed ones. It renumbers those steps and marks.
    pub(super) fn compact<'a>(&mut self, viable: impl Iterator<Item = &'a mut u32>) {
        self.propagate();
        let mut kept = vec![AncestryStep::START];
        let mut listed = std::mem::take(&mut self.listed);
        viable.for_each(|mark| *mark = self.keep(*mark, &mut kept));
        listed.iter_mut().for_each(|mark| *mark = self.keep(*mark, &mut kept));
        self.listed = listed;

        self.solutions[..self.parents.len()].fill(0);
        self.truncate(0);
        self.parents.extend(kept.iter().map(|step| step.parent));
        self.cells.extend(kept.iter().map(|step| step.cell));
        // Compacting costs many times more for a step that is kept, so those must stay a small
        // part.
        self.compact_at = COMPACT_STEPS.max(16 * kept.len());
    }

    /// The new number of `step`, which is added to `kept` after its ancestors if it is not there
    /// yet. `solutions` is all zero after propagating, and is borrowed to remember the new numbers.
    fn keep(&mut self, step: u32, kept: &mut Vec<AncestryStep>) -> u32 {
        let step = step as usize;
        if step != 0 && self.solutions[step] == 0 {
            let parent = self.keep(self.parents[step], kept);
            self.solutions[step] = kept.len() as u64;
            kept.push(AncestryStep { parent, cell: self.cells[step] });
        }
        self.solutions[step] as u32
    }

    /// Propagates the solutions of a search that has ended, and forgets its steps.
    pub fn finish(&mut self) {
        self.propagate();
        self.truncate(1);
    }

    /// Calls `visit` with the solutions through each square of the first `rows` rows since it was
    /// last asked. The search must have ended, and its placements been credited.
    pub fn take_heat(&mut self, rows: usize, width: usize, mut visit: impl FnMut(Square, u64)) {
        self.finish();
        for (row, heat) in self.heat.chunks_mut(MAX_WIDTH).take(rows).enumerate() {
            for (column, solutions) in heat[..width].iter_mut().enumerate() {
                visit(Square::new(row, column), std::mem::take(solutions));
            }
        }
    }

    fn truncate(&mut self, steps: usize) {
        self.parents.truncate(steps);
        self.cells.truncate(steps);
    }

    /// Moves the solutions of every step to its square and to the step before.
    fn propagate(&mut self) {
        // The last group is padded with steps that have no solutions.
        let steps = self.parents.len();
        let padded = steps.next_multiple_of(UNROLLED);
        self.parents.resize(padded, Self::START);
        self.cells.resize(padded, 0);
        let solutions = &mut self.solutions[..padded];
        let heat = &mut *self.heat;
        let groups =
            self.parents.as_chunks::<UNROLLED>().0.iter().zip(self.cells.as_chunks::<UNROLLED>().0);
        // All addresses of a group are read before anything is written, so that no step has to wait
        // for the stores of the one before.
        for (number, (&parents, &cells)) in groups.enumerate().rev() {
            let first = number * UNROLLED;
            if solutions[first..][..UNROLLED].iter().fold(0, |any, solutions| any | solutions) == 0
            {
                continue;
            }
            for index in (0..UNROLLED).rev() {
                let below = std::mem::take(&mut solutions[first + index]);
                solutions[parents[index] as usize] += below;
                let cell = &mut heat[usize::from(cells[index]) % CELLS];
                *cell = cell.wrapping_add(below);
            }
        }
        // The start is its own parent.
        solutions[0] = 0;
        self.truncate(steps);
    }
}
