//! What each event does to the state.

use std::time::Instant;

use crossterm::event::{self, KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{
    Event,
    app::{App, Exit, Stroke, View},
    keys::{self, Action},
    popup::{Popup, Purpose},
    settings::cycled,
    state::{Play, SeparateView},
};
use crate::{
    Error,
    board::{Board, Piece},
    engine::Engine,
    format,
    problem::separate::Separation,
    problem::{RunOptions, count::CountOptions},
};

impl App {
    pub fn update(&mut self, event: Event) {
        let outcome = match event {
            Event::Input(input) => {
                self.last_input = Instant::now();
                self.input(input)
            }
            Event::Terminate => return self.exit = Some(Exit::Interrupted),
            Event::Suspend => return self.wants_suspend = true,
            Event::Tick => return self.tick(),
        };
        if let Err(error) = outcome {
            self.complain(&error);
        }
        self.follow_edits();
    }

    fn input(&mut self, input: event::Event) -> Result<(), Error> {
        match input {
            event::Event::Key(key) if self.exit.is_none() => self.key(key),
            event::Event::Mouse(mouse) if self.popup.is_none() => self.mouse(mouse),
            event::Event::Paste(text) => match &mut self.popup {
                Some(Popup::Prompt(prompt)) => {
                    prompt.text.truncate(if std::mem::take(&mut prompt.suggested) {
                        0
                    } else {
                        prompt.text.len()
                    });
                    prompt.text.extend(text.chars().filter(|c| !c.is_control()).take(4096));
                    Ok(())
                }
                _ => self.open(
                    format::read(text.as_bytes())
                        .map_err(|error| Error::new(format!("pasted text: {error}")))?,
                    None,
                ),
            },
            _ => Ok(()),
        }
    }

    fn key(&mut self, key: KeyEvent) -> Result<(), Error> {
        self.message = None;
        match (key.code, keys::is_control(key)) {
            (KeyCode::Char('c'), true) => self.exit = Some(Exit::Interrupted),
            (KeyCode::Char('z'), true) => self.wants_suspend = true,
            _ if self.popup.is_some() => self.popup_key(key)?,
            _ => keys::action(self.view, key).map_or(Ok(()), |action| self.act(action))?,
        }
        Ok(())
    }

    fn mouse(&mut self, mouse: MouseEvent) -> Result<(), Error> {
        let position = Position::new(mouse.column, mouse.row);
        let square =
            self.targets.grid.and_then(|grid| grid.square_at(position)).filter(|&square| {
                self.view != View::Separate && self.editor.board().contains(square)
            });
        match (mouse.kind, square) {
            (MouseEventKind::Down(button), Some(square)) => {
                (self.editor.cursor, self.message) = (square, None);
                let piece = self.editor.toggled(if button == MouseButton::Left {
                    Piece::Pawn
                } else {
                    Piece::Hole
                });
                self.stroke = Some(Stroke { piece, recorded: false });
            }
            (MouseEventKind::Down(_), None) => {
                let tab = self.targets.tabs.iter().find(|(area, _)| area.contains(position));
                return tab
                    .map(|&(_, view)| Action::Show(view))
                    .map_or(Ok(()), |action| self.act(action));
            }
            (MouseEventKind::Drag(_), Some(square)) => self.editor.cursor = square,
            (MouseEventKind::Up(_), _) => self.stroke = None,
            _ => return Ok(()),
        }
        if let Some(stroke) = &mut self.stroke
            && self.editor.board().get(self.editor.cursor) != stroke.piece
        {
            self.editor.paint(stroke.piece)?;
            if std::mem::replace(&mut stroke.recorded, true) {
                self.editor.join_steps();
            }
        }
        Ok(())
    }

    fn act(&mut self, action: Action) -> Result<(), Error> {
        let board = &self.editor.board().clone();
        match action {
            Action::Move(down, right) => self.steer((down, right)),
            Action::Toggle(piece) => self.editor.paint(self.editor.toggled(piece))?,
            Action::Recruit(white) => self.peace.recruit(self.editor.cursor, white)?,
            Action::Resize(by) if self.view == View::Separate => self.pose(by, 0)?,
            Action::Resize(by) => self.editor.replace_board(board.resized(
                board.rows().saturating_add_signed(by),
                board.columns().saturating_add_signed(by),
            )?)?,
            Action::Undo | Action::Redo
                if self.view == View::Peace && self.peace.retrace(action == Action::Redo) => {}
            Action::Undo => self.editor.undo()?,
            Action::Redo => self.editor.redo()?,
            Action::Clear
                if self.view == View::Peace && self.peace.armies() != Default::default() =>
            {
                self.peace.set_by_hand(Some(Default::default()))
            }
            Action::Clear => {
                self.editor.replace_board(Board::empty(board.rows(), board.columns())?)?
            }
            Action::Scatter => {
                let mut board = board.clone();
                board.scatter(
                    Piece::Pawn,
                    (board.rows() * board.columns()).div_ceil(24),
                    &mut fastrand::Rng::new(),
                );
                self.editor.replace_board(board)?;
            }
            Action::Nudge(setting, by) => {
                setting.nudge(self, by)?;
                self.say(format!("{setting}: {}", setting.value(self)));
            }
            Action::Ask(setting) => self.ask(Purpose::Set(setting), String::new()),
            Action::Start => {
                self.start().map_err(|error| match self.preferences.setup.checkpoint {
                    Some(_) => Error::new(format!("{error}; m changes the settings")),
                    None => error,
                })?
            }
            Action::Watch => {
                let tuning = self.preferences.tuning;
                // The scalar search is slow enough to watch on the boards that `auto` answers at once.
                let engine =
                    if tuning.engine.is_search() { tuning.engine } else { Engine::Bitmask };
                // A checkpoint would resume with the engine that it began with.
                self.start_solve(
                    CountOptions { engine, ..tuning },
                    &RunOptions { checkpoint: None, ..self.preferences.setup.clone() },
                )?;
            }
            Action::Find => {
                (self.solve.browser, self.show_heat) = (Default::default(), false);
                self.solve.find()?;
            }
            Action::Cancel => self.cancel(),
            Action::Pause => {
                let control = self
                    .running()
                    .next()
                    .ok_or_else(|| Error::new("nothing is running"))?
                    .control();
                control.set_paused(!control.is_paused());
            }
            Action::Heat => {
                let missing = self.solve.heat.is_none() && self.solve.heating.is_none();
                self.show_heat = !self.show_heat || missing;
                if missing {
                    self.solve.start_heat()?;
                }
            }
            Action::Follow => self.follow()?,
            Action::Browse(request) => {
                self.autoplay = None;
                self.browse(request)?;
            }
            Action::GoTo => self.ask(Purpose::GoTo, String::new()),
            Action::Autoplay => self.autoplay = self.autoplay.xor(Some(Instant::now())),
            Action::Dial(by) => match self.view {
                View::Timeline => self.timeline.change_zoom(by),
                View::Trace => self.trace.change_speed(by),
                View::Lab => self.lab.axis = cycled(self.lab.axis, by),
                _ => self.pose(0, by)?,
            },
            Action::Rewind => self.trace.toggle(Play::Backward),
            Action::NextSolution => self.trace.toggle(Play::ToSolution),
            Action::Take => self.take_arrangement()?,
            Action::Open => {
                self.popup = Some(Popup::Picker { choices: self.choices(), selected: 0 })
            }
            Action::Save => self.ask(
                Purpose::Save,
                self.editor
                    .path
                    .as_ref()
                    .map_or("board.txt".into(), |path| path.display().to_string()),
            ),
            Action::Export => self.ask(Purpose::Export, self.export_name().to_owned()),
            Action::Settings => self.popup = Some(Popup::Menu { selected: 0 }),
            Action::NextView(by) => self.act(Action::Show(cycled(self.view, by)))?,
            Action::Show(view) => {
                (self.view, self.autoplay, self.trace.play) = (view, None, Play::Stopped)
            }
            Action::Help => self.popup = Some(Popup::Help { scroll: 0 }),
            Action::Quit => self.exit = Some(Exit::Quit),
        }
        Ok(())
    }

    fn steer(&mut self, step: (isize, isize)) {
        match (self.view, self.run_of(View::Timeline)) {
            (View::Timeline, None) => {}
            (View::Timeline, Some(run)) => {
                let run = run.monitor().snapshot();
                self.timeline.pan(step, run.seconds, run.workers.len());
            }
            (View::Lab, _) => {
                (self.lab.page, self.lab.axis) =
                    (self.lab.page + step.0, cycled(self.lab.axis, step.1))
            }
            _ => self.editor.move_cursor(step),
        }
    }

    /// Changes N and k.
    fn pose(&mut self, side: isize, pawns: isize) -> Result<(), Error> {
        let now = self.separate.problem;
        let problem = Separation::new(
            now.side.saturating_add_signed(side),
            now.pawns.saturating_add_signed(pawns),
        )?;
        self.separate = SeparateView::new(problem, self.preferences.unique);
        Ok(())
    }
}
