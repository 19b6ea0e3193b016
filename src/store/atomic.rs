//! Writing a file so that it is always either all old or all new, even after a power cut.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use tempfile::NamedTempFile;

use super::target::{WriteTarget, folder_of};
use crate::Error;

/// Replaces the file at `path` with `contents`, or leaves it as it was. Standard output, standard
/// error, a pipe or a device cannot be replaced, and is written in place.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Error> {
    write(path, contents).map_err(|error| cannot_write(path, &error))
}

pub(super) fn cannot_write(path: &Path, cause: &io::Error) -> Error {
    Error::new(format!("cannot write {}: {cause}", path.display()))
}

fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    match WriteTarget::of(path)? {
        WriteTarget::File(path) => {
            write_temporary(&path, contents)?.persist(&path)?;
            sync_folder(&path);
            Ok(())
        }
        WriteTarget::StandardOutput => {
            io::stdout().write_all(contents)?;
            io::stdout().flush()
        }
        WriteTarget::StandardError => io::stderr().write_all(contents),
        // A file behind a descriptor has been emptied by the shell already, or is to be added to.
        WriteTarget::Stream => {
            fs::File::options().write(true).append(path.is_file()).open(path)?.write_all(contents)
        }
    }
}

/// Puts the renaming of `path` on disk. Windows and some network file systems cannot sync a folder,
/// and the file is in place all the same, so a failure is no error.
pub(super) fn sync_folder(path: &Path) {
    let _ = fs::File::open(folder_of(path)).and_then(|folder| folder.sync_all());
}

/// A temporary file beside `path` that holds `contents` on disk, ready to be renamed.
pub(super) fn write_temporary(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    // Opened here, not by `tempfile`, to get the usual permissions and errors that name no temporary path.
    let mut temporary = tempfile::Builder::new()
        .prefix(".nq-tui-")
        .make_in(folder_of(path), |path| fs::File::create_new(path))?;
    if let Ok(existing) = fs::metadata(path) {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file_mut().write_all(contents)?;
    temporary.as_file().sync_all()?;
    Ok(temporary)
}
