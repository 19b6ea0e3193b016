//! Writes a run as a trace.

use std::fmt::Write;

use serde_json::json;

use super::{LOAD_CATEGORY, SUMMARY_KEY, Summary};
use crate::{
    format::{BoardRecord, Document},
    watch::{
        ProgramRun,
        tasks::{Nanos, ProgramTask, TaskState},
    },
};

const TASKS_PROCESS: u32 = 1;
const THREADS_PROCESS: u32 = 2;

impl ProgramRun {
    /// One event to a line. They are written as text, since a million JSON values take gigabytes.
    pub fn chrome_trace(&self) -> String {
        let other_data = json!({"version": env!("CARGO_PKG_VERSION"), SUMMARY_KEY: self.summary()});
        let mut text = format!(
            "{{\"otherData\":{other_data},\n\"displayTimeUnit\":\"ms\",\"traceEvents\":[\n"
        );
        text += &naming("process_name", TASKS_PROCESS, 0, "tasks, timed from the first");
        let mut add = |event: &str| {
            text += ",\n";
            text += event;
        };
        add(&naming("process_name", THREADS_PROCESS, 0, "threads"));
        for (worker, name) in self.log.workers.iter().enumerate() {
            add(&naming("thread_name", TASKS_PROCESS, worker + 1, name));
        }
        self.tasks.list.iter().for_each(|task| add(&self.task_event(task)));
        for (lane, thread) in self.threads().iter().enumerate() {
            add(&naming("thread_name", THREADS_PROCESS, load_track(lane), &thread.name));
            for span in self.threads.timeline.spans(lane) {
                let start = (span.start * 1e6).round();
                let event = json!({
                    "ph": "X", "name": "running", "cat": LOAD_CATEGORY, "pid": THREADS_PROCESS,
                    "tid": load_track(lane), "ts": start, "dur": (span.end * 1e6).round() - start,
                    "args": {"lane": lane, "busy_seconds": span.busy, "waiting_seconds": span.waiting},
                });
                add(&event.to_string());
            }
        }
        text + "\n]}\n"
    }

    fn summary(&self) -> Summary {
        let board = self.question.as_ref().map(|question| {
            json!(BoardRecord::from(&Document {
                board: question.board.clone(),
                place: Some(question.place)
            }))
        });
        Summary {
            command: self.name.clone(),
            board,
            exit: self.exit.clone(),
            was_stopped: self.was_stopped,
            printed: self
                .printed
                .as_ref()
                .map(|printed| (printed.count.to_string(), printed.line.clone())),
            cores: self.cores,
            lost_events: !self.has_all_events,
            notices: self.notices.clone(),
            threads: self.threads().to_vec(),
            output: self.output.lock().lines_from(0).collect(),
        }
    }

    fn task_event(&self, task: &ProgramTask) -> String {
        let microseconds = |time: Nanos| format!("{}.{:03}", time / 1000, time % 1000);
        // A name has only letters, digits, commas or a hyphen, so it needs no escapes.
        let queens = self.log.prefixes.name(task.prefix);
        let mut event = format!(
            r#"{{"ph":"X","name":"task {queens}","pid":{TASKS_PROCESS},"tid":{},"ts":{},"dur":{},"args":{{"queens":"{queens}""#,
            task.worker + 1,
            microseconds(task.start),
            microseconds(task.end - task.start),
        );
        if let Some(solutions) = task.solutions.get() {
            let _ = write!(event, r#","solutions":"{solutions}""#);
        }
        if task.state != TaskState::Finished {
            let _ = write!(event, r#","task_state":"{}""#, <&str>::from(task.state));
        }
        event + "}}"
    }
}

/// Viewers expect the numbers of threads to differ between processes too.
fn load_track(lane: usize) -> usize {
    10_000 + lane
}

fn naming(kind: &str, process: u32, thread: usize, name: &str) -> String {
    json!({"ph": "M", "name": kind, "pid": process, "tid": thread, "args": {"name": name}})
        .to_string()
}
