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
use crate::schedule::{CellId, Monitor};

/// A panel with less height than this would show too little.
pub(in crate::tui) const LEAST_HEIGHT: u16 = 6;

/// The part of a map to draw.
#[derive(Clone, Copy)]
pub(in crate::tui) struct Flame<'a> {
    pub monitor: &'a Monitor,
    /// The rows of the board, by which its squares are named.
    pub rows: usize,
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
    pub fn whole(monitor: &'a Monitor, rows: usize) -> Self {
        Self { monitor, rows, focus: None }
    }

    /// Draws the graph in a frame, with the meaning of its marks.
    pub fn panel(&self, canvas: &mut Canvas, area: Rect, note: &str) {
        let theme = canvas.theme;
        let run = self.monitor.snapshot();
        let name = match run.method.engine {
            _ if self.rows == 0 => "Tasks",
            "join" | "colour" => "Cases",
            "sweep" => "Stages",
            _ => "Search tree",
        };
        let who = if theme.is_lettered() { "digits are" } else { "colour is" };
        let long = format!("{name}: width is work, {who} who did it");
        let title = if long.len() + 4 <= area.width.into() { &long } else { name };
        let inner = canvas.panel(area, title, note);
        let symbols = [
            Symbol { mark: "··", style: theme.dim(), meaning: "to come, estimated" },
            Symbol { mark: "▴0", style: theme.series(0).bold(), meaning: "worker 0 now" },
            Symbol { mark: "▂▅", style: Style::new().fg(Color::Reset), meaning: "solutions" },
            Symbol { mark: "▾", style: theme.strong(), meaning: "stolen" },
        ];
        let is_live = run.workers.iter().any(|worker| worker.place.is_some());
        let is_whole = run.progress > 0.9999 && !is_live;
        canvas.legend(area, &symbols[if is_whole { 2 } else { 0 }..], note.chars().count());
        self.draw(canvas, inner);
    }

    /// The levels that fit a panel of `height`.
    pub fn levels_in(height: u16) -> usize {
        height.saturating_sub(3).into()
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let Some(map) = self.monitor.map().filter(|_| area.height >= 2) else { return };
        let run = self.monitor.snapshot();
        let cells = map.cells();
        let root = self.focus.map_or(cells.top(), |focus| focus.root);
        let cursor = self.focus.map(|focus| focus.cursor);
        let layout = FlameLayout::new(&cells, run, root, cursor, area.width.into());
        let first_level = usize::from(self.focus.is_none() && layout.levels() > 1);
        let painter =
            Painter { cells: &cells, layout: &layout, rows: self.rows, first_level, area };
        painter.draw(canvas, cursor);
    }
}
