//! Recognises max-plus, min-plus and max-times floats in generic code, since their ⊗ rounds.
//!
//! The corrections are written for max-plus and max-times over `f64`: an `f32` is widened, and a min-plus
//! number is negated. The types are told apart at compile time.

use std::any::{Any, TypeId};

use ndarray::ArrayView2;

use crate::number::Precision;
use crate::{Dioid, MaxPlus, MaxTimes, MinPlus};

/// `None` unless `S` is max-plus or min-plus over floats.
#[inline]
pub(in crate::matrix) fn precision<S: 'static>() -> Option<Precision> {
    let id = TypeId::of::<S>();
    if id == TypeId::of::<MaxPlus<f64>>() || id == TypeId::of::<MinPlus<f64>>() {
        return Some(Precision::Double);
    }
    (id == TypeId::of::<MaxPlus<f32>>() || id == TypeId::of::<MinPlus<f32>>())
        .then_some(Precision::Single)
}

#[inline]
pub(in crate::matrix) fn max_plus_value<S: 'static>(scalar: &S) -> f64 {
    let scalar: &dyn Any = scalar;
    (scalar.downcast_ref().map(MaxPlus::<f64>::value))
        .or_else(|| Some(-scalar.downcast_ref::<MinPlus<f64>>()?.value()))
        .or_else(|| Some(scalar.downcast_ref::<MaxPlus<f32>>()?.value().into()))
        .or_else(|| Some((-scalar.downcast_ref::<MinPlus<f32>>()?.value()).into()))
        .expect("only floats have a height")
}

#[inline]
pub(in crate::matrix) fn set_max_plus_value<S: 'static>(scalar: &mut S, value: f64) {
    let scalar: &mut dyn Any = scalar;
    if let Some(target) = scalar.downcast_mut() {
        *target = MaxPlus::new(value);
    } else if let Some(target) = scalar.downcast_mut() {
        *target = MinPlus::new(-value);
    } else if let Some(target) = scalar.downcast_mut() {
        *target = MaxPlus::new(value as f32);
    } else if let Some(target) = scalar.downcast_mut() {
        *target = MinPlus::new(-value as f32);
    }
}

/// What the ⊗ of a dioid of floats is, and how it rounds.
#[derive(Clone, Copy)]
pub(in crate::matrix) enum Rounding {
    Sums(Precision),
    Products(Precision),
}

#[inline]
pub(in crate::matrix) fn rounding<S: 'static>() -> Option<Rounding> {
    let id = TypeId::of::<S>();
    (precision::<S>().map(Rounding::Sums))
        .or((id == TypeId::of::<MaxTimes<f64>>()).then_some(Rounding::Products(Precision::Double)))
        .or((id == TypeId::of::<MaxTimes<f32>>()).then_some(Rounding::Products(Precision::Single)))
}

#[inline]
pub(super) fn max_times_value<S: 'static>(scalar: &S) -> f64 {
    let scalar: &dyn Any = scalar;
    (scalar.downcast_ref().map(MaxTimes::<f64>::value))
        .or_else(|| Some(scalar.downcast_ref::<MaxTimes<f32>>()?.value().into()))
        .expect("the dioid is max-times")
}

#[inline]
pub(super) fn set_max_times_value<S: 'static>(scalar: &mut S, value: f64) {
    let scalar: &mut dyn Any = scalar;
    if let Some(target) = scalar.downcast_mut() {
        *target = MaxTimes::new(value);
    } else if let Some(target) = scalar.downcast_mut() {
        *target = MaxTimes::new(value as f32);
    }
}

/// The greatest finite entry as read in max-plus, or 0 if none is positive.
pub(in crate::matrix) fn greatest_weight<S: Dioid>(matrix: ArrayView2<'_, S>) -> f64 {
    let raise = |most: f64, entry: &S| {
        let weight = max_plus_value(entry);
        let weight = if weight < f64::INFINITY { weight } else { 0.0 };
        if weight > most { weight } else { most }
    };
    let Some(entries) = matrix.as_slice_memory_order() else { return matrix.fold(0.0, raise) };
    // Independent maxima become vector instructions.
    let (chunks, rest) = entries.as_chunks::<8>();
    let mut lanes = [0.0; 8];
    for chunk in chunks {
        for (lane, entry) in lanes.iter_mut().zip(chunk) {
            *lane = raise(*lane, entry);
        }
    }
    lanes.into_iter().fold(rest.iter().fold(0.0, raise), f64::max)
}
