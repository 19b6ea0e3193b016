//! The names of files as people type them, and as terminals write a file that is dragged in.

use std::{fs, path::PathBuf};

use itertools::Itertools;

/// The file that `text` names. Quotes and backslashes are taken literally only if that file exists.
pub(super) fn named(text: &str) -> PathBuf {
    let literal = expand(text);
    match unquoted(text) {
        Some(plain) if !literal.exists() => expand(&plain),
        _ => literal,
    }
}

fn unquoted(text: &str) -> Option<String> {
    if let Some(address) = text.strip_prefix("file://") {
        let path = &address[address.find('/')?..];
        return Some(percent_encoding::percent_decode_str(path).decode_utf8().ok()?.into_owned());
    }
    if cfg!(windows) {
        // Backslashes part folders there.
        return Some(text.trim_matches(['"', '\'']).to_owned());
    }
    let is_quoted = text.starts_with(['"', '\'']) || text.contains('\\');
    shell_words::split(text).ok()?.into_iter().exactly_one().ok().filter(|_| is_quoted)
}

/// Reads `~/` as the home folder.
pub(super) fn expand(text: &str) -> PathBuf {
    match text.strip_prefix("~/").zip(dirs::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    }
}

pub(super) struct Completion {
    /// The text, extended as far as the files that it could mean agree.
    pub text: String,
    /// Those files, in order.
    pub names: Vec<String>,
}

pub(super) fn complete(text: &str) -> Option<Completion> {
    let text = unquoted(text).unwrap_or_else(|| text.to_owned());
    let name_start = text.rfind(std::path::is_separator).map_or(0, |slash| slash + 1);
    let (folder, start) = text.split_at(name_start);
    let entries = fs::read_dir(expand(if folder.is_empty() { "." } else { folder })).ok()?;
    let name = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| name.starts_with(start))?;
        let is_hidden = name.starts_with('.') && start.is_empty();
        (!is_hidden).then(|| name + if entry.path().is_dir() { "/" } else { "" })
    };
    let names = entries.flatten().filter_map(name).sorted().collect_vec();
    let ends = names.first()?.chars().zip(names.last()?.chars());
    let shared: String =
        ends.take_while(|(first, last)| first == last).map(|(first, _)| first).collect();
    Some(Completion { text: format!("{folder}{shared}"), names })
}
