//! Draws the Tree view: the graph, and under it the node at the cursor.

use ratatui::{
    layout::{Rect, Size},
    text::{Line, Span},
};

use crate::{
    board::Board,
    figures::{compact, counted, grouped, percent},
    schedule::{BoardOverlay, CellId, CellLabel, MapCells, Snapshot, TreeMap},
    tui::{
        run::WatchedRun,
        theme::Ink,
        widgets::{
            Canvas,
            board::{self, Miniature},
            centred,
            flame::{self, Flame, Focus},
            progress, take_bottom, take_left, take_top, workers, wrapped_height,
        },
    },
};

pub(super) const INTRODUCTION: &str = "A solve draws its whole search tree here. Each row is one more queen, \
    width is work, and colour says which worker did it. Any node opens to show its board.";
/// The height of the node's panel, and the least window that has one.
const NODE_HEIGHT: u16 = 9;
const LEAST_HEIGHT: u16 = 15;

pub(super) struct TreeLayout {
    graph: Rect,
    node: Rect,
}

impl TreeLayout {
    pub fn new(mut area: Rect, board: Option<&Board>) -> Self {
        let for_board =
            board.map_or(0, |board| (board.rows() as u16 + 2).max(area.height * 5 / 12));
        let height = match area.height {
            ..LEAST_HEIGHT => 0,
            height => for_board.min(height / 2).max(NODE_HEIGHT.min(height / 2)),
        };
        let node = take_bottom(&mut area, height);
        Self { graph: area, node }
    }

    pub fn levels(&self) -> usize {
        Flame::levels_in(self.graph.height)
    }
}

pub(super) struct TreePicture<'a> {
    pub watch: &'a WatchedRun,
    pub map: &'a TreeMap,
    /// The board that the nodes are positions on, if they are.
    pub board: Option<&'a Board>,
    pub focus: Focus,
    pub is_deepening: bool,
}

