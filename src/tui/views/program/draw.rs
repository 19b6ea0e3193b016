//! Lays the view out. Only the window decides where its panels stand.

use ratatui::layout::Rect;

use super::{EVENT_LINES, Followed, output, verdict};
use crate::{
    lab::Caption,
    problem::Question,
    tui::{
        actions::{Action, ProgramAction, ProgramPrompt},
        sections::ViewId,
        widgets::{
            Canvas, Hint, flame::Flame, take_bottom, take_right, take_top, workers::Workers,
        },
    },
};

const VERDICT_HEIGHTS: (u16, u16) = (9, 12);
/// A lower window has no room for the tree, and a narrower one none for the output beside the workers.
const TREE_FROM: u16 = 32;
const BESIDE_FROM: u16 = 70;
const LEAST_TREE_HEIGHT: u16 = 8;
const LOW_OUTPUT_HEIGHT: u16 = 5;

pub(super) fn invite(canvas: &mut Canvas, area: Rect, question: &Question) {
    let introduction = format!(
        "Run your own N-queens program here, in any language and with no change to it. You see the \
         load of each of its threads, and learn whether its count is right.\n\n\
         It is checked against {}.\n\n\
         If it also writes two lines for each task, the very subtree that it gets wrong is named.",
        Caption::of(question, String::new()).subject
    );
    let keys = [
        Hint::of(Action::Program(ProgramAction::Start), "type a command, such as ./a.out 8"),
        Hint::of(Action::Program(ProgramAction::Ask(ProgramPrompt::SavedRun)), "open a saved run"),
        Hint::of(Action::Back, "change the board first"),
    ];
    canvas.invitation(area, &ViewId::Program.to_string(), &introduction, &keys);
}

/// `place` numbers the run if it is one of two.
pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    followed: &mut Followed,
    place: Option<usize>,
    shows_threads: bool,
) {
    let height = area.height;
    let verdict_area =
        take_top(&mut area, (height / 4).clamp(VERDICT_HEIGHTS.0, VERDICT_HEIGHTS.1));
    let tree_area = take_bottom(
        &mut area,
        if height >= TREE_FROM { (height / 5).max(LEAST_TREE_HEIGHT) } else { 0 },
    );
    let output_area = match area.width {
        width @ BESIDE_FROM.. => take_right(&mut area, width * 2 / 5),
        _ => take_bottom(&mut area, LOW_OUTPUT_HEIGHT),
    };

    let watch = followed.run.watch();
    verdict::draw(canvas, verdict_area, &watch, &followed.watched, &mut followed.pages, place);
    let workers =
        if shows_threads && followed.has_tasks_and_threads() { &followed.threads } else { &*watch };
    Workers { watch: workers, followed: None }.draw(canvas, area);
    let printed = watch.report.as_ref().and_then(|report| report.run.printed.as_ref());
    output::draw(canvas, output_area, &followed.watched, printed, &mut followed.scroll);
    if tree_area.is_empty() {
        return;
    }
    if watch.monitor.map().is_some() {
        Flame::whole(&watch).panel(canvas, tree_area, "");
    } else {
        let inner = canvas.panel(tree_area, "Your tasks", "");
        let lines = EVENT_LINES.lines().filter(|line| !line.is_empty());
        canvas.whole_lines(inner, lines.map(|line| canvas.aside(line)).collect());
    }
}
