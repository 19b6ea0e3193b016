//! Peaceable armies and N+k queens.

use crate::{
    common,
    timing::{Bench, sixteen_shards},
};

pub fn peace(bench: &Bench) {
    [12, 13, 14, 16, 17, 18, 19, 20, 21]
        .into_iter()
        .for_each(|side| drop(bench.report(&format!("peace -n {side}"))));
    sixteen_shards("peace -n 21", 1);
    for rule in ["", "--disable row-skip", "--disable bound", "--disable symmetry"] {
        let result = common::json(&format!("peace -n 8 --engine backtrack --threads 1 {rule}"));
        println!(
            "  backtrack, n = 8 {rule:<20} {:>12} nodes {:7.3} s",
            result["nodes"].to_string(),
            result["seconds"].as_f64().unwrap()
        );
    }
}

pub fn separate(bench: &Bench) {
    [(14, 1), (13, 2), (13, 3)]
        .into_iter()
        .for_each(|(side, pawns)| drop(bench.report(&format!("separate -n {side} -k {pawns}"))));
}
