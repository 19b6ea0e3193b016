//! Slides of real runs.

use itertools::Itertools;
use serde_json::Value;
use strum::VariantArray;

use super::*;
use crate::{
    board::{Board, Piece, Place, Square},
    engine::Engine,
    lab::WorkSpan,
    problem::{
        Problem, Question, RunOptions,
        count::{CountOptions, CountRequest},
    },
    schedule::{Monitor, PoolOptions, Scheduler, Span},
};

fn question() -> Question {
    let mut board = Board::new(8, 8).unwrap();
    board.put(Square::new(1, 3), Piece::Pawn).unwrap();
    Question { board, place: Place::Exactly(8), unique: false }
}

fn recorded(scheduler: Scheduler) -> Monitor {
    let options = CountOptions { engine: Engine::Bitmask, depth: Some(2), ..<_>::default() };
    let pool =
        PoolOptions { threads: Some(3), scheduler, timeline: true, map: true, ..<_>::default() };
    let request = CountRequest { question: question(), options };
    let mut handle = request.start(&RunOptions { pool, ..<_>::default() }).unwrap();
    handle.wait().unwrap();
    handle.monitor
}

fn json_of(slide: Slide, caption: &Caption) -> Value {
    serde_json::from_str(&slide.export(SlideFormat::Json, caption)).unwrap()
}

#[test]
fn every_slide_names_its_board_and_escapes_what_it_is_given() {
    let monitor = recorded(Scheduler::Steal);
    let mut run = RunLanes::of("<run>", &monitor);
    run.lanes[0].name = "<a> & \"b\"".to_owned();
    let runs = [run];
    let chart = WorkSpan::of_run(&monitor).unwrap().chart();
    let cells = monitor.map().unwrap().cells();
    let worker_names = &vec!["<a>".to_owned(); 3];
    let tree = Slide::Tree { cells: &cells, root: cells.top(), worker_names };
    let caption = Caption::of(&question(), "<b>old\u{1b}".to_owned());
    for slide in [Slide::Chart(&chart), Slide::Race(&runs), Slide::Timeline(&runs), tree] {
        let svg = slide.export(SlideFormat::Svg, &caption);
        assert!(svg.contains(r#"viewBox="0 0 1280 720""#));
        assert!(svg.contains("8 queens on the 8×8 board with a pawn on d7"));
        assert!(svg.contains("&lt;b&gt;old"));
        assert!(["<a>", "<run>", "\u{1b}", "NaN", "inf"].iter().all(|text| !svg.contains(text)));
    }
    let csv = Slide::Timeline(&runs).export(SlideFormat::Csv, &caption);
    assert_eq!(csv.lines().count(), 1 + runs[0].lanes.iter().flat_map(|lane| &lane.spans).count());
}

#[test]
fn the_data_add_up_to_the_run() {
    let caption = Caption::of(&question(), String::new());
    let monitors = Scheduler::VARIANTS.iter().map(|&scheduler| recorded(scheduler)).collect_vec();
    let nodes = monitors[0].snapshot().nodes();
    let runs = monitors.iter().map(|monitor| RunLanes::of("a, \"b\"", monitor)).collect_vec();
    let race = Slide::Race(&runs).export(SlideFormat::Csv, &caption);
    let start = format!(r#""a, ""b""",3,,{nodes},"#);
    assert_eq!(race.lines().filter(|line| line.starts_with(&start)).count(), 4);

    let cells = monitors[0].map().unwrap().cells();
    let tree =
        json_of(Slide::Tree { cells: &cells, root: cells.top(), worker_names: &[] }, &caption);
    let rows = tree["rows"].as_array().unwrap().iter();
    let children = rows.filter(|row| row["parent"] == 0).map(|row| row["nodes"].as_u64().unwrap());
    assert_eq!(children.sum::<u64>(), nodes);

    assert_eq!(
        Slide::Timeline(&runs[..1]).export(SlideFormat::Json, &caption),
        monitors[0].chrome_trace()
    );
    let both = json_of(Slide::Timeline(&runs[..2]), &caption);
    let processes = both["traceEvents"].as_array().unwrap().iter().map(|event| &event["pid"]);
    assert_eq!(processes.dedup().collect_vec(), [1, 2]);
}

#[test]
fn a_run_of_many_short_tasks_makes_a_small_file() {
    let mut run = RunLanes::of("", &recorded(Scheduler::Static));
    let span = |number: u32| {
        let start = f64::from(number) * 1e-3;
        Span { start, end: start + 9e-4, busy: 9e-4, tasks: 1, steals: 1, ..Span::default() }
    };
    run.snapshot.seconds = 2.0;
    run.lanes[0].spans = (0..2000).map(span).collect();
    run.lanes = vec![run.lanes[0].clone(); 256];
    let svg = Slide::Timeline(&[run]).export(SlideFormat::Svg, &Caption::default());
    assert!((100_000..1_000_000).contains(&svg.len()), "{}", svg.len());
}
