//! `bitmask` and `simd`: three masks carried down the row segments.

use super::{Search, Step, Walk};
use crate::{
    board::{Puzzle, Square, bits},
    engine::{
        batch::{Batches, Sink},
        route::{Rays, Route, Stop},
    },
    rule::Rule,
    schedule::Cancelled,
    vector::Isa,
};

/// A subtree with at most this many nodes is searched without looking up from the work.
const QUIET_NODES: f64 = 3e7;

pub(crate) struct Bitmask {
    route: Route,
    /// Set for `simd`, which visits the same nodes many at a time.
    vectors: Option<Isa>,
    /// The most queens whose subtree is sure to be quiet.
    quiet: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Node {
    at: usize,
    queens: usize,
    rays: Rays,
    /// The squares of segment `at` that have been looked at.
    tried: u64,
}

impl Bitmask {
    pub fn new(puzzle: &Puzzle, vectors: Option<Isa>) -> Self {
        let route = Route::new(puzzle);
        // The last `q` queens have at most `spare + q` segments, and in each the squares that the
        // other queens' columns leave.
        let spare = route.stops.len().saturating_sub(puzzle.queens);
        let columns =
            route.stops.first().map_or(0, |stop| stop.reach.count_ones() as usize + stop.later);
        let choices = |left: usize| {
            (columns + left).saturating_sub(puzzle.queens).clamp(1, puzzle.width) as f64
        };
        let bounds = (1..=puzzle.queens).scan(1.0, |nodes, left| {
            *nodes *= choices(left) * (spare + left) as f64 / left as f64;
            Some(*nodes)
        });
        let quiet = bounds.take_while(|&nodes| nodes <= QUIET_NODES).count().max(1);
        Self { route, vectors, quiet }
    }
}

impl Search for Bitmask {
    type State = Node;
    type Scratch = Batches;

    fn root(&self) -> Node {
        Node { at: 0, queens: self.route.queens, rays: Rays::default(), tried: 0 }
    }

    fn remaining(&self, node: &Node) -> usize {
        node.queens
    }

    fn step(&self, node: &mut Node, _: &[Square]) -> Option<Step<Node>> {
        while node.at < self.route.stops.len() && self.route.has_rows(node.at, node.queens) {
            let stop = &self.route.stops[node.at];
            if !stop.has_columns(node.rays, node.queens) {
                node.at = self.route.stops.len();
                return Some(Step::Prune(Rule::Columns));
            }
            if let Some(column) = bits::ones(stop.squares & !node.tried).next() {
                let square = Square::new(stop.row, column);
                node.tried |= square.bit();
                if node.rays.all() & square.bit() != 0 {
                    return Some(Step::Conflict(square));
                }
                let rays = stop.onward.carry(node.rays.with(square.bit()));
                return Some(Step::Place(
                    square,
                    Node { at: node.at + 1, queens: node.queens - 1, rays, tried: 0 },
                ));
            }
            *node = Node { at: node.at + 1, rays: stop.onward.carry(node.rays), tried: 0, ..*node };
        }
        None
    }

    fn count(
        &self,
        mut node: Node,
        batches: &mut Batches,
        walk: &mut Walk,
    ) -> Result<u128, Cancelled> {
        if node.queens == 0 {
            return Ok(walk.found(1).into());
        }
        if let Some(isa) = self.vectors {
            return batches
                .count(isa, &self.route, (node.at, node.queens, node.rays), walk)
                .map(u128::from);
        }
        if node.queens <= self.quiet {
            let mut tally = Tally::default();
            let Rays { columns, rising, falling } = node.rays;
            tally.search(
                self.route.stops.get(node.at..).unwrap_or_default(),
                node.queens,
                columns,
                rising,
                falling,
            );
            walk.passed(tally.inner + tally.solutions, tally.solutions)?;
            return Ok(tally.solutions.into());
        }
        let mut solutions = 0;
        while let Some((square, child)) = self.next_child(&mut node, &[]) {
            walk.queens.push(square);
            walk.visit(1)?;
            solutions += self.count(child, batches, walk)?;
            walk.queens.pop();
        }
        Ok(solutions)
    }
}

impl Sink for Walk<'_> {
    #[inline]
    fn passed(&mut self, nodes: u64, solutions: u64) -> Result<(), Cancelled> {
        self.found(solutions);
        self.visit(nodes)
    }
}

#[derive(Default)]
struct Tally {
    /// Nodes that are not solutions.
    inner: u64,
    solutions: u64,
}

impl Tally {
    /// The inner loop: in each segment place one queen or none. The masks travel apart, in registers.
    fn search(
        &mut self,
        mut stops: &[Stop],
        queens: usize,
        columns: u64,
        rising: u64,
        falling: u64,
    ) {
        let mut rays = Rays { columns, rising, falling };
        while let [stop, rest @ ..] = stops
            && stops.len() >= queens
            && stop.has_columns(rays, queens)
        {
            let safe = stop.squares & !rays.all();
            if queens == 1 {
                self.solutions += u64::from(safe.count_ones());
            } else if stops.len() == queens {
                let fill = if stop.plain { Self::fill::<true> } else { Self::fill::<false> };
                self.inner += fill(self, stops, safe, rays.columns, rays.rising, rays.falling);
                return;
            } else {
                for column in bits::ones(safe) {
                    let child = stop.onward.carry(rays.with(1 << column));
                    self.inner += 1;
                    self.search(rest, queens - 1, child.columns, child.rising, child.falling);
                }
            }
            (stops, rays) = (rest, stop.onward.carry(rays));
        }
    }

    /// The same where each of two or more segments needs a queen. Returns the inner nodes.
    fn fill<const PLAIN: bool>(
        &mut self,
        stops: &[Stop],
        mut safe: u64,
        columns: u64,
        rising: u64,
        falling: u64,
    ) -> u64 {
        let [stop, next, rest @ ..] = stops else { return 0 };
        let rays = Rays { columns, rising, falling };
        let mut inner = 0;
        while safe != 0 {
            let child = rays.with(safe & safe.wrapping_neg());
            let child = if PLAIN {
                Rays { rising: child.rising << 1, falling: child.falling >> 1, ..child }
            } else {
                stop.onward.carry(child)
            };
            safe &= safe - 1;
            inner += 1;
            // Most children have nowhere to go, and are not worth a call.
            let open = next.squares & !child.all();
            if open != 0 && (PLAIN || next.has_columns(child, stops.len() - 1)) {
                match rest {
                    [] => self.solutions += u64::from(open.count_ones()),
                    _ => {
                        inner += self.fill::<PLAIN>(
                            &stops[1..],
                            open,
                            child.columns,
                            child.rising,
                            child.falling,
                        )
                    }
                }
            }
        }
        inner
    }
}
