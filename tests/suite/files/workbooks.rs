//! Workbooks as people keep them, and as other programs pack them.

use std::io::{Cursor, Write};

use dioid::format::{ReadError, Source};
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet, XlsxError};
use zip::write::SimpleFileOptions;

use super::formats::refused;

/// The windows with their unit, and the warnings.
fn read(bytes: &[u8]) -> Result<(String, String), ReadError> {
    let mut source = Source::from_reader("line", bytes)?;
    let net = source.read_net()?;
    let windows = net
        .places()
        .iter()
        .map(|place| format!("{:#}-{:#} ", place.window().low(), place.window().high()));
    let unit = net.unit().map(|unit| unit.to_string()).unwrap_or_default();
    Ok(((windows.collect::<String>() + &unit).trim().to_owned(), source.warnings().join("\n")))
}

/// A bath of 50 to 58 in C3:D3 and a way back of 20 to 59, under a header in row 2, and then `edit`.
fn xlsx(edit: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(1, 0, ["from", "to", "min", "max"]).unwrap();
    sheet.write_row_matrix(2, 0, [["dip", "lift"], ["lift", "dip"]]).unwrap();
    edit(sheet.write_row_matrix(2, 2, [[50, 58], [20, 59]]).unwrap()).unwrap();
    book.save_to_buffer().unwrap()
}

/// The four times in one format.
fn formatted(titles: [&str; 2], code: &str, value: fn(f64) -> f64) -> Vec<u8> {
    let format = Format::new().set_num_format(code);
    xlsx(|sheet| {
        sheet.write_row_with_format(2, 2, [50.0, 58.0].map(value), &format)?;
        sheet.write_row_with_format(3, 2, [20.0, 59.0].map(value), &format)?.write_row(1, 2, titles)
    })
}

fn holds(bytes: &[u8], windows: &str, warning: &str) {
    let (found, warnings) = read(bytes).unwrap();
    assert_eq!(found, windows);
    assert!(warnings.contains(warning) && warnings.is_empty() == warning.is_empty(), "{warnings}");
}

#[test]
fn a_formula_counts_only_if_it_was_computed() {
    refused(
        read(&xlsx(|sheet| sheet.write_formula(2, 2, "=25*2"))),
        3,
        "a formula without its value",
    );
    holds(
        &xlsx(|sheet| sheet.write_formula(2, 2, Formula::new("=25*2").set_result("50"))),
        "50-58 20-59",
        "stale",
    );
    let noisy = Formula::new("=(F2-F1)*86400").set_result("49.99999941792339");
    holds(&xlsx(|sheet| sheet.write_formula(2, 2, noisy)), "50-58 20-59", "stale");
}

#[test]
fn hidden_and_merged_cells_are_never_passed_over() {
    let plain = Format::new();
    holds(&xlsx(|sheet| sheet.set_row_hidden(3)), "50-58 20-59", "row 4");
    holds(&xlsx(|sheet| sheet.set_column_hidden(3)), "50-58 20-59", "column D");
    holds(&xlsx(|sheet| sheet.set_row_hidden(9)), "50-58 20-59", "");
    holds(
        &xlsx(|sheet| sheet.merge_range(2, 2, 2, 3, "", &plain)?.write(2, 2, 50)),
        "50-50 20-59",
        "C3 is merged",
    );
    holds(&xlsx(|sheet| sheet.merge_range(0, 0, 0, 3, "Line 2 (min)", &plain)), "50-58 20-59", "");
    holds(
        &xlsx(|sheet| sheet.merge_range(0, 2, 0, 3, "Time (min)", &plain)),
        "50-58 20-59 min",
        "",
    );
    let stacked = xlsx(|sheet| {
        sheet.merge_range(0, 0, 1, 0, "from", &plain)?.merge_range(0, 1, 1, 1, "to", &plain)?;
        sheet.merge_range(0, 2, 0, 3, "Stay", &plain)
    });
    holds(&stacked, "50-58 20-59", "");
    holds(b"from,to,Time (s),\n,,min,max\na,b,50,58\nTotal,,50,58", "50-58 s", "`Total`");
}

