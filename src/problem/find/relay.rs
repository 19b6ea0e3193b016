//! Gives the searches and a count their turns, until one of them settles the question.
//!
//! A count says that there is a solution, but not where. So further counts try one queen after
//! another, and the searches move to each smaller board that is known to have a solution.

use super::{
    bracket::{Bracket, Evidence},
    counter::SideCount,
    searches::Searches,
};
use crate::{
    Error,
    board::{Board, Piece, Place, Square},
    problem::{
        Question,
        count::{CountOptions, CountRequest, Sums},
    },
    schedule::{Crew, Method},
};

/// In seconds. Turns grow from the shortest, so that a quick method is not kept waiting.
const SHORTEST_TURN: f64 = 0.0005;
const LONGEST_TURN: f64 = 0.02;
/// The seconds that the searches have to themselves before a count is planned.
const HEAD_START: f64 = 0.02;

/// The most of the time that the count gets: for the question, and for a queen after the searches
/// have failed to find a solution that is there.
const COUNT_SHARE: f64 = 0.67;
const NARROWING_SHARE: f64 = 0.85;

/// What the count is asked.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inquiry {
    /// How many queens fit?
    Most,
    /// Can the bound be reached?
    Bound,
    /// There is a solution that reaches the bound. Is there one with a queen on this square?
    QueenOn(Square),
    /// Nothing: the board is too large to count, or has no open square.
    Nothing,
}

pub(super) struct Relay<'a> {
    place: Place,
    options: CountOptions,
    bracket: &'a Bracket,
    crew: Crew,
    /// The question's board, with the queens and holes that counts have settled.
    board: Board,
    searches: Searches,
    inquiry: Inquiry,
    count: Option<SideCount>,
    /// The seconds that the count is owed.
    owed: f64,
    /// On the control's clock.
    began: f64,
}

impl<'a> Relay<'a> {
    pub fn new(
        question: Question,
        options: CountOptions,
        bracket: &'a Bracket,
        crew: &Crew,
    ) -> Self {
        let began = crew.control().seconds();
        let Question { board, place, .. } = question;
        if let Place::Exactly(queens) = place {
            bracket.limit(queens, Evidence::Segments);
        }
        let inquiry = if board.require_countable().is_err() {
            Inquiry::Nothing
        } else if place.wants_the_most() {
            Inquiry::Most
        } else {
            Inquiry::Bound
        };
        Self {
            place,
            options,
            bracket,
            crew: crew.portion(0.0),
            searches: Searches::on(&board, place, bracket, crew.threads()),
            inquiry,
            board,
            count: None,
            owed: 0.0,
            began,
        }
    }

    /// Runs until the bracket answers the question, or for `time_limit` seconds.
    pub fn run(mut self, time_limit: f64) -> Result<(), Error> {
        self.announce("local search, dives, bounds and a count in turns".to_owned());
        if !self.is_settled() {
            self.searches.open(self.bracket, &self.crew, self.began + time_limit)?;
        }
        while !self.is_settled() {
            let spent = self.spent();
            if spent >= time_limit {
                return Ok(());
            }
            let seconds = (spent / 8.0).clamp(SHORTEST_TURN, LONGEST_TURN).min(time_limit - spent);
            self.take_turn(seconds)?;
        }
        self.announce(self.bracket.evidence().to_string());
        Ok(())
    }

    #[cfg(test)]
    pub fn run_counts_alone(mut self) -> Result<(), Error> {
        while !self.is_settled() {
            self.count_for(LONGEST_TURN)?;
        }
        Ok(())
    }

    fn announce(&self, detail: String) {
        self.crew.announce(Method { engine: "find", unit: "nodes", detail, ..Method::default() });
    }

    fn spent(&self) -> f64 {
        self.crew.control().seconds() - self.began
    }

    fn is_settled(&self) -> bool {
        let bound = self.bracket.bound();
        let is_impossible = matches!(self.place, Place::Exactly(queens) if bound < queens);
        is_impossible || self.bracket.best() == bound
    }

    fn take_turn(&mut self, seconds: f64) -> Result<(), Error> {
        // Planning for one number of queens is far quicker, and with this gap it settles as much.
        let is_planned = self.count.as_ref().is_some_and(SideCount::is_planned);
        if self.inquiry == Inquiry::Most && self.bracket.gap() == 1 && !is_planned {
            self.inquiry = Inquiry::Bound;
            self.count = None;
        }
        let start = self.spent();
        let share = match (&self.count, self.inquiry) {
            (Some(count), Inquiry::QueenOn(_)) => count.share(NARROWING_SHARE, start),
            (Some(count), _) => count.share(COUNT_SHARE, start),
            (None, Inquiry::Nothing) => 0.0,
            (None, _) if start < HEAD_START => 0.0,
            // Its first turn, in which it plans, comes without delay.
            (None, _) => 1.0,
        };
        let is_counting = share > 0.0 && self.owed >= 0.0 && !self.crew.control().is_paused();
        if is_counting {
            self.crew.control().check()?;
            self.count_for(seconds)?;
            self.owed -= (1.0 - share) * (self.spent() - start);
        } else {
            self.count.iter().for_each(SideCount::pause);
            self.searches.take_turn(self.bracket, &self.crew, seconds)?;
            self.owed += share * (self.spent() - start);
        }
        Ok(())
    }

    fn count_for(&mut self, seconds: f64) -> Result<(), Error> {
        let mut count = match self.count.take() {
            Some(count) => count,
            None => SideCount::start(self.count_request(), &self.crew)?,
        };
        let sums = count.count_for(seconds, &self.crew)?;
        let is_for_the_most = self.inquiry == Inquiry::Most;
        match sums {
            Some(sums) if is_for_the_most => {
                self.bracket.limit(sums.most_queens(), Evidence::Count);
                self.learn(true);
            }
            Some(sums) => self.learn(has_solutions(&sums)),
            None if count.has_met_a_solution() && !is_for_the_most => self.learn(true),
            None => self.count = Some(count),
        }
        Ok(())
    }

    fn count_request(&self) -> CountRequest {
        let place = if self.inquiry == Inquiry::Most {
            Place::Max
        } else {
            Place::Exactly(self.bracket.bound())
        };
        let mut question = Question { board: self.board.clone(), place, unique: false };
        if let Inquiry::QueenOn(square) = self.inquiry {
            question.board.set(square, Some(Piece::Queen));
        }
        CountRequest { question, options: self.options }
    }

    /// Takes in the answer to the inquiry, and chooses the next.
    fn learn(&mut self, has_solution: bool) {
        match self.inquiry {
            Inquiry::QueenOn(square) => {
                let piece = if has_solution { Piece::Queen } else { Piece::Hole };
                self.board.set(square, Some(piece));
                self.searches =
                    Searches::on(&self.board, self.place, self.bracket, self.crew.threads());
            }
            Inquiry::Bound if !has_solution => {
                // Had the bound moved since the count began, the question would be settled.
                self.bracket.limit(self.bracket.bound() - 1, Evidence::Count);
            }
            Inquiry::Most | Inquiry::Bound | Inquiry::Nothing => {}
        }
        self.inquiry =
            self.searches.graph().likely_square().map_or(Inquiry::Nothing, Inquiry::QueenOn);
    }
}

fn has_solutions(sums: &Sums) -> bool {
    sums.by_queens.values().any(|solutions| !solutions.is_zero())
}
