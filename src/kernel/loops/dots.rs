//! y = A ⊗ x for a matrix that is stored row by row, as a scalar product for each row, with or
//! without argmax. It needs no preparation, so it serves small matrices and those that are used once.

use fearless_simd::{Level, Simd};
use num_traits::AsPrimitive;

use crate::kernel::range::Extent;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::{Lane, Pack, Short, Single, Wide};
use crate::kernel::simd::rule::{Fixed, Rule, Term, with_fixed};

/// Overwrites `y`, and `argmax` unless that is empty. The argmax of an ε is any index. False if
/// integers are out of range, or the processor has no such loop. `x` is not empty.
#[inline]
pub(in crate::kernel) fn product<T: Lane + AsPrimitive<u32>>(
    level: Level,
    rule: Rule,
    (a, x): (&[T], &[T]),
    y: &mut [T],
    argmax: &mut [u32],
) -> bool {
    // An index is counted in the entries' own type, and `f32` is exact up to 2²⁴.
    !cfg!(unoptimised)
        && x.len() < 1 << 23
        && with_fixed!(rule, [Sum, Bottleneck] and products of T, R => {
            on_modern!(level, simd => run::<_, T, R>(simd, a, x, y, argmax), else false)
        })
}

#[inline(always)]
fn run<S: Simd, T: Lane + AsPrimitive<u32>, R: Fixed>(
    simd: S,
    a: &[T],
    x: &[T],
    y: &mut [T],
    argmax: &mut [u32],
) -> bool {
    if const { Wide::<S, T>::LEN > Short::<S, T>::LEN } && x.len() >= Wide::<S, T>::LEN {
        rows::<Wide<S, T>, R>(simd, a, x, y, argmax)
    } else if x.len() >= Short::<S, T>::LEN {
        rows::<Short<S, T>, R>(simd, a, x, y, argmax)
    } else {
        rows::<Single<T>, R>((), a, x, y, argmax)
    }
}

/// The last vector of a row overlaps the one before it.
#[inline(always)]
fn rows<P: Pack<Lane: AsPrimitive<u32>>, R: Fixed>(
    token: P::Token,
    a: &[P::Lane],
    x: &[P::Lane],
    y: &mut [P::Lane],
    argmax: &mut [u32],
) -> bool {
    let (rule, last, mut extent) = (R::RULE, x.len() - P::LEN, Extent::<P>::new(token, R::RULE));
    extent.cover(token, x);
    let x_end = rule.encode(token, P::load(token, &x[last..]));
    let mut lanes = [P::Lane::ZERO; 16];
    (1..P::LEN).for_each(|lane| lanes[lane] = lanes[lane - 1] + P::Lane::from(true));
    let step = P::splat(token, lanes[P::LEN - 1] + P::Lane::from(true));
    let (first_indices, neutral) = (P::load(token, &lanes), P::splat(token, rule.neutral()));
    for (i, entry) in y.iter_mut().enumerate() {
        let row = &a[i * x.len()..][..x.len()];
        let pairs = row[..x.len() - 1].chunks_exact(P::LEN).zip(x.chunks_exact(P::LEN));
        let end = P::load(token, &row[last..]);
        extent.include(token, end);
        let last_terms = rule.term(token, rule.encode(token, end), x_end);
        let (mut sums, mut best_indices, mut indices) = (neutral, first_indices, first_indices);
        if argmax.is_empty() {
            for (entries, others) in pairs {
                extent.include(token, P::load(token, entries));
                sums = rule.join(terms::<P, R>(token, entries, others), sums);
            }
        } else {
            for (entries, others) in pairs {
                extent.include(token, P::load(token, entries));
                let terms = terms::<P, R>(token, entries, others);
                best_indices = rule.if_beats(terms, sums, indices, best_indices);
                (sums, indices) = (rule.join(terms, sums), indices.add(step));
            }
        }
        let best = rule.join(last_terms, sums).reduce(rule.maximises);
        *entry = rule.decode((), Single(best)).0;

        let Some(at) = argmax.get_mut(i) else { continue };
        let best = P::splat(token, best);
        *at = last as u32 + last_terms.equal_lanes(best).trailing_zeros() % P::LEN as u32;
        if last > 0 {
            // The least index of the earlier lanes that attain it, or one past them all.
            let earlier = rule.if_beats(best, sums, indices, best_indices).reduce(false).as_();
            *at = std::hint::select_unpredictable(sums.equal_lanes(best) == 0, *at, earlier);
        }
    }
    extent.is_in_range()
}

#[inline(always)]
fn terms<P: Pack, R: Fixed>(token: P::Token, entries: &[P::Lane], others: &[P::Lane]) -> P {
    let (entries, others) = (P::load(token, entries), P::load(token, others));
    R::RULE.term(token, R::RULE.encode(token, entries), R::RULE.encode(token, others))
}
