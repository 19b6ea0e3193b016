//! Times the release build against a baseline program, as ratios taken in one run.
//!
//!     cargo bench -- BASELINE [SECTION...]
//!
//! BASELINE reads a grid on standard input and prints its count. The unit U is its time on the
//! empty 15×15 board. Each figure is the best of a few runs of the whole process.

#[path = "../tests/common/mod.rs"]
mod common;
mod finding;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use common::{command, project_file, reference_counts, success, terminal::Terminal};
use itertools::Itertools;

type Section = fn(&Bench);

const SECTIONS: [(&str, Section); 11] = [
    ("search", search),
    ("workers", workers),
    ("counting", counting),
    ("random", random),
    ("empty", empty),
    ("peace", peace),
    ("separate", separate),
    ("shards", shards),
    ("find", finding::beside_count),
    ("most", finding::most_queens),
    ("csplib", finding::csplib),
];

struct Bench {
    baseline: PathBuf,
    unit: f64,
    scratch: tempfile::TempDir,
}

fn main() {
    let arguments =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect_vec();
    let Some((baseline, chosen)) =
        arguments.split_first().filter(|(baseline, _)| Path::new(baseline).is_file())
    else {
        return println!(
            "usage: cargo bench -- BASELINE [{}]...",
            SECTIONS.map(|(name, _)| name).join("|")
        );
    };
    let mut bench = Bench {
        baseline: fs::canonicalize(baseline).unwrap(),
        unit: 0.0,
        scratch: tempfile::tempdir().unwrap(),
    };
    bench.unit = bench.baseline_seconds("15-0", 5);
    println!("U = {:.3} s", bench.unit);
    for (name, section) in SECTIONS
        .into_iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|chosen| chosen == name))
    {
        println!("\n{name}");
        section(&bench);
    }
}

