//! How well work is shared: among workers, and among shards.

use crate::{
    table::{Table, rounded},
    timing::{Bench, in_turns},
};

pub fn workers(bench: &Bench) {
    let count = "count 15-0.txt --engine bitmask --disable symmetry";
    let trace = bench.scratch.path().join("trace.json");
    let settings = [
        ("one thread", "--threads 1 --scheduler static".to_owned()),
        ("two, under steal", "--threads 2".to_owned()),
        ("two, under queue", "--threads 2 --scheduler queue".to_owned()),
        ("two, with --trace", format!("--threads 2 --trace {}", trace.display())),
    ];
    let times = in_turns(4, settings.each_ref().map(|(_, options)| format!("{count} {options}")));
    println!("{count}\n");
    let table = Table::begin("workers", &["seconds", "speed-up"]);
    for ((name, _), seconds) in settings.iter().zip(times) {
        table.row(name, [rounded(seconds), format!("{:.2}", times[0] / seconds)]);
    }
}

pub fn shards(_: &Bench) {
    let table = Table::begin("16 shards of", &["slowest over mean", "sum over the whole run"]);
    for (question, rounds) in [("count -n 18", 5), ("peace -n 21", 1)] {
        let commands: [String; 17] = std::array::from_fn(|index| match index {
            0 => format!("{question} --threads 1"),
            shard => format!("{question} --threads 1 --shard {shard}/16 --json"),
        });
        let [whole, shards @ ..] = in_turns(rounds, commands);
        let sum: f64 = shards.iter().sum();
        let slowest = shards.into_iter().fold(0.0, f64::max);
        table.row(question, [16.0 * slowest / sum, sum / whole].map(|ratio| format!("{ratio:.2}")));
    }
}
