//! The groups of options that several commands share, and how their values are read.

use std::{path::PathBuf, str::FromStr};

use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use strum::VariantArray;

use crate::{
    Error,
    board::{Board, Piece, Place, TypedSquare},
    engine::Engine,
    figures::{parse_bytes, parse_count},
    format::{self, Document, presets},
    rule::{Rule, Rules},
    schedule::{MAX_THREADS, Scheduler, Staffing},
    solve::{Question, Setup, Tuning},
};

/// Reads one of an enum's names, and lists them in help and completions.
pub(super) fn one_of<
    T: VariantArray + FromStr<Err = strum::ParseError> + Into<&'static str> + Copy + Send + Sync,
>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::VARIANTS.iter().map(|&variant| variant.into()))
        .try_map(|name| name.parse::<T>())
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Board")]
pub(super) struct BoardOptions {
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

impl BoardOptions {
    /// The file that the board comes from, unless it is standard input.
    pub fn path(&self) -> Option<PathBuf> {
        self.file.clone().filter(|file| file.as_os_str() != "-")
    }

    /// The board, starting from `default` if no source is given.
    pub fn document(&self, default: Option<Board>) -> Result<Document, Error> {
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

#[derive(Args, Debug)]
#[command(next_help_heading = "How to solve")]
pub(super) struct WorkerOptions {
    /// Workers [default: every core]
    #[arg(long, value_name = "T", value_parser = parse_count::<MAX_THREADS>)]
    threads: Option<usize>,
    /// How tasks reach the workers
    #[arg(long, default_value_t, value_parser = one_of::<Scheduler>())]
    scheduler: Scheduler,
    /// Write the run as Chrome trace events, for Perfetto
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
}

impl WorkerOptions {
    pub fn setup(&self, checkpoint: Option<PathBuf>) -> Result<Setup, Error> {
        super::check_writable(self.trace.as_deref())?;
        let threads = self.threads.unwrap_or(Staffing::default().threads);
        Ok(Setup {
            staffing: Staffing {
                threads,
                scheduler: self.scheduler,
                timeline: self.trace.is_some(),
            },
            checkpoint,
            shard: None,
        })
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "How to solve")]
pub(super) struct RuleOptions {
    /// Switch a pruning rule off; repeatable
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = one_of::<Rule>())]
    disable: Vec<Rule>,
    /// The most that tables may take, such as 512M [default: half of the free memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    pub memory: Option<usize>,
}

impl RuleOptions {
    /// The rules in force. Says so if one that is switched off is not among those `available`.
    pub fn rules(&self, available: &[Rule]) -> Rules {
        for rule in self
            .disable
            .iter()
            .filter(|&&rule| rule != Rule::Symmetry && !available.contains(&rule))
        {
            super::note(&format!(
                "note: this engine has no rule {rule}, so switching it off changes nothing"
            ));
        }
        Rules::without(&self.disable)
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "How to solve")]
pub(super) struct MethodOptions {
    /// How solutions are counted
    #[arg(long, default_value_t, value_parser = one_of::<Engine>())]
    engine: Engine,
    /// Queens placed before a search is split into tasks [default: chosen]
    #[arg(long, value_name = "D", value_parser = parse_count::<4096>)]
    depth: Option<usize>,
    #[command(flatten)]
    rules: RuleOptions,
    #[command(flatten)]
    pub workers: WorkerOptions,
}

impl MethodOptions {
    pub fn tuning(&self) -> Tuning {
        Tuning {
            engine: self.engine,
            rules: self.rules.rules(self.engine.rules()),
            depth: self.depth,
            memory: self.rules.memory,
        }
    }
}
