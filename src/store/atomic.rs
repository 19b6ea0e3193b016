//! Writing a file so that it is always either all old or all new.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use crate::Error;

/// Replaces the file at `path` with `contents`, or leaves it as it was.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Error> {
    replace(path, contents)
        .map_err(|error| Error::new(format!("cannot write {}: {error}", path.display())))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Renaming over a device or a pipe would replace it.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return fs::write(path, contents);
    }
    let path = resolve(path);
    stage(&path, contents)?.persist(&path)?;
    Ok(())
}

/// The file that `path` leads to, so that a symbolic link survives a rename.
pub(super) fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// A temporary file beside `path` that holds `contents` on disk, ready to be renamed.
pub(super) fn stage(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened here, not by `tempfile`, to get the usual permissions and errors that name no temporary path.
    let mut staged = tempfile::Builder::new()
        .prefix(".nq-tui-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Ok(existing) = fs::metadata(path) {
        staged.as_file().set_permissions(existing.permissions())?;
    }
    staged.as_file_mut().write_all(contents)?;
    staged.as_file().sync_all()?;
    Ok(staged)
}
