//! What the stepping keys do in each view.

use super::{
    app::{App, View},
    state::{Phase, Play, Request},
};
use crate::{
    Count, Error,
    board::{Piece, Place},
    figures::grouped,
    format,
};

impl App {
    pub fn browse(&mut self, request: Request) -> Result<(), Error> {
        let none = || Err(Error::new("there are no solutions to step through"));
        match self.view {
            View::Lab => self.lab.page += if request == Request::Next { 1 } else { -1 },
            View::Trace if request == Request::First => self.trace.reset(),
            View::Trace => {
                self.trace.play = Play::Stopped;
                self.trace.step(request == Request::Next);
            }
            View::Peace if self.peace.boards.is_some() => self.peace.step(request),
            View::Peace
                if self.run_of(View::Peace).is_some_and(|run| run.phase() == Phase::Running) =>
            {
                return Err(Error::new(
                    "the optimal boards are known only when the search has ended",
                ));
            }
            View::Peace => self.start_peace(true)?,
            View::Separate if self.separate.has_none() => return none(),
            View::Separate => self.separate.browser.request(request, self.separate.length())?,
            _ if self.solve.has_none() => return none(),
            _ => {
                self.show_heat = false;
                self.solve.request(request)?;
            }
        }
        Ok(())
    }

    /// `number` counts from 1.
    pub fn go_to(&mut self, number: Count) -> Result<(), Error> {
        match (self.view, &mut self.peace.boards) {
            (View::Peace, Some((boards, index))) => {
                let wanted = number
                    .to_u128()
                    .and_then(|number| usize::try_from(number).ok()?.checked_sub(1))
                    .filter(|&wanted| wanted < boards.len());
                *index = wanted.ok_or_else(|| {
                    Error::new(format!("the boards run from 1 to {}", grouped(boards.len())))
                })?;
                self.peace.set_by_hand(None);
                Ok(())
            }
            (View::Peace, None) => Err(Error::new("press n first, to list the optimal boards")),
            (View::Separate, _) => self.separate.browser.go_to(number, self.separate.length()),
            _ => {
                self.show_heat = false;
                self.solve.browser.go_to(number, self.solve.length())
            }
        }
    }

    pub fn take_arrangement(&mut self) -> Result<(), Error> {
        let whole = self
            .separate
            .browser
            .shown()
            .and_then(|walker| walker.board())
            .ok_or_else(|| Error::new("press n first, to show an arrangement"))?;
        let place = Some(Place::Exactly(whole.pieces(Piece::Queen).count()));
        self.open(format::Document { board: whole.without(Piece::Queen), place }, None)?;
        self.editor.replace_board(whole)?;
        self.view = View::Solve;
        self.say("taken into the editor; u frees the queens and keeps the pawns");
        Ok(())
    }
}
