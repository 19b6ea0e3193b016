//! The commands, a file each. Help, completions and the man page all come from here.

mod bench;
mod check;
mod count;
mod estimate;
mod find;
mod heat;
mod list;
mod manuals;
mod merge;
mod pawns;
mod peace;
mod screen;
mod separate;
mod show;
mod watch;

use std::io::Write;

use clap::{Parser, Subcommand};

use super::{Failure, maps::MapArgs};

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
  nq-tui watch -n 14 -- ./a.out 14         watch and check your own program

Exit status: 0 done, 1 find found none or a check failed, 2 bad input, 3 find ran out of time or
watch had nothing to check, 130 interrupted.")]
pub(super) struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    screen: screen::ScreenArgs,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Count the solutions
    #[command(after_help = "Examples:
  nq-tui count -n 12
  nq-tui count board.txt --place max --json
  nq-tui count -n 21 --checkpoint 21.nq
  nq-tui count -n 21 --shard 3/16 --json > 3.json")]
    Count(count::CountArgs),
    /// Print solutions in order
    #[command(after_help = "Examples:
  nq-tui list -n 8 --limit 3
  nq-tui list --preset trillions --skip 1000000000000 --limit 1 --format fen")]
    List(list::ListArgs),
    /// Find one solution or the most queens that fit, or prove that there is none
    #[command(after_help = "Examples:
  nq-tui find -n 1000
  nq-tui find board.txt --place max --time-limit 2
  nq-tui find puzzle.param --svg solution.svg")]
    Find(find::FindArgs),
    /// Say whether the queens on a board attack each other, or whether two armies are at peace
    #[command(after_help = "Examples:
  nq-tui check answer.txt
  nq-tui check answer.txt --place 8 --symbols '*=queen'
  nq-tui peace -n 8 | nq-tui check -")]
    Check(check::CheckArgs),
    /// Count, for each square, the solutions with a queen on it
    #[command(after_help = "Examples:
  nq-tui heat -n 8 --pawn d4 --svg heat.svg
  nq-tui heat -n 30 --estimate")]
    Heat(MapArgs),
    /// Count, for each square, the solutions with a pawn put there or its pawn taken away
    #[command(after_help = "Examples:
  nq-tui pawns -n 8 --place 9 --svg pawns.svg
  nq-tui pawns --preset workout --estimate")]
    Pawns(MapArgs),
    /// Find the largest two armies of queens that do not attack each other
    #[command(after_help = "Examples:
  nq-tui peace -n 9 --all
  nq-tui peace -n 30 --time-limit 2
  nq-tui peace -n 26 --shard 3/16 --checkpoint 3.nq --json > 3.json")]
    Peace(peace::PeaceArgs),
    /// Count the ways to place N+K queens and K pawns on an N by N board
    #[command(after_help = "Example:
  nq-tui separate -n 10 -k 2 --unique")]
    Separate(separate::SeparateArgs),
    /// Time a count over threads, depths, schedulers or engines, or your own program over threads
    #[command(after_help = "Examples:
  nq-tui bench -n 14 --engine bitmask --svg threads.svg
  nq-tui bench --preset classroom --engine bitmask --sweep scheduler
  nq-tui bench -n 13 --engine bitmask --scheduler farm,steal --depth 1,3,5,7 --csv depth.csv
  nq-tui bench -n 14 --threads 1,2,4 -- ./a.out 14 {threads}")]
    Bench(bench::BenchArgs),
    /// Run your own program, show its threads and tasks, and check its count
    #[command(after_help = "Examples:
  nq-tui watch -n 14 -- ./a.out 14
  nq-tui watch -n 12 --json --trace run.json -- python3 queens.py 12
  nq-tui watch --from before.json --from after.json

To have each task checked, append two lines for it to the file that NQ_TUI_EVENTS names:
  begin WORKER TIME QUEENS
  end WORKER TIME QUEENS [SOLUTIONS]
WORKER is any word and TIME is in seconds. QUEENS are the task's first queens: columns from 0 such
as 0,2,4, squares such as a8,c7, or - for no name.

Exit status: 0 right, or no board and the program succeeded; 1 wrong, or the program failed; 2 bad
input, or it cannot be started; 3 neither a printed count nor tasks to check.")]
    Watch(watch::WatchArgs),
    /// Put together the results of count --shard or peace --shard
    #[command(after_help = "Example:
  nq-tui merge shard-*.json")]
    Merge(merge::MergeArgs),
    /// Print a board as it was read, in any format
    #[command(after_help = "Example:
  nq-tui show board.csv --format svg > board.svg")]
    Show(show::ShowArgs),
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

impl Cli {
    pub fn run(self, out: &mut impl Write) -> Result<(), Failure> {
        match self.command {
            None => screen::run(self.screen, out),
            Some(Command::Count(args)) => count::run(args, out),
            Some(Command::List(args)) => list::run(args),
            Some(Command::Find(args)) => find::run(args, out),
            Some(Command::Check(args)) => check::run(args, out),
            Some(Command::Heat(args)) => heat::run(args, out),
            Some(Command::Pawns(args)) => pawns::run(args, out),
            Some(Command::Peace(args)) => peace::run(args, out),
            Some(Command::Separate(args)) => separate::run(args, out),
            Some(Command::Bench(args)) => bench::run(args, out),
            Some(Command::Watch(args)) => watch::run(args, out),
            Some(Command::Merge(args)) => merge::run(args, out),
            Some(Command::Show(args)) => show::run(args, out),
            Some(Command::Presets) => manuals::presets(out),
            Some(Command::Completions { shell }) => manuals::completions(shell, out),
            Some(Command::Man) => manuals::man(out),
        }
    }
}
