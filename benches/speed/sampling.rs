//! Estimates: their time, their errors, how often those hold, and how soon the screen has one.

use std::{
    fs,
    thread::sleep,
    time::{Duration, Instant},
};

use serde_json::Value;

use crate::{
    common::{project_file, reference_counts, terminal::Terminal},
    timing::{Bench, program, run_once},
};

struct TimedEstimate {
    seconds: f64,
    count: f64,
    error: f64,
}

impl TimedEstimate {
    /// `None` if no solution was sampled.
    fn of(arguments: &str) -> Option<Self> {
        let run = run_once(program(&format!("count {arguments} --estimate --json --threads 2")));
        let result: Value = serde_json::from_str(&run.output).unwrap();
        let count = result["estimated_count"].as_f64()?;
        Some(Self { seconds: run.seconds, count, error: result["estimated_error"].as_f64()? })
    }

    /// How many standard errors `truth` lies away.
    fn deviation(&self, truth: &str) -> f64 {
        (truth.parse::<f64>().unwrap() / self.count - 1.0).abs() / self.error
    }
}

fn report_worst(boards: &str, estimates: &[TimedEstimate]) {
    let worst =
        |figure: fn(&TimedEstimate) -> f64| estimates.iter().map(figure).fold(0.0, f64::max);
    println!(
        "{boards}: at most {:.2} s, error at most {:.2}%",
        worst(|estimate| estimate.seconds),
        100.0 * worst(|estimate| estimate.error)
    );
}

pub fn estimates(bench: &Bench) {
    let mut known = reference_counts();
    let slow = fs::read_to_string(project_file("benches/boards/sampled/counts.tsv")).unwrap();
    known.extend(slow.lines().skip(1).map(|line| {
        let fields: Vec<&str> = line.split('\t').collect();
        (format!("sampled/{}", fields[0]), fields[1].to_owned())
    }));
    let mut estimates = Vec::new();
    let mut furthest = 0.0f64;
    for (board, count) in &known {
        let estimate = TimedEstimate::of(&format!("{board}.txt")).unwrap();
        furthest = furthest.max(estimate.deviation(count));
        estimates.push(estimate);
    }
    report_worst(&format!("{} reference boards", known.len()), &estimates);
    println!("  the furthest count lies {furthest:.1} standard errors away");

    let mut random = fastrand::Rng::with_seed(21);
    let mut random_estimate = |number: usize| {
        let side = random.usize(8..=18);
        // Half have a handful of pawns, where the errors are largest.
        let pawns = random.usize(..=if number.is_multiple_of(2) { 4 } else { side * side / 3 });
        TimedEstimate::of(&bench.random_board(side, pawns, &mut random))
    };
    let estimates: Vec<_> = (0..40).filter_map(&mut random_estimate).collect();
    report_worst(&format!("{} random boards of side 8 to 18", estimates.len()), &estimates);
    for side in [27, 64] {
        let estimate = TimedEstimate::of(&format!("-n {side}")).unwrap();
        report_worst(&format!("the empty board of side {side}"), &[estimate]);
    }
}

/// Boards that can be counted, with pawns, holes and fixed queens, and every kind of question.
pub fn coverage(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(22);
    let mut deviations = Vec::new();
    while deviations.len() < 200 {
        let side = random.usize(8..=12);
        let pawns = random.usize(..=[3, side * side / 3][deviations.len() % 2]);
        let board = bench.random_board(side, pawns, &mut random);
        let extra = random
            .choice(["", "", "", "--unique", "--hole c3", "--queen b4", "--place all"])
            .unwrap();
        let arguments = format!("{board} {extra}");
        // The extra piece may have met a pawn.
        let Ok(exact) = serde_json::from_slice::<Value>(
            &program(&format!("count {arguments} --json")).output().unwrap().stdout,
        ) else {
            continue;
        };
        let truth = exact["count"].as_str().unwrap();
        match TimedEstimate::of(&arguments) {
            Some(estimate) => deviations.push(estimate.deviation(truth)),
            None => assert_eq!(truth, "0", "no solution was sampled"),
        }
    }
    let within =
        |errors| deviations.iter().filter(|&&deviation| deviation <= errors).count() as f64 / 2.0;
    println!(
        "of 200 counts, {}% lie within one standard error, {}% within two and {}% within three",
        within(1.0),
        within(2.0),
        within(3.0)
    );
}

/// From an edit to the first estimate, and to the last change of the screen.
pub fn on_screen(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(23);
    for (side, pawns) in [(16, 8), (20, 0), (20, 60), (40, 100), (64, 0), (64, 300)] {
        let mut terminal = Terminal::open(&bench.random_board(side, pawns, &mut random), &[]);
        terminal.expect("Estimate");
        let start = Instant::now();
        terminal.press(" ");
        terminal.expect("unsaved");
        while !terminal.screen().contents().contains("Estimate") {
            sleep(Duration::from_millis(1));
        }
        let first = start.elapsed();
        let mut last = first;
        let mut shown = String::new();
        while start.elapsed() < last + Duration::from_secs(2) {
            sleep(Duration::from_millis(20));
            let contents = terminal.screen().contents();
            if contents != shown {
                shown = contents;
                last = start.elapsed();
            }
        }
        println!(
            "side {side} with {pawns} pawns: first after {} ms, last change after {:.1} s",
            first.as_millis(),
            last.as_secs_f64()
        );
    }
}
