//! `watch`.

mod json;
mod text;

use std::{
    ffi::OsString,
    io::{self, IsTerminal, Write},
    path::PathBuf,
    time::Duration,
};

use clap::Args;

use crate::{
    Error,
    cli::{
        Failure,
        args::BoardArgs,
        output::{export, note},
        waiter::Waiter,
    },
    problem::Handle,
    store::check_outputs,
    watch::{CountPattern, Program, Report, Subject, Verdict, WatchRequest, Watched},
};

const TICK: Duration = Duration::from_millis(25);

#[derive(Args, Debug)]
pub(super) struct WatchArgs {
    /// Open a finished run: event lines, or Chrome trace events. Give it twice to compare two
    #[arg(long, value_name = "FILE", conflicts_with = "command")]
    from: Vec<PathBuf>,
    /// Keep the run, for --from and Perfetto
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Where the count stands in a line of output: the first group of REGEX, or else all of it
    #[arg(long, value_name = "REGEX")]
    count_pattern: Option<CountPattern>,
    /// Print one JSON object a run, and open no screen
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    board: BoardArgs,
    /// The program to run and its arguments, with no shell
    #[arg(last = true, value_name = "COMMAND", help_heading = None)]
    command: Vec<OsString>,
}

impl WatchArgs {
    fn subjects(&self) -> Result<Vec<Subject>, Error> {
        let pattern = self.count_pattern.clone();
        match (self.from.len(), &self.command[..]) {
            (0, []) => Err(Error::new(
                "there is nothing to watch: put a command after --, as in `nq-tui watch -n 12 -- ./a.out 12`, or give --from FILE",
            )),
            (0, command) => Ok(vec![Subject::Program(Program {
                command: command.to_vec(),
                pattern,
                ..Program::default()
            })]),
            (2, _) if self.trace.is_some() => {
                Err(Error::new("--trace keeps one run, but --from is given twice"))
            }
            (1 | 2, _) => Ok(self
                .from
                .iter()
                .map(|path| Subject::File(path.clone(), pattern.clone()))
                .collect()),
            _ => Err(Error::new("--from can be given at most twice")),
        }
    }

    /// The trace must not replace the board, a saved run, the program, or a file that it is given.
    fn check_trace(&self) -> Result<(), Error> {
        let board = self.board.path();
        let saved = self.from.iter().map(|path| ("--from", Some(path.as_path())));
        let words = self.command.iter().map(std::path::Path::new).filter(|word| word.is_file());
        let inputs: Vec<_> = [("the board file", board.as_deref())]
            .into_iter()
            .chain(saved)
            .chain(words.map(|word| ("a file in the command", Some(word))))
            .collect();
        check_outputs(&inputs, &[("--trace", self.trace.as_deref())])
    }
}

pub(super) fn run(args: WatchArgs, out: &mut impl Write) -> Result<(), Failure> {
    let subjects = args.subjects()?;
    args.check_trace()?;
    let question = args.board.has_source().then(|| args.board.question(false)).transpose()?;
    // Two runs are drawn on one time axis, which takes their timelines.
    let is_shown = subjects.len() == 2 && !args.json;
    // Reading a file may wait on a pipe, and there a signal should simply end us.
    let waiter = args.from.is_empty().then(Waiter::new);
    let start = |subject| WatchRequest { subject, question: question.clone(), is_shown }.start();
    let mut watches = subjects.into_iter().map(start).collect::<Result<Vec<_>, _>>()?;
    let waiter = waiter.unwrap_or_else(Waiter::new);
    let reports = watches.iter_mut().map(|(handle, watched)| wait(handle, watched, &waiter));
    let reports = reports.collect::<Result<Vec<_>, _>>()?;
    // The verdict is worth more than its trace, so a failure is only a warning.
    if let Err(error) = export(args.trace.as_deref(), || reports[0].run.chrome_trace()) {
        note(&format!("warning: {error}"));
    }
    let mut printed = print(&reports, args.json, out);
    if let [(first, _), (second, _)] = &watches[..]
        && is_shown
    {
        let runs = [(&reports[0], &first.monitor), (&reports[1], &second.monitor)];
        printed = printed.and_then(|()| write!(out, "\n{}", text::comparison(runs)));
    }
    if waiter.was_interrupted() {
        return Err(Error::CANCELLED.into());
    }
    // A script that reads only the first lines of the report still gets the verdict's status.
    judge(&reports).and(printed.map_err(Failure::from))
}

fn wait(handle: &mut Handle<Report>, watched: &Watched, waiter: &Waiter) -> Result<Report, Error> {
    let mut may_prompt = io::stdin().is_terminal() && waiter.is_chatty();
    loop {
        if let Some(report) = handle.poll(TICK) {
            return report;
        }
        if waiter.was_interrupted() {
            handle.control().cancel();
        }
        if watched.is_idle() && std::mem::take(&mut may_prompt) {
            watched.output.lock().last_lines(1).for_each(|line| note(&line));
            note("note: the program is idle; if it waits for input, type it here");
        }
    }
}

fn print(reports: &[Report], is_json: bool, out: &mut impl Write) -> io::Result<()> {
    for (index, report) in reports.iter().enumerate() {
        let source = if reports.len() > 1 { format!("run {}: ", index + 1) } else { String::new() };
        report.run.notices.iter().for_each(|notice| note(&format!("note: {source}{notice}")));
        if is_json {
            writeln!(out, "{}", json::of(report))?;
        } else {
            write!(out, "{}{}", if index > 0 { "\n" } else { "" }, text::of(report))?;
        }
    }
    Ok(())
}

/// The exit status, which for two runs is that of the worse.
fn judge(reports: &[Report]) -> Result<(), Failure> {
    let is_bad =
        |report: &Report| report.check.verdict == Verdict::Wrong || report.run.has_failed();
    let is_open = |report: &Report| {
        report.check.verdict == Verdict::Unchecked && report.run.question.is_some()
    };
    if reports.iter().any(is_bad) {
        Err(Failure::CheckFailed)
    } else if reports.iter().any(is_open) {
        Err(Failure::OutOfTime)
    } else {
        Ok(())
    }
}
