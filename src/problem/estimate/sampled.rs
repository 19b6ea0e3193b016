//! Sampled figures: how independent measurements are averaged, and how the result is written.

use std::f64::consts::LN_10;

use crate::{Count, figures::grouped};

/// No error is given as less than this, since the arithmetic itself rounds.
const LEAST_ERROR: f64 = 1e-12;
/// With a larger error a few populations decide the mean, and the error itself is unsure.
const ROUGH_ERROR: f64 = 0.3;
const MOST_DIGITS: i32 = 6;

/// A number above 0 that is known from a sample. It may be too large for a float.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sampled {
    pub ln: f64,
    /// One standard error, as a share of the number.
    pub error: f64,
}

impl Sampled {
    /// A count that needed no sampling, unless it is 0.
    pub fn exactly(count: &Count) -> Option<Self> {
        (!count.is_zero()).then(|| Self { ln: ln_count(count), error: LEAST_ERROR })
    }

    /// The number, or the largest float if it is beyond that.
    pub fn value(self) -> f64 {
        libm::exp(self.ln).min(f64::MAX)
    }

    pub fn log10(self) -> f64 {
        self.ln / LN_10
    }

    /// Whether only the order of magnitude can be trusted.
    pub fn is_rough(self) -> bool {
        self.error > ROUGH_ERROR
    }

    /// The number down to the digit where its error begins, and never below 1.
    fn rounded(self) -> Rounded {
        let log10 = self.log10().max(0.0);
        let error_place = (log10 + libm::log10(self.error)).floor() as i32;
        let exponent = log10.floor() as i32;
        let digits = (exponent - error_place + 1).clamp(1, MOST_DIGITS).min(exponent + 1);
        let leading = libm::exp10(log10 - f64::from(exponent - digits + 1)).round();
        if leading >= libm::exp10(digits.into()) {
            return Rounded { leading: leading / 10.0, digits, exponent: exponent + 1 };
        }
        Rounded { leading, digits, exponent }
    }

    /// The digits that the sample supports, for programs too: `14190`, `3.605e11`.
    pub fn numeral(self) -> String {
        let rounded = self.rounded();
        match rounded.exponent {
            ..6 => rounded.in_units_of(0),
            exponent => format!("{}e{exponent}", rounded.in_units_of(exponent)),
        }
    }

    /// The digits that the sample supports: `14,190`, `360.5 billion`, `2.35e17`.
    pub fn in_words(self) -> String {
        let rounded = self.rounded();
        match rounded.exponent {
            ..6 => grouped(rounded.in_units_of(0)),
            6..9 => format!("{} million", rounded.in_units_of(6)),
            9..12 => format!("{} billion", rounded.in_units_of(9)),
            12..15 => format!("{} trillion", rounded.in_units_of(12)),
            _ => self.numeral(),
        }
    }

    /// `about 14,190 ± 0.2%`.
    pub fn describe(self) -> String {
        let how_near = if self.is_rough() { "very roughly" } else { "about" };
        format!("{how_near} {} ± {}", self.in_words(), error_percent(self.error))
    }
}

/// A number as its `leading` digits, the first of which stands for ten to the `exponent`.
struct Rounded {
    leading: f64,
    digits: i32,
    exponent: i32,
}

impl Rounded {
    /// The number divided by ten to the `power`.
    fn in_units_of(&self, power: i32) -> String {
        let last_place = self.exponent - power + 1 - self.digits;
        let decimals = (-last_place).max(0) as usize;
        format!("{:.decimals$}", self.leading * libm::exp10(last_place.into()))
    }
}

/// An error as a percentage, rounded up: `0.08%`, `1.4%`, `25%`.
pub(crate) fn error_percent(error: f64) -> String {
    let percent = 100.0 * error;
    let decimals = match percent {
        ..0.09 => 2,
        ..9.9 => 1,
        _ => 0,
    };
    let scale = libm::exp10(decimals as f64);
    format!("{:.decimals$}%", (percent * scale).ceil() / scale)
}

/// The logarithm of a count of any size.
pub(crate) fn ln_count(count: &Count) -> f64 {
    let excess = count.0.bits().saturating_sub(64);
    libm::log(Count(&count.0 >> excess).to_f64()) + excess as f64 * std::f64::consts::LN_2
}

/// The logarithm of the sum of two numbers, from theirs. That of 0 is minus infinity.
pub(crate) fn ln_sum(a: f64, b: f64) -> f64 {
    let larger = a.max(b);
    if larger == f64::NEG_INFINITY {
        return larger;
    }
    larger + libm::log1p(libm::exp(a.min(b) - larger))
}

/// The mean of independent measurements, by Welford's method, in units of the largest so far.
#[derive(Clone, Copy)]
pub(super) struct Mean {
    ln_unit: f64,
    measurements: f64,
    mean: f64,
    /// The sum of the squared deviations.
    spread: f64,
}

impl Mean {
    pub const EMPTY: Self = Self { ln_unit: f64::MIN, measurements: 0.0, mean: 0.0, spread: 0.0 };

    /// Adds the measurement whose logarithm is `ln`.
    pub fn add(&mut self, ln: f64) {
        if ln > self.ln_unit {
            let shrink = libm::exp(self.ln_unit - ln);
            self.mean *= shrink;
            self.spread *= shrink * shrink;
            self.ln_unit = ln;
        }
        let value = libm::exp(ln - self.ln_unit);
        let deviation = value - self.mean;
        self.measurements += 1.0;
        self.mean += deviation / self.measurements;
        self.spread += deviation * (value - self.mean);
    }

    /// `None` if every measurement was 0. Needs two measurements.
    pub fn figure(&self) -> Option<Sampled> {
        let variance = self.spread / (self.measurements - 1.0) / self.measurements;
        (self.mean > 0.0).then(|| Sampled {
            ln: self.ln_unit + libm::log(self.mean),
            error: (variance.sqrt() / self.mean).max(LEAST_ERROR),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_supported_digits_are_written() {
        let written = |value: f64, error| Sampled { ln: value.ln(), error }.describe();
        assert_eq!(written(14_187.3, 0.0019), "about 14,190 ± 0.2%");
        assert_eq!(written(92.04, 0.00071), "about 92 ± 0.08%");
        assert_eq!(written(360.52e9, 0.00109), "about 360.5 billion ± 0.2%");
        assert_eq!(written(999.7e6, 0.0201), "about 1.0 billion ± 2.1%");
        assert_eq!(written(2.349e17, 0.0131), "about 2.35e17 ± 1.4%");
        assert_eq!(written(640e6, 0.705), "very roughly 600 million ± 71%");
        assert_eq!(written(0.4, 0.995), "very roughly 1 ± 100%");
        assert_eq!(Sampled { ln: 400.5 * LN_10, error: 0.05 }.numeral(), "3.2e400");
    }

    #[test]
    fn the_mean_has_the_textbook_standard_error_at_any_scale() {
        for ln_scale in [0.0, 2000.0] {
            let mut mean = Mean::EMPTY;
            mean.add(f64::NEG_INFINITY);
            mean.add(f64::NEG_INFINITY);
            assert_eq!(mean.figure(), None);
            [2.0f64, 6.0].into_iter().for_each(|value| mean.add(value.ln() + ln_scale));
            let figure = mean.figure().unwrap();
            assert!((figure.ln - ln_scale - 2f64.ln()).abs() < 1e-9);
            assert!((figure.error - 0.5f64.sqrt()).abs() < 1e-9);
        }
    }
}
