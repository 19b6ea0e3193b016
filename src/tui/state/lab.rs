//! The Lab view.

use std::sync::Arc;

use parking_lot::Mutex;

use super::run::Run;
use crate::{
    Error,
    lab::{Axis, Experiment, Report},
};

#[derive(Default)]
pub(crate) struct LabView {
    pub axis: Axis,
    /// Which chart or table is in front; it wraps round.
    pub page: isize,
    pub report: Arc<Mutex<Report>>,
    pub run: Option<Run<()>>,
}

impl LabView {
    pub fn reset(&mut self) {
        (self.run, self.report) = (None, Arc::default());
    }

    pub fn start(&mut self, experiment: Experiment) -> Result<(), Error> {
        self.reset();
        self.run = Some(experiment.start(self.report.clone())?.into());
        Ok(())
    }
}
