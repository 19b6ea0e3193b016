//! The provers alone, with no construction and no local search to hide a wrong refutation.

mod audit;
mod exhaustive;

use std::{collections::BTreeSet, sync::Arc};

use itertools::iproduct;

use super::{
    family::{Census, Family},
    mesh::Colouring,
    sharing::{LANES, SCALE, Sharing},
    *,
};
use crate::{
    board::{Board, Piece, bits, naive},
    problem::peace::{
        Armies, PeaceEngine, Terrain,
        tests::{empty, random_board, run},
    },
    rule::Rule,
    schedule::{Control, Scheduler},
};

/// OEIS A250000 from n = 1. `docs/results.md` has the sources of the terms from 16 on.
const A250000: [usize; 18] = [0, 0, 1, 2, 4, 5, 7, 9, 12, 14, 17, 21, 24, 28, 32, 37, 42, 47];

#[derive(Clone, Copy, Debug)]
enum Way {
    Families,
    Visits,
}

/// What a prover alone makes of a board.
struct Proof {
    size: usize,
    boards: Option<Vec<Armies>>,
}

fn prove(board: &Board, way: Way, rules: Rules, start: Armies, lists: bool) -> Proof {
    let terrain = Terrain::new(board).unwrap();
    let ledger = Ledger::default();
    let crew = Crew::unwatched(2, Scheduler::Steal);
    let referee = Referee::new(&terrain, Arc::default(), crew.control(), &ledger, None).unwrap();
    referee.offer(start);
    let search = |goal| {
        let quest = Quest::new(&referee, goal, rules).unwrap();
        match way {
            Way::Families => crew.run(&Families::new(&quest, 1).unwrap()).unwrap(),
            Way::Visits => crew.run(&Visits::new(&quest)).unwrap(),
        }
    };
    search(PeaceGoal::Larger);
    let best = referee.best();
    assert!(naive::is_peaceable(board, &best.white, &best.black));
    if lists && best.size() > 0 {
        search(PeaceGoal::Every(best.size()));
    }
    Proof { size: best.size(), boards: lists.then(|| referee.boards().unwrap()) }
}

/// Calls `test` with a search for armies of `target`.
fn with_quest<T>(board: &Board, target: usize, test: impl FnOnce(&Quest) -> T) -> T {
    let terrain = Terrain::new(board).unwrap();
    let ledger = Ledger::default();
    let control = Control::default();
    let referee = Referee::new(&terrain, Arc::default(), &control, &ledger, None).unwrap();
    test(&Quest::new(&referee, PeaceGoal::Every(target), Rules::default()).unwrap())
}

fn census(quest: &Quest) -> Census {
    Census::new(quest.referee.terrain, &quest.mesh, &quest.images)
}

fn members(family: &Family) -> impl Iterator<Item = Colouring> + use<> {
    let [rows, columns] = [family.rows, family.columns].map(|choices| {
        iproduct!(choices.of_half(0), choices.of_half(1)).map(|(first, second)| first | second)
    });
    iproduct!(rows, columns).map(|(rows, columns)| Colouring { rows, columns })
}

/// The cost of `patch` after two sweeps, which must be the same on every vector path.
fn cost(patch: &Patch, colouring: Colouring, white_weight: i16) -> i32 {
    let on_path = |isa: Isa| {
        isa.compile(
            #[inline(always)]
            || {
                let mut sharing = Sharing::default();
                sharing.start(patch, &[colouring; LANES], &[white_weight; LANES]);
                sharing.sweep(patch);
                sharing.sweep(patch);
                sharing.costs()
            },
        )
    };
    let costs: BTreeSet<i32> = Isa::available().into_iter().flat_map(on_path).collect();
    assert_eq!(costs.len(), 1);
    *costs.first().unwrap()
}

#[test]
fn each_prover_finds_the_optimum_from_an_empty_board() {
    for (way, sides) in [(Way::Families, 15), (Way::Visits, 11)] {
        for (side, expected) in (1..=sides).zip(A250000) {
            let proof = prove(&empty(side), way, Rules::default(), Armies::default(), false);
            assert_eq!(proof.size, expected, "{way:?} {side}");
        }
    }
}

