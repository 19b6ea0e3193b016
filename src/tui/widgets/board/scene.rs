//! A board with everything that a view has put on it.

use crate::{
    board::{Board, Piece, Square},
    schedule::BoardOverlay,
    tui::{
        theme::{Ink, Tint},
        widgets::Sprite,
    },
};

/// What stands on a square.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::tui) struct Token {
    pub figure: Sprite,
    pub ink: Ink,
    /// Its stand-in in ASCII.
    pub letter: char,
}

impl Token {
    pub const QUEEN: Self = Self { figure: Sprite::Queen, ink: Ink::Queen, letter: 'Q' };
    pub const DOT: Self = Self { figure: Sprite::Dot, ink: Ink::Faint, letter: '+' };

    fn of(piece: Piece) -> Self {
        match piece {
            Piece::Pawn => Self { figure: Sprite::Pawn, ink: Ink::Pawn, letter: 'P' },
            Piece::Hole => Self { figure: Sprite::Hole, ink: Ink::Faint, letter: 'x' },
            Piece::Queen => Self { figure: Sprite::OtherQueen, ink: Ink::Fixed, letter: 'F' },
        }
    }
}

/// Text for an empty square.
#[derive(Clone)]
pub(in crate::tui) struct SquareText {
    /// Up to four characters.
    pub full: String,
    /// Up to two, for the smallest squares.
    pub short: String,
}

impl SquareText {
    pub fn plain(text: &str) -> Self {
        Self { full: text.to_owned(), short: text.to_owned() }
    }
}

/// How one square is drawn.
#[derive(Clone, Default)]
pub(in crate::tui) struct Tile {
    pub tint: Tint,
    pub token: Option<Token>,
    pub caption: Option<SquareText>,
    /// A sign for the top right corner, over whatever else the square shows.
    pub badge: Option<char>,
    /// Whether a star stands under its caption, where the square is tall enough.
    pub is_starred: bool,
}

pub(in crate::tui) struct Scene<'a> {
    pub(super) board: &'a Board,
    pub(super) tiles: Vec<Tile>,
    /// The editor's cursor. The mouse paints on the board that has it.
    pub(super) cursor: Option<Square>,
}

impl<'a> Scene<'a> {
    pub fn new(board: &'a Board, cursor: Option<Square>) -> Self {
        let tile = |square| Tile { token: board.get(square).map(Token::of), ..Tile::default() };
        let mut scene = Self { board, cursor, tiles: board.squares().map(tile).collect() };
        scene.add_clashes(board);
        scene
    }

    pub fn tile(&mut self, square: Square) -> &mut Tile {
        &mut self.tiles[self.board.index(square)]
    }

    pub fn add_queens(&mut self, queens: impl IntoIterator<Item = Square>) {
        queens.into_iter().for_each(|queen| self.tile(queen).token = Some(Token::QUEEN));
    }

    /// Shows a piece of work, with its queens in `ink`.
    pub fn add_overlay(&mut self, overlay: &BoardOverlay, ink: Ink) {
        let layers = [
            (&overlay.behind, Tint::Behind),
            (&overlay.edge, Tint::Edge),
            (&overlay.marked, Tint::InHand),
        ];
        for (squares, tint) in layers {
            squares.iter().for_each(|&square| self.tile(square).tint = tint);
        }
        for &queen in &overlay.chosen {
            self.tile(queen).token = Some(Token { ink, ..Token::QUEEN });
        }
    }

    /// Dots the lines that a queen on `from` would attack, and leaves the chequering in sight.
    pub fn add_sight_lines(&mut self, from: Square) {
        for square in self.board.attacks(from) {
            let tile = self.tile(square);
            if tile.tint != Tint::Conflict {
                tile.token.get_or_insert(Token::DOT);
            }
        }
    }

    /// Lights up the lines that a queen on `from` attacks.
    pub fn add_attacks(&mut self, from: Square) {
        for square in self.board.attacks(from) {
            let tile = self.tile(square);
            tile.tint = Tint::Attacked;
            tile.token.get_or_insert(Token::DOT);
        }
    }
}
