//! `bench -- COMMAND`: times somebody's program on several thread counts, and checks every count.

use std::{
    ffi::OsString,
    io::{self, IsTerminal, Read, Write},
    sync::Arc,
    time::Duration,
};

use crossbeam_channel::RecvTimeoutError;
use itertools::Itertools;

use super::{
    BenchArgs,
    program_sweep::{ProgramSweep, ThreadRuns, TimedRun},
};
use crate::{
    Count, Error,
    cli::{
        Failure,
        output::{export, note},
        waiter::Waiter,
    },
    figures::counted,
    format::printable,
    lab::{MachineLoad, REPEATS, Slide, SlideFormat, doubling},
    problem::{Problem, Question, RunOptions},
    schedule::{Method, PoolOptions, WorkerPool, cores},
    store::Ledger,
    watch::{Input, Program, Timing, Verdict, true_count},
};

/// What OpenMP, rayon, Go and Cilk take their number of threads from.
const THREAD_VARIABLES: [&str; 4] =
    ["OMP_NUM_THREADS", "RAYON_NUM_THREADS", "GOMAXPROCS", "CILK_NWORKERS"];
const PLACEHOLDER: &str = "{threads}";
const MOST_INPUT_BYTES: usize = 16 << 20;
/// Standard input that is silent for this long is taken to be over. A script may leave it open for ever.
const INPUT_PATIENCE: Duration = Duration::from_secs(1);

pub(super) fn run(args: &BenchArgs, out: &mut impl Write) -> Result<(), Failure> {
    let question = args.board.optional_question()?;
    let program = Program {
        command: args.command.clone(),
        input: repeatable_input()?,
        pattern: args.count_pattern.clone(),
        ..Program::default()
    };
    let mut threads = args.threads.iter().copied().sorted().dedup().collect_vec();
    if threads.is_empty() {
        threads = doubling(cores().max(2));
    }
    let request =
        SweepRequest { program, question, threads, repeats: args.repeats.unwrap_or(REPEATS) };
    let waiter = Waiter::new();
    let sweep = waiter.watch(&mut request.start(&RunOptions::default())?, None, String::new)?;
    // Ctrl-C reaches the program too, which may die of it before the sweep is cancelled.
    if waiter.was_interrupted() {
        return Err(Error::CANCELLED.into());
    }
    let printed = print(&sweep, args.json, out);
    super::warn(sweep.contention.warning());
    export(args.csv.as_deref(), || sweep.csv())?;
    let svg = || Slide::Chart(&sweep.chart()).export(SlideFormat::Svg, &sweep.caption());
    export(args.svg.as_deref(), svg)?;
    // A script that reads only the first lines still gets the verdict's status.
    match sweep.verdict() {
        Verdict::Wrong => Err(Failure::CheckFailed),
        Verdict::Unchecked if sweep.expected.is_some() => Err(Failure::Undecided),
        Verdict::Right | Verdict::Unchecked => Ok(printed?),
    }
}

fn print(sweep: &ProgramSweep, as_json: bool, out: &mut impl Write) -> io::Result<()> {
    if as_json {
        return writeln!(out, "{}", sweep.json());
    }
    let caption = sweep.caption();
    writeln!(out, "{}\n{}\n", caption.subject, caption.settings)?;
    if !sweep.rows.is_empty() {
        writeln!(out, "{}", sweep.table())?;
    }
    let findings = sweep.findings();
    let mut lines = findings.iter().flat_map(|finding| finding.lines());
    lines.try_for_each(|line| writeln!(out, "{}", printable(line)))
}

/// Our standard input, read once so that every run gets the same. A terminal is passed through.
fn repeatable_input() -> Result<Input, Error> {
    if io::stdin().is_terminal() {
        return Ok(Input::Inherited);
    }
    let (send, chunks) = crossbeam_channel::bounded(1);
    std::thread::spawn(move || {
        let mut chunk = [0; 1 << 14];
        while let Ok(length @ 1..) = io::stdin().read(&mut chunk)
            && send.send(chunk[..length].to_vec()).is_ok()
        {}
    });
    let mut bytes = Vec::new();
    while bytes.len() <= MOST_INPUT_BYTES {
        match chunks.recv_timeout(INPUT_PATIENCE) {
            Ok(chunk) => bytes.extend(chunk),
            Err(end) => {
                if end == RecvTimeoutError::Timeout {
                    let read = counted(bytes.len(), "byte");
                    note(&format!(
                        "note: standard input is still open; each run gets the {read} so far"
                    ));
                }
                return Ok(Input::Given(Arc::from(bytes)));
            }
        }
    }
    let most = MOST_INPUT_BYTES >> 20;
    Err(Error::new(format!("standard input is over {most} MiB, too long to give to every run")))
}

