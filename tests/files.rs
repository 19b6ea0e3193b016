//! The files that people have, through the commands and the library.

#![cfg(feature = "program")]

mod common;

use std::{fs, path::PathBuf, process::Output};

use common::{project_file, refusal, run_in, run_with_input, success, text};
use itertools::Itertools;
use nq_tui::{Board, BoardFile, BoardReader, Piece, Solver};
use serde_json::{Value, json};

fn inputs() -> PathBuf {
    project_file("tests/fixtures/inputs")
}

fn on_input(arguments: &str) -> Output {
    run_in(&inputs(), arguments)
}

fn stdout(output: &Output) -> &str {
    std::str::from_utf8(&output.stdout).unwrap()
}

fn stderr(output: &Output) -> &str {
    std::str::from_utf8(&output.stderr).unwrap()
}

/// A row of `answers.tsv` that gives one board and its count.
struct Answer {
    file: String,
    grid: String,
    place: usize,
    count: String,
}

impl Answer {
    fn all() -> Vec<Self> {
        let table = fs::read_to_string(inputs().join("answers.tsv")).unwrap();
        let answer = |line: &str| {
            let (file, _, board, place, count) = line.split('\t').collect_tuple()?;
            let grid = board.replace('/', "\n") + "\n";
            Some(Self { file: file.into(), grid, place: place.parse().ok()?, count: count.into() })
        };
        let answers = table.lines().filter_map(answer).collect_vec();
        assert_eq!(answers.len(), 17);
        answers
    }

    fn symbol(&self) -> Option<(char, Piece)> {
        match &*self.file {
            "x-walls.txt" => Some(('X', Piece::Pawn)),
            "star-queens.txt" => Some(('*', Piece::Queen)),
            _ => None,
        }
    }
}

#[test]
fn the_commands_read_each_input_as_its_answer_says() {
    for answer in Answer::all() {
        let symbols = answer.symbol().map(|(mark, piece)| format!("--symbols {mark}={piece}"));
        let board = format!("{} {}", answer.file, symbols.unwrap_or_default());
        let shown = success(on_input(&format!("show {board}"))) + "\n";
        let note = format!("// place: {}\n", answer.place);
        assert_eq!(shown.trim_start_matches(&note), answer.grid, "{board}");
        let result: Value =
            serde_json::from_str(&success(on_input(&format!("count {board} --json")))).unwrap();
        assert_eq!(result["count"], answer.count, "{board}");
        assert_eq!(result["queens"], answer.place, "{board}");
    }
    assert!(refusal(on_input("count regions.txt")).contains("a different puzzle"));
}

#[test]
fn the_library_reads_each_input_as_its_answer_says() {
    for answer in Answer::all() {
        let path = inputs().join(&answer.file);
        let reader = match answer.symbol() {
            Some((mark, piece)) => BoardReader::new().symbol(mark, Some(piece)).unwrap(),
            None => {
                let parsed: Board = fs::read_to_string(&path).unwrap().parse().unwrap();
                assert_eq!(parsed.to_string(), answer.grid, "{}", answer.file);
                BoardReader::new()
            }
        };
        let entry = reader.open(path).unwrap().boards.into_iter().exactly_one().unwrap();
        assert_eq!(entry.board.to_string(), answer.grid, "{}", answer.file);
        let solver = entry.queens.map_or(Solver::new(), |queens| Solver::new().place(queens));
        assert_eq!(
            solver.count(&entry.board).unwrap().to_string(),
            answer.count,
            "{}",
            answer.file
        );
    }
    let several = BoardReader::new().open(inputs().join("several-zero-end.txt")).unwrap();
    assert_eq!(several.boards.iter().map(|entry| entry.line).collect_vec(), [1, 7]);
    assert!(several.notices[0].starts_with("* is read as a hole"));
    assert!("Q.Q".parse::<Board>().is_err() && "1\n.\n1\n.".parse::<Board>().is_err());
}

