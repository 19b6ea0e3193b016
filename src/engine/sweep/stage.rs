//! Cuts an order of the squares into stages, and gives each frontier line a *slot*: its bit in the
//! key of a state. A slot is reused once its line ends.

use super::dead_lines::{CrossedLine, MAX_AHEAD, WATCHED_SLOTS};
use crate::board::{Lines, bits};

/// The most squares that one stage takes in.
pub(super) const MAX_SQUARES: usize = 6;
/// The most ways to fill a stage; more would make the states swell before they merge.
const MAX_FILLINGS: usize = 16;

/// One way to put queens on a stage's squares.
pub(super) struct Filling {
    /// Bit `i` is the stage's square `i`.
    pub squares: u64,
    /// The slots that it takes on the next frontier.
    pub slots: Vec<usize>,
}

/// The lines of one direction after a stage.
pub(super) struct LinesAhead {
    /// The slots of the lines that are on the frontier.
    pub slots: Vec<usize>,
    /// How many lines have a square to come, on the frontier or not yet begun.
    pub unfinished: usize,
}

/// A few squares that are taken in together.
pub(super) struct SweepStage {
    /// For each square, the slots that must be free for it to take a queen.
    pub needs: Vec<Vec<usize>>,
    pub fillings: Vec<Filling>,
    /// The slots of the lines that end here.
    pub ended: Vec<usize>,
    /// One for each direction.
    pub ahead: [LinesAhead; 4],
    /// The lines that may be dead after this stage.
    pub crossed: Vec<CrossedLine>,
}

/// An order cut into stages.
pub(super) struct StageList {
    pub stages: Vec<SweepStage>,
    /// The slots of the widest frontier.
    pub slots: usize,
}

impl StageList {
    pub fn new(lines: &Lines, mut order: &[usize]) -> Self {
        let mut frontier = Frontier::new(lines);
        let mut stages = Vec::new();
        while !order.is_empty() {
            let (squares, subsets) = independent_subsets(lines, order);
            stages.push(frontier.advance(squares, subsets));
            order = &order[squares.len()..];
        }
        Self { stages, slots: frontier.directions.len() }
    }
}

/// The lines that are begun and not finished, each in a slot.
struct Frontier<'a> {
    lines: &'a Lines,
    /// For each line, its squares to come.
    squares_left: Vec<usize>,
    /// For each square.
    is_done: Vec<bool>,
    slot_of: Vec<Option<usize>>,
    /// For each direction, its lines with a square to come.
    unfinished: [usize; 4],
    /// The direction of the line in each slot.
    directions: Vec<Option<usize>>,
}

impl<'a> Frontier<'a> {
    fn new(lines: &'a Lines) -> Self {
        Self {
            lines,
            squares_left: lines.members.iter().map(Vec::len).collect(),
            is_done: vec![false; lines.squares.len()],
            slot_of: vec![None; lines.members.len()],
            unfinished: lines.per_direction,
            directions: Vec::new(),
        }
    }

    /// Moves past `squares`, which may be filled with any of `subsets`.
    fn advance(&mut self, squares: &[usize], subsets: Vec<u64>) -> SweepStage {
        let needs = squares.iter().map(|&square| self.slots_of(square).collect()).collect();
        let ended = self.end_lines(squares);
        self.begin_lines(squares);
        let filling = |subset| Filling {
            squares: subset,
            slots: bits::ones(subset).flat_map(|index| self.slots_of(squares[index])).collect(),
        };
        let fillings = subsets.into_iter().map(filling).collect();
        SweepStage {
            needs,
            fillings,
            ended,
            ahead: std::array::from_fn(|direction| self.ahead(direction)),
            crossed: (0..self.slot_of.len()).filter_map(|line| self.crossed(line)).collect(),
        }
    }

    fn slots_of(&self, square: usize) -> impl Iterator<Item = usize> {
        self.lines.through[square].into_iter().filter_map(|line| self.slot_of[line])
    }

    /// Frees the slots of the lines whose last square is among `squares`, and returns them.
    fn end_lines(&mut self, squares: &[usize]) -> Vec<usize> {
        let mut ended = Vec::new();
        for &square in squares {
            self.is_done[square] = true;
            for (direction, line) in self.lines.through[square].into_iter().enumerate() {
                self.squares_left[line] -= 1;
                if self.squares_left[line] > 0 {
                    continue;
                }
                self.unfinished[direction] -= 1;
                if let Some(slot) = self.slot_of[line].take() {
                    self.directions[slot] = None;
                    ended.push(slot);
                }
            }
        }
        ended
    }

    /// Gives the lowest free slot to each line that begins among `squares` and goes on.
    fn begin_lines(&mut self, squares: &[usize]) {
        for &square in squares {
            for (direction, line) in self.lines.through[square].into_iter().enumerate() {
                if self.squares_left[line] == 0 || self.slot_of[line].is_some() {
                    continue;
                }
                let slot = self.directions.iter().position(Option::is_none).unwrap_or_else(|| {
                    self.directions.push(None);
                    self.directions.len() - 1
                });
                self.directions[slot] = Some(direction);
                self.slot_of[line] = Some(slot);
            }
        }
    }

    fn crossed(&self, line: usize) -> Option<CrossedLine> {
        let slot = self.slot_of[line].filter(|&slot| slot < WATCHED_SLOTS)?;
        if self.squares_left[line] > MAX_AHEAD {
            return None;
        }
        let crossing = |&square: &usize| {
            let others =
                self.slots_of(square).filter(|&other| other != slot && other < WATCHED_SLOTS);
            Some(others.map(|other| 1 << other).sum()).filter(|&others: &u64| others != 0)
        };
        let to_come = self.lines.members[line].iter().filter(|&&square| !self.is_done[square]);
        Some(CrossedLine { slot, crossings: to_come.map(crossing).collect::<Option<_>>()? })
    }

    fn ahead(&self, direction: usize) -> LinesAhead {
        let slots =
            (0..self.directions.len()).filter(|&slot| self.directions[slot] == Some(direction));
        LinesAhead { slots: slots.collect(), unfinished: self.unfinished[direction] }
    }
}

/// The first squares of `order`, which make a stage, and their subsets in which no two queens
/// attack each other.
fn independent_subsets<'a>(lines: &Lines, order: &'a [usize]) -> (&'a [usize], Vec<u64>) {
    let mut subsets = vec![0];
    for (index, &square) in order.iter().enumerate().take(MAX_SQUARES) {
        let attacks = |other: usize| {
            (0..4).any(|direction| {
                lines.through[square][direction] == lines.through[order[other]][direction]
            })
        };
        let independent = subsets.iter().filter(|&&subset| !bits::ones(subset).any(attacks));
        let larger: Vec<u64> = independent.map(|subset| subset | 1 << index).collect();
        if subsets.len() + larger.len() > MAX_FILLINGS {
            return (&order[..index], subsets);
        }
        subsets.extend(larger);
    }
    (&order[..order.len().min(MAX_SQUARES)], subsets)
}
