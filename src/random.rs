//! Random numbers that are the same in every release and on every machine.
//!
//! Plans draw on this stream, and shards add up only if they were planned alike. No crate's
//! default generator promises to keep its stream, so this one is fixed here: Wang Yi's wyrand,
//! with Lemire's method for ranges.

pub(crate) struct FixedRandom {
    state: u64,
}

impl FixedRandom {
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    #[inline]
    pub fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x2d35_8dcc_aa6c_78a5);
        let product = u128::from(self.state) * u128::from(self.state ^ 0x8bb8_4b93_962e_acc9);
        product as u64 ^ (product >> 64) as u64
    }

    #[inline]
    pub fn coin(&mut self) -> bool {
        self.word().is_multiple_of(2)
    }

    /// Uniform from 0 to `end`, which is left out and must not be 0.
    #[inline]
    pub fn below(&mut self, end: usize) -> usize {
        let end = end as u64;
        loop {
            let scaled = u128::from(self.word()) * u128::from(end);
            let remainder = scaled as u64;
            // The few words that would favour some results are drawn again.
            if remainder >= end || remainder >= end.wrapping_neg() % end {
                return (scaled >> 64) as usize;
            }
        }
    }

    /// Uniform from 0 to 1, which is left out.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        loop {
            let fraction = (self.word() >> 1) as f64 / (1u64 << 63) as f64;
            if fraction < 1.0 {
                return fraction;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_is_pinned() {
        let mut random = FixedRandom::new(0x5eed);
        assert_eq!([random.word(), random.word()], [0x3500_d81c_a68b_61b4, 0x7c8d_2451_1ef6_a32a]);
        assert_eq!([10, 1000, 1 << 30].map(|end| random.below(end)), [5, 70, 546_714_422]);
        assert_eq!(random.fraction(), 0.813216651155214);
        assert_eq!([(); 4].map(|()| random.coin()), [true, false, false, true]);
    }
}
