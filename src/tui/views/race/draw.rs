//! Draws the Race view: each scheduler's lanes, all on one time scale.

use ratatui::{
    layout::{Margin, Position, Rect},
    text::{Line, Span},
};

use super::standings::Standings;
use crate::{
    figures::{counted, duration, percent},
    problem::Question,
    tui::{
        actions::{Action, RaceAction},
        run::{Phase, WatchedRun},
        settings::Setting,
        widgets::{
            Canvas, Hint,
            axis::{self, Period},
            board,
            flame::Flame,
            lane::{self, WorkerLanes},
            progress, take_bottom, take_left, take_right, take_top,
        },
    },
};

const INTRODUCTION: &str = "A scheduler decides which worker gets which task. Four of them count \
    the same board at once, each with workers of its own, in slow motion.\n\nThe more the tasks \
    differ in size, the more the scheduler matters.";
const KEYS: &[Hint] = &[
    Hint::of(Action::Race(RaceAction::Start), "race on your board"),
    Hint::of(Action::Race(RaceAction::StartUneven), "race on a board with very uneven tasks"),
    Hint::pair(
        Action::Nudge(Setting::Threads, 1),
        Action::Nudge(Setting::Threads, -1),
        "more or fewer workers",
    ),
    Hint::pair(
        Action::Nudge(Setting::Depth, -1),
        Action::Nudge(Setting::Depth, 1),
        "larger or smaller tasks",
    ),
];
/// The axis is at least this many seconds long while the race is on, so that the lanes grow along it.
const LEAST_TRACK: f64 = 7.0;
/// From this width on, each scheduler has its search tree beside its lanes.
const WIDE: u16 = 150;
/// The columns for the workers' numbers.
const NUMBERS: u16 = 3;

pub(super) fn invite(canvas: &mut Canvas, area: Rect, question: &Question, is_settling: bool) {
    let title = format!("Race · {}", board::question_facts(question).join(" · "));
    if is_settling {
        canvas.invitation(area, &title, "Choosing a pace…", &[]);
    } else {
        canvas.invitation(area, &title, INTRODUCTION, KEYS);
    }
}

pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    standings: &Standings,
    question: &Question,
) {
    // The tour has a caption of its own.
    if canvas.takes_keys {
        let height = if area.height >= 26 { 2 } else { 1 };
        draw_heading(canvas, take_top(&mut area, height), standings, question);
    }
    let seconds = standings.seconds();
    let period =
        Period::until(if standings.is_running() { seconds.max(LEAST_TRACK) } else { seconds });
    let entrants = &standings.entrants[..];
    let workers = entrants[0].snapshot().workers.len() as u16;
    let lanes_fit = |stacked: usize| (workers + 1) * (stacked as u16) < area.height;
    let half = entrants.len().div_ceil(2);
    if lanes_fit(entrants.len()) || !lanes_fit(half) || area.width < 76 {
        draw_stack(canvas, area, standings, entrants, period);
    } else {
        let width = area.width / 2;
        for stack in entrants.chunks(half) {
            draw_stack(canvas, take_left(&mut area, width), standings, stack, period);
        }
    }
}

/// Draws `entrants` one under the other in one frame, over one time axis.
fn draw_stack(
    canvas: &mut Canvas,
    area: Rect,
    standings: &Standings,
    entrants: &[&WatchedRun],
    period: Period,
) {
    let each = area.height.saturating_sub(1) / entrants.len() as u16;
    let area = Rect { height: (each * entrants.len() as u16 + 1).min(area.height), ..area };
    let mut inner = canvas.panel(area, "", "");
    if each == 0 || inner.width <= NUMBERS {
        return;
    }
    let tree_width = if area.width >= WIDE && each > 3 { inner.width / 3 } else { 0 };
    let mut trees = take_right(&mut inner, tree_width);
    take_left(&mut trees, 2);
    for (place, &watch) in (0..).zip(entrants) {
        let top = area.y + place * each;
        draw_title(canvas, Rect { y: top, height: 1, ..area }, standings, watch, place > 0);
        let band = |area: Rect| Rect { y: top + 1, height: each - 1, ..area };
        if let Some(timeline) = watch.monitor.timeline() {
            let lanes =
                WorkerLanes { monitor: &watch.monitor, timeline, period, rows: watch.rows() };
            draw_lanes(canvas, band(inner), &lanes);
        }
        if !trees.is_empty() {
            Flame::whole(watch).draw(canvas, band(trees));
        }
    }
    take_left(&mut inner, NUMBERS);
    axis::draw(canvas, Rect { y: area.bottom() - 1, height: 1, ..inner }, period);
}

/// The terms of the race and its result. With one row the result takes the terms' place.
fn draw_heading(canvas: &mut Canvas, area: Rect, standings: &Standings, question: &Question) {
    let theme = canvas.theme;
    let run = standings.entrants[0].snapshot();
    let mut area = area.inner(Margin::new(1, 0));
    const SLOW: &str = "Slow motion · ";
    let room = usize::from(area.width).saturating_sub(if area.height == 1 {
        SLOW.chars().count()
    } else {
        0
    });
    let verdict = standings.verdicts().into_iter().find(|verdict| verdict.chars().count() <= room);
    if verdict.is_none() || area.height > 1 {
        let pace = progress::pace_note(run, area.width / 4);
        let mut terms = vec![format!("{} each", counted(run.workers.len(), "worker"))];
        terms.extend(board::question_facts(question));
        if canvas.shows_details {
            terms.insert(1, format!("{}, {}", run.method.engine, run.method.detail));
        }
        let line =
            vec![Span::styled(pace, theme.gold()), format!(" · {}", terms.join(" · ")).into()];
        canvas.line(take_top(&mut area, 1), line);
    } else {
        canvas.line(
            take_left(&mut area, SLOW.chars().count() as u16),
            Line::styled(SLOW, theme.gold()),
        );
    }
    let legend = canvas.key_to(&lane::symbols(theme)[..3]);
    canvas.line(area, verdict.map_or(legend, |verdict| Line::styled(verdict, theme.strong())));
}

/// A rule across the frame, with the scheduler's name and figures on it.
fn draw_title(
    canvas: &mut Canvas,
    area: Rect,
    standings: &Standings,
    watch: &WatchedRun,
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
    figures.extend(canvas.figures([("idle", percent(run.idle_share()))]));
    if canvas.shows_details && area.width >= 60 {
        figures.extend(canvas.figures([("imbalance", percent(run.imbalance()))]));
    }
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
        canvas.line(take_top(&mut numbers, 1), canvas.aside(workers.to_string()));
        canvas.line(take_bottom(&mut numbers, 1), canvas.aside("0"));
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
