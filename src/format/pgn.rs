//! Portable Game Notation: the position in each game's FEN tag.

use super::{
    classify,
    collector::Collector,
    error::ReadError,
    fen,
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

pub(super) fn read(lines: &[Line], collector: &mut Collector) -> Option<Result<(), ReadError>> {
    let has_fen_tag_in =
        |lines: &[Line]| lines.iter().any(|line| after_in_any_case(line.text, "[FEN ").is_some());
    lines.iter().find(|line| line.text.contains('['))?;
    let has_fen_tag = has_fen_tag_in(lines);
    let lines = without_comments(lines);
    let is_tag = |&line: &Line| {
        ["Event", "White", "SetUp"].iter().any(|name| has_tag(line, name))
            || tagged_ranks(line).is_some()
    };
    let is_pgn = lines.iter().any(is_tag) || (has_fen_tag && !has_fen_tag_in(&lines));
    let not_results = lines.iter().copied().filter(|line| !RESULTS.contains(&line.text.trim()));
    (is_pgn && !classify::has_grid(not_results, collector.symbols))
        .then(|| read_games(&lines, collector))
}

/// Each line up to its first comment: in braces, which may span lines, or after `;` or `%`.
fn without_comments<'a>(lines: &[Line<'a>]) -> Vec<Line<'a>> {
    let mut in_braces = false;
    let cut = |&line: &Line<'a>| {
        let mut end = if in_braces { 0 } else { line.text.len() };
        let mut in_quotes = false;
        for (index, mark) in line.text.match_indices(['{', '}', ';', '%', '"']) {
            match mark {
                _ if in_braces => in_braces = mark != "}",
                "\"" => in_quotes = !in_quotes,
                "{" if !in_quotes => (in_braces, end) = (true, end.min(index)),
                ";" | "%" if !in_quotes => {
                    return Line { text: &line.text[..end.min(index)], ..line };
                }
                _ => {}
            }
        }
        Line { text: &line.text[..end], ..line }
    };
    lines.iter().map(cut).collect()
}

fn read_games(lines: &[Line], collector: &mut Collector) -> Result<(), ReadError> {
    let mut games: Vec<&[Line]> = lines.chunk_by(|_, &next| !has_tag(next, "Event")).collect();
    let has_tags = |game: &[Line]| game.iter().any(|line| line.text.trim_start().starts_with('['));
    // Words above the first game are no game.
    if games.len() > 1 && !has_tags(games[0]) {
        games.remove(0);
    }
    let positions = lines.iter().filter_map(|&line| tagged_ranks(line)).count();
    collector.expect(positions.max(games.len()))?;
    for game in games {
        let before = collector.entries().len();
        for &line in game {
            match tagged_ranks(line) {
                Some(ranks) => fen::add(line, ranks, collector)?,
                None if is_moves(line.text) => {
                    collector
                        .notice("the board is the position in the FEN tag; moves are not played");
                }
                None => {}
            }
        }
        if collector.entries().len() == before {
            let cause = "this game has no FEN tag outside its comments; export the position as FEN";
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
