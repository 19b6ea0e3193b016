//! The search tree on a slide, as an icicle graph: each box is a subtree, as wide as its work,
//! with its children below it.

use itertools::Itertools;
use serde_json::json;

use super::{
    Caption,
    frame::{self, LegendKey},
    records::Records,
    svg::{AMBER, Area, Font, GREY, INK, MUTED, PALETTE, PINK, SKY, Svg, WHITE, YELLOW},
};
use crate::{
    board::Board,
    figures::{counted, percent},
    schedule::{CellId, MapCells},
};

const MOST_LEVELS: usize = 6;
/// Siblings with less than this share of the width are drawn together, and their children left out.
const NARROWEST: f64 = 1.0 / 320.0;
/// A level is drawn if boxes at least this wide cover half of it, or if it tells who did a shared part.
const LEGIBLE: f64 = 1.0 / 160.0;
/// A subtree has its worker's colour if that worker did this much of it.
const SOLE_SHARE: f64 = 0.95;
const TALLEST_LEVEL: f64 = 150.0;

pub(super) struct Icicle<'a> {
    cells: &'a MapCells,
    root: CellId,
    worker_names: &'a [String],
    /// The board's rows, which the names of squares count from. Without them no cell is named.
    rows: Option<usize>,
}

/// A box of the graph. Its place and width are shares of the whole width.
struct IcicleBox {
    /// `None` for several narrow siblings, or one worker's part of a leaf.
    cell: Option<CellId>,
    left: f64,
    width: f64,
    /// `None` if several workers shared it.
    worker: Option<usize>,
}

impl<'a> Icicle<'a> {
    pub fn new(
        cells: &'a MapCells,
        root: CellId,
        worker_names: &'a [String],
        caption: &Caption,
    ) -> Self {
        let rows = caption.board.as_ref().map(Board::rows);
        Self { cells, root, worker_names, rows }
    }

    fn worker_name(&self, worker: usize) -> String {
        self.worker_names.get(worker).cloned().unwrap_or_else(|| format!("worker {worker}"))
    }

    /// The root is named by all its queens, and any other cell by its last.
    fn name(&self, id: CellId) -> Option<String> {
        let rows = self.rows?;
        let is_root = id == self.root;
        Some(if is_root { self.cells.title(id, rows) } else { self.cells[id].label.name(rows) })
    }

    fn share(&self, nodes: u64) -> f64 {
        nodes as f64 / self.cells[self.root].work.nodes.max(1) as f64
    }

    fn block(&self, id: CellId, left: f64) -> IcicleBox {
        let cell = &self.cells[id];
        let most = cell.contributions.iter().map(|part| part.work.nodes).max().unwrap_or(0);
        let is_sole = most as f64 >= SOLE_SHARE * cell.work.nodes as f64;
        let worker = cell.main_worker().filter(|_| is_sole);
        IcicleBox { cell: Some(id), left, width: self.share(cell.work.nodes), worker }
    }

    /// The blocks below `parent`: its children, or the workers' parts if it is a shared leaf.
    fn below(&self, parent: &IcicleBox) -> Vec<IcicleBox> {
        let Some(id) = parent.cell.filter(|_| parent.width >= NARROWEST) else { return Vec::new() };
        let mut parts =
            self.cells.branches(id).into_iter().map(|id| self.block(id, 0.0)).collect_vec();
        if parts.is_empty() && parent.worker.is_none() {
            parts.extend(self.cells[id].contributions.iter().map(|part| IcicleBox {
                cell: None,
                left: 0.0,
                width: self.share(part.work.nodes),
                worker: Some(part.worker),
            }));
        }
        let mut blocks: Vec<IcicleBox> = Vec::new();
        let mut left = parent.left;
        for part in parts.into_iter().filter(|part| part.width > 0.0) {
            match blocks.last_mut() {
                Some(last) if last.width < NARROWEST && part.width < NARROWEST => {
                    last.cell = None;
                    last.width += part.width;
                    last.worker = last.worker.filter(|_| last.worker == part.worker);
                }
                _ => blocks.push(IcicleBox { left, ..part }),
            }
            left += part.width;
        }
        blocks
    }

    fn levels(&self) -> Vec<Vec<IcicleBox>> {
        let top = vec![IcicleBox { width: 1.0, ..self.block(self.root, 0.0) }];
        let next = |level: &Vec<IcicleBox>| {
            let next = level.iter().flat_map(|block| self.below(block)).collect_vec();
            let legible = next.iter().map(|block| block.width).filter(|&width| width >= LEGIBLE);
            let is_shared =
                |block: &IcicleBox| block.worker.is_none() && block.width >= 2.0 * LEGIBLE;
            let is_telling = legible.sum::<f64>() >= 0.5 || level.iter().any(is_shared);
            (is_telling && !next.is_empty()).then_some(next)
        };
        std::iter::successors(Some(top), next).take(MOST_LEVELS).collect()
    }

