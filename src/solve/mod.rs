//! The one door to the solvers: a request goes in, and a handle comes out.

mod handle;

pub(crate) use handle::{Handle, Setup};
