//! The cursor on the map of a run, and the subtree that is zoomed into.

use crate::{
    schedule::{CellId, MapCells},
    tui::{actions::Heading, widgets::flame::Focus},
};

/// Moving to a cell with less than this part of the width zooms in on its parent.
const NARROWEST: f64 = 1.0 / 60.0;

pub(super) struct TreeCursor {
    focus: Focus,
    /// Whether the picture showed less than the whole tree when it was last settled.
    pub is_zoomed: bool,
}

impl Default for TreeCursor {
    fn default() -> Self {
        Self { focus: Focus { root: CellId::ROOT, cursor: CellId::ROOT }, is_zoomed: false }
    }
}

impl TreeCursor {
    /// Follows the map as it grows, and keeps the cursor within `levels` of the top of the picture.
    pub fn settle(&mut self, cells: &MapCells, levels: usize) -> Focus {
        let Focus { root, cursor } = &mut self.focus;
        let top = cells.top();
        for cell in [&mut *root, &mut *cursor] {
            while cells.is_bundle(*cell) {
                *cell = cells[*cell].children[0];
            }
            if !is_within(cells, *cell, top) {
                *cell = top;
            }
        }
        if !is_within(cells, *cursor, *root) {
            *root = cells
                .ancestors(*root)
                .find(|&above| is_within(cells, *cursor, above))
                .unwrap_or(top);
        }
        let highest =
            std::iter::once(*cursor).chain(cells.ancestors(*cursor)).nth(levels.max(1) - 1);
        if let Some(highest) = highest.filter(|&highest| is_within(cells, highest, *root)) {
            *root = highest;
        }
        self.is_zoomed = *root != top;
        self.focus
    }

    pub fn root(&self) -> CellId {
        self.focus.root
    }

    pub fn cell(&self) -> CellId {
        self.focus.cursor
    }

    pub fn go_to(&mut self, cell: CellId) {
        self.focus.cursor = cell;
    }

    pub fn step(&mut self, cells: &MapCells, Heading { down, right }: Heading) {
        let Focus { root, cursor } = self.focus;
        let next = match down {
            0 => beside(cells, cursor, right),
            ..0 => cells.ancestors(cursor).next(),
            _ => cells.branches(cursor).first().copied(),
        };
        let Some(next) = next else { return };
        self.focus.cursor = next;
        if let Some(parent) = cells.ancestors(next).next()
            && down >= 0
            && cells.is_done(next)
            && (cells[next].work.nodes as f64) < NARROWEST * cells[root].work.nodes as f64
        {
            self.focus.root = parent;
        }
    }

    pub fn zoom_in(&mut self) {
        self.focus.root = self.focus.cursor;
    }

    /// Takes the cursor along if it would be more than `levels` down.
    pub fn zoom_out(&mut self, cells: &MapCells, levels: usize) {
        let Focus { root, cursor } = &mut self.focus;
        *root = cells.ancestors(*root).next().unwrap_or(*root);
        if cells
            .ancestors(*cursor)
            .position(|above| above == *root)
            .is_some_and(|between| between + 2 > levels)
        {
            *cursor = cells.ancestors(*cursor).next().unwrap_or(*cursor);
        }
    }
}

fn is_within(cells: &MapCells, cell: CellId, subtree: CellId) -> bool {
    cells.lineage(cell).any(|above| above == subtree)
}

/// The next cell to the right (1) or left (-1) on the same level, under any parent.
fn beside(cells: &MapCells, cell: CellId, right: isize) -> Option<CellId> {
    let parent = cells.ancestors(cell).next()?;
    let siblings = cells.branches(parent);
    let place = siblings.iter().position(|&sibling| sibling == cell)?;
    let sibling = place.checked_add_signed(right).and_then(|place| siblings.get(place).copied());
    sibling.or_else(|| {
        let mut uncles = std::iter::successors(beside(cells, parent, right), |&uncle| {
            beside(cells, uncle, right)
        });
        uncles.find_map(|uncle| {
            let cousins = cells.branches(uncle);
            if right > 0 { cousins.first() } else { cousins.last() }.copied()
        })
    })
}
