//! The ledger: the record of which tasks are done, so that a run can be resumed from a checkpoint
//! or divided into shards.
//!
//! It holds two things, by name:
//!
//! - A *stage* is one job: the numbers of its finished tasks, and the total of their results.
//! - A *note* is any other value that a resumed run needs, such as the plan that numbered the
//!   tasks.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use parking_lot::Mutex;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::{
    Shard,
    checkpoint::{self, CheckpointContents, CheckpointError, CheckpointFault, StageRecord},
    lock::LockedFile,
    ranges::Ranges,
};
use crate::{
    Error,
    schedule::{Cancelled, CellLabel, Job, Meter, Region, Total, WorkerPool},
};

/// The record of one run. The default one has no file and no shard, and records nothing.
#[derive(Default)]
pub(crate) struct Ledger {
    shard: Option<Shard>,
    file: Option<(PathBuf, Mutex<LockedFile>)>,
    contents: Mutex<CheckpointContents>,
    /// What the file holds, so that an idle run does not write it again.
    saved: Mutex<String>,
}

impl Ledger {
    /// `problem` states the question in full, with a summary as its first line. Later releases must
    /// word it the same, since a checkpoint is accepted only if it matches.
    pub fn open(
        checkpoint: Option<&Path>,
        shard: Option<Shard>,
        problem: &str,
    ) -> Result<Self, CheckpointError> {
        let Some(path) = checkpoint else { return Ok(Self { shard, ..Self::default() }) };
        let problem =
            shard.map_or_else(|| problem.to_owned(), |shard| format!("shard {shard} of {problem}"));
        let (file, contents) = checkpoint::open(path, &problem)
            .map_err(|fault| CheckpointError { path: path.to_owned(), fault })?;
        let saved = contents.encode().into();
        Ok(Self {
            shard,
            file: Some((path.to_owned(), file.into())),
            contents: contents.into(),
            saved,
        })
    }

    /// Whether other processes rely on this run's task numbers. Tasks are then never split, so a
    /// job should make them short: a few seconds at most.
    pub fn is_durable(&self) -> bool {
        self.shard.is_some() || self.file.is_some()
    }

    pub fn shard(&self) -> Option<Shard> {
        self.shard
    }

    /// How many processes share the work.
    pub fn shards(&self) -> u64 {
        self.shard.map_or(1, |shard| shard.of)
    }

    /// Whether this run or an earlier one has entered `stage`.
    pub fn has_begun(&self, stage: &str) -> bool {
        self.contents.lock().stages.contains_key(stage)
    }

    /// What this run or an earlier one noted under `key`.
    pub fn recall<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, CheckpointError> {
        self.contents.lock().notes.get(key).map(|value| self.decode(value)).transpose()
    }

    /// Stores `value` with the next save. Note a task's findings before the task returns.
    pub fn note(&self, key: &str, value: &impl Serialize) {
        if self.is_durable() {
            self.contents.lock().notes.insert(key.to_owned(), encode(value));
        }
    }

    /// The decision noted under `key`; `decide` makes it the first time.
    pub fn decide<T: Serialize + DeserializeOwned>(
        &self,
        key: &str,
        decide: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        match self.recall(key)? {
            Some(decision) => Ok(decision),
            None => decide().inspect(|decision| self.note(key, decision)),
        }
    }

    /// Fails unless the tasks recorded under `stage` have this `fingerprint`. The first releases
    /// stored no fingerprint, so a stage that they began is accepted only if this build
    /// `has_original_order`.
    pub fn match_tasks(
        &self,
        stage: &str,
        fingerprint: u32,
        has_original_order: bool,
    ) -> Result<(), CheckpointError> {
        let key = format!("tasks of {stage}");
        let do_match = match self.recall::<u32>(&key)? {
            Some(recorded) => recorded == fingerprint,
            None => has_original_order || !self.has_begun(stage),
        };
        if !do_match {
            return Err(self.error(CheckpointFault::OtherOrder));
        }
        self.note(&key, &fingerprint);
        Ok(())
    }

