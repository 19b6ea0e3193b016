//! Running programs against the clock, and making random boards for them.

use std::{
    fs,
    process::{Command, Stdio},
    sync::mpsc::{RecvTimeoutError, channel},
    thread,
    time::{Duration, Instant},
};

use itertools::Itertools;

use crate::{
    common::{command, project_file, reference_counts, success},
    table::{Table, or_dash, rounded},
};

/// A command is repeated up to this many times, until its runs have taken [`ENOUGH_SECONDS`] in all.
const MOST_RUNS: usize = 5;
const ENOUGH_SECONDS: f64 = 1.5;
const MEMORY_INTERVAL: Duration = Duration::from_millis(5);

/// What the sections share.
pub struct Bench {
    pub scratch: tempfile::TempDir,
}

impl Bench {
    pub fn new() -> Self {
        Self { scratch: tempfile::tempdir().unwrap() }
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

/// A process that succeeded.
pub struct Run {
    /// From its start to its exit.
    pub seconds: f64,
    /// Its peak memory when that was last looked at, which only Linux tells.
    pub megabytes: Option<u64>,
    pub output: String,
}

/// Boards are named by their files in `benches/boards`.
pub fn program(arguments: &str) -> Command {
    command(&project_file("benches/boards"), arguments)
}

pub fn run_once(mut command: Command) -> Run {
    let start = Instant::now();
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    let process = child.id();
    let (running, ended) = channel::<()>();
    let memory = thread::spawn(move || {
        let mut megabytes = None;
        while ended.recv_timeout(MEMORY_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            megabytes = megabytes.max(peak_megabytes(process));
        }
        megabytes
    });
    let output = success(child.wait_with_output().unwrap());
    let seconds = start.elapsed().as_secs_f64();
    drop(running);
    Run { seconds, megabytes: memory.join().unwrap(), output }
}

/// The quickest of a few runs, or the only run of a slow command.
pub fn quickest(mut command: impl FnMut() -> Command) -> Run {
    let start = Instant::now();
    (0..MOST_RUNS)
        .map(|_| run_once(command()))
        .take_while_inclusive(|_| start.elapsed().as_secs_f64() < ENOUGH_SECONDS)
        .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .unwrap()
}

/// Times our program as the page does: on two threads, whatever the machine has.
pub fn on_two_threads(arguments: &str) -> Run {
    quickest(|| program(&format!("{arguments} --threads 2")))
}

/// The best times of several commands, run in turns so that drift hits them alike.
pub fn in_turns<const N: usize>(rounds: usize, commands: [String; N]) -> [f64; N] {
    (0..rounds).fold([f64::MAX; N], |best, _| {
        std::array::from_fn(|index| best[index].min(run_once(program(&commands[index])).seconds))
    })
}

/// The seconds that `arguments` takes, or `None` if it had to be killed after `limit` seconds.
pub fn seconds_within(arguments: &str, limit: f64) -> Option<f64> {
    let start = Instant::now();
    let mut child = program(arguments).stdout(Stdio::null()).spawn().unwrap();
    while child.try_wait().unwrap().is_none() && start.elapsed().as_secs_f64() < limit {
        thread::sleep(Duration::from_micros(500));
    }
    let seconds = start.elapsed().as_secs_f64();
    child.kill().and_then(|()| child.wait()).unwrap();
    (seconds < limit).then_some(seconds)
}

/// Prints a table with a row for each command, and gives the runs. `answer` heads the column for the
/// first line of their output.
pub fn print_answers(answer: &str, commands: impl IntoIterator<Item = String>) -> Vec<Run> {
    let table = Table::begin("command", &[answer, "seconds", "MB"]);
    let measure = |arguments: String| {
        let run = on_two_threads(&arguments);
        let answer = run.output.lines().next().unwrap().to_owned();
        table.row(arguments, [answer, rounded(run.seconds), or_dash(run.megabytes)]);
        run
    };
    commands.into_iter().map(measure).collect()
}

/// Panics unless `output` is the count that `benches/boards/counts.tsv` has for `board`.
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
