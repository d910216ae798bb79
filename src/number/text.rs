//! Numbers to and from decimal text, exactly.

use std::fmt;
use std::str::FromStr;

use dashu_int::UBig;
use dashu_int::ops::{DivRem, UnsignedAbs};
use dashu_ratio::RBig;
use num_traits::CheckedDiv;

use super::limits;
use super::rational::{Rational, Repr};

/// Far past the range of `f64`, while `1e999999999` would take gigabytes.
const MAX_EXPONENT: u32 = 1000;
const MAX_LENGTH: usize = 20_000;

/// Text that is not a number, or not one that the carrier can hold.
///
/// ```
/// assert!("1,5".parse::<dioid::Rational>().unwrap_err().to_string().contains("`1,5`"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseNumberError {
    text: String,
    cause: String,
}

impl fmt::Display for ParseNumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` {}", self.text, self.cause)
    }
}

impl std::error::Error for ParseNumberError {}

impl ParseNumberError {
    pub(crate) fn new(text: &str, cause: impl Into<String>) -> Self {
        let mut shown: String = text.chars().take(40).collect();
        if shown.len() < text.len() {
            shown.push('…');
        }
        Self { text: shown.replace(char::is_control, "\u{fffd}"), cause: cause.into() }
    }
}

impl FromStr for Rational {
    type Err = ParseNumberError;

    /// Reads `12`, `-0.25`, `1e-3`, `1/3`, `inf`, `-Infinity` or `∞`. The minus may be U+2212.
    fn from_str(text: &str) -> Result<Self, ParseNumberError> {
        let text = text.trim();
        if let Ok(integer) = text.parse::<i64>() {
            return Ok(integer.into());
        }
        let fail = |cause: String| ParseNumberError::new(text, cause);
        if text.len() > MAX_LENGTH {
            return Err(fail(format!("is too long: the limit is {MAX_LENGTH} characters")));
        }
        if limits::tick().is_err() {
            return Err(fail("was not read, since a limit was reached".into()));
        }
        match text.split_once('/') {
            None => decimal(text).map_err(fail),
            Some((above, below)) => decimal(above.trim())
                .and_then(|above| Ok((above, decimal(below.trim())?)))
                .and_then(|(a, b)| {
                    a.checked_div(&b).ok_or_else(|| "is an undefined quotient".into())
                })
                .map_err(fail),
        }
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn decimal(text: &str) -> Result<Rational, String> {
    let (negative, text) = split_sign(text);
    let magnitude = if ["inf", "infinity", "∞"].iter().any(|word| text.eq_ignore_ascii_case(word))
    {
        Rational::INFINITY
    } else if text.eq_ignore_ascii_case("nan") {
        return Err("is NaN, which no dioid contains; write a number, inf or -inf".into());
    } else {
        unsigned_decimal(text)?
    };
    Ok(if negative { -magnitude } else { magnitude })
}

fn unsigned_decimal(text: &str) -> Result<Rational, String> {
    let malformed = || "is not a number; write it like 12, -0.25, 1e-3, 1/3 or inf".to_owned();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = split_sign(exponent);
    let digits = || whole.bytes().chain(fraction.bytes());
    let count = whole.len() + fraction.len();
    if count == 0
        || exponent.is_empty()
        || !digits().chain(exponent.bytes()).all(|b| b.is_ascii_digit())
    {
        return Err(malformed());
    }
    let exponent = exponent
        .parse::<u32>()
        .ok()
        .filter(|&exponent| exponent <= MAX_EXPONENT)
        .ok_or_else(|| format!("has too large an exponent: the limit is ±{MAX_EXPONENT}"))?;
    let shift = i64::from(exponent) * if shrinks { -1 } else { 1 } - fraction.len() as i64;
    if count <= 19 && shift.abs() <= 18 {
        let digits = digits().fold(0, |value: i128, digit| value * 10 + i128::from(digit - b'0'));
        let power = 10_i128.pow(shift.unsigned_abs() as u32);
        return Ok(if shift < 0 {
            Rational::reduce(digits, power)
        } else {
            (digits * power).into()
        });
    }
    let digits: UBig = format!("{whole}{fraction}").parse().map_err(|_| malformed())?;
    let power = power_of_ten(shift.unsigned_abs() as usize);
    Ok(Rational::from_big(if shift < 0 {
        RBig::from_parts(digits.into(), power)
    } else {
        (digits * power).into()
    }))
}

fn power_of_ten(exponent: usize) -> UBig {
    UBig::from(10_u8).pow(exponent)
}

/// The digits of |value| with `places` decimals, a half rounded away from zero.
fn rounded(value: &RBig, places: usize) -> String {
    let scaled = value.numerator().unsigned_abs() * power_of_ten(places);
    let (quotient, remainder) = scaled.div_rem(value.denominator());
    let nearest = quotient + u8::from(remainder * 2_u8 >= *value.denominator());
    let mut digits = nearest.to_string();
    if places > 0 {
        digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
        digits.insert(digits.len() - places, '.');
    }
    digits
}

/// How many decimals write `value` exactly, if finitely many do.
fn exact_places(value: &RBig) -> Option<usize> {
    let twos = value.denominator().trailing_zeros().unwrap_or(0);
    let mut rest = value.denominator() >> twos;
    let fives = rest.remove(&UBig::from(5_u8)).unwrap_or(0);
    rest.is_one().then_some(twos.max(fives))
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magnitude = match self.0 {
            Repr::Small(_, 0) => "inf".to_owned(),
            Repr::Small(n, 1) if f.precision().is_none() => return n.fmt(f),
            _ => {
                let value = self.big();
                let exact = || if f.alternate() { exact_places(&value) } else { None };
                let numerator = value.numerator().unsigned_abs();
                match f.precision().or_else(exact) {
                    Some(places) => rounded(&value, places),
                    None if value.is_int() => numerator.to_string(),
                    None => format!("{numerator}/{}", value.denominator()),
                }
            }
        };
        f.pad_integral(!self.is_negative(), "", &magnitude)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl From<ParseNumberError> for crate::Error {
    fn from(error: ParseNumberError) -> Self {
        Self::Invalid(error.to_string())
    }
}
