//! Reads and writes CSV and TSV as spreadsheets do: delimiters, quoting and decimal commas.

use std::borrow::Cow;

use crate::format::common::error::{Fault, offset_of};
use crate::format::common::limits;
use crate::format::common::names::plain;

/// A cell without its quotes and padding.
#[derive(Clone)]
pub(in crate::format) struct Cell {
    pub(in crate::format) text: String,
    /// Where it starts in the file.
    pub(in crate::format) offset: usize,
}

/// Takes off Excel's `sep=;` line, and returns the delimiter that it names and where the rest starts.
pub(in crate::format) fn announced_delimiter(text: &str) -> Option<(u8, usize)> {
    let line = text.split('\n').next()?;
    let bare = line.trim_matches('"');
    match bare
        .get(..4)
        .filter(|start| start.eq_ignore_ascii_case("sep="))
        .map(|_| &bare.as_bytes()[4..])?
    {
        &[delimiter] => Some((delimiter, line.len())),
        _ => None,
    }
}

/// Whether `wanted` stands in `line` outside quotes.
pub(in crate::format) fn has_unquoted(line: &str, wanted: u8) -> bool {
    line.split('"').step_by(2).any(|outside| outside.as_bytes().contains(&wanted))
}

/// A column's title in lower case, without a unit such as `(s)`.
pub(in crate::format) fn title(cell: &str) -> String {
    let cell = plain(cell);
    cell.split(['(', '[']).next().unwrap_or_default().trim().trim_end_matches(':').to_lowercase()
}

/// The unit in a column's title, such as `s` in `min (s)`.
pub(in crate::format) fn unit(cell: &str) -> Option<&str> {
    Some(cell.split_once(['(', '[', '（', '［'])?.1.split([')', ']', '）', '］']).next()?.trim())
}

/// The [`title`]s in one line. This is tried on many lines, for which a CSV reader is too costly.
fn titles(line: &str, delimiter: u8) -> Vec<String> {
    let mut is_quoted = false;
    let cells = line.split(|c| {
        is_quoted ^= c == '"';
        !is_quoted && c == char::from(delimiter)
    });
    let bare = |cell: &str| match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => quoted.replace("\"\"", "\""),
        None => cell.to_owned(),
    };
    let filled = cells.filter(|cell| !cell.is_empty()).take(limits::COLUMNS);
    filled.map(|cell| title(unguarded(bare(cell.trim()).trim()))).collect()
}

/// The delimiter and the start of the first line whose cells satisfy `is_header`, which gets their
/// [`title`]s. Whatever stands above it is a title of the sheet.
pub(in crate::format) fn find_header(
    text: &str,
    is_header: impl Fn(&[String]) -> bool,
) -> Option<(u8, usize)> {
    const SEARCHED_LINES: usize = 100;
    let announced = announced_delimiter(text).map(|(delimiter, _)| delimiter);
    text.split('\n').filter(|line| !line.trim().is_empty()).take(SEARCHED_LINES).find_map(|line| {
        let splits = |&delimiter: &u8| is_header(&titles(line, delimiter));
        let mut delimiters: Vec<u8> = announced.into_iter().chain(*b";\t,|").collect();
        delimiters.sort_by_key(|&delimiter| !has_unquoted(line, delimiter));
        Some((delimiters.into_iter().find(splits)?, offset_of(text, line)))
    })
}

/// Calls `visit` with each row from `start` on that is not blank, while it returns true.
pub(in crate::format) fn for_each_row(
    text: &str,
    start: usize,
    delimiter: u8,
    most_cells: usize,
    mut visit: impl FnMut(&[Cell]) -> Result<bool, Fault>,
) -> Result<(), Fault> {
    let body = &text.as_bytes()[start..];
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(body);
    let (mut record, mut row) = (csv::StringRecord::new(), Vec::new());
    loop {
        let mut at = reader.position().byte() as usize;
        if !reader.read_record(&mut record).map_err(|error| Fault::at(start + at, error))? {
            return Ok(());
        }
        at += body[at..].iter().take_while(|&&byte| byte == b'\n').count();
        row.clear();
        if record.len() > most_cells {
            return Err(Fault::at(
                start + at,
                format!("this row has too many cells: the limit is {most_cells}"),
            ));
        }
        for field in &record {
            let padding = field.len() - field.trim_start().len();
            let bare = field.trim();
            // After a space, the parser does not take a quote as one.
            let bare = bare
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .filter(|_| padding > 0)
                .unwrap_or(bare);
            row.push(Cell { text: bare.to_owned(), offset: start + at + padding });
            let quotes =
                if body.get(at) == Some(&b'"') { 2 + field.matches('"').count() } else { 0 };
            let end = at + field.len() + quotes;
            let runs_on = field.contains('\n') && !closes(body, end, delimiter);
            if quotes > 0 && (runs_on || end > body.len()) {
                let harm = if runs_on { ", so its cell would swallow the rows below" } else { "" };
                return Err(Fault::at(start + at, format!("this quote is not closed{harm}")));
            }
            at = end + 1;
        }
        if row.iter().any(|cell| !cell.text.is_empty()) && !visit(&row)? {
            return Ok(());
        }
    }
}

/// Whether a cell that ends before `end` does so with a quote, and the next cell or row follows.
fn closes(body: &[u8], end: usize, delimiter: u8) -> bool {
    body.get(end - 1) == Some(&b'"')
        && body.get(end).is_none_or(|&next| [delimiter, b'\n', b'\r'].contains(&next))
}

