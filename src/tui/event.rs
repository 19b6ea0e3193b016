//! Everything that can wake the screen.

pub(super) enum Event {
    Input(crossterm::event::Event),
    /// One character or more that came all at once, with `\n` for Enter: keys, or a paste.
    Characters(String),
    /// A signal asked the program to end, or the terminal has gone.
    Terminate,
    #[cfg_attr(not(unix), allow(dead_code, reason = "only Unix has the signal"))]
    Suspend,
    /// Time to look at the work under way.
    Tick,
}
