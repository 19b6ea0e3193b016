//! Takes over the terminal, listens to it, and gives it back however the program ends.

use std::{
    io::{self, BufWriter, Stdout},
    mem::ManuallyDrop,
    thread,
};

use crossbeam_channel::{Receiver, Sender};
use crossterm::{
    cursor,
    event::{
        self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
        KeyEventKind, MouseEventKind,
    },
    execute,
    terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen},
};
use ratatui::{Frame, Terminal, backend::CrosstermBackend};

use super::event::Event;

pub(super) struct Screen {
    /// Never dropped: its destructor prints to a terminal that may be gone, and panics then.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    mouse: bool,
}

impl Screen {
    pub fn open(mouse: bool) -> io::Result<(Self, Receiver<Event>)> {
        let (sender, events) = crossbeam_channel::unbounded();
        #[cfg(unix)]
        listen_to_the_system(&sender)?;
        // Under NO_COLOR crossterm would drop bold and reverse too; the theme leaves colour out instead.
        crossterm::style::force_color_output(true);
        let terminal =
            Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
        let screen = Self { terminal: ManuallyDrop::new(terminal), mouse };

        let report = std::panic::take_hook();
        let main = thread::current().id();
        std::panic::set_hook(Box::new(move |panic| {
            // A panic on another thread reaches the screen as a failed run.
            if thread::current().id() == main {
                restore();
                report(panic);
            }
        }));
        screen.enter()?;
        // Never joined: crossterm does not return from reading a terminal that has closed.
        thread::spawn(move || read_input(&sender));
        Ok((screen, events))
    }

    fn enter(&self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), cursor::Hide)?;
        // Older Windows consoles have no bracketed paste, and do well without.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        if self.mouse { execute!(io::stdout(), EnableMouseCapture) } else { Ok(()) }
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.terminal.draw(draw).map(drop)
    }

    /// Hands the terminal to the shell until `fg`.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
        // Forgets what was drawn. `Terminal::clear` would ask for the cursor, and race the input thread.
        self.terminal.swap_buffers();
        self.enter()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if !thread::panicking() {
            restore();
        }
    }
}

/// Each step is tried whether or not the one before worked.
fn restore() {
    let _ = execute!(io::stdout(), DisableMouseCapture);
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

fn read_input(sender: &Sender<Event>) {
    while let Ok(input) = event::read() {
        let ignored = match &input {
            event::Event::Key(key) => key.kind == KeyEventKind::Release,
            event::Event::Mouse(mouse) => mouse.kind == MouseEventKind::Moved,
            _ => false,
        };
        if !ignored && sender.send(Event::Input(input)).is_err() {
            return;
        }
    }
    let _ = sender.send(Event::Terminate);
}

#[cfg(unix)]
fn listen_to_the_system(sender: &Sender<Event>) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGXFSZ};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGXFSZ])?;
    let on_signal = sender.clone();
    let on_hangup = sender.clone();
    thread::spawn(move || {
        // A file size limit should only fail the write, as a full disk does.
        let mut signals = signals.forever().filter(|&signal| signal != SIGXFSZ);
        signals.try_for_each(|signal| {
            on_signal.send(if signal == SIGTSTP { Event::Suspend } else { Event::Terminate })
        })
    });
    // A terminal that is not the controlling one closes without any signal.
    thread::spawn(move || {
        let output = io::stdout();
        let mut watched = [PollFd::new(&output, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        watched[0].revents().contains(PollFlags::HUP).then(|| on_hangup.send(Event::Terminate))
    });
    Ok(())
}
