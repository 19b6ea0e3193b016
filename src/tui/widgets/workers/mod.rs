//! The workers of a run: their boards, and a history of each one's load.

mod boards;
mod details;
mod foreign;
mod grid;
mod load;

pub(in crate::tui) use details::scheduling;
pub(in crate::tui) use foreign::label;
use ratatui::{layout::Rect, text::Line};

use super::{Canvas, gallery::PictureGrid, take_top, wrapped_height};
use crate::{
    figures::{compact, counted, grouped, percent},
    schedule::{Snapshot, WorkerKind, WorkerSnapshot, cores},
    tui::run::WatchedRun,
};

/// A worker that gets a core for less than this part of its busy time is being held back.
const FAIR_CPU: f64 = 0.75;
const TIGHT_HEIGHT: u16 = 18;

/// The workers of one run.
#[derive(Clone, Copy)]
pub(in crate::tui) struct Workers<'a> {
    pub watch: &'a WatchedRun,
    /// The one whose position is on the large board.
    pub followed: Option<usize>,
}

impl Workers<'_> {
    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let run = self.watch.snapshot();
        let note = if canvas.shows_details { "D goes back" } else { "D details" };
        let note = if canvas.takes_keys { note } else { "" };
        let noun = match run.kind {
            WorkerKind::Named => "worker",
            WorkerKind::Threads => "thread",
            WorkerKind::Ours => "worker thread",
        };
        let mut inner = canvas.panel(area, &counted(run.workers.len(), noun), note);
        if canvas.shows_details && run.is_foreign() {
            return foreign::draw_details(canvas, inner, run);
        } else if canvas.shows_details {
            return details::draw(canvas, inner, run);
        }
        let remark = match shortage(run) {
            Some(warning) => Line::styled(warning, canvas.theme.gold()),
            None => canvas.aside(self.watch.wording().unit_meaning),
        };
        if !canvas.footnote(area, remark.clone(), note.len()) {
            canvas.footnote(area, remark, 0);
        }
        self.draw_boards(canvas, &mut inner);
        let lanes = foreign::lanes_worth_drawing(canvas, &mut inner, run);
        match load::columns_for(lanes.len(), inner) {
            Some(columns) => load::draw(canvas, inner, self, &lanes, columns),
            None => grid::draw(canvas, inner, self.watch),
        }
    }

    /// Draws the workers' boards and what they mean at the top of `area`, if the load leaves room.
    fn draw_boards(&self, canvas: &mut Canvas, area: &mut Rect) {
        let has_positions = self.watch.snapshot().kind != WorkerKind::Threads;
        let Some(board) = self.watch.board.as_ref().filter(|_| has_positions) else { return };
        let workers = self.watch.snapshot().workers.len();
        // The tour has a caption of its own.
        let picture =
            canvas.takes_keys.then(|| canvas.aside(self.watch.wording().picture).centered());
        let caption = Vec::from_iter(picture);
        let caption_height = wrapped_height(&caption, area.width);
        // No large board shows another program's tasks, so its graphs shrink for the small ones.
        let is_tight = self.watch.snapshot().is_foreign() && area.height < TIGHT_HEIGHT;
        let wanted = load::wanted_height(workers, *area);
        let least_load = if is_tight { wanted.min(workers as u16 + 1) } else { wanted };
        let spare = area.height.saturating_sub(least_load + caption_height);
        let room = Rect { height: spare, ..*area }.as_size();
        if let Some(grid) = PictureGrid::best(board, workers, room) {
            boards::draw(canvas, take_top(area, grid.height()), self, board, &grid);
            canvas.text(take_top(area, caption_height), caption);
            let gap = u16::from(
                area.height > least_load && !(area.height - 1).is_multiple_of(workers as u16),
            );
            take_top(area, gap);
        } else if !self.watch.snapshot().is_foreign()
            && area.height > workers.min(4) as u16 + caption_height + 1
        {
            // The large board still shows one worker.
            canvas.text(take_top(area, caption_height), caption);
        }
    }
}

/// Says so if workers at full speed lack cores, which makes their load look better than it is.
pub(in crate::tui) fn shortage(run: &Snapshot) -> Option<String> {
    let share = run.sum(|totals| totals.cpu) / run.sum(|totals| totals.busy).max(1e-9);
    let cause = if run.workers.len() > cores() { "too few cores" } else { "cores in use" };
    (!run.was_paced && run.seconds > 0.5 && share > 0.0 && share < FAIR_CPU)
        .then(|| format!("{cause}: each gets {} of one", percent(share)))
}

/// A worker's nodes in at most `width` columns, with their unit and every digit if those fit.
fn nodes_within(run: &Snapshot, worker: &WorkerSnapshot, width: usize) -> String {
    if run.is_foreign() {
        return foreign::amount_within(run, worker, width);
    }
    let exact = grouped(worker.totals.nodes);
    let rounded = compact(worker.totals.nodes as f64);
    let unit = if worker.totals.nodes == 1 {
        run.method.unit.trim_end_matches('s')
    } else {
        run.method.unit
    };
    let fuller = [format!("{exact} {unit}"), format!("{rounded} {unit}"), exact];
    fuller.into_iter().find(|text| text.len() <= width).unwrap_or(rounded)
}
