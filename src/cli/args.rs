//! The commands and their options. Help, completions and the man page all come from here.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::options::{BoardOptions, MethodOptions, RuleOptions, WorkerOptions, one_of};
use crate::{
    Count,
    engine::Engine,
    figures::{parse_count, parse_seconds},
    format::Format,
    lab::Axis,
    peace::PeaceEngine,
    schedule::{MAX_THREADS, Scheduler},
    store::Shard,
};

/// Queens puzzles in the terminal: place pawns, solve on every core, watch the workers.
///
/// With no command it opens the screen. Pawns stop attacks, holes are squares where no queen may
/// stand, and fixed queens are in every solution.
#[derive(Debug, Parser)]
#[command(
    name = "nq-tui",
    version,
    propagate_version = true,
    args_conflicts_with_subcommands = true,
    max_term_width = 100
)]
#[command(after_help = "Examples:
  nq-tui                                   open the screen
  nq-tui --preset workout                  a board with some load to watch
  nq-tui count -n 12 --pawn d4 --pawn h7   count solutions
  nq-tui list -n 8 --limit 2               print the first two
  nq-tui peace -n 10                       the largest peaceable armies

Exit status: 0 done, 1 find found none, 2 bad input, 130 interrupted.")]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub screen: ScreenArgs,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Count the solutions
    #[command(after_help = "Examples:
  nq-tui count -n 12
  nq-tui count board.txt --place max --json
  nq-tui count -n 21 --checkpoint 21.nq
  nq-tui count -n 21 --shard 3/16 --json > 3.json")]
    Count(CountArgs),
    /// Print solutions in order
    #[command(after_help = "Examples:
  nq-tui list -n 8 --limit 3
  nq-tui list --preset trillions --skip 1000000000000 --limit 1 --format fen")]
    List(ListArgs),
    /// Find one solution, or prove that there is none
    #[command(after_help = "Examples:
  nq-tui find -n 64
  nq-tui find puzzle.param --svg solution.svg")]
    Find(PictureArgs),
    /// Count, for each square, the solutions with a queen on it
    #[command(after_help = "Example:
  nq-tui heat -n 8 --pawn d4 --svg heat.svg")]
    Heat(PictureArgs),
    /// Find the largest two armies of queens that do not attack each other
    #[command(after_help = "Examples:
  nq-tui peace -n 9 --all
  nq-tui peace -n 30 --time-limit 2")]
    Peace(PeaceArgs),
    /// Count the ways to place N+K queens and K pawns on an N by N board
    #[command(after_help = "Example:
  nq-tui separate -n 10 -k 2 --unique")]
    Separate(SeparateArgs),
    /// Time a count over threads, depths, schedulers or engines
    #[command(after_help = "Examples:
  nq-tui bench -n 14 --engine bitmask --svg threads.svg
  nq-tui bench --preset classroom --engine bitmask --sweep scheduler
  nq-tui bench -n 13 --engine bitmask --scheduler farm,steal --depth 1,3,5,7 --csv depth.csv")]
    Bench(BenchArgs),
    /// Add up the results of count --shard
    #[command(after_help = "Example:
  nq-tui merge shard-*.json")]
    Merge(MergeArgs),
    /// Print a board as it was read, in any format
    #[command(after_help = "Example:
  nq-tui show board.csv --format svg > board.svg")]
    Show(ShowArgs),
    /// Describe the built-in boards
    Presets,
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Args, Debug)]
pub(super) struct ScreenArgs {
    /// Draw with ASCII only
    #[arg(long)]
    pub ascii: bool,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long)]
    pub no_mouse: bool,
    #[command(flatten)]
    pub counting: Counting,
    #[command(flatten)]
    pub board: BoardOptions,
    #[command(flatten)]
    pub method: MethodOptions,
}

#[derive(Args, Debug)]
pub(super) struct Counting {
    /// Count up to the board's own symmetries
    #[arg(long)]
    pub unique: bool,
    /// Save progress to FILE every few seconds, and resume from it
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
}

