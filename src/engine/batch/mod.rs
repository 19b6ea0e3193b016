//! The batched vector search behind `simd` and `join`.
//!
//! A vector is full only if many placements need the same work at once, which plain recursion never
//! offers. So placements wait in one small buffer for each *level*: a row segment and a number of
//! queens left. A *pass* takes a batch from one buffer, puts a queen on the lowest safe square of
//! each placement, and packs the children into the next buffer. A placement stays while it has safe
//! squares left. Full buffers are drained deepest first, so all of them stay in cache.
//!
//! On the empty 4×4 board the first buffer holds the empty placement, with four safe squares. Four
//! passes move its four children to the second buffer. There one pass gives each of the four a
//! child at once, and a second pass does so for the two that have another safe square.

mod ancestry;
mod pass;

pub(crate) use ancestry::Ancestry;
use pass::{Advance, Advanced, BatchWindow, ChildFilter, Finish, Finished, Marks, RowTail};

use super::scan::{RayShift, Rays, RowScan};
use crate::{
    schedule::Cancelled,
    vector::{Isa, MAX_LANES},
};

/// The widest board that fits the 32-bit lanes.
pub(crate) const MAX_WIDTH: usize = 32;

const BATCH: usize = 256;
/// Boards with very many levels get smaller batches to stay near this many bytes a worker.
const ARENA_BYTES: usize = 4 << 20;

/// Receives what a batched search does.
pub(crate) trait Sink {
    /// Called after every pass, with the queens that it placed and the solutions that it counted.
    fn passed(&mut self, nodes: u64, solutions: u64) -> Result<(), Cancelled>;

    /// Where to record each placement's ancestry, if the solutions are wanted square by square.
    #[inline(always)]
    fn ancestry(&mut self) -> Option<&mut Ancestry> {
        None
    }

    /// When listing: finished placements as their rays below the last row, by kind of line.
    fn listed(
        &mut self,
        _columns: &[u32],
        _rising: &[u32],
        _falling: &[u32],
    ) -> Result<(), Cancelled> {
        Ok(())
    }
}

/// One worker's buffers.
#[derive(Default)]
pub(crate) struct BatchBuffers {
    /// For each buffer, four arrays of placements: the three kinds of ray, and the safe squares.
    arena: Vec<u32>,
    /// How many placements each buffer holds.
    lengths: Vec<usize>,
    /// If ancestry is recorded, a fifth array for each buffer: the marks.
    marks: Vec<u32>,
    /// One for each segment, for counting last queens.
    row_tails: Vec<RowTail>,
}

/// A segment, and the queens to place from it on.
#[derive(Clone, Copy)]
pub(crate) struct BatchLevel {
    pub at: usize,
    pub queens: usize,
}

impl BatchBuffers {
    /// Counts the ways to go on from `rays` at `start`, which has a queen to place.
    pub fn count(
        &mut self,
        isa: Isa,
        scan: &RowScan,
        start: BatchLevel,
        rays: Rays,
        sink: &mut impl Sink,
    ) -> Result<u64, Cancelled> {
        self.row_tails.clear();
        self.row_tails.resize(scan.segments.len(), RowTail::default());
        for (at, segment) in scan.segments.iter().enumerate().rev() {
            let goes_on = scan.segments.get(at + 1).is_some_and(|next| next.row == segment.row);
            let rest =
                if goes_on { self.row_tails[at + 1] } else { RowTail { squares: 0, last: at } };
            self.row_tails[at] = RowTail { squares: rest.squares | segment.squares as u32, ..rest };
        }
        self.search(isa, scan, None, start, rays, sink)
    }

    /// Hands `sink` every placement of the scan's queens that leaves all of `columns` attacked.
    pub fn list(
        &mut self,
        isa: Isa,
        scan: &RowScan,
        columns: u32,
        sink: &mut impl Sink,
    ) -> Result<(), Cancelled> {
        match (scan.queens, columns) {
            (0, 0) => {
                if let Some(ancestry) = sink.ancestry() {
                    ancestry.listed.push(Ancestry::START);
                }
                sink.listed(&[0], &[0], &[0])
            }
            (0, _) => Ok(()),
            (queens, _) => self
                .search(
                    isa,
                    scan,
                    Some(columns),
                    BatchLevel { at: 0, queens },
                    Rays::default(),
                    sink,
                )
                .map(drop),
        }
    }

