//! The Tree view: the map of the latest run, with a cursor that explores it.

mod cursor;
mod draw;

use std::time::Duration;

use cursor::TreeCursor;
use ratatui::layout::Rect;

use crate::{
    Error,
    format::Document,
    lab::Slide,
    problem::{Problem, RunOptions, deepen::DeepenRequest},
    schedule::{CellId, CellLabel, TreeMap},
    tui::{
        actions::{Action, Heading, TreeAction},
        export::{Exportable, FileEnding},
        run::Run,
        view::{FRAME, View},
        widgets::{Canvas, Hint, Spot},
        workspace::Workspace,
    },
};

/// A subtree with up to this many nodes is searched again unasked.
const QUICK_NODES: u64 = 1_000_000;
const NOTHING_BELOW: &str = "there is nothing below this";
const DOWN: Heading = Heading { down: 1, right: 0 };

#[derive(Default)]
pub(in crate::tui) struct TreeView {
    /// The run that the cursor belongs to.
    run_number: u64,
    cursor: TreeCursor,
    /// The levels that the last frame had room for.
    levels: usize,
    /// A search below the cursor, where the map ends.
    deepening: Option<Run<()>>,
    /// A search that fills in the subtree in sight.
    filling: Option<Run<()>>,
    /// The subtree that was filled in last.
    filled: Option<CellId>,
}

impl TreeView {
    /// The map of the latest run. With a new run the cursor starts again.
    fn map(&mut self, workspace: &Workspace) -> Option<TreeMap> {
        let run_number = workspace.runs.latest_number();
        let map = workspace.runs.latest().and_then(|watch| watch.borrow().monitor.map().cloned());
        if run_number != self.run_number || map.is_none() {
            *self = Self { run_number, levels: self.levels, ..Self::default() };
        }
        let map = map?;
        self.cursor.settle(&map.cells(), usize::MAX);
        Some(map)
    }

    /// Starts to fill in the subtree of `root` once that is finished, as far as it is quick and would show.
    fn fill_in(&mut self, map: &TreeMap, root: CellId, columns: u16) {
        if self.filled != Some(root) && map.cells().is_done(root) {
            let narrowest = (2 * map.cells()[root].work.nodes / u64::from(columns.max(1))).max(2);
            let request = DeepenRequest {
                map: map.clone(),
                cell: root,
                levels: self.levels.saturating_sub(1),
                sizes: narrowest..=QUICK_NODES,
            };
            self.filling = request.start(&RunOptions::default()).ok().map(Run::from);
            self.filled = Some(root);
        }
    }

    pub fn act(&mut self, action: TreeAction, workspace: &Workspace) -> Result<(), Error> {
        let map =
            self.map(workspace).ok_or_else(|| Error::new("there is no tree yet: enter solves"))?;
        self.deepening = None;
        let cells = map.cells();
        let cell = self.cursor.cell();
        match action {
            TreeAction::Move(DOWN) if cells[cell].children.is_empty() => {
                if !matches!(cells[cell].label, CellLabel::Choice(_)) || cells[cell].work.nodes <= 1
                {
                    return Err(Error::new(NOTHING_BELOW));
                }
                if !cells.is_done(cell) {
                    return Err(Error::new("this opens once it has been searched"));
                }
                let request =
                    DeepenRequest { map: map.clone(), cell, levels: 1, sizes: 0..=u64::MAX };
                self.deepening = Some(request.start(&RunOptions::default())?.into());
            }
            TreeAction::Move(heading) => self.cursor.step(&cells, heading),
            TreeAction::Zoom(..0) => self.cursor.zoom_out(&cells, self.levels),
            TreeAction::Zoom(_) => self.cursor.zoom_in(),
            TreeAction::Whole => self.cursor = TreeCursor::default(),
        }
        Ok(())
    }
}

