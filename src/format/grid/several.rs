//! Finds where one grid ends and the next begins.
//!
//! A size line or a title begins a board. Blank lines and borders are allowed inside a board too,
//! so they part boards only where the shapes or the queens show that they do.

use itertools::Itertools;

use super::{
    legend::Legend,
    roles::{GridLine, Role},
    single::{self, Grid},
};
use crate::{
    board::{Board, MAX_BOARD_SIDE, Piece},
    figures::counted,
    format::{
        classify::{self, Size, marks},
        collector::{Collector, Extent},
        error::ReadError,
        symbols::DELIMITERS,
        unsupported,
    },
};

pub(super) fn read(
    lines: &[GridLine],
    legend: &Legend,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let has_square = |row: &GridLine| {
        let text = row.line.text;
        (text.contains(DELIMITERS) && classify::words(text).nth(1).is_none())
            || classify::is_labelled_empty_row(text)
            || marks(text).any(|mark| legend.is_square(mark))
    };
    if !lines.iter().filter(|line| line.is_row()).any(has_square) {
        return Err(unsupported::no_board(&lines.iter().map(|line| line.line).collect_vec()));
    }
    let after_rows = lines.iter().rposition(GridLine::is_row).map_or(0, |last| last + 1);
    let foot = lines[after_rows..].iter().take_while(|line| line.role <= Role::Blank).count();
    let (lines, tail) = lines.split_at(after_rows + foot);
    let whole = Section { lines, after: tail };
    let (count, sized) = match split_by_count(whole) {
        Some((count, sized)) => (Some(count), sized),
        None => (None, whole.split(Role::Closing)),
    };
    let titled = sized.into_iter().flat_map(Section::split_at_titles).collect_vec();
    collector.expect(titled.len())?;
    let before = collector.entries().len();
    titled.into_iter().try_for_each(|section| read_section(section, legend, collector))?;
    let found = collector.entries().len() - before;
    let is_total = |text: &str| found > 1 && classify::lone_number(text) == Some(found);
    if let Some(GridLine { line, role: Role::Size }) = tail.first()
        && !is_total(line.text)
    {
        return Err(line.error(
            "no grid follows this number, and it does not count the boards above; add the grid, \
             or begin the line with //",
        ));
    }
    match count.filter(|&boards| boards != found) {
        Some(boards) => {
            let boards = counted(boards, "board");
            let cause = format!("this line promises {boards}, but the file has {found}");
            Err(ReadError::whole(cause).near(*whole.extent().start()))
        }
        None => Ok(()),
    }
}

/// Lines with rows among them: one board or several, with what stands above and below the rows.
#[derive(Clone, Copy)]
struct Section<'a> {
    lines: &'a [GridLine<'a>],
    /// What follows them.
    after: &'a [GridLine<'a>],
}

impl<'a> Section<'a> {
    fn rows(self) -> impl DoubleEndedIterator<Item = &'a GridLine<'a>> {
        self.lines.iter().filter(|line| line.is_row())
    }

    /// The size lines above the first row, with their indices.
    fn sizes(self) -> impl Iterator<Item = (usize, Size)> {
        let head = self.lines.iter().take_while(|line| !line.is_row()).enumerate();
        head.filter(|(_, line)| line.role == Role::Size)
            .filter_map(|(index, line)| Some((index, classify::size(line.line.text)?)))
    }

    /// A first guess from counting marks, which empty cells can mislead.
    fn guessed_size(self) -> Size {
        let first = self.rows().next().map_or("", |row| row.line.text);
        let columns = marks(first).filter(|mark| !mark.is_ascii_digit()).count();
        Size { rows: self.rows().count(), columns }
    }

    /// From the first size line or row to the last row.
    fn extent(self) -> Extent {
        let first = self.lines.iter().find(|line| line.is_row() || line.role == Role::Size);
        let number = |line: Option<&GridLine>| line.map_or(1, |line| line.line.number);
        number(first)..=number(self.rows().next_back())
    }

