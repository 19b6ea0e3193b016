//! The proof by families, as a job: each task closes one.

use super::{Quest, closer::Closer, family::Census, sieve::ColouringSieve};
use crate::{
    combinatorics::Scrambler,
    schedule::{Cancelled, Job, Meter},
};

pub(super) struct Families<'a> {
    quest: &'a Quest<'a>,
    census: Census,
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
        let count = census.count()?;
        Some(Self { quest, census, count, hand: shards, hands: Scrambler::new(count / shards) })
    }

    /// About how many patches will be costed.
    pub fn work(&self) -> f64 {
        self.census.work()
    }
}

impl Job for Families<'_> {
    /// The family's number in the census.
    type Task = u64;
    type Scratch = FamilyScratch;
    type Total = ();

    fn task_count(&self) -> u64 {
        self.count
    }

    /// A hand has families of about one size, so that shards are even. Whole hands are scrambled, so
    /// that progress is steady. Stored checkpoints and shards rest on this formula.
    fn task(&self, number: u64) -> u64 {
        let hand = number / self.hand;
        if hand < self.hands.count {
            self.hands.apply(hand) * self.hand + number % self.hand
        } else {
            number
        }
    }

    fn run(
        &self,
        number: u64,
        scratch: &mut FamilyScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let quest = self.quest;
        quest.referee.check(meter)?;
        let FamilyScratch { closer, sieve } = scratch;
        closer.close(quest, &self.census.family(number), meter, &mut |member, meter| {
            sieve.add(quest, member, quest.mesh.squares_left(member), meter)
        })?;
        sieve.flush(quest, meter)?;
        quest.referee.note_boards();
        Ok(())
    }
}
