//! Slow motion changes no figure but the time, and the map of a run adds up to the run.

use strum::VariantArray;

use super::{Engine, EstimatedPlan, PlanOptions, Resources};
use crate::{
    Board, Count, Piece,
    board::{Puzzle, naive},
    rule::Rules,
    schedule::{
        CellId, CellLabel, MapCells, Monitor, Pace, PoolOptions, Scheduler, Work, WorkerPool,
    },
    store::{Ledger, Shard},
};

struct Counted {
    count: Count,
    monitor: Monitor,
}

fn count(
    puzzle: &Puzzle,
    engine: Engine,
    depth: Option<usize>,
    pool: PoolOptions,
    ledger: &Ledger,
) -> Counted {
    let (pool, mut monitor) = WorkerPool::start(pool, Default::default()).unwrap();
    let options = PlanOptions {
        engine,
        rules: Rules::default(),
        depth,
        tasks: None,
        memory: 1 << 30,
        shards: ledger.shard().map(|shard| shard.of),
        control: Default::default(),
    };
    let plan = EstimatedPlan::new(puzzle, &options).unwrap().plan;
    let resources = Resources::new(pool.clone(), ledger, options.memory);
    let count = plan.run(&resources, "test").unwrap().swap_remove(0);
    pool.finish();
    monitor.refresh();
    Counted { count, monitor }
}

fn mapped(scheduler: Scheduler, pace: Pace) -> PoolOptions {
    PoolOptions { threads: Some(3), scheduler, pace, timeline: true, map: true, lists_tasks: false }
}

fn with_pawns(side: usize, pawns: usize, seed: u64) -> Board {
    let mut board = Board::empty(side, side).unwrap();
    board.scatter(Piece::Pawn, pawns, &mut fastrand::Rng::with_seed(seed));
    board
}

fn descendants(cells: &MapCells, id: CellId) -> Vec<CellId> {
    let below = cells[id].children.iter().flat_map(|&child| descendants(cells, child));
    [id].into_iter().chain(below).collect()
}

#[track_caller]
fn assert_adds_up(Counted { count, monitor }: &Counted) {
    let run = monitor.snapshot();
    let cells = monitor.map().unwrap().cells();
    let root = &cells[CellId::ROOT];
    assert_eq!(root.work, Work { nodes: run.nodes(), found: count.to_u128().unwrap() });
    for (number, worker) in run.workers.iter().enumerate() {
        let part = root.contributions.iter().find(|part| part.worker == number);
        let totals = Work { nodes: worker.totals.nodes, found: worker.totals.found };
        assert_eq!(part.map(|part| part.work).unwrap_or_default(), totals);
    }
    for id in descendants(&cells, CellId::ROOT) {
        let cell = &cells[id];
        assert!(cells.is_done(id));
        let mut below = Work::default();
        cell.children.iter().for_each(|&child| below += cells[child].work);
        // Only a choice has a node of its own besides those of its children.
        let own = u64::from(matches!(cell.label, CellLabel::Choice(_)));
        if !cell.children.is_empty() {
            assert!((below.nodes..=below.nodes + own).contains(&cell.work.nodes));
            assert_eq!(below.found, cell.work.found);
        }
    }
}

#[test]
fn paced_and_unpaced_runs_give_the_same_counts_and_nodes_and_their_maps_add_up() {
    let ledger = Ledger::default();
    for (seed, pawns) in [(1, 0), (2, 1), (3, 4)] {
        let board = with_pawns(6, pawns, seed);
        let puzzle = Puzzle::new(&board, 6).unwrap();
        let expected = Count::from(naive::solutions(&board, 6).len() as u128);
        let engines = Engine::VARIANTS.iter().filter(|engine| engine.admit_puzzle(&puzzle).is_ok());
        for (&engine, &scheduler) in itertools::iproduct!(engines, Scheduler::VARIANTS) {
            let depth = Some(seed as usize).filter(|_| engine.is_search());
            let plain = count(&puzzle, engine, depth, PoolOptions::default(), &ledger);
            let nodes = plain.monitor.snapshot().nodes();
            assert_eq!(plain.count, expected);
            // Slow enough that nodes go one by one, and fast enough to end at once.
            for pace in [Pace::Off, Pace::Rate(50.0 * nodes as f64 + 1.0)] {
                let paced = count(&puzzle, engine, depth, mapped(scheduler, pace), &ledger);
                assert_eq!(paced.count, expected, "{engine} {scheduler} {pace}");
                assert_eq!(paced.monitor.snapshot().nodes(), nodes, "{engine} {scheduler} {pace}");
                assert_adds_up(&paced);
            }
        }
    }
}

#[test]
fn a_tree_with_far_more_tasks_than_cells_still_adds_up() {
    let puzzle = Puzzle::new(&with_pawns(10, 3, 4), 10).unwrap();
    for &scheduler in Scheduler::VARIANTS {
        let counted = count(
            &puzzle,
            Engine::Bitmask,
            Some(9),
            mapped(scheduler, Pace::Off),
            &Ledger::default(),
        );
        assert_adds_up(&counted);
        let cells = descendants(&counted.monitor.map().unwrap().cells(), CellId::ROOT).len();
        assert!(cells <= 70_000 && (cells as u64) < counted.monitor.snapshot().nodes());
    }
}

#[test]
fn the_maps_of_joins_sweeps_and_shards_add_up() {
    let puzzle = Puzzle::new(&with_pawns(10, 7, 5), 10).unwrap();
    for engine in [Engine::Simd, Engine::Join, Engine::Sweep] {
        for shard in [None, Some(Shard { index: 2, of: 3 })] {
            let ledger = Ledger::open(None, shard, "").unwrap();
            assert_adds_up(&count(
                &puzzle,
                engine,
                None,
                mapped(Scheduler::Steal, Pace::Off),
                &ledger,
            ));
        }
    }
}

#[test]
fn deepening_the_map_reaches_every_solution() {
    let board = with_pawns(6, 3, 6);
    let puzzle = Puzzle::new(&board, 6).unwrap();
    for engine in [Engine::Simd, Engine::Bitmask, Engine::Lookahead, Engine::Visibility] {
        let counted = count(
            &puzzle,
            engine,
            Some(1),
            mapped(Scheduler::Steal, Pace::Off),
            &Ledger::default(),
        );
        let map = counted.monitor.map().unwrap();
        let mut waiting = descendants(&map.cells(), CellId::ROOT);
        let mut solutions = Vec::new();
        while let Some(id) = waiting.pop() {
            if !map.cells()[id].children.is_empty() {
                continue;
            }
            map.deepen(id, Default::default()).unwrap();
            let cells = map.cells();
            waiting.extend(&cells[id].children);
            if cells[id].children.is_empty() && cells[id].work.found > 0 {
                let mut queens = cells.overlay(id).chosen;
                queens.sort_unstable();
                solutions.push(queens);
            }
        }
        solutions.sort();
        assert!(!solutions.is_empty());
        assert_eq!(solutions, naive::solutions(&board, 6), "{engine}");
        assert_adds_up(&counted);
    }
}
