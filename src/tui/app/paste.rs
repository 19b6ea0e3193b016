//! Pasted text, whether the terminal marks it as such or sends it as keys.

use crossterm::event::{Event as Input, KeyCode};
use itertools::Itertools;

use super::App;
use crate::{
    Error,
    tui::{actions, event::Event, paths, popup, sections::ViewId, source::Origin},
};

/// The keys that are pressed many times running: moving, and putting a pawn.
const REPEATED_KEYS: &str = "hjkl \n";
/// A shorter line, such as `xxq`, is keys even if it is a board too.
const SHORTEST_BOARD: usize = 6;
/// Keys that bunch up on a slow connection are fewer than this, or of fewer kinds.
const MOST_KEYS: usize = 8;
const MOST_KINDS: usize = 5;

impl App {
    /// Takes characters that came all at once, as keys or as a paste.
    pub(super) fn characters(&mut self, text: String) {
        if self.is_paste(&text) {
            return self.update(Event::Input(Input::Paste(text)));
        }
        for character in text.chars() {
            let code = match character {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                other => KeyCode::Char(other),
            };
            self.update(Event::Input(Input::Key(code.into())));
        }
    }

    fn is_paste(&self, text: &str) -> bool {
        match &self.popup {
            // Its Enter accepts the prompt. Only what follows that could do harm.
            Some(popup) if popup.takes_text() => text.split_once('\n').is_some_and(|(_, rest)| {
                !rest.is_empty() && (self.is_board(text) || is_text(rest) || has_rows(text))
            }),
            _ => self.is_board(text) || is_dragged_file(text) || is_text(text) || has_rows(text),
        }
    }

    fn is_board(&self, text: &str) -> bool {
        let has_lines = text.lines().filter(|line| line.len() > 1).nth(1).is_some();
        let is_long = text.trim().len() >= SHORTEST_BOARD
            && !text.trim().chars().all_equal()
            && !is_stepping(text)
            && !is_size(text);
        (has_lines || is_long)
            && Origin::Paste(text.into()).read(&self.workspace.source.symbols).is_ok()
    }

    pub(super) fn paste(&mut self, text: &str) -> Result<(), Error> {
        if let Some(popup) = self.popup.as_mut().filter(|popup| popup.takes_text()) {
            popup.insert(text);
            return Ok(());
        }
        let symbols = self.workspace.source.symbols.clone();
        let origin = if is_dragged_file(text) {
            Origin::File(paths::named(text.trim()))
        } else {
            Origin::Paste(text.into())
        };
        self.popup = popup::open(origin, symbols, &mut self.workspace)?;
        Ok(())
    }
}

/// A file may well be called `q` or `nnn`, but a terminal writes more than that for one.
fn is_dragged_file(text: &str) -> bool {
    let name = text.trim();
    name.contains(['/', '\\', '.']) && paths::named(name).is_file()
}

/// A size alone is a board, but digits and `x` are keys too.
fn is_size(text: &str) -> bool {
    text.split_whitespace().count() <= 2
        && text.trim().chars().all(|key| key.is_ascii_digit() || key == 'x' || key == ' ')
}

/// Whether `text` has no free square or number, as keys such as `pppxxq` have none.
fn is_stepping(text: &str) -> bool {
    text.trim().chars().all(|key| key.is_ascii_alphabetic() || key == ' ')
}

/// The lines of `text`, but for those that open a prompt and answer it, as a script would.
fn unprompted(text: &str) -> impl Iterator<Item = &str> {
    let is_answer = |line: &&str| {
        let line = line.trim_start_matches(|key| REPEATED_KEYS.contains(key));
        let is_name = |name: &str| name.contains('.') && !name.contains([' ', ':']);
        let is_number = |number: &str| {
            matches!(number, "max" | "all")
                || number.chars().all(|c| c.is_ascii_digit() || c == 'x')
        };
        let is_action = |name: &str| !actions::search(name, ViewId::default()).is_empty();
        ["s", "E", "of"].iter().any(|keys| line.strip_prefix(keys).is_some_and(is_name))
            || line.strip_prefix(['S', 'K', 'i']).is_some_and(is_number)
            || line.strip_prefix(':').is_some_and(is_action)
    };
    text.lines().filter(move |line| !is_answer(line))
}

/// Whether `text` is too varied to be keys, or goes on after the key that quits.
fn is_text(text: &str) -> bool {
    let keys = || unprompted(text).flat_map(str::chars);
    let kinds =
        keys().filter(|&key| !REPEATED_KEYS.contains(key)).unique().take(MOST_KINDS).count();
    let after_quit = keys().skip_while(|&key| key != 'q').filter(|&key| key != 'q').count();
    (kinds == MOST_KINDS && keys().count() >= MOST_KEYS) || after_quit >= 3
}

/// Whether `text` has lines as a board has, though it may be a bad one.
fn has_rows(text: &str) -> bool {
    let is_row = |line: &&str| {
        line.len() >= 3 && line.contains(|c: char| c.is_ascii_digit() || ".-_,Q#".contains(c))
    };
    unprompted(text).filter(is_row).nth(1).is_some()
}
