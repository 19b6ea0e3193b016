//! The command line as scripts see it.

#![cfg(feature = "program")]

mod common;

use std::io::{BufRead, BufReader};

use common::{json, project_file, refusal, run_in, run_with_input, spawn, success, text};
use itertools::Itertools;
use serde_json::Value;

fn number(count: &Value) -> u128 {
    count.as_str().unwrap().parse().unwrap()
}

#[test]
fn bad_input_gets_one_message_and_status_2() {
    let cases = [
        ("count -n 8 --pawn i1", "square i1 is off the 8x8 board"),
        ("count -n 8 --pawn 8,0", "square 8,0 is off"),
        ("count -n 8 --pawn a1 --hole 7,0", "a1 cannot hold both a pawn and a hole"),
        ("count -n 8 --queen a1 --queen h8", "h8 and a1 attack each other"),
        ("count -n 8 --queen a1 --queen b3 --place 1", "2 fixed queens"),
        ("count -n 0", "sides run from 1 to 64"),
        ("count -n 8x65", "sides run from 1 to 64"),
        ("count -n 8 --threads 0", "from 1 to 1024"),
        ("count -n 8 --depth 0", "from 1 to"),
        ("count -n 8 --pace 0", "a positive rate"),
        ("count -n 8 --pace -5", "a positive rate"),
        ("count -n 8 --pace brisk", "a positive rate"),
        ("bench -n 8 --pace 0", "a positive rate"),
        ("--pace 0", "a positive rate"),
        ("count -n 8 --memory lots", "such as 512M"),
        ("count -n 8 --memory 120%", "up to 100%"),
        ("count -n 8 --shard 3/2", "I from 1 to N"),
        ("count -n 8 --unique --shard 1/2", "use merge"),
        ("count -n 8 --trace nowhere/trace.json", "there is no folder nowhere"),
        ("count -n 40 --engine simd", "a side of at most 32"),
        ("count -n 8 --pawn b2 --pawn d5 --pawn g3 --engine colour", "at most 2 pawns"),
        ("count -n 27 --pawn d5 --engine colour", "could overflow"),
        ("count -n 29 --engine colour", "at most 28"),
        ("count -n 6x9 --engine colour", "a queen in all but 2 rows and 2 columns"),
        ("count -n 8 --place max --engine colour", "not max or all"),
        ("heat -n 8 --engine colour", "no heat map"),
        ("count missing.txt", "cannot read missing.txt"),
        ("count src", "cannot read src"),
        ("count", "no board is given"),
        ("cuont -n 8", "cuont would be a board file"),
        ("peace -n 5 --queen a1", "no fixed queen"),
        ("separate -n 33 -k 1", "sides from 1 to 32"),
        ("", "nq-tui count"),
    ];
    for (arguments, expected) in cases {
        let message = refusal(run_in(&project_file(""), arguments));
        assert!(message.contains(expected), "{arguments}: {message}");
    }
    assert!(
        refusal(run_with_input("count -", "...\n..\n...\n"))
            .contains("standard input: line 2: this row has 2 squares")
    );
    assert!(refusal(run_with_input("count -", &".".repeat(3 << 20))).contains("too large"));
    assert!(!refusal(run_with_input("count -", "..\n.\x1b[2J\n")).contains('\x1b'));
    assert!(!refusal(run_in(&project_file(""), "count \x1b[2J")).contains('\x1b'));
}

#[test]
fn json_has_the_promised_fields_and_the_workers_add_up() {
    for scheduler in ["steal", "static", "farm", "queue"] {
        let result = json(&format!(
            "count -n 9 --engine bitmask --disable symmetry --threads 3 --depth 3 --scheduler {scheduler}"
        ));
        assert_eq!(
            (&result["count"], &result["nodes"], &result["threads"]),
            (&"352".into(), &8393.into(), &3.into())
        );
        assert_eq!(
            (&result["engine"], &result["scheduler"]),
            (&"bitmask".into(), &scheduler.into())
        );
        let workers = result["workers"].as_array().unwrap();
        let sum =
            |field: &str| workers.iter().map(|worker| worker[field].as_f64().unwrap()).sum::<f64>();
        // The tree has 9 nodes at depth 1 and 234 at depth 3 (A319284).
        assert_eq!(
            (workers.len(), sum("nodes"), sum("tasks")),
            (3, 8393.0, if scheduler == "static" { 9.0 } else { 234.0 })
        );
        assert!(sum("busy_seconds") <= 3.0 * result["seconds"].as_f64().unwrap());
    }
    assert!(json("count -n 6 --engine visibility")["index_seconds"].is_f64());
    assert_eq!(
        json("count -n 8 --engine bitmask --disable symmetry --depth 2")["steal"]["made"],
        8 + 42
    );
    let peace = json("peace -n 5 --all");
    assert_eq!(
        (&peace["army"], &peace["proved"], &peace["count"]),
        (&4.into(), &true.into(), &"3".into())
    );
    assert_eq!(
        [&peace["white"], &peace["black"]].map(|army| army.as_array().unwrap().len()),
        [4, 4]
    );
    assert_eq!(json("separate -n 8 -k 2")["count"], "44");
    assert_eq!(json("separate -n 8 -k 99999999999")["count"], "0");
}

