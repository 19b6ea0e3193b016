//! What `watch` costs: the slowdown of a program, and the time and memory for many tasks.

use std::{
    fs::File,
    io::{BufWriter, Write},
    process::Command,
};

use itertools::Itertools;

use crate::{
    common::{self, PROGRAM, terminal::Terminal},
    table::{Table, or_dash, rounded},
    timing::{self, Bench},
};

const ROUNDS: usize = 15;
const SIDE: usize = 13;

/// The watched program is our own `count` on every core, which times itself and writes no events.
pub fn slowdown(bench: &Bench) {
    let result = bench.scratch.path().join("result.json");
    let script = bench.scratch.path().join("count.sh");
    let count = format!("'{PROGRAM}' count -n 15 --engine bitmask --disable symmetry --json");
    std::fs::write(&script, format!("{count} > '{0}.new' && mv '{0}.new' '{0}'", result.display()))
        .unwrap();
    let watch = format!("watch -- sh {}", script.display());
    let seconds = || {
        assert!(common::eventually(|| result.exists()));
        let run: serde_json::Value =
            serde_json::from_slice(&std::fs::read(&result).unwrap()).unwrap();
        std::fs::remove_file(&result).unwrap();
        run["seconds"].as_f64().unwrap()
    };
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        common::success(Command::new("sh").arg(&script).output().unwrap());
        let alone = seconds();
        common::success(timing::program(&watch).output().unwrap());
        let reported = seconds();
        let _screen = Terminal::open(&watch, &[]);
        // Looking for the result would take time from the program.
        std::thread::sleep(std::time::Duration::from_secs_f64(1.2 * alone));
        rounds.push([alone, reported / alone, seconds() / alone]);
    }
    let median = |column: usize| {
        rounds.iter().map(|round| round[column]).sorted_by(f64::total_cmp).nth(ROUNDS / 2).unwrap()
    };
    println!(
        "A count of {:.2} s, median of {ROUNDS} rounds: {:+.1}% with the report, {:+.1}% with the screen",
        median(0),
        100.0 * (median(1) - 1.0),
        100.0 * (median(2) - 1.0)
    );
}

/// Reads and checks files with a task for every legal prefix of some length.
pub fn many_tasks(bench: &Bench) {
    let path = bench.scratch.path().join("events.log");
    let table = Table::begin(&format!("queens in a task, N = {SIDE}"), &["tasks", "seconds", "MB"]);
    for depth in [5, 7, 9] {
        let mut writer =
            TaskWriter { file: BufWriter::new(File::create(&path).unwrap()), depth, tasks: 0 };
        writer.search(&mut Vec::new());
        writer.file.flush().unwrap();
        let arguments = format!("watch -n {SIDE} --from {}", path.display());
        let run = timing::quickest(|| timing::program(&arguments));
        assert!(run.output.starts_with("Right"), "{}", run.output);
        table.row(depth, [writer.tasks.to_string(), rounded(run.seconds), or_dash(run.megabytes)]);
    }
}

struct TaskWriter {
    file: BufWriter<File>,
    depth: usize,
    tasks: usize,
}

impl TaskWriter {
    /// Counts the solutions that begin with `queens`. Eight workers take the tasks in turn.
    fn search(&mut self, queens: &mut Vec<usize>) -> u64 {
        let row = queens.len();
        let mut solutions = u64::from(row == SIDE);
        for column in 0..SIDE {
            if queens
                .iter()
                .zip(0..)
                .all(|(&queen, above)| queen != column && queen.abs_diff(column) != row - above)
            {
                queens.push(column);
                solutions += self.search(queens);
                queens.pop();
            }
        }
        if row == self.depth {
            let name = queens.iter().join(",");
            let worker = self.tasks % 8;
            let start = (self.tasks / 8) as f64 * 1e-5;
            let end = start + 9e-6;
            writeln!(
                self.file,
                "begin {worker} {start:.6} {name}\nend {worker} {end:.6} {name} {solutions}"
            )
            .unwrap();
            self.tasks += 1;
        }
        solutions
    }
}
