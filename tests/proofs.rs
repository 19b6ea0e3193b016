//! Proofs about peaceable armies in shards, and the stored ones.

#![cfg(feature = "program")]

mod common;

use std::{fs, path::Path};

use common::{json, project_file, refusal, run_in, success, text, with_fixtures, write_shards};
use itertools::Itertools;
use serde_json::Value;
use tempfile::tempdir;

fn merged(folder: &Path, files: &str) -> Value {
    serde_json::from_str(&success(run_in(folder, &format!("merge {files} --json")))).unwrap()
}

/// The part of a result that is the same whichever optimal board was found.
fn verdict(result: &Value) -> [Value; 3] {
    ["army", "proved", "count"].map(|field| result[field].clone())
}

#[test]
fn merged_shards_give_the_verdict_of_the_whole() {
    let questions = [
        "-n 13",
        "-n 9 --all",
        "-n 10 --all",
        "-n 8 --pawn d4 --hole a1 --all",
        "-n 7 --disable symmetry --all",
        "-n 5 --engine backtrack --all",
        "-n 2 --all",
        "-n 1",
    ];
    for question in questions {
        let folder = tempdir().unwrap();
        let files = write_shards(folder.path(), &format!("peace {question}"), 5);
        let whole = json(&format!("peace {question}"));
        assert_eq!(whole["proved"], true);
        assert_eq!(verdict(&merged(folder.path(), &files)), verdict(&whole), "{question}");
    }
}

/// Here the constructed start is optimal, so every run has the same board.
#[test]
fn merge_prints_what_peace_does() {
    let folder = tempdir().unwrap();
    let files = write_shards(folder.path(), "peace -n 12 --all", 3);
    assert_eq!(
        success(run_in(folder.path(), &format!("merge {files}"))),
        text("peace -n 12 --all")
    );
}

#[test]
fn one_shard_alone_proves_nothing() {
    assert!(text("peace -n 9 --shard 1/2").starts_with("12 unproved\n"));
    assert_eq!(json("peace -n 9 --shard 1/2")["proved"], false);
    assert!(text("peace -n 9 --shard 1/1").starts_with("12 proved\n"));
}

/// `backtrack` has no local search, so a shard knows only the armies of its own part.
#[test]
fn the_shard_with_the_largest_armies_wins() {
    let folder = tempdir().unwrap();
    let files = write_shards(folder.path(), "peace -n 5 --engine backtrack --all", 16);
    let army_in = |name: &str| {
        let result = fs::read_to_string(folder.path().join(name)).unwrap();
        serde_json::from_str::<Value>(&result).unwrap()["army"].as_u64().unwrap()
    };
    let smallest_first = files.split(' ').sorted_by_key(|name| army_in(name)).collect_vec();
    assert!(army_in(smallest_first[0]) < 4);
    let whole = merged(folder.path(), &smallest_first.join(" "));
    assert_eq!(verdict(&whole), [Value::from(4), true.into(), "3".into()]);
}

#[test]
fn a_stopped_shard_goes_on_from_its_checkpoint() {
    let folder = tempdir().unwrap();
    write_shards(folder.path(), "peace -n 16 --all", 2);
    let second = "peace -n 16 --all --shard 2/2 --checkpoint run.nq --json";
    for limit in ["--time-limit 0.01", "--time-limit 0.05", "--time-limit 0.1", ""] {
        let result = success(run_in(folder.path(), &format!("{second} {limit}")));
        fs::write(folder.path().join("2.json"), result).unwrap();
    }
    let whole = merged(folder.path(), "1.json 2.json");
    assert_eq!(verdict(&whole), [Value::from(37), true.into(), "26".into()]);
    let other_shard = "peace -n 16 --all --shard 1/2 --checkpoint run.nq";
    assert!(refusal(run_in(folder.path(), other_shard)).contains("another problem"));
}

