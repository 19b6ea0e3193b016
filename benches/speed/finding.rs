//! `find`: beside `count`, for the most queens, on the largest boards and on CSPLib's instances.

use std::{fs, time::Instant};

use itertools::Itertools;
use serde_json::Value;

use crate::{
    table::{Table, or_dash, rounded},
    timing::{Bench, on_two_threads, program, seconds_within},
};

/// Boards that `count` does not finish in this many seconds give no ratio, and are passed over.
const LONGEST_COUNT: f64 = 0.75;

struct Finding {
    seconds: f64,
    answer: Value,
}

/// Runs `find` once on two threads, whatever its exit status.
fn find(arguments: &str) -> Finding {
    let start = Instant::now();
    let output = program(&format!("find {arguments} --threads 2 --json")).output().unwrap();
    let seconds = start.elapsed().as_secs_f64();
    Finding { seconds, answer: serde_json::from_slice(&output.stdout).unwrap() }
}

/// An empty board with holes all along `diagonals` random diagonals.
fn excluded_diagonals(
    bench: &Bench,
    side: usize,
    diagonals: usize,
    random: &mut fastrand::Rng,
) -> String {
    let each_way = 2 * side - 1;
    let excluded = random.choose_multiple(0..2 * each_way, diagonals);
    let symbol = |row: usize, column: usize| {
        let through = [row + column, each_way + row + side - 1 - column];
        if through.iter().any(|diagonal| excluded.contains(diagonal)) { 'x' } else { '.' }
    };
    let line = |row| (0..side).map(|column| symbol(row, column)).join("");
    let file = bench.scratch.path().join("diagonals.txt");
    fs::write(&file, (0..side).map(line).join("\n")).unwrap();
    file.display().to_string()
}

/// The seconds of `count` and `find` on one board.
struct Comparison {
    count: f64,
    find: f64,
    has_solution: bool,
}

pub fn beside_count(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(79);
    let compare = |_| {
        let side = random.usize(20..=28);
        // Where boards go from having solutions to having none, and counts come within reach.
        let diagonals = random.usize(2 * side - 24..=2 * side - 16);
        let board = excluded_diagonals(bench, side, diagonals, &mut random);
        let time_count = || seconds_within(&format!("count {board} --threads 2"), LONGEST_COUNT);
        let count = time_count()?.min(time_count()?);
        let finding = find(&board);
        let has_solution = finding.answer["found"] == true;
        Some(Comparison { count, find: finding.seconds.min(find(&board).seconds), has_solution })
    };
    let (with, without): (Vec<_>, Vec<_>) =
        (0..120).filter_map(compare).partition(|board| board.has_solution);
    let table = Table::begin("seconds", &["count in all", "find in all", "slowest find"]);
    for (kind, boards) in [("with", with), ("without", without)] {
        let count = boards.iter().map(|board| board.count).sum();
        let finds = || boards.iter().map(|board| board.find);
        let figures = [count, finds().sum(), finds().fold(0.0, f64::max)];
        table.row(format!("{} {kind} a solution", boards.len()), figures.map(rounded));
    }
}

pub fn large_boards(bench: &Bench) {
    let board = bench.random_board(1000, 10_000, &mut fastrand::Rng::with_seed(79));
    let table = Table::begin("on 1000×1000", &["seconds", "MB"]);
    for (name, question) in [
        ("1000 queens", "-n 1000".to_owned()),
        ("5000 among 10000 pawns", format!("{board} --place 5000")),
    ] {
        let run = on_two_threads(&format!("find {question}"));
        table.row(name, [rounded(run.seconds), or_dash(run.megabytes)]);
    }

    println!();
    let table = Table::begin("the most queens in 2 s", &["found", "upper bound", "seconds"]);
    for board in ["16-dense", "20-40", "24-30", "32-30", "32-100", "48-40", "64-200"] {
        let Finding { seconds, answer } =
            find(&format!("most/{board}.txt --place max --time-limit 2"));
        table.row(
            board,
            [answer["queens"].to_string(), answer["bound"].to_string(), rounded(seconds)],
        );
    }
}

pub fn proofs(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(18);
    let table = Table::begin("25 boards of side 18", &["median seconds", "slowest"]);
    for pawns in [10..30, 30..60, 60..100, 100..160] {
        let prove = |_| {
            let board = bench.random_board(18, random.usize(pawns.clone()), &mut random);
            let finding = find(&format!("{board} --place max"));
            assert_eq!(finding.answer["proved"], true);
            finding.seconds
        };
        let times = (0..25).map(prove).sorted_by(f64::total_cmp).collect_vec();
        table.row(format!("{pawns:?} pawns"), [times[12], times[24]].map(rounded));
    }
}

/// The instances of CSPLib problem 080, from the folder that the variable `CSPLIB` names.
pub fn csplib(_: &Bench) {
    let Some(folder) = std::env::var_os("CSPLIB") else {
        return println!("Left out. Set CSPLIB to a folder with the .param files of problem 080.");
    };
    let files =
        fs::read_dir(fs::canonicalize(folder).unwrap()).unwrap().map(|entry| entry.unwrap().path());
    let instances =
        files.filter(|file| file.extension().is_some_and(|extension| extension == "param"));
    let findings = instances.map(|file| find(&file.display().to_string())).collect_vec();
    let solved = findings.iter().filter(|finding| finding.answer["found"] == true).count();
    let seconds: f64 = findings.iter().map(|finding| finding.seconds).sum();
    println!("{} instances, {solved} with a solution: {} s", findings.len(), rounded(seconds));
}
