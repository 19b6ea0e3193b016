//! Finds out what a path leads to, and so how it must be written.

use std::{
    fs, io,
    path::{Component, Path, PathBuf, Prefix},
};

use same_file::Handle;

/// As many symbolic links as Linux follows in one path.
const MOST_LINKS: usize = 40;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum WriteTarget {
    /// A regular file, which need not exist yet, by a path without symbolic links.
    File(PathBuf),
    StandardOutput,
    StandardError,
    /// A pipe, a device, or a file that the shell has opened, such as `/dev/fd/3`.
    Stream,
}

impl WriteTarget {
    /// Fails if `path` is a folder, or if the folder that should hold it is missing.
    pub fn of(path: &Path) -> io::Result<Self> {
        if path.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        if is_windows_device(path) {
            return Ok(Self::Stream);
        }
        // One link at a time: `canonicalize` fails on a dangling link, and passes through /dev/fd.
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            let name = file_name(&path)?;
            let folder = existing_folder(&path)?;
            path = folder.join(name);
            if lists_descriptors(&folder) {
                return Ok(Self::of_descriptor(&path));
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) if path.exists() && !path.is_file() => return Ok(Self::Stream),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }

    fn of_descriptor(path: &Path) -> Self {
        let is = |number: &str, stream: io::Result<Handle>| {
            let is_named = fs::canonicalize("/dev/fd").is_ok_and(|own| own.join(number) == path);
            // After `3>&1`, two descriptors share one position in the file.
            is_named || regular_file(path).is_some_and(|file| stream.is_ok_and(|s| s == file))
        };
        if is("1", Handle::stdout()) {
            Self::StandardOutput
        } else if is("2", Handle::stderr()) {
            Self::StandardError
        } else {
            Self::Stream
        }
    }
}

/// The regular file at `path`. Nothing else is opened, since opening a pipe can block.
pub(super) fn regular_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

/// The folder that holds `path`.
pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn file_name(path: &Path) -> io::Result<&std::ffi::OsStr> {
    // `Path::file_name` passes over a closing `/` or `/.`, which only a folder may have.
    let text = path.as_os_str().as_encoded_bytes();
    path.file_name()
        .filter(|name| text.ends_with(name.as_encoded_bytes()))
        .ok_or_else(|| io::Error::other("it does not end in a file's name"))
}

fn existing_folder(path: &Path) -> io::Result<PathBuf> {
    let folder = folder_of(path);
    match fs::metadata(folder) {
        // Some Windows drives have no canonical names.
        Ok(found) if found.is_dir() => fs::canonicalize(folder).or_else(|_| Ok(folder.to_owned())),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Err(error),
        _ => Err(io::Error::other(format!("there is no folder {}", folder.display()))),
    }
}

fn lists_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
}

/// Whether `path` is `NUL`, `CON`, a named pipe or the like.
fn is_windows_device(path: &Path) -> bool {
    std::path::absolute(path).is_ok_and(|path| {
        matches!(path.components().next(), Some(Component::Prefix(prefix))
            if matches!(prefix.kind(), Prefix::DeviceNS(_)))
    })
}
