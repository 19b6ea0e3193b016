//! Splits both lists on one bit.

use super::QueryList;
use crate::vector::{Isa, Kernel, Lanes, MAX_LANES};

/// The queries that a filter let through. The lists are longer than that, and their ends mean
/// nothing.
#[derive(Default)]
pub(super) struct Filtered {
    pub masks: Vec<u64>,
    pub numbers: Vec<u64>,
}

/// How often each bit is set in up to 128 evenly spaced masks.
pub(super) fn sample_bits(isa: Isa, masks: &[u64]) -> [u8; 64] {
    isa.compile(
        #[inline(always)]
        || {
            // Eight counters to a word: byte `b` of word `w` counts bit `8b + w`.
            let mut words = [0u64; 8];
            for mask in masks.iter().step_by(masks.len().div_ceil(128) | 1) {
                for (shift, word) in words.iter_mut().enumerate() {
                    *word += mask >> shift & 0x0101_0101_0101_0101;
                }
            }
            std::array::from_fn(|bit| (words[bit % 8] >> (bit / 8 * 8)) as u8)
        },
    )
}

fn make_room(list: &mut Vec<u64>, length: usize) {
    if list.len() < length + MAX_LANES {
        list.resize(length + MAX_LANES, 0);
    }
}

/// Copies the queries without `bit` to the front of `passed`, and returns how many they are.
pub(super) struct Filter<'a, const EACH: bool> {
    pub queries: QueryList<'a>,
    pub bit: u64,
    pub passed: &'a mut Filtered,
}

impl<const EACH: bool> Kernel for Filter<'_, EACH> {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> usize {
        let QueryList { masks, numbers } = self.queries;
        make_room(&mut self.passed.masks, masks.len());
        if EACH {
            assert_eq!(numbers.len(), masks.len());
            make_room(&mut self.passed.numbers, masks.len());
        }
        let passed_masks = self.passed.masks.as_mut_slice();
        let passed_numbers = self.passed.numbers.as_mut_slice();
        let bit = lanes.splat_wide(self.bit);
        let whole = masks.len() / L::WIDE * L::WIDE;
        let mut length = 0;
        for vector in 0..whole / L::WIDE {
            let index = vector * L::WIDE;
            // SAFETY: a whole vector lies at `index`, and `passed` has one of room past every query.
            unsafe {
                let queries = lanes.load_wide(masks.as_ptr().add(index));
                let clear = lanes.nonzero_wide(lanes.and_wide(queries, bit)) ^ ((1 << L::WIDE) - 1);
                lanes.store_packed_wide(passed_masks.as_mut_ptr().add(length), clear, queries);
                if EACH {
                    let numbers = lanes.load_wide(numbers.as_ptr().add(index));
                    lanes.store_packed_wide(
                        passed_numbers.as_mut_ptr().add(length),
                        clear,
                        numbers,
                    );
                }
                length += clear.count_ones() as usize;
            }
        }
        for index in whole..masks.len() {
            passed_masks[length] = masks[index];
            if EACH {
                passed_numbers[length] = numbers[index];
            }
            length += usize::from(masks[index] & self.bit == 0);
        }
        length
    }
}

/// Moves the masks with `bit` to the end, and returns how many they are.
pub(super) struct Partition<'a> {
    pub masks: &'a mut [u64],
    pub bit: u64,
    pub scratch: &'a mut Vec<u64>,
}

impl Kernel for Partition<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> usize {
        make_room(self.scratch, self.masks.len());
        let masks = self.masks;
        let scratch = self.scratch.as_mut_slice();
        let bit = lanes.splat_wide(self.bit);
        let mut without = 0;
        let mut with = 0;
        while without + with + L::WIDE <= masks.len() {
            // SAFETY: the vector at `without + with` lies inside `masks`, and so does the one at
            // `without`, which covers only masks already read. `scratch` is longer than `masks`.
            unsafe {
                let vector = lanes.load_wide(masks.as_ptr().add(without + with));
                let set = lanes.nonzero_wide(lanes.and_wide(vector, bit));
                lanes.store_packed_wide(scratch.as_mut_ptr().add(with), set, vector);
                lanes.store_packed_wide(
                    masks.as_mut_ptr().add(without),
                    set ^ ((1 << L::WIDE) - 1),
                    vector,
                );
                with += set.count_ones() as usize;
                without += L::WIDE - set.count_ones() as usize;
            }
        }
        for index in without + with..masks.len() {
            let mask = masks[index];
            masks[without] = mask;
            scratch[with] = mask;
            with += usize::from(mask & self.bit != 0);
            without += usize::from(mask & self.bit == 0);
        }
        masks[without..].copy_from_slice(&scratch[..with]);
        with
    }
}