fn may_be_thousands(whole: &str, fraction: &str) -> bool {
    let digits = whole.trim_start_matches(['-', '+', '\u{2212}']);
    fraction.len() == 3 && (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

/// Decides whether the commas inside a file's numbers are decimal marks.
///
/// `1,5` can only be one and a half. `1,500` is that where semicolons split the cells, as they do
/// in the countries that write so, or where another number settles it; otherwise it is refused.
pub(in crate::format) struct DecimalMarks {
    semicolons: bool,
    comma: Option<(usize, String)>,
    point: Option<String>,
    is_settled: bool,
}

impl DecimalMarks {
    pub(in crate::format) fn new(delimiter: u8) -> Self {
        Self { semicolons: delimiter == b';', comma: None, point: None, is_settled: false }
    }

    /// The cell with a decimal point, and without spaces between groups of thousands.
    pub(in crate::format) fn plain<'a>(&mut self, text: &'a str, offset: usize) -> Cow<'a, str> {
        if !text.is_ascii() && text.contains(|c| ('０'..='９').contains(&c)) {
            return Cow::Owned(self.plain(&plain(text), offset).into_owned());
        }
        if let Some((whole, fraction)) = text.split_once('.').filter(|_| text.len() > 1) {
            self.is_settled |= !may_be_thousands(whole, fraction);
            self.point.get_or_insert_with(|| text.to_owned());
        }
        let mut plain = Cow::Borrowed(text);
        if let Some((whole, fraction)) = text.split_once(',') {
            self.is_settled |= !may_be_thousands(whole, fraction);
            self.comma.get_or_insert_with(|| (offset, text.to_owned()));
            plain = Cow::Owned(format!("{whole}.{fraction}"));
        }
        // Only the unbreakable spaces are sure to be inside one number.
        const GROUPING: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2009}'];
        if !plain.is_ascii()
            && plain
                .split(GROUPING)
                .skip(1)
                .all(|group| group.bytes().take_while(u8::is_ascii_digit).count() == 3)
        {
            plain = Cow::Owned(plain.replace(GROUPING, ""));
        }
        plain
    }

    /// Refuses a file whose numbers could be read in two ways.
    pub(in crate::format) fn finish(self, warnings: &mut Vec<String>) -> Result<(), Fault> {
        let Some((offset, comma)) = self.comma else {
            let doubtful = self.point.filter(|_| self.semicolons && !self.is_settled);
            let taken = "is taken to mark decimals; write thousands without a mark";
            warnings.extend(doubtful.map(|point| format!("the point in `{point}` {taken}")));
            return Ok(());
        };
        let doubt = match self.point {
            Some(point) => {
                format!("`{comma}` has a comma and `{point}` a point, so either may mark thousands")
            }
            None if self.semicolons || self.is_settled => return Ok(()),
            None => format!("the comma in `{comma}` may mark decimals or thousands"),
        };
        Err(Fault::at(
            offset,
            format!("{doubt}; write decimals with a point, and thousands without a mark"),
        ))
    }
}

/// A name that a spreadsheet would run as a formula, or that would lose its padding, gets an
/// apostrophe in front, which marks it as text.
pub(in crate::format) fn guarded(name: &str) -> String {
    if needs_guard(name) { format!("'{name}") } else { name.to_owned() }
}

/// The name behind [`guarded`].
pub(in crate::format) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|name| needs_guard(name)).unwrap_or(cell)
}

fn needs_guard(name: &str) -> bool {
    name.trim_start_matches('\'').starts_with(|c: char| "=+-@".contains(c) || c.is_whitespace())
}

/// A cell, in quotes if it must be.
pub(in crate::format) fn quoted(cell: String) -> String {
    if cell.contains(['"', ',', ';', '\t', '\n', '\r']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

/// Comma-separated text.
pub(in crate::format) fn write_rows(rows: impl Iterator<Item = Vec<String>>) -> String {
    rows.map(|row| row.into_iter().map(quoted).collect::<Vec<_>>().join(",") + "\n").collect()
}

/// What people type where a cell does not apply.
const BLANKS: [&str; 13] = [
    "",
    "-",
    "--",
    "–",
    "—",
    "\u{2212}",
    "n/a",
    "na",
    "n.a.",
    "none",
    "no limit",
    "unlimited",
    "unbounded",
];

pub(super) fn is_blank(cell: &Cell) -> bool {
    is_blank_text(&cell.text)
}

pub(in crate::format) fn is_blank_text(text: &str) -> bool {
    BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

/// Whether a cell labels a row that sums up the others, as `Total` and `Average:` do.
pub(in crate::format) fn is_summary(cell: &str) -> bool {
    const LABELS: &str = "total totals subtotal sum average avg mean median count minimum maximum \
        min max summe gesamt gesamtergebnis mittelwert somme moyenne totale totaal suma razem \
        итого всего 合計 合计 总计 σ";
    let mut words = cell.split([' ', ':', '(', '-']).take(2);
    cell.starts_with(char::is_alphabetic)
        && words.any(|word| LABELS.split_whitespace().any(|label| label == word.to_lowercase()))
}

pub(in crate::format) fn summary_ignored(label: &str) -> String {
    format!("the row `{label}` sums up the others, and is ignored")
}
