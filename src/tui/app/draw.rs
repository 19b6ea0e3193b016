//! One frame: the header, the view in front, a popup and the footer.

use ratatui::{
    Frame,
    layout::{Constraint, Layout},
};

use super::App;
use crate::tui::{
    keys::Moment,
    theme::Theme,
    widgets::{Canvas, Hint, footer, header},
};

impl App {
    pub fn draw(&mut self, frame: &mut Frame, theme: Theme) {
        let area = frame.area();
        let [top, body, bottom] = Layout::vertical([
            Constraint::Length(if area.height >= 6 { 1 } else { 0 }),
            Constraint::Fill(1),
            Constraint::Length(footer::height(&self.workspace.notice, area.width)),
        ])
        .areas(area);
        let mut canvas = Canvas::new(frame.buffer_mut(), theme, &self.targets);
        let names: Vec<&str> = self.views.iter().map(|view| view.name()).collect();
        header::draw(&mut canvas, top, &names, self.front, self.front().facts(&self.workspace));
        self.views[self.front].draw(&mut canvas, body, &self.workspace);
        if let Some(popup) = &self.popup {
            popup.draw(&mut canvas, body, &self.workspace);
        }
        footer::draw(&mut canvas, bottom, &self.workspace.notice, self.hints());
        self.targets = canvas.finish();
    }

    fn hints(&self) -> Vec<Hint> {
        if let Some(popup) = &self.popup {
            return popup.hints();
        }
        let control = self.workspace.runs.control();
        let mut hints = Vec::new();
        if control.is_some() || self.views.iter().any(|view| view.is_worth_cancelling()) {
            hints.push(Hint::new("esc", "cancel"));
        }
        if let Some(control) = &control {
            hints.push(Hint::new("z", if control.is_paused() { "resume" } else { "pause" }));
        }
        for legend in self.front().legends() {
            let is_shown = match legend.moment {
                Moment::Never => false,
                Moment::Always => true,
                Moment::AtRest => control.is_none(),
                Moment::Running => self.workspace.runs.has_pace(),
            };
            if is_shown {
                hints.push(Hint::new(legend.label, legend.hint));
            }
        }
        hints
    }
}
