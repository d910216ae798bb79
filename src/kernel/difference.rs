//! The residual x = A \ b of max-plus or min-plus floats whose sums round, by two matrix products.
//!
//! In max-plus, let dⱼ = minᵢ (bᵢ − aᵢⱼ) as rounded, and gⱼ the greatest float with which no rounded
//! sum aᵢⱼ + gⱼ passes bᵢ. Then xⱼ = min(dⱼ, gⱼ), unless that misses a bᵢ which some gⱼ attains; the
//! first such xⱼ is then gⱼ. The sparse residual is defined alike.
//!
//! The first product gives d with the row behind each entry, and that row alone nearly always sets gⱼ.
//! The second, A ⊗ g, shows the few rows that have a say too, and only those are scanned.

use fearless_simd::{Level, Simd};
use num_traits::Float;

use super::engine::Engine;
use super::gemm::packing;
use super::memory::grid::{Grid, GridMut};
use super::memory::pages;
use super::memory::slices::prefetch;
use super::simd::isa::on_any;
use super::simd::lanes::{Lane, Pack, Single, Wide};
use super::simd::rounding::{extreme_addend, half_gap};
use super::simd::rule::{Encoder, Rule};
use crate::number::{Precision, limits};
use crate::{Result, threads};

/// Entries of the result below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 15;
/// The systems that a thread takes at a time.
const BAND: usize = 32;
/// The unknowns by which the fetching of their tight entries runs ahead.
const AHEAD: usize = 32;
/// A multiple of the length of every vector.
const LANES: usize = 16;

/// The laws of the floats.
#[derive(Clone, Copy)]
struct Floats {
    level: Level,
    rule: Rule,
    precision: Precision,
}

/// What is known of one system A ⊗ x ≤ b.
struct System<'a, T> {
    bound: &'a mut [T],
    solution: &'a mut [T],
    /// g, or at first a bound on it.
    greatest: &'a mut [T],
    /// The row behind each dⱼ.
    tight_rows: &'a [Option<u32>],
    /// The rows that the solution is known to attain.
    is_attained: &'a mut [bool],
}

/// The parts of many a [`System`], end to end. `shape` is that of A.
struct Systems<T> {
    shape: (usize, usize),
    bounds: Vec<T>,
    solutions: Vec<T>,
    greatest: Vec<T>,
    tight_rows: Vec<Option<u32>>,
    is_attained: Vec<bool>,
}

/// What is done with a system, given its number and the thread's buffer.
type Step<'a, T> = dyn Fn(usize, System<T>, &mut Vec<T>) + Sync + 'a;

impl<T: Lane> Systems<T> {
    fn for_each(&mut self, workers: usize, step: &Step<T>) -> Result<()> {
        let (m, n) = self.shape;
        let by_rows = self.bounds.chunks_mut(m).zip(self.is_attained.chunks_mut(m));
        let by_unknowns = self.solutions.chunks_mut(n).zip(self.greatest.chunks_mut(n));
        let all = by_rows.zip(by_unknowns).zip(self.tight_rows.chunks(n));
        let mut all = all
            .map(|(((bound, is_attained), (solution, greatest)), tight_rows)| System {
                bound,
                solution,
                greatest,
                tight_rows,
                is_attained,
            })
            .enumerate();
        let next_band =
            || Some(Vec::from_iter(all.by_ref().take(BAND))).filter(|band| !band.is_empty());
        threads::share(workers, std::iter::from_fn(next_band), |bands| {
            let mut buffer = Vec::new();
            for band in bands {
                limits::check()?;
                band.into_iter().for_each(|(index, system)| step(index, system, &mut buffer));
            }
            Ok(())
        })
    }
}

pub(super) trait Differences: Sized {
    /// Each row of `bounds` is a b, and that of `x` is overwritten with its A \ b. No side is 0.
    fn residuate(
        level: Level,
        rule: Rule,
        a: Grid<Self>,
        bounds: Grid<Self>,
        x: GridMut<Self>,
    ) -> Result<()>;
}

macro_rules! differences {
    ($($float:ty => $precision:ident),*) => {$(
        impl Differences for $float {
            fn residuate(level: Level, rule: Rule, a: Grid<Self>, bounds: Grid<Self>, x: GridMut<Self>) -> Result<()> {
                Floats { level, rule, precision: Precision::$precision }.residuate(a, bounds, x)
            }
        }
    )*};
}
differences!(f32 => Single, f64 => Double);

