//! Counts N+k arrangements by meet in the middle. Each half of the board chooses its own pawns.
//!
//! Each column segment across the cut holds exactly one queen, so the two halves take complementary
//! sets of columns, and only their diagonals remain to be matched. A task fixes the number of pawns
//! in the top half, and which *outer* columns it takes: a few at each edge. Within a task, halves
//! go into buckets by the *inner* columns that they take, and each pair of buckets goes to the
//! [`Matcher`].

use super::{
    Separation,
    row::{RowAttacks, RowPieces, above},
};
use crate::{
    Count,
    board::bits,
    combinatorics::{Scrambler, orbit_weight},
    engine::matcher::Matcher,
    schedule::{Cancelled, Job, Meter},
    vector::Isa,
};

/// Longer lists than this gain little.
const LONGEST_LIST: usize = 1 << 21;
/// The most columns by which a list is sorted into buckets.
const INNER_COLUMNS: usize = 12;

/// What a task fixes about one half. The task itself is the top half's case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HalfCase {
    pawns: usize,
    /// The outer columns that it takes.
    taken: u64,
}

pub(super) struct HalfJoin {
    problem: Separation,
    /// How many columns at each edge are outer.
    outer: usize,
    tasks: Scrambler,
    symmetric: bool,
    /// The most halves in one list, given a worker's memory.
    longest: usize,
    isa: Isa,
}

impl HalfJoin {
    pub fn new(problem: Separation, symmetric: bool, memory: usize) -> Self {
        let Separation { side, pawns } = problem;
        // More outer columns make more and shorter tasks, but list the inner nodes more often.
        // Stored checkpoints depend on this formula.
        let for_length =
            (side.saturating_sub(8) / 2).max(3) + (side + pawns).saturating_sub(17) / 2;
        let outer = for_length.max(side.saturating_sub(INNER_COLUMNS).div_ceil(2)).min(side / 2);
        let longest = (memory / 48).clamp(1 << 12, LONGEST_LIST);
        let tasks = Scrambler::new((pawns as u64 + 1) << (2 * outer));
        Self { problem, outer, tasks, symmetric, longest, isa: Isa::best() }
    }

    fn outer_columns(&self) -> u64 {
        bits::low(self.outer) | bits::mirrored(bits::low(self.outer), self.problem.side)
    }

    /// How many times a task counts: once for each task that it stands for by symmetry, and 0 if
    /// another stands for it.
    fn weight(&self, task: HalfCase) -> u128 {
        if !self.symmetric {
            return 1;
        }
        let side = self.problem.side;
        // Only an even side has halves of one height, which can change places.
        let flipped = if side.is_multiple_of(2) { self.rest(task) } else { task };
        let mirrored =
            |case: HalfCase| HalfCase { taken: bits::mirrored(case.taken, side), ..case };
        orbit_weight(&task, &[task, mirrored(task), flipped, mirrored(flipped)]).into()
    }

    /// What `case` leaves to the other half.
    fn rest(&self, case: HalfCase) -> HalfCase {
        HalfCase {
            pawns: self.problem.pawns - case.pawns,
            taken: self.outer_columns() & !case.taken,
        }
    }

    /// The pairs of a stored and a streamed half that fit together, each counted `weight` times.
    fn join(
        &self,
        stored: &mut [Vec<u64>],
        streamed: &mut [Vec<u64>],
        weight: u128,
        matcher: &mut Matcher,
        meter: &mut Meter,
    ) -> Result<u128, Cancelled> {
        let diagonals = 2 * (self.problem.side - 1);
        let mut total = 0;
        for (masks, queries) in stored.iter_mut().zip(streamed) {
            if !masks.is_empty() && !queries.is_empty() {
                let pairs = matcher.count(self.isa, masks, queries, diagonals, meter)?;
                let found = weight * u128::from(pairs);
                meter.found(found);
                total += found;
            }
        }
        Ok(total)
    }
}

#[derive(Default)]
pub(super) struct HalfJoinScratch {
    stored: Buckets,
    streamed: Buckets,
    matcher: Matcher,
}

