//! What timing another program on several thread counts has shown, as a table, a chart and data.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::{
    Count,
    figures::{counted, duration, percent},
    lab::{Bounds, Caption, Chart, Contention, Series, SeriesKind, Table},
    problem::Question,
    schedule::cores,
    watch::Verdict,
};

/// A program that keeps fewer cores than this busy runs one thread at a time.
const SERIAL_CORES: f64 = 1.1;
/// A run of fewer seconds is mostly the starting of a process.
const SHORTEST_STEADY: f64 = 0.05;

/// One run that ended with success.
#[derive(Clone, Debug)]
pub(super) struct TimedRun {
    pub seconds: f64,
    pub cpu_seconds: Option<f64>,
    /// The count that it printed, in decimal, and the line that the count stood on.
    pub printed: Option<String>,
    pub line: Option<String>,
    pub verdict: Verdict,
}

/// The runs with one number of threads; there is at least one.
#[derive(Clone, Debug)]
pub(super) struct ThreadRuns {
    pub threads: usize,
    pub runs: Vec<TimedRun>,
    /// Known if the program writes event lines.
    pub bounds: Option<Bounds>,
}

impl ThreadRuns {
    fn median(&self) -> &TimedRun {
        let runs = self.runs.iter().sorted_by(|a, b| a.seconds.total_cmp(&b.seconds)).collect_vec();
        runs[(runs.len() - 1) / 2]
    }

    fn cores_used(&self) -> Option<f64> {
        Some(self.median().cpu_seconds? / self.median().seconds)
    }

    fn wrong(&self) -> impl Iterator<Item = &TimedRun> {
        self.runs.iter().filter(|run| run.verdict == Verdict::Wrong)
    }

    fn verdict(&self) -> Verdict {
        worst(self.runs.iter().map(|run| run.verdict))
    }

