//! A decoded file, and the way to each reader.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::error::Fault;
use super::matrix::{dense, market};
use super::table::{self, dates};
use super::{Format, ReadError, dimacs, encoding, equations, limits, pnml, sdf3, teg, toml};
use crate::cycles::Digraph;
use crate::minmax::Recurrence;
use crate::net::Net;
use crate::ptime::IntervalSystem;
use crate::{Carrier, Matrix, Rational, Scalar, SparseMatrix};

/// What messages call standard input.
pub(crate) const STANDARD_INPUT: &str = "standard input";

/// The text of a model file, ready to be read.
///
/// UTF-8, UTF-16 and Windows-1252 are recognised, with any line ends. The format follows from the
/// name's extension or else from the content. No input makes a reader panic.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    format: Format,
    warnings: Vec<String>,
}

impl Source {
    /// Loads a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let name = path.as_ref().display().to_string();
        let fail = |fault: Fault| ReadError::new(&name, "", fault);
        let file = File::open(path)
            .map_err(|error| fail(Fault::whole(format!("cannot open it: {error}"))))?;
        if file.metadata().is_ok_and(|data| data.len() > limits::FILE_BYTES) {
            return Err(fail(too_large()));
        }
        Self::from_reader(&name, file)
    }

    /// Loads a stream to its end. `name` stands in messages, and may carry an extension.
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, ReadError> {
        let (mut bytes, mut warnings) = (Vec::new(), Vec::new());
        let text = match reader.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes) {
            Err(error) => Err(Fault::whole(format!("cannot read it: {error}"))),
            Ok(length) if length as u64 > limits::FILE_BYTES => Err(too_large()),
            Ok(_) => encoding::decode(bytes, &mut warnings),
        };
        let text = text.map_err(|fault| ReadError::new(name, "", fault))?;
        Ok(Self { warnings, ..Self::from_text(name, text) })
    }

    /// Loads standard input to its end. The format follows from the content.
    pub fn from_standard_input() -> Result<Self, ReadError> {
        Self::from_reader(STANDARD_INPUT, std::io::stdin().lock())
    }

    /// Takes text that is already decoded.
    pub fn from_text(name: &str, text: impl Into<String>) -> Self {
        let text = encoding::normalise(text.into());
        Self { name: name.to_owned(), format: Format::of(name, &text), text, warnings: Vec::new() }
    }

    /// Overrides the format that was recognised.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format that it will be read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What was guessed or passed over so far, in words for the file's author.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The [`warnings`](Self::warnings) as they are shown: each after the file's name, and those
    /// past the tenth only counted.
    pub fn messages(&self) -> Vec<String> {
        const SHOWN: usize = 10;
        let mut shown: Vec<String> = self.warnings.iter().take(SHOWN).cloned().collect();
        if self.warnings.len() > SHOWN {
            shown.push(format!("and {} more warnings", self.warnings.len() - SHOWN));
        }
        shown.iter().map(|warning| format!("{}: {warning}", self.name)).collect()
    }

    #[cfg(feature = "report")]
    pub(crate) fn warn(&mut self, warning: &str) {
        self.warnings.push(warning.to_owned());
    }

    /// Reads a Petri net.
    pub fn read_net(&mut self) -> Result<Net, ReadError> {
        self.read("a net (TOML, CSV, SDF3, PNML or .teg)", |format, text, warnings| match format {
            Format::Toml => Some(toml::read(text, warnings)),
            Format::Sdf3 => Some(sdf3::read(text, warnings)),
            Format::Table | Format::Matrix => Some(table::read(text, warnings)),
            Format::Pnml => Some(pnml::read(text, warnings)),
            Format::Teg => Some(teg::read(text)),
            _ => None,
        })
    }

    /// Reads a dense matrix. `ε`, `eps` and `.` are the zero of `S`.
    pub fn read_matrix<S: Scalar>(&mut self) -> Result<Matrix<S>, ReadError> {
        self.read("a matrix", |format, text, warnings| match format {
            Format::Matrix => Some(dense::read(text, warnings)),
            Format::MatrixMarket => Some(market::read(text).and_then(|sparse| {
                let ((rows, columns), limit) = (sparse.shape(), limits::SPREAD_ENTRIES.max(4 * sparse.nnz()));
                let limit = limit.min(limits::ENTRIES);
let fits = rows.saturating_mul(columns) <= limit;
                fits.then(|| sparse.to_dense()).ok_or_else(|| {
                    Fault::whole(format!("{rows}×{columns} is too large for a dense matrix: the limit is {limit} entries"))
                })
            })),
            _ => None,
        })
    }

    /// Reads a matrix of either format, and keeps its entries other than ε.
    pub fn read_sparse_matrix<S: Scalar>(&mut self) -> Result<SparseMatrix<S>, ReadError> {
        self.read("a matrix", |format, text, warnings| match format {
            Format::Matrix => Some(dense::read::<S>(text, warnings).map(|dense| dense.to_sparse())),
            Format::MatrixMarket => Some(market::read(text)),
            _ => None,
        })
    }

    /// Whether it is a `.eq` file with bounds, for [`read_interval_system`](Self::read_interval_system),
    /// and not one of equations alone.
    pub fn has_bounds(&self) -> bool {
        let is_bound = |line: &str| {
            line.split(['#', '%']).next().is_some_and(|line| line.contains(['<', '>', '≤', '≥']))
        };
        self.format == Format::Equations && self.text.lines().any(is_bound)
    }

    /// Reads min-max equations, one for each variable.
    pub fn read_recurrence(&mut self) -> Result<Recurrence, ReadError> {
        self.read("a .eq file", |format, text, _| {
            (format == Format::Equations).then(|| equations::read_recurrence(text))
        })
    }

    /// Reads bounds on min-max variables. For a net, see [`IntervalSystem::from_net`].
    pub fn read_interval_system(&mut self) -> Result<IntervalSystem, ReadError> {
        self.read("a .eq file", |format, text, warnings| {
            (format == Format::Equations).then(|| equations::read_system(text, warnings))
        })
    }

    /// Reads a list of firing dates for each of `names`: a table as [`write_dates`](super::write_dates)
    /// makes it, or a log with the columns `transition` and `date`.
    pub fn read_dates(&mut self, names: &[&str]) -> Result<Vec<Vec<Rational>>, ReadError> {
        self.read("a table of dates", |_, text, warnings| Some(dates::read(text, names, warnings)))
    }

    /// Reads a weighted digraph. Node and arc i of the file, counted from 1, get the index i − 1.
    pub fn read_digraph<W: Carrier>(&mut self) -> Result<Digraph<W>, ReadError> {
        self.read("a .d graph", |format, text, _| {
            (format == Format::Dimacs).then(|| dimacs::read(text))
        })
    }

    /// `reader` returns `None` for a format that does not hold what is `wanted`.
    fn read<T>(
        &mut self,
        wanted: &str,
        reader: impl FnOnce(Format, &str, &mut Vec<String>) -> Option<Result<T, Fault>>,
    ) -> Result<T, ReadError> {
        let result = if self.text.trim().is_empty() {
            Err(Fault::whole(format!("the file is empty, but should hold {wanted}")))
        } else if self.text.len() > limits::MODEL_BYTES
            && (self.format.holds_net() || self.format == Format::Equations)
        {
            Err(Fault::whole(format!(
                "the file is too large: the limit for {} is {} bytes",
                self.format,
                limits::MODEL_BYTES
            )))
        } else {
            reader(self.format, &self.text, &mut self.warnings).unwrap_or_else(|| {
                Err(Fault::whole(format!(
                    "this looks like {}, but {wanted} is needed",
                    self.format
                )))
            })
        };
        result.map_err(|fault| ReadError::new(&self.name, &self.text, fault))
    }
}

fn too_large() -> Fault {
    Fault::whole(format!("the file is too large: the limit is {} bytes", limits::FILE_BYTES))
}
