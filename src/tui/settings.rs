//! Every setting, with how it is shown, stepped and typed.

use std::{fmt, path::PathBuf};

use strum::VariantArray;

use super::{paths::expand, workspace::Workspace};
use crate::{
    Error,
    board::{Board, Place},
    figures::{parse_bytes, parse_count, parse_seconds},
    format::Document,
    rule::Rule,
    schedule::{MAX_THREADS, Pace},
};

const MAX_DEPTH: usize = 4096;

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
    Pace,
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
        f.write_str(match self {
            Self::Size => "size",
            Self::Queens => "queens",
            Self::Unique => "unique",
            Self::Mirror => "mirror painting",
            Self::Live => "live count",
            Self::Engine => "engine",
            Self::Scheduler => "scheduler",
            Self::Threads => "threads",
            Self::Depth => "depth",
            Self::Pace => "pace",
            Self::Memory => "memory",
            Self::Rule(rule) => return write!(f, "rule {rule}"),
            Self::PeaceEngine => "peace engine",
            Self::TimeLimit => "peace time limit",
            Self::Repeats => "lab repeats",
            Self::Checkpoint => "checkpoint",
            Self::Trace => "trace file",
        })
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
            Self::Pace,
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

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Size => "a side such as 12, or rows by columns such as 6x9",
            Self::Queens => "a number, max, all, or auto for the shorter side",
            Self::Unique => "count up to the board's own symmetries",
            Self::Mirror => "pawns and holes appear with their mirror images",
            Self::Live => "count after each edit, whenever that is quick",
            Self::Engine => "how solutions are counted",
            Self::Scheduler => "how tasks reach the workers",
            Self::Threads => "the number of workers",
            Self::Depth => "queens placed before a search is split, or auto",
            Self::Pace => "nodes a second for each worker, auto or off",
            Self::Memory => "the most that tables may take, such as 512M, or auto",
            Self::Rule(Rule::Symmetry) => "do one of each family of symmetric cases",
            Self::Rule(Rule::RowSkip) => "visibility, backtrack: jump over a row that is taken",
            Self::Rule(Rule::AtMost) => "visibility: stop when the rows left are too few",
            Self::Rule(Rule::Rows) => "lookahead: stop when too few rows have a safe square",
            Self::Rule(Rule::Columns) => "lookahead: the same for columns",
            Self::Rule(Rule::Bound) => "backtrack: stop when the best cannot be beaten",
            Self::PeaceEngine => "how the largest armies are proved",
            Self::TimeLimit => "seconds, or none",
            Self::Repeats => "runs of each setting; the median is shown",
            Self::Checkpoint => "a file that runs save to and resume from, or none",
            Self::Trace => "a file for each run's Chrome trace, or none",
        }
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

    pub fn value(self, workspace: &Workspace) -> String {
        let options = &workspace.options;
        let board = workspace.editor.board();
        let switch = |on: bool| if on { "on" } else { "off" }.to_owned();
        let path = |path: &Option<PathBuf>| {
            path.as_ref().map_or("none".into(), |path| path.display().to_string())
        };
        let megabytes = |bytes: usize| format!("{}M", bytes as f64 / f64::from(1 << 20));
        match self {
            Self::Size => format!("{}x{}", board.rows(), board.columns()),
            Self::Queens => workspace.question().place.to_string(),
            Self::Unique => switch(options.unique),
            Self::Mirror => workspace.editor.mirror.to_string(),
            Self::Live => switch(options.live),
            Self::Engine => options.count.engine.to_string(),
            Self::Scheduler => options.run.crew.scheduler.to_string(),
            Self::Threads => options.run.crew.workers().to_string(),
            Self::Depth => options.count.depth.map_or("auto".into(), |depth| depth.to_string()),
            Self::Pace => options.run.crew.pace.to_string(),
            Self::Memory => options.count.memory.map_or("auto".into(), megabytes),
            Self::Rule(rule) => switch(options.count.rules.has(rule)),
            Self::PeaceEngine => options.peace_engine.to_string(),
            Self::TimeLimit => {
                options.time_limit.map_or("none".into(), |seconds| seconds.to_string())
            }
            Self::Repeats => options.repeats.map_or("auto".into(), |repeats| repeats.to_string()),
            Self::Checkpoint => path(&options.run.checkpoint),
            Self::Trace => path(&options.trace),
        }
    }

    pub fn nudge(self, workspace: &mut Workspace, by: isize) -> Result<(), Error> {
        let options = &mut workspace.options;
        let stepped = |number: usize| number.saturating_add_signed(by);
        match self {
            Self::Size => workspace.editor.grow(by)?,
            Self::Queens => {
                let queens = stepped(workspace.settled_question().usual_queens());
                set_place(workspace, Some(Place::Exactly(queens)))?;
            }
            Self::Unique => options.unique = !options.unique,
            Self::Mirror => workspace.editor.mirror = cycled(workspace.editor.mirror, by),
            Self::Live => options.live = !options.live,
            Self::Engine => options.count.engine = cycled(options.count.engine, by),
            Self::Scheduler => options.run.crew.scheduler = cycled(options.run.crew.scheduler, by),
            Self::Threads => {
                let threads = stepped(options.run.crew.workers());
                options.run.crew.threads = Some(threads.clamp(1, MAX_THREADS));
            }
            Self::Depth => {
                let depth = stepped(options.count.depth.unwrap_or(0)).min(MAX_DEPTH);
                options.count.depth = (depth > 0).then_some(depth);
            }
            Self::Pace => {
                options.run.crew.pace = match options.run.crew.pace {
                    Pace::Off => Pace::Auto,
                    Pace::Auto => Pace::Off,
                    Pace::Rate(rate) => Pace::Rate(Pace::stepped(rate, by)),
                }
            }
            Self::Rule(rule) => options.count.rules.toggle(rule),
            Self::PeaceEngine => options.peace_engine = cycled(options.peace_engine, by),
            Self::Repeats => {
                let repeats = stepped(options.repeats.unwrap_or(0));
                options.repeats = (repeats > 0).then_some(repeats);
            }
            Self::Memory | Self::TimeLimit | Self::Checkpoint | Self::Trace => {
                workspace.notice.say("press enter to type a value")
            }
        }
        Ok(())
    }

    /// Does nothing for the settings that are not typed.
    pub fn set(self, workspace: &mut Workspace, text: &str) -> Result<(), Error> {
        let options = &mut workspace.options;
        match self {
            Self::Size => {
                let size = Board::of_size(text).map_err(Error::new)?;
                workspace.editor.resize(size.rows(), size.columns())?;
            }
            Self::Queens => set_place(workspace, optional(text, str::parse)?)?,
            Self::Threads => options.run.crew.threads = optional(text, parse_count::<MAX_THREADS>)?,
            Self::Depth => options.count.depth = optional(text, parse_count::<MAX_DEPTH>)?,
            Self::Pace => options.run.crew.pace = optional(text, str::parse)?.unwrap_or(Pace::Auto),
            Self::Memory => options.count.memory = optional(text, parse_bytes)?,
            Self::TimeLimit => options.time_limit = optional(text, parse_seconds)?,
            Self::Repeats => options.repeats = optional(text, parse_count::<1000>)?,
            Self::Checkpoint => options.run.checkpoint = given(text).map(expand),
            Self::Trace => options.trace = given(text).map(expand),
            Self::Unique
            | Self::Mirror
            | Self::Live
            | Self::Engine
            | Self::Scheduler
            | Self::Rule(_)
            | Self::PeaceEngine => {}
        }
        Ok(())
    }
}

/// `text`, unless it asks for the default.
fn given(text: &str) -> Option<&str> {
    (!["", "auto", "none"].contains(&text)).then_some(text)
}

fn optional<T, E: fmt::Display>(
    text: &str,
    parse: fn(&str) -> Result<T, E>,
) -> Result<Option<T>, Error> {
    given(text).map(parse).transpose().map_err(|expected| Error::new(expected.to_string()))
}

fn set_place(workspace: &mut Workspace, place: Option<Place>) -> Result<(), Error> {
    let document = workspace.editor.document().clone();
    // The usual number goes on following the size of the board.
    let place = place.filter(|&place| place != Place::Exactly(document.board.default_queens()));
    workspace.editor.replace(Document { place, ..document })
}
