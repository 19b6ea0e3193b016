//! Running the program and the baseline against the clock.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use itertools::Itertools;

use crate::common::{command, project_file, reference_counts, success};

pub struct Bench {
    baseline: PathBuf,
    /// U, in seconds.
    pub unit: f64,
    pub scratch: tempfile::TempDir,
}

/// The quickest of some runs.
pub struct BestRun {
    pub seconds: f64,
    pub output: String,
}

/// What one run took, up to its end or its limit.
pub struct Usage {
    pub seconds: f64,
    pub megabytes: u64,
}

pub fn time(runs: usize, mut command: impl FnMut() -> Command) -> BestRun {
    let run = |_| {
        let start = Instant::now();
        let output = success(command().output().unwrap());
        BestRun { seconds: start.elapsed().as_secs_f64(), output }
    };
    (0..runs).map(run).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

/// Boards are named by their files in `benches/boards`.
pub fn program(arguments: &str) -> Command {
    command(&project_file("benches/boards"), arguments)
}

pub fn seconds(runs: usize, arguments: &str) -> f64 {
    time(runs, || program(arguments)).seconds
}

/// The best times of several commands, run in turns so that drift hits them alike.
pub fn in_turns<const N: usize>(runs: usize, commands: [String; N]) -> [f64; N] {
    (0..runs).fold([f64::MAX; N], |best, _| {
        std::array::from_fn(|index| best[index].min(seconds(1, &commands[index])))
    })
}

/// Prints how even the shards of `question` are, and what they cost over the whole.
pub fn sixteen_shards(question: &str, runs: usize) {
    let commands: [String; 17] = std::array::from_fn(|index| match index {
        0 => format!("{question} --threads 1"),
        shard => format!("{question} --threads 1 --shard {shard}/16 --json"),
    });
    let [whole, shards @ ..] = in_turns(runs, commands);
    let sum: f64 = shards.iter().sum();
    let slowest = shards.into_iter().fold(0.0, f64::max);
    println!(
        "  16 shards of {question}: slowest {:.2} times the mean, together {:.2} times the whole",
        16.0 * slowest / sum,
        sum / whole
    );
}

pub fn check(board: &str, output: &str) {
    assert!(
        reference_counts().contains(&(board.to_owned(), output.to_owned())),
        "{board} gave {output}"
    );
}

/// Where Linux tells it, the peak memory of a process in megabytes.
pub fn peak_megabytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

/// Runs `arguments` for at most `limit` seconds.
pub fn watch(arguments: &str, limit: f64) -> Usage {
    let start = Instant::now();
    let mut child = program(arguments).stdout(Stdio::null()).spawn().unwrap();
    let mut megabytes = 0;
    while child.try_wait().unwrap().is_none() && start.elapsed().as_secs_f64() < limit {
        megabytes = peak_megabytes(child.id()).unwrap_or(megabytes);
        std::thread::sleep(Duration::from_micros(500));
    }
    let seconds = start.elapsed().as_secs_f64();
    child.kill().and_then(|()| child.wait()).unwrap();
    Usage { seconds, megabytes }
}

impl Bench {
    pub fn new(baseline: &Path) -> Self {
        let baseline = fs::canonicalize(baseline).unwrap();
        let mut bench = Self { baseline, unit: 0.0, scratch: tempfile::tempdir().unwrap() };
        bench.unit = bench.baseline_seconds("15-0", 5);
        bench
    }

    pub fn baseline_seconds(&self, board: &str, runs: usize) -> f64 {
        let file = project_file(&format!("benches/boards/{board}.txt"));
        let run = time(runs, || {
            let mut command = Command::new(&self.baseline);
            command.stdin(fs::File::open(&file).unwrap());
            command
        });
        check(board, &run.output);
        run.seconds
    }

    /// Times `arguments` on two threads, prints that in U, and returns the output.
    pub fn report(&self, arguments: &str) -> String {
        let arguments = format!("{arguments} --threads 2");
        let first = watch(&arguments, f64::MAX);
        let BestRun { seconds, output } =
            time(if first.seconds < 3.0 { 3 } else { 1 }, || program(&arguments));
        println!(
            "  {arguments:<62} {seconds:8.3} s {:7.3} U {:5} MB  {:.20}",
            seconds / self.unit,
            first.megabytes,
            output.lines().next().unwrap().trim()
        );
        output
    }

    /// Writes a board to a file, and gives its path.
    pub fn random_board(&self, side: usize, pawns: usize, random: &mut fastrand::Rng) -> String {
        let mut squares = [vec!['P'; pawns], vec!['.'; side * side - pawns]].concat();
        random.shuffle(&mut squares);
        let file = self.scratch.path().join("board.txt");
        fs::write(&file, squares.chunks(side).map(|row| row.iter().join("")).join("\n")).unwrap();
        file.display().to_string()
    }
}
