//! Checkpoints and shards, with real processes and real signals.

#![cfg(all(unix, feature = "program"))]

mod common;

use std::{fs, path::Path, process::Child, time::Duration};

use common::{
    PROGRAM, eventually, project_file, refusal, run_in, signal, spawn, success, text,
    with_fixtures, write_shards,
};
use itertools::Itertools;
use rustix::process::Signal;
use serde_json::Value;
use tempfile::tempdir;

/// The tasks that a checkpoint has booked.
fn tasks_done(file: &Path) -> u64 {
    let text = fs::read_to_string(file).unwrap_or_default();
    let contents: Value =
        serde_json::from_str(text.split_once('\n').map_or("{}", |(_, body)| body)).unwrap();
    let ranges = contents["stages"]
        .as_object()
        .into_iter()
        .flatten()
        .flat_map(|(_, stage)| stage["done"].as_array().unwrap());
    ranges.map(|range| range[1].as_u64().unwrap() - range[0].as_u64().unwrap()).sum()
}

/// Starts a run and waits until it has saved some work of its own, or has ended.
fn start_and_see_progress(folder: &Path, arguments: &str) -> Child {
    let (before, mut child) = (tasks_done(&folder.join("run.nq")), spawn(folder, arguments));
    assert!(eventually(
        || tasks_done(&folder.join("run.nq")) > before || child.try_wait().unwrap().is_some()
    ));
    child
}

#[test]
fn counts_are_exact_after_kills_at_seeded_times() {
    let board =
        |name: &str| project_file(&format!("benches/boards/{name}.txt")).display().to_string();
    let cases = [
        ("count -n 18 --unique --engine join".to_owned(), "83263591"),
        ("count -n 19 --unique --engine colour".to_owned(), "621012754"),
        (format!("count {} --engine colour", board("16-1")), "323469793"),
        (format!("count {} --engine simd", board("14-6")), "1615952627"),
        (format!("count {} --engine sweep", board("14-30")), "20949102528083"),
        ("separate -n 13 -k 2".to_owned(), "977664"),
        ("peace -n 19".to_owned(), "52 proved"),
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for (command, expected) in cases {
        let folder = tempdir().unwrap();
        for round in 0..4 {
            let scheduler = ["steal", "farm", "static", "queue"][round];
            let arguments = format!(
                "{command} --checkpoint run.nq --threads {} --scheduler {scheduler}",
                1 + round / 2
            );
            let mut child = if round == 1 {
                start_and_see_progress(folder.path(), &arguments)
            } else {
                spawn(folder.path(), &arguments)
            };
            std::thread::sleep(Duration::from_millis(random.u64(..300)));
            if child.try_wait().unwrap().is_none() {
                signal(child.id(), if round == 2 { Signal::TERM } else { Signal::KILL });
            }
            child.wait().unwrap();
        }
        assert!(tasks_done(&folder.path().join("run.nq")) > 0, "{command}");
        let result =
            success(run_in(folder.path(), &format!("{command} --checkpoint run.nq --threads 3")));
        assert_eq!(result.lines().next(), Some(expected), "{command}");
    }
}

#[test]
fn an_interrupt_saves_and_prints_no_count() {
    let folder = tempdir().unwrap();
    for stop in [Signal::INT, Signal::TERM] {
        let child =
            start_and_see_progress(folder.path(), "count -n 21 --checkpoint run.nq --threads 1");
        assert!(
            refusal(run_in(folder.path(), "count -n 21 --checkpoint run.nq"))
                .contains("run.nq is in use")
        );
        let saved = tasks_done(&folder.path().join("run.nq"));
        std::thread::sleep(Duration::from_millis(900));
        signal(child.id(), stop);
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(130), &b""[..]));
        assert!(tasks_done(&folder.path().join("run.nq")) > saved);
    }
}

#[test]
fn an_interrupted_peace_search_prints_its_best_board() {
    let folder = tempdir().unwrap();
    let child = spawn(folder.path(), "peace -n 30 --checkpoint run.nq");
    assert!(eventually(|| fs::read_to_string(folder.path().join("run.nq"))
        .is_ok_and(|text| text.contains("\"best\""))));
    signal(child.id(), Signal::INT);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(output.stdout.starts_with(b"131 unproved\n"));
}

#[test]
fn a_wrong_checkpoint_is_refused_by_name_and_left_untouched() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("run.nq");
    assert_eq!(success(run_in(folder.path(), "count -n 8 --checkpoint run.nq")), "92");
    let good = fs::read_to_string(&file).unwrap();
    let cases = [
        (good.clone(), "count -n 8 --pawn a1", "another problem"),
        (good.clone(), "count -n 8 --unique", "another problem"),
        (good.clone(), "count -n 8 --shard 1/2", "another problem"),
        (good.clone(), "peace -n 8", "another problem"),
        (good.replace("\"92\"", "\"93\""), "count -n 8", "checksum"),
        (good[..good.len() / 2].to_owned(), "count -n 8", "damaged"),
        (good.replace("checkpoint 1", "checkpoint 2"), "count -n 8", "newer"),
        (String::new(), "count -n 8", "not a checkpoint"),
    ];
    for (contents, command, expected) in cases {
        fs::write(&file, &contents).unwrap();
        let message = refusal(run_in(folder.path(), &format!("{command} --checkpoint run.nq")));
        assert!(message.contains("run.nq") && message.contains(expected), "{message}");
        assert_eq!(fs::read_to_string(&file).unwrap(), contents);
    }
}

