//! Chooses the symmetries and the size of the tasks of a colour split.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    layout::SplitLayout,
    price,
    segments::{LineFamily, Segments},
    splits,
    tiles::{Tiles, Tiling},
};
use crate::{
    Count, Error,
    board::{Puzzle, Symmetry},
    engine::{PlanOptions, Resources, costs::COSTS, estimate::Priced},
    random::FixedRandom,
    rule::Rule,
};

/// A split is cut into about this many tiles each way, which gives some hundreds of tasks.
const TILES_ACROSS: usize = 28;
/// The longest side of a tile. At this size listing takes a few percent of the time, even if no
/// list is cached.
const LARGEST_TILE: usize = 16;
/// A tile that spans all sets of inner rows is this many times narrower the other way, so that it
/// still takes only seconds.
const NARROWING: usize = 4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ColourPlan {
    puzzle: Puzzle,
    /// The symmetries that are used, the identity first.
    group: Vec<Symmetry>,
    /// One for each of the puzzle's splits.
    tilings: Vec<Tiling>,
}

impl ColourPlan {
    pub(in crate::engine) fn priced(
        puzzle: &Puzzle,
        options: &PlanOptions,
    ) -> Result<Priced<Self>, Error> {
        let group = if options.rules.has(Rule::Symmetry) {
            puzzle.symmetries()
        } else {
            vec![Symmetry::IDENTITY]
        };
        let random = &mut FixedRandom::new(0);
        let segments = Segments::new(puzzle);
        let mut tilings = Vec::new();
        for split in splits(puzzle)? {
            options.control.check()?;
            let layout = SplitLayout::new(&segments, &group, split);
            let square =
                (layout.sets[LineFamily::EvenRows].len() / TILES_ACROSS).clamp(1, LARGEST_TILE);
            let side = if layout.shares_subsets() { square.div_ceil(NARROWING) } else { square };
            tilings.push(Tiling {
                side,
                seconds: price::seconds(&layout, &COSTS.colour, random) as f32,
            });
        }
        let seconds = tilings.iter().map(|tiling| f64::from(tiling.seconds)).sum();
        Ok(Priced { plan: Self { puzzle: puzzle.clone(), group, tilings }, seconds })
    }

    pub fn describe(&self) -> String {
        match self.group.len() {
            1 => "light and dark squares apart".to_owned(),
            symmetries => format!("light and dark apart, {symmetries} symmetries"),
        }
    }

    pub fn run(&self, resources: &Resources, stage: &str) -> Result<Count, Error> {
        let splits = splits(&self.puzzle)?;
        if splits.len() != self.tilings.len() || self.tilings.iter().any(|tiling| tiling.side == 0)
        {
            return Err(Error::new("the stored plan is damaged: its tiles do not fit its board"));
        }
        let segments = Arc::new(Segments::new(&self.puzzle));
        let layouts =
            splits.into_iter().map(|split| SplitLayout::new(&segments, &self.group, split));
        let tiles = Tiles::new(&segments, layouts.zip(self.tilings.iter().copied()), resources)?;
        resources.run(stage, &tiles)
    }
}
