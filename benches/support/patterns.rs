//! The patterns of the sparse benchmarks, in compressed rows.

use fastrand::Rng;

pub(crate) const FAMILIES: [&str; 3] = ["uniform", "power law", "grid"];

pub(crate) struct Pattern {
    pub(crate) starts: Vec<usize>,
    pub(crate) columns: Vec<u32>,
}

impl Pattern {
    /// A square pattern of about so many `entries`.
    ///
    /// `uniform` has random positions, 8 to a row on average. In `power law` the rows' lengths, and
    /// independently the columns', have the exponent 2.5. `grid` links a cell to itself and to its
    /// four neighbours.
    pub(crate) fn new(family: &str, entries: usize, seed: u64) -> Self {
        let (mut rng, side) = (Rng::with_seed(seed), (entries / 5).isqrt());
        let order = if family == "grid" { side * side } else { entries / 8 };
        let mut positions: Vec<(u32, u32)> = Vec::with_capacity(entries);
        if family == "grid" {
            for cell in 0..order {
                let (left, right) = (cell % side > 0, cell % side + 1 < side);
                let near = [
                    cell.wrapping_sub(side),
                    cell - usize::from(left),
                    cell,
                    cell + usize::from(right),
                    cell + side,
                ];
                positions.extend(
                    near.iter()
                        .filter(|&&other| other < order)
                        .map(|&other| (cell as u32, other as u32)),
                );
            }
        } else {
            let [rows, columns] = [(); 2].map(|()| {
                let mut labels = Vec::from_iter(0..order as u32);
                rng.shuffle(&mut labels);
                labels
            });
            let power = if family == "uniform" { 1 } else { 3 };
            let mut draw = |labels: &[u32]| labels[(rng.f64().powi(power) * order as f64) as usize];
            positions.extend((0..entries).map(|_| (draw(&rows), draw(&columns))));
        }
        positions.sort_unstable();
        positions.dedup();
        let starts = (0..=order).map(|i| positions.partition_point(|at| (at.0 as usize) < i));
        Self { starts: starts.collect(), columns: positions.iter().map(|at| at.1).collect() }
    }

    pub(crate) fn order(&self) -> usize {
        self.starts.len() - 1
    }

    /// The (row, column) of each entry.
    pub(crate) fn positions(&self) -> impl Iterator<Item = (usize, usize)> {
        let row = |i: usize| {
            self.columns[self.starts[i]..self.starts[i + 1]].iter().map(move |&j| (i, j as usize))
        };
        (0..self.order()).flat_map(row)
    }
}
