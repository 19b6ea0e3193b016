//! The sections, the actions and their keys, and a layout that holds still.

use strum::VariantArray;

use super::*;
use crate::tui::{
    actions::{self, Action},
    sections::ViewId,
    settings::Setting,
};

fn all_commands() -> Vec<&'static actions::NamedAction> {
    let bindings = ViewId::VARIANTS.iter().flat_map(|&view| actions::bindings_in(view));
    bindings.flat_map(|binding| &binding.commands).collect()
}

#[test]
fn every_action_is_reachable_by_its_name_from_every_view() {
    let commands = all_commands();
    for (command, &view) in commands.iter().cartesian_product(ViewId::VARIANTS) {
        assert_eq!(
            actions::search(&command.name, view)[0].action,
            command.action,
            "{}",
            command.name
        );
    }
    let views = ViewId::VARIANTS.iter().map(|&view| Action::Show(view));
    for action in views.chain(Setting::all().into_iter().map(Action::changing)) {
        assert!(commands.iter().any(|command| command.action == action), "{action:?}");
    }
}

#[test]
fn a_few_letters_find_the_action_that_people_mean() {
    for (typed, name) in [
        ("race", "race the schedulers"),
        ("tour", "tour of the program"),
        ("heat", "heat map of the queens"),
        ("solve", "solve the board"),
        ("q", "quit"),
        ("workout", "open the board workout"),
        ("lab", "Sweeps: charts of timed runs"),
        ("  TIMELINE ", "Timeline: each worker's tasks over time"),
    ] {
        assert_eq!(actions::search(typed, ViewId::Solve)[0].name, name);
    }
    assert!(actions::search("zzz", ViewId::Solve).is_empty());
}

#[test]
fn an_action_by_name_goes_to_a_view_that_shows_its_effect() {
    let mut app = empty(6);
    press(&mut app, "3:grow the b\n");
    expect(&mut app, "7×7 · 7 queens");
    expect(&mut app, "40 solutions");
    // All at once, as from a script.
    app.update(Event::Characters(":find the largest armies\n".to_owned()));
    settle(&mut app);
    expect(&mut app, "7 queens a side, proved");
}

#[test]
fn no_key_means_two_things_in_one_view() {
    for &view in ViewId::VARIANTS {
        let commands = actions::bindings_in(view).flat_map(|binding| &binding.commands);
        assert_eq!(
            commands.flat_map(|command| &command.keys).duplicates().collect_vec(),
            [] as [&KeyCode; 0],
            "{view}"
        );
    }
}

#[test]
fn no_key_edits_a_board_that_is_out_of_sight() {
    let mut app = empty(6);
    press(&mut app, " ");
    let before = app.workspace.question();
    for view in [
        ViewId::Tree,
        ViewId::Timeline,
        ViewId::SpeedUp,
        ViewId::Race,
        ViewId::Sweeps,
        ViewId::Separate,
    ] {
        go_to(&mut app, view);
        press(&mut app, " xf+-+*uc[");
        assert_eq!(app.workspace.question(), before, "{view}");
    }
}

#[test]
fn alt_with_a_key_is_not_that_key() {
    let mut app = empty(6);
    press(&mut app, " ");
    let alt_c = KeyEvent::new(KeyCode::Char('c'), crossterm::event::KeyModifiers::ALT);
    app.update(Event::Input(Input::Key(alt_c)));
    expect(&mut app, "alt-c does nothing");
    expect(&mut app, "1 pawn");
}

#[test]
fn digits_and_tab_reach_every_view_and_esc_leads_back() {
    let mut app = empty(6);
    for (keys, title) in [
        ("2", "[Tree]"),
        ("\t", "[Timeline]"),
        ("3", "[Race]"),
        ("2", "[Timeline]"),
        ("\t\t", "[Steps]"),
        ("1\t", "[Your program]"),
        ("31", "[Solve]"),
        ("4\t\t", "[N+k queens]"),
    ] {
        press(&mut app, keys);
        expect(&mut app, title);
    }
    press(&mut app, "\x1b");
    expect(&mut app, "4 solutions");
}

#[test]
fn esc_in_another_view_goes_back_and_leaves_the_run_alone() {
    let mut app = four_workers(STANDSTILL);
    "\n2\x1b".chars().for_each(|key| send(&mut app, key));
    app.update(Event::Tick);
    expect(&mut app, "Solving");
    press(&mut app, "\x1b");
    expect(&mut app, "Cancelled");
}

/// Where the corners of the panels are, and the letters under the board.
fn landmarks(app: &mut App, size: (u16, u16)) -> Vec<(usize, usize)> {
    let screen = render(app, size, PLAIN);
    let corners = screen.lines().enumerate().flat_map(|(row, line)| {
        let is_files = line.split_whitespace().join(" ").contains("a b c d e f");
        let is_landmark = move |symbol| symbol == '╭' || (is_files && symbol == 'f');
        line.chars()
            .positions(is_landmark)
            .take(if is_files { 1 } else { 9 })
            .map(move |column| (row, column))
    });
    corners.collect()
}

