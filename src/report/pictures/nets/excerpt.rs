//! Selects the nodes of a large net that are drawn: the marked part and its neighbours.

use std::collections::VecDeque;

/// The most nodes that are drawn: all of a small net, and of a large one its marked part.
const WHOLE: usize = 36;
/// Up to this many, a marked part is filled out with its neighbours.
const AROUND: usize = 12;

/// The marked nodes along their arcs, then their neighbours.
pub(super) fn select(arcs: impl Iterator<Item = (usize, usize)>, is_marked: &[bool]) -> Vec<usize> {
    let nodes = 0..is_marked.len();
    if nodes.len() <= WHOLE {
        return nodes.collect();
    }
    let mut neighbours = vec![Vec::new(); nodes.len()];
    for (from, to) in arcs {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    let mut marked = nodes.filter(|&node| is_marked[node]);
    let mut queue = VecDeque::from([marked.clone().next().unwrap_or(0)]);
    let mut chosen = Vec::new();
    while let Some(node) = queue.pop_front() {
        if chosen.len() >= if is_marked[node] { WHOLE } else { AROUND } {
            break;
        }
        if !chosen.contains(&node) {
            chosen.push(node);
            for &next in &neighbours[node] {
                if is_marked[next] { queue.push_front(next) } else { queue.push_back(next) }
            }
        }
        // Where the marked part is in pieces, the next piece comes before any neighbour.
        if !queue.front().is_some_and(|&next| is_marked[next])
            && let Some(next) = marked.find(|node| !chosen.contains(node))
        {
            queue.push_front(next);
        }
    }
    chosen
}
