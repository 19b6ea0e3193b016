//! Shard results, and adding them up.

use std::{
    collections::BTreeMap,
    io::Read,
    path::{Path, PathBuf},
};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Question, Sums};
use crate::{Error, board::Place, format, schedule::Total, store::Shard};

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

/// The whole count, if `paths` hold each shard of one problem exactly once. Otherwise names every fault.
pub(crate) fn merge(paths: &[PathBuf]) -> Result<(Place, Sums), Error> {
    let (mut results, mut faults) = (Vec::new(), Vec::new());
    for path in paths {
        match ShardResult::read_all(path) {
            Ok(all) => results.extend(all.into_iter().map(|result| (path.display(), result))),
            Err(fault) => faults.push(format!("{} {fault}", path.display())),
        }
    }
    // Most files decide what the problem is, so that the stray one is the one that gets named.
    let kinds = results.iter().map(|(_, result)| (&result.problem, result.shard.of)).counts();
    let Some((_, model)) =
        results.iter().rev().max_by_key(|(_, result)| kinds[&(&result.problem, result.shard.of)])
    else {
        return Err(Error::new(faults.join("; ")));
    };
    let mut total = Sums::default();
    let mut seen: BTreeMap<u64, String> = BTreeMap::new();
    let mut unfinished = BTreeMap::new();
    for (file, result) in &results {
        let (shard, summary) = (result.shard, result.problem.lines().next().unwrap_or_default());
        match &result.sums {
            _ if result.problem != model.problem => {
                faults.push(format!("shard {shard} in {file} is from another problem ({summary})"))
            }
            _ if shard.of != model.shard.of => faults.push(format!(
                "shard {shard} in {file} is from another division, not into {}",
                model.shard.of
            )),
            None => {
                _ = unfinished.insert(shard.index, format!("shard {shard} in {file} is unfinished"))
            }
            Some(sums) => {
                if let Some(first) = seen.insert(shard.index, file.to_string()) {
                    faults.push(format!("shard {shard} is repeated, in {first} and {file}"));
                }
                if sums
                    .plans
                    .iter()
                    .any(|(stage, plan)| total.plans.entry(stage.clone()).or_insert(*plan) != plan)
                {
                    faults.push(format!("shard {shard} in {file} cut the work differently; run all shards with the same options and release"));
                }
                total.symmetries = sums.symmetries;
                sums.by_queens.iter().for_each(|(&queens, sum)| {
                    total.by_queens.entry(queens).or_default().absorb(sum.clone())
                });
            }
        }
    }
    let absent = (1..=model.shard.of).filter(|index| !seen.contains_key(index));
    let (begun, missing): (Vec<u64>, Vec<u64>) =
        absent.partition(|index| unfinished.contains_key(index));
    faults.extend(begun.iter().map(|index| unfinished[index].clone()));
    if !missing.is_empty() {
        let runs = missing
            .iter()
            .map(|&index| (index, index))
            .coalesce(|a, b| if a.1 + 1 == b.0 { Ok((a.0, b.1)) } else { Err((a, b)) });
        let name = |index| Shard { index, ..model.shard };
        let names = runs
            .map(|(first, last)| {
                if first == last {
                    name(first).to_string()
                } else {
                    format!("{} to {}", name(first), name(last))
                }
            })
            .join(", ");
        faults.push(if missing.len() == 1 {
            format!("shard {names} is missing")
        } else {
            format!("shards {names} are missing")
        });
    }
    if !faults.is_empty() {
        return Err(Error::new(faults.join("; ")));
    }
    Ok((model.place.parse().map_err(Error::new)?, total))
}
