//! The proof by families, as a job: each task closes one, or a quarter of one.

use itertools::iproduct;

use super::{
    Quest,
    closer::{Closer, Portion},
    family::Census,
    sieve::ColouringSieve,
};
use crate::{
    combinatorics::Scrambler,
    problem::peace::{ExactSearch, Fingerprint},
    schedule::{Cancelled, Job, Meter},
};

/// With fewer fixed segments than this the families are so few that a hard one would tip a shard.
const ENOUGH_FIXED: u32 = 2;

#[derive(Clone, Copy)]
pub(super) struct FamilyTask {
    /// Its number in the census.
    family: u64,
    portion: Portion,
}

pub(super) struct Families<'a> {
    quest: &'a Quest<'a>,
    census: Census,
    /// `None` if each family is one task.
    tasks: Option<Vec<FamilyTask>>,
    count: u64,
    /// Shards take one task each from every hand of this many.
    hand: u64,
    hands: Scrambler,
}

#[derive(Default)]
pub(super) struct FamilyScratch {
    closer: Closer,
    sieve: ColouringSieve,
}

impl<'a> Families<'a> {
    /// `None` if there are too many to number.
    pub fn new(quest: &'a Quest<'a>, shards: u64) -> Option<Self> {
        let census = Census::new(quest.referee.terrain, &quest.mesh, &quest.images);
        let families = census.count()?;
        let tasks = (shards > 1 && census.fixed_count() < ENOUGH_FIXED)
            .then(|| with_hard_ones_quartered(&census, families));
        let count = tasks.as_ref().map_or(families, |tasks| tasks.len() as u64);
        Some(Self {
            quest,
            census,
            tasks,
            count,
            hand: shards,
            hands: Scrambler::new(count / shards),
        })
    }

    /// About how many patches will be costed.
    pub fn work(&self) -> f64 {
        self.census.work()
    }
}

/// Quarters make their tables twice over, which is little beside the rest of a hard family's work.
fn with_hard_ones_quartered(census: &Census, families: u64) -> Vec<FamilyTask> {
    let (hard, easy): (Vec<u64>, Vec<u64>) =
        (0..families).partition(|&family| census.family(family).is_hard());
    let quarters =
        iproduct!(hard, Portion::QUARTERS).map(|(family, portion)| FamilyTask { family, portion });
    quarters
        .chain(easy.into_iter().map(|family| FamilyTask { family, portion: Portion::Whole }))
        .collect()
}

impl Job for Families<'_> {
    type Task = FamilyTask;
    type Scratch = FamilyScratch;
    type Total = ();

    fn task_count(&self) -> u64 {
        self.count
    }

    /// A hand has tasks of about one size, so that shards are even. Whole hands are scrambled, so
    /// that progress is steady. Stored checkpoints and shards rest on this formula.
    fn task(&self, number: u64) -> FamilyTask {
        let hand = number / self.hand;
        let place = if hand < self.hands.count {
            self.hands.apply(hand) * self.hand + number % self.hand
        } else {
            number
        };
        match &self.tasks {
            Some(tasks) => tasks[place as usize],
            None => FamilyTask { family: place, portion: Portion::Whole },
        }
    }

    fn run(
        &self,
        task: FamilyTask,
        scratch: &mut FamilyScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let quest = self.quest;
        quest.referee.check(meter)?;
        let FamilyScratch { closer, sieve } = scratch;
        let family = self.census.family(task.family);
        closer.close(quest, &family, task.portion, meter, &mut |member, meter| {
            sieve.add(quest, member, quest.mesh.squares_left(member), meter)
        })?;
        sieve.flush(quest, meter)?;
        quest.referee.note_boards();
        Ok(())
    }
}

impl ExactSearch for Families<'_> {
    /// The halves, and how the largest family is cut into quarters.
    fn describe(&self, fingerprint: &mut Fingerprint) {
        let largest = self.census.family(0);
        fingerprint.add([largest.rows, largest.columns].iter().flat_map(|it| it.halves.masks()));
        for (portion, half) in iproduct!(Portion::QUARTERS, 0..2) {
            fingerprint.add(portion.rows(&largest, half));
        }
    }

    fn describe_task(&self, task: FamilyTask, fingerprint: &mut Fingerprint) {
        for (fixed, counts) in self.census.family(task.family).key() {
            fingerprint.add([fixed, counts[0] as u64, counts[1] as u64]);
        }
        if let Portion::Quarter(firsts) = task.portion {
            fingerprint.add(firsts.map(|first| first as u64));
        }
    }
}
