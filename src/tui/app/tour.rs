//! The tour: real runs, with a caption for each picture.
//!
//! It plays on a screen of its own, so that the person's board, settings and results are as they
//! were when it ends.

use std::time::{Duration, Instant};

use crossterm::event::KeyCode;
use ratatui::{
    layout::{Margin, Rect},
    text::Line,
};

use super::App;
use crate::{
    Error,
    format::{Document, presets::Preset},
    schedule::Pace,
    tui::{
        actions::{Action, RaceAction, SolveAction},
        browser::{Browse, Jump},
        drafts::Drafts,
        options::ScreenOptions,
        sections::ViewId,
        widgets::{Canvas, Hint, take_bottom, take_left, take_top},
    },
};

const FIRST_SOLUTION: Action = Action::Solve(SolveAction::Browse(Browse::Jump(Jump::First)));
const CAPTION_HEIGHT: u16 = 2;

/// When a picture gives way to the next.
#[derive(Clone, Copy)]
enum Until {
    Seconds(u64),
    /// Its run has ended, and it has been seen for a moment more.
    RunEnds,
    /// The person presses a key.
    Key,
}

struct TourStep {
    /// The board to open first.
    board: Option<fn() -> Document>,
    action: Action,
    caption: &'static str,
    until: Until,
}

fn preset(name: &str) -> Document {
    Preset::named(name).expect("the tour names built-in boards").document()
}

const STEPS: [TourStep; 7] = [
    TourStep {
        board: Some(Document::default),
        action: FIRST_SOLUTION,
        caption: "The puzzle: place eight queens so that none attacks another. This is one way, \
            and the program counts them all.",
        until: Until::Seconds(6),
    },
    TourStep {
        board: Some(|| preset("nine-queens")),
        action: FIRST_SOLUTION,
        caption: "A pawn stops attacks, so its row can hold two queens. With this pawn, nine fit.",
        until: Until::Seconds(5),
    },
    TourStep {
        board: Some(|| preset("uneven")),
        action: Action::Solve(SolveAction::Start),
        caption: "Four worker threads share the search, here in slow motion. Each has its own \
            board, and a graph of how busy it is.",
        until: Until::RunEnds,
    },
    TourStep {
        board: None,
        action: Action::Show(ViewId::Tree),
        caption: "The same search as a tree: each row is one more queen. A wide branch is much \
            work, and its colour is the worker that did it.",
        until: Until::Seconds(7),
    },
    TourStep {
        board: None,
        action: Action::Show(ViewId::Timeline),
        caption: "The same search over time: each bar is a task. A worker that ran out of tasks \
            took one from another, so all ended together.",
        until: Until::Seconds(7),
    },
    TourStep {
        board: None,
        action: Action::Race(RaceAction::StartUneven),
        caption: "A race in slow motion between four ways to share out the same tasks. Watch \
            static, which gives each worker a fixed share at the start.",
        until: Until::RunEnds,
    },
    TourStep { board: None, action: Action::Show(ViewId::Race), caption: "", until: Until::Key },
];

pub(super) struct Tour {
    screen: Box<App>,
    /// The place in `STEPS` of the picture that is shown.
    step: usize,
    /// When the picture came, or when its run was last seen running.
    since: Instant,
}

impl Tour {
    pub fn start() -> Result<Self, Error> {
        let mut options = ScreenOptions::default();
        options.run.pool.threads = Some(4);
        options.run.pool.pace = Pace::Auto;
        let mut screen = App::new(Document::default(), None, options, Drafts::default())?;
        // Nobody could answer a question on that screen.
        screen.workspace.runs.long_seconds = f64::INFINITY;
        let mut tour = Self { screen: Box::new(screen), step: 0, since: Instant::now() };
        tour.arrive(0)?;
        Ok(tour)
    }

    fn arrive(&mut self, step: usize) -> Result<(), Error> {
        self.step = step;
        self.since = Instant::now();
        let screen = &mut self.screen;
        if let Some(board) = STEPS[step].board {
            screen.workspace.open(board(), None)?;
            screen.follow_up()?;
        }
        screen.perform(STEPS[step].action)?;
        screen.follow_up()
    }

    fn is_running(&self) -> bool {
        self.screen.workspace.runs.control().is_some()
    }

    /// The last picture is the race's result, so the race cannot be skipped.
    fn awaits_result(&self) -> bool {
        self.step + 2 == STEPS.len() && self.is_running()
    }

    /// Says whether the tour goes on after `key`.
    pub fn key(&mut self, key: KeyCode) -> Result<bool, Error> {
        let is_next = matches!(key, KeyCode::Char(' ') | KeyCode::Right | KeyCode::Enter);
        match STEPS[self.step].until {
            _ if !is_next => return Ok(false),
            Until::Key => return Ok(false),
            _ if self.awaits_result() => {}
            Until::RunEnds | Until::Seconds(_) => self.arrive(self.step + 1)?,
        }
        Ok(true)
    }

    /// The time until the next picture, if that is known.
    fn time_left(&self) -> Option<Duration> {
        let length = match STEPS[self.step].until {
            Until::Seconds(seconds) => Duration::from_secs(seconds),
            Until::RunEnds if !self.is_running() => Duration::from_secs(1),
            Until::RunEnds | Until::Key => return None,
        };
        Some(length.saturating_sub(self.since.elapsed()))
    }

    pub fn tick(&mut self) -> Result<(), Error> {
        if matches!(STEPS[self.step].until, Until::RunEnds) && self.is_running() {
            self.since = Instant::now();
        }
        self.screen.tick();
        if self.time_left() == Some(Duration::ZERO) { self.arrive(self.step + 1) } else { Ok(()) }
    }

    pub fn next_tick(&self) -> Option<Duration> {
        self.screen.next_tick().into_iter().chain(self.time_left()).min()
    }

    fn caption(&self) -> String {
        match STEPS[self.step].until {
            Until::Key => self.screen.views.race.verdict().unwrap_or_default(),
            _ => STEPS[self.step].caption.to_owned(),
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, mut area: Rect) {
        let theme = canvas.theme;
        let mut top = take_top(&mut area, 1);
        let title = format!(" Tour {} of {} ", self.step + 1, STEPS.len());
        canvas.line(take_left(&mut top, title.len() as u16), Line::styled(title, theme.selected()));
        let keys: &[Hint] = match STEPS[self.step].until {
            Until::Key => &[Hint::plain("any key", "ends the tour, and the board is yours")],
            _ if self.awaits_result() => {
                &[Hint::plain("wait", "for the finish"), Hint::plain("esc", "leaves the tour")]
            }
            _ => &[
                Hint::plain("space or enter", "next"),
                Hint::plain("any other key", "leaves the tour"),
            ],
        };
        canvas.hints(top, keys);
        let caption = take_bottom(&mut area, CAPTION_HEIGHT).inner(Margin::new(1, 0));
        canvas.text(caption, vec![Line::styled(self.caption(), theme.gold().bold())]);
        canvas.takes_keys = false;
        self.screen.draw_view(canvas, area);
    }
}
