//! Portable Game Notation: the position in each game's FEN tag.

use super::{
    error::ReadError,
    fen,
    reading::Reading,
    shapes,
    text::{Line, after_in_any_case, strip_prefix_in_any_case},
};

const RESULTS: [&str; 4] = ["*", "1-0", "0-1", "1/2-1/2"];

fn has_tag(line: Line, name: &str) -> bool {
    let after_bracket = line.text.trim_start().strip_prefix('[').map(str::trim_start);
    after_bracket
        .and_then(|text| strip_prefix_in_any_case(text, name))
        .is_some_and(|value| value.trim_start().starts_with('"'))
}

fn tagged_ranks(line: Line<'_>) -> Option<&str> {
    let tags = line.text.trim_start().strip_prefix('[')?.trim_start();
    let value =
        strip_prefix_in_any_case(tags, "FEN").or_else(|| after_in_any_case(tags, "[FEN"))?;
    let is_tag = value.starts_with(|c: char| c.is_whitespace() || c == '"');
    let mut words = value.split(|c: char| c.is_whitespace() || matches!(c, '"' | ']'));
    words.find(|word| !word.is_empty()).filter(|_| is_tag)
}

pub(super) fn read(lines: &[Line], reading: &mut Reading) -> Option<Result<(), ReadError>> {
    let is_tag = |line: Line| {
        ["Event", "White", "SetUp"].iter().any(|name| has_tag(line, name))
            || tagged_ranks(line).is_some()
    };
    lines.iter().find(|&&line| is_tag(line))?;
    let not_results = lines.iter().copied().filter(|line| !RESULTS.contains(&line.text.trim()));
    let is_title = shapes::has_grid(not_results, reading.symbols);
    (!is_title).then(|| read_games(lines, reading))
}

fn read_games(lines: &[Line], reading: &mut Reading) -> Result<(), ReadError> {
    let mut games: Vec<&[Line]> = lines.chunk_by(|_, &next| !has_tag(next, "Event")).collect();
    let has_tags = |game: &[Line]| game.iter().any(|line| line.text.trim_start().starts_with('['));
    games.retain(|game| has_tags(game));
    let positions = lines.iter().filter_map(|&line| tagged_ranks(line)).count();
    reading.expect(positions.max(games.len()))?;
    for game in games {
        let before = reading.entries().len();
        for &line in game {
            match tagged_ranks(line) {
                Some(ranks) => fen::add(line, ranks, reading)?,
                None if is_moves(line.text) => {
                    reading
                        .notice("the board is the position in the FEN tag; moves are not played");
                }
                None => {}
            }
        }
        if reading.entries().len() == before {
            let cause = "this game has no FEN tag; export the position as FEN";
            return Err(game[0].error(cause));
        }
    }
    Ok(())
}

/// Whether `text` begins with a move's number.
fn is_moves(text: &str) -> bool {
    let text = text.trim_start();
    let after_number = text.trim_start_matches(|c: char| c.is_ascii_digit());
    after_number.len() < text.len() && after_number.starts_with('.')
}
