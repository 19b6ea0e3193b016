//! `find`: one solution or the most queens that fit, for each board.

use std::io::Write;

use clap::Args;
use serde_json::{Value, json};

use crate::{
    Error,
    board::{Board, Piece, Square},
    cli::{
        Failure,
        args::{BoardArgs, MethodArgs, OutputArgs, refuse_with_several},
        output::{export, note},
        report::print_json,
        waiter::Waiter,
    },
    format::{self, BoardRecord, Picture},
    problem::{
        Problem, Question,
        count::CountOptions,
        find::{FindOutcome, FindRequest},
    },
};

#[derive(Args, Debug)]
pub(super) struct FindArgs {
    /// Stop after this many seconds on a board; with --place max, print the best board so far
    #[arg(long, value_name = "S", value_parser = parse_time_limit, allow_hyphen_values = true)]
    time_limit: Option<f64>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    board: BoardArgs,
    #[command(flatten)]
    method: MethodArgs,
}

fn parse_time_limit(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0 && seconds.is_finite());
    seconds.ok_or("write a number of seconds above 0, such as 2 or 0.5")
}

pub(super) fn run(args: FindArgs, out: &mut impl Write) -> Result<(), Failure> {
    args.board.check_outputs(&[args.method.workers.trace_file(), args.output.svg_file()])?;
    let options = args.method.options();
    let validate = |question: &Question| FindRequest::new(question.clone(), options).validate();
    let questions = args.board.questions(false, validate)?;
    let has_several = questions.len() > 1;
    if args.output.svg.is_some() {
        refuse_with_several(questions.len(), "--svg")?;
    }
    if args.method.workers.trace.is_some() {
        refuse_with_several(questions.len(), "--trace")?;
    }

    let waiter = Waiter::new();
    let mut has_none = false;
    let mut has_unknown = false;
    for (index, question) in questions.into_iter().enumerate() {
        if index > 0 && !args.output.json {
            writeln!(out)?;
        }
        let outcome = answer(question, options, &args, &waiter, out)?;
        has_none |= outcome == FindOutcome::Impossible;
        has_unknown |= outcome == FindOutcome::Unknown;
        if let Some(notice) = notice(&outcome, waiter.is_interactive()) {
            note(&if has_several { format!("board {}: {notice}", index + 1) } else { notice });
        }
        let is_unproved = matches!(&outcome, FindOutcome::Most(best) if !best.is_proved());
        if waiter.was_interrupted() && (is_unproved || has_several) {
            return Err(Error::CANCELLED.into());
        }
    }
    if has_unknown {
        Err(Failure::Undecided)
    } else if has_none {
        Err(Failure::NoSolution)
    } else {
        Ok(())
    }
}

/// Solves one board and prints the result.
fn answer(
    question: Question,
    options: CountOptions,
    args: &FindArgs,
    waiter: &Waiter,
    out: &mut impl Write,
) -> Result<FindOutcome, Failure> {
    let board = question.board.clone();
    let wants_the_most = question.place.wants_the_most();
    let request =
        FindRequest { time_limit: args.time_limit, ..FindRequest::new(question, options) };
    let bounds = request.bounds.clone();
    let progress = || match bounds.best_board() {
        Some(best) if wants_the_most => {
            format!("best {}, at most {}", best.queens.len(), best.bound)
        }
        _ => String::new(),
    };
    let mut handle = request.start(&args.method.workers.options(None))?;
    let outcome = waiter.watch(&mut handle, args.method.workers.trace.as_deref(), progress)?;

    let solution = outcome.queens().map(|queens| checked_solution(&board, queens));
    if args.output.json {
        print_json(as_json(&outcome, solution), &handle.monitor, out)?;
    } else if let Some(solution) = &solution {
        write!(out, "{}", format::grid(solution))?;
    } else {
        writeln!(out, "{}", if outcome == FindOutcome::Unknown { "unknown" } else { "none" })?;
    }
    if let Some(queens) = outcome.queens() {
        export(args.output.svg.as_deref(), || picture(&board, queens))?;
    }
    Ok(outcome)
}

/// The finished board, after a check that shares no code with the searches.
fn checked_solution(board: &Board, queens: &[Square]) -> Board {
    let solution = board.with_queens(queens);
    let are_allowed =
        queens.iter().all(|&queen| matches!(board.get(queen), None | Some(Piece::Queen)));
    let are_distinct = solution.pieces(Piece::Queen).count() == queens.len();
    assert!(are_allowed && are_distinct && solution.validate().is_ok(), "find gave a wrong board");
    solution
}

fn picture(board: &Board, queens: &[Square]) -> String {
    Picture { white: &board.not_fixed(queens), ..Picture::of(board) }.svg()
}

fn as_json(outcome: &FindOutcome, solution: Option<Board>) -> Value {
    let record = solution.map(|solution| BoardRecord::from(&solution.into()));
    match outcome {
        FindOutcome::Found(_) => json!({"found": true, "board": record}),
        FindOutcome::Impossible => json!({"found": false, "board": null}),
        // Not false, which would say that there is none.
        FindOutcome::Unknown => json!({"found": null, "board": null}),
        FindOutcome::Most(best) => json!({
            "found": true,
            "board": record,
            "queens": best.queens.len(),
            "bound": best.bound,
            "proved": best.is_proved(),
        }),
    }
}

/// What standard error should say. Anything short of a full answer is said even to a script.
fn notice(outcome: &FindOutcome, is_interactive: bool) -> Option<String> {
    match outcome {
        FindOutcome::Found(_) | FindOutcome::Impossible => None,
        FindOutcome::Unknown => {
            Some("the time ran out: there may or may not be a solution".to_owned())
        }
        FindOutcome::Most(best) => (is_interactive || !best.is_proved()).then(|| best.describe()),
    }
}
