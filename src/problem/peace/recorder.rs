//! Checks and keeps what the searches find: the best armies so far, and the optimal boards.

use std::{
    collections::BTreeSet,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use itertools::Itertools;
use parking_lot::Mutex;

use super::{Armies, PeaceBoard};
use crate::{
    Error,
    board::{Square, Symmetry, naive},
    schedule::{Cancelled, Control, Meter},
    store::Ledger,
};

/// The most optimal boards that are listed, which bounds the memory.
const MAX_BOARDS: usize = 200_000;

/// Fails if there are too many optimal `boards`, which have armies of `size`.
pub(super) fn check_listing_size(boards: usize, size: usize) -> Result<(), Error> {
    if boards > MAX_BOARDS {
        return Err(Error::new(format!(
            "the largest army is {size}, but it has over {MAX_BOARDS} optimal boards: too many to list"
        )));
    }
    Ok(())
}

/// The armies that were the best from a moment on.
struct Improvement {
    seconds: f64,
    armies: Armies,
}

/// When armies of a size were first found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gain {
    pub seconds: f64,
    pub size: usize,
}

/// The best armies so far, with every earlier best. Workers share it, and the front end watches it.
#[derive(Default)]
pub(crate) struct BestArmies {
    records: Mutex<Vec<Improvement>>,
    size: AtomicUsize,
}

impl BestArmies {
    pub fn best(&self) -> Armies {
        self.records.lock().last().map(|record| record.armies.clone()).unwrap_or_default()
    }

    /// When each size was reached.
    pub fn history(&self) -> Vec<Gain> {
        self.records
            .lock()
            .iter()
            .map(|record| Gain { seconds: record.seconds, size: record.armies.size() })
            .collect()
    }
}

/// What an exact search looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PeaceGoal {
    /// Armies larger than the best so far.
    Larger,
    /// Every board with armies of this size.
    Every(usize),
}

impl PeaceGoal {
    /// The search's name in a checkpoint.
    pub fn stage(self) -> &'static str {
        match self {
            Self::Larger => "proof",
            Self::Every(_) => "boards",
        }
    }

    pub fn activity(self) -> &'static str {
        match self {
            Self::Larger => "proving that no army is larger",
            Self::Every(_) => "listing the optimal boards",
        }
    }
}

/// What the searches report to. It verifies their armies, saves them in the ledger, tells them the
/// size to beat, and cancels the run at the time limit.
pub(super) struct Recorder<'a> {
    pub peace_board: &'a PeaceBoard,
    best_armies: Arc<BestArmies>,
    control: &'a Control,
    ledger: &'a Ledger,
    /// In seconds from the start.
    pub deadline: f64,
    /// Boards for `PeaceGoal::Every`, each the least of its images and their colour swaps. One side
    /// may have queens to spare.
    found: Mutex<BTreeSet<Armies>>,
    /// How many of `found` the ledger has.
    saved_boards: AtomicUsize,
}

impl<'a> Recorder<'a> {
    pub fn new(
        peace_board: &'a PeaceBoard,
        best_armies: Arc<BestArmies>,
        control: &'a Control,
        ledger: &'a Ledger,
        time_limit: Option<f64>,
    ) -> Result<Self, Error> {
        let found = Mutex::new(ledger.recall("boards")?.unwrap_or_default());
        let recorder = Self {
            peace_board,
            best_armies,
            control,
            ledger,
            deadline: time_limit.unwrap_or(f64::INFINITY),
            found,
            saved_boards: 0.into(),
        };
        recorder.offer(ledger.recall("best")?.unwrap_or_default());
        Ok(recorder)
    }

    pub fn best(&self) -> Armies {
        self.best_armies.best()
    }

    /// The size that both armies must reach to matter for `goal`.
    #[inline]
    pub fn target(&self, goal: PeaceGoal) -> usize {
        match goal {
            PeaceGoal::Larger => self.best_armies.size.load(Relaxed) + 1,
            PeaceGoal::Every(size) => size,
        }
    }

    /// Whether larger armies would need more squares than there are.
    pub fn is_board_full(&self) -> bool {
        2 * self.target(PeaceGoal::Larger) > self.peace_board.lines.squares.len()
    }

    /// Like [`Meter::check`], after cancelling the run if the time is up.
    pub fn check(&self, meter: &mut Meter) -> Result<(), Cancelled> {
        if meter.seconds() >= self.deadline {
            self.control.cancel();
        }
        meter.check()
    }

    /// Like [`Meter::work`], with this `check`.
    #[inline]
    pub fn work(&self, nodes: u64, meter: &mut Meter) -> Result<(), Cancelled> {
        meter.count(nodes);
        if meter.is_due() { self.check(meter) } else { Ok(()) }
    }

    pub fn report(&self, goal: PeaceGoal, armies: Armies) {
        match goal {
            PeaceGoal::Larger => self.offer(armies),
            PeaceGoal::Every(_) => {
                let mut found = self.found.lock();
                if found.len() <= MAX_BOARDS {
                    found.insert(self.canonical(&armies));
                }
            }
        }
    }

    /// Keeps `armies` if they are the largest yet.
    pub fn offer(&self, mut armies: Armies) {
        let size = armies.size();
        let mut records = self.best_armies.records.lock();
        if size >= self.target(PeaceGoal::Larger) {
            armies.white.truncate(size);
            armies.black.truncate(size);
            self.verify(&armies);
            self.ledger.note("best", &armies);
            records.push(Improvement { seconds: self.control.seconds(), armies });
            self.best_armies.size.store(size, Relaxed);
        }
    }

    /// Must be called at the end of each task, so that the ledger has a task's boards before it
    /// records the task as done.
    pub fn save_boards(&self) {
        let found = self.found.lock();
        if self.saved_boards.swap(found.len(), Relaxed) != found.len() {
            self.ledger.note("boards", &*found);
        }
    }

    /// Every board with two armies of the best size, up to symmetry and colour swap.
    pub fn boards(&self) -> Result<Vec<Armies>, Error> {
        let size = self.best().size();
        let found = self.found.lock();
        let mut boards = BTreeSet::from_iter((size == 0).then(Armies::default));
        for armies in found.iter() {
            let choices = |army: &[Square]| Vec::from(army).into_iter().combinations(size);
            for (white, black) in choices(&armies.white).cartesian_product(choices(&armies.black)) {
                boards.insert(self.canonical(&Armies { white, black }));
                check_listing_size(boards.len().max(found.len()), size)?;
            }
        }
        boards.iter().for_each(|armies| self.verify(armies));
        Ok(boards.into_iter().collect())
    }

    fn verify(&self, armies: &Armies) {
        assert!(
            naive::is_peaceable(&self.peace_board.board, &armies.white, &armies.black),
            "a search found armies that attack"
        );
    }

    /// The least of the images of `armies` under the board's symmetries and the colour swap.
    fn canonical(&self, armies: &Armies) -> Armies {
        let board = &self.peace_board.board;
        let image = |symmetry: Symmetry, army: &[Square]| {
            symmetry.image(army, board.rows(), board.columns())
        };
        let images = self.peace_board.group.iter().map(|&symmetry| {
            let one = image(symmetry, &armies.white);
            let other = image(symmetry, &armies.black);
            if one < other {
                Armies { white: one, black: other }
            } else {
                Armies { white: other, black: one }
            }
        });
        images.min().expect("the identity is always a symmetry")
    }
}
