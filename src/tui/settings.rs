//! Every setting, with how it is shown, stepped and typed.

use std::{fmt, path::PathBuf};

use strum::VariantArray;

use super::{Launch, app::App, files::expand};
use crate::{
    Error,
    board::{Board, Place},
    figures::{parse_bytes, parse_count, parse_seconds},
    format::Document,
    problem::peace::PeaceEngine,
    problem::{RunOptions, count::CountOptions},
    rule::Rule,
    schedule::MAX_THREADS,
};

const MAX_DEPTH: usize = 4096;

pub(super) struct Preferences {
    pub unique: bool,
    /// Whether quick counts start by themselves.
    pub live: bool,
    pub tuning: CountOptions,
    pub setup: RunOptions,
    pub trace: Option<PathBuf>,
    pub peace_engine: PeaceEngine,
    pub time_limit: Option<f64>,
    pub repeats: usize,
}

impl Preferences {
    pub fn new(launch: &Launch) -> Self {
        let mut setup = launch.setup.clone();
        setup.crew.timeline = true;
        let (unique, tuning, trace) = (launch.unique, launch.tuning, launch.trace.clone());
        Self {
            unique,
            live: true,
            tuning,
            setup,
            trace,
            peace_engine: PeaceEngine::Auto,
            time_limit: None,
            repeats: 3,
        }
    }
}

/// The variant `by` places on, wrapping round.
pub(super) fn cycled<T: VariantArray + PartialEq + Copy>(value: T, by: isize) -> T {
    let index = T::VARIANTS.iter().position(|variant| *variant == value).unwrap_or(0);
    T::VARIANTS[(index as isize + by).rem_euclid(T::VARIANTS.len() as isize) as usize]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Setting {
    Size,
    Queens,
    Unique,
    Mirror,
    Live,
    Engine,
    Scheduler,
    Threads,
    Depth,
    Memory,
    Rule(Rule),
    PeaceEngine,
    TimeLimit,
    Repeats,
    Checkpoint,
    Trace,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(rule) => write!(f, "rule {rule}"),
            _ => f.write_str(self.wording().0),
        }
    }
}

