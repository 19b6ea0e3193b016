//! The N+k view.

use super::{Browser, Request, browser::Source, run::Run};
use crate::{
    Count, Error,
    engine::Direction,
    problem::separate::{SeparateRequest, Separation, WalkRequest, Walker},
    problem::{Handle, Problem, RunOptions, count::CountOptions},
};

pub(crate) struct SeparateView {
    pub problem: Separation,
    pub unique: bool,
    pub run: Option<Run<Count>>,
    pub count: Option<Count>,
    pub browser: Browser<Walker>,
}

impl Source<Walker> for Separation {
    fn start(
        &self,
        from: Option<Walker>,
        direction: Direction,
        skip: Count,
    ) -> Result<Handle<Walker>, Error> {
        WalkRequest {
            from: from.unwrap_or_else(|| Walker::new(*self)),
            direction,
            skip: skip.to_u128().unwrap_or(u128::MAX),
        }
        .start(&RunOptions::default())
    }

    fn is_on_one(walker: &Walker) -> bool {
        walker.board().is_some()
    }
}

impl SeparateView {
    pub fn new(problem: Separation, unique: bool) -> Self {
        Self { problem, unique, run: None, count: None, browser: Browser::default() }
    }

    pub fn length(&self) -> Option<Count> {
        self.count.clone().filter(|_| !self.unique)
    }

    pub fn has_none(&self) -> bool {
        self.browser.empty || self.count.as_ref().is_some_and(Count::is_zero)
    }

    pub fn start(&mut self, tuning: CountOptions, setup: &RunOptions) -> Result<(), Error> {
        self.run = None;
        self.run = Some(
            SeparateRequest {
                separation: self.problem,
                unique: self.unique,
                rules: tuning.rules,
                memory: tuning.memory,
            }
            .start(setup)?
            .into(),
        );
        if self.browser.shown().is_none() {
            self.browser.request(Request::First, None)
        } else {
            Ok(())
        }
    }

    pub fn poll(&mut self, trouble: &mut Vec<Error>) {
        self.count = self.run.as_mut().and_then(|run| run.poll(trouble)).or(self.count.take());
        if self.has_none() {
            self.browser.stop();
        }
        self.browser.poll(&self.problem, trouble);
    }
}
