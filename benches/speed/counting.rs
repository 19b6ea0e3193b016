//! Counting with the default options.

use itertools::Itertools;

use crate::{
    common,
    timing::{Bench, Usage, check, seconds, sixteen_shards, watch},
};

pub fn reference_boards(bench: &Bench) {
    for board in [
        "12-6", "12-12", "12-24", "12-43", "14-1", "14-3", "14-6", "14-30", "14-60", "16-1",
        "16-80",
    ] {
        check(board, &bench.report(&format!("count {board}.txt")));
    }
    bench.report("list 12-24.txt --skip 10000000000 --limit 1");
    check("14-30", &bench.report("count 14-30.txt --memory 64M"));
}

pub fn random_boards(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(12);
    // Half are drawn from 0 to 30 pawns, where the hardest boards are.
    let times = (0..100).map(|number| {
        let pawns = random.usize(..=if number % 2 == 0 { 30 } else { 144 });
        seconds(2, &format!("count {} --threads 2", bench.random_board(12, pawns, &mut random)))
            / bench.unit
    });
    let times = times.sorted_by(f64::total_cmp).collect_vec();
    println!("  100 boards of side 12: median {:.3} U, worst {:.3} U", times[50], times[99]);

    let choices = (0..60).map(|_| Choice::on_a_random_board(bench, &mut random));
    let choices = choices.sorted_by(|a, b| b.ratio.total_cmp(&a.ratio)).collect_vec();
    let mean = choices.iter().map(|choice| choice.ratio).sum::<f64>() / 60.0;
    let over = choices.iter().filter(|choice| choice.ratio > 1.5).count();
    println!(
        "  auto over the best engine on 60 boards of side 10 to 16: mean {mean:.2}, {over} above 1.5"
    );
    for Choice { ratio, side, pawns, auto } in &choices[..over.max(1)] {
        println!("    {ratio:.2} at side {side} with {pawns} pawns, where auto took {auto:.3} s");
    }
}

/// 14×14 with every number of pawns up to 60, where no engine is quick in the middle.
pub fn drawn_boards(bench: &Bench) {
    let mut random = fastrand::Rng::new();
    for pawns in 0..=60 {
        let board = bench.random_board(14, pawns, &mut random);
        let Usage { seconds, megabytes } = watch(&format!("count {board} --threads 2"), f64::MAX);
        println!("  {pawns:>2} pawns {:7.3} U {megabytes:5} MB", seconds / bench.unit);
    }
}

/// How well `auto` chose.
struct Choice {
    side: usize,
    pawns: usize,
    /// Its seconds.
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
        let auto = seconds(2, &count);
        let twice_each = ["simd", "join", "sweep", "colour"]
            .into_iter()
            .take(if pawns <= 2 { 4 } else { 3 })
            .flat_map(|engine| [engine; 2]);
        let times =
            twice_each.map(|engine| watch(&format!("{count} --engine {engine}"), auto).seconds);
        Self { side, pawns, auto, ratio: auto / times.fold(auto, f64::min) }
    }
}

pub fn empty_boards(bench: &Bench) {
    (16..=20).for_each(|side| drop(bench.report(&format!("count -n {side}"))));
}

/// `colour` against `join` with one and two pawns, away from the edges, where they cut a row and a column.
pub fn few_pawns(bench: &Bench) {
    let mut random = fastrand::Rng::new();
    for (pawns, side) in itertools::iproduct!(1..=2, 15..=20) {
        let mut inside = || random.choose_multiple(1..side - 1, pawns);
        let squares = std::iter::zip(inside(), inside());
        let board = squares.map(|(row, column)| format!("--pawn {row},{column}")).join(" ");
        let [colour, join] = ["colour", "join"].map(|engine| {
            sampled_core_seconds(&format!("count -n {side} {board} --engine {engine}"))
        });
        println!(
            "  side {side} {board:<26} colour {:7.1} U, join {:7.1} U, {:.1} times as long",
            colour / 2.0 / bench.unit,
            join / 2.0 / bench.unit,
            join / colour
        );
    }
}

/// The CPU time of `count`; if that is long, extrapolated from one shard.
fn sampled_core_seconds(count: &str) -> f64 {
    const SAMPLE_SECONDS: f64 = 40.0;
    let estimate = common::json(&format!("{count} --estimate"))["estimated_core_seconds"].as_f64();
    let shards = (estimate.unwrap() / SAMPLE_SECONDS).ceil();
    let result = common::json(&format!("{count} --threads 2 --shard 1/{shards}"));
    let workers = result["workers"].as_array().unwrap();
    shards * workers.iter().filter_map(|worker| worker["cpu_seconds"].as_f64()).sum::<f64>()
}

pub fn shards(_: &Bench) {
    sixteen_shards("count -n 18", 5);
}
