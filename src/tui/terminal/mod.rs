//! Takes over the terminal, listens to it, and gives it back however the program ends.

#[cfg(unix)]
mod decoder;
mod environment;
mod gather;
#[cfg(unix)]
mod keyboard;
mod panics;
#[cfg(unix)]
mod signals;
#[cfg(all(test, unix))]
mod tests;

use std::{
    io::{self, BufWriter, Stdout},
    mem::ManuallyDrop,
    thread,
};

use crossbeam_channel::Receiver;
use crossterm::{
    cursor,
    event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture},
    execute,
    terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen},
};
pub(super) use environment::detect_theme;
use ratatui::{
    Frame, Terminal, TerminalOptions, Viewport, backend::CrosstermBackend, layout::Rect,
};

use super::event::Event;
use crate::problem::shutdown::Cleanup;

/// For a serial line or a container, whose terminal does not know its size.
const USUAL_WIDTH: u16 = 80;
const USUAL_HEIGHT: u16 = 24;

pub(super) struct Screen {
    /// Never dropped: its destructor prints to a terminal that may be gone, and panics then.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    area: Rect,
    mouse: bool,
    _cleanup: Cleanup,
}

impl Screen {
    pub fn open(mouse: bool) -> io::Result<(Self, Receiver<Event>)> {
        let (sender, events) = crossbeam_channel::unbounded();
        #[cfg(unix)]
        signals::listen(&sender)?;
        // Under NO_COLOR crossterm would drop bold and reverse too; the theme leaves colour out instead.
        crossterm::style::force_color_output(true);
        let area = area()?;
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let options = TerminalOptions { viewport: Viewport::Fixed(area) };
        let terminal = ManuallyDrop::new(Terminal::with_options(backend, options)?);
        let screen =
            Self { terminal, area, mouse, _cleanup: Cleanup::before_forced_exit(restore_now) };
        panics::hold_back(restore);
        screen.enter()?;

        #[cfg(unix)]
        let inputs = keyboard::Keyboard::open()?;
        #[cfg(not(unix))]
        let inputs = std::iter::from_fn(|| crossterm::event::read().ok());
        gather::start(inputs, sender);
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
        let area = area()?;
        if area != self.area {
            self.area = area;
            self.terminal.resize(area)?;
        }
        self.terminal.draw(draw).map(drop)
    }

    /// Hands the terminal to the shell until `fg`.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        signals::stop_group()?;
        // Forgets what was drawn. `Terminal::clear` would ask for the cursor, and race the input thread.
        self.terminal.swap_buffers();
        self.enter()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if !thread::panicking() {
            restore();
            panics::release();
        }
    }
}

fn area() -> io::Result<Rect> {
    let (width, height) = terminal::size()?;
    let known = |length: u16, usual: u16| if length == 0 { usual } else { length };
    Ok(Rect::new(0, 0, known(width, USUAL_WIDTH), known(height, USUAL_HEIGHT)))
}

/// Each step is tried whether or not the one before worked.
fn restore() {
    let _ = execute!(io::stdout(), DisableMouseCapture);
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

/// For a forced exit. Typing works again even if the terminal takes no output.
fn restore_now() {
    let _ = terminal::disable_raw_mode();
    restore();
}
