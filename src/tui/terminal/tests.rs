//! Panics and hangs in a real pseudo-terminal. The program has no way to ask for one, so each test
//! runs itself again as the program.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::*;

const AS_PROGRAM: &str = "NQ_TUI_TEST_AS_PROGRAM";

/// What stays on a terminal in which `program` has run, once that is known to be restored.
/// `None` in the process that is the program.
fn left_behind(program: fn()) -> Option<String> {
    if std::env::var_os(AS_PROGRAM).is_some() {
        program();
        return None;
    }
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
    command.env(AS_PROGRAM, "1");
    command.env("RUST_BACKTRACE", "0");
    let mut child = pair.slave.spawn_command(command).unwrap();
    drop(pair.slave);
    let mut output = Vec::new();
    // Linux ends the output with an error.
    let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);
    child.wait().unwrap();

    assert!(String::from_utf8_lossy(&output).contains("drawn"));
    let mut emulator = vt100::Parser::new(60, 200, 0);
    emulator.process(&output);
    let screen = emulator.screen();
    assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert!(format!("{:?}", pair.master.get_termios().unwrap().local_flags).contains("ICANON"));
    assert!(!screen.contents().contains("drawn"));
    Some(screen.contents())
}

fn drawn_screen() -> Screen {
    let (mut screen, _) = Screen::open(true).unwrap();
    screen.draw(|frame| frame.render_widget("drawn", frame.area())).unwrap();
    screen
}

#[test]
fn a_panic_restores_the_terminal_and_then_prints_its_text() {
    let program = || {
        let _screen = drawn_screen();
        panic!("the screen has failed");
    };
    if let Some(text) = left_behind(program) {
        assert!(text.lines().any(|line| line == "the screen has failed"), "{text}");
    }
}

#[test]
fn the_panic_of_a_worker_is_printed_when_the_screen_closes() {
    let program = || {
        let _screen = drawn_screen();
        thread::spawn(|| panic!("a worker has failed")).join().unwrap_err();
    };
    if let Some(text) = left_behind(program) {
        assert!(text.lines().any(|line| line == "a worker has failed"), "{text}");
    }
}

#[test]
fn a_second_signal_ends_a_screen_that_does_not_answer_and_restores_the_terminal() {
    let program = || {
        let _screen = drawn_screen();
        for signal in [signal_hook::consts::SIGTERM, signal_hook::consts::SIGINT] {
            signal_hook::low_level::raise(signal).unwrap();
        }
        thread::sleep(std::time::Duration::from_secs(90));
        panic!("still running");
    };
    if let Some(text) = left_behind(program) {
        assert!(!text.contains("still running"), "{text}");
    }
}
