//! How real terminals send keys, pastes and files, and how boards reach the screen.

#![cfg(all(unix, feature = "program"))]

mod common;

use std::fs;

use common::{
    PROGRAM, eventually, project_file,
    terminal::{Terminal, program, size},
};
use portable_pty::CommandBuilder;
use tempfile::TempDir;

const BOARD: &str = ".P...\n.....\n...P.\n.....\n.....\n";
const ITS_FACTS: &str = "2 pawns · 5 queens";
const LEFT: &str = "\x1b[D";

fn input(name: &str) -> String {
    project_file("tests/fixtures/inputs").join(name).display().to_string()
}

fn paste(terminal: &mut Terminal, text: &str) {
    terminal.press(&format!("\x1b[200~{text}\x1b[201~"));
}

/// Starts `sh` with these `arguments`, with the program as `$NQ` and [`BOARD`] in `board.txt`.
fn shell(arguments: &[&str]) -> Terminal {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("board.txt"), BOARD).unwrap();
    let mut command: CommandBuilder = program("", &folder);
    *command.get_argv_mut() = ["sh"].iter().chain(arguments).map(Into::into).collect();
    command.env("NQ", PROGRAM);
    command.env("PS1", "prompt> ");
    Terminal::start(command, folder, size(80, 24))
}

fn await_screen(terminal: &Terminal) {
    assert!(eventually(
        || terminal.screen().alternate_screen() && !terminal.screen().contents().is_empty()
    ));
}

/// Quits, and gives what the program printed.
fn quit(mut terminal: Terminal) -> String {
    terminal.press("q");
    assert_eq!(terminal.exit(), 0);
    assert!(eventually(
        || !terminal.screen().alternate_screen() && !terminal.screen().contents().is_empty()
    ));
    terminal.screen().contents()
}

#[test]
fn ctrl_z_under_a_script_brings_the_prompt_back() {
    let mut terminal = shell(&["-i"]);
    terminal.expect("prompt>");
    terminal.press("sh -c '\"$NQ\" board.txt; echo ended with $?'\n");
    await_screen(&terminal);
    terminal.press("\x1a");
    terminal.expect("Stopped");
    terminal.press("fg\n");
    await_screen(&terminal);
    terminal.press("q");
    terminal.expect("ended with 0");
}

#[test]
fn a_board_that_is_piped_in_opens_and_the_keys_work() {
    for (script, start) in [
        ("cat board.txt | \"$NQ\"", "PP...\n.....\n...P.\n"),
        ("\"$NQ\" < /dev/null", "P.......\n"),
    ] {
        let mut terminal = shell(&["-c", script]);
        await_screen(&terminal);
        // The arrow keeps Space and q from being taken for pasted text.
        terminal.press(&format!(" {LEFT}"));
        assert!(quit(terminal).starts_with(start));
    }
}

#[test]
fn backspace_and_enter_work_in_each_form() {
    let mut terminal = Terminal::open("", &[]);
    for (keys, size) in [("S56\x08\n", "5×5"), ("S67\x7f\x1bOM", "6×6"), ("S7\r\n", "7×7")] {
        terminal.press(keys);
        terminal.expect(size);
    }
}

#[test]
fn a_key_acts_when_it_is_pressed_and_not_when_it_is_released() {
    let mut terminal = Terminal::open("", &[]);
    // Space down and up, then Space up alone, in the kitty keyboard protocol.
    terminal.press("\x1b[32;1:1u\x1b[32;1:3u\x1b[C\x1b[32;1:3u");
    assert!(quit(terminal).starts_with("P.......\n"));
}

#[test]
fn a_key_with_alt_is_not_that_key() {
    let mut terminal = Terminal::open("", &[]);
    terminal.press(&format!("\x1b \x1bq\x1b[C {LEFT}"));
    assert!(quit(terminal).starts_with(".P......\n"));
}

#[test]
fn ctrl_c_ends_a_screen_that_is_stuck() {
    // Nobody reads the pipe, so the screen waits for ever to write its trace when the run ends.
    let mut terminal = shell(&["-c", "mkfifo pipe; exec \"$NQ\" -n 4 --pace off --trace pipe"]);
    await_screen(&terminal);
    terminal.press("\r");
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert!(eventually(|| {
        terminal.press("\x03");
        std::thread::sleep(std::time::Duration::from_millis(600));
        !terminal.screen().alternate_screen()
    }));
    assert_eq!(terminal.exit(), 130);
}

