//! Bounds that skip the work of a tile where it cannot change C. The result stays the same bit for bit.
//!
//! Every term is monotone in its operands, rounding included, and a join keeps the entry of C on a
//! tie. So no term beats the worst entry of the tile unless (⊕ of the rows) ⊗ (⊕ of the panel) does.
//! Leading and trailing inner indices at which an operand is all ε are skipped too.

use std::ops::Range;

use crate::kernel::memory::grid::Grid;
use crate::kernel::simd::lanes::{Lane, Pack, Single};
use crate::kernel::simd::rule::{Fixed, Known, Rule};

/// A summary of some packed rows of A, or of a packed panel of B.
#[derive(Clone, Copy, Default)]
pub(in crate::kernel) struct Bound<T> {
    /// The join of the entries.
    best: T,
    /// Outside these inner indices all entries are ε.
    span: (usize, usize),
}

/// The join of `line`, which holds no NaN.
#[inline(always)]
fn join_all<P: Pack>(token: P::Token, rule: Rule, line: &[P::Lane]) -> P::Lane {
    if rule.maximises {
        join_fixed::<P, Known<true, 0>>(token, line)
    } else {
        join_fixed::<P, Known<false, 0>>(token, line)
    }
}

#[inline(always)]
fn join_fixed<P: Pack, R: Fixed>(token: P::Token, line: &[P::Lane]) -> P::Lane {
    let rule = R::RULE;
    let (mut many, mut one) = ([P::splat(token, rule.neutral()); 2], Single(rule.neutral()));
    let pairs = line.chunks_exact(2 * P::LEN);
    for &entry in pairs.remainder() {
        one = rule.join(Single(entry), one);
    }
    for pair in pairs {
        many[0] = rule.join(P::load(token, pair), many[0]);
        many[1] = rule.join(P::load(token, &pair[P::LEN..]), many[1]);
    }
    rule.join(Single(rule.join(many[0], many[1]).reduce(rule.maximises)), one).0
}

/// The shortest range of `line` outside which all entries are `epsilon`; its ends may be loose by
/// less than a `step`.
#[inline(always)]
fn support<T: Lane>(line: &[T], step: usize, epsilon: T) -> Range<usize> {
    let is_all_epsilon = |start: usize| {
        let mut all = true;
        for &entry in &line[start..start + step] {
            all &= entry == epsilon;
        }
        all
    };
    let (mut first, mut end) = (0, line.len());
    while first + step <= end && is_all_epsilon(first) {
        first += step;
    }
    while first + step <= end && is_all_epsilon(end - step) {
        end -= step;
    }
    first..end
}

impl<T: Lane> Bound<T> {
    #[inline(always)]
    pub(super) fn of_rows<P: Pack<Lane = T>, const LENGTH: usize>(
        token: P::Token,
        rule: Rule,
        rows: &[[T; LENGTH]],
        depth: usize,
    ) -> Self {
        const STEP: usize = 8;
        if !rule.commutes() {
            // A residual is its operand from B or nothing, so this side sets no bound.
            return Self { best: rule.dual().neutral(), span: (0, depth) };
        }
        let epsilon = rule.encoded(rule.neutral::<T>());
        // Whole rows lie end to end, and are joined in one go.
        let length = if depth == LENGTH { rows.len() * LENGTH } else { depth };
        let mut best = Single(epsilon);
        for line in rows.as_flattened().chunks(length.max(LENGTH)) {
            best = rule.join(Single(join_all::<P>(token, rule, &line[..length])), best);
        }
        if best.0 == epsilon {
            return Self { best: epsilon, span: (0, 0) };
        }
        let (mut first, mut end) = (depth, 0);
        for row in rows {
            let span = support(&row[..depth], STEP, epsilon);
            if !span.is_empty() {
                (first, end) = (first.min(span.start), end.max(span.end));
            }
        }
        Self { best: best.0, span: (first, end) }
    }

    #[inline(always)]
    pub(super) fn of_panel<P: Pack<Lane = T>>(
        token: P::Token,
        rule: Rule,
        panel: &[T],
        width: usize,
    ) -> Self {
        let (best, epsilon) =
            (join_all::<P>(token, rule, panel), rule.encoded(rule.neutral::<T>()));
        let span = if best == epsilon { 0..0 } else { support(panel, width, epsilon) };
        Self { best, span: (span.start / width, span.end / width) }
    }

    #[inline(always)]
    pub(super) fn is_all_epsilon(&self) -> bool {
        self.span.0 == self.span.1
    }

    /// The inner indices at which these rows times `panel` may change the tile `c`.
    #[inline(always)]
    pub(super) fn useful_span<P: Pack<Lane = T>>(
        &self,
        token: P::Token,
        rule: Rule,
        panel: &Self,
        c: Grid<T>,
    ) -> Range<usize> {
        let span = self.span.0.max(panel.span.0)..self.span.1.min(panel.span.1);
        if span.is_empty() {
            return span;
        }
        let bound = if rule.commutes() {
            rule.term((), Single(self.best), Single(panel.best))
        } else {
            Single(panel.best)
        };
        let bound = rule.decode((), bound);
        // A tile that cannot be skipped nearly always shows it in its first row.
        for i in 0..c.shape().0 {
            let worst = join_all::<P>(token, rule.dual(), c.row(i));
            if rule.join(bound, Single(worst)).0 != worst {
                return span;
            }
        }
        0..0
    }
}
