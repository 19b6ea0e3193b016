//! An exact method for the empty board that shares no code and no idea with the bounds: it tries every
//! colouring of the falling diagonals, and gives each rising one to the army that gains more by it.

/// Each square colour has at most this many rising diagonals.
const MOST: usize = 32;

/// What each army would gain from each rising diagonal.
#[derive(Clone, Copy, Default)]
struct Gains {
    white: [i16; MOST],
    black: [i16; MOST],
}

/// The greatest `white_worth * W + black_worth * B` of peaceable armies in which white keeps to the
/// rows and columns in the two masks, and black to the others.
pub fn best_worth(side: usize, rows: u64, columns: u64, white_worth: i16, black_worth: i16) -> i32 {
    assert!(side <= MOST && white_worth.max(black_worth) <= 1000);
    // No diagonal joins light squares to dark ones, so they are searched apart.
    let on_colour = |parity: usize| {
        let mut falling = vec![Gains::default(); side];
        for row in 0..side {
            for column in (0..side).filter(|column| (row + column) % 2 == parity) {
                let gains = &mut falling[(row + side - 1 - column) / 2];
                match (rows >> row & 1, columns >> column & 1) {
                    (1, 1) => gains.white[(row + column) / 2] = white_worth,
                    (0, 0) => gains.black[(row + column) / 2] = black_worth,
                    _ => {}
                }
            }
        }
        best(&falling, &Gains::default())
    };
    on_colour(0) + on_colour(1)
}

/// The best over both colours for each of the `falling` diagonals that are left.
fn best(falling: &[Gains], so_far: &Gains) -> i32 {
    let Some((next, rest)) = falling.split_first() else {
        let larger = so_far.white.iter().zip(&so_far.black).map(|(white, black)| *white.max(black));
        return larger.fold(0, |sum: i32, gain| sum.wrapping_add(gain.into()));
    };
    let sum = |one: &[i16; MOST], other: &[i16; MOST]| {
        std::array::from_fn(|rising| one[rising].wrapping_add(other[rising]))
    };
    let if_white = best(rest, &Gains { white: sum(&so_far.white, &next.white), ..*so_far });
    // A diagonal without black squares loses nothing by being white.
    if next.black == [0; MOST] {
        return if_white;
    }
    if_white.max(best(rest, &Gains { black: sum(&so_far.black, &next.black), ..*so_far }))
}

#[test]
fn it_gives_the_plain_cases_on_five_by_five() {
    let masks = || 0..1 << 5;
    let mut colourings = itertools::iproduct!(masks(), masks());
    // With only white counted, white takes every square of its rows and columns.
    assert!(colourings.all(|(rows, columns): (u64, u64)| {
        best_worth(5, rows, columns, 1, 0) as u32 == rows.count_ones() * columns.count_ones()
    }));
    // White has the four corners, which leaves black the 3×3 middle without its diagonals.
    assert_eq!(best_worth(5, 0b10001, 0b10001, 5, 4), 5 * 4 + 4 * 4);
    // Counted alike, black does better to take both diagonals and the whole middle.
    assert_eq!(best_worth(5, 0b10001, 0b10001, 1, 1), 9);
}
