//! The choices about method that every count, heat map and listing shares.

use std::sync::LazyLock;

use crate::{
    Count, Error,
    board::Puzzle,
    engine::{Bench, Brief, Engine, Forecast},
    rule::Rules,
    schedule::Crew,
    store::Ledger,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tuning {
    pub engine: Engine,
    pub rules: Rules,
    /// The queens placed before the work is split.
    pub depth: Option<usize>,
    /// The bytes that tables may take.
    pub memory: Option<usize>,
}

/// The bytes given, or else half of what the machine, or this process's control group, has to spare.
pub(super) fn memory_or_default(given: Option<usize>) -> usize {
    static MEMORY: LazyLock<u64> = LazyLock::new(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let limit = super::cgroup::memory_limit().unwrap_or(u64::MAX);
        Some(system.available_memory()).filter(|&bytes| bytes > 0).unwrap_or(2 << 30).min(limit) / 2
    });
    given.unwrap_or_else(|| usize::try_from(*MEMORY).unwrap_or(1 << 30))
}

impl Tuning {
    pub(super) fn brief(&self, ledger: &Ledger) -> Brief {
        Brief {
            engine: self.engine,
            rules: self.rules,
            depth: self.depth,
            memory: memory_or_default(self.memory),
            shards: ledger.is_durable().then(|| ledger.shard().map_or(1, |shard| shard.of)),
        }
    }

    /// Counts `puzzle`, unless that is expected to take one core longer than `seconds`.
    pub(super) fn count_within(
        &self,
        crew: &Crew,
        puzzle: &Puzzle,
        seconds: f64,
    ) -> Result<Option<Count>, Error> {
        if puzzle.queens > puzzle.capacity() {
            return Ok(Some(Count::default()));
        }
        let ledger = Ledger::default();
        let brief = self.brief(&ledger);
        let forecast = crew.install(|| Forecast::new(puzzle, &brief))?;
        if forecast.seconds > seconds {
            return Ok(None);
        }
        crew.announce(crate::schedule::Method { estimate: None, ..forecast.method() });
        Ok(Some(
            forecast.plan.run(&Bench::new(crew.clone(), &ledger, brief.memory), "")?.swap_remove(0),
        ))
    }
}
