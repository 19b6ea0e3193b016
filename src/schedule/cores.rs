//! How many workers a machine has room for.

use std::sync::LazyLock;

pub(crate) const MAX_THREADS: usize = 1024;

/// The cores that this process may use.
pub(crate) fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    *CORES
}
