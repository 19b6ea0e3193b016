//! Each kind of file from courses, contests and other programs, in the ways that it varies.

use itertools::Itertools;

use super::*;

/// The boards in `text` as `rows/of/each`, with the queens to place after a colon, or the error.
fn reading_with(text: &str, symbols: &str) -> String {
    let describe = |entry: &Entry| {
        let place = entry.document.place.map(|place| format!(":{place}")).unwrap_or_default();
        grid(&entry.document.board).lines().join("/") + &place
    };
    match Collection::read(text.as_bytes(), &symbols.parse().unwrap_or_default()) {
        Ok(collection) => collection.entries.iter().map(describe).join(" "),
        Err(error) => error.to_string(),
    }
}

fn notices(text: &str, symbols: &str) -> String {
    Collection::read(text.as_bytes(), &symbols.parse().unwrap_or_default())
        .unwrap()
        .notices
        .join("\n")
}

pub(super) const ONE_BOARD: &[(&str, &[&str])] = &[
    (
        ".Q../...Q/Q.../..Q.",
        &[
            "0100\n0001\n1000\n0010",
            "4\n0 1 0 0\n0 0 0 1\n1 0 0 0\n0 0 1 0",
            "Matrix\n4\n0100\n0001\n1000\n0010",
            "1\n4 4\n0100\n0001\n1000\n0010\n0",
            "0,1,0,0\n0,0,0,1\n1,0,0,0\n0,0,1,0",
            "0.0 1.0 0.0 0.0\n0.0 0.0 0.0 1.0\n1.0 0.0 0.0 0.0\n0.0 0.0 1.0 0.0",
            "   0  1  2  3\n0  0  1  0  0\n1  0  0  0  1\n2  1  0  0  0\n3  0  0  1  0",
            ",a,b,c,d\n4,0,1,0,0\n3,0,0,0,1\n2,1,0,0,0\n1,0,0,1,0",
            "+---+---+---+---+\n| 0 | 1 | 0 | 0 |\n| 0 | 0 | 0 | 1 |\n| 1 | 0 | 0 | 0 |\n| 0 | 0 | 1 | 0 |\n+---+---+---+---+",
            "[0, 1, 0, 0]\n[0, 0, 0, 1]\n[1, 0, 0, 0]\n[0, 0, 1, 0]",
            "[[0, 1, 0, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 0, 1, 0]]",
            "[[0. 1. 0. 0.]\n [0. 0. 0. 1.]\n [1. 0. 0. 0.]\n [0. 0. 1. 0.]]",
            "array([[0, 1, 0, 0],\n [0, 0, 0, 1],\n [1, 0, 0, 0],\n [0, 0, 1, 0]], dtype=int8)",
            "int board[4][4] = {{0,1,0,0},{0,0,0,1},{1,0,0,0},{0,0,1,0}};",
            "[[False, True, False, False], [False, False, False, True], [True, False, False, False], [False, False, True, False]]",
            "[\n[\n0,\n1,\n0,\n0\n],[0,0,0,1],[1,0,0,0],[0,0,1,0]\n]",
            "n = 4;\nboard = \n[| 0, 1, 0, 0\n | 0, 0, 0, 1\n | 1, 0, 0, 0\n | 0, 0, 1, 0\n |];\n----------",
            "b = array2d(1..4, 1..4, [0,1,0,0, 0,0,0,1, 1,0,0,0, 0,0,1,0]);",
            r#"[".Q..","...Q","Q...","..Q."]"#,
            r#"["0100", "0001", "1000", "0010"]"#,
            r#"Output: [[".Q..", "...Q", "Q...", "..Q."]]"#,
            "['.Q..', '...Q',\n 'Q...', '..Q.',]",
            "[“.Q..”, “…Q”, “Q…”, “..Q.”]",
            "[.Q.., ...Q, Q..., ..Q.]",
            "[.Q.. ...Q Q... ..Q.]",
            "[['.', 'Q', '.', '.'], ['.', '.', '.', 'Q'], ['Q', '.', '.', '.'], ['.', '.', 'Q', '.']]",
            "[1, 3, 0, 2]",
            "[2,4,1,3]",
            "(1, 3, 0, 2)",
            "{2, 4, 1, 3}",
            "2 4 1 3",
            "4\n1,3,0,2",
            "n = 4\n1 3 0 2",
            "Solution 1: 2 4 1 3",
            "[1 3\n 0 2]",
            "q = [2, 4, 1, 3];\n----------\n==========",
            "% a comment\nn = 4;\nq = array1d(1..4, [2, 4, 1, 3]);\n----------\n%%%mzn-stat: nodes=5",
            "4 queens, CP version:\n. Q . .\n. . . Q\nQ . . .\n. . Q .\n----------",
            "queen(1,2) queen(2,4) queen(3,1) queen(4,3)",
            "q(4, 3).\nq(3, 1).\nq(2, 4).\nq(1, 2).",
            "{queen(1,2), queen(2,4), queen(3,1), queen(4,3)}",
            "row(1..4). col(1..4).\nqueen(1,2) queen(2,4)\nqueen(3,1) queen(4,3)",
            "clingo version 5.6.2\nReading from queens.lp\nSolving...\nAnswer: 1\nqueen(1,2) queen(2,4) queen(3,1) queen(4,3)\nSATISFIABLE\n\nModels       : 1+\nCalls        : 1\nTime         : 0.002s (Solving: 0.00s 1st Model: 0.00s Unsat: 0.00s)\nCPU Time     : 0.002s",
            ".Q..\n...Q\nQ...\n..Q.\nq = [2, 4, 1, 3];\n----------",
            "[1, 3, 0, 2]\nOK",
            "Board: . Q . .\n. . . Q\nQ . . .\n. . Q .",
            "board = 0100\n0001\n1000\n0010",
            "Board: [[0 1 0 0]\n [0 0 0 1]\n [1 0 0 0]\n [0 0 1 0]]",
            "⬜👑⬜⬛\n⬛⬜⬛👑\n👑⬛⬜⬛\n⬛⬜👑⬜",
            "4 2 4 1 3",
            "1, 3, 0,\n2",
            "[(0, 1), (1, 3), (2, 0), (3, 2)]",
            "[[1, 2], [2, 4], [3, 1], [4, 3]]",
            "4\n1,2\n2,4\n3,1\n4,3",
            "b4 d3 a2 c1",
            "Queens:\nb4, d3\na2, c1",
            "n = 4\n['b4', 'd3', 'a2', 'c1']",
            "Solution: [1, 3, 0, 2]\n.Q..\n...Q\nQ...\n..Q.",
            "n = 4\n0 1 0 0\n0 0 0 1\n1 0 0 0\n0 0 1 0",
        ],
    ),
    (
        "..../..P./..../.Q..",
        &[
            "⭘ ⭘ ⭘ ⭘\n⭘ ⭘ ♟ ⭘\n⭘ ⭘ ⭘ ⭘\n⭘ ♕ ⭘ ⭘",
            "  ---------\n4 |⭘|⭘|⭘|⭘|\n  ---------\n3 |⭘|⭘|♟|⭘|\n  ---------\n2 |⭘|⭘|⭘|⭘|\n  ---------\n1 |⭘|♕|⭘|⭘|\n  ---------\n   a b c d",
            "[Event \"?\"]\n[Site \"https://example.org/a/b\"]\n[Date \"????.??.??\"]\n[Result \"1/2-1/2\"]\n[FEN \"4/2p1/4/1Q2 w - - 0 1\"]\n[SetUp \"1\"]\n\n1. Qb2 {a remark} c2 1/2-1/2",
            "[FEN \"4/2p1/4/1Q2 w - - 0 1\"]\n\n1-0",
            "[Event \"?\"] [FEN \"4/2p1/4/1Q2\"] *",
            "4/2p1/4/1Q2 w - - 0 1\n*",
            "FEN: 4/2p1/4/1Q2 w - - 0 1",
            "Board('4/2p1/4/1Q2 w - - 0 1')",
            "https://example.org/editor/4/2p1/4/1Q2_w_-_-_0_1?color=white",
            "https://example.org/board/4/2p1/4/1Q2_w\n.",
            "example.org/analysis/standard/4/2p1/4/1Q2",
            "See http://example.org/analysis?fen=4%2F2p1%2F4%2F1Q2+w+-+-+0+1&flip=false",
            "https://example.org/editor/4/2p1/4/1Q2%20w%20-%20-%200%201",
            "....\n..@.\n....\n.p..",
            "Starting from initial house map:\n. . . .\n. . @ .\n. . . .\n. p . .",
            "0000\n0020\n0000\n0100",
            "4\nQueens: b1\nPawns: c3",
            "Queens: (4, 2)\nPawns: (2, 3)",
            "[Event \"a; {b\"]\n[FEN \"4/2p1/4/1Q2\"]\n\n1. Qb2 { or\n[FEN \"4/4/4/Q3\"]\n} * ; [FEN \"1\"]",
        ],
    ),
    (
        "..P/.../P..:4",
        &[
            "DFS\n3\n4\n002\n000\n200",
            "SA\n\n3\n4\n\n0 0 2\n0 0 0\n2 0 0",
            "BFS 3 4\n0,0,2\n0,0,0\n2,0,0",
            "Greedy\n3\n4\n002\n000\n200",
        ],
    ),
    ("P.P/.../Q.P:2", &["7\nTrue\n2\nX.X\n...\np.@", "-1\nFalse\n2\nX.X\n...\np.@"]),
    ("..../.Q../..../....", &["4 0 2 0 0"]),
    (".:1", &["BFS\n1\n1\n0"]),
    ("QPQ/.../.Q.:3", &["OK\n121\n000\n010", "OK\n1 2 1\n0 0 0\n0 1 0"]),
    ("Q./..:1", &["OK\n10\n00"]),
    ("Q./..", &["10\n00", "1 0\n0 0", "2\n10\n00", "2 2\n1 0\n0 0", "[[1,0],[0,0]]"]),
    ("Q..", &["1x3\n1 0 0", "1 3\n100"]),
    ("Q", &["[0]", "q = [1];", "queen(1,1)", "[\"Q\"]"]),
    ("Q../Q../..Q", &["[1, 1, 3]", "0 0 2"]),
    ("P.P/.../Q.P", &["X.X\n...\np.@"]),
    (
        ".../.../...",
        &[
            "n = 3;",
            "% size\nint: n=3",
            "n = 3\nnumdiags = 0\ndiags = []",
            "n=3;diags=[||];",
            "000\n000\n000",
        ],
    ),
    (
        ".xx/x../...",
        &[
            "n =  3\nnumdiags =  2\ndiags =  [[1, 1], [0, 0]]",
            "language ESSENCE' 1.0\nletting diags be [[1,1],\n[0,0]]\nletting n be 3\nletting numdiags = 2",
            "n = 3; diags = [| 1, 1 | 0, 0 |];",
            "n = 3;\ndiags = array2d(1..2, 1..2, [1, 1, 0, 0]);",
        ],
    ),
    ("x../.../...", &["n = 3\ndiags = [[0,1]]", "n = 3\nnumdiags = 1\ndiags = [[0,1], [4,0]]"]),
    (".../.../x..", &["n = 3\ndiags = [[4,0]]"]),
];

