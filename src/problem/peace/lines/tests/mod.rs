//! The provers alone, with no construction and no local search to hide a wrong refutation.

mod audit;
mod exhaustive;

use std::{collections::BTreeSet, sync::Arc};

use itertools::iproduct;

use super::{
    family::{ColouringFamily, FamilyList},
    incidence::Colouring,
    sharing::{LANES, SCALE, WeightSharing},
    *,
};
use crate::{
    board::{Board, Piece, bits, naive},
    problem::peace::{
        Armies, PeaceBoard, PeaceEngine,
        tests::{empty, random_board, run},
    },
    rule::Rule,
    schedule::{Control, Scheduler},
};

/// OEIS A250000 from n = 1. `docs/results.md` has the sources of the terms from 16 on.
const A250000: [usize; 18] = [0, 0, 1, 2, 4, 5, 7, 9, 12, 14, 17, 21, 24, 28, 32, 37, 42, 47];

#[derive(Clone, Copy, Debug)]
enum Way {
    ByFamilies,
    ByEnumeration,
}

/// What a prover alone makes of a board.
struct Proof {
    size: usize,
    boards: Option<Vec<Armies>>,
}

fn prove(board: &Board, way: Way, rules: Rules, start: Armies, lists: bool) -> Proof {
    let peace_board = PeaceBoard::new(board).unwrap();
    let ledger = Ledger::default();
    let pool = WorkerPool::unwatched(2, Scheduler::Steal);
    let recorder =
        Recorder::new(&peace_board, Arc::default(), pool.control(), &ledger, None).unwrap();
    recorder.offer(start);
    let search = |goal| {
        let context = LinesContext::new(&recorder, goal, rules).unwrap();
        match way {
            Way::ByFamilies => pool.run(&FamilyProof::new(&context, 1).unwrap()).unwrap(),
            Way::ByEnumeration => pool.run(&Enumeration::new(&context)).unwrap(),
        }
    };
    search(PeaceGoal::Larger);
    let best = recorder.best();
    assert!(naive::is_peaceable(board, &best.white, &best.black));
    if lists && best.size() > 0 {
        search(PeaceGoal::Every(best.size()));
    }
    Proof { size: best.size(), boards: lists.then(|| recorder.boards().unwrap()) }
}

/// Calls `test` with a search for armies of `target`.
fn with_context<T>(board: &Board, target: usize, test: impl FnOnce(&LinesContext) -> T) -> T {
    let peace_board = PeaceBoard::new(board).unwrap();
    let ledger = Ledger::default();
    let control = Control::default();
    let recorder = Recorder::new(&peace_board, Arc::default(), &control, &ledger, None).unwrap();
    test(&LinesContext::new(&recorder, PeaceGoal::Every(target), Rules::default()).unwrap())
}

fn family_list(context: &LinesContext) -> FamilyList {
    FamilyList::new(context.recorder.peace_board, &context.incidence, &context.images)
}

fn members(family: &ColouringFamily) -> impl Iterator<Item = Colouring> + use<> {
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
                let mut sharing = WeightSharing::default();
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
    for (way, sides) in [(Way::ByFamilies, 15), (Way::ByEnumeration, 11)] {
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
        let proof = prove(&board, Way::ByFamilies, Rules::default(), start, false);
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
        for (way, rules) in iproduct!([Way::ByFamilies, Way::ByEnumeration], rules) {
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
        let [families, enumeration] = [Way::ByFamilies, Way::ByEnumeration]
            .map(|way| prove(&board, way, Rules::default(), Armies::default(), true).boards);
        assert_eq!(families, enumeration, "{board:?}");
    }
}

#[test]
fn the_families_have_an_image_of_every_colouring_and_none_twice() {
    let mut random = fastrand::Rng::with_seed(5);
    let boards = (0..60).map(|_| random_board(&mut random, 6)).chain((1..=7).map(empty));
    for board in boards {
        with_context(&board, 1, |context| {
            let incidence = &context.incidence;
            if incidence.rows + incidence.columns > 14 {
                return;
            }
            let family_list = family_list(context);
            let mut listed = BTreeSet::new();
            for family in (0..family_list.count().unwrap()).map(|number| family_list.family(number))
            {
                let most = family.most_squares(incidence);
                for member in members(&family) {
                    assert!(listed.insert(member), "{board:?}");
                    let squares = incidence.squares_left(member);
                    assert!(
                        squares.white <= most.white && squares.black <= most.black,
                        "{board:?}"
                    );
                }
            }
            for (rows, columns) in iproduct!(0..1 << incidence.rows, 0..1 << incidence.columns) {
                let mut images =
                    context.images.iter().map(|image| image.apply(Colouring { rows, columns }));
                assert!(
                    images.any(|image| listed.contains(&image)
                        || listed.contains(&incidence.swapped(image))),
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
        with_context(&board, 1, |context| {
            let incidence = &context.incidence;
            let family_list = family_list(context);
            let listed: BTreeSet<_> = (0..family_list.count().unwrap())
                .map(|number| family_list.family(number).key())
                .collect();
            let any_family = family_list.family(0);
            for _ in 0..2000 {
                let colouring = Colouring {
                    rows: random.u64(..) & bits::low(incidence.rows),
                    columns: random.u64(..) & bits::low(incidence.columns),
                };
                let images = context.images.iter().map(|image| image.apply(colouring));
                let mut images = images.flat_map(|image| [image, incidence.swapped(image)]);
                assert!(images.any(|image| listed.contains(&any_family.containing(image).key())));
            }
        });
    }
}

/// One army has every square, so every load is as large as it can be.
#[test]
fn the_heaviest_board_does_not_overflow() {
    with_context(&empty(64), 1, |context| {
        let all_black = Colouring::default();
        let expected = 2 * i32::from(SCALE) * 64 * 64;
        assert_eq!(cost(&context.whole_board, all_black, 0), expected);
        assert_eq!(
            cost(&context.whole_board, context.incidence.swapped(all_black), SCALE),
            expected
        );
    });
}
