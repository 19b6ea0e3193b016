//! One frame: the header, the view in front, a popup, a notice and the key bar.

use ratatui::{Frame, layout::Rect};

use super::App;
use crate::tui::{
    actions::Action,
    run::PaceChange,
    sections::ViewId,
    theme::Theme,
    widgets::{Canvas, Hint, footer, header, take_bottom, take_top},
};

/// These end the key bar in every view, and are the last to give way in a narrow window.
const WAYS_OUT: [Hint; 4] = [
    Hint::plain("1-4", "sections"),
    Hint::of(Action::ListActions, "actions"),
    Hint::of(Action::Help, "help"),
    Hint::of(Action::Quit, "quit"),
];

impl App {
    pub fn draw(&mut self, frame: &mut Frame, theme: Theme) {
        let mut area = frame.area();
        let mut canvas = Canvas::new(frame.buffer_mut(), theme, &self.targets);
        canvas.view = self.front;
        if let Some(tour) = &mut self.tour {
            tour.draw(&mut canvas, area);
            canvas.finish();
            return;
        }
        let bottom = take_bottom(&mut area, 1);
        if area.height >= 5 {
            header::draw(&mut canvas, take_top(&mut area, 1), self.front);
        }
        self.draw_view(&mut canvas, area);
        match &self.popup {
            Some(popup) => {
                popup.draw(&mut canvas, area, &self.workspace);
                footer::draw_keys(&mut canvas, bottom, popup.hints(), &[]);
            }
            None => footer::draw_keys(&mut canvas, bottom, &self.hints(), &WAYS_OUT),
        }
        // A notice lies over the view, so that nothing moves when one comes.
        footer::draw_notice(&mut canvas, area, &self.workspace.notice);
        self.targets = canvas.finish();
    }

    pub(super) fn draw_view(&mut self, canvas: &mut Canvas, area: Rect) {
        canvas.view = self.front;
        canvas.shrinks_boards = self.workspace.options.whole_board;
        canvas.shows_details = self.workspace.options.details;
        self.views.get_mut(self.front).draw(canvas, area, &self.workspace);
    }

    fn hints(&self) -> Vec<Hint> {
        let runs = &self.workspace.runs;
        let mut hints = Vec::new();
        if self.back_would_stop() {
            hints.push(Hint::of(Action::Back, "stop"));
        } else if self.front != ViewId::Solve {
            hints.push(Hint::of(Action::Back, "back"));
        }
        if let Some(control) = runs.control().filter(|_| runs.running_view() == Some(self.front)) {
            if control.pace().is_some() || runs.is_choosing_pace() {
                hints.push(Hint::of(Action::Pace(PaceChange::Finish), "full speed"));
            }
            hints.push(Hint::of(
                Action::Pause,
                if control.is_paused() { "resume" } else { "pause" },
            ));
        }
        hints.extend(self.front().hints(&self.workspace));
        if runs.has_pace() {
            let [slower, faster] = [PaceChange::Slower, PaceChange::Faster].map(Action::Pace);
            hints.push(Hint::pair(slower, faster, "slower, faster"));
        }
        hints.retain(|hint| hint.has_key_in(self.front));
        hints
    }
}
