//! Vector instructions, chosen when the program runs.
//!
//! A [`Kernel`] is written once against [`Lanes`] and compiled for each instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

/// Names an instruction set to use in place of the best one, for benchmarks and for comparison.
const OVERRIDE: &str = "NQ_TUI_VECTORS";

/// The most 32-bit lanes that any instruction set has.
pub(crate) const MAX_LANES: usize = 16;

/// The operations that the kernels need. A value of an implementing type proves that the processor
/// has its instructions.
///
/// `Narrow` holds `NARROW` 32-bit lanes and `Wide` holds `WIDE` 64-bit lanes. A lane mask has one
/// bit a lane, lowest first.
pub(crate) trait Lanes: Copy {
    const NARROW: usize;
    const WIDE: usize;
    /// Whether a population count is so slow that carry-save adders pay: see the matcher.
    const SAVES_CARRIES: bool = false;
    type Narrow: Copy;
    type Wide: Copy;

    fn splat(self, value: u32) -> Self::Narrow;
    fn and(self, a: Self::Narrow, b: Self::Narrow) -> Self::Narrow;
    fn or(self, a: Self::Narrow, b: Self::Narrow) -> Self::Narrow;
    /// The bits of `a` that are not in `b`.
    fn without(self, a: Self::Narrow, b: Self::Narrow) -> Self::Narrow;
    fn add(self, a: Self::Narrow, b: Self::Narrow) -> Self::Narrow;
    /// Shifts by less than 32.
    fn shift_left(self, a: Self::Narrow, by: Self::Narrow) -> Self::Narrow;
    fn shift_right(self, a: Self::Narrow, by: Self::Narrow) -> Self::Narrow;
    /// The population count of each lane.
    fn count_ones(self, a: Self::Narrow) -> Self::Narrow;
    /// Counts the ones of each byte in that byte.
    fn count_ones_by_byte(self, a: Self::Narrow) -> Self::Narrow;

    /// The lanes that are not zero.
    fn nonzero(self, a: Self::Narrow) -> u32;
    /// The lanes where `a > b`, for values below 2^31.
    fn greater(self, a: Self::Narrow, b: Self::Narrow) -> u32;
    /// `a` with all but its first `lanes` lanes zero.
    fn first(self, a: Self::Narrow, lanes: usize) -> Self::Narrow;
    fn sum(self, a: Self::Narrow) -> u32;

    /// # Safety
    /// `from` must be valid for reading `NARROW` values.
    unsafe fn load(self, from: *const u32) -> Self::Narrow;
    /// Writes the lanes in `mask` side by side. The rest of the `NARROW` values may be overwritten
    /// too.
    ///
    /// # Safety
    /// `to` must be valid for writing `NARROW` values.
    unsafe fn store_packed(self, to: *mut u32, mask: u32, a: Self::Narrow);

    /// The first `NARROW` values of `from`.
    #[inline(always)]
    fn read(self, from: &[u32]) -> Self::Narrow {
        // SAFETY: the slice has `NARROW` values.
        unsafe { self.load(from[..Self::NARROW].as_ptr()) }
    }

    /// Overwrites the first `NARROW` values of `to`.
    #[inline(always)]
    fn write(self, to: &mut [u32], a: Self::Narrow) {
        const { assert!(size_of::<Self::Narrow>() == 4 * Self::NARROW) };
        // SAFETY: the slice has as many bytes as `a`, and any bits are valid for it.
        unsafe { to[..Self::NARROW].as_mut_ptr().cast::<Self::Narrow>().write_unaligned(a) }
    }

    /// Transposes a square of `NARROW` rows. They begin `from_stride` values apart in `from`, and
    /// `to_stride` apart in `to`.
    #[inline(always)]
    fn transpose(self, from: &[u32], from_stride: usize, to: &mut [u32], to_stride: usize) {
        for row in 0..Self::NARROW {
            for (column, value) in to[row * to_stride..][..Self::NARROW].iter_mut().enumerate() {
                *value = from[column * from_stride + row];
            }
        }
    }

