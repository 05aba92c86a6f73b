//! A workbook of plain formulas. Each named value has a column, to the right of the results.

use std::collections::BTreeMap;
use std::io::Write;

use super::Syntax;
use crate::diagnostics::message::Outcome;
use crate::emit::expression::Expr;
use crate::emit::program::{Function, Program, Statement};
use crate::engine::stages::Value;
use crate::formats::workbook::xml::{self, Cell, DEGREES_STYLE, LENGTH_STYLE, reference};

const ROWS: u32 = 1000;
/// Columns A to D have the inputs and the results, and E is left for the user.
const FIRST_WORKING_COLUMN: usize = 5;

/// The formulas of one row.
struct Row<'a> {
    program: &'a Program,
    index: u32,
    columns: BTreeMap<&'a str, usize>,
}

impl Syntax for Row<'_> {
    /// Excel reads 15 digits of a number, and drops the rest without rounding.
    fn number(&self, number: f64) -> String {
        let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
        let text = format!("{rounded:?}").to_uppercase();
        text.strip_suffix(".0").unwrap_or(&text).to_owned()
    }

    fn name(&self, name: &str) -> String {
        reference(self.index, self.columns[name])
    }

    fn floor(&self, number: &str) -> String {
        format!("INT({number})")
    }

    fn choose(&self, test: &str, then: &str, otherwise: &str) -> String {
        format!("IF({test},{then},{otherwise})")
    }

    fn node(&self, table: usize, place: &Expr) -> String {
        let column = reference(0, table).replace('1', "");
        let last = self.program.tables[table].values.len() + 1;
        format!("INDEX(Nodes!${column}$2:${column}${last},{}+1)", self.expr(place))
    }

    fn combine(&self, tests: &[String], needs_all: bool) -> String {
        format!("{}({})", if needs_all { "AND" } else { "OR" }, tests.join(","))
    }
}

/// The label and the formula of each column from C on. A check is 1 while all is well, and otherwise blank.
fn formulas(program: &Program, function: &Function, row: u32) -> Vec<(String, String)> {
    let columns = function.parameters.iter().copied().zip(0..).collect();
    let mut syntax = Row { program, index: row, columns };
    let inputs = format!("{}:{}", reference(row, 0), reference(row, 1));
    let mut working = vec![("are_numbers".to_owned(), format!("IF(COUNT({inputs})=2,1,\"\")"))];
    let mut check = reference(row, FIRST_WORKING_COLUMN);
    for statement in &function.body {
        let column = FIRST_WORKING_COLUMN + working.len();
        let guarded = |formula: String| format!("IF({check}=1,{},\"\")", formula.replace(' ', ""));
        match statement {
            Statement::Let(name, value) => {
                working.push((name.clone(), guarded(syntax.expr(value))));
                syntax.columns.insert(name, column);
            }
            Statement::Require(test) => {
                working
                    .push(("is_inside".to_owned(), guarded(syntax.choose(&syntax.test(test), "1", "\"\""))));
                check = reference(row, column);
            }
            Statement::Comment(_) | Statement::Call { .. } | Statement::Weigh { .. } => {}
        }
    }
    let failure = format!(
        "IF(COUNTBLANK({inputs})=2,\"\",IF(COUNT({inputs})=2,\"outside the area\",\"needs two numbers\"))"
    );
    let results = function.results.iter().map(|result| {
        (String::new(), format!("IF({check}=1,{},{failure})", syntax.expr(result).replace(' ', "")))
    });
    results.chain([(String::new(), String::new())]).chain(working).collect()
}

fn write_row<'a>(sheet: &mut dyn Write, row: u32, cells: impl IntoIterator<Item = Cell<'a>>) -> Outcome {
    let mut text = String::new();
    cells.into_iter().try_for_each(|cell| cell.write(&mut text))?;
    Ok(write!(sheet, "<row r=\"{}\">{text}</row>", row + 1)?)
}

fn write_texts<'a>(sheet: &mut dyn Write, row: u32, texts: impl IntoIterator<Item = &'a str>) -> Outcome {
    write_row(
        sheet,
        row,
        texts.into_iter().enumerate().map(|(column, text)| Cell::new(row, column, Value::Text(text))),
    )
}

fn conversion_sheet(sheet: &mut dyn Write, program: &Program, labels: &[String]) -> Outcome {
    let function = program.inlined();
    let first = formulas(program, &function, 1);
    let working_labels = first.iter().skip(2).map(|(label, _)| label.as_str());
    write_texts(sheet, 0, labels.iter().map(String::as_str).chain(working_labels))?;
    let result_style = if program.outputs[0] == "lat" { DEGREES_STYLE } else { LENGTH_STYLE };
    for row in 1..=ROWS {
        let formulas = formulas(program, &function, row);
        let cells = formulas.iter().zip(2..).filter(|((_, formula), _)| !formula.is_empty());
        write_row(
            sheet,
            row,
            cells.map(|((_, formula), column)| Cell {
                formula: Some(formula),
                style: (column < 4).then_some(result_style),
                ..Cell::new(row, column, Value::Text(""))
            }),
        )?;
    }
    Ok(())
}

fn nodes_sheet(sheet: &mut dyn Write, program: &Program) -> Outcome {
    write_texts(sheet, 0, program.tables.iter().map(|table| table.about.as_str()))?;
    let longest = program.tables.iter().map(|table| table.values.len()).max().unwrap_or(0);
    for (index, row) in (0..longest).zip(1..) {
        let numbers: Vec<(usize, String)> = (program.tables.iter().enumerate())
            .filter_map(|(column, table)| Some((column, (*table.values.get(index)?)?.to_string())))
            .collect();
        write_row(
            sheet,
            row,
            numbers.iter().map(|(column, number)| Cell::new(row, *column, Value::Number(number))),
        )?;
    }
    Ok(())
}

pub fn usage(program: &Program) -> String {
    format!(
        "On the first sheet, put {} in columns A and B. C and D give {}, or say why not. For more than {ROWS} rows, fill a whole row down.",
        program.main.parameters.join(" and "),
        program.outputs.join(" and ")
    )
}

/// `labels` head the columns A to D.
pub fn print(program: &Program, header: &[(&str, String)], labels: &[String]) -> Outcome<Vec<u8>> {
    let sheets = ["Convert", "About", "Nodes"].map(str::to_owned);
    let mut bytes = Vec::new();
    xml::workbook(&mut bytes, &sheets[..2 + usize::from(!program.tables.is_empty())], |index, sheet| {
        match index {
            0 => conversion_sheet(sheet, program, labels),
            1 => header
                .iter()
                .zip(0..)
                .try_for_each(|((label, text), row)| write_texts(sheet, row, [*label, text])),
            _ => nodes_sheet(sheet, program),
        }
    })?;
    Ok(bytes)
}
