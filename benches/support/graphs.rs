//! The graph families of the cycle benchmarks: five arcs a node, weights 1 to 10⁴. Only `chains` is a
//! plain ring, with a chord at one node in twenty.

use dioid::cycles::Digraph;

pub(crate) const FAMILIES: [&str; 4] = ["random", "grid", "ring", "chains"];

/// `random` is a ring and 4n random arcs. `grid` is a torus with one diagonal. `ring` is a ring
/// whose other arcs skip up to 16 nodes ahead, so that every cycle is long.
pub(crate) fn generate(family: &str, nodes: usize, seed: u64) -> Digraph<i64> {
    let mut rng = fastrand::Rng::with_seed(nodes as u64 + seed);
    let side = nodes.isqrt();
    let n = if family == "grid" { side * side } else { nodes };
    let mut graph = Digraph::new(n);
    for node in 0..n {
        for arc in 0..if family != "chains" { 5 } else { 1 + usize::from(rng.u8(..20) == 0) } {
            let head = match (family, arc) {
                ("grid", _) => {
                    let (down, across) =
                        [(0, 1), (1, 0), (0, side - 1), (side - 1, 0), (1, 1)][arc];
                    (node / side + down) % side * side + (node % side + across) % side
                }
                (_, 0) => (node + 1) % n,
                ("ring", _) => (node + rng.usize(2..=16)) % n,
                _ => rng.usize(..n),
            };
            graph.add_arc(node, head, rng.i64(1..=10_000));
        }
    }
    graph
}
