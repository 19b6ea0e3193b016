//! Files as people have them.

mod damage;
mod kinds;
mod properties;

use super::*;

const CLEAN: &str = ".P..\n...Q\n....\nx..P\n";

fn grid_of(text: impl AsRef<[u8]>) -> String {
    read(text.as_ref()).map_or_else(|error| error.to_string(), |document| grid(&document.board))
}

#[test]
fn every_way_of_writing_a_board_reads_alike() {
    let forms = [
        ". P . .\n. . . Q\n. . . .\nx . . P",
        "\t.\tp\t.\t.\n\t.\t.\t.\tq\n\t.\t.\t.\t.\n\tX\t.\t.\tp\n",
        "\t.P..\t\n\t...Q\n\t....\n\tx..P\n",
        ",P,,\n,,,Q\n,,,\nx,,,P\n",
        "Title;;;\n;P;;\n;;;Q\n;;;\nx;;;P\n\n",
        "\tP\t\t\n\t\t\tQ\n\t\t\t\nx\t\t\tP\n",
        ",a,b,c,d\n4,,P,,\n3,,,,Q\n2,,,,\n1,x,,,P\n",
        "\".\",\"P\",\".\",\".\",\n.,.,.,Q,\n.,.,.,.,\nx,.,.,P,\n,,,,\n",
        "-#--\n---Q\n----\n*--#\n",
        "_ ♟\u{fe0f} _ _\n_ _ _ ♛\n_ _ _ _\n× _ _ ♙\n",
        "\u{feff}My puzzle\r\n// from a book\r\n4\r\n\r\n.P..\r\n...Q // fixed\r\n\r\n....\r\nx..P\r\n",
        "# 4x4\n4 4\n.P..\n\n...Q\n\n....\n\nx..P\n",
        "  a b c d\n4 . P . . 4\n3 . . . Q 3\n2 . . . . 2\n1 x . . P 1\n  a b c d\n",
        "  +---------+\n4 | . P . . |\n3 | . . . Q |\n2 | . . . . |\n1 | x . . P |\n  +---------+\n    A B C D\n",
        "┌───┬───┬───┬───┐\n│   │ P │   │   │\n├───┼───┼───┼───┤\n│   │   │   │ Q │\n│   │   │   │   │\n│ x │   │   │ P │\n└───┴───┴───┴───┘\n",
        "  -----------------\n4 |   | P |   |   |\n3 |   |   |   | Q |\n2 |   |   |   |   |\n1 | x |   |   | P |\n  -----------------\n",
        "|   | a | b | c | d |\n|---|---|---|---|---|\n| 4 | . | P | . | . |\n| 3 | . | . | . | Q |\n| 2 | . | . | . | . |\n| 1 | x | . | . | P |\n",
        "|P||\n|||Q\n|||\nx|||P\n",
        "------\n|.P..|\n|...Q|\n|....|\n|x..P|\n------\n",
        "----\n.P..\n...Q\n....\nx..P\n----\n",
        "[\".P..\",\n \"...Q\",\n \"....\",\n \"x..P\"]",
        "[[.],[P],[.],[.]]\n[[.],[.],[.],[Q]]\n[[.],[.],[.],[.]]\n[[x],[.],[.],[P]]",
        "1234\n·P··\n···Q\n····\nx··P",
        "N=4 queens\n1P2/3Q/4/x2P",
        "n = 4\n1P2/3Q/4/x2P",
        "1P2/3Q/4/x2P",
        ".,P,,\n,,,Q\n,,,\nx,,,P\n",
        "```json\n// note\n{\"rows\":4,\"columns\":4,\"pawns\":[[0,1],[3,3]],\"holes\":[[3,0]],\"queens\":[[1,3]]}\n```",
        "A position\n1p2/3q/4/*2p w - - 0 1\n",
        r#"{"rows":4,"columns":4,"pawns":[[0,1],[3,3]],"holes":[[3,0]],"queens":[[1,3]]}"#,
    ];
    for form in forms {
        assert_eq!(grid_of(form), CLEAN, "{form}");
        for (mark, unit) in [
            ("\u{feff}", u16::to_le_bytes as fn(u16) -> [u8; 2]),
            ("\u{feff}", u16::to_be_bytes),
            ("", u16::to_le_bytes),
        ] {
            let bytes: Vec<u8> = format!("{mark}{form}").encode_utf16().flat_map(unit).collect();
            assert_eq!(grid_of(bytes), CLEAN, "UTF-16: {form}");
        }
    }
}

