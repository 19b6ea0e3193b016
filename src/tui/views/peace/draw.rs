//! Draws both armies, and the ground that each holds.

use itertools::Itertools;
use ratatui::{layout::Rect, text::Line};

use super::{PeaceView, history};
use crate::{
    board::{Board, Square},
    figures::{counted, grouped},
    problem::peace::Armies,
    tui::{
        actions::{Action, Army, PeaceAction},
        browser::{Browse, Jump},
        run::WatchedRun,
        theme::{Ink, Palette, Theme, Tint},
        widgets::{
            Canvas, Hint, Sprite,
            board::{self, FrameWords, Scene, Token},
            progress,
            workers::Workers,
        },
    },
};

const WHITE_QUEEN: Token = Token { figure: Sprite::Queen, ink: Ink::White, letter: 'W' };
const BLACK_QUEEN: Token = Token { figure: Sprite::Queen, ink: Ink::Black, letter: 'B' };
const INTRODUCTION: &str = "Place as many white queens as black, so that no queen attacks one of \
    the other colour. How large can the armies be?";
const KEYS: &[Hint] = &[
    Hint::of(Action::Peace(PeaceAction::Start), "find the largest armies"),
    Hint::of(Action::Peace(PeaceAction::Browse(Browse::Jump(Jump::Next))), "show every best board"),
    Hint::of(Action::Peace(PeaceAction::Toggle(Army::White)), "put a white queen yourself"),
    Hint::of(Action::Peace(PeaceAction::Toggle(Army::Black)), "put a black queen yourself"),
];

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, view: &PeaceView, cursor: Square) {
    let armies = view.armies();
    let conflicts = view.by_hand.conflicts(&view.board);
    let mut scene = Scene::new(&view.board, Some(cursor));
    add_armies(&mut scene, &view.board, &armies, canvas.theme);
    conflicts.iter().for_each(|&queen| scene.tile(queen).tint = Tint::Conflict);

    let note = match &view.optimal {
        _ if view.by_hand.armies().is_some() => "placed by hand".to_owned(),
        Some(optimal) => format!(
            "best board {} of {}",
            grouped(optimal.shown + 1),
            grouped(optimal.boards.len())
        ),
        None => String::new(),
    };
    let brief = if view.run.is_some() { verdict(view) } else { String::new() };
    board::panel(
        canvas,
        &mut area,
        &scene,
        FrameWords { facts: board::facts(&view.board), note: &note, legend: "", brief: &brief },
    );

    if view.by_hand.armies().is_some() {
        draw_by_hand(canvas, &mut area, &view.board, &armies, &conflicts);
    }
    let Some(run) = &view.run else {
        return canvas.invitation(area, "Peaceable armies", INTRODUCTION, KEYS);
    };
    let watch = run.watch();
    draw_result(canvas, &mut area, view, &watch);
    if watch.is_worth_showing(canvas.shows_details) {
        history::draw(canvas, &mut area, &view.best_armies.history(), watch.snapshot().seconds);
        Workers { watch: &watch, followed: None }.draw(canvas, area);
    } else {
        canvas.invitation(area, "Peaceable armies", INTRODUCTION, &KEYS[1..]);
    }
}

fn verdict(view: &PeaceView) -> String {
    let best_armies = if view.is_proved { "proved" } else { "best so far" };
    format!("{} a side, {best_armies}", counted(view.best_armies.best().size(), "queen"))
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

fn draw_result(canvas: &mut Canvas, area: &mut Rect, view: &PeaceView, watch: &WatchedRun) {
    let style = if view.is_proved { canvas.theme.good() } else { canvas.theme.gold() };
    let mut lines = vec![Line::styled(verdict(view), style.bold())];
    let run = watch.snapshot();
    let width = area.width.saturating_sub(4);
    if watch.is_running() {
        lines.extend([progress::bar(canvas, run, width), canvas.aside(&run.method.detail)]);
    } else if view.is_proved {
        lines.push("No board has larger armies.".into());
    }
    lines.push(progress::time(canvas, watch));
    lines.push(canvas.aside(if canvas.theme.is_lettered() {
        "w, b: only white, only black attacks"
    } else {
        "Only white attacks the blue squares, and only black the sandy ones."
    }));
    let done = if view.is_proved { "Proved" } else { "Stopped" };
    canvas.noted_panel(
        area,
        progress::state(watch, "Searching", done),
        &progress::pace_note(run, width),
        lines,
    );
}

/// For each square in reading order, whether `army` attacks it.
fn ground(board: &Board, army: &[Square]) -> Vec<bool> {
    let mut is_held = vec![false; board.rows() * board.columns()];
    for square in army.iter().flat_map(|&queen| board.attacks(queen)) {
        is_held[board.index(square)] = true;
    }
    is_held
}

fn add_armies(scene: &mut Scene, board: &Board, armies: &Armies, theme: Theme) {
    let white = ground(board, &armies.white);
    let black = ground(board, &armies.black);
    for square in board.squares().filter(|&square| board.get(square).is_none()) {
        let tile = scene.tile(square);
        match (white[board.index(square)], black[board.index(square)]) {
            (true, false) => tile.tint = Tint::WhiteGround,
            (false, true) => tile.tint = Tint::BlackGround,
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
    // Without colour the armies differ in shape.
    let figure = if theme.palette == Palette::Rich { Sprite::Queen } else { Sprite::OtherQueen };
    add(&armies.white, Tint::WhiteGround, Token { figure, ..WHITE_QUEEN });
    add(&armies.black, Tint::BlackGround, BLACK_QUEEN);
}
