//! The subtrees of a search that are still open, on a stack that the workers share.

use parking_lot::Mutex;

struct SubtreeStack<T> {
    /// The deepest last, which keeps the list short.
    waiting: Vec<T>,
    /// How many subtrees workers are searching now.
    taken: usize,
}

pub(super) struct OpenSubtrees<T>(Mutex<SubtreeStack<T>>);

impl<T> OpenSubtrees<T> {
    pub fn new(root: T) -> Self {
        Self(Mutex::new(SubtreeStack { waiting: vec![root], taken: 0 }))
    }

    /// Takes a subtree to search. The caller must `put_back` whatever it leaves unsearched, even if
    /// that is nothing.
    pub fn take(&self) -> Option<T> {
        let mut stack = self.0.lock();
        let subtree = stack.waiting.pop()?;
        stack.taken += 1;
        Some(subtree)
    }

    pub fn put_back(&self, unsearched: Vec<T>) {
        let mut stack = self.0.lock();
        stack.taken -= 1;
        stack.waiting.extend(unsearched);
    }

    /// Whether the whole tree has been searched.
    pub fn is_exhausted(&self) -> bool {
        let stack = self.0.lock();
        stack.taken == 0 && stack.waiting.is_empty()
    }
}