#[test]
fn ctrl_c_works_after_a_sequence_or_a_paste_that_never_ends() {
    for start in ["\x1b[?", "\x1b[200~q..", "\x1b"] {
        let mut terminal = Terminal::open("", &[]);
        terminal.press(&format!("{start}\x03"));
        assert_eq!(terminal.exit(), 130, "{start:?}");
    }
}

#[test]
fn keys_work_again_after_a_sequence_or_a_paste_that_never_ends() {
    for start in ["\x1b[?", "\x1b[200~"] {
        let mut terminal = Terminal::open("", &[]);
        terminal.press(start);
        // Keys that come too soon are taken for the rest of it.
        std::thread::sleep(std::time::Duration::from_millis(1500));
        assert!(eventually(|| {
            std::thread::sleep(std::time::Duration::from_millis(300));
            terminal.press("q");
            !terminal.screen().alternate_screen()
        }));
        assert_eq!(terminal.exit(), 0, "{start:?}");
    }
}

#[test]
fn a_prompt_is_edited_like_a_line_in_a_shell() {
    let mut terminal = Terminal::open("", &[]);
    for name in ["walls one.txt", "walls two.txt"] {
        fs::write(terminal.folder.path().join(name), BOARD).unwrap();
    }
    terminal.press("of");
    terminal.expect("Open a file");
    let steps = [
        ("ad".to_owned(), "> ad_"),
        (format!("{LEFT}{LEFT}\x1b[Cc"), "> acd "),
        ("\x1b[Hx\x1b[F yz".to_owned(), "> xacd yz_"),
        ("\x17".to_owned(), "> xacd _"),
        ("\x15w\t".to_owned(), "walls one.txt  walls two.txt"),
        ("t\t".to_owned(), "> walls two.txt_"),
        ("\r".to_owned(), ITS_FACTS),
    ];
    for (keys, expected) in steps {
        terminal.press(&keys);
        terminal.expect(expected);
    }
}

#[test]
fn a_dragged_file_opens_at_a_prompt_or_anywhere() {
    let mut terminal = Terminal::open("", &[]);
    let file = terminal.folder.path().join("a b.txt");
    let address = format!("file://{}", file.display()).replace(' ', "%20");
    let mut sides = 2..;
    for name in ["'a b.txt' ", "a\\ b.txt", "\"a b.txt\"", &address] {
        for keys in
            [format!("\x1b[200~{name}\x1b[201~"), name.to_owned(), format!("of\x15{name}\r")]
        {
            let side = sides.next().unwrap();
            fs::write(&file, format!("n = {side};")).unwrap();
            terminal.press(&keys);
            terminal.expect(&format!(" {side}×{side} "));
        }
    }
}

#[test]
fn a_key_with_no_binding_is_named() {
    let mut terminal = Terminal::open("", &[]);
    let cases = [
        ("й", "й does nothing here; the keys need a Latin keyboard layout"),
        ("Q", "Q does nothing here; is Caps Lock on?"),
        ("\x1b[15~", "f5 does nothing here"),
        ("\x01", "ctrl-a does nothing here"),
    ];
    for (key, hint) in cases {
        terminal.press(key);
        terminal.expect(hint);
    }
}

#[test]
fn a_paste_that_arrives_as_keys_opens_or_is_ignored() {
    let mut terminal = Terminal::open("", &[]);
    let boards = [
        ("q..\r..p\r...\r", "1 pawn · 3 queens"),
        ("6/2p3/6/6/6/6 w - - 0 1", "1 pawn · 6 queens"),
        ("[1, 3, 0, 2]\r\n", "4×4"),
        (&BOARD.replace('\n', "\r\n"), ITS_FACTS),
    ];
    for (text, facts) in boards {
        terminal.press(text);
        terminal.expect(facts);
    }
    let others = [
        ("x...\rcZq\r....\r", "line 2: "),
        ("some words to clear the board\r", "line 1: there is no board"),
        ("x..\rx.\rxq.", "line 2: this row has 2 squares"),
        ("quit", "line 1: there is no board"),
    ];
    for (text, complaint) in others {
        terminal.press(text);
        terminal.expect(&format!("pasted text: {complaint}"));
    }
    assert_eq!(terminal.folder.path().read_dir().unwrap().count(), 0);
    assert!(quit(terminal).starts_with(BOARD.trim_end()));
}

