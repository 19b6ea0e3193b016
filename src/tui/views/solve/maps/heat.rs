//! How the heat map looks.

use ratatui::text::Line;

use crate::{
    board::Board,
    problem::{
        heat::HeatScale,
        map::{MapFigure, SquareMap},
    },
    tui::{
        editor::Editor,
        theme::Tint,
        widgets::{
            Canvas,
            board::{Scene, SquareText},
        },
    },
};

pub(super) fn paint(map: &SquareMap, scene: &mut Scene, board: &Board) {
    let scale = HeatScale::new(map, board);
    let coldest = scale.free_squares().map(|(_, figure)| scale.warmth(figure)).fold(1.0, f64::min);
    // The scale starts a little below the coldest square, so that small differences show.
    let floor = coldest.min(0.9) * 0.8;
    for (square, figure) in scale.free_squares() {
        let percentage = 100.0 * scale.share(figure);
        let warmth = ((scale.warmth(figure) - floor) / (1.0 - floor)).max(0.0);
        let short = format!("{:.0}", 1.0 + 8.0 * warmth);
        let caption = if scale.is_never(figure) {
            SquareText::plain("--")
        } else if scale.is_always(figure) {
            SquareText::plain("++")
        } else if *figure == MapFigure::Unsampled {
            SquareText::plain("·")
        } else if percentage < 0.5 {
            SquareText { full: "<1%".to_owned(), short }
        } else {
            SquareText { full: format!("{:.0}%", percentage.min(99.0)), short }
        };
        let tile = scene.tile(square);
        tile.tint = Tint::Heat(warmth);
        tile.caption = Some(caption);
    }
}

/// The figure at the cursor, and what the captions of squares `scale` rows tall mean.
pub(super) fn lines(
    canvas: &Canvas,
    map: &SquareMap,
    editor: &Editor,
    scale: u16,
) -> Vec<Line<'static>> {
    let board = editor.board();
    let figure = map.squares[board.index(editor.cursor)]
        .as_ref()
        .map(MapFigure::describe)
        .unwrap_or_default();
    let name = editor.cursor.name(board.rows());
    let captions =
        if scale > 1 { "Each square has its share of them" } else { "1 is rare and 9 is common" };
    let marks = if map.is_sampled() {
        "· means none was sampled"
    } else {
        "-- means never, and ++ always"
    };
    vec![
        Line::from(format!("Solutions with a queen on {name}: {figure}")),
        canvas.aside(format!("{captions}; {marks}.")),
    ]
}
