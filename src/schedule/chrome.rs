//! A run's timeline as Chrome trace events, which Perfetto opens.

use serde_json::{Value, json};

use super::{Monitor, Span};

impl Monitor {
    /// One thread for each worker and the emitter, with a complete event for each span.
    pub fn chrome_trace(&self) -> String {
        let snapshot = self.snapshot();
        let title = format!("nq-tui: {}, {}", snapshot.method.engine, snapshot.scheduler);
        let mut events = vec![naming("process_name", 0, &title)];
        for lane in 0..snapshot.lanes().count() {
            events.push(naming("thread_name", lane, &snapshot.lane_name(lane)));
            for span in self.timeline().map(|timeline| timeline.spans(lane)).unwrap_or_default() {
                events.extend(span_events(lane, &span));
            }
        }
        let other_data = json!({"version": env!("CARGO_PKG_VERSION")});
        json!({"otherData": other_data, "displayTimeUnit": "ms", "traceEvents": events}).to_string()
            + "\n"
    }
}

fn naming(kind: &str, lane: usize, name: &str) -> Value {
    json!({"ph": "M", "name": kind, "pid": 1, "tid": lane, "args": {"name": name}})
}

/// The span itself, and a mark if it began with a steal.
fn span_events(lane: usize, span: &Span) -> Vec<Value> {
    let start = (span.start * 1e9).round() / 1e3;
    let end = (span.end * 1e9).floor() / 1e3;
    let name = match span.tasks {
        _ if span.waiting > span.busy => "waiting",
        0 => "split",
        1 => "task",
        _ => "tasks",
    };
    let mut events = vec![json!({
        "ph": "X", "name": name, "pid": 1, "tid": lane, "ts": start, "dur": (end - start).max(0.0),
        "args": {"tasks": span.tasks, "nodes": span.nodes, "busy_seconds": span.busy, "waiting_seconds": span.waiting},
    })];
    if span.steals > 0 {
        events.push(json!({
            "ph": "i", "s": "t", "name": "steal", "pid": 1, "tid": lane, "ts": start,
            "args": {"steals": span.steals, "from": span.stolen_from},
        }));
    }
    events
}
