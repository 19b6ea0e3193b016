//! The kinds of file that a view can be exported as.

use std::path::Path;

use itertools::Itertools;

use crate::{Error, format::Format, lab::SlideFormat};

/// The ending of a file's name, which chooses its format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub(super) enum FileEnding {
    Svg,
    Csv,
    Json,
    Txt,
    Fen,
}

impl FileEnding {
    /// The format of a board in such a file.
    pub fn board_format(self) -> Format {
        match self {
            Self::Svg => Format::Svg,
            Self::Json => Format::Json,
            Self::Fen => Format::Fen,
            Self::Txt | Self::Csv => Format::Grid,
        }
    }

    pub fn slide_format(self) -> Option<SlideFormat> {
        match self {
            Self::Svg => Some(SlideFormat::Svg),
            Self::Csv => Some(SlideFormat::Csv),
            Self::Json => Some(SlideFormat::Json),
            Self::Txt | Self::Fen => None,
        }
    }
}

/// What the view in front would export.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Exportable {
    /// One word, which is the suggested name too.
    pub noun: &'static str,
    /// The first is suggested.
    pub endings: &'static [FileEnding],
}

impl Exportable {
    pub const BOARD: Self = Self {
        noun: "board",
        endings: &[FileEnding::Svg, FileEnding::Txt, FileEnding::Fen, FileEnding::Json],
    };

    /// A picture for a slide, or its data.
    pub const fn slide(noun: &'static str) -> Self {
        Self { noun, endings: &[FileEnding::Svg, FileEnding::Csv, FileEnding::Json] }
    }

    pub fn suggested_name(self) -> String {
        format!("{}.{}", self.noun, self.endings[0])
    }

    /// Such as `.svg, .csv or .json`.
    pub fn choices(self) -> String {
        let mut names = self.endings.iter().map(|ending| format!(".{ending}")).collect_vec();
        let last = names.pop().unwrap_or_default();
        if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) }
    }

    /// The ending of `path`, if it is one that fits.
    pub fn ending_of(self, path: &Path) -> Result<FileEnding, Error> {
        let ending = path.extension().and_then(|ending| ending.to_str()?.parse().ok());
        ending.filter(|ending| self.endings.contains(ending)).ok_or_else(|| {
            Error::new(format!("to export the {}, end the name with {}", self.noun, self.choices()))
        })
    }
}
