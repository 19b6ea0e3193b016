//! `find`: beside `count`, for the most queens, on the largest boards and on CSPLib's instances.

use std::{fs, time::Instant};

use itertools::Itertools;
use serde_json::Value;

use crate::timing::{Bench, program, watch};

/// Boards that `count` does not finish in this many U give no ratio, and are passed over.
const LONGEST_COUNT: f64 = 0.5;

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

/// The times of `count` and `find` on one board, in U.
struct Lag {
    count: f64,
    find: f64,
    has_solution: bool,
}

impl Lag {
    /// The part that `find` took of what it is allowed.
    fn used(&self) -> f64 {
        self.find / (3.0 * self.count + 0.1)
    }
}

pub fn beside_count(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(79);
    let mut lags = Vec::new();
    for _ in 0..120 {
        let side = random.usize(20..=28);
        // Where boards go from having solutions to having none, and counts come within reach.
        let diagonals = random.usize(2 * side - 24..=2 * side - 16);
        let board = excluded_diagonals(bench, side, diagonals, &mut random);
        let limit = LONGEST_COUNT * bench.unit;
        let time_count = || watch(&format!("count {board} --threads 2"), limit).seconds;
        let first = time_count();
        if first < limit {
            let count = first.min(time_count());
            let finding = find(&board);
            let has_solution = finding.answer["found"] == true;
            lags.push(Lag {
                count: count / bench.unit,
                find: finding.seconds.min(find(&board).seconds) / bench.unit,
                has_solution,
            });
        }
    }
    for has_solution in [true, false] {
        let lags = lags.iter().filter(|lag| lag.has_solution == has_solution).collect_vec();
        let Some(worst) = lags.iter().max_by(|a, b| a.used().total_cmp(&b.used())) else {
            continue;
        };
        let count: f64 = lags.iter().map(|lag| lag.count).sum();
        let find: f64 = lags.iter().map(|lag| lag.find).sum();
        println!(
            "  {} boards {} a solution: find took {:.2} times count in all",
            lags.len(),
            if has_solution { "with" } else { "without" },
            find / count,
        );
        println!(
            "    at worst {:.0}% of 3 counts + 0.1 U: {:.3} U where count took {:.3} U",
            100.0 * worst.used(),
            worst.find,
            worst.count
        );
    }
    bench.report("find -n 1000");
    let board = bench.random_board(1000, 10_000, &mut random);
    bench.report(&format!("find {board} --place 5000"));
}

pub fn most_queens(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(18);
    for pawns in [10..30, 30..60, 60..100, 100..160] {
        let prove = |_| {
            let board = bench.random_board(18, random.usize(pawns.clone()), &mut random);
            let finding = find(&format!("{board} --place max"));
            assert_eq!(finding.answer["proved"], true);
            finding.seconds / bench.unit
        };
        let times = (0..25).map(prove).sorted_by(f64::total_cmp).collect_vec();
        println!(
            "  25 proofs on 18x18 with {pawns:?} pawns: median {:.3} U, worst {:.3} U",
            times[12], times[24]
        );
    }
    for board in ["16-dense", "20-40", "24-30", "32-30", "32-100", "48-40", "64-200"] {
        let Finding { seconds, answer } =
            find(&format!("most/{board}.txt --place max --time-limit 2"));
        println!(
            "  {board:<8} {:>3} queens, at most {:>3}, in {seconds:.2} s",
            answer["queens"].to_string(),
            answer["bound"].to_string()
        );
    }
}

/// The instances of CSPLib problem 080, from the folder that the variable `CSPLIB` names.
pub fn csplib(bench: &Bench) {
    let Some(folder) = std::env::var_os("CSPLIB") else {
        return println!("  set CSPLIB to a folder of Blocked n-Queens .param files");
    };
    let files =
        fs::read_dir(fs::canonicalize(folder).unwrap()).unwrap().map(|entry| entry.unwrap().path());
    let instances =
        files.filter(|file| file.extension().is_some_and(|extension| extension == "param"));
    let findings = instances.map(|file| find(&file.display().to_string())).collect_vec();
    let solved = findings.iter().filter(|finding| finding.answer["found"] == true).count();
    let seconds: f64 = findings.iter().map(|finding| finding.seconds).sum();
    println!(
        "  {} instances, {solved} with a solution: {seconds:.2} s, {:.2} U",
        findings.len(),
        seconds / bench.unit
    );
}
