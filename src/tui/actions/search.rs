//! Finds actions by a few typed letters of their names.

use itertools::Itertools;

use super::{Binding, NamedAction, table};
use crate::tui::sections::ViewId;

/// How well a name fits what was typed, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Beginning,
    /// Each typed word begins a word of the name.
    Words,
    /// Each typed word begins a word of the name, or a synonym.
    Synonyms,
    /// Each typed word stands somewhere in the name.
    Letters,
}

fn fit(query: &str, command: &NamedAction, binding: &Binding) -> Option<Fit> {
    let name = command.name.to_lowercase();
    let begins_words_of = |text: &str| {
        let words = || text.split([' ', ',', ':']);
        query.split(' ').all(|typed| words().any(|word| word.starts_with(typed)))
    };
    if name == query {
        Some(Fit::Whole)
    } else if name.starts_with(query) {
        Some(Fit::Beginning)
    } else if begins_words_of(&name) {
        Some(Fit::Words)
    } else if begins_words_of(&format!("{name} {}", binding.synonyms)) {
        Some(Fit::Synonyms)
    } else {
        query.split(' ').all(|typed| name.contains(typed)).then_some(Fit::Letters)
    }
}

/// The commands that fit `query`, the best first. Among equals, those that act in `front` lead.
pub(in crate::tui) fn search(query: &str, front: ViewId) -> Vec<&'static NamedAction> {
    let query = query.split_whitespace().join(" ").to_lowercase();
    let ranked = table::all().iter().flat_map(|binding| {
        binding.commands.iter().filter_map(|command| {
            let is_elsewhere = !binding.views.contains(&front);
            Some(((fit(&query, command, binding)?, is_elsewhere), command))
        })
    });
    let best_first = ranked.sorted_by_key(|(rank, _)| *rank).map(|(_, command)| command);
    best_first.unique_by(|command| &command.name).collect()
}
