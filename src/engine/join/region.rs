//! Describes the cuts and cases of a join for the map of a run.

use std::sync::Arc;

use super::cut_plan::CutPlan;
use crate::{
    board::{Square, bits},
    figures::counted,
    schedule::{BoardOverlay, Region},
};

impl Region for CutPlan {
    fn name(&self, _: usize) -> String {
        format!("two halves, cut after line {} of {}", self.row, self.part.puzzle.height())
    }

    /// The bottom half is shaded, and the queens of an example stand on the top half.
    fn overlay(&self) -> BoardOverlay {
        let all = bits::low(self.part.puzzle.width);
        let far_rows = self.row..self.part.puzzle.height();
        let behind = far_rows.flat_map(|row| self.squares(row, all)).collect();
        BoardOverlay { chosen: self.part.fixed.clone(), behind, ..BoardOverlay::default() }
    }
}

impl CutPlan {
    /// The squares in `columns` of `row`, on the user's board.
    fn squares(&self, row: usize, columns: u64) -> impl Iterator<Item = Square> {
        bits::ones(columns).map(move |column| self.part.unturned(Square::new(row, column)))
    }
}

pub(super) struct CaseRegion {
    pub cut_plan: Arc<CutPlan>,
    pub top_queens: usize,
    /// The indexed columns that the top half takes.
    pub taken: u64,
}

impl Region for CaseRegion {
    fn name(&self, _: usize) -> String {
        let queens = counted(self.top_queens, "queen");
        format!("{queens} in the lit half, {} on marked lines", self.taken.count_ones())
    }

    fn overlay(&self) -> BoardOverlay {
        let marked =
            self.cut_plan.squares(self.cut_plan.row.saturating_sub(1), self.taken).collect();
        BoardOverlay { marked, ..self.cut_plan.overlay() }
    }
}
