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

/// Fails now, and not after a long run, if a file cannot be written at `path`.
pub(super) fn check_writable(path: Option<&Path>) -> Result<(), Error> {
    let Some(path) = path else { return Ok(()) };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    match folder {
        _ if path.is_dir() => {
            Err(Error::new(format!("cannot write {}: it is a folder", path.display())))
        }
        Some(folder) if !folder.is_dir() => Err(Error::new(format!(
            "cannot write {}: there is no folder {}",
            path.display(),
            folder.display()
        ))),
        _ => Ok(()),
    }
}

/// Writes the file that an option asked for, if it did.
pub(super) fn export(path: Option<&Path>, contents: impl FnOnce() -> String) -> Result<(), Error> {
    path.map_or(Ok(()), |path| write_atomically(path, contents().as_bytes()))
}