    /// For each gap between two rows, its highest role and the index where a new board would begin.
    /// Borders and labels straight under a row stay with it.
    fn gaps(self) -> impl Iterator<Item = (Role, usize)> {
        self.lines.iter().positions(GridLine::is_row).tuple_windows().filter_map(
            |(above, below)| {
                let roles = self.lines[above + 1..below].iter().map(|line| line.role);
                let foot = roles.clone().take_while(|&role| role <= Role::Border).count();
                Some((roles.max()?, above + 1 + foot))
            },
        )
    }

    /// Splits at each gap that has a line of role `least` or higher.
    fn split(self, least: Role) -> Vec<Self> {
        self.split_at(self.gaps().filter(|&(role, _)| role >= least).map(|(_, start)| start))
    }

    fn split_at(self, starts: impl Iterator<Item = usize>) -> Vec<Self> {
        let bounds = [0].into_iter().chain(starts).chain([self.lines.len()]);
        let part = |(start, end): (usize, usize)| Self {
            lines: &self.lines[start..end],
            after: if end < self.lines.len() { &self.lines[end..] } else { self.after },
        };
        bounds.tuple_windows().map(part).collect()
    }

    /// Words among the rows of what would be one square board are a row gone wrong, unless they
    /// begin as another title does.
    fn split_at_titles(self) -> Vec<Self> {
        let whole = self.guessed_size();
        let is_piece = |part: Self| {
            let size = part.guessed_size();
            size.columns == whole.columns && !size.is_square()
        };
        let titles = self.lines.iter().filter(|line| line.role == Role::Remark);
        let is_series = !titles.map(|title| classify::words(title.line.text).next()).all_unique();
        let is_one = !is_series
            && (whole.rows..=whole.rows + 1).contains(&whole.columns)
            && self.split(Role::Border).into_iter().all(is_piece);
        if is_one { vec![self] } else { self.split(Role::Remark) }
    }

    fn read(self, legend: &Legend) -> Result<Grid, ReadError> {
        let below = self.after.iter().find(|line| line.is_filled());
        let remark = below.filter(|line| line.role == Role::Remark).map(|remark| remark.line);
        single::read(self.lines, remark, legend)
    }
}

/// The number of boards and their sections, if the first number counts them, as in a contest's file.
fn split_by_count(whole: Section) -> Option<(usize, Vec<Section>)> {
    let mut sizes = whole.sizes();
    let (index, own) = sizes.next()?;
    let boards = classify::lone_number(whole.lines[index].line.text)?;
    let rest = Section { lines: &whole.lines[index + 1..], ..whole };
    let Size { rows, columns } = rest.guessed_size();
    let is_labels = |index: usize| {
        let labels = classify::column_labels(whole.lines[index].line.text);
        labels.is_some_and(|labels| labels > 1 && [columns, boards].contains(&labels))
    };
    let sized = rest.split(Role::Closing);
    let spaced = rest.split(Role::Border);
    let sections = match sizes
        .find(|&(index, size)| size == Size::square(columns) || !is_labels(index))
    {
        Some((_, size)) if size == own && sized.len() == 1 => return None,
        Some(_) => sized,
        None if own.columns == columns => return None,
        None if boards == 1 => sized,
        None if spaced.len() == boards && spaced.iter().all(|part| part.rows().count() > 1) => {
            spaced
        }
        // Square boards may follow each other with nothing between them.
        None if spaced.len() == 1
            && columns > 1
            && columns.checked_mul(boards) == Some(rows)
            && rest.rows().all(|row| marks(row.line.text).count() == columns) =>
        {
            rest.split_at(rest.lines.iter().positions(GridLine::is_row).step_by(columns).skip(1))
        }
        None => return None,
    };
    Some((boards, sections))
}

