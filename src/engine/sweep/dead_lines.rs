//! Finds the *dead* lines of a state: frontier lines whose squares to come are all attacked along
//! other lines.
//!
//! A dead line can take no more queens, whether or not it holds one. Marking it as taken changes no
//! completion, and lets states merge that differ only there.

use crate::board::bits;

/// A line with more squares to come is seldom dead, and is not watched.
pub(super) const MAX_AHEAD: usize = 8;
/// Only the slots in a key's first word are looked at.
pub(super) const WATCHED_SLOTS: usize = 64;
/// The slots that one table covers.
const SLOTS_PER_TABLE: usize = 6;

/// A frontier line that can die, since other frontier lines cross all of its squares to come.
pub(super) struct CrossedLine {
    pub slot: usize,
    /// For each of its squares to come, the slots of the other lines through it.
    pub crossings: Vec<u64>,
}

/// Which squares to come are attacked. Bit `s` of word `k` is for the `k`th such square of the line
/// in slot `s`.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct AttackedAhead([u64; MAX_AHEAD]);

impl AttackedAhead {
    #[inline(always)]
    pub fn with(mut self, other: &Self) -> Self {
        for square in 0..MAX_AHEAD {
            self.0[square] |= other.0[square];
        }
        self
    }

    /// The slots of the lines that have no safe square left.
    #[inline(always)]
    pub fn dead_lines(self) -> u64 {
        self.0.into_iter().fold(u64::MAX, |dead, attacked| dead & attacked)
    }
}

/// Gives the attacked squares for any set of taken slots, a few slots to a table. The default has
/// no tables, and never finds a dead line.
#[derive(Default)]
pub(super) struct AttackedAheadTables {
    /// A line with fewer than `MAX_AHEAD` squares to come has the missing ones marked as attacked.
    lacking: AttackedAhead,
    tables: Vec<[AttackedAhead; 1 << SLOTS_PER_TABLE]>,
}

impl AttackedAheadTables {
    pub fn new(lines: &[CrossedLine]) -> Self {
        let mut lacking = AttackedAhead::default();
        let mut attacked_by =
            [AttackedAhead::default(); WATCHED_SLOTS.next_multiple_of(SLOTS_PER_TABLE)];
        let mut attackers = 0;
        for CrossedLine { slot, crossings } in lines {
            for (square, &crossing) in crossings.iter().enumerate() {
                bits::ones(crossing).for_each(|other| attacked_by[other].0[square] |= 1 << slot);
                attackers |= crossing;
            }
            lacking.0[crossings.len()..].iter_mut().for_each(|attacked| *attacked |= 1 << slot);
        }
        let table = |singles: &[AttackedAhead]| {
            let mut table = [AttackedAhead::default(); 1 << SLOTS_PER_TABLE];
            for taken in 1..table.len() {
                table[taken] =
                    table[taken & (taken - 1)].with(&singles[taken.trailing_zeros() as usize]);
            }
            table
        };
        let tables = (WATCHED_SLOTS - attackers.leading_zeros() as usize).div_ceil(SLOTS_PER_TABLE);
        Self {
            lacking,
            tables: attacked_by.chunks(SLOTS_PER_TABLE).take(tables).map(table).collect(),
        }
    }

    #[inline(always)]
    pub fn of(&self, mut taken: u64) -> AttackedAhead {
        let mut attacked = self.lacking;
        for table in &self.tables {
            attacked = attacked.with(&table[taken as usize % table.len()]);
            taken >>= SLOTS_PER_TABLE;
        }
        attacked
    }
}
