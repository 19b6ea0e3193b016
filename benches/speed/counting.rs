//! Counting with the default options, and how its cost grows.

use itertools::Itertools;
use serde_json::Value;

use crate::{
    common,
    table::{Table, or_dash, rounded},
    timing::{
        Bench, check, in_turns, on_two_threads, print_answers, program, run_once, seconds_within,
    },
};

/// In the section `growth`, a board is counted if its estimate is at most this many core-seconds.
const LONGEST_COUNTED: f64 = 20.0;

/// Boards that the baseline would need minutes to years for.
pub fn crowded_boards(bench: &Bench) {
    let boards = ["12-24", "14-6", "14-30", "14-60", "16-80"];
    let runs = print_answers("solutions", boards.map(|board| format!("count {board}.txt")));
    boards.iter().zip(runs).for_each(|(board, run)| check(board, &run.output));

    let skip = "list 12-24.txt --skip 10000000000 --limit 1";
    println!("\n{skip}: {} s", rounded(on_two_threads(skip).seconds));

    let mut random = fastrand::Rng::with_seed(12);
    // Half are drawn from 0 to 30 pawns, where the hardest boards are.
    let times = (0..100).map(|number| {
        let pawns = random.usize(..=if number % 2 == 0 { 30 } else { 144 });
        let board = bench.random_board(12, pawns, &mut random);
        run_once(program(&format!("count {board} --threads 2"))).seconds
    });
    let times = times.sorted_by(f64::total_cmp).collect_vec();
    let [median, slowest] = [times[50], times[99]].map(rounded);
    println!("100 random boards of side 12: median {median} s, slowest {slowest} s");
}

pub fn empty_boards(_: &Bench) {
    print_answers("solutions", (16..=21).map(|side| format!("count -n {side}")));
}

pub fn large_empty_boards(_: &Bench) {
    let table = Table::begin("sample", &["core-seconds", "MB", "core-hours in all"]);
    for (side, shards) in [(22, 32), (23, 128), (24, 512)] {
        let count = format!("count -n {side} --shard 1/{shards}");
        let run = run_once(program(&format!("{count} --threads 2 --json")));
        let seconds = core_seconds(&serde_json::from_str(&run.output).unwrap());
        let hours = seconds * f64::from(shards) / 3600.0;
        table.row(count, [rounded(seconds), or_dash(run.megabytes), rounded(hours)]);
    }
}

/// The CPU time of all workers, from a run's JSON.
fn core_seconds(result: &Value) -> f64 {
    let workers = result["workers"].as_array().unwrap();
    workers.iter().filter_map(|worker| worker["cpu_seconds"].as_f64()).sum()
}

/// Each side has one random order of its squares, and a board has pawns on the first few.
pub fn growth(bench: &Bench) {
    let sides = [12, 13, 14, 15, 16];
    let table = Table::begin("pawns", &sides.map(|side| format!("seconds at {side}×{side}")));
    for pawns in [0, 1, 2, 3, 5, 8, 12, 18, 25, 35, 50, 70] {
        let cell = |side: usize| {
            let board = bench.random_board(side, pawns, &mut fastrand::Rng::with_seed(side as u64));
            count_or_estimate(&board)
        };
        table.row(pawns, sides.map(cell));
    }
    println!("\n~ marks the program's own estimate, for a board that was not counted.");
}

/// The seconds on two threads, and the engine.
fn count_or_estimate(board: &str) -> String {
    let count = format!("count {board} --threads 2");
    let estimate = common::json(&format!("{count} --estimate"));
    let core_seconds = estimate["estimated_core_seconds"].as_f64().unwrap();
    let (mark, seconds, result) = if core_seconds > LONGEST_COUNTED {
        ("~", core_seconds / 2.0, estimate)
    } else {
        let run = run_once(program(&format!("{count} --json")));
        ("", run.seconds, serde_json::from_str(&run.output).unwrap())
    };
    format!("{mark}{} {}", rounded(seconds), result["engine"].as_str().unwrap())
}

