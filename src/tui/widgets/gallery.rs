//! Small boards side by side, each with a caption under it.

use ratatui::{
    layout::{Rect, Size},
    text::Line,
};

use super::{Canvas, Click, board::Miniature, centred};
use crate::{
    board::Board,
    format::presets,
    schedule::BoardOverlay,
    tui::{actions::Action, theme::Ink},
};

/// The room for one preset's picture.
const PRESET: Size = Size::new(16, 8);

/// Places for pictures of one size, in rows. Each picture has a line for its caption.
#[derive(Clone, Copy)]
pub(in crate::tui) struct PictureGrid {
    pub miniature: Miniature,
    pictures: u16,
    across: u16,
}

impl PictureGrid {
    /// The finest way to show `pictures` boards like `board` in `room`.
    pub fn best(board: &Board, pictures: usize, room: Size) -> Option<Self> {
        let pictures = u16::try_from(pictures).ok()?;
        let fit = |across: u16| {
            let width = ((room.width + 1) / across).checked_sub(1)?;
            let height = (room.height / pictures.div_ceil(across)).checked_sub(1)?;
            Some(Self {
                miniature: Miniature::fit(board, Size::new(width, height))?,
                pictures,
                across,
            })
        };
        (1..=pictures)
            .filter_map(fit)
            .max_by_key(|grid| (grid.miniature, std::cmp::Reverse((grid.height(), grid.across))))
    }

    /// As many of `pictures` boards as `room` holds at a size that shows their pieces.
    pub fn fullest(board: &Board, pictures: usize, room: Size) -> Option<Self> {
        let grids =
            || (1..=pictures).rev().filter_map(|pictures| Self::best(board, pictures, room));
        let of_squares =
            grids().find(|grid| grid.miniature.has_whole_squares() && grid.pictures >= 4);
        of_squares.or_else(|| grids().find(|grid| grid.miniature.shows_pieces()))
    }

    pub fn height(&self) -> u16 {
        self.pictures.div_ceil(self.across) * (self.miniature.height + 1)
    }

    /// Each picture's place, with its caption's line, spread over the width of `area`.
    pub fn places(&self, area: Rect) -> impl Iterator<Item = Rect> + use<> {
        let Self { miniature, pictures, across } = *self;
        let pitch = (area.width + 1) / across;
        (0..pictures).map(move |number| {
            let y = area.y + number / across * (miniature.height + 1);
            let cell =
                Rect::new(area.x + number % across * pitch, y, pitch - 1, miniature.height + 1);
            centred(cell, miniature.width, cell.height)
        })
    }
}

/// Writes the first of `captions` that fits under the picture at `place`.
pub(in crate::tui) fn caption<'a>(
    canvas: &mut Canvas,
    place: Rect,
    captions: impl IntoIterator<Item = Line<'a>>,
) {
    if let Some(caption) =
        captions.into_iter().find(|caption| caption.width() <= place.width.into())
    {
        canvas.line(Rect { y: place.bottom() - 1, height: 1, ..place }, caption.centered());
    }
}

/// A panel of the presets that have pieces, which open when clicked.
pub(in crate::tui) fn draw_presets(canvas: &mut Canvas, area: Rect) {
    let inner = canvas.panel(area, "Boards to try", "click one, or press o");
    let room = Size::new(PRESET.width, PRESET.height.min(inner.height.saturating_sub(1)));
    let pictures: Vec<_> = (presets::ALL.iter().enumerate())
        .filter_map(|(number, preset)| {
            let board = preset.document().board;
            let miniature = Miniature::fit(&board, room).filter(|fit| fit.shows_pieces())?;
            let has_pieces = board.squares().any(|square| board.get(square).is_some());
            has_pieces.then_some((number, board, miniature))
        })
        .collect();
    let pitch = Size::new(room.width + 2, room.height + 2);
    let across = ((inner.width + 2) / pitch.width).min(pictures.len() as u16).max(1);
    let down = ((inner.height + 1) / pitch.height).min((pictures.len() as u16).div_ceil(across));
    let block = centred(inner, across * pitch.width - 2, (down * pitch.height).saturating_sub(1));
    if block.width < room.width {
        return;
    }
    for (slot, (number, board, miniature)) in (0..across * down).zip(pictures) {
        let corner =
            (block.x + slot % across * pitch.width, block.y + slot / across * pitch.height);
        let place = Rect::new(corner.0, corner.1, room.width, room.height + 1);
        canvas.targets.add(place, Click::Action(Action::OpenPreset(number)));
        let at = (
            place.x + (room.width - miniature.width) / 2,
            place.y + room.height - miniature.height,
        );
        miniature.draw(canvas, at.into(), &board, &BoardOverlay::default(), Ink::Queen);
        caption(canvas, place, [presets::ALL[number].name.into()]);
    }
}
