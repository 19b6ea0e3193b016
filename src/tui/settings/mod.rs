//! Every setting, with its name and what it means.

mod values;

use std::fmt;

use strum::VariantArray;

use crate::rule::Rule;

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
    WholeBoard,
    Details,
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
            Self::WholeBoard => "whole board",
            Self::Details => "details",
            Self::Engine => "engine",
            Self::Scheduler => "scheduler",
            Self::Threads => "threads",
            Self::Depth => "split depth",
            Self::Pace => "pace",
            Self::Memory => "memory",
            Self::Rule(rule) => return write!(f, "rule {rule}"),
            Self::PeaceEngine => "peace engine",
            Self::TimeLimit => "peace time limit",
            Self::Repeats => "sweep repeats",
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
            Self::WholeBoard,
            Self::Details,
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
            Self::Unique => "count solutions that are turns or mirror images as one",
            Self::Mirror => "pawns and holes appear with their mirror images",
            Self::Live => "count after each edit, whenever that is quick",
            Self::WholeBoard => "shrink a large board to fit, rather than scroll it",
            Self::Details => "show the figures for specialists",
            Self::Engine => "the method that counts the solutions",
            Self::Scheduler => "how tasks reach the workers",
            Self::Threads => "the number of worker threads, or auto",
            Self::Depth => "queens placed before a search is split, or auto",
            Self::Pace => "slow motion: auto, off, or nodes a second a worker",
            Self::Memory => "the most that tables may take, such as 512M, or auto",
            Self::Rule(Rule::Symmetry) => "count mirror images once, and multiply",
            Self::Rule(Rule::RowSkip) => "visibility, backtrack: jump over a row that is taken",
            Self::Rule(Rule::AtMost) => "visibility: stop when the rows left are too few",
            Self::Rule(Rule::Rows) => "lookahead: stop when too few rows have a safe square",
            Self::Rule(Rule::Columns) => "lookahead: the same for columns",
            Self::Rule(Rule::Bound) => "backtrack: stop when the best cannot be beaten",
            Self::PeaceEngine => "the method that proves the largest peaceable armies",
            Self::TimeLimit => "seconds, or none",
            Self::Repeats => "runs of each setting; the median is shown",
            Self::Checkpoint => "a file that runs save to and resume from, or none",
            Self::Trace => "a file for each run's Chrome trace, or none",
        }
    }

    /// Whether the view shows a change of it, so that no notice need tell.
    pub fn is_seen_at_once(self) -> bool {
        matches!(self, Self::Queens | Self::Details | Self::WholeBoard)
    }

    /// Whether Enter asks for a value, rather than stepping to the next.
    pub fn is_typed(self) -> bool {
        !matches!(
            self,
            Self::Unique
                | Self::Mirror
                | Self::Live
                | Self::WholeBoard
                | Self::Details
                | Self::Engine
                | Self::Scheduler
                | Self::Rule(_)
                | Self::PeaceEngine
        )
    }
}
