//! Each method alone and all together, against the naive checker and the counting engines.

use super::{
    dive::DiveSearch,
    graph::SegmentGraph,
    linear::{BranchAndBound, RootNode},
    local::LocalSearch,
    time_slice::TimeSlice,
    *,
};
use crate::{
    board::{Board, naive},
    problem::count::CountRequest,
    schedule::{Control, Meter, Scheduler},
};

fn pool() -> WorkerPool {
    WorkerPool::unwatched(2, Scheduler::Steal)
}

fn request(board: &Board, place: Place) -> FindRequest {
    FindRequest::new(
        Question { board: board.clone(), place, unique: false },
        CountOptions::default(),
    )
}

/// Any board that comes out must pass the naive checker.
fn solve(request: FindRequest, pool: &WorkerPool) -> FindOutcome {
    let board = request.question.board.clone();
    request.validate().unwrap();
    let outcome = request.solve(pool, &Ledger::default()).unwrap();
    assert!(outcome.queens().is_none_or(|queens| naive::is_solution(&board, queens)), "{board:?}");
    outcome
}

fn solves(board: &Board, queens: usize, pool: &WorkerPool) -> bool {
    match solve(request(board, Place::Exactly(queens)), pool) {
        FindOutcome::Found(found) if found.len() == queens => true,
        FindOutcome::Impossible => false,
        outcome => panic!("{outcome:?} for {queens} queens on {board:?}"),
    }
}

fn most(request: FindRequest, pool: &WorkerPool) -> BestBoard {
    match solve(request, pool) {
        FindOutcome::Most(best) => best,
        outcome => panic!("{outcome:?}"),
    }
}

fn most_by_counting(board: &Board, pool: &WorkerPool) -> usize {
    let FindRequest { question, options, .. } = request(board, Place::Max);
    CountRequest { question, options }.solve(pool, &Ledger::default()).unwrap().most_queens()
}

fn scattered(side: usize, pawns: usize, holes: usize, random: &mut fastrand::Rng) -> Board {
    let mut board = Board::empty(side, side).unwrap();
    board.scatter(Piece::Pawn, pawns, random);
    board.scatter(Piece::Hole, holes, random);
    board
}

/// Holes everywhere but on about `open` squares a row, one of which belongs to a solution.
fn planted(side: usize, open: usize, random: &mut fastrand::Rng) -> Board {
    let mut board = scattered(side, 0, side * (side - open), random);
    // Knight's moves from the second column solve every even side that is not 2 modulo 6.
    (0..side).for_each(|row| board.set(Square::new(row, (2 * row + 1) % (side + 1)), None));
    board
}

/// The most queens by one tree search alone, which `work` runs until its target is settled.
fn most_by(board: &Board, work: impl Fn(&TimeSlice, &mut Meter)) -> BestBoard {
    let graph = SegmentGraph::of(board);
    let bounds = SharedBounds::default();
    bounds.start_from(&graph);
    let control = Arc::<Control>::default();
    while bounds.best() < bounds.bound() {
        let slice = TimeSlice::new(&graph, &bounds, &control, f64::INFINITY);
        work(&slice, &mut Meter::alone(control.clone()));
    }
    let best = bounds.best_board().unwrap();
    assert!(naive::is_solution(board, &best.queens), "{board:?}");
    best
}

fn dive(slice: &TimeSlice, meter: &mut Meter) {
    DiveSearch::new(slice.graph).work(slice, meter).unwrap();
}

fn branch(slice: &TimeSlice, meter: &mut Meter) {
    let mut root = RootNode::of(slice.graph);
    root.work(slice, meter).unwrap();
    if slice.should_continue(meter).unwrap() {
        BranchAndBound::below(&root).unwrap().work(slice, meter).unwrap();
    }
}

#[test]
fn every_method_agrees_with_the_naive_checker_on_the_most_that_fit() {
    let mut random = fastrand::Rng::with_seed(1);
    let pool = WorkerPool::unwatched(3, Scheduler::Steal);
    for _ in 0..300 {
        let board = naive::random_board(&mut random, 6);
        let fixed = board.pieces(Piece::Queen).count();
        let too_many = (fixed..).find(|&queens| !solves(&board, queens, &pool)).unwrap();
        assert!(naive::solutions(&board, too_many).is_empty(), "{board:?}");
        let together = most(request(&board, Place::Max), &pool);
        for best in [together, most_by(&board, dive), most_by(&board, branch)] {
            assert!(best.is_proved() && best.bound + 1 == too_many, "{best:?} {board:?}");
        }
    }
}

/// A bound that fell below the true most would end the search there.
#[test]
fn branch_and_bound_agrees_with_counting_on_larger_boards() {
    let mut random = fastrand::Rng::with_seed(2);
    let pool = pool();
    for number in 0..60 {
        let side = random.usize(8..=11);
        let pawns = random.usize(side * side / 6..side * side / 2);
        let mut board = scattered(side, pawns, random.usize(..side), &mut random);
        if number % 3 == 0 {
            // Walls split the board into components.
            for along in 0..side {
                board.set(Square::new(side / 2, along), Some(Piece::Pawn));
                board.set(Square::new(along, side / 3), Some(Piece::Pawn));
            }
        }
        assert_eq!(most_by(&board, branch).bound, most_by_counting(&board, &pool), "{board:?}");
    }
}

