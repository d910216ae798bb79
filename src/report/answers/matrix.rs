//! `dioid matrix mul`, `solve`, `star`, `plus`, `pow`, `kron` and `inverse`, whose answer is a
//! matrix. The text is itself a matrix file; remarks follow it, as comments.

use serde::Serialize;

use crate::format::common::limits;
use crate::format::{Format, Written, has_fraction, write_matrix_market};
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, export_as, into_answer};
use crate::report::matrices::{AnyMatrix, Stored, check_size, in_any_dioid};
use crate::report::model::Content;
use crate::report::wording::json::{Json, from_one};
use crate::report::wording::page::Page;
use crate::report::wording::words::exact;
use crate::report::{Model, Status};
use crate::{Error, Matrix, Rational, Result, Scalar, SparseMatrix, Tropical};

pub(super) const KEYS: &[&str] = &["matrix"];

/// Answers with `$operation` on the matrices of two models, if they are in the same dioid.
macro_rules! on_both {
    ($first:expr, $second:expr, $context:expr, $operation:ident) => {{
        let files = both_files($first, $second, $context);
        let context = $context.about_file(files.as_deref());
        let (Content::Matrix(a), Content::Matrix(b)) = (&$first.content, &$second.content) else {
            return Err(context.about(Error::Unsupported("the question needs two matrices".into())));
        };
        use AnyMatrix::{MaxMin, MaxPlus, MinMax, MinPlus};
        match (&**a, &**b) {
            (MaxPlus(a), MaxPlus(b)) => conclude($operation(a, b), context),
            (MinPlus(a), MinPlus(b)) => conclude($operation(a, b), context),
            (MaxMin(a), MaxMin(b)) => conclude($operation(a, b), context),
            (MinMax(a), MinMax(b)) => conclude($operation(a, b), context),
            _ => Err(context.about(Error::Invalid("the matrices are in different dioids".into()))),
        }
    }};
}

/// A matrix that could not be written out within a time limit counts as not reached.
fn conclude<S: Scalar<Value = Rational>>(
    found: Result<Computed<S>>,
    context: Context<'_>,
) -> Answer {
    let printable = |computed: Computed<S>| {
        context.without_default_limit().require_writable(match &computed.matrix {
            Stored::Dense(matrix) => matrix.nrows() * matrix.ncols(),
            Stored::Sparse(matrix) => 2 * matrix.nnz(),
        })?;
        Ok(computed)
    };
    into_answer(found.and_then(printable), KEYS, context)
}

/// Warns if two lists of labels that go by position have the same names in different orders.
fn warn_of_order([first, second]: [&[String]; 2], context: Context<'_>) {
    if let Some((one, other)) = first.iter().zip(second).find(|(one, other)| one != other)
        && second.contains(one)
    {
        context.warn(&format!(
            "the two files have their names in different orders, but go by position: `{one}` meets `{other}`"
        ));
    }
}

/// The file names for messages about two models. The second model's warnings are passed on.
fn both_files(first: &Model, second: &Model, context: Context<'_>) -> Option<String> {
    if first.warnings() != second.warnings() {
        context.pass_on(second.warnings());
    }
    match (first.file(), second.file()) {
        (Some(first), Some(second)) if first != second => Some(format!("{first} and {second}")),
        (first, second) => first.or(second).map(str::to_owned),
    }
}

pub(super) fn product(left: &Model, right: &Model, context: Context<'_>) -> Answer {
    warn_of_order([&left.labels.columns, &right.labels.rows], context);
    on_both!(left, right, context, multiply)
}

pub(super) fn solve(factor: &Model, bound: &Model, context: Context<'_>) -> Answer {
    warn_of_order([&factor.labels.rows, &bound.labels.rows], context);
    on_both!(factor, bound, context, residuate)
}

pub(super) fn kronecker(left: &Model, right: &Model, context: Context<'_>) -> Answer {
    on_both!(left, right, context, kronecker_product)
}

pub(super) fn inverse(matrix: &AnyMatrix, context: Context<'_>) -> Answer {
    in_any_dioid!(matrix, a => {
        let found = a.dense().and_then(|a| a.inverse());
        match found.map_err(|error| context.about(error))? {
            Some(inverse) => Ok(Box::new(Computed { matrix: Stored::Dense(inverse), remark: Some(Remark::Inverse) })),
            None => Ok(Box::new(Singular)),
        }
    })
}

