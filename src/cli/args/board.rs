//! The options that give a board.

use std::path::PathBuf;

use clap::{Args, builder::PossibleValuesParser};

use crate::{
    Error,
    board::{Board, Piece, Place, TypedSquare},
    format::{self, Document, presets},
    problem::Question,
};

#[derive(Args, Debug)]
#[command(next_help_heading = "Board")]
pub(crate) struct BoardArgs {
    /// A board file: a grid, FEN, JSON, a CSPLib parameter file or ASP facts; - is standard input
    #[arg(value_name = "BOARD")]
    file: Option<PathBuf>,
    /// An empty board: a side such as 12, or rows by columns such as 6x9
    #[arg(short = 'n', value_name = "SIZE", value_parser = Board::of_size, group = "source")]
    size: Option<Board>,
    /// A built-in board; `nq-tui presets` describes them
    #[arg(long, value_name = "NAME", group = "source", value_parser = PossibleValuesParser::new(presets::ALL.iter().map(|preset| preset.name)))]
    preset: Option<String>,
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

impl BoardArgs {
    /// The file that the board comes from, unless it is standard input.
    pub fn path(&self) -> Option<PathBuf> {
        self.file.clone().filter(|file| file.as_os_str() != "-")
    }

    /// The one board to count on, starting from `default` if no source is given.
    pub fn document(&self, default: Option<Board>) -> Result<Document, Error> {
        let document = self.any_size(default)?;
        document.board.require_countable()?;
        Ok(document)
    }

    /// A question for each board, of any size, once all of them have passed `validate`.
    pub fn questions(
        &self,
        unique: bool,
        validate: impl Fn(&Question) -> Result<(), Error>,
    ) -> Result<Vec<Question>, Error> {
        let question = Question::about(&self.any_size(None)?, unique);
        validate(&question)?;
        Ok(vec![question])
    }

    pub fn any_size(&self, default: Option<Board>) -> Result<Document, Error> {
        let mut document = match (
            &self.file,
            self.preset.as_deref().and_then(presets::Preset::named),
        ) {
            (Some(path), preset) if preset.is_some() || self.size.is_some() => {
                let cause = format!(
                    "{} would be a board file, but a board is given already",
                    path.display()
                );
                return Err(Error::new(format!(
                    "{cause}; if it is meant as a command, it must come first and be one of those in --help"
                )));
            }
            (Some(path), _) => format::load(path)?,
            (_, Some(preset)) => preset.document(),
            _ => self
                .size
                .clone()
                .or(default)
                .ok_or_else(|| {
                    Error::new("no board is given: name a file, or use -n SIZE or --preset NAME")
                })?
                .into(),
        };
        let board = &mut document.board;
        for (squares, piece) in
            [(&self.pawn, Piece::Pawn), (&self.hole, Piece::Hole), (&self.queen, Piece::Queen)]
        {
            for square in squares {
                board.add(square.on(board.rows(), board.columns())?, piece)?;
            }
        }
        board.validate()?;
        Ok(Document { place: self.place.or(document.place), ..document })
    }

    pub fn question(&self, unique: bool) -> Result<Question, Error> {
        Ok(Question::about(&self.document(None)?, unique))
    }
}
