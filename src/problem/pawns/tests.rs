//! Pawn maps against the naive checker, and the quick ways against the plain one.

use super::*;
use crate::{
    Count,
    board::{Place, Puzzle, naive},
    engine::{Engine, Resources, SharedJoin},
    problem::{
        Problem, Question,
        count::CountOptions,
        estimate::{Effort, Updates},
        map::{MapFigure, MapSampling, SquareMap},
    },
    schedule::{Scheduler, WorkerPool},
    store::Ledger,
    vector::Isa,
};

fn question(board: &Board, queens: usize) -> Question {
    Question { board: board.clone(), place: Place::Exactly(queens), unique: false }
}

fn pawn_map(
    board: &Board,
    queens: usize,
    engine: Engine,
    updates: Updates<SquareMap>,
) -> SquareMap {
    let options = CountOptions { engine, ..CountOptions::default() };
    let request = PawnRequest { question: question(board, queens), options, updates };
    request.solve(&WorkerPool::unwatched(2, Scheduler::Steal), &Ledger::default()).unwrap()
}

fn naive_count(board: &Board, queens: usize) -> Count {
    Count::from(naive::solutions(board, queens).len() as u128)
}

fn scattered(side: usize, pawns: usize, seed: u64) -> Board {
    let mut board = Board::empty(side, side).unwrap();
    board.scatter(Piece::Pawn, pawns, &mut fastrand::Rng::with_seed(seed));
    board
}

fn random_case(random: &mut fastrand::Rng) -> (Board, usize) {
    let board = naive::random_board(random, 6);
    let queens = (board.default_queens() + 1).saturating_sub(random.usize(..4));
    let fixed = board.pieces(Piece::Queen).count();
    (board, queens.max(fixed))
}

#[test]
fn the_map_agrees_with_the_naive_checker() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..80 {
        let (board, queens) = random_case(&mut random);
        let expected = |square| {
            let mut changed = board.clone();
            match board.get(square) {
                None => changed.set(square, Some(Piece::Pawn)),
                Some(Piece::Pawn) => changed.set(square, None),
                Some(Piece::Hole | Piece::Queen) => return None,
            }
            Some(MapFigure::Exact(naive_count(&changed, queens)))
        };
        let map = pawn_map(&board, queens, Engine::Auto, Updates::UNWATCHED);
        assert_eq!(map.whole, MapFigure::Exact(naive_count(&board, queens)));
        assert_eq!(
            map.squares,
            board.squares().map(expected).collect::<Vec<_>>(),
            "{queens} {board:?}"
        );
    }
}

#[test]
fn shared_joins_agree_with_the_naive_checker() {
    let mut random = fastrand::Rng::with_seed(2);
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    let ledger = Ledger::default();
    let mut checked = 0;
    for _ in 0..80 {
        let (board, queens) = random_case(&mut random);
        let squares =
            board.squares().filter(|&square| matches!(board.get(square), None | Some(Piece::Pawn)));
        let boards: Vec<Board> = squares
            .map(|square| toggled(&board, square))
            .filter(|board| board.validate().is_ok())
            .collect();
        let puzzle = |board| Puzzle::new(board, queens).unwrap();
        let puzzles: Vec<Puzzle> = boards.iter().map(puzzle).collect();
        let options = CountOptions::default().for_planning(&pool, &ledger);
        // As if counting alone took long, so that all that can be shared is.
        for join in SharedJoin::cheapest(&puzzle(&board), &puzzles, 1e3, &options).unwrap() {
            let isa = random.choice(Isa::available()).unwrap();
            let counts = join
                .run(&Resources { isa, ..Resources::new(pool.clone(), &ledger, 1 << 30) })
                .unwrap();
            let expected: Vec<Count> =
                join.members.iter().map(|&number| naive_count(&boards[number], queens)).collect();
            assert_eq!(counts, expected, "{queens} {board:?}");
            checked += counts.len();
        }
    }
    assert!(checked > 1000, "{checked}");
}

/// These fill several bins with tables, and with little memory hold their lists in pieces.
#[test]
fn sharing_halves_gives_what_separate_counts_give() {
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    for (side, pawns, memory) in [(10, 11, None), (9, 16, None), (9, 9, Some(1 << 16))] {
        let board = scattered(side, pawns, 3);
        let options = CountOptions { memory, ..CountOptions::default() };
        let request =
            PawnRequest { question: question(&board, side), options, updates: Updates::UNWATCHED };
        let shared = request.solve(&pool, &Ledger::default()).unwrap();
        assert_eq!(
            shared,
            pawn_map(&board, side, Engine::Simd, Updates::UNWATCHED),
            "{side} {pawns}"
        );
    }
}

#[test]
fn squares_are_delivered_as_they_become_known() {
    let (sender, updates) = crossbeam_channel::unbounded();
    let map = pawn_map(&scattered(6, 2, 4), 6, Engine::Bitmask, Updates(Some(sender)));
    let known: Vec<usize> = updates
        .try_iter()
        .map(|update| {
            assert!(
                update
                    .squares
                    .iter()
                    .zip(&map.squares)
                    .all(|(early, last)| early.is_none() || early == last)
            );
            update.squares.iter().flatten().count()
        })
        .collect();
    assert!(
        known.len() > 10 && known.is_sorted_by(|a, b| a < b) && known.ends_with(&[36]),
        "{known:?}"
    );
}

#[test]
fn the_sampled_map_lies_within_its_errors() {
    let mut mixed = scattered(9, 5, 5);
    for (column, piece) in
        [(1, Piece::Queen), (3, Piece::Pawn), (6, Piece::Queen), (8, Piece::Hole)]
    {
        mixed.set(Square::new(4, column), Some(piece));
    }
    for (board, queens) in [(mixed, 9), (scattered(9, 0, 0), 8), (scattered(8, 12, 6), 9)] {
        let sampling = MapSampling {
            question: question(&board, queens),
            options: CountOptions::default(),
            effort: Effort::Quick,
            updates: Updates::UNWATCHED,
        };
        let pool = WorkerPool::unwatched(2, Scheduler::Steal);
        let sampled = sampling.request::<PawnSampler>().solve(&pool, &Ledger::default()).unwrap();
        sampled.assert_estimates(&pawn_map(&board, queens, Engine::Auto, Updates::UNWATCHED));
    }
}

#[test]
fn the_scale_tells_more_from_fewer_and_finds_the_best() {
    let board = scattered(6, 0, 0);
    let map = pawn_map(&board, 6, Engine::Auto, Updates::UNWATCHED);
    let scale = PawnScale::new(&map, &board);
    let count = |square| naive_count(&toggled(&board, square), 6);
    let most = board.squares().map(count).max().unwrap();
    assert_eq!(
        scale.best(),
        board.squares().filter(|&square| count(square) == most).collect::<Vec<_>>()
    );
    let figure = |count: u128| MapFigure::Exact(count.into());
    assert_eq!(scale.change(&MapFigure::Exact(most)), Change::More { strength: 1.0 });
    assert_eq!(scale.change(&figure(4)), Change::Same);
    assert_eq!(scale.change(&figure(0)), Change::Fewer { strength: 1.0 });
    assert_eq!(
        [0, 3, 5, 10, 400].map(|count| scale.label(&figure(count))),
        ["none", "-25%", "+25%", "×2.5", "×100"]
    );
}