/// Halves by the inner columns that the top half takes.
#[derive(Default)]
struct Buckets {
    buckets: Vec<Vec<u64>>,
    length: usize,
}

impl Job for HalfJoin {
    type Task = HalfCase;
    type Scratch = HalfJoinScratch;
    type Total = Count;

    fn task_count(&self) -> u64 {
        self.tasks.count
    }

    fn task(&self, number: u64) -> HalfCase {
        let case = self.tasks.apply(number);
        let left = case & bits::low(self.outer);
        let right = case >> self.outer & bits::low(self.outer);
        HalfCase {
            pawns: (case >> (2 * self.outer)) as usize,
            taken: left | right << (self.problem.side - self.outer),
        }
    }

    fn run(
        &self,
        task: HalfCase,
        scratch: &mut HalfJoinScratch,
        meter: &mut Meter,
    ) -> Result<Count, Cancelled> {
        let weight = self.weight(task);
        if weight == 0 {
            return Ok(Count::default());
        }
        let side = self.problem.side;
        let half = |below, rows, HalfCase { pawns, taken }| HalfBoard {
            halves: self,
            below,
            rows,
            pawns,
            taken,
        };
        let top = half(false, side / 2, task);
        let bottom = half(true, side - top.rows, self.rest(task));
        // The half with fewer pawns is far smaller, and is listed once and stored, while the other
        // is listed in pieces and matched against it.
        let [small, large] = if top.pawns <= bottom.pawns { [top, bottom] } else { [bottom, top] };
        let HalfJoinScratch { stored, streamed, matcher } = scratch;
        let mut total = 0;
        small.list(stored, meter, &mut |stored, meter| {
            large.list(streamed, meter, &mut |streamed, meter| {
                total += self.join(stored, streamed, weight, matcher, meter)?;
                Ok(())
            })
        })?;
        Ok(total.into())
    }
}

/// Takes a list's buckets when it is full.
type OnFull<'a> = dyn FnMut(&mut [Vec<u64>], &mut Meter) -> Result<(), Cancelled> + 'a;

/// The rows on one side of the cut, walked from the edge of the board towards it.
#[derive(Clone, Copy)]
struct HalfBoard<'a> {
    halves: &'a HalfJoin,
    below: bool,
    rows: usize,
    pawns: usize,
    /// The outer columns that must end with a queen; the others must not.
    taken: u64,
}

impl HalfBoard<'_> {
    /// Calls `on_full` with each list's worth of this half's placements.
    fn list(
        self,
        list: &mut Buckets,
        meter: &mut Meter,
        on_full: &mut OnFull,
    ) -> Result<(), Cancelled> {
        let side = self.halves.problem.side;
        let outer = self.halves.outer;
        list.buckets.resize(1 << (side - 2 * outer), Vec::new());
        let barred = self.halves.outer_columns() & !self.taken;
        let edges = 1 | 1 << (side - 1);
        // No pawn stands at an edge, so an edge column that a queen takes is never freed again.
        let mut lister = HalfLister {
            half: self,
            side,
            outer,
            board: bits::low(side) & !(barred & edges),
            inside: !edges,
            barred,
            list,
            meter,
            on_full,
            visits: 0,
        };
        lister.walk(self.rows, self.pawns, RowAttacks::default())?;
        lister.flush()
    }
}

/// Lists the placements of one half by backtracking, row by row.
struct HalfLister<'a, 'f> {
    half: HalfBoard<'a>,
    side: usize,
    outer: usize,
    /// The columns on which a queen may stand.
    board: u64,
    /// The columns on which a pawn may stand.
    inside: u64,
    /// The outer columns that must not end with a queen.
    barred: u64,
    list: &'a mut Buckets,
    meter: &'a mut Meter,
    on_full: &'a mut OnFull<'f>,
    visits: u32,
}

impl HalfLister<'_, '_> {
    /// Fills `rows` more rows with exactly `pawns` more pawns.
    fn walk(&mut self, rows: usize, pawns: usize, attacks: RowAttacks) -> Result<(), Cancelled> {
        self.visits = self.visits.wrapping_add(1);
        if self.visits.is_multiple_of(1 << 16) {
            self.meter.check()?;
        }
        if self.list.length >= self.half.halves.longest {
            self.flush()?;
        }
        if rows == 0 {
            self.keep(pawns, attacks);
            return Ok(());
        }
        self.extend(rows - 1, pawns, attacks, RowPieces::default(), attacks.safe(self.board))
    }

