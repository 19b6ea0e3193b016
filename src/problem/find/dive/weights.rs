//! How often each row and column segment has caused a dead end lately.

#[derive(Clone)]
pub(super) struct LineWeights {
    pub of_line: Vec<f32>,
    /// What the next dead end adds to a weight; it grows, so that old ones fade.
    bump: f32,
}

impl LineWeights {
    pub fn even(lines: usize) -> Self {
        Self { of_line: vec![1.0; lines], bump: 0.05 }
    }

    #[inline(always)]
    pub fn record_conflict(&mut self, line: usize) {
        self.of_line[line] += self.bump;
        self.bump *= 1.0005;
        if self.bump > 1e6 {
            self.rescale();
        }
    }

    /// Averages these weights with those that one worker has `learnt`. A worker sees only its part
    /// of the tree, so its weights do not replace the shared ones.
    pub fn blend(&mut self, mut learnt: Self) {
        learnt.rescale();
        for (weight, learnt) in self.of_line.iter_mut().zip(learnt.of_line) {
            *weight += 0.5 * (learnt - *weight);
        }
    }

    /// Scales the weights to a mean of 1.
    fn rescale(&mut self) {
        let mean = self.of_line.iter().sum::<f32>() / self.of_line.len() as f32;
        self.of_line.iter_mut().for_each(|weight| *weight = (*weight / mean).max(1e-3));
        self.bump /= mean;
    }
}
