//! A report as tables and as CSV.

use std::fmt;

use itertools::Itertools;

use super::{
    Report,
    report::{Measurement, PREDICTED_WORKERS, Prediction, SETTINGS},
};
use crate::figures::{duration, grouped, percent};

pub(crate) struct Table {
    pub title: String,
    /// The first row is the header.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    fn new(title: String, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Self {
        Self {
            title,
            rows: std::iter::once(header.iter().map(ToString::to_string).collect())
                .chain(rows)
                .collect(),
        }
    }

    /// The rows with their columns lined up, the first to the left and the others to the right.
    /// They stand closer together if they would be wider than `room`.
    pub fn lines(&self, room: usize) -> Vec<String> {
        let width =
            |column: usize| self.rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let cell = |(column, text): (usize, &String)| match (column, width(column)) {
            (0, width) => format!("{text:<width$}"),
            (_, width) => format!("{text:>width$}"),
        };
        let joined = |gap| {
            self.rows.iter().map(|row| row.iter().enumerate().map(cell).join(gap)).collect_vec()
        };
        let spaced = joined("  ");
        if spaced.iter().all(|line| line.len() <= room) { spaced } else { joined(" ") }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n{}", self.title, self.lines(usize::MAX).join("\n"))
    }
}

impl Report {
    /// The title of something that was timed, which says so if the workers were paced.
    pub(super) fn titled(&self, title: &str) -> String {
        if self.pace.is_some() { format!("{title}, paced") } else { title.to_owned() }
    }

    /// A row for each measurement: the settings that vary, then `cells`.
    fn table(
        &self,
        title: &str,
        header: &[&str],
        cells: impl Fn(&Measurement) -> Vec<String>,
    ) -> Table {
        let varied = self.varied();
        let header =
            varied.iter().map(|&axis| axis.into()).chain(header.iter().copied()).collect_vec();
        let row = |one: &Measurement| {
            varied.iter().map(|&axis| one.setting(axis)).chain(cells(one)).collect()
        };
        Table::new(self.titled(title), &header, self.measurements.iter().map(row))
    }

    /// The measurements, the farm's model and the prediction.
    pub fn tables(&self) -> [Table; 3] {
        [self.measured_table(), self.model_table(), self.prediction_table()]
    }

    fn measured_table(&self) -> Table {
        // At full speed the workers outnumber the cores too soon for the prediction to be of use here.
        let is_paced = self.pace.is_some();
        let mut header = vec!["time", "speed-up", "scalability", "efficiency", "tasks", "waiting"];
        if is_paced {
            header.insert(2, "predicted");
        }
        self.table("Measured", &header, |one| {
            let mut cells = vec![
                duration(one.run.seconds),
                format!("{:.2}", one.speed_up()),
                format!("{:.2}", one.scalability()),
                percent(one.efficiency()),
                grouped(one.tasks()),
                percent(one.waiting()),
            ];
            if is_paced {
                cells.insert(2, format!("{:.2}", one.predicted_speed_up()));
            }
            cells
        })
    }

    fn model_table(&self) -> Table {
        let title = "Farm model, per task: service = max(emitter, worker / m, collector)";
        let header = ["emitter", "worker", "collector", "service", "all tasks", "best m"];
        self.table(title, &header, |one| {
            let model = one.model;
            let service = model.service_time(one.trial.threads);
            let times = [
                model.emitter,
                model.worker,
                model.collector,
                service,
                service * model.tasks as f64,
            ];
            times.into_iter().map(duration).chain([grouped(model.best_workers())]).collect()
        })
    }

    fn prediction_table(&self) -> Table {
        let checks = self.predictions.iter().take(1).flat_map(|prediction| &prediction.checks);
        let mut header = vec!["workers".to_owned()];
        header.extend(PREDICTED_WORKERS[1..].iter().map(usize::to_string));
        header.push(format!("error at {}", checks.map(|check| check.workers).join(", ")));
        let row = |prediction: &Prediction| {
            let mut cells = vec![prediction.scheduler.to_string()];
            cells.extend(prediction.speed_ups[1..].iter().map(|speed_up| format!("{speed_up:.1}")));
            cells.push(
                prediction
                    .checks
                    .iter()
                    .map(|check| format!("{:+.0}%", 100.0 * check.error))
                    .join(", "),
            );
            cells
        };
        let title = "Prediction, not measurement: speed-up from replaying the first row's tasks";
        Table::new(
            title.to_owned(),
            &header.iter().map(String::as_str).collect_vec(),
            self.predictions.iter().map(row),
        )
    }

    /// One line for each measurement. A paced experiment has two more columns.
    pub fn csv(&self) -> String {
        let mut header = "engine,scheduler,depth,threads,seconds,speedup,scalability,efficiency,\
            tasks,waiting,nodes,emitter_seconds,worker_seconds,collector_seconds,service_seconds,\
            best_workers"
            .to_owned();
        if self.pace.is_some() {
            header += ",pace,predicted_speedup";
        }
        let lines = self.measurements.iter().map(|one| self.csv_line(one));
        [header].into_iter().chain(lines).map(|line| line + "\n").collect()
    }

    fn csv_line(&self, one: &Measurement) -> String {
        let model = one.model;
        let ratios = [one.run.seconds, one.speed_up(), one.scalability(), one.efficiency()];
        let times =
            [model.emitter, model.worker, model.collector, model.service_time(one.trial.threads)];
        let mut cells = SETTINGS.map(|axis| one.setting(axis)).to_vec();
        cells.extend(ratios.map(|ratio| format!("{ratio:.6}")));
        cells.extend([
            one.tasks().to_string(),
            format!("{:.6}", one.waiting()),
            one.run.nodes().to_string(),
        ]);
        cells.extend(times.map(|seconds| format!("{seconds:.3e}")));
        cells.push(model.best_workers().to_string());
        if let Some(pace) = self.pace {
            cells.extend([pace.to_string(), format!("{:.6}", one.predicted_speed_up())]);
        }
        cells.join(",")
    }
}
