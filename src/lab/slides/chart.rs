//! One chart on a slide, or all the charts of a sweep.

use itertools::Itertools;
use serde_json::json;

use super::{
    Caption,
    frame::{self, LegendKey, SAMPLE_WIDTH},
    records::Records,
    svg::{Area, FAINT, Font, GREY, INK, MUTED, PALETTE, Svg, WHITE},
};
use crate::lab::{Chart, Plot, PlotLine, SeriesKind, chart::Point};

const LABEL: Font = Font::new(20.0, MUTED);
const OVERVIEW_COLUMNS: usize = 4;
/// The charts of an overview are drawn this many times too large, and then scaled down.
const OVERVIEW_SCALE: f64 = 1.9;

pub(super) fn svg(chart: &Chart, caption: &Caption) -> String {
    let plot = chart.plot(12, 6);
    frame::slide(&chart.title, caption, &keys(&plot), |svg, area| draw(svg, area, chart, &plot))
}

pub(super) fn overview(charts: &[Chart], caption: &Caption) -> String {
    let subject = charts.first().map_or("", |chart| &chart.x_name);
    frame::slide(&format!("Timings by {subject}"), caption, &[], |svg, area| {
        let width = area.width() / OVERVIEW_COLUMNS as f64;
        let height = area.height() / charts.len().div_ceil(OVERVIEW_COLUMNS) as f64;
        for (number, chart) in charts.iter().enumerate() {
            let left = area.left + width * (number % OVERVIEW_COLUMNS) as f64;
            let top = area.top + height * (number / OVERVIEW_COLUMNS) as f64;
            let shrink = OVERVIEW_SCALE.recip();
            svg.element(&format!(r#"<g transform="translate({left} {top}) scale({shrink:.4})">"#));
            let panel =
                Area::at(0.0, 30.0, width * OVERVIEW_SCALE - 40.0, height * OVERVIEW_SCALE - 56.0);
            svg.fitted_text((0.0, 8.0), &chart.title, Font::new(26.0, INK).bold(), panel.width());
            let plot = chart.plot(6, 5);
            let body = frame::draw_legend(svg, panel, &keys(&plot));
            draw(svg, body, chart, &plot);
            svg.element("</g>");
        }
    })
}

pub(super) fn records(charts: &[Chart]) -> Records {
    let mut rows = Vec::new();
    for chart in charts {
        for series in chart.all_series() {
            let kind: &str = series.kind.into();
            rows.extend(series.points.iter().map(|&(x, y)| {
                let x = chart.x_labels.get(x as usize).map_or(json!(x as u64), |name| json!(name));
                json!([chart.title, series.name, kind, chart.x_name, x, chart.y_name, y])
            }));
        }
    }
    Records { columns: &["chart", "series", "kind", "x_name", "x", "y_name", "y"], rows }
}

/// The results first, then the guides. A lone series needs no key.
fn keys(plot: &Plot) -> Vec<LegendKey<'_>> {
    if plot.lines.len() == 1 {
        return Vec::new();
    }
    let lines = plot.lines.iter().sorted_by_key(|line| (!line.kind.is_result(), line.colour));
    lines.map(key).collect()
}

fn key(line: &PlotLine) -> LegendKey<'_> {
    if line.points.is_empty() {
        return LegendKey::swatch(&line.name, colour(line));
    }
    let sample = move |svg: &mut Svg, (x, y): Point| {
        if line.points.len() > 1 {
            draw_stroke(svg, line, &[(x - SAMPLE_WIDTH / 2.0, y), (x + SAMPLE_WIDTH / 2.0, y)]);
        }
        draw_mark(svg, line, (x, y));
    };
    LegendKey { name: line.name.clone(), sample: Box::new(sample) }
}

fn colour(line: &PlotLine) -> &'static str {
    if line.kind.is_result() { PALETTE[line.colour % PALETTE.len()] } else { MUTED }
}

