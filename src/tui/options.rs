//! What the command line sets for the screen, and the menu changes.

use std::path::{Path, PathBuf};

use crate::{
    Error,
    problem::{RunOptions, count::CountOptions, peace::PeaceEngine},
    store::check_outputs,
};

pub(crate) struct ScreenOptions {
    pub ascii: bool,
    pub mouse: bool,
    pub unique: bool,
    /// Whether quick counts start by themselves.
    pub live: bool,
    /// Whether a board that is too large for the window is drawn small, rather than scrolled.
    pub whole_board: bool,
    /// Whether the figures for specialists are shown.
    pub details: bool,
    pub count: CountOptions,
    pub run: RunOptions,
    /// Where each run's Chrome trace goes.
    pub trace: Option<PathBuf>,
    pub peace_engine: PeaceEngine,
    /// For peace, in seconds.
    pub time_limit: Option<f64>,
    /// A sweep's runs of each setting.
    pub repeats: Option<usize>,
}

impl Default for ScreenOptions {
    fn default() -> Self {
        Self {
            ascii: false,
            mouse: true,
            unique: false,
            live: true,
            whole_board: true,
            details: false,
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
        run.pool.timeline = true;
        run.pool.map = true;
        run
    }

    /// Fails if the checkpoint and the trace are one file, or either is `board_file`.
    pub(super) fn check_outputs(&self, board_file: Option<&Path>) -> Result<(), Error> {
        let outputs = [
            ("the checkpoint", self.run.checkpoint.as_deref()),
            ("the trace", self.trace.as_deref()),
        ];
        check_outputs(&[("the board file", board_file)], &outputs)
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
