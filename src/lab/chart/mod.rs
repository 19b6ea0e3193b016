//! A chart as data. [`Chart::plot`] lays it out, and the screen and the slides only draw the result.

mod axis;
mod plot;

pub(crate) use axis::{AxisUnit, ChartAxis, Scale};
use itertools::Itertools;
pub(crate) use plot::{Plot, PlotLine};

/// An x and a y.
pub(crate) type Point = (f64, f64);

/// Up to this many workers fit on an evenly divided axis.
const MOST_ON_LINEAR: f64 = 32.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum SeriesKind {
    Measured,
    Predicted,
    UpperBound,
    LowerBound,
    /// What perfect scaling would give.
    Ideal,
}

impl SeriesKind {
    /// Whether it is a result, and not a guide to read the results by.
    pub fn is_result(self) -> bool {
        matches!(self, Self::Measured | Self::Predicted)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Series {
    pub name: String,
    pub kind: SeriesKind,
    pub points: Vec<Point>,
}

impl Series {
    pub fn new(name: &str, kind: SeriesKind, points: impl IntoIterator<Item = Point>) -> Self {
        Self { name: name.to_owned(), kind, points: points.into_iter().collect() }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Chart {
    pub title: String,
    pub x_name: String,
    pub y_name: String,
    /// Whether the x values are names, so that the results are drawn as bars.
    pub categorical: bool,
    /// The names of a categorical chart. They stand at x = 0, 1, 2 and so on.
    pub x_labels: Vec<String>,
    pub x_scale: Scale,
    pub y_scale: Scale,
    pub y_unit: AxisUnit,
    /// Later ones are drawn over earlier ones.
    pub series: Vec<Series>,
    /// What perfect scaling would give; empty where that means nothing.
    pub ideal: Vec<Point>,
}

impl Chart {
    /// A chart of speed-up against workers. With many workers both axes double at each step, which
    /// keeps the ideal line straight.
    pub fn of_speed_up(title: &str, series: Vec<Series>, ideal: Vec<Point>) -> Self {
        let points = series.iter().flat_map(|series| &series.points).chain(&ideal);
        let scale = Scale::for_workers(points.map(|&(x, _)| x).fold(1.0, f64::max));
        Self {
            title: title.to_owned(),
            x_name: "workers".to_owned(),
            y_name: "times as fast as one worker".to_owned(),
            x_scale: scale,
            y_scale: scale,
            series,
            ideal,
            ..Self::default()
        }
    }

    /// The same chart of several sweeps as one, with the last one's title. Each gives its measured
    /// series under its label, or its predicted ones if it measures nothing.
    pub fn overlay(charts: impl IntoIterator<Item = (String, Self)>) -> Self {
        let mut charts = charts.into_iter().collect_vec();
        if charts.len() <= 1 {
            return charts.pop().map(|(_, chart)| chart).unwrap_or_default();
        }
        let x_labels = charts.iter().flat_map(|(_, chart)| &chart.x_labels).unique().cloned();
        let mut whole = Self {
            x_labels: x_labels.collect(),
            series: Vec::new(),
            ideal: Vec::new(),
            ..charts[charts.len() - 1].1.clone()
        };
        let mut ideals = Vec::new();
        for (label, chart) in &charts {
            whole.x_scale = whole.x_scale.max(chart.x_scale);
            whole.y_scale = whole.y_scale.max(chart.y_scale);
            let results = chart.main_series();
            for series in &results {
                let name = match results.len() {
                    1 => label.clone(),
                    _ => format!("{label}: {}", series.name),
                };
                let points = whole.relabelled(chart, &series.points);
                whole.series.push(Series { name, kind: series.kind, points });
            }
            ideals.push(whole.relabelled(chart, &chart.ideal));
        }
        whole.ideal = common_line(ideals);
        whole
    }

    fn main_series(&self) -> Vec<&Series> {
        let of_kind = |kind| self.series.iter().filter(|series| series.kind == kind).collect_vec();
        let measured = of_kind(SeriesKind::Measured);
        if measured.is_empty() { of_kind(SeriesKind::Predicted) } else { measured }
    }

    /// Points of `other`, moved to where their names stand in this chart.
    fn relabelled(&self, other: &Self, points: &[Point]) -> Vec<Point> {
        let moved = |&(x, y): &Point| {
            let name = other.x_labels.get(x as usize);
            let place = self.x_labels.iter().position(|label| Some(label) == name);
            (place.map_or(x, |place| place as f64), y)
        };
        points.iter().map(moved).collect()
    }

    /// The ideal line, if there is one, and then the series.
    pub(super) fn all_series(&self) -> Vec<Series> {
        let ideal = Series::new("ideal", SeriesKind::Ideal, self.ideal.iter().copied());
        let all = [ideal].into_iter().chain(self.series.iter().cloned());
        all.filter(|series| !series.points.is_empty()).collect()
    }
}

/// The one line that all of `lines` lie on. It is empty if they disagree anywhere.
pub(super) fn common_line(lines: impl IntoIterator<Item = Vec<Point>>) -> Vec<Point> {
    let points = lines.into_iter().flatten().sorted_by(|a, b| a.0.total_cmp(&b.0));
    let points = points.dedup().collect_vec();
    let agree = points.iter().tuple_windows().all(|(left, right)| left.0 != right.0);
    if agree { points } else { Vec::new() }
}

impl Scale {
    pub(super) fn for_workers(most: f64) -> Self {
        if most > MOST_ON_LINEAR { Self::Logarithmic } else { Self::Linear }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bars(names: &[&str], heights: &[f64], ideal: f64) -> Chart {
        let places = || (0..).map(f64::from);
        let points = places().zip(heights.iter().copied());
        Chart {
            categorical: true,
            x_labels: names.iter().map(ToString::to_string).collect(),
            series: vec![Series::new("measured", SeriesKind::Measured, points)],
            ideal: places().take(names.len()).map(|x| (x, ideal)).collect(),
            ..Chart::default()
        }
    }

    #[test]
    fn an_overlay_matches_bars_by_name_and_keeps_only_a_shared_ideal() {
        let overlay = |ideal| {
            Chart::overlay([
                ("shallow".to_owned(), bars(&["steal", "farm"], &[3.0, 2.0], 4.0)),
                ("deep".to_owned(), bars(&["farm", "queue"], &[3.5, 3.9], ideal)),
            ])
        };
        let whole = overlay(4.0);
        assert_eq!(whole.x_labels, ["steal", "farm", "queue"]);
        let deep = Series::new("deep", SeriesKind::Measured, [(1.0, 3.5), (2.0, 3.9)]);
        assert_eq!(whole.series[1], deep);
        assert_eq!(whole.ideal.len(), 3);
        assert!(overlay(8.0).ideal.is_empty());
    }

    #[test]
    fn bars_stand_side_by_side_over_their_name() {
        let sweep = |name: &str| (name.to_owned(), bars(&["steal", "farm"], &[3.0, 2.0], 4.0));
        let plot = Chart::overlay([sweep("one"), sweep("other")]).plot(8, 5);
        let [first, _, second, _] = &plot.bars[..] else { panic!("four bars are expected") };
        assert_eq!((first.height, first.label.as_str()), (0.75, "3.00"));
        assert!((first.right - plot.x_ticks[0].at).abs() < 1e-9);
        assert!((second.left - first.right).abs() < 1e-9);
    }

    #[test]
    fn a_chart_with_nothing_to_show_still_has_round_ticks() {
        let points = [(1.0, 0.0), (2.0, f64::NAN), (4.0, f64::INFINITY)];
        let series = vec![Series::new("measured", SeriesKind::Measured, points)];
        for chart in [Chart::default(), Chart { series, ..Chart::default() }] {
            let plot = chart.plot(0, 3);
            let labels = plot.y_ticks.iter().map(|tick| &tick.label).collect_vec();
            assert_eq!(labels, ["0", "0.5", "1.0"]);
            let mut points = plot.lines.iter().flat_map(|line| &line.points);
            assert!(points.all(|(x, y)| (0.0..=1.0).contains(x) && (0.0..=1.0).contains(y)));
        }
    }
}
