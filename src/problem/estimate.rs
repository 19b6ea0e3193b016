//! What a count would give and take, from a sample.

use super::{Problem, count::CountRequest};
use crate::{
    Error,
    schedule::{Crew, Method},
    store::Ledger,
};

pub(crate) struct EstimateRequest(pub CountRequest);

impl Problem for EstimateRequest {
    type Outcome = Method;

    fn validate(&self) -> Result<(), Error> {
        self.0.validate()
    }

    fn solve(self, crew: &Crew, _: &Ledger) -> Result<Method, Error> {
        self.0.method(crew)
    }
}
