//! Running the real program, for the tests and the benchmark.

#![allow(dead_code, reason = "each test binary uses its own part of this")]

pub mod terminal;

use std::{
    io::Write,
    path::{Path, PathBuf},
    process::{Child, Command, Output, Stdio},
    time::{Duration, Instant},
};

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_nq-tui");

/// A file of the project.
pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A fresh folder with copies of some files from the folder `group` of the fixtures.
pub fn with_fixtures(group: &str, names: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let fixtures = project_file("tests/fixtures").join(group);
    for name in names {
        std::fs::copy(fixtures.join(name), folder.path().join(name)).unwrap();
    }
    folder
}

/// The program in `folder`, with arguments split at spaces.
pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.current_dir(folder).args(arguments.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn spawn(folder: &Path, arguments: &str) -> Child {
    command(folder, arguments).spawn().unwrap()
}

pub fn run_with_input(arguments: &str, input: &str) -> Output {
    let mut child = spawn(&project_file(""), arguments);
    // The program may refuse its arguments before it reads anything.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

pub fn run_in(folder: &Path, arguments: &str) -> Output {
    command(folder, arguments).stdin(Stdio::null()).output().unwrap()
}

/// The standard output of a run that must have succeeded, without its last newline.
#[track_caller]
pub fn success(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}: {}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
}

/// The message of a run that must have been refused.
#[track_caller]
pub fn refusal(output: Output) -> String {
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(2), &b""[..]), "{message}");
    assert_eq!(message.matches("error:").count(), 1, "{message}");
    message
}

/// Runs in the project's folder.
#[track_caller]
pub fn text(arguments: &str) -> String {
    success(run_in(&project_file(""), arguments))
}

#[track_caller]
pub fn json(arguments: &str) -> Value {
    serde_json::from_str(&text(&format!("{arguments} --json"))).unwrap()
}

/// Runs every shard of `problem`, such as `count -n 8`, into `1.json` and so on, and returns those names.
pub fn write_shards(folder: &Path, problem: &str, shards: usize) -> String {
    let write = |index: usize| {
        let threads = 1 + index % 3;
        let arguments = format!("{problem} --shard {index}/{shards} --threads {threads} --json");
        let name = format!("{index}.json");
        std::fs::write(folder.join(&name), text(&arguments)).unwrap();
        name
    };
    (1..=shards).map(write).collect::<Vec<_>>().join(" ")
}

/// The benchmark boards with their counts.
pub fn reference_counts() -> Vec<(String, String)> {
    let table = std::fs::read_to_string(project_file("benches/boards/counts.tsv")).unwrap();
    let row = |line: &str| line.split('\t').map(str::to_owned).collect::<Vec<_>>();
    table.lines().skip(1).map(row).map(|row| (row[0].clone(), row[1].clone())).collect()
}

/// Whether `condition` came true. The limit is generous: it only keeps a failure from hanging.
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while start.elapsed() < Duration::from_secs(90) {
        if condition() {
            return true;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    false
}

#[cfg(unix)]
pub fn signal(process: u32, signal: rustix::process::Signal) {
    rustix::process::kill_process(rustix::process::Pid::from_raw(process as i32).unwrap(), signal)
        .unwrap();
}
