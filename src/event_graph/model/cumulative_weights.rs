//! The cumulative weight of an arc: the tokens that its first k firings move, and the inverse of
//! that. Both come from the prefix sums of the weights of its phases.

/// The running sums of an arc's weights, which repeat.
#[derive(Clone, Debug)]
pub(in crate::event_graph) struct Flow {
    /// From 0 up to the sum of the list.
    sums: Vec<i128>,
    phases: usize,
}

impl Flow {
    /// `weights` has one entry, or one for each of the transition's `phases`.
    pub(in crate::event_graph) fn new(weights: &[u64], phases: usize) -> Self {
        let sums = weights.iter().scan(0, |sum: &mut i128, &weight| {
            *sum += i128::from(weight);
            Some(*sum)
        });
        Self { sums: std::iter::once(0).chain(sums).collect(), phases }
    }

    fn length(&self) -> i128 {
        self.sums.len() as i128 - 1
    }

    fn total(&self) -> i128 {
        self.sums[self.sums.len() - 1]
    }

    /// The weight, if it is the same in every phase.
    pub(in crate::event_graph) fn uniform(&self) -> Option<i128> {
        (self.length() == 1).then(|| self.total())
    }

    /// The gcd of the weights.
    pub(in crate::event_graph) fn unit(&self) -> i128 {
        self.sums.iter().fold(0, |unit, &sum| num_integer::gcd(unit, sum))
    }

    /// The tokens of one round of all phases.
    pub(in crate::event_graph) fn per_round(&self) -> i128 {
        self.before(self.phases as i128)
    }

    /// The tokens of the first `firings` firings.
    pub(in crate::event_graph) fn before(&self, firings: i128) -> i128 {
        firings / self.length() * self.total() + self.sums[(firings % self.length()) as usize]
    }

    /// The tokens of one firing, of any number.
    pub(in crate::event_graph) fn weight(&self, firing: i128) -> i128 {
        let phase = firing.rem_euclid(self.length()) as usize;
        self.sums[phase + 1] - self.sums[phase]
    }

    /// The fewest firings that move this many tokens, where those before the start count below 0.
    pub(in crate::event_graph) fn firings_for(&self, tokens: i128) -> i128 {
        let lists = (tokens - 1).div_euclid(self.total());
        lists * self.length() + self.firing_of(tokens - 1 - lists * self.total()) + 1
    }

    /// [`before`](Self::before), which is below 0 for firings before the start.
    pub(in crate::event_graph) fn since_start(&self, firings: i128) -> i128 {
        firings.div_euclid(self.length()) * self.total()
            + self.sums[firings.rem_euclid(self.length()) as usize]
    }

    pub(in crate::event_graph) fn moves_any(&self, firing: i128) -> bool {
        self.before(firing + 1) > self.before(firing)
    }

    /// The firing that moves the token with this number; both are counted from 0.
    pub(in crate::event_graph) fn firing_of(&self, token: i128) -> i128 {
        let phase = self.sums.partition_point(|&sum| sum <= token % self.total()) - 1;
        token / self.total() * self.length() + phase as i128
    }

    /// (firing, tokens before it, its own tokens) for those of the first `firings` that move any.
    pub(in crate::event_graph) fn moves(
        &self,
        firings: usize,
    ) -> impl Iterator<Item = (usize, i128, i128)> + '_ {
        let weights = self.sums.windows(2).map(|pair| pair[1] - pair[0]).cycle();
        (0..firings)
            .zip(weights)
            .scan(0, |before: &mut i128, (firing, weight)| {
                *before += weight;
                Some((firing, *before - weight, weight))
            })
            .filter(|&(_, _, weight)| weight > 0)
    }
}
