//! A time axis with round ticks.

use ratatui::layout::{Position, Rect};

use super::Canvas;

/// The least columns from one tick to the next.
const SPACING: f64 = 7.0;

/// A stretch of a run, in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::tui) struct Period {
    pub start: f64,
    pub end: f64,
}

#[derive(Debug, PartialEq)]
struct Tick {
    column: u16,
    label: String,
}

impl Period {
    pub fn until(end: f64) -> Self {
        Self { start: 0.0, end: end.max(1e-6) }
    }

    pub fn length(self) -> f64 {
        self.end - self.start
    }

    /// The column of `seconds` when the period is `width` columns wide, or the nearest.
    pub fn column(self, seconds: f64, width: u16) -> u16 {
        let column = (seconds - self.start) / self.length() * f64::from(width);
        (column as u16).min(width.saturating_sub(1))
    }

    /// The time in the middle of `column`.
    pub fn seconds(self, column: u16, width: u16) -> f64 {
        self.start + (f64::from(column) + 0.5) / f64::from(width) * self.length()
    }

    /// At multiples of 1, 2 or 5 times a power of ten, all in one unit.
    fn ticks(self, width: u16) -> Vec<Tick> {
        const UNITS: [(&str, f64); 4] = [("s", 1.0), ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9)];
        let (unit, size) =
            UNITS.into_iter().find(|(_, size)| self.end >= *size).unwrap_or(UNITS[3]);
        // Zoomed far in, labels need more digits and so more room.
        let spacing = SPACING.max(f64::from(width) / 14.0) + (self.end / self.length()).log10();
        let least = self.length() / size * spacing / f64::from(width.max(1));
        let power = 10f64.powf(least.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
        let step = steps.into_iter().find(|&step| step >= least).unwrap_or(10.0 * power);
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        let first = (self.start / size / step).ceil();
        let values = (0..width).map(|number| (first + f64::from(number)) * step);
        let tick = |value: f64| Tick {
            column: self.column(value * size, width),
            label: if value == 0.0 { "0".to_owned() } else { format!("{value:.decimals$} {unit}") },
        };
        values.take_while(|value| value * size <= self.end).map(tick).collect()
    }
}

/// Draws the axis on the one row of `area`, each label to the right of its tick.
pub(in crate::tui) fn draw(canvas: &mut Canvas, area: Rect, period: Period) {
    if area.is_empty() {
        return;
    }
    let theme = canvas.theme;
    area.positions().for_each(|at| canvas.put(at, '─', theme.border()));
    for Tick { column, label } in period.ticks(area.width) {
        let x = area.x + column;
        canvas.put(Position::new(x, area.y), '┴', theme.dim());
        let width = label.len() as u16;
        if x + width < area.right() {
            canvas.line(Rect::new(x + 1, area.y, width, 1), canvas.aside(label));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_stay_apart_when_zoomed_in() {
        let labels = |start, end| {
            Period { start, end }.ticks(40).into_iter().map(|tick| tick.label).collect::<Vec<_>>()
        };
        assert_eq!(labels(0.0, 0.246), ["0", "50 ms", "100 ms", "150 ms", "200 ms"]);
        assert_eq!(labels(0.0, 6.8), ["0", "2 s", "4 s", "6 s"]);
        assert_eq!(labels(3.0101, 3.0139), ["3.011 s", "3.012 s", "3.013 s"]);
    }
}
