//! The panel of a program's output.

use itertools::Itertools;
use ratatui::{layout::Rect, style::Style, text::Line};

use crate::{
    figures::grouped,
    tui::widgets::Canvas,
    watch::{PrintedCount, ProgramOutput, WatchSubject, Watched},
};

/// Lines are numbered from the start of the output, kept or not.
#[derive(Default)]
pub(super) struct OutputScroll {
    /// The first line in sight, or `None` to follow the end.
    first: Option<u64>,
    /// The first line in sight when the end is, as of the last frame.
    first_at_end: u64,
}

impl OutputScroll {
    pub fn by(&mut self, lines: isize, output: &ProgramOutput) {
        let first = self.first.unwrap_or(self.first_at_end).max(output.dropped());
        let first = first.saturating_add_signed(lines as i64).max(output.dropped());
        self.first = (first < self.first_at_end).then_some(first);
    }
}

/// A line as rows of at most `width` characters.
fn rows(line: &str, width: u16) -> Vec<String> {
    let characters = line.trim_end().chars().collect_vec();
    let rows = characters.chunks(width.max(1).into()).map(String::from_iter);
    rows.pad_using(1, |_| String::new()).collect()
}

/// The line that the count was read from stands out.
pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    watched: &Watched,
    printed: Option<&PrintedCount>,
    scroll: &mut OutputScroll,
) {
    let output = watched.output.lock();
    let width = area.width.saturating_sub(4);
    let height = usize::from(area.height.saturating_sub(2));
    let mut room = height;
    let last = output.last_lines(height).collect_vec();
    let fits = |line: &&String| {
        room.checked_sub(rows(line, width).len()).map(|left| room = left).is_some()
    };
    let at_end = last.iter().rev().take_while(fits).count().max(1).min(output.len());
    let total = output.dropped() + output.len() as u64;
    scroll.first_at_end = total - at_end as u64;
    let first = scroll.first.unwrap_or(scroll.first_at_end).max(output.dropped());
    let lines = output.lines_from((first - output.dropped()) as usize).take(height).collect_vec();
    drop(output);

    let note = match first {
        0 if scroll.first.is_none() => String::new(),
        _ => format!("↑↓ {} of {}", grouped(first + 1), grouped(total)),
    };
    let inner = canvas.panel(area, "Output", &note);
    if lines.is_empty() {
        let remark = match watched.subject {
            WatchSubject::File(..) => "The file holds none.",
            WatchSubject::Program(_) if watched.is_running() => "Nothing yet.",
            WatchSubject::Program(_) => "It printed nothing.",
        };
        canvas.line(inner, canvas.aside(remark));
    }
    let theme = canvas.theme;
    let styled = lines.iter().flat_map(|line| {
        let has_count = printed.is_some_and(|printed| printed.line == line.trim());
        let style = if has_count { theme.accent().bold() } else { Style::new() };
        rows(line, width).into_iter().map(move |row| Line::styled(row, style))
    });
    inner.rows().zip(styled).for_each(|(place, row)| canvas.clipped_line(place, row));
}