    fn splat_wide(self, value: u64) -> Self::Wide;
    fn and_wide(self, a: Self::Wide, b: Self::Wide) -> Self::Wide;
    fn or_wide(self, a: Self::Wide, b: Self::Wide) -> Self::Wide;
    fn xor_wide(self, a: Self::Wide, b: Self::Wide) -> Self::Wide;
    fn add_wide(self, a: Self::Wide, b: Self::Wide) -> Self::Wide;
    fn count_ones_wide(self, a: Self::Wide) -> Self::Wide;
    fn nonzero_wide(self, a: Self::Wide) -> u32;
    fn sum_wide(self, a: Self::Wide) -> u64;

    /// # Safety
    /// `from` must be valid for reading `WIDE` values.
    unsafe fn load_wide(self, from: *const u64) -> Self::Wide;
    /// # Safety
    /// `to` must be valid for writing `WIDE` values.
    unsafe fn store_packed_wide(self, to: *mut u64, mask: u32, a: Self::Wide);
}

/// A loop to be compiled for each instruction set. `run` and all that it calls must be
/// `#[inline(always)]`, or they are compiled for the oldest processors.
pub(crate) trait Kernel {
    type Output;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Isa {
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
    Portable,
}

/// How many bits a processor works on at once.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only x86-64 has wide vectors"))]
pub(crate) enum Width {
    Bits512,
    Bits256,
    /// 256-bit instructions that run as two halves, one after the other.
    Bits256InHalves,
    /// Or fewer.
    Bits128,
}

impl Isa {
    /// Every set that this processor has, best first.
    pub fn available() -> Vec<Self> {
        let sets = [
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            neon::Neon::detect().map(Self::Neon),
            Some(Self::Portable),
        ];
        sets.into_iter().flatten().collect()
    }

    pub fn best() -> Self {
        static BEST: LazyLock<Isa> = LazyLock::new(|| {
            let sets = Isa::available();
            let wanted = std::env::var(OVERRIDE).unwrap_or_default();
            sets.iter().copied().find(|set| set.name() == wanted).unwrap_or(sets[0])
        });
        *BEST
    }

    pub fn width(self) -> Width {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Width::Bits512,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) if *avx2::IS_HALVED => Width::Bits256InHalves,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Width::Bits256,
            _ => Width::Bits128,
        }
    }

    pub fn name(self) -> &'static str {
        self.into()
    }

    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(lanes) => lanes.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(lanes) => lanes.run(kernel),
            // Every 64-bit ARM target is compiled with NEON already.
            #[cfg(target_arch = "aarch64")]
            Self::Neon(lanes) => kernel.run(lanes),
            Self::Portable => kernel.run(portable::Portable),
        }
    }

    /// Compiles plain code for this instruction set and leaves vectorising to the compiler.
    /// Mark the closure `#[inline(always)]`.
    #[inline]
    pub fn compile<T>(self, code: impl FnOnce() -> T) -> T {
        struct Plain<F>(F);
        impl<T, F: FnOnce() -> T> Kernel for Plain<F> {
            type Output = T;

            #[inline(always)]
            fn run<L: Lanes>(self, _: L) -> T {
                self.0()
            }
        }
        self.run(Plain(code))
    }
}

/// Asks for `value` to be brought into the cache.
#[inline(always)]
pub(crate) fn prefetch<T>(value: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it only gives a hint.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(
            std::ptr::from_ref(value).cast(),
        );
    }
    let _ = value;
}

/// Defines safe methods whose bodies are instructions that work on registers only.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! instructions {
    ($(fn $name:ident($this:ident $(, $argument:ident: $type:ty)*) -> $output:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($this $(, $argument: $type)*) -> $output {
            // SAFETY: `self` exists only where `detect` found the instructions, and they touch no memory.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use instructions;
