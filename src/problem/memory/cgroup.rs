//! The memory that Linux control groups leave to this process.
//!
//! `sysinfo` reads only the root group's, which misses the limits of Slurm jobs and systemd units.

use std::{fs, path::Path};

/// Where one version of control groups keeps its figures.
struct CgroupFiles {
    folder: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// The entries of `memory.stat` for cached files, which count as used but are freed on demand.
    cache: [&'static str; 2],
}

const VERSION_1: CgroupFiles = CgroupFiles {
    folder: "memory",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    cache: ["total_active_file", "total_inactive_file"],
};

const VERSION_2: CgroupFiles = CgroupFiles {
    folder: "",
    // Above `memory.high` a process is not killed, but slowed to a crawl.
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    cache: ["active_file", "inactive_file"],
};

impl CgroupFiles {
    /// What the group in `folder` may still take, if it has a limit.
    fn spare_in(&self, folder: &Path) -> Option<u64> {
        let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap_or_default();
        let number = |name: &str| read(name).trim().parse::<u64>().ok();
        let limit = self.limits.iter().filter_map(|name| number(name)).min()?;
        let cached: u64 = read("memory.stat")
            .lines()
            .filter_map(|line| line.split_once(' '))
            .filter(|(name, _)| self.cache.contains(name))
            .filter_map(|(_, bytes)| bytes.parse::<u64>().ok())
            .sum();
        Some(limit.saturating_sub(number(self.usage).unwrap_or(0).saturating_sub(cached)))
    }
}

pub(super) fn spare_memory() -> Option<u64> {
    spare_under(Path::new("/sys/fs/cgroup"), &fs::read_to_string("/proc/self/cgroup").ok()?)
}

/// The least that is spare in the groups in `membership`, or in any group above them.
fn spare_under(mount: &Path, membership: &str) -> Option<u64> {
    let spare_along = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let version = match controllers {
            "" => VERSION_2,
            "memory" => VERSION_1,
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| version.spare_in(&mount.join(version.folder).join(group))).min()
    };
    membership.lines().filter_map(spare_along).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spare(membership: &str, files: &[(&str, &str)]) -> Option<u64> {
        let mount = tempfile::tempdir().unwrap();
        for (name, contents) in files {
            let file = mount.path().join(name);
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, format!("{contents}\n")).unwrap();
        }
        spare_under(mount.path(), membership)
    }

    #[test]
    fn the_group_with_the_least_to_spare_decides() {
        let files = [
            ("job/memory.max", "1000"),
            ("job/memory.current", "700"),
            ("job/step/memory.max", "500"),
            ("job/step/memory.current", "100"),
            ("other/memory.max", "max"),
        ];
        assert_eq!(spare("0::/job/step\n", &files), Some(300));
        assert_eq!(spare("0::/other\n", &files), None);
    }

    #[test]
    fn the_soft_limit_counts_and_cached_files_do_not() {
        let files = [
            ("memory.max", "max"),
            ("memory.high", "1000"),
            ("memory.current", "900"),
            ("memory.stat", "anon 400\nfile 500\nactive_file 200\ninactive_file 250"),
        ];
        assert_eq!(spare("0::/\n", &files), Some(550));
        assert_eq!(spare("0::/\n", &[("memory.high", "10"), ("memory.current", "12")]), Some(0));
    }

    #[test]
    fn version_1_is_read_too() {
        let files = [
            ("memory/job/memory.limit_in_bytes", "1000"),
            ("memory/job/memory.usage_in_bytes", "600"),
            ("memory/job/memory.stat", "inactive_file 1\ntotal_inactive_file 100"),
        ];
        assert_eq!(spare("5:cpu:/\n4:memory:/job\n", &files), Some(500));
    }
}
