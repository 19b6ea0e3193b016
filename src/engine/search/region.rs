//! Describes the parts of a search for the map of a run, and measures the subtrees that the user
//! opens.

use std::sync::Arc;

use itertools::Itertools;

use super::{Move, SearchEngine, walk::Walk};
use crate::{
    board::Square,
    engine::parts::Part,
    rule::Rules,
    schedule::{BoardOverlay, Cancelled, ChoiceWork, Control, Meter, Region},
};

pub(super) struct PartRegion {
    pub part: Part,
    /// Whether the plan has no other part.
    pub is_alone: bool,
    pub engine: &'static dyn SearchEngine,
    pub rules: Rules,
}

impl Region for PartRegion {
    fn name(&self, rows: usize) -> String {
        let name = self.part.fixed.iter().map(|queen| queen.name(rows)).join(" ");
        match name.as_str() {
            "" if self.is_alone => "the whole tree".to_owned(),
            "" => "the rest".to_owned(),
            _ => name,
        }
    }

    fn remark(&self) -> Option<String> {
        let weight = self.part.weight;
        (weight > 1)
            .then(|| format!("mirror images are skipped, so each solution counts {weight} times"))
    }

    fn overlay(&self) -> BoardOverlay {
        BoardOverlay { chosen: self.part.fixed.clone(), ..BoardOverlay::default() }
    }

    fn measure_choices(
        &self,
        choices: &[Square],
        control: Arc<Control>,
    ) -> Result<Option<Vec<ChoiceWork>>, Cancelled> {
        let part = &self.part;
        let inspector = self.engine.inspector(&part.puzzle, self.rules);
        let above: Vec<Square> = choices.iter().map(|&choice| part.turned_square(choice)).collect();
        let mut measured = Vec::new();
        for step in inspector.moves(&above) {
            let Move::Place(queen) = step else { continue };
            let meter = &mut Meter::alone(control.clone());
            meter.count(1);
            inspector.search_below(&mut Walk {
                part,
                queens: [&above[..], &[queen]].concat(),
                meter,
            })?;
            measured.push(ChoiceWork { choice: part.unturned(queen), work: meter.work_so_far() });
        }
        Ok(Some(measured))
    }
}
