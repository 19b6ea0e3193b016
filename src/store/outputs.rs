//! Refuses, before any work, an output that would destroy an input or another output.

use std::{
    io,
    path::{Path, PathBuf},
};

use same_file::{Handle, is_same_file};

use super::{
    atomic::cannot_write,
    target::{WriteTarget, folder_of, regular_file},
};
use crate::Error;

/// What a message calls a file, such as `--svg` or `the board file`, and its path if it is given.
pub(crate) type NamedPath<'a> = (&'a str, Option<&'a Path>);

/// Fails if one of `outputs` has no folder to go in, or is the same file as one of `inputs` or
/// another output, by any spelling or link, whether or not the file exists yet.
///
/// An input `-` is standard input. Standard output and standard error count as outputs where they
/// are redirected to a file. Pipes and devices hold nothing that could be lost, so they may be shared.
pub(crate) fn check_outputs(inputs: &[NamedPath], outputs: &[NamedPath]) -> Result<(), Error> {
    let mut written = Vec::new();
    for (role, path) in given(outputs) {
        WriteTarget::of(path).map_err(|error| cannot_write(path, &error))?;
        written.push(FileUse::named(role, path));
    }
    let standard_error = FileUse::redirected("standard error", Handle::stderr());
    written.iter().try_for_each(|output| output.check_against(&standard_error))?;

    written.insert(0, FileUse::redirected("standard output", Handle::stdout()));
    for (index, output) in written.iter().enumerate() {
        written[..index].iter().try_for_each(|earlier| output.check_against(earlier))?;
    }
    // One at a time, since `merge` may have more inputs than a process may hold open.
    for (role, path) in given(inputs) {
        let input = if path == Path::new("-") {
            FileUse::redirected("standard input", Handle::stdin())
        } else {
            FileUse::named(role, path)
        };
        let input = FileUse { is_appended_to: false, ..input };
        written.iter().try_for_each(|output| output.check_against(&input))?;
    }
    Ok(())
}

fn given<'a>(paths: &[NamedPath<'a>]) -> impl Iterator<Item = (&'a str, &'a Path)> {
    paths.iter().filter_map(|&(role, path)| Some((role, path?)))
}

/// One way in which a command uses a file.
struct FileUse {
    description: String,
    /// The regular file, if it exists.
    file: Option<Handle>,
    /// Where a regular file is or will be.
    location: Option<PathBuf>,
    /// Whether it is written through a descriptor that the shell opened, and so is never replaced.
    is_appended_to: bool,
}

impl FileUse {
    fn named(role: &str, path: &Path) -> Self {
        let location = match WriteTarget::of(path) {
            Ok(WriteTarget::File(location)) => Some(location),
            _ => None,
        };
        Self {
            description: format!("{role} {}", path.display()),
            file: regular_file(path),
            is_appended_to: location.is_none(),
            location,
        }
    }

    fn redirected(name: &str, stream: io::Result<Handle>) -> Self {
        let is_file = |stream: &Handle| stream.as_file().metadata().is_ok_and(|it| it.is_file());
        let file = stream.ok().filter(is_file);
        Self { description: name.to_owned(), file, location: None, is_appended_to: true }
    }

    fn check_against(&self, other: &Self) -> Result<(), Error> {
        let is_shared = self.file.is_some() && self.file == other.file
            || matches!((&self.location, &other.location), (Some(a), Some(b)) if is_same_place(a, b));
        if is_shared && !(self.is_appended_to && other.is_appended_to) {
            return Err(Error::new(format!(
                "{} is the same file as {}; write to another file",
                self.description, other.description
            )));
        }
        Ok(())
    }
}

fn is_same_place(one: &Path, other: &Path) -> bool {
    let name = |path: &Path| {
        let name = path.file_name().unwrap_or_default();
        // These systems usually take names that differ in case for the same.
        if cfg!(any(windows, target_os = "macos")) {
            name.to_string_lossy().to_lowercase().into()
        } else {
            name.to_owned()
        }
    };
    let [one_folder, other_folder] = [one, other].map(folder_of);
    name(one) == name(other)
        && (one_folder == other_folder || is_same_file(one_folder, other_folder).unwrap_or(false))
}