struct Singular;

impl Findings for Singular {
    fn status(&self) -> Status {
        Status::Fails
    }

    fn json(&self, _: Context<'_>) -> Json {
        Json::empty().with("exists", &false).with("matrix", &())
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        page.verdict(Status::Fails, "The matrix has no inverse.");
        page.line("For that, each row and each column must hold ε but for one invertible entry.");
        page.line("`dioid matrix solve A B` gives the greatest X with A ⊗ X ≤ B for any A.");
    }
}

pub(super) fn power(matrix: &AnyMatrix, exponent: u64, context: Context<'_>) -> Answer {
    in_any_dioid!(matrix, a => {
        let power = a.dense().and_then(|a| a.try_pow(exponent));
        conclude(power.map(Computed::plain), context)
    })
}

#[derive(Clone, Copy)]
pub(super) enum Closure {
    Star,
    Plus,
}

pub(super) fn closure(matrix: &AnyMatrix, kind: Closure, context: Context<'_>) -> Answer {
    match matrix {
        AnyMatrix::MaxPlus(a) => conclude(close(a, kind, divergence), context),
        AnyMatrix::MinPlus(a) => conclude(close(a, kind, divergence), context),
        AnyMatrix::MaxMin(a) => conclude(close(a, kind, |_, _| None), context),
        AnyMatrix::MinMax(a) => conclude(close(a, kind, |_, _| None), context),
    }
}

fn multiply<S: Scalar>(a: &Stored<S>, b: &Stored<S>) -> Result<Computed<S>> {
    if let (Stored::Sparse(a), Stored::Sparse(b)) = (a, b) {
        check_sparse_size(a, b)?;
        return Ok(Computed { matrix: Stored::Sparse(a.try_mul(b)?), remark: None });
    }
    let (a, b) = (a.dense()?, b.dense()?);
    check_size(a.nrows(), b.ncols())?;
    let product = a.try_mul(&*b).map_err(with_advice("A needs as many columns as B has rows"))?;
    Ok(Computed::plain(product))
}

fn kronecker_product<S: Scalar>(a: &Stored<S>, b: &Stored<S>) -> Result<Computed<S>> {
    let (a, b) = (a.dense()?, b.dense()?);
    check_size(a.nrows().saturating_mul(b.nrows()), a.ncols().saturating_mul(b.ncols()))?;
    a.try_kronecker(&*b).map(Computed::plain)
}

fn check_sparse_size<S: Scalar>(a: &SparseMatrix<S>, b: &SparseMatrix<S>) -> Result<()> {
    let in_row = |i: usize| {
        let inner = a.row(i).map(|(k, _)| k).filter(|&k| k < b.nrows());
        inner.map(|k| b.row(k).len()).sum::<usize>().min(b.ncols())
    };
    if (0..a.nrows()).map(in_row).sum::<usize>() <= limits::ENTRIES {
        return Ok(());
    }
    let limit = limits::ENTRIES;
    Err(Error::Invalid(format!("the product is too large: the limit is {limit} entries")))
}

fn with_advice(advice: &str) -> impl Fn(Error) -> Error {
    move |error| match error {
        Error::Undecided(_) => error,
        _ => Error::Invalid(format!("{error}; {advice}")),
    }
}

fn residuate<S: Scalar<Value = Rational>>(a: &Stored<S>, b: &Stored<S>) -> Result<Computed<S>> {
    let (a, b) = (a.dense()?, b.dense()?);
    check_size(a.ncols(), b.ncols())?;
    let greatest =
        a.try_residuate_left(&*b).map_err(with_advice("A and B need the same number of rows"))?;
    let reached = a.try_mul(&greatest)?;
    let short = reached.iter().zip(b.iter()).position(|(reached, bound)| reached != bound);
    let remark = match short.map(|index| (index / b.ncols(), index % b.ncols())) {
        None => Remark::Solved,
        Some((row, column)) => Remark::FallsShort {
            row,
            column,
            reached: reached[(row, column)].as_value().clone(),
            bound: b[(row, column)].as_value().clone(),
        },
    };
    Ok(Computed { matrix: Stored::Dense(greatest), remark: Some(remark) })
}