/// Here the few optimal boards must pass bounds that refute everything else.
#[test]
fn families_find_the_optimum_from_one_queen_less() {
    for (side, expected) in (1..).zip(A250000).skip(3) {
        let board = empty(side);
        let mut start = run(&board, PeaceEngine::Lines, &[], false).best;
        start.white.pop();
        let proof = prove(&board, Way::Families, Rules::default(), start, false);
        assert_eq!(proof.size, expected, "{side}");
    }
}

#[test]
fn both_provers_list_the_boards_that_backtrack_does() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..120 {
        let board = random_board(&mut random, 6);
        let expected = run(&board, PeaceEngine::Backtrack, &[], true).boards;
        let rules = [Rules::default(), Rules::without(&[Rule::Symmetry])];
        for (way, rules) in iproduct!([Way::Families, Way::Visits], rules) {
            let proof = prove(&board, way, rules, Armies::default(), true);
            assert_eq!(proof.boards, expected, "{way:?} {board:?}");
        }
    }
}

#[test]
fn the_provers_agree_on_larger_boards_with_pawns_and_holes() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..30 {
        let mut board = Board::empty(random.usize(7..=11), random.usize(7..=11)).unwrap();
        board.scatter(Piece::Pawn, random.usize(..=2), &mut random);
        board.scatter(Piece::Hole, random.usize(..=20), &mut random);
        let [families, visits] = [Way::Families, Way::Visits]
            .map(|way| prove(&board, way, Rules::default(), Armies::default(), true).boards);
        assert_eq!(families, visits, "{board:?}");
    }
}

#[test]
fn the_census_has_an_image_of_every_colouring_and_none_twice() {
    let mut random = fastrand::Rng::with_seed(5);
    let boards = (0..60).map(|_| random_board(&mut random, 6)).chain((1..=7).map(empty));
    for board in boards {
        with_quest(&board, 1, |quest| {
            let mesh = &quest.mesh;
            if mesh.rows + mesh.columns > 14 {
                return;
            }
            let census = census(quest);
            let mut listed = BTreeSet::new();
            for family in (0..census.count().unwrap()).map(|number| census.family(number)) {
                let most = family.most_squares(mesh);
                for member in members(&family) {
                    assert!(listed.insert(member), "{board:?}");
                    let squares = mesh.squares_left(member);
                    assert!(
                        squares.white <= most.white && squares.black <= most.black,
                        "{board:?}"
                    );
                }
            }
            for (rows, columns) in iproduct!(0..1 << mesh.rows, 0..1 << mesh.columns) {
                let mut images =
                    quest.images.iter().map(|image| image.apply(Colouring { rows, columns }));
                assert!(
                    images
                        .any(|image| listed.contains(&image)
                            || listed.contains(&mesh.swapped(image))),
                    "{board:?}"
                );
            }
        });
    }
}

/// On these boards a half has more segments than can be free.
#[test]
fn fixed_segments_leave_no_colouring_out_on_large_boards() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut with_pawns = empty(26);
    with_pawns.scatter(Piece::Pawn, 2, &mut random);
    for board in [empty(28), empty(29), Board::empty(5, 31).unwrap(), with_pawns] {
        with_quest(&board, 1, |quest| {
            let mesh = &quest.mesh;
            let census = census(quest);
            let listed: BTreeSet<_> =
                (0..census.count().unwrap()).map(|number| census.family(number).key()).collect();
            let any_family = census.family(0);
            for _ in 0..2000 {
                let colouring = Colouring {
                    rows: random.u64(..) & bits::low(mesh.rows),
                    columns: random.u64(..) & bits::low(mesh.columns),
                };
                let images = quest.images.iter().map(|image| image.apply(colouring));
                let mut images = images.flat_map(|image| [image, mesh.swapped(image)]);
                assert!(images.any(|image| listed.contains(&any_family.like(image).key())));
            }
        });
    }
}

/// One army has every square, so every load is as large as it can be.
#[test]
fn the_heaviest_board_does_not_overflow() {
    with_quest(&empty(64), 1, |quest| {
        let all_black = Colouring::default();
        let expected = 2 * i32::from(SCALE) * 64 * 64;
        assert_eq!(cost(&quest.whole_board, all_black, 0), expected);
        assert_eq!(cost(&quest.whole_board, quest.mesh.swapped(all_black), SCALE), expected);
    });
}
