//! One axis of a chart: the range of its values, and round ticks along it.

use crate::figures::{compact, duration, grouped, percent};

/// Values that are further apart than this factor are ticked at powers of ten, and not of two.
const WIDEST_DOUBLING: f64 = 4096.0;
/// A value may pass the last tick by this part of a step without calling for another.
const OVERSHOOT: f64 = 0.05;
/// The part of an x axis that is left free at each end, so that marks there are whole.
const MARGIN: f64 = 0.03;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scale {
    #[default]
    Linear,
    Logarithmic,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum AxisUnit {
    #[default]
    Ratio,
    Count,
    Seconds,
    /// A part from 0 to 1, shown as a percentage.
    Share,
}

impl AxisUnit {
    /// One measured value.
    pub fn value(self, value: f64) -> String {
        match self {
            Self::Ratio => format!("{value:.2}"),
            Self::Count => compact(value),
            Self::Seconds => duration(value),
            Self::Share => percent(value),
        }
    }

    /// A multiple of `step` on an axis that ends at `top`. All ticks of an axis get the same suffix.
    fn tick(self, value: f64, step: f64, top: f64) -> String {
        let suffixes: &[(f64, &str)] = match self {
            Self::Seconds => &[(1.0, " s"), (1e-3, " ms"), (1e-6, " us"), (1e-9, " ns")],
            Self::Share => &[(0.01, "%")],
            Self::Ratio | Self::Count if top < 1e4 => &[(1.0, "")],
            Self::Ratio | Self::Count => &[(1e12, " T"), (1e9, " G"), (1e6, " M"), (1e3, " k")],
        };
        let fitting = suffixes.iter().find(|(size, _)| top >= *size);
        let (size, suffix) = *fitting.unwrap_or(&suffixes[suffixes.len() - 1]);
        let decimals = (-(step / size).log10() - 1e-9).ceil().max(0.0) as usize;
        match decimals {
            _ if value == 0.0 => "0".to_owned(),
            0 => format!("{}{suffix}", grouped((value / size).round())),
            _ => format!("{:.decimals$}{suffix}", value / size),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ChartTick {
    /// From 0 at the start of the axis to 1 at its end.
    pub at: f64,
    pub label: String,
}

pub(crate) struct ChartAxis {
    scale: Scale,
    /// The values at the two ends.
    low: f64,
    high: f64,
    /// The values that have a tick, with their labels.
    marks: Vec<(f64, String)>,
}

impl ChartAxis {
    /// From 0 to a round value that covers `highest`, in steps of 1, 2 or 5 times a power of ten.
    pub fn from_zero(highest: f64, unit: AxisUnit, most_ticks: usize) -> Self {
        let highest = if highest > 0.0 { highest } else { 1.0 };
        let finest = match unit {
            AxisUnit::Count => 1.0,
            AxisUnit::Share => 0.01,
            AxisUnit::Ratio | AxisUnit::Seconds => 1e-9,
        };
        let least = (highest / (most_ticks.max(2) as f64 - 1.0 + OVERSHOOT)).max(finest);
        let power = 10f64.powf(least.log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
        let step = steps.find(|&step| step >= least).unwrap_or(10.0 * power);
        let last = (highest / step - OVERSHOOT).ceil().max(1.0);
        let top = last * step;
        let values = (0..=last as u32).map(|number| f64::from(number) * step);
        let marks = values.map(|value| (value, unit.tick(value, step, top))).collect();
        Self { scale: Scale::Linear, low: 0.0, high: top.max(highest), marks }
    }

    /// The same axis, ending at `high` and without the ticks beyond it.
    pub fn ending_at(mut self, high: f64) -> Self {
        if high > self.low {
            self.high = high;
            self.marks.retain(|&(value, _)| value <= high);
        }
        self
    }

    /// Whole numbers such as workers, with ticks at the multiples of a power of two.
    pub(super) fn of_whole_numbers(lowest: f64, highest: f64, most_ticks: usize) -> Self {
        let gaps = most_ticks.max(2) as f64 - 1.0;
        let step = ((highest - lowest) / gaps).max(1.0).log2().ceil().exp2();
        let first = (lowest / step).ceil() * step;
        let multiples = std::iter::successors(Some(first), |value| Some(value + step));
        let mut values: Vec<f64> = multiples.take_while(|&value| value <= highest).collect();
        if first - lowest >= 0.5 * step && values.len() < most_ticks {
            values.insert(0, lowest);
        }
        let marks = values.into_iter().map(|value| (value, grouped(value))).collect();
        let margin = if highest > lowest { MARGIN * (highest - lowest) } else { 1.0 };
        Self { scale: Scale::Linear, low: lowest - margin, high: highest + margin, marks }
    }

    /// Ticks at powers of two, or of ten over a wide range. `lowest` must be positive.
    pub(super) fn logarithmic(
        lowest: f64,
        highest: f64,
        unit: AxisUnit,
        most_ticks: usize,
    ) -> Self {
        let base: f64 = if highest / lowest > WIDEST_DOUBLING { 10.0 } else { 2.0 };
        // A value a little below a power, such as a speed-up of 0.98, adds no empty step.
        let first = (lowest.log(base) + 0.2).floor();
        let last = (highest.log(base) - OVERSHOOT).ceil().max(first + 1.0);
        let stride = ((last - first) / (most_ticks.max(2) as f64 - 1.0)).ceil();
        let powers = (first as i32..=last as i32).step_by(stride as usize);
        let mark = |value: f64| {
            let last_digit = if value < 1.0 && base == 2.0 { value / 4.0 } else { value };
            (value, unit.tick(value, last_digit, value))
        };
        Self {
            scale: Scale::Logarithmic,
            low: base.powf(first).min(lowest),
            high: base.powf(last).max(highest),
            marks: powers.map(|power| mark(base.powi(power))).collect(),
        }
    }

    /// One slot of equal width for each name.
    pub(super) fn of_names(names: &[String]) -> Self {
        let marks = (0..).map(f64::from).zip(names.iter().cloned()).collect();
        Self { scale: Scale::Linear, low: -0.5, high: names.len().max(1) as f64 - 0.5, marks }
    }

    /// Where `value` lies, from 0 to 1.
    pub fn position(&self, value: f64) -> f64 {
        let value = value.clamp(self.low, self.high);
        match self.scale {
            Scale::Linear => (value - self.low) / (self.high - self.low),
            Scale::Logarithmic => (value / self.low).log(self.high / self.low),
        }
    }

    pub fn ticks(&self) -> Vec<ChartTick> {
        let tick = |(value, label): &(f64, String)| ChartTick {
            at: self.position(*value),
            label: label.clone(),
        };
        self.marks.iter().map(tick).collect()
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn labels(ruler: ChartAxis) -> String {
        ruler.ticks().into_iter().map(|tick| tick.label).join(" | ")
    }

    #[test]
    fn ticks_are_round_and_share_a_unit() {
        let from_zero = |highest, unit| labels(ChartAxis::from_zero(highest, unit, 5));
        assert_eq!(from_zero(8.64, AxisUnit::Ratio), "0 | 5 | 10");
        assert_eq!(from_zero(1.9, AxisUnit::Ratio), "0 | 0.5 | 1.0 | 1.5 | 2.0");
        assert_eq!(from_zero(0.246, AxisUnit::Seconds), "0 | 100 ms | 200 ms | 300 ms");
        assert_eq!(from_zero(1.004, AxisUnit::Share), "0 | 50% | 100%");
        assert_eq!(from_zero(1e-9, AxisUnit::Share), "0 | 1%");
        assert_eq!(from_zero(2.0, AxisUnit::Count), "0 | 1 | 2");
        assert_eq!(from_zero(31_000.0, AxisUnit::Count), "0 | 10 k | 20 k | 30 k | 40 k");
    }

    #[test]
    fn workers_are_ticked_at_powers_of_two() {
        assert_eq!(labels(ChartAxis::of_whole_numbers(1.0, 16.0, 6)), "1 | 4 | 8 | 12 | 16");
        assert_eq!(labels(ChartAxis::of_whole_numbers(3.0, 3.0, 6)), "3");
        assert_eq!(
            labels(ChartAxis::logarithmic(0.98, 256.0, AxisUnit::Ratio, 5)),
            "1 | 4 | 16 | 64 | 256"
        );
        assert_eq!(
            labels(ChartAxis::logarithmic(13.0, 9e5, AxisUnit::Count, 9)),
            "10 | 100 | 1,000 | 10 k | 100 k | 1 M"
        );
    }
}
