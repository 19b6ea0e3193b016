//! Shares the time between the searches and a count, until one of them answers the question.
//!
//! A count shows that there is a solution, but not where its queens stand. So further counts ask
//! whether some solution has a queen on a given square. The square then becomes a fixed queen or a
//! hole, and the searches go on with that smaller problem, which is known to have a solution.

use super::{
    bounds::{FindMethod, SharedBounds},
    pausable_count::PausableCount,
    searches::Searches,
};
use crate::{
    Error,
    board::{Board, Piece, Place, Square},
    problem::{
        Question,
        count::{CountOptions, CountRequest, Sums},
    },
    schedule::{Method, WorkerPool},
};

/// In seconds. Time slices start short and grow, so that a quick method is not kept waiting.
const SHORTEST_SLICE: f64 = 0.0005;
const LONGEST_SLICE: f64 = 0.02;
/// The seconds that the searches have to themselves before a count is planned.
const HEAD_START: f64 = 0.02;

/// The count's largest share of the time: at first, and once it is known that the searches have
/// missed a solution.
const COUNT_SHARE: f64 = 0.67;
const NARROWING_SHARE: f64 = 0.85;

/// What the count is asked.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CountQuery {
    /// How many queens fit?
    Most,
    /// Can the bound be reached?
    Bound,
    /// There is a solution that reaches the bound. Is there one with a queen on this square?
    QueenOn(Square),
    /// Nothing: the board is too large to count, or has no open square.
    Nothing,
}

pub(super) struct Portfolio<'a> {
    place: Place,
    options: CountOptions,
    bounds: &'a SharedBounds,
    pool: WorkerPool,
    /// The question's board, with the queens and holes that counts have added.
    board: Board,
    searches: Searches,
    query: CountQuery,
    count: Option<PausableCount>,
    /// The seconds by which the count has had less than its share. It runs unless this is negative.
    credit: f64,
    /// When the portfolio began, on the control's clock.
    began: f64,
}

impl<'a> Portfolio<'a> {
    pub fn new(
        question: Question,
        options: CountOptions,
        bounds: &'a SharedBounds,
        pool: &WorkerPool,
    ) -> Self {
        let began = pool.control().seconds();
        let Question { board, place, .. } = question;
        if let Place::Exactly(queens) = place {
            bounds.limit(queens, FindMethod::Segments);
        }
        let query = if board.require_countable().is_err() {
            CountQuery::Nothing
        } else if place.wants_the_most() {
            CountQuery::Most
        } else {
            CountQuery::Bound
        };
        Self {
            place,
            options,
            bounds,
            pool: pool.with_share(0.0),
            searches: Searches::on(&board, place, bounds, pool.threads()),
            query,
            board,
            count: None,
            credit: 0.0,
            began,
        }
    }

    /// Runs until the bounds answer the question, or for `time_limit` seconds.
    pub fn run(mut self, time_limit: f64) -> Result<(), Error> {
        self.announce("local search, dives, bounds and a count in turns".to_owned());
        if !self.is_answered() {
            self.searches.try_quick_search(self.bounds, &self.pool, self.began + time_limit)?;
        }
        while !self.is_answered() {
            let spent = self.spent();
            if spent >= time_limit {
                return Ok(());
            }
            let seconds =
                (spent / 8.0).clamp(SHORTEST_SLICE, LONGEST_SLICE).min(time_limit - spent);
            self.run_slice(seconds)?;
        }
        self.announce(self.bounds.method().to_string());
        Ok(())
    }

    #[cfg(test)]
    pub fn run_counts_alone(mut self) -> Result<(), Error> {
        while !self.is_answered() {
            self.count_for(LONGEST_SLICE)?;
        }
        Ok(())
    }

    fn announce(&self, detail: String) {
        self.pool.announce(Method { engine: "find", unit: "nodes", detail, ..Method::default() });
    }

    fn spent(&self) -> f64 {
        self.pool.control().seconds() - self.began
    }

    fn is_answered(&self) -> bool {
        let bound = self.bounds.bound();
        let is_impossible = matches!(self.place, Place::Exactly(queens) if bound < queens);
        is_impossible || self.bounds.best() == bound
    }

    fn run_slice(&mut self, seconds: f64) -> Result<(), Error> {
        // A count of one number of queens is planned far sooner than a count of the most, and with
        // a gap of 1 it answers the same question.
        let is_planned = self.count.as_ref().is_some_and(PausableCount::is_planned);
        if self.query == CountQuery::Most && self.bounds.gap() == 1 && !is_planned {
            self.query = CountQuery::Bound;
            self.count = None;
        }
        let start = self.spent();
        let share = match (&self.count, self.query) {
            (Some(count), CountQuery::QueenOn(_)) => count.share(NARROWING_SHARE, start),
            (Some(count), _) => count.share(COUNT_SHARE, start),
            (None, CountQuery::Nothing) => 0.0,
            (None, _) if start < HEAD_START => 0.0,
            // A new count gets its first slice at once, since its plan says what share it deserves.
            (None, _) => 1.0,
        };
        let is_counting = share > 0.0 && self.credit >= 0.0 && !self.pool.control().is_paused();
        if is_counting {
            self.pool.control().check()?;
            self.count_for(seconds)?;
            self.credit -= (1.0 - share) * (self.spent() - start);
        } else {
            self.count.iter().for_each(PausableCount::pause);
            self.searches.run_slice(self.bounds, &self.pool, seconds)?;
            self.credit += share * (self.spent() - start);
        }
        Ok(())
    }

    fn count_for(&mut self, seconds: f64) -> Result<(), Error> {
        let mut count = match self.count.take() {
            Some(count) => count,
            None => PausableCount::start(self.count_request(), &self.pool)?,
        };
        let sums = count.count_for(seconds, &self.pool)?;
        let is_for_the_most = self.query == CountQuery::Most;
        match sums {
            Some(sums) if is_for_the_most => {
                self.bounds.limit(sums.most_queens(), FindMethod::Count);
                self.apply_answer(true);
            }
            Some(sums) => self.apply_answer(has_solutions(&sums)),
            None if count.has_met_a_solution() && !is_for_the_most => self.apply_answer(true),
            None => self.count = Some(count),
        }
        Ok(())
    }

    fn count_request(&self) -> CountRequest {
        let place = if self.query == CountQuery::Most {
            Place::Max
        } else {
            Place::Exactly(self.bounds.bound())
        };
        let mut question = Question { board: self.board.clone(), place, unique: false };
        if let CountQuery::QueenOn(square) = self.query {
            question.board.set(square, Some(Piece::Queen));
        }
        CountRequest { question, options: self.options }
    }

    /// Applies the count's answer to the current query, and chooses the next query.
    fn apply_answer(&mut self, has_solution: bool) {
        match self.query {
            CountQuery::QueenOn(square) => {
                let piece = if has_solution { Piece::Queen } else { Piece::Hole };
                self.board.set(square, Some(piece));
                self.searches =
                    Searches::on(&self.board, self.place, self.bounds, self.pool.threads());
            }
            CountQuery::Bound if !has_solution => {
                // Had the bound moved since the count began, the question would already be
                // answered.
                self.bounds.limit(self.bounds.bound() - 1, FindMethod::Count);
            }
            CountQuery::Most | CountQuery::Bound | CountQuery::Nothing => {}
        }
        self.query =
            self.searches.graph().likely_square().map_or(CountQuery::Nothing, CountQuery::QueenOn);
    }
}

fn has_solutions(sums: &Sums) -> bool {
    sums.by_queens.values().any(|solutions| !solutions.is_zero())
}
