//! The name and the keys of every action, and the views in which those keys work.
//!
//! The list of actions keeps this order among equal matches, so the most wanted come first.

use std::sync::LazyLock;

use crossterm::event::KeyCode::{
    BackTab, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up,
};
use strum::VariantArray;

use super::{
    Action, Army, Binding, EditAction,
    HelpGroup::{Board, Program, Results, Run},
    MapKind, PeaceAction, PlayAction, ProgramAction, ProgramPrompt, RaceAction, SeparateAction,
    SolveAction, StepsAction, SweepsAction, TimelineAction, TreeAction,
};
use crate::{
    board::Piece,
    engine::Direction,
    format::presets,
    tui::{
        browser::{Browse, Jump},
        run::PaceChange,
        sections::{
            Section,
            ViewId::{
                self, Peace, Play, Race, Separate, Solve, SpeedUp, Steps, Sweeps, Timeline, Tree,
            },
        },
        settings::Setting,
    },
};

const EVERYWHERE: &[ViewId] = ViewId::VARIANTS;
/// The views that show the editor's board. No other view may change it by a key.
const WITH_BOARD: &[ViewId] = &[Solve, Steps, Play, Peace];
/// Of those, the ones whose queens all have one colour.
const WITH_QUEENS: &[ViewId] = &[Solve, Steps, Play];
/// Of those, the ones with no queens of the person's own to undo first.
const WITHOUT_MOVES: &[ViewId] = &[Solve, Steps];
const WITH_RUN: &[ViewId] = &[Solve, Tree, Timeline, SpeedUp, Race, Sweeps, Peace, Separate];
const WITH_COUNT: &[ViewId] = &[Solve, Tree, Timeline, SpeedUp, Race, Sweeps];

pub(super) fn all() -> &'static [Binding] {
    static TABLE: LazyLock<Vec<Binding>> = LazyLock::new(|| {
        let parts = [
            first_choices(),
            views(),
            solve(),
            own_program(),
            editing(),
            running(),
            inspect(),
            compare(),
            puzzles(),
            program(),
            settings(),
            cursors(),
        ];
        parts.into_iter().flatten().collect()
    });
    &TABLE
}

fn first_choices() -> Vec<Binding> {
    vec![
        Binding::new(Run, &[Solve], "solve the board")
            .key(Enter, Action::Solve(SolveAction::Start))
            .also("count run start"),
        Binding::new(Run, EVERYWHERE, "race the schedulers")
            .key('C', Action::Race(RaceAction::Start))
            .also("compare"),
        Binding::new(Program, EVERYWHERE, "tour of the program")
            .key('0', Action::Tour)
            .also("demo introduction tutorial"),
    ]
}

fn views() -> Vec<Binding> {
    let show = |&view: &ViewId| {
        let synonyms = match view {
            Solve => "go view board load workers",
            ViewId::Program => "go view student openmp mpi",
            Tree => "go view search flame",
            Timeline => "go view trace lanes",
            SpeedUp => "go view speedup parallelism replay",
            Steps => "go view trace backtracking",
            Race => "go view",
            Sweeps => "go view lab experiments",
            Play => "go view puzzles",
            Peace => "go view peace",
            Separate => "go view separate",
        };
        Binding::new(Program, EVERYWHERE, "")
            .unkeyed(format!("{view}: {}", view.purpose()), Action::Show(view))
            .also(synonyms)
    };
    ViewId::VARIANTS.iter().map(show).collect()
}

/// The ways through the results of `view`, each of which is a `noun`.
fn browsing(view: &'static [ViewId], noun: &str, action: fn(Browse) -> Action) -> [Binding; 3] {
    let jump = |jump| action(Browse::Jump(jump));
    [
        Binding::new(Results, view, "next, previous solution")
            .named('n', format!("next {noun}"), jump(Jump::Next))
            .named('p', format!("previous {noun}"), jump(Jump::Previous)),
        Binding::new(Results, view, "first, last, by number")
            .named('g', format!("first {noun}"), jump(Jump::First))
            .or(Home)
            .named('G', format!("last {noun}"), jump(Jump::Last))
            .or(End)
            .named('i', "go to a solution by its number", Action::GoTo),
        Binding::new(Results, view, "a random one, autoplay")
            .named('R', format!("random {noun}"), jump(Jump::Random))
            .named('a', format!("autoplay each {noun}"), action(Browse::Autoplay)),
    ]
}