impl Floats {
    fn residuate<T: Lane + Engine + Float>(
        self,
        a: Grid<T>,
        bounds: Grid<T>,
        mut x: GridMut<T>,
    ) -> Result<()> {
        let (Self { level, rule, .. }, (m, n), count) = (self, a.shape(), bounds.shape().0);
        let workers = threads::worth(count * n, WORK_PER_THREAD);
        let copy = if a.has_rows() { Vec::new() } else { self.by_rows(a, workers, false)? };
        let a = if a.has_rows() { a } else { Grid::from_rows(&copy, m, n) };
        let opposites = self.by_rows(bounds, workers, true)?;

        // −d = (−b) ⊗ A.
        let mut solutions = pages::filled_by_threads(count * n, rule.neutral());
        let mut tight_rows = pages::filled_by_threads(count * n, None);
        let minus_b = Grid::from_rows(&opposites, count, m);
        let (mut minus_d, at) = (
            GridMut::from_rows(&mut solutions, count, n),
            GridMut::from_rows(&mut tight_rows, count, n),
        );
        if !T::with_argmax(level, rule, minus_b, a, minus_d.reborrow(), at) {
            <T as Engine>::product(level, rule, minus_b, a, minus_d)?;
        }
        limits::deferred()?;

        let (greatest, is_attained) = (pages::zeroed(count * n), vec![false; count * m]);
        let mut systems = Systems {
            shape: (m, n),
            bounds: opposites,
            solutions,
            greatest,
            tight_rows,
            is_attained,
        };
        systems.for_each(workers, &|_, system, buffer| {
            negate(system.bound);
            on_any!(level, simd => self.by_tight_rows(simd, a, system, buffer));
        })?;

        let mut reached = pages::filled_by_threads(count * m, rule.neutral());
        let g = Grid::from_rows(&systems.greatest, count, n);
        <T as Engine>::product(level, rule, g, a.t(), GridMut::from_rows(&mut reached, count, m))?;
        systems.for_each(workers, &|index, system, _| {
            on_any!(level, simd => self.by_other_rows(simd, a, system, &reached[index * m..][..m]));
        })?;

        let solutions = Grid::from_rows(&systems.solutions, count, n);
        let (source, mut x) =
            if x.read().has_rows() { (solutions, x.reborrow()) } else { (solutions.t(), x.t()) };
        self.copy(source, workers, false, x.flat().expect("the result is a whole matrix"))
    }

    /// The entries row by row, or their opposites.
    fn by_rows<T: Lane + Float>(
        self,
        source: Grid<T>,
        workers: usize,
        negates: bool,
    ) -> Result<Vec<T>> {
        let mut entries = pages::zeroed(source.shape().0 * source.shape().1);
        self.copy(source, workers, negates, &mut entries).map(|()| entries)
    }

    fn copy<T: Lane + Float>(
        self,
        source: Grid<T>,
        workers: usize,
        negates: bool,
        target: &mut [T],
    ) -> Result<()> {
        let n = source.shape().1;
        threads::share(workers, target.chunks_mut(BAND * n).enumerate(), |bands| {
            for (band, rows) in bands {
                let source = source.block(band * BAND..band * BAND + rows.len() / n, 0..n);
                if source.has_rows() {
                    rows.chunks_mut(n)
                        .enumerate()
                        .for_each(|(i, row)| row.copy_from_slice(source.row(i)));
                } else {
                    on_any!(self.level, simd => packing::gather(simd, Encoder::NONE, source, n, rows));
                }
                if negates {
                    negate(rows);
                }
            }
            Ok(())
        })
    }

    /// From −d, makes x and g as if each unknown had no other row than its tight one.
    #[inline(always)]
    fn by_tight_rows<S: Simd, T: Lane + Float>(
        self,
        simd: S,
        a: Grid<T>,
        system: System<T>,
        buffer: &mut Vec<T>,
    ) {
        let System { bound, solution, greatest, tight_rows, is_attained } = system;
        let (rule, length) = (self.rule, solution.len().next_multiple_of(LANES));
        buffer.resize(3 * length, T::ZERO);
        let (entries, rest) = buffer.split_at_mut(length);
        let (bounds, addends) = rest.split_at_mut(length);
        for (j, row) in tight_rows.iter().enumerate() {
            if let Some(&Some(ahead)) = tight_rows.get(j + AHEAD) {
                prefetch(a.row(ahead as usize), j + AHEAD);
            }
            let i = row.unwrap_or(0) as usize;
            (entries[j], bounds[j]) = (*a.at(i, j), bound[i]);
        }
        for j in (0..length).step_by(Wide::<S, T>::LEN) {
            let minus_a = Wide::<S, T>::splat(simd, T::ZERO).sub(Pack::load(simd, &entries[j..]));
            let b = Pack::load(simd, &bounds[j..]);
            extreme_addend(simd, rule, minus_a, [b, half_gap(simd, rule, b)])
                .store(&mut addends[j..]);
        }
        // The vectors' formula may err near the ends of the floats' range.
        let (tiny, huge) =
            (T::min_positive_value() / T::epsilon().powi(2), T::max_value() * T::epsilon());
        for (j, row) in tight_rows.iter().enumerate() {
            let (entry, b, difference) = (entries[j], bounds[j], T::ZERO - solution[j]);
            let is_ordinary =
                (entry.abs() < huge) & (b.abs() < huge) & ((b.abs() > tiny) | (b == T::ZERO));
            greatest[j] = match row {
                Some(_) if is_ordinary => addends[j],
                _ if difference.is_infinite() => difference,
                Some(_) => self.extreme_addend(entry, b),
                None => rule.dual().neutral(),
            };
            solution[j] = rule.dual().join(Single(greatest[j]), Single(difference)).0;
            if let Some(i) = row {
                is_attained[*i as usize] |= entry + solution[j] == b;
            }
        }
    }

