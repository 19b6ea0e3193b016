//! The rules of the puzzle, written as plainly as possible. Shares no code with any solver.

use super::{Board, Piece, Square};

/// Whether queens on two different squares attack each other.
pub(crate) fn attack(board: &Board, a: Square, b: Square) -> bool {
    let down = b.row as isize - a.row as isize;
    let right = b.column as isize - a.column as isize;
    if down != 0 && right != 0 && down.abs() != right.abs() {
        return false;
    }
    (1..down.abs().max(right.abs())).all(|step| {
        let row = a.row as isize + step * down.signum();
        let column = a.column as isize + step * right.signum();
        board.get(Square::new(row as usize, column as usize)) != Some(Piece::Pawn)
    })
}

/// Whether `queens` holds every fixed queen, stands on no pawn or hole, and has no attack.
#[cfg(test)]
pub(crate) fn is_solution(board: &Board, queens: &[Square]) -> bool {
    board.pieces(Piece::Queen).all(|fixed| queens.contains(&fixed))
        && queens.iter().enumerate().all(|(index, &queen)| {
            board.contains(queen)
                && matches!(board.get(queen), None | Some(Piece::Queen))
                && queens[..index]
                    .iter()
                    .all(|&other| other != queen && !attack(board, queen, other))
        })
}

/// Whether both armies stand on free squares, one queen to each, and no queen attacks the other colour.
pub(crate) fn is_peaceable(board: &Board, white: &[Square], black: &[Square]) -> bool {
    let all = [white, black].concat();
    all.iter().enumerate().all(|(index, &queen)| {
        board.contains(queen) && board.get(queen).is_none() && !all[..index].contains(&queen)
    }) && white.iter().all(|&one| black.iter().all(|&other| !attack(board, one, other)))
}

/// Every solution with `place` queens, in the order that `list` promises.
#[cfg(test)]
pub(crate) fn solutions(board: &Board, place: usize) -> Vec<Vec<Square>> {
    fn extend(
        board: &Board,
        place: usize,
        rest: &[Square],
        queens: &mut Vec<Square>,
        all: &mut Vec<Vec<Square>>,
    ) {
        if queens.len() == place {
            all.extend(is_solution(board, queens).then(|| queens.clone()));
            return;
        }
        for (index, &square) in rest.iter().enumerate() {
            if queens.iter().all(|&queen| !attack(board, queen, square)) {
                queens.push(square);
                extend(board, place, &rest[index + 1..], queens, all);
                queens.pop();
            }
        }
    }
    let open: Vec<Square> = board
        .squares()
        .filter(|&square| matches!(board.get(square), None | Some(Piece::Queen)))
        .collect();
    let mut all = Vec::new();
    extend(board, place, &open, &mut Vec::new(), &mut all);
    all
}

/// A valid board with sides up to `longest`: any density of pawns, sometimes holes, fixed queens
/// or a symmetry.
#[cfg(test)]
pub(crate) fn random_board(random: &mut fastrand::Rng, longest: usize) -> Board {
    use super::Symmetry;
    loop {
        let mut side = || random.usize(1..=longest).max(random.usize(1..=longest));
        let rows = side();
        let other = side();
        let columns = if random.bool() { rows } else { other };
        let mut board = Board::empty(rows, columns).unwrap();
        let area = rows * columns;
        let most = [0, 2, area / 4, area / 2, area][random.usize(..5)];
        board.scatter(Piece::Pawn, random.usize(..=most), random);
        board.scatter(
            Piece::Hole,
            usize::from(random.u8(..3) == 0) * random.usize(..=area / 4),
            random,
        );
        board.scatter(Piece::Queen, random.usize(..8).saturating_sub(5), random);
        for _ in 0..random.usize(..3) {
            let symmetry =
                random.choice(Symmetry::of_shape(rows, columns).collect::<Vec<_>>()).unwrap();
            for square in board.squares().chain(board.squares()) {
                board.set(symmetry.apply(square, rows, columns), board.get(square));
            }
        }
        if is_solution(&board, &board.pieces(Piece::Queen).collect::<Vec<_>>()) {
            return board;
        }
    }
}
