//! Seeded estimates against exact counts.

use super::*;
use crate::{
    Count,
    board::{Board, Piece, naive},
    problem::count::CountOptions,
    schedule::{Meter, Scheduler},
};

fn request(board: &Board, place: Place, unique: bool) -> CountRequest {
    let question = Question { board: board.clone(), place, unique };
    CountRequest { question, options: CountOptions::default() }
}

fn estimate(
    count: CountRequest,
    threads: usize,
    updates: Updates<SolutionEstimate>,
) -> SolutionEstimate {
    let request = SampleRequest { question: count.question, effort: Effort::Quick, updates };
    request.solve(&WorkerPool::unwatched(threads, Scheduler::Steal), &Ledger::default()).unwrap()
}

/// How many standard errors `truth` lies from `sampled`.
fn deviation(sampled: Sampled, truth: &Count) -> f64 {
    (libm::exp(ln_count(truth) - sampled.ln) - 1.0).abs() / sampled.error
}

/// Small populations make this quick, and test the errors harder than large ones would.
fn small_sample(estimator: &CountEstimator, seed: u64) -> SolutionEstimate {
    let mut means = Vec::new();
    for population in 0..32 {
        let options = PopulationOptions { size: 200, seed: 32 * seed + population };
        let figures = estimator.measure(options, &mut Meter::alone(Default::default())).unwrap();
        means.resize(figures.len(), sampled::Mean::EMPTY);
        means.iter_mut().zip(figures).for_each(|(mean, ln)| mean.add(ln));
    }
    estimator.output(means.iter().map(sampled::Mean::figure).collect())
}

#[test]
fn errors_are_honest_for_every_kind_of_question() {
    let mut random = fastrand::Rng::with_seed(1);
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    let mut deviations = Vec::new();
    for seed in 0..400 {
        let board = naive::random_board(&mut random, 8);
        let place = [Place::Exactly(board.default_queens()), Place::Max, Place::All][seed % 3];
        let count = request(&board, place, random.bool());
        let sample = small_sample(&CountEstimator::new(&count.question).unwrap(), seed as u64);
        let answer = count.solve(&pool, &Ledger::default()).unwrap().answer(place);
        let truth: Count = answer.iter().map(|size| &size.solutions).sum();
        assert!(place == Place::All || sample.queens == answer[0].queens, "{place} {board:?}");
        assert_eq!(sample.solutions.is_none(), truth.is_zero(), "{place} {board:?}");
        // Where every population gives the truth, there is no error to judge.
        let sampled = sample
            .solutions
            .inspect(|&sampled| assert!(deviation(sampled, &truth) < 6.0, "{place} {board:?}"));
        deviations.extend(
            sampled
                .filter(|sampled| sampled.error > 1e-9)
                .map(|sampled| deviation(sampled, &truth)),
        );
    }
    let within = |errors| {
        deviations.iter().filter(|&&deviation| deviation <= errors).count() as f64
            / deviations.len() as f64
    };
    assert!(deviations.len() > 200);
    assert!((0.90..0.99).contains(&within(2.0)), "{}", within(2.0));
    assert!((0.58..0.78).contains(&within(1.0)), "{}", within(1.0));
}

#[test]
fn the_empty_27_board_is_within_three_percent() {
    let count = request(&Board::empty(27, 27).unwrap(), Place::Exactly(27), false);
    let sampled = estimate(count, 2, Updates::UNWATCHED).solutions.unwrap();
    // OEIS A000170.
    assert!(
        sampled.error < 0.03 && deviation(sampled, &234_907_967_154_122_528.into()) < 3.0,
        "{sampled:?}"
    );
}

#[test]
fn updates_tighten_and_do_not_depend_on_the_threads() {
    let count = request(&Board::empty(12, 12).unwrap(), Place::Exactly(12), true);
    let (sender, updates) = crossbeam_channel::unbounded();
    let last = estimate(count.clone(), 3, Updates(Some(sender)));
    assert_eq!(last, estimate(count, 1, Updates::UNWATCHED));
    let first = updates.recv().unwrap().solutions.unwrap();
    let last = last.solutions.unwrap();
    // OEIS A002562.
    assert!(last.error < first.error && deviation(last, &1787.into()) < 3.0, "{first:?} {last:?}");
}

#[test]
fn counts_beyond_a_float_keep_their_size() {
    // Pawns on every other row and column leave 1,024 lone squares.
    let mut board = Board::empty(64, 64).unwrap();
    for square in board.squares().filter(|square| square.row % 2 + square.column % 2 > 0) {
        board.set(square, Some(Piece::Pawn));
    }
    let estimator = CountEstimator::new(&request(&board, Place::All, false).question).unwrap();
    let options = PopulationOptions { size: 2, seed: 0 };
    let figures = estimator.measure(options, &mut Meter::alone(Default::default())).unwrap();
    assert!((figures[figures.len() - 1] / std::f64::consts::LN_2 - 1024.0).abs() < 1e-6);
}