struct SweepRequest {
    program: Program,
    question: Option<Question>,
    /// In rising order.
    threads: Vec<usize>,
    repeats: usize,
}

impl Problem for SweepRequest {
    type Outcome = ProgramSweep;

    fn solve(self, host: &WorkerPool, _: &Ledger) -> Result<ProgramSweep, Error> {
        let mut sweep = ProgramSweep {
            command: self.program.name(),
            question: self.question.clone(),
            expected: self.expected(host)?,
            repeats: self.repeats,
            ..ProgramSweep::default()
        };
        let mut machine = MachineLoad::start();
        for &threads in &self.threads {
            if sweep.failure.is_none() {
                self.repeat(threads, host, &mut sweep)?;
            }
        }
        let runs = sweep.rows.iter().flat_map(|row| &row.runs);
        if let Some(cpu_seconds) = runs.map(|run| run.cpu_seconds).sum()
            && let Some(last) = sweep.rows.last().filter(|_| sweep.failure.is_none())
        {
            machine.sample(&mut sweep.contention, last.threads, cpu_seconds);
        }
        Ok(sweep)
    }
}

impl SweepRequest {
    /// Counted by workers of its own, so that the host's progress is that of the sweep.
    fn expected(&self, host: &WorkerPool) -> Result<Option<Count>, Error> {
        let Some(question) = &self.question else { return Ok(None) };
        host.announce(Method { engine: "finding the true count", ..Method::default() });
        let (pool, _) = WorkerPool::start(PoolOptions::default(), host.control().clone())?;
        true_count(question, &pool).map(Some)
    }

    /// Adds the runs on `threads` threads to `sweep`, up to the first that fails.
    fn repeat(
        &self,
        threads: usize,
        host: &WorkerPool,
        sweep: &mut ProgramSweep,
    ) -> Result<(), Error> {
        host.announce(Method { engine: "timing the program", ..Method::default() });
        let program = self.with_threads(threads);
        let question = self.question.as_ref();
        let mut row = ThreadRuns { threads, runs: Vec::new(), bounds: None };
        while row.runs.len() < self.repeats && sweep.failure.is_none() {
            // One run's tasks are enough for the bounds, and keeping them takes time.
            let timing = if row.runs.is_empty() {
                let (timing, tasks) = program.time_with_tasks(question, host.control())?;
                row.bounds = tasks.map(|tasks| tasks.bounds());
                timing
            } else {
                program.time(question, host.control())?
            };
            if timing.exit.is_success() {
                row.runs.push(judged(timing, sweep.expected.as_ref()));
            } else {
                let threads = counted(threads, "thread");
                let failure = format!("With {threads} the program {}.", timing.exit.describe());
                let output = timing.last_lines.iter().map(|line| format!("  {line}"));
                sweep.failure = Some([failure].into_iter().chain(output).join("\n"));
            }
            host.credit(1.0 / (self.threads.len() * self.repeats) as f64, 0);
        }
        sweep.rows.extend((!row.runs.is_empty()).then_some(row));
        Ok(())
    }

    fn with_threads(&self, threads: usize) -> Program {
        let number = threads.to_string();
        let filled = |word: &OsString| match word.to_str() {
            Some(text) => text.replace(PLACEHOLDER, &number).into(),
            None => word.clone(),
        };
        Program {
            command: self.program.command.iter().map(filled).collect(),
            environment: THREAD_VARIABLES.map(|name| (name.into(), number.clone().into())).into(),
            ..self.program.clone()
        }
    }
}

fn judged(timing: Timing, expected: Option<&Count>) -> TimedRun {
    let verdict = match timing.printed.as_ref().zip(expected) {
        Some((printed, expected)) if printed.is(expected) => Verdict::Right,
        Some(_) => Verdict::Wrong,
        None => Verdict::Unchecked,
    };
    let (printed, line) =
        timing.printed.map(|printed| (printed.count.to_string(), printed.line)).unzip();
    TimedRun {
        seconds: timing.exit.seconds,
        cpu_seconds: timing.exit.cpu_seconds,
        printed,
        line,
        verdict,
    }
}
