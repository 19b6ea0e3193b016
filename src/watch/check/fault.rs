//! What a program can get wrong, and the words for it.

use num_bigint::BigInt;

use crate::{
    board::Square,
    figures::{counted, grouped},
    watch::tasks::queens_name,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum FaultKind {
    Missed,
    Repeated,
    Miscounted,
    /// The tasks are right, but the printed count is not.
    Sum,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    /// The first queens of its subtree. There are none if it concerns the whole tree.
    pub queens: Vec<Square>,
    pub expected: BigInt,
    /// What the subtree added to the total. A task with no count is taken to be right.
    pub got: BigInt,
    /// How often the subtree was done.
    pub times: usize,
    /// A sentence on the likely cause.
    pub cause: Option<&'static str>,
}

impl Fault {
    pub(super) fn of_whole_tree(
        kind: FaultKind,
        expected: BigInt,
        got: BigInt,
        cause: Option<&'static str>,
    ) -> Self {
        Self { kind, queens: Vec::new(), expected, got, times: 1, cause }
    }

    /// Its subtree in a few words, on a board with `rows` rows.
    fn subject(&self, rows: usize) -> String {
        let name = queens_name(&self.queens, rows);
        let squares: Vec<String> = self.queens.iter().map(|queen| queen.name(rows)).collect();
        match &squares[..] {
            [] => "the whole tree".to_owned(),
            _ if name == squares.join(",") => format!("subtree {name}"),
            _ => format!("subtree {name} ({})", squares.join(" ")),
        }
    }

    pub fn describe(&self, rows: usize) -> String {
        let subject = self.subject(rows);
        let subject = subject[..1].to_uppercase() + &subject[1..];
        let holds = counted(&self.expected, "solution");
        let got = signed(&self.got);
        let fact = match self.kind {
            FaultKind::Missed => format!("{subject} was missed. It holds {holds}."),
            FaultKind::Repeated => {
                let times =
                    if self.times == 2 { "twice".to_owned() } else { counted(self.times, "time") };
                format!("{subject} was counted {times}. It holds {holds}, and added {got}.")
            }
            FaultKind::Miscounted => {
                format!(
                    "{subject} was miscounted. It holds {holds}, but the program reported {got}."
                )
            }
            FaultKind::Sum => format!(
                "The sum is at fault. The tasks hold {holds} together, but the program printed {got}."
            ),
        };
        self.cause.map_or(fact.clone(), |cause| format!("{fact} {cause}"))
    }
}

/// Digits in groups, after the sign.
pub(crate) fn signed(number: &BigInt) -> String {
    let sign = if *number < BigInt::ZERO { "-" } else { "" };
    format!("{sign}{}", grouped(number.magnitude()))
}
