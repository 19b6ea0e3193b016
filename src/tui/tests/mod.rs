//! The screen driven by events, without a terminal.

mod arrangement;
mod files;
mod maps;
mod playing;
mod program;
mod watching;

use crossterm::event::{Event as Input, KeyCode, KeyEvent};
use itertools::Itertools;
use ratatui::{Terminal, backend::TestBackend, style::Modifier};

use super::{popup::Picker, sections::ViewId, theme::Palette, *};
use crate::{
    Board, Piece, Square,
    engine::Engine,
    format::presets::Preset,
    schedule::{Pace, Scheduler, Snapshot},
};

const PLAIN: Theme = Theme { palette: Palette::None, ascii: false };
const RICH: Theme = Theme { palette: Palette::Rich, ascii: false };
const ASCII: Theme = Theme { palette: Palette::Basic, ascii: true };

fn launch(document: Document) -> App {
    let mut options = ScreenOptions::default();
    options.run.pool.threads = Some(2);
    let mut app = App::new(document, None, options, Drafts::default()).unwrap();
    settle(&mut app);
    app
}

fn empty(side: usize) -> App {
    launch(Board::empty(side, side).unwrap().into())
}

fn settle(app: &mut App) {
    while app.next_tick().is_some() {
        app.update(Event::Tick);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

fn send(app: &mut App, key: char) {
    let code = match key {
        '\n' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '\x1b' => KeyCode::Esc,
        other => KeyCode::Char(other),
    };
    app.update(Event::Input(Input::Key(KeyEvent::from(code))));
}

/// Presses each key, and lets its work finish before the next.
fn press(app: &mut App, keys: &str) {
    for key in keys.chars() {
        send(app, key);
        settle(app);
    }
}

fn render(app: &mut App, (width, height): (u16, u16), theme: Theme) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| app.draw(frame, theme)).unwrap();
    // Shows reverse video as the blocks that it stands for.
    let symbol =
        |cell: &ratatui::buffer::Cell| match (cell.symbol(), cell.modifier == Modifier::REVERSED) {
            (" ", true) => "█".to_owned(),
            ("▄", true) => "▀".to_owned(),
            ("▗", true) => "▛".to_owned(),
            ("▖", true) => "▜".to_owned(),
            (symbol, _) => symbol.to_owned(),
        };
    terminal
        .backend()
        .buffer()
        .content
        .chunks(width.max(1).into())
        .map(|row| row.iter().map(symbol).join("").trim_end().to_owned())
        .join("\n")
}

#[track_caller]
fn expect(app: &mut App, text: &str) {
    let screen = render(app, (100, 30), PLAIN);
    assert!(screen.contains(text), "no {text:?} in\n{screen}");
}

/// So slow that each worker stays at its first node.
const STANDSTILL: Pace = Pace::Rate(0.001);

/// A board with a pawn, for four workers that each get the same tasks in every run.
fn four_workers(pace: Pace) -> App {
    let mut app = empty(8);
    press(&mut app, "jlll ");
    let options = &mut app.workspace.options;
    options.count.engine = Engine::Bitmask;
    options.run.pool.threads = Some(4);
    options.run.pool.scheduler = Scheduler::Static;
    options.run.pool.pace = pace;
    app
}

fn latest(app: &App) -> Option<Snapshot> {
    Some(app.workspace.runs.latest()?.borrow().snapshot().clone())
}

