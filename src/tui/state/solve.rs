//! The Solve view: everything that is known about one question. An edit replaces it whole, so a
//! result can never outlive its board.

use super::{Browser, Phase, Request, Watched, browser::Source, run::Run};
use crate::{
    Count, Error,
    board::{Place, Square},
    engine::{Cursor, Direction},
    figures::{counted, grouped},
    problem::{
        Handle, Problem, Question, RunOptions, count::CountOptions, count::CountRequest,
        count::Sums, estimate::EstimateRequest, find::FindRequest, heat::Heat, heat::HeatRequest,
        list::StepRequest,
    },
    schedule::Method,
};

/// A count that is expected to take one core less than this many seconds starts by itself.
const QUICK: f64 = 1.5;
/// A count that started by itself gives up after this many seconds.
const PATIENCE: f64 = 5.0;
/// When the first solution in order has taken this many seconds, any solution is looked for too.
const SLOW_FIRST: f64 = 0.05;

pub(crate) struct SolveView {
    pub question: Question,
    /// Queens and solutions, as [`Sums::answer`] gives them.
    pub answer: Option<Vec<(usize, Count)>>,
    pub index_seconds: Option<f64>,
    pub estimate: Option<Method>,
    pub run: Option<Run<Sums>>,
    pub browser: Browser<Cursor>,
    /// What `find` gave: some solution, or that there is none.
    pub found: Option<Option<Vec<Square>>>,
    pub heat: Option<Heat>,
    pub heating: Option<Run<Heat>>,
    /// The worker whose position is shown.
    pub following: Option<usize>,
    /// For the work that starts by itself: only the memory limit is the user's.
    background: CountOptions,
    estimating: Option<Run<Method>>,
    counting: Option<Run<Sums>>,
    finding: Option<Run<Option<Vec<Square>>>>,
    /// Whether the first solution was asked for by the program and not by a key.
    pub previewing: bool,
}

struct Solutions(Question, CountOptions);

impl Source<Cursor> for Solutions {
    fn start(
        &self,
        from: Option<Cursor>,
        direction: Direction,
        skip: Count,
    ) -> Result<Handle<Cursor>, Error> {
        StepRequest { question: self.0.clone(), options: self.1, from, direction, skip }
            .start(&RunOptions::default())
    }

    fn is_on_one(cursor: &Cursor) -> bool {
        cursor.solution().is_some()
    }
}

impl SolveView {
    /// With `live`, the count starts by itself if an estimate says that it is quick.
    pub fn new(question: Question, memory: Option<usize>, live: bool) -> Self {
        let background = CountOptions { memory, ..CountOptions::default() };
        let estimating = live
            .then(|| {
                EstimateRequest(CountRequest { question: question.clone(), options: background })
                    .start(&RunOptions::default())
                    .ok()
            })
            .flatten()
            .map(Run::from);
        Self {
            question,
            answer: None,
            index_seconds: None,
            estimate: None,
            run: None,
            browser: Browser::default(),
            found: None,
            heat: None,
            heating: None,
            following: None,
            background,
            estimating,
            counting: None,
            finding: None,
            previewing: false,
        }
    }

    /// The question, with `max` or `all` replaced by the most queens that fit once that is known.
    pub fn settled(&self) -> Question {
        let most = self.answer.as_ref().and_then(|answer| answer.last());
        Question {
            place: most.map_or(self.question.place, |(queens, _)| Place::Exactly(*queens)),
            ..self.question.clone()
        }
    }

    /// How many solutions there are to step through, if that is known.
    pub fn length(&self) -> Option<Count> {
        self.answer
            .as_ref()?
            .last()
            .filter(|_| !self.question.unique)
            .map(|(_, count)| count.clone())
    }

    pub fn has_none(&self) -> bool {
        let counted_none = self
            .answer
            .as_ref()
            .is_some_and(|answer| answer.iter().all(|(_, count)| count.is_zero()));
        counted_none || self.browser.empty || self.found == Some(None)
    }

    /// The result in a few words.
    pub fn verdict(&self) -> Option<String> {
        let noun = if self.question.unique { "unique solution" } else { "solution" };
        let Some((most, count)) =
            self.answer.as_ref().and_then(|answer| answer.last()).filter(|_| !self.has_none())
        else {
            return self.has_none().then(|| "No solutions".to_owned());
        };
        Some(match self.question.place {
            Place::Exactly(_) => counted(count, noun),
            Place::Max => format!(
                "{} with {}, the most that fit",
                counted(count, noun),
                counted(most, "queen")
            ),
            Place::All => {
                format!("{} with 0 to {} queens", counted(self.total()?, noun), grouped(most))
            }
        })
    }

