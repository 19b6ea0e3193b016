//! Settles what the characters of a grid mean, and rewrites its rows in the usual ones.

use itertools::Itertools;

use super::digits;
use crate::{
    board::{Armies, Board, Piece, Place, Square},
    format::{
        Document, Entry,
        classify::{self, marks, words},
        collector::Collector,
        error::ReadError,
        symbols::{Cell, Symbols, is_separator, symbol},
        text::{Line, Rewritten},
    },
};

/// An assignment places agents `p` in a house so that none sees another. Walls `X` and the person
/// `@` block the view.
const HOUSE: [(char, Cell); 5] = [
    ('@', Some(Piece::Pawn)),
    ('X', Some(Piece::Pawn)),
    ('x', Some(Piece::Pawn)),
    ('p', Some(Piece::Queen)),
    ('P', Some(Piece::Queen)),
];

/// What the queens of two armies become, so that they are usual symbols and keep their colours.
const WHITE: char = '♕';
const BLACK: char = '♛';

/// What the characters of a grid mean, besides the usual ones.
pub(super) struct Legend {
    symbols: Symbols,
    /// The letters of the white and the black queens, if the grid holds armies.
    armies: Option<[char; 2]>,
}

impl Legend {
    pub fn of(lines: &[Line], collector: &mut Collector) -> Result<Self, ReadError> {
        let given = collector.symbols;
        let armies = army_letters(lines, given);
        let symbols = if let Some(letters) = armies {
            given.or(letters.map(|letter| (letter, Some(Piece::Queen))))
        } else if is_house_map(lines, given)? {
            given.or(HOUSE)
        } else if let Some(rows) = digits::rows(lines, given) {
            // Other programs give digits other meanings, which shows in a 2 or in too many queens.
            let total = |digit: char| rows.iter().flat_map(|row| row.matches(digit)).count();
            if !given.has_digits() && total('3') == 0 && (total('2') > 0 || total('1') > rows.len())
            {
                collector.notice(
                    "0 is read as free, 1 as a queen and 2 as a pawn; to change that use --symbols, \
                     such as --symbols 1=pawn",
                );
            }
            given.or(Symbols::DIGITS)
        } else {
            given.clone()
        };
        for line in lines.iter().filter(|line| line.text.contains(['X', '*'])) {
            if classify::is_row(line.text, &symbols) {
                symbols.doubts(line.text).for_each(|doubt| collector.notice(doubt));
            }
        }
        Ok(Self { symbols, armies })
    }

    pub fn is_square(&self, mark: char) -> bool {
        self.symbols.cell(mark).is_some()
    }

    /// The lines with their rows in the usual symbols, or `None` if they are so already.
    pub fn translate<'a>(&self, lines: &[Line<'a>]) -> Option<Vec<Rewritten<'a>>> {
        if self.symbols.is_empty() {
            return None;
        }
        let is_measure = if self.symbols.has_digits() {
            digits::find_sizes(lines)
        } else {
            lines.iter().map(|line| classify::size(line.text).is_some()).collect()
        };
        let labelled_width = lines.iter().find_map(|line| column_labels(line.text, &self.symbols));
        let rewrite =
            |(&line, is_measure): (&Line<'a>, bool)| match self.row(line.text, labelled_width) {
                Some(row) if !is_measure => Rewritten { number: line.number, text: row.into() },
                _ => line.into(),
            };
        Some(lines.iter().zip(is_measure).map(rewrite).collect())
    }

    /// `text` in the usual symbols, if it is a row. A row of digits has a label if it has one word
    /// more than the `labelled_width` of the columns.
    fn row(&self, text: &str, labelled_width: Option<usize>) -> Option<String> {
        let is_all_given = marks(text).all(|mark| self.symbols.given(mark).is_some());
        if column_labels(text, &self.symbols).is_some()
            || (classify::is_border(text, true) && !is_all_given)
        {
            return None;
        }
        let usual = |mark: char| match self.armies {
            Some([white, _]) if mark == white => WHITE,
            Some([_, black]) if mark == black => BLACK,
            _ => self.symbols.given(mark).map_or(mark, symbol),
        };
        let has_digits = self.symbols.has_digits();
        let cells = if has_digits
            && labelled_width.is_some_and(|width| words(text).count() == width + 1)
        {
            text.trim_start_matches(is_separator).trim_start_matches(|c: char| c.is_ascii_digit())
        } else {
            text
        };
        let label = text[..text.len() - cells.len()].chars();
        let row: String = match digits::of(cells)
            .filter(|digits| has_digits && digits.len() < marks(cells).count())
        {
            Some(digits) => label.chain(digits.chars().map(usual)).collect(),
            None => label.chain(cells.chars().map(usual)).collect(),
        };
        // Digits that have no meaning are a fault in a row, whatever number they spell.
        (!classify::is_words(&row) || classify::foreign_marks(&row).next().is_none()).then_some(row)
    }

    /// `board` as the collector takes it: armies are parted from it by the `cell` of each queen,
    /// and get their size from the `titles`.
    pub fn entry<'a>(
        &self,
        board: Board,
        mut titles: impl Iterator<Item = Line<'a>>,
        cell: impl Fn(Square) -> &'a str,
    ) -> Entry {
        if self.armies.is_none() {
            return board.into();
        }
        let (black, white) =
            board.pieces(Piece::Queen).partition(|&queen| cell(queen).contains(BLACK));
        let place = titles.find_map(|title| army_size(title.text)).map(Place::Exactly);
        let document = Document { board: board.without(Piece::Queen), place };
        Entry { document, armies: Some(Armies { white, black }), line: 1 }
    }
}

