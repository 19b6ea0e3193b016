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
    schedule::{Control, Monitor, Snapshot},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Running,
    Finished,
    Stopped,
}

/// What every run has, whatever it gives.
pub(super) struct Watch {
    pub monitor: Monitor,
    pub phase: Phase,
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
        let watch = Watch { monitor, phase: Phase::Running, release: pending.release() };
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
}

impl Runs {
    /// Takes in a run that the person started.
    pub fn follow<T>(&mut self, handle: Handle<T>) -> Run<T> {
        let run = Run::from(handle);
        self.followed.retain(|watch| watch.strong_count() > 0);
        self.followed.push(Rc::downgrade(&run.watch));
        run
    }

    /// The same, for a run of `view` whose workers the other views should show.
    pub fn feature<T>(&mut self, view: &'static str, handle: Handle<T>) -> Run<T> {
        let run = self.follow(handle);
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

    fn running(&self) -> impl DoubleEndedIterator<Item = Rc<RefCell<Watch>>> {
        self.followed.iter().filter_map(Weak::upgrade).filter(|watch| watch.borrow().is_running())
    }

    /// The switches of the run that has the cores.
    pub fn control(&self) -> Option<Arc<Control>> {
        self.running().next_back().map(|watch| watch.borrow().monitor.control().clone())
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
