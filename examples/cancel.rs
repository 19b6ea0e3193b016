//! Cancels a count that would take years, from another thread.
//!
//!     cargo run --release --example cancel

use std::{thread, time::Duration};

use nq_tui::{Board, Error, Solver};

fn main() -> Result<(), Error> {
    let counting = Solver::new().start_count(&Board::new(27, 27)?)?;
    let canceller = counting.canceller();
    thread::spawn(move || {
        thread::sleep(Duration::from_secs(1));
        canceller.cancel();
    });
    match counting.wait() {
        Ok(count) => println!("{count} solutions"),
        Err(error) if error.is_cancelled() => println!("cancelled after a second"),
        Err(error) => return Err(error),
    }
    Ok(())
}
