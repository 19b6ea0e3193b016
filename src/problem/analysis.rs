//! Analyses a position that a person is solving by hand: its *completions* (the solutions that
//! contain it), the squares that lead to one, and a hint.
//!
//! Where a count is quick, the heat map gives all of this. Elsewhere the completions are sampled,
//! and `find` tries the squares one at a time. A square is called dead only when that is proved.

use super::{
    Problem, Question,
    count::{CountOptions, CountRequest},
    estimate::{Effort, SampleRequest, Updates},
    find::{FindOutcome, FindRequest},
    heat::HeatRequest,
    map::MapFigure,
};
use crate::{
    Count, Error,
    board::{Board, Place, Puzzle, Square},
    schedule::WorkerPool,
    store::Ledger,
};

/// The exact map is made if its count is expected to take one core less than this many seconds.
const QUICK_COUNT: f64 = 0.3;
/// In seconds: the search for a first completion, one try of a square or of taking a queen back,
/// and all such tries together.
const FIRST_SEARCH: f64 = 1.0;
const ONE_TRY: f64 = 0.03;
const ALL_TRIES: f64 = 3.0;

/// What a queen on a square would lead to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SquareStatus {
    /// The square is taken or attacked.
    Closed,
    /// The square is safe, and nothing more is known yet.
    Unknown,
    /// No completion.
    Dead,
    /// Some completion, and how many if they were counted.
    Alive(Option<Count>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Advice {
    /// Some completion has a queen here.
    Place(Square),
    /// Without this queen there is a completion again.
    TakeBack(Square),
    /// There is no completion, and taking back any one queen was not seen to give one.
    GoBack,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PositionAnalysis {
    /// `None` until they are counted or sampled.
    pub completions: Option<MapFigure>,
    /// For each square, in reading order.
    pub statuses: Vec<SquareStatus>,
    pub advice: Option<Advice>,
}

impl PositionAnalysis {
    pub fn is_dead_end(&self) -> bool {
        self.completions == Some(MapFigure::zero())
    }
}

pub(crate) struct AnalysisRequest {
    pub board: Board,
    /// The person's queens, oldest first. With the fixed ones they are fewer than `queens`.
    pub placed: Vec<Square>,
    /// On the finished board.
    pub queens: usize,
    pub options: CountOptions,
    /// Gets the analysis as it fills in.
    pub updates: Updates<PositionAnalysis>,
}

impl Problem for AnalysisRequest {
    type Outcome = PositionAnalysis;

    fn validate(&self) -> Result<(), Error> {
        self.question(&self.placed).validate()
    }

    fn solve(self, pool: &WorkerPool, ledger: &Ledger) -> Result<PositionAnalysis, Error> {
        let mut analysis = self.without_search()?;
        match self.find(&self.placed, FIRST_SEARCH, pool)? {
            FindOutcome::Impossible => return self.dead_end(analysis, pool),
            outcome => self.add_completion(outcome.queens().unwrap_or_default(), &mut analysis),
        }
        self.updates.send(analysis.clone());

        let question = self.question(&self.placed);
        let count = CountRequest { question: question.clone(), options: self.options };
        if count.method(pool)?.estimate.is_some_and(|estimate| estimate.seconds < QUICK_COUNT) {
            self.count_squares(&mut analysis, pool)?;
        } else {
            let sample =
                SampleRequest { question, effort: Effort::Quick, updates: Updates::UNWATCHED };
            analysis.completions =
                Some(MapFigure::of_sample(sample.solve(pool, ledger)?.solutions));
            self.try_squares(&mut analysis, pool)?;
        }
        if analysis.is_dead_end() { self.dead_end(analysis, pool) } else { Ok(analysis) }
    }
}

impl AnalysisRequest {
    fn question(&self, placed: &[Square]) -> Question {
        Question {
            board: self.board.with_queens(placed),
            place: Place::Exactly(self.queens),
            unique: false,
        }
    }

    fn find(
        &self,
        placed: &[Square],
        seconds: f64,
        pool: &WorkerPool,
    ) -> Result<FindOutcome, Error> {
        let request = FindRequest::new(self.question(placed), self.options);
        FindRequest { time_limit: Some(seconds), ..request }.solve(pool, &Ledger::default())
    }

    fn without_search(&self) -> Result<PositionAnalysis, Error> {
        let puzzle = Puzzle::new(&self.board.with_queens(&self.placed), self.queens)?;
        let status = |square| {
            if puzzle.is_free(square) { SquareStatus::Unknown } else { SquareStatus::Closed }
        };
        Ok(PositionAnalysis {
            completions: None,
            statuses: self.board.squares().map(status).collect(),
            advice: None,
        })
    }

    /// Marks the open squares of a `completion` as alive, and advises one of them.
    fn add_completion(&self, completion: &[Square], analysis: &mut PositionAnalysis) {
        let mut to_place = completion.to_vec();
        to_place
            .retain(|&queen| analysis.statuses[self.board.index(queen)] != SquareStatus::Closed);
        for &queen in &to_place {
            analysis.statuses[self.board.index(queen)] = SquareStatus::Alive(None);
        }
        // The row with the least choice is where a person should look next.
        let choices = |queen: &&Square| {
            let row =
                analysis.statuses.chunks(self.board.columns()).nth(queen.row).unwrap_or_default();
            row.iter().filter(|&status| *status != SquareStatus::Closed).count()
        };
        let hint = to_place.iter().min_by_key(choices).copied().map(Advice::Place);
        analysis.advice = analysis.advice.or(hint);
    }

    fn count_squares(
        &self,
        analysis: &mut PositionAnalysis,
        pool: &WorkerPool,
    ) -> Result<(), Error> {
        let request = HeatRequest { question: self.question(&self.placed), options: self.options };
        let heat = request.solve(pool, &Ledger::default())?;
        for ((square, status), figure) in
            self.board.squares().zip(&mut analysis.statuses).zip(heat.squares)
        {
            match figure {
                Some(MapFigure::Exact(count)) if *status != SquareStatus::Closed => {
                    if count.is_zero() {
                        *status = SquareStatus::Dead;
                    } else {
                        *status = SquareStatus::Alive(Some(count));
                        analysis.advice.get_or_insert(Advice::Place(square));
                    }
                }
                _ => {}
            }
        }
        analysis.completions = Some(heat.whole);
        Ok(())
    }

    /// Looks for a completion through each square that none has gone through yet.
    fn try_squares(&self, analysis: &mut PositionAnalysis, pool: &WorkerPool) -> Result<(), Error> {
        let clock = pool.control();
        let deadline = clock.seconds() + ALL_TRIES;
        let mut next_update = 0.0;
        for square in self.board.squares() {
            let index = self.board.index(square);
            if analysis.statuses[index] != SquareStatus::Unknown || clock.seconds() > deadline {
                continue;
            }
            if clock.seconds() >= next_update {
                self.updates.send(analysis.clone());
                next_update = clock.seconds() + ONE_TRY;
            }
            match self.find(&[&self.placed[..], &[square]].concat(), ONE_TRY, pool)? {
                FindOutcome::Impossible => analysis.statuses[index] = SquareStatus::Dead,
                outcome => self.add_completion(outcome.queens().unwrap_or_default(), analysis),
            }
        }
        if analysis
            .statuses
            .iter()
            .all(|status| matches!(status, SquareStatus::Closed | SquareStatus::Dead))
        {
            analysis.completions = Some(MapFigure::zero());
        }
        Ok(())
    }

    /// Marks every open square as dead, and looks for the latest queen that is to blame.
    fn dead_end(
        &self,
        mut analysis: PositionAnalysis,
        pool: &WorkerPool,
    ) -> Result<PositionAnalysis, Error> {
        analysis.completions = Some(MapFigure::zero());
        for status in analysis.statuses.iter_mut().filter(|status| **status != SquareStatus::Closed)
        {
            *status = SquareStatus::Dead;
        }
        self.updates.send(analysis.clone());
        let deadline = pool.control().seconds() + ALL_TRIES;
        for (number, &queen) in self.placed.iter().enumerate().rev() {
            let mut others = self.placed.clone();
            others.remove(number);
            let time_left = deadline - pool.control().seconds();
            if time_left > 0.0 && self.find(&others, time_left / 4.0, pool)?.queens().is_some() {
                return Ok(PositionAnalysis { advice: Some(Advice::TakeBack(queen)), ..analysis });
            }
        }
        Ok(PositionAnalysis { advice: Some(Advice::GoBack), ..analysis })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        board::{Piece, naive},
        schedule::Scheduler,
    };

    #[test]
    fn statuses_and_advice_are_those_of_the_naive_checker() {
        let mut random = fastrand::Rng::with_seed(1);
        let pool = WorkerPool::unwatched(2, Scheduler::Steal);
        for _ in 0..60 {
            let board = naive::random_board(&mut random, 6);
            let start = naive::solutions(&board, board.pieces(Piece::Queen).count() + 2);
            let Some(start) = random.choice(start) else { continue };
            let placed = board.not_fixed(&start);
            let queens = start.len() + random.usize(1..=3);
            let solutions =
                |placed: &[Square]| naive::solutions(&board.with_queens(placed), queens);
            let completions = solutions(&placed);
            let request = || AnalysisRequest {
                board: board.clone(),
                placed: placed.clone(),
                queens,
                options: CountOptions::default(),
                updates: Updates::UNWATCHED,
            };
            let counted = request().solve(&pool, &Ledger::default()).unwrap();
            let mut tried = request().without_search().unwrap();
            request().try_squares(&mut tried, &pool).unwrap();

            assert_eq!(
                counted.completions,
                Some(MapFigure::Exact((completions.len() as u128).into()))
            );
            for (index, square) in board.squares().enumerate() {
                let through = completions.iter().filter(|queens| queens.contains(&square)).count();
                if start.contains(&square)
                    || !naive::is_solution(&board, &[&start[..], &[square]].concat())
                {
                    assert_eq!(
                        [&counted.statuses[index], &tried.statuses[index]],
                        [&SquareStatus::Closed; 2]
                    );
                } else if through == 0 {
                    assert_eq!(counted.statuses[index], SquareStatus::Dead);
                    assert!(matches!(
                        tried.statuses[index],
                        SquareStatus::Dead | SquareStatus::Unknown
                    ));
                } else {
                    assert_eq!(
                        counted.statuses[index],
                        SquareStatus::Alive(Some((through as u128).into()))
                    );
                    assert_eq!(tried.statuses[index], SquareStatus::Alive(None));
                }
            }
            match counted.advice.unwrap() {
                Advice::Place(square) => {
                    assert!(completions.iter().any(|queens| queens.contains(&square)))
                }
                Advice::TakeBack(queen) => {
                    let other = placed.iter().copied().find(|&other| other != queen).unwrap();
                    assert!(completions.is_empty() && !solutions(&[other]).is_empty());
                }
                Advice::GoBack => assert!(placed.iter().all(|&kept| solutions(&[kept]).is_empty())),
            }
        }
    }
}