/// Reads `section` as one board, or as several that blank lines or borders part.
fn read_section(
    section: Section,
    legend: &Legend,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let rows = section.rows().count();
    let is_sized = section.sizes().any(|(_, size)| size.rows == rows);
    let gap = section.gaps().map(|(role, _)| role).max();
    let parts = match gap {
        Some(gap @ (Role::Border | Role::Blank)) if !is_sized => section.split(gap),
        _ => Vec::new(),
    };
    let is_ruled = gap == Some(Role::Border) && parts.len() == rows;
    if parts.is_empty() || is_ruled {
        return add(section, section.read(legend), collector);
    }
    // One board has no more parts than rows, so more than this can only be too many boards.
    Collector::refuse_too_many(parts.len())?;
    let parts = parts.into_iter().map(|section| Part { section, grid: section.read(legend) });
    let parts = parts.collect_vec();
    match joined(&parts, gap == Some(Role::Blank), || section.read(legend), collector) {
        Some(grid) => add(section, grid, collector),
        None => {
            collector.expect(parts.len())?;
            parts.into_iter().try_for_each(|part| add(part.section, part.grid, collector))
        }
    }
}

fn add(
    section: Section,
    grid: Result<Grid, ReadError>,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let extent = section.extent();
    let grid = grid.map_err(|error| collector.locate(error, &extent))?;
    grid.notices.into_iter().for_each(|notice| collector.notice(notice));
    grid.boards.into_iter().try_for_each(|entry| collector.add(extent.clone(), Ok(entry)))
}

/// The rows between two gaps, read as a board of their own.
struct Part<'a> {
    section: Section<'a>,
    grid: Result<Grid, ReadError>,
}

impl Part<'_> {
    fn board(&self) -> Option<&Board> {
        self.grid.as_ref().ok().map(|grid| &grid.boards[0].document.board)
    }

    fn size(&self) -> Size {
        self.board().map_or_else(|| self.section.guessed_size(), Size::of)
    }
}

/// What `join` reads, unless the parts are separate boards. A doubtful verdict comes with a notice.
fn joined(
    parts: &[Part],
    has_blank_lines: bool,
    join: impl FnOnce() -> Result<Grid, ReadError>,
    collector: &mut Collector,
) -> Option<Result<Grid, ReadError>> {
    let sizes = || parts.iter().map(Part::size);
    let rows: usize = sizes().map(|size| size.rows).sum();
    let would_be_square = sizes().any(|size| size.columns == rows);
    // Nobody would put gaps there to make one board easier to read.
    let has_odd_gaps = rows != parts.len() && !would_be_square;
    let squares = sizes().filter(|size| size.is_square() && size.rows > 1).count();
    if squares >= 2 || (has_odd_gaps && are_alike(parts)) {
        return None;
    }
    let is_listing = has_blank_lines && is_listing(parts);
    match join() {
        Ok(grid) if is_listing && grid.boards[0].document.board.validate().is_err() => {
            if would_be_square {
                collector.notice(
                    "blank lines are read as parting solutions; for one board, remove them",
                );
            }
            None
        }
        Ok(grid) => {
            if is_listing || (has_blank_lines && has_odd_gaps) {
                collector.notice(
                    "rows with blank lines between them are read as one board; for several, put a \
                     size line such as 3x4 above each",
                );
            }
            Some(Ok(grid))
        }
        Err(error) => {
            let have_own_widths = !sizes().map(|size| size.columns).all_equal()
                && !would_be_square
                && sizes().all(|size| size.rows > 1);
            let are_several = have_own_widths || (is_listing && rows > MAX_BOARD_SIDE);
            (!are_several).then_some(Err(error))
        }
    }
}

/// Whether the parts that could be read have one size and equally many queens, as solutions do.
fn are_alike(parts: &[Part]) -> bool {
    let outline = |board: &Board| (Size::of(board), board.pieces(Piece::Queen).count());
    let outlines = parts.iter().filter_map(Part::board).map(outline).collect_vec();
    outlines.len() > 1 && outlines.iter().all_equal() && outlines[0].1 > 0
}

/// Whether they are just as `list` prints them: sound, sorted, and with the same pawns and holes.
fn is_listing(parts: &[Part]) -> bool {
    let follows = |(earlier, later): (&Board, &Board)| {
        earlier.pieces(Piece::Queen).lt(later.pieces(Piece::Queen))
            && earlier.without(Piece::Queen) == later.without(Piece::Queen)
            && later.validate().is_ok()
    };
    are_alike(parts) && parts.iter().filter_map(Part::board).tuple_windows().all(follows)
}
