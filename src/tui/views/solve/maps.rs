//! The maps that can lie over the board.

use itertools::Itertools;
use ratatui::{layout::Rect, text::Line};

use crate::{
    Error,
    board::Board,
    figures::grouped,
    format::Picture,
    problem::{
        Problem, RunOptions,
        heat::{Heat, HeatRequest},
    },
    tui::{
        run::Run,
        theme::Tint,
        widgets::{
            Canvas,
            board::{Caption, Scene},
            progress,
        },
        workspace::Workspace,
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::tui) enum MapKind {
    Heat,
}

#[derive(Default)]
pub(super) struct Maps {
    shown: Option<MapKind>,
    heat: Option<Heat>,
    heating: Option<Run<Heat>>,
}

impl Maps {
    /// After an edit the same map is wanted, but nothing is known.
    pub fn for_another_board(&self) -> Self {
        Self { shown: self.shown, ..Self::default() }
    }

    pub fn is_shown(&self) -> bool {
        self.shown.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.heating.is_some()
    }

    fn is_missing(&self) -> bool {
        self.heat.is_none() && self.heating.is_none()
    }

    fn shown_heat(&self) -> Option<&Heat> {
        self.heat.as_ref().filter(|_| self.is_shown())
    }

    pub fn hide(&mut self) {
        self.shown = None;
    }

    pub fn stop(&mut self) {
        self.heating = None;
    }

    pub fn toggle(&mut self, kind: MapKind, workspace: &Workspace) -> Result<(), Error> {
        let is_missing = self.is_missing();
        self.shown = (self.shown != Some(kind) || is_missing).then_some(kind);
        if is_missing { self.start(workspace) } else { Ok(()) }
    }

    /// A count that was quick enough to start by itself is followed by the map that is wanted.
    pub fn follow_quick_count(&mut self, workspace: &mut Workspace) {
        if self.is_shown() && self.is_missing() {
            let started = self.start(workspace);
            workspace.notice.accept(started);
        }
    }

    fn start(&mut self, workspace: &Workspace) -> Result<(), Error> {
        let request = HeatRequest {
            question: workspace.settled_question(),
            options: workspace.options.background(),
        };
        self.heating = Some(request.start(&RunOptions::default())?.into());
        Ok(())
    }

    pub fn tick(&mut self, workspace: &mut Workspace) {
        if let Some(heat) = Run::finish(&mut self.heating, &mut workspace.notice) {
            self.heat = Some(heat);
        }
    }

    pub fn export_name(&self) -> Option<&'static str> {
        self.shown.map(|MapKind::Heat| "heat.svg")
    }

    pub fn svg(&self, board: &Board) -> Option<String> {
        let heat = self.shown_heat()?;
        Some(Picture { heat: Some((&heat.solutions, &heat.squares)), ..Picture::of(board) }.svg())
    }

    /// Lays the map over `scene` if there is one to show, and gives its name.
    pub fn paint(&self, scene: &mut Scene, board: &Board) -> Option<String> {
        paint_heat(self.shown_heat()?, scene, board);
        Some("heat map".to_owned())
    }

    /// Explains the map at the top of `area`. The board's squares are `scale` rows tall.
    pub fn draw_panel(
        &self,
        canvas: &mut Canvas,
        area: &mut Rect,
        workspace: &Workspace,
        scale: u16,
        is_counting: bool,
    ) {
        let board = workspace.editor.board();
        let cursor = workspace.editor.cursor;
        let lines = match (&self.heat, &self.heating) {
            (Some(heat), _) => {
                let solutions = grouped(&heat.squares[board.index(cursor)]);
                let captions = if scale > 1 { "share" } else { "1 cold, 9 hot" };
                vec![
                    Line::from(format!(
                        "Solutions with a queen on {}: {solutions}",
                        cursor.name(board.rows())
                    )),
                    canvas.aside(format!("{captions}; -- never, ++ always")),
                ]
            }
            (None, Some(run)) => {
                progress::lines(canvas, &run.watch(), area.width).into_iter().take(2).collect()
            }
            (None, None) if is_counting => vec![canvas.aside("waiting for the count…")],
            (None, None) => vec![canvas.aside("H works it out for this board")],
        };
        canvas.text_panel(area, "Heat map", lines);
    }
}

fn paint_heat(heat: &Heat, scene: &mut Scene, board: &Board) {
    let free =
        || board.squares().zip(&heat.squares).filter(|(square, _)| board.get(*square).is_none());
    let Some((coldest, hottest)) = free().map(|(_, count)| count).minmax().into_option() else {
        return;
    };
    // The scale starts a little below the coldest square, so that small differences show.
    let floor = coldest.ratio(hottest).min(0.9) * 0.8;
    for (square, count) in free() {
        let percentage = 100.0 * count.ratio(&heat.solutions);
        let warmth = ((count.ratio(hottest) - floor) / (1.0 - floor)).max(0.0);
        let short = format!("{:.0}", 1.0 + 8.0 * warmth);
        let caption = if count.is_zero() {
            Caption::plain("--")
        } else if *count == heat.solutions {
            Caption::plain("++")
        } else if percentage < 0.5 {
            Caption { full: "<1%".to_owned(), short }
        } else {
            Caption { full: format!("{:.0}%", percentage.min(99.0)), short }
        };
        let tile = scene.tile(square);
        tile.tint = Tint::Heat(warmth);
        tile.caption = Some(caption);
    }
}