/// Inputs that hold answers, and their boards in FEN.
const ANSWERS: [(&str, &str); 9] = [
    ("label-on-first-row.txt", "Q3Q/2P2/5/1Q3/5"),
    ("side-by-side.txt", "Q4/3Q1/1Q3/4Q/2Q2 2Q2/Q4/3Q1/1Q3/4Q"),
    ("pairs-lines.txt", "3Q1/Q4/2Q2/4Q/1Q3"),
    ("pairs-list.txt", "1Q3/3Q1/Q4/2Q2/4Q"),
    ("square-names.txt", "1Q3/3Q1/Q4/2Q2/4Q"),
    ("named-squares.txt", "2Q3/4Q1/1Q4/3Q2/Q1P2Q/2Q3"),
    ("wrapped-columns.txt", "1Q10/3Q8/5Q6/7Q4/9Q2/11Q/Q11/2Q9/4Q7/6Q5/8Q3/10Q1"),
    ("columns-then-total.txt", "Q4/2Q2/4Q/1Q3/3Q1 Q4/3Q1/1Q3/4Q/2Q2 1Q3/3Q1/Q4/2Q2/4Q"),
    ("emoji.txt", "Q4/2Q2/4Q/1Q3/3Q1"),
];

/// Inputs that hold questions: the board in FEN, and its count.
const QUESTIONS: [(&str, &str, &str); 5] = [
    ("size-then-columns.txt", "6/3Q2/6/6/6/6", "1"),
    ("house-map-header.txt", "2P2/1P3/3P1/Q1P1P", "11"),
    ("size-alone.txt", "7/7/7/7/7/7/7", "40"),
    ("titled-sheet.csv", "1P3/5/2P2/x4/5", "16"),
    ("first-diagonals.param", "x5/6/6/6/6/6", "4"),
];

#[test]
fn each_kind_gives_the_same_boards_in_the_commands_and_the_library() {
    for (file, fens) in ANSWERS.into_iter().chain(QUESTIONS.map(|(file, fen, _)| (file, fen))) {
        let shown = success(on_input(&format!("show {file} --format fen")));
        assert_eq!(shown.lines().filter(|line| !line.starts_with("//")).join(" "), fens);
        let boards =
            |file: BoardFile| file.boards.into_iter().map(|entry| entry.board).collect_vec();
        let read = BoardReader::new().open(inputs().join(file)).unwrap();
        assert_eq!(boards(read), boards(BoardReader::new().read(fens.replace(' ', "\n")).unwrap()));
    }
    for (file, _, count) in QUESTIONS {
        assert_eq!(success(on_input(&format!("count {file}"))), count, "{file}");
    }
    for (file, _) in &ANSWERS[1..] {
        assert!(success(on_input(&format!("check {file}"))).contains("ok: "), "{file}");
    }
    let labelled = on_input("check label-on-first-row.txt");
    assert_eq!(
        (labelled.status.code(), stdout(&labelled)),
        (Some(1), "a5 and e5 attack each other\ne5 and b2 attack each other\n")
    );
    assert!(stderr(&on_input("check pairs-lines.txt")).contains("a row and a column, from 0"));
    assert!(stderr(&on_input("count first-diagonals.param")).contains("numdiags is 1"));
    assert!(
        refusal(on_input("count word-in-first-row.csv"))
            .contains("line 1: this line looks like a row")
    );
    assert!(refusal(on_input("count array.tex")).contains("a LaTeX table"));
}

#[test]
fn check_takes_stars_for_queens_where_there_are_no_others() {
    let checked = on_input("check star-queens-invalid.txt");
    assert_eq!(checked.status.code(), Some(1));
    assert!(
        stdout(&checked).contains("b2 and b1") && stderr(&checked).contains("* is read as a queen")
    );
    assert!(stderr(&on_input("count star-queens-invalid.txt")).contains("* is read as a hole"));
    for (options, queens) in [("--symbols *=hole", "0 queens"), ("--queen e5", "1 queen")] {
        let verdict = success(on_input(&format!("check star-queens-invalid.txt {options}")));
        assert!(verdict.starts_with(&format!("ok: {queens}")), "{verdict}");
    }
    assert!(success(run_with_input("check -", "Q*\n**")).starts_with("ok: 1 queen"));
    assert!(stderr(&on_input("count star-is-free.txt")).contains("'*=free,.=hole'"));
    assert_eq!(success(on_input("count star-is-free.txt --symbols *=free,.=hole")), "6");
}

