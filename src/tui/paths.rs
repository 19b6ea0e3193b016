//! The names of files as people type them.

use std::{fs, path::PathBuf};

/// Reads `~/` as the home folder.
pub(super) fn expand(text: &str) -> PathBuf {
    match text.strip_prefix("~/").zip(dirs::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    }
}

/// `text` extended as far as the files that it could mean agree.
pub(super) fn complete(text: &str) -> Option<String> {
    let name_start = text.rfind(std::path::is_separator).map_or(0, |slash| slash + 1);
    let (folder, start) = text.split_at(name_start);
    let entries = fs::read_dir(expand(if folder.is_empty() { "." } else { folder })).ok()?;
    let names = entries.flatten().filter_map(|entry| {
        let slash = if entry.path().is_dir() { "/" } else { "" };
        Some(entry.file_name().into_string().ok()? + slash)
    });
    let shared = |a: String, b: String| {
        a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
    };
    Some(format!("{folder}{}", names.filter(|name| name.starts_with(start)).reduce(shared)?))
}