const SEVERAL: &[(&str, &[&str])] = &[
    (
        ".Q../...Q/Q.../..Q. ..Q./Q.../...Q/.Q..",
        &[
            ".Q..\n...Q\nQ...\n..Q.\n\n..Q.\nQ...\n...Q\n.Q..",
            "Solution 1:\n.Q..\n...Q\nQ...\n..Q.\nSolution 2:\n..Q.\nQ...\n...Q\n.Q..",
            ".Q..\n...Q\nQ...\n..Q.\n----------\n..Q.\nQ...\n...Q\n.Q..\n----------\n==========",
            "2\n.Q..\n...Q\nQ...\n..Q.\n..Q.\nQ...\n...Q\n.Q..",
            "2\n\n.Q..\n...Q\nQ...\n..Q.\n\n..Q.\nQ...\n...Q\n.Q..",
            "4\n.Q..\n...Q\nQ...\n..Q.\n4\n..Q.\nQ...\n...Q\n.Q..\n0 0",
            "4,,,\n,Q,,\n,,,Q\nQ,,,\n,,Q,\n4,,,\n,,Q,\nQ,,,\n,,,Q\n,Q,,",
            "4 .Q..\n3 ...Q\n2 Q...\n1 ..Q.\n  abcd\n\n4 ..Q.\n3 Q...\n2 ...Q\n1 .Q..\n  abcd",
            "0100\n0001\n1000\n0010\n\n0010\n1000\n0001\n0100",
            "2\n4\n0100\n0001\n1000\n0010\n4\n0010\n1000\n0001\n0100",
            "1Q2/3Q/Q3/2Q1\n2Q1/Q3/3Q/1Q2",
            "[Event \"a\"]\n[FEN \"1Q2/3Q/Q3/2Q1\"]\n\n*\n\n[Event \"b\"]\n[FEN \"2Q1/Q3/3Q/1Q2\"]\n\n*",
            r#"[[".Q..","...Q","Q...","..Q."],["..Q.","Q...","...Q",".Q.."]]"#,
            "[\".Q..\",\"...Q\",\"Q...\",\"..Q.\"]\n[\"..Q.\",\"Q...\",\"...Q\",\".Q..\"]",
            "[[1, 3, 0, 2], [2, 0, 3, 1]]",
            "2\n2 4 1 3\n3 1 4 2",
            "2 4 1 3\n3 1 4 2\n2",
            ". Q . .    . . Q .\n. . . Q    Q . . .\nQ . . .    . . . Q\n. . Q .    . Q . .",
            ".Q.. ..Q.\n...Q Q...\nQ... ...Q\n..Q. .Q..",
            "First: .Q..\n...Q\nQ...\n..Q.\nSecond: ..Q.\nQ...\n...Q\n.Q..",
            "b4 d3 a2 c1\nc4 a3 d2 b1",
            "[[(0, 1), (1, 3), (2, 0), (3, 2)], [(0, 2), (1, 0), (2, 3), (3, 1)]]",
            "q = [2, 4, 1, 3];\n----------\nq = [3, 1, 4, 2];\n----------\n==========",
            "Answer: 1\nq(1,2) q(2,4) q(3,1) q(4,3)\nAnswer: 2\nq(1,3) q(2,1) q(3,4) q(4,2)\nSATISFIABLE",
            "q(1,2) q(2,4) q(3,1) q(4,3)\nq(1,3) q(2,1) q(3,4) q(4,2)",
        ],
    ),
    (
        "..P/... ../P./..",
        &[
            "2\n2 3\n..#\n...\n3 2\n..\n#.\n..",
            "..#\n...\n\n..\n#.\n..",
            "2 3\n..#\n...\n3 2\n..\n#.\n..\n-1 -1",
        ],
    ),
    (
        "../.. ../..",
        &["2\n2\n..\n..\n2\n..\n..", "2\n--\n--\n2\n--\n--\n0", "2\n00\n00\n2\n00\n00"],
    ),
    (".P../.... ..../P...", &["Board 1\n.P..\n....\nBoard 2\n....\nP..."]),
    (". P", &["1\n.\n1\n#\n0", "// board 1\n.\n// board 2\n#"]),
    (
        "../..:1 P./..:2",
        &["DFS\n2\n1\n00\n00\nBFS\n2\n2\n20\n00", "// place: 1\n..\n..\n\n// place: 2\nP.\n.."],
    ),
];

