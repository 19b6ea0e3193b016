//! A search that moves one step at a time, forwards or backwards.
//!
//! No history is kept: the steps at a node can always be listed again, so going back any distance
//! takes no more memory than one path from the root.

use super::{Move, NodeInspector};
use crate::{
    board::{Puzzle, Square},
    engine::Engine,
    rule::Rules,
};

/// A node on the current path, and how many of its steps are done.
struct PathNode {
    moves: Vec<Move>,
    done: usize,
}

/// The choices at one node of the path.
pub(crate) struct Fork {
    pub safe: Vec<Square>,
    pub entered: usize,
}

pub(crate) struct Tracer {
    inspector: Box<dyn NodeInspector>,
    path: Vec<PathNode>,
    /// The engine that is being traced.
    pub engine: Engine,
    pub queens: Vec<Square>,
    pub steps: u64,
    /// The nodes so far by the number of queens placed, the root included.
    pub by_depth: Vec<u64>,
}

impl Tracer {
    /// Traces the whole puzzle as drawn. Engines that have no single steps are traced as `bitmask`.
    pub fn new(mut puzzle: Puzzle, engine: Engine, rules: Rules) -> Self {
        puzzle.queens = puzzle.queens.min(puzzle.width * puzzle.height() + 1);
        let mut by_depth = vec![0; puzzle.queens + 1];
        by_depth[0] = 1;
        let has_steps = engine.search().is_some_and(|search| search.has_single_steps());
        let engine = if has_steps { engine } else { Engine::Bitmask };
        let inspector = engine.search().expect("both are searches").inspector(&puzzle, rules);
        let path = vec![PathNode { moves: inspector.moves(&[]), done: 0 }];
        Self { inspector, path, engine, queens: Vec::new(), steps: 0, by_depth }
    }

    fn top(&mut self) -> &mut PathNode {
        self.path.last_mut().expect("the root is never popped")
    }

    fn enter(&mut self, square: Square) {
        self.queens.push(square);
        self.path.push(PathNode { moves: self.inspector.moves(&self.queens), done: 0 });
    }

    fn leave(&mut self) {
        self.queens.pop();
        self.path.pop();
    }

    /// Takes one step. Returns false at the end of the search.
    pub fn forward(&mut self) -> bool {
        if self.is_finished() {
            return false;
        }
        let node = self.top();
        let next = node.moves.get(node.done).copied();
        node.done += 1;
        match next {
            Some(Move::Place(square)) => {
                self.enter(square);
                self.by_depth[self.queens.len()] += 1;
            }
            Some(_) => {}
            None => self.leave(),
        }
        self.steps += 1;
        true
    }

    /// Undoes one step. Returns false at the start.
    pub fn backward(&mut self) -> bool {
        match self.last_move() {
            None => return false,
            Some(Move::Backtrack(square)) => {
                self.enter(square);
                let node = self.top();
                node.done = node.moves.len();
            }
            Some(Move::Place(_)) => {
                self.by_depth[self.queens.len()] -= 1;
                self.leave();
                self.top().done -= 1;
            }
            Some(_) => self.top().done -= 1,
        }
        self.steps -= 1;
        true
    }

    pub fn last_move(&self) -> Option<Move> {
        let node = self.path.last()?;
        Some(match node.done.checked_sub(1).map(|last| node.moves[last]) {
            None => Move::Place(*self.queens.last()?),
            Some(Move::Place(square)) => Move::Backtrack(square),
            Some(other) => other,
        })
    }

    /// The squares found attacked at the current node so far.
    pub fn conflicts(&self) -> impl Iterator<Item = Square> {
        let done = self.path.last().into_iter().flat_map(|node| &node.moves[..node.done]);
        done.filter_map(|step| if let Move::Conflict(square) = step { Some(*square) } else { None })
    }

    /// For each node on the path, the safe squares that it has, and how many of them were entered.
    pub fn forks(&self) -> impl Iterator<Item = Fork> {
        let placed = |moves: &[Move]| -> Vec<Square> {
            let square =
                |step: &Move| if let Move::Place(square) = step { Some(*square) } else { None };
            moves.iter().filter_map(square).collect()
        };
        self.path.iter().map(move |node| Fork {
            safe: placed(&node.moves),
            entered: placed(&node.moves[..node.done]).len(),
        })
    }

    pub fn is_solution(&self) -> bool {
        self.queens.len() + 1 == self.by_depth.len()
    }

    pub fn solutions(&self) -> u64 {
        self.by_depth[self.by_depth.len() - 1]
    }

    pub fn is_finished(&self) -> bool {
        matches!(&self.path[..], [root] if root.done == root.moves.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;

    fn tracer(side: usize, engine: Engine) -> Tracer {
        Tracer::new(
            Puzzle::new(&Board::empty(side, side).unwrap(), side).unwrap(),
            engine,
            Rules::default(),
        )
    }

    #[test]
    fn nodes_by_depth_equal_a319284() {
        for engine in [Engine::Bitmask, Engine::Visibility] {
            let mut tracer = tracer(8, engine);
            while tracer.forward() {}
            assert_eq!(tracer.by_depth, [1, 8, 42, 140, 344, 568, 550, 312, 92]);
        }
    }

    #[test]
    fn going_back_retraces_every_step() {
        for engine in [Engine::Bitmask, Engine::Visibility, Engine::Lookahead] {
            let mut tracer = tracer(6, engine);
            let view = |tracer: &Tracer| {
                (tracer.last_move(), tracer.queens.clone(), tracer.by_depth.clone())
            };
            let mut history = vec![view(&tracer)];
            while tracer.forward() {
                history.push(view(&tracer));
            }
            assert_eq!(tracer.solutions(), 4);
            while let Some(expected) = history.pop() {
                assert_eq!(view(&tracer), expected);
                assert_eq!(tracer.backward(), !history.is_empty());
            }
        }
    }
}
