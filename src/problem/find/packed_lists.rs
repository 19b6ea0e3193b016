//! Many short lists of squares in one allocation.

#[derive(Clone, Debug)]
pub(super) struct PackedLists {
    /// Where each list begins in `items`, and where the last one ends.
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Default for PackedLists {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl PackedLists {
    /// `count` lists, given for each item the lists that it is in.
    pub fn inverse_of(memberships: &[[u32; 4]], count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        for &list in memberships.as_flattened() {
            starts[list as usize] += 1;
        }
        // Each start is first the list's end, and moves back as the list fills.
        for list in 1..=count {
            starts[list] += starts[list - 1];
        }
        let mut items = vec![0; 4 * memberships.len()];
        for (item, lists) in memberships.iter().enumerate().rev() {
            for &list in lists {
                starts[list as usize] -= 1;
                items[starts[list as usize] as usize] = item as u32;
            }
        }
        Self { starts, items }
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn get(&self, list: u32) -> &[u32] {
        let list = list as usize;
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.starts.windows(2).map(|span| &self.items[span[0] as usize..span[1] as usize])
    }

    /// Adds a list unless it has fewer than two items, and says whether it did.
    pub fn push_if_several(&mut self, items: impl IntoIterator<Item = u32>) -> bool {
        let start = self.items.len();
        self.items.extend(items);
        let has_several = self.items.len() - start >= 2;
        if has_several {
            self.starts.push(self.items.len() as u32);
        } else {
            self.items.truncate(start);
        }
        has_several
    }
}
