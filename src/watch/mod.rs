//! Runs somebody else's program, shows its threads and tasks, and checks what it counts.

#![allow(dead_code, unused_imports)]

mod output;
mod printed;
mod process;
mod program;
mod truth;

pub(crate) use output::Output;
pub(crate) use printed::{CountPattern, Printed};
pub(crate) use process::{Exit, Input};
pub(crate) use program::{Program, Timing};
pub(crate) use truth::true_count;
