//! What the meters of one crew share with each other and with its monitor.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use crossbeam_utils::CachePadded;
use parking_lot::Mutex;

use super::{CellId, Control, Method, Timeline, Totals, TreeMap};

const IDLE: u32 = u32::MAX;

/// Running totals, so that a dropped report loses nothing.
pub(super) struct Update {
    pub lane: usize,
    pub at: f64,
    pub totals: Totals,
}

/// What a crew posts for its monitor apart from the reports.
#[derive(Default)]
pub(super) struct Bulletin {
    pub method: Method,
    pub resumed: f64,
    pub resumed_found: u128,
    pub collector: f64,
    pub ending: Option<Ending>,
}

/// How a run stood when it was over.
pub(super) struct Ending {
    pub seconds: f64,
    /// For each lane.
    pub totals: Vec<Totals>,
}

pub(super) struct Wiring {
    pub control: Arc<Control>,
    /// The time on the control's clock, which crews may share, at which this crew began.
    began: f64,
    pub bulletin: Mutex<Bulletin>,
    pub timeline: Option<Timeline>,
    pub map: Option<TreeMap>,
    /// For each lane, the cell that it is working in. An idle worker sends no reports to say so.
    places: Vec<CachePadded<AtomicU32>>,
}

impl Wiring {
    pub fn new(control: Arc<Control>, lanes: usize) -> Self {
        Self {
            began: control.seconds(),
            control,
            bulletin: Mutex::default(),
            timeline: None,
            map: None,
            places: (0..lanes).map(|_| AtomicU32::new(IDLE).into()).collect(),
        }
    }

    /// Seconds since the crew began, pauses left out.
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