#[test]
fn check_takes_armies_as_peace_prints_them() {
    let at_peace = "ok: 4 white and 4 black queens are at peace";
    assert_eq!(success(on_input("check armies.txt")), at_peace);
    for options in ["", "--all", "--json"] {
        let printed = text(&format!("peace -n 5 {options}"));
        assert_eq!(success(run_with_input("check -", &printed)), at_peace, "{printed}");
    }
    for board in ["-n 1", "-n 2", "-n 4x6 --pawn b2 --hole c3"] {
        let printed = text(&format!("peace {board}"));
        assert!(success(run_with_input("check -", &printed)).ends_with("at peace"), "{printed}");
    }
    let faults = [
        ("WW.B\n....\n.P..\n.B..", "a4 and d4 attack each other\nb4 and d4 attack each other\n"),
        ("2 proved\nW..\n..B\n...", "the board has 1 white and 1 black queen, not 2 of each\n"),
    ];
    for (input, expected) in faults {
        let checked = run_with_input("check -", input);
        assert_eq!((checked.status.code(), stdout(&checked)), (Some(1), expected));
    }
    let result: Value =
        serde_json::from_str(&success(on_input("check armies.txt --json"))).unwrap();
    assert_eq!((&result["armies"], &result["queens"]), (&json!([4, 4]), &json!(8)));

    let file = fs::read_to_string(inputs().join("armies.txt")).unwrap();
    assert_eq!(success(on_input("show armies.txt")), file.trim_end());
    assert!(refusal(on_input("count armies.txt")).contains("peaceable armies"));
    assert!(refusal(on_input("check armies.txt --pawn a5")).contains("cannot hold both"));
    assert!(file.parse::<Board>().is_err());
    let entry = BoardReader::new().read(&file).unwrap().boards.remove(0);
    assert_eq!((entry.white.len(), entry.black.len(), entry.hostile_pairs().count()), (4, 4, 0));
}

#[test]
fn a_notice_changes_neither_the_output_nor_the_status() {
    for (file, count, cure) in [("x-walls.txt", "2", "X=pawn"), ("star-queens.txt", "4", "*=queen")]
    {
        let output = on_input(&format!("count {file}"));
        assert!(stderr(&output).contains("--symbols") && stderr(&output).contains(cure));
        assert_eq!(success(output), count);
        assert_eq!(stderr(&on_input(&format!("count {file} --symbols {cure}"))), "");
    }
    assert!(refusal(on_input("count x-walls.txt --symbols X=wall")).contains("free, pawn, hole"));
}

#[test]
fn each_of_several_boards_is_answered_in_order() {
    assert_eq!(success(on_input("count several-zero-end.txt")), "6\n4");
    assert_eq!(success(on_input("count several-zero-end.txt --board 2")), "4");
    let results = success(on_input("count several-counted.txt --json"));
    let queens = |line| serde_json::from_str::<Value>(line).unwrap()["queens"].clone();
    assert_eq!(results.lines().map(queens).collect_vec(), [3, 2]);
    assert_eq!(success(on_input("show several-counted.txt")), "..P.\n....\nP...\n\n...\n.P.");
    for format in ["grid", "fen", "json"] {
        let shown = success(on_input(&format!("show several-counted.txt --format {format}")));
        assert_eq!(success(run_with_input("count -", &shown)), "3\n3");
        let listed = text(&format!("list -n 8 --format {format}"));
        assert_eq!(success(run_with_input("check - --place 8", &listed)).lines().count(), 92);
    }
}

#[test]
fn what_takes_one_board_says_how_to_choose_it() {
    for command in ["list", "heat", "peace", "count --shard 1/2", "show --format svg"] {
        let message = refusal(on_input(&format!("{command} several-counted.txt")));
        assert!(message.contains("2 boards") && message.contains("--board"), "{message}");
    }
    assert!(refusal(on_input("count several-counted.txt --board 3")).contains("no board 3"));
}

