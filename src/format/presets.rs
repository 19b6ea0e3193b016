//! The boards that are built into the program.

use super::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Preset {
    pub name: &'static str,
    /// A grid whose first line is a comment on why it is worth a look.
    text: &'static str,
}

macro_rules! presets {
    ($($name:literal),*) => {
        &[$(Preset { name: $name, text: include_str!(concat!("../../assets/presets/", $name, ".txt")) }),*]
    };
}

pub(crate) const ALL: &[Preset] = presets!(
    "classic",
    "nine-queens",
    "nauck",
    "diamond",
    "pinwheel",
    "heart",
    "rooms",
    "trillions",
    "uneven",
    "classroom",
    "workout",
    "marathon",
    "nineteen"
);

impl Preset {
    pub fn named(name: &str) -> Option<Self> {
        ALL.iter().copied().find(|preset| preset.name == name)
    }

    pub fn blurb(self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("// ")
    }

    pub fn document(self) -> Document {
        super::read(self.text.as_bytes()).expect("the tests read every preset")
    }
}
