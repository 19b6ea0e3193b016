//! The heat map and the pawn map, beside their count.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::{
    table::{Table, rounded},
    timing::{Bench, in_turns, program, run_once, seconds_within},
};

/// The section `heat` passes over boards whose count takes longer than this many seconds.
const LONGEST_COUNT: f64 = 0.6;

pub fn beside_count(_: &Bench) {
    let commands = ["count", "heat", "pawns"];
    let table = Table::begin("seconds", &commands);
    for board in ["10-10.txt", "12-6.txt", "sampled/18-60.txt --estimate"] {
        let times = in_turns(2, commands.map(|command| format!("{command} {board} --threads 2")));
        table.row(board, times.map(rounded));
    }
}

#[derive(Default)]
struct WorstBoard {
    ratio: f64,
    name: String,
}

pub fn heat(bench: &Bench) {
    let mut worst = BTreeMap::<String, WorstBoard>::new();
    let mut boards = 0;
    let mut measure = |name: String, arguments: &str| {
        let arguments = format!("{arguments} --threads 2 --json");
        if seconds_within(&format!("count {arguments}"), LONGEST_COUNT).is_none() {
            return;
        }
        let run: Value =
            serde_json::from_str(&run_once(program(&format!("count {arguments}"))).output).unwrap();
        let [count, heat] =
            in_turns(2, ["count", "heat"].map(|command| format!("{command} {arguments}")));
        let entry = worst.entry(run["engine"].as_str().unwrap().to_owned()).or_default();
        if heat / count > entry.ratio {
            *entry = WorstBoard { ratio: heat / count, name };
        }
        boards += 1;
    };
    for arguments in
        ["-n 15", "-n 16", "-n 17", "14-3.txt", "14-30.txt", "-n 30 --place 4", "-n 50 --place 3"]
    {
        measure(arguments.to_owned(), arguments);
    }
    let mut random = fastrand::Rng::with_seed(24);
    for number in 0..45 {
        let side = random.usize(11..=15);
        let pawns = random.usize(..=[4, 12, side * side / 3][number % 3]);
        let queens = if number % 4 == 0 { random.usize(4..=side + 3) } else { side };
        let board = bench.random_board(side, pawns, &mut random);
        measure(
            format!("side {side}, {pawns} pawns, {queens} queens"),
            &format!("{board} --place {queens}"),
        );
    }
    println!("heat over count, at worst on {boards} boards:");
    for (engine, WorstBoard { ratio, name }) in worst {
        println!("  {engine:<8} {ratio:.1}  {name}");
    }
}

pub fn pawns(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(25);
    let small: Vec<usize> = (0..=40).chain((45..=90).step_by(5)).collect();
    for (side, pawn_counts) in
        [(10, &small[..]), (12, &[0, 3, 5, 7, 9, 11, 13, 15, 17, 19, 22, 26, 32, 45, 70])]
    {
        let timed = pawn_counts.iter().map(|&pawns| {
            let board = bench.random_board(side, pawns, &mut random);
            (run_once(program(&format!("pawns {board} --threads 2"))).seconds, pawns)
        });
        let (slowest, pawns) = timed.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        println!(
            "{} boards of side {side}: at most {slowest:.2} s, with {pawns} pawns",
            pawn_counts.len()
        );
    }
}
