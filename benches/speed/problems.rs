//! Peaceable armies and N+k queens.

use crate::{
    common,
    table::{Table, rounded},
    timing::{Bench, print_answers},
};

pub fn peace(_: &Bench) {
    print_answers("army", [12, 14, 16, 18, 19, 20, 21].map(|side| format!("peace -n {side}")));
}

pub fn backtrack_rules(_: &Bench) {
    let table = Table::begin("n = 8 on one thread", &["nodes", "seconds"]);
    for rule in ["", "--disable row-skip", "--disable bound", "--disable symmetry"] {
        let result = common::json(&format!("peace -n 8 --engine backtrack --threads 1 {rule}"));
        table
            .row(rule, [result["nodes"].to_string(), rounded(result["seconds"].as_f64().unwrap())]);
    }
}

pub fn separate(_: &Bench) {
    let cases = [(14, 1), (13, 2), (13, 3)];
    print_answers("solutions", cases.map(|(side, pawns)| format!("separate -n {side} -k {pawns}")));
}
