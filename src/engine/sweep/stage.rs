//! Cuts an order of the squares into stages, and gives each frontier line a slot.

use crate::board::{Lines, bits};

/// The most squares that one stage takes in.
pub(super) const MAX_SQUARES: usize = 6;
/// The most ways to fill a stage; more would make the states swell before they merge.
const MAX_FILLINGS: usize = 16;

/// One way to put queens on a stage's squares.
pub(super) struct Filling {
    /// Bit `i` is the stage's square `i`.
    pub squares: u64,
    /// The slots that it takes on the next frontier.
    pub slots: Vec<usize>,
}

/// A few squares that are taken in together.
pub(super) struct Stage {
    /// For each square, the slots of its lines on the frontier before.
    pub needs: Vec<Vec<usize>>,
    pub fillings: Vec<Filling>,
    /// The slots of the lines that end here.
    pub ended: Vec<usize>,
    /// For each direction, its slots on the next frontier and its lines that have a square to come.
    pub ahead: [(Vec<usize>, usize); 4],
}

/// The stages of `order`, and the slots that they need.
pub(super) fn stages(lines: &Lines, mut order: &[usize]) -> (Vec<Stage>, usize) {
    let mut left: Vec<usize> = lines.members.iter().map(Vec::len).collect();
    let mut slot_of: Vec<Option<usize>> = vec![None; lines.members.len()];
    let mut unfinished = lines.per_direction;
    // The direction of the line in each slot.
    let mut slots: Vec<Option<usize>> = Vec::new();
    let mut stages = Vec::new();
    while !order.is_empty() {
        let (length, subsets) = peaceful_subsets(lines, order);
        let squares = order.split_off(..length).expect("the subsets are of the first squares");
        let slots_of = |square: usize, slot_of: &[Option<usize>]| {
            lines.through[square].into_iter().filter_map(|line| slot_of[line]).collect::<Vec<_>>()
        };
        let needs = squares.iter().map(|&square| slots_of(square, &slot_of)).collect();

        let touched =
            || squares.iter().flat_map(|&square| lines.through[square].into_iter().enumerate());
        let mut ended = Vec::new();
        for (direction, line) in touched() {
            left[line] -= 1;
            if left[line] == 0 {
                unfinished[direction] -= 1;
                ended.extend(slot_of[line].take().inspect(|&slot| slots[slot] = None));
            }
        }
        for (direction, line) in touched() {
            if left[line] > 0 && slot_of[line].is_none() {
                let slot = slots.iter().position(Option::is_none).unwrap_or(slots.len());
                slots.resize(slots.len().max(slot + 1), None);
                (slots[slot], slot_of[line]) = (Some(direction), Some(slot));
            }
        }

        let filling = |subset| Filling {
            squares: subset,
            slots: bits::ones(subset)
                .flat_map(|index| slots_of(squares[index], &slot_of))
                .collect(),
        };
        let ahead = std::array::from_fn(|direction| {
            (
                (0..slots.len()).filter(|&slot| slots[slot] == Some(direction)).collect(),
                unfinished[direction],
            )
        });
        stages.push(Stage {
            needs,
            fillings: subsets.into_iter().map(filling).collect(),
            ended,
            ahead,
        });
    }
    (stages, slots.len())
}

/// How many of the first squares make a stage, and their subsets without an attack.
fn peaceful_subsets(lines: &Lines, order: &[usize]) -> (usize, Vec<u64>) {
    let mut subsets = vec![0];
    for (index, &square) in order.iter().enumerate().take(MAX_SQUARES) {
        let attacks = |other: usize| {
            (0..4).any(|direction| {
                lines.through[square][direction] == lines.through[order[other]][direction]
            })
        };
        let peaceful = subsets.iter().filter(|&&subset| !bits::ones(subset).any(attacks));
        let larger: Vec<u64> = peaceful.map(|subset| subset | 1 << index).collect();
        if subsets.len() + larger.len() > MAX_FILLINGS {
            return (index, subsets);
        }
        subsets.extend(larger);
    }
    (order.len().min(MAX_SQUARES), subsets)
}
