//! Policy iteration for xᵢ = minₐ (cᵢₐ + Σⱼ Mᵢₐⱼ·xⱼ), with non-negative c and M. Each policy is
//! evaluated by sparse Gaussian elimination.
//!
//! A policy picks a form for each row. It is *stable* if its matrix M has a spectral radius below 1,
//! which is when (I − M)⁻¹ exists and is not negative, and so when elimination meets only pivots
//! below 1 (Gaujal, Lemma 15). Each row may also stop at a value Ω above all others, kept as a symbol.
//! Stopping everywhere is stable, and a strict improvement keeps a policy so, reducible or not. In
//! the end, the rows whose value has no Ω in it are those that some stable policy makes finite.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, VecDeque};

use super::amount::Amount;
use crate::budget::Ticker;
use crate::{Budget, Exhausted};

pub(in crate::routed) type Sparse<W> = BTreeMap<usize, W>;

/// `target += factor · source`.
pub(in crate::routed) fn add_scaled<W: Amount>(
    target: &mut Sparse<W>,
    factor: &W,
    source: &Sparse<W>,
) {
    for (index, weight) in source {
        let entry = target.entry(*index).or_insert(W::ZERO);
        *entry = entry.plus(&factor.times(weight));
    }
}

pub(in crate::routed) struct Form<W> {
    pub(in crate::routed) constant: W,
    pub(in crate::routed) terms: Sparse<W>,
}

/// The multiple of Ω, and the rest.
type Value<W> = [W; 2];

fn value<W: Amount>(start: Value<W>, terms: &Sparse<W>, values: &[Value<W>]) -> Value<W> {
    terms.iter().fold(start, |sum, (&row, weight)| {
        [0, 1].map(|part| sum[part].plus(&weight.times(&values[row][part])))
    })
}

/// For each row, its least finite value and the form that gives it.
pub(in crate::routed) fn least<W: Amount>(
    rows: &[Vec<Form<W>>],
    budget: &Budget,
) -> Result<Vec<Option<(W, usize)>>, Exhausted> {
    let n = rows.len();
    let mut readers = vec![BTreeSet::new(); n];
    for (row, forms) in rows.iter().enumerate() {
        forms
            .iter()
            .flat_map(|form| form.terms.keys())
            .for_each(|&read| _ = readers[read].insert(row));
    }
    let (mut values, mut policy) = (vec![[W::ONE, W::ZERO]; n], vec![None; n]);
    let mut ticker = Ticker::new(budget);
    loop {
        // Each row improves once at most, in the order in which the improvements spread.
        let (mut queue, mut has_moved) = ((0..n).collect::<VecDeque<usize>>(), vec![false; n]);
        let before = policy.clone();
        while let Some(row) = queue.pop_front() {
            ticker.tick()?;
            if has_moved[row] {
                continue;
            }
            for (index, form) in rows[row].iter().enumerate() {
                let (new, old) =
                    (value([W::ZERO, form.constant.clone()], &form.terms, &values), &values[row]);
                if new[0].is_below(&old[0])
                    || (!old[0].is_below(&new[0]) && new[1].is_below(&old[1]))
                {
                    (values[row], policy[row], has_moved[row]) = (new, Some(index), true);
                }
            }
            if has_moved[row] {
                queue.extend(&readers[row]);
            }
        }
        // Rounding can make a float policy fail; the one before it is then as good.
        match (policy != before).then(|| evaluate(rows, &policy, budget)).transpose()?.flatten() {
            Some(exact) => values = exact,
            None => break,
        }
    }
    Ok(values
        .into_iter()
        .zip(policy)
        .map(|([endless, rest], form)| Some((rest, form?)).filter(|_| endless.is_nothing()))
        .collect())
}

/// Solves the policy's equations, taking next the row whose elimination adds the fewest entries.
fn evaluate<W: Amount>(
    rows: &[Vec<Form<W>>],
    policy: &[Option<usize>],
    budget: &Budget,
) -> Result<Option<Vec<Value<W>>>, Exhausted> {
    let n = rows.len();
    let (mut values, mut terms): (Vec<Value<W>>, Vec<Sparse<W>>) = (rows.iter().zip(policy))
        .map(|(forms, form)| {
            form.map_or(([W::ONE, W::ZERO], Sparse::new()), |form| {
                ([W::ZERO, forms[form].constant.clone()], forms[form].terms.clone())
            })
        })
        .unzip();
    let mut readers = vec![BTreeSet::new(); n];
    terms.iter().enumerate().for_each(|(row, row_terms)| {
        row_terms.keys().for_each(|&read| _ = readers[read].insert(row))
    });
    let mut heap: BinaryHeap<Reverse<(usize, usize)>> =
        (0..n).map(|row| Reverse((terms[row].len() * readers[row].len(), row))).collect();
    let (mut order, mut entries) = (Vec::new(), 0);
    while let Some(Reverse((fill, pivot))) = heap.pop() {
        budget.check_time()?;
        if terms[pivot].len() * readers[pivot].len() > fill {
            heap.push(Reverse((terms[pivot].len() * readers[pivot].len(), pivot)));
            continue;
        }
        let mut pivot_row = std::mem::take(&mut terms[pivot]);
        if let Some(again) = pivot_row.remove(&pivot) {
            if !again.is_below(&W::ONE) {
                return Ok(None);
            }
            let star = again.star();
            pivot_row
                .values_mut()
                .chain(&mut values[pivot])
                .for_each(|entry| *entry = entry.times(&star));
        }
        pivot_row.keys().for_each(|read| _ = readers[*read].remove(&pivot));
        for reader in
            std::mem::take(&mut readers[pivot]).into_iter().filter(|&reader| reader != pivot)
        {
            let weight = terms[reader].remove(&pivot).expect("a reader has the entry");
            add_scaled(&mut terms[reader], &weight, &pivot_row);
            values[reader] =
                [0, 1].map(|part| values[reader][part].plus(&weight.times(&values[pivot][part])));
            pivot_row.keys().for_each(|&read| _ = readers[read].insert(reader));
        }
        entries += pivot_row.len();
        budget.check_size(entries + fill)?;
        order.push((pivot, pivot_row));
    }
    for (pivot, pivot_row) in order.into_iter().rev() {
        budget.check_time()?;
        values[pivot] = value(values[pivot].clone(), &pivot_row, &values);
    }
    Ok(Some(values))
}