    fn search<S: Sink>(
        &mut self,
        isa: Isa,
        scan: &RowScan,
        listing: Option<u32>,
        start: BatchLevel,
        rays: Rays,
        sink: &mut S,
    ) -> Result<u64, Cancelled> {
        let BatchLevel { at, queens } = start;
        if !scan.has_rows(at, queens) || !scan.segments[at].has_columns(rays, queens) {
            return Ok(0);
        }
        let spare = scan.segments.len() - at - queens;
        let levels = (spare + 1) * queens + 1;
        let batch = (ARENA_BYTES / 32 / levels).clamp(MAX_LANES, BATCH) / MAX_LANES * MAX_LANES;
        let stride = 2 * batch + MAX_LANES;
        if self.arena.len() < levels * 4 * stride {
            self.arena = vec![0; levels * 4 * stride];
        }
        self.lengths.clear();
        self.lengths.resize(levels, 0);
        if sink.ancestry().is_some() && self.marks.len() < levels * stride {
            self.marks = vec![0; levels * stride];
        }
        let mut search = BatchSearch {
            batches: self,
            isa,
            scan,
            listing,
            sink,
            spare,
            batch,
            stride,
            solutions: 0,
        };

        let slot = search.slot(start);
        let safe = scan.segments[at].squares & !rays.all();
        for (array, mask) in [rays.columns, rays.rising, rays.falling, safe].into_iter().enumerate()
        {
            search.batches.arena[(slot * 4 + array) * stride] = mask as u32;
        }
        if search.sink.ancestry().is_some() {
            search.batches.marks[slot * stride] = Ancestry::START;
        }
        search.batches.lengths[slot] = usize::from(safe != 0 || spare > 0);
        search.receive(start, 0)?;
        // Children have fewer queens or a later segment, so this order empties every buffer.
        for left in (1..=queens).rev() {
            for skipped in 0..=spare {
                search.drain(BatchLevel { at: at + queens - left + skipped, queens: left }, 1)?;
            }
        }
        search.deliver()?;
        Ok(search.solutions)
    }
}

/// One search under way. Between passes every buffer but the current one holds less than a batch.
struct BatchSearch<'a, S> {
    batches: &'a mut BatchBuffers,
    isa: Isa,
    scan: &'a RowScan,
    /// The columns that listed placements must attack; `None` when counting.
    listing: Option<u32>,
    sink: &'a mut S,
    /// The segments that may stay empty.
    spare: usize,
    batch: usize,
    /// The room in each of a buffer's four arrays.
    stride: usize,
    solutions: u64,
}