#[test]
fn a_paced_count_says_so_and_does_the_same_work() {
    for scheduler in ["steal", "static", "farm", "queue"] {
        let count =
            format!("count -n 8 --pawn d6 --engine bitmask --threads 4 --scheduler {scheduler}");
        let free = json(&count);
        let paced = json(&format!("{count} --pace 20k"));
        assert_eq!((&paced["count"], &paced["nodes"]), (&free["count"], &free["nodes"]));
        assert_eq!((&paced["pace"], &free["pace"]), (&20_000.into(), &serde_json::Value::Null));
        assert!(
            paced["workers"]
                .as_array()
                .unwrap()
                .iter()
                .all(|worker| worker["cpu_seconds"].is_f64())
        );
    }
}

#[test]
fn list_is_in_order_and_each_format_reads_back() {
    assert_eq!(text("list -n 4"), ".Q..\n...Q\nQ...\n..Q.\n\n..Q.\nQ...\n...Q\n.Q..");
    assert_eq!(text("list -n 4 --skip 1 --format fen"), "2Q1/Q3/3Q/1Q2");
    assert_eq!(
        [text("list -n 4 --skip 2"), text("list -n 4 --limit 0"), text("list -n 3")],
        ["", "", ""]
    );
    let board = "-n 7x11 --pawn c3 --hole k1 --queen a7 --place 8";
    let grid = text(&format!("list {board} --skip 5 --limit 1"));
    for format in ["grid", "fen", "json"] {
        let written = text(&format!("list {board} --skip 5 --limit 1 --format {format}"));
        assert_eq!(success(run_with_input("show -", &written)), grid);
    }
    for found in [text(&format!("find {board}")), text(&format!("find {board} --json"))] {
        assert_eq!(success(run_with_input("count - --place 8", &found)), "1");
    }
}

#[test]
fn far_solutions_are_reached_by_counting() {
    let list = |skip: u64, limit: u64| {
        text(&format!("list benches/boards/12-24.txt --format fen --skip {skip} --limit {limit}"))
    };
    assert_eq!(list(9_999_999_990, 11).lines().last(), Some(&*list(10_000_000_000, 1)));
    assert_eq!(list(24_323_602_745, 9).lines().count(), 2);
}

#[test]
fn find_says_none_with_status_1() {
    let output = run_in(&project_file(""), "find -n 3");
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b"none\n"[..]));
}

#[test]
fn the_most_queens_are_found_without_counting_them() {
    assert_eq!(text("find -n 30 --place max").matches('Q').count(), 30);
    assert!(text("peace -n 1x64").starts_with("0 proved"));
}

#[test]
fn the_heat_map_counts_the_listed_solutions() {
    for board in ["-n 6", "-n 7 --pawn d4 --hole a1 --queen b1", "-n 5x7 --pawn d3 --place max"] {
        let (heat, listed) = (json(&format!("heat {board}")), text(&format!("list {board}")));
        let grids =
            listed.split("\n\n").map(|grid| grid.replace('\n', "").into_bytes()).collect_vec();
        let squares = heat["squares"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|row| row.as_array().unwrap())
            .map(number)
            .collect_vec();
        assert_eq!(number(&heat["count"]), grids.len() as u128);
        assert_eq!(
            squares,
            (0..grids[0].len())
                .map(|square| grids.iter().filter(|grid| grid[square] == b'Q').count() as u128)
                .collect_vec()
        );
    }
    let table = text("heat benches/boards/12-43.txt");
    assert_eq!(
        table.split_whitespace().map(|count| count.parse::<u64>().unwrap()).sum::<u64>(),
        12 * 117_863_582_224
    );
}

