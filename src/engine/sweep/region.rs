//! Describes the stages of a sweep for the map of a run.

use std::{ops::Range, sync::Arc};

use crate::{
    board::Square,
    schedule::{BoardOverlay, Region},
};

pub(super) struct StageRegion {
    /// The squares of the whole pass, in the order that it takes them.
    pub order: Arc<[Square]>,
    /// The places in `order` of the squares that this stage takes in.
    pub squares: Range<usize>,
    /// From 0.
    pub number: usize,
    pub stages: usize,
}

impl Region for StageRegion {
    fn name(&self, _: usize) -> String {
        format!("stage {} of {}", self.number + 1, self.stages)
    }

    fn overlay(&self) -> BoardOverlay {
        let (done, to_come) = self.order.split_at(self.squares.start);
        let touches = |square: &Square, other: &Square| {
            square.row.abs_diff(other.row) + square.column.abs_diff(other.column) == 1
        };
        let (edge, behind) =
            done.iter().partition(|square| to_come.iter().any(|other| touches(square, other)));
        BoardOverlay {
            chosen: Vec::new(),
            behind,
            edge,
            marked: self.order[self.squares.clone()].to_vec(),
        }
    }
}
