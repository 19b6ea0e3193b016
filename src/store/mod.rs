//! What outlives a process: checkpoints, shard results and safely written files.

mod atomic;
mod checkpoint;
mod ledger;
mod lock;
mod outputs;
mod ranges;
mod shard;
mod target;

pub(crate) use atomic::write_atomically;
pub(crate) use ledger::Ledger;
pub(crate) use outputs::{NamedPath, check_outputs};
pub(crate) use shard::{PlanChecksums, SHARD_FORMAT, Shard, ShardHeader, checksum};
