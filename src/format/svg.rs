//! Boards as SVG pictures. The pieces are drawn as shapes, so no font is needed for them.

use std::{
    collections::HashSet,
    fmt::{self, Write},
};

use crate::board::{Attacks, Board, MAX_SIDE, Piece, Square, file_name};

const CELL: usize = 48;
const MARGIN: usize = 28;
/// From the top of a square to the baseline of text in it.
const BASELINE: usize = 29;
/// The same for text below a piece.
const FOOT_BASELINE: usize = 46;
const CAPTION_LINE: usize = 18;
/// A little more than most characters of a caption need.
const CHARACTER_WIDTH: usize = 7;
const LIGHT: &str = "#e9edf5";
const DARK: &str = "#b4c0d8";

const SHAPES: &str = r##"<defs>
<path id="queen" d="M13 39h22v-4l5-20-9 11-7-16-7 16-9-11 5 20zM13 35h22" stroke="#1f2430" stroke-width="1.6" stroke-linejoin="round"/>
<path id="pawn" d="M15 39h18q0-7-6-11v-3a6 6 0 1 0-6 0v3q-6 4-6 11z" stroke="#1f2430" stroke-width="1.6" stroke-linejoin="round"/>
<path id="hole" d="M14 14l20 20m0-20L14 34" stroke="#59627a" stroke-width="4" stroke-linecap="round"/>
</defs>"##;

/// A board with what is to be drawn on it.
#[derive(Clone, Copy)]
pub(crate) struct Picture<'a> {
    pub board: &'a Board,
    /// Queens besides the fixed ones.
    pub white: &'a [Square],
    pub black: &'a [Square],
    /// For a map, one for each square in reading order.
    pub shades: &'a [Option<Shade>],
    /// Lines below the board.
    pub caption: &'a [String],
}

/// How a map draws one square.
#[derive(Clone)]
pub(crate) struct Shade {
    /// Red, green and blue.
    pub fill: [u8; 3],
    pub label: String,
    /// Shown under the pointer.
    pub title: String,
    pub is_marked: bool,
}

impl Shade {
    pub const BLANK: [u8; 3] = [233, 237, 245];

    /// From nearly white at a `strength` of 0 to `colour` at 1.
    pub fn tint(colour: [u8; 3], strength: f64) -> [u8; 3] {
        let share = 0.1 + 0.9 * strength;
        colour.map(|full| (255.0 - share * f64::from(255 - full)).round() as u8)
    }
}

fn left(square: Square) -> usize {
    MARGIN + square.column * CELL
}

fn top(square: Square) -> usize {
    MARGIN + square.row * CELL
}

