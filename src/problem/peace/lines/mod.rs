//! `lines`: every segment is white or black, and a square can hold a queen when its four agree.
//!
//! Once the rows and columns are coloured only the diagonals are open, and a bound (`sharing`) refutes
//! nearly every such colouring. A proof either closes whole `families` of them or `visit`s each. Both
//! pass what is left to the `sieve`.

mod branch;
mod closer;
mod families;
mod family;
mod image;
mod mesh;
mod quadrants;
mod sharing;
mod sieve;
#[cfg(test)]
mod tests;
mod visit;

use families::Families;
use image::Image;
use mesh::Mesh;
use sharing::Patch;
use visit::Visits;

use super::{Fingerprint, PeaceGoal, Referee, announce, camps, local, run_stage};
use crate::{
    Error,
    rule::Rules,
    schedule::Crew,
    store::{Ledger, Plans},
    vector::Isa,
};

/// No core gets through more of a prover's work, even where most of it is passed over.
const MOST_BOUNDS_PER_SECOND: f64 = 2e9;

/// What every part of one exact search needs.
struct Quest<'a> {
    referee: &'a Referee<'a>,
    goal: PeaceGoal,
    mesh: Mesh,
    whole_board: Patch,
    images: Vec<Image>,
    isa: Isa,
}

impl<'a> Quest<'a> {
    /// `None` if the board has too many segments.
    fn new(referee: &'a Referee<'a>, goal: PeaceGoal, rules: Rules) -> Option<Self> {
        let mesh = Mesh::new(&referee.terrain.lines)?;
        let images = Image::all(referee.terrain, &mesh, rules);
        let whole_board = Patch::whole(&mesh);
        Some(Self { referee, goal, mesh, whole_board, images, isa: Isa::best() })
    }

    /// The size that both armies must reach to matter. It never falls, so what was refuted stays so.
    #[inline]
    fn target(&self) -> usize {
        self.referee.target(self.goal)
    }
}

/// A way to go through the colourings.
enum Prover<'a> {
    Families(Families<'a>),
    Visits(Visits<'a>),
}

impl<'a> Prover<'a> {
    /// Goes on with the way that a checkpoint has begun. For shards the board alone decides, so that
    /// they all choose alike.
    fn choose(quest: &'a Quest<'a>, ledger: &Ledger) -> Self {
        let visits = Visits::new(quest);
        let Some(families) = Families::new(quest, ledger.shards()) else {
            return Self::Visits(visits);
        };
        let takes_families = if ledger.has_begun(quest.goal.stage()) {
            false
        } else if ledger.has_begun(&families_stage(quest.goal)) {
            true
        } else {
            // Where the armies fill the board, visits pass over nearly everything for lack of squares.
            let is_full = ledger.shards() == 1 && quest.referee.is_board_full();
            !is_full && families.work() < visits.work()
        };
        if takes_families { Self::Families(families) } else { Self::Visits(visits) }
    }

    /// About how many bounds it will work out.
    fn work(&self) -> f64 {
        match self {
            Self::Families(families) => families.work(),
            Self::Visits(visits) => visits.work(),
        }
    }

    fn run(
        &self,
        referee: &Referee,
        goal: PeaceGoal,
        crew: &Crew,
        ledger: &Ledger,
    ) -> Result<Plans, Error> {
        let terrain = referee.terrain;
        match self {
            Self::Families(families) => {
                run_stage(&families_stage(goal), families, terrain, crew, ledger)
            }
            Self::Visits(visits) => run_stage(goal.stage(), visits, terrain, crew, ledger),
        }
    }
}

/// Those of the families and of the visits, if the board can have both.
pub(super) fn fingerprints(referee: &Referee, rules: Rules, shards: u64) -> Option<[u32; 2]> {
    let quest = Quest::new(referee, PeaceGoal::Larger, rules)?;
    Some([
        Fingerprint::of(&Families::new(&quest, shards)?, referee.terrain, shards),
        Fingerprint::of(&Visits::new(&quest), referee.terrain, shards),
    ])
}

/// The name in a checkpoint. Visits have the goal's own.
fn families_stage(goal: PeaceGoal) -> String {
    format!("{} by families", goal.stage())
}

/// A constructed start, local search, and then the exact search.
pub(super) fn search(
    referee: &Referee,
    goal: PeaceGoal,
    rules: Rules,
    crew: &Crew,
    ledger: &Ledger,
) -> Result<Plans, Error> {
    let quest = Quest::new(referee, goal, rules);
    let prover = || quest.as_ref().map(|quest| Prover::choose(quest, ledger));
    if goal == PeaceGoal::Larger {
        announce(crew, "lines", "colourings", "improving a start by local search");
        let starts = camps::build(referee.terrain);
        referee.offer(starts[0].clone());
        let work = prover().map(|prover| prover.work() / ledger.shards() as f64);
        // Without a checkpoint, a proof that is stopped is of no use.
        let can_end = |&work: &f64| {
            ledger.is_durable()
                || work < MOST_BOUNDS_PER_SECOND * crew.threads() as f64 * referee.deadline
        };
        local::improve(
            referee,
            &starts,
            work.filter(can_end).unwrap_or(f64::INFINITY),
            &crew.portion(0.0),
        )?;
    }
    announce(crew, "lines", "colourings", goal.activity());
    match prover() {
        Some(prover) => prover.run(referee, goal, crew, ledger),
        // The local search has ended, so the armies fill the board and cannot be larger.
        None if goal == PeaceGoal::Larger => Ok(Plans::new()),
        None => Err(Error::new("the board has too many segments to list its optimal boards")),
    }
}
