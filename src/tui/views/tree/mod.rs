//! The Tree view: the map of the latest run, with a cursor that explores it.

mod cursor;
mod draw;

use std::time::Duration;

use crossterm::event::KeyCode;
use cursor::TreeCursor;
use ratatui::layout::Rect;

use crate::{
    Error,
    format::Format,
    problem::{Problem, RunOptions, deepen::DeepenRequest},
    schedule::{CellId, Landmark, TreeMap},
    tui::{
        keys::{Binding, Group, Heading, common},
        run::Run,
        view::{FRAME, View},
        widgets::{Canvas, Spot},
        workspace::Workspace,
    },
};

pub(super) const NAME: &str = "Tree";
/// A subtree with up to this many nodes is searched again unasked.
const QUICK_NODES: u64 = 1_000_000;
const NOTHING_BELOW: &str = "there is nothing below this";
const DOWN: Heading = Heading { down: 1, right: 0 };

#[derive(Clone, Copy)]
pub(super) enum TreeAction {
    Rerun,
    Watch,
    Explore(Motion),
}

#[derive(Clone, Copy)]
pub(super) enum Motion {
    Step(Heading),
    Zoom(isize),
    Whole,
}

#[derive(Default)]
pub(super) struct TreeView {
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

    fn explore(&mut self, motion: Motion, map: TreeMap) -> Result<(), Error> {
        self.deepening = None;
        let cells = map.cells();
        let cell = self.cursor.cell();
        match motion {
            Motion::Step(DOWN) if cells[cell].children.is_empty() => {
                if !matches!(cells[cell].landmark, Landmark::Choice(_))
                    || cells[cell].work.nodes <= 1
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
            Motion::Step(heading) => self.cursor.step(&cells, heading),
            Motion::Zoom(..0) => self.cursor.zoom_out(&cells, self.levels),
            Motion::Zoom(_) => self.cursor.zoom_in(),
            Motion::Whole => self.cursor = TreeCursor::default(),
        }
        Ok(())
    }
}

impl View for TreeView {
    type Action = TreeAction;

    fn name(&self) -> &'static str {
        NAME
    }

    fn bindings(&self) -> Vec<Binding<TreeAction>> {
        let zoom = |by| TreeAction::Explore(Motion::Zoom(by));
        let whole = TreeAction::Explore(Motion::Whole);
        let mut bindings = vec![
            Binding::new(Group::Board, "arrows", "move through the tree")
                .hint("move")
                .arrows(|heading| TreeAction::Explore(Motion::Step(heading))),
            Binding::new(Group::Board, "[/]", "zoom out, in; also space")
                .hint("zoom")
                .dial(zoom)
                .key(' ', zoom(1)),
            Binding::new(Group::Board, "g", "back to the whole tree")
                .key('g', whole)
                .key(KeyCode::Home, whole),
            Binding::enter("solve", "solve", TreeAction::Rerun),
        ];
        bindings.extend(common::pace());
        bindings.extend(common::navigation());
        bindings.extend([
            common::resize(),
            common::undo(),
            Binding::new(Group::Run, "w", "watch a search engine").key('w', TreeAction::Watch),
            common::cancel(),
            common::pause(),
        ]);
        bindings.extend(common::method());
        bindings.extend(common::closing());
        bindings
    }

    fn act(&mut self, action: TreeAction, workspace: &mut Workspace) -> Result<(), Error> {
        match action {
            TreeAction::Rerun => super::run_again(workspace),
            TreeAction::Watch => super::watch_a_search(workspace),
            TreeAction::Explore(motion) => {
                let map = self
                    .map(workspace)
                    .ok_or_else(|| Error::new("there is no tree yet: enter solves"))?;
                self.explore(motion, map)?;
            }
        }
        Ok(())
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, workspace: &Workspace) {
        let Some((map, watch)) = self.map(workspace).zip(workspace.runs.latest()) else {
            return draw::invite(canvas, area);
        };
        let board = super::board_of_latest(workspace);
        let layout = draw::TreeLayout::new(area, board);
        self.levels = layout.levels();
        let focus = self.cursor.settle(&map.cells(), self.levels);
        self.fill_in(&map, focus.root, area.width);
        let picture = draw::TreePicture {
            watch: &watch.borrow(),
            map: &map,
            board,
            focus,
            is_deepening: self.deepening.is_some(),
        };
        picture.draw(canvas, &layout);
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

    fn patience(&self) -> Option<Duration> {
        (self.deepening.is_some() || self.filling.is_some()).then_some(FRAME)
    }

    fn is_worth_cancelling(&self) -> bool {
        self.deepening.is_some()
    }

    fn stop(&mut self) {
        self.deepening = None;
        self.filling = None;
    }

    /// The board with the queens of the node at the cursor.
    fn export(&self, format: Format, workspace: &Workspace) -> Option<String> {
        super::board_of_latest(workspace)?;
        let watch = workspace.runs.latest()?;
        let sketch = watch.borrow().monitor.map()?.cells().sketch(self.cursor.cell());
        Some(workspace.editor.write_with(&sketch.chosen, format))
    }
}
