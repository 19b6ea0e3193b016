//! `watch`, on a program with a switch for each fault: this test binary, started again.

#![cfg(feature = "program")]

mod common;

use std::{
    collections::HashMap,
    env, fs,
    io::{self, Write},
    path::Path,
    process::{self, Command, Output},
    thread,
    time::{Duration, Instant},
};

use common::{command, refusal, run_in, success};
use serde_json::{Value, json};

/// Makes the test harness run [`student`] alone. It takes the switches after these for filters.
const AS_STUDENT: [&str; 5] = ["student", "--exact", "--ignored", "--nocapture", "--quiet"];

fn is_safe(queens: &[usize], column: usize) -> bool {
    let attacks = |(up, &queen): (usize, &usize)| [0, up + 1].contains(&queen.abs_diff(column));
    !queens.iter().rev().enumerate().any(attacks)
}

fn count(n: usize, queens: &[usize]) -> i64 {
    let below = (0..n).filter(|&column| is_safe(queens, column));
    if queens.len() == n {
        1
    } else {
        below.map(|column| count(n, &[queens, &[column]].concat())).sum()
    }
}

fn spin(seconds: f64) {
    let start = Instant::now();
    while start.elapsed().as_secs_f64() < seconds {}
}

/// Counts on two threads, with a task for each first queen. Its switches are `NAME` or `NAME=NUMBER`.
#[test]
#[ignore = "the program that the other tests watch"]
fn student() {
    let Some(events) = env::var_os("NQ_TUI_EVENTS") else { return };
    let read = |word: String| match word.split_once('=') {
        Some((name, number)) => (name.to_owned(), number.parse().unwrap()),
        None => (word, 0),
    };
    let switches: HashMap<String, usize> =
        env::args().skip(1 + AS_STUDENT.len()).map(read).collect();
    let has = |name: &str| switches.contains_key(name);
    let at = |name: &str, column: usize| switches.get(name) == Some(&column);
    let file = fs::File::options().append(true).open(events).unwrap();
    let write = |text: String| (&file).write_all(text.as_bytes()).unwrap();
    misbehave(&has, &write);

    let typed = || {
        eprint!("N? ");
        io::stdin().lines().next().unwrap().unwrap().parse().unwrap()
    };
    let n = switches.get("n").copied().unwrap_or_else(typed);
    let start = Instant::now();
    let task = |worker: usize, first: usize| {
        let event = |kind: &str, rest: String| {
            if has("events") {
                write(format!(
                    "{kind} w{worker} {} {first}{rest}\n",
                    start.elapsed().as_secs_f64()
                ));
            }
        };
        event("begin", String::new());
        if at("crash", first) {
            process::abort();
        }
        spin(if at("slow", first) { 0.6 } else { 0.0 });
        thread::sleep(Duration::from_secs(if at("stall", first) { 120 } else { 0 }));
        let found = count(n, &[first]) + i64::from(at("miscount", first));
        event("end", format!(" {found}"));
        if has("half") && (2 * first + 1 != n || has("middle")) { 2 * found } else { found }
    };
    let columns = 0..if has("half") { n.div_ceil(2) } else { n };
    let tasks = columns.filter(|&first| !at("skip", first)).chain(switches.get("repeat").copied());
    let total: i64 = thread::scope(|scope| {
        let share = |worker| tasks.clone().filter(move |first| first % 2 == worker);
        let work = |worker| {
            scope.spawn(move || share(worker).map(|first| task(worker, first)).sum::<i64>())
        };
        [0, 1].map(work).map(|thread| thread.join().unwrap()).iter().sum()
    });
    if has("cryptic") {
        println!("answer {total} after 3 tries");
    } else {
        println!(
            "\x1b[1m{} solutions\x1b[0m\x1b]0;title\x07 for N = {n}",
            total - i64::from(has("race"))
        );
    }
    eprintln!("Time: 12 ms");
    for _ in 0..switches.get("flood").copied().unwrap_or(0) {
        println!(". . Q . . . . .");
    }
    if has("cut") {
        write("end w0 9".to_owned());
    }
    process::exit(switches.get("status").map_or(0, |&status| status as i32));
}

