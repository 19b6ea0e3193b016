//! `check`: whether queens attack each other, or whether two armies are at peace.

use std::io::{BufWriter, Write};

use clap::Args;
use serde_json::{Value, json};

use crate::{
    Error,
    board::{Armies, Attacks, Piece, Place, Square},
    cli::{Failure, args::BoardArgs},
    figures::{counted, grouped},
    format::{Document, Entry},
};

#[derive(Args, Debug)]
#[command(mut_arg("place", |arg| arg.help("The number of queens that the board, or the smaller of two armies, must have")))]
pub(super) struct CheckArgs {
    /// Print one JSON object a board
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    board: BoardArgs,
}

pub(super) fn run(args: CheckArgs, out: &mut impl Write) -> Result<(), Failure> {
    args.board.check_outputs(&[])?;
    let wanted = match args.board.place {
        None => None,
        Some(Place::Exactly(queens)) => Some(queens),
        Some(Place::Max | Place::All) => {
            return Err(
                Error::new("check takes a number of queens with --place, not max or all").into()
            );
        }
    };
    let entries = args.board.answers()?;
    let mut out = BufWriter::new(out);
    let mut written = Ok(());
    let mut all_pass = true;
    for (number, entry) in (1..).zip(&entries) {
        let verdict = BoardCheck::on(entry, wanted);
        all_pass &= verdict.passes();
        let label = if entries.len() > 1 { format!("board {number}: ") } else { String::new() };
        written = written.and_then(|()| {
            if args.json {
                writeln!(out, "{}", verdict.json())
            } else {
                verdict.lines().try_for_each(|line| writeln!(out, "{label}{line}"))
            }
        });
    }
    // The exit status is the answer, even if the reader has closed the pipe.
    let written = written.and_then(|()| out.flush());
    if all_pass { Ok(written?) } else { Err(Failure::CheckFailed) }
}

struct BoardCheck<'a> {
    rows: usize,
    queens: usize,
    armies: Option<&'a Armies>,
    wanted: Option<usize>,
    pair_count: u64,
    /// The first of the pairs that attack each other. Of armies, only queens of two colours do.
    pairs: Vec<[Square; 2]>,
}

impl<'a> BoardCheck<'a> {
    fn on(entry: &'a Entry, wanted: Option<usize>) -> Self {
        let Document { board, place } = &entry.document;
        let rows = board.rows();
        let Some(armies) = &entry.armies else {
            let attacks = Attacks::on(board);
            return Self {
                rows,
                queens: board.pieces(Piece::Queen).count(),
                armies: None,
                wanted,
                pair_count: attacks.pair_count(),
                pairs: attacks.into_pairs().take(Attacks::MOST_SHOWN).collect(),
            };
        };
        Self {
            rows,
            queens: armies.white.len() + armies.black.len(),
            armies: Some(armies),
            // The size that stands above the armies is a claim about them, so it is checked too.
            wanted: if let Some(Place::Exactly(size)) = *place { Some(size) } else { None },
            pair_count: armies.hostile_count(board),
            pairs: armies.hostile_pairs(board).take(Attacks::MOST_SHOWN).collect(),
        }
    }

    /// The number that was asked for, if the board has another.
    fn missed(&self) -> Option<usize> {
        self.wanted.filter(|&wanted| wanted != self.armies.map_or(self.queens, Armies::size))
    }

    fn passes(&self) -> bool {
        self.pair_count == 0 && self.missed().is_none()
    }

    fn lines(&self) -> impl Iterator<Item = String> {
        let (queens, praise) = match self.armies {
            Some(Armies { white, black }) => {
                let (white, black) = (grouped(white.len()), counted(black.len(), "black queen"));
                (format!("{white} white and {black}"), " are at peace")
            }
            None => (counted(self.queens, "queen"), ", and none attacks another"),
        };
        let each = if self.armies.is_some() { " of each" } else { "" };
        let pair = |[one, other]: &[Square; 2]| {
            format!("{} and {} attack each other", one.name(self.rows), other.name(self.rows))
        };
        let unlisted = self.pair_count - self.pairs.len() as u64;
        let closing = [
            (unlisted > 0).then(|| format!("and {}", counted(unlisted, "more pair"))),
            self.missed().map(|wanted| format!("the board has {queens}, not {wanted}{each}")),
            self.passes().then(|| format!("ok: {queens}{praise}")),
        ];
        self.pairs.iter().map(pair).chain(closing.into_iter().flatten())
    }

    fn json(&self) -> Value {
        let mut result = json!({
            "valid": self.passes(),
            "queens": self.queens,
            "place": self.wanted,
            "pair_count": self.pair_count.to_string(),
            "pairs": self.pairs,
        });
        if let Some(Armies { white, black }) = self.armies {
            result["armies"] = json!([white.len(), black.len()]);
        }
        result
    }
}
