//! A workbook from another format.

use super::xml::{self, MAX_COLUMNS, MAX_ROWS};
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::engine::spool::{Spool, TableWriter};
use crate::engine::stages::Value;
use crate::io::output::Output;

pub struct NewWorkbook;

impl TableWriter for NewWorkbook {
    fn write(&mut self, spool: &mut Spool, output: &mut dyn Output, _: &mut Reporter<'_>) -> Outcome {
        let columns = spool.columns();
        if spool.rows >= MAX_ROWS || columns.len() > MAX_COLUMNS {
            let size = format!("{} rows of {}", spool.rows + 1, columns.len());
            return RefusalKind::Format.refuse(format!(
                "a sheet holds {MAX_ROWS} rows of {MAX_COLUMNS} cells, and the output has {size}; write CSV"
            ));
        }
        xml::workbook(output, &["Points".to_owned()], |_, sheet| {
            let mut row = 0;
            let mut write = |values: &[Value<'_>]| {
                let mut cells = String::new();
                values
                    .iter()
                    .enumerate()
                    .try_for_each(|(column, value)| xml::Cell::new(row, column, *value).write(&mut cells))?;
                row += 1;
                Ok(write!(sheet, "<row r=\"{row}\">{cells}</row>")?)
            };
            write(&columns.iter().map(|column| Value::Text(&column.name)).collect::<Vec<_>>())?;
            spool.replay(|values, _| write(values))
        })
    }
}
