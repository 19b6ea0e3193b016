//! A report as charts, which the screen draws in text and `svg` with plotters.

use itertools::Itertools;

use super::{
    Axis, Report,
    report::{Measurement, PREDICTED_WORKERS},
};
use crate::figures::compact;

/// An x and a y, as both plotting crates take them.
pub(crate) type Point = (f64, f64);

pub(crate) struct Series {
    pub name: String,
    pub points: Vec<Point>,
}

pub(crate) struct Chart {
    pub title: String,
    pub x_name: String,
    /// Points stand at x = 0, 1, 2 and so on, under these labels.
    pub x_labels: Vec<String>,
    /// Later ones are drawn over earlier ones.
    pub series: Vec<Series>,
    /// What perfect scaling would give; empty where that means nothing.
    pub ideal: Vec<Point>,
    /// Whether y values are logarithms to base 2.
    pub logarithmic: bool,
    /// Whether the x values are names, with nothing between them for a line to show.
    pub categorical: bool,
}

impl Chart {
    pub fn y_range(&self) -> [f64; 2] {
        let points = self.series.iter().flat_map(|series| &series.points).chain(&self.ideal);
        let values = points.map(|&(_, y)| y);
        let highest = values.clone().fold(1e-9, f64::max);
        if self.logarithmic {
            // Rounded so that a value a hair below 1 does not add an empty octave.
            [(values.fold(0.0, f64::min) + 0.2).floor().min(0.0), (highest - 0.05).ceil().max(1.0)]
        } else {
            [0.0, highest * 1.08]
        }
    }

    /// The lines that draw a series: one through its points, or a stem under each.
    pub fn strokes(&self, points: &[Point]) -> Vec<Vec<Point>> {
        if self.categorical {
            points.iter().map(|&(x, y)| vec![(x, 0.0), (x, y)]).collect()
        } else {
            vec![points.to_vec()]
        }
    }

    pub fn x_range(&self) -> [f64; 2] {
        [-0.3, self.x_labels.len() as f64 - 0.7]
    }

    pub fn y_label(&self, y: f64) -> String {
        let value = if self.logarithmic { y.exp2() } else { y };
        if value >= 1000.0 {
            compact(value)
        } else if value >= 10.0 || value == value.round() {
            format!("{value:.0}")
        } else {
            let decimals = (1.0 - value.abs().log10().floor()).clamp(2.0, 9.0) as usize;
            format!("{value:.decimals$}")
        }
    }

    fn made_logarithmic(mut self) -> Self {
        let points = self.series.iter_mut().flat_map(|series| &mut series.points);
        points.chain(&mut self.ideal).for_each(|(_, y)| *y = y.log2());
        Self { logarithmic: true, ..self }
    }
}

impl Report {
    fn x_labels(&self) -> Vec<String> {
        self.measurements.iter().map(|one| one.setting(self.axis)).unique().collect()
    }

    /// One series for each combination of the other settings that vary.
    fn series(&self, value: impl Fn(&Measurement) -> Option<f64>) -> Vec<Series> {
        let labels = self.x_labels();
        let others = self.varied().into_iter().filter(|&axis| axis != self.axis).collect_vec();
        let name_of = |one: &Measurement| match &others[..] {
            [] => "measured".to_owned(),
            others => others.iter().map(|&axis| format!("{axis} {}", one.setting(axis))).join(", "),
        };
        let point = |one: &Measurement| {
            let x = labels.iter().position(|label| *label == one.setting(self.axis))?;
            Some((x as f64, value(one)?))
        };
        let series = |name: String| {
            let members = self.measurements.iter().filter(|one| name_of(one) == name);
            Series { points: members.filter_map(point).collect(), name }
        };
        self.measurements.iter().map(name_of).unique().map(series).collect()
    }

    fn chart(
        &self,
        title: &str,
        value: impl Fn(&Measurement) -> f64,
        ideal: impl Fn(&Measurement) -> Option<f64>,
    ) -> Chart {
        Chart {
            title: self.titled(title),
            x_name: self.axis.to_string(),
            x_labels: self.x_labels(),
            series: self.series(|one| Some(value(one))),
            ideal: self.series(ideal).pop().map(|series| series.points).unwrap_or_default(),
            logarithmic: false,
            categorical: matches!(self.axis, Axis::Scheduler | Axis::Engine),
        }
    }

    /// Measured speed-up, beside the replay's prediction where the workers have the time for it.
    fn speed_up_chart(&self) -> Chart {
        let mut chart =
            self.chart("Speed-up over the sequential run", Measurement::speed_up, threads);
        if self.pace.is_none() {
            return chart;
        }
        if let Ok(predicted) =
            self.series(|one| Some(one.predicted_speed_up())).into_iter().exactly_one()
        {
            chart.series.insert(0, Series { name: "predicted".to_owned(), ..predicted });
        }
        // The threads double from one label to the next, so this keeps the ideal line straight.
        if self.axis == Axis::Threads { chart.made_logarithmic() } else { chart }
    }

    fn prediction_chart(&self) -> Chart {
        let points = |values: &[f64]| (0..).map(f64::from).zip(values.iter().copied()).collect();
        let series = self.predictions.iter().map(|prediction| Series {
            name: prediction.scheduler.to_string(),
            points: points(&prediction.speed_ups),
        });
        let chart = Chart {
            title: "Predicted speed-up, not measured".to_owned(),
            x_name: "workers".to_owned(),
            x_labels: PREDICTED_WORKERS.map(|workers| workers.to_string()).to_vec(),
            series: series.collect(),
            ideal: points(&PREDICTED_WORKERS.map(|workers| workers as f64)),
            logarithmic: false,
            categorical: false,
        };
        chart.made_logarithmic()
    }

    pub fn charts(&self) -> Vec<Chart> {
        let ideal_time = |one: &Measurement| Some(one.sequential / one.trial.threads as f64);
        vec![
            self.speed_up_chart(),
            self.prediction_chart(),
            self.chart("Time in seconds", |one| one.run.seconds, ideal_time),
            self.chart("Scalability over one worker", Measurement::scalability, threads),
            self.chart("Efficiency", Measurement::efficiency, |_| Some(1.0)),
            self.chart("Tasks", |one| one.tasks() as f64, |_| None),
            self.chart("Share of time waiting", Measurement::waiting, |_| Some(0.0)),
        ]
    }
}

fn threads(one: &Measurement) -> Option<f64> {
    Some(one.trial.threads as f64)
}
