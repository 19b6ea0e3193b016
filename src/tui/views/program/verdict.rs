//! The panel that says how a program is doing, and after the check, its verdict, faults and findings.

use ratatui::{
    layout::{Rect, Size},
    text::{Line, Span},
};

use crate::{
    board::Board,
    figures::{duration, grouped},
    lab::{Caption, WorkSpan},
    schedule::{BoardOverlay, WorkerKind},
    tui::{
        run::WatchedRun,
        theme::Ink,
        widgets::{
            Canvas, board::Miniature, centred, chart, elided, take_left, take_right, take_top,
            wrapped_height,
        },
    },
    watch::{Fault, Verdict, WatchReport, Watched, signed},
};

/// In a panel with this many rows, a fault's board stands under its text.
const BOARD_BELOW_FROM: u16 = 12;
/// With this many rows to spare, the chart of the speed-up follows the findings.
const CHART_FROM: u16 = 14;
/// The room on the bottom edge that is kept for the number of the page.
const PAGE_NOTE_WIDTH: usize = 28;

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
    watch: &WatchedRun,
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
    let subject = watched.question.as_ref().map_or_else(
        || "no board".to_owned(),
        |question| {
            let whole = Caption::of(question, String::new()).subject;
            let is_short = whole.chars().count() + PAGE_NOTE_WIDTH <= area.width.into();
            if is_short {
                whole
            } else {
                format!("{}×{} board", question.board.rows(), question.board.columns())
            }
        },
    );
    let mut foot = canvas.aside(subject);
    if !note.is_empty() {
        foot.push_span(Span::styled(format!(" · {note}"), canvas.theme.gold()));
    }
    canvas.footnote(area, foot, 0);
}

fn times(report: &WatchReport) -> String {
    let cpu = report.run.cpu_seconds().map(|cpu| format!(" · {} of CPU", duration(cpu)));
    format!(" · {}{}", duration(report.run.seconds()), cpu.unwrap_or_default())
}

fn progress(canvas: &Canvas, watch: &WatchedRun, watched: &Watched) -> Vec<Line<'static>> {
    let run = watch.snapshot();
    let theme = canvas.theme;
    if !watched.is_running() {
        let state = if watch.is_running() { "Checking…" } else { "The check could not be done." };
        let printed =
            watched.output.lock().printed().map(|printed| ("it printed", signed(&printed.count)));
        return vec![Line::styled(state, theme.strong()), canvas.figures(printed)];
    }
    let times = [
        ("time", duration(watch.monitor.control().seconds())),
        (run.amount_label(), run.amount(run.nodes())),
    ];
    let mut lines = vec![Line::styled("Running", theme.strong()), canvas.figures(times)];
    if run.kind == WorkerKind::Named {
        let tasks = ("tasks done", grouped(run.sum(|totals| totals.tasks)));
        let solutions = run.knows_solutions().then(|| ("solutions", grouped(run.found)));
        lines.push(canvas.figures([tasks].into_iter().chain(solutions)));
    }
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
fn draw_report(
    canvas: &mut Canvas,
    mut area: Rect,
    report: &WatchReport,
    pages: &mut Pages,
) -> String {
    let theme = canvas.theme;
    let faults = &report.check.faults;
    let board = report.run.question.as_ref().map(|question| &question.board);
    // Beside the text, the board's room is kept on every page, so that the text does not move.
    let is_beside =
        area.height < BOARD_BELOW_FROM && faults.iter().any(|fault| !fault.queens.is_empty());
    let room = Size::new(area.width / 4, area.height);
    let miniature = board.filter(|_| is_beside).and_then(|board| Miniature::fit(board, room));
    let mut beside = take_right(&mut area, miniature.map_or(0, |miniature| miniature.width + 2));
    take_left(&mut beside, 2);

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
    let source = |line| {
        let quoted = format!("\"{}\"", elided(line, area.width.saturating_sub(14)));
        canvas.figures([("read from", quoted)])
    };
    head.extend(report.run.printed.as_ref().map(|printed| source(&printed.line)));
    let height = wrapped_height(&head, area.width);
    canvas.text(take_top(&mut area, height), head);

    let notices = report
        .run
        .notices
        .iter()
        .map(|notice| Line::styled(format!("Note: {notice}."), theme.gold()));
    let remarks = report.remarks().cloned().chain(report.work_span.iter().map(WorkSpan::summary));
    let findings: Vec<Line> = notices.chain(remarks.map(Line::from)).collect();
    let finding_pages = paginate(&findings, area);
    pages.count = faults.len() + finding_pages.len();
    pages.page = pages.page.min(pages.count.saturating_sub(1));
    let Some((fault, board)) = faults.get(pages.page).zip(board) else {
        let page = pages.page - faults.len();
        let lines = finding_pages.get(page).copied().unwrap_or_default();
        let height = wrapped_height(lines, area.width) + 1;
        canvas.text(take_top(&mut area, height), lines.to_vec());
        if let Some(work_span) = report.work_span.as_ref().filter(|_| area.height >= CHART_FROM) {
            chart::draw(canvas, area, &work_span.chart(), "");
        }
        return if pages.count > 1 {
            format!("findings {} of {}", page + 1, finding_pages.len())
        } else {
            String::new()
        };
    };
    let description = vec![Line::styled(fault.describe(board.rows()), theme.strong())];
    let height = wrapped_height(&description, area.width);
    canvas.text(take_top(&mut area, height), description);
    if is_beside || fault.queens.is_empty() {
        draw_board(canvas, beside, board, fault);
        let first = &findings[..fitting(&findings, area)];
        canvas.text(area, first.iter().map(|line| line.clone().style(theme.dim())).collect());
    } else {
        draw_board(canvas, area, board, fault);
    }
    format!("fault {} of {}", grouped(pages.page + 1), grouped(report.check.fault_count))
}

fn draw_board(canvas: &mut Canvas, area: Rect, board: &Board, fault: &Fault) {
    let Some(miniature) = Miniature::fit(board, area.as_size()) else { return };
    let place = centred(area, miniature.width, miniature.height);
    let overlay = BoardOverlay { chosen: fault.queens.clone(), ..BoardOverlay::default() };
    miniature.draw(canvas, place.as_position(), board, &overlay, Ink::Queen);
}

/// How many of `lines`, from the first, fit `area` whole.
fn fitting(lines: &[Line], area: Rect) -> usize {
    (1..=lines.len())
        .take_while(|&count| wrapped_height(&lines[..count], area.width) <= area.height)
        .count()
}

/// Cuts `lines` into runs that each fit `area`, or hold one line.
fn paginate<'a, 'b>(mut lines: &'a [Line<'b>], area: Rect) -> Vec<&'a [Line<'b>]> {
    let mut pages = Vec::new();
    while !lines.is_empty() {
        let (page, rest) = lines.split_at(fitting(lines, area).max(1));
        pages.push(page);
        lines = rest;
    }
    pages
}
