//! `lines`: proves the largest armies by branch and bound on the colours of the rows and columns.
//!
//! No segment holds queens of both armies, so each segment can be called white or black, and a
//! square can hold a queen when its four segments agree. A *colouring* gives a colour to every row
//! and column segment. That leaves each square to white, to black or to neither, and only the
//! diagonals open. To *refute* a colouring is to show that it has no armies of the *target* size,
//! which is one more than the best so far. A proof refutes every colouring.
//!
//! # Example
//!
//! Take the target 3 on a 4×4 board, and colour the top two rows and the left two columns white:
//!
//! ```text
//! w w . .
//! w w . .
//! . . b b
//! . . b b
//! ```
//!
//! Each army is left four squares, which would be enough. But all eight lie on three falling
//! diagonals, which have 1, 2 and 1 squares of each colour. A diagonal serves only one army, so
//! both together have at most 4 queens, and not the 6 that are needed. The colouring is refuted.
//! [`sharing`] makes a general bound of this, by Lagrangian relaxation.
//!
//! # The steps
//!
//! 1. [`family`] sorts the colourings into *families*, by how many segments are white in each half
//!    of the board. [`family_proof`] makes a task of each.
//! 2. [`family_bound`] refutes nearly all members of a family at once, with the bound split over
//!    the four [`quadrants`].
//! 3. [`single`] tries the bound for the whole board on each colouring that survives.
//! 4. [`branch`] solves the last few exactly, by minimum cuts and branching on diagonals.
//!
//! Where it is less work, as on tiny boards, an [`enumeration`] of the colourings replaces steps 1
//! and 2.

mod branch;
mod enumeration;
mod family;
mod family_bound;
mod family_proof;
mod incidence;
mod quadrants;
mod sharing;
mod single;
mod symmetry;
#[cfg(test)]
mod tests;

use enumeration::Enumeration;
use family_proof::FamilyProof;
use incidence::Incidence;
use sharing::Patch;
use symmetry::ColouringSymmetry;

use super::{Fingerprint, PeaceGoal, Recorder, announce, construction, local, run_stage};
use crate::{
    Error,
    rule::Rules,
    schedule::WorkerPool,
    store::{Ledger, PlanChecksums},
    vector::Isa,
};

/// An upper limit on one core's speed, in the unit of [`Prover::work`]. It tells when a proof
/// cannot end within the time limit.
const MOST_BOUNDS_PER_SECOND: f64 = 2e9;

/// What every part of one exact search needs.
struct LinesContext<'a> {
    recorder: &'a Recorder<'a>,
    goal: PeaceGoal,
    incidence: Incidence,
    whole_board: Patch,
    images: Vec<ColouringSymmetry>,
    isa: Isa,
}

impl<'a> LinesContext<'a> {
    /// `None` if the board has too many segments.
    fn new(recorder: &'a Recorder<'a>, goal: PeaceGoal, rules: Rules) -> Option<Self> {
        let incidence = Incidence::new(&recorder.peace_board.lines)?;
        let images = ColouringSymmetry::all(recorder.peace_board, &incidence, rules);
        let whole_board = Patch::whole(&incidence);
        Some(Self { recorder, goal, incidence, whole_board, images, isa: Isa::best() })
    }

    /// The size that both armies must reach to matter. It never falls, so what was refuted stays so.
    #[inline]
    fn target(&self) -> usize {
        self.recorder.target(self.goal)
    }
}

/// A way to go through the colourings.
enum Prover<'a> {
    ByFamilies(FamilyProof<'a>),
    ByEnumeration(Enumeration<'a>),
}

impl<'a> Prover<'a> {
    /// Keeps the prover that a checkpoint has begun with, and otherwise takes the one with less
    /// work. For shards the choice depends on the board alone, so that they all choose alike.
    fn choose(context: &'a LinesContext<'a>, ledger: &Ledger) -> Self {
        let enumeration = Enumeration::new(context);
        let Some(families) = FamilyProof::new(context, ledger.shards()) else {
            return Self::ByEnumeration(enumeration);
        };
        let takes_families = if ledger.has_begun(context.goal.stage()) {
            false
        } else if ledger.has_begun(&families_stage(context.goal)) {
            true
        } else {
            // Where the armies fill the board, the enumeration skips nearly every colouring, since
            // it leaves an army too few squares.
            let is_full = ledger.shards() == 1 && context.recorder.is_board_full();
            !is_full && families.work() < enumeration.work()
        };
        if takes_families { Self::ByFamilies(families) } else { Self::ByEnumeration(enumeration) }
    }

    /// About how many bounds the prover will work out.
    fn work(&self) -> f64 {
        match self {
            Self::ByFamilies(families) => families.work(),
            Self::ByEnumeration(enumeration) => enumeration.work(),
        }
    }

    fn run(
        &self,
        context: &LinesContext,
        pool: &WorkerPool,
        ledger: &Ledger,
    ) -> Result<PlanChecksums, Error> {
        let peace_board = context.recorder.peace_board;
        let goal = context.goal;
        match self {
            Self::ByFamilies(families) => {
                run_stage(&families_stage(goal), families, peace_board, pool, ledger)
            }
            Self::ByEnumeration(enumeration) => {
                run_stage(goal.stage(), enumeration, peace_board, pool, ledger)
            }
        }
    }
}

/// The fingerprints of both provers' tasks, or `None` if the board is too large for either.
pub(super) fn fingerprints(recorder: &Recorder, rules: Rules, shards: u64) -> Option<[u32; 2]> {
    let context = LinesContext::new(recorder, PeaceGoal::Larger, rules)?;
    Some([
        Fingerprint::of(&FamilyProof::new(&context, shards)?, recorder.peace_board, shards),
        Fingerprint::of(&Enumeration::new(&context), recorder.peace_board, shards),
    ])
}

/// The name of the proof by families in a checkpoint. The enumeration uses the goal's own name.
fn families_stage(goal: PeaceGoal) -> String {
    format!("{} by families", goal.stage())
}

/// Looks for good armies by construction and local search, and then runs the exact search.
pub(super) fn search(
    recorder: &Recorder,
    goal: PeaceGoal,
    rules: Rules,
    pool: &WorkerPool,
    ledger: &Ledger,
) -> Result<PlanChecksums, Error> {
    let context = LinesContext::new(recorder, goal, rules);
    if goal == PeaceGoal::Larger {
        announce(pool, "lines", "colourings", "improving a start by local search");
        let starts = construction::build(recorder.peace_board);
        recorder.offer(starts[0].clone());
        let prover = context.as_ref().map(|context| Prover::choose(context, ledger));
        let work = prover.map(|prover| prover.work() / ledger.shards() as f64);
        // An unfinished proof is lost without a checkpoint. So if it cannot end within the time
        // limit, local search gets all the time.
        let can_end = |&work: &f64| {
            ledger.is_durable()
                || work < MOST_BOUNDS_PER_SECOND * pool.threads() as f64 * recorder.deadline
        };
        local::improve(
            recorder,
            &starts,
            work.filter(can_end).unwrap_or(f64::INFINITY),
            &pool.with_share(0.0),
        )?;
    }
    announce(pool, "lines", "colourings", goal.activity());
    match &context {
        Some(context) => Prover::choose(context, ledger).run(context, pool, ledger),
        // The local search has ended, so the armies fill the board and cannot be larger.
        None if goal == PeaceGoal::Larger => Ok(PlanChecksums::new()),
        None => Err(Error::new("the board has too many segments to list its optimal boards")),
    }
}
