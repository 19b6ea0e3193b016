//! The one door to the solvers: a request goes in, and a handle comes out.

mod cgroup;
mod count;
mod handle;
mod heat;
mod merge;
mod problems;
mod solutions;
mod tuning;

pub(crate) use count::{Question, Sums};
pub(crate) use handle::{Handle, Setup};
pub(crate) use heat::Heat;
pub(crate) use merge::{ShardResult, merge};
pub(crate) use solutions::advance;
pub(crate) use tuning::Tuning;