#[test]
fn a_board_of_rooms_holds_what_its_rooms_hold() {
    // Nine by nine rooms of side 3, which hold two queens each where the relaxation allows more.
    let mut board = Board::empty(35, 35).unwrap();
    for square in board.squares().filter(|square| square.row % 4 == 3 || square.column % 4 == 3) {
        board.set(square, Some(Piece::Pawn));
    }
    assert_eq!(most_by(&board, branch).queens.len(), 2 * 81);
}

#[test]
fn local_search_alone_reaches_the_proved_most() {
    let mut random = fastrand::Rng::with_seed(3);
    for pawns in [10, 30, 60] {
        let board = scattered(13, pawns, 5, &mut random);
        let graph = SegmentGraph::of(&board);
        let bounds = SharedBounds::default();
        bounds.start_from(&graph);
        let control = Arc::<Control>::default();
        let slice = TimeSlice::new(&graph, &bounds, &control, f64::INFINITY);
        let meter = &mut Meter::alone(control.clone());
        LocalSearch::new(&slice, 0).walk(&slice, None, 2_000_000, meter).unwrap();
        let queens = bounds.best_board().unwrap().queens;
        assert!(naive::is_solution(&board, &queens));
        assert_eq!(queens.len(), most_by(&board, branch).bound, "{board:?}");
    }
}

#[test]
fn counts_alone_lead_to_a_solution_or_show_that_there_is_none() {
    let mut random = fastrand::Rng::with_seed(4);
    let pool = pool();
    for _ in 0..25 {
        let board = naive::random_board(&mut random, 6);
        let most = most_by(&board, dive).bound;
        for place in [Place::Max, Place::Exactly(most), Place::Exactly(most + 1)] {
            let FindRequest { question, options, bounds, .. } = request(&board, place);
            Portfolio::new(question, options, &bounds, &pool).run_counts_alone().unwrap();
            let best = bounds.best_board().unwrap();
            assert_eq!(best.bound, most, "{place} {board:?}");
            assert!(naive::is_solution(&board, &best.queens));
            assert!(best.is_proved() || place == Place::Exactly(most + 1));
        }
    }
}

#[test]
fn a_planted_solution_is_found_among_holes() {
    let mut random = fastrand::Rng::with_seed(2);
    let pool = WorkerPool::unwatched(2, Scheduler::Queue);
    for side in [30, 40, 42, 46] {
        assert!(solves(&planted(side, 6, &mut random), side, &pool));
    }
    assert!(solves(&planted(300, 40, &mut random), 300, &pool));
}

#[test]
fn the_largest_boards_are_solved() {
    let mut random = fastrand::Rng::with_seed(3);
    let pool = pool();
    assert!(solves(&Board::empty(64, 64).unwrap(), 64, &pool));
    let board = scattered(64, 300, 0, &mut random);
    assert!(solves(&board, 64, &pool) && solves(&board, 150, &pool));

    let mut board = scattered(1000, 2000, 100_000, &mut random);
    (0..300).for_each(|row| board.set(Square::new(row, 2 * row + 1), Some(Piece::Queen)));
    assert!(solves(&board, 1500, &pool));
}

#[test]
fn a_large_board_whose_rows_crowd_into_too_few_columns_has_no_solution() {
    let mut board = Board::empty(150, 150).unwrap();
    for square in board.squares().filter(|square| square.row % 30 == 0 && square.column >= 4) {
        board.set(square, Some(Piece::Hole));
    }
    assert!(!solves(&board, 150, &pool()) && solves(&board, 149, &pool()));
}

#[test]
fn a_time_limit_gives_an_unproved_board_and_never_none() {
    let board = scattered(48, 100, 0, &mut fastrand::Rng::with_seed(5));
    for time_limit in [Some(1e-9), Some(0.1)] {
        let best = most(FindRequest { time_limit, ..request(&board, Place::Max) }, &pool());
        assert!((48..best.bound).contains(&best.queens.len()), "{best:?}");
    }
    let hard = FindRequest { time_limit: Some(1e-9), ..request(&board, Place::Exactly(115)) };
    assert_eq!(solve(hard, &pool()), FindOutcome::Unknown);
}

#[test]
fn a_cancel_is_an_error_unless_a_best_board_can_stand() {
    let board = scattered(48, 100, 0, &mut fastrand::Rng::with_seed(5));
    let pool = pool();
    pool.control().cancel();
    assert!(!most(request(&board, Place::Max), &pool).is_proved());
    let exact = request(&board, Place::Exactly(115)).solve(&pool, &Ledger::default());
    assert!(exact.unwrap_err().is_cancelled());
    let FindRequest { question, options, .. } = request(&board, Place::Max);
    assert!(resolve_puzzle(&question, options, &pool).unwrap_err().is_cancelled());
}
