//! Four lanes on 64-bit ARM. Packing goes through a table of byte shuffles.

use std::arch::{aarch64::*, is_aarch64_feature_detected};

use super::{Lanes, instructions};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon(());

/// For each lane mask, the shuffle that moves its lanes to the front; a lane is `span` bytes.
const fn packing<const MASKS: usize>(span: u8) -> [[u8; 16]; MASKS] {
    let mut table = [[0; 16]; MASKS];
    let mut mask = 0;
    while mask < MASKS {
        let mut byte = 0;
        let mut packed = 0;
        while byte < 16 {
            if mask >> (byte / span) & 1 == 1 {
                table[mask][packed] = byte;
                packed += 1;
            }
            byte += 1;
        }
        mask += 1;
    }
    table
}

static PACK_NARROW: [[u8; 16]; 16] = packing(4);
static PACK_WIDE: [[u8; 16]; 4] = packing(8);

impl Neon {
    pub fn detect() -> Option<Self> {
        is_aarch64_feature_detected!("neon").then_some(Self(()))
    }

    instructions! {
        fn narrow(self, lanes: [u32; 4]) -> uint32x4_t { std::mem::transmute::<[u32; 4], uint32x4_t>(lanes) }
        fn wide(self, lanes: [u64; 2]) -> uint64x2_t { std::mem::transmute::<[u64; 2], uint64x2_t>(lanes) }
        fn lane_mask(self, test: uint32x4_t) -> u32 { vaddvq_u32(vandq_u32(test, self.narrow([1, 2, 4, 8]))) }
        fn ones_per_word(self, a: uint8x16_t) -> uint32x4_t { vpaddlq_u16(vpaddlq_u8(vcntq_u8(a))) }
    }

    /// # Safety
    /// `to` must be valid for writing 16 bytes.
    #[inline(always)]
    unsafe fn store_shuffled(self, to: *mut u8, shuffle: &[u8; 16], a: uint8x16_t) {
        // SAFETY: `self` proves the instructions, `shuffle` is 16 bytes, and the caller vouches for `to`.
        unsafe { vst1q_u8(to, vqtbl1q_u8(a, vld1q_u8(shuffle.as_ptr()))) }
    }
}

impl Lanes for Neon {
    const NARROW: usize = 4;
    const WIDE: usize = 2;
    type Narrow = uint32x4_t;
    type Wide = uint64x2_t;

    instructions! {
        fn splat(self, value: u32) -> uint32x4_t { vdupq_n_u32(value) }
        fn and(self, a: uint32x4_t, b: uint32x4_t) -> uint32x4_t { vandq_u32(a, b) }
        fn or(self, a: uint32x4_t, b: uint32x4_t) -> uint32x4_t { vorrq_u32(a, b) }
        fn without(self, a: uint32x4_t, b: uint32x4_t) -> uint32x4_t { vbicq_u32(a, b) }
        fn add(self, a: uint32x4_t, b: uint32x4_t) -> uint32x4_t { vaddq_u32(a, b) }
        fn shift_left(self, a: uint32x4_t, by: uint32x4_t) -> uint32x4_t { vshlq_u32(a, vreinterpretq_s32_u32(by)) }
        fn shift_right(self, a: uint32x4_t, by: uint32x4_t) -> uint32x4_t { vshlq_u32(a, vnegq_s32(vreinterpretq_s32_u32(by))) }
        fn count_ones(self, a: uint32x4_t) -> uint32x4_t { self.ones_per_word(vreinterpretq_u8_u32(a)) }
        fn count_ones_by_byte(self, a: uint32x4_t) -> uint32x4_t { vreinterpretq_u32_u8(vcntq_u8(vreinterpretq_u8_u32(a))) }
        fn nonzero(self, a: uint32x4_t) -> u32 { self.lane_mask(vtstq_u32(a, a)) }
        fn greater(self, a: uint32x4_t, b: uint32x4_t) -> u32 { self.lane_mask(vcgtq_u32(a, b)) }
        fn first(self, a: uint32x4_t, lanes: usize) -> uint32x4_t {
            vandq_u32(a, vcgtq_u32(self.splat(lanes as u32), self.narrow([0, 1, 2, 3])))
        }
        fn sum(self, a: uint32x4_t) -> u32 { vaddvq_u32(a) }

        fn splat_wide(self, value: u64) -> uint64x2_t { vdupq_n_u64(value) }
        fn and_wide(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vandq_u64(a, b) }
        fn or_wide(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vorrq_u64(a, b) }
        fn xor_wide(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { veorq_u64(a, b) }
        fn add_wide(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vaddq_u64(a, b) }
        fn count_ones_wide(self, a: uint64x2_t) -> uint64x2_t { vpaddlq_u32(self.ones_per_word(vreinterpretq_u8_u64(a))) }
        fn nonzero_wide(self, a: uint64x2_t) -> u32 { vaddvq_u64(vandq_u64(vtstq_u64(a, a), self.wide([1, 2]))) as u32 }
        fn sum_wide(self, a: uint64x2_t) -> u64 { vaddvq_u64(a) }
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u32) -> uint32x4_t {
        // SAFETY: `self` proves the instruction, and the caller vouches for 4 words.
        unsafe { vld1q_u32(from) }
    }

    #[inline(always)]
    unsafe fn store_packed(self, to: *mut u32, mask: u32, a: uint32x4_t) {
        let shuffle = &PACK_NARROW[mask as usize & 0xf];
        // SAFETY: `self` proves the instructions, and the caller vouches for 4 words.
        unsafe { self.store_shuffled(to.cast(), shuffle, vreinterpretq_u8_u32(a)) }
    }

    #[inline(always)]
    unsafe fn load_wide(self, from: *const u64) -> uint64x2_t {
        // SAFETY: `self` proves the instruction, and the caller vouches for 2 double words.
        unsafe { vld1q_u64(from) }
    }

    #[inline(always)]
    unsafe fn store_packed_wide(self, to: *mut u64, mask: u32, a: uint64x2_t) {
        let shuffle = &PACK_WIDE[mask as usize & 0x3];
        // SAFETY: `self` proves the instructions, and the caller vouches for 2 double words.
        unsafe { self.store_shuffled(to.cast(), shuffle, vreinterpretq_u8_u64(a)) }
    }
}
