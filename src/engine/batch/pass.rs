//! The vector loops of the batched search.

use crate::{
    engine::scan::{RayShift, RowSegment},
    vector::{Kernel, Lanes, MAX_LANES},
};

/// A window of `length` placements in a buffer of four arrays: three kinds of ray and the safe squares.
pub(super) struct BatchWindow<'a> {
    words: &'a mut [u32],
    stride: usize,
    length: usize,
}

impl<'a> BatchWindow<'a> {
    /// Checks, once, the bounds that the unchecked loads and stores rest on.
    pub fn new(buffer: &'a mut [u32], stride: usize, from: usize, length: usize) -> Self {
        assert!(from + length + MAX_LANES <= stride);
        Self { words: &mut buffer[from..4 * stride], stride, length }
    }

    pub fn safe(&self) -> &[u32] {
        &self.words[3 * self.stride..][..self.length]
    }

    pub fn safe_squares(&self) -> u64 {
        self.safe().iter().map(|safe| u64::from(safe.count_ones())).sum()
    }

    /// Carries the placements down to a row with the free `squares`, and adds to each one's `open`
    /// the squares that are safe there.
    #[inline(always)]
    pub fn visit_row(&mut self, shift: RayShift, squares: u32, open: &mut [u32]) {
        let (columns, rest) = self.words.split_at_mut(self.stride);
        let (rising, rest) = rest.split_at_mut(self.stride);
        let (falling, safe) = rest.split_at_mut(self.stride);
        let RayShift { unblocked, rows } = shift;
        for (open, columns, rising, falling, safe) in
            itertools::izip!(open, columns, rising, falling, safe)
        {
            *columns &= unblocked.columns as u32;
            *rising = (*rising & unblocked.rising as u32) << rows;
            *falling = (*falling & unblocked.falling as u32) >> rows;
            *safe = squares & !(*columns | *rising | *falling);
            *open += safe.count_ones();
        }
    }

    /// # Safety
    /// `index` must be at most `length`.
    #[inline(always)]
    unsafe fn load<L: Lanes>(&self, lanes: L, index: usize) -> (RayLanes<L>, L::Narrow) {
        // SAFETY: `new` checked that each array has a whole vector of room past `length`.
        unsafe {
            let first = self.words.as_ptr().add(index);
            let rays = RayLanes {
                columns: lanes.load(first),
                rising: lanes.load(first.add(self.stride)),
                falling: lanes.load(first.add(2 * self.stride)),
            };
            (rays, lanes.load(first.add(3 * self.stride)))
        }
    }

    /// Packs the lanes in `mask` at `index` and returns the index after them.
    ///
    /// # Safety
    /// `index` must be at most `length`.
    #[inline(always)]
    unsafe fn store<L: Lanes>(
        &mut self,
        lanes: L,
        index: usize,
        mask: u32,
        rays: RayLanes<L>,
        safe: L::Narrow,
    ) -> usize {
        // SAFETY: `new` checked that each array has a whole vector of room past `length`.
        unsafe {
            let first = self.words.as_mut_ptr().add(index);
            lanes.store_packed(first, mask, rays.columns);
            lanes.store_packed(first.add(self.stride), mask, rays.rising);
            lanes.store_packed(first.add(2 * self.stride), mask, rays.falling);
            lanes.store_packed(first.add(3 * self.stride), mask, safe);
        }
        index + mask.count_ones() as usize
    }
}

/// The rays of one placement in each lane.
#[derive(Clone, Copy)]
struct RayLanes<L: Lanes> {
    columns: L::Narrow,
    rising: L::Narrow,
    falling: L::Narrow,
}

impl<L: Lanes> RayLanes<L> {
    #[inline(always)]
    fn with(self, lanes: L, queens: L::Narrow) -> Self {
        Self {
            columns: lanes.or(self.columns, queens),
            rising: lanes.or(self.rising, queens),
            falling: lanes.or(self.falling, queens),
        }
    }

    #[inline(always)]
    fn carried(self, lanes: L, shift: &RayShift) -> Self {
        let unblocked = shift.unblocked;
        let rows = lanes.splat(shift.rows);
        Self {
            columns: lanes.and(self.columns, lanes.splat(unblocked.columns as u32)),
            rising: lanes
                .shift_left(lanes.and(self.rising, lanes.splat(unblocked.rising as u32)), rows),
            falling: lanes
                .shift_right(lanes.and(self.falling, lanes.splat(unblocked.falling as u32)), rows),
        }
    }

