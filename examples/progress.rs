//! Watches a count, worker by worker.
//!
//!     cargo run --release --example progress

use std::time::Duration;

use nq_tui::{Board, Error, Solver};

fn main() -> Result<(), Error> {
    let mut counting = Solver::new().threads(4).start_count(&Board::new(18, 18)?)?;
    while !counting.wait_for(Duration::from_millis(100)) {
        let progress = counting.progress();
        print!("{:3.0}%", 100.0 * progress.fraction);
        for worker in &progress.workers {
            print!(" {:>13}", worker.nodes);
        }
        println!(" {}", progress.unit);
    }
    println!("{} solutions", counting.wait()?);
    Ok(())
}
