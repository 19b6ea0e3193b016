//! The commands whose results are boards: the screen, `list`, `find`, `heat` and `show`.

use std::{
    io::{self, BufWriter, IsTerminal, Write},
    sync::Arc,
};

use itertools::Itertools;
use parking_lot::Mutex;
use serde_json::json;

use super::{
    Failure, Outcome,
    args::{ListArgs, PictureArgs, ScreenArgs, ShowArgs},
    check_writable, export, note,
    report::print_json,
    watch::Watcher,
};
use crate::{
    Board, Error,
    board::{Piece, naive},
    format::{self, BoardRecord, Document, Format, Picture},
    tui,
};

pub(super) fn screen(args: ScreenArgs, out: &mut impl Write) -> Outcome {
    let launch = tui::Launch {
        document: args.board.document(Some(Board::default()))?,
        path: args.board.path(),
        unique: args.counting.unique,
        tuning: args.method.tuning(),
        setup: args.method.workers.setup(args.counting.checkpoint)?,
        trace: args.method.workers.trace,
        ascii: args.ascii,
        mouse: !args.no_mouse,
    };
    if !io::stdout().is_terminal() {
        return Err(Error::new("the screen needs a terminal; in scripts and pipes use a command, such as `nq-tui count -n 8`").into());
    }
    let parting = tui::run(launch)?;
    // After a hang-up there is no terminal left to write to.
    let written = write!(out, "{}", parting.summary);
    if parting.interrupted { Err(Error::CANCELLED.into()) } else { Ok(written?) }
}

pub(super) fn show(args: ShowArgs, out: &mut impl Write) -> Outcome {
    Ok(write!(out, "{}", args.board.document(None)?.write(args.format))?)
}

pub(super) fn list(args: ListArgs) -> Outcome {
    let (question, tuning, setup) =
        (args.board.question(false)?, args.method.tuning(), args.method.workers.setup(None)?);
    let format = if args.json { Format::Json } else { args.format };
    let limit =
        args.limit.unwrap_or(u64::MAX).min(if format == Format::Svg { 1 } else { u64::MAX });
    if limit == 0 {
        return Ok(question.validate(tuning)?);
    }
    // Written by the solver's thread and flushed by this one, so that slow solutions show at once.
    let output = Arc::new(Mutex::new((BufWriter::with_capacity(1 << 16, io::stdout()), Ok(()))));
    let (shared, mut printed) = (output.clone(), 0);
    let print = move |solution: &Board| {
        let (writer, status) = &mut *shared.lock();
        let gap = if format == Format::Grid && printed > 0 { "\n" } else { "" };
        *status = write!(writer, "{gap}{}", Document::from(solution.clone()).write(format));
        printed += 1;
        status.is_ok() && printed < limit
    };
    let flush = || {
        // A failure here comes back with the next write or the last flush.
        let _ = output.try_lock().map(|mut output| output.0.flush());
        String::new()
    };
    let mut handle = question.start_listing(args.skip, tuning, &setup, print)?;
    let outcome =
        Watcher::streaming().watch(&mut handle, args.method.workers.trace.as_deref(), flush);
    let (writer, status) = &mut *output.lock();
    std::mem::replace(status, Ok(())).and_then(|()| writer.flush())?;
    Ok(outcome?)
}

pub(super) fn find(args: PictureArgs, out: &mut impl Write) -> Outcome {
    check_writable(args.output.svg.as_deref())?;
    let (question, watcher) = (args.board.question(false)?, Watcher::new());
    let mut handle =
        question.start_find(args.method.tuning(), &args.method.workers.setup(None)?)?;
    let queens = watcher.watch(&mut handle, args.method.workers.trace.as_deref(), String::new)?;
    let solution = queens.as_ref().map(|queens| question.board.with_queens(queens));
    if let Some(solution) = &solution {
        assert!(
            naive::is_solution(&question.board, &solution.pieces(Piece::Queen).collect_vec()),
            "find gave queens that attack"
        );
    }
    if args.output.json {
        let board = solution.clone().map(|solution| BoardRecord::from(&solution.into()));
        print_json(
            json!({"found": board.is_some(), "board": board}),
            handle.monitor.snapshot(),
            out,
        )?;
    } else {
        write!(out, "{}", solution.as_ref().map_or("none\n".to_owned(), format::grid))?;
    }
    let white = &queens.ok_or(Failure::NoSolution)?;
    Ok(export(args.output.svg.as_deref(), || {
        Picture { white, ..Picture::of(&question.board) }.svg()
    })?)
}

pub(super) fn heat(args: PictureArgs, out: &mut impl Write) -> Outcome {
    check_writable(args.output.svg.as_deref())?;
    let (question, watcher) = (args.board.question(false)?, Watcher::new());
    let mut handle =
        question.start_heat(args.method.tuning(), &args.method.workers.setup(None)?)?;
    let heat = watcher.watch(&mut handle, args.method.workers.trace.as_deref(), String::new)?;
    let (board, rows) =
        (&question.board, heat.squares.chunks(question.board.columns()).collect_vec());
    let [never, always] = heat.never_and_always(board);
    if args.output.json {
        let result =
            json!({"count": heat.solutions, "squares": rows, "never": never, "always": always});
        print_json(result, handle.monitor.snapshot(), out)?;
    } else {
        let width = heat.squares.iter().max().map_or(1, |most| most.to_string().len());
        rows.iter().try_for_each(|row| {
            writeln!(out, "{}", row.iter().map(|count| format!("{count:>width$}")).join(" "))
        })?;
        for (name, squares) in [("never", never), ("always", always)]
            .iter()
            .filter(|(_, squares)| watcher.is_chatty() && !squares.is_empty())
        {
            note(&format!(
                "{name} a queen: {}",
                squares.iter().map(|square| square.name(board.rows())).join(" ")
            ));
        }
    }
    Ok(export(args.output.svg.as_deref(), || {
        Picture { heat: Some((&heat.solutions, &heat.squares)), ..Picture::of(board) }.svg()
    })?)
}
