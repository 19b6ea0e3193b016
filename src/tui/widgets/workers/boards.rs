//! A small board for each worker, with the queens that it has placed.

use ratatui::{layout::Rect, text::Line};

use super::Workers;
use crate::{
    board::Board,
    tui::{
        theme::Ink,
        widgets::{
            Canvas, Click, Spot,
            gallery::{self, PictureGrid},
        },
    },
};

pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    workers: &Workers,
    board: &Board,
    grid: &PictureGrid,
) {
    let monitor = &workers.watch.monitor;
    let run = monitor.snapshot();
    for (number, place) in grid.places(area).enumerate() {
        canvas.targets.add(place, Click::Spot(Spot::Worker(number)));
        let is_idle = workers.watch.is_running() && run.workers[number].place.is_none();
        let ink = if is_idle { Ink::Faint } else { Ink::Worker(number) };
        grid.miniature.draw(
            canvas,
            place.as_position(),
            board,
            &monitor.worker_overlay(number),
            ink,
        );
        let style = canvas.theme.series(number).bold();
        let names = [super::label(run, number, place.width), number.to_string()];
        gallery::caption(canvas, place, names.map(|name| Line::styled(name, style)));
    }
}
