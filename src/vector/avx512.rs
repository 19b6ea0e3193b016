//! Sixteen lanes, with instructions of their own for packing and counting bits.

use std::arch::x86_64::*;

use super::{Kernel, Lanes, instructions};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vpopcntdq")
            && is_x86_feature_detected!("avx512bitalg");
        present.then_some(Self(()))
    }

    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(
            enable = "avx2,bmi1,bmi2,lzcnt,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vpopcntdq,avx512bitalg"
        )]
        fn enabled<K: Kernel>(lanes: Avx512, kernel: K) -> K::Output {
            kernel.run(lanes)
        }
        // SAFETY: `self` exists only where `detect` found all of these features.
        unsafe { enabled(self, kernel) }
    }
}

impl Lanes for Avx512 {
    const NARROW: usize = 16;
    const WIDE: usize = 8;
    type Narrow = __m512i;
    type Wide = __m512i;

    instructions! {
        fn splat(self, value: u32) -> __m512i { _mm512_set1_epi32(value as i32) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn without(self, a: __m512i, b: __m512i) -> __m512i { _mm512_andnot_si512(b, a) }
        fn add(self, a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi32(a, b) }
        fn shift_left(self, a: __m512i, by: __m512i) -> __m512i { _mm512_sllv_epi32(a, by) }
        fn shift_right(self, a: __m512i, by: __m512i) -> __m512i { _mm512_srlv_epi32(a, by) }
        fn count_ones(self, a: __m512i) -> __m512i { _mm512_popcnt_epi32(a) }
        fn count_ones_by_byte(self, a: __m512i) -> __m512i { _mm512_popcnt_epi8(a) }
        fn nonzero(self, a: __m512i) -> u32 { _mm512_test_epi32_mask(a, a).into() }
        fn greater(self, a: __m512i, b: __m512i) -> u32 { _mm512_cmpgt_epi32_mask(a, b).into() }
        fn first(self, a: __m512i, lanes: usize) -> __m512i { _mm512_maskz_mov_epi32(((1u32 << lanes) - 1) as u16, a) }
        fn sum(self, a: __m512i) -> u32 { _mm512_reduce_add_epi32(a) as u32 }

        fn splat_wide(self, value: u64) -> __m512i { _mm512_set1_epi64(value as i64) }
        fn and_wide(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or_wide(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn xor_wide(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn add_wide(self, a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi64(a, b) }
        fn count_ones_wide(self, a: __m512i) -> __m512i { _mm512_popcnt_epi64(a) }
        fn nonzero_wide(self, a: __m512i) -> u32 { _mm512_test_epi64_mask(a, a).into() }
        fn sum_wide(self, a: __m512i) -> u64 { _mm512_reduce_add_epi64(a) as u64 }
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u32) -> __m512i {
        // SAFETY: `self` proves the instruction, and the caller vouches for the memory.
        unsafe { _mm512_loadu_si512(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store_packed(self, to: *mut u32, mask: u32, a: __m512i) {
        // Packing in a register first avoids the packing store, which some cores run in microcode.
        // SAFETY: `self` proves the instructions, and the caller vouches for the memory.
        unsafe { _mm512_storeu_si512(to.cast(), _mm512_mask_compress_epi32(a, mask as u16, a)) }
    }

    #[inline(always)]
    unsafe fn load_wide(self, from: *const u64) -> __m512i {
        // SAFETY: the same 64 bytes that the caller vouches for.
        unsafe { self.load(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store_packed_wide(self, to: *mut u64, mask: u32, a: __m512i) {
        // SAFETY: `self` proves the instructions, and the caller vouches for the memory.
        unsafe { _mm512_storeu_si512(to.cast(), _mm512_mask_compress_epi64(a, mask as u8, a)) }
    }
}
