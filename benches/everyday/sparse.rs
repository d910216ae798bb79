//! Sparse matrices beside loops over compressed rows.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use dioid::SparseMatrix;

use crate::numbers::{Plain, Racer, assert_same, header, matrix, numbers, ratio, row, vector};
use crate::patterns::{FAMILIES, Pattern};

/// One matrix in both forms.
pub(crate) struct Pair<S: Racer> {
    pub(crate) ours: SparseMatrix<S>,
    pattern: Arc<Pattern>,
    weights: Vec<Plain<S>>,
}

impl<S: Racer> Pair<S> {
    /// Each weight is a random number, after `change`.
    pub(crate) fn new(family: &str, entries: usize, seed: u64, change: fn(S) -> S) -> Self {
        type Patterns = BTreeMap<(String, usize, u64), Arc<Pattern>>;
        static MADE: Mutex<Patterns> = Mutex::new(BTreeMap::new());
        let (key, make) =
            ((family.to_owned(), entries, seed), || Pattern::new(family, entries, seed).into());
        let pattern = Arc::clone(MADE.lock().unwrap().entry(key).or_insert_with(make));
        let scalars = vector::<S>(&numbers::<S>(pattern.columns.len(), seed)).map(|x| change(*x));
        let triplets = pattern.positions().zip(&scalars).map(|((i, j), weight)| (i, j, *weight));
        let ours = SparseMatrix::from_triplets(pattern.order(), pattern.order(), triplets).unwrap();
        Self { ours, pattern, weights: scalars.values().to_vec() }
    }

    pub(crate) fn order(&self) -> usize {
        self.pattern.order()
    }

    #[inline]
    pub(crate) fn row(&self, i: usize) -> impl Iterator<Item = (usize, Plain<S>)> {
        let span = self.pattern.starts[i]..self.pattern.starts[i + 1];
        let columns = self.pattern.columns[span.clone()].iter().map(|&j| j as usize);
        columns.zip(self.weights[span].iter().copied())
    }
}

fn pair<S: Racer>(family: &str) -> Pair<S> {
    Pair::new(family, 800_000, 1, |weight| weight)
}

pub(crate) fn table() {
    header("Sparse matrices of 800,000 entries, times as fast as a plain loop");
    for family in FAMILIES {
        row!(format!("times a vector, {family}"), times_vector(family));
        row!(format!("times 32 columns, {family}"), times_dense(family, 32));
        row!(format!("times sparse, {family}"), times_sparse(family));
    }
    row!("times a vector, with argmax", with_argmax("uniform"));
    row!("a vector times it", from_the_left("uniform", 1));
    row!("16 rows times it", from_the_left("uniform", 16));
    row!("times 3 columns", times_dense("uniform", 3));
    row!("sum", sum("uniform"));
}

fn times_vector<S: Racer>(family: &str) -> f64 {
    let a = pair::<S>(family);
    let line = numbers::<S>(a.order(), 2);
    let x = vector::<S>(&line);
    let entry =
        |i| a.row(i).fold(S::NONE, |sum, (j, weight)| S::best(sum, S::times(weight, line[j])));
    let plain = || Vec::from_iter((0..a.order()).map(entry));
    assert_same(&(&a.ours * &x), &plain());
    ratio(|| &a.ours * &x, plain)
}

fn with_argmax<S: Racer>(family: &str) -> f64 {
    let a = pair::<S>(family);
    let line = numbers::<S>(a.order(), 2);
    let x = vector::<S>(&line);
    let entry = |i| {
        let terms = a.row(i).map(|(j, weight)| (S::times(weight, line[j]), Some(j as u32)));
        terms.fold((S::NONE, None), |best, term| if S::beats(term.0, best.0) { term } else { best })
    };
    let plain = || -> (Vec<_>, Vec<_>) { (0..a.order()).map(entry).unzip() };
    assert_eq!(a.ours.mul_vector_with_argmax(&x).unwrap().1, plain().1);
    ratio(|| a.ours.mul_vector_with_argmax(&x), plain)
}

fn from_the_left<S: Racer>(family: &str, height: usize) -> f64 {
    let a = pair::<S>(family);
    let (n, flat) = (a.order(), numbers::<S>(height * a.order(), 2));
    let b = matrix::<S>(&flat, n);
    let plain = || {
        let mut c = vec![S::NONE; height * n];
        for (sums, line) in c.chunks_mut(n).zip(flat.chunks(n)) {
            for (i, &x) in line.iter().enumerate() {
                a.row(i).for_each(|(j, weight)| sums[j] = S::best(sums[j], S::times(x, weight)));
            }
        }
        c
    };
    assert_same(&(&b * &a.ours), &plain());
    ratio(|| &b * &a.ours, plain)
}

fn times_dense<S: Racer>(family: &str, width: usize) -> f64 {
    let a = pair::<S>(family);
    let flat = numbers::<S>(a.order() * width, 2);
    let b = matrix::<S>(&flat, width);
    let plain = || {
        let mut c = vec![S::NONE; flat.len()];
        for (i, sums) in c.chunks_mut(width).enumerate() {
            for (k, weight) in a.row(i) {
                let terms = sums.iter_mut().zip(&flat[k * width..]);
                terms.for_each(|(sum, &other)| *sum = S::best(*sum, S::times(weight, other)));
            }
        }
        c
    };
    assert_same(&(&a.ours * &b), &plain());
    ratio(|| &a.ours * &b, plain)
}

fn times_sparse<S: Racer>(family: &str) -> f64 {
    let a = pair::<S>(family);
    let plain = || {
        let (mut sums, mut columns, mut entries) =
            (vec![S::NONE; a.order()], Vec::new(), Vec::new());
        for i in 0..a.order() {
            let start = columns.len();
            for (k, weight) in a.row(i) {
                for (j, other) in a.row(k) {
                    if sums[j] == S::NONE {
                        columns.push(j as u32);
                    }
                    sums[j] = S::best(sums[j], S::times(weight, other));
                }
            }
            columns[start..].sort_unstable();
            let take = |&j: &u32| std::mem::replace(&mut sums[j as usize], S::NONE);
            entries.extend(columns[start..].iter().map(take));
        }
        (columns, entries)
    };
    assert_same((&a.ours * &a.ours).iter(), &plain().1);
    ratio(|| &a.ours * &a.ours, plain)
}

fn sum<S: Racer>(family: &str) -> f64 {
    let (a, b) = (pair::<S>(family), Pair::<S>::new(family, 800_000, 2, |weight| weight));
    let plain = || {
        let (mut starts, mut columns, mut entries) = (vec![0], Vec::new(), Vec::new());
        for i in 0..a.order() {
            let (mut left, mut right) = (a.row(i).peekable(), b.row(i).peekable());
            while let Some(j) =
                [left.peek(), right.peek()].into_iter().flatten().map(|at| at.0).min()
            {
                let both = [left.next_if(|at| at.0 == j), right.next_if(|at| at.0 == j)];
                entries
                    .push(both.into_iter().flatten().fold(S::NONE, |sum, at| S::best(sum, at.1)));
                columns.push(j as u32);
            }
            starts.push(columns.len());
        }
        (starts, columns, entries)
    };
    assert_same((&a.ours + &b.ours).iter(), &plain().2);
    ratio(|| &a.ours + &b.ours, plain)
}
