//! The state of the whole screen, and how it follows the work under way.

use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::{
    Launch,
    draw::Grid,
    files::Drafts,
    popup::Popup,
    settings::Preferences,
    state::{
        Editor, LabView, PeaceView, Phase, Play, Request, SeparateView, SolveView, TimelineView,
        TraceView, Watched,
    },
};
use crate::{
    Error,
    board::{Piece, Place, Puzzle},
    engine::Tracer,
    format::{Format, printable},
    problem::Question,
    problem::separate::Separation,
    store::write_atomically,
};

const FRAME: Duration = Duration::from_millis(66);
/// Just after a key, results are looked for this often, so that quick ones seem instant.
const EAGER: Duration = Duration::from_millis(4);
const AUTOPLAY: Duration = Duration::from_millis(350);

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray)]
pub(super) enum View {
    Solve,
    Timeline,
    Trace,
    Lab,
    Peace,
    #[strum(to_string = "N+k")]
    Separate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Quit,
    Interrupted,
}

/// A line for the user, which stays until the next key.
pub(super) struct Message {
    pub text: String,
    pub is_error: bool,
}

/// Where the last frame put the things that the mouse can hit.
#[derive(Default)]
pub(super) struct Targets {
    pub grid: Option<Grid>,
    pub tabs: Vec<(Rect, View)>,
}

/// A drag of the mouse over the board.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub piece: Option<Piece>,
    /// Whether it has made a step of history yet.
    pub recorded: bool,
}

pub(super) struct App {
    pub view: View,
    pub editor: Editor,
    pub preferences: Preferences,
    pub solve: SolveView,
    pub timeline: TimelineView,
    pub trace: TraceView,
    pub lab: LabView,
    pub peace: PeaceView,
    pub separate: SeparateView,
    /// The view whose run the timeline shows.
    pub latest: View,
    pub show_heat: bool,
    /// When autoplay takes its next step.
    pub autoplay: Option<Instant>,
    pub popup: Option<Popup>,
    pub message: Option<Message>,
    pub drafts: Drafts,
    pub targets: Targets,
    pub stroke: Option<Stroke>,
    pub last_input: Instant,
    pub frames: u64,
    pub wants_suspend: bool,
    pub exit: Option<Exit>,
}

impl App {
    pub fn new(launch: Launch, drafts: Drafts) -> Result<Self, Error> {
        let question = Question::about(&launch.document, launch.unique);
        launch.tuning.validate(&question)?;
        let preferences = Preferences::new(&launch);
        Ok(Self {
            view: View::Solve,
            solve: SolveView::new(question, launch.tuning.memory, preferences.live),
            timeline: TimelineView::WHOLE,
            trace: TraceView::default(),
            lab: LabView::default(),
            peace: PeaceView::new(&launch.document.board, None),
            separate: SeparateView::new(Separation { side: 8, pawns: 1 }, launch.unique),
            editor: Editor::new(launch.document, launch.path),
            preferences,
            latest: View::Solve,
            show_heat: false,
            autoplay: None,
            popup: None,
            message: None,
            drafts,
            targets: Targets::default(),
            stroke: None,
            last_input: Instant::now(),
            frames: 0,
            wants_suspend: false,
            exit: None,
        })
    }

    pub fn say(&mut self, text: impl AsRef<str>) {
        self.message = Some(Message { text: printable(text.as_ref()), is_error: false });
    }

    pub fn complain(&mut self, error: &Error) {
        self.message = Some(Message { text: printable(&error.to_string()), is_error: true });
    }

    /// The run that `view` shows.
    pub fn run_of(&self, view: View) -> Option<&dyn Watched> {
        match view {
            View::Solve => self.solve.run.as_ref().map(|run| run as _),
            View::Lab => self.lab.run.as_ref().map(|run| run as _),
            View::Peace => self.peace.run.as_ref().map(|run| run as _),
            View::Separate => self.separate.run.as_ref().map(|run| run as _),
            View::Timeline => self.run_of(self.latest),
            View::Trace => None,
        }
    }

    /// The runs that have not ended.
    pub fn running(&self) -> impl Iterator<Item = &dyn Watched> {
        [View::Solve, View::Lab, View::Peace, View::Separate]
            .into_iter()
            .filter_map(|view| self.run_of(view))
            .filter(|run| run.phase() == Phase::Running)
    }

