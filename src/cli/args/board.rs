//! The options that give a board.

use std::path::{Path, PathBuf};

use clap::{Args, builder::PossibleValuesParser};

use crate::{
    Error,
    board::{Board, Piece, Place, TypedSquare},
    cli::output::note,
    figures::{counted, parse_count},
    format::{self, Collection, Document, Entry, MAX_BOARDS, Symbols, presets},
    problem::Question,
};

#[derive(Args, Debug)]
#[command(next_help_heading = "Board")]
pub(crate) struct BoardArgs {
    /// A file of one board or several: grids, FEN, PGN, JSON, lists of rows, columns or squares, parameters or ASP; - is standard input
    #[arg(value_name = "BOARD")]
    file: Option<PathBuf>,
    /// An empty board: a side such as 12, or rows by columns such as 6x9
    #[arg(short = 'n', value_name = "SIZE", value_parser = Board::of_size, group = "source")]
    size: Option<Board>,
    /// A built-in board; `nq-tui presets` describes them
    #[arg(long, value_name = "NAME", group = "source", value_parser = PossibleValuesParser::new(presets::ALL.iter().map(|preset| preset.name)))]
    preset: Option<String>,
    /// Take only this board, from 1, of a file of several
    #[arg(long = "board", value_name = "I", value_parser = parse_count::<MAX_BOARDS>)]
    number: Option<usize>,
    /// What characters in the file mean, such as 'X=pawn,p=queen': free, pawn, hole or queen
    #[arg(long, value_name = "C=WHAT,...", allow_hyphen_values = true)]
    symbols: Vec<String>,
    /// Put a pawn on a square: b4, or row,column from 0 at the top left; repeatable
    #[arg(long, value_name = "SQ")]
    pawn: Vec<TypedSquare>,
    /// Put a hole on a square; repeatable
    #[arg(long, value_name = "SQ")]
    hole: Vec<TypedSquare>,
    /// Put a fixed queen on a square; repeatable
    #[arg(long, value_name = "SQ")]
    queen: Vec<TypedSquare>,
    /// Queens on the finished board, fixed ones included: a number, max or all [default: the shorter side]
    #[arg(long, value_name = "K")]
    pub place: Option<Place>,
}

/// Fails if an `option` that holds one board's result is given with several `boards`.
pub(crate) fn refuse_with_several(boards: usize, option: &str) -> Result<(), Error> {
    if boards > 1 {
        let boards = counted(boards, "board");
        let cause = format!("{option} takes one board, but the file has {boards}");
        return Err(Error::new(format!("{cause}; choose one with --board, such as --board 1")));
    }
    Ok(())
}

/// The boards, once the notices about them are given.
fn noted(Collection { entries, notices }: Collection) -> Vec<Entry> {
    notices.iter().for_each(|notice| note(&format!("note: {notice}")));
    entries
}

impl BoardArgs {
    /// The file that the board comes from, unless it is standard input.
    pub fn path(&self) -> Option<PathBuf> {
        self.file.clone().filter(|file| file.as_os_str() != "-")
    }

    pub fn has_source(&self) -> bool {
        self.file.is_some() || self.size.is_some() || self.preset.is_some()
    }

    /// Whether any option speaks of a board, even one that gives no source.
    pub fn is_given(&self) -> bool {
        let has_pieces =
            [&self.pawn, &self.hole, &self.queen].iter().any(|squares| !squares.is_empty());
        self.has_source() || has_pieces || self.place.is_some() || self.number.is_some()
    }

    pub fn symbols(&self) -> Result<Symbols, Error> {
        if self.symbols.is_empty() {
            return Ok(Symbols::default());
        }
        self.symbols.join(",").parse().map_err(|cause| Error::new(format!("--symbols: {cause}")))
    }

    /// The one board to count on.
    pub fn document(&self) -> Result<Document, Error> {
        let mut entries = self.entries()?;
        refuse_with_several(entries.len(), "this command")?;
        let document = entries.remove(0).document;
        document.board.require_countable()?;
        document.board.validate()?;
        Ok(document)
    }

    pub fn question(&self, unique: bool) -> Result<Question, Error> {
        Ok(Question::about(&self.document()?, unique))
    }

