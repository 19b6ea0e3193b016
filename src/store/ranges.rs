//! A set of task numbers, kept as runs.

use serde::{Deserialize, Serialize};

/// Rising, separate, half-open ranges.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Ranges(Vec<[u64; 2]>);

impl Ranges {
    /// Adds a number that is not in the set yet.
    pub fn insert(&mut self, number: u64) {
        let after = self.0.partition_point(|&[start, _]| start <= number);
        let joins_before = after > 0 && self.0[after - 1][1] == number;
        let joins_after = self.0.get(after).is_some_and(|&[start, _]| start == number + 1);
        match (joins_before, joins_after) {
            (true, true) => self.0[after - 1][1] = self.0.remove(after)[1],
            (true, false) => self.0[after - 1][1] += 1,
            (false, true) => self.0[after][0] = number,
            (false, false) => self.0.insert(after, [number, number + 1]),
        }
    }

    pub fn len(&self) -> u64 {
        self.0.iter().map(|[start, end]| end - start).sum()
    }

    /// The `index`th number, from 0, that is not in the set.
    pub fn nth_missing(&self, index: u64) -> u64 {
        let mut number = index;
        for &[start, end] in &self.0 {
            if start > number {
                break;
            }
            number += end - start;
        }
        number
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn behaves_like_a_set_in_any_order() {
        let mut numbers: Vec<u64> = (0..200).collect();
        fastrand::Rng::with_seed(1).shuffle(&mut numbers);
        let mut ranges = Ranges::default();
        for (inserted, &number) in numbers.iter().enumerate() {
            let mut missing = numbers[inserted..].to_vec();
            missing.sort_unstable();
            assert_eq!(
                (0..200 - ranges.len()).map(|index| ranges.nth_missing(index)).collect::<Vec<_>>(),
                missing
            );
            ranges.insert(number);
        }
        assert_eq!(ranges, Ranges(vec![[0, 200]]));
    }
}
