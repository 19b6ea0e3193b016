//! What watching costs: the screen, the pace, and the wait for a key.

use std::{
    fs,
    thread::sleep,
    time::{Duration, Instant},
};

use itertools::Itertools;

use crate::{
    common::{self, terminal::Terminal},
    timing::{Bench, peak_megabytes},
};

/// Opens the screen in a large window, where it draws the most.
fn open_large(arguments: &str) -> Terminal {
    let terminal = Terminal::open(arguments, &[]);
    terminal.resize(160, 48);
    // The count that follows an edit is over by then, or has not begun.
    sleep(Duration::from_millis(1500));
    terminal
}

fn wait_until_solved(terminal: &Terminal) {
    while !terminal.screen().contents().contains("Solved") {
        sleep(Duration::from_millis(250));
    }
}

/// The time that the screen gives for a solve of some seconds.
fn seconds_shown(terminal: &Terminal) -> f64 {
    let screen = terminal.screen().contents();
    let (number, unit) = screen.split("time ").nth(1).unwrap().split(' ').next_tuple().unwrap();
    number.parse::<f64>().unwrap() * if unit == "ms" { 1e-3 } else { 1.0 }
}

fn megabytes(terminal: &Terminal) -> u64 {
    terminal.child.process_id().and_then(peak_megabytes).unwrap_or(0)
}

/// Where Linux tells it, the processor time of all of the program's threads.
fn cpu_seconds(terminal: &Terminal) -> Option<f64> {
    const TICKS_A_SECOND: f64 = 100.0;
    let status = fs::read_to_string(format!("/proc/{}/stat", terminal.child.process_id()?)).ok()?;
    let user_and_system = status.rsplit(')').next()?.split_whitespace().skip(11).take(2);
    Some(
        user_and_system.filter_map(|ticks| ticks.parse::<f64>().ok()).sum::<f64>() / TICKS_A_SECOND,
    )
}

pub fn screen(bench: &Bench) {
    let mut random = fastrand::Rng::with_seed(7);
    for (engine, side, pawns) in [("simd", 15, 3), ("bitmask", 14, 3), ("join", 15, 4)] {
        let board = bench.random_board(side, pawns, &mut random);
        let arguments = format!("{board} --engine {engine} --threads 2 --pace off");
        let mut plain = f64::MAX;
        let mut shown = f64::MAX;
        let mut peak = 0;
        for _ in 0..3 {
            plain =
                plain.min(common::json(&format!("count {arguments}"))["seconds"].as_f64().unwrap());
            let mut terminal = open_large(&arguments);
            terminal.press("\r");
            wait_until_solved(&terminal);
            shown = shown.min(seconds_shown(&terminal));
            peak = peak.max(megabytes(&terminal));
        }
        let cost = 100.0 * (shown / plain - 1.0);
        println!(
            "  {engine} on {side}-{pawns}, {plain:.2} s: {cost:+.1}% under the screen, {peak} MB"
        );
    }
    let mut terminal = open_large("-n 20 --engine simd --threads 2 --depth 7 --pace off");
    terminal.press("\r");
    sleep(Duration::from_secs(15));
    println!("  15 s of N = 20 in tasks of depth 7: {} MB", megabytes(&terminal));
}

pub fn pace(_: &Bench) {
    let worst_error = |arguments: &str, pace: f64| {
        let run = common::json(&format!("count {arguments} --threads 4 --pace {pace}"));
        let workers = run["workers"].as_array().unwrap().iter();
        let rates = workers.map(|worker| {
            worker["nodes"].as_f64().unwrap() / worker["busy_seconds"].as_f64().unwrap()
        });
        rates.map(|rate| (rate / pace - 1.0).abs()).fold(0.0, f64::max)
    };
    for (arguments, pace) in [
        ("-n 8 --pawn d6 --engine bitmask", 300.0),
        ("-n 12 --engine bitmask", 3e4),
        ("-n 15 --engine simd", 5e6),
        ("-n 14 --engine join", 4e4),
    ] {
        println!(
            "  {arguments:<34} at {pace:>8}/s: the worst worker is {:.2}% off",
            100.0 * worst_error(arguments, pace)
        );
    }

    let mut terminal = open_large("--threads 16");
    let before = cpu_seconds(&terminal);
    let start = Instant::now();
    terminal.press("\r");
    wait_until_solved(&terminal);
    if let Some((before, after)) = before.zip(cpu_seconds(&terminal)) {
        let seconds = start.elapsed().as_secs_f64();
        println!(
            "  16 paced workers on 8×8 for {seconds:.1} s: {:.3} of a core",
            (after - before) / seconds
        );
    }

    for depth in [1, 3] {
        let method = "--engine bitmask --disable symmetry --scheduler queue --threads 8";
        let run = common::json(&format!("count -n 15 {method} --pace 4000000 --depth {depth}"));
        let speed_up = run["nodes"].as_f64().unwrap() / 4e6 / run["seconds"].as_f64().unwrap();
        println!("  N = 15 on 8 paced workers at depth {depth}: speed-up {speed_up:.2}");
    }
}

/// The seconds until `is_answered` holds, after `key`.
fn delay(terminal: &mut Terminal, key: &str, is_answered: impl Fn(&mut Terminal) -> bool) -> f64 {
    let start = Instant::now();
    terminal.press(key);
    while !is_answered(terminal) {
        sleep(Duration::from_millis(1));
    }
    start.elapsed().as_secs_f64()
}

pub fn keys(bench: &Bench) {
    let shows = |text: &'static str| {
        move |terminal: &mut Terminal| terminal.screen().contents().contains(text)
    };
    let mut random = fastrand::Rng::with_seed(3);
    let mut slowest = [0.0f64; 3];
    for pace in ["0.01", "100", "auto"] {
        let mut terminal = Terminal::open(&format!("-n 10 --pace {pace}"), &[]);
        terminal.press("\r");
        sleep(Duration::from_secs(1));
        let delays = [("n", "solution 2"), ("z", "Paused"), ("\x1b", "Cancelled")]
            .map(|(key, text)| delay(&mut terminal, key, shows(text)));
        slowest = std::array::from_fn(|key| slowest[key].max(delays[key]));
    }
    let [step, pause, cancel] = slowest.map(|seconds| 1e3 * seconds);
    println!(
        "  in slow motion, at worst: step {step:.0} ms, pause {pause:.0} ms, cancel {cancel:.0} ms"
    );

    let mut cancel = 0.0f64;
    let mut quit = 0.0f64;
    for (side, pawns) in [(18, 60), (24, 3), (24, 150), (40, 400), (64, 0), (64, 1200)] {
        let board = bench.random_board(side, pawns, &mut random);
        for wait in [30, 300].map(Duration::from_millis) {
            let mut terminal = Terminal::open(&format!("{board} --pace off"), &[]);
            terminal.press("\r");
            sleep(wait);
            cancel =
                cancel.max(delay(&mut terminal, "\x1b", |terminal| !shows("Solving")(terminal)));
            terminal.press("\r");
            sleep(wait);
            quit = quit.max(delay(&mut terminal, "q", |terminal| {
                terminal.child.try_wait().unwrap().is_some()
            }));
        }
    }
    println!(
        "  during planning, at worst: cancel {:.0} ms, quit {:.0} ms",
        1e3 * cancel,
        1e3 * quit
    );
}
