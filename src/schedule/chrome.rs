//! A run's timeline as Chrome trace events, which Perfetto opens.

use serde_json::{Value, json};

use super::Monitor;

impl Monitor {
    /// One thread for each worker and the emitter, with a complete event for each span.
    pub fn chrome_trace(&self) -> String {
        let snapshot = self.snapshot();
        let name = |lane: usize| {
            if lane < snapshot.workers.len() {
                format!("worker {lane}")
            } else {
                "emitter".to_owned()
            }
        };
        let title = format!("nq-tui: {}, {}", snapshot.method.engine, snapshot.scheduler);
        let mut events: Vec<Value> = vec![
            json!({"ph": "M", "name": "process_name", "pid": 1, "tid": 0, "args": {"name": title}}),
        ];
        for lane in 0..snapshot.workers.len() + usize::from(snapshot.emitter.is_some()) {
            events.push(json!({"ph": "M", "name": "thread_name", "pid": 1, "tid": lane, "args": {"name": name(lane)}}));
            for span in self.timeline().map(|timeline| timeline.spans(lane)).unwrap_or_default() {
                let (start, end) =
                    ((span.start * 1e9).round() / 1e3, (span.end * 1e9).floor() / 1e3);
                let name = match span.tasks {
                    _ if span.waiting > span.busy => "waiting",
                    0 => "split",
                    1 => "task",
                    _ => "tasks",
                };
                let args = json!({"tasks": span.tasks, "busy_seconds": span.busy, "waiting_seconds": span.waiting});
                events.push(json!({"ph": "X", "name": name, "pid": 1, "tid": lane, "ts": start, "dur": (end - start).max(0.0), "args": args}));
                if span.steals > 0 {
                    events.push(json!({"ph": "i", "s": "t", "name": "steal", "pid": 1, "tid": lane, "ts": start, "args": {"steals": span.steals}}));
                }
            }
        }
        json!({"displayTimeUnit": "ms", "traceEvents": events}).to_string() + "\n"
    }
}