#[derive(Args, Debug)]
pub(super) struct CountArgs {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Do part I, from 1, of N; merge adds the parts up
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Print a sampled estimate of the count and the time, and do not count
    #[arg(long, conflicts_with_all = ["shard", "checkpoint"])]
    pub estimate: bool,
    #[command(flatten)]
    pub counting: Counting,
    #[command(flatten)]
    pub board: BoardOptions,
    #[command(flatten)]
    pub method: MethodOptions,
}

#[derive(Args, Debug)]
pub(super) struct ListArgs {
    /// Pass over this many solutions first
    #[arg(long, value_name = "I", default_value_t, value_parser = Count::parse)]
    pub skip: Count,
    /// Print at most this many
    #[arg(long, value_name = "M")]
    pub limit: Option<u64>,
    /// Grids are split by a blank line, fen and json take a line each, and svg draws one solution
    #[arg(long, default_value_t, value_parser = one_of::<Format>())]
    pub format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    #[command(flatten)]
    pub board: BoardOptions,
    #[command(flatten)]
    pub method: MethodOptions,
}

#[derive(Args, Debug)]
pub(super) struct Output {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Also draw the result as SVG
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

#[derive(Args, Debug)]
pub(super) struct PictureArgs {
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub board: BoardOptions,
    #[command(flatten)]
    pub method: MethodOptions,
}

#[derive(Args, Debug)]
#[command(mut_arg("place", |arg| arg.hide(true)), mut_arg("queen", |arg| arg.hide(true)))]
pub(super) struct PeaceArgs {
    /// Also count the optimal boards, up to symmetry and colour swap
    #[arg(long)]
    pub all: bool,
    /// Stop after this many seconds with the best board so far
    #[arg(long, value_name = "S", value_parser = parse_seconds)]
    pub time_limit: Option<f64>,
    /// Save progress to FILE every few seconds, and resume from it
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub board: BoardOptions,
    /// How the size is proved
    #[arg(long, help_heading = "How to solve", default_value_t, value_parser = one_of::<PeaceEngine>())]
    pub engine: PeaceEngine,
    #[command(flatten)]
    pub rules: RuleOptions,
    #[command(flatten)]
    pub workers: WorkerOptions,
}

#[derive(Args, Debug)]
pub(super) struct SeparateArgs {
    /// The side of the board
    #[arg(short = 'n', value_name = "N")]
    pub side: usize,
    /// The pawns, which is also the extra queens
    #[arg(short = 'k', value_name = "K")]
    pub pawns: usize,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub counting: Counting,
    #[command(flatten)]
    pub rules: RuleOptions,
    #[command(flatten)]
    pub workers: WorkerOptions,
}

#[derive(Args, Debug)]
pub(super) struct BenchArgs {
    /// What to vary over its usual values [default: the option that has several values, or threads]
    #[arg(long, value_name = "WHAT", value_parser = one_of::<Axis>())]
    pub sweep: Option<Axis>,
    /// Runs of each setting; the median is shown
    #[arg(long, value_name = "R", default_value_t = 3, value_parser = parse_count::<1000>)]
    pub repeats: usize,
    /// Write the measurements as CSV
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write the charts as SVG
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub board: BoardOptions,
    /// Worker counts, split by commas
    #[arg(long, help_heading = "How to solve", value_name = "T", value_delimiter = ',', value_parser = parse_count::<MAX_THREADS>)]
    pub threads: Vec<usize>,
    /// Split depths, split by commas
    #[arg(long, help_heading = "How to solve", value_name = "D", value_delimiter = ',', value_parser = parse_count::<4096>)]
    pub depth: Vec<usize>,
    /// Schedulers, split by commas
    #[arg(long, help_heading = "How to solve", value_delimiter = ',', value_parser = one_of::<Scheduler>())]
    pub scheduler: Vec<Scheduler>,
    /// Engines, split by commas
    #[arg(long, help_heading = "How to solve", value_delimiter = ',', value_parser = one_of::<Engine>())]
    pub engine: Vec<Engine>,
    #[command(flatten)]
    pub rules: RuleOptions,
}

#[derive(Args, Debug)]
pub(super) struct MergeArgs {
    /// What each count --shard --json printed; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Debug)]
pub(super) struct ShowArgs {
    /// The format to print
    #[arg(long, default_value_t, value_parser = one_of::<Format>())]
    pub format: Format,
    #[command(flatten)]
    pub board: BoardOptions,
}
