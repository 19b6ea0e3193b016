//! Reads any tool's trace, as an array of events or an object with `traceEvents`, one event at a
//! time. Each complete event (`X`) or pair (`B` and `E`) is a task, named by its `args.queens`.

use std::{collections::HashMap, fmt, io::Read};

use serde::{
    Deserialize, Deserializer,
    de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor},
};
use serde_json::Value;

use super::{LOAD_CATEGORY, SUMMARY_KEY, Summary};
use crate::{
    format::{self, printable},
    problem::Question,
    watch::{
        CountPattern, PrintedCount, ProgramOutput, ProgramRun,
        printed::CountFinder,
        tasks::{Edge, EventLog, Prefix, ProgramTask, TaskCount, TaskEvent, TaskState, nanos},
        threads::Threads,
        truth,
    },
};

/// No run lasts longer, and the axes of time need a bound.
const LONGEST_SECONDS: f64 = 1e9;
const NANOS_PER_MICROSECOND: f64 = 1e3;

/// Tools differ in whether they write numbers as strings, so the fields take any value.
#[derive(Default, Deserialize)]
#[serde(default, expecting = "a trace event")]
struct TraceEvent {
    ph: String,
    name: Value,
    cat: Value,
    pid: Value,
    tid: Value,
    ts: Value,
    dur: Value,
    args: Option<Args>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "an object of arguments")]
struct Args {
    name: Value,
    queens: Value,
    solutions: Value,
    task_state: Value,
    lane: Value,
    // The traces of our own solvers have these.
    tasks: Value,
    busy_seconds: Value,
    waiting_seconds: Value,
}

pub(in crate::watch) fn read(
    run: &mut ProgramRun,
    source: impl Read,
    pattern: Option<CountPattern>,
) -> Result<(), String> {
    let mut reader = TraceReader { run, pattern, state: ReadState::default() };
    let mut json = serde_json::Deserializer::from_reader(source);
    let outcome = json.deserialize_any(&mut reader).and_then(|()| json.end());
    let TraceReader { run, state, .. } = reader;
    match outcome {
        // The array form need not be closed, so that a program can be cut off while it writes.
        Err(error) if error.is_eof() && !state.is_object => run.notices.push(format!(
            "the trace ends at line {} without its closing bracket; an event that is cut short is passed over",
            error.line()
        )),
        outcome => outcome.map_err(|error| printable(&error.to_string()))?,
    }
    if state.has_merged_tasks {
        run.notices.push("this trace joins short tasks that follow each other, and each such group counts as one".to_owned());
    }
    if run.log.len() == 0 && run.exit.is_none() {
        run.notices.push("the trace has no X, B or E events, so it shows no tasks".to_owned());
    }
    run.log.rename_workers(|key| {
        let unnamed =
            || key.split_once('/').map(|(process, thread)| format!("thread {thread} of {process}"));
        state.thread_names.get(key).cloned().or_else(unnamed)
    });
    Ok(())
}

#[derive(Default)]
struct ReadState {
    is_object: bool,
    events: u64,
    thread_names: HashMap<String, String>,
    /// For each worker, the prefixes of its `B` events that have had no `E`, which need not repeat them.
    begun: HashMap<u16, Vec<Prefix>>,
    has_merged_tasks: bool,
}

struct TraceReader<'a> {
    run: &'a mut ProgramRun,
    pattern: Option<CountPattern>,
    state: ReadState,
}

