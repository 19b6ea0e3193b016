//! Eight lanes. Packing goes through a permutation table and bits are counted a nibble at a time.

use std::{arch::x86_64::*, sync::LazyLock};

use super::{Kernel, Lanes, instructions};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

/// Whether this is an AMD processor from before Zen 2, whose units are 128 bits wide.
pub(super) static IS_HALVED: LazyLock<bool> = LazyLock::new(|| {
    #[allow(unused_unsafe, reason = "the oldest compilers that are supported need it")]
    // SAFETY: every x86-64 processor has CPUID, with these two leaves.
    let [vendor, version] = unsafe { [__cpuid(0), __cpuid(1)] };
    let is_amd = vendor.ebx == u32::from_le_bytes(*b"Auth");
    let signature = version.eax;
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    let model = (signature >> 4 & 0xf) | (signature >> 12 & 0xf0);
    is_amd && (family < 0x17 || family == 0x17 && model < 0x30)
});

#[repr(align(32))]
struct Permutations<const MASKS: usize>([[u32; 8]; MASKS]);

impl<const MASKS: usize> Permutations<MASKS> {
    /// For each lane mask, the shuffle that moves its lanes to the front; a lane is `span` words.
    const fn packing(span: u32) -> Self {
        let mut table = [[0; 8]; MASKS];
        let mut mask = 0;
        while mask < MASKS {
            let mut word = 0;
            let mut packed = 0;
            while word < 8 {
                if mask >> (word / span) & 1 == 1 {
                    table[mask][packed] = word;
                    packed += 1;
                }
                word += 1;
            }
            mask += 1;
        }
        Self(table)
    }
}

static PACK_NARROW: Permutations<256> = Permutations::packing(1);
static PACK_WIDE: Permutations<16> = Permutations::packing(2);

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<K: Kernel>(lanes: Avx2, kernel: K) -> K::Output {
            kernel.run(lanes)
        }
        // SAFETY: `self` exists only where `detect` found all of these features.
        unsafe { enabled(self, kernel) }
    }

    /// # Safety
    /// `to` must be valid for writing 32 bytes.
    #[inline(always)]
    unsafe fn store_shuffled(self, to: *mut __m256i, shuffle: &[u32; 8], a: __m256i) {
        // SAFETY: `self` proves the instructions, `shuffle` is 32 bytes, and the caller vouches for `to`.
        unsafe {
            _mm256_storeu_si256(to, _mm256_permutevar8x32_epi32(a, self.load(shuffle.as_ptr())))
        }
    }
}

impl Lanes for Avx2 {
    const NARROW: usize = 8;
    const WIDE: usize = 4;
    const SAVES_CARRIES: bool = true;
    type Narrow = __m256i;
    type Wide = __m256i;

    instructions! {
        fn splat(self, value: u32) -> __m256i { _mm256_set1_epi32(value as i32) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn without(self, a: __m256i, b: __m256i) -> __m256i { _mm256_andnot_si256(b, a) }
        fn add(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi32(a, b) }
        fn shift_left(self, a: __m256i, by: __m256i) -> __m256i { _mm256_sllv_epi32(a, by) }
        fn shift_right(self, a: __m256i, by: __m256i) -> __m256i { _mm256_srlv_epi32(a, by) }
        fn count_ones(self, a: __m256i) -> __m256i {
            _mm256_madd_epi16(_mm256_maddubs_epi16(self.count_ones_by_byte(a), _mm256_set1_epi8(1)), _mm256_set1_epi16(1))
        }
        fn count_ones_by_byte(self, a: __m256i) -> __m256i {
            let ones = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
            let nibble = _mm256_set1_epi8(0x0f);
            _mm256_add_epi8(
                _mm256_shuffle_epi8(ones, _mm256_and_si256(a, nibble)),
                _mm256_shuffle_epi8(ones, _mm256_and_si256(_mm256_srli_epi16::<4>(a), nibble)),
            )
        }
        fn nonzero(self, a: __m256i) -> u32 {
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(a, _mm256_setzero_si256()))) as u32 ^ 0xff
        }
        fn greater(self, a: __m256i, b: __m256i) -> u32 {
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(a, b))) as u32
        }
        fn first(self, a: __m256i, lanes: usize) -> __m256i {
            self.and(a, _mm256_cmpgt_epi32(self.splat(lanes as u32), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7)))
        }
        fn sum(self, a: __m256i) -> u32 { std::mem::transmute::<__m256i, [u32; 8]>(a).iter().sum() }

        fn splat_wide(self, value: u64) -> __m256i { _mm256_set1_epi64x(value as i64) }
        fn and_wide(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or_wide(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor_wide(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn add_wide(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(a, b) }
        fn count_ones_wide(self, a: __m256i) -> __m256i { _mm256_sad_epu8(self.count_ones_by_byte(a), _mm256_setzero_si256()) }
        fn nonzero_wide(self, a: __m256i) -> u32 {
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(a, _mm256_setzero_si256()))) as u32 ^ 0xf
        }
        fn sum_wide(self, a: __m256i) -> u64 { std::mem::transmute::<__m256i, [u64; 4]>(a).iter().sum() }
    }

    #[inline(always)]
    fn transpose(self, from: &[u32], from_stride: usize, to: &mut [u32], to_stride: usize) {
        // Each half of a vector takes a square of four rows, so that nothing crosses between halves.
        for first in [0, 4] {
            let four = |row: usize| from[row * from_stride + first..][..4].as_ptr();
            // SAFETY: `self` proves the instructions, and each half is loaded from a slice of 4 words.
            let columns = unsafe {
                let mut rows = [self.splat(0); 4];
                for (row, halves) in rows.iter_mut().enumerate() {
                    *halves = _mm256_loadu2_m128i(four(row + 4).cast(), four(row).cast());
                }
                let [a, b, c, d] = rows;
                let low = [_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d)];
                let high = [_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d)];
                [
                    _mm256_unpacklo_epi64(low[0], low[1]),
                    _mm256_unpackhi_epi64(low[0], low[1]),
                    _mm256_unpacklo_epi64(high[0], high[1]),
                    _mm256_unpackhi_epi64(high[0], high[1]),
                ]
            };
            for (place, column) in columns.into_iter().enumerate() {
                self.write(&mut to[(first + place) * to_stride..], column);
            }
        }
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u32) -> __m256i {
        // SAFETY: `self` proves the instruction, and the caller vouches for the memory.
        unsafe { _mm256_loadu_si256(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store_packed(self, to: *mut u32, mask: u32, a: __m256i) {
        // SAFETY: the caller vouches for 8 words.
        unsafe { self.store_shuffled(to.cast(), &PACK_NARROW.0[mask as usize & 0xff], a) }
    }

    #[inline(always)]
    unsafe fn load_wide(self, from: *const u64) -> __m256i {
        // SAFETY: the same 32 bytes that the caller vouches for.
        unsafe { self.load(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store_packed_wide(self, to: *mut u64, mask: u32, a: __m256i) {
        // SAFETY: the caller vouches for 4 double words.
        unsafe { self.store_shuffled(to.cast(), &PACK_WIDE.0[mask as usize & 0xf], a) }
    }
}