#[test]
fn the_board_and_the_panels_stay_put_through_edit_solve_finish_and_stepping() {
    for size in [(80, 24), (100, 30), (120, 36), (160, 48), (200, 55)] {
        let mut app = four_workers(STANDSTILL);
        let first = landmarks(&mut app, size);
        assert!(first.len() >= 4, "{first:?}");
        press(&mut app, "l ");
        assert_eq!(landmarks(&mut app, size), first, "after an edit at {size:?}");
        send(&mut app, '\n');
        run_until(&mut app, all_have_begun);
        assert_eq!(landmarks(&mut app, size), first, "during a solve at {size:?}");
        for keys in ["!", "n", "t", "D", "i999999\n\x1b"] {
            press(&mut app, keys);
            assert_eq!(landmarks(&mut app, size), first, "after {keys:?} at {size:?}");
        }
    }
}

#[test]
fn at_80_by_24_no_text_is_cut_and_the_way_out_is_always_shown() {
    let mut app = four_workers(Pace::Rate(1e6));
    let check = |app: &mut App, after: &str| {
        for theme in [PLAIN, RICH] {
            let screen = render(app, (80, 24), theme);
            assert_eq!(app.shortened_lines(), [] as [String; 0], "after {after:?}:\n{screen}");
        }
    };
    for &view in ViewId::VARIANTS {
        go_to(&mut app, view);
        for keys in ["", "\n", "n", "n", "D", "D"] {
            if matches!(view, ViewId::Steps | ViewId::Program) && keys == "\n" {
                continue;
            }
            press(&mut app, keys);
            check(&mut app, &format!("{keys} in {view}"));
            let screen = render(&mut app, (80, 24), PLAIN);
            assert!(screen.ends_with("1-4 sections  : actions  ? help  q quit"), "{screen}");
        }
        for popup in ["?", ":", "m", "o", "s"] {
            press(&mut app, popup);
            check(&mut app, popup);
            assert!(
                popup != "?" || !render(&mut app, (80, 24), PLAIN).contains("↓ more"),
                "{view}"
            );
            press(&mut app, "\x1b");
        }
    }
}

#[test]
fn a_board_of_20_by_20_is_whole_at_80_by_24_and_larger_ones_are_halved() {
    let mut app = empty(20);
    let screen = render(&mut app, (80, 24), PLAIN);
    assert!(
        screen.contains("│20 ") && screen.contains("│ 1 ") && screen.contains("r s t"),
        "{screen}"
    );
    press(&mut app, "S36\n");
    press(&mut app, &"j".repeat(35));
    let halved = render(&mut app, (80, 24), RICH);
    assert!(halved.contains("a1: free") && !halved.contains('↑'), "{halved}");
    press(&mut app, ":whole board\n");
    assert!(render(&mut app, (80, 24), RICH).contains('↑'));
}

#[test]
fn shrinking_the_board_names_what_falls_off() {
    let mut app = empty(8);
    app.workspace.editor.cursor = Square::new(7, 7);
    press(&mut app, " -");
    expect(&mut app, "the pawn on h1 no longer fits; u brings it back");
    press(&mut app, "u");
    expect(&mut app, "8×8 · 1 pawn");
}

#[test]
fn more_threads_and_depth_count_from_what_the_run_had() {
    let mut app = empty(8);
    app.workspace.options.run.pool.threads = None;
    app.workspace.options.run.pool.pace = Pace::Rate(1e6);
    press(&mut app, "jlll C");
    let last = app.workspace.runs.last_choices();
    let (workers, depth) = last.workers.zip(last.depth).unwrap();
    assert!(workers >= 4);
    press(&mut app, "m");
    expect(&mut app, &format!("auto ({workers} in the last run)"));
    press(&mut app, "\x1bt");
    expect(&mut app, &format!("threads: {}", workers + 1));
    press(&mut app, ">");
    expect(&mut app, &format!("split depth: {}", depth + 1));
}

#[test]
fn a_long_run_is_lost_only_after_a_question() {
    let mut app = four_workers(STANDSTILL);
    send(&mut app, '\n');
    app.workspace.runs.long_seconds = 0.0;
    run_until(&mut app, all_have_begun);
    let board = app.workspace.editor.board().clone();
    for key in [' ', 'q', 'C', '+', '\n'] {
        send(&mut app, key);
        expect(&mut app, "Stop the run?");
        send(&mut app, 'n');
        app.update(Event::Tick);
        expect(&mut app, "Solving");
        assert!(app.exit().is_none() && *app.workspace.editor.board() == board, "{key:?}");
    }
    "l y".chars().for_each(|key| send(&mut app, key));
    settle(&mut app);
    expect(&mut app, "2 pawns");
    assert!(latest(&app).is_none());
}

#[test]
fn the_tour_leaves_the_board_as_it_was_and_swallows_the_key_that_ends_it() {
    let mut app = empty(6);
    press(&mut app, " ");
    let before = app.workspace.editor.document().clone();
    "0 ".chars().for_each(|key| send(&mut app, key));
    expect(&mut app, "Tour 2 of 7");
    press(&mut app, "c");
    expect(&mut app, "6×6 · 1 pawn");
    assert_eq!(app.workspace.editor.document(), &before);
}

#[test]
fn each_section_at_rest() {
    let mut app = empty(8);
    for (keys, name) in [
        ("2", "inspect"),
        ("3", "compare"),
        ("4\t", "puzzles_armies"),
        ("\t\n", "puzzles_n_plus_k"),
        ("1:", "actions"),
    ] {
        press(&mut app, keys);
        insta::assert_snapshot!(name, render(&mut app, (80, 24), PLAIN));
    }
}