/// 14×14 with every number of pawns up to 60, where no engine is quick in the middle.
pub fn every_pawn_count(bench: &Bench) {
    let mut random = fastrand::Rng::new();
    let table = Table::begin("pawns", &["seconds", "MB"]);
    for pawns in 0..=60 {
        let board = bench.random_board(14, pawns, &mut random);
        let run = run_once(program(&format!("count {board} --threads 2")));
        table.row(pawns, [rounded(run.seconds), or_dash(run.megabytes)]);
    }
}

pub fn engine_choice(bench: &Bench) {
    const BOARDS: usize = 60;
    let mut random = fastrand::Rng::with_seed(12);
    let choices = (0..BOARDS).map(|_| Choice::on_a_random_board(bench, &mut random));
    let choices = choices.sorted_by(|a, b| b.ratio.total_cmp(&a.ratio)).collect_vec();
    let mean = choices.iter().map(|choice| choice.ratio).sum::<f64>() / BOARDS as f64;
    println!("auto over the best engine on {BOARDS} boards of side 10 to 16: mean {mean:.2}");
    for Choice { ratio, side, pawns, auto } in &choices[..3] {
        println!("  {ratio:.2} at side {side} with {pawns} pawns, where auto took {auto:.3} s");
    }
}

/// How well `auto` chose on one board.
struct Choice {
    side: usize,
    pawns: usize,
    /// The seconds that `auto` took.
    auto: f64,
    /// Those over the best engine's.
    ratio: f64,
}

impl Choice {
    fn on_a_random_board(bench: &Bench, random: &mut fastrand::Rng) -> Self {
        let side = random.usize(10..=16);
        // Larger boards take minutes unless they have very few pawns or very many.
        let (few, many) = [(8, 8), (5, 22), (2, 38), (1, 55)][side.saturating_sub(13)];
        let pawns =
            if random.bool() { random.usize(..=few) } else { random.usize(many..=side * side / 2) };
        let count = format!("count {} --threads 2", bench.random_board(side, pawns, random));
        let [auto] = in_turns(2, [count.clone()]);
        let twice_each = ["simd", "join", "sweep", "colour"]
            .into_iter()
            .take(if pawns <= 2 { 4 } else { 3 })
            .flat_map(|engine| [engine; 2]);
        let times = twice_each
            .filter_map(|engine| seconds_within(&format!("{count} --engine {engine}"), auto));
        Self { side, pawns, auto, ratio: auto / times.fold(auto, f64::min) }
    }
}

/// `colour` against `join` with one and two pawns, away from the edges, where they cut a row and a column.
pub fn few_pawns(_: &Bench) {
    let mut random = fastrand::Rng::new();
    let table = Table::begin("core-seconds", &["colour", "join"]);
    for (pawns, side) in itertools::iproduct!(1..=2, 15..=20) {
        let mut inside = || random.choose_multiple(1..side - 1, pawns);
        let squares = std::iter::zip(inside(), inside());
        let pawns = squares.map(|(row, column)| format!("--pawn {row},{column}")).join(" ");
        let board = format!("-n {side} {pawns}");
        let times = ["colour", "join"]
            .map(|engine| sampled_core_seconds(&format!("count {board} --engine {engine}")));
        table.row(board, times.map(rounded));
    }
}

/// The CPU time of `count`; if that is long, extrapolated from one shard.
fn sampled_core_seconds(count: &str) -> f64 {
    const SAMPLE_SECONDS: f64 = 40.0;
    let estimate = common::json(&format!("{count} --estimate"))["estimated_core_seconds"].as_f64();
    let shards = (estimate.unwrap() / SAMPLE_SECONDS).ceil();
    shards * core_seconds(&common::json(&format!("{count} --threads 2 --shard 1/{shards}")))
}
