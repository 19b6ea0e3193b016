//! A card for each worker: its board, and its figures beside or below that.

use itertools::iproduct;
use ratatui::{
    layout::{Rect, Size},
    text::{Line, Span},
};

use super::{Workers, nodes_within, queue};
use crate::{
    board::Board,
    figures::{compact, counted, percent},
    schedule::Snapshot,
    tui::{
        theme::Ink,
        widgets::{Canvas, Click, Spot, board::Miniature, take_left, take_top},
    },
};

/// The height of a row of cards for a chessboard.
pub(super) const USUAL_HEIGHT: u16 = 8;
/// From this width on, the shares get bars.
const WIDE: u16 = 17;

#[derive(Clone, Copy)]
enum TextPlace {
    Beside,
    Below,
}

/// The room that the figures on a card are sure of.
const FULL_TEXT: Size = Size::new(9, 4);
const BARE_TEXT: Size = Size::new(6, 2);

/// A way to set the cards out.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    across: u16,
    card: Size,
    miniature: Miniature,
    side: TextPlace,
}

impl Spread {
    /// The one with the finest boards, among those with the fullest figures.
    pub fn best(board: &Board, workers: usize, room: Size) -> Option<Self> {
        let workers = workers as u16;
        [FULL_TEXT, BARE_TEXT].into_iter().find_map(|text| {
            iproduct!(1..=workers, [TextPlace::Beside, TextPlace::Below])
                .filter_map(|(across, side)| Self::fit(board, workers, room, across, side, text))
                .max_by_key(|spread| {
                    (
                        spread.miniature,
                        workers.is_multiple_of(spread.across),
                        spread.text_width().min(2 * WIDE),
                    )
                })
        })
    }

    fn fit(
        board: &Board,
        workers: u16,
        room: Size,
        across: u16,
        side: TextPlace,
        text: Size,
    ) -> Option<Self> {
        // Cards are one column and one row apart.
        let share = |length: u16, cards: u16| ((length + 1) / cards).checked_sub(1);
        let card =
            Size::new(share(room.width, across)?, share(room.height, workers.div_ceil(across))?);
        let spare =
            Size::new(card.width.checked_sub(text.width)?, card.height.checked_sub(text.height)?);
        let for_board = match side {
            TextPlace::Beside => Size::new(spare.width.checked_sub(1)?, card.height),
            TextPlace::Below => Size::new(card.width, spare.height),
        };
        Some(Self { across, card, miniature: Miniature::fit(board, for_board)?, side })
    }

    fn text_width(&self) -> u16 {
        match self.side {
            TextPlace::Beside => self.card.width - self.miniature.width - 1,
            TextPlace::Below => self.card.width,
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect, workers: &Workers, board: &Board) {
        let run = workers.monitor.snapshot();
        for number in 0..run.workers.len() {
            let x = area.x + number as u16 % self.across * (self.card.width + 1);
            let y = area.y + number as u16 / self.across * (self.card.height + 1);
            let mut card = Rect::new(x, y, self.card.width, self.card.height);
            canvas.targets.add(card, Click::Spot(Spot::Worker(number)));
            let sketch = workers.monitor.whereabouts(number);
            self.miniature.draw(canvas, card.as_position(), board, &sketch, Ink::Worker(number));
            match self.side {
                TextPlace::Beside => take_left(&mut card, self.miniature.width + 1),
                TextPlace::Below => take_top(&mut card, self.miniature.height),
            };
            let lines = figures(canvas, run, number, card.width, workers.followed == Some(number));
            card.rows().zip(lines).for_each(|(row, line)| canvas.line(row, line));
        }
    }
}

/// The lines of a card, the most important first.
fn figures(
    canvas: &Canvas,
    run: &Snapshot,
    number: usize,
    width: u16,
    is_followed: bool,
) -> Vec<Line<'static>> {
    let theme = canvas.theme;
    let worker = &run.workers[number];
    let colour = theme.series(number);
    let is_idle = worker.place.is_none()
        && run.progress < 1.0
        && run.workers.iter().any(|other| other.place.is_some());
    let name = match width {
        _ if is_idle && width < WIDE => format!("{number} idle"),
        _ if is_idle => format!("worker {number} idle"),
        ..9 => format!("no. {number}"),
        _ => format!("worker {number}"),
    };
    let share = |label: &str, part: f64| {
        let mut spans = vec![Span::styled(format!("{label:<4} "), theme.dim())];
        if width >= WIDE {
            spans.extend(canvas.bar(part, usize::from(width.min(2 * WIDE)) - 11, colour));
            spans.push(Span::raw(" "));
        }
        spans.push(Span::raw(percent(part)));
        Line::from(spans)
    };
    let mut lines = vec![
        Line::styled(if is_followed { format!("{name}◂") } else { name }, colour.bold()),
        Line::styled(nodes_within(run, worker, width.into()), theme.strong()),
    ];
    if width >= FULL_TEXT.width {
        lines.extend([share("busy", worker.busy_share), share("cpu", worker.cpu_share)]);
        let details = [
            Some(counted(worker.totals.tasks, "task")),
            queue(run, worker).or_else(|| {
                (worker.totals.stolen > 0).then(|| format!("{} stolen", worker.totals.stolen))
            }),
            Some(format!("{} found", compact(worker.totals.found as f64))),
            (!run.was_paced).then(|| format!("{}/s", compact(worker.rate))),
        ];
        let fitting = details.into_iter().flatten().filter(|text| text.len() <= width.into());
        lines.extend(fitting.map(|text| canvas.aside(text)));
    }
    lines
}
