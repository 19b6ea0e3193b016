//! How much memory tables may take.

mod cgroup;

use std::sync::LazyLock;

/// Assumed where the system does not say what it has to spare.
const ASSUMED_BYTES: u64 = 2 << 30;

/// The bytes given, or else half of what the machine, or this process's control group, has to spare.
pub(super) fn memory_or_default(given: Option<usize>) -> usize {
    static SPARE: LazyLock<u64> = LazyLock::new(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let available = match system.available_memory() {
            0 => ASSUMED_BYTES,
            bytes => bytes,
        };
        available.min(cgroup::memory_limit().unwrap_or(u64::MAX))
    });
    given.unwrap_or_else(|| usize::try_from(*SPARE / 2).unwrap_or(1 << 30))
}