#[test]
fn merge_names_every_faulty_shard_of_a_proof() {
    let folder = tempdir().unwrap();
    let write = |name: &str, contents: &str| fs::write(folder.path().join(name), contents).unwrap();
    write_shards(folder.path(), "peace -n 8", 3);
    let third = text("peace -n 8 --shard 3/3 --json");
    write("other.json", &text("peace -n 8 --hole a1 --shard 3/3 --json"));
    write("count.json", &text("count -n 8 --shard 3/3 --json"));
    write("quarter.json", &text("peace -n 8 --shard 3/4 --json"));
    write("listing.json", &text("peace -n 8 --all --shard 3/3 --json"));
    write("renamed.json", &third.replace("\"index\":3", "\"index\":2"));
    write("short.json", &third[..third.len() / 2]);
    write("stopped.json", &text("peace -n 30 --shard 2/2 --time-limit 0.01 --json"));
    let cases = [
        ("1.json 3.json", "shard 2/3 is missing"),
        ("1.json 2.json 3.json 2.json", "shard 2/3 is repeated"),
        ("other.json 1.json 2.json", "shard 3/3 in other.json is from another problem"),
        ("1.json 2.json count.json", "shard 3/3 in count.json is from another problem"),
        ("1.json 2.json quarter.json", "shard 3/4 in quarter.json is from another division"),
        ("1.json 2.json listing.json", "shard 1/3 was run without --all"),
        ("1.json renamed.json 3.json", "renamed.json is damaged"),
        ("1.json 2.json short.json", "short.json is cut short"),
        ("stopped.json", "shard 2/2 in stopped.json is unfinished"),
    ];
    for (files, expected) in cases {
        let message = refusal(run_in(folder.path(), &format!("merge {files}")));
        assert!(message.contains(expected), "{files}: {message}");
    }
}

/// These fixtures pin the numbering of the families, and must never be made again: under another
/// numbering, optimal boards would go missing.
#[test]
fn a_stored_proof_resumes_and_a_stored_shard_merges_with_a_fresh_one() {
    let folder = with_fixtures("peace", &["peace-16.nq", "shard-1.json"]);
    let resumed = success(run_in(folder.path(), "peace -n 16 --all --checkpoint peace-16.nq"));
    assert_eq!(resumed, text("peace -n 16 --all"));

    let question = "peace -n 12 --pawn b3 --hole a1 --all";
    let second = text(&format!("{question} --shard 2/2 --json"));
    fs::write(folder.path().join("shard-2.json"), second).unwrap();
    let whole = merged(folder.path(), "shard-1.json shard-2.json");
    assert_eq!(verdict(&whole), verdict(&json(question)));
}

/// These fixtures pin the fingerprint itself, and must never be made again.
#[test]
fn stored_fingerprints_match_and_another_is_refused() {
    let folder = with_fixtures("peace", &["fingerprinted-12.nq", "fingerprinted-shard-1.json"]);
    let folder = folder.path();
    let second = text("peace -n 10 --all --shard 2/2 --json");
    fs::write(folder.join("2.json"), second).unwrap();
    let whole = merged(folder, "fingerprinted-shard-1.json 2.json");
    assert_eq!(verdict(&whole), verdict(&json("peace -n 10 --all")));

    let stored = fs::read_to_string(folder.join("fingerprinted-12.nq")).unwrap();
    let mut contents: Value = serde_json::from_str(stored.split_once('\n').unwrap().1).unwrap();
    contents["notes"]["tasks of proof by families"] = 1.into();
    let body = format!("{contents}\n");
    let other = format!("nq-tui checkpoint 1 {:08x}\n{body}", crc32fast::hash(body.as_bytes()));
    fs::write(folder.join("other.nq"), other).unwrap();
    let resume = |file: &str| run_in(folder, &format!("peace -n 12 --all --checkpoint {file}"));
    assert!(refusal(resume("other.nq")).contains("other.nq numbers its tasks differently"));
    assert_eq!(success(resume("fingerprinted-12.nq")), text("peace -n 12 --all"));
}

/// Each size equals the lower bound in OEIS A250000.
#[test]
fn the_published_results_merge_to_the_boards_in_the_docs() {
    let page = fs::read_to_string(project_file("docs/results.md")).unwrap();
    for (side, army) in (20..).zip([58, 64, 70, 77, 84, 91]) {
        let folder = project_file(&format!("results/peace-{side}"));
        let names = folder.read_dir().unwrap().map(|file| file.unwrap().file_name());
        let files = names.map(|name| name.into_string().unwrap()).join(" ");
        let whole = success(run_in(&folder, &format!("merge {files}")));
        assert!(whole.starts_with(&format!("{army} proved\n")), "{whole}");
        assert!(page.contains(&format!("| {side} | {army} |")), "{side}");
        assert!(whole.lines().skip(1).all(|row| page.contains(row)), "{whole}");
    }
}
