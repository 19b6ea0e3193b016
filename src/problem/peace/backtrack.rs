//! `backtrack`: white and black take turns, each colour's queens in reading order.
//!
//! The `symmetry` rule rests on picking one board from each family of images and colour swaps:
//!
//! 1. Take the image whose first queen, of either colour, comes earliest, and call her white. Then
//!    no queen stands on a square that has an image before hers. That confines her to one corner
//!    region, and the first black queen comes after her.
//! 2. Some symmetries may leave her square in place, such as the reflection in the main diagonal
//!    when she is on it. They keep (1) true, so take the image among them whose first black queen
//!    comes earliest. Then no black queen stands on a square that they map before that one.
//!
//! Confining the first black queen to one side of the diagonal in any other case would lose boards.

use super::{Goal, Referee};
use crate::{
    board::Lines,
    rule::{Rule, Rules},
    schedule::{Cancelled, Job, Meter},
};

const WHITE: usize = 0;
const BLACK: usize = 1;

pub(super) struct Backtrack<'a> {
    referee: &'a Referee<'a>,
    lines: &'a Lines,
    goal: Goal,
    rules: Rules,
    images: Vec<Vec<usize>>,
}

/// All that a worker changes; its size is fixed by the board.
#[derive(Default)]
pub(super) struct Position {
    /// For each colour, its queens as indices of free squares.
    queens: [Vec<usize>; 2],
    /// For each colour and segment, its queens there.
    on_line: [Vec<u8>; 2],
    /// For each colour and square, whether symmetry rules it out.
    barred: [Vec<bool>; 2],
}

impl<'a> Backtrack<'a> {
    pub fn new(referee: &'a Referee<'a>, goal: Goal, rules: Rules) -> Self {
        let images = referee.terrain.images(rules).into_iter().map(|(_, image)| image).collect();
        Self { referee, lines: &referee.terrain.lines, goal, rules, images }
    }

    fn is_safe(&self, position: &Position, colour: usize, square: usize) -> bool {
        !position.barred[colour][square]
            && self.lines.through[square]
                .iter()
                .all(|&line| position.on_line[1 - colour][line] == 0)
    }

    /// Whether `colour` has enough safe squares after its last queen to reach the target.
    fn can_reach(&self, position: &Position, colour: usize) -> bool {
        let queens = &position.queens[colour];
        let missing = self.referee.target(self.goal).saturating_sub(queens.len());
        let later = queens.last().map_or(0, |last| last + 1)..self.lines.squares.len();
        later.filter(|&square| self.is_safe(position, colour, square)).take(missing).count()
            == missing
    }

    /// Places a queen, searches on from there, and takes her back.
    fn place(
        &self,
        position: &mut Position,
        colour: usize,
        square: usize,
        black: Option<usize>,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        position.queens[colour].push(square);
        self.lines.through[square].iter().for_each(|&line| position.on_line[colour][line] += 1);
        meter.count(1);
        if meter.nodes().is_multiple_of(512) {
            self.referee.check(meter)?;
        }
        match black {
            Some(black) if self.is_safe(position, BLACK, black) => {
                self.place(position, BLACK, black, None, meter)?
            }
            Some(_) => {}
            None => self.extend(position, 1 - colour, meter)?,
        }
        self.lines.through[square].iter().for_each(|&line| position.on_line[colour][line] -= 1);
        position.queens[colour].pop();
        Ok(())
    }

    fn extend(
        &self,
        position: &mut Position,
        colour: usize,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        if position.queens[BLACK].len() >= self.referee.target(self.goal) {
            let [white, black] = position.queens.clone();
            self.referee.report(self.goal, self.referee.terrain.armies(white, black));
            if self.goal != Goal::Larger {
                return Ok(());
            }
        }
        if self.rules.has(Rule::Bound)
            && !(self.can_reach(position, WHITE) && self.can_reach(position, BLACK))
        {
            return Ok(());
        }
        let mut square = position.queens[colour].last().map_or(0, |last| last + 1);
        while let Some(&[row, ..]) = self.lines.through.get(square) {
            if self.rules.has(Rule::RowSkip) && position.on_line[1 - colour][row] > 0 {
                square = self.lines.members[row][self.lines.members[row].len() - 1];
            } else if self.is_safe(position, colour, square) {
                self.place(position, colour, square, None, meter)?;
            }
            square += 1;
        }
        Ok(())
    }
}

impl Job for Backtrack<'_> {
    /// The first white queen and the first black one.
    type Task = (usize, usize);
    type Scratch = Position;
    type Total = ();

    fn task_count(&self) -> u64 {
        self.lines.squares.len().pow(2) as u64
    }

    fn task(&self, number: u64) -> (usize, usize) {
        (number as usize / self.lines.squares.len(), number as usize % self.lines.squares.len())
    }

    fn run(
        &self,
        (white, black): (usize, usize),
        position: &mut Position,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.referee.check(meter)?;
        for colour in [WHITE, BLACK] {
            position.on_line[colour].resize(self.lines.members.len(), 0);
            position.barred[colour].clear();
            position.barred[colour].extend((0..self.lines.squares.len()).map(|square| {
                let earlier = |image: &Vec<usize>| {
                    image[square] < white
                        || (colour == BLACK && image[white] == white && image[square] < black)
                };
                self.rules.has(Rule::Symmetry) && self.images.iter().any(earlier)
            }));
        }
        if !position.barred[WHITE][white] {
            self.place(position, WHITE, white, Some(black), meter)?;
        }
        self.referee.note_boards();
        Ok(())
    }
}
