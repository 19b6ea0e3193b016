//! The presets as small boards, for a window with room to spare.

use ratatui::layout::{Rect, Size};

use super::{Canvas, Click, Spot, board::Miniature, take_left, take_top};
use crate::{format::presets, schedule::Sketch, tui::theme::Ink};

/// The room for one board. Its name goes below.
const PICTURE: Size = Size::new(16, 8);
const GAP: u16 = 1;
pub(in crate::tui) const LEAST_HEIGHT: u16 = PICTURE.height + 3;

pub(in crate::tui) fn draw(canvas: &mut Canvas, area: Rect) {
    let mut inner = canvas.panel(area, "Boards to try", "o lists them all");
    let mut places = Vec::new();
    while inner.height > PICTURE.height {
        let mut row = take_top(&mut inner, PICTURE.height + 1 + GAP);
        while row.width >= PICTURE.width {
            places.push(take_left(&mut row, PICTURE.width + GAP));
        }
    }
    let pictures = presets::ALL.iter().enumerate().filter_map(|(number, preset)| {
        let board = preset.document().board;
        let miniature = Miniature::fit(&board, PICTURE).filter(|fit| fit.shows_pieces())?;
        let has_pieces = board.squares().any(|square| board.get(square).is_some());
        has_pieces.then_some((number, board, miniature))
    });
    for (mut place, (number, board, miniature)) in places.into_iter().zip(pictures) {
        canvas.targets.add(place, Click::Spot(Spot::Preset(number)));
        take_top(&mut place, PICTURE.height - miniature.height);
        miniature.draw(canvas, place.as_position(), &board, &Sketch::default(), Ink::Queen);
        take_top(&mut place, miniature.height);
        canvas.line(take_top(&mut place, 1), presets::ALL[number].name);
    }
}
