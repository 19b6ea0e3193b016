//! Where the boards on the screen came from, so that they can be chosen from or read again.

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

use crate::{
    Error,
    format::{Collection, Symbols},
};

#[derive(Clone)]
pub(crate) enum Origin {
    File(PathBuf),
    Paste(Rc<str>),
}

impl Origin {
    pub(super) fn read(&self, symbols: &Symbols) -> Result<Collection, Error> {
        match self {
            Self::File(path) => Collection::load(path, symbols),
            Self::Paste(text) => Collection::read(text.as_bytes(), symbols)
                .map_err(|error| Error::new(format!("pasted text: {error}"))),
        }
    }
}

/// What was opened last.
#[derive(Clone, Default)]
pub(crate) struct BoardSource {
    /// For every file and paste from now on.
    pub symbols: Symbols,
    /// `None` if it cannot be read again.
    pub origin: Option<Origin>,
    pub collection: Option<Rc<Collection>>,
    /// The index of the board that was opened.
    pub chosen: usize,
}

impl BoardSource {
    /// The collection, if there is a choice in it.
    pub(super) fn several(&self) -> Option<&Rc<Collection>> {
        self.collection.as_ref().filter(|collection| collection.entries.len() > 1)
    }

    pub(super) fn file(&self) -> Option<&Path> {
        match &self.origin {
            Some(Origin::File(path)) => Some(path),
            Some(Origin::Paste(_)) | None => None,
        }
    }

    /// The file to suggest for saving. One board must not replace a file of several, or of armies.
    pub(super) fn path(&self) -> Option<PathBuf> {
        let mut entries = self.collection.iter().flat_map(|collection| &collection.entries);
        let has_more = self.several().is_some() || entries.any(|entry| entry.armies.is_some());
        self.file().filter(|_| !has_more).map(Path::to_owned)
    }

    /// How doubtful things were read, and how to change that here.
    pub(super) fn notice(&self) -> Option<String> {
        let notices = self.collection.as_ref()?.notices.join(". ");
        let can_change = self.origin.is_some() && notices.contains("--symbols");
        let advice = if can_change { ". Here, o and then y sets them" } else { "" };
        (!notices.is_empty()).then(|| notices + advice)
    }
}