    #[inline(always)]
    fn safe(self, lanes: L, squares: u32) -> L::Narrow {
        lanes.without(
            lanes.splat(squares),
            lanes.or(self.columns, lanes.or(self.rising, self.falling)),
        )
    }
}

/// Splits `safe` into its lowest square and the others.
#[inline(always)]
fn split_lowest<L: Lanes>(lanes: L, safe: L::Narrow) -> (L::Narrow, L::Narrow) {
    let below = lanes.add(safe, lanes.splat(u32::MAX));
    (lanes.without(safe, below), lanes.and(safe, below))
}

/// How children are carried to their segment, and which of them are worth keeping.
#[derive(Clone, Copy)]
pub(super) struct ChildFilter {
    shift: RayShift,
    squares: u32,
    /// All ones if a child is kept even without a safe square, since it may skip the segment.
    skip_mask: u32,
    columns: Option<ColumnTest>,
}

/// A child needs more than `floor` of the `watched` columns.
#[derive(Clone, Copy)]
struct ColumnTest {
    watched: u32,
    /// Whether the watched columns should be attacked, or else open.
    attacked: bool,
    floor: u32,
}

impl ChildFilter {
    /// For children that go from `parent` to the `segment` after it, with `queens` queens left to
    /// place.
    pub fn next(parent: &RowSegment, segment: &RowSegment, queens: usize, may_skip: bool) -> Self {
        let floor = queens.checked_sub(segment.later_columns + 1).filter(|_| segment.tight);
        Self {
            shift: parent.to_next,
            squares: segment.squares as u32,
            skip_mask: if may_skip { u32::MAX } else { 0 },
            columns: floor.map(|floor| ColumnTest {
                watched: segment.open_columns as u32,
                attacked: false,
                floor: floor as u32,
            }),
        }
    }

    /// For finished placements, which go from `parent` off the board and must attack all of
    /// `columns`.
    pub fn finished(parent: &RowSegment, columns: u32) -> Self {
        let floor = columns.count_ones().checked_sub(1);
        Self {
            shift: parent.to_bottom,
            squares: 0,
            skip_mask: u32::MAX,
            columns: floor.map(|floor| ColumnTest { watched: columns, attacked: true, floor }),
        }
    }
}

/// Some lanes of a vector, to be stored side by side from index `at`.
#[derive(Clone, Copy)]
pub(super) struct Packed {
    at: usize,
    mask: u32,
}

/// Moves the marks of placements along with their rays, or does nothing if they have none.
pub(super) trait MarkCarrier {
    /// Checks that `carry` may be called with indices up to `length`.
    fn assert_room(&self, _length: usize) {}

    /// Packs the marks of the vector at `index` for those `kept` and for the children `created`.
    ///
    /// # Safety
    /// No index may be above the length that `assert_room` was given.
    #[inline(always)]
    unsafe fn carry<L: Lanes, const PLACE: bool>(
        &mut self,
        _lanes: L,
        _index: usize,
        _kept: Packed,
        _born: Packed,
    ) {
    }
}

impl MarkCarrier for () {}

/// The marks of the placements of a pass: see [`super::ancestry`].
pub(super) struct Marks<'a> {
    pub source: &'a mut [u32],
    pub children: &'a mut [u32],
    /// If the pass places queens, the step that its first placement makes.
    pub first_step: u32,
}

impl MarkCarrier for Marks<'_> {
    fn assert_room(&self, length: usize) {
        assert!(self.source.len().min(self.children.len()) >= length + MAX_LANES);
    }

    #[inline(always)]
    unsafe fn carry<L: Lanes, const PLACE: bool>(
        &mut self,
        lanes: L,
        index: usize,
        kept: Packed,
        created: Packed,
    ) {
        let numbers: [u32; MAX_LANES] = std::array::from_fn(|lane| lane as u32);
        // SAFETY: `numbers` is a whole vector, and both lists have a vector of room past each index.
        unsafe {
            let marks = lanes.load(self.source.as_ptr().add(index));
            let steps = lanes
                .add(lanes.load(numbers.as_ptr()), lanes.splat(self.first_step + index as u32));
            lanes.store_packed(self.source.as_mut_ptr().add(kept.at), kept.mask, marks);
            lanes.store_packed(
                self.children.as_mut_ptr().add(created.at),
                created.mask,
                if PLACE { steps } else { marks },
            );
        }
    }
}

