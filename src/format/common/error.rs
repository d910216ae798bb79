//! Errors in a file: a reader's `Fault` at a byte offset, the [`ReadError`] that shows its line and
//! column, and "did you mean" hints.

use std::fmt;

/// A file that cannot be read. `Display` gives the place, the cause and the line with a pointer.
///
/// ```
/// let error = dioid::format::Source::from_text("a.csv", "from,to\ndip,").read_net().unwrap_err();
/// assert_eq!(error.line(), Some(2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: String,
    message: String,
    location: Option<Location>,
    /// The sheet of a workbook, and the letters of the column.
    sheet: Option<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Location {
    line: usize,
    column: usize,
    excerpt: String,
    /// The characters of the excerpt before the fault.
    indent: usize,
}

impl ReadError {
    pub(in crate::format) fn new(file: &str, text: &str, fault: Fault) -> Self {
        let location = fault.offset.map(|offset| Location::new(text, offset));
        Self(Box::new(Details {
            file: file.to_owned(),
            message: fault.message,
            location,
            sheet: None,
        }))
    }

    /// `text` is the sheet as comma-separated lines.
    pub(in crate::format) fn in_sheet(file: &str, sheet: &str, text: &str, fault: Fault) -> Self {
        let before = fault.offset.and_then(|offset| text.get(..offset)).unwrap_or_default();
        let row = before.rsplit('\n').next().unwrap_or_default();
        let column = row.split('"').step_by(2).map(|part| part.matches(',').count()).sum();
        let mut error = Self::new(file, text, fault);
        error.0.sheet = Some((sheet.to_owned(), column_letters(column)));
        error
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line of the fault or its row in a sheet, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.0.location.as_ref().map(|location| location.line)
    }

    /// The character of the fault within its line, from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.location.as_ref().map(|location| location.column)
    }
}

impl Location {
    fn new(text: &str, offset: usize) -> Self {
        const BEFORE: usize = 60;
        const AFTER: usize = 40;
        let offset =
            (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(offset);
        let start = before.rsplit('\n').next().unwrap_or_default();
        let column = start.chars().count();
        let shown = start.chars().skip(column.saturating_sub(BEFORE));
        let excerpt = shown.chain(after.chars().take_while(|&c| c != '\n').take(AFTER));
        Self {
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: column + 1,
            excerpt: excerpt.map(|c| if c.is_control() { ' ' } else { c }).collect(),
            indent: column.min(BEFORE),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, message, location, sheet } = &*self.0;
        f.write_str(file)?;
        if let Some((name, _)) = sheet {
            write!(f, ", sheet `{name}`")?;
        }
        let Some(Location { line, column, excerpt, indent }) = location else {
            return write!(f, ": {message}");
        };
        match sheet {
            Some((_, letters)) => write!(f, ", row {line}, column {letters}")?,
            None => write!(f, ", line {line}, column {column}")?,
        }
        write!(f, ": {message}\n  | {excerpt}\n  | {}^", " ".repeat(*indent))
    }
}

/// A, B, …, Z, AA, … for 0, 1, …
pub(in crate::format) fn column_letters(column: usize) -> String {
    let mut letters = if column < 26 { String::new() } else { column_letters(column / 26 - 1) };
    letters.push(char::from(b'A' + (column % 26) as u8));
    letters
}

impl std::error::Error for ReadError {}

impl From<ReadError> for crate::Error {
    fn from(error: ReadError) -> Self {
        Self::Invalid(error.to_string())
    }
}

/// A reader's complaint, before it is placed in its file.
#[derive(Debug)]
pub(in crate::format) struct Fault {
    offset: Option<usize>,
    pub(in crate::format) message: String,
}

impl Fault {
    pub(in crate::format) fn whole(message: impl fmt::Display) -> Self {
        Self { offset: None, message: message.to_string() }
    }

    pub(in crate::format) fn at(offset: usize, message: impl fmt::Display) -> Self {
        Self { offset: Some(offset), ..Self::whole(message) }
    }

    /// `piece` is a slice of `text`.
    pub(in crate::format) fn on(text: &str, piece: &str, message: impl fmt::Display) -> Self {
        Self::at(offset_of(text, piece), message)
    }
}

/// Where the slice `piece` starts in `text`.
pub(in crate::format) fn offset_of(text: &str, piece: &str) -> usize {
    piece.as_ptr().addr().saturating_sub(text.as_ptr().addr())
}

/// The offset of a line's character, both counted from 1.
pub(in crate::format) fn offset_at(text: &str, line: usize, column: usize) -> usize {
    let start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    let within = text[start..].chars().take(column.saturating_sub(1));
    start + within.map(char::len_utf8).sum::<usize>()
}

/// The one of `known` that `word` may be a slip for.
pub(in crate::format) fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(40).collect();
    let distance = |other: &&str| strsim::damerau_levenshtein(&word, &other.to_lowercase());
    known
        .iter()
        .copied()
        .min_by_key(distance)
        .filter(|near| distance(near) <= (word.chars().count() / 3).max(1))
}

/// "; did you mean `x`?" for the nearest of `known`, or else a list of them if that is short.
pub(crate) fn suggest(word: &str, known: &[&str]) -> String {
    match nearest(word, known) {
        Some(near) => format!("; did you mean `{near}`?"),
        None if known.len() > 12 => String::new(),
        None => format!("; expected one of {}", known.join(", ")),
    }
}
