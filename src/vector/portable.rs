//! Plain arrays, for every processor. The compiler vectorises what it can.

use std::array::from_fn;

use super::Lanes;

#[derive(Clone, Copy, Debug)]
pub(super) struct Portable;

type FourWords = [u32; 4];

#[inline(always)]
fn ones_by_byte(word: u32) -> u32 {
    let pairs = word - (word >> 1 & 0x5555_5555);
    let nibbles = (pairs & 0x3333_3333) + (pairs >> 2 & 0x3333_3333);
    (nibbles + (nibbles >> 4)) & 0x0f0f_0f0f
}

/// Defines methods that are always inlined.
macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}

impl Lanes for Portable {
    const NARROW: usize = 4;
    const WIDE: usize = 1;
    type Narrow = FourWords;
    type Wide = u64;

    inlined! {
        fn splat(self, value: u32) -> FourWords { [value; 4] }
        fn and(self, a: FourWords, b: FourWords) -> FourWords { from_fn(|i| a[i] & b[i]) }
        fn or(self, a: FourWords, b: FourWords) -> FourWords { from_fn(|i| a[i] | b[i]) }
        fn without(self, a: FourWords, b: FourWords) -> FourWords { from_fn(|i| a[i] & !b[i]) }
        fn add(self, a: FourWords, b: FourWords) -> FourWords { from_fn(|i| a[i].wrapping_add(b[i])) }
        fn shift_left(self, a: FourWords, by: FourWords) -> FourWords { from_fn(|i| a[i] << by[i]) }
        fn shift_right(self, a: FourWords, by: FourWords) -> FourWords { from_fn(|i| a[i] >> by[i]) }
        fn count_ones(self, a: FourWords) -> FourWords { a.map(u32::count_ones) }
        fn count_ones_by_byte(self, a: FourWords) -> FourWords { a.map(ones_by_byte) }
        fn nonzero(self, a: FourWords) -> u32 { (0..4).fold(0, |mask, i| mask | u32::from(a[i] != 0) << i) }
        fn greater(self, a: FourWords, b: FourWords) -> u32 { (0..4).fold(0, |mask, i| mask | u32::from(a[i] > b[i]) << i) }
        fn first(self, a: FourWords, lanes: usize) -> FourWords { from_fn(|i| if i < lanes { a[i] } else { 0 }) }
        fn sum(self, a: FourWords) -> u32 { a.iter().sum() }

        fn splat_wide(self, value: u64) -> u64 { value }
        fn and_wide(self, a: u64, b: u64) -> u64 { a & b }
        fn or_wide(self, a: u64, b: u64) -> u64 { a | b }
        fn xor_wide(self, a: u64, b: u64) -> u64 { a ^ b }
        fn add_wide(self, a: u64, b: u64) -> u64 { a + b }
        fn count_ones_wide(self, a: u64) -> u64 { a.count_ones().into() }
        fn nonzero_wide(self, a: u64) -> u32 { (a != 0).into() }
        fn sum_wide(self, a: u64) -> u64 { a }
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u32) -> FourWords {
        // SAFETY: the caller vouches for 4 words.
        unsafe { from.cast::<FourWords>().read() }
    }

    #[inline(always)]
    unsafe fn store_packed(self, to: *mut u32, mask: u32, a: FourWords) {
        let mut packed = 0;
        for (lane, word) in a.into_iter().enumerate() {
            // SAFETY: `packed <= lane < 4`, and the caller vouches for 4 words.
            unsafe { to.add(packed).write(word) };
            packed += (mask >> lane & 1) as usize;
        }
    }

    #[inline(always)]
    unsafe fn load_wide(self, from: *const u64) -> u64 {
        // SAFETY: the caller vouches for one value.
        unsafe { from.read() }
    }

    #[inline(always)]
    unsafe fn store_packed_wide(self, to: *mut u64, _mask: u32, a: u64) {
        // SAFETY: the caller vouches for one value.
        unsafe { to.write(a) }
    }
}
