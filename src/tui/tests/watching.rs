//! Slow motion, the workers' boards, the search tree, the timeline and the race.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::*;
use crate::{board::naive, figures::counted, schedule::WorkerSnapshot};

/// The width of the board's panel at 80 by 24.
const BOARD_PANEL: usize = 39;

/// The screen without the figures and graphs that depend on the clock or the machine.
fn steady(app: &mut App, size: (u16, u16), theme: Theme) -> String {
    let screen = render(app, size, theme);
    let changing = ["time", "%", "/s", " 0┤", " 0+"];
    let steady_part = |line: &str| {
        let is_changing = changing.iter().any(|word| line.contains(word));
        line.chars().take(if is_changing { BOARD_PANEL } else { usize::MAX }).collect::<String>()
    };
    screen.lines().map(steady_part).join("\n")
}

/// Drawing the tree starts a search for the levels that its map lacks.
fn fill_in(app: &mut App) {
    render(app, (80, 24), PLAIN);
    settle(app);
}

/// Clicks on the first place where the screen says `text`.
fn click(app: &mut App, text: &str) {
    let screen = render(app, (100, 30), PLAIN);
    let find =
        |(row, line): (u16, &str)| Some((row, line[..line.find(text)?].chars().count() as u16));
    let (row, column) = (0..)
        .zip(screen.lines())
        .find_map(find)
        .unwrap_or_else(|| panic!("no {text:?} in\n{screen}"));
    let kind = MouseEventKind::Down(MouseButton::Left);
    app.update(Event::Input(Input::Mouse(MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    })));
}

#[test]
fn each_worker_has_a_board_and_can_be_followed() {
    let mut app = four_workers(STANDSTILL);
    send(&mut app, '\n');
    run_until(&mut app, all_have_begun);
    send(&mut app, 'v');
    insta::assert_snapshot!("workers_80x24", steady(&mut app, (80, 24), PLAIN));
    insta::assert_snapshot!("workers_ascii", steady(&mut app, (80, 24), ASCII));
    expect(&mut app, "worker 1 is here");
    click(&mut app, "worker 3");
    expect(&mut app, "worker 3 is here");
}

#[test]
fn the_finished_tree_is_explored_with_a_cursor() {
    let mut app = four_workers(Pace::Rate(1e5));
    press(&mut app, "\n2");
    fill_in(&mut app);
    insta::assert_snapshot!("tree_80x24", render(&mut app, (80, 24), PLAIN));
    let run = latest(&app).unwrap();
    expect(&mut app, &format!("nodes {}, 100.00% of all", crate::figures::grouped(run.nodes())));
    expect(&mut app, &format!("solutions {}", run.found));
    press(&mut app, "jlj+");
    fill_in(&mut app);
    insta::assert_snapshot!("tree_zoomed_ascii", render(&mut app, (80, 24), ASCII));
    press(&mut app, "g");
    expect(&mut app, "100.00% of all");
}

#[test]
fn the_tree_opens_down_to_single_nodes_after_a_run_at_full_speed() {
    let mut app = four_workers(Pace::Off);
    press(&mut app, "\n2");
    press(&mut app, &"j".repeat(10));
    expect(&mut app, "there is nothing below this");
    expect(&mut app, "nodes 1,");
}

#[test]
fn a_quick_solve_is_slowed_unless_it_is_recorded() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = empty(8);
    app.workspace.options.run.pool.threads = None;
    app.workspace.options.run.pool.pace = Pace::Auto;
    send(&mut app, '\n');
    run_until(&mut app, |run| run.nodes() > 0);
    assert!(latest(&app).unwrap().workers.len() >= 4);
    expect(&mut app, "Slow motion");
    press(&mut app, "!");
    expect(&mut app, "Began in slow motion");
    expect(&mut app, "slowed time");

    app.workspace.options.trace = Some(folder.path().join("trace.json"));
    press(&mut app, "\n");
    assert!(!latest(&app).unwrap().was_paced);
}

#[test]
fn keys_change_the_pace_of_a_running_solve() {
    let mut app = four_workers(Pace::Rate(0.002));
    send(&mut app, '\n');
    for (key, rate) in [('.', "0.005"), ('.', "0.01"), (',', "0.005")] {
        send(&mut app, key);
        app.update(Event::Tick);
        expect(&mut app, &format!("Slow motion · {rate} nodes/s"));
    }
    click(&mut app, "! full speed");
    settle(&mut app);
    expect(&mut app, "Solved");
    press(&mut app, ",");
    expect(&mut app, "no solve is running");
}

#[test]
fn a_solve_can_be_hurried_or_cancelled_before_its_pace_is_chosen() {
    let mut app = four_workers(Pace::Auto);
    send(&mut app, '\n');
    press(&mut app, "\x1b");
    assert!(latest(&app).is_none());
    send(&mut app, '\n');
    press(&mut app, "!");
    assert!(!latest(&app).unwrap().was_paced);
    expect(&mut app, "Solved");
}

