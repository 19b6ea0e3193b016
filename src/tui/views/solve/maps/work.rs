//! Works out one map: sampled at once, and exact where that is within reach.

use crate::{
    Error,
    problem::{
        heat::{HeatRequest, HeatSampler},
        map::{MapSampling, SquareMap},
        pawns::{PawnRequest, PawnSampler},
    },
    schedule::cores,
    tui::{
        actions::MapKind,
        background::{BackgroundRun, EFFORT, LatestResult},
        notice::Notice,
        workspace::Workspace,
    },
};

/// While the exact map is on its way, a sample with this error is good enough to wait with.
const GOOD_ENOUGH: f64 = 0.02;

/// How the exact map is coming on.
pub(super) enum ExactStatus {
    Done,
    /// With the part that is done, from 0 to 1.
    UnderWay(f64),
    /// It was left alone, since it would take this many seconds.
    TooSlow(f64),
    Stopped,
}

#[derive(Default)]
pub(super) struct MapWork {
    sampling: Option<BackgroundRun<SquareMap>>,
    counting: Option<BackgroundRun<SquareMap>>,
    sampled: Option<SquareMap>,
    /// A pawn map's squares come one after another.
    counted: Option<SquareMap>,
    /// The two together.
    map: Option<SquareMap>,
    is_exact: bool,
    /// The seconds that the exact map may take, and those that it would have taken if they are more.
    time_limit: f64,
    declined: Option<f64>,
}

impl MapWork {
    pub fn map(&self) -> Option<&SquareMap> {
        self.map.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.sampling.is_some() || self.counting.is_some()
    }

    pub fn status(&self) -> ExactStatus {
        match &self.counting {
            _ if self.is_exact => ExactStatus::Done,
            Some(job) => ExactStatus::UnderWay(job.run.watch().snapshot().progress),
            None => self.declined.map_or(ExactStatus::Stopped, ExactStatus::TooSlow),
        }
    }

    /// Does nothing if the map is exact or on its way. The exact one is given up if it is expected
    /// to take more than `time_limit` seconds.
    pub fn start(
        &mut self,
        kind: MapKind,
        time_limit: f64,
        workspace: &Workspace,
    ) -> Result<(), Error> {
        if self.is_exact || self.is_busy() {
            return Ok(());
        }
        let question = || workspace.settled_question();
        let options = workspace.options.background();
        let sampling =
            |updates| MapSampling { question: question(), options, effort: EFFORT, updates };
        self.time_limit = time_limit;
        self.declined = None;
        self.counting = Some(match kind {
            MapKind::Heat => {
                BackgroundRun::start(|_| HeatRequest { question: question(), options })?
            }
            MapKind::Pawns => BackgroundRun::start(|updates| PawnRequest {
                question: question(),
                options,
                updates,
            })?,
        });
        self.sampling = Some(match kind {
            MapKind::Heat => {
                BackgroundRun::start(|updates| sampling(updates).request::<HeatSampler>())?
            }
            MapKind::Pawns => {
                BackgroundRun::start(|updates| sampling(updates).request::<PawnSampler>())?
            }
        });
        Ok(())
    }

    pub fn stop(&mut self) {
        self.sampling = None;
        self.counting = None;
    }

    pub fn tick(&mut self, notice: &mut Notice) {
        let sampled = BackgroundRun::latest(&mut self.sampling, notice);
        self.sampling.take_if(|job| sampled.is_some() && job.has_sampled_enough());
        let counted = BackgroundRun::latest(&mut self.counting, notice);
        if sampled.is_some() || counted.is_some() {
            self.is_exact |= matches!(counted, Some(LatestResult::Final(_)));
            self.sampled = sampled.map(LatestResult::result).or(self.sampled.take());
            self.counted = counted.map(LatestResult::result).or(self.counted.take());
            self.map = self.merged();
        }
        self.give_up_if_slow();
        let error = self.sampled.as_ref().and_then(SquareMap::typical_error);
        let can_wait =
            self.expected_seconds().is_some() && error.is_some_and(|error| error < GOOD_ENOUGH);
        if self.is_exact || can_wait {
            self.sampling = None;
        }
    }

    /// The counted squares, and the sampled ones for the rest.
    fn merged(&self) -> Option<SquareMap> {
        let Some(mut map) = self.counted.clone() else { return self.sampled.clone() };
        if let Some(sampled) =
            self.sampled.as_ref().filter(|sampled| sampled.queens.count == map.queens.count)
        {
            for (figure, sampled) in map.squares.iter_mut().zip(&sampled.squares) {
                *figure = figure.take().or_else(|| sampled.clone());
            }
        }
        Some(map)
    }

    /// The time of the exact map that is under way, once it is planned.
    fn expected_seconds(&self) -> Option<f64> {
        let watch = self.counting.as_ref()?.run.watch();
        Some(watch.snapshot().method.estimate?.seconds_on(cores()))
    }

    fn give_up_if_slow(&mut self) {
        match self.expected_seconds() {
            Some(seconds) if seconds > self.time_limit => {
                self.counting = None;
                self.declined = Some(seconds);
            }
            Some(_) => {}
            // Proving the most queens comes before any plan, and may never end.
            None => drop(
                self.counting.take_if(|job| job.run.seconds() > self.time_limit.min(super::BRIEF)),
            ),
        }
    }
}
