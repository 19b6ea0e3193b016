//! The small pieces that all panels are made of.

use itertools::Itertools;
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    text::{Line, Span},
    widgets::{Block, BorderType, Padding, Paragraph, Widget, Wrap},
};

use crate::{
    figures::{compact, duration, percent},
    tui::{
        state::{Phase, Watched},
        theme::Theme,
    },
};

pub(super) struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: Theme,
}

/// Takes `height` rows, or all that there are, off the top of `area`.
pub(super) fn take_top(area: &mut Rect, height: u16) -> Rect {
    let top = Rect { height: height.min(area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

pub(super) fn take_left(area: &mut Rect, width: u16) -> Rect {
    let left = Rect { width: width.min(area.width), ..*area };
    *area = Rect { x: left.right(), width: area.width - left.width, ..*area };
    left
}

pub(super) fn centred(area: Rect, width: u16, height: u16) -> Rect {
    let (width, height) = (width.min(area.width), height.min(area.height));
    Rect {
        x: area.x + (area.width - width) / 2,
        y: area.y + (area.height - height) / 2,
        width,
        height,
    }
}

/// The rows that `lines` take when wrapped at `width`.
pub(super) fn wrapped_height(lines: &[Line], width: u16) -> u16 {
    let rows = |line: &Line| {
        let (text, width) = (line.to_string(), usize::from(width.max(1)));
        let fold = |(rows, used): (usize, usize), word: &str| match word.chars().count() {
            length if used + length <= width => (rows, used + length + 1),
            length => (
                rows + length.div_ceil(width) - usize::from(used == 0),
                (length + width - 1) % width + 2,
            ),
        };
        text.trim_end().split(' ').fold((1, 0), fold).0
    };
    lines.iter().map(rows).sum::<usize>().min(999) as u16
}

/// The block that fills `part` (0 to 1) of a cell from below.
pub(super) fn level(part: f64) -> char {
    [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][(part.clamp(0.0, 1.0) * 8.0).round() as usize]
}

impl Canvas<'_> {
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
    pub fn invitation(&mut self, area: Rect, title: &str, intro: &str, keys: &[(&str, &str)]) {
        let mut inner = self.panel(area, title, "");
        let intro = vec![Line::from(intro)];
        let height = wrapped_height(&intro, inner.width) + 1;
        if inner.height + 2 >= height + keys.len() as u16 {
            self.text(take_top(&mut inner, height), intro);
        }
        for (key, effect) in keys {
            self.line(
                take_top(&mut inner, 1),
                vec![Span::styled(format!("{key:>5}  "), self.theme.key()), Span::raw(*effect)],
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
        let (full, empty) = match self.theme.ascii {
            true => ("#", "."),
            false => ("━", "─"),
        };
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

    /// A run's progress bar, time and work, for a panel `width` wide.
    pub fn progress(&self, run: &dyn Watched, width: u16) -> Vec<Line<'static>> {
        let (phase, run) = (run.phase(), run.monitor().snapshot());
        let mut lines = Vec::new();
        let mut time = duration(run.seconds);
        if phase == Phase::Running {
            let bar =
                self.bar(run.progress, usize::from(width.saturating_sub(9)), self.theme.good());
            lines.push(
                bar.into_iter()
                    .chain([Span::raw(format!("{:>5}", percent(run.progress.min(0.99))))])
                    .collect(),
            );
            time += &run
                .time_left
                .map(|left| format!(", about {} left", duration(left)))
                .unwrap_or_default();
        }
        lines.push(self.figures([("time", time)]));
        if !run.method.unit.is_empty() {
            lines.push(self.figures([(
                run.method.unit,
                format!("{} at {}/s", compact(run.nodes() as f64), compact(run.rate())),
            )]));
        }
        lines.extend(
            (run.resumed > 0.0).then(|| self.figures([("resumed at", percent(run.resumed))])),
        );
        lines.extend(match run.method.detail.as_str() {
            "" => (phase == Phase::Running).then(|| self.aside("planning…")),
            detail => Some(self.aside(detail)),
        });
        lines
    }
}

/// Such as `Solving · simd · steal`.
pub(super) fn run_title(run: &dyn Watched, doing: &str, done: &str) -> String {
    let snapshot = run.monitor().snapshot();
    let state = match run.phase() {
        Phase::Running if run.control().is_paused() => "Paused",
        Phase::Running => doing,
        Phase::Finished => done,
        Phase::Stopped => "Cancelled",
    };
    [state, snapshot.method.engine, snapshot.scheduler.into()]
        .iter()
        .filter(|part| !part.is_empty())
        .join(" · ")
}
