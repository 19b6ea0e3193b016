//! `auto` pace for an experiment: a rate, and a count that is small enough to be held to it.

use super::Experiment;
use crate::{
    Error,
    board::{Piece, Place},
    engine::Engine,
    problem::{
        Problem,
        count::{CountRequest, TrialRunRequest, expected_seconds},
    },
    schedule::{Pace, WorkerPool},
    store::Ledger,
};

/// The seconds that one paced worker takes.
const ALONE_SECONDS: f64 = 1.5;
/// The most of the cores' speed that the workers may need together, or they would fall behind.
const MOST_LOAD: f64 = 0.4;

/// The experiment with its rate. It is unchanged unless its pace is `auto`.
pub(super) fn choose_pace(
    mut experiment: Experiment,
    host: &WorkerPool,
) -> Result<Experiment, Error> {
    if experiment.pace != Pace::Auto {
        return Ok(experiment);
    }
    let workers = experiment.most_threads();
    let longest = MOST_LOAD * ALONE_SECONDS / workers as f64;
    let mut count = experiment.count.clone();
    count.options.engine = experiment.engines[0];
    let count = shortened(count, longest, host)?;
    let trial_run = TrialRunRequest { count, workers, longest_search: 2.0 * longest }
        .solve(host, &Ledger::default())?;

    let work = trial_run.work;
    let sustainable = MOST_LOAD * work.speed / workers as f64;
    // A very short count is over too soon for its measured speed to be trusted.
    let rate = if trial_run.seconds <= longest {
        work.nodes / ALONE_SECONDS
    } else {
        sustainable.min(work.nodes / ALONE_SECONDS)
    };
    experiment.pace = Pace::Rate(Pace::rounded(rate.max(1.0)));
    experiment.engines[0] = trial_run.count.options.engine;
    experiment.count = trial_run.count;
    Ok(experiment)
}

/// `count` if it takes at most `seconds`. Otherwise the count of the most queens on the same board
/// that stays within that time.
fn shortened(count: CountRequest, seconds: f64, host: &WorkerPool) -> Result<CountRequest, Error> {
    let is_quick = |count: &CountRequest| {
        let mut search = count.clone();
        if search.options.engine == Engine::Auto {
            search.options.engine = Engine::Simd;
        }
        let judged = if search.validate().is_ok() { &search } else { count };
        Ok::<_, Error>(expected_seconds(judged, host)? <= seconds)
    };
    if is_quick(&count)? {
        return Ok(count);
    }
    let with_queens = |queens: usize| {
        let mut fewer = count.clone();
        fewer.question.place = Place::Exactly(queens);
        fewer.question.unique = false;
        fewer
    };
    let board = &count.question.board;
    let mut queens = board.pieces(Piece::Queen).count() + 1;
    while queens < board.default_queens() && is_quick(&with_queens(queens + 1))? {
        queens += 1;
    }
    Ok(with_queens(queens))
}
