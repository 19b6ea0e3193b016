//! Lays a chart out in the unit square, whose origin is at the bottom left.

use itertools::Itertools;

use super::{Chart, ChartAxis, Point, Scale, Series, SeriesKind, axis::ChartTick};

/// The part of a name's slot that its bars fill.
const BARS_WIDTH: f64 = 0.7;

pub(crate) struct Plot {
    pub x_ticks: Vec<ChartTick>,
    pub y_ticks: Vec<ChartTick>,
    /// One for each series, in the order of drawing. A series of bars has no points.
    pub lines: Vec<PlotLine>,
    pub bars: Vec<Bar>,
}

pub(crate) struct PlotLine {
    pub name: String,
    pub kind: SeriesKind,
    /// Its number among the results, which decides its colour and its mark.
    pub colour: usize,
    pub points: Vec<Point>,
}

pub(crate) struct Bar {
    /// The index of its series in [`Plot::lines`].
    pub line: usize,
    pub left: f64,
    pub right: f64,
    pub height: f64,
    /// Its value.
    pub label: String,
}

impl Chart {
    /// The chart with at most so many round ticks on each axis. Every name of a categorical chart
    /// gets its tick. Points that are not finite are left out.
    pub fn plot(&self, most_x_ticks: usize, most_y_ticks: usize) -> Plot {
        let mut all = self.all_series();
        for series in &mut all {
            series.points.retain(|(x, y)| x.is_finite() && y.is_finite());
            series.points.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        let across = self.x_ruler(&all, most_x_ticks);
        let up = self.y_ruler(&all, most_y_ticks);
        let results = all.iter().filter(|series| series.kind.is_result()).count();
        let mut plot =
            Plot { x_ticks: across.ticks(), y_ticks: up.ticks(), lines: vec![], bars: vec![] };
        // The measured series come first in the choice of colours, whatever is drawn under them.
        let by_colour = (0..all.len()).filter(|&line| all[line].kind.is_result());
        let by_colour =
            by_colour.sorted_by_key(|&line| all[line].kind != SeriesKind::Measured).collect_vec();
        for (line, Series { name, kind, mut points }) in all.into_iter().enumerate() {
            let colour = by_colour.iter().position(|&result| result == line).unwrap_or(0);
            if self.categorical && kind.is_result() {
                let width = BARS_WIDTH / results as f64;
                let offset = colour as f64 * width - BARS_WIDTH / 2.0;
                plot.bars.extend(points.drain(..).map(|(x, y)| Bar {
                    line,
                    left: across.position(x + offset),
                    right: across.position(x + offset + width),
                    height: up.position(y),
                    label: self.y_unit.value(y),
                }));
            } else if self.categorical {
                // A guide runs level across each slot, since nothing lies between two names.
                points = points.iter().flat_map(|&(x, y)| [(x - 0.5, y), (x + 0.5, y)]).collect();
            }
            let points = points.iter().map(|&(x, y)| (across.position(x), up.position(y)));
            plot.lines.push(PlotLine { name, kind, colour, points: points.collect() });
        }
        plot
    }

    fn x_ruler(&self, all: &[Series], most_ticks: usize) -> ChartAxis {
        let [lowest, highest] = positive_range(all, |(x, _)| x);
        match self.x_scale {
            _ if self.categorical => ChartAxis::of_names(&self.x_labels),
            Scale::Linear => ChartAxis::of_whole_numbers(lowest, highest, most_ticks),
            Scale::Logarithmic => {
                ChartAxis::logarithmic(lowest, highest, <_>::default(), most_ticks)
            }
        }
    }

    fn y_ruler(&self, all: &[Series], most_ticks: usize) -> ChartAxis {
        let [lowest, highest] = positive_range(all, |(_, y)| y);
        match self.y_scale {
            Scale::Linear => ChartAxis::from_zero(highest, self.y_unit, most_ticks),
            Scale::Logarithmic => ChartAxis::logarithmic(lowest, highest, self.y_unit, most_ticks),
        }
    }
}

/// The least and the greatest positive coordinate, or 1 for both if there is none.
fn positive_range(all: &[Series], coordinate: fn(Point) -> f64) -> [f64; 2] {
    let values = all.iter().flat_map(|series| &series.points).map(|&point| coordinate(point));
    values.filter(|&value| value > 0.0).minmax().into_option().unwrap_or((1.0, 1.0)).into()
}