    /// Goes on with `row` by a queen on one of `safe`; `rows` more rows follow.
    fn extend(
        &mut self,
        rows: usize,
        pawns: usize,
        attacks: RowAttacks,
        row: RowPieces,
        mut safe: u64,
    ) -> Result<(), Cancelled> {
        let wrong = attacks.columns & !row.pawns & self.barred | row.queens & self.barred;
        if pawns == 0 {
            // With no pawn to undo anything, only the columns that may end with a queen are open.
            safe &= if wrong == 0 { !self.barred } else { 0 };
        }
        while safe != 0 {
            let queen = safe & safe.wrapping_neg();
            safe ^= queen;
            let row = RowPieces { queens: row.queens | queen, ..row };
            let next = attacks.after(row);
            if rows == 0 {
                self.keep(pawns, next);
            } else if self.is_promising(rows, pawns, next) {
                self.walk(rows, pawns, next)?;
            }
            if pawns > 0 && safe != 0 {
                let mut spots =
                    attacks.columns & self.inside & above(queen) & bits::low(safe.ilog2() as usize);
                while spots != 0 {
                    let pawn = spots & spots.wrapping_neg();
                    spots ^= pawn;
                    self.extend(
                        rows,
                        pawns - 1,
                        attacks,
                        RowPieces { pawns: row.pawns | pawn, ..row },
                        safe & above(pawn),
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Whether `rows` more rows with `pawns` more pawns may still finish the half. All of these
    /// must hold:
    ///
    /// - each barred column that has a queen can get a pawn;
    /// - the queens to come are enough for the outer columns that lack one (tested only near the
    ///   cut);
    /// - the next row has a safe square, and two if it is the last and must hold a pawn.
    #[inline(always)]
    fn is_promising(&self, rows: usize, pawns: usize, attacks: RowAttacks) -> bool {
        let mut wrong = attacks.columns & self.barred;
        let mut missing = self.half.taken & !attacks.columns;
        let safe = attacks.safe(self.board);
        // Clearing a bit at a time is quick for the few that matter, and needs no counting instruction.
        (0..pawns).for_each(|_| wrong &= wrong.wrapping_sub(1));
        if rows + pawns <= 2 {
            (0..rows + pawns).for_each(|_| missing &= missing.wrapping_sub(1));
        } else {
            missing = 0;
        }
        wrong | missing == 0 && safe != 0 && (rows > 1 || pawns == 0 || safe & (safe - 1) != 0)
    }

    /// Adds a finished half to the list, if it has used all its pawns and takes the right outer
    /// columns.
    #[inline(always)]
    fn keep(&mut self, pawns: usize, attacks: RowAttacks) {
        if pawns > 0 || attacks.columns & (self.half.taken | self.barred) != self.half.taken {
            return;
        }
        // Diagonals are named by their place on the row below the cut, less the one that cannot cross.
        let crossing = bits::low(self.side - 1);
        let mut seen = RowAttacks { rising: attacks.rising >> 1, ..attacks };
        if self.half.below {
            seen =
                RowAttacks { columns: !seen.columns, rising: seen.falling, falling: seen.rising };
        }
        let bucket = (seen.columns >> self.outer) as usize & (self.list.buckets.len() - 1);
        let diagonals = seen.rising & crossing | (seen.falling & crossing) << (self.side - 1);
        self.list.buckets[bucket].push(diagonals);
        self.list.length += 1;
    }

    fn flush(&mut self) -> Result<(), Cancelled> {
        if std::mem::take(&mut self.list.length) > 0 {
            (self.on_full)(&mut self.list.buckets, self.meter)?;
            for bucket in &mut self.list.buckets {
                // Different buckets fill up each time, so unused capacity would add up.
                bucket.shrink_to(bucket.len());
                bucket.clear();
            }
        }
        Ok(())
    }
}
