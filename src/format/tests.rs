//! Files as people have them.

use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::board::naive;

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
        ("0 1 0\n0 0 1\n0 0 0\n", "line 1: unknown character '0'"),
        ("4 ....\n2 ....\n", "line 2: row label 2 does not follow 4"),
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
        ("8", "line 1: there is no board"),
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

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1500, failure_persistence: None, ..Default::default() })]

    #[test]
    fn what_is_written_reads_back(seed: u64, longest in prop_oneof![1..6usize, 6..20usize], place in prop::option::of(0..70usize)) {
        let board = naive::random_board(&mut fastrand::Rng::with_seed(seed), longest);
        let place = place.map(|queens| match queens { 0 => Place::Max, 1 => Place::All, _ => Place::Exactly(queens) });
        let document = Document { board, place };
        for format in [Format::Grid, Format::Fen, Format::Json] {
            prop_assert_eq!(&read(document.write(format).as_bytes()).unwrap(), &document);
        }
    }

    #[test]
    fn dressed_grids_read_back(seed: u64, separator in prop::sample::select(vec!["", " ", ",", ";", "\t", "|", " | ", ", "]), free in "[._-]", labels: bool) {
        let board = naive::random_board(&mut fastrand::Rng::with_seed(seed), 12);
        let row = |(index, line): (usize, &str)| {
            let label = labels.then(|| (board.rows() - index).to_string());
            label.into_iter().chain(line.replace('.', &free).chars().map(String::from)).collect::<Vec<_>>().join(separator) + "\r\n"
        };
        let text: String = grid(&board).lines().enumerate().map(row).collect();
        prop_assert_eq!(grid_of(&text), grid(&board), "{}", text);
    }

    #[test]
    fn no_input_panics_or_gives_an_invalid_board(
        bytes in prop_oneof![
            prop::collection::vec(any::<u8>(), 0..200),
            "[.PQx#*0-9a-d ,;|\t\n/+_\"♛-]{0,60}".prop_map(String::into_bytes),
            "(letting |num\\(|block\\(|n|init|blocks|=|\\[|\\]|,|;|\\)|\\.|[0-9]{1,21}|\n){0,30}".prop_map(String::into_bytes),
        ],
    ) {
        match read(&bytes) {
            Ok(document) => prop_assert!(document.board.validate().is_ok()),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }
}
