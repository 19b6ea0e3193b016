//! Text to board and back.

use std::{io::Read, path::Path};

use crate::{
    Error,
    board::{Board, Piece, Place, Square},
};

/// A board with what its file says about it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Document {
    pub board: Board,
    /// The queens to place, if the file says.
    pub place: Option<Place>,
}

/// Reads the board in the file at `path`; `-` is standard input.
pub(crate) fn load(path: &Path) -> Result<Document, Error> {
    let mut bytes = Vec::new();
    let loaded = match path.to_str() {
        Some("-") => std::io::stdin().read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    loaded.map_err(|error| Error::new(format!("{}: {error}", path.display())))?;
    read(&bytes)
}

/// Reads a board from the contents of a file.
pub(crate) fn read(bytes: &[u8]) -> Result<Document, Error> {
    let text = String::from_utf8_lossy(bytes);
    let place = text.lines().find_map(|line| line.strip_prefix("// place:")?.parse().ok());
    let rows: Vec<&str> =
        text.lines().filter(|line| !line.is_empty() && !line.starts_with("//")).collect();
    let mut board = Board::empty(rows.len(), rows.first().map_or(0, |row| row.len()))?;
    for (row, line) in rows.iter().enumerate() {
        for (column, cell) in line.chars().enumerate() {
            let piece = match cell {
                '.' => continue,
                'P' | '#' => Piece::Pawn,
                'x' | '*' => Piece::Hole,
                'Q' => Piece::Queen,
                _ => {
                    return Err(Error::new(format!("row {}: unknown character {cell:?}", row + 1)));
                }
            };
            board.add(Square::new(row, column), piece)?;
        }
    }
    board.validate()?;
    Ok(Document { board, place })
}

/// The board as a grid, one row a line, each ending in a newline.
pub(crate) fn grid(board: &Board) -> String {
    let mut text = String::new();
    for square in board.squares() {
        text.push(match board.get(square) {
            None => '.',
            Some(Piece::Pawn) => 'P',
            Some(Piece::Hole) => 'x',
            Some(Piece::Queen) => 'Q',
        });
        if square.column + 1 == board.columns() {
            text.push('\n');
        }
    }
    text
}