/// Gives each placement of `source` one child, with a new queen if `PLACE`, and keeps in `source`
/// those with safe squares left.
pub(super) struct Advance<'a, M, const PLACE: bool> {
    pub source: BatchWindow<'a>,
    pub children: BatchWindow<'a>,
    pub filter: ChildFilter,
    pub marks: M,
}

pub(super) struct Advanced {
    /// The placements that stay in the source.
    pub kept: usize,
    /// The children that pass the filter.
    pub created: usize,
}

impl<M: MarkCarrier, const PLACE: bool> Kernel for Advance<'_, M, PLACE> {
    type Output = Advanced;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Advanced {
        let Self { mut source, mut children, filter, mut marks } = self;
        assert!(children.length >= source.length);
        marks.assert_room(source.length);
        let mut kept = 0;
        let mut created = 0;
        let mut index = 0;
        while index < source.length {
            let present = (1u32 << (source.length - index).min(L::NARROW)) - 1;
            // SAFETY: `index` is below the length.
            let (rays, safe) = unsafe { source.load(lanes, index) };
            let (queens, rest) =
                if PLACE { split_lowest(lanes, safe) } else { (lanes.splat(0), safe) };
            let child = rays.with(lanes, queens).carried(lanes, &filter.shift);
            let child_safe = child.safe(lanes, filter.squares);
            let mut viable = (lanes.nonzero(child_safe) | filter.skip_mask) & present;
            if let Some(test) = filter.columns {
                let watched = lanes.splat(test.watched);
                let good = if test.attacked {
                    lanes.and(watched, child.columns)
                } else {
                    lanes.without(watched, child.columns)
                };
                viable &= lanes.greater(lanes.count_ones(good), lanes.splat(test.floor));
            }
            let staying = lanes.nonzero(rest) & present;
            // SAFETY: no more are kept or created than were read, so both indices are at most `index`.
            unsafe {
                marks.carry::<L, PLACE>(
                    lanes,
                    index,
                    Packed { at: kept, mask: staying },
                    Packed { at: created, mask: viable },
                );
                kept = source.store(lanes, kept, staying, rays, rest);
                created = children.store(lanes, created, viable, child, child_safe);
            }
            index += L::NARROW;
        }
        Advanced { kept, created }
    }
}

/// The rest of a row, from one of its segments on.
#[derive(Clone, Copy, Default)]
pub(super) struct RowTail {
    pub squares: u32,
    /// The segment that ends the row.
    pub last: usize,
}

/// Places the last queen but one in segment `at`, and counts the squares left for the last.
pub(super) struct Finish<'a> {
    pub source: BatchWindow<'a>,
    pub segments: &'a [RowSegment],
    pub row_tails: &'a [RowTail],
    pub at: usize,
}

pub(super) struct Finished {
    /// The placements that stay in the source.
    pub kept: usize,
    pub solutions: u64,
}

impl Kernel for Finish<'_> {
    type Output = Finished;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Finished {
        let Self { mut source, segments, row_tails, at } = self;
        let mut kept = 0;
        let mut solutions = lanes.splat(0);
        let mut index = 0;
        while index < source.length {
            let present = (source.length - index).min(L::NARROW);
            // SAFETY: `index` is below the length.
            let (rays, safe) = unsafe { source.load(lanes, index) };
            let (queens, rest) = split_lowest(lanes, safe);
            // SAFETY: no more are kept than were read, so `kept` is at most `index`.
            kept = unsafe {
                source.store(lanes, kept, lanes.nonzero(rest) & ((1 << present) - 1), rays, rest)
            };

            let mut rays = rays.with(lanes, queens);
            let mut last = at;
            let mut open = lanes.splat(0);
            while let Some(tail) = row_tails.get(last + 1) {
                rays = rays.carried(lanes, &segments[last].to_next);
                open = lanes.add(open, lanes.count_ones(rays.safe(lanes, tail.squares)));
                last = tail.last;
            }
            solutions = lanes.add(solutions, lanes.first(open, present));
            index += L::NARROW;
        }
        Finished { kept, solutions: lanes.sum(solutions).into() }
    }
}