fn solve() -> Vec<Binding> {
    let mut bindings =
        Vec::from(browsing(&[Solve], "solution", |way| Action::Solve(SolveAction::Browse(way))));
    bindings.extend([
        Binding::new(Results, &[Solve], "heat map of the queens")
            .key('H', Action::Solve(SolveAction::Map(MapKind::Heat))),
        Binding::new(Results, &[Solve], "pawn map: where one helps")
            .key('P', Action::Solve(SolveAction::Map(MapKind::Pawns))),
        Binding::new(Results, &[Solve], "find any solution, fast")
            .key('F', Action::Solve(SolveAction::Find)),
        Binding::new(Run, &[Solve], "follow the next worker")
            .key('v', Action::Solve(SolveAction::NextWorker)),
        Binding::new(Run, &[Solve], "")
            .unkeyed("solve by plain backtracking", Action::Solve(SolveAction::StartSearch))
            .also("search engine bitmask"),
    ]);
    bindings
}

fn own_program() -> Vec<Binding> {
    const HERE: &[ViewId] = &[ViewId::Program];
    let act = Action::Program;
    let ask = |prompt| act(ProgramAction::Ask(prompt));
    vec![
        Binding::new(Run, HERE, "type another command")
            .named('c', "watch your own program", ask(ProgramPrompt::Command))
            .also("command check run"),
        Binding::new(Run, HERE, "run your program").key(Enter, act(ProgramAction::Start)),
        Binding::new(Run, HERE, "type the program's input").key('i', ask(ProgramPrompt::Input)),
        Binding::new(Run, HERE, "open a saved run")
            .key('f', ask(ProgramPrompt::SavedRun))
            .also("from trace events"),
        Binding::new(Run, HERE, "compare with a saved run")
            .key('a', ask(ProgramPrompt::RunToCompare)),
        Binding::new(Results, &[ViewId::Program, Tree, Timeline, SpeedUp], "switch compared runs")
            .key('r', Action::OtherRun),
        Binding::new(Results, HERE, "next, previous fault")
            .named('n', "next fault or finding", act(ProgramAction::Page(1)))
            .named('p', "previous fault or finding", act(ProgramAction::Page(-1))),
        Binding::new(Results, HERE, "see the fault in the tree")
            .key('w', act(ProgramAction::ShowInTree)),
        Binding::new(Results, HERE, "threads or tasks").key('v', act(ProgramAction::ToggleThreads)),
        Binding::new(Results, HERE, "scroll the output")
            .named(Up, "scroll the output up", act(ProgramAction::Scroll(-1)))
            .or('k')
            .named(Down, "scroll the output down", act(ProgramAction::Scroll(1)))
            .or('j')
            .named(PageUp, "scroll the output a page up", act(ProgramAction::Scroll(-10)))
            .named(PageDown, "scroll the output a page down", act(ProgramAction::Scroll(10)))
            .labelled("↑ ↓"),
        Binding::new(Results, HERE, "its start, its end")
            .named('g', "start of the output", act(ProgramAction::Scroll(isize::MIN)))
            .or(Home)
            .named('G', "end of the output", act(ProgramAction::Scroll(isize::MAX)))
            .or(End),
    ]
}

