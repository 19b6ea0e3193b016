//! The screen in a real pseudo-terminal.

#![cfg(all(unix, feature = "program"))]

mod common;

use std::{fs, io::Read, time::Duration};

use common::{
    eventually, signal,
    terminal::{Terminal, program, size},
    text,
};
use itertools::Itertools;
use rustix::process::Signal;
use vt100::{Color, MouseProtocolMode};

const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";

/// Whether the terminal is as a shell expects it.
fn is_restored(terminal: &Terminal) -> bool {
    let (screen, modes) =
        (terminal.screen(), format!("{:?}", terminal.master.get_termios().unwrap().local_flags));
    let plain = !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste();
    plain
        && screen.mouse_protocol_mode() == MouseProtocolMode::None
        && modes.contains("ICANON")
        && modes.contains("ISIG")
}

/// The 8×8 board of an ASCII screen, as a grid.
fn board_on(terminal: &Terminal) -> String {
    let rows = terminal.screen().rows(0, 80).collect_vec();
    let files = rows.iter().find(|row| row.contains("a   b   c")).unwrap();
    let rank = |rank: u8| rows.iter().find(|row| row[1..6].trim() == rank.to_string()).unwrap();
    let square = |row: &String, file: usize| {
        row.chars()
            .nth(files.find('a').unwrap() + 4 * file)
            .filter(|piece| "PQ".contains(*piece))
            .unwrap_or('.')
    };
    (1..=8)
        .rev()
        .map(|number| (0..8).map(|file| square(rank(number), file)).collect::<String>())
        .join("\n")
}

#[test]
fn a_person_places_a_pawn_solves_steps_and_quits() {
    let mut terminal = Terminal::open("--ascii --threads 2", &[]);
    terminal.expect("92 solutions");
    assert!(!is_restored(&terminal));
    terminal.press(&format!("{DOWN}j{RIGHT}ll \r"));
    let count = text("count -n 8 --pawn d6");
    terminal.expect("Slow motion");
    terminal.press("!");
    terminal.expect("Solved");
    terminal.expect(&format!("{count} solutions"));
    terminal.expect("worker threads");
    terminal.press("nnnp");
    terminal.expect(&format!("solution 3 of {count}"));
    assert!(eventually(|| board_on(&terminal) == text("list -n 8 --pawn d6 --skip 2 --limit 1")));

    terminal.press("q");
    assert_eq!(terminal.exit(), 0);
    terminal.expect(&format!("...P....\n{}// {count} solutions", "........\n".repeat(5)));
    assert!(is_restored(&terminal));
}

#[test]
fn space_and_enter_show_four_workers_searching_until_the_tree_is_full() {
    let mut terminal = Terminal::open("", &[]);
    terminal.press(" \r");
    let count = text("count -n 8 --pawn a8");
    for words in
        ["Slow motion", &format!("of {count} solutions"), "worker 3", "load over time", "100%┤"]
    {
        terminal.expect(words);
    }
    terminal.press("v");
    terminal.expect(" is here");
    terminal.expect("Solved");
    terminal.expect("slowed time");
    terminal.press("2");
    terminal.expect(&format!("solutions {count}"));
    for worker in 0..4 {
        terminal.expect(&format!("worker {worker} "));
    }
}

