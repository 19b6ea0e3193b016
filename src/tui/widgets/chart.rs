//! The lab's charts and tables, in text.

use ratatui::{
    layout::Rect,
    symbols::Marker,
    text::{Line, Span},
    widgets::{self, Dataset, GraphType, Widget},
};

use super::{Canvas, take_top};
use crate::lab::{Chart, Table};

const MARKS: [char; 4] = ['o', 'x', '+', '#'];

/// Draws a panel as tall as `table` at the top of `area`.
pub(in crate::tui) fn table(canvas: &mut Canvas, area: &mut Rect, table: &Table, note: &str) {
    let inner = canvas.panel(take_top(area, table.rows.len() as u16 + 2), &table.title, note);
    for ((number, text), row) in
        table.lines(inner.width.into()).into_iter().enumerate().zip(inner.rows())
    {
        canvas.line(row, if number == 0 { canvas.aside(text) } else { text.into() });
    }
}

pub(in crate::tui) fn draw(canvas: &mut Canvas, area: Rect, chart: &Chart, note: &str) {
    let mut inner = canvas.panel(area, &chart.title, note);
    draw_key(canvas, take_top(&mut inner, 1), chart);
    if inner.height < 4 || inner.width < 20 {
        return;
    }
    let [low, high] = chart.y_range();
    let y_labels = [low, (low + high) / 2.0, high].map(|y| chart.y_label(y));
    let gutter = y_labels.iter().map(String::len).max().unwrap_or(0) as u16 + 1;
    let plot_height = inner.height - 1;
    draw_plot(canvas, take_top(&mut inner, plot_height), chart, y_labels.to_vec());
    draw_x_labels(canvas, inner, chart, gutter);
}

fn mark(series: usize) -> char {
    MARKS[series % MARKS.len()]
}

fn draw_key(canvas: &mut Canvas, area: Rect, chart: &Chart) {
    let theme = canvas.theme;
    let names = chart.series.iter().enumerate().map(|(number, series)| {
        Span::styled(format!("{} {}  ", mark(number), series.name), theme.series(number))
    });
    let ideal = (!chart.ideal.is_empty()).then(|| Span::styled("··· ideal", theme.dim()));
    canvas.line(area, names.chain(ideal).collect::<Line>().right_aligned());
}

fn draw_plot(canvas: &mut Canvas, area: Rect, chart: &Chart, y_labels: Vec<String>) {
    let theme = canvas.theme;
    let strokes: Vec<_> = chart.series.iter().map(|series| chart.strokes(&series.points)).collect();
    let line = |points, style| {
        Dataset::default()
            .marker(if theme.ascii { Marker::Custom('.') } else { Marker::Braille })
            .graph_type(GraphType::Line)
            .style(style)
            .data(points)
    };
    let mut datasets = vec![line(&chart.ideal[..], theme.dim())];
    for (number, strokes) in strokes.iter().enumerate() {
        datasets.extend(strokes.iter().map(|stroke| line(&stroke[..], theme.series(number))));
    }
    for (number, series) in chart.series.iter().enumerate() {
        let marks = Dataset::default().marker(Marker::Custom(mark(number)));
        datasets.push(marks.style(theme.series(number).bold()).data(&series.points));
    }
    let y_axis =
        widgets::Axis::default().bounds(chart.y_range()).labels(y_labels).style(theme.dim());
    widgets::Chart::new(datasets)
        .x_axis(widgets::Axis::default().bounds(chart.x_range()))
        .y_axis(y_axis)
        .render(area, canvas.buffer);
}

/// The widget spreads labels evenly by width, which would not put them under their points.
fn draw_x_labels(canvas: &mut Canvas, area: Rect, chart: &Chart, gutter: u16) {
    let [first, last] = chart.x_range();
    let span = f64::from(area.width.saturating_sub(gutter + 1));
    for (x, label) in chart.x_labels.iter().enumerate() {
        let length = (label.len() as u16).min(area.width);
        let centre = gutter + ((x as f64 - first) / (last - first) * span).round() as u16;
        let left = centre.saturating_sub(length / 2).min(area.width - length);
        canvas.line(Rect { x: area.x + left, width: length, ..area }, canvas.aside(label));
    }
}