/// The switches that act before the count.
#[allow(clippy::zombie_processes, reason = "the children are left behind on purpose")]
fn misbehave(has: &dyn Fn(&str) -> bool, write: &dyn Fn(String)) {
    let again = |switches: &[&str]| {
        Command::new(env::current_exe().unwrap()).args(AS_STUDENT).args(switches).spawn().unwrap()
    };
    if has("garble") {
        write("\nbegin w0 soon 1\n".to_owned());
    }
    if has("babble") {
        (0..100).for_each(|_| write("nonsense\n".repeat(1000)));
    }
    if has("helper") {
        again(&["n=4", "slow=0"]).wait().unwrap();
    }
    if has("daemon") {
        again(&["launch"]).wait().unwrap();
        assert!(common::eventually(|| Path::new("daemon.pid").exists()));
    }
    if has("launch") {
        again(&["detach", "hang"]);
        process::exit(0);
    }
    #[cfg(unix)]
    if has("detach") {
        rustix::process::setsid().unwrap();
        signal_hook::flag::register(signal_hook::consts::SIGTERM, std::sync::Arc::default())
            .unwrap();
    }
    if has("hang") {
        let name = if has("detach") { "daemon.pid" } else { "student.pid" };
        fs::write("new.pid", process::id().to_string())
            .and_then(|()| fs::rename("new.pid", name))
            .unwrap();
        thread::sleep(Duration::from_secs(120));
        process::exit(0);
    }
}

fn watching(folder: &Path, options: &str, switches: &str) -> Command {
    let mut watch = command(folder, &format!("watch {options} --"));
    watch.arg(env::current_exe().unwrap()).args(AS_STUDENT).args(switches.split_whitespace());
    watch
}

fn status_and_json(output: &Output) -> (i32, Value) {
    let report = serde_json::from_slice(&output.stdout);
    (output.status.code().unwrap(), report.unwrap_or_else(|_| panic!("{output:?}")))
}

/// Runs in a folder of its own, where a crash may leave a core file.
fn output(options: &str, switches: &str) -> Output {
    watching(tempfile::tempdir().unwrap().path(), options, switches).output().unwrap()
}

fn watch(options: &str, switches: &str) -> (i32, Value) {
    status_and_json(&output(&format!("{options} --json"), switches))
}

/// Each fault as `[kind, queens, expected, got]`.
fn faults(report: &Value) -> Value {
    let brief =
        |fault: &Value| json!([fault["kind"], fault["queens"], fault["expected"], fault["got"]]);
    report["faults"].as_array().unwrap().iter().map(brief).collect()
}

#[test]
fn the_status_and_the_verdict_follow_the_count() {
    for (options, switches, status, verdict, printed) in [
        ("-n 8", "n=8", 0, "right", json!("92")),
        ("-n 8", "n=8 race", 1, "wrong", json!("91")),
        ("-n 8", "n=8 status=7", 1, "right", json!("92")),
        ("-n 8", "n=8 cryptic", 3, "unchecked", json!(null)),
        ("-n 8", "n=8 cryptic events", 0, "right", json!(null)),
        (r"-n 8 --count-pattern answer.(\d+)", "n=8 cryptic", 0, "right", json!("92")),
        ("-n 8", "n=8 flood=30000", 0, "right", json!("92")),
        ("", "n=8 race", 0, "unchecked", json!("91")),
    ] {
        let (code, report) = watch(options, switches);
        assert_eq!(
            (code, &report["verdict"], &report["printed"]),
            (status, &json!(verdict), &printed),
            "{switches}"
        );
        assert_eq!(report["expected"], if options.is_empty() { json!(null) } else { json!("92") });
        assert_eq!(report["status"], if switches.contains("status") { 7 } else { 0 });
        assert_eq!(report["work_seconds"].is_null(), !switches.contains("events"));
    }
}

