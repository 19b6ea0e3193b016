//! What a plan is asked to respect.

use super::Engine;
use crate::rule::Rules;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlanOptions {
    pub engine: Engine,
    pub rules: Rules,
    pub depth: Option<usize>,
    pub memory: usize,
    /// Set when a ledger records the run: the shards that it is shared among.
    pub shards: Option<u64>,
}
