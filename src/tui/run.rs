//! The runs that the screen follows, during and after.

use std::{
    cell::{Ref, RefCell},
    rc::{Rc, Weak},
    sync::Arc,
    time::Duration,
};

use super::notice::Notice;
use crate::{
    Error,
    problem::{Handle, Pending, Release},
    schedule::{Control, Monitor, Pace, Snapshot},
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
pub(super) struct Watch {
    pub monitor: Monitor,
    pub phase: Phase,
    pacing: Pacing,
    release: Release,
}

impl Watch {
    pub fn snapshot(&self) -> &Snapshot {
        self.monitor.snapshot()
    }

    pub fn is_running(&self) -> bool {
        self.phase == Phase::Running
    }
}

/// A run that one view owns. Dropping it cancels the run.
pub(super) struct Run<T> {
    watch: Rc<RefCell<Watch>>,
    pending: Pending<T>,
}

impl<T> From<Handle<T>> for Run<T> {
    fn from(Handle { monitor, pending }: Handle<T>) -> Self {
        let watch = Watch {
            monitor,
            phase: Phase::Running,
            pacing: Pacing::Fixed,
            release: pending.release(),
        };
        Self { watch: Rc::new(watch.into()), pending }
    }
}

impl<T> Run<T> {
    pub fn watch(&self) -> Ref<'_, Watch> {
        self.watch.borrow()
    }

    pub fn is_running(&self) -> bool {
        self.watch().is_running()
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

/// The runs that the person started, which any view can pause, cancel and look at.
#[derive(Default)]
pub(super) struct Runs {
    /// Oldest first.
    followed: Vec<Weak<RefCell<Watch>>>,
    latest: Weak<RefCell<Watch>>,
    /// The name of the view that started the latest.
    latest_view: Option<&'static str>,
    /// How many have been featured.
    featured: u64,
}

impl Runs {
    /// Takes in a run that the person started.
    pub fn follow<T>(&mut self, handle: Handle<T>) -> Run<T> {
        let run = Run::from(handle);
        self.followed.retain(|watch| watch.strong_count() > 0);
        self.followed.push(Rc::downgrade(&run.watch));
        run
    }

    /// The same, for a run that chooses the pace of the next.
    pub fn prepare<T>(&mut self, handle: Handle<T>) -> Run<T> {
        let run = self.follow(handle);
        run.watch.borrow_mut().pacing = Pacing::Choosing { is_hurried: false };
        run
    }

    /// The same, for a run whose pace the person may change.
    pub fn show<T>(&mut self, handle: Handle<T>) -> Run<T> {
        let run = self.follow(handle);
        run.watch.borrow_mut().pacing = Pacing::Free;
        run
    }

    /// The same, for a run of `view` whose workers the other views should show.
    pub fn feature<T>(&mut self, view: &'static str, handle: Handle<T>) -> Run<T> {
        let run = self.show(handle);
        self.featured += 1;
        self.latest = Rc::downgrade(&run.watch);
        self.latest_view = Some(view);
        run
    }

    /// The featured run, unless its view has dropped it.
    pub fn latest(&self) -> Option<Rc<RefCell<Watch>>> {
        self.latest.upgrade()
    }

    pub fn latest_view(&self) -> Option<&'static str> {
        self.latest_view
    }

    /// Changes with each featured run, so that a view can tell when its cursor is out of date.
    pub fn latest_number(&self) -> u64 {
        self.featured
    }

    fn running(&self) -> impl DoubleEndedIterator<Item = Rc<RefCell<Watch>>> {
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
    pub fn clear_the_cores(&self) {
        self.cancel();
        // The old run holds the checkpoint's lock until it has saved.
        self.running().for_each(|watch| watch.borrow().release.wait());
    }
}
