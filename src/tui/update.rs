//! What each event does to the state.

use std::time::{Duration, Instant};

use crossterm::event::{self, KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{
    Event,
    app::{App, Exit, Stroke, View},
    keys::{self, Action},
    popup::{Popup, Purpose},
    settings::cycled,
    state::{Phase, Play, Request, SeparateView, TimelineView},
};
use crate::{
    Count, Error,
    board::{Board, Piece},
    engine::Engine,
    figures::grouped,
    format,
    lab::Experiment,
    peace::Campaign,
    separate::Separation,
    solve::{Setup, Tuning},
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
                    Tuning { engine, ..tuning },
                    &Setup { checkpoint: None, ..self.preferences.setup.clone() },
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

    fn start(&mut self) -> Result<(), Error> {
        let (tuning, setup) = (self.preferences.tuning, self.preferences.setup.clone());
        match if self.view == View::Timeline { self.latest } else { self.view } {
            View::Trace => {
                self.trace.toggle(Play::Forward);
                Ok(())
            }
            View::Lab => {
                self.clear_the_cores(self.latest);
                self.solve.stop_background();
                self.lab.start(Experiment::along(
                    self.lab.axis,
                    self.solve.question.clone(),
                    tuning,
                    setup.staffing,
                    self.preferences.repeats,
                ))
            }
            View::Peace => self.start_peace(false),
            View::Separate => {
                self.clear_the_cores(View::Separate);
                self.separate.start(tuning, &setup)
            }
            View::Solve | View::Timeline => self.start_solve(tuning, &setup),
        }
    }

    /// Only one watched run has the cores at a time, so that its figures mean something.
    fn clear_the_cores(&mut self, next: View) {
        self.running().for_each(|run| run.control().cancel());
        // The old run holds the checkpoint's lock until it has saved.
        while self.preferences.setup.checkpoint.is_some() && self.running().next().is_some() {
            std::thread::sleep(Duration::from_millis(1));
            self.tick();
        }
        (self.latest, self.timeline) = (next, TimelineView::WHOLE);
    }

    fn start_solve(&mut self, tuning: Tuning, setup: &Setup) -> Result<(), Error> {
        self.clear_the_cores(View::Solve);
        self.solve.start(tuning, setup)
    }

    fn start_peace(&mut self, all: bool) -> Result<(), Error> {
        self.clear_the_cores(View::Peace);
        let preferences = &self.preferences;
        let (engine, rules, time_limit) =
            (preferences.peace_engine, preferences.tuning.rules, preferences.time_limit);
        self.peace.start(
            &Campaign { board: self.peace.board.clone(), engine, rules, all, time_limit },
            &preferences.setup,
        )
    }

    fn cancel(&mut self) {
        let busy = self.running().next().is_some()
            || self.solve.is_searching()
            || self.solve.heating.is_some();
        if !busy && self.autoplay.is_none() && self.view == View::Solve {
            // With nothing to stop, put the solution and the heat map away.
            (self.solve.browser, self.show_heat) = (Default::default(), false);
            self.solve.found.take_if(|found| found.is_some());
        }
        self.running().for_each(|run| run.control().cancel());
        self.solve.stop_background();
        self.separate.browser.stop();
        (self.autoplay, self.trace.play) = (None, Play::Stopped);
    }

    fn follow(&mut self) -> Result<(), Error> {
        let run = self
            .run_of(View::Solve)
            .filter(|run| run.phase() == Phase::Running)
            .map(|run| run.monitor().snapshot());
        let run = run.filter(|run| run.method.engine.parse().is_ok_and(Engine::is_search));
        let workers = run
            .ok_or_else(|| {
                Error::new("only a running search has positions to show: press w to start one")
            })?
            .workers
            .len();
        self.solve.following = Some(self.solve.following.map_or(0, |worker| worker + 1))
            .filter(|&worker| worker < workers);
        Ok(())
    }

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

    fn take_arrangement(&mut self) -> Result<(), Error> {
        let whole = self
            .separate
            .browser
            .shown()
            .and_then(|walker| walker.board())
            .ok_or_else(|| Error::new("press n first, to show an arrangement"))?;
        let place = Some(crate::board::Place::Exactly(whole.pieces(Piece::Queen).count()));
        self.open(format::Document { board: whole.without(Piece::Queen), place }, None)?;
        self.editor.replace_board(whole)?;
        self.view = View::Solve;
        self.say("taken into the editor; u frees the queens and keeps the pawns");
        Ok(())
    }
}
