//! A board of any size as its open squares and the segments that they share.

use super::packed_lists::PackedLists;
use crate::board::{Board, DIRECTIONS, Piece, Square};

/// With more open squares than this, the two tree searches would need too much memory.
const MOST_TREE_SQUARES: usize = 12_000;

/// Two open squares attack each other when they share a line.
///
/// A square is open if it is free and no fixed queen attacks it. A line is a segment with an open
/// square: first those along rows, then columns, then the two kinds of diagonal.
pub(super) struct SegmentGraph {
    /// For each open square, in reading order, its line in each direction.
    pub through: Vec<[u32; 4]>,
    /// For each line, its open squares.
    pub lines: PackedLists,
    pub per_direction: [usize; 4],
    pub fixed: Vec<Square>,
    /// For each open square, its place in the board's reading order.
    places: Vec<u32>,
    width: usize,
}

impl SegmentGraph {
    pub fn of(board: &Board) -> Self {
        let fixed: Vec<Square> = board.pieces(Piece::Queen).collect();
        let mut is_open = vec![true; board.rows() * board.columns()];
        let taken = board.occupied().map(|(square, _)| square);
        for square in taken.chain(fixed.iter().flat_map(|&queen| board.attacks(queen))) {
            is_open[board.index(square)] = false;
        }
        let places: Vec<u32> =
            (0..is_open.len() as u32).filter(|&place| is_open[place as usize]).collect();

        let mut through = vec![[0; 4]; places.len()];
        let mut per_direction = [0; 4];
        let mut lines = 0;
        for (direction, count) in per_direction.iter_mut().enumerate() {
            *count = number_lines(board, &is_open, direction, lines, &mut through);
            lines += *count;
        }
        let lines = PackedLists::inverse_of(&through, lines);
        Self { through, lines, per_direction, fixed, places, width: board.columns() }
    }

    /// The number of open squares.
    pub fn size(&self) -> usize {
        self.through.len()
    }

    /// Whether the board is small enough for dives and for branch and bound.
    pub fn allows_tree_search(&self) -> bool {
        self.size() <= MOST_TREE_SQUARES
    }

    /// The row and column segments, which come first among the lines.
    pub fn straight_lines(&self) -> usize {
        self.per_direction[0] + self.per_direction[1]
    }

    /// An upper bound on the queens that can be added: the fewest lines that any direction has.
    pub fn capacity(&self) -> usize {
        self.per_direction.into_iter().fold(usize::MAX, usize::min)
    }

    /// Whether `queens` more queens need every row segment or every column segment.
    pub fn is_tight(&self, queens: usize) -> bool {
        queens >= self.per_direction[0].min(self.per_direction[1])
    }

    /// The direction of the line that two different squares share, if they do.
    #[inline]
    pub fn shared_direction(&self, one: u32, other: u32) -> Option<usize> {
        let ones = &self.through[one as usize];
        let others = &self.through[other as usize];
        (0..4).find(|&direction| ones[direction] == others[direction])
    }

    /// The open squares that a queen on `square` attacks.
    pub fn attacked_from(&self, square: u32) -> impl Iterator<Item = u32> {
        let lines = self.through[square as usize].into_iter();
        lines.flat_map(|line| self.lines.get(line)).copied().filter(move |&other| other != square)
    }

    /// A square that is likely to hold a queen: in the shortest row or column segment, the one
    /// that attacks the fewest others.
    pub fn likely_square(&self) -> Option<Square> {
        let shortest =
            self.lines.iter().take(self.straight_lines()).min_by_key(|line| line.len())?;
        let square = shortest.iter().min_by_key(|&&square| self.attacked_from(square).count())?;
        Some(self.locate(*square))
    }

    /// Where an open square is on the board.
    pub fn locate(&self, square: u32) -> Square {
        let place = self.places[square as usize] as usize;
        Square::new(place / self.width, place % self.width)
    }
}

/// Numbers the lines of one direction from `first` on, and returns how many there are.
fn number_lines(
    board: &Board,
    is_open: &[bool],
    direction: usize,
    first: usize,
    through: &mut [[u32; 4]],
) -> usize {
    let (down, right) = DIRECTIONS[direction];
    // The line that has reached each square of a row, once it has met an open square. There is a
    // spare column at each edge.
    let mut above: Vec<Option<u32>> = vec![None; board.columns() + 2];
    let mut current = above.clone();
    let mut next_line = first as u32;
    let mut open_so_far = 0;
    for row in 0..board.rows() {
        for column in 0..board.columns() {
            let square = Square::new(row, column);
            let behind = (column + 1).wrapping_add_signed(-right);
            let mut line = if down == 0 { current[behind] } else { above[behind] };
            if is_open[board.index(square)] {
                through[open_so_far][direction] = *line.get_or_insert_with(|| {
                    next_line += 1;
                    next_line - 1
                });
                open_so_far += 1;
            } else if board.get(square) == Some(Piece::Pawn) {
                line = None;
            }
            current[column + 1] = line;
        }
        std::mem::swap(&mut above, &mut current);
    }
    next_line as usize - first
}
