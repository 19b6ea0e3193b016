//! A report as tables, as CSV and as JSON.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{ExperimentReport, Measurement, Prediction, SETTINGS};
use crate::{
    figures::{compact, duration, grouped, percent},
    lab::{Axis, Table},
};

impl ExperimentReport {
    /// The title of something that was timed, which says so if the workers were paced.
    pub(super) fn titled(&self, title: &str) -> String {
        if self.pace.is_some() { format!("{title}, in slow motion") } else { title.to_owned() }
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
        // Engines differ in the nodes that they visit, and schedules do not.
        let has_nodes = self.varied().contains(&Axis::Engine);
        header.extend(has_nodes.then_some("nodes"));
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
                cells.insert(2, format!("{:.2}", one.predicted_speed_up));
            }
            cells.extend(has_nodes.then(|| compact(one.run.nodes() as f64)));
            cells
        })
    }

    fn model_table(&self) -> Table {
        let title = "Farm model: service = max(emitter, worker / m, collector)";
        let header = ["emitter", "worker", "collector", "service", "all tasks", "best m"];
        self.table(title, &header, |one| {
            let model = one.model;
            let service = model.service_time(one.config.threads);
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
        let title = "Prediction, not measurement: speed-up from replaying the first row's tasks";
        let mut table = Table { title: title.to_owned(), ..self.replay().table() };
        let checks = self.predictions.iter().take(1).flat_map(|prediction| &prediction.checks);
        let header = format!("error at {}", checks.map(|check| check.workers).join(", "));
        let errors = |prediction: &Prediction| {
            prediction.checks.iter().map(|check| format!("{:+.0}%", 100.0 * check.error)).join(", ")
        };
        let column = [header].into_iter().chain(self.predictions.iter().map(errors));
        table.rows.iter_mut().zip(column).for_each(|(row, cell)| row.push(cell));
        table
    }

    /// What each setting's tasks allow, beside what was measured.
    pub fn bounds_table(&self) -> Table {
        let header = ["work", "span", "parallelism", "lower bound", "speed-up", "upper bound"];
        self.table("Work and span", &header, |one| {
            let bounds = one.bounds;
            let workers = one.config.threads as f64;
            let speed_ups = [bounds.lower(workers), one.speed_up(), bounds.upper(workers)];
            [duration(bounds.work), duration(bounds.span), format!("{:.1}", bounds.parallelism())]
                .into_iter()
                .chain(speed_ups.map(|speed_up| format!("{speed_up:.2}")))
                .collect()
        })
    }

    /// One row for each measurement.
    pub fn json(&self) -> Value {
        let row = |one: &Measurement| {
            let workers = one.config.threads as f64;
            json!({
                "engine": one.run.method.engine,
                "scheduler": one.config.scheduler.to_string(),
                "depth": one.config.depth,
                "threads": one.config.threads,
                "seconds": one.run.seconds,
                "speedup": one.speed_up(),
                "predicted_speedup": one.predicted_speed_up,
                "scalability": one.scalability(),
                "efficiency": one.efficiency(),
                "tasks": one.tasks(),
                "waiting": one.waiting(),
                "nodes": one.run.nodes(),
                "work_seconds": one.bounds.work,
                "span_seconds": one.bounds.span,
                "lower_bound": one.bounds.lower(workers),
                "upper_bound": one.bounds.upper(workers),
            })
        };
        let rows = self.measurements.iter().map(row).collect_vec();
        let prediction = self.replay().json();
        json!({"pace": self.pace, "warning": self.warning(), "rows": rows, "prediction": prediction})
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
            [model.emitter, model.worker, model.collector, model.service_time(one.config.threads)];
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
            cells.extend([pace.to_string(), format!("{:.6}", one.predicted_speed_up)]);
        }
        cells.join(",")
    }
}
