//! Builds a board with a pawn, counts its solutions and prints the first.
//!
//!     cargo run --release --example count

use nq_tui::{Board, Error, Piece, Solver, Square};

fn main() -> Result<(), Error> {
    let mut board = Board::new(8, 8)?;
    board.put(Square::new(2, 3), Piece::Pawn)?;
    // The pawn makes room for a ninth queen.
    let solver = Solver::new().place(9);
    println!("{} solutions", solver.count(&board)?);

    if let Some(queens) = solver.solutions(&board)?.next() {
        for queen in queens {
            board.put(queen, Piece::Queen)?;
        }
        print!("{board}");
    }
    Ok(())
}
