//! What all slides share: the page, the title, the caption, a small board and the legend.

use super::{
    Caption,
    svg::{AMBER, Area, FAINT, Font, GREY, INK, MUTED, RED, Svg, WHITE},
};
use crate::{
    board::{Board, MAX_SIDE, Piece},
    format::Picture,
    lab::chart::Point,
};

const WIDTH: f64 = 1280.0;
const HEIGHT: f64 = 720.0;
const MARGIN: f64 = 64.0;
const BOARD_SIDE: f64 = 116.0;
const BODY_TOP: f64 = 180.0;

const LEGEND: Font = Font::new(20.0, INK);
const LEGEND_ROW: f64 = 30.0;
const MOST_LEGEND_ROWS: usize = 3;
/// The width of the sample before each name in a legend.
pub(super) const SAMPLE_WIDTH: f64 = 36.0;

/// Draws a sample of what a legend's name stands for, round a point.
type DrawSample<'a> = Box<dyn Fn(&mut Svg, Point) + 'a>;

/// One entry of a legend.
pub(super) struct LegendKey<'a> {
    pub name: String,
    pub sample: DrawSample<'a>,
}

impl LegendKey<'_> {
    pub fn swatch(name: &str, fill: &'static str) -> Self {
        let sample = move |svg: &mut Svg, (x, y): Point| {
            svg.rect(Area::at(x - SAMPLE_WIDTH / 2.0, y - 9.0, SAMPLE_WIDTH, 18.0), fill);
        };
        Self { name: name.to_owned(), sample: Box::new(sample) }
    }
}

/// A whole slide. `draw` fills the area that the frame leaves.
pub(super) fn slide(
    title: &str,
    caption: &Caption,
    keys: &[LegendKey],
    draw: impl FnOnce(&mut Svg, Area),
) -> String {
    let mut svg = Svg::default();
    svg.element(&format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}" font-family="Helvetica, Arial, sans-serif">"#
    ));
    svg.element(&format!("<title>{}</title>", Picture::escape_xml(title)));
    svg.rect(Area::at(0.0, 0.0, WIDTH, HEIGHT), WHITE);
    draw_heading(&mut svg, title, caption);
    let mut body =
        Area { left: MARGIN, top: BODY_TOP, right: WIDTH - MARGIN, bottom: HEIGHT - 32.0 };
    if let Some(warning) = &caption.warning {
        let at = (body.left, body.bottom);
        svg.fitted_text(at, &format!("Warning: {warning}."), Font::new(18.0, RED), body.width());
        body.bottom -= 18.0;
    }
    let body = draw_legend(&mut svg, body, keys);
    draw(&mut svg, body);
    svg.element("</svg>");
    svg.source
}

fn draw_heading(svg: &mut Svg, title: &str, caption: &Caption) {
    let is_telling =
        |board: &&Board| board.longer_side() <= MAX_SIDE && board.occupied().next().is_some();
    let mut room = WIDTH - 2.0 * MARGIN;
    if let Some(board) = caption.board.as_ref().filter(is_telling) {
        draw_board(svg, board);
        room -= BOARD_SIDE + 16.0;
    }
    svg.fitted_text((MARGIN, 62.0), title, Font::new(40.0, INK).bold(), room);
    svg.fitted_text((MARGIN, 110.0), &caption.subject, Font::new(23.0, INK), room);
    svg.fitted_text((MARGIN, 141.0), &caption.settings, Font::new(20.0, MUTED), room);
}

/// Pieces are dots, since their shapes would be too small to make out.
fn draw_board(svg: &mut Svg, board: &Board) {
    let side = BOARD_SIDE / board.longer_side() as f64;
    let width = side * board.columns() as f64;
    let whole = Area::at(WIDTH - MARGIN - width, 40.0, width, side * board.rows() as f64);
    svg.rect(whole, FAINT);
    for square in board.squares() {
        let left = whole.left + side * square.column as f64;
        let area = Area::at(left, whole.top + side * square.row as f64, side, side);
        if (square.row + square.column) % 2 == 1 {
            svg.rect(area, GREY);
        }
        let centre = area.place((0.5, 0.5));
        match board.get(square) {
            Some(Piece::Pawn) => svg.circle(centre, 0.42 * side, INK, "none"),
            Some(Piece::Queen) => svg.circle(centre, 0.42 * side, AMBER, "none"),
            Some(Piece::Hole) => svg.rect(area, MUTED),
            None => {}
        }
    }
}

/// Draws `keys` in rows at the bottom of `area`, and returns what is left above them.
pub(super) fn draw_legend(svg: &mut Svg, area: Area, keys: &[LegendKey]) -> Area {
    const NAME_OFFSET: f64 = SAMPLE_WIDTH + 8.0;
    const GAP: f64 = 30.0;
    let mut rows: Vec<Vec<(f64, &LegendKey)>> = Vec::new();
    let mut x = f64::INFINITY;
    for key in keys {
        let width = NAME_OFFSET + LEGEND.width(&key.name);
        if x + width > area.right {
            rows.push(Vec::new());
            x = area.left;
        }
        rows.last_mut().into_iter().for_each(|row| row.push((x, key)));
        x += width + GAP;
    }
    let left_out: usize = rows.iter().skip(MOST_LEGEND_ROWS).map(Vec::len).sum();
    let shown = rows.len().min(MOST_LEGEND_ROWS);
    let top = area.bottom - LEGEND_ROW * (shown + usize::from(left_out > 0)) as f64;
    let middle = |row: usize| top + (row as f64 + 0.5) * LEGEND_ROW;
    for (number, row) in rows[..shown].iter().enumerate() {
        for &(x, key) in row {
            (key.sample)(svg, (x + SAMPLE_WIDTH / 2.0, middle(number)));
            let left = x + NAME_OFFSET;
            svg.fitted_text((left, middle(number)), &key.name, LEGEND, area.right - left);
        }
    }
    if left_out > 0 {
        svg.text((area.left, middle(shown)), &format!("and {left_out} more"), LEGEND);
    }
    Area { bottom: if keys.is_empty() { top } else { top - 12.0 }, ..area }
}
