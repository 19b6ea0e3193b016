//! `list`: the solutions in order, printed as they are found.

use std::{
    io::{self, BufWriter, Stdout, Write},
    ops::ControlFlow,
    sync::Arc,
};

use clap::Args;
use parking_lot::Mutex;

use crate::{
    Board, Count,
    cli::{
        Failure,
        args::{BoardArgs, MethodArgs, one_of},
        forecast::Forecast,
        waiter::{Waiter, write_trace},
    },
    format::{Document, Format},
    problem::{Problem, list::ListRequest},
};

#[derive(Args, Debug)]
pub(super) struct ListArgs {
    /// Pass over this many solutions first
    #[arg(long, value_name = "I", default_value_t, value_parser = Count::parse)]
    skip: Count,
    /// Print at most this many
    #[arg(long, value_name = "M")]
    limit: Option<u64>,
    /// Grids are split by a blank line, fen and json take a line each, and svg draws one solution
    #[arg(long, default_value_t, value_parser = one_of::<Format>())]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    board: BoardArgs,
    #[command(flatten)]
    method: MethodArgs,
}

/// Written to by the solver's thread and flushed by the main one, so that slow solutions show at once.
struct Printer {
    writer: BufWriter<Stdout>,
    format: Format,
    limit: u64,
    printed: u64,
    failure: Option<io::Error>,
}

impl Printer {
    fn print(&mut self, solution: &Board) -> ControlFlow<()> {
        let gap = if self.format == Format::Grid && self.printed > 0 { "\n" } else { "" };
        let text = Document::from(solution.clone()).write(self.format);
        self.failure = write!(self.writer, "{gap}{text}").err();
        self.printed += 1;
        if self.failure.is_none() && self.printed < self.limit {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    fn finish(&mut self) -> io::Result<()> {
        self.failure.take().map_or_else(|| self.writer.flush(), Err)
    }
}

pub(super) fn run(args: ListArgs) -> Result<(), Failure> {
    args.board.check_outputs(&[args.method.workers.trace_file()])?;
    let question = args.board.question(false)?;
    let options = args.method.options();
    let run_options = args.method.workers.options(None);
    let format = if args.json { Format::Json } else { args.format };
    let most = if format == Format::Svg { 1 } else { u64::MAX };
    let limit = args.limit.unwrap_or(most).min(most);
    if limit == 0 {
        return Ok(options.validate(&question)?);
    }
    let writer = BufWriter::with_capacity(1 << 16, io::stdout());
    let printer =
        Arc::new(Mutex::new(Printer { writer, format, limit, printed: 0, failure: None }));
    let shared = printer.clone();
    let take = move |solution: &Board| shared.lock().print(solution);
    let flush = || {
        // A failure here comes back with the next write or the last flush.
        let _ = printer.try_lock().map(|mut printer| printer.writer.flush());
        String::new()
    };
    let forecast = Forecast::of(&question, None);
    let mut handle =
        ListRequest { question, options, skip: args.skip, take }.start(&run_options)?;
    let outcome = Waiter::streaming().watch_with(forecast, &mut handle, None, flush);
    // The trace may go to standard output too, and must not land inside a solution.
    let finished = printer.lock().finish();
    write_trace(args.method.workers.trace.as_deref(), &handle.monitor);
    finished?;
    Ok(outcome?)
}
