//! Signals and hang-ups as events, and stopping for the shell.

use std::{
    io,
    sync::atomic::{AtomicBool, Ordering::SeqCst},
    thread,
    time::Duration,
};

use crossbeam_channel::Sender;
use rustix::{
    event::{PollFd, PollFlags, poll},
    process::{Signal, kill_current_process_group},
};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};

use crate::{problem::shutdown, tui::event::Event};

/// The next SIGTSTP is the one that this process sent to its group.
static IS_OWN_STOP: AtomicBool = AtomicBool::new(false);

pub(super) fn listen(sender: &Sender<Event>) -> io::Result<()> {
    let ending = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];
    // The first signal waits for as long as it takes, since the screen may have edits to save.
    shutdown::exit_on_second(&ending, Duration::MAX)?;
    let others = [SIGTSTP, SIGWINCH, SIGXFSZ];
    let mut signals = signal_hook::iterator::Signals::new(ending.into_iter().chain(others))?;
    let on_signal = sender.clone();
    thread::spawn(move || {
        signals.forever().filter_map(event_of).try_for_each(|event| on_signal.send(event))
    });

    // A terminal that is not the controlling one closes without any signal.
    let on_hangup = sender.clone();
    thread::spawn(move || {
        let output = io::stdout();
        let mut watched = [PollFd::new(&output, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        watched[0].revents().contains(PollFlags::HUP).then(|| on_hangup.send(Event::Terminate))
    });
    Ok(())
}

fn event_of(signal: i32) -> Option<Event> {
    match signal {
        // A file size limit should only fail the write, as a full disk does.
        SIGXFSZ => None,
        SIGWINCH => Some(Event::Tick),
        SIGTSTP => (!IS_OWN_STOP.swap(false, SeqCst)).then_some(Event::Suspend),
        _ => Some(Event::Terminate),
    }
}

/// Stops the whole process group, as the terminal would outside raw mode: the shell may be waiting
/// for a script or a pipeline that this process is only part of. Returns after `fg`.
pub(super) fn stop_group() -> io::Result<()> {
    IS_OWN_STOP.store(true, SeqCst);
    kill_current_process_group(Signal::TSTP)?;
    signal_hook::low_level::emulate_default_handler(SIGTSTP)
}
