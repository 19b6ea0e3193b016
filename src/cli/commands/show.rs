//! `show`.

use std::io::Write;

use clap::Args;
use itertools::Itertools;

use crate::{
    Error,
    board::{Attacks, Board, Square},
    cli::{
        Failure,
        args::{BoardArgs, one_of, refuse_with_several},
        output::note,
    },
    figures::counted,
    format::{self, Entry, Format, Picture},
};

/// The most pairs of a board that a notice names, and the most boards that get one.
const MOST_NAMED: usize = 20;

#[derive(Args, Debug)]
pub(super) struct ShowArgs {
    /// The format to print
    #[arg(long, default_value_t, value_parser = one_of::<Format>())]
    format: Format,
    #[command(flatten)]
    board: BoardArgs,
}

pub(super) fn run(args: ShowArgs, out: &mut impl Write) -> Result<(), Failure> {
    args.board.check_outputs(&[])?;
    let entries = args.board.positions()?;
    if args.format == Format::Svg {
        refuse_with_several(entries.len(), "--format svg")?;
    }
    if entries.iter().any(|entry| entry.armies.is_some()) {
        let texts: Vec<_> =
            entries.iter().map(|entry| with_armies(entry, args.format)).try_collect()?;
        return Ok(out.write_all(texts.join("\n").as_bytes())?);
    }
    let documents = entries.into_iter().map(|entry| entry.document).collect_vec();
    out.write_all(format::write_all(&documents, args.format).as_bytes())?;
    let notices = (1..).zip(&documents).filter_map(|(number, document)| {
        let label = if documents.len() > 1 { format!("board {number}: ") } else { String::new() };
        Some(format!("note: {label}{}", attacks_in_words(&document.board)?))
    });
    notices.take(MOST_NAMED).for_each(|notice| note(&notice));
    Ok(())
}

fn with_armies(entry: &Entry, format: Format) -> Result<String, Error> {
    let board = &entry.document.board;
    let armies = entry.armies.clone().unwrap_or_default();
    match format {
        Format::Grid => Ok(armies.grid(board)),
        Format::Svg => {
            Ok(Picture { white: &armies.white, black: &armies.black, ..Picture::of(board) }.svg())
        }
        Format::Fen | Format::Json => Err(Error::new("armies are shown only as a grid or as SVG")),
    }
}

fn attacks_in_words(board: &Board) -> Option<String> {
    let attacks = Attacks::on(board);
    let unnamed = attacks.pair_count().checked_sub(1)?.saturating_sub(MOST_NAMED as u64 - 1);
    let name = |pair: [Square; 2]| pair.map(|queen| queen.name(board.rows())).join(" and ");
    let mut pairs = attacks.into_pairs().take(MOST_NAMED).map(name).collect_vec();
    pairs.extend((unnamed > 0).then(|| counted(unnamed, "more pair")));
    Some(format!("queens attack each other: {}", pairs.join(", ")))
}
