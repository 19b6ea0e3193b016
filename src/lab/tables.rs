//! A report as tables and as CSV.

use std::fmt;

use itertools::Itertools;

use super::{Axis, Measurement, PREDICTED_WORKERS, Report};
use crate::figures::{duration, grouped, percent};

pub(crate) struct Table {
    pub title: &'static str,
    /// The first row is the header.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    fn new(title: &'static str, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Self {
        Self {
            title,
            rows: std::iter::once(header.iter().map(ToString::to_string).collect())
                .chain(rows)
                .collect(),
        }
    }

    /// The rows with their columns lined up, the first to the left and the others to the right.
    pub fn lines(&self) -> Vec<String> {
        let width =
            |column: usize| self.rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let cell = |(column, text): (usize, &String)| match (column, width(column)) {
            (0, width) => format!("{text:<width$}"),
            (_, width) => format!("{text:>width$}"),
        };
        self.rows.iter().map(|row| row.iter().enumerate().map(cell).join("  ")).collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n{}", self.title, self.lines().join("\n"))
    }
}

impl Measurement {
    /// This trial's value along `axis`.
    pub(super) fn setting(&self, axis: Axis) -> String {
        match axis {
            Axis::Threads => self.trial.threads.to_string(),
            Axis::Depth => self.trial.depth.map_or("auto".to_owned(), |depth| depth.to_string()),
            Axis::Scheduler => self.trial.scheduler.to_string(),
            Axis::Engine => self.run.method.engine.to_owned(),
        }
    }
}

/// The order in which settings are shown.
pub(super) const SETTINGS: [Axis; 4] = [Axis::Engine, Axis::Scheduler, Axis::Depth, Axis::Threads];

impl Report {
    /// The settings that differ between the measurements, and the swept one in any case.
    pub(super) fn varied(&self) -> Vec<Axis> {
        SETTINGS
            .into_iter()
            .filter(|&axis| {
                axis == self.axis
                    || !self.measurements.iter().map(|one| one.setting(axis)).all_equal()
            })
            .collect()
    }

    /// The settings that all measurements share.
    pub fn constants(&self) -> String {
        let (varied, first) = (self.varied(), self.measurements.first());
        SETTINGS
            .into_iter()
            .filter(|axis| !varied.contains(axis))
            .filter_map(|axis| Some(format!("{axis} {}", first?.setting(axis))))
            .join(", ")
    }

    /// A warning if the runs were too short to say much.
    pub fn caveat(&self) -> Option<&'static str> {
        self.measurements
            .iter()
            .any(|one| one.sequential < 0.03)
            .then_some("too short for steady figures")
    }

    fn table(
        &self,
        title: &'static str,
        header: &[&str],
        cells: impl Fn(&Measurement) -> Vec<String>,
    ) -> Table {
        let varied = self.varied();
        let header =
            varied.iter().map(|&axis| axis.into()).chain(header.iter().copied()).collect_vec();
        let row = |one| {
            varied.iter().map(|&axis| Measurement::setting(one, axis)).chain(cells(one)).collect()
        };
        Table::new(title, &header, self.measurements.iter().map(row))
    }

    /// The measurements, the farm's model and the prediction.
    pub fn tables(&self) -> [Table; 3] {
        let measured = self.table(
            "Measured",
            &["time", "speed-up", "scalability", "efficiency", "tasks", "waiting"],
            |one| {
                let [speed_up, scalability] =
                    [one.speed_up(), one.scalability()].map(|ratio| format!("{ratio:.2}"));
                vec![
                    duration(one.run.seconds),
                    speed_up,
                    scalability,
                    percent(one.efficiency()),
                    grouped(one.run.sum(|totals| totals.tasks)),
                    percent(one.waiting()),
                ]
            },
        );
        let title = "Farm model, per task: service = max(emitter, worker / m, collector)";
        let model = self.table(
            title,
            &["emitter", "worker", "collector", "service", "all tasks", "best m"],
            |one| {
                let (model, service) = (one.model, one.model.service_time(one.trial.threads));
                let times = [
                    model.emitter,
                    model.worker,
                    model.collector,
                    service,
                    service * model.tasks as f64,
                ];
                times.into_iter().map(duration).chain([grouped(model.best_workers())]).collect()
            },
        );
        let checked = self
            .predictions
            .first()
            .into_iter()
            .flat_map(|prediction| &prediction.errors)
            .map(|(workers, _)| workers)
            .join(", ");
        let header = PREDICTED_WORKERS[1..]
            .iter()
            .map(usize::to_string)
            .chain([format!("error at {checked}")])
            .collect_vec();
        let rows = self.predictions.iter().map(|prediction| {
            let speed_ups =
                prediction.speed_ups[1..].iter().map(|speed_up| format!("{speed_up:.1}"));
            let errors = prediction
                .errors
                .iter()
                .map(|(_, error)| format!("{:+.0}%", 100.0 * error))
                .join(", ");
            [prediction.scheduler.to_string()]
                .into_iter()
                .chain(speed_ups)
                .chain([errors])
                .collect()
        });
        let header = ["workers"].into_iter().chain(header.iter().map(String::as_str)).collect_vec();
        [
            measured,
            model,
            Table::new(
                "Prediction, not measurement: speed-up from replaying the first row's tasks",
                &header,
                rows,
            ),
        ]
    }

    /// One line for each measurement.
    pub fn csv(&self) -> String {
        let header = "engine,scheduler,depth,threads,seconds,speedup,scalability,efficiency,tasks,waiting,nodes,\
            emitter_seconds,worker_seconds,collector_seconds,service_seconds,best_workers\n";
        let line = |one: &Measurement| {
            let (settings, model) = (SETTINGS.map(|axis| one.setting(axis)).join(","), one.model);
            let ratios = [one.run.seconds, one.speed_up(), one.scalability(), one.efficiency()]
                .map(|value| format!("{value:.6}"))
                .join(",");
            let times = [
                model.emitter,
                model.worker,
                model.collector,
                model.service_time(one.trial.threads),
            ]
            .map(|value| format!("{value:.3e}"))
            .join(",");
            format!(
                "{settings},{ratios},{},{:.6},{},{times},{}\n",
                one.run.sum(|totals| totals.tasks),
                one.waiting(),
                one.run.nodes(),
                model.best_workers()
            )
        };
        header.to_owned() + &self.measurements.iter().map(line).join("")
    }
}
