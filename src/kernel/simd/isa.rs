//! Run-time dispatch on the instruction set.
//!
//! Each set costs another compiled copy of a loop. On x86-64 every loop has one for AVX2 and one for
//! AVX-512, and only the indispensable ones have a third, for SSE2. Other processors have one set.

use fearless_simd::Level;

/// Evaluates `$body` with the instructions of the token, which `$simd` is bound to.
#[cfg(target_arch = "x86_64")]
macro_rules! enter {
    ($token:expr, $simd:pat => $body:expr) => {{
        let token = $token;
        let $simd = token;
        fearless_simd::Simd::vectorize(
            token,
            #[inline(always)]
            || $body,
        )
    }};
}
#[cfg(target_arch = "x86_64")]
pub(in crate::kernel) use enter;

/// Evaluates `$body` in the best instruction set if that [`is_modern`], and `$otherwise` if not.
#[cfg(target_arch = "x86_64")]
macro_rules! on_modern {
    ($level:expr, $simd:pat => $body:expr, else $otherwise:expr) => {
        match $level {
            fearless_simd::Level::Avx512(token) => $crate::kernel::simd::isa::enter!(token, $simd => $body),
            fearless_simd::Level::Avx2(token) => $crate::kernel::simd::isa::enter!(token, $simd => $body),
            _ => $otherwise,
        }
    };
}
#[cfg(not(target_arch = "x86_64"))]
macro_rules! on_modern {
    ($level:expr, $simd:pat => $body:expr, else $otherwise:expr) => {
        match Some($level) {
            Some(level) => fearless_simd::dispatch!(level, $simd => $body),
            None => $otherwise,
        }
    };
}
pub(in crate::kernel) use on_modern;

/// Evaluates `$body` in the best instruction set, whichever that is.
#[cfg(target_arch = "x86_64")]
macro_rules! on_any {
    ($level:expr, $simd:pat => $body:expr) => {
        $crate::kernel::simd::isa::on_modern!($level, $simd => $body, else {
            let baseline = $level.as_sse2().expect("every x86-64 has SSE2");
            $crate::kernel::simd::isa::enter!(baseline, $simd => $body)
        })
    };
}
#[cfg(not(target_arch = "x86_64"))]
macro_rules! on_any {
    ($level:expr, $simd:pat => $body:expr) => {
        fearless_simd::dispatch!($level, $simd => $body)
    };
}
pub(in crate::kernel) use on_any;

/// Whether the loops of [`on_modern!`] exist for this level.
#[inline(always)]
pub(in crate::kernel) fn is_modern(level: Level) -> bool {
    match level {
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(_) | Level::Avx512(_) => true,
        _ => cfg!(not(target_arch = "x86_64")),
    }
}

#[cfg(test)]
thread_local! {
    /// The instruction set that a test has pinned for the calls of its thread.
    pub(crate) static PINNED: std::cell::Cell<Option<Level>> = const { std::cell::Cell::new(None) };
}

/// The best instruction set of this processor.
#[inline(always)]
pub(in crate::kernel) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = PINNED.get() {
        return level;
    }
    Level::new()
}

/// The instruction sets of this machine that have loops of their own.
#[cfg(test)]
pub(crate) fn levels() -> Vec<Level> {
    let best = Level::new();
    #[allow(unused_mut)]
    let mut levels = vec![best, Level::baseline()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(best.as_avx512().and(best.as_avx2()).map(Level::Avx2));
    levels
}
