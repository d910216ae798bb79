//! The rounding of floats: residuals of the rounded sum and product, and tests that sums are exact.
//!
//! Both float types are worked on as `f64`: a sum or product of two `f32` that is rounded to `f64` first is
//! still the nearest `f32`.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    Single,
    Double,
}

impl Precision {
    fn digits(self) -> u32 {
        if self == Self::Single { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS }
    }

    /// The machine epsilon: the gap between 1 and the next float.
    #[inline]
    pub(crate) fn epsilon(self) -> f64 {
        if self == Self::Single { f32::EPSILON.into() } else { f64::EPSILON }
    }

    #[inline]
    pub(crate) fn round(self, value: f64) -> f64 {
        if self == Self::Single { (value as f32).into() } else { value }
    }

    #[inline]
    pub(crate) fn next_down(self, value: f64) -> f64 {
        if self == Self::Single { (value as f32).next_down().into() } else { value.next_down() }
    }

    #[inline]
    fn next_up(self, value: f64) -> f64 {
        -self.next_down(-value)
    }

    /// The least positive float that has all its digits.
    pub(crate) fn least_normal(self) -> f64 {
        if self == Self::Single { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE }
    }

    /// The greatest x with a + x ≤ b as rounded, for finite a and b. Rounded addition is monotone.
    #[inline]
    pub(crate) fn greatest_addend(self, a: f64, b: f64) -> f64 {
        // The exact sum may reach half way from b to the next float.
        let guess = self.round((b - a) + (self.next_up(b) - b) / 2.0);
        self.greatest(guess, |x| self.round(a + x) <= b)
    }

    /// The greatest x with a × x ≤ b as rounded, for a and b from 0 to ∞, where 0 × ∞ = 0.
    #[inline]
    pub(crate) fn greatest_factor(self, a: f64, b: f64) -> f64 {
        if a == 0.0 || b == f64::INFINITY {
            return f64::INFINITY;
        }
        self.greatest(self.round(b / a), |x| x <= 0.0 || self.round(a * x) <= b) + 0.0
    }

    /// The greatest float that `fits`, which −∞ does and +∞ does not. It is mostly next to the `guess`.
    #[inline]
    fn greatest(self, guess: f64, fits: impl Fn(f64) -> bool) -> f64 {
        let (below, above) = (self.next_down(guess), self.next_up(guess));
        let near = if fits(above) {
            above
        } else if fits(guess) {
            guess
        } else {
            below
        };
        if fits(near) && !fits(self.next_up(near)) { near } else { self.bisect(&fits) }
    }

    #[cold]
    fn bisect(self, fits: &dyn Fn(f64) -> bool) -> f64 {
        // This numbers the floats in their order, and is its own inverse.
        let ranked = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
        let rank = |value: f64| ranked(value.to_bits() as i64);
        let value = |rank: i64| self.round(f64::from_bits(ranked(rank) as u64));
        let (mut feasible, mut infeasible) = (rank(f64::NEG_INFINITY), rank(f64::INFINITY));
        while feasible + 1 < infeasible {
            let middle = feasible.midpoint(infeasible);
            if fits(value(middle)) { feasible = middle } else { infeasible = middle }
        }
        value(feasible)
    }

    /// An x with a + x ≤ b as rounded, and with equality if any float gives it. b − a is preferred.
    #[inline]
    pub(crate) fn residual(self, a: f64, b: f64) -> f64 {
        let difference = self.round(b - a);
        let reached = self.round(a + difference);
        if reached == b {
            difference
        } else if reached > b {
            self.next_down(difference)
        } else {
            Some(self.greatest_addend(a, b))
                .filter(|x| self.round(a + x) == b)
                .unwrap_or(difference)
        }
    }
}

/// The binary places that some finite floats use: each is a multiple of 2^`low` below 2^`high`.
#[derive(Clone, Copy)]
pub(crate) struct Bits {
    low: i32,
    high: i32,
}

