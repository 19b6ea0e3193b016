//! The figures for specialists: the method, the scheduler's doings, and a table of the workers.

use itertools::Itertools;
use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use crate::{
    figures::{compact, percent},
    schedule::{Assignment, Snapshot, WorkerSnapshot},
    tui::widgets::{Canvas, take_top, wrapped_height},
};

const COLUMN: usize = 7;

/// A column of the table.
struct Column<'a> {
    heading: &'a str,
    of: &'a dyn Fn(&WorkerSnapshot) -> String,
}

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, run: &Snapshot) {
    let mut lines = vec![
        canvas.figures([
            ("engine", run.method.engine.to_owned()),
            ("scheduler", run.scheduler.to_string()),
        ]),
        canvas.aside(&run.method.detail),
    ];
    lines.extend(scheduling(canvas, run));
    let height = wrapped_height(&lines, area.width) + 1;
    canvas.text(take_top(&mut area, height), lines);

    let count = |number: u64| compact(number as f64).replace(' ', "");
    let figures = [
        Column { heading: run.method.unit, of: &|worker| count(worker.totals.nodes) },
        Column { heading: "tasks", of: &|worker| count(worker.totals.tasks) },
        Column { heading: "busy", of: &|worker| percent(worker.busy_share) },
        Column { heading: "cpu", of: &|worker| percent(worker.cpu_share) },
        Column { heading: "stolen", of: &|worker| count(worker.totals.stolen) },
        Column {
            heading: "waited",
            of: &|worker| percent(worker.totals.waiting / run.seconds.max(1e-9)),
        },
        Column { heading: "queued", of: &|worker| worker.totals.queued.to_string() },
        Column {
            heading: "found",
            of: &|worker| compact(worker.totals.found as f64).replace(' ', ""),
        },
        Column { heading: "rate/s", of: &|worker| count(worker.rate as u64) },
    ];
    // A narrow panel takes the figures in several tables, one under the other.
    let first_width = COLUMN.max(run.method.unit.len() + 1);
    let per_table = (usize::from(area.width).saturating_sub(3 + first_width) / COLUMN) + 1;
    for table in figures.chunks(per_table) {
        let row = |cell: &dyn Fn(&Column) -> String| {
            let cells = table.iter().map(|figure| {
                format!("{:>1$}", cell(figure), COLUMN.max(figure.heading.len() + 1))
            });
            cells.format("").to_string()
        };
        if area.height < 2 {
            return;
        }
        canvas.line(
            take_top(&mut area, 1),
            canvas.aside(format!("   {}", row(&|figure| figure.heading.to_owned()))),
        );
        for (number, worker) in run.workers.iter().enumerate().take(area.height.into()) {
            let mut line = Line::default();
            line.push_span(Span::styled(
                format!("{number:<3}"),
                canvas.theme.series(number).bold(),
            ));
            line.push_span(row(&|figure| (figure.of)(worker)));
            canvas.line(take_top(&mut area, 1), line);
        }
    }
}

/// What the scheduler has done, how even that was, and perhaps what holds it back.
pub(in crate::tui) fn scheduling(canvas: &Canvas, run: &Snapshot) -> Vec<Line<'static>> {
    let tasks = |count: u64| compact(count as f64);
    let balance = canvas
        .figures([("imbalance", percent(run.imbalance())), ("idle", percent(run.idle_share()))]);
    let doings = match &run.emitter {
        Some(emitter) => canvas.figures([
            ("emitter busy", percent(emitter.busy_share)),
            ("dealt", tasks(emitter.totals.tasks)),
        ]),
        None if run.scheduler.policy().steals => canvas.figures([
            ("tasks made", tasks(run.tasks_made())),
            ("stolen", tasks(run.tasks_stolen())),
        ]),
        None => canvas.figures([("tasks", tasks(run.sum(|totals| totals.tasks)))]),
    };
    let limit = run.emitter.as_ref().and_then(|emitter| limit(run, emitter));
    [doings, balance]
        .into_iter()
        .chain(limit.map(|limit| Line::styled(limit, canvas.theme.gold())))
        .collect()
}

/// Why the workers under `emitter` wait, if they wait much.
fn limit(run: &Snapshot, emitter: &WorkerSnapshot) -> Option<&'static str> {
    let waiting = run.mean(|worker| worker.totals.waiting) / run.seconds.max(1e-9);
    if waiting <= 0.1 || run.seconds <= 0.05 {
        None
    } else if emitter.busy_share > 0.5 {
        Some("the emitter cannot keep up")
    } else if run.scheduler.policy().assignment == Assignment::InTurn {
        Some("workers wait for their turn")
    } else {
        Some("workers wait for tasks")
    }
}
