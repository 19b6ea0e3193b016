//! Numbering subsets and cases, so that tasks can be told by a number alone.

use crate::board::bits;

static PASCAL: [[u64; 65]; 65] = {
    let mut triangle = [[0; 65]; 65];
    let mut n = 0;
    while n <= 64 {
        triangle[n][0] = 1;
        let mut k = 1;
        while k <= n {
            triangle[n][k] = triangle[n - 1][k - 1] + triangle[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    triangle
};

/// The ways to choose `k` of `n` things, both at most 64.
pub(crate) fn binomial(n: usize, k: usize) -> u64 {
    PASCAL[n][k]
}

/// Subset number `rank`, from 0, among those of `set` with `size` members.
pub(crate) fn nth_subset(set: u64, mut size: usize, mut rank: u64) -> u64 {
    let mut subset = 0;
    let mut left = set.count_ones() as usize;
    for member in bits::ones(set) {
        left -= 1;
        if size > 0 && rank >= binomial(left, size) {
            rank -= binomial(left, size);
            size -= 1;
            subset |= 1 << member;
        }
    }
    subset
}

/// Every subset of `set` with `size` members.
pub(crate) fn subsets(set: u64, size: usize) -> impl Iterator<Item = u64> {
    (0..binomial(set.count_ones() as usize, size)).map(move |rank| nth_subset(set, size, rank))
}

/// Permutes the numbers below a count, sending neighbours far apart: it multiplies by about the
/// count over the golden ratio, modulo the count. Stored checkpoints depend on this formula.
#[derive(Clone, Copy)]
pub(crate) struct Scrambler {
    pub count: u64,
    multiplier: u64,
}

impl Scrambler {
    pub fn new(count: u64) -> Self {
        let golden = (u128::from(count) * 618_033_988_749 / 1_000_000_000_000) as u64;
        let is_coprime = |&candidate: &u64| greatest_common_divisor(candidate, count) == 1;
        Self { count, multiplier: (golden..).find(is_coprime).unwrap_or(1) }
    }

    pub fn apply(self, number: u64) -> u64 {
        (u128::from(number) * u128::from(self.multiplier) % u128::from(self.count)) as u64
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// The weight of `case`, given its `images` under a group with itself among them: the size of its
/// orbit if it is the least of them, and otherwise 0.
pub(crate) fn orbit_weight<T: Ord>(case: &T, images: &[T]) -> u64 {
    if images.iter().any(|image| image < case) {
        return 0;
    }
    (images.len() / images.iter().filter(|&image| image == case).count()) as u64
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn ranks_name_every_subset_once() {
        let set = 0b1101_1010_0111;
        for size in 0..=8 {
            assert_eq!(
                subsets(set, size).collect::<BTreeSet<u64>>(),
                (0..=set).filter(|s| s & !set == 0 && s.count_ones() as usize == size).collect()
            );
        }
    }

    #[test]
    fn the_scrambler_permutes() {
        for count in 1..200 {
            let images: BTreeSet<u64> =
                (0..count).map(|number| Scrambler::new(count).apply(number)).collect();
            assert_eq!(images.len() as u64, count);
        }
    }
}
