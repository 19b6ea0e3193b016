//! Estimates, heat maps and pawn maps as scripts see them.

#![cfg(feature = "program")]

mod common;

use common::{json, run_in, success, text};
use serde_json::Value;

/// Whether `truth` lies within four standard errors of an estimate.
fn covers(estimate: &Value, error: &Value, truth: f64) -> bool {
    (truth / estimate.as_f64().unwrap() - 1.0).abs() <= 4.0 * error.as_f64().unwrap()
}

fn number(count: &Value) -> f64 {
    count.as_str().unwrap().parse().unwrap()
}

#[test]
fn an_estimate_has_an_error_that_covers_the_count() {
    for question in [
        "-n 11 --queen a1 --hole c5",
        "-n 8 --unique",
        "-n 7 --pawn c3 --place all",
        "-n 7 --pawn d4 --place max",
    ] {
        let estimate = json(&format!("count {question} --estimate"));
        let exact = json(&format!("count {question}"));
        assert!(
            covers(
                &estimate["estimated_count"],
                &estimate["estimated_error"],
                number(&exact["count"])
            ),
            "{estimate}"
        );
        assert!(estimate["estimated_error"].as_f64().unwrap() < 0.01, "{estimate}");
        assert!(question.ends_with("all") || estimate["queens"] == exact["queens"]);
    }
    assert!(text("count -n 8 --estimate").starts_with("estimate from a sample: about 92 +/- 0."));
}

#[test]
fn a_sample_without_solutions_is_no_count_of_zero() {
    let estimate = json("count -n 3 --estimate");
    assert!(estimate["estimated_count"].is_null() && estimate["estimated_error"].is_null());
    assert!(text("count -n 3 --estimate").contains("no solution was sampled"));
    assert!(json("heat -n 3 --estimate")["count"].is_null());
    assert!(json("pawns -n 3 --estimate")["count"].is_null());
}

#[test]
fn the_pawn_map_gives_the_count_after_each_change() {
    let board = "-n 7 --hole a7 --queen g1";
    let map = json(&format!("pawns {board} --pawn d4"));
    assert_eq!(map["count"], json(&format!("count {board} --pawn d4"))["count"]);
    assert_eq!(map["squares"][3][3], json(&format!("count {board}"))["count"]);
    assert_eq!(map["squares"][5][2], json(&format!("count {board} --pawn d4 --pawn c2"))["count"]);
    assert!(map["squares"][0][0].is_null() && map["squares"][6][6].is_null());
    assert!(text(&format!("pawns {board}")).trim_start().starts_with("- "));

    let sampled = json(&format!("pawns {board} --pawn d4 --estimate"));
    assert!(covers(
        &sampled["squares"][5][2],
        &sampled["errors"][5][2],
        number(&map["squares"][5][2])
    ));
    assert!(sampled["squares"][0][0].is_null() && sampled["squares"][6][6].is_null());
}

#[test]
fn the_pawn_map_finds_the_squares_that_let_nine_queens_stand() {
    let map = json("pawns -n 8 --place 9");
    let squares = map["squares"].as_array().unwrap().iter().flat_map(|row| row.as_array().unwrap());
    // OEIS A103330.
    assert_eq!(squares.map(number).sum::<f64>(), 128.0);
    assert_eq!(map["count"], "0");
    assert!(!map["best"].as_array().unwrap().is_empty());
}

#[test]
fn a_sampled_heat_map_claims_no_certainties() {
    let exact = json("heat -n 9 --pawn c3");
    let sampled = json("heat -n 9 --pawn c3 --estimate");
    assert!(covers(
        &sampled["squares"][4][4],
        &sampled["errors"][4][4],
        number(&exact["squares"][4][4])
    ));
    assert!(covers(&sampled["count"], &sampled["estimated_error"], number(&exact["count"])));
    assert!(sampled.get("never").is_none() && exact.get("errors").is_none());
}

#[test]
fn pictures_say_whether_they_are_sampled() {
    let folder = tempfile::tempdir().unwrap();
    for command in ["heat", "pawns"] {
        for flag in ["", "--estimate"] {
            success(run_in(
                folder.path(),
                &format!("{command} -n 6 --pawn c3 --svg map.svg {flag}"),
            ));
            let picture = std::fs::read_to_string(folder.path().join("map.svg")).unwrap();
            assert_eq!(picture.matches("<title>").count(), if command == "heat" { 35 } else { 36 });
            assert_eq!(picture.contains('±'), !flag.is_empty());
        }
    }
}
