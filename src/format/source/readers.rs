//! [`Source`], a decoded file, and its `read_*` methods, which call the reader for its format.

use super::sheets::Sheets;
use super::{encoding, foreign};
use crate::cycles::Digraph;
use crate::format::common::error::Fault;
use crate::format::common::limits;
use crate::format::matrix::{self, DenseOrSparse, Labels, market};
use crate::format::table;
use crate::format::table::log::{self, ParsedLog};
use crate::format::tpne::{flowshop, json, teg};
use crate::format::{Format, ReadError, dimacs, equations, pnml, sdf3, tina, toml};
use crate::hoist::Line;
use crate::minmax::Recurrence;
use crate::net::{Net, TimeUnit};
use crate::number::limits::{Limits, within};
use crate::ptime::{IntervalSystem, Log};
use crate::{Carrier, Matrix, Rational, Scalar, SparseMatrix};

/// The content of a model file, ready to be read.
///
/// UTF-8, UTF-16 and the usual code pages are recognised, with any line ends, and so are `.xlsx` and
/// `.ods` workbooks and `.npy` arrays. The format follows from the name's extension or else from the
/// content. No input makes a reader panic.
///
/// ```
/// use dioid::format::{Format, Source};
/// let mut source = Source::from_text("line.csv", "from,to,min\ndip,lift,90 s");
/// assert_eq!((source.format(), source.read_net()?.places().len()), (Format::Table, 1));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    /// Of a workbook, that of the current sheet.
    pub(in crate::format) text: String,
    format: Format,
    pub(in crate::format) warnings: Vec<String>,
    pub(in crate::format) sheets: Option<Sheets>,
    hints: log::Hints,
    /// Of the matrix that was last read.
    pub(crate) labels: Labels,
    /// The command's flags for what the user chose, such as `--sheet`, with their values.
    pub(crate) choices: Vec<(&'static str, String)>,
}

impl Source {
    /// Takes text that is already decoded.
    pub fn from_text(name: &str, text: impl Into<String>) -> Self {
        let text = encoding::normalise(text.into());
        let format = Format::of(name, &text);
        let hints = log::Hints::default();
        Self {
            name: name.to_owned(),
            format,
            text,
            warnings: Vec::new(),
            sheets: None,
            hints,
            labels: Labels::default(),
            choices: Vec::new(),
        }
    }

    /// The names of a workbook's sheets. Any other file has none.
    pub fn sheets(&self) -> Vec<&str> {
        self.sheets.as_ref().map(Sheets::names).unwrap_or_default()
    }

    /// Chooses a workbook's sheet, by its name or its number from 1. Otherwise the first that
    /// suits is read, and a warning names the others.
    ///
    /// ```no_run
    /// let net = dioid::format::Source::open("plant.xlsx")?.with_sheet("Line 2")?.read_net()?;
    /// # Ok::<(), dioid::format::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such sheet, or the file is no workbook.
    pub fn with_sheet(mut self, name: &str) -> Result<Self, ReadError> {
        let chosen = match &mut self.sheets {
            Some(sheets) => sheets.choose(name),
            None => Err(Fault::whole(format!("this is no workbook, so it has no sheet `{name}`"))),
        };
        chosen.map_err(|fault| ReadError::new(&self.name, "", fault))?;
        self.choices.retain(|(flag, _)| *flag != "--sheet");
        self.choices.push(("--sheet", name.to_owned()));
        self.select_sheet(&|_| true);
        Ok(self)
    }

    /// In a workbook, goes to the chosen sheet, or else to one that `suits`.
    pub(super) fn select_sheet(&mut self, suits: &dyn Fn(&str) -> bool) {
        let Some(sheets) = &mut self.sheets else { return };
        sheets.prefer(suits);
        let text = sheets.current().text.as_deref().unwrap_or_default();
        if self.text != text {
            self.format = if table::is_table(text) { Format::Table } else { Format::Matrix };
            self.text = text.to_owned();
        }
    }

    /// Overrides the format that was recognised.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Says how the dates of a [log](Self::read_log) are written, as for `strftime`. That is needed
    /// only where they do not show it themselves.
    ///
    /// ```
    /// let text = "Was,Wann\ndip,03/04/2026 23:59\nlift,03/05/2026 00:01";
    /// let source = dioid::format::Source::from_text("log.csv", text).with_date_format("%m/%d/%Y %H:%M");
    /// let log = source.with_columns("event=Was,time=Wann")?.read_log(&["dip", "lift"], None)?;
    /// assert_eq!(&log.dates()[1][0] - &log.dates()[0][0], 120.into());
    /// # Ok::<(), dioid::Error>(())
    /// ```
    #[must_use]
    pub fn with_date_format(mut self, format: &str) -> Self {
        self.hints.date_format = Some(format.to_owned());
        self
    }

