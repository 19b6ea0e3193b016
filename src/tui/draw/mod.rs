//! Draws the state. One file a panel or view; nothing here changes anything but where things are.

mod board;
mod chrome;
mod lab;
mod parts;
mod peace;
mod popup;
mod separate;
mod solve;
mod sprites;
mod timeline;
mod trace;
mod workers;

pub(super) use board::Grid;
use ratatui::{
    Frame,
    layout::{Constraint, Layout},
};

use super::{
    app::{App, View},
    theme::Theme,
};

pub(super) fn frame(frame: &mut Frame, app: &mut App, theme: &Theme) {
    let (area, buffer, theme) = (frame.area(), frame.buffer_mut(), *theme);
    let footer_height = chrome::footer_height(app, area.width);
    let [header, body, footer] = Layout::vertical([
        Constraint::Length(u16::from(area.height >= 6)),
        Constraint::Fill(1),
        Constraint::Length(footer_height),
    ])
    .areas(area);
    let mut canvas = parts::Canvas { buffer, theme };
    let tabs = chrome::header(&mut canvas, header, app);
    let grid = match app.view {
        View::Solve => solve::draw(&mut canvas, body, app),
        View::Timeline => timeline::draw(&mut canvas, body, app),
        View::Trace => trace::draw(&mut canvas, body, app),
        View::Lab => lab::draw(&mut canvas, body, app),
        View::Peace => peace::draw(&mut canvas, body, app),
        View::Separate => separate::draw(&mut canvas, body, app),
    };
    popup::draw(&mut canvas, body, app);
    chrome::footer(&mut canvas, footer, app);
    theme.finish(buffer);
    app.targets = super::app::Targets { grid, tabs };
}
