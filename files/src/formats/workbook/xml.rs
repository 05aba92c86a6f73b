//! The XML of a worksheet's cells, and of the least workbook around them.

use std::fmt::Write as _;
use std::io::{BufWriter, Write};

use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::engine::stages::Value;
use crate::io::archive;
use crate::text::style::escaped;

pub const MAX_ROWS: u64 = 1 << 20;
pub const MAX_COLUMNS: usize = 1 << 14;
const MAX_TEXT: usize = 32_767;
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";

/// An attribute's value, whatever its prefix.
pub fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found =
        tag.attributes().flatten().find(|attribute| attribute.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

/// `A1` for the first row and column, which are 0.
pub fn reference(row: u32, column: usize) -> String {
    let letters = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1))
        .map(|rest| char::from(b'A' + (rest % 26) as u8));
    format!("{}{}", letters.collect::<Vec<_>>().into_iter().rev().collect::<String>(), row + 1)
}

pub fn column_of(reference: &str) -> Option<usize> {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0, |number, letter| 26 * number + usize::from(letter - b'A') + 1).checked_sub(1)
}

/// Excel's count of days, which is right from March 1900.
fn serial(date: &str) -> Option<f64> {
    let mut numbers =
        date.trim_end_matches('Z').split(['-', 'T', ':']).map(|number| number.parse::<f64>().ok());
    let [year, month, day] = [numbers.next()??, numbers.next()??, numbers.next()??];
    let time: f64 = numbers
        .zip([24.0, 1440.0, 86_400.0])
        .map(|(number, per_day)| Some(number? / per_day))
        .sum::<Option<f64>>()?;
    let (year, month) = if month < 3.0 { (year - 1.0, month + 9.0) } else { (year, month - 3.0) };
    let leap_days = (year / 4.0).floor() - (year / 100.0).floor() + (year / 400.0).floor();
    Some(365.0 * year + leap_days + ((153.0 * month + 2.0) / 5.0).floor() + day - 693_900.0 + time)
        .filter(|days| *days > 60.0 && date.len() >= 10)
}

/// Text as a cell holds it, where `_x000D_` stands for a control character.
fn cell_text(text: &str) -> String {
    let mut out = String::new();
    for (at, character) in text.char_indices() {
        let looks_escaped = text[at..].starts_with("_x") && text.as_bytes().get(at + 6) == Some(&b'_');
        if looks_escaped || character < ' ' && !matches!(character, '\t' | '\n') {
            let _ = write!(out, "_x{:04X}_", u32::from(character));
        } else {
            out.push(character);
        }
    }
    escaped(&out)
}

/// The styles that a new workbook has, by their index: a date, a date and time, and hours that count on past a day.
const DATE_STYLE: u32 = 1;
const DATE_AND_TIME_STYLE: u32 = 2;
pub const DURATION_STYLE: u32 = 3;
/// Numbers with four decimals, and with nine.
pub const LENGTH_STYLE: u32 = 4;
pub const DEGREES_STYLE: u32 = 5;

/// A cell to write. Text is never a formula.
pub struct Cell<'a> {
    pub row: u32,
    pub column: usize,
    pub value: Value<'a>,
    /// That of the sheet's own tags.
    pub prefix: &'a str,
    pub formula: Option<&'a str>,
    pub style: Option<u32>,
}

impl<'a> Cell<'a> {
    pub fn new(row: u32, column: usize, value: Value<'a>) -> Self {
        Self { row, column, value, prefix: "", formula: None, style: None }
    }

    pub fn write(&self, out: &mut String) -> Outcome {
        let Self { value, prefix, formula, .. } = *self;
        let text = value.text();
        let place = reference(self.row, self.column);
        let days = if matches!(value, Value::Date(_)) { serial(text) } else { None };
        let date_style = days.map(|_| if text.len() > 10 { DATE_AND_TIME_STYLE } else { DATE_STYLE });
        let style = self.style.or(date_style).map(|style| format!(" s=\"{style}\"")).unwrap_or_default();
        // A longer whole number would lose its last digits.
        let is_exact = || {
            text.len() <= 15
                || text.contains(['.', 'e', 'E']) && text.parse::<f64>().is_ok_and(f64::is_finite)
        };
        let (kind, content) = match (value, days) {
            (_, Some(days)) => ("", days.to_string()),
            (Value::Number(_), _) if is_exact() => ("", text.to_owned()),
            (Value::Boolean(is_true), _) => (" t=\"b\"", u8::from(is_true).to_string()),
            _ if text.len() > MAX_TEXT && text.encode_utf16().count() > MAX_TEXT => {
                let why = format!(
                    "is longer than the {MAX_TEXT} characters that a cell holds; write CSV or GeoJSON"
                );
                return RefusalKind::Format.refuse(format!("{} in {place} {why}", quoted(text)));
            }
            _ if formula.is_some() => (" t=\"str\"", cell_text(text)),
            _ if text.is_empty() && style.is_empty() => return Ok(()),
            _ if text.is_empty() => {
                let _ = write!(out, "<{prefix}c r=\"{place}\"{style}/>");
                return Ok(());
            }
            _ => {
                let text = format!("<{prefix}t xml:space=\"preserve\">{}</{prefix}t>", cell_text(text));
                let _ = write!(
                    out,
                    "<{prefix}c r=\"{place}\"{style} t=\"inlineStr\"><{prefix}is>{text}</{prefix}is></{prefix}c>"
                );
                return Ok(());
            }
        };
        let formula =
            formula.map(|formula| format!("<{prefix}f>{}</{prefix}f>", escaped(formula))).unwrap_or_default();
        let _ = write!(
            out,
            "<{prefix}c r=\"{place}\"{style}{kind}>{formula}<{prefix}v>{content}</{prefix}v></{prefix}c>"
        );
        Ok(())
    }
}