#[test]
fn engines_that_list_placements_show_sound_queens_and_every_engine_has_a_caption() {
    for (engine, parts) in
        [(Engine::Join, "Cases"), (Engine::Colour, "Cases"), (Engine::Sweep, "Stages")]
    {
        let mut app = four_workers(Pace::Rate(20.0));
        app.workspace.options.count.engine = engine;
        send(&mut app, '\n');
        let has_queens = |worker: &WorkerSnapshot| worker.totals.position.len() >= 2;
        run_until(&mut app, |run| {
            run.nodes() > 0 && (engine == Engine::Sweep || run.workers.iter().any(has_queens))
        });
        for worker in latest(&app).unwrap().workers {
            assert!(
                naive::is_solution(app.workspace.editor.board(), &worker.totals.position),
                "{engine}"
            );
        }
        let screen = render(&mut app, (200, 55), PLAIN);
        assert!(screen.contains(parts) && screen.contains(engine.wording().picture), "{screen}");
        let first_words = engine.wording().picture.split(' ').take(3).join(" ");
        assert!(render(&mut app, (80, 24), PLAIN).contains(&first_words), "{engine}");
    }
}

#[test]
fn each_worker_has_its_nodes_and_a_history_of_load_with_a_scale() {
    let mut app = four_workers(Pace::Rate(1e4));
    press(&mut app, "\n");
    let screen = render(&mut app, (80, 24), PLAIN);
    assert_eq!(
        [screen.matches("100%┤").count(), screen.matches(" 0┤").count()],
        [4, 4],
        "{screen}"
    );
    for worker in latest(&app).unwrap().workers {
        assert!(screen.contains(&counted(worker.totals.nodes, "node")), "{screen}");
    }
    assert!(!["cpu", "imbalance", "symmetry", "bitmask"].iter().any(|word| screen.contains(word)));
    press(&mut app, "D");
    ["cpu", "imbalance", "depth", "bitmask"].iter().for_each(|word| expect(&mut app, word));
}

#[test]
fn a_new_sweep_is_laid_over_the_last() {
    let mut app = four_workers(Pace::Rate(1e6));
    press(&mut app, "3\t\nd\n");
    expect(&mut app, "static");
    expect(&mut app, "farm");
    press(&mut app, "c");
    assert!(!render(&mut app, (80, 24), PLAIN).contains("static"));
}

#[test]
fn the_timeline_names_the_task_at_its_cursor() {
    let mut app = four_workers(Pace::Rate(1e5));
    press(&mut app, "\n2\tjj");
    let task_panel = |app: &mut App| {
        let screen = render(app, (70, 24), PLAIN);
        let panel = screen.lines().skip_while(|line| !line.contains("At the cursor"));
        panel.filter(|line| !line.contains(" for ")).take(5).join("\n")
    };
    let last = task_panel(&mut app);
    press(&mut app, "p");
    insta::assert_snapshot!("timeline_tasks", format!("{last}\n{}", task_panel(&mut app)));
    press(&mut app, "n");
    assert_eq!(task_panel(&mut app), last);
}

#[test]
fn the_timeline_says_from_whom_a_task_was_stolen() {
    let mut app = four_workers(Pace::Rate(2000.0));
    app.workspace.options.run.pool.scheduler = Scheduler::Steal;
    press(&mut app, "\n2\t");
    let watch = app.workspace.runs.latest().unwrap();
    let stolen = |lane| {
        watch.borrow().monitor.timeline()?.spans(lane).iter().find_map(|span| span.stolen_from)
    };
    let (lane, victim) = (0..4).find_map(|lane| Some((lane, stolen(lane)?))).unwrap();
    assert_ne!(lane, victim);
    press(&mut app, &"j".repeat(lane));
    let is_told = (0..500).any(|_| {
        let screen = render(&mut app, (100, 30), PLAIN);
        send(&mut app, 'p');
        screen.contains(&format!("stolen from worker {victim}"))
    });
    assert!(is_told);
}

#[test]
fn a_race_gives_every_scheduler_the_same_work_and_a_place() {
    let mut app = four_workers(Pace::Rate(1e4));
    press(&mut app, "C");
    let screen = render(&mut app, (80, 24), PLAIN);
    for word in ["steal", "static", "farm", "queue", "1st"] {
        assert!(screen.contains(word), "no {word} in\n{screen}");
    }
    assert_eq!(screen.matches("  idle ").count(), 4);
    assert_eq!(screen.matches("│ 3 ").count(), 4);
    expect(&mut app, "Slow motion");
    assert!(app.views.race.nodes().all_equal());

    press(&mut app, "tt\n");
    assert_eq!(render(&mut app, (80, 24), PLAIN).matches("│ 5 ").count(), 4);
    press(&mut app, "1+3");
    expect(&mut app, "race on your board");
}

#[test]
fn a_large_window_shows_presets_and_sections_can_be_clicked() {
    let mut app = empty(8);
    insta::assert_snapshot!(
        "first_160x48",
        steady(&mut app, (160, 48), ASCII).lines().skip(4).join("\n")
    );
    click(&mut app, "Inspect");
    click(&mut app, "Timeline");
    expect(&mut app, "each worker gets a lane");
}
