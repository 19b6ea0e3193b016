//! The Lab view: measurements as tables and charts.

use ratatui::{
    layout::{Constraint, Layout, Rect},
    symbols::Marker,
    text::{Line, Span},
    widgets::{self, Dataset, GraphType, Widget},
};
use strum::VariantArray;

use super::{
    board::Grid,
    parts::{Canvas, take_left, take_top},
};
use crate::{
    figures::percent,
    lab::{Axis, Chart, Table},
    tui::{
        app::{App, View},
        state::Phase,
    },
};

const TABLE_WIDTH: u16 = 80;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, app: &App) -> Option<Grid> {
    let (theme, report) = (canvas.theme, app.lab.report.lock().clone());
    let mut line = take_top(&mut area, 1);
    let axes = Axis::VARIANTS.iter().map(|&axis| {
        Span::styled(
            format!(" {axis} "),
            if axis == app.lab.axis { theme.selected() } else { theme.dim() },
        )
    });
    canvas.line(
        take_left(&mut line, 42),
        [Span::raw(" sweep ")].into_iter().chain(axes).collect::<Line>(),
    );
    let status = match app.run_of(View::Lab).map(|run| (run.phase(), run.monitor().snapshot())) {
        Some((Phase::Running, run)) if run.paused => "paused".to_owned(),
        Some((Phase::Running, run)) => {
            format!("{} timing {}", percent(run.progress), run.method.detail)
        }
        Some((Phase::Stopped, _)) => "cancelled".to_owned(),
        _ => report.caveat().unwrap_or_default().to_owned(),
    };
    canvas.line(line, Line::styled(status + " ", theme.gold()).right_aligned());
    if report.measurements.is_empty() {
        let intro = "Times the count of this board over and over while one setting varies, and shows speed-up and efficiency beside \
            a cost model and a prediction for 256 workers. A board that takes a tenth of a second or more gives steady figures.";
        let keys = [
            ("enter", "run the experiment"),
            ("[ ]", "choose what to sweep"),
            ("o", "open a board, such as classroom"),
            ("e", "choose an engine, such as bitmask"),
            ("E", "export the result as SVG or CSV"),
        ];
        canvas.invitation(area, "Lab", intro, &keys);
        return None;
    }

    let ([measured, model, predicted], charts) = (report.tables(), report.charts());
    if area.width >= TABLE_WIDTH + 50 && area.height >= 26 {
        let mut left = take_left(&mut area, TABLE_WIDTH);
        table(canvas, &mut left, &measured, &report.constants());
        table(canvas, &mut left, &model, "");
        table(canvas, &mut left, &predicted, "");
        let [upper, lower] = Layout::vertical([Constraint::Fill(1); 2]).areas(area);
        for (offset, slot) in (0..).zip([upper, lower, left]).filter(|(_, slot)| slot.height >= 9) {
            chart(
                canvas,
                slot,
                &charts[(app.lab.page + offset).rem_euclid(charts.len() as isize) as usize],
                "",
            );
        }
        return None;
    }
    table(canvas, &mut area, &measured, &report.constants());
    let page = app.lab.page.rem_euclid(charts.len() as isize + 2) as usize;
    let note = format!("{} of {}", page + 1, charts.len() + 2);
    match page {
        1 => table(canvas, &mut area, &model, &note),
        2 => table(canvas, &mut area, &predicted, &note),
        _ => chart(canvas, area, &charts[page.saturating_sub(2)], &note),
    }
    None
}

fn table(canvas: &mut Canvas, area: &mut Rect, table: &Table, note: &str) {
    let mut inner = canvas.panel(take_top(area, table.rows.len() as u16 + 2), table.title, note);
    for (number, text) in table.lines().into_iter().enumerate() {
        canvas.line(
            take_top(&mut inner, 1),
            if number == 0 { canvas.aside(text) } else { text.into() },
        );
    }
}

fn chart(canvas: &mut Canvas, area: Rect, chart: &Chart, note: &str) {
    const MARKS: [char; 4] = ['o', 'x', '+', '#'];
    let (theme, mut inner) = (canvas.theme, canvas.panel(area, chart.title, note));
    let mark = |number: usize| MARKS[number % MARKS.len()];
    let names = chart.series.iter().enumerate().map(|(number, (name, _))| {
        Span::styled(format!("{} {name}  ", mark(number)), theme.series(number))
    });
    let ideal = (!chart.ideal.is_empty()).then(|| Span::styled("··· ideal", theme.dim()));
    canvas.line(take_top(&mut inner, 1), names.chain(ideal).collect::<Line>().right_aligned());
    if inner.height < 4 || inner.width < 20 {
        return;
    }
    let strokes: Vec<_> = chart.series.iter().map(|(_, points)| chart.strokes(points)).collect();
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
    for (number, (_, points)) in chart.series.iter().enumerate() {
        datasets.push(
            Dataset::default()
                .marker(Marker::Custom(mark(number)))
                .style(theme.series(number).bold())
                .data(points),
        );
    }
    let ([low, high], [first, last]) = (chart.y_range(), chart.x_range());
    let y_labels = [low, (low + high) / 2.0, high].map(|y| chart.y_label(y));
    let gutter = y_labels.iter().map(String::len).max().unwrap_or(0) as u16 + 1;
    let plot_height = inner.height - 1;
    let plot = take_top(&mut inner, plot_height);
    widgets::Chart::new(datasets)
        .x_axis(widgets::Axis::default().bounds([first, last]))
        .y_axis(
            widgets::Axis::default()
                .bounds([low, high])
                .labels(y_labels.to_vec())
                .style(theme.dim()),
        )
        .render(plot, canvas.buffer);
    // The widget spreads labels evenly by width, which would not put them under their points.
    let span = f64::from(inner.width.saturating_sub(gutter + 1));
    for (x, label) in chart.x_labels.iter().enumerate() {
        let length = (label.len() as u16).min(inner.width);
        let left = (gutter + ((x as f64 - first) / (last - first) * span).round() as u16)
            .saturating_sub(length / 2)
            .min(inner.width - length);
        canvas
            .line(Rect { x: inner.x + left, width: length, ..inner }, canvas.aside(label.clone()));
    }
}