fn run_until(app: &mut App, is_reached: impl Fn(&Snapshot) -> bool) {
    while !latest(app).is_some_and(|run| is_reached(&run)) {
        app.update(Event::Tick);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

fn all_have_begun(run: &Snapshot) -> bool {
    run.workers.iter().all(|worker| worker.place.is_some() && !worker.totals.position.is_empty())
}

fn go_to(app: &mut App, view: ViewId) {
    press(app, &format!(":{view}:\n"));
}

fn complaint(app: &App) -> &str {
    match &app.workspace.notice {
        notice::Notice::Complaint(text) => text,
        _ => "",
    }
}

#[test]
fn snapshots() {
    let mut app = empty(8);
    insta::assert_snapshot!("first_80x24", render(&mut app, (80, 24), PLAIN));
    press(&mut app, "jjlll nn");
    for size in [(120, 36), (40, 14)] {
        insta::assert_snapshot!(
            format!("solution_{}x{}", size.0, size.1),
            render(&mut app, size, PLAIN)
        );
    }
    press(&mut app, "H");
    insta::assert_snapshot!("heat_ascii", render(&mut app, (80, 24), ASCII));
    press(&mut app, "?");
    insta::assert_snapshot!("help", render(&mut app, (80, 24), PLAIN));
    press(&mut app, "\x1b2\t\t\tnnnnn");
    insta::assert_snapshot!("steps_ascii", render(&mut app, (80, 24), ASCII));
    press(&mut app, "1HS40x50\n");
    press(&mut app, &"jl".repeat(30));
    insta::assert_snapshot!("scrolled_50x16", render(&mut app, (50, 16), PLAIN));
}

#[test]
fn every_view_and_window_draws_at_every_size_and_in_ascii() {
    let mut app = launch(Preset::named("nine-queens").unwrap().document());
    let steps = [
        "",
        "\n",
        "H",
        "Kall\n",
        "Kauto\ndd\n",
        "2",
        "jl+j",
        "\t",
        "++l",
        "D",
        "\t",
        "n",
        "\t",
        "N",
        "3",
        "C",
        "D",
        "\t",
        "\n",
        "n",
        "n",
        "n",
        "ll\n",
        "d\n",
        "1eeeee\n",
        ":tree\nj",
        "4\njl\n",
        "uH",
        "\t",
        "\nn",
        "wlb",
        "\t",
        "\n",
        "D",
        ":",
        "\x1b",
        "?",
        "\x1bo",
        "\x1bm",
        "\n",
        "\x1b\x1b1S30\n",
        "S64\n",
    ];
    // Races and sweeps end soon at this pace.
    app.workspace.options.run.pool.pace = Pace::Rate(1e6);
    for keys in steps {
        press(&mut app, keys);
        for size in [0, 1, 2, 5, 11, 24, 49, 61, 62, 80, 140]
            .into_iter()
            .cartesian_product([0, 1, 2, 3, 5, 8, 13, 24, 50])
        {
            render(&mut app, size, RICH);
            let ascii = render(&mut app, size, ASCII).replace('█', " ");
            assert!(
                ascii.is_ascii() && ascii.matches('?').count() <= 3,
                "after {keys:?}:\n{ascii}"
            );
        }
    }
}

#[test]
fn random_keys_never_panic_or_leave_a_result_for_another_board() {
    let keys: Vec<char> =
        "hjkl \n\n\x1b\tnp+-urxfc*[]wzedtT<>vgGRaFHNBby12340?:om,.!DCU".chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut app = empty(6);
    for _ in 0..2500 {
        send(&mut app, keys[random.usize(..keys.len())]);
        // Random letters must never be run as a command, or name a file to write.
        if app.is_prompting() {
            send(&mut app, '\x1b');
        }
        app.update(Event::Tick);
        render(&mut app, (random.u16(..120), random.u16(..40)), PLAIN);
        assert_eq!(&app.views.solve.question.board, app.workspace.editor.board());
        if let Some(queens) = app.views.solve.solution() {
            let all =
                app.workspace.editor.board().with_queens(queens).pieces(Piece::Queen).collect_vec();
            assert!(crate::board::naive::is_solution(app.workspace.editor.board(), &all));
        }
    }
}

#[test]
fn up_to_256_workers_fit_the_panel() {
    let mut app = empty(10);
    for (threads, expected) in [(1, "worker 0"), (8, "│ 7  "), (256, "mean load")] {
        app.workspace.options.run.pool.threads = Some(threads);
        press(&mut app, "\n");
        assert!(render(&mut app, (80, 24), PLAIN).contains(expected), "{threads}");
    }
}

#[test]
fn stepping_wraps_round_and_jumps() {
    let mut app = empty(8);
    for (keys, position) in [
        ("p", "92 of 92"),
        ("n", "1 of 92"),
        ("i40\n", "40 of 92"),
        ("pp", "38 of 92"),
        ("G", "92 of 92"),
        ("gn", "2 of 92"),
    ] {
        press(&mut app, keys);
        expect(&mut app, &format!("solution {position}"));
    }
    press(&mut app, "i93\n");
    expect(&mut app, "there are only 92");
    press(&mut app, "\x1b-----");
    expect(&mut app, "No solutions");
}

#[test]
fn a_board_too_large_to_count_gets_an_estimate_and_a_solution() {
    let mut app = empty(64);
    expect(&mut app, "Estimate: about");
    send(&mut app, 'n');
    while app.views.solve.solution().is_none() {
        app.update(Event::Tick);
    }
    expect(&mut app, "out of order");
}

#[test]
fn a_bad_edit_gets_a_message_and_changes_nothing() {
    let mut app = empty(8);
    press(&mut app, "fl lfh");
    let before = app.workspace.editor.board().clone();
    for (keys, message) in [
        (" ", "attack each other"),
        ("S65\n", "sides run from 1 to 64"),
        ("\x1bK1\n", "2 fixed queens"),
        ("\x1bofmissing.txt\n", "cannot read"),
    ] {
        press(&mut app, keys);
        expect(&mut app, message);
        assert_eq!(app.workspace.editor.board(), &before);
    }
}

#[test]
fn a_checkpoint_resumes_and_is_released_between_runs() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = empty(20);
    app.workspace.options.run.checkpoint = Some(folder.path().join("run.nq"));
    send(&mut app, '\n');
    while app.workspace.runs.latest().unwrap().borrow().snapshot().progress == 0.0 {
        app.update(Event::Tick);
    }
    "4\t\n".chars().for_each(|key| send(&mut app, key));
    assert!(complaint(&app).contains("another problem"));
    "1\n".chars().for_each(|key| send(&mut app, key));
    while app.workspace.runs.latest().unwrap().borrow().snapshot().resumed == 0.0 {
        app.update(Event::Tick);
    }
    expect(&mut app, "resumed at");
}

#[test]
fn the_peace_and_n_plus_k_views_give_the_published_answers() {
    let mut app = empty(5);
    press(&mut app, "4\t\n");
    expect(&mut app, "4 queens a side, proved");
    press(&mut app, "nn");
    expect(&mut app, "best board 2 of 3");
    press(&mut app, "cwllb");
    expect(&mut app, "2 in conflict: a5 c5");
    press(&mut app, "u");
    expect(&mut app, "white 1  black 0");
    press(&mut app, "\nur");
    expect(&mut app, "4 queens a side");
    press(&mut app, "ub");
    press(&mut app, "h ");
    expect(&mut app, "at peace");
    press(&mut app, "\t]\nn");
    expect(&mut app, "board 2 of 44");
    press(&mut app, "y");
    expect(&mut app, "2 pawns · 10 queens");
}
