//! What the thread that follows a program shares with the front end.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering::Relaxed},
};

use parking_lot::{Condvar, Mutex};
use tempfile::TempPath;

use crate::schedule::{Control, Frame, FrameFeed};

pub(super) struct Session {
    pub control: Arc<Control>,
    /// Whether a screen shows the run as it goes.
    pub is_shown: bool,
    /// Shows the tasks, and until there are any, the threads.
    pub main_feed: FrameFeed,
    pub threads_feed: FrameFeed,
    pub is_idle: AtomicBool,
    has_tasks: Mutex<bool>,
    is_running: Mutex<bool>,
    has_ended: Condvar,
    /// Dropping it removes the file of event lines.
    events: Mutex<Option<TempPath>>,
}

impl Session {
    /// A session with a file for `events` has a program to run.
    pub fn new(is_shown: bool, events: Option<TempPath>) -> Self {
        Self {
            control: Arc::default(),
            is_shown,
            main_feed: FrameFeed::default(),
            threads_feed: FrameFeed::default(),
            is_idle: false.into(),
            has_tasks: false.into(),
            is_running: events.is_some().into(),
            has_ended: Condvar::new(),
            events: events.into(),
        }
    }

    pub fn show_threads(&self, frame: Frame) {
        let has_tasks = self.has_tasks.lock();
        if !*has_tasks {
            self.main_feed.post(frame.clone());
        }
        self.threads_feed.post(frame);
    }

    pub fn show_tasks(&self, frame: Frame) {
        let mut has_tasks = self.has_tasks.lock();
        *has_tasks = true;
        self.main_feed.post(frame);
    }

    pub fn is_running(&self) -> bool {
        *self.is_running.lock()
    }

    pub fn program_has_ended(&self) {
        self.is_idle.store(false, Relaxed);
        *self.is_running.lock() = false;
        self.has_ended.notify_all();
    }

    pub fn remove_events(&self) {
        self.events.lock().take();
    }

    /// Cancels the watch, and returns once no process and no file of the program is left.
    pub fn stop(&self) {
        self.control.cancel();
        self.has_ended.wait_while(&mut self.is_running.lock(), |is_running| *is_running);
        self.remove_events();
    }
}
