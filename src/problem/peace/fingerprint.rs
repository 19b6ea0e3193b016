//! A checksum of what each task of a proof covers.
//!
//! Checkpoints and shards record tasks by number. If two runs meant different parts of the search by
//! one number, together they could leave a gap and still call the result proved.

use crc32fast::Hasher;

use super::PeaceBoard;
use crate::{schedule::Job, store::Shard};

/// Up to this many tasks are all described. Of more, this many are, at even steps.
const MOST_DESCRIBED: u64 = 1 << 18;

/// Stored checkpoints and shards depend on what is added to a fingerprint, and in which order.
#[derive(Default)]
pub(super) struct Fingerprint(Hasher);

/// An exact search that can say what its tasks cover.
pub(super) trait ExactSearch: Job<Total = ()> {
    /// Adds what all tasks have in common.
    fn describe(&self, _fingerprint: &mut Fingerprint) {}

    fn describe_task(&self, task: Self::Task, fingerprint: &mut Fingerprint);
}

impl Fingerprint {
    /// Covers the tasks of `search` in their order, the squares and segments that they name by
    /// number, and how they are dealt to so many `shards`.
    pub fn of(search: &impl ExactSearch, peace_board: &PeaceBoard, shards: u64) -> u32 {
        let mut fingerprint = Self::default();
        let tasks = search.task_count();
        fingerprint.add([tasks]);
        for (square, segments) in peace_board.lines.squares.iter().zip(&peace_board.lines.through) {
            let numbers = [square.row, square.column].into_iter().chain(*segments);
            fingerprint.add(numbers.map(|number| number as u64));
        }
        let first_shard = Shard { index: 1, of: shards };
        fingerprint.add(spread_over(tasks / shards).map(|nth| first_shard.task(nth)));
        search.describe(&mut fingerprint);
        for number in spread_over(tasks) {
            search.describe_task(search.task(number), &mut fingerprint);
        }
        fingerprint.0.finalize()
    }

    pub fn add(&mut self, numbers: impl IntoIterator<Item = u64>) {
        numbers.into_iter().for_each(|number| self.0.update(&number.to_le_bytes()));
    }
}

fn spread_over(count: u64) -> impl Iterator<Item = u64> {
    // An odd step does not fall in with the powers of two that tasks are numbered by.
    let step = count.div_ceil(MOST_DESCRIBED) | 1;
    (0..count.div_ceil(step)).map(move |index| index * step)
}
