//! Draws both armies, and the ground that each holds.

use itertools::Itertools;
use ratatui::{layout::Rect, text::Line};

use super::{PeaceView, history};
use crate::{
    board::{Board, Square},
    figures::{counted, grouped},
    problem::peace::Armies,
    tui::{
        run::Watch,
        theme::{Ink, Tint},
        widgets::{
            Canvas, Figure, Hint,
            board::{self, Caption, FrameWords, Scene, Token},
            progress, workers,
        },
    },
};

const WHITE_QUEEN: Token = Token { figure: Figure::OtherQueen, ink: Ink::White, letter: 'W' };
const BLACK_QUEEN: Token = Token { figure: Figure::Queen, ink: Ink::Black, letter: 'B' };
const INTRODUCTION: &str = "Place as many white queens as black, with none attacking the other \
    colour. How large can the armies be?";
const KEYS: &[Hint] = &[
    Hint::new("enter", "find the largest and prove it"),
    Hint::new("n", "step through all the best"),
    Hint::new("w b", "place queens by hand"),
    Hint::new("+ -", "resize the board"),
];

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &PeaceView, cursor: Square) {
    let armies = view.armies();
    let conflicts = view.by_hand.conflicts(&view.board);
    let mut scene = Scene::new(&view.board, Some(cursor));
    add_armies(&mut scene, &view.board, &armies);
    conflicts.iter().for_each(|&queen| scene.tile(queen).tint = Tint::Conflict);

    let note = match &view.optimal {
        _ if view.by_hand.armies().is_some() => "placed by hand".to_owned(),
        Some(optimal) => format!(
            "optimal board {} of {}",
            grouped(optimal.shown + 1),
            grouped(optimal.boards.len())
        ),
        None => String::new(),
    };
    let title = format!("Board · {}", cursor.name(view.board.rows()));
    let brief = if view.run.is_some() { verdict(view) } else { String::new() };
    board::panel(
        canvas,
        &mut area,
        &scene,
        FrameWords { title: &title, note: &note, brief: &brief },
    );

    if view.by_hand.armies().is_some() {
        draw_by_hand(canvas, &mut area, &view.board, &armies, &conflicts);
    }
    let Some(run) = &view.run else {
        return canvas.invitation(area, "Peaceable queens", INTRODUCTION, KEYS);
    };
    let watch = run.watch();
    draw_result(canvas, &mut area, view, &watch);
    history::draw(canvas, &mut area, &view.standing.history(), watch.snapshot().seconds);
    workers::draw_with_tasks(canvas, area, &watch.monitor);
}

fn verdict(view: &PeaceView) -> String {
    let standing = if view.is_proved { "proved" } else { "best so far" };
    format!("{} a side, {standing}", counted(view.standing.best().size(), "queen"))
}

fn draw_by_hand(
    canvas: &mut Canvas,
    area: &mut Rect,
    board: &Board,
    armies: &Armies,
    conflicts: &[Square],
) {
    let names = conflicts.iter().take(8).map(|queen| queen.name(board.rows())).join(" ");
    let state = match conflicts.len() {
        0 => Line::styled("at peace", canvas.theme.good()),
        count => Line::styled(format!("{count} in conflict: {names}"), canvas.theme.bad()),
    };
    let sizes = canvas
        .figures([("white", grouped(armies.white.len())), ("black", grouped(armies.black.len()))]);
    canvas.text_panel(area, "By hand", vec![sizes, state]);
}

fn draw_result(canvas: &mut Canvas, area: &mut Rect, view: &PeaceView, watch: &Watch) {
    let style = if view.is_proved { canvas.theme.good() } else { canvas.theme.gold() };
    let mut lines = vec![Line::styled(verdict(view), style.bold())];
    let shown = if watch.is_running() { 4 } else { 2 };
    lines.extend(progress::lines(canvas, watch, area.width).into_iter().take(shown));
    lines.push(canvas.aside("seen by w white, b black, • both"));
    let done = if view.is_proved { "Proved" } else { "Stopped" };
    progress::panel(canvas, area, watch, &progress::title(watch, "Searching", done), lines);
}

/// For each square in reading order, whether `army` attacks it.
fn ground(board: &Board, army: &[Square]) -> Vec<bool> {
    let mut is_held = vec![false; board.rows() * board.columns()];
    for square in army.iter().flat_map(|&queen| board.attacks(queen)) {
        is_held[board.index(square)] = true;
    }
    is_held
}

fn add_armies(scene: &mut Scene, board: &Board, armies: &Armies) {
    let white = ground(board, &armies.white);
    let black = ground(board, &armies.black);
    for square in board.squares().filter(|&square| board.get(square).is_none()) {
        let tile = scene.tile(square);
        match (white[board.index(square)], black[board.index(square)]) {
            (true, false) => {
                tile.tint = Tint::WhiteGround;
                tile.caption = Some(Caption::plain("w"));
            }
            (false, true) => {
                tile.tint = Tint::BlackGround;
                tile.caption = Some(Caption::plain("b"));
            }
            (true, true) => tile.token = Some(Token::DOT),
            (false, false) => {}
        }
    }
    let mut add = |army: &[Square], tint, token| {
        for &queen in army {
            let tile = scene.tile(queen);
            tile.tint = tint;
            tile.token = Some(token);
        }
    };
    add(&armies.white, Tint::WhiteGround, WHITE_QUEEN);
    add(&armies.black, Tint::BlackGround, BLACK_QUEEN);
}
