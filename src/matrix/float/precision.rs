//! Max-plus and min-plus floats among all dioids. They alone round, and some results must be mended.
//!
//! The *height* of such a scalar is its number as an `f64`, negated in min-plus. The types are told
//! apart at compile time.

use std::any::{Any, TypeId};

use ndarray::ArrayView2;

use crate::matrix::{Matrix, MatrixBase};
use crate::number::Precision;
use crate::{Dioid, MaxPlus, MinPlus};

pub(in crate::matrix) type Heights = Matrix<MaxPlus<f64>>;

/// `None` for a dioid that does not round.
#[inline]
pub(in crate::matrix) fn precision<S: 'static>() -> Option<Precision> {
    let own = TypeId::of::<S>();
    if own == TypeId::of::<MaxPlus<f64>>() || own == TypeId::of::<MinPlus<f64>>() {
        return Some(Precision::Double);
    }
    (own == TypeId::of::<MaxPlus<f32>>() || own == TypeId::of::<MinPlus<f32>>())
        .then_some(Precision::Single)
}

#[inline]
pub(in crate::matrix) fn height<S: 'static>(scalar: &S) -> f64 {
    let scalar: &dyn Any = scalar;
    (scalar.downcast_ref().map(MaxPlus::<f64>::value))
        .or_else(|| Some(-scalar.downcast_ref::<MinPlus<f64>>()?.value()))
        .or_else(|| Some(scalar.downcast_ref::<MaxPlus<f32>>()?.value().into()))
        .or_else(|| Some((-scalar.downcast_ref::<MinPlus<f32>>()?.value()).into()))
        .expect("only floats have a height")
}

#[inline]
pub(super) fn set_height<S: 'static>(scalar: &mut S, height: f64) {
    let scalar: &mut dyn Any = scalar;
    if let Some(own) = scalar.downcast_mut() {
        *own = MaxPlus::new(height);
    } else if let Some(own) = scalar.downcast_mut() {
        *own = MinPlus::new(-height);
    } else if let Some(own) = scalar.downcast_mut() {
        *own = MaxPlus::new(height as f32);
    } else if let Some(own) = scalar.downcast_mut() {
        *own = MinPlus::new(-height as f32);
    }
}

/// Stored row by row.
pub(in crate::matrix) fn heights<S: Dioid>(matrix: ArrayView2<'_, S>) -> Heights {
    MatrixBase(matrix.as_standard_layout().map(|entry| MaxPlus::new(height(entry))))
}

/// The greatest finite height, or 0 if none is positive.
pub(in crate::matrix) fn greatest_gain<S: Dioid>(matrix: ArrayView2<'_, S>) -> f64 {
    let raise = |most: f64, entry: &S| {
        let own = height(entry);
        let own = if own < f64::INFINITY { own } else { 0.0 };
        if own > most { own } else { most }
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