    /// Names any of the columns of a [log](Self::read_log), as in `event=Was,time=Wann,case=Teil`.
    ///
    /// # Errors
    /// If the list has another form.
    pub fn with_columns(mut self, columns: &str) -> Result<Self, ReadError> {
        let named = self.hints.name_columns(columns);
        named.map_err(|cause| ReadError::new(&self.name, "", Fault::whole(cause)))?;
        Ok(self)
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
    ///
    /// # Errors
    /// If the file is faulty or holds something else.
    pub fn read_net(&mut self) -> Result<Net, ReadError> {
        self.select_sheet(&table::is_table);
        if self.has_stations() {
            let advice = "`dioid hoist FILE -o NET` writes the net of its best order";
            return Err(self.locate(Fault::whole(format!(
                "this is a hoist line, but a net is needed; {advice}"
            ))));
        }
        self.read("a net (TOML, CSV, SDF3, PNML or .teg)", |format, text, warnings| match format {
            Format::Toml => Some(toml::read(text, warnings)),
            Format::Sdf3 => Some(sdf3::read(text, warnings)),
            Format::Table | Format::Matrix => Some(table::read(text, warnings)),
            Format::Pnml => Some(pnml::read(text, warnings)),
            Format::Teg => Some(teg::read(text)),
            Format::Tina => Some(tina::read(text, warnings)),
            Format::EditorJson => Some(json::read(text, warnings)),
            Format::Flowshop => Some(flowshop::read(text, warnings)),
            _ => None,
        })
    }

    /// Whether it is a hoist line, for [`read_line`](Self::read_line).
    pub fn has_stations(&self) -> bool {
        match self.format {
            Format::Toml => toml::has_stations(&self.text),
            Format::Table | Format::Matrix => table::has_stations(&self.text),
            _ => false,
        }
    }

    /// Reads the stations and the travel times of a hoist line, from TOML or a table.
    ///
    /// ```
    /// let sheet = "station,min,max,move,position\nload,,,14,0\nbath,60,90,14,2\nexit,,,,4";
    /// let line = dioid::format::Source::from_text("line.csv", sheet).read_line()?;
    /// assert_eq!(line.travel(2, 0), &4.into());
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file is faulty or holds something else.
    pub fn read_line(&mut self) -> Result<Line, ReadError> {
        self.select_sheet(&table::has_stations);
        self.read("a hoist line (TOML or a table)", |format, text, warnings| match format {
            Format::Toml => Some(toml::read_line(text, warnings)),
            Format::Table | Format::Matrix => Some(table::read_line(text, warnings)),
            _ => None,
        })
    }

    /// Reads a dense matrix. `ε`, `eps` and `.` are the zero of `S`. Of a graph, the entry (i, j) is the
    /// best arc from j to i.
    ///
    /// # Errors
    /// If the file is faulty or holds something else.
    pub fn read_matrix<S: Scalar>(&mut self) -> Result<Matrix<S>, ReadError> {
        self.read_dense_or_sparse(DenseOrSparse::into_dense)
    }

    /// Reads a matrix of either format, and keeps its entries other than ε.
    ///
    /// # Errors
    /// If the file is faulty or holds something else.
    pub fn read_sparse_matrix<S: Scalar>(&mut self) -> Result<SparseMatrix<S>, ReadError> {
        self.read_dense_or_sparse(|matrix| Ok(matrix.into_sparse()))
    }

    fn read_dense_or_sparse<S: Scalar, T>(
        &mut self,
        store: fn(DenseOrSparse<S>) -> Result<T, Fault>,
    ) -> Result<T, ReadError> {
        let is_number = |cell: &str| cell.parse::<f64>().is_ok();
        self.select_sheet(&|text| !table::is_table(text) && text.split([',', '\n']).any(is_number));
        let (matrix, labels) = self.read("a matrix", |format, text, warnings| {
            let unlabelled = |matrix| (matrix, Labels::default());
            let found = match format {
                Format::Matrix => matrix::read(text, warnings),
                Format::MatrixMarket => {
                    market::read(text, warnings).map(DenseOrSparse::Sparse).map(unlabelled)
                }
                Format::Dimacs => dimacs::read(text)
                    .and_then(|graph| matrix::of_digraph(&graph, warnings))
                    .map(unlabelled),
                _ => return None,
            };
            Some(found.and_then(|(matrix, labels)| Ok((store(matrix)?, labels))))
        })?;
        self.labels = labels;
        Ok(matrix)
    }

    /// Whether it is a matrix whose file lists only the entries that are there.
    #[cfg_attr(not(feature = "report"), allow(dead_code))]
    pub(crate) fn is_sparse(&self) -> bool {
        self.format == Format::MatrixMarket || matrix::is_sparse(&self.text)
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
    ///
    /// # Errors
    /// If the file is faulty or holds something else.
    pub fn read_recurrence(&mut self) -> Result<Recurrence, ReadError> {
        self.read("a .eq file", |format, text, _| {
            (format == Format::Equations).then(|| equations::read_recurrence(text))
        })
    }

    /// Reads bounds on min-max variables. For a net, see [`IntervalSystem::from_net`].
    ///
    /// # Errors
    /// If the file is faulty or holds something else.
    pub fn read_interval_system(&mut self) -> Result<IntervalSystem, ReadError> {
        self.read("a .eq file", |format, text, warnings| {
            (format == Format::Equations).then(|| equations::read_system(text, warnings))
        })
    }

    /// Reads a list of firing dates for each of `names`: a table as [`write_dates`](crate::format::write_dates)
    /// makes it, or a log with the columns `transition` and `date`.
    ///
    /// # Errors
    /// If the file is faulty or holds something else, or its lists begin at different firings.
    pub fn read_dates(&mut self, names: &[&str]) -> Result<Vec<Vec<Rational>>, ReadError> {
        let Log { dates, before, .. } = self.read_log(names, None)?;
        match before.iter().position(|count| *count != before[0]) {
            None => Ok(dates),
            Some(other) => {
                let fault =
                    format!("`{}` and `{}` begin at different firings", names[0], names[other]);
                Err(self.locate(Fault::whole(fault)))
            }
        }
    }

    /// Reads planned or recorded dates for an [audit](IntervalSystem::audit), with the file's own
    /// numbers of the firings. They are converted to the model's `unit`. Clock times and calendar
    /// dates count from the first midnight, in seconds if the model has no unit.
    ///
    /// ```
    /// use dioid::{format::Source, net::TimeUnit};
    /// let text = "event,time\ndip,23:59:00\nlift,00:01:00";
    /// let log = Source::from_text("log.csv", text).read_log(&["dip", "lift"], Some(TimeUnit::Minutes))?;
    /// assert_eq!(&log.dates()[1][0] - &log.dates()[0][0], 2.into());
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file is faulty or holds something else.
    pub fn read_log(&mut self, names: &[&str], unit: Option<TimeUnit>) -> Result<Log, ReadError> {
        Ok(self.read_parsed_log(names, unit)?.log)
    }

    pub(crate) fn read_parsed_log(
        &mut self,
        names: &[&str],
        unit: Option<TimeUnit>,
    ) -> Result<ParsedLog, ReadError> {
        let hints = self.hints.clone();
        self.select_sheet(&|text| {
            log::header(text, names, &hints).is_some() && !table::is_table(text)
        });
        self.read("a table of dates", |_, text, warnings| {
            Some(log::read(text, names, unit, &hints, warnings))
        })
    }

    /// Reads a weighted digraph. Node and arc i of the file, counted from 1, get the index i − 1.
    ///
    /// # Errors
    /// If the file is faulty or holds something else.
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
        if let Some(sheets) = &self.sheets {
            self.warnings
                .extend(sheets.warning().into_iter().chain(sheets.current().warnings.clone()));
        }
        let result = self.require_readable(wanted).and_then(|()| {
            let Self { format, text, warnings, .. } = self;
            let limits = Limits::of_bytes(limits::NUMBER_BYTES);
            let result = within(limits, || reader(*format, text, warnings)).map_err(|_| {
                let limit = limits::NUMBER_BYTES;
                Fault::whole(format!(
                    "the numbers are too large: the limit is {limit} bytes for all of them"
                ))
            })?;
            let other =
                || Fault::whole(format!("this looks like {format}, but {wanted} is needed"));
            result.ok_or_else(other)?
        });
        result.map_err(|fault| self.locate(fault))
    }

    fn require_readable(&self, wanted: &str) -> Result<(), Fault> {
        let (format, limit) = (self.format, limits::MODEL_BYTES);
        let sheet = self.sheets.as_ref().map(Sheets::current);
        if let Some(Err(cause)) = sheet.map(|sheet| &sheet.text) {
            return Err(Fault::whole(cause));
        }
        if self.text.trim().is_empty() {
            let what = if sheet.is_some() { "sheet" } else { "file" };
            return Err(Fault::whole(format!("the {what} is empty, but should hold {wanted}")));
        }
        if self.text.len() > limit && (format.holds_net() || format == Format::Equations) {
            return Err(Fault::whole(format!(
                "the file is too large: the limit for {format} is {limit} bytes"
            )));
        }
        Ok(())
    }

    /// What failed as a matrix or as PNML may be of a format that has a name.
    fn locate(&self, fault: Fault) -> ReadError {
        if let Some(sheets) = &self.sheets {
            return ReadError::in_sheet(&self.name, &sheets.current().name, &self.text, fault);
        }
        let was_fallback = matches!(self.format, Format::Matrix | Format::Pnml | Format::Dot);
        let named = foreign::of_text(&self.name, &self.text).filter(|_| was_fallback);
        ReadError::new(
            &self.name,
            &self.text,
            named.map(foreign::refusal).map_or(fault, Fault::whole),
        )
    }
}
