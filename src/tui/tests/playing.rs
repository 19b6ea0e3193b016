//! Solving by hand, and the search for the most queens.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::*;
use crate::board::{Place, naive};

/// Opens the Play view on an empty board.
fn play(side: usize) -> App {
    let mut app = empty(side);
    press(&mut app, "4");
    app
}

fn toggle_queen(app: &mut App, row: usize, column: usize) {
    app.workspace.editor.cursor = Square::new(row, column);
    press(app, "\n");
}

#[test]
fn completions_and_dead_squares_follow_each_move() {
    let mut app = play(8);
    expect(&mut app, "92 ways to finish");
    toggle_queen(&mut app, 0, 0);
    expect(&mut app, "4 ways to finish");
    let board = Board::empty(8, 8).unwrap().with_queens(&[Square::new(0, 0)]);
    let alive = naive::solutions(&board, 8).concat().into_iter().unique().count() - 1;
    expect(&mut app, &format!("42 safe squares, {} dead", 42 - alive));
    press(&mut app, "jll");
    expect(&mut app, "Safe, but leads to no solution");
    insta::assert_snapshot!("play_80x24", render(&mut app, (80, 24), PLAIN));

    press(&mut app, "\n");
    expect(&mut app, "Dead end");
    let screen = render(&mut app, (160, 48), PLAIN).split_whitespace().join(" ");
    assert!(
        ["start 92 ━", "1. a8 4 ━", "2. c7 0 │"].iter().all(|row| screen.contains(row)),
        "{screen}"
    );
    press(&mut app, "n");
    expect(&mut app, "lift the queen on c7");
    press(&mut app, "n");
    expect(&mut app, "4 ways to finish");
    press(&mut app, "u");
    expect(&mut app, "Dead end");
    press(&mut app, "HH");
    assert!(!render(&mut app, (100, 30), PLAIN).contains("Dead end"));
}

#[test]
fn queens_that_attack_each_other_are_named_until_a_pawn_parts_them() {
    let mut app = play(6);
    toggle_queen(&mut app, 0, 0);
    toggle_queen(&mut app, 3, 3);
    expect(&mut app, "Two queens attack each other");
    expect(&mut app, "a6-d3");
    insta::assert_snapshot!("play_clash_ascii", render(&mut app, (80, 24), ASCII));
    press(&mut app, "kh ");
    expect(&mut app, "2 of 6 queens");
    assert!(!render(&mut app, (100, 30), PLAIN).contains("attack each other"));
    press(&mut app, "\n");
    expect(&mut app, "no queen can stand on the pawn on c4");
}

#[test]
fn hints_alone_finish_a_board_and_it_is_acknowledged() {
    let mut app = launch(Preset::named("nine-queens").unwrap().document());
    press(&mut app, "4");
    press(&mut app, &"nn".repeat(9));
    expect(&mut app, "Solved, with 9 hints!");
    let farewell = app.close();
    let (_, grid) = farewell.split_once("solved by hand:").unwrap();
    let solved: Board = grid.replace("// ", "").parse().unwrap();
    let queens = solved.pieces(Piece::Queen).collect_vec();
    assert!(queens.len() == 9 && naive::is_solution(&solved, &queens));
}

#[test]
fn a_board_too_large_to_count_gets_sampled_completions_and_a_hint() {
    let mut app = play(22);
    expect(&mut app, "±");
    expect(&mut app, "484 safe squares");
    press(&mut app, "nn");
    expect(&mut app, "1 of 22 queens");
}

#[test]
fn undoing_moves_stops_at_the_puzzle_and_another_puzzle_starts_clean() {
    let mut app = empty(8);
    press(&mut app, ":open the board uneven\n4\nj uuu");
    expect(&mut app, "no move to take back");
    assert_eq!(app.workspace.editor.document(), &Preset::named("uneven").unwrap().document());
    press(&mut app, "\n:open the board classic\n");
    expect(&mut app, "0 of 8 queens");
}

#[test]
fn a_click_puts_a_queen_and_leaves_the_board_alone() {
    let mut app = play(4);
    render(&mut app, (100, 30), PLAIN);
    let kind = MouseEventKind::Down(MouseButton::Left);
    let click = MouseEvent { kind, column: 20, row: 12, modifiers: KeyModifiers::NONE };
    app.update(Event::Input(Input::Mouse(click)));
    expect(&mut app, "1 of 4 queens");
    assert_eq!(app.workspace.editor.board(), &Board::empty(4, 4).unwrap());
}

#[test]
fn under_max_the_most_that_fit_finish_the_board() {
    let mut app = play(3);
    expect(&mut app, "This board has no solution");
    press(&mut app, "Kmax\n");
    expect(&mut app, "0 of 2 queens");
    expect(&mut app, "8 ways to finish");
}

#[test]
fn the_most_queens_show_beside_their_bound_and_outlast_a_cancel() {
    let mut board = Board::empty(40, 40).unwrap();
    board.scatter(Piece::Pawn, 150, &mut fastrand::Rng::with_seed(1));
    let document = Document { place: Some(Place::Max), ..board.clone().into() };
    let mut app = App::new(document, None, ScreenOptions::default(), Drafts::default()).unwrap();
    let queens = |app: &App| app.views.solve.solution().unwrap_or_default().to_vec();
    while queens(&app).len() < 80 {
        app.update(Event::Tick);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    send(&mut app, '\x1b');
    let best = queens(&app);
    assert!(naive::is_solution(&board, &best));
    expect(&mut app, &format!("{} queens, at most ", best.len()));
    expect(&mut app, "unproved; F searches on");

    send(&mut app, 'F');
    app.update(Event::Tick);
    expect(&mut app, "unproved; searching");
    assert!(queens(&app).len() >= best.len());
}
