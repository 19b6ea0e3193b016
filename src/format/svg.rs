//! Boards as SVG pictures. The pieces are drawn as shapes, so no font is needed for them.

use std::fmt::Write;

use crate::{
    Count,
    board::{Board, Piece, Square, file_name},
};

const CELL: usize = 48;
const MARGIN: usize = 28;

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
    /// For a heat map: all solutions, and those with a queen on each square.
    pub heat: Option<(&'a Count, &'a [Count])>,
}

impl<'a> Picture<'a> {
    pub fn of(board: &'a Board) -> Self {
        Self { board, white: &[], black: &[], heat: None }
    }

    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("writing to a string cannot fail");
        svg
    }

    fn draw(&self, svg: &mut String) -> std::fmt::Result {
        let board = self.board;
        let (width, height) =
            (board.columns() * CELL + 2 * MARGIN, board.rows() * CELL + 2 * MARGIN);
        writeln!(
            svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 {width} {height}" width="{width}" height="{height}" font-family="sans-serif" font-size="13" text-anchor="middle">"#
        )?;
        writeln!(svg, "{SHAPES}\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>")?;
        let hottest = self
            .heat
            .iter()
            .flat_map(|(_, squares)| board.squares().zip(*squares))
            .filter(|(square, _)| board.get(*square).is_none());
        let hottest = hottest.map(|(_, count)| count).max();
        for square in board.squares() {
            let (x, y) = (MARGIN + square.column * CELL, MARGIN + square.row * CELL);
            let heat = self
                .heat
                .filter(|_| board.get(square).is_none())
                .map(|(all, squares)| (all, &squares[board.index(square)]));
            let fill = match heat.zip(hottest) {
                Some(((_, count), hottest)) if !count.is_zero() => {
                    let warmth = count.ratio(hottest);
                    format!(
                        "rgb({:.0},{:.0},{:.0})",
                        255.0 - 20.0 * warmth,
                        245.0 - 150.0 * warmth,
                        215.0 - 165.0 * warmth
                    )
                }
                _ if self.heat.is_some() || (square.row + square.column) % 2 == 0 => {
                    "#e9edf5".to_owned()
                }
                _ => "#b4c0d8".to_owned(),
            };
            writeln!(
                svg,
                r#"<rect x="{x}" y="{y}" width="{CELL}" height="{CELL}" fill="{fill}"/>"#
            )?;
            if let Some((all, count)) = heat {
                let label = match count {
                    _ if count.is_zero() => "never".to_owned(),
                    _ if count == all => "always".to_owned(),
                    _ => format!("{:.1}%", 100.0 * count.ratio(all)),
                };
                writeln!(
                    svg,
                    r#"<text x="{}" y="{}">{label}<title>{count} of {all} solutions</title></text>"#,
                    x + CELL / 2,
                    y + 29
                )?;
            }
            let (shape, fill) = match board.get(square) {
                Some(Piece::Pawn) => ("pawn", "#4f6a9c"),
                Some(Piece::Hole) => ("hole", "none"),
                Some(Piece::Queen) => ("queen", "#f2b632"),
                None if self.white.contains(&square) => ("queen", "#fff"),
                None if self.black.contains(&square) => ("queen", "#1f2430"),
                None => continue,
            };
            writeln!(svg, r##"<use xlink:href="#{shape}" x="{x}" y="{y}" fill="{fill}"/>"##)?;
        }
        for column in 0..board.columns() {
            writeln!(
                svg,
                r#"<text x="{}" y="{}">{}</text>"#,
                MARGIN + column * CELL + CELL / 2,
                height - 10,
                file_name(column)
            )?;
        }
        for row in 0..board.rows() {
            writeln!(
                svg,
                r#"<text x="{}" y="{}">{}</text>"#,
                MARGIN / 2,
                MARGIN + row * CELL + 29,
                board.rows() - row
            )?;
        }
        writeln!(svg, "</svg>")
    }
}
