//! What a plan is asked to respect.

use std::sync::Arc;

use super::Engine;
use crate::{rule::Rules, schedule::Control};

#[derive(Clone)]
pub(crate) struct PlanOptions {
    pub engine: Engine,
    pub rules: Rules,
    pub depth: Option<usize>,
    /// Without a depth: split a search just deep enough for this many tasks, not by their time.
    pub tasks: Option<usize>,
    pub memory: usize,
    /// Set when a ledger records the run: the shards that it is shared among.
    pub shards: Option<u64>,
    /// Planning waits while this is paused, and gives up once it is cancelled.
    pub control: Arc<Control>,
}