#[test]
fn a_format_and_a_title_give_the_unit_together() {
    holds(&formatted(["min", "max"], "0 \"min\"", |time| time), "50-58 20-59 min", "");
    holds(
        &formatted(["min (s)", "max (s)"], "0.0\\ \\m\\i\\n", |time| time),
        "3000-3480 1200-3540 s",
        "",
    );
    let typed = |time: f64| time / 1440.0;
    holds(
        &formatted(["min (mm:ss)", "max (mm:ss)"], "h:mm", typed),
        "50-58 20-59 s",
        "read as mm:ss",
    );
    holds(&formatted(["min", "max"], "h:mm", typed), "3000-3480 1200-3540 s", "90 minutes");
    holds(&formatted(["min (hh:mm)", "max (hh:mm)"], "h:mm", typed), "3000-3480 1200-3540 s", "");
    let difference = |time: f64| (46_375.998 + time / 86_400.0) - 46_375.998;
    holds(&formatted(["min", "max"], "[h]:mm:ss", difference), "50-58 20-59 s", "");
}

#[test]
fn the_parts_of_an_archive_may_be_named_as_other_writers_do() {
    let renames: [fn(&str) -> String; 3] =
        [|name| name.replace('/', "\\"), |name| format!("/{name}"), |name| name.replace("xl/", "")];
    for rename in renames {
        let mut archive =
            zip::ZipArchive::new(Cursor::new(xlsx(|sheet| sheet.set_row_hidden(3)))).unwrap();
        let mut copy = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..archive.len() {
            let part = archive.by_index(index).unwrap();
            let name = rename(std::str::from_utf8(part.name_raw()).unwrap());
            let text = std::io::read_to_string(part).unwrap();
            copy.start_file(name, SimpleFileOptions::default()).unwrap();
            let book = if rename("xl/").is_empty() { "workbook" } else { "xl/workbook" };
            copy.write_all(text.replace("xl/workbook", book).as_bytes()).unwrap();
        }
        holds(&copy.finish().unwrap().into_inner(), "50-58 20-59", "row 4");
    }
}

/// A loop from `a b` to `to`, whose `min` is this `cell`.
fn ods(to: &str, cell: &str, row: &str) -> Vec<u8> {
    let text = |text: &str| format!("<table-cell value-type='string'><p>{text}</p></table-cell>");
    let (header, ends) =
        (["from", "to", "min"].map(text).concat(), ["a  b", to].map(text).concat());
    let rows = format!("<table-row>{header}</table-row><table-row {row}>{ends}{cell}</table-row>");
    let mut book = zip::ZipWriter::new(Cursor::new(Vec::new()));
    book.start_file("content.xml", SimpleFileOptions::default()).unwrap();
    write!(
        book,
        "<d><body><spreadsheet><table name='Line'>{rows}</table></spreadsheet></body></d>"
    )
    .unwrap();
    book.finish().unwrap().into_inner()
}

#[test]
fn an_ods_cell_is_what_its_reader_sees() {
    let with = |cell: &str| ods("a <s/>b", cell, "");
    holds(&with("<table-cell value-type='string' string-value='50'/>"), "50-inf", "");
    holds(
        &with("<table-cell value-type='float' value='50'><p>50 min</p></table-cell>"),
        "50-inf min",
        "",
    );
    holds(
        &with("<table-cell value-type='time' time-value='PT1H30M'><p>01:30</p></table-cell>"),
        "5400-inf s",
        "90 minutes",
    );
    holds(&ods("a<s c='2'/>b", "<table-cell/>", "visibility='filter'"), "0-inf", "row 2");
    refused(
        read(&with(
            "<table-cell formula='=1/0' value-type='float' value='0'><p>#DIV/0!</p></table-cell>",
        )),
        2,
        "#DIV/0!",
    );
    refused(read(&with("<table-cell formula='=1+1' value-type='float' value='0'/>")), 2, "formula");
}
