//! What a program reads.

use std::sync::Arc;

use crossbeam_channel::Sender;
use parking_lot::Mutex;

/// Where a program's standard input comes from.
#[derive(Clone, Debug, Default)]
pub(crate) enum Input {
    /// It is ours.
    #[default]
    Inherited,
    /// These bytes, so that every repeat reads the same.
    Given(Arc<[u8]>),
    /// It is ours, unless that is the terminal, which the screen has: then it is what the screen
    /// types. On Unix the program writes to a pseudo-terminal, so that its lines and prompts appear
    /// at once and not when a buffer is full.
    Screen(TypedInput),
}

/// Carries typed lines to a program. Clones share the line.
#[derive(Clone, Debug, Default)]
pub(crate) struct TypedInput(Arc<Mutex<Option<Sender<Vec<u8>>>>>);

impl TypedInput {
    pub(super) fn connect(&self, lines: Sender<Vec<u8>>) {
        *self.0.lock() = Some(lines);
    }

    /// Whether a program is there to read what is typed.
    pub fn is_connected(&self) -> bool {
        self.0.lock().is_some()
    }

    pub fn type_line(&self, line: &str) {
        if let Some(lines) = &*self.0.lock() {
            let _ = lines.send(format!("{line}\n").into_bytes());
        }
    }

    /// Ends the program's input, as Ctrl-D does.
    pub fn disconnect(&self) {
        self.0.lock().take();
    }
}
