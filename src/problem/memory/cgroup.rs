//! The memory limit that Linux control groups put on this process.
//!
//! `sysinfo` reads only the root group's, which misses the limits of Slurm jobs and systemd units.

use std::{fs, path::Path};

pub(super) fn memory_limit() -> Option<u64> {
    limit_under(Path::new("/sys/fs/cgroup"), &fs::read_to_string("/proc/self/cgroup").ok()?)
}

/// The lowest limit of the groups in `membership`, or of any group above them.
fn limit_under(mount: &Path, membership: &str) -> Option<u64> {
    let files = membership.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (folder, file) = match controllers {
            "" => (mount.to_owned(), "memory.max"),
            "memory" => (mount.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        Some(
            Path::new(group.trim_start_matches('/'))
                .ancestors()
                .map(move |group| folder.join(group).join(file)),
        )
    });
    files.flatten().filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok()).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parent_group_s_limit_applies() {
        let mount = tempfile::tempdir().unwrap();
        fs::create_dir_all(mount.path().join("job/step")).unwrap();
        fs::write(mount.path().join("job/memory.max"), "1048576\n").unwrap();
        fs::write(mount.path().join("job/step/memory.max"), "max\n").unwrap();
        assert_eq!(limit_under(mount.path(), "0::/job/step\n"), Some(1 << 20));
        assert_eq!(limit_under(mount.path(), "0::/other\n"), None);
    }
}