/// The ways in which any file may have been saved, typed or copied.
fn variations(text: &str) -> [String; 6] {
    [
        text.to_owned(),
        format!("\u{feff}{}\r\n", text.replace('\n', "\r\n")),
        format!("\n\n{}\r\r", text.replace('\n', "\r")),
        text.lines().map(|line| format!("  {line} \n")).collect(),
        format!("{text}\n\nFound in 12 seconds, on the first try.\n"),
        format!("// a comment\n```\n{text}\n```\n"),
    ]
}

#[test]
fn each_kind_reads_however_it_is_saved() {
    let mut faults = Vec::new();
    for (expected, texts) in ONE_BOARD.iter().chain(SEVERAL) {
        for text in texts.iter().flat_map(|text| variations(text)) {
            let reading = reading_with(&text, "");
            if reading != *expected {
                faults.push(format!("{text:?}: {reading}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn letter_case_does_not_matter() {
    for (expected, texts) in ONE_BOARD.iter().chain(SEVERAL) {
        for text in texts.iter().flat_map(|text| [text.to_lowercase(), text.to_uppercase()]) {
            assert_eq!(reading_with(&text, ""), *expected, "{text}");
        }
    }
}

#[test]
fn a_size_alone_is_an_empty_board() {
    for (text, expected) in
        [("2", "../.."), ("2x3\n", ".../..."), ("1 2", ".."), ("2\n0\n", "../..")]
    {
        assert_eq!(reading_with(text, ""), expected, "{text}");
    }
    for text in ["0", "0100", "4\n8", "2\nsomething else", "1001"] {
        assert!(Collection::read(text.as_bytes(), &Symbols::default()).is_err(), "{text}");
    }
}

/// Each title has something of a row, and both releases passed over it.
#[test]
fn titles_are_passed_over_above_every_kind_of_grid() {
    let titles = [
        "Puzzle",
        "Solving...",
        "Puzzle...",
        "# Puzzle #3",
        "*** Board ***",
        "--- Board 1 ---",
        "Fig. 2.1",
        "Solution 12",
        "Board 4 x 4",
        "Q = queen",
        "Symbols: . P x Q",
        "Date: 2024-01-05",
        "n = 5",
        "N=8",
        "8 queens",
        "OK",
        "Position after move 3.",
        "[Puzzle]",
        "棋盘",
    ];
    let grids = [
        ("..P\n...", "..P/..."),
        ("-P--\n----\n----\n---x", ".P../..../..../...x"),
        (". P . . .\n. . . . .\n. . . . .", ".P.../...../....."),
        (",P,,\n,,,\n,,,\n,,,x", ".P../..../..../...x"),
        ("3,,,\n2,,,\n1,,,", ".../.../..."),
        ("2 |.|P|\n1 |.|.|", ".P/.."),
        ("-|-|-\n-|-|-", ".../..."),
        ("-----", "....."),
        ("[\n\"P..\",\n\"...\"\n]", "P../..."),
    ];
    let faults = (titles.iter().cartesian_product(grids))
        .map(|(title, (grid, expected))| (format!("{title}\n{grid}"), expected))
        .filter(|(text, expected)| reading_with(text, "") != *expected)
        .map(|(text, _)| format!("{text:?}: {}", reading_with(&text, "")))
        .join("\n");
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_spreadsheet_is_cut_to_its_labels_or_its_size() {
    let texts = [
        "Title,,,\n,,,\n,A,B,C\n1,,P,\n2,,,",
        "Title,,,,\n,,,,\n,A,B,C,\n1,,P,,\n2,,,,\n,,,,\n,,,,",
        "Report,,,\n,,,\nTitle,,,\n,,,\n,A,B,C\n1,,P,\n2,,,",
        "Title;;;\n;;;\n2x3;;;\n;P;;\n;;;\n;;;",
        "2 3\n,1,2,3\n2,,P,,2\n1,,,,1",
    ];
    for text in texts {
        assert_eq!(reading_with(text, ""), ".P./...", "{text}");
    }
}

#[test]
fn armies_keep_their_colours_and_their_size() {
    let armies = |text: &str| {
        let entry =
            Collection::read(text.as_bytes(), &Symbols::default()).unwrap().entries.remove(0);
        (entry.armies.unwrap().grid(&entry.document.board), entry.document.place)
    };
    let grid = "WP.\n..B\nx..\n".to_owned();
    for text in ["WP.\n..B\nx..", "Armies\nw # .\n. . b\nx . .", "W,P,\n,,B\nx,,"] {
        assert_eq!(armies(text), (grid.clone(), None), "{text}");
    }
    let json = r#"{"army":1,"white":[[0,0]],"black":[[1,2]],"board":{"rows":3,"columns":3,"pawns":[[0,1]],"holes":[[2,0]]}}"#;
    for text in ["1 proved\n1 optimal board up to symmetry and colour swap\nWP.\n..B\nx..", json] {
        assert_eq!(armies(text), (grid.clone(), Some(Place::Exactly(1))), "{text}");
    }
    assert_eq!(armies("0 proved\n."), (".\n".to_owned(), Some(Place::Exactly(0))));
    assert_eq!(reading_with("W.\n.B", "W=pawn,B=hole"), "P./.x");
    assert!(reading_with(r#"{"white":[[0,0]],"black":[[0,0]]}"#, "").contains("named once"));
}

#[test]
fn json_has_one_kind_of_number_and_may_hold_several_boards() {
    let board = r#"{"rows":2.0,"columns":2e0,"pawns":[[0.0,1]],"place":3.0}"#;
    assert_eq!(reading_with(board, ""), ".P/..:3");
    for text in [format!("{board}\n{board}"), format!("[{board},\n{{\"board\":{board}}}]")] {
        assert_eq!(reading_with(&text, ""), ".P/..:3 .P/..:3");
    }
}

#[test]
fn symbols_come_before_every_other_meaning() {
    let cases = [
        ("2\nX.\n.x", "X=pawn", "P./.x"),
        ("0 Q 0\n0 0 0\nW 0 0", "0=free, W=Pawn", ".Q./.../P.."),
        ("Two rows\n100\n001", "1=pawn", "P../..P"),
        ("X.@\np..", "X=hole", "x.P/Q.."),
        ("DFS\n2\n1\n20\n00", "2=hole", "x./..:1"),
        ("1K/2", "K=queen", ".Q/.."),
        ("[\"o*\", \"oo\"]", "*=queen,o=free", ".Q/.."),
        ("2x2\nx.\n..", "x=pawn", "P./.."),
        ("⬜🟥\n⬜⬜", "⬜\u{fe0f}=free,🟥=queen", ".Q/.."),
    ];
    for (text, symbols, expected) in cases {
        assert_eq!(reading_with(text, symbols), expected, "{text}");
    }
    for symbols in ["", "X", "X=wall", "XY=pawn", "=pawn", "X=pawn,X=hole", "|=pawn", "X=pawn,"] {
        assert!(symbols.parse::<Symbols>().is_err(), "{symbols}");
    }
}

#[test]
fn a_doubtful_reading_comes_with_a_notice_and_a_plain_one_without() {
    let doubtful = [
        ("X.\n..", "--symbols X=pawn"),
        ("1*/2", "'*=queen'"),
        ("20\n00", "2 as a pawn"),
        ("111\n101\n111", "1 as a queen"),
        ("queen(1,3)", "num(1..N)"),
        ("...\n...\n\n...\n...", "read as one board"),
        ("Q..\n\n.Q.\n\n..Q", "parting solutions"),
        ("[FEN \"2/2\"]\n1. e4", "moves are not played"),
        ("Answer: [1, 3, 0, 2]\n..\n..", "line 1 is passed over"),
        ("// place: 1\n..\n..\n\n..\n..", "only board 1"),
        ("**\n*.", "'*=free,.=hole'"),
        ("Heading\n-----", "line 2 is read as a board of one row"),
        ("Some words\n*", "line 2 is read as a board of one row"),
        ("Solving...\n....\n....\n....", "line 1 is passed over as words"),
        ("name,,\n,P,\n,,\n,,", "line 1 is passed over as words"),
        ("(1, 2), (2, 4)", "a row and a column, from 1"),
        ("a1 b3 c4", "ends at the farthest piece"),
        ("4 0 2 0 0", "first number is read as the side"),
        ("2 4 1 3\n92", "92, is read as a total"),
        ("..   ..\n..   ..\n..   ..", "parting boards of 3x2"),
        ("WW.\n..B", "2 white and 1 black queens are not at peace"),
    ];
    for (text, expected) in doubtful {
        assert!(notices(text, "").contains(expected), "{text}: {}", notices(text, ""));
    }
    for text in ["x.\n.P", "Xmas * 2\n2X2\n..\n..", "X.\n.@", "01\n00", "..\n\n..", "OK\n20\n00"] {
        assert_eq!(notices(text, ""), "", "{text}");
    }
    assert_eq!(notices("X*\n..", "X=hole,*=queen"), "");
}

#[test]
fn what_could_be_misread_is_refused_with_its_place_and_cause() {
    let cases = [
        ("AABB\nACCB\nDDCB\nDDCC", "different puzzle"),
        ("4\n1 1 2 2\n1 3 3 2\n4 4 3 2\n4 4 3 3", "different puzzle"),
        ("[[0,0,1,1],[0,2,2,1],[3,3,2,1],[3,3,2,2]]", "different puzzle"),
        ("PPQQ\nPRRQ\nSSRQ\nSSRR", "different puzzle"),
        ("FAIL", "no answer"),
        ("DFS\n3\n2\n000\n000", "the side is 3, but the grid has 2 rows"),
        ("DFS\n3\n2\n000\n030\n000", "line 5: unknown character '3'"),
        ("OK\n010\n00\n000", "line 3: this row has 2 squares"),
        ("0100\n0031\n1000\n0010", "line 2: unknown character '3'"),
        ("0 1 0 0\n0 0 0 3\n1 0 0 0\n0 0 1 0", "line 2: "),
        ("5\n0100\n0001\n1000\n0010", "line 1: the size line says 5x5"),
        ("0 Q 0\n0 0 0\nQ 0 0", "--symbols"),
        ("X.@\nQ.p", "line 1: in a grid with an @"),
        ("[0, 1, 0, 0]", "each row's column or one row"),
        ("[1, 3, 5, 2]", "5 is off the board"),
        ("[1, 3, -1, 0]", "-1 is off the board"),
        ("n = 5;\nq = [2, 4, 1, 3];", "line 1: 5 is neither"),
        ("[[0,1,0],[1,0,0],[0,0", "not closed"),
        ("[\".Q..\",\"...\",\"Q...\",\"..Q.\"]", "this row has 3 squares"),
        ("queen(0,1) queen(1,3)", "square 0,1 is off the board"),
        ("queen(1,2) wall(2,2)", "found \"wall\""),
        ("n = 4;\nk = 2;", "line 2: expected n"),
        ("n = 4\nOQOO\nOOOQ\nQOOO\nOOQO", "line 2: "),
        ("n = 3\nnumdiags = 2\ndiags = [[1,1]]", "numdiags is 2"),
        ("n = 3\ndiags = [[5,1]]", "line 2: [5,1] is no diagonal"),
        ("[Event \"?\"]\n\n*", "no FEN tag"),
        (
            "[Event \"?\"]\n[FEN \"2/2\"]\n*\n[Event \"?\"]\n*",
            "board 2, line 4: this game has no FEN",
        ),
        ("[FEN \"2/Q1\"]\n..\n..", "line 1: this position differs from the grid"),
        (
            "wall,.,.,.\n.,.,.,.\n.,.,.,.\n.,.,.,.",
            "line 1: this line looks like a row, but \"wall\"",
        ),
        (
            ".,.,.,.\n.,.,.,.\n.,.,.,.\nwall,.,.,.",
            "line 4: this line looks like a row, but \"wall\"",
        ),
        ("Board Q . . .\n. . . .\n. . . .\n. . . .", "line 1: this line looks like a row"),
        ("Q . . . <- first\n. . . .\n. . . .\n. . . .", "line 1: this line looks like a row"),
        ("Board: Q . .\n. . .\n. . .\n. . .", "line 1: this line looks like a row"),
        ("42_Q__\n_____\n_____\n_____\n_____", "line 1: this row has 4 squares"),
        ("1 3 0 2\n2 0 wall 1", "line 2: this line could be each row's column"),
        ("5\n1 0\nwall 1\n2 2\n0 3\n3 4", "line 3: this line has something that is no square"),
        ("Queens: a1, b3, c5\nPawns: wall", "line 2: this line has something that is no square"),
        ("4\n(1, 2), (5, 1)", "line 2: square 5,1 is off the board"),
        ("8 2\n1 3\n4 4", "line 1: these numbers could be a square, or the side"),
        ("Queens: a1\nPawns: a1", "cannot hold both"),
        ("⬜⬛⬜\n⬜⬜⬛\n⬜⬜⬜", "do not alternate"),
        ("<table>\n<tr><td>Q</td></tr>\n</table>", "line 1: this is an HTML table"),
        ("\\begin{tabular}{cc}\nQ & \\\\\n\\end{tabular}", "line 1: this is a LaTeX table"),
        ("[Event \"?\"]\n{\n[FEN \"2/Q1\"]\n}\n*", "no FEN tag outside its comments"),
        ("1. e4 { [FEN \"4/4/4/Q3\"] } *", "no FEN tag outside its comments"),
        ("; [FEN \"4/4/4/Q3\"]\n1. e4", "no FEN tag outside its comments"),
        ("letting n = 3\nletting blocks = [[1,1],[2,2", "is the file cut short"),
        ("n = 3\nblocks = [[1,1,2],[2]]", "line 2: blocks takes pairs"),
        ("9\n..\n..", "line 1: this line does not match the grid"),
        ("0 Q 0\n0 0 0\n0 0 0", "--symbols"),
        ("[\"Q..\", wall \"...\", \"...\"]", "line 1: this list is not closed, or holds"),
        ("n = 3;\nwalls = [| 1, 1 | 0, 0 |];", "line 1: the size line says 3x3"),
        (
            "Queens: a1, b3\nHoles: a2 Pawns: c3",
            "line 2: this line has something that is no square",
        ),
        ("S12\nK5", "no board here"),
        ("https://example.org/editor/4/Z3/4/4", "unknown character 'Z'"),
        ("4/4/4/4\n4/?3/4/4", "board 2, line 2: "),
        ("WW.W\n....\n....\n....\n....", "line 1: unknown character 'W'"),
        ("....\n....\n....\nR..N", "line 4: 'R' in column 1 is a rook"),
        ("....\n....\n.ZW", "line 3: unknown character 'Z'"),
        ("....\n....\nwhat is this\n....", "line 3: "),
        ("3\n2\n..\n..\n1\n.", "line 1: this line promises 3 boards, but the file has 2"),
        ("2\n..\n..\n3\n...\n.Z.\n...\n0", "board 2, line 6: unknown character 'Z'"),
        ("2\n.Z\n..\n1\n.\n0", "board 1, line 2: "),
        ("2\n..\n..\n3\n...\n...\n0", "board 2, line 4: the size line says 3x3"),
        ("2\n..\n..\n3\n", "board 2, line 4: no grid follows this number"),
        ("1\n.\n0\n1\n.", "board 2, line 3: this line closes the boards"),
        ("Q..\n...\n...\n\n.Q.\n..\n...", "board 2, line 6: this row has 2 squares"),
        (
            "{\"rows\":1,\"columns\":1}\n\n{\"rows\":0,\"columns\":1}",
            "board 2, line 3: a 0x1 board",
        ),
        ("{\"rows\":2.5,\"columns\":1}", "2.5 is not a whole number"),
        ("{\"found\":false,\"board\":null}", "has no board"),
    ];
    let faults = (cases.iter().map(|(text, expected)| (text, expected, reading_with(text, ""))))
        .filter(|(_, expected, reading)| !reading.contains(*expected))
        .map(|(text, _, reading)| format!("{text:?}: {reading}"))
        .join("\n");
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn the_limits_are_stated_when_they_are_passed() {
    let cases = [
        ("1\n.\n".repeat(MAX_BOARDS + 1), "the limit is 100,000 a file"),
        ("{\"rows\":1000,\"columns\":1000}\n".repeat(65), "the limit is 64,000,000 squares"),
        ("\n".repeat(text::MAX_LINES + 1), "the limit is 5,000,000 lines"),
        (".\n".repeat(3000), "a 3000x1 board is too large"),
        ("0 ".repeat(1000) + "7", "too large"),
    ];
    for (text, expected) in cases {
        let message = reading_with(&text, "");
        assert!(message.contains(expected), "{message:.200}");
    }
    let most = Collection::read("1\n.\n".repeat(MAX_BOARDS).as_bytes(), &Symbols::default());
    assert_eq!(most.unwrap().entries.len(), MAX_BOARDS);
}

#[test]
fn the_largest_board_reads_back_in_every_format() {
    let mut board = Board::empty(1000, 1000).unwrap();
    let random = &mut fastrand::Rng::with_seed(1);
    for piece in [crate::Piece::Pawn, crate::Piece::Hole, crate::Piece::Queen] {
        board.scatter(piece, 100_000, random);
    }
    let document = Document::from(board);
    for format in [Format::Grid, Format::Fen, Format::Json] {
        let collection = Collection::read(document.write(format).as_bytes(), &Symbols::default());
        assert!(collection.unwrap().entries[0].document == document, "{format}");
    }
}