fn draw(svg: &mut Svg, whole: Area, chart: &Chart, plot: &Plot) {
    let widest = plot.y_ticks.iter().map(|tick| LABEL.width(&tick.label)).fold(0.0, f64::max);
    let area = Area {
        left: whole.left + widest + 20.0,
        top: whole.top + 44.0,
        right: whole.right - 12.0,
        bottom: whole.bottom - 60.0,
    };
    svg.fitted_text((whole.left, whole.top + 10.0), &chart.y_name, LABEL, whole.width());
    svg.text((area.place((0.5, 0.0)).0, whole.bottom - 10.0), &chart.x_name, LABEL.centred());
    draw_band(svg, area, plot);
    draw_ticks(svg, area, plot);
    for bar in &plot.bars {
        let (left, top) = area.place((bar.left, bar.height));
        let right = area.place((bar.right, 0.0)).0;
        let bar_area = Area { left: left + 1.0, top, right: right - 1.0, ..area };
        svg.rect(bar_area, colour(&plot.lines[bar.line]));
    }
    for line in &plot.lines {
        let points = line.points.iter().map(|&point| area.place(point)).collect_vec();
        draw_stroke(svg, line, &points);
        points.iter().for_each(|&point| draw_mark(svg, line, point));
    }
    draw_bar_labels(svg, area, plot);
}

/// Shades what lies between the two bounds.
fn draw_band(svg: &mut Svg, area: Area, plot: &Plot) {
    let bound = |kind| plot.lines.iter().find(|line| line.kind == kind);
    if let Some((upper, lower)) = bound(SeriesKind::UpperBound).zip(bound(SeriesKind::LowerBound)) {
        let outline = upper.points.iter().chain(lower.points.iter().rev());
        svg.polygon(&outline.map(|&point| area.place(point)).collect_vec(), "#dfebf5", "none");
    }
}

fn draw_ticks(svg: &mut Svg, area: Area, plot: &Plot) {
    for tick in &plot.y_ticks {
        let (left, y) = area.place((0.0, tick.at));
        svg.line(&[(left, y), (area.right, y)], FAINT, 1.5, "none");
        svg.text((left - 18.0, y), &tick.label, LABEL.right_aligned());
    }
    svg.line(&[(area.left, area.bottom), (area.right, area.bottom)], GREY, 2.0, "none");
    let room = area.width() / plot.x_ticks.len() as f64;
    for tick in &plot.x_ticks {
        let (x, y) = area.place((tick.at, 0.0));
        svg.line(&[(x, y), (x, y + 7.0)], GREY, 2.0, "none");
        svg.fitted_text((x, y + 23.0), &tick.label, LABEL.centred(), room);
    }
}

/// Each value stands inside the top of its bar, clear of the guides, or above a bar that is too low.
fn draw_bar_labels(svg: &mut Svg, area: Area, plot: &Plot) {
    for bar in &plot.bars {
        let (x, top) = area.place((bar.left.midpoint(bar.right), bar.height));
        let (y, colour) =
            if area.bottom - top > 36.0 { (top + 20.0, WHITE) } else { (top - 16.0, INK) };
        let font = Font::new(20.0, colour).bold().centred();
        if font.width(&bar.label) < (bar.right - bar.left) * area.width() {
            svg.text((x, y), &bar.label, font);
        }
    }
}

fn draw_stroke(svg: &mut Svg, line: &PlotLine, points: &[Point]) {
    let (width, dashes) = match line.kind {
        SeriesKind::Measured => (4.0, "none"),
        SeriesKind::Predicted => (2.5, "none"),
        SeriesKind::UpperBound => (2.0, "none"),
        SeriesKind::LowerBound => (2.0, "3 5"),
        SeriesKind::Ideal => (2.0, "9 7"),
    };
    if points.len() > 1 {
        svg.line(points, colour(line), width, dashes);
    }
}

/// Each result has its own shape, so that colour is not all that tells them apart. Predictions are
/// hollow, which also lets those that coincide show through each other.
fn draw_mark(svg: &mut Svg, line: &PlotLine, (x, y): Point) {
    let (fill, size) = match line.kind {
        SeriesKind::Measured => (colour(line), if line.points.len() == 1 { 10.0 } else { 6.5 }),
        SeriesKind::Predicted => ("none", 9.0),
        SeriesKind::UpperBound | SeriesKind::LowerBound | SeriesKind::Ideal => return,
    };
    let corners: &[Point] = match line.colour % 4 {
        0 => return svg.circle((x, y), size, fill, colour(line)),
        1 => &[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
        2 => &[(0.0, -1.1), (1.1, 0.8), (-1.1, 0.8)],
        _ => &[(0.0, -0.8), (0.8, 0.0), (0.0, 0.8), (-0.8, 0.0)],
    };
    let points = corners.iter().map(|(right, down)| (x + size * right, y + size * down));
    svg.polygon(&points.collect_vec(), fill, colour(line));
}
