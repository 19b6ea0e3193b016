//! A finished count, in words and as a chart.

use itertools::Itertools;
use ratatui::layout::Rect;

use crate::{
    Count,
    board::Place,
    figures::{compact, counted, grouped},
    problem::{
        Question,
        count::{SizeCount, Sums},
    },
    tui::widgets::{Canvas, take_top},
};

pub(super) struct Answer {
    place: Place,
    unique: bool,
    /// At least one, by rising queens.
    sizes: Vec<SizeCount>,
    pub index_seconds: Option<f64>,
}

impl Answer {
    pub fn new(question: &Question, sums: &Sums) -> Self {
        let Question { place, unique, .. } = *question;
        Self { place, unique, sizes: sums.answer(place), index_seconds: sums.index_seconds }
    }

    fn largest(&self) -> &SizeCount {
        &self.sizes[self.sizes.len() - 1]
    }

    pub fn total(&self) -> Count {
        self.sizes.iter().map(|size| &size.solutions).sum()
    }

    pub fn is_none(&self) -> bool {
        self.total().is_zero()
    }

    /// The solutions that stepping goes through, which a count up to symmetry does not tell.
    pub fn listed(&self) -> Option<Count> {
        (!self.unique).then(|| self.largest().solutions.clone())
    }

    pub fn verdict(&self) -> String {
        let solutions =
            counted(self.total(), if self.unique { "unique solution" } else { "solution" });
        let most = self.largest().queens;
        match self.place {
            Place::Exactly(_) => solutions,
            Place::Max => format!("{solutions} with {}, the most that fit", counted(most, "queen")),
            Place::All => format!("{solutions} with 0 to {} queens", grouped(most)),
        }
    }

    /// If there are several numbers of queens, charts their solutions at the top of `area`.
    pub fn draw_sizes(&self, canvas: &mut Canvas, area: &mut Rect) {
        let sizes = &self.sizes;
        let Some(peak) =
            sizes.iter().max_by_key(|size| &size.solutions).filter(|_| sizes.len() > 1)
        else {
            return;
        };
        let mut inner = canvas.panel(
            take_top(area, (area.height / 3).clamp(7, 14)),
            "Solutions by queens, log scale",
            &format!("peak {} at {}", compact(peak.solutions.to_f64()), peak.queens),
        );
        let width = usize::from(inner.width);
        let each = (width / sizes.len()).max(1);
        let shown = (each * sizes.len()).min(width);
        let height = |x: usize| {
            let is_gap = each > 1 && x % each == each - 1;
            if is_gap { 0.0 } else { bits(&sizes[x * sizes.len() / shown]) / bits(peak) }
        };
        let height_above_labels = inner.height.saturating_sub(1);
        let bars = Rect { width: shown as u16, ..take_top(&mut inner, height_above_labels) };
        canvas.area_graph(bars, &(0..shown).map(height).collect_vec(), canvas.theme.accent());
        let last = self.largest();
        let end = format!("{}: {}", last.queens, compact(last.solutions.to_f64()));
        canvas.line(inner, canvas.aside(format!("0{end:>0$}", shown.saturating_sub(1))));
    }
}

/// The binary digits of a count.
fn bits(size: &SizeCount) -> f64 {
    if size.solutions.is_zero() { 0.0 } else { size.solutions.to_f64().min(1e300).log2() + 1.0 }
}