    /// Makes x and g final. `reached` is A ⊗ g.
    #[inline(always)]
    fn by_other_rows<S: Simd, T: Lane + Float>(
        self,
        simd: S,
        a: Grid<T>,
        system: System<T>,
        reached: &[T],
    ) {
        let System { bound, solution, greatest, tight_rows, is_attained } = system;
        let (rule, bound, mut rows, mut unknowns) = (self.rule, &*bound, Vec::new(), Vec::new());
        for (i, (&reached, &b)) in reached.iter().zip(bound).enumerate() {
            if rule.beats(reached, b) {
                self.reaching(simd, (a.row(i), greatest), b, &mut unknowns);
                for &j in &unknowns {
                    if rule.beats(*a.at(i, j) + greatest[j], b) {
                        greatest[j] = self.extreme_addend(*a.at(i, j), b);
                    }
                    if rule.beats(solution[j], greatest[j]) {
                        solution[j] = greatest[j];
                        tight_rows[j].inspect(|&row| is_attained[row as usize] = false);
                    }
                }
            }
        }
        for (i, ((&reached, &b), &is_attained)) in
            reached.iter().zip(bound).zip(&*is_attained).enumerate()
        {
            if !is_attained & !rule.beats(b, reached) & b.is_finite() {
                rows.push(i);
            }
        }
        let mut raised = Vec::new();
        for i in rows {
            self.reaching(simd, (a.row(i), greatest), bound[i], &mut unknowns);
            if unknowns.iter().all(|&j| *a.at(i, j) + solution[j] != bound[i]) {
                raised.extend(unknowns.first());
            }
        }
        raised.into_iter().for_each(|j: usize| solution[j] = greatest[j]);
    }

    /// Overwrites `found` with each j whose aⱼ + xⱼ attains or passes `b`.
    #[inline(always)]
    fn reaching<S: Simd, T: Lane>(
        self,
        simd: S,
        (a, x): (&[T], &[T]),
        b: T,
        found: &mut Vec<usize>,
    ) {
        let (lanes, bound) = (Wide::<S, T>::LEN, Wide::<S, T>::splat(simd, b));
        found.clear();
        for (v, (a, x)) in a.chunks_exact(lanes).zip(x.chunks_exact(lanes)).enumerate() {
            let sums = Wide::<S, T>::load(simd, a).add(Pack::load(simd, x));
            let mut reaching = self.rule.beating_lanes(sums, bound) | sums.equal_lanes(bound);
            while reaching != 0 {
                found.push(v * lanes + reaching.trailing_zeros() as usize);
                reaching &= reaching - 1;
            }
        }
        let rest = a.len() - a.len() % lanes..a.len();
        found.extend(rest.filter(|&j| self.rule.beats(a[j] + x[j], b) || a[j] + x[j] == b));
    }

    /// As the vectors' [`extreme_addend`], for all finite floats.
    #[inline(never)]
    fn extreme_addend<T: Lane + Float>(self, a: T, b: T) -> T {
        let sign = if self.rule.maximises { 1.0 } else { -1.0 };
        let [a, b] = [a, b].map(|value| sign * value.to_f64().expect("every float is an `f64`"));
        num_traits::cast(sign * self.precision.greatest_addend(a, b) + 0.0)
            .expect("it has this precision")
    }
}

/// Makes no −0.
fn negate<T: Lane>(entries: &mut [T]) {
    entries.iter_mut().for_each(|entry| *entry = T::ZERO - *entry);
}