#[test]
fn each_fault_is_named_and_a_trace_keeps_it() {
    let folder = tempfile::tempdir().unwrap();
    for (switch, expected) in [
        ("", json!([])),
        ("half", json!([])),
        ("skip=6", json!([["missed", [[0, 6]], "4", "0"]])),
        ("repeat=1", json!([["repeated", [[0, 1]], "7", "14"]])),
        ("miscount=2", json!([["miscounted", [[0, 2]], "6", "7"]])),
        ("race", json!([["sum", [], "40", "39"]])),
        ("half middle", json!([["repeated", [[0, 3]], "6", "12"]])),
    ] {
        let mut live = watching(
            folder.path(),
            "-n 7 --json --trace run.json",
            &format!("n=7 events {switch}"),
        );
        let (status, report) = status_and_json(&live.output().unwrap());
        assert_eq!((status, faults(&report)), (i32::from(expected != json!([])), expected));
        assert_eq!(
            status_and_json(&run_in(folder.path(), "watch --from run.json --json")),
            (status, report)
        );
    }
}

#[test]
fn the_report_shows_the_line_the_board_and_the_replay_without_escape_codes() {
    let report = String::from_utf8(output("-n 6", "n=6 events skip=1").stdout).unwrap();
    for part in [
        "Wrong: the program printed 3, and the true count is 4 for 6 queens on the empty 6×6 board.",
        "this line: 3 solutions for N = 6\n",
        "Subtree 1 (b6) was missed. It holds 1 solution.\n    . Q . . . .\n",
        "the span",
        "\nsteal ",
    ] {
        assert!(report.contains(part), "{part}\n{report}");
    }
    assert!(!report.contains('\x1b') && !report.contains("title"));
}

#[test]
fn the_report_names_a_likely_cause_of_a_wrong_count() {
    for (switches, cause) in [
        ("n=6", "Wrong: the program printed 4, which is the count for the empty 6×6 board."),
        ("n=8 events race", "A data race on the total"),
    ] {
        let report = String::from_utf8(output("-n 8", switches).stdout).unwrap();
        assert!(report.contains(cause), "{report}");
    }
}

#[test]
fn standard_input_reaches_the_program() {
    let mut watch = watching(Path::new("."), "-n 6", "").spawn().unwrap();
    watch.stdin.take().unwrap().write_all(b"6\n").unwrap();
    assert!(success(watch.wait_with_output().unwrap()).starts_with("Right: the count is 4 for"));
}

#[test]
fn workers_have_their_tasks_and_the_span_is_the_longest() {
    let (_, report) = watch("", "n=7 events slow=2");
    let workers = report["workers"].as_array().unwrap();
    let tasks: Value =
        workers.iter().map(|worker| json!([worker["name"], worker["tasks"]])).collect();
    assert_eq!(tasks, json!([["w0", 4], ["w1", 3]]));
    let [work, span] =
        ["work_seconds", "span_seconds"].map(|field| report[field].as_f64().unwrap());
    assert!(0.6 <= span && span < work, "{report}");
}

#[test]
#[cfg(target_os = "linux")]
fn the_threads_of_a_child_that_ends_early_keep_their_figures() {
    let (_, report) = watch("", "n=4 helper");
    let seconds = |worker: &Value| worker["cpu_seconds"].as_f64().unwrap();
    let workers = report["workers"].as_array().unwrap();
    // Each process has the harness's thread and the test's, and the child has one that spins.
    assert!(workers.len() >= 5, "{report}");
    assert!(workers.iter().map(seconds).sum::<f64>() <= seconds(&report), "{report}");
    assert!(
        workers[2..].iter().map(seconds).sum::<f64>() > workers[..2].iter().map(seconds).sum(),
        "{report}"
    );
}

