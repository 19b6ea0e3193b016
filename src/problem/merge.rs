//! Reads the results of shards, checks that they make one whole, and puts them together.

use std::{
    collections::BTreeMap,
    io::Read,
    path::{Path, PathBuf},
};

use itertools::{Either, Itertools};
use serde::Deserialize;
use serde_json::Value;

use super::{
    count::{CountShard, WholeCount},
    peace::{PeaceShard, WholeProof},
};
use crate::{
    Error, format,
    store::{PlanChecksums, SHARD_FORMAT, Shard, ShardHeader},
};

const MAX_BYTES: u64 = 256 << 20;

/// What the shards of a problem add up to.
pub(crate) enum Merged {
    Count(WholeCount),
    Peace(WholeProof),
}

/// The whole, if `paths` hold each shard of one problem exactly once. Otherwise names every fault.
pub(crate) fn merge(paths: &[PathBuf]) -> Result<Merged, Error> {
    let mut results = Vec::new();
    let mut faults = Vec::new();
    for file in paths {
        match ShardResult::read_all(file) {
            Ok(all) => results.extend(all.into_iter().map(|result| FileResult { file, result })),
            Err(fault) => faults.push(format!("{} {fault}", file.display())),
        }
    }
    if let Some(reference) = most_common(&results) {
        let mut check = ShardCheck::new(reference);
        results.iter().for_each(|entry| check.add(entry));
        faults.extend(check.finish());
    }
    if !faults.is_empty() {
        return Err(Error::new(faults.join("; ")));
    }

    let finished = results
        .into_iter()
        .map(|entry| entry.result)
        .filter(|result| result.header().plans.is_some());
    let in_order = finished.sorted_by_key(|result| result.header().shard.index);
    // They have one problem, so all are of one kind.
    let (counts, proofs): (Vec<_>, Vec<_>) = in_order.partition_map(|result| match result {
        ShardResult::Count(count) => Either::Left(count),
        ShardResult::Peace(proof) => Either::Right(proof),
    });
    if proofs.is_empty() {
        WholeCount::of(&counts).map(Merged::Count)
    } else {
        WholeProof::of(&proofs).map(Merged::Peace)
    }
}

enum ShardResult {
    Count(CountShard),
    Peace(PeaceShard),
}

impl ShardResult {
    /// The results in a file, which may hold several one after another.
    fn read_all(path: &Path) -> Result<Vec<Self>, String> {
        let mut text = String::new();
        let read =
            format::open(path).and_then(|input| input.take(MAX_BYTES).read_to_string(&mut text));
        read.map_err(|error| format!("cannot be read: {error}"))?;
        let text = text.trim_start_matches('\u{feff}');
        if text.trim().is_empty() {
            return Err("is empty: its shard is unfinished".to_owned());
        }
        let values = serde_json::Deserializer::from_str(text).into_iter();
        values.map(|value| Self::decode(value.map_err(not_a_result)?)).collect()
    }

    fn decode(value: Value) -> Result<Self, String> {
        if let Some(newer) = value["format"].as_u64().filter(|&format| format > SHARD_FORMAT) {
            return Err(format!(
                "has format {newer}, and this release reads up to format {SHARD_FORMAT}; use a newer nq-tui"
            ));
        }
        let is_peace =
            value["problem"].as_str().is_some_and(|problem| problem.starts_with("peace "));
        let result = if is_peace {
            PeaceShard::deserialize(value).map(Self::Peace)
        } else {
            CountShard::deserialize(value).map(Self::Count)
        };
        let result = result.map_err(not_a_result)?;
        if result.is_sound() {
            Ok(result)
        } else {
            Err("is damaged: its checksum does not match".to_owned())
        }
    }

    fn is_sound(&self) -> bool {
        let is_numbered = self.header().shard.to_string().parse::<Shard>().is_ok();
        is_numbered
            && match self {
                Self::Count(count) => count.is_sound(),
                Self::Peace(proof) => proof.is_sound(),
            }
    }

    fn header(&self) -> ShardHeader<'_> {
        match self {
            Self::Count(count) => count.header(),
            Self::Peace(proof) => proof.header(),
        }
    }
}

fn not_a_result(error: serde_json::Error) -> String {
    if error.is_eof() {
        "is cut short: its shard is unfinished".to_owned()
    } else {
        format!("is not the output of count --shard --json or peace --shard --json ({error})")
    }
}

/// A result with the file that it was read from.
struct FileResult<'a> {
    file: &'a Path,
    result: ShardResult,
}

/// The header of a result whose problem and number of shards are the most common, so that an error
/// names the stray file and not the others.
fn most_common<'a>(results: &'a [FileResult]) -> Option<ShardHeader<'a>> {
    let headers = || results.iter().map(|entry| entry.result.header());
    let kinds = headers().map(|header| (header.problem, header.shard.of)).counts();
    headers().rev().max_by_key(|header| kinds[&(header.problem, header.shard.of)])
}

/// Checks that the results hold each shard exactly once, and collects the faults.
struct ShardCheck<'a> {
    /// The result whose problem and division the others must share.
    reference: ShardHeader<'a>,
    /// The first plan that was seen for each stage.
    plans: PlanChecksums,
    /// The file of each finished shard, by its index.
    finished: BTreeMap<u64, &'a Path>,
    /// The same for interrupted shards, which are no fault if a finished copy comes too.
    unfinished: BTreeMap<u64, &'a Path>,
    faults: Vec<String>,
}

impl<'a> ShardCheck<'a> {
    fn new(reference: ShardHeader<'a>) -> Self {
        Self {
            reference,
            plans: PlanChecksums::new(),
            finished: BTreeMap::new(),
            unfinished: BTreeMap::new(),
            faults: Vec::new(),
        }
    }

    fn add(&mut self, FileResult { file, result }: &FileResult<'a>) {
        let ShardHeader { shard, problem, plans } = result.header();
        let name = format!("shard {shard} in {}", file.display());
        if problem != self.reference.problem {
            let summary = problem.lines().next().unwrap_or_default();
            return self.faults.push(format!("{name} is from another problem ({summary})"));
        }
        let shards = self.reference.shard.of;
        if shard.of != shards {
            return self.faults.push(format!("{name} is from another division, not into {shards}"));
        }
        let Some(plans) = plans else {
            self.unfinished.insert(shard.index, file);
            return;
        };
        if let Some(first) = self.finished.insert(shard.index, file) {
            self.faults.push(format!(
                "shard {shard} is repeated, in {} and {}",
                first.display(),
                file.display()
            ));
        }
        if !self.is_planned_alike(plans) {
            self.faults.push(format!(
                "{name} cut the work differently; run all shards with the same options and release, or with the --engine that the earlier results name"
            ));
        }
    }

    fn is_planned_alike(&mut self, plans: &PlanChecksums) -> bool {
        plans.iter().all(|(stage, plan)| self.plans.entry(stage.clone()).or_insert(*plan) == plan)
    }

    /// Every fault.
    fn finish(mut self) -> Vec<String> {
        let shards = self.reference.shard.of;
        let mut missing = Vec::new();
        for index in (1..=shards).filter(|index| !self.finished.contains_key(index)) {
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
        self.faults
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
