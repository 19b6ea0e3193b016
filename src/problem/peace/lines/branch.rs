//! Solves one colouring of the rows and columns exactly, by minimum cuts and by branching on
//! diagonals.
//!
//! Take the diagonals as the vertices of a graph, and each square that an army may use as an edge
//! between its two diagonals. For any weights `a` and `b`, the colours of the diagonals that
//! maximise `a * white + b * black` are a minimum cut. Such cuts give the convex hull of the
//! possible army sizes. If the target lies outside the hull, the colouring is refuted. Otherwise
//! the search branches on the colour of a diagonal that both armies could use.

use super::{LinesContext, incidence::Colouring};
use crate::{
    problem::peace::colour::{ByColour, Colour},
    schedule::{Cancelled, Meter},
};

/// A square that one side may still use: an edge between its two diagonals.
#[derive(Clone, Copy)]
struct SquareEdge {
    square: usize,
    diagonals: [usize; 2],
    colour: Colour,
}

#[derive(Default)]
pub(super) struct Brancher {
    /// For each diagonal, the white load less the black.
    excess: Vec<i32>,
    /// Arc `2e` runs from edge `e`'s first diagonal to its second, and `2e + 1` back. This is the
    /// residual capacity: the excess that each can still carry.
    residual: Vec<i32>,
    /// For each diagonal, the arcs that leave it.
    arcs: Vec<Vec<usize>>,
    /// For each diagonal that the last search reached, the arc that it came by.
    reached: Vec<Option<usize>>,
    queue: Vec<usize>,
}

/// Marks a diagonal where a search starts.
const START: usize = usize::MAX;

/// The sizes of the two armies: a point in the plane.
type Sizes = ByColour<i32>;

fn sizes(edges: impl Iterator<Item = SquareEdge>) -> Sizes {
    let mut sizes = Sizes::default();
    for edge in edges {
        sizes.white += i32::from(edge.colour == Colour::White);
        sizes.black += i32::from(edge.colour == Colour::Black);
    }
    sizes
}

impl Brancher {
    pub fn solve(
        &mut self,
        context: &LinesContext,
        colouring: Colouring,
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        self.arcs.resize(context.incidence.diagonals, Vec::new());
        let edges = context.incidence.sites.iter().enumerate().filter_map(|(square, &site)| {
            Some(SquareEdge { square, diagonals: site.diagonals, colour: colouring.owner(site)? })
        });
        self.branch(context, &edges.collect::<Vec<_>>(), meter)
    }

    /// Reports the armies that `edges` allow, by giving one disputed diagonal after another to each side.
    fn branch(
        &mut self,
        context: &LinesContext,
        edges: &[SquareEdge],
        meter: &mut Meter,
    ) -> Result<(), Cancelled> {
        let recorder = context.recorder;
        recorder.check(meter)?;
        if !self.may_fit(edges, context.target() as i32) {
            return Ok(());
        }
        let Some(diagonal) = self.most_disputed(edges) else {
            let army = |colour: Colour| {
                edges.iter().filter(move |edge| edge.colour == colour).map(|edge| edge.square)
            };
            recorder.report(
                context.goal,
                recorder.peace_board.armies(army(Colour::White), army(Colour::Black)),
            );
            return Ok(());
        };
        let likely = self.side_of_cut(diagonal);
        for colour in [likely, likely.other()] {
            let kept = edges
                .iter()
                .filter(|edge| edge.colour == colour || !edge.diagonals.contains(&diagonal));
            self.branch(context, &kept.copied().collect::<Vec<_>>(), meter)?;
        }
        Ok(())
    }

    /// The diagonal with the most pairs of a white and a black square, if any has one.
    fn most_disputed(&self, edges: &[SquareEdge]) -> Option<usize> {
        let pairs = |arcs: &Vec<usize>| {
            let sizes = sizes(arcs.iter().map(|arc| edges[arc / 2]));
            sizes.white * sizes.black
        };
        let disputed = self.arcs.iter().map(pairs).enumerate().filter(|&(_, pairs)| pairs > 0);
        disputed.max_by_key(|&(_, pairs)| pairs).map(|(diagonal, _)| diagonal)
    }