#[test]
fn a_bad_board_is_named_before_any_answer() {
    let cases = [
        ("count -", "1\n.\n2\n.Z\n..\n0\n", "board 2, line 4: unknown character 'Z'"),
        ("count -", "1\n.\n2\nQ.\n.Q\n0\n", "board 2, line 3: the fixed queens on a2 and b1"),
        ("count -", "2/2\n65/65\n", "board 2, line 2: a 2x65 board is too large"),
        ("check - --pawn 1,1", "2\n..\n..\n1\n.\n", "board 2, line 4: square 1,1 is off"),
    ];
    for (command, input, expected) in cases {
        let message = refusal(run_with_input(command, input));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn check_names_the_pairs_and_show_marks_them() {
    let checked = on_input("check attacking-queens.txt");
    assert_eq!(
        (checked.status.code(), stdout(&checked)),
        (Some(1), "a4 and d1 attack each other\n")
    );
    let result: Value =
        serde_json::from_slice(&on_input("check attacking-queens.txt --json").stdout).unwrap();
    assert_eq!((&result["valid"], &result["pairs"]), (&json!(false), &json!([[[0, 0], [3, 3]]])));

    let shown = on_input("show attacking-queens.txt");
    assert!(stderr(&shown).contains("a4 and d1"));
    assert_eq!(success(shown), "Q...\n..Q.\n....\n...Q");
    let picture = success(on_input("show attacking-queens.txt --format svg"));
    assert_eq!((picture.matches("<circle").count(), picture.matches("<line").count()), (2, 1));
    assert!(refusal(on_input("count attacking-queens.txt")).contains("attack each other"));

    assert!(success(on_input("check digits-answer.txt --place 3")).starts_with("ok: 3 queens"));
    let miscounted = on_input("check digits-answer.txt --place 4");
    assert_eq!(
        (miscounted.status.code(), stdout(&miscounted)),
        (Some(1), "the board has 3 queens, not 4\n")
    );
    assert!(refusal(on_input("check digits-answer.txt --place max")).contains("a number"));
    let several = run_with_input("check -", "[0, 1, 2]\n[1, 3, 0, 2]");
    assert_eq!(several.status.code(), Some(1));
    assert_eq!(
        stdout(&several).lines().map(|line| &line[6..11]).join(" "),
        "1: a3 1: a3 1: b2 2: ok"
    );
}

#[test]
fn only_finding_checking_and_showing_go_past_64() {
    // The classic staircase: a solution on every even side that is not 2 more than a multiple of 6.
    let columns = (2..=1000).step_by(2).chain((1..1000).step_by(2)).join(" ");
    let fen = success(run_with_input("show - --format fen", &columns));
    assert!(success(run_with_input("check - --place 1000", &fen)).starts_with("ok: 1,000 queens"));
    let full = run_with_input("check -", &format!("{}\n", "Q".repeat(200)).repeat(200));
    // 400 lines of 200 queens, and twice the diagonals of 1 to 200 to 1, less the 10,000 named.
    assert!(stdout(&full).ends_with("and 13,243,400 more pairs\n"));

    for command in [
        "count -n 65",
        "list -n 65",
        "heat -n 65",
        "peace -n 65",
        "bench -n 65",
        "-n 65",
        "show -n 1001",
    ] {
        let message = refusal(on_input(command));
        assert!(
            message.contains("from 1 to 64") && message.contains("find, check and show"),
            "{message}"
        );
    }
    let large = Board::large(65, 1000).unwrap();
    assert!(Board::new(65, 1).is_err() && Board::large(1, 1001).is_err());
    assert!(Solver::new().count(&large).is_err() && Solver::new().solutions(&large).is_err());
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    fs::File::create(folder.path().join("huge")).unwrap().set_len((64 << 20) + 1).unwrap();
    assert!(refusal(run_in(folder.path(), "check huge")).contains("the limit is 64 MiB"));
}