fn editing() -> Vec<Binding> {
    let toggle = |piece| Action::Edit(EditAction::Toggle(piece));
    vec![
        Binding::new(Board, WITH_BOARD, "put or remove a pawn").key(' ', toggle(Piece::Pawn)),
        Binding::new(Board, WITH_BOARD, "put or remove a hole").key('x', toggle(Piece::Hole)),
        Binding::new(Board, WITH_QUEENS, "fix a queen, or free her").key('f', toggle(Piece::Queen)),
        Binding::new(Board, WITH_BOARD, "grow, shrink, type a size")
            .named('+', "grow the board", Action::Edit(EditAction::Resize(1)))
            .or('=')
            .named('-', "shrink the board", Action::Edit(EditAction::Resize(-1)))
            .named('S', "set size", Action::Ask(Setting::Size))
            .also("resize larger bigger smaller"),
        Binding::new(Board, WITH_QUEENS, "fewer, more, type queens")
            .named('[', "fewer queens", Action::Nudge(Setting::Queens, -1))
            .named(']', "more queens", Action::Nudge(Setting::Queens, 1))
            .named('K', "set queens", Action::Ask(Setting::Queens))
            .also("place max all most"),
        Binding::new(Board, WITHOUT_MOVES, "undo, redo, clear")
            .named('u', "undo an edit", Action::Edit(EditAction::Undo))
            .named('r', "redo an edit", Action::Edit(EditAction::Redo))
            .named('c', "clear the board", Action::Edit(EditAction::Clear)),
        Binding::new(Board, WITH_BOARD, "scatter random pawns")
            .key('*', Action::Edit(EditAction::Scatter)),
    ]
}

fn running() -> Vec<Binding> {
    const WITH_ENGINE: &[ViewId] = &[Solve, Tree, Timeline, SpeedUp, Steps, Race, Sweeps];
    const WITH_SCHEDULER: &[ViewId] = &[Solve, Tree, Timeline, SpeedUp, Sweeps, Peace, Separate];
    const WITH_PACE: &[ViewId] = &[Solve, Tree, Timeline, SpeedUp, Race, Peace, Separate];
    const WITH_DETAILS: &[ViewId] =
        &[Solve, ViewId::Program, Tree, Timeline, Race, Peace, Separate];
    vec![
        Binding::new(Run, &[Tree, Timeline, SpeedUp], "run again").key(Enter, Action::RunAgain),
        Binding::new(Run, WITH_RUN, "pause or resume").key('z', Action::Pause),
        Binding::new(Run, WITH_PACE, "slower, faster, full speed")
            .named(',', "slow the run down", Action::Pace(PaceChange::Slower))
            .named('.', "speed the run up", Action::Pace(PaceChange::Faster))
            .named('!', "finish at full speed", Action::Pace(PaceChange::Finish))
            .also("pace slower faster motion"),
        Binding::new(Run, WITH_RUN, "more, fewer threads")
            .named('t', "more threads", Action::Nudge(Setting::Threads, 1))
            .named('T', "fewer threads", Action::Nudge(Setting::Threads, -1))
            .also("workers"),
        Binding::new(Run, WITH_COUNT, "larger, smaller tasks")
            .named('<', "split less deep: larger tasks", Action::Nudge(Setting::Depth, -1))
            .named('>', "split deeper: smaller tasks", Action::Nudge(Setting::Depth, 1))
            .also("depth"),
        Binding::new(Run, WITH_SCHEDULER, "change scheduler")
            .key('d', Action::changing(Setting::Scheduler)),
        Binding::new(Run, WITH_ENGINE, "change engine").key('e', Action::changing(Setting::Engine)),
        Binding::new(Run, &[Peace], "change peace engine")
            .key('e', Action::changing(Setting::PeaceEngine)),
        Binding::new(Results, WITH_DETAILS, "details for specialists")
            .key('D', Action::changing(Setting::Details))
            .also("figures cpu imbalance steals"),
    ]
}

