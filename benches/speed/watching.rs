//! What watching costs: the screen, the pace, and the wait for a key.

use std::{
    fs,
    thread::sleep,
    time::{Duration, Instant},
};

use itertools::Itertools;

use crate::{
    common::{self, terminal::Terminal},
    table::{Table, or_dash, rounded},
    timing::{Bench, peak_megabytes, program, run_once},
};

/// Each solve is timed this many times with the screen and without, in turns.
const ROUNDS: usize = 4;

/// Opens the screen in a large window, where it draws the most.
fn open_large(arguments: &str) -> Terminal {
    let terminal = Terminal::open(arguments, &[]);
    terminal.resize(160, 48);
    wait_until_quiet(&terminal);
    terminal
}

/// Waits for the end of the count or the estimate that follows an edit, which would share the cores.
fn wait_until_quiet(terminal: &Terminal) {
    let activity = || (terminal.output.lock().1, cpu_seconds(terminal));
    assert!(common::eventually(|| {
        let before = activity();
        sleep(Duration::from_millis(300));
        activity() == before
    }));
}

/// Looks only seldom, since reading the screen takes time from the solve.
fn wait_until_solved(terminal: &Terminal) {
    assert!(common::eventually(|| {
        sleep(Duration::from_millis(250));
        terminal.screen().contents().contains("Solved")
    }));
}

/// The time that the screen gives for a finished solve, from words such as `time 1.25 s`.
fn seconds_shown(terminal: &Terminal) -> f64 {
    let screen = terminal.screen().contents();
    let words =
        screen.split(|letter: char| !letter.is_ascii_graphic()).filter(|word| !word.is_empty());
    let seconds = words.tuple_windows().find_map(|words| match words {
        ("time", number, "s") => number.parse().ok(),
        ("time", number, "ms") => Some(number.parse::<f64>().ok()? / 1e3),
        _ => None,
    });
    seconds.unwrap_or_else(|| panic!("no time in\n{screen}"))
}

fn megabytes(terminal: &Terminal) -> Option<u64> {
    terminal.child.process_id().and_then(peak_megabytes)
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

pub fn screen(_: &Bench) {
    let headings = ["count, seconds", "screen, seconds", "added", "count, MB", "screen, MB"];
    let table = Table::begin("solve", &headings);
    for solve in [
        "-n 17 --engine simd",
        "-n 16 --engine bitmask",
        "-n 18 --engine join",
        "-n 19 --engine colour",
    ] {
        let arguments = format!("{solve} --threads 2 --pace off");
        let mut plain = f64::MAX;
        let mut shown = f64::MAX;
        let mut plain_peak = None;
        let mut shown_peak = None;
        for _ in 0..ROUNDS {
            let run = run_once(program(&format!("count {arguments} --json")));
            let result: serde_json::Value = serde_json::from_str(&run.output).unwrap();
            plain = plain.min(result["seconds"].as_f64().unwrap());
            plain_peak = plain_peak.max(run.megabytes);
            let mut terminal = open_large(&arguments);
            terminal.press("\r");
            wait_until_solved(&terminal);
            shown = shown.min(seconds_shown(&terminal));
            shown_peak = shown_peak.max(megabytes(&terminal));
        }
        let added = format!("{:+.1}%", 100.0 * (shown / plain - 1.0));
        let [plain, shown] = [plain, shown].map(|seconds| format!("{seconds:.2}"));
        table.row(solve, [plain, shown, added, or_dash(plain_peak), or_dash(shown_peak)]);
    }

    let mut terminal = open_large("-n 20 --engine simd --threads 2 --depth 7 --pace off");
    terminal.press("\r");
    sleep(Duration::from_secs(8));
    println!("\nAfter 8 s of N = 20 in tasks of depth 7: {} MB", or_dash(megabytes(&terminal)));
    drop(terminal);

    let mut terminal = open_large("");
    terminal.press("\r!");
    wait_until_solved(&terminal);
    wait_until_quiet(&terminal);
    let cores = cores_used(&terminal, 4.0);
    println!("Idle for 4 s after a solve: {cores} cores, {} MB", or_dash(megabytes(&terminal)));

    let mut terminal = open_large("--threads 16");
    terminal.press("\r");
    let cores = cores_used(&terminal, 4.0);
    println!("16 workers in slow motion on 8×8: {cores} cores");
}

/// The mean number of cores that the program keeps busy for the next `seconds`.
fn cores_used(terminal: &Terminal, seconds: f64) -> String {
    let before = cpu_seconds(terminal);
    sleep(Duration::from_secs_f64(seconds));
    let used = before.zip(cpu_seconds(terminal)).map(|(before, after)| after - before);
    or_dash(used.map(|used| format!("{:.3}", used / seconds)))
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
            "{arguments:<34} at {pace:>8}/s: the worst worker is {:.2}% off",
            100.0 * worst_error(arguments, pace)
        );
    }

    for depth in [1, 3] {
        let method = "--engine bitmask --disable symmetry --scheduler queue --threads 8";
        let run = common::json(&format!("count -n 15 {method} --pace 4000000 --depth {depth}"));
        let speed_up = run["nodes"].as_f64().unwrap() / 4e6 / run["seconds"].as_f64().unwrap();
        println!("N = 15 on 8 paced workers at depth {depth}: speed-up {speed_up:.2}");
    }
}

/// The seconds until `is_answered` holds, after `key`.
fn delay(terminal: &mut Terminal, key: &str, is_answered: impl Fn(&mut Terminal) -> bool) -> f64 {
    let start = Instant::now();
    terminal.press(key);
    while !is_answered(terminal) {
        assert!(start.elapsed().as_secs() < 60, "no answer in\n{}", terminal.screen().contents());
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
    let table = Table::begin("at worst", &["seconds"]);
    for (key, seconds) in ["step", "pause", "cancel"].iter().zip(slowest) {
        table.row(format!("{key} in slow motion"), [rounded(seconds)]);
    }

    let mut terminal = Terminal::open("-n 20 --engine simd --pace off", &[]);
    terminal.press("\r");
    let mut switch = 0.0f64;
    for (key, text) in [("2", "Timeline"), ("1", "Solving")].repeat(10) {
        sleep(Duration::from_millis(130));
        switch = switch.max(delay(&mut terminal, key, shows(text)));
    }
    table.row("section, at full speed", [rounded(switch)]);
    drop(terminal);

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
    table.row("cancel during planning", [rounded(cancel)]);
    table.row("quit during planning", [rounded(quit)]);
}
