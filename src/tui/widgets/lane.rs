//! One worker's tasks over time, and the number of workers that are active.

use itertools::Itertools;
use ratatui::{
    layout::{Position, Rect},
    style::Style,
};

use super::{Canvas, Symbol, axis::Period, level};
use crate::{
    schedule::{CellLabel, Monitor, Span, Timeline},
    tui::theme::Theme,
};

/// What the marks on a lane mean.
pub(in crate::tui) fn symbols(theme: Theme) -> [Symbol; 4] {
    [
        Symbol { mark: "█", style: theme.series(0), meaning: "a task, named by its queens" },
        Symbol { mark: "·", style: theme.dim(), meaning: "idle" },
        Symbol { mark: "~", style: theme.gold(), meaning: "waiting" },
        Symbol { mark: "▾1", style: theme.strong(), meaning: "stolen from worker 1" },
    ]
}

/// The lanes of a run that has a timeline.
#[derive(Clone, Copy)]
pub(in crate::tui) struct WorkerLanes<'a> {
    pub monitor: &'a Monitor,
    pub timeline: &'a Timeline,
    pub period: Period,
    /// The rows of the board, by which its squares are named.
    pub rows: usize,
}

/// One column of a lane.
struct LaneColumn {
    slice: Span,
    /// The task that fills most of it, or the next.
    task: Option<Span>,
}

impl LaneColumn {
    fn part(&self, seconds: f64) -> f64 {
        seconds / (self.slice.end - self.slice.start)
    }

    fn is_busy(&self) -> bool {
        self.part(self.slice.busy) >= 0.5
    }
}

impl WorkerLanes<'_> {
    /// The columns of `lane` up to the present.
    fn moments(&self, lane: usize, width: u16) -> Vec<LaneColumn> {
        let now = self.monitor.snapshot().seconds;
        let slices = self.timeline.slices(lane, self.period.start, self.period.end, width.into());
        let moment = |slice: Span| LaneColumn {
            task: self.timeline.work_at(lane, (slice.start + slice.end) / 2.0),
            slice,
        };
        slices
            .into_iter()
            .take_while(|slice| (slice.start + slice.end) / 2.0 <= now)
            .map(moment)
            .collect()
    }

    /// Draws `lane` in `area`. The task that starts at `chosen` stands out.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, lane: usize, chosen: Option<f64>) {
        if area.is_empty() {
            return;
        }
        let moments = self.moments(lane, area.width);
        let start =
            |moment: &LaneColumn| moment.task.filter(|_| moment.is_busy()).map(|task| task.start);
        let mut x = area.x;
        for run in moments.chunk_by(|left, right| start(left) == start(right)) {
            let place = Rect { x, width: run.len() as u16, ..area };
            match run[0].task.filter(|_| run[0].is_busy()) {
                Some(task) => {
                    let theme = canvas.theme;
                    let (colour, filler) = match chosen == Some(task.start) {
                        true => (theme.strong(), '#'),
                        false => (theme.series(lane), '='),
                    };
                    draw_bar(canvas, place, colour, filler);
                    self.label(canvas, place, &task, run);
                }
                None => draw_lull(canvas, place, run, lane),
            }
            x = place.right();
        }
        if canvas.shows_details {
            draw_steals(canvas, area, &moments);
        }
    }

    /// Writes the name of a single task on its bar, or the last words of that, clear of any steal's mark.
    fn label(&self, canvas: &mut Canvas, bar: Rect, task: &Span, moments: &[LaneColumn]) {
        let steal = moments.iter().rposition(|moment| moment.slice.steals > 0);
        let indent = steal
            .filter(|_| bar.height == 1 && canvas.shows_details)
            .map_or(1, |column| column as u16 + 3);
        let room = usize::from(bar.width.saturating_sub(indent));
        let Some((map, cell)) =
            self.monitor.map().zip(task.cell).filter(|_| room >= 2 && task.tasks <= 1)
        else {
            return;
        };
        let cells = map.cells();
        if matches!(cells[cell].label, CellLabel::Tasks(_) | CellLabel::Rest) {
            return;
        }
        let names = [cells.title(cell, self.rows), cells[cell].label.name(self.rows)];
        if let Some(name) = names.iter().find(|name| name.chars().count() < room) {
            canvas.buffer.set_string(bar.x + indent, bar.y + bar.height / 2, name, Style::new());
        }
    }

    /// Columns as tall as the number of busy workers. The top of `area` stands for all of them.
    pub fn draw_activity(&self, canvas: &mut Canvas, area: Rect) {
        let workers = self.monitor.snapshot().workers.len();
        let mut active = vec![0.0; area.width.into()];
        for lane in 0..workers {
            let slices =
                self.timeline.slices(lane, self.period.start, self.period.end, area.width.into());
            for (sum, slice) in active.iter_mut().zip(slices) {
                *sum += slice.busy / (slice.end - slice.start) / workers as f64;
            }
        }
        let past = self.period.column(self.monitor.snapshot().seconds, area.width) + 1;
        active.truncate(past.into());
        canvas.area_graph(area, &active, canvas.theme.dim());
    }
}

/// `filler` is for a screen without solid colour.
fn draw_bar(canvas: &mut Canvas, area: Rect, colour: Style, filler: char) {
    let theme = canvas.theme;
    let filler = if theme.is_lettered() { filler } else { ' ' };
    for at in area.positions() {
        let is_edge = at.x == area.x && (area.width > 1 || theme.is_lettered());
        canvas.put(at, if is_edge { '▏' } else { filler }, theme.solid(colour));
    }
}

/// Columns in which the worker was mostly without a task.
fn draw_lull(canvas: &mut Canvas, area: Rect, moments: &[LaneColumn], lane: usize) {
    let theme = canvas.theme;
    for (column, moment) in area.columns().zip_eq(moments) {
        let foot = Position::new(column.x, column.bottom() - 1);
        let busy = level(moment.part(moment.slice.busy));
        if moment.part(moment.slice.waiting) >= 0.5 {
            canvas.put(foot, '~', theme.gold());
        } else if busy == ' ' {
            canvas.put(foot, '·', theme.dim());
        } else {
            canvas.put(foot, busy, theme.series(lane));
        }
    }
}

/// Marks each steal on the top row, with the victim's number where there is room for it.
fn draw_steals(canvas: &mut Canvas, area: Rect, moments: &[LaneColumn]) {
    for (x, moment) in (area.x..).zip(moments).filter(|(_, moment)| moment.slice.steals > 0) {
        let victim = moment.slice.stolen_from.map(|worker| worker.to_string()).unwrap_or_default();
        let following = moments.iter().skip(usize::from(x - area.x) + 1);
        let room = following.take_while(|next| next.slice.steals == 0).take(victim.len()).count();
        let mark = format!("▾{}", if room == victim.len() { &victim } else { "" });
        for (x, symbol) in (x..).zip(mark.chars()) {
            canvas.put(Position::new(x, area.y), symbol, canvas.theme.strong());
        }
    }
}