impl<'a> Picture<'a> {
    pub fn of(board: &'a Board) -> Self {
        Self { board, white: &[], black: &[], shades: &[], caption: &[] }
    }

    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("writing to a string cannot fail");
        svg
    }

    /// `text` as it must be written in an element or an attribute of XML. A control character, which XML
    /// forbids or does not show, becomes a space if it is white space and else U+FFFD.
    pub fn escape_xml(text: &str) -> String {
        let mut escaped = String::with_capacity(text.len());
        for character in text.chars() {
            match character {
                '&' => escaped.push_str("&amp;"),
                '<' => escaped.push_str("&lt;"),
                '>' => escaped.push_str("&gt;"),
                '"' => escaped.push_str("&quot;"),
                '\'' => escaped.push_str("&apos;"),
                '\t' | '\n' | '\r' => escaped.push(' '),
                '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => {
                    escaped.push(char::REPLACEMENT_CHARACTER)
                }
                _ => escaped.push(character),
            }
        }
        escaped
    }

    fn width(&self) -> usize {
        let longest = self.caption.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        (self.board.columns() * CELL).max(longest * CHARACTER_WIDTH) + 2 * MARGIN
    }

    /// Down to where the caption begins.
    fn board_height(&self) -> usize {
        self.board.rows() * CELL + 2 * MARGIN
    }

    fn height(&self) -> usize {
        let lines = self.caption.len();
        self.board_height() + if lines > 0 { (lines + 1) * CAPTION_LINE } else { 0 }
    }

    fn draw(&self, svg: &mut String) -> fmt::Result {
        let width = self.width();
        let height = self.height();
        writeln!(
            svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 {width} {height}" width="{width}" height="{height}" font-family="sans-serif" font-size="13" text-anchor="middle">"#
        )?;
        writeln!(svg, "{SHAPES}\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>")?;
        if !self.shades.is_empty() {
            self.draw_map(svg)?;
        } else if self.board.longer_side() > MAX_SIDE {
            self.draw_pattern(svg)?;
        } else {
            self.draw_chequers(svg)?;
        }
        self.draw_pieces(svg)?;
        self.draw_attacks(svg)?;
        self.draw_labels(svg)?;
        self.draw_caption(svg)?;
        writeln!(svg, "</svg>")
    }

    fn draw_chequers(&self, svg: &mut String) -> fmt::Result {
        self.board.squares().try_for_each(|square| {
            let is_light = (square.row + square.column) % 2 == 0;
            draw_square(svg, square, if is_light { LIGHT } else { DARK })
        })
    }

    /// The chequers as one shape, since viewers choke on a million.
    fn draw_pattern(&self, svg: &mut String) -> fmt::Result {
        let tile = 2 * CELL;
        writeln!(
            svg,
            r#"<pattern id="chequers" x="{MARGIN}" y="{MARGIN}" width="{tile}" height="{tile}" patternUnits="userSpaceOnUse"><rect width="{tile}" height="{tile}" fill="{DARK}"/><path d="M0 0h{CELL}v{tile}h{CELL}v-{CELL}H0z" fill="{LIGHT}"/></pattern>"#
        )?;
        writeln!(
            svg,
            r#"<rect x="{MARGIN}" y="{MARGIN}" width="{}" height="{}" fill="url(#chequers)"/>"#,
            self.board.columns() * CELL,
            self.board.rows() * CELL
        )
    }

    fn draw_map(&self, svg: &mut String) -> fmt::Result {
        for (square, shade) in self.board.squares().zip(self.shades) {
            match shade {
                Some(shade) => draw_shade(svg, square, shade, self.board.get(square).is_some())?,
                None => draw_square(svg, square, LIGHT)?,
            }
        }
        Ok(())
    }

    fn draw_pieces(&self, svg: &mut String) -> fmt::Result {
        let white: HashSet<&Square> = self.white.iter().collect();
        let black: HashSet<&Square> = self.black.iter().collect();
        for square in self.board.squares() {
            let (shape, fill) = match self.board.get(square) {
                Some(Piece::Pawn) => ("pawn", "#4f6a9c"),
                Some(Piece::Hole) => ("hole", "none"),
                Some(Piece::Queen) => ("queen", "#f2b632"),
                None if white.contains(&square) => ("queen", "#fff"),
                None if black.contains(&square) => ("queen", "#1f2430"),
                None => continue,
            };
            let x = left(square);
            let y = top(square);
            // On a map a piece makes room for the figure below it.
            let is_labelled =
                self.shades.get(self.board.index(square)).is_some_and(Option::is_some);
            let y = if is_labelled { y - 5 } else { y };
            writeln!(svg, r##"<use xlink:href="#{shape}" x="{x}" y="{y}" fill="{fill}"/>"##)?;
        }
        Ok(())
    }

    /// Rings each fixed queen that is attacked, and joins the pairs.
    fn draw_attacks(&self, svg: &mut String) -> fmt::Result {
        const STROKE: &str = r##"fill="none" stroke="#d12f2f" stroke-width="3""##;
        let centre_x = |square| left(square) + CELL / 2;
        let centre_y = |square| top(square) + CELL / 2;
        let attacks = Attacks::on(self.board);
        for queen in attacks.attacked() {
            let x = centre_x(queen);
            let y = centre_y(queen);
            writeln!(svg, r#"<circle cx="{x}" cy="{y}" r="22" {STROKE}/>"#)?;
        }
        for [one, other] in attacks.into_pairs().take(Attacks::MOST_SHOWN) {
            writeln!(
                svg,
                r#"<line x1="{}" y1="{}" x2="{}" y2="{}" {STROKE} opacity="0.6"/>"#,
                centre_x(one),
                centre_y(one),
                centre_x(other),
                centre_y(other)
            )?;
        }
        Ok(())
    }

    fn draw_caption(&self, svg: &mut String) -> fmt::Result {
        for (number, line) in self.caption.iter().enumerate() {
            let y = self.board_height() + (number + 1) * CAPTION_LINE;
            let line = Self::escape_xml(line);
            let weight = if number == 0 { "bold" } else { "normal" };
            writeln!(
                svg,
                r#"<text x="{MARGIN}" y="{y}" text-anchor="start" font-weight="{weight}">{line}</text>"#
            )?;
        }
        Ok(())
    }

    fn draw_labels(&self, svg: &mut String) -> fmt::Result {
        for column in 0..self.board.columns() {
            let x = left(Square::new(0, column)) + CELL / 2;
            let y = self.board_height() - 10;
            writeln!(svg, r#"<text x="{x}" y="{y}">{}</text>"#, file_name(column))?;
        }
        for row in 0..self.board.rows() {
            let x = MARGIN / 2;
            let y = top(Square::new(row, 0)) + BASELINE;
            writeln!(svg, r#"<text x="{x}" y="{y}">{}</text>"#, self.board.rows() - row)?;
        }
        Ok(())
    }
}

fn draw_square(svg: &mut String, square: Square, fill: &str) -> fmt::Result {
    let x = left(square);
    let y = top(square);
    writeln!(svg, r#"<rect x="{x}" y="{y}" width="{CELL}" height="{CELL}" fill="{fill}"/>"#)
}

fn draw_shade(svg: &mut String, square: Square, shade: &Shade, has_piece: bool) -> fmt::Result {
    let Shade { fill: [red, green, blue], label, title, is_marked } = shade;
    writeln!(svg, "<g><title>{}</title>", Picture::escape_xml(title))?;
    draw_square(svg, square, &format!("rgb({red},{green},{blue})"))?;
    if *is_marked {
        let x = left(square) + 2;
        let y = top(square) + 2;
        let side = CELL - 4;
        writeln!(
            svg,
            r##"<rect x="{x}" y="{y}" width="{side}" height="{side}" fill="none" stroke="#1f2430" stroke-width="3"/>"##
        )?;
    }
    let x = left(square) + CELL / 2;
    let y = top(square) + if has_piece { FOOT_BASELINE } else { BASELINE };
    let size = if has_piece { r#" font-size="11""# } else { "" };
    writeln!(svg, r#"<text x="{x}" y="{y}"{size}>{}</text></g>"#, Picture::escape_xml(label))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_text_of_a_picture_is_escaped() {
        let text = "<a b='c'>&\"\n\x1b\0\u{ffff}é".to_owned();
        let shade =
            Shade { fill: [0; 3], label: text.clone(), title: text.clone(), is_marked: false };
        let board = Board::new(1, 1).unwrap();
        let svg = Picture { shades: &[Some(shade)], caption: &[text], ..Picture::of(&board) }.svg();
        let escaped = ">&lt;a b=&apos;c&apos;&gt;&amp;&quot; \u{fffd}\u{fffd}\u{fffd}é<";
        assert_eq!(svg.matches(escaped).count(), 3, "{svg}");
    }
}