    pub fn total(&self) -> Option<Count> {
        Some(self.answer.as_ref()?.iter().map(|(_, count)| count).sum())
    }

    /// The queens to show, without the fixed ones.
    pub fn solution(&self) -> Option<&[Square]> {
        self.browser.shown().and_then(Cursor::solution).or_else(|| self.found.as_ref()?.as_deref())
    }

    pub fn is_counting(&self) -> bool {
        self.estimating.is_some() || self.counting.is_some()
    }

    pub fn is_searching(&self) -> bool {
        self.browser.is_busy() || self.finding.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.is_counting() || self.is_searching() || self.heating.is_some()
    }

    /// Stops all but the watched run, which is cancelled through its control.
    pub fn stop_background(&mut self) {
        (self.counting, self.finding, self.heating) = (None, None, None);
        self.browser.stop();
    }

    pub fn start(&mut self, tuning: CountOptions, setup: &RunOptions) -> Result<(), Error> {
        tuning.validate(&self.question)?;
        (self.run, self.counting) = (None, None);
        self.run = Some(
            CountRequest { question: self.question.clone(), options: tuning }.start(setup)?.into(),
        );
        if self.solution().is_none() && !self.has_none() && !self.is_searching() {
            self.request(Request::First)?;
            self.previewing = true;
        }
        Ok(())
    }

    pub fn request(&mut self, request: Request) -> Result<(), Error> {
        (self.previewing, self.following) = (false, None);
        self.browser.request(request, self.length())
    }

    pub fn find(&mut self) -> Result<(), Error> {
        self.finding = Some(
            FindRequest { question: self.settled(), options: self.background }
                .start(&RunOptions::default())?
                .into(),
        );
        Ok(())
    }

    pub fn start_heat(&mut self) -> Result<(), Error> {
        self.heating = Some(
            HeatRequest { question: self.settled(), options: self.background }
                .start(&RunOptions::default())?
                .into(),
        );
        Ok(())
    }

    /// Takes in finished work. With `wants_heat`, a quick count is followed by its heat map.
    pub fn poll(&mut self, wants_heat: bool, trouble: &mut Vec<Error>) {
        if let Some(method) = Run::finish(&mut self.estimating, trouble) {
            let quick = method.estimate.is_some_and(|estimate| estimate.seconds < QUICK);
            if quick
                && self.answer.is_none()
                && self.run.as_ref().is_none_or(|run| run.phase() != Phase::Running)
            {
                self.counting =
                    CountRequest { question: self.question.clone(), options: self.background }
                        .start(&RunOptions::default())
                        .ok()
                        .map(Run::from);
            }
            self.estimate = Some(method);
        }
        self.counting.take_if(|run| run.seconds() > PATIENCE);
        let (live, watched) = (
            Run::finish(&mut self.counting, trouble),
            self.run.as_mut().and_then(|run| run.poll(trouble)),
        );
        let is_live = live.is_some();
        if let Some(sums) = watched.or(live) {
            (self.answer, self.index_seconds) = (
                Some(
                    sums.answer(self.question.place)
                        .into_iter()
                        .map(|size| (size.queens, size.solutions))
                        .collect(),
                ),
                sums.index_seconds,
            );
            if is_live && wants_heat && self.heat.is_none() && self.heating.is_none() {
                trouble.extend(self.start_heat().err());
            }
        }
        self.heat = Run::finish(&mut self.heating, trouble).or(self.heat.take());

        if self.has_none() {
            self.browser.stop();
        }
        if self.browser.is_busy() {
            self.browser.poll(&Solutions(self.settled(), self.background), trouble);
        }
        let waited = self.browser.seconds_moving();
        if waited > SLOW_FIRST && self.solution().is_none() && self.finding.is_none() {
            trouble.extend(self.find().err());
        }
        self.found = Run::finish(&mut self.finding, trouble).or(self.found.take());
        if self.previewing && self.found.is_some() && waited > 1.0 {
            self.browser.stop();
        }
        if self.browser.shown().is_some() || self.has_none() {
            self.finding = None;
        }
    }
}
