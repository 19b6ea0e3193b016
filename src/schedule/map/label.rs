//! What a cell of the map stands for, and how it is named and drawn.

use std::{ops::Range, sync::Arc};

use super::Work;
use crate::{
    board::Square,
    schedule::{Cancelled, Control},
};

#[derive(Clone)]
pub(crate) enum CellLabel {
    /// One more square is chosen.
    Choice(Square),
    /// The parent's later choices, which were split off together.
    Rest,
    /// Tasks with nothing but their numbers to tell them by.
    Tasks(Range<u64>),
    Region(Arc<dyn Region>),
}

impl CellLabel {
    /// In a few words, for a board with `rows` rows.
    pub fn name(&self, rows: usize) -> String {
        match self {
            Self::Choice(square) => square.name(rows),
            Self::Rest => "later choices".to_owned(),
            Self::Tasks(tasks) if tasks.end - tasks.start == 1 => format!("task {}", tasks.end),
            Self::Tasks(tasks) => format!("tasks {} to {}", tasks.start + 1, tasks.end),
            Self::Region(region) => region.name(rows),
        }
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Choice(ours), Self::Choice(theirs)) => ours == theirs,
            (Self::Region(ours), Self::Region(theirs)) => Arc::ptr_eq(ours, theirs),
            _ => false,
        }
    }
}

/// What to draw on the board for a piece of work.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct BoardOverlay {
    /// Where queens stand.
    pub chosen: Vec<Square>,
    /// The squares behind a cut or a frontier.
    pub behind: Vec<Square>,
    /// The cut or the frontier itself.
    pub edge: Vec<Square>,
    /// The squares of the edge that this piece is about.
    pub marked: Vec<Square>,
}

/// A choice below a cell, with the work of its subtree.
pub(crate) struct ChoiceWork {
    pub choice: Square,
    pub work: Work,
}

/// A part of a job that an engine can name and draw, such as one case of a join. Names and pictures
/// are made only when they are shown.
pub(crate) trait Region: Send + Sync {
    /// A few words, for a board with `rows` rows.
    fn name(&self, rows: usize) -> String;

    /// A note on how to read the region's figures.
    fn remark(&self) -> Option<String> {
        None
    }

    fn overlay(&self) -> BoardOverlay {
        BoardOverlay::default()
    }

    /// Searches again below `choices`, to measure each next one. `None` if this is no search.
    fn measure_choices(
        &self,
        _choices: &[Square],
        _control: Arc<Control>,
    ) -> Result<Option<Vec<ChoiceWork>>, Cancelled> {
        Ok(None)
    }
}

/// A region with nothing but a name.
impl Region for String {
    fn name(&self, _: usize) -> String {
        self.clone()
    }
}
