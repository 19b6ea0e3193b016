//! The panel that says how a program is doing, and after the check, its verdict, faults and findings.

use ratatui::{
    layout::{Rect, Size},
    text::{Line, Span},
};

use crate::{
    board::Board,
    figures::{duration, grouped},
    lab::Caption,
    schedule::Sketch,
    tui::{
        run::Watch,
        theme::Ink,
        widgets::{
            Canvas, board::Miniature, centred, elided, take_right, take_top, wrapped_height,
        },
    },
    watch::{Fault, Report, Verdict, Watched},
};

/// One page for each fault, and then as many as the findings need.
#[derive(Default)]
pub(super) struct Pages {
    pub page: usize,
    /// As of the last frame.
    pub count: usize,
}

impl Pages {
    pub fn turn(&mut self, by: isize) {
        self.page = (self.page as isize + by).rem_euclid(self.count.max(1) as isize) as usize;
    }
}

/// `place` numbers the run if it is one of two.
pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    watch: &Watch,
    watched: &Watched,
    pages: &mut Pages,
    place: Option<usize>,
) {
    let mut title = place.map(|place| format!("Run {place} of 2 · ")).unwrap_or_default();
    let times = watch.report.as_deref().map(times).unwrap_or_default();
    let room =
        area.width.saturating_sub((4 + title.chars().count() + times.chars().count()) as u16);
    title += &(elided(&watched.name, room) + &times);
    let inner = canvas.panel(area, &title, "");
    let note = match &watch.report {
        Some(report) => draw_report(canvas, inner, report, pages),
        None => {
            canvas.whole_lines(inner, progress(canvas, watch, watched));
            String::new()
        }
    };
    let subject =
        watched.question.as_ref().map(|question| Caption::of(question, String::new()).subject);
    let mut foot = canvas.aside(elided(
        &subject.unwrap_or_else(|| "no board".to_owned()),
        area.width.saturating_sub(28),
    ));
    if !note.is_empty() {
        foot.push_span(Span::styled(format!(" · {note}"), canvas.theme.gold()));
    }
    canvas.footnote(area, foot, 0);
}

fn times(report: &Report) -> String {
    let cpu = report.run.cpu_seconds().map(|cpu| format!(" · {} of CPU", duration(cpu)));
    format!(" · {}{}", duration(report.run.seconds()), cpu.unwrap_or_default())
}

fn progress(canvas: &Canvas, watch: &Watch, watched: &Watched) -> Vec<Line<'static>> {
    let run = watch.snapshot();
    let theme = canvas.theme;
    if !watched.is_running() {
        let state = if watch.is_running() { "Checking…" } else { "The check could not be done." };
        return vec![Line::styled(state, theme.strong())];
    }
    let mut figures = vec![
        ("time", duration(watch.monitor.control().seconds())),
        (run.amount_label(), run.amount(run.nodes())),
    ];
    if run.lacks_cpu_times {
        figures.push(("tasks done", grouped(run.sum(|totals| totals.tasks))));
        figures.extend(run.knows_solutions().then(|| ("solutions", grouped(run.found))));
    }
    let mut lines = vec![Line::styled("Running", theme.strong()), canvas.figures(figures)];
    if watched.is_idle() && watched.keyboard.is_connected() {
        lines.push(Line::styled(
            "It is idle. If it waits for input, press i and type it.",
            theme.gold(),
        ));
    } else if watched.question.is_some() {
        lines.push(canvas.aside("It is checked when it ends, so that it has the cores to itself."));
    }
    lines
}

/// Returns which page this is, in words.
fn draw_report(canvas: &mut Canvas, mut area: Rect, report: &Report, pages: &mut Pages) -> String {
    let theme = canvas.theme;
    let faults = &report.check.faults;
    let board = report.run.question.as_ref().map(|question| &question.board);
    // The text keeps its width on every page, so that it does not move.
    let has_boards = faults.iter().any(|fault| !fault.queens.is_empty());
    let miniature = board
        .filter(|_| has_boards)
        .and_then(|board| Miniature::fit(board, Size::new(area.width / 4, area.height)));
    let board_area = take_right(&mut area, miniature.map_or(0, |miniature| miniature.width + 2));

    let style = match report.check.verdict {
        Verdict::Right => theme.good(),
        Verdict::Wrong => theme.bad(),
        Verdict::Unchecked => theme.gold(),
    };
    let mut head = vec![Line::styled(report.headline(), style.bold())];
    if report.run.has_failed() && !report.run.was_stopped {
        head.extend(
            report
                .run
                .exit
                .iter()
                .map(|exit| Line::styled(format!("The program {}.", exit.describe()), theme.bad())),
        );
    }
    let source =
        |line| canvas.figures([("read from", elided(line, area.width.saturating_sub(12)))]);
    head.extend(report.run.printed.as_ref().map(|printed| source(&printed.line)));
    let height = wrapped_height(&head, area.width);
    canvas.text(take_top(&mut area, height), head);

    let notices = report
        .run
        .notices
        .iter()
        .map(|notice| Line::styled(format!("Note: {notice}."), theme.gold()));
    let findings: Vec<Line> =
        notices.chain(report.remarks().map(|remark| Line::from(remark.as_str()))).collect();
    let finding_pages = paginate(&findings, area);
    pages.count = faults.len() + finding_pages.len();
    pages.page = pages.page.min(pages.count.saturating_sub(1));
    let Some((fault, board)) = faults.get(pages.page).zip(board) else {
        let page = pages.page - faults.len();
        canvas.text(area, finding_pages.get(page).map(|lines| lines.to_vec()).unwrap_or_default());
        return if pages.count > 1 {
            format!("findings {} of {}", page + 1, finding_pages.len())
        } else {
            String::new()
        };
    };
    let mut lines = vec![Line::styled(fault.describe(board.rows()), theme.strong())];
    lines.extend(findings.iter().map(|finding| finding.clone().style(theme.dim())));
    canvas.whole_lines(area, lines);
    miniature.inspect(|&miniature| draw_board(canvas, board_area, miniature, board, fault));
    format!("fault {} of {}", grouped(pages.page + 1), grouped(report.check.fault_count))
}

fn draw_board(
    canvas: &mut Canvas,
    mut area: Rect,
    miniature: Miniature,
    board: &Board,
    fault: &Fault,
) {
    let place = centred(take_right(&mut area, miniature.width), miniature.width, miniature.height);
    let sketch = Sketch { chosen: fault.queens.clone(), ..Sketch::default() };
    miniature.draw(canvas, place.as_position(), board, &sketch, Ink::Queen);
}

/// Cuts `lines` into runs that each fit `area`, or hold one line.
fn paginate<'a, 'b>(mut lines: &'a [Line<'b>], area: Rect) -> Vec<&'a [Line<'b>]> {
    let mut pages = Vec::new();
    while !lines.is_empty() {
        let fits = |count: &usize| wrapped_height(&lines[..*count], area.width) <= area.height;
        let (page, rest) = lines.split_at((1..=lines.len()).take_while(fits).last().unwrap_or(1));
        pages.push(page);
        lines = rest;
    }
    pages
}
