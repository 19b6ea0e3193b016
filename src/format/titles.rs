//! A line that is passed over as a title must not hold another board.

use super::{classify, collector::Collector, error::ReadError, facts, fen, lists, pgn, text::Line};

/// Reading a title costs up to a million squares, however short it is.
const MOST_COMPARED: usize = 8;

/// Compares the titles among `lines` with the grid that was read there, after `before` other boards.
pub(super) fn compare(
    lines: &[Line],
    before: usize,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let [entry] = &collector.entries()[before..] else { return Ok(()) };
    let grid = entry.document.board.clone();
    let may_hold_board =
        |line: &&Line| line.text.contains(['/', '(', '[']) && classify::is_words(line.text);
    for title in lines.iter().filter(may_hold_board).take(MOST_COMPARED) {
        let mut alone = Collector::new(collector.symbols, &[]);
        let line = std::slice::from_ref(title);
        let is_tag = pgn::read(line, &mut alone).is_some();
        if !is_tag {
            [fen::read, facts::read, lists::read].iter().find_map(|read| read(line, &mut alone));
        }
        if alone.entries().iter().all(|other| other.document.board == grid) {
            continue;
        }
        if is_tag || fen::bare_ranks(title.text, false, collector.symbols).is_some() {
            return Err(title.error(
                "this position differs from the grid; remove one of them, or begin this line with //",
            ));
        }
        collector.notice(format!(
            "line {} is passed over as a title, though it could be another board than the grid; \
             remove the grid to read it",
            title.number
        ));
    }
    Ok(())
}
