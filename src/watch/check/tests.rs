use std::collections::BTreeMap;

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::*;
use crate::{
    board::{Board, Place, Square, naive},
    schedule::Scheduler,
    watch::{PrintedCount, saved, tasks::queens_name},
};

type Claim = (Vec<Square>, Option<i64>);

/// A board with all its solutions, from the naive checker.
struct Oracle {
    question: Question,
    solutions: Vec<Vec<Square>>,
    pool: WorkerPool,
}

impl Oracle {
    fn new(board: Board, queens: usize) -> Self {
        let solutions = naive::solutions(&board, queens);
        let question = Question { board, place: Place::Exactly(queens), unique: false };
        Self { question, solutions, pool: WorkerPool::unwatched(2, Scheduler::Steal) }
    }

    fn plain(side: usize) -> Self {
        Self::new(Board::new(side, side).unwrap(), side)
    }

    fn count(&self, queens: &[Square]) -> i64 {
        self.solutions.iter().filter(|solution| solution.starts_with(queens)).count() as i64
    }

    /// A right task for each list of `depth` columns that `is_wanted`, legal or not.
    fn tasks(&self, depth: usize, is_wanted: impl Fn(&[usize]) -> bool) -> Vec<Claim> {
        let lists = (0..depth).map(|_| 0..self.question.board.columns()).multi_cartesian_product();
        let queens = lists.filter(|columns| is_wanted(columns)).map(|columns| squares(&columns));
        queens.map(|queens| (queens.clone(), Some(self.count(&queens)))).collect()
    }

    fn check(&self, tasks: &[Claim], printed: Option<i64>) -> Check {
        let lines = tasks.iter().enumerate().map(|(time, (queens, count))| {
            let name = queens_name(queens, self.question.board.rows());
            format!("begin w {time} {name}\nend w {time}.5 {name} {}\n", count.iter().join(""))
        });
        let mut run = ProgramRun::new(String::new(), Some(self.question.clone()));
        saved::read_into(&mut run, lines.collect::<String>().as_bytes(), None).unwrap();
        run.close_log(None);
        run.printed =
            printed.map(|count| PrintedCount { count: count.into(), line: String::new() });
        Check::of(&run, &self.question, &self.pool).unwrap()
    }

    /// Each fault as `kind queens expected got`.
    fn faults(&self, tasks: &[Claim], printed: Option<i64>) -> Vec<String> {
        let check = self.check(tasks, printed);
        assert_eq!(
            check.verdict,
            if check.faults.is_empty() { Verdict::Right } else { Verdict::Wrong }
        );
        let brief = |fault: &Fault| {
            format!(
                "{} {} {} {}",
                fault.kind,
                queens_name(&fault.queens, 0),
                fault.expected,
                fault.got
            )
        };
        check.faults.iter().map(brief).collect()
    }
}

const NONE: [&str; 0] = [];

fn squares(columns: &[usize]) -> Vec<Square> {
    columns.iter().enumerate().map(|(row, &column)| Square::new(row, column)).collect()
}

fn add(tasks: &mut [Claim], columns: &[usize], more: i64) {
    let task = tasks.iter_mut().find(|(queens, _)| *queens == squares(columns)).unwrap();
    task.1 = task.1.map(|count| count + more);
}

fn without_counts(tasks: &[Claim]) -> Vec<Claim> {
    tasks.iter().map(|(queens, _)| (queens.clone(), None)).collect()
}

#[test]
fn gaps_and_repeats_are_named_at_their_highest_node() {
    let seven = Oracle::plain(7);
    let all = seven.tasks(2, |_| true);
    assert_eq!(seven.faults(&all, Some(40)), NONE);
    assert_eq!(seven.faults(&without_counts(&all), None), NONE);
    let gaps = seven.tasks(2, |columns| columns[0] != 6 && columns != [0, 2] && columns != [0, 6]);
    assert_eq!(seven.faults(&gaps, None), ["missed 0,2 1 0", "missed 6 4 0"]);
    let again = seven.tasks(2, |columns| columns[0] == 1 || columns == [0, 2] || columns == [0, 0]);
    assert_eq!(
        seven.faults(&[all.clone(), again].concat(), Some(48)),
        ["repeated 0,2 1 2", "repeated 1 7 14"]
    );
    assert_eq!(seven.faults(&[&all[..]; 3].concat(), Some(120)), ["repeated - 40 120"]);
    assert_eq!(seven.faults(&all, Some(37)), ["sum - 40 37"]);
    assert_eq!(seven.faults(&without_counts(&all), Some(37)), ["sum - 40 37"]);
}

