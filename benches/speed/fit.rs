//! Measures the factors of `src/engine/speeds.rs` on this processor.
//!
//! Each engine counts fresh random boards, and its time is set against its estimate. If the factors fit,
//! every correction is near 1 and every change of exponent near 0.

use itertools::Itertools;

use crate::{common, timing::Bench};

/// Boards are used whose estimate is between these core-seconds.
const SHORTEST: f64 = 0.05;
const LONGEST: f64 = 1.5;
const BOARDS: usize = 12;

/// The logarithms of an estimate, and of the time taken over it.
struct Sample {
    estimate: f64,
    excess: f64,
}

fn sample(count: &str) -> Option<Sample> {
    let estimate =
        common::json(&format!("{count} --estimate"))["estimated_core_seconds"].as_f64()?;
    if !(SHORTEST..LONGEST).contains(&estimate) {
        return None;
    }
    let seconds = common::json(count)["workers"][0]["cpu_seconds"].as_f64()?;
    Some(Sample { estimate: estimate.ln(), excess: (seconds / estimate).ln() })
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    values.sum::<f64>() / BOARDS as f64
}

pub fn factors(bench: &Bench) {
    let mut random = fastrand::Rng::new();
    let ranges = [
        ("simd", 12..=15, 1..=8),
        ("join", 12..=15, 1..=24),
        ("sweep", 12..=15, 10..=45),
        ("colour", 15..=17, 0..=0),
        ("colour", 12..=15, 1..=2),
    ];
    for (engine, sides, pawns) in ranges {
        let count = || {
            let side = random.usize(sides.clone());
            let board = bench.random_board(side, random.usize(pawns.clone()), &mut random);
            // A hole takes the symmetry away, and makes boards without pawns differ.
            let hole = if engine == "colour" {
                format!("--hole 1,{}", random.usize(..side))
            } else {
                String::new()
            };
            format!("count {board} {hole} --engine {engine} --threads 1")
        };
        let samples = std::iter::repeat_with(count)
            .filter_map(|count| sample(&count))
            .take(BOARDS)
            .collect_vec();
        let size = mean(samples.iter().map(|sample| sample.estimate));
        let excess = mean(samples.iter().map(|sample| sample.excess));
        let spread = mean(samples.iter().map(|sample| (sample.excess - excess).powi(2))).sqrt();
        let slope = mean(samples.iter().map(|sample| (sample.estimate - size) * sample.excess))
            / mean(samples.iter().map(|sample| (sample.estimate - size).powi(2)));
        println!(
            "  {engine:<6} with {pawns:?} pawns: multiply its factor by {:.2}; exponent {slope:+.2}; boards typically differ by {:.2} times",
            excess.exp(),
            spread.exp()
        );
    }
}
