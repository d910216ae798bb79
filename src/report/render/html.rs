//! A page as one HTML file that needs nothing else.

use crate::report::Status;
use crate::report::pictures::{self, Picture};
use crate::report::wording::markup::escaped;
use crate::report::wording::page::{Block, Page, Table};

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
"#;

const STYLE: &str = include_str!("page.css");

/// The warnings come first, and a verdict under them is not green. Then follow the verdicts and
/// their sentences, the pictures, and the rest of the evidence.
pub(in crate::report) fn html(
    title: &str,
    warnings: &[String],
    page: &Page,
    pictures: &[Picture],
) -> String {
    let is_summary =
        |block: &&Block| matches!(block, Block::Verdict(..) | Block::Line(_) | Block::Table(_));
    let (summary, evidence) =
        page.blocks.split_at(page.blocks.iter().take_while(is_summary).count());
    let title = escaped(title);

    let mut html = format!("{HEAD}<title>{title}</title>\n");
    html.extend(["<style>\n", STYLE, pictures::STYLE, "</style>\n</head>\n"]);
    let body = if warnings.is_empty() { "<body>" } else { "<body class=\"warned\">" };
    html += &format!("{body}\n<h1>{title}</h1>\n");
    for warning in warnings {
        html +=
            &format!("<p class=\"warning\"><strong>Warning:</strong> {}</p>\n", escaped(warning));
    }
    html.extend(summary.iter().map(block));
    html.extend(pictures.iter().map(figure));
    if !matches!(evidence.first(), None | Some(Block::Section(_))) {
        html += "<h2>Evidence</h2>\n";
    }
    html.extend(evidence.iter().map(block));
    html + "</body>\n</html>\n"
}

fn figure(picture: &Picture) -> String {
    let (title, caption) = (escaped(picture.title()), escaped(picture.caption()));
    let svg = picture.inline_svg();
    let class = if picture.is_wide() { " class=\"wide\" tabindex=\"0\"" } else { "" };
    format!(
        "<h2>{title}</h2>\n<figure>\n<div{class}>{svg}</div>\n\
         <figcaption>{caption}</figcaption>\n</figure>\n"
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Verdict(status, text) => {
            let class = match status {
                Status::Holds => "holds",
                Status::Fails => "fails",
                Status::Undecided => "undecided",
            };
            format!("<p class=\"verdict {class}\">{}</p>\n", escaped(text))
        }
        Block::Line(text) => format!("<p>{}</p>\n", escaped(text)),
        Block::Heading(text) => format!("<p class=\"heading\">{}</p>\n", escaped(text)),
        Block::Section(title) => format!("<h2>{title}</h2>\n"),
        Block::Raw(text) => format!("<pre>{}</pre>\n", escaped(text)),
        Block::Table(content) => table(content),
    }
}

fn table(Table { header, rows, left_out }: &Table) -> String {
    let mut html = "<table>\n".to_owned() + &row("th", header);
    html.extend(rows.iter().map(|cells| row("td", cells)));
    html += "</table>\n";
    if *left_out > 0 {
        html += &format!("<p class=\"more\">… and {left_out} more; --all lists them</p>\n");
    }
    html
}

fn row(tag: &str, cells: &[String]) -> String {
    let cells: String =
        cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect();
    format!("<tr>{cells}</tr>\n")
}
