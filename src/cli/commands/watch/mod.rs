//! `watch`.

mod json;
mod text;

use std::{
    ffi::OsString,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    rc::Rc,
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
    store::check_outputs,
    tui::{self, ScreenOptions},
    watch::{CountPattern, Program, Verdict, WatchHandle, WatchReport, WatchRequest, WatchSubject},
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
    /// Draw the screen with ASCII only
    #[arg(long)]
    ascii: bool,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long)]
    no_mouse: bool,
    #[command(flatten)]
    board: BoardArgs,
    /// The program to run and its arguments, with no shell
    #[arg(last = true, value_name = "COMMAND", help_heading = None)]
    command: Vec<OsString>,
}

impl WatchArgs {
    fn subjects(&self) -> Result<Vec<WatchSubject>, Error> {
        let pattern = self.count_pattern.clone();
        match (self.from.len(), &self.command[..]) {
            (0, []) => Err(Error::new(
                "there is nothing to watch: put a command after --, as in `nq-tui watch -n 12 -- ./a.out 12`, or give --from FILE",
            )),
            (0, command) => Ok(vec![WatchSubject::Program(Program {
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
                .map(|path| WatchSubject::File(path.clone(), pattern.clone()))
                .collect()),
            _ => Err(Error::new("--from can be given at most twice")),
        }
    }

    /// The trace must not replace the board, a saved run, the program, or a file that it is given.
    fn check_trace(&self) -> Result<(), Error> {
        let board = self.board.path();
        let saved = self.from.iter().map(|path| ("--from", Some(path.as_path())));
        let words = self.command.iter().map(Path::new).filter(|word| word.is_file());
        let inputs: Vec<_> = [("the board file", board.as_deref())]
            .into_iter()
            .chain(saved)
            .chain(words.map(|word| ("a file in the command", Some(word))))
            .collect();
        check_outputs(&inputs, &[("--trace", self.trace.as_deref())])
    }
}

/// How the watches ended.
struct Outcome {
    reports: Vec<Rc<WatchReport>>,
    /// Two runs on one time axis, if no screen has shown them.
    comparison: Option<String>,
    was_interrupted: bool,
}

pub(super) fn run(args: WatchArgs, out: &mut impl Write) -> Result<(), Failure> {
    let subjects = args.subjects()?;
    args.check_trace()?;
    let question = args.board.optional_question()?;
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    let has_screen = io::stdout().is_terminal() && !is_dumb && !args.json;
    // Two runs are drawn on one time axis, which takes their timelines.
    let is_shown = has_screen || (subjects.len() == 2 && !args.json);
    // Reading a file may wait on a pipe, and there a signal should simply end us.
    let waiter = args.from.is_empty().then(Waiter::new);
    let start = |subject| WatchRequest { subject, question: question.clone(), is_shown }.start();
    let watches = subjects.into_iter().map(start).collect::<Result<Vec<_>, _>>()?;
    let outcome = if has_screen {
        let options =
            ScreenOptions { ascii: args.ascii, mouse: !args.no_mouse, ..Default::default() };
        let exit = tui::watch(watches, options)?;
        Outcome { reports: exit.reports, comparison: None, was_interrupted: exit.interrupted }
    } else {
        wait_for_all(watches, is_shown, &waiter.unwrap_or_else(Waiter::new))?
    };
    // The verdict is worth more than its trace, so a failure is only a warning.
    if let Some(report) = outcome.reports.first()
        && let Err(error) = export(args.trace.as_deref(), || report.run.chrome_trace())
    {
        note(&format!("warning: {error}"));
    }
    let printed = print(&outcome.reports, args.json, out)
        .and_then(|()| outcome.comparison.map_or(Ok(()), |lanes| write!(out, "\n{lanes}")));
    if outcome.was_interrupted {
        return Err(Error::CANCELLED.into());
    }
    // A script that reads only the first lines of the report still gets the verdict's status.
    judge(&outcome.reports).and(printed.map_err(Failure::from))
}

fn wait_for_all(
    mut watches: Vec<WatchHandle>,
    compares: bool,
    waiter: &Waiter,
) -> Result<Outcome, Error> {
    let reports = watches.iter_mut().map(|watch| wait(watch, waiter).map(Rc::new));
    let reports = reports.collect::<Result<Vec<_>, _>>()?;
    let run = |number: usize| (&*reports[number], &watches[number].handle.monitor);
    let comparison = compares.then(|| text::comparison([0, 1].map(run)));
    Ok(Outcome { reports, comparison, was_interrupted: waiter.was_interrupted() })
}

fn wait(
    WatchHandle { handle, watched, .. }: &mut WatchHandle,
    waiter: &Waiter,
) -> Result<WatchReport, Error> {
    let mut may_prompt = io::stdin().is_terminal() && waiter.is_interactive();
    loop {
        if waiter.was_interrupted() {
            handle.control().cancel();
        }
        if let Some(report) = handle.poll(TICK) {
            return report;
        }
        if watched.is_idle() && std::mem::take(&mut may_prompt) {
            watched.output.lock().last_lines(1).for_each(|line| note(&line));
            note("note: the program is idle; if it waits for input, type it here");
        }
    }
}

fn print(reports: &[Rc<WatchReport>], is_json: bool, out: &mut impl Write) -> io::Result<()> {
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
fn judge(reports: &[Rc<WatchReport>]) -> Result<(), Failure> {
    let is_bad = |report: &Rc<WatchReport>| {
        report.check.verdict == Verdict::Wrong || report.run.has_failed() || report.run.was_stopped
    };
    let is_open = |report: &Rc<WatchReport>| {
        report.check.verdict == Verdict::Unchecked && report.run.question.is_some()
    };
    if reports.iter().any(is_bad) {
        Err(Failure::CheckFailed)
    } else if reports.iter().any(is_open) {
        Err(Failure::Undecided)
    } else {
        Ok(())
    }
}
