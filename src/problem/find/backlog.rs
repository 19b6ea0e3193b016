//! The parts of a tree that are still to search, shared by the workers.

use parking_lot::Mutex;

struct OpenParts<T> {
    /// The deepest last, which keeps the list short.
    waiting: Vec<T>,
    /// Those that workers hold.
    taken: usize,
}

pub(super) struct Backlog<T>(Mutex<OpenParts<T>>);

impl<T> Backlog<T> {
    pub fn new(root: T) -> Self {
        Self(Mutex::new(OpenParts { waiting: vec![root], taken: 0 }))
    }

    /// A part that no other worker has. Its taker must `hand_back` what it leaves of it.
    pub fn take(&self) -> Option<T> {
        let mut parts = self.0.lock();
        let part = parts.waiting.pop()?;
        parts.taken += 1;
        Some(part)
    }

    pub fn hand_back(&self, unsearched: Vec<T>) {
        let mut parts = self.0.lock();
        parts.taken -= 1;
        parts.waiting.extend(unsearched);
    }

    /// Whether the whole tree has been searched.
    pub fn is_exhausted(&self) -> bool {
        let parts = self.0.lock();
        parts.taken == 0 && parts.waiting.is_empty()
    }
}
