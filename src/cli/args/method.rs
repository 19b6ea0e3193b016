//! The options that say how to solve.

use std::path::PathBuf;

use clap::Args;

use super::one_of;
use crate::{
    cli::output::note,
    engine::Engine,
    figures::{parse_bytes, parse_count},
    problem::{RunOptions, count::CountOptions, share_of_free_memory},
    rule::{Rule, Rules},
    schedule::{MAX_THREADS, Pace, PoolOptions, Scheduler},
    store::NamedPath,
};

#[derive(Args, Debug)]
#[command(next_help_heading = "How to solve")]
pub(crate) struct WorkerArgs {
    /// Workers [default: every core]
    #[arg(long, value_name = "T", value_parser = parse_count::<MAX_THREADS>)]
    threads: Option<usize>,
    /// How tasks reach the workers
    #[arg(long, default_value_t, value_parser = one_of::<Scheduler>())]
    scheduler: Scheduler,
    /// Slow motion: hold each worker to RATE nodes a second, such as 600 or 4M; or auto or off
    /// [default: auto on the screen, else off]
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    pub pace: Option<Pace>,
    /// Write the run as Chrome trace events, for Perfetto
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
}

impl WorkerArgs {
    pub fn trace_file(&self) -> NamedPath<'_> {
        ("--trace", self.trace.as_deref())
    }

    pub fn options(&self, checkpoint: Option<PathBuf>) -> RunOptions {
        RunOptions {
            pool: PoolOptions {
                lists_tasks: false,
                threads: self.threads,
                scheduler: self.scheduler,
                pace: self.pace.unwrap_or_default(),
                timeline: self.trace.is_some(),
                map: false,
            },
            checkpoint,
            shard: None,
        }
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "How to solve")]
pub(crate) struct RuleArgs {
    /// Switch a pruning rule off; repeatable
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = one_of::<Rule>())]
    disable: Vec<Rule>,
    /// The most that tables may take, such as 512M, or a share of the free memory [default: 50%]
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    pub memory: Option<usize>,
}

fn parse_memory(text: &str) -> Result<usize, &'static str> {
    let Some(percent) = text.strip_suffix('%') else { return parse_bytes(text) };
    let percent = percent.trim().parse().ok().filter(|&percent| percent > 0.0 && percent <= 100.0);
    percent
        .map(|percent: f64| share_of_free_memory(percent / 100.0))
        .ok_or("write a share of the free memory above 0% and up to 100%, such as 12.5%")
}

impl RuleArgs {
    /// The rules in force. Says so if one that is switched off is not among those `available`.
    pub fn rules(&self, available: &[Rule]) -> Rules {
        for rule in self
            .disable
            .iter()
            .filter(|&&rule| rule != Rule::Symmetry && !available.contains(&rule))
        {
            note(&format!(
                "note: this engine has no rule {rule}, so switching it off changes nothing"
            ));
        }
        Rules::without(&self.disable)
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "How to solve")]
pub(crate) struct MethodArgs {
    /// How solutions are counted
    #[arg(long, default_value_t, value_parser = one_of::<Engine>())]
    engine: Engine,
    /// Queens placed before a search is split into tasks [default: chosen]
    #[arg(long, value_name = "D", value_parser = parse_count::<4096>)]
    depth: Option<usize>,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    pub workers: WorkerArgs,
}

impl MethodArgs {
    pub fn options(&self) -> CountOptions {
        CountOptions {
            engine: self.engine,
            rules: self.rules.rules(self.engine.rules()),
            depth: self.depth,
            tasks: None,
            memory: self.rules.memory,
        }
    }
}
