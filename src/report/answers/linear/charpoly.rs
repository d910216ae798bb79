//! `dioid matrix charpoly`: the characteristic polynomial and its roots.

use std::sync::Arc;

use super::common::in_tropical;
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::matrices::AnyMatrix;
use crate::report::pictures::{self, Picture};
use crate::report::wording::json::Json;
use crate::report::wording::page::Page;
use crate::report::wording::words::exact;
use crate::{Polynomial, Rational, Scalar, Tropical};

pub(in crate::report::answers) fn charpoly(
    matrix: &Arc<AnyMatrix>,
    context: Context<'_>,
) -> Answer {
    let found = in_tropical!(matrix, "the characteristic polynomial", stored => {
        let polynomial = stored.dense().and_then(|a| a.characteristic_polynomial_with(&context.budget()));
        polynomial.map(|polynomial| Characteristic::of(&polynomial))
    });
    into_answer(found, &["coefficients", "roots"], context)
}

struct Characteristic {
    /// From the constant up.
    coefficients: Vec<Rational>,
    /// The greatest in the dioid's order first.
    roots: Vec<Rational>,
    maximises: bool,
}

impl Characteristic {
    fn of<S: Tropical<Value = Rational>>(polynomial: &Polynomial<S>) -> Self {
        let values = |scalars: Vec<S::Mean>| {
            scalars.iter().map(|scalar| scalar.as_value().clone()).collect()
        };
        Self {
            coefficients: values(polynomial.coefficients()),
            roots: values(polynomial.roots()),
            maximises: S::ALGEBRA.maximises(),
        }
    }

    fn at(&self, x: &Rational) -> Rational {
        let factor = |root: &Rational| {
            if self.maximises { x.max(root).clone() } else { x.min(root).clone() }
        };
        self.roots.iter().map(factor).sum()
    }
}

impl Findings for Characteristic {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::empty().with("coefficients", &self.coefficients).with("roots", &self.roots)
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let Some(first) = self.roots.first() else {
            return page
                .verdict(Status::Holds, "The matrix is empty, so its polynomial has no root.");
        };
        let roots: Vec<String> = self.roots.iter().map(exact).collect();
        page.verdict(Status::Holds, format!("The roots are {}.", page.list(&roots, ", ")));
        page.line(format!("The first, {}, is the eigenvalue.", exact(first)));
        let extreme = if self.maximises { "greatest" } else { "least" };
        page.heading(format!("The polynomial is the {extreme} of coefficient + power · x:"));
        page.table(&["power", "coefficient"], self.coefficients.len(), &|row| {
            let power = self.roots.len() - row;
            vec![power.to_string(), exact(&self.coefficients[power])]
        });
    }

    fn draw(&self, _: Context<'_>) -> Vec<Picture> {
        let mut roots: Vec<Rational> =
            self.roots.iter().filter(|root| root.is_finite()).cloned().collect();
        roots.sort_by(Ord::cmp);
        roots.dedup();
        vec![pictures::polynomial(&roots, &|x| self.at(x))]
    }
}