fn inspect() -> Vec<Binding> {
    let steps = Action::Steps;
    vec![
        Binding::new(Results, &[Tree], "zoom in, out")
            .named('+', "zoom into the tree", Action::Tree(TreeAction::Zoom(1)))
            .or('=')
            .or(' ')
            .named('-', "zoom out of the tree", Action::Tree(TreeAction::Zoom(-1))),
        Binding::new(Results, &[Tree], "back to the whole tree")
            .key('g', Action::Tree(TreeAction::Whole))
            .or(Home),
        Binding::new(Results, &[Timeline], "zoom in, out")
            .named('+', "zoom into the timeline", Action::Timeline(TimelineAction::Zoom(1)))
            .or('=')
            .named('-', "zoom out of the timeline", Action::Timeline(TimelineAction::Zoom(-1))),
        Binding::new(Results, &[Timeline], "next, previous task")
            .named('n', "next task", Action::Timeline(TimelineAction::Step(1)))
            .named('p', "previous task", Action::Timeline(TimelineAction::Step(-1))),
        Binding::new(Results, &[SpeedUp], "next, previous chart")
            .named('n', "next chart of speed-up", Action::SpeedUp(1))
            .named('p', "previous chart of speed-up", Action::SpeedUp(-1)),
        Binding::new(Run, &[Steps], "play or stop the steps").key(Enter, steps(StepsAction::Play)),
        Binding::new(Run, &[Steps], "next, previous step")
            .named('n', "next step", steps(StepsAction::Step(Direction::Forward)))
            .named('p', "previous step", steps(StepsAction::Step(Direction::Backward))),
        Binding::new(Run, &[Steps], "slower, faster")
            .named(',', "slow the steps down", steps(StepsAction::Speed(-1)))
            .named('.', "speed the steps up", steps(StepsAction::Speed(1))),
        Binding::new(Run, &[Steps], "step on to a solution")
            .key('N', steps(StepsAction::PlayToSolution)),
        Binding::new(Run, &[Steps], "play the steps backwards")
            .key('B', steps(StepsAction::PlayBackward)),
        Binding::new(Run, &[Steps], "first step").key('g', steps(StepsAction::Restart)),
    ]
}

fn compare() -> Vec<Binding> {
    let sweeps = Action::Sweeps;
    vec![
        Binding::new(Run, &[Race], "start a race").named(
            Enter,
            "race the schedulers",
            Action::Race(RaceAction::Start),
        ),
        Binding::new(Run, &[Race], "race on an uneven board")
            .key('U', Action::Race(RaceAction::StartUneven)),
        Binding::new(Run, &[Sweeps], "run a sweep")
            .key(Enter, sweeps(SweepsAction::Start))
            .also("lab bench benchmark experiment time"),
        Binding::new(Run, &[Sweeps], "choose what to vary")
            .named(Left, "vary the previous setting", sweeps(SweepsAction::Vary(-1)))
            .or('h')
            .named(Right, "vary the next setting", sweeps(SweepsAction::Vary(1)))
            .or('l'),
        Binding::new(Results, &[Sweeps], "next, previous chart")
            .named('n', "next chart of the sweep", sweeps(SweepsAction::Page(1)))
            .or(Down)
            .or('j')
            .named('p', "previous chart of the sweep", sweeps(SweepsAction::Page(-1)))
            .or(Up)
            .or('k'),
        Binding::new(Results, &[Sweeps], "clear the earlier sweeps")
            .key('c', sweeps(SweepsAction::ForgetEarlier)),
    ]
}

