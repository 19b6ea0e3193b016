//! What can still come of a position that a person is solving by hand: its completions, the squares
//! that lead to one, and a hint.
//!
//! Where a count is quick its heat map says everything. Elsewhere the completions are sampled, and
//! `find` tries the squares one at a time. A square is called dead only when that is proved.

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
    schedule::Crew,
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
pub(crate) enum Fate {
    /// The square is taken or attacked.
    Closed,
    Unsettled,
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
    Lift(Square),
    /// There is no completion, and taking back any one queen was not seen to give one.
    GoBack,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Prospects {
    /// `None` until they are counted or sampled.
    pub completions: Option<MapFigure>,
    /// For each square, in reading order.
    pub fates: Vec<Fate>,
    pub advice: Option<Advice>,
}

impl Prospects {
    pub fn is_dead_end(&self) -> bool {
        self.completions == Some(MapFigure::zero())
    }
}

pub(crate) struct ProspectsRequest {
    pub board: Board,
    /// The person's queens, oldest first. With the fixed ones they are fewer than `queens`.
    pub placed: Vec<Square>,
    /// On the finished board.
    pub queens: usize,
    pub options: CountOptions,
    /// Gets the prospects as they fill in.
    pub updates: Updates<Prospects>,
}

impl Problem for ProspectsRequest {
    type Outcome = Prospects;

    fn validate(&self) -> Result<(), Error> {
        self.question(&self.placed).validate()
    }

    fn solve(self, crew: &Crew, ledger: &Ledger) -> Result<Prospects, Error> {
        let mut prospects = self.at_a_glance()?;
        match self.find(&self.placed, FIRST_SEARCH, crew)? {
            FindOutcome::Impossible => return self.dead_end(prospects, crew),
            outcome => self.take_in(outcome.queens().unwrap_or_default(), &mut prospects),
        }
        self.updates.send(prospects.clone());

        let question = self.question(&self.placed);
        let count = CountRequest { question: question.clone(), options: self.options };
        if count.method(crew)?.estimate.is_some_and(|estimate| estimate.seconds < QUICK_COUNT) {
            self.count_squares(&mut prospects, crew)?;
        } else {
            let sample =
                SampleRequest { question, effort: Effort::Quick, updates: Updates::UNWATCHED };
            prospects.completions =
                Some(MapFigure::of_sample(sample.solve(crew, ledger)?.solutions));
            self.try_squares(&mut prospects, crew)?;
        }
        if prospects.is_dead_end() { self.dead_end(prospects, crew) } else { Ok(prospects) }
    }
}

impl ProspectsRequest {
    fn question(&self, placed: &[Square]) -> Question {
        Question {
            board: self.board.with_queens(placed),
            place: Place::Exactly(self.queens),
            unique: false,
        }
    }

    fn find(&self, placed: &[Square], seconds: f64, crew: &Crew) -> Result<FindOutcome, Error> {
        let request = FindRequest::new(self.question(placed), self.options);
        FindRequest { time_limit: Some(seconds), ..request }.solve(crew, &Ledger::default())
    }

    fn at_a_glance(&self) -> Result<Prospects, Error> {
        let puzzle = Puzzle::new(&self.board.with_queens(&self.placed), self.queens)?;
        let fate = |square| if puzzle.is_free(square) { Fate::Unsettled } else { Fate::Closed };
        Ok(Prospects {
            completions: None,
            fates: self.board.squares().map(fate).collect(),
            advice: None,
        })
    }

    /// Marks the open squares of a `completion` as alive, and advises one of them.
    fn take_in(&self, completion: &[Square], prospects: &mut Prospects) {
        let mut to_place = completion.to_vec();
        to_place.retain(|&queen| prospects.fates[self.board.index(queen)] != Fate::Closed);
        for &queen in &to_place {
            prospects.fates[self.board.index(queen)] = Fate::Alive(None);
        }
        // The row with the least choice is where a person should look next.
        let choices = |queen: &&Square| {
            let row =
                prospects.fates.chunks(self.board.columns()).nth(queen.row).unwrap_or_default();
            row.iter().filter(|&fate| *fate != Fate::Closed).count()
        };
        let hint = to_place.iter().min_by_key(choices).copied().map(Advice::Place);
        prospects.advice = prospects.advice.or(hint);
    }

    fn count_squares(&self, prospects: &mut Prospects, crew: &Crew) -> Result<(), Error> {
        let request = HeatRequest { question: self.question(&self.placed), options: self.options };
        let heat = request.solve(crew, &Ledger::default())?;
        for ((square, fate), figure) in
            self.board.squares().zip(&mut prospects.fates).zip(heat.squares)
        {
            match figure {
                Some(MapFigure::Exact(count)) if *fate != Fate::Closed => {
                    if count.is_zero() {
                        *fate = Fate::Dead;
                    } else {
                        *fate = Fate::Alive(Some(count));
                        prospects.advice.get_or_insert(Advice::Place(square));
                    }
                }
                _ => {}
            }
        }
        prospects.completions = Some(heat.whole);
        Ok(())
    }

