//! Run-length compression of a list of corners: a *run* is a short pattern, repeated at equal
//! steps.
//!
//! A long transient is mostly the pattern of a slower circuit, many times over. Doubling takes such a
//! run in as many steps as its count has bits, where term by term would cost its whole length.

use crate::series::term::Term;

/// The most terms in a run's pattern, and the fewest turns that make one.
const PATTERN: usize = 48;
const TURNS: usize = 6;

/// `pattern`, `count` times, each `step` after the one before.
pub(in crate::series) struct Run<'a> {
    pub(in crate::series) pattern: &'a [Term],
    step: Term,
    count: usize,
}

impl Run<'_> {
    /// Joins a value for the pattern with its shifts to all other turns. `with_shifted` joins a value with
    /// one shift of itself, and must not mind an overlap.
    pub(super) fn over_turns<T, E>(
        &self,
        mut value: T,
        with_shifted: impl Fn(T, &Term) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut covered = 1;
        while covered < self.count {
            let more = covered.min(self.count - covered);
            value = with_shifted(value, &self.step.times(&more.into()))?;
            covered += more;
        }
        Ok(value)
    }
}

/// Terms that do not repeat make runs of one turn.
pub(in crate::series) fn runs(terms: &[Term]) -> Vec<Run<'_>> {
    let once = |pattern| Run { pattern, step: Term::UNIT, count: 1 };
    let (mut all, mut taken, mut at) = (Vec::new(), 0, 0);
    while at < terms.len() {
        let Some(run) = longest(&terms[at..]) else {
            // Looking costs more than a few terms that are missed.
            at += TURNS;
            continue;
        };
        all.extend((taken < at).then(|| once(&terms[taken..at])));
        at += run.count * run.pattern.len();
        taken = at;
        all.push(run);
    }
    all.extend((taken < terms.len()).then(|| once(&terms[taken..])));
    all
}

fn longest(terms: &[Term]) -> Option<Run<'_>> {
    let mut best: Option<Run<'_>> = None;
    let lengths = (1..=PATTERN.min(terms.len() / TURNS)).filter(|_| terms[0].events.is_finite());
    for length in lengths {
        if best
            .as_ref()
            .is_some_and(|best| length.is_multiple_of(best.pattern.len()) && best.count > PATTERN)
        {
            continue;
        }
        let step = &terms[length] - &terms[0];
        let pairs = terms.iter().zip(&terms[length..]);
        let count = 1 + pairs.take_while(|&(early, late)| early + &step == *late).count() / length;
        if count >= TURNS
            && best.as_ref().is_none_or(|best| count * length > best.count * best.pattern.len())
        {
            best = Some(Run { pattern: &terms[..length], step, count });
        }
    }
    best
}
