//! The top line with the views, and the bottom line with hints or a message.

use itertools::Itertools;
use ratatui::{
    layout::Rect,
    text::{Line, Span},
};
use strum::VariantArray;

use super::parts::{Canvas, take_left, wrapped_height};
use crate::{
    board::{Piece, Place},
    figures::counted,
    tui::{
        app::{App, View},
        keys,
        popup::Popup,
    },
};

/// Returns where each view's tab is.
pub(super) fn header(canvas: &mut Canvas, mut area: Rect, app: &App) -> Vec<(Rect, View)> {
    let (theme, roomy) = (canvas.theme, area.width >= 50);
    canvas.line(take_left(&mut area, 9), Line::styled(" nq-tui ", theme.gold().bold()));
    let mut tabs = Vec::new();
    for &view in View::VARIANTS.iter().filter(|&&view| roomy || view == app.view) {
        let name = format!(" {view} ");
        tabs.push((take_left(&mut area, name.len() as u16), view));
        canvas.line(
            tabs[tabs.len() - 1].0,
            Line::styled(name, if view == app.view { theme.selected() } else { theme.dim() }),
        );
    }
    let mut facts = facts(app);
    let length =
        |facts: &[String]| facts.iter().map(|fact| fact.chars().count() + 3).sum::<usize>();
    while length(&facts) > usize::from(area.width) + 1 {
        facts.remove(usize::from(facts.len() > 2) * (facts.len().max(2) - 2));
    }
    canvas.line(area, Line::from(facts.join(" · ") + " ").right_aligned());
    tabs
}

fn facts(app: &App) -> Vec<String> {
    if app.view == View::Separate {
        let problem = app.separate.problem;
        return vec![
            format!("{0}×{0}", problem.side),
            counted(problem.pawns, "pawn"),
            counted(problem.side + problem.pawns, "queen"),
        ];
    }
    let board = app.editor.board();
    let pieces = [(Piece::Pawn, "pawn"), (Piece::Hole, "hole")]
        .map(|(piece, name)| (board.pieces(piece).count(), name));
    let queens = match app.solve.question.place {
        Place::Exactly(queens) => counted(queens, "queen"),
        Place::Max => "most queens".to_owned(),
        Place::All => "any queens".to_owned(),
    };
    let pieces = pieces
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, name)| counted(count, name));
    [format!("{}×{}", board.rows(), board.columns())]
        .into_iter()
        .chain(pieces)
        .chain((app.view != View::Peace).then_some(queens))
        .collect()
}

fn message(app: &App) -> Option<String> {
    app.message
        .as_ref()
        .map(|message| format!(" {}{}", if message.is_error { "! " } else { "" }, message.text))
}

pub(super) fn footer_height(app: &App, width: u16) -> u16 {
    message(app).map_or(1, |text| wrapped_height(&[text.into()], width).min(4))
}

pub(super) fn footer(canvas: &mut Canvas, area: Rect, app: &App) {
    let theme = canvas.theme;
    if let Some((text, message)) = message(app).zip(app.message.as_ref()) {
        return canvas.text(
            area,
            vec![Line::styled(text, if message.is_error { theme.bad() } else { theme.gold() })],
        );
    }
    let mut hints = match &app.popup {
        Some(Popup::Help { .. }) => vec![("esc", "close")],
        Some(Popup::Picker { .. }) => {
            vec![("↑↓", "choose"), ("enter", "open"), ("f", "file"), ("esc", "close")]
        }
        Some(Popup::Menu { .. }) => {
            vec![("↑↓", "choose"), ("←→", "change"), ("enter", "type"), ("esc", "close")]
        }
        Some(Popup::Prompt(_)) => vec![("enter", "accept"), ("esc", "cancel")],
        Some(Popup::Overwrite { .. }) => {
            vec![("y", "replace it"), ("n", "choose another name"), ("esc", "cancel")]
        }
        None => {
            let running = app.running().next().map(|run| {
                [
                    ("esc", "cancel"),
                    ("z", if run.control().is_paused() { "resume" } else { "pause" }),
                ]
            });
            let usual = keys::bindings(app.view)
                .map(|binding| (binding.label, binding.hint))
                .filter(|(_, hint)| !hint.is_empty());
            let searching = (running.is_none() && app.solve.browser.seconds_moving() > 0.2)
                .then_some(("esc", "cancel"));
            running
                .into_iter()
                .flatten()
                .chain(searching)
                .chain(usual.filter(|&(key, _)| {
                    running.is_none() || !["enter", "arrows", "space"].contains(&key)
                }))
                .collect_vec()
        }
    };
    // The last two, help and quit, go last.
    while hints.iter().map(|(key, hint)| key.chars().count() + hint.len() + 3).sum::<usize>()
        > usize::from(area.width) + 1
    {
        hints.remove(hints.len().saturating_sub(3).max(usize::from(hints.len() == 2)));
    }
    let spans = hints.into_iter().flat_map(|(key, hint)| {
        [Span::styled(format!(" {key} "), theme.key()), Span::raw(format!("{hint} "))]
    });
    canvas.line(area, spans.collect::<Line>());
}
