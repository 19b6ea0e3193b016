//! `bench` as scripts see it: our own sweeps, and sweeps of another program.

#![cfg(feature = "program")]

mod common;

use std::{
    path::Path,
    process::{Command, Output},
};

use common::{PROGRAM, command, json, refusal, run_in, success};
use itertools::Itertools;
use serde_json::Value;

fn number(row: &Value, field: &str) -> f64 {
    row[field].as_f64().unwrap_or_else(|| panic!("no {field} in {row}"))
}

fn rows(result: &Value) -> &[Value] {
    result["rows"].as_array().unwrap()
}

fn bench(folder: &Path, options: &str, program: &[&str]) -> Command {
    let mut bench = command(folder, &format!("bench {options} --"));
    bench.args(program);
    bench
}

/// The exit status and the standard output of a sweep of `program`.
fn sweep(folder: &Path, options: &str, program: &[&str]) -> (i32, String) {
    let Output { status, stdout, .. } = bench(folder, options, program).output().unwrap();
    (status.code().unwrap(), String::from_utf8(stdout).unwrap())
}

#[test]
fn predictions_keep_within_the_workers_and_the_tasks() {
    let result = json(
        "bench -n 7 --engine bitmask --disable symmetry --depth 1 --threads 1,4,16 --repeats 1",
    );
    assert_eq!(rows(&result).len(), 3);
    for row in rows(&result) {
        let parallelism = number(row, "work_seconds") / number(row, "span_seconds");
        let most = parallelism.min(number(row, "threads"));
        assert!(parallelism <= 7.0, "{row}");
        assert!(number(row, "predicted_speedup") <= most + 1e-9, "{row}");
        assert!((number(row, "upper_bound") - most).abs() < 1e-9, "{row}");
    }
}

#[test]
fn a_slide_names_its_board_and_settings() {
    let folder = tempfile::tempdir().unwrap();
    let options = "bench -n 6 --pawn b2 --engine bitmask --depth 2 --threads 1,2 --repeats 1";
    for (chart, has_efficiency) in [("", true), ("--chart bounds", false)] {
        success(run_in(folder.path(), &format!("{options} --svg s.svg {chart}")));
        let svg = std::fs::read_to_string(folder.path().join("s.svg")).unwrap();
        assert!(svg.contains("6 queens on the 6×6 board with a pawn on b2"));
        assert!(svg.contains("engine bitmask, scheduler steal, depth 2"));
        assert!(svg.contains("greedy lower bound"));
        assert_eq!(svg.contains("Efficiency"), has_efficiency);
    }
}

#[test]
fn a_recorded_run_gives_its_work_and_span() {
    let folder = tempfile::tempdir().unwrap();
    let count = "count -n 9 --engine bitmask --depth 2 --threads 2";
    let recorded = success(run_in(folder.path(), &format!("{count} --trace t.json --json")));
    let run: Value = serde_json::from_str(&recorded).unwrap();
    let workers = run["workers"].as_array().unwrap();
    let busy: f64 = workers.iter().map(|worker| number(worker, "busy_seconds")).sum();
    assert!((number(&run, "work_seconds") - busy).abs() < 1e-6);
    assert!(0.0 < number(&run, "span_seconds") && number(&run, "span_seconds") < busy);
    assert!(json(count).get("work_seconds").is_none());
}

#[test]
fn a_right_program_gets_a_table_a_chart_and_data() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let options = "-n 6 --threads 2,1 --repeats 2 --csv s.csv --svg s.svg";
    let program = [PROGRAM, "count", "-n", "6", "--threads", "{threads}"];
    let (status, report) = sweep(folder.path(), options, &program);
    assert_eq!(status, 0, "{report}");
    assert!(report.contains("Every run printed the true count, 4"), "{report}");
    let csv = read("s.csv");
    let [_, one, two] = csv.lines().collect_array().unwrap();
    assert!(one.starts_with("1,") && one.contains(",1.000000,1.000000,"), "{csv}");
    assert!(two.starts_with("2,") && two.ends_with(",2,0,right"), "{csv}");
    assert!(read("s.svg").contains("times as fast as 1 thread"));
}