fn puzzles() -> Vec<Binding> {
    let separate = Action::Separate;
    let mut bindings = vec![
        Binding::new(Results, &[Play], "put or lift a queen")
            .key(Enter, Action::Play(PlayAction::Queen)),
        Binding::new(Results, &[Play], "hint at the next move")
            .key('n', Action::Play(PlayAction::Hint)),
        Binding::new(Results, &[Play], "marks, numbers or nothing")
            .key('H', Action::Play(PlayAction::NextSpoilers)),
        Binding::new(Board, &[Play], "undo, redo, clear")
            .named('u', "undo a move", Action::Play(PlayAction::Undo))
            .named('r', "redo a move", Action::Play(PlayAction::Redo))
            .named('c', "clear your queens", Action::Play(PlayAction::Clear)),
        Binding::new(Run, &[Peace], "find the largest armies")
            .key(Enter, Action::Peace(PeaceAction::Start))
            .also("peaceable prove"),
        Binding::new(Board, &[Peace], "a white, a black queen")
            .named(
                'w',
                "put or lift a white queen",
                Action::Peace(PeaceAction::Toggle(Army::White)),
            )
            .named(
                'b',
                "put or lift a black queen",
                Action::Peace(PeaceAction::Toggle(Army::Black)),
            ),
        Binding::new(Board, &[Peace], "undo, redo, clear")
            .named('u', "undo a change to the armies", Action::Peace(PeaceAction::Undo))
            .named('r', "redo a change to the armies", Action::Peace(PeaceAction::Redo))
            .named('c', "clear the armies", Action::Peace(PeaceAction::Clear)),
        Binding::new(Run, &[Separate], "count the N+k boards")
            .key(Enter, separate(SeparateAction::Start)),
        Binding::new(Board, &[Separate], "grow, shrink")
            .named('+', "grow the N+k board", separate(SeparateAction::Side(1)))
            .or('=')
            .named('-', "shrink the N+k board", separate(SeparateAction::Side(-1))),
        Binding::new(Board, &[Separate], "fewer, more extra queens")
            .named('[', "fewer extra queens and pawns", separate(SeparateAction::Pawns(-1)))
            .named(']', "more extra queens and pawns", separate(SeparateAction::Pawns(1))),
        Binding::new(Results, &[Separate], "copy it to the editor").named(
            'y',
            "copy the N+k board to the editor",
            separate(SeparateAction::Take),
        ),
    ];
    bindings.extend(browsing(&[Peace], "board of armies", |way| {
        Action::Peace(PeaceAction::Browse(way))
    }));
    bindings.extend(browsing(&[Separate], "N+k board", |way| {
        Action::Separate(SeparateAction::Browse(way))
    }));
    bindings
}

fn program() -> Vec<Binding> {
    let everywhere = |help| Binding::new(Program, EVERYWHERE, help);
    let add_section = |binding: Binding, &section: &Section| {
        let name = format!("{section} section: {}", section.purpose());
        binding.named(section.digit(), name, Action::ShowSection(section))
    };
    let add_preset = |binding: Binding, (place, preset): (usize, &presets::Preset)| {
        binding.unkeyed(format!("open the board {}", preset.name), Action::OpenPreset(place))
    };
    vec![
        Section::VARIANTS.iter().fold(everywhere("go to a section"), add_section).labelled("1-4"),
        everywhere("next view in the section")
            .named(Tab, "next view", Action::NextView(1))
            .named(BackTab, "previous view", Action::NextView(-1))
            .labelled("tab"),
        everywhere("stop, or go back").key(Esc, Action::Back).also("cancel close"),
        everywhere("list every action by name").key(':', Action::ListActions),
        everywhere("open, save a board").named('o', "open a board or a file", Action::Open).named(
            's',
            "save the board",
            Action::Save,
        ),
        everywhere("export what is shown")
            .key('E', Action::Export)
            .also("slide picture svg csv json"),
        everywhere("menu of settings").key('m', Action::Settings).also("options"),
        everywhere("help, quit").named('?', "help with the keys", Action::Help).named(
            'q',
            "quit",
            Action::Quit,
        ),
        presets::ALL.iter().enumerate().fold(everywhere(""), add_preset).also("preset"),
    ]
}

/// Every setting can be changed by its name, in any view.
fn settings() -> Vec<Binding> {
    let binding = |setting: Setting| {
        let name = match setting {
            Setting::Details => "details for specialists".to_owned(),
            _ if setting.is_typed() => format!("set {setting}"),
            _ => format!("change {setting}"),
        };
        let views = if matches!(setting, Setting::Size | Setting::Queens) {
            WITH_BOARD
        } else {
            EVERYWHERE
        };
        Binding::new(Program, views, "").unkeyed(name, Action::changing(setting))
    };
    Setting::all().into_iter().map(binding).collect()
}

fn cursors() -> Vec<Binding> {
    vec![
        Binding::new(Board, WITH_BOARD, "move; also hjkl, mouse")
            .arrows("the cursor", |heading| Action::Edit(EditAction::Move(heading))),
        Binding::new(Results, &[Tree], "move through the tree")
            .arrows("the tree's cursor", |heading| Action::Tree(TreeAction::Move(heading))),
        Binding::new(Results, &[Timeline], "move along the lanes")
            .arrows("the timeline's cursor", |heading| {
                Action::Timeline(TimelineAction::Move(heading))
            }),
    ]
}
