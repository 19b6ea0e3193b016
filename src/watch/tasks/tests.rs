use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::{board::Board, schedule::CellId};

fn read(text: &[u8], chunk: usize) -> (EventLog, LineReader) {
    let mut log = EventLog::new(Some(&Board::default()));
    let mut reader = LineReader::default();
    text.chunks(chunk).for_each(|bytes| reader.read(bytes, &mut log).unwrap());
    (log, reader)
}

fn measure(log: &mut EventLog) -> (Tasks, Vec<Stretch>) {
    Tasks::measure(log.pair(log.latest()), &log.prefixes)
}

/// Lines are parted by semicolons here.
fn work_and_span(lines: &str) -> (f64, f64) {
    let (mut log, reader) = read((lines.replace(';', "\n") + "\n").as_bytes(), 7);
    assert_eq!(reader.malformed, [""; 0]);
    let (tasks, _) = measure(&mut log);
    (tasks.work(), tasks.span)
}

#[test]
fn no_time_is_counted_twice() {
    let flat = "begin a 0 0; end a 3 0; begin b 1 1; end b 2 1";
    assert_eq!(work_and_span(flat), (4.0, 3.0));
    let waits = "begin a 0 0; begin b 1 0,2; begin c 1 0,3; end b 4 0,2; end c 9 0,3; end a 10 0";
    assert_eq!(work_and_span(waits), (13.0, 10.0));
    let inline = "begin a 0 0; begin a 1 0,2; end a 4 0,2; begin a 4 0,3; end a 9 0,3; end a 10 0";
    assert_eq!(work_and_span(inline), (10.0, 7.0));
    let does_not_wait = "begin a 0 0; end a 1 0; begin a 1 0,2; end a 5 0,2";
    assert_eq!(work_and_span(does_not_wait), (5.0, 5.0));
    let steals = "begin a 0 0; begin a 1 5; end a 4 5; end a 5 0";
    assert_eq!(work_and_span(steals), (5.0, 3.0));
    let unnamed = "begin a 0 -; begin a 1 -; end a 3 -; begin a 3 -; end a 4 -; end a 5 -";
    assert_eq!(work_and_span(unnamed), (5.0, 4.0));
    let handed_on = "begin m 0 0; begin m 0 1; end a 2 0; end b 3,0 1";
    assert_eq!(work_and_span(handed_on), (5.0, 3.0));
}

#[test]
fn a_malformed_line_is_named_with_its_cause() {
    for (line, cause) in [
        ("start a 0 1", "begin or end"),
        ("begin a 0", "a field is missing"),
        ("begin a 0 1 4", "too many fields"),
        ("begin a soon 1", "TIME"),
        ("begin a NaN 1", "not a time"),
        ("begin a 1e15 1", "decades"),
        ("begin a 0 8", "column 8 is off the 8x8 board"),
        ("begin a 0 0,1,2,3,4,5,6,7,0", "more queens"),
        ("begin a 0 c7,a8", "reading order"),
        ("begin a 0 a9", "off the 8x8 board"),
        ("begin a 0 [0]", "QUEENS"),
        ("end a 0 1 2.5", "SOLUTIONS"),
        (&"x".repeat(5000), "longer than"),
    ] {
        let (_, reader) =
            read(format!("\u{feff}begin a 0 a8,c7\r\n\n{line}\nend a 1").as_bytes(), 64);
        let [malformed] = &reader.malformed[..] else { panic!("{line}: {:?}", reader.malformed) };
        assert!(malformed.starts_with("line 3: ") && malformed.contains(cause), "{malformed}");
        assert!(reader.cut_short().unwrap().starts_with("line 4 "));
    }
}

#[test]
fn workers_past_the_limit_share_a_lane_and_keep_their_work() {
    let lines =
        (0..MAX_WORKERS + 9).map(|worker| format!("begin w{worker} 0 -\nend w{worker} 1 -\n"));
    let (mut log, _) = read(lines.collect::<String>().as_bytes(), 4096);
    let (tasks, _) = measure(&mut log);
    assert_eq!((log.workers.len(), tasks.work()), (MAX_WORKERS, (MAX_WORKERS + 9) as f64));
    assert_eq!(
        [&log.workers[9], &log.workers[10], &log.workers[MAX_WORKERS - 1]],
        ["w9", "w10", "all others"]
    );
}

