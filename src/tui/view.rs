//! What a view is.

use std::time::Duration;

use ratatui::layout::Rect;

use super::{
    export::{Exportable, FileEnding},
    widgets::{Canvas, Hint, Spot},
    workspace::Workspace,
};
use crate::{Count, Error};

/// How long a busy screen waits between two frames.
pub(super) const FRAME: Duration = Duration::from_millis(66);
/// How long it waits while results should seem instant.
pub(super) const EAGER: Duration = Duration::from_millis(4);

/// One page of a section, with its own state and drawing. Each view also has an `act` for its own
/// type of action.
pub(super) trait View {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace);

    /// What the key bar should offer now, the most useful first.
    fn hints(&self, workspace: &Workspace) -> Vec<Hint>;

    /// Whether a left click on the board is a [`Spot::Square`] for it, and paints no pawn.
    fn takes_clicks_on_squares(&self) -> bool {
        false
    }

    /// The mouse has chosen something that `draw` offered.
    fn choose(&mut self, _spot: Spot, _workspace: &mut Workspace) -> Result<(), Error> {
        Ok(())
    }

    /// Follows every input: throws away whatever was worked out for another question.
    fn edited(&mut self, _workspace: &mut Workspace) {}

    /// Takes in the results of its work, whether or not it is in front.
    fn tick(&mut self, _workspace: &mut Workspace) {}

    /// How soon it wants a tick, apart from the runs that the workspace follows.
    fn next_tick(&self) -> Option<Duration> {
        None
    }

    /// Whether it is doing something, besides a run, that the person can see and may want to stop.
    fn is_worth_stopping(&self) -> bool {
        false
    }

    /// Stops its background work.
    fn stop(&mut self) {}

    /// Puts away what it shows over its usual picture, and says whether there was anything.
    fn dismiss(&mut self) -> bool {
        false
    }

    /// It has come to the front.
    fn show(&mut self, _workspace: &mut Workspace) {}

    /// Another view has come to the front.
    fn hide(&mut self) {}

    /// Shows result `number`, from 1.
    fn go_to(&mut self, _number: Count, _workspace: &mut Workspace) -> Result<(), Error> {
        Ok(())
    }

    /// What an export would hold, or `None` while there is nothing yet.
    fn exportable(&self, _workspace: &Workspace) -> Option<Exportable> {
        Some(Exportable::BOARD)
    }

    /// What it shows, as a file with one of the endings that `exportable` gave.
    fn export(&self, ending: FileEnding, workspace: &Workspace) -> Option<String>;

    /// What it shows on the board that saving the board leaves out.
    fn unsaved_part(&self) -> Option<&'static str> {
        None
    }

    /// Its results, as lines to print when the screen closes.
    fn summary(&self) -> Vec<String> {
        Vec::new()
    }
}
