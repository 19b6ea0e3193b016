//! Both methods against published values, each other, and trying every white army.

use super::*;
use crate::{
    board::{Square, naive},
    schedule::{Cancelled, Job, Meter, Scheduler},
    store::Shard,
};

pub(super) fn run(
    board: &Board,
    engine: PeaceEngine,
    disabled: &[Rule],
    all: bool,
) -> PeaceOutcome {
    let request = PeaceRequest {
        board: board.clone(),
        engine,
        rules: Rules::without(disabled),
        all,
        time_limit: None,
        best_armies: Arc::default(),
    };
    let outcome =
        request.solve(&WorkerPool::unwatched(2, Scheduler::Steal), &Ledger::default()).unwrap();
    assert!(outcome.is_proved());
    outcome
}

pub(super) fn empty(side: usize) -> Board {
    Board::empty(side, side).unwrap()
}

pub(super) fn random_board(random: &mut fastrand::Rng, longest: usize) -> Board {
    naive::random_board(random, longest).without(Piece::Queen)
}

#[test]
fn lines_gives_a250000_and_a260680() {
    let published = [
        (0, 1),
        (0, 1),
        (1, 1),
        (2, 10),
        (4, 3),
        (5, 35),
        (7, 19),
        (9, 71),
        (12, 18),
        (14, 380),
        (17, 696),
        (21, 4),
        (24, 2155),
        (28, 579),
        (32, 2298),
        (37, 26),
        (42, 5),
    ];
    for (side, expected) in (1..).zip(published) {
        let outcome = run(&empty(side), PeaceEngine::Lines, &[], true);
        assert_eq!((outcome.best.size(), outcome.boards.unwrap().len()), expected, "{side}");
    }
}

#[test]
fn the_size_equals_the_best_over_every_white_army() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let board = random_board(&mut random, 4);
        let free: Vec<Square> =
            board.squares().filter(|&square| board.get(square).is_none()).collect();
        let seen = |&square: &Square| {
            (0..free.len())
                .filter(|&i| free[i] == square || naive::attack(&board, free[i], square))
                .map(|i| 1 << i)
                .sum()
        };
        let seen: Vec<u32> = free.iter().map(seen).collect();
        let size = |white: u32| {
            (white.count_ones() as usize)
                .min(seen.iter().filter(|&&seen| seen & white == 0).count())
        };
        let expected = (0..1 << free.len()).map(size).max().unwrap();
        for engine in [PeaceEngine::Lines, PeaceEngine::Backtrack] {
            assert_eq!(run(&board, engine, &[], false).best.size(), expected, "{engine} {board:?}");
        }
    }
}

#[test]
fn no_rule_loses_an_optimal_board() {
    let mut random = fastrand::Rng::with_seed(2);
    for board in (0..80).map(|_| random_board(&mut random, 5)).chain((3..=5).map(empty)) {
        let unpruned =
            run(&board, PeaceEngine::Backtrack, PeaceEngine::Backtrack.rules(), true).boards;
        for engine in [PeaceEngine::Lines, PeaceEngine::Backtrack] {
            for disabled in engine.rules().chunks(1).chain([&[][..]]) {
                assert_eq!(
                    run(&board, engine, disabled, true).boards,
                    unpruned,
                    "{engine} {disabled:?} {board:?}"
                );
            }
        }
    }
}

#[test]
fn construction_and_local_search_reach_seven_forty_eighths() {
    let ledger = Ledger::default();
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    for side in 1..=64 {
        // No board of the full size has been found for these two sides.
        let target = 7 * side * side / 48 - usize::from(side == 49 || side == 55);
        let peace_board = PeaceBoard::new(&empty(side)).unwrap();
        let recorder =
            Recorder::new(&peace_board, Arc::default(), pool.control(), &ledger, None).unwrap();
        let starts = construction::build(&peace_board);
        recorder.offer(starts[0].clone());
        if recorder.best().size() < target {
            // Seeded, and bounded by its work, not by the clock.
            local::improve(&recorder, &starts, 5e8, &pool).unwrap();
        }
        assert!(recorder.best().size() >= target, "{side}: {}", recorder.best().size());
    }
}

#[test]
fn a_time_limit_gives_an_unproved_board() {
    let request = PeaceRequest {
        board: empty(40),
        engine: PeaceEngine::Auto,
        rules: Rules::default(),
        all: true,
        time_limit: Some(0.05),
        best_armies: Arc::default(),
    };
    let outcome =
        request.solve(&WorkerPool::unwatched(2, Scheduler::Farm), &Ledger::default()).unwrap();
    assert_eq!(
        (outcome.best.size() >= 233, outcome.is_proved(), outcome.boards),
        (true, false, None)
    );
}

/// The numbers of a search in another order.
struct Reordered<S>(S, fn(u64) -> u64);

impl<S: ExactSearch> Job for Reordered<S> {
    type Task = S::Task;
    type Scratch = S::Scratch;
    type Total = ();

    fn task_count(&self) -> u64 {
        self.0.task_count()
    }

    fn task(&self, number: u64) -> S::Task {
        self.0.task(self.1(number))
    }

    fn run(
        &self,
        task: S::Task,
        scratch: &mut S::Scratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.0.run(task, scratch, meter)
    }
}

impl<S: ExactSearch> ExactSearch for Reordered<S> {
    fn describe_task(&self, task: S::Task, fingerprint: &mut Fingerprint) {
        self.0.describe_task(task, fingerprint)
    }
}

#[test]
fn tasks_in_another_order_neither_resume_nor_merge() {
    let peace_board = PeaceBoard::new(&empty(4)).unwrap();
    let pool = WorkerPool::unwatched(1, Scheduler::Steal);
    let prove = |ledger: &Ledger, order: fn(u64) -> u64| {
        let recorder =
            Recorder::new(&peace_board, Arc::default(), pool.control(), ledger, None).unwrap();
        let search = backtrack::Backtrack::new(&recorder, PeaceGoal::Larger, Rules::without(&[]));
        run_stage("proof", &Reordered(search, order), &peace_board, &pool, ledger)
    };
    let ledger = || Ledger::open(None, Some(Shard { index: 1, of: 2 }), "").unwrap();
    let two_swapped = |number| if number / 2 == 9 { number ^ 1 } else { number };

    let begun = ledger();
    let plans = prove(&begun, |number| number).unwrap();
    assert_eq!(prove(&begun, |number| number).unwrap(), plans);
    assert!(prove(&begun, two_swapped).unwrap_err().to_string().contains("numbers its tasks"));
    assert_ne!(prove(&ledger(), two_swapped).unwrap()["tasks"], plans["tasks"]);

    // A shard without a fingerprint has `search` alone.
    assert_eq!(plans["search"], checksum(&("proof", 256)));
    assert_ne!(plans_of("proof", 256, plans["tasks"], false)["search"], plans["search"]);
}
