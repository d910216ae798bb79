//! Recurrences x(k) = A(k) ⊗ x(k−1) whose matrices or weights change at each step, with the best path
//! traced back: Viterbi's algorithm, and any dynamic program in stages.
//!
//! Forney, "The Viterbi algorithm". Each step keeps, for each state, the state before it on its best path.

use std::sync::atomic::{AtomicBool, Ordering};

use ndarray::{ArrayView2, Data};

use crate::kernel::steps::{self, Action, padded};
use crate::matrix::{require, require_argmax};
use crate::memory::require_room;
use crate::number::limits;
use crate::{Complete, Error, MatrixBase, Result, SparseMatrix, kernel, threads};

/// Terms of a step below which another thread costs more than it gives.
const TERMS_PER_THREAD: usize = 1 << 18;

/// The best paths through a sequence of stages. `a[(i, j)]` is the weight of going from state j of one
/// stage to state i of the next, and stages may differ in size.
///
/// ⊕ must be a choice, as it is in all the built-in dioids. Of states that tie, the least is taken. A
/// step keeps 4 bytes for each state, and one that fails changes nothing.
///
/// ```
/// use dioid::{Matrix, MinPlus, Vector, matrix, system::Trellis, vector};
/// // Fares from a town to two ports, and from those to an island.
/// let (start, by_land): (Vector<MinPlus<i32>>, Matrix<_>) = (vector![0], matrix![4; 1]);
/// let mut trips = Trellis::new(&start);
/// trips.step(&by_land)?;
/// trips.step(&matrix![2, 7])?;
/// assert_eq!(trips.best(), Some((vec![0, 0, 0], MinPlus::new(6))));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("viterbi", "hmm", "dynamic_programming"))]
pub struct Trellis<S> {
    /// The weights of the last stage, which has `states`, and room for those of the next.
    weights: Vec<S>,
    next: Vec<S>,
    states: usize,
    /// The predecessors of the states, stage after stage. What follows the `used` ones is room.
    predecessors: Vec<u32>,
    used: usize,
    /// The stages after the first, as runs of (states, how many).
    stages: Vec<(usize, usize)>,
}

impl<S: Complete> Trellis<S> {
    /// The first stage, whose states have the weights x(0).
    pub fn new(start: &[S]) -> Self {
        let (next, predecessors, stages) = Default::default();
        Self { weights: start.to_vec(), next, states: start.len(), predecessors, used: 0, stages }
    }

    /// x(k): the weight of the best path to each state of the last stage.
    #[inline]
    pub fn state(&self) -> &[S] {
        &self.weights[..self.states]
    }

    /// The number of steps so far.
    pub fn steps(&self) -> usize {
        self.stages.iter().map(|&(_, count)| count).sum()
    }

    /// Adds the stage x(k) = A ⊗ x(k−1). For one matrix and many steps, [`run`](Self::run) is quicker.
    ///
    /// # Errors
    /// If the shapes do not fit, an entry overflows, or the stages are too many for the memory.
    #[inline]
    pub fn step<D: Data<Elem = S>>(&mut self, a: &MatrixBase<D>) -> Result<()> {
        let (x, y, from) = self.room(a.shape())?;
        dense_step(a, x, y, from)?;
        self.commit(a.nrows());
        Ok(())
    }

    /// [`step`](Self::step) with a sparse matrix, in O(nnz).
    ///
    /// # Errors
    /// As there.
    pub fn step_sparse(&mut self, a: &SparseMatrix<S>) -> Result<()> {
        let (x, y, from) = self.room(a.shape())?;
        sparse_step(a, x, y, from)?;
        self.commit(a.nrows());
        Ok(())
    }

    /// xᵢ ← `weights[i]` ⊗ xᵢ in the last stage: what it costs to be in a state, or how likely an
    /// observation is there.
    ///
    /// # Errors
    /// If the weights are too few or too many, or an entry overflows.
    #[inline]
    pub fn weigh(&mut self, weights: &[S]) -> Result<()> {
        let x = &self.weights[..self.states];
        require(weights.len() == x.len(), "weights of a stage", (weights.len(), 1), (x.len(), 1))?;
        if self.next.len() < x.len() {
            self.next.resize(x.len(), S::epsilon());
        }
        for ((next, weight), x) in self.next.iter_mut().zip(weights).zip(x) {
            *next = weight.try_otimes(x)?;
        }
        std::mem::swap(&mut self.weights, &mut self.next);
        Ok(())
    }