/// The best time of `runs`, and the output.
fn time(runs: usize, mut command: impl FnMut() -> Command) -> (f64, String) {
    let run = |_| {
        let start = Instant::now();
        let output = success(command().output().unwrap());
        (start.elapsed().as_secs_f64(), output)
    };
    (0..runs).map(run).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// Boards are named by their files in `benches/boards`.
fn program(arguments: &str) -> Command {
    command(&project_file("benches/boards"), arguments)
}

fn seconds(runs: usize, arguments: &str) -> f64 {
    time(runs, || program(arguments)).0
}

/// The best times of several commands, run in turns so that drift hits them alike.
fn in_turns<const N: usize>(runs: usize, commands: [String; N]) -> [f64; N] {
    (0..runs).fold([f64::MAX; N], |best, _| {
        std::array::from_fn(|index| best[index].min(seconds(1, &commands[index])))
    })
}

fn check(board: &str, output: &str) {
    assert!(
        reference_counts().contains(&(board.to_owned(), output.to_owned())),
        "{board} gave {output}"
    );
}

/// Where Linux tells it, the peak memory of a process in megabytes.
fn peak_megabytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

/// Runs `arguments` for at most `limit` seconds, giving its time and peak memory.
fn watch(arguments: &str, limit: f64) -> (f64, u64) {
    let (start, mut child, mut peak) =
        (Instant::now(), program(arguments).stdout(Stdio::null()).spawn().unwrap(), 0);
    while child.try_wait().unwrap().is_none() && start.elapsed().as_secs_f64() < limit {
        peak = peak_megabytes(child.id()).unwrap_or(peak);
        std::thread::sleep(Duration::from_micros(500));
    }
    let elapsed = start.elapsed().as_secs_f64();
    child.kill().and_then(|()| child.wait()).unwrap();
    (elapsed, peak)
}

impl Bench {
    fn baseline_seconds(&self, board: &str, runs: usize) -> f64 {
        let (seconds, output) = time(runs, || {
            let mut command = Command::new(&self.baseline);
            command.stdin(
                fs::File::open(project_file(&format!("benches/boards/{board}.txt"))).unwrap(),
            );
            command
        });
        check(board, &output);
        seconds
    }

    /// Times `arguments` on two threads, prints that in U, and returns the output.
    fn report(&self, arguments: &str) -> String {
        let arguments = format!("{arguments} --threads 2");
        let (first, peak) = watch(&arguments, f64::MAX);
        let (seconds, output) = time(if first < 3.0 { 3 } else { 1 }, || program(&arguments));
        println!(
            "  {arguments:<62} {seconds:8.3} s {:7.3} U {peak:5} MB  {:.20}",
            seconds / self.unit,
            output.lines().next().unwrap().trim()
        );
        output
    }

    fn random_board(&self, side: usize, pawns: usize, random: &mut fastrand::Rng) -> String {
        let mut squares = [vec!['P'; pawns], vec!['.'; side * side - pawns]].concat();
        random.shuffle(&mut squares);
        let file = self.scratch.path().join("board.txt");
        fs::write(&file, squares.chunks(side).map(|row| row.iter().join("")).join("\n")).unwrap();
        file.display().to_string()
    }
}

fn search(bench: &Bench) {
    let ratios = ["15-0", "12-6", "12-12", "14-1", "14-3"].map(|board| {
        let (seconds, output) =
            time(5, || program(&format!("count {board}.txt --engine simd --threads 1")));
        check(board, &output);
        let ratio = bench.baseline_seconds(board, 1) / seconds;
        println!("  simd on one thread, {board:<6} {ratio:6.1} times the baseline");
        ratio
    });
    println!("  geometric mean {:.1}", ratios.iter().product::<f64>().powf(0.2));
    let bitmask = seconds(5, "count 15-0.txt --engine bitmask --threads 1 --disable symmetry");
    println!("  bitmask without symmetry, 15-0: {:.2} U", bitmask / bench.unit);
}

fn workers(bench: &Bench) {
    for count in ["count 14-3.txt --engine simd", "count -n 17 --engine simd"] {
        let [one, two] = in_turns(5, [1, 2].map(|threads| format!("{count} --threads {threads}")));
        println!("  {count}: two threads are {:.2} times one", one / two);
    }
    let count = "count 15-0.txt --engine bitmask --disable symmetry";
    let trace = bench.scratch.path().join("trace.json");
    let options = [
        "1 --scheduler static".to_owned(),
        "2".to_owned(),
        "2 --scheduler queue".to_owned(),
        format!("2 --trace {}", trace.display()),
    ];
    let [sequential, steal, queue, traced] =
        in_turns(7, options.map(|options| format!("{count} --threads {options}")));
    println!(
        "  efficiency on two threads: steal {:.0}%, queue {:.0}%",
        50.0 * sequential / steal,
        50.0 * sequential / queue
    );
    println!("  recording and writing the timeline: {:+.1}%", 100.0 * (traced / steal - 1.0));

    let arguments =
        format!("{} --engine simd --threads 2", project_file("benches/boards/16-1.txt").display());
    let (mut plain, mut shown, mut peak) = (f64::MAX, f64::MAX, 0);
    for _ in 0..5 {
        plain = plain.min(common::json(&format!("count {arguments}"))["seconds"].as_f64().unwrap());
        let mut terminal = Terminal::open(&arguments, &[]);
        terminal.press("\r");
        while !terminal.screen().contents().contains("Solved") {
            std::thread::sleep(Duration::from_millis(250));
        }
        shown = shown.min(
            terminal
                .screen()
                .contents()
                .split("time ")
                .nth(1)
                .unwrap()
                .split(' ')
                .next()
                .unwrap()
                .parse()
                .unwrap(),
        );
        peak = peak.max(terminal.child.process_id().and_then(peak_megabytes).unwrap_or(0));
    }
    println!(
        "  under the screen, 16-1 with simd: {:+.1}%, {peak} MB",
        100.0 * (shown / plain - 1.0)
    );
}

fn counting(bench: &Bench) {
    for board in [
        "12-6", "12-12", "12-24", "12-43", "14-1", "14-3", "14-6", "14-30", "14-60", "16-1",
        "16-80",
    ] {
        check(board, &bench.report(&format!("count {board}.txt")));
    }
    bench.report("list 12-24.txt --skip 10000000000 --limit 1");
    bench.report("heat 12-24.txt");
    check("14-30", &bench.report("count 14-30.txt --memory 64M"));
}

fn random(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(12);
    // Half are drawn from 0 to 30 pawns, where the hardest boards are.
    let times = (0..100).map(|number| {
        let pawns = random.usize(..=if number % 2 == 0 { 30 } else { 144 });
        seconds(2, &format!("count {} --threads 2", bench.random_board(12, pawns, &mut random)))
            / bench.unit
    });
    let times = times.sorted_by(f64::total_cmp).collect_vec();
    println!("  100 boards of side 12: median {:.3} U, worst {:.3} U", times[50], times[99]);

    let ratios = (0..60).map(|_| {
        let side = random.usize(11..=14);
        let pawns =
            if random.bool() { random.usize(..=5) } else { random.usize(..=side * side / 3) };
        let count = format!("count {} --threads 2", bench.random_board(side, pawns, &mut random));
        let auto = seconds(2, &count);
        let single = |engine| {
            (0..2)
                .map(|_| watch(&format!("{count} --engine {engine}"), auto).0)
                .fold(f64::MAX, f64::min)
        };
        (
            auto / ["simd", "join", "sweep"].map(single).into_iter().fold(auto, f64::min),
            side,
            pawns,
            auto,
        )
    });
    let ratios = ratios.sorted_by(|a, b| b.0.total_cmp(&a.0)).collect_vec();
    let (mean, over) = (
        ratios.iter().map(|ratio| ratio.0).sum::<f64>() / 60.0,
        ratios.iter().filter(|ratio| ratio.0 > 1.5).count(),
    );
    println!(
        "  auto over the best engine on 60 boards of side 11 to 14: mean {mean:.2}, {over} above 1.5"
    );
    for (ratio, side, pawns, auto) in &ratios[..over.max(1)] {
        println!("    {ratio:.2} at side {side} with {pawns} pawns, where auto took {auto:.3} s");
    }
}

fn empty(bench: &Bench) {
    (16..=19).for_each(|side| drop(bench.report(&format!("count -n {side}"))));
}

fn peace(bench: &Bench) {
    [12, 13, 14, 16].into_iter().for_each(|side| drop(bench.report(&format!("peace -n {side}"))));
    for rule in ["", "--disable row-skip", "--disable bound", "--disable symmetry"] {
        let result = common::json(&format!("peace -n 8 --engine backtrack --threads 1 {rule}"));
        println!(
            "  backtrack, n = 8 {rule:<20} {:>12} nodes {:7.3} s",
            result["nodes"].to_string(),
            result["seconds"].as_f64().unwrap()
        );
    }
}

fn separate(bench: &Bench) {
    [(14, 1), (13, 2), (13, 3)]
        .into_iter()
        .for_each(|(side, pawns)| drop(bench.report(&format!("separate -n {side} -k {pawns}"))));
}

fn shards(_: &Bench) {
    let commands: [String; 17] = std::array::from_fn(|index| match index {
        0 => "count -n 18 --threads 1".to_owned(),
        shard => format!("count -n 18 --threads 1 --shard {shard}/16"),
    });
    let [whole, shards @ ..] = in_turns(5, commands);
    let (sum, slowest) = (shards.iter().sum::<f64>(), shards.into_iter().fold(0.0, f64::max));
    println!(
        "  16 shards of N = 18: slowest {:.2} times the mean, together {:.2} times the whole",
        16.0 * slowest / sum,
        sum / whole
    );
}
