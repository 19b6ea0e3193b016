//! What the command line sets for the screen, and the menu changes.

use std::path::PathBuf;

use crate::{
    Error,
    problem::{RunOptions, count::CountOptions, peace::PeaceEngine},
};

pub(crate) struct ScreenOptions {
    pub ascii: bool,
    pub mouse: bool,
    pub unique: bool,
    /// Whether quick counts start by themselves.
    pub live: bool,
    pub count: CountOptions,
    pub run: RunOptions,
    /// Where each run's Chrome trace goes.
    pub trace: Option<PathBuf>,
    pub peace_engine: PeaceEngine,
    /// For peace, in seconds.
    pub time_limit: Option<f64>,
    /// The lab's runs of each setting.
    pub repeats: Option<usize>,
}

impl Default for ScreenOptions {
    fn default() -> Self {
        Self {
            ascii: false,
            mouse: true,
            unique: false,
            live: true,
            count: CountOptions::default(),
            run: RunOptions::default(),
            trace: None,
            peace_engine: PeaceEngine::Auto,
            time_limit: None,
            repeats: None,
        }
    }
}

impl ScreenOptions {
    /// For a run that the person watches.
    pub(super) fn watched(&self) -> RunOptions {
        let mut run = self.run.clone();
        run.crew.timeline = true;
        run.crew.map = true;
        run
    }

    /// Why a watched run did not start, with the way out if a checkpoint may be to blame.
    pub(super) fn with_advice(&self, error: Error) -> Error {
        match self.run.checkpoint {
            Some(_) => Error::new(format!("{error}; m changes the settings")),
            None => error,
        }
    }

    /// For the work that starts by itself: only the memory limit is the person's.
    pub(super) fn background(&self) -> CountOptions {
        CountOptions { memory: self.count.memory, ..CountOptions::default() }
    }
}
