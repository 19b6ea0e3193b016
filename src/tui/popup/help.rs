//! The keys of one view.

use crossterm::event::KeyCode;
use itertools::Itertools;
use ratatui::{
    layout::{Rect, Size},
    text::{Line, Span},
};

use super::{Reply, window};
use crate::tui::{
    actions::{Action, HelpGroup, bindings_in},
    sections::ViewId,
    theme::Theme,
    widgets::{Canvas, Hint, take_left},
};

pub(super) const HINTS: &[Hint] =
    &[Hint::plain("esc", "close"), Hint::plain(":", "list every action by name")];
const COLUMN: u16 = 38;

pub(in crate::tui) struct Help {
    view: ViewId,
    scroll: u16,
}

impl Help {
    pub(in crate::tui) fn new(view: ViewId) -> Self {
        Self { view, scroll: 0 }
    }

    pub(super) fn key(&mut self, key: KeyCode) -> Reply {
        match key {
            KeyCode::Char('q') => return Reply::Perform(Action::Quit),
            KeyCode::Char(':') => return Reply::Perform(Action::ListActions),
            KeyCode::Down | KeyCode::Char('j') => self.scroll = self.scroll.saturating_add(1),
            KeyCode::Up | KeyCode::Char('k') => self.scroll = self.scroll.saturating_sub(1),
            _ => return Reply::Close,
        }
        Reply::Stay
    }

    fn column(&self, groups: &[HelpGroup], theme: Theme) -> Vec<Line<'static>> {
        let mut lines = Vec::new();
        for &group in groups {
            let keyed = bindings_in(self.view)
                .filter(|binding| binding.group == group && !binding.label().is_empty());
            let mut rows = keyed
                .sorted_by_key(|binding| binding.label() != "arrows")
                .map(|binding| {
                    let label = Span::styled(format!("{:>7}  ", binding.label()), theme.key());
                    Line::from(vec![label, Span::raw(binding.help)])
                })
                .peekable();
            if rows.peek().is_some() {
                lines.push(Line::styled(group.to_string(), theme.gold().bold()));
            }
            lines.extend(rows);
        }
        lines
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let layout: &[&[HelpGroup]] = if area.width >= 2 * COLUMN + 4 {
            &[&[HelpGroup::Board, HelpGroup::Results], &[HelpGroup::Run, HelpGroup::Program]]
        } else {
            &[&[HelpGroup::Board, HelpGroup::Run, HelpGroup::Results, HelpGroup::Program]]
        };
        let columns: Vec<_> =
            layout.iter().map(|groups| self.column(groups, canvas.theme)).collect();
        let height = columns.iter().map(Vec::len).max().unwrap_or(0) as u16;
        let size = Size::new(COLUMN * columns.len() as u16 + 4, height + 2);
        let mut inner = window(canvas, area, size, &format!("Keys in {}", self.view));
        let skipped = self.scroll.min(height.saturating_sub(inner.height));
        if skipped + inner.height < height && !inner.is_empty() {
            let edge = Rect { y: inner.bottom(), height: 1, ..inner };
            canvas.line(edge, Line::styled(" ↓ more ", canvas.theme.gold()).right_aligned());
        }
        for lines in columns {
            let shown = lines.into_iter().skip(skipped.into());
            for (row, line) in take_left(&mut inner, COLUMN).rows().zip(shown) {
                canvas.line(row, line);
            }
        }
    }
}
