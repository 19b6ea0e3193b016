//! `find` as scripts see it: the most queens, time limits, large boards and files of several.

#![cfg(feature = "program")]

mod common;

use std::process::Output;

use common::{json, project_file, refusal, run_in, run_with_input, success, text};
use nq_tui::{Board, Solver};
use serde_json::Value;

/// Neither its most queens nor whether 215 fit can be settled.
const HARD: &str = "benches/boards/most/64-200.txt";

fn run(arguments: &str) -> Output {
    run_in(&project_file(""), arguments)
}

fn stdout(output: &Output) -> &str {
    std::str::from_utf8(&output.stdout).unwrap()
}

fn stderr(output: &Output) -> &str {
    std::str::from_utf8(&output.stderr).unwrap()
}

/// Asserts that `check` passes the board in `text`.
#[track_caller]
fn assert_holds(text: &str, queens: u64) {
    success(run_with_input(&format!("check - --place {queens}"), text));
}

#[test]
fn the_most_queens_are_proved_where_another_solver_has_proved_them() {
    // Both sizes were proved with OR-Tools' CP-SAT.
    for board in ["16-dense", "20-40"] {
        let result = json(&format!("find benches/boards/most/{board}.txt --place max"));
        assert_eq!([&result["queens"], &result["bound"]], [42, 42]);
        assert_eq!([&result["found"], &result["proved"]], [true, true]);
        assert_holds(&result.to_string(), 42);
    }
}

#[test]
fn a_time_limit_prints_the_best_board_as_unproved() {
    let result = json(&format!("find {HARD} --place max --time-limit 0.2"));
    let queens = result["queens"].as_u64().unwrap();
    // A tabu search has placed 207.
    assert!(queens > 64 && result["bound"].as_u64().unwrap() > 207);
    assert_eq!(result["proved"], false);
    assert_holds(&result.to_string(), queens);

    let output = run(&format!("find {HARD} --place max --time-limit 0.05"));
    let queens = stdout(&output).matches('Q').count();
    assert!(stderr(&output).starts_with(&format!("{queens} queens, unproved: at most ")));
    assert_holds(&success(output), queens as u64);
}

#[test]
fn running_out_of_time_is_status_3_and_never_none() {
    let arguments = format!("find {HARD} --place 212 --time-limit 0.05");
    let output = run(&arguments);
    assert_eq!((output.status.code(), stdout(&output)), (Some(3), "unknown\n"));
    assert!(stderr(&output).contains("the time ran out"));

    let output = run(&format!("{arguments} --json"));
    let result: Value = serde_json::from_str(stdout(&output)).unwrap();
    assert_eq!((output.status.code(), result.get("found")), (Some(3), Some(&Value::Null)));
    assert_eq!(run("find -n 3 --time-limit 60").status.code(), Some(1));
}

#[test]
fn a_time_limit_holds_in_slow_motion() {
    let output = run(&format!("find {HARD} --place 212 --time-limit 0.1 --pace 20 --json"));
    let result: Value = serde_json::from_str(stdout(&output)).unwrap();
    assert!(result["nodes"].as_u64().unwrap() < 1000, "{result}");
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_best_board_as_unproved() {
    use std::io::{BufRead, BufReader, Read};

    // Once the first board's answer is out, the program is listening for signals.
    let folder = tempfile::tempdir().unwrap();
    let hard = text(&format!("show {HARD} --format json"));
    let easy = text("show -n 4 --format json");
    std::fs::write(folder.path().join("two.json"), format!("{easy}\n{hard}\n")).unwrap();
    let mut child = common::spawn(folder.path(), "find two.json --place max --json");
    let mut lines = BufReader::new(child.stdout.take().unwrap());
    lines.read_line(&mut String::new()).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(100));
    common::signal(child.id(), rustix::process::Signal::INT);

    let mut rest = String::new();
    lines.read_to_string(&mut rest).unwrap();
    let result: Value = serde_json::from_str(&rest).unwrap();
    assert_eq!(result["proved"], false);
    assert_holds(&rest, result["queens"].as_u64().unwrap());
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[cfg(unix)]
#[test]
fn signals_end_a_program_that_is_blocked_on_a_full_pipe() {
    use std::io::Read;

    use rustix::process::Signal;

    for signals in [&[Signal::INT, Signal::TERM][..], &[Signal::TERM]] {
        // The grid is far larger than a pipe holds.
        let mut child = common::spawn(&project_file(""), "find -n 1000");
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        signals.iter().for_each(|&signal| common::signal(child.id(), signal));
        assert!(common::eventually(|| child.try_wait().unwrap().is_some()));
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
}

#[test]
fn bad_time_limits_and_sides_are_refused() {
    for limit in ["0", "-1", "soon", "nan", "inf"] {
        let message = refusal(run(&format!("find -n 8 --time-limit {limit}")));
        assert!(message.contains("seconds above 0"), "{message}");
    }
    assert!(refusal(run("find -n 1001")).contains("1000"));
    assert!(refusal(run("find -n 100 --queen a1 --queen b2")).contains("attack"));
    assert!(refusal(run("find -n 100 --queen a1 --place 0")).contains("fixed queens"));
}

#[test]
fn the_largest_boards_take_pawns_holes_and_fixed_queens() {
    let found = text("find -n 1000 --pawn 500,500 --hole 0,1 --queen 0,0 --place 1001");
    assert!(found.starts_with("Qx") && found.matches('P').count() == 1);
    assert_holds(&found, 1001);
    assert_eq!(run("find -n 1000 --place 1001").status.code(), Some(1));

    let queens = Solver::new().find(&Board::large(200, 300).unwrap()).unwrap();
    assert_eq!(queens.map(|queens| queens.len()), Some(200));
}

#[test]
fn each_board_of_a_file_is_answered_in_order() {
    let file = "3\n1\n.\n2\n..\n..\n3\n.P.\nxxx\nx.x\n";
    let output = run_with_input("find -", file);
    assert!(stdout(&output).starts_with("Q\n\nnone\n\nQPQ\n"), "{output:?}");
    assert_eq!(output.status.code(), Some(1));

    let lines = success(run_with_input("find - --place max --json", file));
    let most = |line| serde_json::from_str::<Value>(line).unwrap()["queens"].clone();
    assert_eq!(lines.lines().map(most).collect::<Vec<_>>(), [1, 1, 3]);
    assert!(refusal(run_with_input("find - --svg all.svg", file)).contains("--board"));
}
