//! The pieces at each size.

/// What stands on a square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tui) enum Sprite {
    Queen,
    /// A queen on a wide foot: a fixed one, or one of the white army.
    OtherQueen,
    Pawn,
    Hole,
    Dot,
    Cross,
}

impl Sprite {
    pub fn glyph(self) -> char {
        match self {
            Self::Queen => '♛',
            Self::OtherQueen => '♕',
            // U+265F draws as an emoji in some terminals.
            Self::Pawn => '♙',
            Self::Hole => '░',
            Self::Dot => '•',
            Self::Cross => '×',
        }
    }

    /// Its pixels for a cell `height` rows tall, two by two to a character.
    #[rustfmt::skip]
    fn pixels(self, height: u16) -> &'static [&'static str] {
        match (self, height) {
            (Self::Queen, 2) => &[
                ".#.##.#.",
                ".######.",
                "..####..",
                "........"],
            (Self::OtherQueen, 2) => &[
                ".#.##.#.",
                "..####..",
                ".######.",
                "........"],
            (Self::Pawn, 2) => &[
                "........",
                "...##...",
                "...##...",
                ".######."],
            (Self::Queen, 3) => &[
                "............",
                ".#...##...#.",
                ".##.####.##.",
                "..########..",
                "..########..",
                "............"],
            (Self::OtherQueen, 3) => &[
                "............",
                ".#...##...#.",
                ".##.####.##.",
                "...######...",
                ".##########.",
                "............"],
            (Self::Pawn, 3) => &[
                "............",
                ".....##.....",
                "....####....",
                ".....##.....",
                "...######...",
                "............"],
            (Self::Queen, _) => &[
                "................",
                ".##....##....##.",
                "..##..####..##..",
                "..############..",
                "...##########...",
                "....########....",
                "...##########...",
                "................"],
            (Self::OtherQueen, _) => &[
                "................",
                ".##....##....##.",
                "..##..####..##..",
                "...##########...",
                ".....######.....",
                "...##########...",
                ".##############.",
                "................"],
            (Self::Pawn, _) => &[
                "................",
                "......####......",
                ".....######.....",
                "......####......",
                ".......##.......",
                "......####......",
                "....########....",
                "................"],
            (Self::Dot, _) => &["##", ".."],
            (Self::Hole | Self::Cross, _) => &[],
        }
    }

    /// The character at `(x, y)` of a cell `height` rows tall and twice as wide.
    pub fn part(self, x: u16, y: u16, height: u16) -> char {
        const QUADRANTS: [char; 16] =
            [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];
        let pixels = self.pixels(height);
        if pixels.is_empty() {
            return self.glyph();
        }
        let left = (4 * usize::from(height) - pixels[0].len()) / 2;
        let top = (2 * usize::from(height) - pixels.len()) / 2;
        // The bits of a quadrant's number run in reading order.
        let is_set = |&bit: &usize| {
            let row = (2 * usize::from(y) + bit / 2).wrapping_sub(top);
            let column = (2 * usize::from(x) + bit % 2).wrapping_sub(left);
            pixels.get(row).and_then(|row| row.as_bytes().get(column)) == Some(&b'#')
        };
        QUADRANTS[(0..4).filter(is_set).map(|bit| 1 << bit).sum::<usize>()]
    }
}
