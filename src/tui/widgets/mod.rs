//! The pieces that views are drawn from. They take data, and never the `App` or a view.

pub(super) mod axis;
pub(super) mod board;
mod canvas;
pub(super) mod chart;
pub(super) mod flame;
pub(super) mod footer;
pub(super) mod gallery;
pub(super) mod header;
mod hint;
mod invitation;
pub(super) mod lane;
mod layout;
pub(super) mod progress;
mod sprites;
mod targets;
mod words;
pub(super) mod workers;

pub(super) use canvas::{Canvas, Symbol, level};
pub(super) use hint::Hint;
pub(super) use layout::{centred, take_bottom, take_left, take_right, take_top, wrapped_height};
pub(super) use sprites::Sprite;
pub(super) use targets::{Click, ClickTargets, Spot};
pub(super) use words::elided;
