//! The search engines, and how well workers share them.

use crate::timing::{Bench, check, in_turns, program, seconds, time};

pub fn engines(bench: &Bench) {
    let ratios = ["15-0", "12-6", "12-12", "14-1", "14-3"].map(|board| {
        let run = time(5, || program(&format!("count {board}.txt --engine simd --threads 1")));
        check(board, &run.output);
        let ratio = bench.baseline_seconds(board, 1) / run.seconds;
        println!("  simd on one thread, {board:<6} {ratio:6.1} times the baseline");
        ratio
    });
    println!("  geometric mean {:.1}", ratios.iter().product::<f64>().powf(0.2));
    let bitmask = seconds(5, "count 15-0.txt --engine bitmask --threads 1 --disable symmetry");
    println!("  bitmask without symmetry, 15-0: {:.2} U", bitmask / bench.unit);
}

pub fn workers(bench: &Bench) {
    for count in ["count 14-3.txt --engine simd", "count -n 17 --engine simd"] {
        let [one, two] = in_turns(5, [1, 2].map(|threads| format!("{count} --threads {threads}")));
        println!("  {count}: two threads are {:.2} times one", one / two);
    }
    let count = "count 15-0.txt --engine bitmask --disable symmetry";
    let trace = bench.scratch.path().join("trace.json");
    let options = [
        "1 --scheduler static".to_owned(),
        "2".to_owned(),
        "2 --scheduler queue".to_owned(),
        format!("2 --trace {}", trace.display()),
    ];
    let [sequential, steal, queue, traced] =
        in_turns(7, options.map(|options| format!("{count} --threads {options}")));
    println!(
        "  efficiency on two threads: steal {:.0}%, queue {:.0}%",
        50.0 * sequential / steal,
        50.0 * sequential / queue
    );
    println!("  recording and writing the timeline: {:+.1}%", 100.0 * (traced / steal - 1.0));
}