    /// For each of the `weights`, a [`step`](Self::step) with `a` and then [`weigh`](Self::weigh). The
    /// matrix is packed once for all of them. This decodes a hidden Markov model.
    ///
    /// ```
    /// use dioid::{Matrix, MaxTimes, Vector, matrix, system::Trellis, vector};
    /// let stays: Matrix<MaxTimes<f64>> = matrix![0.9, 0.1; 0.1, 0.9];
    /// let emissions: [Vector<_>; 2] = [vector![0.8, 0.2], vector![0.2, 0.8]];
    /// let mut trellis = Trellis::new(&emissions[0]);
    /// trellis.run(&stays, [0, 1, 0, 0, 1, 1, 1].map(|seen| &emissions[seen]))?;
    /// assert_eq!(trellis.best().unwrap().0, [0, 0, 0, 0, 0, 1, 1, 1]);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for those two. The steps before the one that failed are kept.
    pub fn run<D: Data<Elem = S>>(
        &mut self,
        a: &MatrixBase<D>,
        weights: impl IntoIterator<Item: AsRef<[S]>>,
    ) -> Result<()> {
        let (shape, weights) = (a.shape(), weights.into_iter());
        let panel = steps::pack(Action::Product, &[(a.as_array(), 0)]);
        self.reserve(weights.size_hint().0.saturating_mul(shape.0))?;
        // The time limit is checked once in some 2²⁶ terms.
        let between_checks = ((1 << 26) / a.len().max(1)).next_power_of_two();
        for (k, weights) in weights.enumerate() {
            if k & (between_checks - 1) == 0 {
                limits::check()?;
            }
            let (x, y, from) = self.room(shape)?;
            let is_done =
                panel.as_ref().is_some_and(|panel| steps::step_with_argmax(panel, x, y, from));
            if !is_done || has_integer_top(&y[..shape.0]) {
                dense_step(a, x, y, from)?;
            }
            let weights = weights.as_ref();
            require(
                weights.len() == shape.0,
                "weights of a stage",
                (weights.len(), 1),
                (shape.0, 1),
            )?;
            for (y, weight) in y.iter_mut().zip(weights) {
                *y = weight.try_otimes(y)?;
            }
            self.commit(shape.0);
        }
        Ok(())
    }

    /// The best path to a `state` of the last stage, with a state for each stage from the first.
    /// `None` if its weight is ε, or there is no such state.
    pub fn path_to(&self, state: usize) -> Option<Vec<usize>> {
        self.state().get(state).filter(|weight| !weight.is_epsilon())?;
        let (mut path, mut end) = (vec![state; self.steps() + 1], self.used);
        let sizes =
            self.stages.iter().rev().flat_map(|&(size, count)| std::iter::repeat_n(size, count));
        let mut state = state;
        for (before, size) in path.iter_mut().rev().skip(1).zip(sizes) {
            end -= size;
            state = self.predecessors[end + state] as usize;
            *before = state;
        }
        Some(path)
    }

    /// The best of all paths, and its weight. `None` if all weigh ε.
    pub fn best(&self) -> Option<(Vec<usize>, S)> {
        let states = self.state().iter().enumerate();
        let (state, weight) =
            states.reduce(|best, other| if other.1.precedes(best.1) { best } else { other })?;
        Some((self.path_to(state)?, weight.clone()))
    }

    /// The last stage, and room for the weights and predecessors of the next, in whole vectors.
    #[inline]
    fn room(&mut self, (rows, columns): (usize, usize)) -> Result<(&[S], &mut [S], &mut [u32])> {
        require(columns == self.states, "product", (rows, columns), (self.states, 1))?;
        if self.next.len() < padded(rows) || self.predecessors.len() < self.used + padded(rows) {
            require_argmax(rows.max(columns))?;
            self.reserve(rows)?;
            self.next.resize(padded(rows), S::epsilon());
        }
        Ok((&self.weights[..columns], &mut self.next, &mut self.predecessors[self.used..]))
    }

