//! The windows that open over a view.

use ratatui::{
    layout::Rect,
    text::{Line, Span},
    widgets::{Clear, Widget},
};
use strum::VariantArray;

use super::{
    board::{self, Scene},
    parts::{Canvas, centred, take_left, take_top},
};
use crate::{
    format::printable,
    tui::{
        app::App,
        files::Choice,
        keys::{self, Group},
        popup::{Popup, Prompt},
        settings::Setting,
    },
};

pub(super) fn draw(canvas: &mut Canvas, area: Rect, app: &App) {
    match &app.popup {
        None => {}
        Some(Popup::Help { scroll }) => help(canvas, area, app, *scroll),
        Some(Popup::Picker { choices, selected }) => picker(canvas, area, choices, *selected),
        Some(Popup::Menu { selected }) => menu(canvas, area, app, *selected),
        Some(Popup::Prompt(asked)) => prompt(canvas, area, asked),
        Some(Popup::Overwrite { path, .. }) => {
            let inner = window(canvas, area, (60, 5), "Replace the file?");
            canvas.text(
                inner,
                vec![
                    Line::from(format!("{} exists already.", printable(&path.to_string_lossy()))),
                    canvas.aside("y replaces it; n asks for another name"),
                ],
            );
        }
    }
}

fn window(canvas: &mut Canvas, area: Rect, (width, height): (u16, u16), title: &str) -> Rect {
    canvas.buffer.set_style(area, canvas.theme.border().not_bold());
    let area = centred(area, width, height);
    Clear.render(area, canvas.buffer);
    canvas.panel(area, title, "")
}

/// As many of `rows` as fit, with the selected one among them.
fn list(
    canvas: &mut Canvas,
    area: Rect,
    rows: impl ExactSizeIterator<Item = String>,
    selected: usize,
) {
    let (first, width) =
        ((selected + 2).saturating_sub(area.height.into()).min(selected), usize::from(area.width));
    let length = rows.len();
    for ((number, text), line) in rows.enumerate().skip(first).zip(area.rows()) {
        let mark = match () {
            () if number == first && first > 0 => '↑',
            () if line.bottom() == area.bottom() && number + 1 < length => '↓',
            () => ' ',
        };
        canvas.line(
            line,
            if number == selected {
                Line::styled(format!("▸ {text:<width$}"), canvas.theme.selected())
            } else {
                format!("{mark} {text}").into()
            },
        );
    }
}

fn help(canvas: &mut Canvas, area: Rect, app: &App, scroll: u16) {
    const COLUMN: u16 = 38;
    let theme = canvas.theme;
    let section = |&group: &Group| {
        let entry = |binding: &keys::Binding| {
            Line::from(vec![
                Span::styled(format!("{:>7}  ", binding.label), theme.key()),
                Span::raw(binding.help),
            ])
        };
        let entries: Vec<Line> =
            keys::bindings(app.view).filter(|binding| binding.group == group).map(entry).collect();
        if entries.is_empty() {
            entries
        } else {
            [Line::styled(group.to_string(), theme.gold().bold())]
                .into_iter()
                .chain(entries)
                .collect()
        }
    };
    let [board, run, solutions, program] =
        std::array::from_fn(|index| section(&Group::VARIANTS[index]));
    let columns = match area.width >= 2 * COLUMN + 4 {
        true => vec![[board, solutions].concat(), [run, program].concat()],
        false => vec![[board, run, solutions, program].concat()],
    };
    let height = columns.iter().map(Vec::len).max().unwrap_or(0) as u16;
    let mut inner = window(
        canvas,
        area,
        (COLUMN * columns.len() as u16 + 4, height + 2),
        &format!("Keys · {}", app.view),
    );
    let skipped = scroll.min(height.saturating_sub(inner.height));
    for lines in columns {
        take_left(&mut inner, COLUMN)
            .rows()
            .zip(lines.into_iter().skip(skipped.into()))
            .for_each(|(row, line)| canvas.line(row, line));
    }
}

fn picker(canvas: &mut Canvas, area: Rect, choices: &[Choice], selected: usize) {
    let mut inner = window(canvas, area, (80, 24), "Open");
    let size = |choice: &Choice| {
        choice
            .document
            .as_ref()
            .map(|document| format!("{}×{}", document.board.rows(), document.board.columns()))
            .unwrap_or_default()
    };
    list(
        canvas,
        take_left(&mut inner, 22),
        choices.iter().map(|choice| format!("{:<13}{:>6}", choice.name, size(choice))),
        selected,
    );
    take_left(&mut inner, 2);
    canvas.text(take_top(&mut inner, 2), vec![Line::from(choices[selected].blurb.as_str())]);
    if let Some(document) = &choices[selected].document {
        board::draw(canvas, inner, &Scene::new(&document.board, None), None);
    }
}

fn menu(canvas: &mut Canvas, area: Rect, app: &App, selected: usize) {
    let settings = Setting::all();
    let mut inner = window(canvas, area, (60, settings.len() as u16 + 4), "Settings");
    let rows = settings
        .iter()
        .map(|setting| format!("{:<20}{}", setting.to_string(), printable(&setting.value(app))));
    let height = inner.height.saturating_sub(2);
    list(canvas, take_top(&mut inner, height), rows, selected);
    take_top(&mut inner, 1);
    canvas.line(inner, Line::styled(settings[selected].explanation(), canvas.theme.gold()));
}

fn prompt(canvas: &mut Canvas, area: Rect, prompt: &Prompt) {
    let (title, explanation) = prompt.purpose.wording();
    let mut inner = window(canvas, area, (60, 4), &title);
    let typed: Vec<char> = printable(&prompt.text).chars().collect();
    let visible: String = typed
        [typed.len().saturating_sub(usize::from(inner.width.saturating_sub(4)))..]
        .iter()
        .collect();
    let style = if prompt.suggested { canvas.theme.selected() } else { canvas.theme.strong() };
    canvas.line(
        take_top(&mut inner, 1),
        vec![Span::styled("> ", canvas.theme.key()), Span::styled(visible, style), Span::raw("_")],
    );
    canvas.line(inner, canvas.aside(explanation));
}
