//! Polynomials in max-plus and min-plus, and their roots.
//!
//! Cuninghame-Green and Meijer, "An algebra for piecewise-linear minimax problems". The roots are the
//! negated slopes of the Newton polygon, the upper hull of the points (k, cₖ), and take O(n) to find.
//! The *height* of a coefficient or a root is its exact value in max-plus, so negated in min-plus.

use std::fmt;
use std::marker::PhantomData;

use crate::error::or_panic;
use crate::matrix::dense::operators::operator;
use crate::number::Arithmetic;
use crate::{Error, Rational, Result, Scalar, Tropical};

/// c₀ ⊕ c₁x ⊕ … ⊕ cₙxⁿ, which in max-plus is the function max(cₖ + kx). `+` and `*` are those of
/// polynomials.
///
/// Its roots are the corners of that function, each as often as the slope rises there. All is kept
/// exactly and handed out over the carrier of means, so a float is rounded once.
///
/// ```
/// use dioid::{MaxPlus, Polynomial};
/// let p = Polynomial::new([5.0, 4.0, 0.0].map(MaxPlus::new))?; // max(5, 4 + x, 2x)
/// assert_eq!(p.roots(), [MaxPlus::new(4.0), MaxPlus::new(1.0)]);
/// assert_eq!(p.eval(&MaxPlus::new(2.0)), MaxPlus::new(6.0));
/// assert_eq!((&p * &p).degree(), Some(4));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial<S> {
    /// As in max-plus, so negated in min-plus. The last is finite.
    pub(in crate::matrix) heights: Vec<Rational>,
    dioid: PhantomData<S>,
}

/// The number as in max-plus. This is its own inverse.
pub(in crate::matrix) fn oriented<S: Scalar>(value: Rational) -> Rational {
    if S::ALGEBRA.maximises() { value } else { -value }
}

fn height<S: Scalar>(scalar: &S) -> Rational {
    oriented::<S>(scalar.as_value().exact())
}

fn finite_heights<S: Scalar>(scalars: impl IntoIterator<Item = S>) -> Result<Vec<Rational>> {
    let heights: Vec<Rational> = scalars.into_iter().map(|scalar| height(&scalar)).collect();
    if heights.contains(&Rational::INFINITY) {
        return Err(Error::Invalid("a coefficient or a root cannot be ⊤".into()));
    }
    Ok(heights)
}

impl<S: Tropical> Polynomial<S> {
    /// The polynomial with the coefficients c₀, c₁, ….
    ///
    /// # Errors
    /// If one is ⊤.
    pub fn new(coefficients: impl IntoIterator<Item = S>) -> Result<Self> {
        finite_heights(coefficients).map(Self::from_heights)
    }

    /// The product of all x ⊕ root.
    ///
    /// # Errors
    /// If one is ⊤.
    pub fn from_roots(roots: impl IntoIterator<Item = S>) -> Result<Self> {
        finite_heights(roots).map(Self::from_root_heights)
    }

    pub(super) fn from_heights(mut heights: Vec<Rational>) -> Self {
        while heights.pop_if(|last| !last.is_finite()).is_some() {}
        Self { heights, dioid: PhantomData }
    }

    pub(super) fn from_root_heights(mut roots: Vec<Rational>) -> Self {
        roots.sort_by(Ord::cmp);
        let mut heights = vec![Rational::ZERO; roots.len() + 1];
        for (degree, root) in roots.iter().enumerate().rev() {
            heights[degree] = &heights[degree + 1] + root;
        }
        Self::from_heights(heights)
    }

    fn rounded(height: &Rational) -> S::Mean {
        or_panic(Arithmetic::nearest(&oriented::<S>(height.clone())).and_then(Scalar::from_value))
    }

    /// The greatest power; `None` if every coefficient is ε.
    pub fn degree(&self) -> Option<usize> {
        self.heights.len().checked_sub(1)
    }

    /// c₀, c₁, … up to the degree.
    pub fn coefficients(&self) -> Vec<S::Mean> {
        self.heights.iter().map(Self::rounded).collect()
    }

    /// The value at `x`.
    #[doc(alias("evaluate", "polyval", "horner"))]
    pub fn eval(&self, x: &S) -> S::Mean {
        Self::rounded(&self.height_at(&height(x)))
    }

