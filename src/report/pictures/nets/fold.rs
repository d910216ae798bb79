//! Shortens a marked part that is too long to draw, by contracting each stretch between its key
//! places to one node.

/// A marked part of up to this many nodes is drawn as it is, and so is a net of twice as many.
const UNFOLDED: usize = 16;

/// The places that stay in view.
const KEYS: usize = 4;

pub(super) struct Folding {
    /// Each is one node of the picture: a key place, a neighbour of one, or a stretch.
    pub(super) groups: Vec<Vec<usize>>,
    group_of: Vec<Option<usize>>,
}

impl Folding {
    /// `keys` are the marked places, the most important first. `None` if there is no need.
    pub(super) fn of(
        arcs: impl Iterator<Item = (usize, usize)>,
        is_marked: &[bool],
        keys: impl Iterator<Item = usize>,
    ) -> Option<Self> {
        let marked = || (0..is_marked.len()).filter(|&node| is_marked[node]);
        if marked().count() <= UNFOLDED || is_marked.len() <= 2 * UNFOLDED {
            return None;
        }
        let mut neighbours = vec![Vec::new(); is_marked.len()];
        for (from, to) in arcs.filter(|&(from, to)| is_marked[from] && is_marked[to]) {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        let mut folding = Self { groups: Vec::new(), group_of: vec![None; is_marked.len()] };
        for key in keys.take(KEYS) {
            for &node in [key].iter().chain(neighbours[key].iter().take(2)) {
                folding.grow(node, &[]);
            }
        }
        let keys = folding.groups.len();
        marked().for_each(|node| folding.grow(node, &neighbours));
        (keys > 0 && folding.groups.len() <= 2 * UNFOLDED).then_some(folding)
    }

    /// Makes a group of `start` and all that it reaches outside the groups, unless it is in one.
    fn grow(&mut self, start: usize, neighbours: &[Vec<usize>]) {
        let (mut members, mut pending) = (Vec::new(), vec![start]);
        while let Some(node) = pending.pop() {
            if self.group_of[node].is_none() {
                self.group_of[node] = Some(self.groups.len());
                members.push(node);
                pending.extend(neighbours.get(node).into_iter().flatten());
            }
        }
        // Places have the higher numbers, so a group that has one is led by a place.
        members.sort_unstable();
        if !members.is_empty() {
            self.groups.push(members);
        }
    }

    /// The node that stands for a marked one.
    pub(super) fn leader(&self, node: usize) -> Option<usize> {
        self.groups[self.group_of[node]?].last().copied()
    }
}