    /// Every board, of any size, whether or not its queens attack each other, and with its armies.
    pub fn positions(&self) -> Result<Vec<Entry>, Error> {
        Ok(noted(self.collection(None)?))
    }

    /// Like `positions`, for boards that are meant to hold queens already.
    pub fn answers(&self) -> Result<Vec<Entry>, Error> {
        let load = if self.queen.is_empty() { Collection::load_answers } else { Collection::load };
        Ok(noted(self.amended(self.source(None, load)?)?))
    }

    /// A question for each board, of any size, once all of them have passed `validate`.
    pub fn questions(
        &self,
        unique: bool,
        validate: impl Fn(&Question) -> Result<(), Error>,
    ) -> Result<Vec<Question>, Error> {
        let entries = self.entries()?;
        let boards = entries.len();
        let question = |(index, entry): (usize, Entry)| {
            let question = Question::about(&entry.document, unique);
            validate(&question).map_err(|error| self.locate(error, index, &entry, boards))?;
            Ok(question)
        };
        entries.into_iter().enumerate().map(question).collect()
    }

    /// The boards to solve, which cannot have armies on them.
    fn entries(&self) -> Result<Vec<Entry>, Error> {
        let collection = self.collection(None)?;
        collection.refuse_armies()?;
        Ok(noted(collection))
    }

    /// The boards with the options' pieces on them, starting from `default` if no source is given.
    pub fn collection(&self, default: Option<Collection>) -> Result<Collection, Error> {
        self.amended(self.source(default, Collection::load)?)
    }

    fn amended(&self, mut collection: Collection) -> Result<Collection, Error> {
        let entries = &mut collection.entries;
        if let Some(number) = self.number {
            if number > entries.len() {
                let boards = counted(entries.len(), "board");
                return Err(Error::new(format!(
                    "there is no board {number}: the file has {boards}"
                )));
            }
            *entries = vec![entries.swap_remove(number - 1)];
        }
        let boards = entries.len();
        for (index, entry) in entries.iter_mut().enumerate() {
            self.amend(entry).map_err(|error| self.locate(error, index, entry, boards))?;
        }
        Ok(collection)
    }

    fn source(
        &self,
        default: Option<Collection>,
        load: fn(&Path, &Symbols) -> Result<Collection, Error>,
    ) -> Result<Collection, Error> {
        let symbols = self.symbols()?;
        let preset = self.preset.as_deref().and_then(presets::Preset::named);
        let built_in =
            preset.map(presets::Preset::document).or(self.size.clone().map(Document::from));
        match (&self.file, built_in) {
            (Some(path), Some(_)) => Err(Error::new(format!(
                "{} would be a board file, but a board is given already; if it is meant as a \
                 command, it must come first and be one of those in --help",
                path.display()
            ))),
            (Some(path), None) => load(path, &symbols),
            (None, built_in) => {
                let missing = "no board is given: name a file, or use -n SIZE or --preset NAME";
                built_in.map(Collection::from).or(default).ok_or_else(|| Error::new(missing))
            }
        }
    }

    fn amend(&self, Entry { document, armies, .. }: &mut Entry) -> Result<(), Error> {
        document.place = self.place.or(document.place);
        let board = &mut document.board;
        for (squares, piece) in
            [(&self.pawn, Piece::Pawn), (&self.hole, Piece::Hole), (&self.queen, Piece::Queen)]
        {
            for square in squares {
                let square = square.on(board.rows(), board.columns())?;
                if let Some(armies) = armies {
                    if piece == Piece::Queen {
                        return Err(Error::new(
                            "--queen gives no colour, so it cannot add to armies",
                        ));
                    }
                    board.with_queens(&armies.queens()).add(square, piece)?;
                }
                board.add(square, piece)?;
            }
        }
        Ok(())
    }

    /// Names the file of a faulty board, and its number and line if it is one of several `boards`.
    fn locate(&self, error: Error, index: usize, entry: &Entry, boards: usize) -> Error {
        match self.file.as_deref().map(format::name_of) {
            Some(name) if boards > 1 => {
                Error::new(format!("{name}: board {}, line {}: {error}", index + 1, entry.line))
            }
            _ => error,
        }
    }
}
