//! Draws a flame graph that is laid out.

use ratatui::{
    layout::{Position, Rect},
    style::Style,
    text::Line,
};

use super::layout::{Block, ColumnState, FlameLayout, Point};
use crate::{
    schedule::{CellId, CellLabel, MapCells},
    tui::widgets::{Canvas, Click, Spot, level, take_left, take_top},
};

const TALLEST_LEVEL: u16 = 4;
/// Narrower blocks run together, which keeps the depths of the tree quiet.
const NARROWEST_PARTED: u16 = 4;

pub(super) struct Painter<'a> {
    pub cells: &'a MapCells,
    pub layout: &'a FlameLayout,
    /// The rows of the board, by which its squares are named.
    pub rows: usize,
    /// The level on the top row.
    pub first_level: usize,
    /// At least two rows. The last says which worker is where.
    pub area: Rect,
}

impl Painter<'_> {
    pub fn draw(&self, canvas: &mut Canvas, cursor: Option<CellId>) {
        let foot = Rect { y: self.area.bottom() - 1, height: 1, ..self.area };
        let bands = self.bands();
        self.draw_to_come(canvas, &bands);
        for block in &self.layout.blocks {
            if let Some(band) = self.band(&bands, block.level) {
                self.draw_block(canvas, band, block, cursor == Some(block.cell));
            }
        }
        if canvas.shows_details {
            self.draw_steals(canvas, &bands);
            draw_solutions(canvas, foot, &self.layout.found);
        } else if self.layout.worker_marks.is_empty() {
            draw_shares(canvas, foot, &self.layout.work);
        }
        self.draw_faults(canvas, &bands);
        self.draw_cursor(canvas, &bands);
        draw_worker_marks(canvas, foot, self.layout);
    }

    /// The rows of each level in sight. Few levels are made taller, to fill the room.
    fn bands(&self) -> Vec<Rect> {
        let room = self.area.height - 1;
        let with_cursor = self.layout.cursor.map_or(0, |point| point.level + 1);
        let levels = self.layout.levels().max(with_cursor).saturating_sub(self.first_level);
        let levels = levels.clamp(1, room.into()) as u16;
        let mut rest = Rect { height: room.min(levels.saturating_mul(TALLEST_LEVEL)), ..self.area };
        let mut band = |levels_left: u16| {
            let height = rest.height.div_ceil(levels_left);
            take_top(&mut rest, height)
        };
        (1..=levels).rev().map(&mut band).collect()
    }

    fn band(&self, bands: &[Rect], level: usize) -> Option<Rect> {
        bands.get(level.checked_sub(self.first_level)?).copied()
    }

    fn draw_to_come(&self, canvas: &mut Canvas, bands: &[Rect]) {
        let columns = bands.iter().take(1).flat_map(|band| band.columns().zip(&self.layout.work));
        for (column, _) in columns.filter(|(_, work)| **work == ColumnState::ToCome) {
            column.positions().for_each(|at| canvas.put(at, '·', canvas.theme.border()));
        }
    }

    fn draw_block(&self, canvas: &mut Canvas, band: Rect, block: &Block, has_cursor: bool) {
        let area = Rect {
            x: band.x + block.columns.start as u16,
            width: block.columns.len() as u16,
            ..band
        };
        let work = &self.layout.work[block.columns.clone()];
        let theme = canvas.theme;
        for (column, &work) in area.columns().zip(work) {
            let (filler, style) = match work {
                ColumnState::ToCome => ('·', theme.border()),
                ColumnState::Done(None) => {
                    (if theme.is_lettered() { '=' } else { ' ' }, theme.solid(theme.dim()))
                }
                ColumnState::Done(Some(worker)) => {
                    (theme.pattern(worker), theme.solid(theme.series(worker)))
                }
            };
            let style = if has_cursor { theme.strong().reversed() } else { style };
            let is_edge =
                column.x == area.x && area.width >= NARROWEST_PARTED && work != ColumnState::ToCome;
            column
                .positions()
                .for_each(|at| canvas.put(at, if is_edge { '▏' } else { filler }, style));
        }
        self.draw_name(canvas, area, block.cell, work);
        if !theme.is_lettered() {
            // A thin line parts each level from the next.
            let floor = Rect { y: area.bottom() - 1, height: 1, ..area };
            let done = floor.columns().zip(work).filter(|(_, work)| **work != ColumnState::ToCome);
            done.for_each(|(cell, _)| canvas.buffer.set_style(cell, Style::new().underlined()));
        }
        canvas.targets.add(area, Click::Spot(Spot::Cell(block.cell)));
    }

    /// Names a block if the whole name fits on its finished part. Task numbers tell nothing.
    fn draw_name(&self, canvas: &mut Canvas, area: Rect, cell: CellId, work: &[ColumnState]) {
        let label = &self.cells[cell].label;
        let room = work.iter().take_while(|work| **work != ColumnState::ToCome).count();
        if room < NARROWEST_PARTED.into() || matches!(label, CellLabel::Tasks(_) | CellLabel::Rest)
        {
            return;
        }
        let name = label.name(self.rows) + " ";
        if name.chars().count() + 2 <= room {
            canvas.buffer.set_string(area.x + 1, area.y, name, Style::new());
        }
    }

    /// The deepest level in sight at `point`, down to its own.
    fn band_at(&self, bands: &[Rect], point: Point) -> Option<Rect> {
        let blocks =
            self.layout.blocks.iter().filter(|block| block.columns.contains(&point.column));
        blocks
            .filter(|block| block.level <= point.level)
            .filter_map(|block| self.band(bands, block.level))
            .next_back()
    }

    fn draw_steals(&self, canvas: &mut Canvas, bands: &[Rect]) {
        for &point in &self.layout.steals {
            if let Some(band) = self.band_at(bands, point) {
                canvas.put(
                    Position::new(band.x + point.column as u16, band.y),
                    '▾',
                    canvas.theme.strong(),
                );
            }
        }
    }

    /// A missed subtree has no width, so its mark stands where it would have been.
    fn draw_faults(&self, canvas: &mut Canvas, bands: &[Rect]) {
        for &point in &self.layout.faults {
            if let Some(band) = self.band(bands, point.level).or_else(|| self.band_at(bands, point))
            {
                let at = Position::new(band.x + point.column as u16, band.bottom() - 1);
                canvas.put(at, '×', canvas.theme.bad().reversed());
            }
        }
    }

    /// The cursor has a shape as well as a colour, and shows even in a cell too narrow to see.
    fn draw_cursor(&self, canvas: &mut Canvas, bands: &[Rect]) {
        if let Some(point) = self.layout.cursor
            && let Some(band) = self.band(bands, point.level)
        {
            let at = Position::new(band.x + point.column as u16, band.y);
            canvas.put(at, '▸', canvas.theme.strong().reversed());
        }
    }
}

