//! What a view is.

use std::{any::Any, time::Duration};

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{
    keys::{Binding, Common, KeyAction, Legend},
    widgets::{Canvas, Spot, header},
    workspace::Workspace,
};
use crate::{Count, Error, format::Format};

/// How long a busy screen waits between two frames.
pub(super) const FRAME: Duration = Duration::from_millis(66);
/// How long it waits while results should seem instant.
pub(super) const EAGER: Duration = Duration::from_millis(4);

/// One tab of the screen, with its own state, keys and drawing.
pub(super) trait View: Any {
    /// What its own keys do.
    type Action: Copy
    where
        Self: Sized;

    fn name(&self) -> &'static str;

    /// All of its keys. The key bar shows their hints in this order, as far as there is room.
    fn bindings(&self) -> Vec<Binding<Self::Action>>
    where
        Self: Sized;

    fn act(&mut self, action: Self::Action, workspace: &mut Workspace) -> Result<(), Error>
    where
        Self: Sized;

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace);

    /// Whether a left click on the board is a [`Spot::Square`] for it, and paints no pawn.
    fn takes_clicks_on_squares(&self) -> bool {
        false
    }

    /// The mouse has chosen something that `draw` offered.
    fn choose(&mut self, _spot: Spot, _workspace: &mut Workspace) -> Result<(), Error> {
        Ok(())
    }

    /// Follows every input: throws away whatever was worked out for another question.
    fn edited(&mut self, workspace: &mut Workspace);

    /// Takes in the results of its work, whether or not it is in front.
    fn tick(&mut self, _workspace: &mut Workspace) {}

    /// How soon it wants a tick, apart from the runs that the workspace follows.
    fn patience(&self) -> Option<Duration> {
        None
    }

    /// Whether its background work has lasted long enough to offer a way out.
    fn is_worth_cancelling(&self) -> bool {
        false
    }

    /// Stops its background work.
    fn stop(&mut self) {}

    /// Esc was pressed in it with no run to cancel.
    fn dismiss(&mut self) {}

    /// It has come to the front.
    fn show(&mut self, _workspace: &mut Workspace) {}

    /// Another view has come to the front.
    fn hide(&mut self) {}

    /// Shows result `number`, from 1. Only views that bind [`Common::GoTo`] are asked.
    fn go_to(&mut self, _number: Count, _workspace: &mut Workspace) -> Result<(), Error> {
        Ok(())
    }

    /// What the header says about the puzzle, the most important last.
    fn facts(&self, workspace: &Workspace) -> Vec<String> {
        header::facts(&workspace.question())
    }

    /// The file that an export suggests.
    fn export_name(&self) -> &'static str {
        "board.svg"
    }

    /// What it shows, as a file; `None` if there is nothing yet.
    fn export(&self, format: Format, workspace: &Workspace) -> Option<String>;

    /// What it shows on the board that saving the board leaves out.
    fn unsaved_part(&self) -> Option<&'static str> {
        None
    }

    /// Its results, as lines to print when the screen closes.
    fn summary(&self) -> Vec<String> {
        Vec::new()
    }
}

/// What became of a key.
pub(super) enum Routing {
    Done(Result<(), Error>),
    /// It means the same in many views, and the `App` carries it out.
    Common(Common),
    Unbound,
}

/// Any view, whatever its actions are.
pub(super) trait AnyView: View {
    fn legends(&self) -> Vec<Legend>;

    fn press(&mut self, key: KeyCode, workspace: &mut Workspace) -> Routing;
}

impl<V: View> AnyView for V {
    fn legends(&self) -> Vec<Legend> {
        self.bindings().into_iter().map(|binding| binding.legend).collect()
    }

    fn press(&mut self, key: KeyCode, workspace: &mut Workspace) -> Routing {
        match self.bindings().iter().find_map(|binding| binding.action_of(key)) {
            Some(KeyAction::Own(action)) => Routing::Done(self.act(action, workspace)),
            Some(KeyAction::Common(common)) => Routing::Common(common),
            None => Routing::Unbound,
        }
    }
}
