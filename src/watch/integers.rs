//! Finds the integers in a line of text, however their digits are grouped.

use std::ops::Range;

use num_bigint::BigInt;

const GROUP_SEPARATORS: [char; 9] =
    [',', '.', '\'', '’', '_', ' ', '\u{a0}', '\u{2009}', '\u{202f}'];

/// Where the integers of `text` stand, each with its sign and its groups of digits. Decimals, times
/// of day and digits inside a word are left out. A space after the board's `side` joins no digits.
pub(super) fn integers(text: &str, side: Option<usize>) -> impl Iterator<Item = Range<usize>> {
    let digits_at = |at: usize| text[at..].bytes().take_while(u8::is_ascii_digit).count();
    let mut next = 0;
    std::iter::from_fn(move || {
        loop {
            let start = next + text[next..].find(|c: char| c.is_ascii_digit())?;
            let lead = &text[start..start + digits_at(start)];
            let end = start + lead.len() + grouped_length(lead, &text[start + lead.len()..], side);
            let before = text[..start].chars().next_back();
            let goes_on =
                |at: usize, marks: &[char]| text[at..].starts_with(marks) && digits_at(at + 1) > 0;
            let is_clock =
                goes_on(end, &[':']) && digits_at(end + 1) == 2 && goes_on(end + 3, &[':', '.']);
            let is_whole =
                !goes_on(end, &['.', 'e']) && !is_clock && !text[end..].starts_with("e-");
            next = end;
            while !is_whole
                && text[next..].starts_with(|c: char| c.is_ascii_digit() || ".:e+-".contains(c))
            {
                next += 1;
            }
            if is_whole && !before.is_some_and(|c| c.is_ascii_alphabetic()) {
                let is_negative = text[..start]
                    .strip_suffix('-')
                    .is_some_and(|rest| rest.is_empty() || rest.ends_with([' ', '\t', ':', '=']));
                return Some(start - usize::from(is_negative)..end);
            }
        }
    })
}

/// The bytes at the start of `rest` that are further groups of three digits after `lead`.
fn grouped_length(lead: &str, rest: &str, side: Option<usize>) -> usize {
    let Some(separator) = rest.chars().next().filter(|c| GROUP_SEPARATORS.contains(c)) else {
        return 0;
    };
    let is_group = |group: &&str| group.bytes().take_while(u8::is_ascii_digit).count() == 3;
    let mut groups = 0;
    for group in rest.split(separator).skip(1).take_while(is_group) {
        groups += 1;
        if group.len() > 3 {
            break;
        }
    }
    let is_decimal = lead.starts_with('0') || (separator == '.' && groups == 1);
    let is_table_row = separator == ' ' && side.is_some_and(|side| lead.parse() == Ok(side));
    if lead.len() > 3 || is_decimal || is_table_row {
        0
    } else {
        groups * (separator.len_utf8() + 3)
    }
}

pub(super) fn value(integer: &str) -> BigInt {
    let digits: String = integer.chars().filter(|&c| c.is_ascii_digit() || c == '-').collect();
    digits.parse().expect("an integer has digits, and a sign only before them")
}
