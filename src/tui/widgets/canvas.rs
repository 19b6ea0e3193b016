//! The small pieces that all panels are made of.

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    text::{Line, Span},
    widgets::{Block, BorderType, Clear, Padding, Paragraph, Widget, Wrap},
};

use super::{Click, ClickTargets, Hint, take_left, take_top, words, wrapped_height};
use crate::{
    board::Square,
    tui::{sections::ViewId, theme::Theme},
};

pub(in crate::tui) struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: Theme,
    pub targets: ClickTargets,
    /// The square that the last frame had at the top left of the board.
    pub scrolled_to: Square,
    /// The view whose keys the hints name.
    pub view: ViewId,
    /// Whether the view's keys work. In the tour they do not, so it must not name them.
    pub takes_keys: bool,
    /// Whether a board that is too large is drawn small, rather than scrolled.
    pub shrinks_boards: bool,
    /// Whether to show the figures and marks for specialists.
    pub shows_details: bool,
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
    pub fn new(buffer: &'b mut Buffer, theme: Theme, before: &ClickTargets) -> Self {
        let scrolled_to = before.board.map(|board| board.first).unwrap_or_default();
        Self {
            buffer,
            theme,
            targets: ClickTargets::default(),
            scrolled_to,
            view: ViewId::default(),
            takes_keys: true,
            shrinks_boards: true,
            shows_details: false,
        }
    }

    /// Gives the frame its last touch, and says where things went.
    pub fn finish(self) -> ClickTargets {
        self.theme.finish(self.buffer);
        self.targets
    }

    /// Draws a frame with a title and a note at the bottom right, and returns the room inside it.
    pub fn panel(&mut self, area: Rect, title: &str, note: &str) -> Rect {
        let [title, note] =
            [(title, self.theme.strong()), (note, self.theme.gold())].map(|(text, style)| {
                let fitted = self.fitted(text.into(), area.width.saturating_sub(4));
                if text.is_empty() {
                    Line::default()
                } else {
                    Line::styled(format!(" {fitted} "), style)
                }
            });
        let block = Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(self.theme.border())
            .padding(Padding::horizontal(1))
            .title(title)
            .title_bottom(note.right_aligned());
        let inner = block.inner(area).intersection(area);
        block.render(area, self.buffer);
        inner
    }

    /// Writes `line` at the left of the bottom edge of the panel at `frame`, if it fits beside a
    /// note that is `note_width` wide. Says whether it did.
    pub fn footnote(&mut self, frame: Rect, line: Line, note_width: usize) -> bool {
        let text = line.to_string();
        let width = text.trim_end().chars().count();
        let fits = width > 0
            && frame.height >= 2
            && width + note_width + if note_width > 0 { 6 } else { 4 } <= frame.width.into();
        if fits {
            let place = Rect::new(frame.x + 1, frame.bottom() - 1, width as u16 + 2, 1);
            if note_width == 0 {
                // The line takes the place of any note.
                let edge = Rect { width: frame.width - 2, ..place };
                edge.positions().for_each(|at| self.put(at, '─', self.theme.border()));
            }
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

    /// Greys `area` out, so that a window stands out over it.
    pub fn fade(&mut self, area: Rect) {
        for at in area.positions() {
            let cell = &mut self.buffer[at];
            let is_picture = cell.symbol().starts_with(|symbol| ('▀'..='▟').contains(&symbol));
            let symbol = if is_picture { " ".to_owned() } else { cell.symbol().to_owned() };
            cell.reset();
            cell.set_symbol(&symbol).set_style(self.theme.border());
        }
    }

    /// Makes a click in `area` perform the action of `hint`, whose label begins `indent` columns in.
    pub fn offer(&mut self, area: Rect, hint: &Hint, indent: u16) {
        for (column, place) in (0..).zip(area.columns()) {
            if let Some(action) = hint.action_at(usize::saturating_sub(column, indent.into())) {
                self.targets.add(place, Click::Action(action));
            }
        }
    }

    /// Draws as many of `hints` as fit on one line.
    pub fn hints(&mut self, mut area: Rect, hints: &[Hint]) {
        for hint in hints {
            let width = hint.width(self.view);
            if width > area.width + 1 {
                return;
            }
            let place = take_left(&mut area, width);
            let label = Span::styled(format!(" {} ", hint.label(self.view)), self.theme.key());
            self.line(place, vec![label, Span::raw(hint.words)]);
            self.offer(place, hint, 1);
        }
    }

    /// Draws one character in a style of its own, whatever was there.
    pub fn put(&mut self, at: Position, symbol: char, style: Style) {
        if let Some(cell) = self.buffer.cell_mut(at) {
            cell.reset();
            cell.set_char(symbol).set_style(style);
        }
    }

    /// Draws one line, without its last words if it is too long.
    pub fn line<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) {
        if !area.is_empty() {
            self.fitted(line.into(), area.width).render(area, self.buffer);
        }
    }

    /// Draws one line, cut at the edge. It is for text that scrolls.
    pub fn clipped_line<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) {
        line.into().render(area, self.buffer);
    }

    fn fitted<'a>(&mut self, line: Line<'a>, width: u16) -> Line<'a> {
        let Some(shortened) = words::shortened(&line, width.into()) else { return line };
        #[cfg(test)]
        self.targets.shortened.push(line.to_string());
        shortened
    }

    /// Draws wrapped lines.
    pub fn text(&mut self, area: Rect, lines: Vec<Line>) {
        Paragraph::new(lines).wrap(Wrap { trim: false }).render(area, self.buffer);
    }

    /// Draws as many of `lines` as fit whole, wrapped. A line too long for what is left is passed over.
    pub fn whole_lines(&mut self, mut area: Rect, lines: Vec<Line>) {
        for (number, line) in lines.into_iter().enumerate() {
            let line = vec![line];
            let height = wrapped_height(&line, area.width);
            if height <= area.height || number == 0 {
                self.text(take_top(&mut area, height), line);
            }
        }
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

    /// Fills the columns of `area` from the left, each as high as its value, from 0 to 1.
    pub fn area_graph(&mut self, area: Rect, values: &[f64], style: Style) {
        // The top stays a little short, which parts the graph from one above it.
        let full = f64::from(area.height) - 0.25;
        for (column, &value) in area.columns().zip(values) {
            let height = value.clamp(0.0, 1.0) * full;
            for (floor, cell) in (0..).zip(column.rows().rev()) {
                match level(height - f64::from(floor)) {
                    ' ' if floor == 0 => self.put(cell.as_position(), '_', self.theme.border()),
                    block => self.put(cell.as_position(), block, style),
                }
            }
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
