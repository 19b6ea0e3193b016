//! The board's panel. Its size depends on the board and the window alone, so it never moves.

use itertools::Itertools;
use ratatui::{
    layout::{Margin, Rect, Size},
    text::Line,
};

use super::{GUTTER, Scene, TALLEST_SQUARE, draw, is_halved, scale};
use crate::{
    board::{Board, Piece, Place},
    figures::counted,
    problem::Question,
    tui::widgets::{Canvas, take_left},
};

/// The width that the panels beside the board need.
const SIDE_PANEL: u16 = 35;
/// The panel of a chessboard at 80 by 24, whose width the words on the frame need too.
const USUAL_WIDTH: u16 = 39;

/// How much of the window the board may take.
#[derive(Clone, Copy)]
pub(in crate::tui) enum Room {
    /// The workers' boards stand beside it.
    Shared,
    Ample,
}

/// The words on the frame of a board.
#[derive(Default)]
pub(in crate::tui) struct FrameWords<'a> {
    /// The title. Where it is too long, those after the first are left out in turn.
    pub facts: Vec<String>,
    /// What the picture is.
    pub note: &'a str,
    /// What its marks mean, if that fits beside the note.
    pub legend: &'a str,
    /// Takes the note's place in a window too narrow for other panels, unless it is empty.
    pub brief: &'a str,
}

/// The size of a board and the pieces on it.
pub(in crate::tui) fn facts(board: &Board) -> Vec<String> {
    let pieces = [Piece::Pawn, Piece::Hole].into_iter().filter_map(|piece| {
        let count = board.pieces(piece).count();
        (count > 0).then(|| counted(count, &piece.to_string()))
    });
    [format!("{}×{}", board.rows(), board.columns())].into_iter().chain(pieces).collect()
}

/// The same, with the queens to place.
pub(in crate::tui) fn question_facts(question: &Question) -> Vec<String> {
    let mut facts = facts(&question.board);
    let queens = match question.place {
        Place::Exactly(queens) => counted(queens, "queen"),
        Place::Max => "most queens".to_owned(),
        Place::All => "any queens".to_owned(),
    };
    facts.push(queens);
    facts
}

/// Whether other panels fit beside the board's in `area`.
pub(in crate::tui) fn has_side(area: Rect) -> bool {
    area.width >= SIDE_PANEL + 24 && area.height >= 8
}

/// The width of the board's panel in `area`, and the height that it needs.
pub(in crate::tui) fn frame_size(board: &Board, area: Rect, room: Room) -> Size {
    if !has_side(area) {
        return area.as_size();
    }
    let most = area.width - SIDE_PANEL;
    let at = |scale: u16| {
        Size::new(2 * scale * board.columns() as u16 + GUTTER + 4, scale * board.rows() as u16 + 3)
    };
    let fits = |&scale: &u16| {
        let percent = match room {
            Room::Shared if scale > 2 => 35,
            Room::Shared => 50,
            Room::Ample => 55,
        };
        let allowed = (u32::from(area.width) * percent / 100) as u16;
        at(scale).height <= area.height && at(scale).width <= allowed.max(USUAL_WIDTH).min(most)
    };
    let size = at((2..=TALLEST_SQUARE).rev().find(fits).unwrap_or(1));
    Size::new(size.width.max(USUAL_WIDTH).min(most), size.height.min(area.height))
}

/// Draws the board's panel at the left of `area`, and leaves in `area` the room for other panels.
/// In a narrow window there is none.
pub(in crate::tui) fn panel(
    canvas: &mut Canvas,
    area: &mut Rect,
    scene: &Scene,
    words: FrameWords,
) {
    let width = frame_size(scene.board, *area, Room::Ample).width;
    panel_in(canvas, take_left(area, width), scene, words);
}

/// Draws the board's panel in `frame`. Returns the rows that a square takes.
pub(in crate::tui) fn panel_in(
    canvas: &mut Canvas,
    frame: Rect,
    scene: &Scene,
    words: FrameWords,
) -> u16 {
    if frame.height < 5 {
        draw(canvas, frame, scene);
        return 1;
    }
    let board = scene.board;
    let is_alone = frame.width == canvas.buffer.area.width;
    let note = if is_alone && !words.brief.is_empty() { words.brief } else { words.note };
    let inner = frame.inner(Margin::new(1, 1));
    // One more row fits if the file letters stand on the frame. The note then joins the title.
    let with_edge = Rect { height: inner.height + 1, ..inner };
    let is_tight = scale(board, inner) == 0 && scale(board, with_edge) > 0;
    let title_room = usize::from(frame.width).saturating_sub(4);
    let title = |tail: Option<&str>| {
        let (first, rest) = words.facts.split_at(words.facts.len().min(1));
        let kept = (0..=rest.len()).map(|dropped| first.iter().chain(&rest[dropped..]));
        let mut titles = kept.map(|facts| facts.map(String::as_str).chain(tail).join(" · "));
        titles
            .find(|title| title.chars().count() <= title_room)
            .or(tail.map(str::to_owned))
            .unwrap_or_default()
    };
    if is_tight {
        canvas.panel(frame, &title(Some(note).filter(|note| !note.is_empty())), "");
        draw(canvas, with_edge, scene);
        return 1;
    }
    canvas.panel(frame, &title(None), note);
    let legend = match scene.cursor.filter(|_| is_halved(canvas, board, inner)) {
        Some(cursor) => {
            let piece = board.get(cursor).map_or("free".to_owned(), |piece| piece.to_string());
            Line::styled(format!("{}: {piece}", cursor.name(board.rows())), canvas.theme.key())
        }
        None => canvas.aside(words.legend),
    };
    canvas.footnote(frame, legend, note.chars().count());
    draw(canvas, inner, scene);
    scale(board, inner).max(1)
}