#[test]
fn unique_counts_the_families_of_the_listed_solutions() {
    for board in [
        "-n 5 --pawn c3",
        "-n 6 --pawn b2 --pawn e5 --place 5",
        "-n 4x7 --pawn d2 --pawn d3",
        "-n 5 --queen a1 --place 3",
        "-n 5 --pawn b3 --pawn d3 --place 4",
    ] {
        let images = |grid: &str| {
            let mut rows = grid.lines().map(|row| row.chars().collect_vec()).collect_vec();
            let turns = (0..8).map(|turn| {
                rows = if turn % 2 == 0 {
                    rows.iter().rev().cloned().collect()
                } else {
                    (0..rows[0].len()).map(|c| rows.iter().map(|row| row[c]).collect()).collect()
                };
                rows.iter().map(|row| row.iter().collect::<String>()).join("\n")
            });
            turns.collect_vec()
        };
        let shown = text(&format!("show {board}"))
            .lines()
            .filter(|line| !line.starts_with("//"))
            .join("\n");
        let own = images(&shown).into_iter().positions(|image| image == shown).collect_vec();
        let listed = text(&format!("list {board}"));
        let families = listed
            .split("\n\n")
            .map(images)
            .map(|images| own.iter().map(|&turn| images[turn].clone()).min())
            .unique()
            .count();
        assert_eq!(text(&format!("count {board} --unique")), families.to_string(), "{board}");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = spawn(&project_file(""), "list -n 20");
    assert_eq!(
        BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap().len(),
        20
    );
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

/// The first line that a run writes to standard error.
fn first_notice(arguments: &str) -> String {
    let mut child = spawn(&project_file(""), arguments);
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    first
}

#[test]
fn the_notice_before_a_long_count_quotes_the_sample_and_the_shard_s_own_time() {
    const COUNT: &str = "count -n 22 --engine bitmask --threads 1";
    let estimate = text(&format!("{COUNT} --estimate"));
    let whole = first_notice(COUNT);
    assert_eq!(format!("{whole} with bitmask"), estimate);
    let (solutions, whole_time) = whole.split_once(", about ").unwrap();
    // OEIS A000170 has 2,691,008,701,644.
    let trillions: f64 = solutions.split(' ').find_map(|word| word.parse().ok()).unwrap();
    assert!(solutions.contains("trillion") && (trillions / 2.691 - 1.0).abs() < 0.03, "{whole}");

    let shard = first_notice(&format!("{COUNT} --shard 3/100"));
    let time = shard.strip_prefix(&format!("{solutions}, about ")).expect(&shard);
    assert_ne!(time.strip_suffix(" shard 3/100").expect(&shard), whole_time);
}

#[test]
fn a_share_of_the_free_memory_may_be_given() {
    assert_eq!(
        text("count -n 8 --pawn d4 --engine sweep --memory 0.5%"),
        text("count -n 8 --pawn d4")
    );
}

#[test]
fn an_estimate_is_near_the_count() {
    let estimate = json("count -n 16 --estimate")["estimated_count"].as_f64().unwrap();
    assert!((0.3..3.0).contains(&(estimate / 14_772_512.0)));
}

#[test]
fn shard_results_name_their_release() {
    for problem in ["count -n 6", "peace -n 4"] {
        assert_eq!(json(&format!("{problem} --shard 1/2"))["version"], env!("CARGO_PKG_VERSION"));
    }
}

#[test]
fn files_are_written_for_traces_charts_and_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    success(run_in(
        folder.path(),
        "count -n 9 --engine bitmask --disable symmetry --depth 2 --scheduler farm --threads 2 --trace t.json",
    ));
    let trace: Value = serde_json::from_str(&read("t.json")).unwrap();
    assert_eq!(trace["otherData"]["version"], env!("CARGO_PKG_VERSION"));
    let spans = trace["traceEvents"].as_array().unwrap().iter().filter(|event| event["ph"] == "X");
    assert_eq!(spans.map(|span| span["args"]["tasks"].as_u64().unwrap()).sum::<u64>(), 56);

    let table = success(run_in(
        folder.path(),
        "bench -n 9 --engine bitmask,lookahead --depth 1,3 --repeats 1 --csv b.csv --svg b.svg",
    ));
    assert!(
        ["Measured", "Farm model", "Prediction, not measurement"]
            .iter()
            .all(|title| table.contains(title))
    );
    assert_eq!(read("b.csv").lines().map(|line| line.split(',').count()).collect_vec(), [16; 5]);
    assert!(read("b.svg").contains("ideal"));

    success(run_in(folder.path(), "heat -n 6 --svg h.svg"));
    success(run_in(folder.path(), "find -n 6 --pawn a1 --svg f.svg"));
    assert_eq!(
        (read("h.svg").matches(">never<").count(), read("f.svg").matches("\"#queen\"").count()),
        (12, 6)
    );
}

#[test]
fn the_manuals_cover_every_command() {
    let (help, man, completions) = (text("--help"), text("man"), text("completions bash"));
    for command in ["count", "list", "find", "heat", "peace", "separate", "bench", "merge", "show"]
    {
        assert!(
            help.contains(command)
                && completions.contains(command)
                && man.contains(&format!("NQ-TUI {}", command.to_uppercase()))
        );
        assert!(text(&format!("{command} --help")).contains("Example"));
    }
    assert_eq!(text("--version"), concat!("nq-tui ", env!("CARGO_PKG_VERSION")));
    assert_eq!([text("count --preset nauck"), text("count --preset nine-queens")], ["2", "2"]);
}
