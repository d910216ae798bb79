//! A page as plain text.

use crate::report::Status;
use crate::report::wording::page::{Block, Page, Table};

/// `paint` may put colours around a verdict.
pub(in crate::report) fn text(page: &Page, paint: &dyn Fn(Status, &str) -> String) -> String {
    let mut text = String::new();
    let mut previous: Option<&Block> = None;
    for block in &page.blocks {
        let starts_paragraph = match block {
            Block::Verdict(..) => !matches!(previous, Some(Block::Verdict(..))),
            Block::Heading(_) => true,
            _ => false,
        };
        if starts_paragraph && previous.is_some() {
            text.push('\n');
        }
        match block {
            Block::Verdict(status, line) => push_line(&mut text, &paint(*status, &printable(line))),
            Block::Line(line) | Block::Heading(line) => push_line(&mut text, &printable(line)),
            Block::Section(_) => {}
            Block::Table(table) => push_table(&mut text, table),
            Block::Raw(lines) => push_line(&mut text, lines),
        }
        previous = Some(block);
    }
    text
}

fn push_line(text: &mut String, line: &str) {
    text.extend([line, "\n"]);
}

fn push_table(text: &mut String, table: &Table) {
    let rows = || std::iter::once(&table.header).chain(&table.rows);
    let mut widths = vec![0; table.header.len()];
    for row in rows() {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }
    for row in rows() {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            line.extend(["  ", &printable(cell), &" ".repeat(width - cell.chars().count())]);
        }
        push_line(text, line.trim_end());
    }
    if table.left_out > 0 {
        push_line(text, &format!("  … and {} more; --all lists them", table.left_out));
    }
}

/// Replaces control characters, so that a name from a file cannot send escape sequences.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
