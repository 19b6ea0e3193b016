//! What the meters of one pool share with each other and with its monitor.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;

use super::{CellId, Control, Method, Timeline, Totals, TreeMap};

const IDLE: u32 = u32::MAX;

/// What a meter sends to the monitor. It has running totals, so that a dropped report loses
/// nothing.
pub(super) struct WorkerReport {
    pub lane: usize,
    pub at: f64,
    pub totals: Totals,
}

/// What the monitor needs apart from the workers' reports. It is kept under a lock, so none of it
/// is dropped.
#[derive(Default)]
pub(super) struct RunStatus {
    pub method: Method,
    /// The progress that was made before this run, and the solutions found in it.
    pub resumed: f64,
    pub resumed_found: u128,
    /// The seconds spent adding up the workers' totals.
    pub collector: f64,
    pub final_totals: Option<FinalTotals>,
}

/// The time and the totals at the end of a run.
pub(super) struct FinalTotals {
    pub seconds: f64,
    /// For each lane.
    pub totals: Vec<Totals>,
}

pub(super) struct SharedState {
    pub control: Arc<Control>,
    /// The time on the control's clock, which pools may share, at which this pool began.
    began: f64,
    pub status: Mutex<RunStatus>,
    pub timeline: Option<Timeline>,
    pub map: Option<TreeMap>,
    /// For each lane, the cell that it is working in. An idle worker sends no reports to say so.
    places: Vec<CachePadded<AtomicU32>>,
}

impl SharedState {
    pub fn new(control: Arc<Control>, lanes: usize) -> Self {
        Self {
            began: control.seconds(),
            control,
            status: Mutex::default(),
            timeline: None,
            map: None,
            places: (0..lanes).map(|_| AtomicU32::new(IDLE).into()).collect(),
        }
    }

    /// Seconds since the pool began, pauses left out.
    pub fn seconds(&self) -> f64 {
        (self.control.seconds() - self.began).max(0.0)
    }

    pub fn set_place(&self, lane: usize, place: Option<CellId>) {
        self.places[lane].store(place.map_or(IDLE, |cell| cell.0), Relaxed);
    }

    pub fn place(&self, lane: usize) -> Option<CellId> {
        let place = self.places[lane].load(Relaxed);
        (place != IDLE).then_some(CellId(place))
    }
}
