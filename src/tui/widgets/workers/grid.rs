//! Workers by the dozen: their totals, a small cell for each, and the history of their mean load.

use ratatui::{layout::Rect, text::Span};

use super::load;
use crate::{
    figures::{compact, percent},
    tui::{
        run::WatchedRun,
        widgets::{Canvas, Click, Spot, axis, level, take_bottom, take_left, take_top},
    },
};

/// The width of a worker with its number and its work.
const ROOMY: u16 = 13;
/// The same with its number alone.
const NUMBERED: u16 = 6;
/// The history of the mean load, with its axis.
const HISTORY_HEIGHT: u16 = 4;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, watch: &WatchedRun) {
    let run = watch.snapshot();
    let loads: Vec<f64> =
        (0..run.workers.len()).map(|worker| load::present(watch, worker)).collect();
    let amount = |nodes| if run.is_foreign() { run.amount(nodes) } else { compact(nodes as f64) };
    let totals = [
        (run.amount_label(), amount(run.nodes())),
        ("mean load", percent(loads.iter().sum::<f64>() / loads.len() as f64)),
    ];
    canvas.line(take_top(&mut area, 1), canvas.figures(totals));
    let rows_for =
        |width: u16| run.workers.len().div_ceil(usize::from(area.width / width).max(1)) as u16;
    let has_room = |&width: &u16| rows_for(width) + HISTORY_HEIGHT <= area.height;
    let width = [ROOMY, NUMBERED, 2].into_iter().find(has_room).unwrap_or(1);
    let rows = rows_for(width);
    let places = take_top(&mut area, rows).rows().flat_map(|row| {
        (0..row.width / width).map(move |place| Rect { x: row.x + place * width, width, ..row })
    });
    for ((number, worker), place) in run.workers.iter().enumerate().zip(places) {
        let column = level((0.875 * loads[number]).max(0.125));
        let cell = if width == ROOMY {
            let nodes = amount(worker.totals.nodes);
            Span::styled(format!("{number:>3} {column} {nodes}"), canvas.theme.series(number))
        } else if width == NUMBERED {
            Span::styled(format!("{number:>3} {column}"), canvas.theme.series(number))
        } else {
            Span::styled(column.to_string(), canvas.theme.accent())
        };
        canvas.line(place, cell);
        canvas.targets.add(place, Click::Spot(Spot::Worker(number)));
    }
    let gap = u16::from(area.height > HISTORY_HEIGHT);
    take_top(&mut area, gap);
    if area.height >= 3 {
        draw_mean_history(canvas, area, watch);
    }
}

fn draw_mean_history(canvas: &mut Canvas, mut area: Rect, watch: &WatchedRun) {
    let mut scale = take_left(&mut area, 5);
    canvas.line(take_bottom(&mut scale, 1), canvas.aside("load"));
    load::draw_scale(canvas, scale);
    axis::draw(canvas, take_bottom(&mut area, 1), load::period(watch));
    let workers = watch.snapshot().workers.len();
    let mut mean = Vec::new();
    for history in (0..workers).map(|worker| load::history(watch, worker, area.width)) {
        mean.resize(history.len(), 0.0);
        mean.iter_mut().zip(history).for_each(|(sum, load)| *sum += load / workers as f64);
    }
    canvas.area_graph(area, &mean, canvas.theme.accent());
}
