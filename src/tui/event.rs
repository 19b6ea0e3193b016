//! Everything that can wake the screen.

pub(super) enum Event {
    Input(crossterm::event::Event),
    /// A signal asked the program to end, or the terminal has gone.
    Terminate,
    Suspend,
    /// Time to look at the work under way.
    Tick,
}
