//! How each setting is shown, stepped and typed.

use std::{fmt, path::PathBuf};

use super::{Setting, cycled};
use crate::{
    Error,
    board::{Board, Place},
    figures::{parse_bytes, parse_count, parse_seconds},
    format::Document,
    problem::count::watched_workers,
    schedule::{MAX_THREADS, Pace},
    tui::{options::ScreenOptions, paths::expand, workspace::Workspace},
};

const MAX_DEPTH: usize = 4096;

impl Setting {
    /// Its value, with what that came to in the last run or what it means.
    pub fn described(self, workspace: &Workspace) -> String {
        let value = self.value(workspace);
        let last = workspace.runs.last_choices();
        let chosen = match self {
            Self::Threads if value == "auto" => last.workers,
            Self::Depth if value == "auto" => last.depth,
            Self::Scheduler => {
                return format!("{value} ({})", workspace.options.run.pool.scheduler.policy().idea);
            }
            _ => None,
        };
        chosen.map_or(value.clone(), |chosen| format!("{value} ({chosen} in the last run)"))
    }

    /// Its value as it would be typed.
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
            Self::WholeBoard => switch(options.whole_board),
            Self::Details => switch(options.details),
            Self::Engine => options.count.engine.to_string(),
            Self::Scheduler => options.run.pool.scheduler.to_string(),
            Self::Threads => {
                options.run.pool.threads.map_or("auto".into(), |threads| threads.to_string())
            }
            Self::Depth => options.count.depth.map_or("auto".into(), |depth| depth.to_string()),
            Self::Pace => options.run.pool.pace.to_string(),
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
        let last = workspace.runs.last_choices();
        let stepped = |number: usize| number.saturating_add_signed(by);
        match self {
            Self::Size => workspace.grow(by)?,
            Self::Queens => {
                let queens = stepped(workspace.settled_question().usual_queens());
                set_place(workspace, Some(Place::Exactly(queens)))?;
            }
            Self::Unique => options.unique = !options.unique,
            Self::Mirror => workspace.editor.mirror = cycled(workspace.editor.mirror, by),
            Self::Live => options.live = !options.live,
            Self::WholeBoard => options.whole_board = !options.whole_board,
            Self::Details => options.details = !options.details,
            Self::Engine => options.count.engine = cycled(options.count.engine, by),
            Self::Scheduler => options.run.pool.scheduler = cycled(options.run.pool.scheduler, by),
            Self::Threads => {
                let pool = &options.run.pool;
                let usual =
                    if pool.pace == Pace::Auto { watched_workers(pool) } else { pool.workers() };
                let threads = stepped(pool.threads.or(last.workers).unwrap_or(usual));
                options.run.pool.threads = Some(threads.clamp(1, MAX_THREADS));
            }
            Self::Depth => {
                let depth = stepped(options.count.depth.or(last.depth).unwrap_or(0)).min(MAX_DEPTH);
                options.count.depth = (depth > 0).then_some(depth);
            }
            Self::Pace => {
                options.run.pool.pace = match options.run.pool.pace {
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
                workspace.resize(size.rows(), size.columns())?;
            }
            Self::Queens => set_place(workspace, optional(text, str::parse)?)?,
            Self::Threads => options.run.pool.threads = optional(text, parse_count::<MAX_THREADS>)?,
            Self::Depth => options.count.depth = optional(text, parse_count::<MAX_DEPTH>)?,
            Self::Pace => options.run.pool.pace = optional(text, str::parse)?.unwrap_or(Pace::Auto),
            Self::Memory => options.count.memory = optional(text, parse_bytes)?,
            Self::TimeLimit => options.time_limit = optional(text, parse_seconds)?,
            Self::Repeats => options.repeats = optional(text, parse_count::<1000>)?,
            Self::Checkpoint => set_output(workspace, text, |options| &mut options.run.checkpoint)?,
            Self::Trace => set_output(workspace, text, |options| &mut options.trace)?,
            Self::Unique
            | Self::Mirror
            | Self::Live
            | Self::WholeBoard
            | Self::Details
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

/// Sets a file that runs write to, unless it is one that the screen already uses.
fn set_output(
    workspace: &mut Workspace,
    text: &str,
    output: fn(&mut ScreenOptions) -> &mut Option<PathBuf>,
) -> Result<(), Error> {
    let before = std::mem::replace(output(&mut workspace.options), given(text).map(expand));
    let board_files = [workspace.source.file(), workspace.editor.path.as_deref()];
    let checked =
        board_files.into_iter().try_for_each(|file| workspace.options.check_outputs(file));
    checked.inspect_err(|_| *output(&mut workspace.options) = before)
}

fn set_place(workspace: &mut Workspace, place: Option<Place>) -> Result<(), Error> {
    let document = workspace.editor.document().clone();
    // The usual number goes on following the size of the board.
    let place = place.filter(|&place| place != Place::Exactly(document.board.default_queens()));
    workspace.editor.replace(Document { place, ..document })
}
