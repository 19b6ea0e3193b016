//! The Timeline view: a lane for each worker over time.

use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::window::TimeWindow;
use crate::{
    figures::{duration, percent},
    schedule,
    tui::{
        run::Watch,
        widgets::{Canvas, Hint, level, progress, take_left, take_top, workers},
    },
};

const NAME: u16 = 8;
const SHARES: u16 = 15;
const TALLEST_LANE: u16 = 9;

pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    window: &TimeWindow,
    watch: Option<&Watch>,
) {
    let Some((watched, timeline)) = watch.and_then(|run| Some((run, run.monitor.timeline()?)))
    else {
        let intro = "Each worker gets a lane that shows when it was busy, waiting or idle, and when it stole work. Run something to fill them.";
        let keys = [
            Hint::new("enter", "solve the board"),
            Hint::new("w", "solve it with a search engine"),
            Hint::new("d", "choose another scheduler"),
            Hint::new("o", "open a larger board, such as classroom"),
        ];
        canvas.invitation(area, "Timeline", intro, &keys);
        return;
    };
    let (run, theme) = (watched.monitor.snapshot(), canvas.theme);
    let (start, end) = window.window(run.seconds);
    let lanes: Vec<_> = run.workers.iter().chain(&run.emitter).collect();

    let mut lines = vec![canvas.figures([
        ("imbalance", percent(run.imbalance())),
        ("time", duration(run.seconds)),
        ("method", run.method.detail.clone()),
    ])];
    lines.extend(workers::summary(canvas, run));
    let figures_height = if area.height >= 14 { lines.len() as u16 + 2 } else { 0 };
    let lanes_height = area.height - figures_height;
    let zoom =
        if window.zoom > 0 { format!("zoom ×{}", 1u32 << window.zoom) } else { String::new() };
    let mut inner = canvas.panel(
        take_top(&mut area, lanes_height),
        &progress::title(watched, "Running", "Finished"),
        &zoom,
    );
    canvas.text_panel(&mut area, "Balance: busiest worker over the average", lines);

    let shares = if inner.width >= 60 { SHARES } else { 0 };
    let width = inner.width.saturating_sub(NAME + shares);
    let mut top = take_top(&mut inner, 1);
    take_left(&mut top, NAME);
    let legend = [
        ("█", theme.series(0), "busy"),
        ("▒", theme.gold(), "waiting"),
        ("·", theme.dim(), "idle"),
        ("▾", theme.bad(), "steal"),
    ];
    canvas.line(
        take_left(&mut top, width),
        legend
            .into_iter()
            .flat_map(|(mark, style, name)| {
                [Span::styled(mark, style), Span::styled(format!(" {name}  "), theme.dim())]
            })
            .collect::<Line>(),
    );
    canvas.line(top, canvas.aside(" busy wait idle"));

    let room = inner.height.saturating_sub(2);
    let each = (room / lanes.len() as u16).clamp(1, TALLEST_LANE);
    let first = window.first_lane.min(lanes.len().saturating_sub(room.into()));
    for (number, worker) in lanes.iter().enumerate().skip(first).take(room.into()) {
        let mut lane = take_top(&mut inner, each);
        let (mut name, plot) = (take_left(&mut lane, NAME), take_left(&mut lane, width));
        [&mut name, &mut lane].into_iter().for_each(|side| _ = take_top(side, each / 2));
        let label =
            if number < run.workers.len() { format!("{number:>7}") } else { "emitter".to_owned() };
        canvas.line(name, Line::styled(label, theme.series(number).bold()));
        let (busy, waiting) = (
            worker.totals.busy / run.seconds.max(1e-9),
            worker.totals.waiting / run.seconds.max(1e-9),
        );
        canvas.line(
            lane,
            [busy, waiting, 1.0 - busy - waiting]
                .map(|part| format!("{:>5}", percent(part.clamp(0.0, 1.0))))
                .concat(),
        );
        draw_lane(canvas, plot, &timeline.slices(number, start, end, width.into()), number);
    }
    take_left(&mut inner, NAME);
    axis(canvas, take_left(&mut inner, width), start, end);
}

fn draw_lane(canvas: &mut Canvas, area: Rect, slices: &[schedule::Span], number: usize) {
    let theme = canvas.theme;
    // With room, steals get the top row to themselves.
    let bars = area.height - u16::from(area.height > 1);
    // Tasks are told apart by shade once they are wide enough to see.
    let distinct = slices.iter().map(|slice| slice.tasks).sum::<u64>() < slices.len() as u64;
    let mut shaded = false;
    for (column, slice) in area.columns().zip(slices) {
        shaded ^= distinct && slice.tasks > 0;
        let (busy, waiting) =
            (slice.busy / (slice.end - slice.start), slice.waiting / (slice.end - slice.start));
        for (from_below, cell) in (0..).zip(column.rows().rev()) {
            let filled = |part: f64| part * f64::from(bars) - f64::from(from_below);
            let (symbol, style) = match () {
                () if slice.steals > 0 && from_below + 1 == area.height => ('▾', theme.bad()),
                () if from_below >= bars => continue,
                () if filled(busy + waiting) >= 0.5 && filled(busy) < 0.5 && waiting > 0.0 => {
                    ('▒', theme.gold())
                }
                () if level(filled(busy)) != ' ' => (
                    level(filled(busy)),
                    if shaded { theme.series_shade(number) } else { theme.series(number) },
                ),
                () if from_below == 0 => ('·', theme.dim()),
                () => continue,
            };
            canvas.buffer[cell.as_position()].set_char(symbol).set_style(style);
        }
    }
}

fn axis(canvas: &mut Canvas, mut area: Rect, start: f64, end: f64) {
    const SPACING: usize = 13;
    let width = usize::from(area.width);
    let ticks = || (0..width.saturating_sub(8)).step_by(SPACING);
    let rule: String =
        (0..width).map(|x| if ticks().any(|tick| tick == x) { '┬' } else { '─' }).collect();
    canvas.line(take_top(&mut area, 1), Line::styled(rule, canvas.theme.border()));
    // Zoomed in, three digits of the absolute time would all be the same.
    let label = |x: usize| match (end - start) * x as f64 / width as f64 {
        offset if x == 0 || start == 0.0 => duration(start + offset),
        offset => format!("+{}", duration(offset)),
    };
    canvas.line(
        take_top(&mut area, 1),
        canvas.aside(ticks().map(|x| format!("{:<SPACING$}", label(x))).collect::<String>()),
    );
}
