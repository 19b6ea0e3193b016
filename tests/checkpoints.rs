//! Saving, resuming and the refusal of a file in use, on every system.

#![cfg(feature = "program")]

mod common;

use std::{fs, path::Path};

use common::{eventually, project_file, refusal, run_in, spawn, success};
use tempfile::tempdir;

fn saved(folder: &Path) -> String {
    fs::read_to_string(folder.join("run.nq")).unwrap_or_default()
}

#[test]
fn a_run_saves_holds_its_file_and_frees_it_when_killed() {
    const RUN: &str = "count -n 19 --engine bitmask --threads 1 --checkpoint run.nq";
    let folder = tempdir().unwrap();
    let folder = folder.path();
    // The second round resumes the first.
    for _ in 0..2 {
        let before = saved(folder);
        let mut child = spawn(folder, RUN);
        let has_saved =
            eventually(|| saved(folder).contains("\"done\"") && saved(folder) != before);
        let rival = has_saved.then(|| run_in(folder, RUN));
        child.kill().unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(refusal(rival.expect("the run never saved")).contains("run.nq is in use"));
        assert!(!String::from_utf8_lossy(&output.stderr).contains("warning"));
    }
}

#[test]
fn a_stored_run_is_resumed_and_its_end_is_saved() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let fixtures = project_file("tests/fixtures/format-1");
    let table = fs::read_to_string(fixtures.join("commands.tsv")).unwrap();
    let row = table.lines().find_map(|line| line.strip_prefix("lookahead.nq\t")).unwrap();
    let (command, expected) = row.split_once('\t').unwrap();
    fs::copy(fixtures.join("lookahead.nq"), folder.join("run.nq")).unwrap();
    let before = saved(folder);
    for _ in 0..2 {
        assert_eq!(success(run_in(folder, &format!("{command} --checkpoint run.nq"))), expected);
        assert_ne!(saved(folder), before);
        assert_eq!(folder.read_dir().unwrap().count(), 1);
    }
}

/// Runs with `flock` replaced by a C function with this `body`. `None` if there is no C compiler.
#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
fn warnings_with_flock(folder: &Path, body: &str) -> Option<String> {
    let source =
        format!("#include <errno.h>\n#include <fcntl.h>\nint flock(int fd, int how) {{ {body} }}");
    fs::write(folder.join("flock.c"), source).unwrap();
    let mut compiler = std::process::Command::new("cc");
    compiler.current_dir(folder).args(["-shared", "-fPIC", "flock.c", "-o", "flock.so"]);
    assert!(compiler.status().ok()?.success());
    let mut command = common::command(folder, "count -n 8 --checkpoint run.nq");
    let output = command.env("LD_PRELOAD", folder.join("flock.so")).output().unwrap();
    let warnings = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(success(output), "92");
    Some(warnings)
}

#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#[test]
fn a_missing_lock_is_warned_of_once_and_the_rule_of_nfs_is_met() {
    const NO_LOCKS: &str = "errno = ENOLCK; return -1;";
    const AS_ON_NFS: &str =
        "errno = EBADF; return (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY ? -1 : 0;";
    let folder = tempdir().unwrap();
    let Some(warnings) = warnings_with_flock(folder.path(), NO_LOCKS) else { return };
    assert_eq!(warnings.matches("warning: checkpoint run.nq cannot be locked").count(), 1);
    assert_eq!(warnings_with_flock(folder.path(), AS_ON_NFS).unwrap(), "");
}