/// The lines of tasks with distinct names, at whole seconds, some of them nested or handed on.
pub(in crate::watch) fn event_lines() -> impl Strategy<Value = Vec<String>> {
    let queens = prop::collection::vec(0..3_u8, 1..4);
    let task = (0..3_u8, 0..3_u8, 0..40_u8, 0..20_u8, prop::option::of(-1..9_i8));
    prop::collection::btree_map(queens, task, 1..20).prop_map(|tasks| {
        let lines = tasks.iter().flat_map(|(queens, &(first, last, start, length, count))| {
            let queens = itertools::join(queens, ",");
            let count = count.map(|count| format!(" {count}")).unwrap_or_default();
            [
                format!("begin w{first} {start} {queens}\n"),
                format!("end w{last} {} {queens}{count}\n", start + length),
            ]
        });
        lines.collect()
    })
}

pub(in crate::watch) fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(22),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// `text` with the bytes at some places replaced.
pub(in crate::watch) fn damaged(text: &str, damage: &[(prop::sample::Index, u8)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (place, byte) in damage {
        let likely = b"0123456789-,. e\n";
        *place.get_mut(&mut bytes) =
            if byte % 4 == 0 { *byte } else { likely[usize::from(byte / 4) % likely.len()] };
    }
    bytes
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn neither_the_order_of_lines_nor_the_size_of_reads_matters(
        (lines, shuffled) in event_lines().prop_flat_map(|lines| (Just(lines.clone()), Just(lines).prop_shuffle())),
        chunk in 1..50_usize,
    ) {
        let [ordered, shuffled] = [(lines, 4096), (shuffled, chunk)].map(|(lines, chunk)| {
            let (mut log, _) = read(lines.concat().as_bytes(), chunk);
            let (tasks, _) = measure(&mut log);
            let facts = |task: &ProgramTask| (log.prefixes.name(task.prefix), log.workers[usize::from(task.worker)].clone(), task.start, task.end, task.solutions.get());
            let mut facts: Vec<_> = tasks.list.iter().map(facts).collect();
            facts.sort();
            (facts, tasks.work())
        });
        prop_assert_eq!(ordered, shuffled);
    }

    #[test]
    fn the_map_and_the_workers_hold_all_the_work(lines in event_lines()) {
        let (mut log, _) = read(lines.concat().as_bytes(), 4096);
        let (tasks, stretches) = measure(&mut log);
        let frame = TaskPainter::default().frame(&log, &tasks, stretches, true);
        let map = frame.map.unwrap();
        prop_assert!(tasks.span <= tasks.work() && map.cells().is_done(CellId::ROOT));
        prop_assert_eq!(map.cells()[CellId::ROOT].work.nodes as f64, 1e6 * tasks.work());
        prop_assert_eq!(frame.workers.iter().map(|worker| worker.totals.busy).sum::<f64>(), tasks.work());
        for lane in 0..frame.workers.len() {
            let spans = frame.timeline.as_ref().unwrap().spans(lane);
            prop_assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start));
        }
    }

    #[test]
    fn a_damaged_line_is_read_or_named(lines in event_lines(), damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..9)) {
        let mut bytes = damaged(&lines.concat(), &damage);
        bytes.push(b'\n');
        let (mut log, reader) = read(&bytes, 64);
        let filled = bytes.split(|&byte| byte == b'\n').filter(|line| !line.trim_ascii().is_empty());
        prop_assert_eq!(log.len() + reader.malformed_count as usize, filled.count());
        let (tasks, stretches) = measure(&mut log);
        prop_assert!(tasks.list.iter().all(|task| (0..=task.end - task.start).contains(&task.own_time)));
        TaskPainter::default().frame(&log, &tasks, stretches, false);
    }
}
