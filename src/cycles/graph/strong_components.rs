//! Strongly connected components by Pearce's variant of Tarjan's algorithm: O(n + m), without recursion.
//!
//! Pearce, "A space-efficient algorithm for finding strongly connected components".

use crate::cycles::Adjacency;

/// The components, numbered so that no arc leads to a lower number.
pub(crate) struct Components {
    component: Vec<u32>,
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl Components {
    pub(crate) fn of(graph: &Adjacency) -> Self {
        let n = graph.node_count();
        // 0 before the visit, then the least visit number in reach, and at last the component,
        // counted down from n + 1 so that it is above every visit number in use.
        let mut low = vec![0_u32; n];
        let (mut visits, mut label) = (0_u32, n as u32 + 1);
        let mut stack: Vec<u32> = Vec::new();
        let mut path: Vec<Frame> = Vec::new();
        for root in 0..n {
            if low[root] != 0 {
                continue;
            }
            visits += 1;
            low[root] = visits;
            path.push(Frame { node: root as u32, cursor: 0, visit: visits });
            'walk: while let Some(&Frame { node, cursor, visit }) = path.last() {
                let node = node as usize;
                for (index, link) in graph.links(node).iter().enumerate().skip(cursor as usize) {
                    let head = link.head as usize;
                    if low[head] == 0 {
                        let top = path.len() - 1;
                        path[top].cursor = index as u32;
                        visits += 1;
                        low[head] = visits;
                        path.push(Frame { node: link.head, cursor: 0, visit: visits });
                        continue 'walk;
                    }
                    low[node] = low[node].min(low[head]);
                }
                path.pop();
                if low[node] < visit {
                    stack.push(node as u32);
                    continue;
                }
                while let Some(member) = stack.pop_if(|member| low[*member as usize] >= visit) {
                    low[member as usize] = label;
                }
                low[node] = label;
                (visits, label) = (visit - 1, label - 1);
            }
        }
        low.iter_mut().for_each(|component| *component -= label + 1);
        Self::group(low, n + 1 - label as usize)
    }

    fn group(component: Vec<u32>, count: usize) -> Self {
        let by_component = Adjacency::new(count, component.iter().map(|&c| (c as usize, 0)));
        let mut starts = vec![0];
        let mut members = Vec::with_capacity(component.len());
        for c in 0..count {
            members.extend(by_component.links(c).iter().map(|link| link.arc));
            starts.push(members.len() as u32);
        }
        Self { component, starts, members }
    }

    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn containing(&self, node: usize) -> usize {
        self.component[node] as usize
    }

    #[inline]
    pub(crate) fn same(&self, a: usize, b: usize) -> bool {
        self.component[a] == self.component[b]
    }

    /// The nodes of a component, ascending.
    pub(crate) fn members(
        &self,
        component: usize,
    ) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        let range = self.starts[component] as usize..self.starts[component + 1] as usize;
        self.members[range].iter().map(|&node| node as usize)
    }

    /// The size of the largest component.
    pub(crate) fn largest(&self) -> usize {
        (0..self.count()).map(|c| self.members(c).len()).max().unwrap_or(0)
    }

    /// Each node's position among the members of its component.
    pub(crate) fn positions(&self) -> Vec<u32> {
        let mut positions = vec![0; self.component.len()];
        for c in 0..self.count() {
            for (position, node) in self.members(c).enumerate() {
                positions[node] = position as u32;
            }
        }
        positions
    }
}

#[derive(Clone, Copy)]
struct Frame {
    node: u32,
    /// The next link to look at. After a descent it is looked at again, for the child's result.
    cursor: u32,
    visit: u32,
}

impl Adjacency {
    /// The arcs of some simple cycle, in walking order.
    pub(crate) fn any_cycle(&self) -> Option<Vec<usize>> {
        let components = Components::of(self);
        (0..self.node_count()).find_map(|node| {
            let (arc, head) = self.from(node).find(|&(_, head)| components.same(node, head))?;
            Some(self.cycle_through(arc, node, head))
        })
    }
}
