//! Every operation of every instruction set, against plain arithmetic on each lane.

use itertools::Itertools;

use super::*;

/// Random words with many zeros, below 2^31 as `greater` needs.
fn words(random: &mut fastrand::Rng, count: usize) -> Vec<u32> {
    (0..count).map(|_| random.u32(..1 << 31) * u32::from(random.bool())).collect()
}

fn lane_mask(tests: impl Iterator<Item = bool>) -> u32 {
    tests.positions(|holds| holds).map(|lane| 1 << lane).sum()
}

fn chosen<T: Copy>(values: &[T], mask: u32) -> Vec<T> {
    (0..values.len()).filter(|lane| mask >> lane & 1 == 1).map(|lane| values[lane]).collect()
}

struct NarrowCheck(u64);

impl Kernel for NarrowCheck {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let random = &mut fastrand::Rng::with_seed(self.0);
        let a = words(random, L::NARROW);
        let b = words(random, L::NARROW);
        let by = b.iter().map(|word| word % 32).collect_vec();
        // SAFETY: each of the three has `NARROW` words.
        let load = |words: &[u32]| unsafe { lanes.load(words.as_ptr()) };
        let packed = |mask: u32, vector| {
            let mut words = vec![0; L::NARROW];
            // SAFETY: `words` has room for `NARROW`.
            unsafe { lanes.store_packed(words.as_mut_ptr(), mask, vector) };
            words[..mask.count_ones() as usize].to_vec()
        };
        let all = |vector| packed((1 << L::NARROW) - 1, vector);
        let each = |other: &[u32], plain: fn(u32, u32) -> u32| {
            a.iter().zip(other).map(|(&a, &b)| plain(a, b)).collect_vec()
        };

        assert_eq!(all(lanes.splat(7)), vec![7; L::NARROW]);
        assert_eq!(all(lanes.and(load(&a), load(&b))), each(&b, |a, b| a & b));
        assert_eq!(all(lanes.or(load(&a), load(&b))), each(&b, |a, b| a | b));
        assert_eq!(all(lanes.without(load(&a), load(&b))), each(&b, |a, b| a & !b));
        assert_eq!(all(lanes.add(load(&a), load(&b))), each(&b, |a, b| a + b));
        assert_eq!(all(lanes.shift_left(load(&a), load(&by))), each(&by, |a, by| a << by));
        assert_eq!(all(lanes.shift_right(load(&a), load(&by))), each(&by, |a, by| a >> by));
        assert_eq!(all(lanes.count_ones(load(&a))), each(&b, |a, _| a.count_ones()));
        let by_byte =
            |a: u32, _| u32::from_le_bytes(a.to_le_bytes().map(|byte| byte.count_ones() as u8));
        assert_eq!(all(lanes.count_ones_by_byte(load(&a))), each(&b, by_byte));
        let mut copy = b.clone();
        lanes.write(&mut copy, lanes.read(&a));
        assert_eq!(copy, a);
        let wide_rows = words(random, L::NARROW * (L::NARROW + 3));
        let mut turned = vec![0; L::NARROW * (L::NARROW + 1)];
        lanes.transpose(&wide_rows, L::NARROW + 3, &mut turned, L::NARROW + 1);
        for (column, row) in turned.chunks(L::NARROW + 1).enumerate() {
            let expected = wide_rows.iter().skip(column).step_by(L::NARROW + 3).chain([&0]);
            assert!(row.iter().eq(expected));
        }
        assert_eq!(lanes.nonzero(load(&a)), lane_mask(a.iter().map(|&a| a != 0)));
        assert_eq!(
            lanes.greater(load(&a), load(&b)),
            lane_mask(a.iter().zip(&b).map(|(a, b)| a > b))
        );
        let kept = random.usize(..=L::NARROW);
        assert_eq!(lanes.sum(lanes.first(load(&by), kept)), by[..kept].iter().sum::<u32>());
        let mask = random.u32(..1 << L::NARROW);
        assert_eq!(packed(mask, load(&a)), chosen(&a, mask));
    }
}

struct WideCheck(u64);

impl Kernel for WideCheck {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let random = &mut fastrand::Rng::with_seed(self.0);
        let a = words(random, L::WIDE)
            .into_iter()
            .map(|word| u64::from(word) << random.u32(..30))
            .collect_vec();
        let b = random.u64(..1 << 60);
        // SAFETY: `a` has `WIDE` values.
        let loaded = unsafe { lanes.load_wide(a.as_ptr()) };
        let packed = |mask: u32, vector| {
            let mut values = vec![0; L::WIDE];
            // SAFETY: `values` has room for `WIDE`.
            unsafe { lanes.store_packed_wide(values.as_mut_ptr(), mask, vector) };
            values[..mask.count_ones() as usize].to_vec()
        };
        let all = |vector| packed((1 << L::WIDE) - 1, vector);
        let each = |plain: fn(u64, u64) -> u64| a.iter().map(|&a| plain(a, b)).collect_vec();

        assert_eq!(all(lanes.and_wide(loaded, lanes.splat_wide(b))), each(|a, b| a & b));
        assert_eq!(all(lanes.or_wide(loaded, lanes.splat_wide(b))), each(|a, b| a | b));
        assert_eq!(all(lanes.xor_wide(loaded, lanes.splat_wide(b))), each(|a, b| a ^ b));
        assert_eq!(all(lanes.add_wide(loaded, lanes.splat_wide(b))), each(|a, b| a + b));
        assert_eq!(all(lanes.count_ones_wide(loaded)), each(|a, _| a.count_ones().into()));
        assert_eq!(lanes.nonzero_wide(loaded), lane_mask(a.iter().map(|&a| a != 0)));
        assert_eq!(lanes.sum_wide(loaded), a.iter().sum::<u64>());
        let mask = random.u32(..1 << L::WIDE);
        assert_eq!(packed(mask, loaded), chosen(&a, mask));
    }
}

#[test]
fn each_instruction_set_does_what_plain_arithmetic_does() {
    for (isa, seed) in Isa::available().into_iter().cartesian_product(0..300) {
        isa.run(NarrowCheck(seed));
        isa.run(WideCheck(seed));
    }
}

#[cfg(target_arch = "aarch64")]
#[test]
fn arm_takes_neon() {
    assert_eq!(Isa::available()[0].name(), "neon");
}
