//! `check`.

use std::io::{BufWriter, Write};

use clap::Args;
use serde_json::{Value, json};

use crate::{
    Error,
    board::{Attacks, Board, Piece, Place, Square},
    cli::{Failure, args::BoardArgs},
    figures::counted,
};

#[derive(Args, Debug)]
#[command(mut_arg("place", |arg| arg.help("The number of queens that the board must have")))]
pub(super) struct CheckArgs {
    /// Print one JSON object a board
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    board: BoardArgs,
}

pub(super) fn run(args: CheckArgs, out: &mut impl Write) -> Result<(), Failure> {
    let wanted = match args.board.place {
        None => None,
        Some(Place::Exactly(queens)) => Some(queens),
        Some(Place::Max | Place::All) => {
            return Err(
                Error::new("check takes a number of queens with --place, not max or all").into()
            );
        }
    };
    let documents = args.board.documents()?;
    let mut out = BufWriter::new(out);
    let mut written = Ok(());
    let mut all_pass = true;
    for (number, document) in (1..).zip(&documents) {
        let verdict = Verdict::on(&document.board, wanted);
        all_pass &= verdict.passes();
        let label = if documents.len() > 1 { format!("board {number}: ") } else { String::new() };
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

struct Verdict {
    rows: usize,
    queens: usize,
    wanted: Option<usize>,
    pair_count: u64,
    /// The first of the pairs that attack each other.
    pairs: Vec<[Square; 2]>,
}

impl Verdict {
    fn on(board: &Board, wanted: Option<usize>) -> Self {
        let attacks = Attacks::on(board);
        Self {
            rows: board.rows(),
            queens: board.pieces(Piece::Queen).count(),
            wanted,
            pair_count: attacks.pair_count(),
            pairs: attacks.into_pairs().take(Attacks::MOST_SHOWN).collect(),
        }
    }

    /// The number that was asked for, if the board has another.
    fn missed(&self) -> Option<usize> {
        self.wanted.filter(|&wanted| wanted != self.queens)
    }

    fn passes(&self) -> bool {
        self.pair_count == 0 && self.missed().is_none()
    }

    fn lines(&self) -> impl Iterator<Item = String> {
        let queens = counted(self.queens, "queen");
        let pair = |[one, other]: &[Square; 2]| {
            format!("{} and {} attack each other", one.name(self.rows), other.name(self.rows))
        };
        let unlisted = self.pair_count - self.pairs.len() as u64;
        let closing = [
            (unlisted > 0).then(|| format!("and {}", counted(unlisted, "more pair"))),
            self.missed().map(|wanted| format!("the board has {queens}, not {wanted}")),
            self.passes().then(|| format!("ok: {queens}, and none attacks another")),
        ];
        self.pairs.iter().map(pair).chain(closing.into_iter().flatten())
    }

    fn json(&self) -> Value {
        json!({
            "valid": self.passes(),
            "queens": self.queens,
            "place": self.wanted,
            "pair_count": self.pair_count.to_string(),
            "pairs": self.pairs,
        })
    }
}
