//! A search that moves one step at a time, forwards or backwards.
//!
//! No history is kept: the steps at a node can always be listed again, so going back any distance
//! takes no more memory than one path from the root.

use super::{
    Field, Search, Step,
    bitmask::Bitmask,
    lookahead::Lookahead,
    visibility::{Index, Visibility},
};
use crate::{
    board::{MAX_SIDE, Puzzle, Square},
    engine::Engine,
    rule::{Rule, Rules},
};

/// What a traced search did last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Place(Square),
    Conflict(Square),
    Prune(Rule),
    /// Took the queen on this square back.
    Backtrack(Square),
}

/// The steps at the node that some queens lead to.
type Lister = Box<dyn Fn(&[Square]) -> Vec<Move>>;

/// A node on the current path, and how many of its steps are done.
struct Frame {
    moves: Vec<Move>,
    done: usize,
}

pub(crate) struct Tracer {
    list: Lister,
    frames: Vec<Frame>,
    /// The engine that is being traced.
    pub engine: Engine,
    pub queens: Vec<Square>,
    pub steps: u64,
    /// The nodes so far by the number of queens placed, the root included.
    pub by_depth: Vec<u64>,
}

fn moves_at<S: Search>(search: &S, queens: &[Square]) -> Vec<Move> {
    let mut state = search.state_after(queens);
    let steps = std::iter::from_fn(|| {
        (search.remaining(&state) > 0).then(|| search.step(&mut state, queens)).flatten()
    });
    steps
        .map(|step| match step {
            Step::Place(square, _) => Move::Place(square),
            Step::Conflict(square) => Move::Conflict(square),
            Step::Prune(rule) => Move::Prune(rule),
        })
        .collect()
}

impl Tracer {
    /// Traces the whole puzzle as drawn. Engines that have no single steps are traced as `bitmask`.
    pub fn new(mut puzzle: Puzzle, engine: Engine, rules: Rules) -> Self {
        puzzle.queens = puzzle.queens.min(puzzle.width * puzzle.height() + 1);
        let mut by_depth = vec![0; puzzle.queens + 1];
        by_depth[0] = 1;
        let (engine, list): (_, Lister) = match engine {
            Engine::Visibility => {
                let index = Index::build(&puzzle);
                (
                    engine,
                    Box::new(move |queens| {
                        moves_at(&Visibility::new(&puzzle, &index, rules), queens)
                    }),
                )
            }
            Engine::Lookahead => {
                let field = Field::new(&puzzle);
                (
                    engine,
                    Box::new(move |queens| {
                        moves_at(&Lookahead::<MAX_SIDE>::new(&puzzle, &field, rules), queens)
                    }),
                )
            }
            _ => {
                let search = Bitmask::new(&puzzle, None);
                (Engine::Bitmask, Box::new(move |queens| moves_at(&search, queens)))
            }
        };
        let frames = vec![Frame { moves: list(&[]), done: 0 }];
        Self { list, frames, engine, queens: Vec::new(), steps: 0, by_depth }
    }

    fn top(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the root frame is never popped")
    }

    fn enter(&mut self, square: Square) {
        self.queens.push(square);
        self.frames.push(Frame { moves: (self.list)(&self.queens), done: 0 });
    }

    fn leave(&mut self) {
        self.queens.pop();
        self.frames.pop();
    }

    /// Takes one step. Returns false at the end of the search.
    pub fn forward(&mut self) -> bool {
        if self.is_finished() {
            return false;
        }
        let frame = self.top();
        let next = frame.moves.get(frame.done).copied();
        frame.done += 1;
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
                let frame = self.top();
                frame.done = frame.moves.len();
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
        let frame = self.frames.last()?;
        Some(match frame.done.checked_sub(1).map(|last| frame.moves[last]) {
            None => Move::Place(*self.queens.last()?),
            Some(Move::Place(square)) => Move::Backtrack(square),
            Some(other) => other,
        })
    }

    /// The squares found attacked at the current node so far.
    pub fn conflicts(&self) -> impl Iterator<Item = Square> {
        let done = self.frames.last().into_iter().flat_map(|frame| &frame.moves[..frame.done]);
        done.filter_map(|step| if let Move::Conflict(square) = step { Some(*square) } else { None })
    }

    pub fn is_solution(&self) -> bool {
        self.queens.len() + 1 == self.by_depth.len()
    }

    pub fn solutions(&self) -> u64 {
        self.by_depth[self.by_depth.len() - 1]
    }

    pub fn is_finished(&self) -> bool {
        matches!(&self.frames[..], [root] if root.done == root.moves.len())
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
