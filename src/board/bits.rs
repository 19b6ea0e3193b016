//! Small operations on the masks that stand for rows.

/// The lowest `count` bits, for `count` from 0 to 64.
pub(crate) fn low(count: usize) -> u64 {
    u64::MAX.checked_shr(64 - count as u32).unwrap_or(0)
}

/// The positions of the set bits, lowest first.
pub(crate) fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        (mask != 0).then(|| {
            let position = mask.trailing_zeros() as usize;
            mask &= mask - 1;
            position
        })
    })
}

/// `mask` seen in a mirror, on a row of `width` squares.
pub(crate) fn mirrored(mask: u64, width: usize) -> u64 {
    mask.reverse_bits() >> (64 - width)
}
