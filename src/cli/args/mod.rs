//! The groups of options that several commands share.

mod board;
mod method;

use std::{path::PathBuf, str::FromStr};

pub(super) use board::{BoardArgs, refuse_with_several};
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
pub(super) use method::{MethodArgs, RuleArgs, WorkerArgs};
use strum::VariantArray;

use crate::{
    Error,
    problem::Question,
    store::{NamedPath, check_outputs},
};

impl BoardArgs {
    /// The question, for a command that can do without a board. Fails if options change a board
    /// but none is given, since they would otherwise be ignored.
    pub fn optional_question(&self) -> Result<Option<Question>, Error> {
        if self.is_given() && !self.has_source() {
            return Err(Error::new(
                "no board is given, but --pawn, --hole, --queen, --place and --board need one: \
                 name a file, or use -n SIZE or --preset NAME",
            ));
        }
        self.has_source().then(|| self.question(false)).transpose()
    }

    /// Fails now, and not after a long run, if one of `outputs` cannot be written or would destroy
    /// the board file or another output.
    pub fn check_outputs(&self, outputs: &[NamedPath]) -> Result<(), Error> {
        let file = self.path().unwrap_or_else(|| "-".into());
        check_outputs(&[("the board file", Some(&file))], outputs)
    }
}

/// Reads one of an enum's names, and lists them in help and completions.
pub(super) fn one_of<
    T: VariantArray + FromStr<Err = strum::ParseError> + Into<&'static str> + Copy + Send + Sync,
>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::VARIANTS.iter().map(|&variant| variant.into()))
        .try_map(|name| name.parse::<T>())
}

#[derive(Args, Debug)]
pub(crate) struct CountingArgs {
    /// Count up to the board's own symmetries
    #[arg(long)]
    pub unique: bool,
    /// Save progress to FILE every few seconds, and resume from it
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
}

impl CountingArgs {
    pub fn checkpoint_file(&self) -> NamedPath<'_> {
        ("--checkpoint", self.checkpoint.as_deref())
    }
}

#[derive(Args, Debug)]
pub(crate) struct OutputArgs {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Also draw the result as SVG
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

impl OutputArgs {
    pub fn svg_file(&self) -> NamedPath<'_> {
        ("--svg", self.svg.as_deref())
    }
}
