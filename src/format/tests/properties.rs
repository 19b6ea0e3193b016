//! Seeded properties: what is written reads back, and nothing makes a reader panic.

use itertools::Itertools;
use proptest::{prelude::*, test_runner::RngSeed};

use super::{kinds::ONE_BOARD, *};
use crate::board::{Piece, naive};

fn documents_in(text: &str, symbols: &str) -> Result<Vec<Document>, String> {
    let symbols = symbols.parse().unwrap_or_default();
    let collection =
        Collection::read(text.as_bytes(), &symbols).map_err(|error| error.to_string())?;
    Ok(collection.entries.into_iter().map(|entry| entry.document).collect())
}

/// A board whose queens may attack each other.
fn any_board(random: &mut fastrand::Rng, longest: usize) -> Board {
    let mut board = naive::random_board(random, longest);
    board.scatter(Piece::Queen, random.usize(..3), random);
    board
}

/// Whatever is read can be written and read again, and an error is one printable line.
fn check_outcome(bytes: &[u8], symbols: &str) -> Result<(), TestCaseError> {
    match Collection::read(bytes, &symbols.parse().unwrap_or_default()) {
        Ok(collection) => {
            let documents =
                collection.entries.into_iter().map(|entry| entry.document).collect_vec();
            prop_assert!(!documents.is_empty());
            prop_assert_eq!(documents_in(&write_all(&documents, Format::Fen), ""), Ok(documents));
        }
        Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
    }
    if let Ok(document) = read(bytes) {
        let queens = document.board.pieces(Piece::Queen).collect_vec();
        prop_assert!(naive::is_solution(&document.board, &queens));
    }
    Ok(())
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
    fn several_boards_read_back(seed: u64, boards in 1..5usize, longest in 1..7usize) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut document = || Document {
            board: any_board(random, longest),
            place: (random.u8(..4) == 0).then(|| Place::Exactly(random.usize(..9))),
        };
        let documents = (0..boards).map(|_| document()).collect_vec();
        for format in [Format::Grid, Format::Fen, Format::Json] {
            let text = write_all(&documents, format);
            prop_assert_eq!(&documents_in(&text, ""), &Ok(documents.clone()), "{}", text);
        }
    }

    #[test]
    fn contest_files_read_back(seed: u64, boards in 1..5usize, is_counted: bool, gap in "\n?", separator in " ?") {
        let random = &mut fastrand::Rng::with_seed(seed);
        let documents = (0..boards).map(|_| Document::from(any_board(random, 13))).collect_vec();
        let case = |Document { board, .. }: &Document| {
            let size = [board.rows(), board.columns()].iter().dedup().join(" ");
            let rows = grid(board).lines().map(|row| row.chars().join(&separator)).join("\n");
            format!("{size}\n{rows}\n{gap}")
        };
        let cases = documents.iter().map(case).join("");
        let text = if is_counted { format!("{boards}\n{gap}{cases}") } else { format!("{cases}0\n") };
        prop_assert_eq!(documents_in(&text, ""), Ok(documents), "{}", text);
    }

    #[test]
    fn listed_solutions_read_back(seed: u64, place in 1..4usize) {
        let board = naive::random_board(&mut fastrand::Rng::with_seed(seed), 5);
        let solutions = naive::solutions(&board, place);
        let documents = solutions.iter().map(|queens| Document::from(board.with_queens(queens))).collect_vec();
        let text = documents.iter().map(|document| document.write(Format::Grid)).join("\n");
        prop_assume!(!text.is_empty());
        let collection = Collection::read(text.as_bytes(), &Symbols::default()).unwrap();
        // Thin boards that add up to one sound board are one board, and a notice says so.
        if collection.entries.len() < documents.len() {
            prop_assert!(collection.entries[0].document.board.validate().is_ok() && !collection.notices.is_empty(), "{}", text);
        } else {
            prop_assert_eq!(documents_in(&text, ""), Ok(documents), "{}", text);
        }
    }

    #[test]
    fn other_symbols_read_back(seed: u64, alphabet in prop::sample::select(vec!["0123", "1029", "oWHK", "PxQ.", "0#X*", "+-=~"]), separator in "[ ,]?", is_sized: bool) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let board = any_board(random, 12).resized(random.usize(4..13), random.usize(4..13)).unwrap();
        let alphabet = alphabet.chars().collect_vec();
        let symbols = alphabet.iter().zip(["free", "pawn", "hole", "queen"]).map(|(mark, meaning)| format!("{mark}={meaning}")).join(",");
        let row = |row: &str| row.chars().map(|mark| alphabet[".PxQ".find(mark).unwrap()]).join(&separator);
        let size = if is_sized { format!("{} {}\n", board.rows(), board.columns()) } else { String::new() };
        let text = size + &grid(&board).lines().map(row).join("\n");
        prop_assert_eq!(documents_in(&text, &symbols), Ok(vec![board.into()]), "{}", text);
    }

    #[test]
    fn no_input_panics_or_gives_an_invalid_board(
        bytes in prop_oneof![
            prop::collection::vec(any::<u8>(), 0..200),
            "[.PQx#*0-9a-d ,;|\t\n/+_\"♛-]{0,60}".prop_map(String::into_bytes),
            "[012 \n]{0,40}".prop_map(String::into_bytes),
            "[\\[\\]{}()|,\"'.Q01é\n]{0,30}".prop_map(String::into_bytes),
            "(letting |num\\(|block\\(|queen\\(|n|init|blocks|diags|=|\\[|\\]|,|;|\\)|\\.|[0-9]{1,21}|\n){0,30}".prop_map(String::into_bytes),
        ],
        symbols in "([01Xé.]=pawn)?",
    ) {
        check_outcome(&bytes, &symbols)?;
    }

    #[test]
    fn no_damaged_file_panics(seed: u64, symbols in "([01Xé.]=pawn)?") {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut sample = || random.choice(ONE_BOARD.iter().flat_map(|(_, texts)| *texts).collect_vec()).unwrap().chars().collect_vec();
        let mut text = sample();
        let other = sample();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=text.len());
            let end = (start + random.usize(..4)).min(text.len());
            let patch = other.iter().skip(random.usize(..other.len())).take(random.usize(..12));
            text.splice(start..end, patch.copied());
        }
        check_outcome(String::from_iter(text).as_bytes(), &symbols)?;
    }
}
