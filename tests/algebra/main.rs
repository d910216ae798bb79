//! Scalars and matrices of every type, through the public interface.

mod argmax;
mod fits;
mod floats;
mod habits;
mod large;
mod linear;
mod matchings;
mod matrices;
mod numbers;
mod routes;
mod scalars;
mod semirings;
mod series;
mod sparse;
mod spectrum;
mod steps;
#[path = "../support/mod.rs"]
mod support;

/// Calls a generic function with each of the twenty scalar types.
macro_rules! for_all_scalars {
    ($test:ident) => {
        for_all_scalars!($test: f32, f64, i32, i64, dioid::Rational)
    };
    ($test:ident: $($carrier:ty),*) => {{$(
        $test::<dioid::MaxPlus<$carrier>>();
        $test::<dioid::MinPlus<$carrier>>();
        $test::<dioid::MaxMin<$carrier>>();
        $test::<dioid::MinMax<$carrier>>();
    )*}};
}
pub(crate) use for_all_scalars;
