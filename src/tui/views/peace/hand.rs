//! Armies placed by hand, with their own history.

use crate::{
    board::{Board, Square, naive},
    problem::peace::Armies,
};

#[derive(Default)]
pub(super) struct HandPlaced {
    /// Shown in place of the search's armies until the next search or step.
    armies: Option<Armies>,
    /// What `armies` was before each change.
    undo: Vec<Option<Armies>>,
    redo: Vec<Option<Armies>>,
}

impl HandPlaced {
    /// Those of the queens that stand on free squares of `board`, without their history.
    pub fn carried_to(&self, board: &Board) -> Self {
        let is_free = |&queen: &Square| board.contains(queen) && board.get(queen).is_none();
        let mut armies = self.armies.clone();
        if let Some(armies) = &mut armies {
            armies.white.retain(is_free);
            armies.black.retain(is_free);
        }
        Self { armies, ..Self::default() }
    }

    pub fn armies(&self) -> Option<&Armies> {
        self.armies.as_ref()
    }

    /// Replaces the armies, as one step of history.
    pub fn set(&mut self, armies: Option<Armies>) {
        if armies != self.armies {
            self.undo.push(std::mem::replace(&mut self.armies, armies));
            self.redo.clear();
        }
    }

    /// Says whether there was a change to undo.
    pub fn undo(&mut self) -> bool {
        let Some(earlier) = self.undo.pop() else { return false };
        self.redo.push(std::mem::replace(&mut self.armies, earlier));
        true
    }

    /// Says whether there was a change to redo.
    pub fn redo(&mut self) -> bool {
        let Some(later) = self.redo.pop() else { return false };
        self.undo.push(std::mem::replace(&mut self.armies, later));
        true
    }

    /// The queens that one of the other colour attacks.
    pub fn conflicts(&self, board: &Board) -> Vec<Square> {
        let Some(Armies { white, black }) = &self.armies else { return Vec::new() };
        let attacked = |ours: &[Square], theirs: &[Square]| -> Vec<Square> {
            let is_attacked =
                |&queen: &Square| theirs.iter().any(|&other| naive::attack(board, queen, other));
            ours.iter().copied().filter(is_attacked).collect()
        };
        [attacked(white, black), attacked(black, white)].concat()
    }
}
