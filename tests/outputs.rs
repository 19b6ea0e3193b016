//! Outputs spare the inputs and each other, and streams are written in place.

#![cfg(feature = "program")]

mod common;

use std::fs;

use common::{refusal, run_in, success};
use tempfile::TempDir;

const BOARD: &str = ".P...\n.....\n...P.\n.....\n.....\n";

/// A folder with [`BOARD`] in `b.txt`, a hard link `hard.txt` to it, and an empty folder `sub`.
fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("b.txt"), BOARD).unwrap();
    fs::hard_link(folder.path().join("b.txt"), folder.path().join("hard.txt")).unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    folder
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn no_option_of_any_command_may_write_to_the_board_file() {
    let folder = folder();
    let commands = [
        ("", "--checkpoint --trace"),
        ("count", "--checkpoint --trace"),
        ("list", "--trace"),
        ("find", "--svg --trace"),
        ("heat", "--svg --trace"),
        ("pawns", "--svg --trace"),
        ("peace", "--checkpoint --svg --trace"),
    ];
    for (command, options) in commands {
        for (option, name) in itertools::iproduct!(options.split(' '), ["sub/../b.txt", "hard.txt"])
        {
            let message =
                refusal(run_in(folder.path(), &format!("{command} b.txt {option} {name}")));
            let expected = format!("{option} {name} is the same file as the board file b.txt");
            assert!(message.contains(&expected), "{command}: {message}");
            assert_eq!(read(&folder, "b.txt"), BOARD);
        }
    }
}

#[test]
fn two_outputs_may_not_be_one_file_even_before_it_exists() {
    let folder = folder();
    for arguments in [
        "count -n 6 --checkpoint c.nq --trace ./c.nq",
        "separate -n 6 -k 1 --checkpoint c.nq --trace sub/../c.nq",
        "peace -n 4 --checkpoint c.nq --svg c.nq",
        "heat -n 4 --svg c.nq --trace c.nq",
    ] {
        assert!(refusal(run_in(folder.path(), arguments)).contains("is the same file as"));
        assert!(!folder.path().join("c.nq").exists());
    }
    assert_eq!(success(run_in(folder.path(), "count -n 6 --checkpoint c --trace sub/c")), "4");
}

#[cfg(unix)]
mod unix {
    use std::{
        os::unix::fs::symlink,
        process::{Command, Output},
    };

    use super::*;

    /// Runs a line of the shell in which `nq` is the program.
    fn shell(folder: &TempDir, line: &str) -> Output {
        let mut command = Command::new("sh");
        command.current_dir(folder.path()).env("NQ", common::PROGRAM);
        command.arg("-c").arg(format!("nq() {{ \"$NQ\" \"$@\"; }}; {line}")).output().unwrap()
    }

    #[test]
    fn links_and_redirections_hide_nothing() {
        let folder = folder();
        symlink("b.txt", folder.path().join("soft.txt")).unwrap();
        symlink("../new.nq", folder.path().join("sub/dangling")).unwrap();
        symlink("sub", folder.path().join("alias")).unwrap();
        for line in [
            "nq heat b.txt --svg soft.txt",
            "nq heat soft.txt --svg b.txt",
            "nq heat - --svg b.txt < b.txt",
            "nq heat /dev/stdin --svg b.txt < b.txt",
            "nq heat b.txt --svg /dev/stdout >> b.txt",
            "nq heat b.txt --svg /dev/fd/3 3>> b.txt",
            "nq heat -n 4 --svg b.txt >> hard.txt",
            "nq count b.txt >> b.txt",
            "nq merge b.txt >> b.txt",
            "nq count -n 4 --checkpoint new.nq --trace sub/dangling",
            "nq count -n 4 --checkpoint sub/new.nq --trace alias/new.nq",
        ] {
            assert!(refusal(shell(&folder, line)).contains("is the same file as"), "{line}");
            assert_eq!(read(&folder, "b.txt"), BOARD, "{line}");
        }
        assert_eq!(shell(&folder, "nq count -n 4 --trace b.txt 2>> b.txt").status.code(), Some(2));
        assert!(read(&folder, "b.txt").starts_with(BOARD));
    }

    #[test]
    fn a_stream_is_written_in_place() {
        let folder = folder();
        symlink("/dev/stdout", folder.path().join("out")).unwrap();
        for (ending, start) in [
            ("/dev/stdout >> log", "old\n"),
            ("/dev/stdout > log", ""),
            ("/dev/stdout | cat >> log", "old\n"),
            ("out >> log", "old\n"),
            ("/dev/stderr > log 2>&1", ""),
            ("/dev/fd/3 > log 3>&1", ""),
            ("/dev/fd/3 >> log 3>> log", "old\n"),
        ] {
            success(shell(&folder, &format!("echo old > log; nq count -n 8 --trace {ending}")));
            let log = read(&folder, "log");
            let trace = log.strip_prefix(start).and_then(|rest| rest.strip_suffix("\n92\n"));
            let trace: serde_json::Value = serde_json::from_str(trace.expect(ending)).unwrap();
            assert!(trace["traceEvents"].is_array());
        }
        success(shell(&folder, "echo old > log; nq find -n 4 --svg /dev/fd/3 3>> log"));
        assert!(read(&folder, "log").starts_with("old\n<svg"));
        success(shell(&folder, "nq find -n 4 --svg /dev/null --trace /dev/null > /dev/null"));
        let through_a_pipe =
            "mkfifo pipe; nq find -n 4 --svg pipe > /dev/null & cat pipe; test -p pipe";
        assert!(success(shell(&folder, through_a_pipe)).starts_with("<svg"));
    }

    #[test]
    fn a_dangling_link_gets_its_file_and_stays_a_link() {
        let folder = folder();
        for (option, start) in [("--checkpoint", "nq-tui checkpoint"), ("--trace", "{")] {
            let line =
                format!("rm -f link sub/file; ln -s sub/file link; nq count -n 8 {option} link");
            assert_eq!(success(shell(&folder, &line)), "92");
            assert!(read(&folder, "sub/file").starts_with(start));
            assert!(folder.path().join("link").is_symlink());
        }
    }

    #[test]
    fn a_path_that_leads_nowhere_is_refused_with_the_cause() {
        let folder = folder();
        for (line, cause) in [
            ("ln -s gone/c.nq lost; nq count -n 8 --checkpoint lost", "there is no folder"),
            ("ln -s loop loop; nq count -n 8 --trace loop", "links form a loop"),
            ("nq count -n 8 --trace sub", "it is a folder"),
            ("nq count -n 8 --trace b.txt/", "does not end in a file's name"),
            ("nq count -n 8 --checkpoint /dev/stdout", "not a regular file"),
        ] {
            assert!(refusal(shell(&folder, line)).contains(cause), "{line}");
        }
    }
}
