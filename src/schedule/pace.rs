//! Slow motion: holding a worker to a rate of work by sleeping.

use std::{fmt, str::FromStr};

/// The slowest and fastest rates that can be asked for.
const RATES: std::ops::RangeInclusive<f64> = 0.001..=1e15;
/// A worker that has fallen behind, as by oversleeping, may catch up on this many seconds.
const MOST_CREDIT: f64 = 0.05;

/// How fast each worker may go.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Pace {
    #[default]
    Off,
    /// A count that would be over too soon to watch chooses a rate; other work runs at full speed.
    Auto,
    /// Units of work a second.
    Rate(f64),
}

impl Pace {
    pub fn rate(self) -> Option<f64> {
        match self {
            Self::Rate(rate) => Some(rate),
            Self::Off | Self::Auto => None,
        }
    }

    /// The rate of 1, 2 or 5 times a power of ten that lies `steps` such rates above `rate`.
    pub fn stepped(rate: f64, steps: isize) -> f64 {
        let round_rate = |number: i32| {
            [1.0, 2.0, 5.0][number.rem_euclid(3) as usize] * 10f64.powi(number.div_euclid(3))
        };
        // A rate that is nearly a round one counts as that one, so that every step makes a
        // difference.
        let round_rates = (-9..=45).map(round_rate);
        let next = if steps > 0 {
            round_rates.filter(|&round_rate| round_rate > 1.2 * rate).nth(steps.unsigned_abs() - 1)
        } else {
            round_rates
                .rev()
                .filter(|&round_rate| 1.2 * round_rate < rate)
                .nth(steps.unsigned_abs().saturating_sub(1))
        };
        next.unwrap_or(rate)
    }

    /// `rate` to two digits, which is easier to read and to type again.
    pub fn rounded(rate: f64) -> f64 {
        let rate = rate.clamp(*RATES.start(), *RATES.end());
        format!("{rate:.1e}").parse().unwrap_or(rate)
    }
}

impl FromStr for Pace {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        match text {
            "off" => return Ok(Self::Off),
            "auto" => return Ok(Self::Auto),
            _ => {}
        }
        let prefixes = [('k', 1e3), ('K', 1e3), ('M', 1e6), ('G', 1e9)];
        let (number, scale) = prefixes
            .into_iter()
            .find_map(|(prefix, scale)| Some((text.strip_suffix(prefix)?, scale)))
            .unwrap_or((text, 1.0));
        let rate = number.trim().parse().ok().map(|number: f64| number * scale);
        rate.filter(|rate| RATES.contains(rate)).map(Self::Rate).ok_or(
            "write a positive rate of nodes a second (0.001 to 1e15), such as 600 or 4M; or auto or off",
        )
    }
}

impl fmt::Display for Pace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Off => f.write_str("off"),
            Self::Auto => f.write_str("auto"),
            Self::Rate(rate) => rate.fmt(f),
        }
    }
}

/// Tracks how far one worker is ahead of its rate.
#[derive(Default)]
pub(super) struct Pacer {
    rate: Option<f64>,
    /// The worker's nodes at the last `charge`.
    charged: u64,
    /// When those nodes would be done at exactly the rate.
    due_at: f64,
    /// When the worker last stopped working.
    stopped_at: f64,
}

impl Pacer {
    pub fn rate(&self) -> Option<f64> {
        self.rate
    }

    /// Accounts for the work up to `nodes` at the old rate, changes to `rate`, and returns the
    /// seconds that the worker is ahead.
    pub fn charge(&mut self, nodes: u64, now: f64, rate: Option<f64>) -> f64 {
        let fresh = (nodes - self.charged) as f64;
        self.charged = nodes;
        let ahead = match self.rate.zip(rate) {
            Some((old, new)) => {
                let ahead = (self.due_at + fresh / old - now).max(-MOST_CREDIT);
                // A faster rate shortens the sleep under way; a slower one begins with the next.
                ahead * (old / new).min(1.0)
            }
            None => 0.0,
        };
        self.due_at = now + ahead;
        self.rate = rate;
        ahead
    }

    /// Leaves out nodes that another thread did, and has slept for.
    pub fn skip(&mut self, nodes: u64) {
        self.charged += nodes;
    }

    pub fn stop(&mut self, now: f64) {
        self.stopped_at = now;
    }

    /// A worker does not get to catch up on the time that it spent idle.
    pub fn resume(&mut self, now: f64) {
        self.due_at += now - self.stopped_at;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paces_are_read_with_prefixes_and_refused_unless_positive() {
        let read = ["600", "0.5", "4M", "2.5k", "1e3", "off", "auto"]
            .map(|text| text.parse::<Pace>().unwrap());
        let rates = [600.0, 0.5, 4e6, 2500.0, 1000.0].map(Pace::Rate);
        assert_eq!(read[..5], rates);
        assert_eq!(read[5..], [Pace::Off, Pace::Auto]);
        for text in ["0", "-5", "fast", "", "nan", "inf", "k", "1e-300"] {
            assert!(text.parse::<Pace>().is_err(), "{text}");
        }
    }

    #[test]
    fn steps_land_on_round_rates() {
        assert_eq!([1, -1].map(|steps| Pace::stepped(130.0, steps)), [200.0, 100.0]);
        assert_eq!([1, -1].map(|steps| Pace::stepped(480.0, steps)), [1000.0, 200.0]);
        assert_eq!(Pace::stepped(0.001, -1), 0.001);
        assert_eq!(Pace::rounded(12_345.0), 12_000.0);
    }

    #[test]
    fn idle_time_earns_no_credit_and_oversleeping_does() {
        let rate = Some(100.0);
        let mut pacer = Pacer::default();
        pacer.charge(0, 0.0, rate);
        assert_eq!(pacer.charge(50, 0.25, rate), 0.25);
        pacer.stop(0.53125);
        pacer.resume(10.53125);
        assert_eq!(pacer.charge(100, 10.53125, rate), 0.46875);
        assert_eq!(pacer.charge(100, 10.5, Some(200.0)), 0.25);
        assert_eq!(pacer.charge(100, 10.5, None), 0.0);
    }
}
