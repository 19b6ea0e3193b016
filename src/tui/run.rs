//! The runs that the screen follows, during and after.

use std::{
    cell::{Ref, RefCell},
    rc::{Rc, Weak},
    sync::Arc,
    time::Duration,
};

use super::{notice::Notice, sections::ViewId};
use crate::{
    Error,
    board::Board,
    engine::{Engine, Wording},
    figures::counted,
    lab::{Caption, WorkSpan},
    problem::{CheckpointRelease, Handle, Pending},
    schedule::{CellId, Control, Monitor, Pace, Snapshot, WorkerKind},
    watch::WatchReport,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Running,
    Finished,
    Stopped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PaceChange {
    Slower,
    Faster,
    Finish,
}

/// What the keys for the pace do to a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pacing {
    /// Nothing, since it measures or works in the background.
    Fixed,
    /// It chooses the pace of the next run, and has been asked to make that full speed or not.
    Choosing {
        is_hurried: bool,
    },
    Free,
}

/// What every run has, whatever it gives.
pub(super) struct WatchedRun {
    pub monitor: Monitor,
    pub phase: Phase,
    /// The board that its tasks are positions on, if they are.
    pub board: Option<Board>,
    /// For another program's run, once that has been checked.
    pub report: Option<Rc<WatchReport>>,
    /// For each of the report's faults, its cell on the map.
    pub faults: Vec<CellId>,
    /// What it is about, for a slide.
    subject: Option<Caption>,
    /// The view in which the person started it.
    owner: ViewId,
    pacing: Pacing,
    release: Option<CheckpointRelease>,
}

/// The words for another program's tasks, and for its threads.
const TASK_WORDING: Wording = Wording {
    unit_meaning: "load is the time spent in tasks",
    parts: "Your tasks",
    picture: "the first queens of each one's latest task",
};
const THREAD_WORDING: Wording =
    Wording { unit_meaning: "load is the use of a core", parts: "", picture: "" };

impl WatchedRun {
    /// For workers that are only looked at.
    pub fn of(monitor: Monitor) -> Self {
        Self {
            monitor,
            phase: Phase::Running,
            board: None,
            report: None,
            faults: Vec::new(),
            subject: None,
            owner: ViewId::default(),
            pacing: Pacing::Fixed,
            release: None,
        }
    }

    pub fn snapshot(&self) -> &Snapshot {
        self.monitor.snapshot()
    }

    pub fn is_running(&self) -> bool {
        self.phase == Phase::Running
    }

    /// The rows of its board, by which squares are named.
    pub fn rows(&self) -> usize {
        self.board.as_ref().map_or(0, Board::rows)
    }

    /// What its engine calls things. Runs that place no queens on a board have plain tasks.
    pub fn wording(&self) -> Wording {
        match self.snapshot().kind {
            WorkerKind::Named => return TASK_WORDING,
            WorkerKind::Threads => return THREAD_WORDING,
            WorkerKind::Ours => {}
        }
        let engine = self.snapshot().method.engine.parse().ok().filter(|_| self.board.is_some());
        engine.unwrap_or(Engine::Auto).wording()
    }

    /// Whether its workers deserve the room of a problem's answer. Those of a short run do not.
    pub fn is_worth_showing(&self, wants_details: bool) -> bool {
        wants_details || (self.is_running() && self.snapshot().seconds > 0.3)
    }

    pub fn work_span(&self) -> Option<WorkSpan> {
        match &self.report {
            Some(report) => report.work_span.clone(),
            None => WorkSpan::of_run(&self.monitor),
        }
    }

    pub fn chrome_trace(&self) -> String {
        self.report
            .as_ref()
            .map_or_else(|| self.monitor.chrome_trace(), |report| report.run.chrome_trace())
    }

    /// The command or the file of another program's run.
    pub fn name(&self) -> &str {
        self.report.as_ref().map_or("", |report| &report.run.name)
    }

    pub fn caption(&self) -> Option<Caption> {
        if self.snapshot().is_foreign() {
            let noun = if self.monitor.map().is_some() { "worker" } else { "thread" };
            let settings = counted(self.snapshot().workers.len(), noun);
            return Some(Caption { settings, ..self.subject.clone()? });
        }
        Some(Caption {
            settings: format!(
                "{} scheduler, {}",
                self.snapshot().scheduler,
                self.settings_but_scheduler()
            ),
            ..self.subject.clone()?
        })
    }

    /// Its engine, workers and pace, for the caption of a slide.
    pub fn settings_but_scheduler(&self) -> String {
        let run = self.snapshot();
        let mut parts =
            vec![format!("{} engine", run.method.engine), counted(run.workers.len(), "worker")];
        parts.extend(run.method.depth.map(|depth| format!("split depth {depth}")));
        parts.extend(run.was_paced.then(|| "slow motion".to_owned()));
        parts.join(", ")
    }
}

/// A run that one view owns. Dropping it cancels the run.
pub(super) struct Run<T> {
    watch: Rc<RefCell<WatchedRun>>,
    pending: Pending<T>,
}

