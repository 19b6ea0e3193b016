//! Fixed-size bit sets and counters, as wide as a board needs.

use num_bigint::BigUint;

use crate::Count;

/// Which frontier lines hold a queen: one bit for each slot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Key<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);
    pub const LAST: Self = {
        let mut last = Self::EMPTY;
        last.0[WORDS - 1] = 1 << 63;
        last
    };

    pub fn of(slots: &[usize]) -> Self {
        let mut key = Self::EMPTY;
        slots.iter().for_each(|slot| key.0[slot / 64] |= 1 << (slot % 64));
        key
    }

    /// The first 64 slots.
    pub fn first_word(self) -> u64 {
        self.0[0]
    }

    /// With those of the first 64 slots too that are in `slots`.
    pub fn or_first_word(mut self, slots: u64) -> Self {
        self.0[0] |= slots;
        self
    }

    pub fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// One of `buckets` numbers, evenly spread.
    pub fn bucket(self, buckets: usize) -> usize {
        let hash = self.0.iter().fold(0u64, |hash, word| {
            let mixed = (hash ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
        });
        (((hash >> 32) * buckets as u64) >> 32) as usize
    }
}

/// A number of ways, in `LIMBS` words. It saturates, so that an overflow shows in the final count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ways<const LIMBS: usize>([u64; LIMBS]);

impl<const LIMBS: usize> Ways<LIMBS> {
    pub const ZERO: Self = Self([0; LIMBS]);
    pub const ONE: Self = {
        let mut one = Self::ZERO;
        one.0[0] = 1;
        one
    };
    const OVERFLOWED: Self = Self([u64::MAX; LIMBS]);

    #[inline(always)]
    pub fn plus(mut self, other: Self) -> Self {
        if LIMBS == 1 {
            return Self([self.0[0].saturating_add(other.0[0]); LIMBS]);
        }
        let mut carry = 0;
        for (limb, other) in self.0.iter_mut().zip(other.0) {
            let sum = u128::from(*limb) + u128::from(other) + carry;
            *limb = sum as u64;
            carry = sum >> 64;
        }
        if carry == 0 { self } else { Self::OVERFLOWED }
    }

    /// The product, which must fit.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        if LIMBS == 1 {
            return Self([self.0[0].wrapping_mul(other.0[0]); LIMBS]);
        }
        let mut product = Self::ZERO;
        let used =
            |ways: &Self| ways.0.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        let theirs = &other.0[..used(&other)];
        for (shift, &mine) in self.0[..used(&self)].iter().enumerate() {
            let mut carry = 0;
            for (limb, &theirs) in product.0[shift..].iter_mut().zip(theirs.iter().chain(&[0])) {
                let sum = u128::from(mine) * u128::from(theirs) + u128::from(*limb) + carry;
                *limb = sum as u64;
                carry = sum >> 64;
            }
        }
        product
    }

    /// `self` if `keep`, and otherwise zero, without a branch.
    #[inline(always)]
    pub fn kept_if(mut self, keep: bool) -> Self {
        for limb in &mut self.0 {
            *limb &= u64::from(keep).wrapping_neg();
        }
        self
    }

    /// The exact count, unless it overflowed on the way.
    pub fn count(self) -> Option<Count> {
        (self != Self::OVERFLOWED)
            .then(|| Count(BigUint::from_bytes_le(self.0.map(u64::to_le_bytes).as_flattened())))
    }
}