#[test]
fn nested_tasks_are_no_repeats_and_a_fault_is_named_where_it_arises() {
    let seven = Oracle::plain(7);
    let parents = seven.tasks(1, |_| true);
    let children = seven.tasks(2, |_| true);
    let mut nested = [parents.clone(), children.clone()].concat();
    assert_eq!(seven.faults(&nested, Some(40)), NONE);
    let again = nested.iter().filter(|(queens, _)| queens[0].column == 1).cloned();
    assert_eq!(
        seven.faults(&nested.iter().cloned().chain(again).collect_vec(), None),
        ["repeated 1 7 14"]
    );
    add(&mut nested, &[0], 5);
    assert_eq!(seven.faults(&nested, Some(45)), ["miscounted 0 4 9"]);
    add(&mut nested, &[0, 1], 5);
    assert_eq!(seven.faults(&nested, Some(45)), ["miscounted 0,1 0 5"]);
    let silent = parents.iter().map(|(queens, _)| (queens.clone(), Some(0)));
    assert_eq!(seven.faults(&silent.chain(children).collect_vec(), Some(40)), NONE);
}

#[test]
fn a_gap_inside_a_task_is_a_fault_only_if_a_count_lacks_it() {
    let seven = Oracle::plain(7);
    let mut nested =
        [seven.tasks(1, |_| true), seven.tasks(2, |columns| columns != [0, 2])].concat();
    assert_eq!(seven.faults(&nested, Some(40)), NONE);
    assert_eq!(seven.faults(&without_counts(&nested), Some(40)), NONE);
    assert_eq!(seven.faults(&without_counts(&nested), Some(39)), ["missed 0,2 1 0"]);
    assert_eq!(seven.faults(&without_counts(&nested), Some(30)), ["sum - 40 30"]);
    add(&mut nested, &[0], -1);
    assert_eq!(seven.faults(&nested, None), ["missed 0,2 1 0"]);
}

#[test]
fn half_the_tree_may_be_doubled_but_not_the_middle_column() {
    let seven = Oracle::plain(7);
    let half = seven.tasks(1, |columns| columns[0] <= 3);
    assert_eq!(seven.faults(&half, Some(40)), NONE);
    assert_eq!(seven.faults(&seven.tasks(2, |columns| columns[0] >= 3), None), NONE);
    assert_eq!(seven.faults(&half, Some(46)), ["repeated 3 6 12"]);
    assert_eq!(seven.faults(&without_counts(&half), Some(46)), ["repeated 3 6 12"]);
    assert_eq!(seven.faults(&half[..3], Some(34)), ["missed 3 6 0"]);
    assert_eq!(seven.faults(&half, Some(23)), ["missed 4 6 0", "missed 5 7 0", "missed 6 4 0"]);
    assert_eq!(seven.faults(&half, Some(38)), ["sum - 40 38"]);
    assert_eq!(seven.faults(&seven.tasks(2, |columns| columns < &[3, 3][..]), Some(40)), NONE);
    let mut doubled = half
        .iter()
        .map(|(queens, count)| (queens.clone(), count.map(|count| 2 * count)))
        .collect_vec();
    assert_eq!(seven.faults(&doubled, Some(46)), ["miscounted 3 6 12"]);
    assert_eq!(
        seven.check(&doubled, Some(46)).faults[0].cause.map(|cause| cause.contains("middle")),
        Some(true)
    );
    add(&mut doubled, &[3], -6);
    assert_eq!(seven.faults(&doubled, Some(40)), NONE);
    assert!(seven.check(&[], Some(46)).remarks[0].contains("middle column"));
}

