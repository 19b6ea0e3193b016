//! The panel of a view that has nothing to show yet: what it is for, and the keys to begin with.

use ratatui::{
    layout::Rect,
    text::{Line, Span},
};

use super::{Canvas, Hint, centred, take_top, wrapped_height};

/// Longer lines are hard to read.
const WIDEST_TEXT: u16 = 58;
const KEY_WIDTH: u16 = 6;

impl Canvas<'_> {
    /// The paragraphs of `introduction` are parted by line ends. As many of `keys` as fit follow it.
    pub fn invitation(&mut self, area: Rect, title: &str, introduction: &str, keys: &[Hint]) {
        let inner = self.panel(area, title, "");
        let width = inner.width.min(WIDEST_TEXT);
        let mut paragraphs: Vec<Line> = introduction.lines().map(Line::from).collect();
        let needed_keys = keys.len().min(4) as u16;
        while !paragraphs.is_empty()
            && wrapped_height(&paragraphs, width) + 1 + needed_keys > inner.height
        {
            paragraphs.pop();
        }
        let text_height =
            if paragraphs.is_empty() { 0 } else { wrapped_height(&paragraphs, width) + 1 };
        let mut block = centred(inner, width, text_height + keys.len() as u16);
        self.text(take_top(&mut block, text_height), paragraphs);
        for (row, hint) in block.rows().zip(keys) {
            let label = hint.label(self.view);
            let indent = KEY_WIDTH.saturating_sub(label.chars().count() as u16);
            let key = Span::styled(format!("{label:>0$}  ", KEY_WIDTH.into()), self.theme.key());
            self.line(row, vec![key, Span::raw(hint.words)]);
            self.offer(row, hint, indent);
        }
    }
}