impl View for TreeView {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        let Some((map, watch)) = self.map(workspace).zip(workspace.runs.latest()) else {
            return super::invite_a_run(canvas, area, "Search tree", draw::INTRODUCTION, workspace);
        };
        let watch = watch.borrow();
        let board = watch.board.as_ref();
        let layout = draw::TreeLayout::new(area, board);
        self.levels = layout.levels();
        let focus = self.cursor.settle(&map.cells(), self.levels);
        self.fill_in(&map, focus.root, area.width);
        let picture = draw::TreePicture {
            watch: &watch,
            map: &map,
            board,
            focus,
            is_deepening: self.deepening.is_some(),
        };
        picture.draw(canvas, &layout);
    }

    fn hints(&self, workspace: &Workspace) -> Vec<Hint> {
        let [zoom_in, zoom_out] = [1, -1].map(|by| Action::Tree(TreeAction::Zoom(by)));
        let own = [Hint::plain("arrows", "move"), Hint::pair(zoom_in, zoom_out, "zoom")];
        super::inspecting_hints(workspace, &own)
    }

    /// A click on the cursor zooms in.
    fn choose(&mut self, spot: Spot, workspace: &mut Workspace) -> Result<(), Error> {
        if let Spot::Cell(cell) = spot
            && self.map(workspace).is_some_and(|map| map.cells().contains(cell))
        {
            self.deepening = None;
            if cell == self.cursor.cell() { self.cursor.zoom_in() } else { self.cursor.go_to(cell) }
        }
        Ok(())
    }

    fn edited(&mut self, workspace: &mut Workspace) {
        self.map(workspace);
    }

    fn tick(&mut self, workspace: &mut Workspace) {
        let Some(map) = self.map(workspace) else { return };
        Run::finish(&mut self.filling, &mut workspace.notice);
        if Run::finish(&mut self.deepening, &mut workspace.notice).is_some() {
            let cells = map.cells();
            if cells[self.cursor.cell()].children.is_empty() {
                workspace.notice.say(NOTHING_BELOW);
            }
            self.cursor.step(&cells, DOWN);
        }
    }

    fn next_tick(&self) -> Option<Duration> {
        (self.deepening.is_some() || self.filling.is_some()).then_some(FRAME)
    }

    fn is_worth_stopping(&self) -> bool {
        self.deepening.is_some()
    }

    fn stop(&mut self) {
        self.deepening = None;
        self.filling = None;
    }

    fn dismiss(&mut self) -> bool {
        let was_zoomed = self.cursor.is_zoomed;
        if was_zoomed {
            self.cursor = TreeCursor::default();
        }
        was_zoomed
    }

    fn exportable(&self, workspace: &Workspace) -> Option<Exportable> {
        let has_board = workspace.runs.latest()?.borrow().board.is_some();
        let with_board =
            &[FileEnding::Svg, FileEnding::Csv, FileEnding::Json, FileEnding::Txt, FileEnding::Fen];
        let tree = Exportable::slide("tree");
        Some(if has_board { Exportable { endings: with_board, ..tree } } else { tree })
    }

    /// The tree as far as it is zoomed in, or in a board's format the node at the cursor.
    fn export(&self, ending: FileEnding, workspace: &Workspace) -> Option<String> {
        let watch = workspace.runs.latest()?;
        let watch = watch.borrow();
        let cells = watch.monitor.map()?.cells();
        let Some(format) = ending.slide_format() else {
            let board =
                watch.board.as_ref()?.with_queens(&cells.overlay(self.cursor.cell()).chosen);
            return Some(Document::from(board).write(ending.board_format()));
        };
        let run = watch.snapshot();
        let worker_names: Vec<String> =
            (0..run.workers.len()).map(|worker| run.lane_name(worker)).collect();
        let slide =
            Slide::Tree { cells: &cells, root: self.cursor.root(), worker_names: &worker_names };
        Some(slide.export(format, &watch.caption()?))
    }
}