    /// Looks for a completion through each square that none has gone through yet.
    fn try_squares(&self, prospects: &mut Prospects, crew: &Crew) -> Result<(), Error> {
        let clock = crew.control();
        let deadline = clock.seconds() + ALL_TRIES;
        let mut next_update = 0.0;
        for square in self.board.squares() {
            let index = self.board.index(square);
            if prospects.fates[index] != Fate::Unsettled || clock.seconds() > deadline {
                continue;
            }
            if clock.seconds() >= next_update {
                self.updates.send(prospects.clone());
                next_update = clock.seconds() + ONE_TRY;
            }
            match self.find(&[&self.placed[..], &[square]].concat(), ONE_TRY, crew)? {
                FindOutcome::Impossible => prospects.fates[index] = Fate::Dead,
                outcome => self.take_in(outcome.queens().unwrap_or_default(), prospects),
            }
        }
        if prospects.fates.iter().all(|fate| matches!(fate, Fate::Closed | Fate::Dead)) {
            prospects.completions = Some(MapFigure::zero());
        }
        Ok(())
    }

    /// Marks every open square as dead, and looks for the latest queen that is to blame.
    fn dead_end(&self, mut prospects: Prospects, crew: &Crew) -> Result<Prospects, Error> {
        prospects.completions = Some(MapFigure::zero());
        for fate in prospects.fates.iter_mut().filter(|fate| **fate != Fate::Closed) {
            *fate = Fate::Dead;
        }
        self.updates.send(prospects.clone());
        let deadline = crew.control().seconds() + ALL_TRIES;
        for (number, &queen) in self.placed.iter().enumerate().rev() {
            let mut others = self.placed.clone();
            others.remove(number);
            let time_left = deadline - crew.control().seconds();
            if time_left > 0.0 && self.find(&others, time_left / 4.0, crew)?.queens().is_some() {
                return Ok(Prospects { advice: Some(Advice::Lift(queen)), ..prospects });
            }
        }
        Ok(Prospects { advice: Some(Advice::GoBack), ..prospects })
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
    fn fates_and_advice_are_those_of_the_naive_checker() {
        let mut random = fastrand::Rng::with_seed(1);
        let crew = Crew::unwatched(2, Scheduler::Steal);
        for _ in 0..60 {
            let board = naive::random_board(&mut random, 6);
            let start = naive::solutions(&board, board.pieces(Piece::Queen).count() + 2);
            let Some(start) = random.choice(start) else { continue };
            let placed = board.not_fixed(&start);
            let queens = start.len() + random.usize(1..=3);
            let solutions =
                |placed: &[Square]| naive::solutions(&board.with_queens(placed), queens);
            let completions = solutions(&placed);
            let request = || ProspectsRequest {
                board: board.clone(),
                placed: placed.clone(),
                queens,
                options: CountOptions::default(),
                updates: Updates::UNWATCHED,
            };
            let counted = request().solve(&crew, &Ledger::default()).unwrap();
            let mut tried = request().at_a_glance().unwrap();
            request().try_squares(&mut tried, &crew).unwrap();

            assert_eq!(
                counted.completions,
                Some(MapFigure::Exact((completions.len() as u128).into()))
            );
            for (index, square) in board.squares().enumerate() {
                let through = completions.iter().filter(|queens| queens.contains(&square)).count();
                if start.contains(&square)
                    || !naive::is_solution(&board, &[&start[..], &[square]].concat())
                {
                    assert_eq!([&counted.fates[index], &tried.fates[index]], [&Fate::Closed; 2]);
                } else if through == 0 {
                    assert_eq!(counted.fates[index], Fate::Dead);
                    assert!(matches!(tried.fates[index], Fate::Dead | Fate::Unsettled));
                } else {
                    assert_eq!(counted.fates[index], Fate::Alive(Some((through as u128).into())));
                    assert_eq!(tried.fates[index], Fate::Alive(None));
                }
            }
            match counted.advice.unwrap() {
                Advice::Place(square) => {
                    assert!(completions.iter().any(|queens| queens.contains(&square)))
                }
                Advice::Lift(queen) => {
                    let other = placed.iter().copied().find(|&other| other != queen).unwrap();
                    assert!(completions.is_empty() && !solutions(&[other]).is_empty());
                }
                Advice::GoBack => assert!(placed.iter().all(|&kept| solutions(&[kept]).is_empty())),
            }
        }
    }
}
