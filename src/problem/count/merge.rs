//! Shard results, and adding them up.

use std::{
    collections::BTreeMap,
    io::Read,
    path::{Path, PathBuf},
};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Sums;
use crate::{Error, board::Place, format, problem::Question, store::Shard};

const FORMAT: u64 = 1;
const MAX_BYTES: u64 = 256 << 20;

/// What `count --shard` prints and `merge` reads.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct ShardResult {
    format: u64,
    shard: Shard,
    problem: String,
    place: String,
    /// Absent if the run was interrupted.
    sums: Option<Sums>,
    checksum: u32,
}

impl ShardResult {
    pub fn new(question: &Question, shard: Shard, sums: Option<Sums>) -> Self {
        let result = Self {
            format: FORMAT,
            shard,
            problem: question.identity(),
            place: question.place.to_string(),
            sums,
            checksum: 0,
        };
        Self { checksum: result.checksum(), ..result }
    }

    fn checksum(&self) -> u32 {
        crc32fast::hash(
            &serde_json::to_vec(&(&self.shard, &self.problem, &self.place, &self.sums))
                .expect("results are plain data"),
        )
    }

    /// The results in a file, which may hold several one after another.
    fn read_all(path: &Path) -> Result<Vec<Self>, String> {
        let mut text = String::new();
        let read =
            format::open(path).and_then(|input| input.take(MAX_BYTES).read_to_string(&mut text));
        read.map_err(|error| format!("cannot be read: {error}"))?;
        if text.trim().is_empty() {
            return Err("is empty: its shard is unfinished".to_owned());
        }
        let not_a_result = |error: serde_json::Error| match error.is_eof() {
            true => "is cut short: its shard is unfinished".to_owned(),
            false => format!("is not the output of count --shard --json ({error})"),
        };
        let check = |value: Result<Value, _>| {
            let value = value.map_err(not_a_result)?;
            if let Some(newer) = value["format"].as_u64().filter(|&format| format > FORMAT) {
                return Err(format!(
                    "has format {newer}, and this release reads up to format {FORMAT}; use a newer nq-tui"
                ));
            }
            let result = Self::deserialize(value).map_err(not_a_result)?;
            let sound = result.shard.to_string().parse::<Shard>().is_ok()
                && result.sums.as_ref().is_none_or(|sums| sums.symmetries > 0);
            if sound && result.checksum == result.checksum() {
                Ok(result)
            } else {
                Err("is damaged: its checksum does not match".to_owned())
            }
        };
        serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}'))
            .into_iter()
            .map(check)
            .collect()
    }
}

/// The count that shards add up to.
pub(crate) struct Merged {
    pub place: Place,
    pub sums: Sums,
}

/// A result with the file that it was read from.
struct Filed<'a> {
    file: &'a Path,
    result: ShardResult,
}

/// The whole count, if `paths` hold each shard of one problem exactly once. Otherwise names every fault.
pub(crate) fn merge(paths: &[PathBuf]) -> Result<Merged, Error> {
    let mut results = Vec::new();
    let mut faults = Vec::new();
    for file in paths {
        match ShardResult::read_all(file) {
            Ok(all) => results.extend(all.into_iter().map(|result| Filed { file, result })),
            Err(fault) => faults.push(format!("{} {fault}", file.display())),
        }
    }
    let Some(model) = most_common(&results) else { return Err(Error::new(faults.join("; "))) };
    let mut addition = Addition {
        model,
        total: Sums::default(),
        added: BTreeMap::new(),
        unfinished: BTreeMap::new(),
        faults,
    };
    results.iter().for_each(|filed| addition.add(filed));
    addition.finish()
}

/// Most files decide what the problem is, so that the stray one is the one that gets named.
fn most_common<'a>(results: &'a [Filed]) -> Option<&'a ShardResult> {
    let results = || results.iter().map(|filed| &filed.result);
    let kinds = results().map(|result| (&result.problem, result.shard.of)).counts();
    results().rev().max_by_key(|result| kinds[&(&result.problem, result.shard.of)])
}

struct Addition<'a> {
    /// The result whose problem and division the others must share.
    model: &'a ShardResult,
    total: Sums,
    /// The file of each shard that has been added, by its index.
    added: BTreeMap<u64, &'a Path>,
    /// The same for interrupted shards, which are no fault if a finished copy comes too.
    unfinished: BTreeMap<u64, &'a Path>,
    faults: Vec<String>,
}

impl<'a> Addition<'a> {
    fn add(&mut self, Filed { file, result }: &Filed<'a>) {
        let shard = result.shard;
        let name = format!("shard {shard} in {}", file.display());
        if result.problem != self.model.problem {
            let summary = result.problem.lines().next().unwrap_or_default();
            return self.faults.push(format!("{name} is from another problem ({summary})"));
        }
        let shards = self.model.shard.of;
        if shard.of != shards {
            return self.faults.push(format!("{name} is from another division, not into {shards}"));
        }
        let Some(sums) = &result.sums else {
            self.unfinished.insert(shard.index, file);
            return;
        };
        if let Some(first) = self.added.insert(shard.index, file) {
            self.faults.push(format!(
                "shard {shard} is repeated, in {} and {}",
                first.display(),
                file.display()
            ));
        }
        if !self.is_planned_alike(sums) {
            self.faults.push(format!(
                "{name} cut the work differently; run all shards with the same options and release, or with the --engine that the earlier results name"
            ));
        }
        self.total.symmetries = sums.symmetries;
        for (&queens, sum) in &sums.by_queens {
            *self.total.by_queens.entry(queens).or_default() += sum;
        }
    }

    /// Compares each plan with the first that was seen for its stage.
    fn is_planned_alike(&mut self, sums: &Sums) -> bool {
        let known = &mut self.total.plans;
        sums.plans.iter().all(|(stage, plan)| known.entry(stage.clone()).or_insert(*plan) == plan)
    }

    fn finish(mut self) -> Result<Merged, Error> {
        let shards = self.model.shard.of;
        let mut missing = Vec::new();
        for index in (1..=shards).filter(|index| !self.added.contains_key(index)) {
            match self.unfinished.get(&index) {
                Some(file) => self
                    .faults
                    .push(format!("shard {index}/{shards} in {} is unfinished", file.display())),
                None => missing.push(index),
            }
        }
        match missing.len() {
            0 => {}
            1 => self.faults.push(format!("shard {} is missing", name_runs(&missing, shards))),
            _ => self.faults.push(format!("shards {} are missing", name_runs(&missing, shards))),
        }
        if !self.faults.is_empty() {
            return Err(Error::new(self.faults.join("; ")));
        }
        Ok(Merged { place: self.model.place.parse().map_err(Error::new)?, sums: self.total })
    }
}

/// Such as `2/9 to 4/9, 7/9`.
fn name_runs(indices: &[u64], shards: u64) -> String {
    let name = |run: &[u64]| match run {
        [first, .., last] => format!("{first}/{shards} to {last}/{shards}"),
        _ => format!("{}/{shards}", run[0]),
    };
    indices.chunk_by(|a, b| a + 1 == *b).map(name).join(", ")
}
