//! Draws the Race view: each scheduler's lanes over one time axis.

use ratatui::{
    layout::{Position, Rect},
    text::{Line, Span},
};

use super::standings::Standings;
use crate::{
    figures::{counted, duration, percent},
    tui::{
        run::{Phase, Watch},
        widgets::{
            Canvas, Hint,
            axis::{self, Period},
            flame::Flame,
            lane::{self, WorkerLanes},
            progress, take_left, take_right, take_top,
        },
    },
};

const INTRODUCTION: &str = "The four schedulers count this board at once, each on threads of its \
    own, with the same pace, workers and depth. Pawns make the tasks uneven, and the schedulers \
    differ in what they do about that.";
const KEYS: &[Hint] = &[
    Hint::new("enter", "start the race"),
    Hint::new("t T", "more or fewer workers"),
    Hint::new("< >", "fewer and larger tasks, or more and smaller"),
    Hint::new("*", "scatter random pawns"),
    Hint::new("o", "open another board"),
];
/// The axis is at least this many seconds long while the race is on, so that the lanes grow along it.
const LEAST_TRACK: f64 = 6.0;
/// From this width on, each scheduler has its search tree beside its lanes.
const WIDE: u16 = 120;
const NUMBERS: u16 = 2;

pub(super) fn invite(canvas: &mut Canvas, area: Rect, is_settling: bool) {
    canvas.invitation(
        area,
        if is_settling { "Race · choosing a pace…" } else { "Race" },
        INTRODUCTION,
        KEYS,
    );
}

/// The board has `rows` rows.
pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, standings: &Standings, rows: usize) {
    let entrants = standings.entrants.len() as u16;
    let least_heading = if area.height >= 26 { 2 } else { 1 };
    let each = area.height.saturating_sub(least_heading + 1) / entrants;
    let heading_height = area.height.saturating_sub(each * entrants + 1);
    let heading = take_top(&mut area, heading_height);
    draw_heading(canvas, heading, standings);
    let mut inner = canvas.panel(area, "", "");
    if each == 0 || inner.width <= NUMBERS {
        return;
    }
    let seconds = standings.seconds();
    let period =
        Period::until(if standings.is_running() { seconds.max(LEAST_TRACK) } else { seconds });
    let tree_width = if area.width >= WIDE && each > 3 { inner.width / 3 } else { 0 };
    let mut trees = take_right(&mut inner, tree_width);
    take_left(&mut trees, 2);
    for (place, &watch) in (0..).zip(&standings.entrants) {
        let top = area.y + place * each;
        draw_title(canvas, Rect { y: top, height: 1, ..area }, standings, watch, place > 0);
        let band = |area: Rect| Rect { y: top + 1, height: each - 1, ..area };
        if let Some(timeline) = watch.monitor.timeline() {
            draw_lanes(
                canvas,
                band(inner),
                &WorkerLanes { monitor: &watch.monitor, timeline, period, rows },
            );
        }
        if !trees.is_empty() {
            Flame::whole(&watch.monitor, rows).draw(canvas, band(trees));
        }
    }
    take_left(&mut inner, NUMBERS);
    axis::draw(canvas, Rect { y: area.bottom() - 1, height: 1, ..inner }, period);
}

/// The terms of the race and its result, on as many rows as there are.
fn draw_heading(canvas: &mut Canvas, mut area: Rect, standings: &Standings) {
    let theme = canvas.theme;
    let run = standings.entrants[0].snapshot();
    take_left(&mut area, 1);
    let mut first = take_top(&mut area, 1);
    let pace = progress::pace_note(run, first.width / 4);
    canvas
        .line(take_left(&mut first, pace.chars().count() as u16), Line::styled(pace, theme.gold()));
    let fitting =
        |room: u16| standings.verdicts().into_iter().find(|verdict| verdict.len() <= room.into());
    if area.is_empty()
        && let Some(verdict) = fitting(first.width.saturating_sub(2))
    {
        return canvas.line(first, Line::styled(verdict + " ", theme.strong()).right_aligned());
    }
    let workers = counted(run.workers.len(), "worker");
    canvas
        .line(first, format!(" · {workers} each · {} · {}", run.method.engine, run.method.detail));
    let verdict = fitting(area.width).map(|verdict| Line::styled(verdict, theme.strong()));
    for line in verdict.into_iter().chain([canvas.key_to(&lane::symbols(theme))]) {
        canvas.line(take_top(&mut area, 1), line);
    }
}

/// A rule across the frame, with the scheduler's name and figures on it.
fn draw_title(
    canvas: &mut Canvas,
    area: Rect,
    standings: &Standings,
    watch: &Watch,
    is_inner: bool,
) {
    let theme = canvas.theme;
    if is_inner {
        area.positions().for_each(|at| canvas.put(at, '─', theme.border()));
        canvas.put(area.as_position(), '├', theme.border());
        canvas.put(Position::new(area.right() - 1, area.y), '┤', theme.border());
    }
    let run = watch.snapshot();
    let state = match watch.phase {
        Phase::Running if run.paused => Span::raw("paused"),
        Phase::Running => Span::raw(percent(run.progress.min(0.99))),
        Phase::Stopped => Span::raw("cancelled"),
        Phase::Finished => {
            let place = standings.place(run);
            let ending = ["st", "nd", "rd"].get(place - 1).unwrap_or(&"th");
            Span::styled(
                format!("{place}{ending}"),
                if place == 1 { theme.good() } else { theme.gold() }.bold(),
            )
        }
    };
    let mut figures =
        Line::from(vec![Span::raw(" "), state, Span::raw(format!(" {}  ", duration(run.seconds)))]);
    figures.extend(
        canvas.figures([
            ("idle", percent(run.idle_share())),
            ("imbalance", percent(run.imbalance())),
        ]),
    );
    let mut room = Rect { x: area.x + 1, width: area.width - 2, ..area };
    let name = format!(" {} ", run.scheduler);
    canvas.line(take_left(&mut room, name.len() as u16), Line::styled(name, theme.strong()));
    let width = figures.width() as u16 - 1;
    let place = take_right(&mut room, width);
    canvas.blank(place);
    canvas.line(place, figures);
    let idea = format!("{} ", run.scheduler.policy().idea);
    if idea.len() <= room.width.into() {
        canvas.line(room, canvas.aside(idea));
    }
}

/// A lane for each worker, or the number that are active if they are too many for that.
fn draw_lanes(canvas: &mut Canvas, mut area: Rect, lanes: &WorkerLanes) {
    let workers = lanes.monitor.snapshot().workers.len();
    let each = area.height / workers as u16;
    let mut numbers = take_left(&mut area, NUMBERS);
    if each == 0 {
        return lanes.draw_activity(canvas, area);
    }
    for worker in 0..workers {
        canvas.line(
            take_top(&mut numbers, each),
            Line::styled(worker.to_string(), canvas.theme.series(worker).bold()),
        );
        lanes.draw(canvas, take_top(&mut area, each), worker, None);
    }
}