impl<T> From<Handle<T>> for Run<T> {
    fn from(Handle { monitor, pending }: Handle<T>) -> Self {
        let watch = WatchedRun { release: Some(pending.release()), ..WatchedRun::of(monitor) };
        Self { watch: Rc::new(watch.into()), pending }
    }
}

impl<T> Run<T> {
    pub fn watch(&self) -> Ref<'_, WatchedRun> {
        self.watch.borrow()
    }

    pub fn is_running(&self) -> bool {
        self.watch().is_running()
    }

    pub fn set_board(&self, board: Option<Board>) {
        self.watch.borrow_mut().board = board;
    }

    pub fn seconds(&self) -> f64 {
        self.watch().monitor.control().seconds()
    }

    /// Whether the person asked for full speed while this run was choosing a pace.
    pub fn is_hurried(&self) -> bool {
        self.watch().pacing == Pacing::Choosing { is_hurried: true }
    }

    /// The result, once, when the run ends. Failures and warnings go to `notice`.
    pub fn poll(&mut self, notice: &mut Notice) -> Option<T> {
        let mut watch = self.watch.borrow_mut();
        if !watch.is_running() {
            return None;
        }
        let outcome = self.pending.poll(Duration::ZERO);
        watch.monitor.refresh();
        self.pending.warnings().for_each(|warning| notice.complain(&Error::new(warning)));
        let outcome = outcome?;
        watch.phase = if outcome.is_ok() { Phase::Finished } else { Phase::Stopped };
        match outcome {
            Err(error) if error.is_cancelled() => None,
            outcome => notice.accept(outcome),
        }
    }

    /// Polls the run in `slot`, and clears the slot once it has ended.
    pub fn finish(slot: &mut Option<Self>, notice: &mut Notice) -> Option<T> {
        let result = slot.as_mut()?.poll(notice);
        slot.take_if(|run| !run.is_running());
        result
    }
}

impl Run<WatchReport> {
    /// Like `poll`, but keeps the report where all views can read it.
    pub fn take_in_report(&mut self, notice: &mut Notice) {
        let Some(report) = self.poll(notice) else { return };
        let watch = &mut *self.watch.borrow_mut();
        if let Some(map) = watch.monitor.map() {
            watch.faults =
                report.check.faults.iter().map(|fault| map.cell_at(&fault.queens)).collect();
        }
        if report.run.was_stopped {
            watch.phase = Phase::Stopped;
        }
        watch.report = Some(report.into());
    }
}

/// What the settings that were left to `auto` came to in a run.
#[derive(Clone, Copy, Default)]
pub(super) struct Choices {
    pub workers: Option<usize>,
    pub depth: Option<usize>,
}

/// A run that would be a pity to lose.
#[derive(Clone, Copy)]
pub(super) struct LongRun {
    pub owner: ViewId,
    pub seconds: f64,
}

/// The runs that the person started, which any view can pause, cancel and look at.
pub(super) struct Runs {
    /// Oldest first.
    followed: Vec<Weak<RefCell<WatchedRun>>>,
    latest: Weak<RefCell<WatchedRun>>,
    /// Two runs that share a time axis whenever one of them is the latest.
    compared: [Weak<RefCell<WatchedRun>>; 2],
    /// How many have been featured.
    featured: u64,
    last_choices: Choices,
    /// The person is asked before a run that has lasted this many seconds is lost.
    pub long_seconds: f64,
}

impl Default for Runs {
    fn default() -> Self {
        Self {
            followed: Vec::new(),
            latest: Weak::new(),
            compared: Default::default(),
            featured: 0,
            last_choices: Choices::default(),
            long_seconds: 10.0,
        }
    }
}

impl Runs {
    /// Takes in a run that the person started in `view`.
    pub fn follow<T>(&mut self, view: ViewId, handle: Handle<T>) -> Run<T> {
        let run = Run::from(handle);
        run.watch.borrow_mut().owner = view;
        self.followed.retain(|watch| watch.strong_count() > 0);
        self.followed.push(Rc::downgrade(&run.watch));
        run
    }

    /// The same, for a run that chooses the pace of the next.
    pub fn prepare<T>(&mut self, view: ViewId, handle: Handle<T>) -> Run<T> {
        let run = self.follow(view, handle);
        run.watch.borrow_mut().pacing = Pacing::Choosing { is_hurried: false };
        run
    }

    /// The same, for a run whose pace the person may change.
    pub fn show<T>(&mut self, view: ViewId, handle: Handle<T>) -> Run<T> {
        let run = self.follow(view, handle);
        run.watch.borrow_mut().pacing = Pacing::Free;
        run
    }

    /// The same, for a run that the Inspect section should show. Its tasks are positions on `board`.
    pub fn feature<T>(
        &mut self,
        view: ViewId,
        handle: Handle<T>,
        subject: Caption,
        board: Option<Board>,
    ) -> Run<T> {
        let run = self.show(view, handle);
        run.set_board(board);
        run.watch.borrow_mut().subject = Some(subject);
        if run.watch().snapshot().is_foreign() {
            run.watch.borrow_mut().pacing = Pacing::Fixed;
        }
        self.make_latest(&run);
        run
    }

