//! A table for a browser.

use crate::diagnostics::message::Outcome;
use crate::diagnostics::observer::Reporter;
use crate::engine::loss::Content;
use crate::engine::spool::{self, Spool, TableWriter};
use crate::engine::stages::{Driver, Reads};
use crate::io::output::Output;
use crate::options::Format;
use crate::text::style::escaped;

const OPENING: &str = "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>Converted points</title>\n\
                       <style>table{border-collapse:collapse;font:14px sans-serif}th,td{border:1px solid #bbb;padding:2px 8px}</style>\n<table>\n";

pub const DRIVER: Driver = Driver {
    writes: &[(Format::Html, "html htm")],
    holds: Content::OF_TABLES,
    reads: Reads::Nothing,
    reading_options: &[],
    default_output: |_| Format::Html,
    create: |source, _, _| spool::target(source, Box::new(Page)),
};

struct Page;

fn row<'a>(tag: &str, cells: impl Iterator<Item = &'a str>) -> String {
    let cells: Vec<String> = cells.map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect();
    format!("<tr>{}</tr>\n", cells.concat())
}

impl TableWriter for Page {
    fn write(&mut self, spool: &mut Spool, output: &mut dyn Output, _: &mut Reporter<'_>) -> Outcome {
        write!(output, "{OPENING}{}", row("th", spool.columns().iter().map(|column| column.name.as_str())))?;
        spool.replay(|values, _| {
            Ok(output.write_all(row("td", values.iter().map(|value| value.text())).as_bytes())?)
        })?;
        Ok(output.write_all(b"</table>\n</html>\n")?)
    }
}
