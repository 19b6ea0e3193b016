//! The pruning rules that `--disable` can switch off.

/// A pruning rule. Switching one off changes the work, never the answer.
///
/// Checkpoints store rules by position, so new ones go at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Rule {
    /// Search only one of the parts that the board's symmetries map onto each other.
    Symmetry,
    /// Jump to the end of a row segment that can take no more queens.
    RowSkip,
    /// Stop when the segments left are too few for the queens to come.
    AtMost,
    /// Stop when too few row segments have a safe square.
    Rows,
    /// Stop when too few column segments have a safe square.
    Columns,
    /// In `peace`, stop when an army has too few safe squares to beat the best.
    Bound,
}

/// The rules in force. All are on by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Rules {
    disabled: u8,
}

impl Rules {
    pub fn without(disabled: &[Rule]) -> Self {
        Self { disabled: disabled.iter().fold(0, |mask, &rule| mask | 1 << rule as u8) }
    }

    pub fn has(self, rule: Rule) -> bool {
        self.disabled & 1 << rule as u8 == 0
    }

    /// What a checkpoint adds to the wording of its problem, since without symmetry the same task
    /// numbers mean other work.
    pub fn symmetry_note(self) -> &'static str {
        if self.has(Rule::Symmetry) { "" } else { ", no symmetry" }
    }

    pub fn toggle(&mut self, rule: Rule) {
        self.disabled ^= 1 << rule as u8;
    }
}