impl TreePicture<'_> {
    fn rows(&self) -> usize {
        self.board.map_or(0, Board::rows)
    }

    pub fn draw(&self, canvas: &mut Canvas, layout: &TreeLayout) {
        let flame = Flame { watch: self.watch, focus: Some(self.focus) };
        let zoom = {
            let cells = self.map.cells();
            let is_zoomed = self.focus.root != cells.top();
            if is_zoomed { "zoomed in; esc shows all" } else { "" }
        };
        flame.panel(canvas, layout.graph, zoom);
        if !layout.node.is_empty() {
            self.draw_node(canvas, layout.node);
        }
    }

    fn draw_node(&self, canvas: &mut Canvas, mut area: Rect) {
        let cells = self.map.cells();
        let cell = self.focus.cursor;
        let mut title = cells.title(cell, self.rows());
        if matches!(cells[cell].label, CellLabel::Choice(_)) {
            title.insert_str(0, "queens ");
        }
        let lines = self.facts(canvas, &cells);
        let shares = self.shares(&cells);
        let overlay = cells.overlay(cell);
        let ink = cells[cell].main_worker().map_or(Ink::Queen, Ink::Worker);
        drop(cells);
        if let Some(board) = self.board {
            draw_board(canvas, &mut area, board, &overlay, ink);
        }
        let run = self.watch.snapshot();
        let state = format!(
            "At the cursor · {}",
            progress::state(self.watch, "running", "finished").to_lowercase()
        );
        let mut inner =
            canvas.panel(area, &state, &progress::pace_note(run, area.width.saturating_sub(4)));
        let lines: Vec<Line> =
            [Line::styled(title, canvas.theme.strong())].into_iter().chain(lines).collect();
        let height = wrapped_height(&lines, inner.width);
        canvas.text(take_top(&mut inner, height), lines);
        draw_shares(canvas, inner, &shares, run);
    }

    fn facts(&self, canvas: &Canvas, cells: &MapCells) -> Vec<Line<'static>> {
        let id = self.focus.cursor;
        let work = cells[id].work;
        let run = self.watch.snapshot();
        let expected = flame::expected_nodes(cells);
        let nodes = if cells.is_done(id) {
            let of_all = work.nodes as f64 / expected;
            let about = if cells.is_done(CellId::ROOT) { "" } else { "about " };
            format!("{}, {about}{:.2}% of all", run.amount(work.nodes), 100.0 * of_all)
        } else if cells[CellId::ROOT].work.nodes == 0 || run.progress == 0.0 {
            format!("{} so far", run.amount(work.nodes))
        } else {
            let to_come = compact(cells.share_left(id) * expected);
            format!("{} so far, an estimated {to_come} to come", grouped(work.nodes))
        };
        let solutions = run.knows_solutions().then(|| ("solutions", grouped(work.found)));
        let mut lines =
            vec![canvas.figures([(run.amount_label(), nodes)]), canvas.figures(solutions)];
        let is_inside = |place| cells.lineage(place).any(|above| above == id);
        let inside =
            run.workers.iter().filter(|worker| worker.place.is_some_and(is_inside)).count();
        if inside > 0 {
            lines[1].extend(canvas.figures([("in it now", counted(inside, "worker"))]));
        }
        if let Some(report) = &self.watch.report {
            // A cell that was added only to mark a fault has no figures.
            lines.retain(|line| work.nodes > 0 && line.width() > 0);
            let faults = report.check.faults.iter().zip(&self.watch.faults);
            let here = faults.filter(|&(_, &cell)| cell == id);
            lines.extend(
                here.map(|(fault, _)| {
                    Line::styled(fault.describe(self.rows()), canvas.theme.bad())
                }),
            );
        }
        if let Some(victim) = cells.victim(id) {
            lines.push(format!("▾ stolen from worker {victim}").into());
        }
        lines.extend(cells.remark(id).map(|remark| canvas.aside(remark)));
        if self.is_deepening {
            lines.push(canvas.aside("searching below it…"));
        }
        lines
    }

    /// Each worker's part of the node, the largest first.
    fn shares(&self, cells: &MapCells) -> Vec<Share> {
        let cell = &cells[self.focus.cursor];
        let mut shares: Vec<Share> = (cell.contributions.iter())
            .map(|part| Share {
                worker: part.worker,
                nodes: part.work.nodes,
                part: part.work.nodes as f64 / cell.work.nodes.max(1) as f64,
            })
            .collect();
        shares.sort_by_key(|share| (std::cmp::Reverse(share.nodes), share.worker));
        shares
    }
}

struct Share {
    worker: usize,
    nodes: u64,
    part: f64,
}

fn draw_shares(canvas: &mut Canvas, area: Rect, shares: &[Share], run: &Snapshot) {
    let digits = shares.iter().map(|share| run.amount(share.nodes).len()).max().unwrap_or(0);
    let bar = usize::from(area.width).saturating_sub(digits + 18);
    for (row, share) in area.rows().zip(shares) {
        let colour = canvas.theme.series(share.worker);
        let mut line = Line::from(Span::styled(
            format!("{:<10} ", workers::label(run, share.worker, 10)),
            colour.bold(),
        ));
        line.extend(canvas.bar(share.part, bar, colour));
        line.push_span(format!("{:>5}  {:>digits$}", percent(share.part), run.amount(share.nodes)));
        canvas.line(row, line);
    }
}

/// Draws the node's board at the left of `area`.
fn draw_board(
    canvas: &mut Canvas,
    area: &mut Rect,
    board: &Board,
    overlay: &BoardOverlay,
    ink: Ink,
) {
    if !board::has_side(*area) {
        return;
    }
    let room = Size::new(area.width * 2 / 5, area.height - 2);
    let Some(miniature) = Miniature::fit(board, room) else { return };
    let note = if overlay.chosen.is_empty() {
        String::new()
    } else {
        counted(overlay.chosen.len(), "queen")
    };
    let inner = canvas.panel(take_left(area, miniature.width.max(12) + 4), "Its board", &note);
    let place = centred(inner, miniature.width, miniature.height);
    miniature.draw(canvas, place.as_position(), board, overlay, ink);
}
