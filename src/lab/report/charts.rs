//! A report as charts.

use itertools::Itertools;
use strum::VariantArray;

use super::{ExperimentReport, Measurement};
use crate::lab::{
    Axis, Bounds, Chart, Slide, SlideFormat,
    chart::{AxisUnit, Point, Scale, Series, SeriesKind, common_line},
};

/// Task counts that are further apart than this factor get a logarithmic axis.
const WIDEST_LINEAR: u64 = 100;

/// The charts of a report, in the order in which they are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum ChartTopic {
    SpeedUp,
    Bounds,
    Prediction,
    Time,
    Scalability,
    Efficiency,
    Tasks,
    Waiting,
}

impl ExperimentReport {
    pub fn charts(&self) -> Vec<Chart> {
        ChartTopic::VARIANTS.iter().map(|&topic| self.chart(topic)).collect()
    }

    /// All the charts on one slide.
    pub fn svg(&self) -> String {
        Slide::Overview(&self.charts()).export(SlideFormat::Svg, &self.caption())
    }

    pub fn chart(&self, topic: ChartTopic) -> Chart {
        match topic {
            ChartTopic::SpeedUp => self.speed_up_chart(),
            ChartTopic::Bounds => self.bounds_chart(),
            ChartTopic::Prediction => self.replay().chart(),
            ChartTopic::Time => Chart {
                ideal: self.guide(|one| one.sequential / threads(one)),
                ..self.measured("Time", "time for the count", AxisUnit::Seconds, |one| {
                    one.run.seconds
                })
            },
            ChartTopic::Scalability => Chart {
                ideal: self.guide(threads),
                y_name: "times as fast as the same split on one worker".to_owned(),
                ..self.ratios("Scalability", Measurement::scalability)
            },
            ChartTopic::Efficiency => Chart {
                ideal: self.guide(|_| 1.0),
                ..self.measured(
                    "Efficiency",
                    "speed-up for each worker",
                    AxisUnit::Share,
                    Measurement::efficiency,
                )
            },
            ChartTopic::Tasks => self.tasks_chart(),
            ChartTopic::Waiting => self.measured(
                "Waiting",
                "time spent waiting for a task",
                AxisUnit::Share,
                Measurement::waiting,
            ),
        }
    }

    /// The charts of several sweeps laid over each other, each sweep labelled by what sets it apart.
    /// Sweeps along another axis than the last one's are left out.
    pub fn overlaid(reports: &[&Self]) -> Vec<Chart> {
        let Some(last) = reports.last() else { return Vec::new() };
        let fits = |report: &&Self| report.axis == last.axis && !report.measurements.is_empty();
        let reports = reports.iter().copied().filter(fits).collect_vec();
        if reports.is_empty() {
            return last.charts();
        }
        let labels = labels(&reports.iter().map(|report| report.facts()).collect_vec());
        let overlay = |&topic: &ChartTopic| {
            let charts = reports.iter().map(|report| report.chart(topic));
            Chart::overlay(labels.iter().cloned().zip(charts))
        };
        ChartTopic::VARIANTS.iter().map(overlay).collect()
    }

    /// All that may tell this sweep from another.
    fn facts(&self) -> Vec<String> {
        let pace = if self.pace.is_some() { "slow motion" } else { "full speed" };
        [vec![self.caption().subject], self.shared_settings(), vec![pace.to_owned()]].concat()
    }

    /// Measured speed-up, beside the replay's prediction where the workers have the time for it.
    fn speed_up_chart(&self) -> Chart {
        let mut chart = self.ratios("Speed-up", Measurement::speed_up);
        if self.pace.is_some()
            && let [predicted] = &self.series(|one| one.predicted_speed_up)[..]
        {
            let points = predicted.points.iter().copied();
            chart.series.insert(0, Series::new("predicted", SeriesKind::Predicted, points));
        }
        Chart { ideal: self.guide(threads), ..chart }
    }

    fn bounds_chart(&self) -> Chart {
        let mut chart = self.ratios("Speed-up between its bounds", Measurement::speed_up);
        let most = self.measurements.iter().map(|one| one.config.threads).max().unwrap_or(1);
        let bounds = match self.measurements.iter().map(|one| one.bounds).all_equal_value() {
            Ok(bounds) if self.axis == Axis::Threads => bounds.series(most),
            _ => Bounds::named(
                self.guide(|one| one.bounds.upper(threads(one))),
                self.guide(|one| one.bounds.lower(threads(one))),
            ),
        };
        chart.series.splice(..0, bounds.into_iter().filter(|series| !series.points.is_empty()));
        chart
    }

    fn tasks_chart(&self) -> Chart {
        let chart =
            self.measured("Tasks", "number of tasks", AxisUnit::Count, |one| one.tasks() as f64);
        let range = self.measurements.iter().map(Measurement::tasks).minmax().into_option();
        let is_wide = range.is_some_and(|(fewest, most)| most > WIDEST_LINEAR * fewest.max(1));
        // A bar's length would mean nothing on a logarithmic axis.
        if is_wide && !chart.categorical {
            Chart { y_scale: Scale::Logarithmic, ..chart }
        } else {
            chart
        }
    }

    /// A chart whose ideal is the number of workers, so that its axes have one scale.
    fn ratios(&self, title: &str, value: fn(&Measurement) -> f64) -> Chart {
        let chart = self.measured(title, "times as fast as one worker", AxisUnit::Ratio, value);
        Chart { y_scale: chart.x_scale, ..chart }
    }