impl<S: Sink> BatchSearch<'_, S> {
    /// The buffer of a level. Slot 0 is for finished placements; the others rise with the queens
    /// left and the spare segments.
    fn slot(&self, BatchLevel { at, queens }: BatchLevel) -> usize {
        match queens {
            0 => 0,
            _ => 1 + (queens - 1) * (self.spare + 1) + (self.scan.segments.len() - at - queens),
        }
    }

    /// Whether solutions are counted square by square.
    #[inline(always)]
    fn tallies(&mut self) -> bool {
        self.sink.ancestry().is_some() && self.listing.is_none()
    }

    /// Takes in the placements that have just arrived at `level`, from index `from` on. If the
    /// segment may stay empty they are also sent on without a queen.
    fn receive(&mut self, level: BatchLevel, from: usize) -> Result<(), Cancelled> {
        let BatchLevel { at, queens } = level;
        let arrived = self.batches.lengths[self.slot(level)] > from;
        // When tallying, the last queen is tried in all later segments at once, so no segment is
        // skipped here.
        let may_skip = queens > 1 || !self.tallies();
        if arrived && may_skip && self.scan.has_rows(at + 1, queens) {
            self.advance::<false>(level, from)?;
        }
        self.drain(level, self.batch)
    }

    /// Places queens at `level` until fewer than `threshold` placements wait there.
    fn drain(&mut self, level: BatchLevel, threshold: usize) -> Result<(), Cancelled> {
        let slot = self.slot(level);
        while self.batches.lengths[slot] >= threshold {
            let from = self.batches.lengths[slot].saturating_sub(self.batch);
            match (level.queens, self.listing) {
                (1, None) if self.tallies() => self.tally_last_queens(level, from)?,
                (1 | 2, None) if !self.tallies() => self.finish(level, from)?,
                _ => self.advance::<true>(level, from)?,
            }
        }
        Ok(())
    }

    /// Sends the placements from `from` on to the next segment, with a new queen or without.
    fn advance<const PLACE: bool>(
        &mut self,
        level: BatchLevel,
        from: usize,
    ) -> Result<(), Cancelled> {
        let BatchLevel { at, queens } = level;
        let child = BatchLevel { at: at + 1, queens: queens - usize::from(PLACE) };
        let segment = &self.scan.segments[at];
        let filter = match self.listing {
            Some(columns) if child.queens == 0 => ChildFilter::finished(segment, columns),
            _ => {
                let may_skip = self.scan.has_rows(at + 2, child.queens);
                ChildFilter::next(segment, &self.scan.segments[at + 1], child.queens, may_skip)
            }
        };
        let slot = self.slot(level);
        let child_slot = self.slot(child);
        let BatchBuffers { arena, lengths, marks, .. } = &mut *self.batches;
        let taken = lengths[slot] - from;
        let before = lengths[child_slot];
        // A child's slot is always the lower one.
        let (lower, upper) = arena.split_at_mut(slot * 4 * self.stride);
        let source = BatchWindow::new(upper, self.stride, from, taken);
        let children = BatchWindow::new(
            &mut lower[child_slot * 4 * self.stride..],
            self.stride,
            before,
            taken,
        );
        let Advanced { kept, created } = match self.sink.ancestry() {
            None => self.isa.run(Advance::<_, PLACE> { source, children, filter, marks: () }),
            Some(ancestry) => {
                if ancestry.needs_compacting() {
                    let buffers = marks.chunks_mut(self.stride).zip(&*lengths);
                    ancestry.compact(buffers.flat_map(|(marks, &length)| &mut marks[..length]));
                }
                let (lower, upper) = marks.split_at_mut(slot * self.stride);
                let marks = &mut upper[from..];
                let first_step = if PLACE {
                    ancestry.extend(self.isa, segment.row, &marks[..taken], source.safe())
                } else {
                    0
                };
                let marks = Marks {
                    source: marks,
                    children: &mut lower[child_slot * self.stride + before..],
                    first_step,
                };
                self.isa.run(Advance::<_, PLACE> { source, children, filter, marks })
            }
        };
        lengths[slot] = from + kept;
        lengths[child_slot] = before + created;
        if PLACE {
            self.sink.passed(taken as u64, 0)?;
        }
        match child.queens {
            0 if before + created >= self.batch => self.deliver(),
            0 => Ok(()),
            _ => self.receive(child, before),
        }
    }

    /// Counts the solutions of placements with one or two queens to go, without storing any.
    fn finish(&mut self, level: BatchLevel, from: usize) -> Result<(), Cancelled> {
        let BatchLevel { at, queens } = level;
        let slot = self.slot(level);
        let BatchBuffers { arena, lengths, row_tails, .. } = &mut *self.batches;
        let taken = lengths[slot] - from;
        let source =
            BatchWindow::new(&mut arena[slot * 4 * self.stride..], self.stride, from, taken);
        let Finished { kept, solutions } = match queens {
            1 => Finished { kept: 0, solutions: source.safe_squares() },
            _ => self.isa.run(Finish { source, segments: &self.scan.segments, row_tails, at }),
        };
        lengths[slot] = from + kept;
        self.solutions += solutions;
        self.sink.passed(solutions + if queens == 1 { 0 } else { taken as u64 }, solutions)
    }

    /// Credits the ancestry with the solutions of the placements that have one queen to go.
    fn tally_last_queens(&mut self, level: BatchLevel, from: usize) -> Result<(), Cancelled> {
        let slot = self.slot(level);
        let BatchBuffers { arena, lengths, marks, row_tails } = &mut *self.batches;
        let Some(ancestry) = self.sink.ancestry() else { return Ok(()) };
        let taken = std::mem::replace(&mut lengths[slot], from) - from;
        let mut window =
            BatchWindow::new(&mut arena[slot * 4 * self.stride..], self.stride, from, taken);
        let open = &mut [0; BATCH][..taken];
        let segments = &self.scan.segments;
        let solutions = self.isa.compile(
            #[inline(always)]
            || {
                let mut at = level.at;
                let mut shift = RayShift { unblocked: Rays::default().with(u64::MAX), rows: 0 };
                while let Some(tail) = row_tails.get(at) {
                    window.visit_row(shift, tail.squares, open);
                    ancestry.count_last_queens(segments[at].row, window.safe());
                    shift = segments[tail.last].to_next;
                    at = tail.last + 1;
                }
                open.iter().sum::<u32>().into()
            },
        );
        if solutions > 0 {
            ancestry.credit(&marks[slot * self.stride + from..], open);
        }
        self.solutions += solutions;
        self.sink.passed(solutions, solutions)
    }

    /// Hands the finished placements to the sink.
    fn deliver(&mut self) -> Result<(), Cancelled> {
        let length = std::mem::take(&mut self.batches.lengths[0]);
        if let Some(ancestry) = self.sink.ancestry() {
            ancestry.listed.extend(&self.batches.marks[..length]);
        }
        let array = |index: usize| &self.batches.arena[index * self.stride..][..length];
        if length == 0 { Ok(()) } else { self.sink.listed(array(0), array(1), array(2)) }
    }
}
