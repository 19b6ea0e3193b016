//! The screen's numbered sections, and the views inside them.

use strum::VariantArray;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::VariantArray)]
pub(super) enum Section {
    Board,
    Inspect,
    Compare,
    Puzzles,
}

impl Section {
    /// The key that opens it.
    pub fn digit(self) -> char {
        char::from(b'1' + self as u8)
    }

    /// What a person comes to it for.
    pub fn purpose(self) -> &'static str {
        match self {
            Self::Board => "place pawns, solve, watch the threads",
            Self::Inspect => "see what happened in a run",
            Self::Compare => "find which way is faster, and why",
            Self::Puzzles => "place the queens yourself, and more",
        }
    }

    pub fn views(self) -> impl Iterator<Item = ViewId> {
        ViewId::VARIANTS.iter().copied().filter(move |view| view.section() == self)
    }
}

/// Within a section, in the order in which Tab visits them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display, strum::VariantArray)]
pub(super) enum ViewId {
    #[default]
    Solve,
    #[strum(to_string = "Your program")]
    Program,
    Tree,
    Timeline,
    #[strum(to_string = "Speed-up")]
    SpeedUp,
    Steps,
    Race,
    Sweeps,
    #[strum(to_string = "By hand")]
    Play,
    #[strum(to_string = "Armies")]
    Peace,
    #[strum(to_string = "N+k queens")]
    Separate,
}

impl ViewId {
    pub fn section(self) -> Section {
        match self {
            Self::Solve | Self::Program => Section::Board,
            Self::Tree | Self::Timeline | Self::SpeedUp | Self::Steps => Section::Inspect,
            Self::Race | Self::Sweeps => Section::Compare,
            Self::Play | Self::Peace | Self::Separate => Section::Puzzles,
        }
    }

    /// What it shows, to follow its name in the list of actions.
    pub fn purpose(self) -> &'static str {
        match self {
            Self::Solve => "the board, its count and the threads",
            Self::Program => "watch and check your own",
            Self::Tree => "who searched which part",
            Self::Timeline => "each worker's tasks over time",
            Self::SpeedUp => "work, span and more cores",
            Self::Steps => "a search, one queen at a time",
            Self::Race => "four schedulers side by side",
            Self::Sweeps => "charts of timed runs",
            Self::Play => "play the puzzle yourself",
            Self::Peace => "peaceable queens of two colours",
            Self::Separate => "the solver places pawns too",
        }
    }

    /// Whether it shows the latest run of another view, and has none of its own.
    pub fn shows_latest_run(self) -> bool {
        matches!(self, Self::Tree | Self::Timeline | Self::SpeedUp)
    }

    /// Whether its work is about the board in the editor, so that an edit ends it.
    pub fn follows_edits(self) -> bool {
        !matches!(self, Self::Program | Self::Separate)
    }
}
