//! What part of a tile's work can change C. The rest is skipped, which changes no bit of the result.
//!
//! Every term is monotone in its operands, rounding included, and a join keeps the entry of C on a
//! tie. So no term gets past C's worst entry unless the term of the two best operands does.

use std::ops::Range;

use super::grid::Grid;
use super::lanes::{Lane, Pack, Single};
use super::rule::{Fixed, Known, Rule};

/// A summary of some packed rows of A, or of a packed panel of B.
#[derive(Clone, Copy, Default)]
pub(super) struct Bound<T> {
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

impl<T: Lane> Bound<T> {
    /// `is_idle` tells whether all entries at an inner index equal the given number.
    #[inline(always)]
    fn new(rule: Rule, best: T, depth: usize, is_idle: impl Fn(usize, T) -> bool) -> Self {
        let idle = rule.encoded(rule.neutral::<T>());
        let (mut first, mut end) = (0, if best == idle { 0 } else { depth });
        while first < end && is_idle(first, idle) {
            first += 1;
        }
        while first < end && is_idle(end - 1, idle) {
            end -= 1;
        }
        Self { best, span: (first, end) }
    }

    #[inline(always)]
    pub(super) fn of_rows<P: Pack<Lane = T>, const LENGTH: usize>(
        token: P::Token,
        rule: Rule,
        rows: &[[T; LENGTH]],
        depth: usize,
    ) -> Self {
        if !rule.commutes() {
            // A residual is its operand from B or nothing, so this side sets no bound.
            return Self { best: rule.dual().neutral(), span: (0, depth) };
        }
        // Whole rows lie end to end, and are joined in one go.
        let length = if depth == LENGTH { rows.len() * LENGTH } else { depth };
        let mut best = Single(rule.neutral());
        for line in rows.as_flattened().chunks(length.max(LENGTH)) {
            best = rule.join(Single(join_all::<P>(token, rule, &line[..length])), best);
        }
        Self::new(rule, best.0, depth, |p, idle| rows.iter().all(|row| row[p] == idle))
    }

    #[inline(always)]
    pub(super) fn of_panel<P: Pack<Lane = T>>(
        token: P::Token,
        rule: Rule,
        panel: &[T],
        width: usize,
    ) -> Self {
        let best = join_all::<P>(token, rule, panel);
        let is_idle = |p: usize, idle: T| {
            panel[p * width..][..width].iter().fold(true, |all, &x| all & (x == idle))
        };
        Self::new(rule, best, panel.len() / width, is_idle)
    }

    #[inline(always)]
    pub(super) fn is_idle(&self) -> bool {
        self.span.0 == self.span.1
    }

    /// The inner indices at which these rows times `panel` may change the tile `c`.
    #[inline(always)]
    pub(super) fn useful<P: Pack<Lane = T>>(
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
