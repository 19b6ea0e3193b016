//! Damage to one cell or one row gives the same boards or a refusal, and never a smaller board.

use fastrand::Rng;
use itertools::Itertools;

use super::*;
use crate::board::Square;

const WORDS: [&str; 9] = ["wall", "queen", "empty", "null", "?", "??", "z", "é", "77"];
const LABELS: [&str; 4] = ["board: ", "position = ", "row ", "-> "];
const REMARKS: [&str; 3] = ["<-here", "(fixed)", "ok"];

/// A board as text, in pieces that can be damaged.
type Table = Vec<Vec<String>>;

type Writer = Box<dyn Fn(&Table) -> String>;

/// How the boards of one file are written.
struct Form {
    cells: Box<dyn Fn(&Board) -> Table>,
    text: Writer,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// The squares in these symbols for free, pawn and queen.
fn drawn(symbols: [&'static str; 3]) -> Box<dyn Fn(&Board) -> Table> {
    let symbol = move |mark| symbols[".PQ".find(mark).unwrap()].to_owned();
    Box::new(move |board| {
        grid(board).lines().map(|row| row.chars().map(symbol).collect()).collect()
    })
}

/// One row, with a cell for each queen.
fn listed(name: fn(Square, usize) -> String) -> Box<dyn Fn(&Board) -> Table> {
    Box::new(move |board| {
        vec![board.pieces(Piece::Queen).map(|queen| name(queen, board.rows())).collect()]
    })
}

fn any_grid(random: &mut Rng) -> Form {
    let separator = pick(random, &["", " ", ",", ";", "\t", " | "]);
    let is_delimited = !separator.trim_matches(' ').is_empty();
    let empty = if is_delimited && separator != " | " { "" } else { "." };
    let symbols =
        pick(random, &[[".", "P", "Q"], ["-", "#", "Q"], [empty, "P", "Q"], ["0", "2", "1"]]);
    let title = pick(random, &["", "", "My puzzle\n", "Solution 1:\n\n"]);
    let has_labels = random.bool() && symbols[0] != "0";
    let (open, close) =
        if is_delimited { ("", "") } else { pick(random, &[("", ""), ("[", "]"), ("|", "|")]) };
    let text = move |table: &Table| {
        let row = |(index, cells): (usize, &Vec<String>)| {
            let label =
                format!("{}{}", table.len() - index, if is_delimited { separator } else { " " });
            format!(
                "{}{open}{}{close}\n",
                if has_labels { &label } else { "" },
                cells.join(separator)
            )
        };
        title.to_owned() + &table.iter().enumerate().map(row).join("")
    };
    Form { cells: drawn(symbols), text: Box::new(text) }
}

fn any_other_form(random: &mut Rng) -> Form {
    let rows =
        |table: &Table, cell: &str, row: &str| table.iter().map(|cells| cells.join(cell)).join(row);
    let (cells, text): (_, Writer) = match random.usize(..9) {
        0 => (
            drawn([".", "P", "Q"]),
            Box::new(move |table| format!("[\"{}\"]", rows(table, "", "\", \""))),
        ),
        1 => (
            drawn(["0", "2", "1"]),
            Box::new(move |table| format!("[[{}]]", rows(table, ", ", "], ["))),
        ),
        2 => (
            drawn(["0", "2", "1"]),
            Box::new(move |table| format!("[[{}]]", rows(table, " ", "]\n ["))),
        ),
        3 => (
            drawn(["1", "P", "Q"]),
            Box::new(move |table| {
                let runs = (2..9).rev().map(|run| ("1".repeat(run), run.to_string()));
                runs.fold(rows(table, "", "/"), |ranks, (ones, run)| ranks.replace(&ones, &run))
                    + " w - - 0 1"
            }),
        ),
        4 => (
            listed(|queen, _| queen.column.to_string()),
            Box::new(move |table| rows(table, " ", "")),
        ),
        5 => (listed(Square::name), Box::new(move |table| rows(table, " ", ""))),
        6 => (
            listed(|queen, _| format!("({}, {})", queen.row, queen.column)),
            Box::new(move |table| format!("[{}]", rows(table, ", ", ""))),
        ),
        7 => (
            listed(|queen, _| format!("q({},{})", queen.row + 1, queen.column + 1)),
            Box::new(move |table| rows(table, " ", "")),
        ),
        _ => (
            drawn(["0", "2", "1"]),
            Box::new(move |table| {
                format!("DFS\n{0}\n{0}\n{1}", table.len(), rows(table, "", "\n"))
            }),
        ),
    };
    Form { cells, text }
}

/// A square board with a queen in each row and column, and perhaps pawns.
fn any_board(random: &mut Rng, side: usize, pawns: usize) -> Board {
    let mut columns = (0..side).collect_vec();
    random.shuffle(&mut columns);
    let queens = columns.into_iter().enumerate().map(|(row, column)| Square::new(row, column));
    let mut board = Board::empty(side, side).unwrap().with_queens(&queens.collect_vec());
    board.scatter(Piece::Pawn, pawns, random);
    board
}

fn damage(table: &mut Table, random: &mut Rng) {
    let is_list = table.len() == 1;
    // The first and the last are the ones that could pass for words.
    let mut edge_or_any =
        |length: usize| [0, length - 1, random.usize(..length)][random.usize(..3)];
    let row = edge_or_any(table.len());
    let cells = &mut table[row];
    let column = edge_or_any(cells.len());
    let word = pick(random, &WORDS[..WORDS.len() - usize::from(is_list)]).to_owned();
    match random.usize(..if is_list { 3 } else { 8 }) {
        0 | 1 => cells[column] = word,
        2 => cells.last_mut().unwrap().push_str(&format!(" {}", pick(random, &REMARKS))),
        3 => cells[0].insert_str(0, pick(random, &LABELS)),
        4 => cells.insert(column, word),
        5 => cells.fill("z".to_owned()),
        6 => cells.truncate(cells.len() - 1),
        _ => cells.push(word),
    }
}

fn boards_in(text: &str) -> Option<Vec<Board>> {
    let collection = Collection::read(text.as_bytes(), &Symbols::default()).ok()?;
    Some(collection.entries.into_iter().map(|entry| entry.document.board).collect())
}

#[test]
fn a_damaged_file_gives_its_own_boards_or_a_refusal() {
    let random = &mut Rng::with_seed(1);
    let mut faults = Vec::new();
    for _ in 0..6000 {
        let form = if random.bool() { any_grid(random) } else { any_other_form(random) };
        let side = random.usize(4..9);
        let is_list = (form.cells)(&any_board(random, side, 0)).len() == 1;
        let pawns = if is_list { 0 } else { random.usize(..side) };
        let boards = (0..random.usize(1..3)).map(|_| any_board(random, side, pawns)).collect_vec();
        let mut tables = boards.iter().map(&form.cells).collect_vec();
        let sound = tables.iter().map(&form.text).join("\n");
        assert_eq!(boards_in(&sound).as_ref(), Some(&boards), "{sound}");
        damage(&mut tables[random.usize(..boards.len())], random);
        let damaged = tables.iter().map(&form.text).join("\n");
        faults.extend(
            boards_in(&damaged).filter(|read| *read != boards).map(|_| format!("{damaged:?}")),
        );
    }
    assert!(
        faults.is_empty(),
        "{} are misread:\n{}",
        faults.len(),
        faults.iter().take(40).join("\n")
    );
}