#[test]
fn signals_and_ctrl_c_restore_the_terminal_and_keep_the_edits() {
    for stop in [Some(Signal::TERM), Some(Signal::HUP), Some(Signal::INT), None] {
        let mut terminal = Terminal::open("-n 22 --checkpoint run.nq", &[]);
        terminal.press(" \r");
        terminal.expect("so far");
        match stop {
            Some(stop) => signal(terminal.child.process_id().unwrap(), stop),
            None => terminal.press("\x03"),
        }
        assert_eq!(terminal.exit(), 130);
        assert!(eventually(|| is_restored(&terminal)));
        terminal.expect("not saved, but kept");
        assert!(
            fs::read_to_string(terminal.folder.path().join("run.nq")).unwrap().contains("\"done\"")
        );
    }
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_the_program_continues() {
    let mut terminal = Terminal::open("", &[]);
    terminal.press("\x1a");
    assert!(eventually(|| is_restored(&terminal)));
    let resume = || signal(terminal.child.process_id().unwrap(), Signal::CONT);
    assert!(eventually(|| {
        resume();
        terminal.screen().alternate_screen()
    }));
    terminal.expect("92 solutions");
    terminal.expect("q quit");
}

#[test]
fn the_program_ends_when_its_terminal_goes_away() {
    for controlling in [true, false] {
        let (pair, folder) = (
            portable_pty::native_pty_system().openpty(size(80, 24)).unwrap(),
            tempfile::tempdir().unwrap(),
        );
        let mut command = program("", &folder);
        command.set_controlling_tty(controlling);
        let mut child = pair.slave.spawn_command(command).unwrap();
        pair.master.try_clone_reader().unwrap().read_exact(&mut [0; 500]).unwrap();
        drop(pair);
        assert!(eventually(|| child.try_wait().unwrap().is_some()));
    }
}

#[test]
fn an_idle_screen_draws_nothing() {
    let mut terminal = Terminal::open("", &[]);
    terminal.press("\r!");
    terminal.expect("solution 1 of 92");
    let written = || terminal.output.lock().1;
    assert!(eventually(|| {
        let before = written();
        std::thread::sleep(Duration::from_millis(500));
        written() == before
    }));
}

#[test]
fn keys_answer_while_a_solve_runs() {
    let mut terminal = Terminal::open("-n 21 --engine simd", &[]);
    terminal.press("\rn");
    terminal.expect("solution 2");
    terminal.expect("Solving");
    for (key, state) in [
        ("z", "Paused"),
        ("z", "Solving"),
        ("v", "worker 0 is here"),
        ("D", "engine simd"),
        ("\x1b", "Cancelled"),
    ] {
        terminal.press(key);
        terminal.expect(state);
    }
}

#[test]
fn the_environment_and_flags_choose_how_to_draw() {
    let cells = |terminal: &Terminal| {
        (0..24)
            .cartesian_product(0..80)
            .map(|(row, column)| terminal.screen().cell(row, column).unwrap().clone())
            .collect_vec()
    };
    let plain = Terminal::open("--no-mouse", &[("NO_COLOR", "1")]);
    assert!(
        cells(&plain)
            .iter()
            .all(|cell| (cell.fgcolor(), cell.bgcolor()) == (Color::Default, Color::Default))
    );
    assert!(cells(&plain).iter().any(vt100::Cell::inverse));
    assert_eq!(plain.screen().mouse_protocol_mode(), MouseProtocolMode::None);
    let console = Terminal::open("--preset heart", &[("TERM", "linux")]);
    assert!(console.screen().contents().is_ascii());
    assert!(
        cells(&console)
            .iter()
            .flat_map(|cell| [cell.fgcolor(), cell.bgcolor()])
            .all(|colour| matches!(colour, Color::Default | Color::Idx(..16)))
    );
}

#[test]
fn the_mouse_paints_and_resizing_redraws() {
    let mut terminal = Terminal::open("--ascii", &[]);
    terminal.press("\x1b[<0;11;6M\x1b[<32;15;6M\x1b[<32;19;6M\x1b[<0;19;6m");
    terminal.expect("3 pawns");
    assert!(eventually(|| board_on(&terminal).lines().nth(1) == Some(".PPP....")));
    terminal.master.resize(size(1, 1)).unwrap();
    terminal.press("u");
    terminal.resize(130, 40);
    terminal.expect("8x8 . 8 queens");
    assert!(eventually(|| terminal.screen().rows(100, 30).last().unwrap().contains("q quit")));
}

#[test]
fn the_list_of_actions_is_searched_as_one_types_and_starts_a_race() {
    let mut terminal = Terminal::open("", &[]);
    terminal.press(":");
    terminal.expect("Every action by name");
    terminal.press("rac");
    terminal.expect("▸ race the schedulers");
    terminal.press("e\r");
    for scheduler in ["steal", "static", "farm", "queue"] {
        terminal.expect(scheduler);
    }
    terminal.press("!");
    terminal.expect("1st");
    terminal.press(":quit\r");
    assert_eq!(terminal.exit(), 0);
}

#[test]
fn the_tour_starts_when_asked_and_ends_in_a_race_that_static_loses() {
    let mut terminal = Terminal::open("--pawn c3", &[]);
    terminal.expect("take a short tour");
    terminal.press("0");
    for (stop, caption) in
        (1..).zip(["The puzzle", "A pawn stops", "worker threads share", "as a tree", "over time"])
    {
        terminal.expect(&format!("Tour {stop} of 7"));
        terminal.expect(caption);
        terminal.press(" ");
    }
    terminal.expect("A race in slow motion");
    terminal.expect("Tour 7 of 7");
    terminal.expect("static took");
    terminal.press("c");
    terminal.expect("8×8 · 1 pawn · 8 queens");
}
