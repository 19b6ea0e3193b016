//! The maps that can lie over the board.

mod heat;
mod pawns;
mod work;

use ratatui::{layout::Rect, text::Line};
use work::{ExactStatus, MapWork};

use crate::{
    Error,
    board::{Board, Square},
    figures::{counted, duration, percent},
    problem::{
        estimate::error_percent,
        heat::HeatScale,
        map::{MapFigure, SquareMap},
        pawns::PawnScale,
    },
    tui::{
        actions::MapKind,
        export::{Exportable, FileEnding},
        widgets::{Canvas, board::Scene},
        workspace::Workspace,
    },
};

/// The seconds that an exact map may take: usually, and for a heat map that was asked for by its key.
const BRIEF: f64 = 30.0;
const LONGEST: f64 = 3600.0;

impl MapKind {
    fn key(self) -> char {
        match self {
            Self::Heat => 'H',
            Self::Pawns => 'P',
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Heat => "Heat map",
            Self::Pawns => "Pawn map",
        }
    }
}

#[derive(Default)]
pub(super) struct Maps {
    shown: Option<MapKind>,
    /// Whether the map that is shown is to start by itself, after an edit.
    is_due: bool,
    heat: MapWork,
    pawns: MapWork,
}

impl Maps {
    /// After an edit the same map is wanted, but nothing is known.
    pub fn for_another_board(&self) -> Self {
        Self { shown: self.shown, is_due: self.is_shown(), ..Self::default() }
    }

    pub fn is_shown(&self) -> bool {
        self.shown.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.is_due || self.heat.is_busy() || self.pawns.is_busy()
    }

    fn work(&self, kind: MapKind) -> &MapWork {
        match kind {
            MapKind::Heat => &self.heat,
            MapKind::Pawns => &self.pawns,
        }
    }

    fn work_mut(&mut self, kind: MapKind) -> &mut MapWork {
        match kind {
            MapKind::Heat => &mut self.heat,
            MapKind::Pawns => &mut self.pawns,
        }
    }

    /// Only a map that is shown is worked on. What is known of it is kept.
    pub fn hide(&mut self) {
        self.shown = None;
        self.stop();
    }

    pub fn stop(&mut self) {
        self.is_due = false;
        self.heat.stop();
        self.pawns.stop();
    }

    pub fn toggle(&mut self, kind: MapKind, workspace: &Workspace) -> Result<(), Error> {
        let work = self.work(kind);
        let puts_away = self.shown == Some(kind) && (work.map().is_some() || work.is_busy());
        self.hide();
        if puts_away {
            return Ok(());
        }
        self.shown = Some(kind);
        let time_limit = if kind == MapKind::Heat { LONGEST } else { BRIEF };
        self.work_mut(kind).start(kind, time_limit, workspace)
    }

    pub fn tick(&mut self, workspace: &mut Workspace) {
        let Some(kind) = self.shown else { return };
        if std::mem::take(&mut self.is_due) && workspace.options.live {
            // A board that has no map, as when its queens attack each other, says so elsewhere.
            let _ = self.work_mut(kind).start(kind, BRIEF, workspace);
        }
        self.work_mut(kind).tick(&mut workspace.notice);
    }

    pub fn exportable(&self) -> Option<Exportable> {
        let noun = match self.shown? {
            MapKind::Heat => "heat-map",
            MapKind::Pawns => "pawn-map",
        };
        Some(Exportable { noun, endings: &[FileEnding::Svg, FileEnding::Csv] })
    }

    pub fn export(&self, ending: FileEnding, board: &Board) -> Option<String> {
        let kind = self.shown?;
        let map = self.work(kind).map()?;
        Some(match kind {
            _ if ending == FileEnding::Csv => csv(map, board),
            MapKind::Heat => HeatScale::new(map, board).svg(),
            MapKind::Pawns => PawnScale::new(map, board).svg(),
        })
    }

    /// Lays the map over `scene` if there is one to show, and gives its name.
    pub fn paint(&self, scene: &mut Scene, board: &Board) -> Option<String> {
        let kind = self.shown?;
        let map = self.work(kind).map()?;
        match kind {
            MapKind::Heat => heat::paint(map, scene, board),
            MapKind::Pawns => pawns::paint(map, scene, board),
        }
        let how = if map.is_sampled() { "sampled " } else { "" };
        Some(format!("{how}{}", kind.title().to_lowercase()))
    }

    /// Explains the map at the top of `area`. The board's squares are `scale` rows tall.
    pub fn draw_panel(
        &self,
        canvas: &mut Canvas,
        area: &mut Rect,
        workspace: &Workspace,
        scale: u16,
    ) {
        let Some(kind) = self.shown else { return };
        let work = self.work(kind);
        let mut title = kind.title().to_owned();
        let mut lines = match work.map() {
            Some(map) if kind == MapKind::Heat => {
                heat::lines(canvas, map, &workspace.editor, scale)
            }
            Some(map) => pawns::lines(canvas, map, &workspace.editor, scale),
            None if self.is_busy() => vec![canvas.aside("working it out…")],
            None => vec![canvas.aside(format!("{} works it out for this board", kind.key()))],
        };
        if let Some(map) = work.map() {
            title += &sampling_note(map);
            lines.extend(queens_caveat(canvas, map));
            lines.extend(status_line(canvas, &work.status()));
        }
        canvas.text_panel(area, &title, lines);
    }
}

/// A line for each square that has a figure. A sampled figure has its standard error beside it.
fn csv(map: &SquareMap, board: &Board) -> String {
    let row = |(square, figure): (Square, &Option<MapFigure>)| {
        let figures = match figure.as_ref()? {
            MapFigure::Exact(count) => format!("{count},,"),
            MapFigure::Sampled(sampled) => format!(",{:e},{}", sampled.ln.exp(), sampled.error),
            MapFigure::Unsampled => ",,".to_owned(),
        };
        Some(format!("{},{figures}\n", square.name(board.rows())))
    };
    let rows: String = board.squares().zip(&map.squares).filter_map(row).collect();
    format!("square,solutions,estimated_solutions,relative_error\n{rows}")
}

/// What a title adds about a sampled map.
fn sampling_note(map: &SquareMap) -> String {
    let error =
        map.typical_error().map_or(String::new(), |error| format!(" ± {}", error_percent(error)));
    if map.is_sampled() { format!(" · sampled{error}") } else { String::new() }
}

/// Says so if the map was asked for the most queens, and may be about fewer.
fn queens_caveat(canvas: &Canvas, map: &SquareMap) -> Option<Line<'static>> {
    let words = format!("with {}; more may fit", counted(map.queens.count, "queen"));
    map.queens.may_fit_more.then(|| canvas.aside(words))
}

fn status_line(canvas: &Canvas, status: &ExactStatus) -> Option<Line<'static>> {
    let words = match *status {
        ExactStatus::Done => return None,
        ExactStatus::UnderWay(progress) => {
            format!("counting it exactly: {}", percent(progress.min(0.99)))
        }
        ExactStatus::TooSlow(seconds) => format!("exact would take {}", duration(seconds)),
        ExactStatus::Stopped => "the exact count was stopped".to_owned(),
    };
    Some(canvas.aside(words))
}