#[test]
fn a_crash_is_reported_with_what_was_under_way() {
    let (status, report) = watch("-n 8", "n=8 events miscount=0 crash=2");
    assert_eq!((status, faults(&report)), (1, json!([["miscounted", [[0, 0]], "4", "5"]])));
    assert!(report["findings"].to_string().contains("2 on w0"), "{report}");
    if cfg!(unix) {
        assert_eq!((&report["status"], &report["signal"]), (&json!(null), &json!("SIGABRT")));
    }
}

#[test]
fn bad_event_lines_are_named_and_blame_no_subtree() {
    for (switch, notice) in [
        ("garble", "event line 2: TIME"),
        ("cut", "event line 13 is cut short"),
        ("babble", "too many lines are malformed"),
    ] {
        let output = output("-n 6 --json", &format!("n=6 events {switch}"));
        assert_eq!(status_and_json(&output).0, 0);
        assert!(String::from_utf8_lossy(&output.stderr).contains(notice), "{output:?}");
    }
}

#[test]
fn what_cannot_be_watched_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bad.log"), "begin a 0 1\nend a 1 9\n").unwrap();
    for (arguments, cause) in [
        ("-n 8 -- ./no-such-program", "cannot start ./no-such-program"),
        ("-n 8", "nothing to watch"),
        ("--pawn d4 --from bad.log", "no board is given"),
        ("-n 8 --place max --from bad.log", "one number of queens"),
        ("-n 8 --from bad.log", "bad.log: line 2: column 9 is off"),
        ("--from missing.log", "cannot read missing.log"),
        ("--from bad.log --from bad.log --from bad.log", "at most twice"),
        ("--from bad.log --trace ./bad.log", "--from"),
        ("--trace bad.log -- cat bad.log", "a file in the command"),
        ("--count-pattern ( -- true", "--count-pattern"),
    ] {
        let message = refusal(run_in(folder.path(), &format!("watch {arguments}")));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn tasks_on_a_board_with_pawns_are_named_by_squares() {
    // The pawn makes room for two queens in the one row: each solution takes one from each side.
    let board = "-n 1x5 --pawn c1 --place 2";
    let lines = "end b 2 b1,d1 1\nbegin a 0 a1\nend a 1 a1 2\nbegin a 1 b1,d1\n";
    let output = common::run_with_input(&format!("watch {board} --json --from -"), lines);
    let (status, report) = status_and_json(&output);
    assert_eq!((status, faults(&report)), (1, json!([["missed", [[0, 1], [0, 4]], "1", "0"]])));
}

#[test]
fn our_own_trace_and_event_lines_stand_on_one_time_axis() {
    let folder = tempfile::tempdir().unwrap();
    success(run_in(folder.path(), "count -n 8 --engine bitmask --threads 2 --trace own.json"));
    fs::write(
        folder.path().join("long.log"),
        "begin a 0 -\nend a 1000 -\nbegin b 0 -\nend b 500 -\n",
    )
    .unwrap();
    let report = success(run_in(folder.path(), "watch --from own.json --from long.log"));
    let lane = |name: &str| {
        report.lines().find(|line| line.starts_with(&format!("  {name}")) && line.ends_with('|'))
    };
    let busy = |name| lane(name).map(|lane| lane.matches('#').count());
    assert_eq!([busy("a "), busy("b "), busy("worker")], [Some(60), Some(30), Some(0)], "{report}");
}

#[cfg(unix)]
mod screen {
    use common::terminal::{self, Terminal};

    use super::*;

    pub fn open(options: &str, switches: &str) -> Terminal {
        let folder = tempfile::tempdir().unwrap();
        let mut watch = terminal::program("", &folder);
        watch.args(watching(folder.path(), options, switches).get_args());
        Terminal::start(watch, folder, terminal::size(80, 24))
    }

    #[test]
    fn input_is_typed_at_a_prompt_and_quitting_gives_the_verdicts_status() {
        let mut terminal = open("-n 6 --trace run.json", "events skip=1");
        terminal.expect("N?");
        terminal.expect("press i");
        terminal.press("i");
        terminal.expect("Input for your program");
        terminal.press("6\r");
        terminal.expect("Subtree 1 (b6) was missed");
        terminal.expect("read from \"3 solutions for N = 6\"");
        terminal.expect("c new command");
        terminal.press("q");
        assert_eq!(terminal.exit(), 1);
        terminal.expect("Predicted speed-up");
        let (_, report) =
            status_and_json(&run_in(terminal.folder.path(), "watch --json --from run.json"));
        assert_eq!(report["printed"], "3");
    }

    #[test]
    fn tasks_are_shown_while_the_program_runs_and_esc_stops_it() {
        let mut terminal = open("-n 6", "n=6 events stall=2");
        terminal.expect("tasks done 4");
        terminal.press("2");
        terminal.expect("in it now 1 worker");
        terminal.press("\x1b");
        terminal.expect("Running");
        terminal.press("\x1b");
        terminal.expect("Unchecked: the program was stopped");
        terminal.press("\r");
        terminal.expect("tasks done 4");
    }
}

#[cfg(target_os = "linux")]
mod endings {
    use rustix::process::Signal;

    use super::*;

    fn is_alive(folder: &Path, name: &str) -> bool {
        Path::new("/proc").join(fs::read_to_string(folder.join(name)).unwrap()).exists()
    }

    #[test]
    fn a_signal_ends_every_descendant_and_leaves_no_file() {
        for signal in [Signal::INT, Signal::TERM, Signal::QUIT] {
            let folder = tempfile::tempdir().unwrap();
            let folder = folder.path();
            let mut watch = watching(folder, "-n 8", "daemon hang");
            let watch = watch.env("TMPDIR", folder).spawn().unwrap();
            assert!(common::eventually(|| folder.join("student.pid").exists()));
            common::signal(watch.id(), signal);
            // A shell makes its background jobs ignore SIGQUIT.
            if signal == Signal::QUIT {
                thread::sleep(Duration::from_millis(300));
                common::signal(watch.id(), Signal::TERM);
            }
            assert_eq!(watch.wait_with_output().unwrap().status.code(), Some(130));
            assert!(!is_alive(folder, "daemon.pid") && !is_alive(folder, "student.pid"));
            assert_eq!(fs::read_dir(folder).unwrap().count(), 2);
        }
    }

    #[test]
    fn quitting_the_screen_or_a_hang_up_ends_every_descendant() {
        for hangs_up in [false, true] {
            let mut terminal = screen::open("", "daemon hang");
            terminal.expect("Running");
            assert!(common::eventually(|| terminal.folder.path().join("student.pid").exists()));
            if hangs_up {
                common::signal(terminal.child.process_id().unwrap(), Signal::HUP);
            } else {
                // On a slow machine the screen asks first.
                terminal.press("qy");
            }
            assert_eq!(terminal.exit(), if hangs_up { 130 } else { 1 });
            let folder = terminal.folder.path();
            assert!(!is_alive(folder, "daemon.pid") && !is_alive(folder, "student.pid"));
        }
    }

    #[test]
    fn a_daemon_ends_with_its_program_but_another_child_of_ours_does_not() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let watch = watching(folder, "-n 6", "n=6 daemon");
        let script = r#"sleep 120 > /dev/null 2>&1 & printf $! > other.pid; exec "$@""#;
        let mut shell = Command::new("sh");
        shell
            .current_dir(folder)
            .args(["-c", script, "sh"])
            .arg(watch.get_program())
            .args(watch.get_args());
        assert!(success(shell.output().unwrap()).contains("left a process running"));
        assert!(!is_alive(folder, "daemon.pid") && is_alive(folder, "other.pid"));
        common::signal(
            fs::read_to_string(folder.join("other.pid")).unwrap().parse().unwrap(),
            Signal::KILL,
        );
    }
}
