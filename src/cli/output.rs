//! Notices, and the files that options ask for.

use std::{
    io::{self, Write},
    path::Path,
};

use crate::{Error, format::printable, store::write_atomically};

/// Writes one line to standard error. There is nowhere to report it if that fails.
pub(super) fn note(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

/// Commands write ASCII, whatever the locale.
pub(super) fn in_ascii(words: &str) -> String {
    words.replace('±', "+/-")
}

/// Writes the file that an option asked for, if it did.
pub(super) fn export(path: Option<&Path>, contents: impl FnOnce() -> String) -> Result<(), Error> {
    path.map_or(Ok(()), |path| write_atomically(path, contents().as_bytes()))
}
