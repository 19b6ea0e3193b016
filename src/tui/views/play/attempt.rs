//! The queens that a person has placed, with their history.

use crate::board::{Board, Square};

#[derive(Default)]
pub(super) struct Attempt {
    /// Oldest first.
    queens: Vec<Square>,
    /// What `queens` was before each change.
    undo: Vec<Vec<Square>>,
    redo: Vec<Vec<Square>>,
    /// The hints given since the board was last clear.
    pub hints: usize,
}

impl Attempt {
    /// Those of the queens that stand on free squares of `board`, without their history.
    pub fn carried_to(&self, board: &Board) -> Self {
        let mut queens = self.queens.clone();
        queens.retain(|&queen| board.contains(queen) && board.get(queen).is_none());
        Self { hints: if queens.is_empty() { 0 } else { self.hints }, queens, ..Self::default() }
    }

    pub fn queens(&self) -> &[Square] {
        &self.queens
    }

    /// Puts a queen on `square`, or lifts the one that is there.
    pub fn toggle(&mut self, square: Square) {
        self.remember();
        match self.queens.iter().position(|&queen| queen == square) {
            Some(number) => drop(self.queens.remove(number)),
            None => self.queens.push(square),
        }
    }

    pub fn clear(&mut self) {
        if !self.queens.is_empty() {
            self.remember();
            self.queens.clear();
        }
        self.hints = 0;
    }

    fn remember(&mut self) {
        self.undo.push(self.queens.clone());
        self.redo.clear();
    }

    /// Says whether there was a change to undo.
    pub fn undo(&mut self) -> bool {
        step(&mut self.queens, &mut self.undo, &mut self.redo)
    }

    /// Says whether there was a change to redo.
    pub fn redo(&mut self) -> bool {
        step(&mut self.queens, &mut self.redo, &mut self.undo)
    }
}

fn step(queens: &mut Vec<Square>, from: &mut Vec<Vec<Square>>, to: &mut Vec<Vec<Square>>) -> bool {
    let Some(next) = from.pop() else { return false };
    to.push(std::mem::replace(queens, next));
    true
}
