//! The first few N+k boards, found one after another.

use crate::{
    Count,
    board::Board,
    engine::Direction,
    problem::separate::{ArrangementCursor, Separation},
    tui::{browser::Listing, notice::Notice, run::Run},
};

/// A large window has room for about this many.
const MOST_BOARDS: usize = 24;

#[derive(Default)]
pub(super) struct FirstBoards {
    pub boards: Vec<Board>,
    walking: Option<Run<ArrangementCursor>>,
}

impl FirstBoards {
    pub fn start(separation: &Separation) -> Self {
        Self { boards: Vec::new(), walking: walk(separation, None) }
    }

    pub fn is_busy(&self) -> bool {
        self.walking.is_some()
    }

    pub fn stop(&mut self) {
        self.walking = None;
    }

    pub fn tick(&mut self, separation: &Separation, notice: &mut Notice) {
        let Some(cursor) = Run::finish(&mut self.walking, notice) else { return };
        if let Some(board) = cursor.board() {
            self.boards.push(board);
            self.walking =
                (self.boards.len() < MOST_BOARDS).then(|| walk(separation, Some(cursor))).flatten();
        }
    }
}

fn walk(
    separation: &Separation,
    from: Option<ArrangementCursor>,
) -> Option<Run<ArrangementCursor>> {
    separation.start(from, Direction::Forward, Count::default()).ok().map(Run::from)
}
