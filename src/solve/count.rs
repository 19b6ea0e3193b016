//! Counting solutions: for one number of queens, the most that fit or all, and up to symmetry.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Handle, Setup, Tuning};
use crate::{
    Count, Error,
    board::{Board, Piece, Place, Puzzle},
    engine::{Bench, Brief, Engine, Forecast, Invariant},
    find::find,
    format::{self, Document},
    schedule::{Crew, Method},
    store::Ledger,
};

/// What to count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub board: Board,
    pub place: Place,
    /// Count solutions that the board's own symmetries map onto each other once.
    pub unique: bool,
}

/// A count, or one shard's part of it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sums {
    /// By the number of queens, the solutions that each symmetry leaves unchanged, added up.
    pub by_queens: BTreeMap<usize, Count>,
    /// The symmetries that were summed over: by Burnside's lemma, what to divide by.
    pub symmetries: usize,
    /// A checksum of each plan, since shards add up only if they cut the work alike.
    pub plans: BTreeMap<String, u32>,
    #[serde(skip)]
    pub index_seconds: Option<f64>,
}

impl Sums {
    /// The answer to a question about `place` queens: pairs of queens and solutions, rising.
    pub fn answer(&self, place: Place) -> Vec<(usize, Count)> {
        let most = self
            .by_queens
            .iter()
            .rev()
            .find(|(_, sum)| !sum.is_zero())
            .map_or(0, |(&queens, _)| queens);
        let sizes = match place {
            Place::Exactly(queens) => queens..=queens,
            Place::Max => most..=most,
            Place::All => 0..=most,
        };
        let solutions = |queens| {
            self.by_queens
                .get(&queens)
                .map_or_else(Count::default, |sum| Count(&sum.0 / self.symmetries))
        };
        sizes.map(|queens| (queens, solutions(queens))).collect()
    }
}

impl Question {
    pub fn about(document: &Document, unique: bool) -> Self {
        let place = document.place.unwrap_or(Place::Exactly(document.board.default_queens()));
        Self { board: document.board.clone(), place, unique }
    }

    /// The question in words, as checkpoints and shard results store it.
    pub fn identity(&self) -> String {
        let (board, unique) = (&self.board, if self.unique { ", unique" } else { "" });
        let pawns = board.pieces(Piece::Pawn).count();
        format!(
            "count {}x{}, {pawns} pawns, place {}{unique}\n{}",
            board.rows(),
            board.columns(),
            self.place,
            format::grid(board)
        )
    }

    /// Refuses a bad question before any thread or checkpoint is made for it.
    pub fn validate(&self, tuning: Tuning) -> Result<(), Error> {
        Tally::top(self)?;
        Forecast::admit(tuning.engine, self.board.rows(), self.board.columns())
    }

    pub fn start(&self, tuning: Tuning, setup: &Setup) -> Result<Handle<Sums>, Error> {
        self.validate(tuning)?;
        let question = self.clone();
        Handle::start(setup, &self.identity(), move |crew, ledger| {
            question.count(tuning, crew, ledger)
        })
    }

    pub fn count(&self, tuning: Tuning, crew: &Crew, ledger: &Ledger) -> Result<Sums, Error> {
        Tally::new(self, tuning, crew, ledger)?.run()
    }

    /// Starts `work` on the puzzle whose solutions are meant. With `max` or `all` those are the
    /// ones with the most queens that fit.
    pub(super) fn start_on_puzzle<T: Send + 'static>(
        &self,
        tuning: Tuning,
        setup: &Setup,
        work: impl FnOnce(&Self, &Puzzle, &Crew) -> Result<T, Error> + Send + 'static,
    ) -> Result<Handle<T>, Error> {
        self.validate(tuning)?;
        let question = Self { unique: false, ..self.clone() };
        Handle::start(setup, "", move |crew, ledger| {
            let queens = match question.place {
                Place::Exactly(queens) => queens,
                Place::Max | Place::All => Self { place: Place::Max, ..question.clone() }
                    .most_queens(tuning, crew, ledger)?,
            };
            work(&question, &Puzzle::new(&question.board, queens)?, crew)
        })
    }

    /// The most queens that fit: by counting if that is quick, and else by looking for one solution.
    fn most_queens(&self, tuning: Tuning, crew: &Crew, ledger: &Ledger) -> Result<usize, Error> {
        if self.estimate(tuning, crew)?.estimate.is_some_and(|(_, seconds)| seconds < 5.0) {
            return Ok(self.count(tuning, &crew.portion(0.0), ledger)?.answer(Place::Max)[0].0);
        }
        let mut puzzle = Tally::top(self)?;
        while find(&puzzle, crew)?.is_none() {
            puzzle.queens -= 1;
        }
        Ok(puzzle.queens + self.board.pieces(Piece::Queen).count())
    }

    /// What counting would involve, without counting.
    pub fn start_estimate(&self, tuning: Tuning, setup: &Setup) -> Result<Handle<Method>, Error> {
        self.validate(tuning)?;
        let question = self.clone();
        Handle::start(setup, "", move |crew, _| question.estimate(tuning, crew))
    }

    fn estimate(&self, tuning: Tuning, crew: &Crew) -> Result<Method, Error> {
        let ledger = Ledger::default();
        let tally = Tally::new(self, tuning, crew, &ledger)?;
        let forecasts = tally.forecasts()?;
        let seconds = forecasts.iter().map(|(_, forecast)| forecast.seconds).sum::<f64>();
        let (solutions, method) =
            forecasts.last().map(|(_, last)| (last.solutions, last.method())).unwrap_or_default();
        Ok(Method { estimate: Some((solutions / tally.sums.symmetries as f64, seconds)), ..method })
    }
}

