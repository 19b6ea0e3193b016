//! The two colours, and a value for each.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Colour {
    White,
    Black,
}

impl Colour {
    pub const BOTH: [Self; 2] = [Self::White, Self::Black];

    /// The colour of segment `number` in a mask of the white ones.
    #[inline(always)]
    pub fn in_mask(white: u64, number: usize) -> Self {
        if white >> number & 1 == 1 { Self::White } else { Self::Black }
    }

    #[inline(always)]
    pub fn other(self) -> Self {
        match self {
            Self::White => Self::Black,
            Self::Black => Self::White,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ByColour<T> {
    pub white: T,
    pub black: T,
}

impl<T: Copy + Ord> ByColour<T> {
    #[inline(always)]
    pub fn smaller(self) -> T {
        self.white.min(self.black)
    }

    #[inline(always)]
    pub fn larger(self) -> T {
        self.white.max(self.black)
    }
}

impl<T> Index<Colour> for ByColour<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, colour: Colour) -> &T {
        match colour {
            Colour::White => &self.white,
            Colour::Black => &self.black,
        }
    }
}

impl<T> IndexMut<Colour> for ByColour<T> {
    #[inline(always)]
    fn index_mut(&mut self, colour: Colour) -> &mut T {
        match colour {
            Colour::White => &mut self.white,
            Colour::Black => &mut self.black,
        }
    }
}