fn close<S: Scalar>(
    a: &Stored<S>,
    kind: Closure,
    remark: fn(&Matrix<S>, &Matrix<S>) -> Option<Remark>,
) -> Result<Computed<S>> {
    let a = a.dense()?;
    let paths = match kind {
        Closure::Star => a.try_star()?,
        Closure::Plus => a.try_plus()?,
    };
    Ok(Computed { remark: remark(&a, &paths), matrix: Stored::Dense(paths) })
}

fn divergence<S: Tropical>(a: &Matrix<S>, paths: &Matrix<S>) -> Option<Remark> {
    if paths.trace() <= S::unit() {
        return None;
    }
    let circuit = a.critical_circuit().ok()??;
    Some(Remark::Diverges { nodes: from_one(circuit.nodes()), weight: circuit.weight().clone() })
}

struct Computed<S> {
    matrix: Stored<S>,
    remark: Option<Remark>,
}

enum Remark {
    Inverse,
    Solved,
    FallsShort { row: usize, column: usize, reached: Rational, bound: Rational },
    Diverges { nodes: Vec<usize>, weight: Rational },
}

impl Remark {
    fn words(&self) -> String {
        match self {
            Self::Inverse => "This is the inverse.".to_owned(),
            Self::Solved => "This is the greatest X with A ⊗ X = B.".to_owned(),
            Self::FallsShort { row, column, reached, bound } => format!(
                "A ⊗ X = B has no solution: with this X, the best that stays within B, \
                 row {}, column {} is {reached:#}, not {bound:#}.",
                row + 1,
                column + 1
            ),
            Self::Diverges { nodes, weight } => {
                let closed = nodes.iter().chain(nodes.first());
                let walk: Vec<String> = closed.map(usize::to_string).collect();
                format!(
                    "The circuit {} has weight {}, so the paths that can visit it are unbounded.",
                    walk.join(" → "),
                    exact(weight)
                )
            }
        }
    }
}

#[derive(Serialize)]
struct DenseObject<'a> {
    matrix: Vec<Vec<&'a Rational>>,
}

#[derive(Serialize)]
struct SparseObject<'a> {
    shape: (usize, usize),
    /// Row, column and value.
    entries: Vec<(usize, usize, &'a Rational)>,
}

impl<S> Computed<S> {
    fn plain(matrix: Matrix<S>) -> Self {
        Self { matrix: Stored::Dense(matrix), remark: None }
    }
}

impl<S: Scalar<Value = Rational>> Findings for Computed<S> {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        let json = match &self.matrix {
            Stored::Dense(matrix) => {
                let row = |i| (0..matrix.ncols()).map(|j| matrix[(i, j)].as_value()).collect();
                Json::of(&DenseObject { matrix: (0..matrix.nrows()).map(row).collect() })
            }
            Stored::Sparse(matrix) => {
                let entries =
                    matrix.triplets().map(|(i, j, entry)| (i + 1, j + 1, entry.as_value()));
                Json::of(&SparseObject { shape: matrix.shape(), entries: entries.collect() })
            }
        };
        match &self.remark {
            None => json,
            Some(Remark::Inverse) => json.with("exists", &true),
            Some(Remark::Solved) => json.with("solvable", &true),
            Some(Remark::FallsShort { .. }) => json.with("solvable", &false),
            Some(Remark::Diverges { nodes, .. }) => json.with("circuit", nodes),
        }
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        page.raw(match &self.matrix {
            Stored::Dense(matrix) => format!("{matrix:#}"),
            Stored::Sparse(matrix) => write_matrix_market(matrix).trim_end().to_owned(),
        });
        if let Some(remark) = &self.remark {
            page.line(format!("# {}", remark.words()));
        }
    }

    fn export(&self, format: Format) -> Option<Result<Written>> {
        let text = || write_matrix_market(&self.matrix.sparse());
        Some(export_as(Format::MatrixMarket, format, text).map(|mut written| {
            if has_fraction(&written.text) {
                let loss =
                    "Matrix Market has no fractions, so other programs will read rounded entries";
                written.warnings.push(format!("{loss}; comments keep the exact ones"));
            }
            if let Some(remark) = &self.remark {
                written.text = written.text.replacen('\n', &format!("\n% {}\n", remark.words()), 1);
            }
            written
        }))
    }
}