    pub fn is_busy(&self) -> bool {
        // A paused run needs a few frames to show where its workers stopped.
        let moving =
            |run: &dyn Watched| !run.control().is_paused() || self.last_input.elapsed() < 4 * FRAME;
        self.running().any(moving)
            || self.solve.is_busy()
            || self.separate.browser.is_busy()
            || self.trace.play != Play::Stopped
    }

    /// How long to wait for input before looking at the work again; `None` if there is no work.
    pub fn patience(&self) -> Option<Duration> {
        let eager = self.last_input.elapsed() < FRAME
            || (self.trace.play != Play::Stopped && self.trace.speed() > 1e4);
        let next_step = self.autoplay.map(|due| due.saturating_duration_since(Instant::now()));
        self.is_busy().then_some(if eager { EAGER } else { FRAME }).or(next_step)
    }

    /// Throws away whatever was worked out for another question than the one now asked.
    pub fn follow_edits(&mut self) {
        let question = Question::about(self.editor.document(), self.preferences.unique);
        if question != self.solve.question {
            if question.board != self.solve.question.board {
                self.peace = PeaceView::new(&question.board, Some(&self.peace));
            }
            self.solve =
                SolveView::new(question, self.preferences.tuning.memory, self.preferences.live);
            self.trace.reset();
            self.lab.reset();
            self.autoplay = None;
        }
        if self.separate.unique != self.preferences.unique {
            self.separate = SeparateView::new(self.separate.problem, self.preferences.unique);
        }
        if self.view == View::Trace && self.trace.tracer.is_none() {
            let Question { board, place, .. } = self.solve.settled();
            let queens =
                if let Place::Exactly(queens) = place { queens } else { board.default_queens() };
            let trace = |puzzle| {
                Tracer::new(puzzle, self.preferences.tuning.engine, self.preferences.tuning.rules)
            };
            self.trace.tracer = Puzzle::new(&board, queens).ok().map(trace);
        }
    }

    pub fn tick(&mut self) {
        let is_running =
            |app: &Self| app.run_of(app.latest).is_some_and(|run| run.phase() == Phase::Running);
        let (was_running, mut trouble) = (is_running(self), Vec::new());
        if self.autoplay.is_some_and(|due| due <= Instant::now()) {
            self.autoplay = Some(Instant::now() + AUTOPLAY);
            if !self.solve.is_searching()
                && !self.separate.browser.is_busy()
                && self.running().all(|_| self.view != View::Peace)
            {
                trouble.extend(self.browse(Request::Next).err());
            }
        }
        self.solve.poll(self.show_heat, &mut trouble);
        self.peace.poll(&mut trouble);
        self.separate.poll(&mut trouble);
        self.trace.poll();
        if let Some(run) = &mut self.lab.run {
            run.poll(&mut trouble);
        }
        if was_running && !is_running(self) {
            trouble.extend(self.write_trace().err());
        }
        if let Some(error) = trouble.first() {
            self.autoplay = None;
            self.complain(error);
        }
    }

    fn write_trace(&self) -> Result<(), Error> {
        let Some((path, run)) = self.preferences.trace.as_ref().zip(self.run_of(self.latest))
        else {
            return Ok(());
        };
        write_atomically(path, run.monitor().chrome_trace().as_bytes())
    }

    /// Ends all work and keeps what would be lost. Gives the last board and its result.
    pub fn close(&mut self) -> String {
        // Dropping a run waits for its last checkpoint.
        (self.solve.run, self.peace.run, self.separate.run) = (None, None, None);
        let mut summary = self.editor.document().write(Format::Grid);
        let mut note = |text: String| summary += &format!("// {text}\n");
        self.solve.verdict().map(&mut note);
        if let Some((_, size)) = self.peace.standing.history().last() {
            note(format!(
                "peaceable armies of {size}, {}",
                if self.peace.proved { "proved" } else { "unproved" }
            ));
        }
        if let Some(armies) = self.peace.by_hand().filter(|armies| **armies != Default::default()) {
            note("queens placed by hand:".to_owned());
            armies.grid(&self.peace.board).lines().for_each(|row| note(row.to_owned()));
        }
        if self.editor.is_unsaved() && self.drafts.keep(self.editor.document()).is_ok() {
            note("not saved, but kept under o (open) for next time".to_owned());
        }
        summary
    }
}