impl Setting {
    /// In the order of the menu.
    pub fn all() -> Vec<Self> {
        let first = [
            Self::Size,
            Self::Queens,
            Self::Unique,
            Self::Mirror,
            Self::Live,
            Self::Engine,
            Self::Scheduler,
            Self::Threads,
            Self::Depth,
            Self::Memory,
        ];
        let last =
            [Self::Checkpoint, Self::Trace, Self::PeaceEngine, Self::TimeLimit, Self::Repeats];
        first
            .into_iter()
            .chain(last)
            .chain(Rule::VARIANTS.iter().copied().map(Self::Rule))
            .collect()
    }

    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Size => ("size", "a side such as 12, or rows by columns such as 6x9"),
            Self::Queens => ("queens", "a number, max, all, or auto for the shorter side"),
            Self::Unique => ("unique", "count up to the board's own symmetries"),
            Self::Mirror => ("mirror painting", "pawns and holes appear with their mirror images"),
            Self::Live => ("live count", "count after each edit, whenever that is quick"),
            Self::Engine => ("engine", "how solutions are counted"),
            Self::Scheduler => ("scheduler", "how tasks reach the workers"),
            Self::Threads => ("threads", "the number of workers"),
            Self::Depth => ("depth", "queens placed before a search is split, or auto"),
            Self::Memory => ("memory", "the most that tables may take, such as 512M, or auto"),
            Self::Rule(Rule::Symmetry) => ("", "do one of each family of symmetric cases"),
            Self::Rule(Rule::RowSkip) => {
                ("", "visibility, backtrack: jump over a row that is taken")
            }
            Self::Rule(Rule::AtMost) => ("", "visibility: stop when the rows left are too few"),
            Self::Rule(Rule::Rows) => ("", "lookahead: stop when too few rows have a safe square"),
            Self::Rule(Rule::Columns) => ("", "lookahead: the same for columns"),
            Self::Rule(Rule::Bound) => ("", "backtrack: stop when the best cannot be beaten"),
            Self::PeaceEngine => ("peace engine", "how the largest armies are proved"),
            Self::TimeLimit => ("peace time limit", "seconds, or none"),
            Self::Repeats => ("lab repeats", "runs of each setting; the median is shown"),
            Self::Checkpoint => ("checkpoint", "a file that runs save to and resume from, or none"),
            Self::Trace => ("trace file", "a file for each run's Chrome trace, or none"),
        }
    }

    pub fn explanation(self) -> &'static str {
        self.wording().1
    }

    /// Whether Enter asks for a value, rather than stepping to the next.
    pub fn is_typed(self) -> bool {
        !matches!(
            self,
            Self::Unique
                | Self::Mirror
                | Self::Live
                | Self::Engine
                | Self::Scheduler
                | Self::Rule(_)
                | Self::PeaceEngine
        )
    }

    pub fn value(self, app: &App) -> String {
        let (preferences, board) = (&app.preferences, app.editor.board());
        let switch = |on: bool| if on { "on" } else { "off" }.to_owned();
        let path = |path: &Option<PathBuf>| {
            path.as_ref().map_or("none".into(), |path| path.display().to_string())
        };
        match self {
            Self::Size => format!("{}x{}", board.rows(), board.columns()),
            Self::Queens => app
                .editor
                .document()
                .place
                .unwrap_or(Place::Exactly(board.default_queens()))
                .to_string(),
            Self::Unique => switch(preferences.unique),
            Self::Mirror => app.editor.mirror.to_string(),
            Self::Live => switch(preferences.live),
            Self::Engine => preferences.tuning.engine.to_string(),
            Self::Scheduler => preferences.setup.crew.scheduler.to_string(),
            Self::Threads => preferences.setup.crew.workers().to_string(),
            Self::Depth => {
                preferences.tuning.depth.map_or("auto".into(), |depth| depth.to_string())
            }
            Self::Memory => preferences
                .tuning
                .memory
                .map_or("auto".into(), |bytes| format!("{}M", bytes as f64 / f64::from(1 << 20))),
            Self::Rule(rule) => switch(preferences.tuning.rules.has(rule)),
            Self::PeaceEngine => preferences.peace_engine.to_string(),
            Self::TimeLimit => {
                preferences.time_limit.map_or("none".into(), |seconds| seconds.to_string())
            }
            Self::Repeats => preferences.repeats.to_string(),
            Self::Checkpoint => path(&preferences.setup.checkpoint),
            Self::Trace => path(&preferences.trace),
        }
    }

    pub fn nudge(self, app: &mut App, by: isize) -> Result<(), Error> {
        let (Preferences { tuning, setup, .. }, board) = (&mut app.preferences, app.editor.board());
        let stepped = |number: usize| number.saturating_add_signed(by);
        match self {
            Self::Size => app
                .editor
                .replace_board(board.resized(stepped(board.rows()), stepped(board.columns()))?)?,
            Self::Queens => {
                let queens = if let Place::Exactly(queens) = app.solve.settled().place {
                    queens
                } else {
                    board.default_queens()
                };
                self.set(app, &stepped(queens).to_string())?;
            }
            Self::Unique => app.preferences.unique ^= true,
            Self::Mirror => app.editor.mirror = cycled(app.editor.mirror, by),
            Self::Live => app.preferences.live ^= true,
            Self::Engine => tuning.engine = cycled(tuning.engine, by),
            Self::Scheduler => setup.crew.scheduler = cycled(setup.crew.scheduler, by),
            Self::Threads => {
                setup.crew.threads = Some(stepped(setup.crew.workers()).clamp(1, MAX_THREADS))
            }
            Self::Depth => {
                tuning.depth = Some(stepped(tuning.depth.unwrap_or(0)).min(MAX_DEPTH))
                    .filter(|&depth| depth > 0)
            }
            Self::Rule(rule) => tuning.rules.toggle(rule),
            Self::PeaceEngine => {
                app.preferences.peace_engine = cycled(app.preferences.peace_engine, by)
            }
            Self::Repeats => app.preferences.repeats = stepped(app.preferences.repeats).max(1),
            Self::Memory | Self::TimeLimit | Self::Checkpoint | Self::Trace => {
                app.say("press enter to type a value")
            }
        }
        if matches!(self, Self::Engine | Self::Rule(_)) {
            app.trace.reset();
        }
        Ok(())
    }

    /// For the settings that are typed.
    pub fn set(self, app: &mut App, text: &str) -> Result<(), Error> {
        let given = Some(text).filter(|text| !["", "auto", "none"].contains(text));
        let (preferences, board) = (&mut app.preferences, app.editor.board());
        match self {
            Self::Size => {
                let size = Board::of_size(text).map_err(Error::new)?;
                app.editor.replace_board(board.resized(size.rows(), size.columns())?)?;
            }
            Self::Queens => {
                let place = given.map(str::parse).transpose().map_err(Error::new)?;
                // The usual number goes on following the size of the board.
                app.editor.replace(Document {
                    place: place.filter(|&place| place != Place::Exactly(board.default_queens())),
                    board: board.clone(),
                })?;
            }
            Self::Threads => {
                preferences.setup.crew.threads =
                    Some(parse_count::<MAX_THREADS>(text).map_err(Error::new)?)
            }
            Self::Depth => {
                preferences.tuning.depth =
                    given.map(parse_count::<MAX_DEPTH>).transpose().map_err(Error::new)?
            }
            Self::Memory => {
                preferences.tuning.memory =
                    given.map(parse_bytes).transpose().map_err(Error::new)?
            }
            Self::TimeLimit => {
                preferences.time_limit = given.map(parse_seconds).transpose().map_err(Error::new)?
            }
            Self::Repeats => preferences.repeats = parse_count::<1000>(text).map_err(Error::new)?,
            Self::Checkpoint => preferences.setup.checkpoint = given.map(expand),
            Self::Trace => preferences.trace = given.map(expand),
            _ => {}
        }
        Ok(())
    }
}
