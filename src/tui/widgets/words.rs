//! Shortens a line to its room without cutting a word.

use ratatui::text::{Line, Span};

/// `line` if it fits in `width` columns, or else its first words and an ellipsis. `None` if it fits.
pub(super) fn shortened<'a>(line: &Line<'a>, width: usize) -> Option<Line<'a>> {
    let text = line.to_string();
    let columns = |text: &str| Span::raw(text).width();
    if columns(text.trim_end()) <= width {
        return None;
    }
    let fits = |end: &usize| columns(&text[..*end]) < width;
    let ends = || text.char_indices().map(|(end, _)| end).take_while(fits);
    // Only a first word that is too long by itself, such as a path, is cut.
    let at_space =
        ends().filter(|&end| text[end..].starts_with(' ') && !text[..end].trim().is_empty());
    let end = at_space.last().or_else(|| ends().last()).unwrap_or(0);
    let mut left = text[..end].trim_end_matches([' ', ',', ';', ':', '·']).len();
    let mut spans = Vec::new();
    for span in &line.spans {
        let kept = left.min(span.content.len());
        left -= kept;
        let ellipsis = if left == 0 { "…" } else { "" };
        spans.push(Span::styled(format!("{}{ellipsis}", &span.content[..kept]), span.style));
        if left == 0 {
            break;
        }
    }
    Some(Line { spans, ..line.clone() })
}

/// A name within `width` characters. Its middle goes first, since its two ends tell it from others.
pub(in crate::tui) fn elided(name: &str, width: u16) -> String {
    let characters: Vec<char> = name.chars().collect();
    if characters.len() <= width.into() {
        return name.to_owned();
    }
    let Some(kept) = usize::from(width).checked_sub(1) else { return String::new() };
    let end = &characters[characters.len() - kept.div_ceil(2)..];
    characters[..kept / 2].iter().chain(&['…']).chain(end).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_cut_between_words_whatever_its_spans() {
        let line = Line::from(vec![Span::raw("6 parts by sym"), Span::raw("metry, depth 2  ")]);
        let cut = |width| shortened(&line, width).map(|line| line.to_string());
        assert_eq!(cut(28), None);
        assert_eq!(cut(25).unwrap(), "6 parts by symmetry…");
        assert_eq!(cut(18).unwrap(), "6 parts by…");
        assert_eq!(shortened(&"/a/long/path".into(), 6).unwrap().to_string(), "/a/lo…");
    }
}
