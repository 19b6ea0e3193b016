//! Saving and exporting.

use std::{fs, path::Path};

use super::*;
use crate::{
    format::{Collection, Symbols},
    tui::sections::ViewId,
};

/// Exports what is in front to `name` in `folder`, and gives the file's text if it was written.
fn export(app: &mut App, folder: &Path, name: &str) -> Option<String> {
    let file = folder.join(name);
    render(app, (80, 24), PLAIN);
    press(app, &format!("E{}\n", file.display()));
    fs::read_to_string(file).ok()
}

#[test]
fn each_picture_exports_as_a_slide_or_as_data_and_refuses_other_endings() {
    let mut app = four_workers(Pace::Rate(1e6));
    press(&mut app, "\n");
    for view in [ViewId::Tree, ViewId::Timeline, ViewId::SpeedUp, ViewId::Race, ViewId::Sweeps] {
        let folder = tempfile::tempdir().unwrap();
        go_to(&mut app, view);
        if !view.shows_latest_run() {
            press(&mut app, "\n");
        }
        let slide = export(&mut app, folder.path(), "a.svg").unwrap();
        assert!(
            slide.contains("<svg") && slide.contains("8×8") && slide.contains("bitmask"),
            "{view}"
        );
        let table = export(&mut app, folder.path(), "a.CSV").unwrap();
        assert!(table.lines().count() > 2 && table.lines().all(|row| row.contains(',')), "{view}");
        let data = export(&mut app, folder.path(), "a.json").unwrap();
        assert!(serde_json::from_str::<serde_json::Value>(&data).is_ok(), "{view}");
        for name in ["a.png", "a"] {
            assert_eq!(export(&mut app, folder.path(), name), None);
            expect(&mut app, "end the name with .svg, .csv");
            press(&mut app, "\x1b");
        }
    }
}

#[test]
fn a_map_exports_its_figures_and_the_tree_a_node_as_a_board() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = empty(4);
    press(&mut app, "H");
    let table = export(&mut app, folder.path(), "heat.csv").unwrap();
    assert!(table.contains("\na4,0,,\nb4,1,,\n"), "{table}");
    let mut app = four_workers(Pace::Off);
    press(&mut app, "\n2j");
    assert_eq!(export(&mut app, folder.path(), "node.txt").unwrap().matches('Q').count(), 1);
}

#[test]
fn an_export_never_replaces_a_file_that_the_screen_works_with() {
    let folder = tempfile::tempdir().unwrap();
    let board = folder.path().join("board.txt");
    fs::write(&board, "P...\n....\n....\n....\n").unwrap();
    fs::hard_link(&board, folder.path().join("link.txt")).unwrap();
    let mut app = empty(4);
    app.workspace.options.trace = Some(folder.path().join("trace.json"));
    press(&mut app, &format!("of{}\nn", board.display()));
    for (name, role) in
        [("./board.txt", "board file"), ("link.txt", "board file"), ("trace.json", "trace")]
    {
        export(&mut app, folder.path(), name);
        assert!(
            complaint(&app).contains("is the same file as") && complaint(&app).contains(role),
            "{name}"
        );
        press(&mut app, "\x1b");
    }
    press(&mut app, &format!(":set checkpoint\n{}\n", board.display()));
    assert!(complaint(&app).contains("is the same file as"));
    assert_eq!(app.workspace.options.run.checkpoint, None);
    assert_eq!(fs::read_to_string(&board).unwrap(), "P...\n....\n....\n....\n");
}

#[test]
fn saving_asks_only_before_it_replaces_something_that_is_not_the_boards_own() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("board.txt");
    let mut app = empty(3);
    press(&mut app, &format!(" [s{}\n", file.display()));
    assert_eq!(fs::read_to_string(&file).unwrap(), "// place: 2\nP..\n...\n...\n");
    press(&mut app, "lxs\n");
    assert_eq!(fs::read_to_string(&file).unwrap(), "// place: 2\nPx.\n...\n...\n");

    fs::write(&file, "changed by another program").unwrap();
    press(&mut app, "lxs\n");
    expect(&mut app, "Replace the file?");
    press(&mut app, "\x1b");
    assert_eq!(fs::read_to_string(&file).unwrap(), "changed by another program");
    press(&mut app, "s\ny");
    assert_eq!(&crate::format::load(&file).unwrap(), app.workspace.editor.document());
}

#[test]
fn opening_keeps_unsaved_edits() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = empty(3);
    app.workspace.drafts = Drafts(Some(folder.path().join("drafts")));
    press(&mut app, " lx");
    let unsaved = app.workspace.editor.document().clone();
    press(&mut app, "o\n");
    assert_eq!(app.workspace.editor.board(), &Board::default());
    assert_eq!(
        Picker::new(&app.workspace.drafts).offers.pop().unwrap().document,
        Some(unsaved.clone())
    );
    press(&mut app, "u");
    assert_eq!(app.workspace.editor.document(), &unsaved);
}

#[test]
fn a_paste_reads_each_sample_input_as_a_file_does_whether_marked_or_sent_as_keys() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/inputs");
    let options = ScreenOptions { live: false, ..ScreenOptions::default() };
    let mut app = App::new(Document::default(), None, options, Drafts::default()).unwrap();
    let mut pasted = 0;
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let Ok(text) = fs::read_to_string(&path) else { continue };
        let Ok(file) = Collection::load(&path, &Symbols::default()) else { continue };
        let first = &file.entries[0].document;
        if first.board.require_countable().is_err() {
            continue;
        }
        // A side alone is keys unless the terminal marks it as a paste.
        let as_keys =
            (text.trim().len() > 2).then(|| Event::Characters(text.replace("\r\n", "\n")));
        for event in [Event::Input(Input::Paste(text.clone()))].into_iter().chain(as_keys) {
            app.workspace.open(Board::empty(1, 1).unwrap().into(), None).unwrap();
            app.update(event);
            if file.entries.len() > 1 {
                send(&mut app, '\n');
            }
            assert_eq!(app.workspace.editor.document(), first, "{}", path.display());
        }
        pasted += 1;
    }
    assert!(pasted >= 17);
}

#[test]
fn a_file_of_armies_is_not_offered_for_saving_the_bare_board_over() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("armies.txt");
    fs::write(&file, "W..\n..B\n...\n").unwrap();
    let mut app = empty(4);
    press(&mut app, &format!("of{}\n", file.display()));
    expect(&mut app, "are at peace");
    assert_eq!(app.workspace.editor.path, None);
}
