//! Names with numbers after them, as in `block(1,2)` and `letting blocks = [[1,2],[3,4]]`.

use itertools::Itertools;

use super::{
    error::{ReadError, quoted},
    pieces::Pair,
    text::Line,
};

/// Words that declare or index a value, and say nothing of it.
const FILLERS: [&str; 5] = ["letting", "be", "int", "n", "array2d"];

pub(super) struct Statement {
    pub name: &'static str,
    pub line: usize,
    pub numbers: Vec<Number>,
    /// Each `first..last`, which is not among the numbers.
    pub ranges: Vec<[usize; 2]>,
}

pub(super) struct Number {
    pub value: usize,
    line: usize,
    follows_comma: bool,
}

impl Statement {
    pub fn number(&self) -> Result<usize, ReadError> {
        let number = self.numbers.iter().exactly_one().map(|number| number.value);
        number.map_err(|_| ReadError::at(self.line, format!("{} takes one number", self.name)))
    }

    pub fn pairs(&self) -> Result<Vec<Pair>, ReadError> {
        let pair = |numbers: &[Number]| match numbers {
            [first, second] if second.follows_comma => {
                Ok(Pair { first: first.value, second: second.value, line: first.line })
            }
            _ => {
                Err(ReadError::at(numbers[0].line, format!("{} takes pairs of numbers", self.name)))
            }
        };
        self.numbers.chunks(2).map(pair).collect()
    }
}

/// The statements in `lines`. Fails at any word that is not one of the `names`.
pub(super) fn parse(lines: &[Line], names: &[&'static str]) -> Result<Vec<Statement>, ReadError> {
    let is_mark = |c: char| c.is_whitespace() || "()[]{},;:|=.#".contains(c);
    let mut statements: Vec<Statement> = Vec::new();
    // The punctuation since the last word.
    let mut marks = String::new();
    for line in lines {
        for piece in line.text.split_inclusive(is_mark) {
            let word = piece.trim_end_matches(is_mark);
            let is_word = |known: &&&str| word.eq_ignore_ascii_case(known);
            if let Some(name) = names.iter().find(is_word) {
                statements.push(Statement {
                    name,
                    line: line.number,
                    numbers: Vec::new(),
                    ranges: Vec::new(),
                });
            } else if let (Ok(value), Some(Statement { numbers, ranges, .. })) =
                (word.parse(), statements.last_mut())
            {
                match numbers.pop_if(|_| marks == "..") {
                    Some(first) => ranges.push([first.value, value]),
                    None => numbers.push(Number {
                        value,
                        line: line.number,
                        follows_comma: marks == ",",
                    }),
                }
            } else if !word.is_empty() && !FILLERS.iter().any(|filler| is_word(&filler)) {
                let (names, word) = (names.join(", "), quoted(word));
                return Err(line.error(format!("expected {names} or a number, found {word}")));
            }
            if !word.is_empty() {
                marks.clear();
            }
            marks.push_str(piece[word.len()..].trim());
        }
    }
    let count =
        |brackets: [char; 2]| lines.iter().flat_map(|line| line.text.matches(brackets)).count();
    match lines.last().filter(|_| count(['(', '[']) != count([')', ']'])) {
        Some(last) => {
            Err(last.error("the brackets up to here do not match; is the file cut short?"))
        }
        None => Ok(statements),
    }
}

/// `line` up to the first of the `marks` that begin a comment.
pub(super) fn uncommented<'a>(line: Line<'a>, marks: &[char]) -> Line<'a> {
    Line { text: line.text.split(marks).next().unwrap_or_default(), ..line }
}

/// Whether `text` has a name with a bracket straight after it, as code does and words do not.
pub(super) fn has_call(text: &str) -> bool {
    text.match_indices('(').any(|(index, _)| text[..index].ends_with(char::is_alphanumeric))
}
