//! Settles one colouring of the rows and columns exactly: minimum cuts, and branching where they fail.

use super::{Goal, Referee};
use crate::schedule::{Cancelled, Meter};

/// A square that one side may still use: an edge between its two diagonals.
#[derive(Clone, Copy)]
struct Cell {
    square: usize,
    diagonals: [usize; 2],
    white: bool,
}

#[derive(Default)]
pub(super) struct Brancher {
    /// For each diagonal, the white load less the black.
    excess: Vec<i32>,
    /// Arc `2c` runs from cell `c`'s first diagonal to its second, and `2c + 1` back. This is the
    /// excess that each can still carry.
    room: Vec<i32>,
    /// For each diagonal, the arcs that leave it.
    arcs: Vec<Vec<usize>>,
    /// For each diagonal that the last search reached, the arc that it came by.
    reached: Vec<Option<usize>>,
    queue: Vec<usize>,
}

/// Marks a diagonal where a search starts.
const START: usize = usize::MAX;

fn sizes(cells: impl Iterator<Item = Cell>) -> [i32; 2] {
    cells.fold([0, 0], |[white, black], cell| {
        [white + i32::from(cell.white), black + i32::from(!cell.white)]
    })
}

impl Brancher {
    pub fn settle(
        &mut self,
        referee: &Referee,
        goal: Goal,
        rows: u64,
        columns: u64,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let lines = &referee.terrain.lines;
        let (first_column, first_diagonal) =
            (lines.per_direction[0], lines.per_direction[0] + lines.per_direction[1]);
        self.arcs.resize(lines.members.len() - first_diagonal, Vec::new());
        let cell = |(square, &[row, column, one, other]): (usize, &[usize; 4])| {
            let white = rows >> row & 1 == 1;
            let diagonals = [one - first_diagonal, other - first_diagonal];
            (white == (columns >> (column - first_column) & 1 == 1)).then_some(Cell {
                square,
                diagonals,
                white,
            })
        };
        self.branch(
            referee,
            goal,
            &lines.through.iter().enumerate().filter_map(cell).collect::<Vec<_>>(),
            meter,
        )
    }

    fn branch(
        &mut self,
        referee: &Referee,
        goal: Goal,
        cells: &[Cell],
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        referee.check(meter)?;
        if !self.may_fit(cells, referee.target(goal) as i32) {
            return Ok(());
        }
        let dispute = |arcs: &Vec<usize>| {
            sizes(arcs.iter().map(|arc| cells[arc / 2])).iter().product::<i32>()
        };
        let disputed = self
            .arcs
            .iter()
            .map(dispute)
            .enumerate()
            .filter(|&(_, pairs)| pairs > 0)
            .max_by_key(|&(_, pairs)| pairs);
        let Some((diagonal, _)) = disputed else {
            let army = |white: bool| {
                cells.iter().filter(move |cell| cell.white == white).map(|cell| cell.square)
            };
            referee.report(goal, referee.terrain.armies(army(true), army(false)));
            return Ok(());
        };
        let likely = self.reached[diagonal].is_some();
        for white in [likely, !likely] {
            let kept = cells
                .iter()
                .filter(|cell| cell.white == white || !cell.diagonals.contains(&diagonal));
            self.branch(referee, goal, &kept.copied().collect::<Vec<_>>(), meter)?;
        }
        Ok(())
    }

    /// Whether `(target, target)` lies within the convex hull of the army sizes that `cells` allow.
    fn may_fit(&mut self, cells: &[Cell], target: i32) -> bool {
        let [white, black] = sizes(cells.iter().copied());
        if white.min(black) < target {
            return false;
        }
        self.arcs.iter_mut().for_each(Vec::clear);
        (0..2 * cells.len()).for_each(|arc| self.arcs[cells[arc / 2].diagonals[arc % 2]].push(arc));
        // Two corners of the hull, on either side of the target. Each cut looks beyond the edge between them.
        let (mut whiter, mut blacker) = ([white, 0], [0, black]);
        loop {
            let weights = [blacker[1] - whiter[1], whiter[0] - blacker[0]];
            let value = |sizes: [i32; 2]| weights[0] * sizes[0] + weights[1] * sizes[1];
            let corner = self.cut(cells, weights);
            if value(corner) < value([target, target]) {
                return false;
            }
            if value(corner) <= value(whiter) || corner[0].min(corner[1]) >= target {
                return true;
            }
            *(if corner[0] > corner[1] { &mut whiter } else { &mut blacker }) = corner;
        }
    }

    /// The army sizes with the greatest weighted sum. Pushes white excess towards black until none
    /// can get there; the diagonals that it still reaches are the white side of a minimum cut.
    fn cut(&mut self, cells: &[Cell], weights: [i32; 2]) -> [i32; 2] {
        self.excess.clear();
        self.excess.resize(self.arcs.len(), 0);
        self.room.clear();
        for cell in cells {
            self.excess[cell.diagonals[0]] += if cell.white { weights[0] } else { -weights[1] };
            self.room.extend(if cell.white { [weights[0], 0] } else { [0, weights[1]] });
        }
        while self.push(cells) {}
        let agrees = |cell: &Cell| {
            cell.diagonals.iter().all(|&diagonal| self.reached[diagonal].is_some() == cell.white)
        };
        sizes(cells.iter().copied().filter(agrees))
    }

    /// One breadth-first search from all white excess, and a push along each path that ends in black.
    fn push(&mut self, cells: &[Cell]) -> bool {
        let Self { excess, room, arcs, reached, queue } = self;
        let tail = |arc: usize| cells[arc / 2].diagonals[arc % 2];
        reached.clear();
        reached.extend(excess.iter().map(|&excess| (excess > 0).then_some(START)));
        queue.clear();
        queue.extend((0..excess.len()).filter(|&diagonal| excess[diagonal] > 0));
        let (mut next, mut pushed) = (0, false);
        while let Some(&diagonal) = queue.get(next) {
            next += 1;
            if excess[diagonal] < 0 {
                let path = || {
                    std::iter::successors(reached[diagonal], |&arc| {
                        reached[tail(arc)].filter(|&arc| arc != START)
                    })
                };
                let source = path().last().map_or(diagonal, tail);
                let amount = path()
                    .map(|arc| room[arc])
                    .fold(excess[source].min(-excess[diagonal]), i32::min);
                for arc in path() {
                    room[arc] -= amount;
                    room[arc ^ 1] += amount;
                }
                excess[source] -= amount;
                excess[diagonal] += amount;
                pushed |= amount > 0;
            }
            for &arc in &arcs[diagonal] {
                if room[arc] > 0 && reached[tail(arc ^ 1)].is_none() {
                    reached[tail(arc ^ 1)] = Some(arc);
                    queue.push(tail(arc ^ 1));
                }
            }
        }
        pushed
    }
}
