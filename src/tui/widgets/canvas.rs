//! The small pieces that all panels are made of.

use itertools::Itertools;
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    text::{Line, Span},
    widgets::{Block, BorderType, Padding, Paragraph, Widget, Wrap},
};

use super::{Hint, Targets, layout::wrapped_height, take_top};
use crate::{board::Square, tui::theme::Theme};

pub(in crate::tui) struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: Theme,
    pub targets: Targets,
    /// The square that the last frame had at the top left of the board.
    pub scrolled_to: Square,
}

/// The block that fills `part` (0 to 1) of a cell from below.
pub(in crate::tui) fn level(part: f64) -> char {
    [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][(part.clamp(0.0, 1.0) * 8.0).round() as usize]
}

impl<'b> Canvas<'b> {
    pub fn new(buffer: &'b mut Buffer, theme: Theme, before: &Targets) -> Self {
        let scrolled_to = before.board.map(|board| board.first).unwrap_or_default();
        Self { buffer, theme, targets: Targets::default(), scrolled_to }
    }

    /// Gives the frame its last touch, and says where things went.
    pub fn finish(self) -> Targets {
        self.theme.finish(self.buffer);
        self.targets
    }

    /// Draws a frame with a title and a note at the bottom right, and returns the room inside it.
    pub fn panel(&mut self, area: Rect, title: &str, note: &str) -> Rect {
        let spaced = |text: &str, style: Style| {
            if text.is_empty() { Line::default() } else { Line::styled(format!(" {text} "), style) }
        };
        let block = Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(self.theme.border())
            .padding(Padding::horizontal(1))
            .title(spaced(title, self.theme.strong()))
            .title_bottom(spaced(note, self.theme.gold()).right_aligned());
        let inner = block.inner(area).intersection(area);
        block.render(area, self.buffer);
        inner
    }

    /// Draws one line, cut at the edge.
    pub fn line<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) {
        line.into().render(area, self.buffer);
    }

    /// Draws wrapped lines.
    pub fn text(&mut self, area: Rect, lines: Vec<Line>) {
        Paragraph::new(lines).wrap(Wrap { trim: false }).render(area, self.buffer);
    }

    /// Draws a panel as tall as its `lines` at the top of `area`.
    pub fn text_panel(&mut self, area: &mut Rect, title: &str, lines: Vec<Line>) {
        let height = wrapped_height(&lines, area.width.saturating_sub(4));
        let inner = self.panel(take_top(area, height + 2), title, "");
        self.text(inner, lines);
    }

    /// A panel of keys, each with what it does, for a view that has nothing to show yet.
    pub fn invitation(&mut self, area: Rect, title: &str, intro: &str, keys: &[Hint]) {
        let mut inner = self.panel(area, title, "");
        let intro = vec![Line::from(intro)];
        let height = wrapped_height(&intro, inner.width) + 1;
        if inner.height + 2 >= height + keys.len() as u16 {
            self.text(take_top(&mut inner, height), intro);
        }
        for Hint { label, word } in keys {
            self.line(
                take_top(&mut inner, 1),
                vec![Span::styled(format!("{label:>5}  "), self.theme.key()), Span::raw(*word)],
            );
        }
    }

    /// Columns as tall as `values` (0 to 1): the latest that fit, or all of them widened to fill `area`.
    pub fn columns(&mut self, area: Rect, values: &[f64], style: Style) {
        let shown = &values[values.len().saturating_sub(area.width.into())..];
        let width = usize::from(area.width);
        let shown = (0..width).filter_map(|x| shown.get(x * shown.len() / width)).collect_vec();
        for (row, line) in area.rows().enumerate() {
            let floor = f64::from(area.height) - 1.0 - row as f64;
            let text: String =
                shown.iter().map(|&value| level(value * f64::from(area.height) - floor)).collect();
            self.line(line, Line::styled(text, style));
        }
    }

    pub fn bar(&self, part: f64, width: usize, style: Style) -> [Span<'static>; 2] {
        let filled = (part.clamp(0.0, 1.0) * width as f64).round() as usize;
        let full = if self.theme.ascii { "#" } else { "━" };
        let empty = if self.theme.ascii { "." } else { "─" };
        [
            Span::styled(full.repeat(filled), style),
            Span::styled(empty.repeat(width - filled), self.theme.border()),
        ]
    }

    /// Labelled figures, as `label value  label value`.
    pub fn figures(
        &self,
        pairs: impl IntoIterator<Item = (&'static str, String)>,
    ) -> Line<'static> {
        let pair = |(label, value): (&str, String)| {
            [Span::styled(format!("{label} "), self.theme.dim()), Span::raw(value + "  ")]
        };
        pairs.into_iter().flat_map(pair).collect()
    }

    pub fn aside(&self, text: impl Into<String>) -> Line<'static> {
        Line::styled(text.into(), self.theme.dim())
    }

    /// The headline of a result: in large digits too, when `area` has the room.
    pub fn headline(
        &self,
        area: Rect,
        number: &str,
        words: String,
        style: Style,
    ) -> Vec<Line<'static>> {
        let fits = !self.theme.ascii
            && area.height >= 28
            && 4 * number.len() + 4 <= area.width.into()
            && !number.is_empty();
        let large =
            fits.then(|| super::sprites::digits(number).map(|row| Line::styled(row, style)));
        large.into_iter().flatten().chain([Line::styled(words, style.bold())]).collect()
    }
}