    /// Does this shard's tasks of `job` that are not yet recorded under `stage`, and returns the
    /// total of all of them.
    pub fn run<J: Job<Total: Serialize + DeserializeOwned>>(
        &self,
        pool: &WorkerPool,
        stage: &str,
        job: &J,
    ) -> Result<J::Total, Error> {
        if !self.is_durable() {
            return Ok(pool.run(job)?);
        }
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let tasks = shard.task_count(job.task_count());
        let fresh =
            || StageRecord { tasks, done: Ranges::default(), total: encode(&J::Total::default()) };
        let before =
            self.contents.lock().stages.entry(stage.to_owned()).or_insert_with(fresh).clone();
        if before.tasks != tasks || before.done.len() > tasks {
            return Err(self
                .damaged(format!("it has {} tasks where this run has {tasks}", before.tasks))
                .into());
        }
        let total: J::Total = self.decode(&before.total)?;
        let resumed = before.done.len() as f64 / tasks.max(1) as f64;
        pool.credit(resumed, total.found());
        let rest = RemainingTasks { job, shard, ledger: self, stage, before, total: total.into() };
        pool.with_share(1.0 - resumed).run(&rest)?;
        Ok(rest.total.into_inner())
    }

    /// Writes the checkpoint if there is one and it has changed. On failure the last good file stays.
    pub fn save(&self) -> Result<(), CheckpointError> {
        let Some((path, file)) = &self.file else { return Ok(()) };
        let mut saved = self.saved.lock();
        let encoded = self.contents.lock().encode();
        if encoded != *saved {
            file.lock()
                .replace(encoded.as_bytes())
                .map_err(|fault| CheckpointError { path: path.clone(), fault: fault.into() })?;
            *saved = encoded;
        }
        Ok(())
    }

    /// What to tell the user if the checkpoint could not be locked.
    pub fn lock_warning(&self) -> Option<String> {
        let (path, file) = self.file.as_ref()?;
        let cause = file.lock().lock_failure()?.to_string();
        let path = path.display();
        Some(format!(
            "checkpoint {path} cannot be locked: {cause}; do not start a second run on it"
        ))
    }

    fn decode<T: DeserializeOwned>(&self, value: &Value) -> Result<T, CheckpointError> {
        T::deserialize(value).map_err(|error| self.damaged(error.to_string()))
    }

    fn damaged(&self, how: String) -> CheckpointError {
        self.error(CheckpointFault::Damaged(how))
    }

    fn error(&self, fault: CheckpointFault) -> CheckpointError {
        let path = self.file.as_ref().map(|(path, _)| path.clone()).unwrap_or_default();
        CheckpointError { path, fault }
    }
}

fn encode(value: &impl Serialize) -> Value {
    serde_json::to_value(value).expect("totals and notes are plain data")
}

/// The tasks of a job that are still to do. Each is recorded together with its result, so any saved
/// state is a consistent one.
struct RemainingTasks<'a, J: Job> {
    job: &'a J,
    shard: Shard,
    ledger: &'a Ledger,
    stage: &'a str,
    before: StageRecord,
    total: Mutex<J::Total>,
}

impl<J: Job<Total: Serialize>> Job for RemainingTasks<'_, J> {
    type Task = u64;
    type Scratch = J::Scratch;
    type Total = ();

    fn task_count(&self) -> u64 {
        self.before.tasks - self.before.done.len()
    }

    fn task(&self, number: u64) -> u64 {
        self.before.done.nth_missing(number)
    }

    fn region(&self) -> Option<Arc<dyn Region>> {
        self.job.region()
    }

    fn label(&self, number: u64, depth: usize) -> Option<CellLabel> {
        self.job.label(self.shard.task(self.task(number)), depth)
    }

    fn run(
        &self,
        index: u64,
        scratch: &mut J::Scratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let result = self.job.run(self.job.task(self.shard.task(index)), scratch, meter)?;
        let mut total = self.total.lock();
        total.absorb(result);
        if self.ledger.file.is_some() {
            let mut contents = self.ledger.contents.lock();
            let stage = contents
                .stages
                .get_mut(self.stage)
                .expect("the stage was entered before its tasks began");
            stage.done.insert(index);
            stage.total = encode(&*total);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tasks_without_a_fingerprint_resume_only_under_their_own_order() {
        let ledger = Ledger { shard: Some(Shard::WHOLE), ..Ledger::default() };
        let begun = StageRecord { tasks: 2, done: Ranges::default(), total: Value::Null };
        ledger.contents.lock().stages.insert("old".to_owned(), begun);
        assert!(ledger.match_tasks("new", 7, false).is_ok());
        assert!(ledger.match_tasks("old", 7, false).is_err());
        assert!(ledger.match_tasks("old", 7, true).is_ok());
        assert!(ledger.match_tasks("old", 7, false).is_ok());
        assert!(ledger.match_tasks("old", 8, true).is_err());
    }
}
