//! Every loop, on every instruction set that this machine has, against the scalars' own laws.

mod dense;
mod everyday;

use fearless_simd::Level;

fn levels() -> Vec<Level> {
    let best = Level::new();
    #[allow(unused_mut)]
    let mut levels = vec![best, Level::baseline()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(best.as_avx512().and(best.as_avx2()).map(Level::Avx2));
    levels
}