impl Bits {
    pub(crate) fn of(values: impl Iterator<Item = f64>) -> Self {
        Self::between(values.fold(NO_PLACES, note_places))
    }

    /// The same of the `value` of each entry of some slices, in vector instructions.
    pub(crate) fn of_slices<S>(slices: &[&[S]], value: impl Fn(&S) -> f64) -> Self {
        const LANES: usize = 8;
        let (mut least, mut greatest) = ([NO_PLACES.0; LANES], [NO_PLACES.1; LANES]);
        let mut places = NO_PLACES;
        for (chunks, rest) in slices.iter().map(|entries| entries.as_chunks::<LANES>()) {
            for chunk in chunks {
                for lane in 0..LANES {
                    (least[lane], greatest[lane]) =
                        note_places((least[lane], greatest[lane]), value(&chunk[lane]));
                }
            }
            places = rest.iter().map(&value).fold(places, note_places);
        }
        Self::between((
            least.into_iter().fold(places.0, f64::min),
            greatest.into_iter().fold(places.1, f64::max),
        ))
    }

    fn between((least, greatest): (f64, f64)) -> Self {
        if greatest == 0.0 {
            return Self { low: 0, high: 0 };
        }
        let (mantissa, exponent) = split(least);
        let high = split(greatest).1 + f64::MANTISSA_DIGITS as i32;
        Self { low: exponent + mantissa.trailing_zeros() as i32, high }
    }

    /// Whether every sum of this many of them has no more than `digits` digits.
    pub(crate) fn fit(self, terms: usize, digits: u32) -> bool {
        (self.high - self.low) as u32 + terms.next_power_of_two().ilog2() <= digits
    }

    /// Whether no sum of this many of them rounds or overflows.
    pub(crate) fn are_exact(self, terms: usize, precision: Precision) -> bool {
        let highest = if precision == Precision::Single { f32::MAX_EXP } else { f64::MAX_EXP };
        self.fit(terms, precision.digits()) && self.low + precision.digits() as i32 <= highest
    }

    /// The value in units of 2^`low`. It must [`fit`](Self::fit) 127 digits.
    #[inline]
    pub(crate) fn whole(self, value: f64) -> i128 {
        let (mantissa, exponent) = split(value);
        let size = match exponent - self.low {
            shift @ 0.. => i128::from(mantissa) << shift.min(127),
            shift => i128::from(mantissa >> (-shift).min(63)),
        };
        if value < 0.0 { -size } else { size }
    }

    /// A strict bound on the absolute values, in units of 2^`low`.
    pub(crate) fn strict_bound(self) -> i128 {
        1 << (self.high - self.low)
    }

    /// 2^`low`.
    pub(crate) fn unit(self) -> f64 {
        let half = self.low / 2;
        2_f64.powi(half) * 2_f64.powi(self.low - half)
    }
}

const NO_PLACES: (f64, f64) = (f64::INFINITY, 0.0);

/// Keeps the `least` worth of a lowest set bit, and the `greatest` size, of finite floats other than 0.
#[inline(always)]
fn note_places((least, greatest): (f64, f64), value: f64) -> (f64, f64) {
    let (size, bits) = (value.abs(), value.abs().to_bits());
    let power = f64::from_bits(bits & f64::INFINITY.to_bits());
    let lowest =
        if size == power { size } else { size - f64::from_bits(bits & bits.wrapping_sub(1)) };
    let lowest = if lowest > 0.0 { lowest } else { f64::INFINITY };
    let size = if size < f64::INFINITY { size } else { 0.0 };
    (if lowest < least { lowest } else { least }, if size > greatest { size } else { greatest })
}

/// The absolute value of a finite float as mantissa · 2^exponent.
#[inline]
fn split(value: f64) -> (u64, i32) {
    let (mantissa, exponent, _) = num_traits::Float::integer_decode(value);
    (mantissa, exponent.into())
}