#[test]
fn a_failing_disk_gives_a_warning_and_keeps_the_last_good_file() {
    let folder = tempdir().unwrap();
    let (file, fixture) =
        (folder.path().join("run.nq"), project_file("tests/fixtures/format-1/join.nq"));
    fs::copy(&fixture, &file).unwrap();
    // A file size limit of zero fails every write, as a full disk does.
    let script = "ulimit -f 0; exec \"$0\" count -n 17 --unique --checkpoint run.nq";
    let output = std::process::Command::new("sh")
        .args(["-c", script, PROGRAM])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("warning: checkpoint run.nq"));
    assert_eq!(success(output), "11977939");
    assert_eq!(
        (fs::read(file).unwrap(), folder.path().read_dir().unwrap().count()),
        (fs::read(fixture).unwrap(), 1)
    );
}

/// The fixtures were interrupted part way. They must never be made again: every release has to
/// finish them as they are.
#[test]
fn files_of_format_1_still_open() {
    let fixtures = project_file("tests/fixtures/format-1");
    let table = fs::read_to_string(fixtures.join("commands.tsv")).unwrap();
    for (name, command, expected) in
        table.lines().map(|line| line.split('\t').collect_tuple().unwrap())
    {
        let folder = with_fixtures("format-1", &[name]);
        let before = tasks_done(&fixtures.join(name));
        let result = success(run_in(folder.path(), &format!("{command} --checkpoint {name}")));
        assert_eq!(result.lines().next(), Some(expected), "{name}");
        assert!((1..tasks_done(&folder.path().join(name))).contains(&before), "{name}");
    }
    assert_eq!(success(run_in(&fixtures, "merge shard-1.json shard-2.json")), "1787");
    assert_eq!(
        success(run_in(&fixtures, "count board.txt")),
        success(run_in(&fixtures, "count board.json"))
    );
    assert_eq!(
        success(run_in(&fixtures, "show board.fen")),
        fs::read_to_string(fixtures.join("board.txt")).unwrap().trim_end()
    );
}

/// Plans draw on a fixed stream, so this one is still made as it was when the fixture was written.
#[test]
fn a_fresh_shard_merges_with_a_stored_one() {
    let folder = tempdir().unwrap();
    fs::copy(project_file("tests/fixtures/format-1/shard-1.json"), folder.path().join("1.json"))
        .unwrap();
    fs::write(folder.path().join("2.json"), text("count -n 12 --unique --shard 2/2 --json"))
        .unwrap();
    assert_eq!(success(run_in(folder.path(), "merge 1.json 2.json")), "1787");
}

/// Like those of format 1, these fixtures pin the numbering of the tasks, and must never be made again.
#[test]
fn a_stored_colour_run_resumes_and_its_shard_merges() {
    let folder = with_fixtures("colour", &["count-16.nq", "shard-1.json", "pawns-shard-1.json"]);
    assert_eq!(success(run_in(folder.path(), "count -n 16 --checkpoint count-16.nq")), "14772512");
    for (first, count) in [
        ("shard-1.json", "count -n 14 --hole c3 --hole l12"),
        ("pawns-shard-1.json", "count -n 12 --pawn d5 --pawn i5"),
    ] {
        let second = text(&format!("{count} --engine colour --shard 2/2 --json"));
        fs::write(folder.path().join("shard-2.json"), second).unwrap();
        let merged = success(run_in(folder.path(), &format!("merge {first} shard-2.json")));
        assert_eq!(merged, text(&format!("{count} --engine join")));
    }
}

#[test]
fn merged_shards_equal_the_whole() {
    let questions = [
        "-n 13",
        "-n 14 --engine join",
        "-n 11 --unique",
        "benches/boards/12-24.txt",
        "-n 7 --pawn d4 --place all --unique",
        "--preset heart",
        "-n 8 --pawn c6 --place max --engine simd",
        "-n 2",
    ];
    for question in questions {
        let folder = tempdir().unwrap();
        let files = write_shards(folder.path(), &format!("count {question}"), 5);
        assert_eq!(
            success(run_in(folder.path(), &format!("merge {files}"))),
            text(&format!("count {question}")),
            "{question}"
        );
    }
}

#[test]
fn merge_names_every_faulty_shard() {
    let folder = tempdir().unwrap();
    let write = |name: &str, contents: &str| fs::write(folder.path().join(name), contents).unwrap();
    write_shards(folder.path(), "count -n 10", 3);
    write("other.json", &text("count -n 9 --shard 3/3 --json"));
    write("engine.json", &text("count -n 10 --shard 3/3 --engine join --json"));
    write(
        "edited.json",
        &text("count -n 10 --shard 3/3 --json").replace("\"10\":\"", "\"10\":\"1"),
    );
    write("empty.json", "");
    let child =
        start_and_see_progress(folder.path(), "count -n 21 --shard 2/2 --json --checkpoint run.nq");
    signal(child.id(), Signal::TERM);
    write("stopped.json", &String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap());
    let cases = [
        ("1.json 3.json", "shard 2/3 is missing"),
        ("1.json", "shards 2/3 to 3/3 are missing"),
        ("1.json 2.json 3.json 2.json", "shard 2/3 is repeated"),
        ("other.json 1.json 2.json", "shard 3/3 in other.json is from another problem"),
        ("1.json 2.json engine.json", "engine.json cut the work differently"),
        ("1.json 2.json edited.json", "edited.json is damaged"),
        ("1.json 2.json empty.json", "empty.json is empty: its shard is unfinished"),
        ("stopped.json", "shard 2/2 in stopped.json is unfinished"),
        ("run.nq", "run.nq is not the output of count --shard"),
    ];
    for (files, expected) in cases {
        let message = refusal(run_in(folder.path(), &format!("merge {files}")));
        assert!(message.contains(expected), "{files}: {message}");
    }
}