/// A column is as tall as its solutions are many.
fn draw_solutions(canvas: &mut Canvas, area: Rect, found: &[f64]) {
    let most = found.iter().copied().fold(0.0, f64::max);
    for (at, &found) in area.positions().zip(found).filter(|(_, found)| **found > 0.0) {
        canvas.put(at, level(0.125 + 0.625 * found / most), Style::new());
    }
}

/// Brackets each stretch that one worker searched, with its number in the middle.
fn draw_shares(canvas: &mut Canvas, mut area: Rect, work: &[ColumnState]) {
    for stretch in work.chunk_by(|left, right| left == right) {
        let place = take_left(&mut area, stretch.len() as u16);
        if let ColumnState::Done(Some(worker)) = stretch[0]
            && stretch.len() >= worker.to_string().len() + 2
        {
            let bracket = format!("{worker:─^0$}", stretch.len());
            canvas.line(place, Line::styled(bracket, canvas.theme.series(worker)));
        }
    }
}

fn draw_worker_marks(canvas: &mut Canvas, area: Rect, layout: &FlameLayout) {
    for place in &layout.worker_marks {
        let mark = format!("▴{}", place.worker);
        for (x, symbol) in (area.x + place.column as u16..=area.right()).zip(mark.chars()) {
            canvas.put(Position::new(x, area.y), symbol, canvas.theme.series(place.worker).bold());
        }
    }
}
