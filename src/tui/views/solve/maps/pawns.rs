//! How the pawn map looks.

use ratatui::text::{Line, Span};

use crate::{
    board::{Board, Piece},
    problem::{
        map::{MapFigure, SquareMap},
        pawns::{Change, PawnScale},
    },
    tui::{
        editor::Editor,
        theme::{Ink, Palette, Tint},
        widgets::{
            Canvas,
            board::{Scene, SquareText},
        },
    },
};

const BEST: char = '*';
/// Signs that cannot be read as part of a neighbour's number.
const MORE: char = '↑';
const FEWER: char = '↓';
/// The strengths that the legend shows of each colour.
const SWATCHES: [f64; 4] = [0.0, 0.33, 0.67, 1.0];

/// What the numbers on the squares are. Three characters fit.
#[derive(Clone, Copy)]
enum MapNotation {
    /// The change in percent, if no square doubles the solutions.
    Percent,
    Factor,
    /// The board has no solutions to compare with.
    Solutions,
}

impl MapNotation {
    fn of(map: &SquareMap, scale: &PawnScale) -> Self {
        match scale.highest().and_then(|highest| scale.factor(highest)) {
            _ if map.whole.ln().is_none() => Self::Solutions,
            Some(1.995..) => Self::Factor,
            _ => Self::Percent,
        }
    }

    fn legend(self) -> &'static str {
        match self {
            Self::Percent => "Numbers are the change in percent.",
            Self::Factor => "Numbers multiply the count.",
            Self::Solutions => "Numbers are solutions.",
        }
    }

    fn write(self, figure: &MapFigure, scale: &PawnScale) -> String {
        let Some(ln) = figure.ln() else { return "0".to_owned() };
        let factor = scale.factor(figure).unwrap_or(1.0);
        match self {
            Self::Percent => format!("{:+.0}", (100.0 * (factor - 1.0)).max(-99.0)),
            Self::Factor if factor < 9.95 => format!("{factor:.1}"),
            Self::Factor => three_characters(factor.ln()),
            Self::Solutions => three_characters(ln),
        }
    }
}

/// `740`, `12k`, `.3M` or `e12`, from the number's logarithm.
fn three_characters(ln: f64) -> String {
    match ln.exp() {
        number @ ..999.5 => format!("{number:.0}"),
        number @ ..99.5e3 => format!("{:.0}k", number / 1e3),
        number @ ..95e4 => format!(".{:.0}M", number / 1e5),
        number @ ..99.5e6 => format!("{:.0}M", number / 1e6),
        _ => format!("e{:.0}", ln / std::f64::consts::LN_10),
    }
}

pub(super) fn paint(map: &SquareMap, scene: &mut Scene, board: &Board) {
    let scale = PawnScale::new(map, board);
    let notation = MapNotation::of(map, &scale);
    let digit = |strength: f64| 1.0 + 8.0 * strength;
    for (square, figure) in board.squares().zip(&map.squares) {
        let Some(figure) = figure else { continue };
        let tile = scene.tile(square);
        let full = notation.write(figure, &scale);
        // A pawn hides its square's caption, so it wears the sign.
        let has_pawn = board.get(square) == Some(Piece::Pawn);
        match scale.change(figure) {
            // A change too small to show in the square's figure looks like none.
            _ if ["1.0", "+0", "-0"].contains(&full.as_str()) && !scale.is_best(figure) => {
                tile.caption = Some(SquareText::plain("="))
            }
            Change::More { strength } => {
                tile.tint = Tint::More(strength);
                tile.caption = Some(SquareText { full, short: format!("{:.0}", digit(strength)) });
                tile.badge = has_pawn.then_some(MORE);
            }
            Change::Fewer { strength } => {
                // Only a loss of half the solutions or more gets the strongest colour.
                let halvings = scale.factor(figure).map_or(1.0, |factor| -factor.log2());
                tile.tint = Tint::Fewer(strength.min(halvings));
                tile.caption = Some(SquareText { full, short: FEWER.to_string() });
                tile.badge = has_pawn.then_some(FEWER);
            }
            Change::Same => {
                tile.caption =
                    Some(SquareText::plain(if figure.ln().is_some() { "=" } else { "0" }))
            }
            Change::Unknown => tile.caption = Some(SquareText::plain("·")),
        }
        if scale.is_best(figure) {
            tile.tint = Tint::Best;
            tile.badge = has_pawn.then_some(BEST);
            if let Some(caption) = &mut tile.caption {
                caption.short.push(BEST);
                tile.is_starred = true;
            }
        }
    }
}

/// The figure at the cursor, the best square, and the scale for squares `rows` tall.
pub(super) fn lines(
    canvas: &Canvas,
    map: &SquareMap,
    editor: &Editor,
    rows: u16,
) -> Vec<Line<'static>> {
    let board = editor.board();
    let scale = PawnScale::new(map, board);
    let outcome = |figure: &MapFigure| {
        let count = match figure {
            MapFigure::Sampled(sampled) => format!("~{}", sampled.in_words()),
            other => other.describe(),
        };
        match scale.factor(figure) {
            Some(0.0) | None => count,
            Some(_) => format!("{count} ({})", scale.label(figure)),
        }
    };
    let name = editor.cursor.name(board.rows());
    let at_cursor = match &map.squares[board.index(editor.cursor)] {
        Some(figure) if board.get(editor.cursor).is_some() => {
            format!("No pawn on {name}: {}", outcome(figure))
        }
        Some(figure) => format!("A pawn on {name}: {}", outcome(figure)),
        None if matches!(board.get(editor.cursor), None | Some(Piece::Pawn)) => {
            format!("{name} is not counted yet")
        }
        None => format!("No pawn can stand on {name}"),
    };
    let mut lines = vec![Line::from(at_cursor)];
    let Some(highest) = scale.highest() else {
        let how_sure = if map.is_sampled() { "was sampled" } else { "is known" };
        lines.push(canvas.aside(format!("no change with a solution {how_sure}")));
        return lines;
    };
    let best = scale.best();
    let ties = if best.len() > 1 { format!(" ({} tie)", best.len()) } else { String::new() };
    lines.push(Line::from(vec![
        Span::styled(
            format!("{BEST} best {}{ties}: ", best[0].name(board.rows())),
            canvas.theme.gold(),
        ),
        Span::raw(outcome(highest)),
    ]));
    lines.push(legend(canvas, rows));
    lines.extend((rows > 1).then(|| canvas.aside(MapNotation::of(map, &scale).legend())));
    lines
}

fn legend(canvas: &Canvas, rows: u16) -> Line<'static> {
    let theme = canvas.theme;
    let words = |text: &'static str| Span::styled(text, theme.dim());
    let swatch = |tint| Span::styled(" ", theme.square(tint, false, Ink::White));
    let mut spans = vec![words(if rows > 1 { "fewer " } else { "↓ fewer " })];
    if theme.palette == Palette::None {
        spans.push(words("or"));
    } else {
        spans.extend(SWATCHES.into_iter().rev().map(Tint::Fewer).map(swatch));
        spans.extend(SWATCHES.map(Tint::More).map(swatch));
    }
    spans.push(words(if rows > 1 { " more" } else { " more, 1 to 9" }));
    spans.into()
}
