//! The small pieces that all panels are made of.

use itertools::Itertools;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    text::{Line, Span},
    widgets::{Block, BorderType, Clear, Padding, Paragraph, Widget, Wrap},
};

use super::{Click, Hint, Targets, take_top, wrapped_height};
use crate::{board::Square, tui::theme::Theme};

pub(in crate::tui) struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: Theme,
    pub targets: Targets,
    /// The square that the last frame had at the top left of the board.
    pub scrolled_to: Square,
}

/// A mark in a chart, and what it means.
pub(in crate::tui) struct Symbol {
    pub mark: &'static str,
    pub style: Style,
    pub meaning: &'static str,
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

    /// Writes `line` at the left of the bottom edge of the panel at `frame`, if it fits beside a
    /// note that is `note_width` wide. Says whether it did.
    pub fn footnote(&mut self, frame: Rect, line: Line, note_width: usize) -> bool {
        let text = line.to_string();
        let width = text.trim_end().chars().count();
        let fits = width > 0 && frame.height >= 2 && width + note_width + 6 <= frame.width.into();
        if fits {
            let place = Rect::new(frame.x + 1, frame.bottom() - 1, width as u16 + 2, 1);
            self.blank(place);
            self.line(Rect { x: place.x + 1, width: width as u16, ..place }, line);
        }
        fits
    }

    /// Explains as many of `symbols` as fit on the bottom edge of the panel at `frame`.
    pub fn legend(&mut self, frame: Rect, symbols: &[Symbol], note_width: usize) {
        for count in (1..=symbols.len()).rev() {
            if self.footnote(frame, self.key_to(&symbols[..count]), note_width) {
                return;
            }
        }
    }

    /// Each of `symbols` with its meaning.
    pub fn key_to(&self, symbols: &[Symbol]) -> Line<'static> {
        let entry = |&Symbol { mark, style, meaning }| {
            [Span::styled(mark, style), Span::styled(format!(" {meaning}  "), self.theme.dim())]
        };
        symbols.iter().flat_map(entry).collect()
    }

    pub fn blank(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
    }

    /// Makes a click in `area` press the key of `hint`, whose label begins `indent` columns in.
    pub fn offer(&mut self, area: Rect, hint: Hint, indent: u16) {
        for (column, place) in (0..).zip(area.columns()) {
            if let Some(key) = hint.key_at(usize::saturating_sub(column, indent.into())) {
                self.targets.add(place, Click::Key(key));
            }
        }
    }

    /// Draws one character in a style of its own, whatever was there.
    pub fn put(&mut self, at: Position, symbol: char, style: Style) {
        if let Some(cell) = self.buffer.cell_mut(at) {
            cell.reset();
            cell.set_char(symbol).set_style(style);
        }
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
        self.noted_panel(area, title, "", lines);
    }

    /// The same, with a note at the bottom right.
    pub fn noted_panel(&mut self, area: &mut Rect, title: &str, note: &str, lines: Vec<Line>) {
        let height = wrapped_height(&lines, area.width.saturating_sub(4));
        let inner = self.panel(take_top(area, height + 2), title, note);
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
        for &hint in keys {
            let row = take_top(&mut inner, 1);
            let label = Span::styled(format!("{:>5}  ", hint.label), self.theme.key());
            self.line(row, vec![label, Span::raw(hint.word)]);
            self.offer(row, hint, 5u16.saturating_sub(hint.label.len() as u16));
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
}