impl TraceReader<'_> {
    fn take_summary(&mut self, summary: Summary) -> Result<(), String> {
        let run = &mut *self.run;
        if let Some(board) = summary.board.filter(|_| run.question.is_none()) {
            if run.log.len() > 0 {
                return Err(
                    "its board comes after its events; give the board as an option".to_owned()
                );
            }
            let document = format::read(board.to_string().as_bytes())
                .map_err(|error| format!("its board: {error}"))?;
            let question = Question::about(&document, false);
            truth::puzzle_of(&question).map_err(|error| format!("its board: {error}"))?;
            run.log = EventLog::new(Some(&question.board));
            run.question = Some(question);
        }
        let has_pattern = self.pattern.is_some();
        let mut output = ProgramOutput::new(CountFinder::new(self.pattern.take(), None));
        summary.output.iter().for_each(|line| output.push(format!("{line}\n").as_bytes()));
        let saved = summary.printed.and_then(|(count, line)| {
            Some(PrintedCount { count: count.parse().ok()?, line: printable(&line) })
        });
        run.printed = if has_pattern { output.printed().cloned() } else { saved };
        *run.output.lock() = output;
        run.name = printable(&summary.command);
        run.exit = summary.exit;
        if let Some(exit) = &mut run.exit {
            exit.seconds = exit.seconds.clamp(0.0, LONGEST_SECONDS);
            exit.signal = exit.signal.as_deref().map(printable);
        }
        run.was_stopped = summary.was_stopped;
        run.cores = summary.cores.max(1);
        run.has_all_events = !summary.lost_events;
        run.notices.extend(summary.notices.iter().map(|notice| printable(notice)));
        run.threads = Threads::saved(summary.threads);
        Ok(())
    }

    fn take_event(&mut self, mut event: TraceEvent) -> Result<(), String> {
        let args = event.args.take().unwrap_or_default();
        let key = format!("{}/{}", text(&event.pid), text(&event.tid));
        match event.ph.as_str() {
            "M" if event.name == "thread_name" => {
                self.state
                    .thread_names
                    .extend(args.name.as_str().map(|name| (key, name.to_owned())));
            }
            "X" if event.cat == LOAD_CATEGORY => self.take_load(&event, &args)?,
            "X" if event.name == "waiting" && args.waiting_seconds.is_number() => {}
            "X" | "B" | "E" => self.take_task(&event, &args, &key)?,
            _ => {}
        }
        if self.run.log.is_full() { Err(EventLog::limit()) } else { Ok(()) }
    }

    fn take_load(&mut self, event: &TraceEvent, args: &Args) -> Result<(), String> {
        let start = number(&event.ts, "ts")? * 1e-6;
        let end = start + number(&event.dur, "dur")? * 1e-6;
        let busy = number(&args.busy_seconds, "busy_seconds")?;
        let waiting = number(&args.waiting_seconds, "waiting_seconds")?;
        let lane = number(&args.lane, "lane")? as usize;
        let threads = &self.run.threads;
        if lane < threads.list.len() && (0.0..end).contains(&start) && end < LONGEST_SECONDS {
            threads.record_load(lane, start, end, busy.max(0.0), waiting.max(0.0));
        }
        Ok(())
    }

    fn take_task(&mut self, event: &TraceEvent, args: &Args, key: &str) -> Result<(), String> {
        let log = &mut self.run.log;
        let time = log.time(number(&event.ts, "ts")?, NANOS_PER_MICROSECOND)?;
        let prefix =
            args.queens.as_str().map_or(Ok(Prefix::ROOT), |queens| log.prefixes.read(queens))?;
        let solutions = match &args.solutions {
            Value::Null => TaskCount::UNKNOWN,
            solutions => TaskCount::read(&text(solutions))?,
        };
        let worker = log.worker(key);
        let begun = self.state.begun.entry(worker).or_default();
        match event.ph.as_str() {
            "B" => {
                begun.push(prefix);
                log.push(TaskEvent { edge: Edge::Begin, worker, time, prefix, solutions });
            }
            "E" => {
                let prefix = begun.pop().unwrap_or(prefix);
                log.push(TaskEvent { edge: Edge::End, worker, time, prefix, solutions });
            }
            _ => {
                // Chrome leaves the length out of an event that was still open.
                let length = if event.dur.is_null() { 0.0 } else { number(&event.dur, "dur")? };
                let busy = args.busy_seconds.as_f64().filter(|_| args.tasks.is_number());
                let length = busy.map_or(length, |busy| length.min(busy * 1e6)).max(0.0);
                let end = time + nanos(length * NANOS_PER_MICROSECOND)?;
                let state = args.task_state.as_str().and_then(|state| state.parse().ok());
                let state = state.unwrap_or(TaskState::Finished);
                self.state.has_merged_tasks |= busy.is_some() && args.tasks.as_u64() > Some(1);
                log.push_task(ProgramTask {
                    solutions,
                    state,
                    ..ProgramTask::new(worker, prefix, time, end)
                });
            }
        }
        Ok(())
    }
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => "0".to_owned(),
        Value::String(text) => text.clone(),
        value => value.to_string(),
    }
}

fn number(value: &Value, field: &str) -> Result<f64, String> {
    let number = value.as_f64().or_else(|| value.as_str()?.parse().ok());
    number
        .filter(|number| number.is_finite())
        .ok_or_else(|| format!("it has no number for `{field}`"))
}

impl<'de> Visitor<'de> for &mut TraceReader<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of trace events")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut events: A) -> Result<(), A::Error> {
        while let Some(event) = events.next_element()? {
            self.state.events += 1;
            let number = self.state.events;
            self.take_event(event)
                .map_err(|cause| de::Error::custom(format!("event {number}: {cause}")))?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        self.state.is_object = true;
        let mut has_events = false;
        while let Some(key) = fields.next_key::<String>()? {
            match key.as_str() {
                "traceEvents" => {
                    fields.next_value_seed(&mut *self)?;
                    has_events = true;
                }
                "otherData" => {
                    if let Some(summary) = fields.next_value::<Value>()?.get(SUMMARY_KEY) {
                        let summary = Summary::deserialize(summary).map_err(de::Error::custom)?;
                        self.take_summary(summary).map_err(de::Error::custom)?;
                    }
                }
                _ => drop(fields.next_value::<IgnoredAny>()?),
            }
        }
        let refusal = || de::Error::custom("this is JSON, but no trace: it has no `traceEvents`");
        has_events.then_some(()).ok_or_else(refusal)
    }
}

impl<'de> DeserializeSeed<'de> for &mut TraceReader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}
