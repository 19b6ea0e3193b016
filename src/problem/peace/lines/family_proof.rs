//! The proof by families, as a job. Each task searches one family, or a quarter of one.

use itertools::iproduct;

use super::{
    LinesContext,
    family::FamilyList,
    family_bound::{FamilyBounder, FamilyPart},
    single::ColouringSolver,
};
use crate::{
    combinatorics::Scrambler,
    problem::peace::{ExactSearch, Fingerprint},
    schedule::{Cancelled, Job, Meter},
};

/// With fewer fixed segments than this there are so few families that one hard family would
/// unbalance the shards.
const ENOUGH_FIXED: u32 = 2;

#[derive(Clone, Copy)]
pub(super) struct FamilyTask {
    /// The family's number in the list.
    family: u64,
    part: FamilyPart,
}

pub(super) struct FamilyProof<'a> {
    context: &'a LinesContext<'a>,
    family_list: FamilyList,
    /// `None` if each family is one task.
    tasks: Option<Vec<FamilyTask>>,
    count: u64,
    /// The number of shards. Each takes one task from every block of this many consecutive tasks.
    block: u64,
    blocks: Scrambler,
}

#[derive(Default)]
pub(super) struct FamilyScratch {
    bounder: FamilyBounder,
    solver: ColouringSolver,
}

impl<'a> FamilyProof<'a> {
    /// `None` if there are too many to number.
    pub fn new(context: &'a LinesContext<'a>, shards: u64) -> Option<Self> {
        let family_list =
            FamilyList::new(context.recorder.peace_board, &context.incidence, &context.images);
        let families = family_list.count()?;
        let tasks = (shards > 1 && family_list.fixed_count() < ENOUGH_FIXED)
            .then(|| with_hard_ones_quartered(&family_list, families));
        let count = tasks.as_ref().map_or(families, |tasks| tasks.len() as u64);
        Some(Self {
            context,
            family_list,
            tasks,
            count,
            block: shards,
            blocks: Scrambler::new(count / shards),
        })
    }

    /// About how many costs of quadrants will be worked out.
    pub fn work(&self) -> f64 {
        self.family_list.work()
    }
}

/// The tasks when each hard family is cut into four. The quarters then work out each table twice,
/// which is little beside the rest of a hard family's work.
fn with_hard_ones_quartered(family_list: &FamilyList, families: u64) -> Vec<FamilyTask> {
    let (hard, easy): (Vec<u64>, Vec<u64>) =
        (0..families).partition(|&family| family_list.family(family).is_hard());
    let quarters =
        iproduct!(hard, FamilyPart::QUARTERS).map(|(family, part)| FamilyTask { family, part });
    quarters
        .chain(easy.into_iter().map(|family| FamilyTask { family, part: FamilyPart::Whole }))
        .collect()
}

impl Job for FamilyProof<'_> {
    type Task = FamilyTask;
    type Scratch = FamilyScratch;
    type Total = ();

    fn task_count(&self) -> u64 {
        self.count
    }

    /// The tasks of a block have about the same size, so that shards are even. Whole blocks are
    /// shuffled, so that progress is steady. Stored checkpoints and shards depend on this formula.
    fn task(&self, number: u64) -> FamilyTask {
        let block = number / self.block;
        let place = if block < self.blocks.count {
            self.blocks.apply(block) * self.block + number % self.block
        } else {
            number
        };
        match &self.tasks {
            Some(tasks) => tasks[place as usize],
            None => FamilyTask { family: place, part: FamilyPart::Whole },
        }
    }

    fn run(
        &self,
        task: FamilyTask,
        scratch: &mut FamilyScratch,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let context = self.context;
        context.recorder.check(meter)?;
        let FamilyScratch { bounder, solver } = scratch;
        let family = self.family_list.family(task.family);
        bounder.refute(context, &family, task.part, meter, &mut |member, meter| {
            solver.add(context, member, context.incidence.squares_left(member), meter)
        })?;
        solver.flush(context, meter)?;
        context.recorder.save_boards();
        Ok(())
    }
}

impl ExactSearch for FamilyProof<'_> {
    /// The halves, and how the largest family is cut into quarters.
    fn describe(&self, fingerprint: &mut Fingerprint) {
        let largest = self.family_list.family(0);
        fingerprint.add([largest.rows, largest.columns].iter().flat_map(|it| it.halves.masks()));
        for (part, half) in iproduct!(FamilyPart::QUARTERS, 0..2) {
            fingerprint.add(part.rows(&largest, half));
        }
    }

    fn describe_task(&self, task: FamilyTask, fingerprint: &mut Fingerprint) {
        for (fixed, counts) in self.family_list.family(task.family).key() {
            fingerprint.add([fixed, counts[0] as u64, counts[1] as u64]);
        }
        if let FamilyPart::Quarter(firsts) = task.part {
            fingerprint.add(firsts.map(|first| first as u64));
        }
    }
}
