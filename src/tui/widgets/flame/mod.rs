//! The map of a run as a flame graph: a level of the tree to a row, and width for work.

mod layout;
mod painter;

use layout::FlameLayout;
pub(in crate::tui) use layout::expected_nodes;
use painter::Painter;
use ratatui::{
    layout::Rect,
    style::{Color, Style},
};

use super::{Canvas, Symbol};
use crate::{
    schedule::CellId,
    tui::run::{Phase, WatchedRun},
};

/// The part of a map to draw.
#[derive(Clone, Copy)]
pub(in crate::tui) struct Flame<'a> {
    pub watch: &'a WatchedRun,
    /// Without one the whole tree is drawn, and its root is left out.
    pub focus: Option<Focus>,
}

#[derive(Clone, Copy)]
pub(in crate::tui) struct Focus {
    /// The cell that fills the width.
    pub root: CellId,
    pub cursor: CellId,
}

impl<'a> Flame<'a> {
    pub fn whole(watch: &'a WatchedRun) -> Self {
        Self { watch, focus: None }
    }

    /// Draws the graph in a frame, with the meaning of its marks.
    pub fn panel(&self, canvas: &mut Canvas, area: Rect, note: &str) {
        let theme = canvas.theme;
        let name = self.watch.wording().parts;
        let who = if theme.is_lettered() { "digits are" } else { "colour is" };
        let long = format!("{name}: width is work, {who} the worker");
        let title = if long.len() + 4 <= area.width.into() { &long } else { name };
        let inner = canvas.panel(area, title, note);
        let mut symbols = Vec::new();
        if self.watch.is_running() {
            symbols.push(Symbol {
                mark: "▴0",
                style: theme.series(0).bold(),
                meaning: "worker 0 is here",
            });
        }
        if !self.watch.faults.is_empty() {
            symbols.push(Symbol { mark: "×", style: theme.bad().reversed(), meaning: "a fault" });
        }
        // Nobody knows what another program has still to do.
        if self.watch.phase != Phase::Finished && !self.watch.snapshot().is_foreign() {
            symbols
                .push(Symbol { mark: "··", style: theme.dim(), meaning: "to come, estimated" });
        }
        if canvas.shows_details {
            symbols.push(Symbol {
                mark: "▂▅",
                style: Style::new().fg(Color::Reset),
                meaning: "solutions",
            });
            symbols.push(Symbol { mark: "▾", style: theme.strong(), meaning: "stolen" });
        } else if symbols.len() == usize::from(!self.watch.faults.is_empty()) {
            symbols.push(Symbol {
                mark: "─0─",
                style: theme.series(0),
                meaning: "searched by worker 0",
            });
        }
        canvas.legend(area, &symbols, note.chars().count());
        self.draw(canvas, inner);
    }

    /// The levels that fit a panel of `height`.
    pub fn levels_in(height: u16) -> usize {
        height.saturating_sub(3).into()
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let Some(map) = self.watch.monitor.map().filter(|_| area.height >= 2) else { return };
        let run = self.watch.monitor.snapshot();
        let cells = map.cells();
        let root = self.focus.map_or(cells.top(), |focus| focus.root);
        let cursor = self.focus.map(|focus| focus.cursor);
        let layout =
            FlameLayout::new(&cells, run, root, cursor, &self.watch.faults, area.width.into());
        let first_level = usize::from(self.focus.is_none() && layout.levels() > 1);
        let painter =
            Painter { cells: &cells, layout: &layout, rows: self.watch.rows(), first_level, area };
        painter.draw(canvas, cursor);
    }
}