    pub fn svg(&self, caption: &Caption) -> String {
        let levels = self.levels();
        let title = if self.cells.is_done(self.root) {
            "Who searched which part of the tree"
        } else {
            "Who has searched which part so far"
        };
        frame::slide(title, caption, &self.keys(&levels), |svg, whole| {
            let hint = "Each box is a subtree, as wide as its work, with its branches below it.";
            let mut cells = levels.iter().flatten().filter_map(|block| block.cell);
            let is_weighted = cells.any(|id| self.name(id).is_some_and(|name| name.contains('×')));
            let weights = if is_weighted { " ×2 counts twice, by symmetry." } else { "" };
            let at = (whole.left, whole.bottom - 12.0);
            svg.fitted_text(at, &format!("{hint}{weights}"), Font::new(20.0, MUTED), whole.width());
            let height = ((whole.height() - 36.0) / levels.len() as f64).min(TALLEST_LEVEL);
            for (depth, level) in levels.iter().enumerate() {
                for block in level {
                    let left = whole.left + block.left * whole.width();
                    let top = whole.top + height * depth as f64;
                    let area = Area::at(left, top, block.width * whole.width(), height - 3.0);
                    self.draw_block(svg, area, block);
                }
            }
        })
    }

    /// One key for each colour, since more workers than colours share them.
    fn keys(&self, levels: &[Vec<IcicleBox>]) -> Vec<LegendKey<'static>> {
        let workers = levels.iter().flatten().filter_map(|block| block.worker).unique().sorted();
        let by_colour = workers.into_group_map_by(|worker| worker % PALETTE.len());
        let key = |(colour, workers): (usize, Vec<usize>)| {
            let name = match workers[..] {
                [] | [_] | [_, _] => workers.iter().map(|&one| self.worker_name(one)).join(", "),
                [first, ..] => {
                    format!("{} and {} more", self.worker_name(first), workers.len() - 1)
                }
            };
            LegendKey::swatch(&name, PALETTE[colour])
        };
        let mut keys = by_colour.into_iter().sorted().map(key).collect_vec();
        if levels.iter().flatten().any(|block| block.worker.is_none()) {
            keys.push(LegendKey::swatch("several workers", GREY));
        }
        keys
    }

    fn draw_block(&self, svg: &mut Svg, area: Area, block: &IcicleBox) {
        let fill = block.worker.map_or(GREY, |worker| PALETTE[worker % PALETTE.len()]);
        let parting = (0.12 * area.width()).min(2.0);
        svg.rect(Area { right: area.right - parting, ..area }, fill);
        let is_pale = [GREY, AMBER, SKY, YELLOW, PINK].contains(&fill);
        let colour = if is_pale { INK } else { WHITE };
        let name = block.cell.and_then(|id| self.name(id)).unwrap_or_default();
        let detail = match block.cell.filter(|&id| id == self.root) {
            // Another program's tasks need not report their solutions.
            Some(root) if self.cells[root].work.found > 0 => {
                counted(self.cells[root].work.found, "solution")
            }
            _ => percent(block.width),
        };
        let owned = block.worker.map(|worker| format!("{detail}, {}", self.worker_name(worker)));
        let fits = |text: &String, font: Font| font.width(text) + 6.0 <= area.width();
        let (x, y) = area.place((0.5, 0.5));
        let heading = Font::new(20.0, colour).bold().centred();
        let small = Font::new(16.0, colour).centred();
        let is_wide = area.width() >= 3.0 * small.size && fits(&name, heading);
        match owned.into_iter().chain([detail]).find(|text| is_wide && fits(text, small)) {
            Some(detail) if name.is_empty() => svg.text((x, y), &detail, small),
            Some(detail) => {
                svg.text((x, y - 11.0), &name, heading);
                svg.text((x, y + 13.0), &detail, small);
            }
            None if !name.is_empty() && fits(&name, small) => svg.text((x, y), &name, small),
            None => {}
        }
    }

    /// Every cell of the subtree, each before its children.
    pub fn records(&self) -> Records {
        let mut rows = Vec::new();
        let mut pending = vec![(self.root, None, 0)];
        while let Some((id, parent, level)) = pending.pop() {
            let cell = &self.cells[id];
            let number = rows.len();
            let name = self.rows.map(|rows| self.cells.title(id, rows));
            let solutions = cell.work.found.to_string();
            let worker = cell.main_worker().map(|worker| self.worker_name(worker));
            rows.push(json!([number, parent, level, name, cell.work.nodes, solutions, worker]));
            let children = self.cells.branches(id).into_iter().rev();
            pending.extend(children.map(|child| (child, Some(number), level + 1)));
        }
        let columns = &["id", "parent", "level", "name", "nodes", "solutions", "main_worker"];
        Records { columns, rows }
    }
}