    /// Makes room for so many more predecessors, and for a vector beyond them.
    #[cold]
    fn reserve(&mut self, count: usize) -> Result<()> {
        let needed = self.used.saturating_add(count).saturating_add(padded(1));
        if self.predecessors.len() < needed {
            let length = needed.max(self.used + self.used / 2);
            require_room::<u32>(length, 1)
                .map_err(|_| Error::Invalid("the stages are too many for the memory".into()))?;
            self.predecessors.resize(length, 0);
        }
        Ok(())
    }

    /// Makes the next stage, which has so many `states`, the last.
    #[inline]
    fn commit(&mut self, states: usize) {
        std::mem::swap(&mut self.weights, &mut self.next);
        (self.states, self.used) = (states, self.used + states);
        match self.stages.last_mut() {
            Some((size, count)) if *size == states => *count += 1,
            _ => self.stages.push((states, 1)),
        }
    }
}

/// For such an entry the kernels find some state that attains it, but not always the least.
#[inline]
fn has_integer_top<S: Complete>(weights: &[S]) -> bool {
    kernel::built_in::has_sentinels::<S>()
        && weights.iter().fold(false, |any, weight| any | weight.is_top())
}

/// `y ← a ⊗ x`, with the argmax of each entry in `from`.
#[inline]
fn dense_step<S: Complete, D: Data<Elem = S>>(
    a: &MatrixBase<D>,
    x: &[S],
    y: &mut [S],
    from: &mut [u32],
) -> Result<()> {
    let (y, from) = (&mut y[..a.nrows()], &mut from[..a.nrows()]);
    let is_done = a.as_rows().filter(|_| !x.is_empty()).is_some_and(|a| {
        match threads::worth(a.len(), TERMS_PER_THREAD) {
            1 => kernel::dots(a, x, y, from),
            workers => shared_dots(workers, a, x, y, from),
        }
    });
    if is_done && !has_integer_top(y) {
        return Ok(());
    }
    // A sum of integers that overflows may yet lose to another.
    by_columns(a.as_array(), x, y, from).or_else(|_| sparse_step(&a.to_sparse(), x, y, from))
}

/// As `kernel::dots`, on several threads.
#[inline(never)]
fn shared_dots<S: Complete>(
    workers: usize,
    a: &[S],
    x: &[S],
    y: &mut [S],
    from: &mut [u32],
) -> bool {
    let rows = y.len().div_ceil(4 * workers);
    let bands = a.chunks(rows * x.len()).zip(y.chunks_mut(rows).zip(from.chunks_mut(rows)));
    let is_done = AtomicBool::new(true);
    let outcome = threads::share(workers, bands, |bands| {
        bands.for_each(|(a, (y, from))| {
            _ = is_done.fetch_and(kernel::dots(a, x, y, from), Ordering::Relaxed)
        });
        Ok(())
    });
    outcome.is_ok() && is_done.into_inner()
}

#[inline(never)]
fn sparse_step<S: Complete>(
    a: &SparseMatrix<S>,
    x: &[S],
    y: &mut [S],
    from: &mut [u32],
) -> Result<()> {
    let (weights, argmax) = a.mul_vector_with_argmax(x)?;
    y.iter_mut().zip(weights).for_each(|(entry, weight)| *entry = weight);
    from.iter_mut().zip(argmax).for_each(|(entry, at)| *entry = at.unwrap_or(0));
    Ok(())
}

#[inline(never)]
fn by_columns<S: Complete>(a: ArrayView2<S>, x: &[S], y: &mut [S], from: &mut [u32]) -> Result<()> {
    y.fill(S::epsilon());
    for (j, x) in x.iter().enumerate().filter(|(_, x)| !x.is_epsilon()) {
        limits::tick()?;
        for ((best, from), arc) in y.iter_mut().zip(&mut *from).zip(a.column(j)) {
            let term = arc.try_otimes(x)?;
            *from = std::hint::select_unpredictable(term.precedes(best), *from, j as u32);
            *best = term.try_oplus(best)?;
        }
    }
    Ok(())
}
