//! Feeds a monitor with the figures of workers that are not ours, such as another program's threads.

use std::sync::Arc;

use parking_lot::Mutex;

use super::{CellId, Timeline, Totals, TreeMap, WorkerKind};

/// One worker in a [`Frame`].
#[derive(Clone, Debug, Default)]
pub(crate) struct NamedWorker {
    pub name: String,
    pub totals: Totals,
    /// The cell of the map that it is working in.
    pub place: Option<CellId>,
}

/// Everything that a monitor shows, at one moment. A later frame may have other workers.
#[derive(Clone, Default)]
pub(crate) struct Frame {
    pub kind: WorkerKind,
    pub seconds: f64,
    pub is_final: bool,
    pub workers: Vec<NamedWorker>,
    /// It has a lane for each worker.
    pub timeline: Option<Timeline>,
    pub map: Option<TreeMap>,
}

/// Holds the latest frame until the monitor takes it. Clones share it.
#[derive(Clone, Default)]
pub(crate) struct FrameFeed(Arc<Mutex<Option<Frame>>>);

impl FrameFeed {
    pub fn post(&self, frame: Frame) {
        *self.0.lock() = Some(frame);
    }

    pub(super) fn take(&self) -> Option<Frame> {
        self.0.lock().take()
    }
}