#[test]
fn a_terminal_of_no_size_is_drawn_at_80_by_24() {
    let folder = TempDir::new().unwrap();
    let terminal = Terminal::start(program("", &folder), folder, size(0, 0));
    assert!(eventually(|| terminal.screen().rows(0, 80).nth(23).unwrap().contains("q quit")));
    assert!(terminal.screen().rows(79, 1).any(|edge| edge == "│"));
}

#[test]
fn only_a_locale_that_names_another_character_set_gives_ascii() {
    let cases = [
        ("", "ru_RU.KOI8-R", true),
        ("de_DE.ISO-8859-15@euro", "C.UTF-8", true),
        ("C", "ru_RU.KOI8-R", false),
        ("", "en_GB.utf8", false),
        ("", "", false),
    ];
    for (all, language, is_ascii) in cases {
        let terminal =
            Terminal::open("-n 4", &[("LC_ALL", all), ("LC_CTYPE", ""), ("LANG", language)]);
        assert_eq!(terminal.screen().contents().is_ascii(), is_ascii, "{all} {language}");
    }
}

#[test]
fn a_dumb_terminal_is_pointed_to_the_commands() {
    let mut terminal = shell(&["-c", "TERM=dumb \"$NQ\""]);
    assert_eq!(terminal.exit(), 2);
    terminal.expect("TERM is dumb");
    terminal.expect("nq-tui count");
}

#[test]
fn one_of_several_boards_is_chosen() {
    let folder = TempDir::new().unwrap();
    let mut command = program("", &folder);
    command.arg(input("several-zero-end.txt"));
    let mut terminal = Terminal::start(command, folder, size(80, 24));
    terminal.expect("Choose one of 2 boards");
    terminal.expect("* is read as a hole");
    terminal.press("j\r");
    terminal.expect("1 hole · 6 queens");
    terminal.expect("4 solutions");
    terminal.press("o\r");
    terminal.expect("Line 7");
    terminal.press("1\r");
    terminal.expect("6 solutions");

    paste(&mut terminal, "65/65\r4/4/4/1p2");
    terminal.expect("only find, check and show take it");
    terminal.press("\r");
    terminal.expect("a 2x65 board is too large");
    terminal.press("2\r");
    terminal.expect("1 pawn · 4 queens");
}

#[test]
fn symbols_are_set_by_the_flag_or_on_the_screen() {
    let walls = fs::read_to_string(input("x-walls.txt")).unwrap();
    let mut terminal = Terminal::open("--symbols X=pawn", &[]);
    paste(&mut terminal, &walls);
    terminal.expect("51 solutions");
    terminal.press("oy");
    terminal.expect("> X=pawn");
    terminal.press("\x15\r");
    terminal.expect("X is read as a hole");
    terminal.press("oy");
    terminal.expect("What characters mean");
    terminal.press("X=pawn\r");
    terminal.expect("6 pawns");
}

#[test]
fn every_input_opens_when_it_is_pasted() {
    let table = fs::read_to_string(input("answers.tsv")).unwrap();
    for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let [file, form, board, ..] = row[..] else { panic!("{row:?}") };
        if !board.is_empty() && !form.contains("--symbols") {
            let mut terminal = Terminal::open("-n 1", &[]);
            paste(&mut terminal, &fs::read_to_string(input(file)).unwrap().replace('\n', "\r"));
            assert!(quit(terminal).contains(&board.replace('/', "\n")), "{file}");
        }
    }
}

#[test]
fn queens_that_attack_each_other_are_marked_until_they_are_parted() {
    let folder = TempDir::new().unwrap();
    let mut command = program("--ascii", &folder);
    command.arg(input("attacking-queens.txt"));
    let mut terminal = Terminal::start(command, folder, size(80, 24));
    terminal.expect("a4-d1");
    terminal.expect("q quit");
    assert_eq!(terminal.screen().contents().matches('\\').count(), 2);
    terminal.press("\r");
    terminal.expect("the fixed queens on a4 and d1 attack each other");
    terminal.press("jl ");
    assert!(eventually(|| !terminal.screen().contents().contains("a4-d1")));
    terminal.press("u");
    terminal.expect("a4-d1");
}