    pub fn make_latest<T>(&mut self, run: &Run<T>) {
        if !self.latest.ptr_eq(&Rc::downgrade(&run.watch)) {
            self.featured += 1;
            self.latest = Rc::downgrade(&run.watch);
        }
    }

    pub fn compare<T>(&mut self, runs: [&Run<T>; 2]) {
        self.compared = runs.map(|run| Rc::downgrade(&run.watch));
    }

    /// The latest run, or the two compared runs that it is one of.
    pub fn side_by_side(&self) -> Vec<Rc<RefCell<WatchedRun>>> {
        let is_compared = self.compared.iter().any(|run| run.ptr_eq(&self.latest));
        let runs =
            if is_compared { &self.compared[..] } else { std::slice::from_ref(&self.latest) };
        runs.iter().filter_map(Weak::upgrade).collect()
    }

    /// The featured run, unless its view has dropped it.
    pub fn latest(&self) -> Option<Rc<RefCell<WatchedRun>>> {
        self.latest.upgrade()
    }

    /// The view that started the featured run, or else the one that would start the first.
    pub fn latest_view(&self) -> ViewId {
        self.latest().map_or(ViewId::Solve, |watch| watch.borrow().owner)
    }

    /// Remembers the workers and depth of the newest run, which outlast it.
    pub fn note_choices(&mut self) {
        let mut watches = self.followed.iter().filter_map(Weak::upgrade);
        if let Some(watch) = watches.rfind(|watch| watch.borrow().pacing == Pacing::Free) {
            let watch = watch.borrow();
            let run = watch.snapshot();
            self.last_choices =
                Choices { workers: Some(run.workers.len()), depth: run.method.depth };
        }
    }

    pub fn last_choices(&self) -> Choices {
        self.last_choices
    }

    /// The view whose run has the cores.
    pub fn running_view(&self) -> Option<ViewId> {
        self.running().next_back().map(|watch| watch.borrow().owner)
    }

    pub fn long_run(&self) -> Option<LongRun> {
        let control = self.control().filter(|control| !control.is_cancelled())?;
        let run = LongRun { owner: self.running_view()?, seconds: control.seconds() };
        (run.seconds > self.long_seconds).then_some(run)
    }

    /// Changes with each featured run, so that a view can tell when its cursor is out of date.
    pub fn latest_number(&self) -> u64 {
        self.featured
    }

    fn running(&self) -> impl DoubleEndedIterator<Item = Rc<RefCell<WatchedRun>>> {
        self.followed.iter().filter_map(Weak::upgrade).filter(|watch| watch.borrow().is_running())
    }

    /// The switches of the run that has the cores.
    pub fn control(&self) -> Option<Arc<Control>> {
        self.running().next_back().map(|watch| watch.borrow().monitor.control().clone())
    }

    /// Whether a run is under way whose pace can be changed.
    pub fn has_pace(&self) -> bool {
        self.running().any(|watch| watch.borrow().pacing != Pacing::Fixed)
    }

    pub fn is_choosing_pace(&self) -> bool {
        self.running().any(|watch| matches!(watch.borrow().pacing, Pacing::Choosing { .. }))
    }

    pub fn change_pace(&self, change: PaceChange) -> Result<(), Error> {
        let watch = self.running().rfind(|watch| watch.borrow().pacing != Pacing::Fixed);
        let watch =
            watch.ok_or_else(|| Error::new("no solve is running; m sets the pace of the next"))?;
        let mut watch = watch.borrow_mut();
        if let Pacing::Choosing { is_hurried } = &mut watch.pacing {
            *is_hurried |= change == PaceChange::Finish;
            return Ok(());
        }
        let control = watch.monitor.control();
        let rate = match (change, control.pace()) {
            (PaceChange::Finish, _) => None,
            (PaceChange::Faster, None) => return Err(Error::new("this is full speed")),
            (PaceChange::Faster, Some(rate)) => Some(Pace::stepped(rate, 1)),
            (PaceChange::Slower, Some(rate)) => Some(Pace::stepped(rate, -1)),
            (PaceChange::Slower, None) => match watch.snapshot().mean(|worker| worker.rate) {
                0.0 => return Err(Error::new("there is no rate to slow down from yet")),
                measured => Some(Pace::stepped(measured, -1)),
            },
        };
        control.set_pace(rate);
        if change == PaceChange::Finish {
            control.set_paused(false);
        }
        Ok(())
    }

    pub fn cancel(&self) {
        self.running().for_each(|watch| watch.borrow().monitor.control().cancel());
    }

    /// Only one watched run has the cores at a time, so that its figures mean something.
    pub fn cancel_and_wait(&self) {
        self.cancel();
        // The old run holds the checkpoint's lock until it has saved.
        self.running()
            .for_each(|watch| watch.borrow().release.iter().for_each(CheckpointRelease::wait));
    }
}
