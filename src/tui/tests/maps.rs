//! The estimate, the sampled heat map and the pawn map.

use super::*;
use crate::board::naive;

fn screen(app: &mut App) -> String {
    render(app, (100, 30), PLAIN)
}

#[test]
fn an_estimate_shows_its_error_in_any_character_set() {
    let mut app = empty(24);
    // OEIS A000170 has 227.5 trillion.
    expect(&mut app, "Estimate: about 2");
    expect(&mut app, " trillion ± ");
    assert!(render(&mut app, (100, 30), ASCII).contains(" trillion +-"));
    press(&mut app, "K25\n");
    assert!(!screen(&mut app).contains("Estimate: about"));
}

#[test]
fn the_pawn_map_gives_the_count_at_the_cursor_and_follows_edits() {
    let mut app = empty(6);
    let mut board = Board::empty(6, 6).unwrap();
    board.set(Square::new(2, 2), Some(Piece::Pawn));
    press(&mut app, "jjllP");
    expect(&mut app, &format!("A pawn on c4: {} (", naive::solutions(&board, 6).len()));
    expect(&mut app, "* best ");
    insta::assert_snapshot!("pawn_map", render(&mut app, (80, 24), PLAIN));

    send(&mut app, ' ');
    assert!(!screen(&mut app).contains("* best"));
    settle(&mut app);
    expect(&mut app, "No pawn on c4: 4 (");
    press(&mut app, "P");
    assert!(!screen(&mut app).contains("Pawn map"));
}

#[test]
fn a_board_without_solutions_shows_where_a_pawn_makes_some() {
    let mut app = empty(8);
    press(&mut app, "]P");
    expect(&mut app, "A pawn on a8: 0");
    expect(&mut app, "Numbers are solutions.");
}

#[test]
fn maps_out_of_reach_are_sampled_and_say_so() {
    let mut app = empty(26);
    for (key, name) in [("H", "Heat map · sampled ± "), ("P", "Pawn map · sampled ± ")] {
        press(&mut app, key);
        expect(&mut app, name);
        expect(&mut app, "exact would take ");
        assert!(app.next_tick().is_none());
    }
}