/// A count under way.
struct Tally<'a> {
    question: &'a Question,
    /// The puzzle with the most queens that are asked about.
    top: Puzzle,
    fixed: usize,
    brief: Brief,
    crew: &'a Crew,
    ledger: &'a Ledger,
    sums: Sums,
}

impl<'a> Tally<'a> {
    fn top(question: &Question) -> Result<Puzzle, Error> {
        let asked = if let Place::Exactly(queens) = question.place { queens } else { usize::MAX };
        let puzzle = Puzzle::new(&question.board, asked)?;
        Ok(Puzzle {
            queens: puzzle.queens.min(puzzle.capacity() + usize::from(asked < usize::MAX)),
            ..puzzle
        })
    }

    fn new(
        question: &'a Question,
        tuning: Tuning,
        crew: &'a Crew,
        ledger: &'a Ledger,
    ) -> Result<Self, Error> {
        let symmetries = if question.unique { question.board.symmetries().len() } else { 1 };
        let fixed = question.board.pieces(Piece::Queen).count();
        let sums = Sums { symmetries, ..Sums::default() };
        Ok(Self {
            question,
            top: Self::top(question)?,
            fixed,
            brief: tuning.brief(ledger),
            crew,
            ledger,
            sums,
        })
    }

    fn puzzle(&self, queens: usize) -> Puzzle {
        Puzzle { queens, ..self.top.clone() }
    }

    fn forecast(&self, queens: usize) -> Result<Forecast, Error> {
        self.crew.control().check()?;
        let (puzzle, brief) = (self.puzzle(queens), self.brief);
        self.crew.install(|| Forecast::new(&puzzle, &brief))
    }

    /// The plans that are expected to answer the question, each with its queens, most first.
    fn forecasts(&self) -> Result<Vec<(usize, Forecast)>, Error> {
        let (most, place, Brief { engine, depth, .. }) =
            (self.top.queens, self.question.place, self.brief);
        if let Place::Exactly(_) = place {
            return Ok(vec![(most, self.forecast(most)?)]);
        }
        let sweeps = engine == Engine::Sweep || (engine == Engine::Auto && depth.is_none());
        let (top, brief) = (&self.top, self.brief);
        let sweep = sweeps.then(|| self.crew.install(|| Forecast::of_all_sizes(top, &brief)));
        let (mut singly, mut seconds) = (Vec::new(), 0.0);
        for queens in (0..=most).rev() {
            // Planning each number of queens takes a few milliseconds too.
            seconds += 0.005;
            if let Some(sweep) =
                sweep.as_ref().filter(|sweep| engine == Engine::Sweep || sweep.seconds < seconds)
            {
                return Ok(vec![(most, sweep.clone())]);
            }
            let forecast = self.forecast(queens)?;
            seconds += forecast.seconds;
            // Plans for later can wait when these will do, or will never end.
            let enough = (place == Place::Max && forecast.solutions >= 1.0) || seconds > 1e7;
            singly.push((queens, forecast));
            if enough {
                break;
            }
        }
        Ok(sweep
            .filter(|sweep| sweep.seconds < seconds)
            .map_or(singly, |sweep| vec![(most, sweep)]))
    }

    fn run(mut self) -> Result<Sums, Error> {
        let mut forecasts = self.ledger.decide("plans", || self.forecasts())?.into_iter();
        let total: f64 =
            forecasts.as_slice().iter().map(|(_, forecast)| forecast.seconds + 1e-9).sum();
        let mut next = Some(self.top.queens);
        while let Some(queens) = next {
            let stage = format!("{queens} queens");
            let forecast = match forecasts.next() {
                Some((_, forecast)) => forecast,
                None => self.ledger.decide(&stage, || self.forecast(queens))?,
            };
            self.crew.announce(forecast.method());
            if self.ledger.shard().is_some() {
                let plan = serde_json::to_vec(&forecast.plan).expect("plans are plain data");
                self.sums.plans.insert(stage.clone(), crc32fast::hash(&plan));
            }
            let bench = Bench::new(
                self.crew.portion((forecast.seconds + 1e-9) / total),
                self.ledger,
                self.brief.memory,
            );
            let counts = forecast.plan.run(&bench, &stage)?;
            if let Some(seconds) = bench.index_seconds.get() {
                *self.sums.index_seconds.get_or_insert(0.0) += seconds;
            }
            for (queens, count) in (0..=queens).rev().zip(counts) {
                // A shard that meets solutions can stop too: the most that fit is no fewer.
                let enough = match self.question.place {
                    Place::Exactly(_) => true,
                    Place::Max => !count.is_zero(),
                    Place::All => false,
                };
                self.book(queens, count)?;
                next = queens.checked_sub(1).filter(|_| !enough);
                if enough {
                    break;
                }
            }
        }
        Ok(self.sums)
    }

    /// Enters the solutions with `queens` more queens, and those that each other symmetry keeps.
    fn book(&mut self, queens: usize, mut sum: Count) -> Result<(), Error> {
        if self.question.unique && (!sum.is_zero() || self.ledger.shard().is_some()) {
            let bench = Bench::new(self.crew.portion(0.0), self.ledger, self.brief.memory);
            for (number, symmetry) in
                self.question.board.symmetries().into_iter().enumerate().skip(1)
            {
                sum += &Invariant::count(
                    &self.puzzle(queens),
                    symmetry,
                    &bench,
                    &format!("{queens} queens, symmetry {number}"),
                )?;
            }
        }
        self.sums.by_queens.insert(queens + self.fixed, sum);
        Ok(())
    }
}
