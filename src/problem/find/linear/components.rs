//! Connected components: sets of squares that attack no square outside them, and so can be solved
//! alone.

use itertools::Itertools;

use crate::problem::find::packed_lists::PackedLists;

/// The squares `open` in connected sets, the smallest first. `squares` is how many the cliques cover.
pub(super) fn components(cliques: &PackedLists, squares: usize, open: &[u32]) -> Vec<Vec<u32>> {
    let mut is_open = vec![false; squares];
    open.iter().for_each(|&square| is_open[square as usize] = true);
    let mut sets = DisjointSets((0..squares as u32).collect());
    for clique in cliques.iter() {
        let mut members = clique.iter().copied().filter(|&square| is_open[square as usize]);
        if let Some(first) = members.next() {
            let root = sets.root(first);
            members.for_each(|member| sets.union(member, root));
        }
    }
    let roots: Vec<u32> = (0..squares as u32).map(|square| sets.root(square)).collect();
    let root_of = |square: &u32| roots[*square as usize];
    let by_root = open.iter().copied().sorted_by_key(root_of).chunk_by(root_of);
    by_root
        .into_iter()
        .map(|(_, component)| component.collect_vec())
        .sorted_by_key(Vec::len)
        .collect()
}

/// Union-find: for each square, one nearer the root of its tree.
struct DisjointSets(Vec<u32>);

impl DisjointSets {
    fn root(&mut self, mut square: u32) -> u32 {
        while self.0[square as usize] != square {
            let grandparent = self.0[self.0[square as usize] as usize];
            self.0[square as usize] = grandparent;
            square = grandparent;
        }
        square
    }

    /// Hangs the tree of `square` under `root`.
    fn union(&mut self, square: u32, root: u32) {
        let own = self.root(square);
        self.0[own as usize] = root;
    }
}
