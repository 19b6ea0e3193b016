use proptest::prelude::*;

use crate::{
    board::Board,
    problem::Question,
    schedule::{Scheduler, WorkerPool},
    watch::{
        ProgramRun, WatchReport, saved,
        tasks::tests::{damaged, event_lines, seeded},
    },
};

fn read(bytes: &[u8], side: Option<usize>) -> Result<ProgramRun, String> {
    let question = side.map(|side| Question::about(&Board::new(side, side).unwrap().into(), false));
    let mut run = ProgramRun::new(String::new(), question);
    saved::read_into(&mut run, bytes, None)?;
    run.close_log(None);
    Ok(run)
}

const EVENTS: &str = r#"
    {"ph": "B", "name": "outer", "pid": 7, "tid": "main", "ts": 1700000000000000},
    {"ph": "X", "name": "inner", "pid": 7, "tid": "main", "ts": "1700000001000000", "dur": 2e6, "args": null},
    {"ph": "i", "name": "mark", "pid": 7, "tid": "main", "ts": 1700000001000000},
    {"ph": "B", "pid": 7, "tid": 2, "ts": 1700000001000000, "args": {"queens": "0,2", "other": [1]}},
    {"ph": "E", "pid": 7, "tid": 2, "ts": 1700000002000000, "args": {"solutions": 5}},
    {"ph": "E", "pid": 7, "tid": "main", "ts": 1700000004000000},
    {"ph": "M", "name": "thread_name", "pid": 7, "tid": 2, "args": {"name": "helper\u001b[2J"}}"#;

#[test]
fn both_forms_and_an_unclosed_array_give_the_same_tasks() {
    for (text, notices) in [
        (format!("[{EVENTS}]"), 0),
        (
            format!(
                r#"{{"meta": {{}}, "traceEvents": [{EVENTS}], "otherData": {{"version": 1}}}}"#
            ),
            0,
        ),
        (format!("[{EVENTS},\n"), 1),
        (format!(r#"[{EVENTS}, {{"ph": "X", "ts""#), 1),
    ] {
        let run = read(text.as_bytes(), None).unwrap();
        assert_eq!((run.task_count(), run.tasks.work(), run.tasks.span), (3, 5.0, 4.0));
        assert_eq!(run.log.workers, ["helper\\u{1b}[2J", "thread main of 7"]);
        let named = run.tasks.list.iter().find(|task| task.is_named()).unwrap();
        assert_eq!(
            (run.log.prefixes.name(named.prefix).as_str(), named.solutions.get()),
            ("0,2", Some(5))
        );
        assert_eq!(run.notices.len(), notices);
    }
}

#[test]
fn what_is_no_trace_is_refused_with_its_place() {
    for (text, cause) in [
        (r#"{"rows": 8, "columns": 8}"#, "no `traceEvents`"),
        ("[1, 2]", "expected a trace event at line 1"),
        ("[{},\n{\"ph\": \"X\"}]", "event 2: it has no number for `ts` at line 2"),
        (r#"{"traceEvents": ["#, "EOF"),
    ] {
        let error = read(text.as_bytes(), None).err().unwrap();
        assert!(error.contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_trace_keeps_the_board_the_figures_and_the_faults(lines in event_lines(), kept in any::<prop::sample::Index>()) {
        let lines = &lines[..=kept.index(lines.len())];
        let first = read(lines.concat().as_bytes(), Some(5)).unwrap();
        let second = read(first.chrome_trace().as_bytes(), None).unwrap();
        let pool = WorkerPool::unwatched(1, Scheduler::Steal);
        let [first, second] = [first, second].map(|run| {
            let WatchReport { run, check, .. } = WatchReport::of(run, &pool).unwrap();
            (run.task_count(), run.tasks.work(), run.tasks.span, check.verdict, check.faults)
        });
        prop_assert_eq!(first, second);
    }

    #[test]
    fn a_damaged_trace_is_read_or_refused_with_a_line(lines in event_lines(), damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4)) {
        let trace = read(lines.concat().as_bytes(), Some(5)).unwrap().chrome_trace();
        match read(&damaged(&trace, &damage), None) {
            Ok(run) => prop_assert!(run.tasks.span <= run.tasks.work() + 1e-6),
            Err(error) => prop_assert!(error.contains("line "), "{error}"),
        }
    }
}
