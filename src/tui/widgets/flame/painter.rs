//! Draws a flame graph that is laid out.

use ratatui::{
    layout::{Position, Rect},
    style::Style,
};

use super::layout::{Brick, FlameLayout, Ground, Pin};
use crate::{
    schedule::{CellId, MapCells},
    tui::widgets::{Canvas, Click, Spot, level, take_top},
};

const TALLEST_LEVEL: u16 = 4;

pub(super) struct Painter<'a> {
    pub cells: &'a MapCells,
    pub layout: &'a FlameLayout,

    /// The rows of the board, by which its squares are named.
    pub rows: usize,
    /// The level on the top row.
    pub first_level: usize,
    /// At least two rows. The last is for the solutions and the workers' places.
    pub area: Rect,
}

impl Painter<'_> {
    pub fn draw(&self, canvas: &mut Canvas, cursor: Option<CellId>) {
        let foot = Rect { y: self.area.bottom() - 1, height: 1, ..self.area };
        let bands = self.bands();
        self.draw_to_come(canvas, &bands);
        // Neighbours on a level take turns at the shade, and so do levels.
        let mut is_shaded: Vec<bool> = (0..bands.len()).map(|level| level % 2 == 1).collect();
        for brick in &self.layout.bricks {
            let Some(band) = self.band(&bands, brick.level) else { continue };
            let is_shaded = &mut is_shaded[brick.level - self.first_level];
            self.draw_brick(canvas, band, brick, *is_shaded, cursor == Some(brick.cell));
            *is_shaded = !*is_shaded;
        }
        self.draw_steals(canvas, &bands);
        self.draw_cursor(canvas, &bands);
        draw_solutions(canvas, foot, &self.layout.found);
        draw_needles(canvas, foot, self.layout);
    }

    /// The rows of each level in sight. Few levels are made taller, to fill the room.
    fn bands(&self) -> Vec<Rect> {
        let room = self.area.height - 1;
        let with_cursor = self.layout.cursor.map_or(0, |pin| pin.level + 1);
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
        let columns = bands.iter().flat_map(|band| band.columns().zip(&self.layout.grounds));
        for (column, _) in columns.filter(|(_, ground)| **ground == Ground::ToCome) {
            column.positions().for_each(|at| canvas.put(at, '·', canvas.theme.border()));
        }
    }

    fn draw_brick(
        &self,
        canvas: &mut Canvas,
        band: Rect,
        brick: &Brick,
        is_shaded: bool,
        has_cursor: bool,
    ) {
        let area = Rect {
            x: band.x + brick.columns.start as u16,
            width: brick.columns.len() as u16,
            ..band
        };
        let grounds = &self.layout.grounds[brick.columns.clone()];
        let theme = canvas.theme;
        for (column, &ground) in area.columns().zip(grounds) {
            let (filler, style) = match ground {
                Ground::ToCome => ('·', theme.dim()),
                Ground::Done(None) => ('=', theme.solid(theme.dim())),
                Ground::Done(Some(worker)) if is_shaded => {
                    (theme.pattern(worker), theme.solid(theme.series_shade(worker)))
                }
                Ground::Done(Some(worker)) => {
                    (theme.pattern(worker), theme.solid(theme.series(worker)))
                }
            };
            let style = if has_cursor { theme.strong().reversed() } else { style };
            let is_edge = column.x == area.x && area.width > 1;
            column
                .positions()
                .for_each(|at| canvas.put(at, if is_edge { '▏' } else { filler }, style));
        }
        let name_end = self.draw_name(canvas, area, brick.cell);
        self.draw_workers(
            canvas,
            area,
            grounds,
            if area.height > 1 { area.x + 1 } else { name_end },
        );
        canvas.targets.add(area, Click::Spot(Spot::Cell(brick.cell)));
    }

    /// Writes as much of the name as is worth reading. Returns the first column after it.
    fn draw_name(&self, canvas: &mut Canvas, area: Rect, cell: CellId) -> u16 {
        let room = usize::from(area.width).saturating_sub(1);
        let mut name = String::new();
        if room >= 2 {
            name = self.cells[cell].landmark.name(self.rows);
            // The worker's number matters more than the name.
            let spare = if area.height > 1 { canvas.theme.is_lettered().into() } else { 2 };
            if name.chars().count() + spare > room {
                let kept = if room >= 10 { room - spare - 1 } else { 0 };
                name = name.chars().take(kept).chain((kept > 0).then_some('…')).collect();
            }
        }
        let start = area.x + u16::from(area.width > 1);
        if !name.is_empty() && name.chars().count() < room {
            name.push(' ');
        }
        canvas.buffer.set_string(start, area.y, &name, Style::new());

        start + name.chars().count() as u16
    }

    /// Numbers each worker's stretch of a brick, on its last row and from column `first` on.
    fn draw_workers(&self, canvas: &mut Canvas, area: Rect, grounds: &[Ground], first: u16) {
        let mut start = area.x;
        for stretch in grounds.chunk_by(|left, right| left == right) {
            let end = start + stretch.len() as u16;
            if let Ground::Done(Some(worker)) = stretch[0] {
                let number = worker.to_string();
                let from = start.max(first);
                if let Some(spare) = end.saturating_sub(from).checked_sub(number.len() as u16)
                    && (spare > 0 || canvas.theme.repeats_a_colour(worker))
                {
                    canvas.buffer.set_string(
                        from + spare / 2,
                        area.bottom() - 1,
                        number,
                        Style::new(),
                    );
                }
            }
            start = end;
        }
    }

    /// The deepest level in sight at `pin`, down to its own.
    fn band_at(&self, bands: &[Rect], pin: Pin) -> Option<Rect> {
        let bricks = self.layout.bricks.iter().filter(|brick| brick.columns.contains(&pin.column));
        bricks
            .filter(|brick| brick.level <= pin.level)
            .filter_map(|brick| self.band(bands, brick.level))
            .next_back()
    }

    fn draw_steals(&self, canvas: &mut Canvas, bands: &[Rect]) {
        for &pin in &self.layout.steals {
            if let Some(band) = self.band_at(bands, pin) {
                canvas.put(
                    Position::new(band.x + pin.column as u16, band.y),
                    '▾',
                    canvas.theme.strong(),
                );
            }
        }
    }

    /// The cursor has a shape as well as a colour, and shows even in a cell too narrow to see.
    fn draw_cursor(&self, canvas: &mut Canvas, bands: &[Rect]) {
        if let Some(pin) = self.layout.cursor
            && let Some(band) = self.band(bands, pin.level)
        {
            let at = Position::new(band.x + pin.column as u16, band.y);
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

fn draw_needles(canvas: &mut Canvas, area: Rect, layout: &FlameLayout) {
    for needle in &layout.needles {
        let mark = format!("▴{}", needle.worker);
        for (x, symbol) in (area.x + needle.column as u16..=area.right()).zip(mark.chars()) {
            canvas.put(Position::new(x, area.y), symbol, canvas.theme.series(needle.worker).bold());
        }
    }
}
