//! A file that the person has asked to write, and what must hold before it is.

use std::path::{Path, PathBuf};

use crate::{
    Error,
    store::check_outputs,
    tui::{export::Exportable, workspace::Workspace},
};

const PICTURE_EXTENSIONS: [&str; 5] = ["png", "jpg", "jpeg", "gif", "pdf"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::tui) enum Writing {
    /// The board.
    Save,
    /// What the view shows.
    Export(Exportable),
}

#[derive(Clone)]
pub(in crate::tui) struct Destination {
    pub path: PathBuf,
    pub writing: Writing,
}

impl Destination {
    /// Fails if the name does not fit what is written, or is a file that the screen works with.
    pub(super) fn check(&self, workspace: &Workspace) -> Result<(), Error> {
        let options = &workspace.options;
        let mut in_use = vec![
            ("the checkpoint", options.run.checkpoint.as_deref()),
            ("the trace", options.trace.as_deref()),
        ];
        let name = match self.writing {
            Writing::Save => {
                let extension = self.path.extension().unwrap_or_default().to_ascii_lowercase();
                if PICTURE_EXTENSIONS.iter().any(|picture| extension == *picture) {
                    return Err(Error::new(
                        "pictures are written as SVG only: end the name with .svg",
                    ));
                }
                "the board file"
            }
            Writing::Export(exportable) => {
                exportable.ending_of(&self.path)?;
                in_use.extend([
                    ("the open board file", workspace.source.file()),
                    ("the open board file", workspace.editor.path.as_deref()),
                    ("the piped board", Some(Path::new("-"))),
                ]);
                "the export"
            }
        };
        check_outputs(&in_use, &[(name, Some(&self.path))])
    }

    pub(super) fn would_lose_a_file(&self, workspace: &Workspace) -> bool {
        let is_own = self.writing == Writing::Save && workspace.editor.is_own_file(&self.path);
        self.path.exists() && !is_own
    }
}