    fn measured(
        &self,
        title: &str,
        y_name: &str,
        y_unit: AxisUnit,
        value: fn(&Measurement) -> f64,
    ) -> Chart {
        let (x_name, x_scale) = match self.axis {
            Axis::Threads => {
                let most = self.measurements.iter().map(threads).fold(1.0, f64::max);
                ("workers", Scale::for_workers(most))
            }
            Axis::Depth => ("split depth", Scale::Linear),
            Axis::Scheduler | Axis::Engine => (self.axis.into(), Scale::Linear),
        };
        Chart {
            title: self.titled(title),
            x_name: x_name.to_owned(),
            y_name: y_name.to_owned(),
            categorical: matches!(self.axis, Axis::Scheduler | Axis::Engine),
            x_labels: self.x_labels(),
            x_scale,
            y_unit,
            series: self.series(value),
            ..Chart::default()
        }
    }

    fn x_labels(&self) -> Vec<String> {
        match self.axis {
            Axis::Threads | Axis::Depth => Vec::new(),
            axis => self.measurements.iter().map(|one| one.setting(axis)).unique().collect(),
        }
    }

    /// One series for each combination of the other settings that vary.
    fn series(&self, value: fn(&Measurement) -> f64) -> Vec<Series> {
        let labels = self.x_labels();
        let others = self.varied().into_iter().filter(|&axis| axis != self.axis).collect_vec();
        let name_of = |one: &Measurement| match &others[..] {
            [] => "measured".to_owned(),
            others => others.iter().map(|&axis| format!("{axis} {}", one.setting(axis))).join(", "),
        };
        let point = |one: &Measurement| {
            let x = match self.axis {
                Axis::Threads => one.config.threads,
                Axis::Depth => one.config.depth?,
                axis => labels.iter().position(|label| *label == one.setting(axis))?,
            };
            Some((x as f64, value(one)))
        };
        let series = |name: String| {
            let members = self.measurements.iter().filter(|one| name_of(one) == name);
            Series::new(&name, SeriesKind::Measured, members.filter_map(point))
        };
        self.measurements.iter().map(name_of).unique().map(series).collect()
    }

    /// A line to read the series by, unless each of them would need its own.
    fn guide(&self, value: fn(&Measurement) -> f64) -> Vec<Point> {
        common_line(self.series(value).into_iter().map(|series| series.points))
    }
}

fn threads(one: &Measurement) -> f64 {
    one.config.threads as f64
}

/// For each sweep, those of its facts that not all share. Sweeps that stay alike are numbered.
fn labels(sweeps: &[Vec<String>]) -> Vec<String> {
    let is_telling = |fact: &&String| !sweeps.iter().all(|facts| facts.contains(fact));
    let labels =
        sweeps.iter().map(|facts| facts.iter().filter(is_telling).join(", ")).collect_vec();
    let numbered = |(number, label): (usize, &String)| {
        if label.is_empty() {
            format!("sweep {number}")
        } else if labels.iter().filter(|other| *other == label).count() > 1 {
            format!("{label}, sweep {number}")
        } else {
            label.clone()
        }
    };
    (1..).zip(&labels).map(numbered).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        engine::Engine,
        lab::{experiment::Configuration, report::FarmModel},
        schedule::{Scheduler, Snapshot},
    };

    /// A sweep whose runs take `seconds` on 1, 2, 3 and more workers.
    fn report(axis: Axis, scheduler: Scheduler, seconds: &[f64]) -> ExperimentReport {
        let measurement = |(threads, &time)| Measurement {
            config: Configuration { engine: Engine::Bitmask, scheduler, depth: Some(2), threads },
            run: Snapshot { seconds: time, ..Snapshot::default() },
            sequential: seconds[0],
            alone: seconds[0],
            predicted_speed_up: 1.0,
            model: FarmModel::measured(&Snapshot::default()),
            bounds: Bounds::default(),
        };
        let measurements = (1..).zip(seconds).map(measurement).collect();
        ExperimentReport { axis, measurements, ..ExperimentReport::default() }
    }

    #[test]
    fn only_sweeps_along_the_same_axis_are_laid_over_each_other() {
        let depths = report(Axis::Depth, Scheduler::Farm, &[6.0]);
        let fixed = report(Axis::Threads, Scheduler::Static, &[6.0, 4.0]);
        let stealing = report(Axis::Threads, Scheduler::Steal, &[6.0, 3.0, 2.0]);
        let speed_up = ExperimentReport::overlaid(&[&depths, &fixed, &stealing]).swap_remove(0);
        let names = speed_up.series.iter().map(|series| &series.name).collect_vec();
        assert_eq!(names, ["scheduler static", "scheduler steal"]);
        assert_eq!(speed_up.series[0].points, [(1.0, 1.0), (2.0, 1.5)]);
        assert_eq!(speed_up.ideal, [(1.0, 1.0), (2.0, 2.0), (3.0, 3.0)]);
    }

    #[test]
    fn sweeps_are_labelled_by_what_differs() {
        let sweep = |depth: &str| vec!["8×8 board".to_owned(), format!("depth {depth}")];
        assert_eq!(labels(&[sweep("1"), sweep("1")]), ["sweep 1", "sweep 2"]);
        assert_eq!(
            labels(&[sweep("1"), sweep("3"), sweep("3")]),
            ["depth 1", "depth 3, sweep 2", "depth 3, sweep 3"]
        );
    }
}
