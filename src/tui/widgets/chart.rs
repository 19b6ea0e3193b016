//! The lab's charts and tables, in text.

use ratatui::{
    layout::{Position, Rect},
    style::{Color, Style},
    symbols::Marker,
    text::{Line, Span},
    widgets::{Widget, canvas},
};

use super::{Canvas, level, take_bottom, take_left, take_top, wrapped_height};
use crate::{
    lab::{Chart, Plot, PlotLine, SeriesKind, Table},
    tui::theme::Theme,
};

/// Series differ in these as well as in colour.
const MARKS: [char; 6] = ['●', '■', '▲', '◆', 'x', '+'];
/// The least columns and rows from one tick to the next.
const X_SPACING: u16 = 6;
const Y_SPACING: u16 = 2;

/// Draws a panel as tall as `table` at the top of `area`.
pub(in crate::tui) fn table(canvas: &mut Canvas, area: &mut Rect, table: &Table, note: &str) {
    table_in(canvas, take_top(area, table.rows.len() as u16 + 2), table, note);
}

pub(in crate::tui) fn table_in(canvas: &mut Canvas, area: Rect, table: &Table, note: &str) {
    let inner = canvas.panel(area, &table.title, note);
    for ((number, text), row) in
        table.lines(inner.width.into()).into_iter().enumerate().zip(inner.rows())
    {
        canvas.line(row, if number == 0 { canvas.aside(text) } else { text.into() });
    }
}

pub(in crate::tui) fn draw(canvas: &mut Canvas, area: Rect, chart: &Chart, note: &str) {
    let mut inner = canvas.panel(area, &chart.title, note);
    canvas.footnote(area, canvas.aside(format!("across: {}", chart.x_name)), note.chars().count());
    let x_ticks = usize::from(inner.width / X_SPACING).max(2);
    let y_ticks = usize::from(inner.height.saturating_sub(3) / Y_SPACING).clamp(2, 8);
    let plot = chart.plot(x_ticks, y_ticks);
    draw_legend(canvas, &mut inner, &plot);
    if inner.height < 4 || inner.width < 20 {
        return;
    }
    let gutter =
        plot.y_ticks.iter().map(|tick| tick.label.chars().count()).max().unwrap_or(0) as u16 + 1;
    let mut x_labels = take_bottom(&mut inner, 1);
    take_left(&mut x_labels, gutter);
    let y_labels = take_left(&mut inner, gutter);
    let frame = PlotArea { area: inner, has_bars: !plot.bars.is_empty() };
    draw_lines(canvas, inner, &plot);
    draw_bars(canvas, frame, &plot);
    draw_marks(canvas, frame, &plot);
    draw_y_axis(canvas, y_labels, frame, &plot);
    draw_x_labels(canvas, x_labels, frame, &plot);
}

/// Turns the plot's coordinates, which run from 0 to 1, into cells.
#[derive(Clone, Copy)]
struct PlotArea {
    area: Rect,
    has_bars: bool,
}

impl PlotArea {
    fn column(self, x: f64) -> u16 {
        self.area.x + ((x * f64::from(self.area.width)) as u16).min(self.area.width - 1)
    }

    /// In rows from the bottom. Bars leave the top row for their labels.
    fn height(self, y: f64) -> f64 {
        y.clamp(0.0, 1.0) * f64::from(self.area.height - u16::from(self.has_bars))
    }

    fn row(self, y: f64) -> u16 {
        self.area.bottom() - 1 - ((self.height(y) - 1e-6) as u16).min(self.area.height - 1)
    }
}

fn style(theme: Theme, line: &PlotLine) -> Style {
    match line.kind {
        SeriesKind::Measured | SeriesKind::Predicted => theme.series(line.colour),
        SeriesKind::UpperBound | SeriesKind::LowerBound | SeriesKind::Ideal => theme.dim(),
    }
}

/// The sign at each point of `line`, unless it is a quiet one.
fn mark(line: &PlotLine) -> char {
    match line.kind {
        SeriesKind::Measured | SeriesKind::Predicted => MARKS[line.colour % MARKS.len()],
        SeriesKind::UpperBound => '▾',
        SeriesKind::LowerBound => '▴',
        SeriesKind::Ideal => '·',
    }
}

