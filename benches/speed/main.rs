//! Times the release build, and prints the tables of `docs/benchmarks.md`.
//!
//!     cargo bench                  every section of that page
//!     cargo bench -- SECTION...    only those sections, which may be extra ones
//!     cargo bench -- --list        the names of all sections

mod baseline;
#[path = "../../tests/common/mod.rs"]
mod common;
mod counting;
mod finding;
mod machine;
mod maps;
mod problems;
mod programs;
mod sampling;
mod searching;
mod table;
mod timing;
mod watching;

use std::{process::ExitCode, time::Instant};

use itertools::Itertools;
use timing::Bench;

/// A name, what is measured, and the function that measures and prints it.
type Section = (&'static str, &'static str, fn(&Bench));

/// The sections of `docs/benchmarks.md`, in its order.
const PAGE_SECTIONS: &[Section] = &[
    ("baseline", "counting, beside a plain search in C", baseline::compare),
    ("boards", "boards with many pawns", counting::crowded_boards),
    ("empty", "the empty board by size", counting::empty_boards),
    ("large", "larger empty boards, extrapolated from one shard", counting::large_empty_boards),
    ("growth", "random boards by size and pawns", counting::growth),
    ("workers", "how well two workers share a search", searching::workers),
    ("maps", "estimates and maps, beside their count", maps::beside_count),
    ("peace", "peaceable armies", problems::peace),
    ("separate", "N+k queens", problems::separate),
    ("find", "one solution, and the most queens", finding::large_boards),
    ("csplib", "the Blocked n-Queens instances of CSPLib", finding::csplib),
    ("screen", "what the screen adds to a solve, and its cost when idle", watching::screen),
    ("keys", "how soon the screen answers a key", watching::keys),
    ("watch", "what `watch` adds to another program", programs::slowdown),
    ("tasks", "reading and checking another program's tasks", programs::many_tasks),
];

/// Sections for people who change the program, which run only by name.
const EXTRA_SECTIONS: &[Section] = &[
    ("choice", "`auto` against the best engine on random boards", counting::engine_choice),
    ("hardest", "14×14 with each number of pawns up to 60", counting::every_pawn_count),
    ("few-pawns", "`colour` against `join` with one and two pawns", counting::few_pawns),
    ("shards", "how even shards are, and what they add", searching::shards),
    ("estimates", "the time and error of estimates, at worst", sampling::estimates),
    ("coverage", "how often a count is within its estimate's error", sampling::coverage),
    ("live", "how soon the screen has an estimate", sampling::on_screen),
    ("heat", "the heat map over its count, at worst", maps::heat),
    ("pawns", "the pawn map, at worst", maps::pawns),
    ("rules", "the pruning rules of `peace --engine backtrack`", problems::backtrack_rules),
    ("find-count", "`find` against `count` on boards with few solutions", finding::beside_count),
    ("proofs", "proving the most queens on random boards", finding::proofs),
    ("pace", "how well slow motion keeps its rate", watching::pace),
];

fn main() -> ExitCode {
    let (flags, names): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    // `cargo test --all-targets` runs this too, without `--bench`, and must not wait for minutes.
    if flags != ["--bench"] {
        list_sections();
        return ExitCode::SUCCESS;
    }
    let find = |name| PAGE_SECTIONS.iter().chain(EXTRA_SECTIONS).find(|section| section.0 == name);
    let chosen = match names.iter().map(|name| find(name).ok_or(name)).try_collect() {
        Ok(_) if names.is_empty() => PAGE_SECTIONS.iter().collect_vec(),
        Ok(chosen) => chosen,
        Err(name) => {
            eprintln!("error: no section is named {name}; `cargo bench -- --list` names them");
            return ExitCode::FAILURE;
        }
    };
    println!("{}", machine::describe());
    let bench = Bench::new();
    let start = Instant::now();
    for (name, subject, run) in chosen {
        println!("\n{name}: {subject} (begun after {} s)\n", start.elapsed().as_secs());
        run(&bench);
    }
    println!("\nFinished after {} s.", start.elapsed().as_secs());
    ExitCode::SUCCESS
}

fn list_sections() {
    for (heading, sections) in
        [("`cargo bench` runs", PAGE_SECTIONS), ("Only by name", EXTRA_SECTIONS)]
    {
        println!("{heading}:");
        sections.iter().for_each(|(name, subject, _)| println!("  {name:<12}{subject}"));
    }
}
