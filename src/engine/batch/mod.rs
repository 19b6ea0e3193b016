//! The batched vector search behind `simd` and `join`.
//!
//! Placements wait in one small buffer for each level, a pair of segment and queens left. A pass
//! takes a batch from one buffer, peels the lowest safe square off each placement and packs the
//! children into the next buffer. Full buffers are drained deepest first, so all stays in cache.

mod pass;
mod trail;

use pass::{Advance, Advanced, BatchWindow, Finish, Finished, Marks, RowTail, Target};
pub(crate) use trail::Trail;

use super::route::{Descent, Rays, Route};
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

    /// Where to trace the search, if its solutions are wanted square by square.
    #[inline(always)]
    fn trail(&mut self) -> Option<&mut Trail> {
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
pub(crate) struct Batches {
    arena: Vec<u32>,
    lengths: Vec<usize>,
    /// In a traced search, a fifth array for each buffer: the marks.
    marks: Vec<u32>,
    /// One for each stop, for counting last queens.
    row_tails: Vec<RowTail>,
}

/// A segment, and the queens to place from it on.
#[derive(Clone, Copy)]
pub(crate) struct BatchLevel {
    pub at: usize,
    pub queens: usize,
}

impl Batches {
    /// Counts the ways to go on from `rays` at `start`, which has a queen to place.
    pub fn count(
        &mut self,
        isa: Isa,
        route: &Route,
        start: BatchLevel,
        rays: Rays,
        sink: &mut impl Sink,
    ) -> Result<u64, Cancelled> {
        self.row_tails.clear();
        self.row_tails.resize(route.stops.len(), RowTail::default());
        for (at, stop) in route.stops.iter().enumerate().rev() {
            let goes_on = route.stops.get(at + 1).is_some_and(|next| next.row == stop.row);
            let rest =
                if goes_on { self.row_tails[at + 1] } else { RowTail { squares: 0, last: at } };
            self.row_tails[at] = RowTail { squares: rest.squares | stop.squares as u32, ..rest };
        }
        self.search(isa, route, None, start, rays, sink)
    }

    /// Hands `sink` every placement of the route's queens that leaves all of `columns` attacked.
    pub fn list(
        &mut self,
        isa: Isa,
        route: &Route,
        columns: u32,
        sink: &mut impl Sink,
    ) -> Result<(), Cancelled> {
        match (route.queens, columns) {
            (0, 0) => {
                if let Some(trail) = sink.trail() {
                    trail.listed.push(Trail::START);
                }
                sink.listed(&[0], &[0], &[0])
            }
            (0, _) => Ok(()),
            (queens, _) => self
                .search(
                    isa,
                    route,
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
        route: &Route,
        listing: Option<u32>,
        start: BatchLevel,
        rays: Rays,
        sink: &mut S,
    ) -> Result<u64, Cancelled> {
        let BatchLevel { at, queens } = start;
        if !route.has_rows(at, queens) || !route.stops[at].has_columns(rays, queens) {
            return Ok(0);
        }
        let spare = route.stops.len() - at - queens;
        let levels = (spare + 1) * queens + 1;
        let batch = (ARENA_BYTES / 32 / levels).clamp(MAX_LANES, BATCH) / MAX_LANES * MAX_LANES;
        let stride = 2 * batch + MAX_LANES;
        if self.arena.len() < levels * 4 * stride {
            self.arena = vec![0; levels * 4 * stride];
        }
        self.lengths.clear();
        self.lengths.resize(levels, 0);
        if sink.trail().is_some() && self.marks.len() < levels * stride {
            self.marks = vec![0; levels * stride];
        }
        let mut search = BatchSearch {
            batches: self,
            isa,
            route,
            listing,
            sink,
            spare,
            batch,
            stride,
            solutions: 0,
        };

        let slot = search.slot(start);
        let safe = route.stops[at].squares & !rays.all();
        for (array, mask) in [rays.columns, rays.rising, rays.falling, safe].into_iter().enumerate()
        {
            search.batches.arena[(slot * 4 + array) * stride] = mask as u32;
        }
        if search.sink.trail().is_some() {
            search.batches.marks[slot * stride] = Trail::START;
        }
        search.batches.lengths[slot] = usize::from(safe != 0 || spare > 0);
        search.settle(start, 0)?;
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

/// One search under way. Between passes every buffer but the one in hand holds less than a batch.
struct BatchSearch<'a, S> {
    batches: &'a mut Batches,
    isa: Isa,
    route: &'a Route,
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
    /// Slot 0 is for finished placements; the others rise with the queens left and the spare segments.
    fn slot(&self, BatchLevel { at, queens }: BatchLevel) -> usize {
        match queens {
            0 => 0,
            _ => 1 + (queens - 1) * (self.spare + 1) + (self.route.stops.len() - at - queens),
        }
    }

    /// Whether solutions are counted square by square.
    #[inline(always)]
    fn tallies(&mut self) -> bool {
        self.sink.trail().is_some() && self.listing.is_none()
    }

    /// Deals with placements that have just arrived at `level`, from index `from` on.
    fn settle(&mut self, level: BatchLevel, from: usize) -> Result<(), Cancelled> {
        let BatchLevel { at, queens } = level;
        let arrived = self.batches.lengths[self.slot(level)] > from;
        // A traced last queen is tried in all later segments at once.
        let may_skip = queens > 1 || !self.tallies();
        if arrived && may_skip && self.route.has_rows(at + 1, queens) {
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
        let stop = &self.route.stops[at];
        let target = match self.listing {
            Some(columns) if child.queens == 0 => Target::finished(stop, columns),
            _ => {
                let may_skip = self.route.has_rows(at + 2, child.queens);
                Target::next(stop, &self.route.stops[at + 1], child.queens, may_skip)
            }
        };
        let slot = self.slot(level);
        let child_slot = self.slot(child);
        let Batches { arena, lengths, marks, .. } = &mut *self.batches;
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
        let Advanced { kept, born } = match self.sink.trail() {
            None => self.isa.run(Advance::<_, PLACE> { source, children, target, marks: () }),
            Some(trail) => {
                if trail.needs_tidying() {
                    let buffers = marks.chunks_mut(self.stride).zip(&*lengths);
                    trail.tidy(buffers.flat_map(|(marks, &length)| &mut marks[..length]));
                }
                let (lower, upper) = marks.split_at_mut(slot * self.stride);
                let marks = &mut upper[from..];
                let first_step = if PLACE {
                    trail.extend(self.isa, stop.row, &marks[..taken], source.safe())
                } else {
                    0
                };
                let marks = Marks {
                    source: marks,
                    children: &mut lower[child_slot * self.stride + before..],
                    first_step,
                };
                self.isa.run(Advance::<_, PLACE> { source, children, target, marks })
            }
        };
        lengths[slot] = from + kept;
        lengths[child_slot] = before + born;
        if PLACE {
            self.sink.passed(taken as u64, 0)?;
        }
        match child.queens {
            0 if before + born >= self.batch => self.deliver(),
            0 => Ok(()),
            _ => self.settle(child, before),
        }
    }

    /// Counts the solutions of placements with one or two queens to go, without storing any.
    fn finish(&mut self, level: BatchLevel, from: usize) -> Result<(), Cancelled> {
        let BatchLevel { at, queens } = level;
        let slot = self.slot(level);
        let Batches { arena, lengths, row_tails, .. } = &mut *self.batches;
        let taken = lengths[slot] - from;
        let source =
            BatchWindow::new(&mut arena[slot * 4 * self.stride..], self.stride, from, taken);
        let Finished { kept, solutions } = match queens {
            1 => Finished { kept: 0, solutions: source.safe_squares() },
            _ => self.isa.run(Finish { source, stops: &self.route.stops, row_tails, at }),
        };
        lengths[slot] = from + kept;
        self.solutions += solutions;
        self.sink.passed(solutions + if queens == 1 { 0 } else { taken as u64 }, solutions)
    }

    /// Credits the trail with the solutions of the placements that have one queen to go.
    fn tally_last_queens(&mut self, level: BatchLevel, from: usize) -> Result<(), Cancelled> {
        let slot = self.slot(level);
        let Batches { arena, lengths, marks, row_tails } = &mut *self.batches;
        let Some(trail) = self.sink.trail() else { return Ok(()) };
        let taken = std::mem::replace(&mut lengths[slot], from) - from;
        let mut shelf =
            BatchWindow::new(&mut arena[slot * 4 * self.stride..], self.stride, from, taken);
        let open = &mut [0; BATCH][..taken];
        let stops = &self.route.stops;
        let solutions = self.isa.compile(
            #[inline(always)]
            || {
                let mut at = level.at;
                let mut descent = Descent { survivors: Rays::default().with(u64::MAX), rows: 0 };
                while let Some(tail) = row_tails.get(at) {
                    shelf.visit_row(descent, tail.squares, open);
                    trail.count_last_queens(stops[at].row, shelf.safe());
                    descent = stops[tail.last].onward;
                    at = tail.last + 1;
                }
                open.iter().sum::<u32>().into()
            },
        );
        if solutions > 0 {
            trail.credit(&marks[slot * self.stride + from..], open);
        }
        self.solutions += solutions;
        self.sink.passed(solutions, solutions)
    }

    fn deliver(&mut self) -> Result<(), Cancelled> {
        let length = std::mem::take(&mut self.batches.lengths[0]);
        if let Some(trail) = self.sink.trail() {
            trail.listed.extend(&self.batches.marks[..length]);
        }
        let array = |index: usize| &self.batches.arena[index * self.stride..][..length];
        if length == 0 { Ok(()) } else { self.sink.listed(array(0), array(1), array(2)) }
    }
}
