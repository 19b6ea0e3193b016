//! What the environment says that the terminal can show.

use crate::tui::theme::{Palette, Theme};

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default()
}

pub(in crate::tui) fn detect_theme(ascii: bool) -> Theme {
    let term = variable("TERM");
    let is_rich = ["256", "direct", "kitty"].iter().any(|sign| term.contains(sign))
        || !variable("COLORTERM").is_empty();
    let is_primitive = term.starts_with("vt");
    let palette = if is_primitive || !variable("NO_COLOR").is_empty() {
        Palette::None
    } else if is_rich || cfg!(windows) {
        Palette::Rich
    } else {
        Palette::Basic
    };
    Theme { palette, ascii: ascii || is_primitive || term == "linux" || has_other_character_set() }
}

/// Whether the locale names a character set, and not UTF-8. Containers often have no locale or `C`,
/// and a terminal that shows UTF-8 all the same.
fn has_other_character_set() -> bool {
    let mut locales = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().map(variable);
    let locale = locales.find(|locale| !locale.is_empty()).unwrap_or_default();
    let without_modifier = locale.split('@').next().unwrap_or_default();
    without_modifier
        .split_once('.')
        .is_some_and(|(_, set)| !set.replace('-', "").eq_ignore_ascii_case("utf8"))
}