/// Writes a new workbook. `rows` writes the rows of the sheet with this index.
pub fn workbook(
    output: &mut dyn Write,
    names: &[String],
    mut rows: impl FnMut(usize, &mut dyn Write) -> Outcome,
) -> Outcome {
    let each = |text: &dyn Fn(usize, &str) -> String| {
        names.iter().enumerate().map(|(index, name)| text(index + 1, name)).collect::<String>()
    };
    let main = format!("xmlns=\"{SCHEMAS}/spreadsheetml/2006/main\"");
    let kind = "application/vnd.openxmlformats-officedocument.spreadsheetml";
    let link = |id: &str, kind: &str, target: &str| {
        format!(
            "<Relationship Id=\"{id}\" Type=\"{SCHEMAS}/officeDocument/2006/relationships/{kind}\" Target=\"{target}\"/>"
        )
    };
    let links = |links: String| {
        format!("<Relationships xmlns=\"{SCHEMAS}/package/2006/relationships\">{links}</Relationships>")
    };
    let part = |name: &str, content_type: &str| {
        format!("<Override PartName=\"/xl/{name}.xml\" ContentType=\"{kind}.{content_type}+xml\"/>")
    };
    let types = part("workbook", "sheet.main")
        + &part("styles", "styles")
        + &each(&|number, _| part(&format!("worksheets/sheet{number}"), "worksheet"));
    let sheets = each(&|number, name| {
        format!("<sheet name=\"{}\" sheetId=\"{number}\" r:id=\"s{number}\"/>", escaped(name))
    });
    let formats = [0, 14, 22, 46, 164, 165].map(|format| format!("<xf numFmtId=\"{format}\" fontId=\"0\" fillId=\"0\" borderId=\"0\" xfId=\"0\" applyNumberFormat=\"1\"/>")).concat();
    let parts = [
        (
            "[Content_Types].xml",
            format!(
                "<Types xmlns=\"{SCHEMAS}/package/2006/content-types\"><Default Extension=\"xml\" ContentType=\"application/xml\"/>\
             <Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>{types}</Types>"
            ),
        ),
        ("_rels/.rels", links(link("w", "officeDocument", "xl/workbook.xml"))),
        (
            "xl/workbook.xml",
            format!(
                "<workbook {main} xmlns:r=\"{SCHEMAS}/officeDocument/2006/relationships\"><sheets>{sheets}</sheets></workbook>"
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            links(
                link("t", "styles", "styles.xml")
                    + &each(&|number, _| {
                        link(&format!("s{number}"), "worksheet", &format!("worksheets/sheet{number}.xml"))
                    }),
            ),
        ),
        (
            "xl/styles.xml",
            format!(
                "<styleSheet {main}><numFmts count=\"2\"><numFmt numFmtId=\"164\" formatCode=\"0.0000\"/>\
             <numFmt numFmtId=\"165\" formatCode=\"0.000000000\"/></numFmts><fonts count=\"1\"><font><sz val=\"11\"/><name val=\"Calibri\"/></font></fonts><fills count=\"2\"><fill>\
             <patternFill patternType=\"none\"/></fill><fill><patternFill patternType=\"gray125\"/></fill></fills><borders count=\"1\"><border/></borders>\
             <cellStyleXfs count=\"1\"><xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" borderId=\"0\"/></cellStyleXfs><cellXfs count=\"6\">{formats}</cellXfs>\
             <cellStyles count=\"1\"><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles></styleSheet>"
            ),
        ),
    ];
    archive::write(output, |archive| {
        for (name, content) in parts {
            archive::start(archive, name)?;
            write!(archive, "{DECLARATION}{content}")?;
        }
        for index in 0..names.len() {
            archive::start(archive, &format!("xl/worksheets/sheet{}.xml", index + 1))?;
            let mut sheet = BufWriter::with_capacity(1 << 16, &mut *archive);
            write!(
                sheet,
                "{DECLARATION}<worksheet {main}><sheetFormatPr baseColWidth=\"15\" defaultRowHeight=\"15\"/><sheetData>"
            )?;
            rows(index, &mut sheet)?;
            sheet.write_all(b"</sheetData></worksheet>")?;
            sheet.flush()?;
        }
        Ok(())
    })
}
