//! `backtrack`: white and black take turns, each colour's queens in reading order.
//!
//! The `symmetry` rule searches only one of the boards that symmetries and the colour swap map onto
//! each other:
//!
//! 1. Take the image whose first queen, of either colour, comes earliest, and call her white. Then
//!    no queen stands on a square that has an image before hers. That confines her to one corner
//!    region, and the first black queen comes after her.
//! 2. Some symmetries may leave her square in place, such as the reflection in the main diagonal
//!    when she is on it. They keep (1) true, so take the image among them whose first black queen
//!    comes earliest. Then no black queen stands on a square that they map before that one.
//!
//! Confining the first black queen to one side of the diagonal in any other case would lose boards.

use super::{
    ExactSearch, Fingerprint, PeaceGoal, Recorder,
    colour::{ByColour, Colour},
    peace_board::SquareImages,
};
use crate::{
    board::Lines,
    rule::{Rule, Rules},
    schedule::{Cancelled, Job, Meter},
};

/// The first queen of each colour, as indices of free squares.
type FirstQueens = ByColour<usize>;

pub(super) struct Backtrack<'a> {
    recorder: &'a Recorder<'a>,
    lines: &'a Lines,
    goal: PeaceGoal,
    rules: Rules,
    images: Vec<SquareImages>,
}

/// One colour's part of a position.
#[derive(Default)]
pub(super) struct ArmyState {
    /// As indices of free squares.
    queens: Vec<usize>,
    /// For each segment, the queens there.
    on_line: Vec<u8>,
    /// For each square, whether symmetry rules it out.
    barred: Vec<bool>,
}

/// All that a worker changes; its size is fixed by the board.
type ArmyPosition = ByColour<ArmyState>;

impl<'a> Backtrack<'a> {
    pub fn new(recorder: &'a Recorder<'a>, goal: PeaceGoal, rules: Rules) -> Self {
        let images = recorder.peace_board.images(rules);
        Self { recorder, lines: &recorder.peace_board.lines, goal, rules, images }
    }

    /// Whether a queen on `square` would break the two steps of the `symmetry` rule.
    fn is_barred(&self, first: FirstQueens, colour: Colour, square: usize) -> bool {
        self.images.iter().any(|image| {
            let moved = image.squares[square];
            let keeps_first_queen = image.squares[first.white] == first.white;
            moved < first.white
                || (colour == Colour::Black && keeps_first_queen && moved < first.black)
        })
    }

    fn is_safe(&self, position: &ArmyPosition, colour: Colour, square: usize) -> bool {
        !position[colour].barred[square]
            && self.lines.through[square]
                .iter()
                .all(|&line| position[colour.other()].on_line[line] == 0)
    }

    /// Whether `colour` has enough safe squares after its last queen to reach the target.
    fn can_reach(&self, position: &ArmyPosition, colour: Colour) -> bool {
        let queens = &position[colour].queens;
        let missing = self.recorder.target(self.goal).saturating_sub(queens.len());
        let later = queens.last().map_or(0, |last| last + 1)..self.lines.squares.len();
        later.filter(|&square| self.is_safe(position, colour, square)).take(missing).count()
            == missing
    }

    /// Places a queen, searches on from there, and takes her back. `black` forces the reply.
    fn place(
        &self,
        position: &mut ArmyPosition,
        colour: Colour,
        square: usize,
        black: Option<usize>,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        position[colour].queens.push(square);
        self.lines.through[square].iter().for_each(|&line| position[colour].on_line[line] += 1);
        meter.count(1);
        if meter.nodes().is_multiple_of(512) {
            self.recorder.check(meter)?;
        }
        match black {
            Some(black) if self.is_safe(position, Colour::Black, black) => {
                self.place(position, Colour::Black, black, None, meter)?
            }
            Some(_) => {}
            None => self.extend(position, colour.other(), meter)?,
        }
        self.lines.through[square].iter().for_each(|&line| position[colour].on_line[line] -= 1);
        position[colour].queens.pop();
        Ok(())
    }

    fn extend(
        &self,
        position: &mut ArmyPosition,
        colour: Colour,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        if position.black.queens.len() >= self.recorder.target(self.goal) {
            let white = position.white.queens.iter().copied();
            let black = position.black.queens.iter().copied();
            self.recorder.report(self.goal, self.recorder.peace_board.armies(white, black));
            if self.goal != PeaceGoal::Larger {
                return Ok(());
            }
        }
        if self.rules.has(Rule::Bound)
            && !(self.can_reach(position, Colour::White) && self.can_reach(position, Colour::Black))
        {
            return Ok(());
        }
        let mut square = position[colour].queens.last().map_or(0, |last| last + 1);
        while let Some(&[row, ..]) = self.lines.through.get(square) {
            if self.rules.has(Rule::RowSkip) && position[colour.other()].on_line[row] > 0 {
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
    type Task = FirstQueens;
    type Scratch = ArmyPosition;
    type Total = ();

    fn task_count(&self) -> u64 {
        self.lines.squares.len().pow(2) as u64
    }

    fn task(&self, number: u64) -> FirstQueens {
        let squares = self.lines.squares.len();
        FirstQueens { white: number as usize / squares, black: number as usize % squares }
    }

    fn run(
        &self,
        first: FirstQueens,
        position: &mut ArmyPosition,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.recorder.check(meter)?;
        for colour in Colour::BOTH {
            let side = &mut position[colour];
            side.on_line.resize(self.lines.members.len(), 0);
            side.barred.clear();
            let squares = 0..self.lines.squares.len();
            side.barred.extend(squares.map(|square| self.is_barred(first, colour, square)));
        }
        if !position.white.barred[first.white] {
            self.place(position, Colour::White, first.white, Some(first.black), meter)?;
        }
        self.recorder.save_boards();
        Ok(())
    }
}

impl ExactSearch for Backtrack<'_> {
    fn describe_task(&self, first: FirstQueens, fingerprint: &mut Fingerprint) {
        fingerprint.add([first.white as u64, first.black as u64]);
    }
}