#[test]
fn the_exit_status_tells_wrong_failed_and_unchecked_programs_apart() {
    let folder = tempfile::tempdir().unwrap();
    let status = |board: &str, arguments: &str| {
        let program = [PROGRAM].into_iter().chain(arguments.split(' ')).collect_vec();
        sweep(folder.path(), &format!("{board} --threads 4,5 --repeats 1"), &program)
    };
    let (wrong, report) = status("-n 4", "count -n {threads}");
    assert_eq!(wrong, 1);
    assert!(report.contains("With 5 threads it printed 10, but the true count is 2"), "{report}");
    let (failed, report) = status("-n 4", "count");
    assert_eq!(failed, 1);
    assert!(report.contains("exited with status 2") && report.contains("no board"), "{report}");
    assert_eq!(status("-n 4", "--version").0, 3);
    assert_eq!(status("", "--version").0, 0);
    assert_eq!(status(r#"-n 4 --count-pattern "count":"(\d+)"#, "count -n 4 --json").0, 0);
}

#[test]
fn what_cannot_be_swept_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("b.txt"), "....\n".repeat(4)).unwrap();
    let refused =
        |options, program| refusal(bench(folder.path(), options, &[program]).output().unwrap());
    assert!(refused("-n 4", "./no-such-program").contains("no-such-program"));
    assert!(refused("-n 4 --depth 2", PROGRAM).contains("--depth"));
    assert!(refused("-n 4 --place max", PROGRAM).contains("one number of queens"));
    for lone in ["--pawn a1", "--hole a1", "--queen a1", "--place 4", "--board 1"] {
        assert!(refused(lone, PROGRAM).contains("no board is given, but"), "{lone}");
    }
    assert!(refused("b.txt --csv b.txt", PROGRAM).contains("board file"));
}

#[cfg(unix)]
#[test]
fn every_repeat_is_checked() {
    let folder = tempfile::tempdir().unwrap();
    let script = "echo >> runs; if [ $(wc -l < runs) -eq 5 ]; then echo 91; else echo 92; fi";
    let (status, output) = sweep(folder.path(), "-n 8 --threads 1,2 --json", &["sh", "-c", script]);
    let result: Value = serde_json::from_str(&output).unwrap();
    assert_eq!((status, &result["verdict"]), (1, &"wrong".into()));
    let runs = rows(&result).iter().flat_map(|row| row["runs"].as_array().unwrap());
    let printed = runs.map(|run| &run["printed"]).collect_vec();
    assert_eq!(printed, ["92", "92", "92", "92", "91", "92"]);
}

#[cfg(unix)]
#[test]
fn every_run_gets_its_thread_count_and_the_same_input() {
    let folder = tempfile::tempdir().unwrap();
    let script = "read n; echo $n t{threads} \
        $OMP_NUM_THREADS$RAYON_NUM_THREADS$GOMAXPROCS$CILK_NWORKERS >> seen";
    let mut child =
        bench(folder.path(), "--threads 1,3 --repeats 2", &["sh", "-c", script]).spawn().unwrap();
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"8\n").unwrap();
    success(child.wait_with_output().unwrap());
    let seen = std::fs::read_to_string(folder.path().join("seen")).unwrap();
    assert_eq!(seen, "8 t1 1111\n8 t1 1111\n8 t3 3333\n8 t3 3333\n");
}

#[cfg(unix)]
#[test]
fn event_lines_give_a_program_its_bounds() {
    let folder = tempfile::tempdir().unwrap();
    let events = "begin w 0 0\nend w 3 0\nbegin w 3 1\nend w 4 1\nbegin w 4 2\nend w 6 2\n";
    std::fs::write(folder.path().join("events"), events).unwrap();
    let program = ["sh", "-c", "cat events >> $NQ_TUI_EVENTS"];
    let (status, report) = sweep(folder.path(), "--threads 1,4 --repeats 2 --svg s.svg", &program);
    let row = report.lines().find(|line| line.starts_with("4 ")).unwrap();
    assert_eq!(status, 0);
    assert!(row.split_whitespace().join(" ").ends_with("1.60 2.00 unchecked"), "{report}");
    let svg = std::fs::read_to_string(folder.path().join("s.svg")).unwrap();
    assert!(svg.contains("greedy lower bound"));
}