fn draw_legend(canvas: &mut Canvas, area: &mut Rect, plot: &Plot) {
    // Spaces that do not break keep each name beside its mark.
    let entry = |line: &PlotLine| {
        let text = format!("{} {}", mark(line), line.name).replace(' ', "\u{a0}");
        Span::styled(text + "   ", style(canvas.theme, line))
    };
    let lines = vec![plot.lines.iter().map(entry).collect::<Line>()];
    let height = wrapped_height(&lines, area.width).min(area.height / 3);
    canvas.text(take_top(area, height), lines);
}

fn draw_lines(canvas: &mut Canvas, area: Rect, plot: &Plot) {
    let theme = canvas.theme;
    let paint = |context: &mut canvas::Context| {
        for line in &plot.lines {
            let colour = style(theme, line).fg.unwrap_or(Color::Reset);
            for ends in line.points.windows(2) {
                context
                    .draw(&canvas::Line::new(ends[0].0, ends[0].1, ends[1].0, ends[1].1, colour));
            }
        }
    };
    canvas::Canvas::default()
        .marker(if theme.ascii { Marker::Custom('.') } else { Marker::Braille })
        .x_bounds([0.0, 1.0])
        .y_bounds([0.0, 1.0])
        .paint(paint)
        .render(area, canvas.buffer);
}

fn draw_marks(canvas: &mut Canvas, frame: PlotArea, plot: &Plot) {
    for line in plot.lines.iter().filter(|line| line.kind != SeriesKind::Ideal) {
        let is_bound = matches!(line.kind, SeriesKind::UpperBound | SeriesKind::LowerBound);
        let first = if is_bound { line.points.len().saturating_sub(1) } else { 0 };
        for &(x, y) in &line.points[first..] {
            canvas.put(
                Position::new(frame.column(x), frame.row(y)),
                mark(line),
                style(canvas.theme, line),
            );
        }
    }
}

fn draw_bars(canvas: &mut Canvas, frame: PlotArea, plot: &Plot) {
    for bar in &plot.bars {
        let line = &plot.lines[bar.line];
        let style = style(canvas.theme, line);
        let left = frame.column(bar.left);
        let width = frame.column(bar.right).saturating_sub(left).max(1);
        let height = frame.height(bar.height).max(0.125);
        let mut column = Rect { x: left, width, ..frame.area };
        for floor in 0..height.ceil() as u16 {
            let solid = level((height - f64::from(floor)).max(0.125));
            let block = if canvas.theme.is_lettered() { mark(line) } else { solid };
            take_bottom(&mut column, 1).positions().for_each(|at| canvas.put(at, block, style));
        }
        if bar.label.chars().count() <= width.into() {
            canvas.line(
                take_bottom(&mut column, 1),
                Line::styled(&bar.label, canvas.theme.strong()).centered(),
            );
        }
    }
}

fn draw_y_axis(canvas: &mut Canvas, area: Rect, frame: PlotArea, plot: &Plot) {
    for y in area.top()..area.bottom() {
        canvas.put(Position::new(area.right() - 1, y), '│', canvas.theme.border());
    }
    for tick in &plot.y_ticks {
        let row = Rect { y: frame.row(tick.at), height: 1, ..area };
        canvas.line(row, canvas.aside(format!("{:>1$}┤", tick.label, usize::from(area.width) - 1)));
    }
}

fn draw_x_labels(canvas: &mut Canvas, area: Rect, frame: PlotArea, plot: &Plot) {
    let mut free_from = area.x;
    for tick in &plot.x_ticks {
        let width = (tick.label.chars().count() as u16).min(area.width);
        let x = frame.column(tick.at).saturating_sub(width / 2).clamp(area.x, area.right() - width);
        if x >= free_from {
            canvas.line(Rect { x, width, ..area }, canvas.aside(&tick.label));
            free_from = x + width + 1;
        }
    }
}
