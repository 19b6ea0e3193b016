//! How much memory tables may take.

mod cgroup;

use std::sync::LazyLock;

/// Assumed where the system does not say what it has to spare.
const ASSUMED_BYTES: u64 = 2 << 30;
/// Granted even where nothing is spare, so that small boards are still counted.
const LEAST_BYTES: usize = 16 << 20;

/// The bytes given, or else half of the free memory.
pub(super) fn memory_or_default(given: Option<usize>) -> usize {
    given.unwrap_or_else(|| share_of_free_memory(0.5))
}

/// A `share`, from 0 to 1, of what the machine and this process's control group have to spare.
pub(crate) fn share_of_free_memory(share: f64) -> usize {
    static SPARE: LazyLock<u64> = LazyLock::new(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let available = match system.available_memory() {
            0 => ASSUMED_BYTES,
            bytes => bytes,
        };
        available.min(cgroup::spare_memory().unwrap_or(u64::MAX))
    });
    usize::try_from((*SPARE as f64 * share) as u64).unwrap_or(1 << 30).max(LEAST_BYTES)
}
