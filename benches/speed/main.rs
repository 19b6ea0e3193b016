//! Times the release build against a baseline program, as ratios taken in one run.
//!
//!     cargo bench -- BASELINE [SECTION...]
//!
//! BASELINE reads a grid on standard input and prints its count. The unit U is its time on the
//! empty 15×15 board. Each figure is the best of a few runs of the whole process.

#[path = "../../tests/common/mod.rs"]
mod common;
mod counting;
mod finding;
mod fit;
mod maps;
mod problems;
mod programs;
mod sampling;
mod searching;
mod timing;
mod watching;

use std::path::Path;

use itertools::Itertools;
use timing::Bench;

type Section = fn(&Bench);

const SECTIONS: &[(&str, Section)] = &[
    ("search", searching::engines),
    ("workers", searching::workers),
    ("screen", watching::screen),
    ("pace", watching::pace),
    ("keys", watching::keys),
    ("watch", programs::slowdown),
    ("tasks", programs::many_tasks),
    ("counting", counting::reference_boards),
    ("random", counting::random_boards),
    ("drawn", counting::drawn_boards),
    ("fit", fit::factors),
    ("empty", counting::empty_boards),
    ("few-pawns", counting::few_pawns),
    ("shards", counting::shards),
    ("estimates", sampling::estimates),
    ("honesty", sampling::honesty),
    ("live", sampling::on_screen),
    ("heat", maps::heat),
    ("pawns", maps::pawns),
    ("peace", problems::peace),
    ("separate", problems::separate),
    ("find", finding::beside_count),
    ("most", finding::most_queens),
    ("csplib", finding::csplib),
];

fn main() {
    let arguments =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect_vec();
    let Some((baseline, chosen)) =
        arguments.split_first().filter(|(baseline, _)| Path::new(baseline).is_file())
    else {
        let names = SECTIONS.iter().map(|(name, _)| name).join("|");
        return println!("usage: cargo bench -- BASELINE [{names}]...");
    };
    let bench = Bench::new(Path::new(baseline));
    println!("U = {:.3} s", bench.unit);
    for (name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            println!("\n{name}");
            section(&bench);
        }
    }
}