#[test]
fn labels_round_empty_cells_are_no_sizes_and_no_answers() {
    assert_eq!(grid_of("1,2,3\n,,\n,,\n,,"), "...\n...\n...\n");
    assert_eq!(grid_of("0|||0\n1||x|1\n2|||2"), "..\n.x\n..\n");
    assert_eq!(grid_of("1#1\n2x2\n3.3"), "P\nx\n.\n");
    assert_eq!(read(b"// place: 1\n..\n// place: 2").unwrap().place, Some(Place::Exactly(2)));
}

#[test]
fn parameter_files_and_facts_count_from_where_they_should() {
    assert_eq!(
        grid_of("language ESSENCE' 1.0\n$ note\nletting n = 3\nletting blocks = [[1,1],\n[2,3]]\n"),
        "x..\n..x\n...\n"
    );
    assert_eq!(
        grid_of("letting init be [[0,0; int(1..2)], [1,2]; int(1..2)]\nletting n be 3"),
        "Q..\n..Q\n...\n"
    );
    assert_eq!(
        grid_of("% note\nnum(1). num(2).\nnum(3). block(1,1).block(2, 3)."),
        "x..\n..x\n...\n"
    );
    assert_eq!(grid_of("num(1..2)."), "..\n..\n");
    assert_eq!(grid_of("12/11Q"), "............\n...........Q\n");
}

#[test]
fn doubtful_and_bad_files_name_the_line_and_the_cause() {
    let cases = [
        ("....\n...\n....\n", "line 2: this row has 3 squares"),
        ("...\n....\n....\n", "line 1: this row has 3 squares"),
        ("-P--\n---\n----\n-P--\n", "line 2: this row has 3 squares"),
        (".Z..\n....\n", "line 1: unknown character 'Z' in column 2"),
        ("..\n.\x1b\n", "line 2: unknown character '\\u{1b}'"),
        ("RNBK\n....\n....\n....\n", "line 1: 'R' in column 1 is a rook"),
        ("8/8/8/8/8/8/8/4K3 w", "is a king"),
        ("4/3/4", "FEN row 2: it has 3 squares"),
        ("3 4\n....\n....\n", "line 1: the size line says 3x4, but the grid is 2x4"),
        ("4 ....\n2 ....\n", "line 2: the number 2 beside this row does not follow 4"),
        ("----\n.P..\n....\n", "line 1: this line could be a border"),
        ("Title,,\n,,\n,P,\n,,\n,P,\n", "line 2: this empty row could be a gap"),
        (",P,\n,,\n", "line 1: the empty last cell"),
        (",P\n,\n,\n", "line 3: this empty row could be padding"),
        ("R..N\n.P..\n....\n....\n....\n", "line 1: 'R' in column 1 is a rook"),
        ("----\n-=--\n-P--\n----\n", "line 2: unknown character '='"),
        (".,.,.\n,,\n.,P,.\n", "line 2: the empty cells here could be padding"),
        ("4/1P2//4", "FEN row 3: it has 0 squares"),
        ("P  P\n PP\n", "line 2: spaces cannot stand for free squares"),
        ("Q.\n..\n\n.Q\n..\n", "line 4: a second board"),
        ("2/Q1\n2/1Q\n", "line 2: a second board"),
        ("{\"rows\":1,\"columns\":1}\n{\"rows\":1,\"columns\":1}", "line 2: a second board"),
        ("{\"rows\":2,\"columns\":2,\"pawn\":[]}", "unknown field `pawn`"),
        ("Q.Q\n", "attack each other"),
        ("letting n = 3\nletting blocks = [[0,1]]", "line 2: square 0,1 is off the board"),
        ("letting n = 1001", "sides run from 1 to 64"),
        ("num(1). num(3).", "num(2) is missing"),
        ("// place: many\n..\n", "line 1: after \"place:\""),
        ("", "no board"),
        ("12 34 56\n7 8\nwhat now", "line 1: there is no board"),
        (&".".repeat(1001), "sides run from 1 to 64"),
        (&"\n".repeat(65 << 20), "too large"),
    ];
    for (text, expected) in cases {
        let message = read(text.as_bytes()).expect_err(text).to_string();
        assert!(message.contains(expected), "{text:.40}: {message}");
    }
}

#[test]
fn every_preset_reads_and_says_why_it_is_there() {
    for preset in presets::ALL {
        assert!(
            preset.document().board.rows() >= 8 && preset.blurb().ends_with('.'),
            "{}",
            preset.name
        );
    }
}