/// The size in the line that `peace` prints above its armies.
fn army_size(text: &str) -> Option<usize> {
    let (size, verdict) = words(text).collect_tuple()?;
    matches!(verdict, "proved" | "unproved").then(|| size.parse().ok())?
}

/// The letters of two armies, if the rows have both or an army's size stands above them, and they
/// have no other queens. `W` alone is often a wall, and `B` a bishop.
fn army_letters(lines: &[Line], given: &Symbols) -> Option<[char; 2]> {
    let has_size = lines.iter().take(3).any(|line| army_size(line.text).is_some());
    let holds_armies = |letters: &[char; 2]| {
        let symbols = given.or(letters.map(|letter| (letter, None)));
        let has = |is_sought: &dyn Fn(char) -> bool| {
            lines
                .iter()
                .any(|line| line.text.contains(is_sought) && classify::is_row(line.text, &symbols))
        };
        letters.iter().all(|&letter| {
            given.given(letter).is_none() && (has_size || has(&|mark| mark == letter))
        }) && !has(&|mark| symbols.cell(mark) == Some(Some(Piece::Queen)))
    };
    [['W', 'B'], ['w', 'b']].into_iter().find(holds_armies)
}

/// How many columns `text` names, unless it could as well be a row.
fn column_labels(text: &str, symbols: &Symbols) -> Option<usize> {
    classify::column_labels(text)
        .filter(|&count| count > 1 && marks(text).any(|mark| symbols.given(mark).is_none()))
}

/// Fails if the map also has this program's own symbols, so that it could be read in two ways.
fn is_house_map(lines: &[Line], given: &Symbols) -> Result<bool, ReadError> {
    let symbols = given.or(HOUSE);
    let rows = || lines.iter().filter(|line| classify::is_row(line.text, &symbols));
    let has_person =
        |line: &&Line| line.text.contains('@') && classify::is_row(line.text, &symbols);
    let Some(person) = lines.iter().find(has_person) else { return Ok(false) };
    let is_open =
        |mark: char| given.given(mark).is_none() && rows().any(|row| row.text.contains(mark));
    let is_mixed = is_open('Q')
        || is_open('q')
        || (is_open('p') && is_open('P'))
        || (is_open('x') && is_open('X'));
    match (is_mixed, given.given('@')) {
        (false, _) => Ok(true),
        (true, Some(_)) => Ok(false),
        (true, None) => Err(person.error(
            "in a grid with an @, X is a pawn and p a queen, but this one also has queens, pawns \
             or holes in the usual symbols; say what each means with --symbols, such as \
             '@=pawn,X=pawn'",
        )),
    }
}
