//! The program against published answers. Sequences are from the OEIS (CC BY-SA 4.0).

#![cfg(feature = "program")]

mod common;

use common::{json, project_file, reference_counts, text};
use itertools::Itertools;

const ENGINES: [&str; 7] = ["auto", "simd", "bitmask", "lookahead", "visibility", "join", "sweep"];

#[test]
fn every_published_case_under_every_engine() {
    let table =
        std::fs::read_to_string(project_file("tests/fixtures/published-cases.tsv")).unwrap();
    for line in table.lines().skip(1) {
        let (source, size, pawns, holes, queens, place, answer) =
            line.split('\t').collect_tuple().unwrap();
        let pieces =
            [("pawn", pawns), ("hole", holes), ("queen", queens)].map(|(flag, squares)| {
                squares.split_whitespace().map(|square| format!("--{flag} {square}")).join(" ")
            });
        for engine in ENGINES {
            let count = |place: &str| {
                text(&format!(
                    "count -n {size} {} --place {place} --engine {engine}",
                    pieces.join(" ")
                ))
            };
            let counted = match place {
                "1 or more" => count("all")
                    .lines()
                    .skip(1)
                    .map(|line| line.split_once(' ').unwrap().1.parse::<u64>().unwrap())
                    .sum::<u64>()
                    .to_string(),
                _ => count(place),
            };
            assert_eq!(counted, answer, "{source} {engine}");
        }
    }
}

#[test]
fn a000170_and_a002562() {
    let all = [
        1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200, 73712, 365596, 2279184, 14772512,
        95815104, 666090624,
    ];
    let unique = [
        1, 0, 0, 1, 2, 1, 6, 12, 46, 92, 341, 1787, 9233, 45752, 285053, 1846955, 11977939,
        83263591,
    ];
    for (side, (all, unique)) in (1..).zip(all.into_iter().zip(unique)) {
        let engines: &[&str] = match side {
            ..=10 => &ENGINES,
            11..=15 => &["simd", "join"],
            _ => &["auto"],
        };
        for engine in engines.iter().chain(&["colour"]) {
            assert_eq!(
                text(&format!("count -n {side} --engine {engine}")),
                all.to_string(),
                "{side} {engine}"
            );
            assert_eq!(
                text(&format!("count -n {side} --engine {engine} --unique")),
                unique.to_string(),
                "{side} {engine}"
            );
        }
    }
}

#[test]
fn a348129() {
    let rows: [(usize, &[u32]); 4] = [
        (3, &[1, 9, 8]),
        (6, &[1, 36, 340, 1024, 982, 248, 4]),
        (8, &[1, 64, 1288, 10320, 34568, 46736, 22708, 3192, 92]),
        (10, &[1, 100, 3480, 54400, 412596, 1535440, 2716096, 2119176, 636524, 56832, 724]),
    ];
    for (side, row) in rows {
        let expected =
            row.iter().enumerate().map(|(queens, count)| format!("{queens} {count}")).join("\n");
        for engine in ENGINES {
            assert_eq!(
                text(&format!("count -n {side} --place all --engine {engine}")),
                expected,
                "{engine}"
            );
            let most = json(&format!("count -n {side} --place max --engine {engine}"));
            assert_eq!(
                (&most["queens"], &most["count"]),
                (&(row.len() - 1).into(), &row[row.len() - 1].to_string().into())
            );
        }
    }
}

#[test]
fn the_reference_boards() {
    for (board, count) in reference_counts() {
        assert_eq!(text(&format!("count benches/boards/{board}.txt")), count, "{board}");
    }
}

#[test]
fn a250000_and_a129552() {
    assert!(text("peace -n 12").starts_with("21 proved\n"));
    assert!(text("peace -n 6 --engine backtrack --all").starts_with("5 proved\n35 optimal boards"));
    assert_eq!(text("separate -n 12 -k 2 --unique"), "13133");
}
