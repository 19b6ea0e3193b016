//! The view of a person's own program, on saved runs. `tests/watch.rs` has running ones.

use std::fs;

use tempfile::TempDir;

use super::*;

/// On a 6×6 board the first queens b6 to e6 hold one solution each.
const FAULTY: &str = "begin 0 0 0\nend 0 1 0 0\nbegin 0 1 2\nend 0 4 2 3\nbegin 1 0 3\nend 1 2 3 1\n\
    begin 1 2 4\nend 1 3 4 1\n";
const SLOW: &str = "begin solo 0 -\nend solo 8 - 4\n";

/// Types the name of a file with `lines` at the prompt that `key` opens.
fn open_run(app: &mut App, key: char, lines: &str) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("run.log");
    fs::write(&path, lines).unwrap();
    press(app, &format!("{key}{}\n", path.display()));
}

fn with_faulty_run() -> App {
    let mut app = empty(6);
    press(&mut app, "\t");
    expect(&mut app, "checked against 6 queens on the empty 6×6 board");
    open_run(&mut app, 'f', FAULTY);
    app
}

#[test]
fn faults_are_stepped_through_and_found_in_the_tree() {
    let mut app = with_faulty_run();
    // The first line has the name of the temporary file.
    let screen = render(&mut app, (80, 24), PLAIN);
    insta::assert_snapshot!("fault_80x24", screen.lines().skip(2).join("\n"));
    press(&mut app, "n");
    expect(&mut app, "Subtree 2 (c6) was miscounted");
    press(&mut app, "pw");
    expect(&mut app, "[Tree]");
    expect(&mut app, "Subtree 1 (b6) was missed");
    press(&mut app, "l");
    expect(&mut app, "work 3.00 s, 42.86% of all");
    press(&mut app, "\t\t");
    expect(&mut app, "work 7.00 s  span 3.00 s");
}

#[test]
fn an_edit_neither_ends_nor_relabels_a_watch() {
    let mut app = with_faulty_run();
    press(&mut app, "\x1b+\t");
    expect(&mut app, "6 queens on the empty 6×6 board");
    expect(&mut app, "Subtree 1 (b6) was missed");
}

#[test]
fn two_runs_share_a_time_axis_and_a_slide() {
    let mut app = with_faulty_run();
    open_run(&mut app, 'a', SLOW);
    let screen = render(&mut app, (80, 24), PLAIN);
    let filled = |name| {
        screen
            .lines()
            .find(|line| line.contains(name))
            .unwrap()
            .matches(|symbol| !"· ".contains(symbol))
            .count()
    };
    assert!(screen.contains("Run 1 · 4.00 s") && screen.contains("Run 2 · 8.00 s"), "{screen}");
    assert!(filled("worker 0") < filled("0:solo") * 3 / 4, "{screen}");
    let slide =
        app.views.get(ViewId::Timeline).export(export::FileEnding::Svg, &app.workspace).unwrap();
    assert!(slide.contains("solo") && slide.contains("worker 1"));
    press(&mut app, "r\x1b");
    expect(&mut app, "Right: the tasks cover all 4 solutions");
}

#[test]
fn a_watch_is_whole_at_80_by_24_and_draws_at_any_size() {
    let mut app = with_faulty_run();
    let crowd = (0..300).map(|worker| format!("begin a-worker-with-a-long-name-{worker} 0 0,2\n"));
    for (keys, lines) in [("", None), ("D", None), ("D", Some(crowd.collect::<String>()))] {
        go_to(&mut app, ViewId::Program);
        press(&mut app, keys);
        lines.into_iter().for_each(|lines| open_run(&mut app, 'a', &lines));
        for view in [ViewId::Program, ViewId::Tree, ViewId::Timeline, ViewId::SpeedUp] {
            go_to(&mut app, view);
            let screen = render(&mut app, (80, 24), RICH);
            assert_eq!(app.shortened_lines(), [] as [String; 0], "{screen}");
            for size in [0, 1, 5, 13, 40, 200].into_iter().cartesian_product([0, 1, 3, 10, 16, 55])
            {
                render(&mut app, size, ASCII);
            }
        }
    }
}

#[test]
fn the_prompt_for_a_command_names_the_board() {
    let mut app = with_faulty_run();
    press(&mut app, "c");
    expect(&mut app, "checked against 6 queens on the empty 6×6 board");
}

#[test]
fn a_command_that_cannot_start_leaves_the_last_run_in_place() {
    let mut app = with_faulty_run();
    press(&mut app, "c./no-such-program 6\n");
    assert!(complaint(&app).starts_with("cannot start ./no-such-program"));
    press(&mut app, "\x1b");
    expect(&mut app, "Subtree 1 (b6) was missed");
}