    fn count_cell(&self) -> String {
        match self.verdict() {
            Verdict::Wrong => format!("WRONG in {} of {}", self.wrong().count(), self.runs.len()),
            verdict => verdict.to_string(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct ProgramSweep {
    pub command: String,
    pub question: Option<Question>,
    pub expected: Option<Count>,
    pub repeats: usize,
    /// The fewest threads first.
    pub rows: Vec<ThreadRuns>,
    /// How the run that ended the sweep early failed, with its last lines of output.
    pub failure: Option<String>,
    pub contention: Contention,
}

impl ProgramSweep {
    pub fn verdict(&self) -> Verdict {
        let verdicts = self.rows.iter().map(ThreadRuns::verdict);
        let failed = self.failure.as_ref().map(|_| Verdict::Wrong);
        worst(verdicts.chain(failed))
    }

    fn fewest_threads(&self) -> usize {
        self.rows.first().map_or(1, |row| row.threads)
    }

    /// Over the run with the fewest threads.
    fn speed_up(&self, row: &ThreadRuns) -> f64 {
        self.rows[0].median().seconds / row.median().seconds
    }

    fn ideal(&self, row: &ThreadRuns) -> f64 {
        row.threads as f64 / self.fewest_threads() as f64
    }

    fn efficiency(&self, row: &ThreadRuns) -> f64 {
        self.speed_up(row) / self.ideal(row)
    }

    /// The lower and the upper bound, which are on the speed-up over one thread.
    fn bounds(&self, row: &ThreadRuns) -> Option<[f64; 2]> {
        let bounds = row.bounds.filter(|_| self.fewest_threads() == 1)?;
        Some([bounds.lower(row.threads as f64), bounds.upper(row.threads as f64)])
    }

    pub fn caption(&self) -> Caption {
        let runs = counted(self.repeats, "run");
        let settings = format!("median of {runs}, on {}", counted(cores(), "core"));
        let caption = match &self.question {
            Some(question) => Caption::of(question, settings),
            None => Caption { settings, ..Caption::default() },
        };
        let wrong = (self.verdict() == Verdict::Wrong)
            .then(|| "the program failed or gave a wrong count".to_owned());
        Caption { warning: wrong.or(self.contention.warning()), ..caption.named(&self.command) }
    }

    pub fn table(&self) -> Table {
        let has_bounds = self.rows.iter().any(|row| self.bounds(row).is_some());
        let mut header = vec!["threads", "time", "speed-up", "efficiency", "cores used"];
        if has_bounds {
            header.extend(["lower bound", "upper bound"]);
        }
        header.push("count");
        let ratio =
            |ratio: Option<f64>| ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}"));
        let cells = |row: &ThreadRuns| {
            let mut cells = vec![
                row.threads.to_string(),
                duration(row.median().seconds),
                ratio(Some(self.speed_up(row))),
                percent(self.efficiency(row)),
                ratio(row.cores_used()),
            ];
            if has_bounds {
                cells.extend([0, 1].map(|side| ratio(self.bounds(row).map(|both| both[side]))));
            }
            cells.push(row.count_cell());
            cells
        };
        let title =
            format!("Measured, with speed-up over {}", counted(self.fewest_threads(), "thread"));
        Table::new(title, &header, self.rows.iter().map(cells))
    }

    pub fn chart(&self) -> Chart {
        let line = |value: &dyn Fn(&ThreadRuns) -> Option<f64>| {
            self.rows.iter().filter_map(|row| Some((row.threads as f64, value(row)?))).collect_vec()
        };
        let [lower, upper] = [0, 1].map(|side| line(&|row| Some(self.bounds(row)?[side])));
        let (title, mut series, ideal) = if upper.is_empty() {
            ("Speed-up", Vec::new(), line(&|row| Some(self.ideal(row))))
        } else {
            ("Speed-up between its bounds", Bounds::named(upper, lower), Vec::new())
        };
        let measured = line(&|row| Some(self.speed_up(row)));
        series.push(Series::new("measured", SeriesKind::Measured, measured));
        Chart {
            x_name: "threads".to_owned(),
            y_name: format!("times as fast as {}", counted(self.fewest_threads(), "thread")),
            ..Chart::of_speed_up(title, series, ideal)
        }
    }

    /// What the counts and the times show, in sentences.
    pub fn findings(&self) -> Vec<String> {
        let mut findings = self.count_findings();
        findings.extend(self.failure.clone());
        let Some(last) = self.rows.last() else { return findings };
        let threads = counted(last.threads, "thread");
        if self.rows[0].median().seconds < SHORTEST_STEADY {
            findings.push("The runs are too short for steady figures.".to_owned());
        } else if last.threads.min(cores()) > 1
            && last.cores_used().is_some_and(|used| used < SERIAL_CORES)
            && self.speed_up(last) < SERIAL_CORES
            && self.contention.warning().is_none()
        {
            findings.push(format!(
                "With {threads} it kept at most one core busy. If it takes the number of threads \
                 as an argument, write {{threads}} there."
            ));
        }
        if last.threads > cores() {
            let cores = counted(cores(), "core");
            findings
                .push(format!("This machine has {cores}, so {threads} cannot all run at once."));
        }
        findings
    }

    fn count_findings(&self) -> Vec<String> {
        let runs = self.rows.iter().flat_map(|row| &row.runs).collect_vec();
        let Some(first) = runs.first() else { return Vec::new() };
        let Some(expected) = &self.expected else {
            let counts = runs.iter().filter_map(|run| run.printed.as_ref()).unique().collect_vec();
            let mut findings = vec!["No board is given, so the counts are unchecked.".to_owned()];
            if let [one, other, ..] = counts[..] {
                findings.push(format!("The runs disagree: one printed {one}, another {other}."));
            }
            return findings;
        };
        let line = |run: &TimedRun| run.line.clone().unwrap_or_default();
        let wrong = |row: &ThreadRuns| {
            let run = row.wrong().next()?;
            let threads = counted(row.threads, "thread");
            let printed = run.printed.as_ref()?;
            Some(format!(
                "With {threads} it printed {printed}, but the true count is {expected}. Its line: {}",
                line(run)
            ))
        };
        let mut findings = self.rows.iter().filter_map(wrong).collect_vec();
        let varies = |row: &ThreadRuns| !row.runs.iter().flat_map(|run| &run.printed).all_equal();
        if self.rows.iter().any(varies) {
            findings.push("The count changes from run to run, which points to a race.".to_owned());
        }
        match runs.iter().filter(|run| run.printed.is_none()).count() {
            0 if findings.is_empty() => findings.push(format!(
                "Every run printed the true count, {expected}. Its line: {}",
                line(first)
            )),
            0 => {}
            silent => findings.push(format!(
                "No count was found in the output of {}; --count-pattern says where it stands.",
                counted(silent, "run")
            )),
        }
        findings
    }

    pub fn csv(&self) -> String {
        let header = "threads,seconds,speedup,efficiency,cpu_seconds,work_seconds,span_seconds,\
            runs,wrong_runs,verdict";
        let line = |row: &ThreadRuns| {
            let figures = [
                Some(row.median().seconds),
                Some(self.speed_up(row)),
                Some(self.efficiency(row)),
                row.median().cpu_seconds,
                row.bounds.map(|bounds| bounds.work),
                row.bounds.map(|bounds| bounds.span),
            ];
            let figures =
                figures.map(|figure| figure.map_or(String::new(), |it| format!("{it:.6}")));
            let wrong = row.wrong().count();
            let runs = row.runs.len();
            format!("{},{},{runs},{wrong},{}\n", row.threads, figures.join(","), row.verdict())
        };
        format!("{header}\n{}", self.rows.iter().map(line).join(""))
    }

    pub fn json(&self) -> Value {
        let run = |run: &TimedRun| {
            json!({
                "seconds": run.seconds,
                "cpu_seconds": run.cpu_seconds,
                "printed": run.printed,
                "verdict": run.verdict.to_string(),
            })
        };
        let row = |row: &ThreadRuns| {
            json!({
                "threads": row.threads,
                "seconds": row.median().seconds,
                "cpu_seconds": row.median().cpu_seconds,
                "speedup": self.speed_up(row),
                "efficiency": self.efficiency(row),
                "work_seconds": row.bounds.map(|bounds| bounds.work),
                "span_seconds": row.bounds.map(|bounds| bounds.span),
                "verdict": row.verdict().to_string(),
                "runs": row.runs.iter().map(run).collect_vec(),
            })
        };
        json!({
            "command": self.command,
            "verdict": self.verdict().to_string(),
            "expected": self.expected,
            "failure": self.failure,
            "warning": self.contention.warning(),
            "rows": self.rows.iter().map(row).collect_vec(),
        })
    }
}

fn worst(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    let badness = |verdict: &Verdict| match verdict {
        Verdict::Right => 0,
        Verdict::Unchecked => 1,
        Verdict::Wrong => 2,
    };
    verdicts.max_by_key(badness).unwrap_or(Verdict::Unchecked)
}
