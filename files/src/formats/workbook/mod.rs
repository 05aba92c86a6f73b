//! Workbooks. An `.xls` or an `.ods` is first written as an `.xlsx`, and an `.xlsx` is written by adding cells
//! to the one sheet's XML, so that everything else in it stays as it was.

mod create;
mod formula;
mod kind;
mod limits;
mod patch;
mod read;
mod rewrite;
mod sheet_layout;
mod xls_ods;
pub mod xml;

use std::io::{Read, Seek};
use std::sync::Arc;

use calamine::{Reader, Xlsx};

use self::create::NewWorkbook;
use self::kind::Kind;
use self::read::{Cells, Rows};
use crate::diagnostics::message::{Outcome, RefusalKind, counted, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{Wording, option_value, wording};
use crate::engine::loss::{Content, Found};
use crate::engine::spool;
use crate::engine::stages::{Driver, Reads};
use crate::engine::stages::{RecordNoun, Request, Source};
use crate::engine::statements::Statement;
use crate::io::archive;
use crate::io::input::Input;
use crate::options::Format;
use crate::table::{self, Columns, Located, Table};

pub const DRIVER: Driver = Driver {
    writes: &[(Format::Workbook, "xlsx")],
    holds: Content::OF_TABLES,
    reads: Reads::Binary { recognises: kind::is_workbook, open },
    reading_options: &["sheet", "decimal-mark"],
    default_output: |_| Format::Delimited,
    create: |source, _, _| spool::target(source, Box::new(NewWorkbook)),
};

/// How many sheets an `.xlsx` has.
#[cfg(feature = "disk")]
pub fn count_sheets(file: std::fs::File) -> usize {
    let entries = archive::open(file).and_then(|archive| archive::entries(&archive)).unwrap_or_default();
    entries
        .iter()
        .filter(|(name, _)| {
            name.strip_prefix("xl/worksheets/").is_some_and(|rest| !rest.is_empty() && !rest.contains('/'))
        })
        .count()
}

fn list(names: &[String]) -> Wording {
    Wording::join(names.iter().take(10).map(|name| option_value("sheet", name)), " or ")
}

/// The sheet that the user names, or else the one that has coordinates.
fn find_sheet<R: Read + Seek>(
    book: &mut Xlsx<R>,
    job: &crate::engine::job::Job,
    columns: Option<&Columns>,
) -> Outcome<String> {
    let is_sheet = |sheet: &&calamine::Sheet| sheet.typ == calamine::SheetType::WorkSheet;
    let names: Vec<String> =
        book.sheets_metadata().iter().filter(is_sheet).map(|sheet| sheet.name.clone()).collect();
    if let Some(wanted) = &job.options.sheet {
        let found = names.iter().find(|name| name.trim().eq_ignore_ascii_case(wanted.trim())).cloned();
        return found.ok_or_else(|| {
            RefusalKind::Options
                .because(wording![format!("there is no sheet {}; give ", quoted(wanted)), list(&names)])
        });
    }
    // Named coordinates count whether they fit or not, and unnamed numbers only if they do.
    let mut sure = Vec::new();
    let mut possible = Vec::new();
    for name in &names {
        let cells = Cells::read(book, name, true)?;
        let sample = cells.sample(job.from_degrees);
        let Some(Located { placements, quality }) =
            table::locate(&sample, columns).filter(|found| found.quality.rows_with_coordinates > 0)
        else {
            continue;
        };
        let fits = || {
            table::choose(&sample, &placements, job)
                .err()
                .is_none_or(|refusal| refusal.kind != RefusalKind::NoFit)
        };
        if quality.is_named || fits() {
            sure.push(name.clone());
        } else {
            possible.push(name.clone());
        }
    }
    if sure.len() > 1 {
        return RefusalKind::Ambiguous
            .refuse(wording![format!("{} sheets have coordinates; give ", sure.len()), list(&sure)]);
    }
    sure.into_iter().chain(possible).chain(names).next().ok_or_else(|| read::damaged("it has no sheet"))
}

/// What the first rows of the named sheet, or of the only one, say of their system.
fn statements<R: Read + Seek>(book: &mut Xlsx<R>, request: &Request<'_>) -> Outcome<Vec<Statement>> {
    let mut names = book.sheet_names();
    names.retain(|name| {
        request.options.sheet.as_ref().is_none_or(|wanted| name.trim().eq_ignore_ascii_case(wanted.trim()))
    });
    let [name] = &names[..] else { return Ok(Vec::new()) };
    let cells = Cells::read(book, name, true)?;
    let lines: Vec<String> =
        cells.sample(false).rows_from(0).take(20).map(|row| row.values().join("\t")).collect();
    Ok(table::system_in_text(lines.join("\n").as_bytes()).into_iter().collect())
}

fn open<'a>(input: Input<'a>, request: &Request<'_>, reporter: &mut Reporter<'_>) -> Outcome<Source<'a>> {
    let mut file = archive::with_slashes(input.bytes.into_file(&[])?)?;
    let kind = Kind::of(&mut file)?;
    let keeps_format = request.format == Format::Workbook;
    limits::check(&mut file, kind)?;
    let mut found = Vec::new();
    if kind != Kind::Xlsx {
        let (copy, untranslated) = xls_ods::as_xlsx(file, kind)?;
        file = Box::new(copy);
        if keeps_format {
            found.push(Found::new(
                Content::Metadata,
                "the formatting, names, charts, comments and macros; every sheet's values are kept",
            ));
            let formulas = format!(
                "{} that an .xlsx may spell otherwise; their values are kept",
                counted(untranslated, "formula")
            );
            found.extend((untranslated > 0).then(|| Found::new(Content::Metadata, formulas)));
        }
    }
    let mut book = Xlsx::new(std::io::BufReader::new(&mut file)).map_err(read::damaged)?;
    let job = request.job(&statements(&mut book, request)?, reporter)?;
    let columns =
        job.options.columns.as_deref().map(|spec| Columns::parse(spec, job.from_degrees)).transpose()?;
    let name = find_sheet(&mut book, &job, columns.as_ref())?;
    let cells = Cells::read(&mut book, &name, false)?;
    let others = book.sheet_names().len() - 1;
    drop(book);

    let sample = cells.sample(job.from_degrees);
    let located = table::locate(&sample, columns.as_ref()).ok_or_else(|| {
        let first_row = sample.rows_from(0).next().map(|row| row.values().join(", ")).unwrap_or_default();
        Located::nothing(first_row.as_bytes(), columns.as_ref(), job.from_degrees)
    })?;
    let chosen = table::choose(&sample, &located.placements, &job)?;
    if others > 0 {
        reporter.notice(format!("reading the sheet {}", quoted(&name)));
        found.push(Found::new(Content::OtherLayers, counted(others as u64, "other sheet")));
    }
    if !cells.formula_columns.is_empty() {
        found.push(Found::new(Content::Formulas, "the formulas; their values are kept"));
    }
    let table = Arc::new(Table::new(job, &sample, chosen, columns.as_ref(), reporter)?);
    let same_format = keeps_format
        .then(|| patch::target(archive::open(file)?, &name, &table, &cells, reporter))
        .transpose()?;
    let preamble = table.preamble_of(&sample).0;
    let source = table.source(
        Box::new(cells.into_reader(&preamble)),
        Arc::new(Rows(Arc::clone(&table))),
        same_format,
        RecordNoun::Rows,
    );
    Ok(Source { found, ..source })
}
