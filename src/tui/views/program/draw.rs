//! Lays the view out. Only the window decides where its panels stand.

use ratatui::layout::{Rect, Size};

use super::{EVENT_LINES, Followed, output, verdict};
use crate::{
    lab::Caption,
    problem::Question,
    tui::{
        actions::{Action, ProgramAction, ProgramPrompt},
        sections::ViewId,
        widgets::{
            Canvas, Hint, flame::Flame, take_bottom, take_left, take_right, take_top,
            workers::Workers,
        },
    },
};

/// From this size on the workers get a column of their own, and from this height the tree a strip.
const COLUMNS_FROM: Size = Size::new(110, 28);
const TREE_FROM: u16 = 32;
const LEAST_TREE_HEIGHT: u16 = 8;
/// In a smaller window the verdict is on top, and the output beside the workers if they can spare it.
const VERDICT_HEIGHT: u16 = 9;
const BESIDE_FROM: u16 = 70;
const LOW_OUTPUT_HEIGHT: u16 = 5;

struct ProgramLayout {
    verdict: Rect,
    output: Rect,
    workers: Rect,
    /// Empty in a low window.
    tree: Rect,
}

impl ProgramLayout {
    fn new(mut area: Rect) -> Self {
        let Size { width, height } = area.as_size();
        let tree = take_bottom(
            &mut area,
            if height >= TREE_FROM { (height / 5).max(LEAST_TREE_HEIGHT) } else { 0 },
        );
        if width >= COLUMNS_FROM.width && height >= COLUMNS_FROM.height {
            let mut output = take_left(&mut area, width * 9 / 20);
            let verdict = take_top(&mut output, area.height * 7 / 10);
            return Self { verdict, output, workers: area, tree };
        }
        let verdict = take_top(&mut area, VERDICT_HEIGHT);
        let output = match width {
            BESIDE_FROM.. => take_right(&mut area, width * 3 / 8),
            _ => take_bottom(&mut area, LOW_OUTPUT_HEIGHT),
        };
        Self { verdict, output, workers: area, tree }
    }
}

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
    area: Rect,
    followed: &mut Followed,
    place: Option<usize>,
    shows_threads: bool,
) {
    let layout = ProgramLayout::new(area);
    let watch = followed.run.watch();
    verdict::draw(canvas, layout.verdict, &watch, &followed.watched, &mut followed.pages, place);
    let workers =
        if shows_threads && followed.has_tasks_and_threads() { &followed.threads } else { &*watch };
    Workers { watch: workers, followed: None }.draw(canvas, layout.workers);
    let printed = watch.report.as_ref().and_then(|report| report.run.printed.as_ref());
    output::draw(canvas, layout.output, &followed.watched, printed, &mut followed.scroll);
    if layout.tree.is_empty() {
        return;
    }
    if watch.monitor.map().is_some() {
        Flame::whole(&watch).panel(canvas, layout.tree, "");
    } else {
        let inner = canvas.panel(layout.tree, "Your tasks", "");
        let lines = EVENT_LINES.lines().filter(|line| !line.is_empty());
        canvas.whole_lines(inner, lines.map(|line| canvas.aside(line)).collect());
    }
}