    /// The colour that the last cut gave to `diagonal`.
    fn side_of_cut(&self, diagonal: usize) -> Colour {
        if self.reached[diagonal].is_some() { Colour::White } else { Colour::Black }
    }

    /// Whether `(target, target)` lies within the convex hull of the army sizes that `edges` allow.
    ///
    /// It says no only if an army lacks squares, or if the greatest weighted sum of the sizes is less
    /// than that of `(target, target)`. Both corners have the greatest sum for some weights, so the
    /// weights of the line between them are not negative. Weights and sizes are at most 64², so every
    /// sum is below 2^26.
    fn may_fit(&mut self, edges: &[SquareEdge], target: i32) -> bool {
        let most = sizes(edges.iter().copied());
        if most.smaller() < target {
            return false;
        }
        self.arcs.iter_mut().for_each(Vec::clear);
        (0..2 * edges.len()).for_each(|arc| self.arcs[edges[arc / 2].diagonals[arc % 2]].push(arc));
        // Two corners of the hull, on either side of the target. Each cut looks beyond the line between them.
        let mut whiter = Sizes { black: 0, ..most };
        let mut blacker = Sizes { white: 0, ..most };
        loop {
            let weights = ByColour {
                white: blacker.black - whiter.black,
                black: whiter.white - blacker.white,
            };
            let value = |sizes: Sizes| weights.white * sizes.white + weights.black * sizes.black;
            let corner = self.cut(edges, weights);
            if value(corner) < value(Sizes { white: target, black: target }) {
                return false;
            }
            if value(corner) <= value(whiter) || corner.smaller() >= target {
                return true;
            }
            if corner.white > corner.black {
                whiter = corner;
            } else {
                blacker = corner;
            }
        }
    }

    /// The army sizes with the greatest weighted sum. Pushes white excess towards black until none
    /// can get there; the diagonals that it still reaches are the white side of a minimum cut.
    fn cut(&mut self, edges: &[SquareEdge], weights: ByColour<i32>) -> Sizes {
        self.excess.clear();
        self.excess.resize(self.arcs.len(), 0);
        self.residual.clear();
        for edge in edges {
            match edge.colour {
                Colour::White => {
                    self.excess[edge.diagonals[0]] += weights.white;
                    self.residual.extend([weights.white, 0]);
                }
                Colour::Black => {
                    self.excess[edge.diagonals[0]] -= weights.black;
                    self.residual.extend([0, weights.black]);
                }
            }
        }
        while self.push(edges) {}
        let agrees = |edge: &SquareEdge| {
            edge.diagonals.iter().all(|&diagonal| self.side_of_cut(diagonal) == edge.colour)
        };
        sizes(edges.iter().copied().filter(agrees))
    }

    /// One breadth-first search from all white excess, and a push along each path that ends in black.
    fn push(&mut self, edges: &[SquareEdge]) -> bool {
        let Self { excess, residual, arcs, reached, queue } = self;
        let tail = |arc: usize| edges[arc / 2].diagonals[arc % 2];
        reached.clear();
        reached.extend(excess.iter().map(|&excess| (excess > 0).then_some(START)));
        queue.clear();
        queue.extend((0..excess.len()).filter(|&diagonal| excess[diagonal] > 0));
        let mut next = 0;
        let mut pushed = false;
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
                    .map(|arc| residual[arc])
                    .fold(excess[source].min(-excess[diagonal]), i32::min);
                for arc in path() {
                    residual[arc] -= amount;
                    residual[arc ^ 1] += amount;
                }
                excess[source] -= amount;
                excess[diagonal] += amount;
                pushed |= amount > 0;
            }
            for &arc in &arcs[diagonal] {
                if residual[arc] > 0 && reached[tail(arc ^ 1)].is_none() {
                    reached[tail(arc ^ 1)] = Some(arc);
                    queue.push(tail(arc ^ 1));
                }
            }
        }
        pushed
    }
}
