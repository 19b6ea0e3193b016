//! The drafts that keep boards that were edited but not saved.

use std::{
    fs,
    path::PathBuf,
    time::{Duration, SystemTime},
};

use itertools::Itertools;

use crate::{
    Error,
    format::{Document, Format},
    store::write_atomically,
};

/// The drafts that are kept; older ones go.
const MAX_DRAFTS: usize = 20;

/// The folder of drafts, if there is one.
#[derive(Default)]
pub(super) struct Drafts(pub Option<PathBuf>);

pub(super) struct Draft {
    pub path: PathBuf,
    pub age: Duration,
}

impl Drafts {
    pub fn of_user() -> Self {
        let state = dirs::state_dir().or_else(dirs::data_local_dir);
        Self(state.map(|folder| folder.join("nq-tui").join("drafts")))
    }

    /// Newest first.
    pub fn list(&self) -> Vec<Draft> {
        let Some(Ok(entries)) = self.0.as_ref().map(fs::read_dir) else { return Vec::new() };
        let draft = |entry: fs::DirEntry| {
            let modified = entry.metadata().ok()?.modified().ok()?;
            let age = SystemTime::now().duration_since(modified).unwrap_or_default();
            Some(Draft { path: entry.path(), age })
        };
        entries
            .flatten()
            .filter(|entry| entry.file_name().to_string_lossy().starts_with("draft-"))
            .filter_map(draft)
            .sorted_by_key(|draft| draft.age)
            .collect()
    }

    pub fn keep(&self, document: &Document) -> Result<(), Error> {
        let folder = self.0.as_ref().ok_or_else(|| Error::new("there is no folder for drafts"))?;
        fs::create_dir_all(folder).map_err(Error::new)?;
        let text = document.write(Format::Grid);
        let name = format!("draft-{:08x}.txt", crc32fast::hash(text.as_bytes()));
        write_atomically(&folder.join(name), text.as_bytes())?;
        for old in self.list().iter().skip(MAX_DRAFTS) {
            // An old draft that cannot be removed does no harm.
            let _ = fs::remove_file(&old.path);
        }
        Ok(())
    }
}
