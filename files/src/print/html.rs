//! A book as one self-contained page.

use std::fmt::Write;

use super::book::{PREFACE, Section};
use crate::text::style::escaped;

/// The rows of a table that fit on a sheet of Letter or A4 paper.
const ROWS_A_PAGE: usize = 40;
/// A table of two columns is set this many times across the page.
const ACROSS: usize = 3;

fn table(html: &mut String, header: &[&str], rows: &[Vec<String>]) {
    html.push_str("<table><thead><tr>");
    for name in header {
        let _ = write!(html, "<th scope=\"col\">{}</th>", escaped(name));
    }
    html.push_str("</tr></thead><tbody>\n");
    for row in rows {
        html.push_str("<tr>");
        for cell in row {
            let _ = write!(html, "<td>{}</td>", escaped(cell));
        }
        html.push_str("</tr>\n");
    }
    html.push_str("</tbody></table>\n");
}

pub fn page(title: &str, sections: &[Section]) -> String {
    let title = escaped(title);
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n<p>{}</p>\n",
        include_str!("book.css"),
        escaped(PREFACE)
    );
    for Section { title: name, header, rows } in sections {
        let across = if header.len() == 2 && rows.len() > ROWS_A_PAGE / 2 { ACROSS } else { 1 };
        for (index, sheet) in rows.chunks(across * ROWS_A_PAGE).enumerate() {
            let continued = if index > 0 { " (continued)" } else { "" };
            let _ = writeln!(html, "<section>\n<h2>{name}{continued} <small>{title}</small></h2>\n<div>");
            for block in sheet.chunks(sheet.len().div_ceil(across).next_multiple_of(5)) {
                table(&mut html, header, block);
            }
            html.push_str("</div>\n</section>\n");
        }
    }
    html + "</body>\n</html>\n"
}
