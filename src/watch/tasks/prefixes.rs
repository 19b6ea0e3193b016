//! The tree of the first queens that tasks are named by.

use itertools::Itertools;

use crate::board::{MAX_SIDE, Square, TypedSquare};

/// A list of first queens. Parents have lower numbers than their children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::watch) struct Prefix(u32);

impl Prefix {
    /// No queens: the whole tree, and the place of tasks with no name.
    pub const ROOT: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The root is nobody's child or sibling, so in those links it means that there is none.
struct Links {
    parent: Prefix,
    first_child: Prefix,
    next_sibling: Prefix,
    /// The last queen's row and column.
    square: [u8; 2],
}

/// A trie of squares.
pub(in crate::watch) struct Prefixes {
    links: Vec<Links>,
    /// The board's rows and columns, if a board is given.
    size: Option<(usize, usize)>,
}

impl Prefixes {
    pub fn new(size: Option<(usize, usize)>) -> Self {
        let none = Prefix::ROOT;
        let root = Links { parent: none, first_child: none, next_sibling: none, square: [0; 2] };
        Self { links: vec![root], size }
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn has_board(&self) -> bool {
        self.size.is_some()
    }

    /// Every prefix, parents before their children.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Prefix> + use<> {
        (0..self.links.len() as u32).map(Prefix)
    }

    pub fn parent(&self, prefix: Prefix) -> Option<Prefix> {
        (prefix != Prefix::ROOT).then(|| self.links[prefix.index()].parent)
    }

    /// `prefix`, its parent and so on, without the root.
    pub fn lineage(&self, prefix: Prefix) -> impl Iterator<Item = Prefix> {
        self.chain(prefix, |links| links.parent)
    }

    /// In no particular order.
    pub fn children(&self, prefix: Prefix) -> impl Iterator<Item = Prefix> {
        self.chain(self.links[prefix.index()].first_child, |links| links.next_sibling)
    }

    fn chain(
        &self,
        first: Prefix,
        next: impl Fn(&Links) -> Prefix,
    ) -> impl Iterator<Item = Prefix> {
        std::iter::successors(Some(first), move |prefix| Some(next(&self.links[prefix.index()])))
            .take_while(|&prefix| prefix != Prefix::ROOT)
    }

    pub fn last_queen(&self, prefix: Prefix) -> Square {
        let [row, column] = self.links[prefix.index()].square;
        Square::new(row.into(), column.into())
    }

    pub fn queens(&self, prefix: Prefix) -> Vec<Square> {
        let mut queens: Vec<_> = self.lineage(prefix).map(|above| self.last_queen(above)).collect();
        queens.reverse();
        queens
    }

    /// `prefix` as an event line has it.
    pub fn name(&self, prefix: Prefix) -> String {
        queens_name(&self.queens(prefix), self.sides().0)
    }

    /// Without a board, any square of the largest one will do.
    fn sides(&self) -> (usize, usize) {
        self.size.unwrap_or((MAX_SIDE, MAX_SIDE))
    }

    /// The prefix that an event line's QUEENS name.
    pub fn read(&mut self, text: &str) -> Result<Prefix, String> {
        if text == "-" {
            return Ok(Prefix::ROOT);
        }
        let mut prefix = Prefix::ROOT;
        let mut last = None;
        for (row, word) in text.strip_suffix(',').unwrap_or(text).split(',').enumerate() {
            let square = self.read_square(row, word)?;
            if last.replace(square).is_some_and(|last| last >= square) {
                return Err(format!("the squares of {text} are not in reading order"));
            }
            prefix = self.child(prefix, square);
        }
        Ok(prefix)
    }

    fn read_square(&self, row: usize, word: &str) -> Result<Square, String> {
        let (rows, columns) = self.sides();
        match word.parse() {
            Ok(column) if column >= columns => Err(format!(
                "column {column} is off the {rows}x{columns} board, whose columns count from 0"
            )),
            Ok(_) if row >= rows => {
                Err(format!("there are more queens than the board's {rows} rows"))
            }
            Ok(column) => Ok(Square::new(row, column)),
            Err(_) => {
                let typed: TypedSquare = word.parse().map_err(|_| {
                    format!("QUEENS must be columns such as 0,2,4, squares such as a8,c7, or -, and not `{word}`")
                })?;
                typed.on(rows, columns).map_err(|error| error.to_string())
            }
        }
    }

    fn child(&mut self, parent: Prefix, square: Square) -> Prefix {
        let square = [square.row as u8, square.column as u8];
        let known = self.children(parent).find(|child| self.links[child.index()].square == square);
        known.unwrap_or_else(|| {
            let child = Prefix(self.links.len() as u32);
            let next_sibling =
                std::mem::replace(&mut self.links[parent.index()].first_child, child);
            self.links.push(Links { parent, first_child: Prefix::ROOT, next_sibling, square });
            child
        })
    }
}

/// First queens as an event line has them: columns if they stand one to a row from the top, and
/// otherwise squares of a board with `rows` rows.
pub(crate) fn queens_name(queens: &[Square], rows: usize) -> String {
    if queens.is_empty() {
        "-".to_owned()
    } else if queens.iter().enumerate().all(|(row, queen)| queen.row == row) {
        queens.iter().map(|queen| queen.column).join(",")
    } else {
        queens.iter().map(|queen| queen.name(rows)).join(",")
    }
}