#[test]
fn the_count_of_another_board_is_recognised() {
    let other = |oracle: &Oracle, printed| oracle.check(&[], Some(printed)).other_board;
    let seven = Oracle::plain(7);
    assert_eq!(other(&seven, 92).unwrap(), "the empty 8×8 board");
    assert_eq!(other(&seven, 4).unwrap(), "the empty 6×6 board");
    assert_eq!(other(&seven, 39), None);
    assert_eq!(other(&Oracle::plain(6), 2), None, "half the count is likelier than 4×4");
    let mut board = Board::new(6, 6).unwrap();
    board.set(Square::new(0, 1), Some(crate::board::Piece::Pawn));
    assert_eq!(other(&Oracle::new(board, 6), 4).unwrap(), "this board without its pawns");
}

#[test]
fn one_worker_is_never_told_of_a_race() {
    let six = Oracle::plain(6);
    assert!(six.check(&[], Some(83)).remarks[0].ends_with("such as that of one diagonal."));
    assert!(six.check(&[], Some(3)).remarks[0].contains("A loop may stop early"));
    assert_eq!(six.check(&six.tasks(1, |_| true), Some(3)).faults[0].cause, Some(ADDITION));
}

#[test]
fn tasks_with_no_name_are_checked_by_their_sum() {
    let six = Oracle::plain(6);
    let unnamed = |counts: [Option<i64>; 2]| counts.map(|count| (Vec::new(), count));
    assert_eq!(six.faults(&unnamed([Some(1), Some(3)]), None), NONE);
    assert_eq!(six.faults(&unnamed([Some(1), Some(3)]), Some(3)), ["sum - 4 3"]);
    assert_eq!(six.faults(&unnamed([Some(1), Some(2)]), Some(3)), ["miscounted - 4 3"]);
    assert_eq!(six.faults(&unnamed([Some(1); 2]), Some(4)), NONE);
    assert_eq!(six.faults(&unnamed([Some(1); 2]), Some(2)), ["miscounted - 4 2"]);
    assert_eq!(six.check(&unnamed([None; 2]), None).verdict, Verdict::Unchecked);
}

/// The faults of tasks that all have the same depth, straight from their definitions.
fn naive_faults(oracle: &Oracle, tasks: &[Claim]) -> BTreeMap<Vec<Square>, (FaultKind, i64)> {
    let is_reached = |queens: &[Square]| tasks.iter().any(|(task, _)| task.starts_with(queens));
    let mut faults = BTreeMap::new();
    for solution in &oracle.solutions {
        let mut prefixes = (1..=tasks[0].0.len()).map(|depth| &solution[..depth]);
        if let Some(gap) = prefixes.find(|prefix| !is_reached(prefix)) {
            faults.insert(gap.to_vec(), (FaultKind::Missed, oracle.count(gap)));
        }
    }
    for (queens, count) in tasks {
        if *count != Some(oracle.count(queens)) {
            faults.insert(queens.clone(), (FaultKind::Miscounted, oracle.count(queens)));
        }
    }
    faults
}

#[test]
fn random_tasks_on_random_boards_have_the_faults_that_the_naive_checker_finds() {
    let random = &mut fastrand::Rng::with_seed(22);
    let mut found = 0;
    for _ in 0..150 {
        let board = naive::random_board(random, 5);
        let queens = board.default_queens() + random.usize(..2);
        let depth = random.usize(1..=queens.min(3));
        let oracle = Oracle::new(board.clone(), queens);
        let mut tasks = Vec::new();
        for prefix in board.squares().combinations(depth) {
            let count = oracle.count(&prefix);
            if random.u8(..8) < if count > 0 { 7 } else { 1 } {
                tasks.push((prefix, Some(count + i64::from(random.u8(..20) == 0))));
            }
        }
        if tasks.is_empty() {
            continue;
        }
        // With the plain sum printed, no tasks pass for half a tree.
        let check = oracle.check(&tasks, tasks.iter().map(|(_, count)| *count).sum());
        let faults = check
            .faults
            .iter()
            .map(|fault| (fault.queens.clone(), (fault.kind, fault.expected.to_i64().unwrap())));
        assert_eq!(
            faults.collect::<BTreeMap<_, _>>(),
            naive_faults(&oracle, &tasks),
            "{board}{queens} queens\n{tasks:?}"
        );
        found += check.fault_count;
    }
    assert!(found > 100);
}
