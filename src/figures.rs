//! Numbers as people like to read and type them.

use std::fmt::Display;

/// Digits in groups of three: `1,234,567`.
pub(crate) fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// Three significant digits with a unit prefix: `912 M`.
pub(crate) fn compact(number: f64) -> String {
    let mut scaled = number;
    for prefix in ["", " k", " M", " G", " T"] {
        match scaled {
            ..999.5 if prefix.is_empty() => return format!("{scaled:.0}"),
            ..999.5 => return format!("{}{prefix}", three_digits(scaled)),
            _ => scaled /= 1000.0,
        }
    }
    format!("{number:.1e}")
}

/// Like [`compact`], for running text: `912 million`.
pub(crate) fn in_words(number: f64) -> String {
    let words = [(" k", " thousand"), (" M", " million"), (" G", " billion"), (" T", " trillion")];
    words.into_iter().fold(compact(number), |text, (prefix, word)| text.replace(prefix, word))
}

fn three_digits(number: f64) -> String {
    let decimals = match number {
        ..9.995 => 2,
        ..99.95 => 1,
        _ => 0,
    };
    format!("{number:.decimals$}")
}

/// A length of time in the unit that suits it. Uses ASCII only.
pub(crate) fn duration(seconds: f64) -> String {
    struct Unit {
        name: &'static str,
        seconds: f64,
        /// The next unit takes over from this many.
        most: f64,
    }
    const UNITS: [Unit; 7] = [
        Unit { name: "ns", seconds: 1e-9, most: 999.5 },
        Unit { name: "us", seconds: 1e-6, most: 999.5 },
        Unit { name: "ms", seconds: 1e-3, most: 999.5 },
        Unit { name: "s", seconds: 1.0, most: 120.0 },
        Unit { name: "min", seconds: 60.0, most: 120.0 },
        Unit { name: "h", seconds: 3600.0, most: 48.0 },
        Unit { name: "days", seconds: 86_400.0, most: 730.0 },
    ];
    const YEAR: f64 = 31_557_600.0;
    if seconds <= 0.0 {
        return "0 s".to_owned();
    }
    match UNITS.iter().find(|unit| seconds / unit.seconds < unit.most) {
        Some(unit) => format!("{} {}", three_digits(seconds / unit.seconds), unit.name),
        None => format!("{} years", in_words(seconds / YEAR)),
    }
}

/// Such as `600 nodes/s` or `4 M nodes/s`, for a rate that somebody set.
pub(crate) fn rate(per_second: f64, unit: &str) -> String {
    let number = if per_second < 1000.0 {
        per_second.to_string()
    } else {
        compact(per_second).replace(".00 ", " ").replace(".0 ", " ")
    };
    format!("{number} {}/s", if unit.is_empty() { "nodes" } else { unit })
}

/// A part from 0 to 1 as a whole percentage.
pub(crate) fn percent(part: f64) -> String {
    format!("{:.0}%", 100.0 * part)
}

/// `1 pawn`, `3 pawns`.
pub(crate) fn counted(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// Reads a number from 1 to `MOST`.
pub(crate) fn parse_count<const MOST: usize>(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|number| (1..=MOST).contains(number))
        .ok_or_else(|| format!("write a number from 1 to {MOST}"))
}

pub(crate) fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds| *seconds >= 0.0)
        .ok_or("write a number of seconds, such as 2 or 0.5")
}

/// Reads a size such as `512M` or `1.5GiB`; the prefixes are powers of 1024.
pub(crate) fn parse_bytes(text: &str) -> Result<usize, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let text = text.trim_end_matches('B').trim_end_matches('I');
    let power = ['K', 'M', 'G', 'T']
        .iter()
        .position(|&prefix| text.ends_with(prefix))
        .map_or(0, |index| index + 1);
    let number = text[..text.len() - power.min(1)].trim().parse::<f64>().ok();
    let bytes = number
        .map(|number| number * 1024f64.powi(power as i32))
        .filter(|bytes| bytes.is_finite() && *bytes >= 1024.0);
    bytes.map(|bytes| bytes as usize).ok_or("write a size of at least 1K, such as 512M or 2G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_with_any_common_suffix() {
        assert_eq!(["512M", "0.5g", "512 MiB", "536870912"].map(parse_bytes), [Ok(512 << 20); 4]);
        assert!(
            ["", "0", "512", "-1G", "lots", "inf"].iter().all(|text| parse_bytes(text).is_err())
        );
    }

    #[test]
    fn figures_round_into_the_next_unit() {
        assert_eq!([grouped(999), grouped(1_234_567)], ["999", "1,234,567"]);
        assert_eq!([12.0, 999.7, 912e6, 4.6e17].map(compact), ["12", "1.00 k", "912 M", "4.6e17"]);
        assert_eq!(
            [0.0, 0.9996, 0.0123, 600.0, 1e9].map(duration),
            ["0 s", "1.00 s", "12.3 ms", "10.0 min", "32 years"]
        );
    }
}