    pub(super) fn height_at(&self, x: &Rational) -> Rational {
        let terms = self.heights.iter().enumerate().filter(|(_, c)| c.is_finite());
        let values = terms.map(|(degree, c)| if degree == 0 { c.clone() } else { x * degree + c });
        values.max().unwrap_or(Rational::NEG_INFINITY)
    }

    /// As many roots as the degree, the greatest in the dioid's order first, in linear time. ε is one
    /// as often as the first coefficients are ε.
    pub fn roots(&self) -> Vec<S::Mean> {
        self.root_heights().iter().map(Self::rounded).collect()
    }

    /// From the upper hull of the points (degree, coefficient).
    pub(super) fn root_heights(&self) -> Vec<Rational> {
        let corner =
            |low: usize, high: usize| (&self.heights[low] - &self.heights[high]) / (high - low);
        let mut hull: Vec<usize> = Vec::new();
        for degree in (0..self.heights.len()).filter(|&degree| self.heights[degree].is_finite()) {
            while let [.., first, middle] = hull[..]
                && corner(first, middle) >= corner(middle, degree)
            {
                hull.pop();
            }
            hull.push(degree);
        }
        let finite = hull
            .windows(2)
            .rev()
            .flat_map(|pair| vec![corner(pair[0], pair[1]); pair[1] - pair[0]]);
        finite.chain(vec![Rational::NEG_INFINITY; hull.first().copied().unwrap_or(0)]).collect()
    }

    fn sum(&self, other: &Self) -> Self {
        let both = |degree: usize| self.heights.get(degree).max(other.heights.get(degree)).cloned();
        Self::from_heights((0..).map_while(both).collect())
    }

    fn product(&self, other: &Self) -> Self {
        let mut heights = vec![Rational::NEG_INFINITY; self.heights.len() + other.heights.len()];
        for (degree, left) in self.heights.iter().enumerate() {
            for (sum, right) in heights[degree..].iter_mut().zip(&other.heights) {
                *sum = (left + right).max(std::mem::take(sum));
            }
        }
        Self::from_heights(heights)
    }
}

operator!([S: Tropical] Add::add(p: Polynomial<S>, q: Polynomial<S>) -> Polynomial<S> = Ok(p.sum(q)));
operator!([S: Tropical] Mul::mul(p: Polynomial<S>, q: Polynomial<S>) -> Polynomial<S> = Ok(p.product(q)));

/// As a function in ordinary arithmetic, such as `max(5, x + 4, 2x)`.
impl<S: Tropical> fmt::Display for Polynomial<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if S::ALGEBRA.maximises() { "max(" } else { "min(" })?;
        let terms =
            self.heights.iter().enumerate().filter(|(_, coefficient)| coefficient.is_finite());
        for (position, (degree, coefficient)) in terms.enumerate() {
            let (separator, constant) =
                (if position > 0 { ", " } else { "" }, Self::rounded(coefficient).to_string());
            let power = if degree == 1 { "x".to_owned() } else { format!("{degree}x") };
            match constant.strip_prefix('-') {
                _ if degree == 0 => write!(f, "{separator}{constant}")?,
                _ if constant == "0" => write!(f, "{separator}{power}")?,
                Some(size) => write!(f, "{separator}{power} - {size}")?,
                None => write!(f, "{separator}{power} + {constant}")?,
            }
        }
        f.write_str(")")
    }
}

/// The list of its coefficients.
#[cfg(feature = "serde")]
impl<S: Tropical> serde::Serialize for Polynomial<S> {
    fn serialize<Z: serde::Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        serializer.collect_seq(self.coefficients().iter().map(ToString::to_string))
    }
}

#[cfg(feature = "serde")]
impl<'de, S: Tropical> serde::Deserialize<'de> for Polynomial<S> {
    fn deserialize<Z: serde::Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        use serde::de::Error;
        let coefficients =
            Vec::<String>::deserialize(deserializer)?.into_iter().map(|text| text.parse());
        let coefficients: Vec<S::Mean> =
            coefficients.collect::<Result<_, _>>().map_err(Z::Error::custom)?;
        finite_heights(coefficients).map(Self::from_heights).map_err(Z::Error::custom)
    }
}
