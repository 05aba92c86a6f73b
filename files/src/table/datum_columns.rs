//! Columns that state each row's datum, as the exports of wells, gauges and specimens have.

use std::collections::HashMap;

use stateplane::runtime::System;

use super::claims;
use super::row::Row;
use crate::diagnostics::message::quoted;
use crate::diagnostics::wording::{Wording, option, wording};
use crate::text::column_names::{has_word, words};

const OF_HEIGHTS: &str = "vertical vert v z alt altitude elev elevation height depth tidal tide gage gauge";

pub struct DatumColumns {
    columns: Vec<(usize, String)>,
    /// What each of the sample's cells says, since most rows repeat one of them.
    known: HashMap<Vec<u8>, Option<(&'static str, bool)>>,
}

impl DatumColumns {
    pub fn find(names: &[String], data: &[Row<'_>], from: &System) -> Option<Self> {
        let is_datum = |(_, name): &(usize, String)| {
            let words = words(name);
            words.iter().any(|word| word.contains("datum")) && !has_word(&words, OF_HEIGHTS)
        };
        let columns: Vec<_> = names.iter().cloned().enumerate().filter(is_datum).take(8).collect();
        let cells = data.iter().flat_map(|row| columns.iter().map(move |(column, _)| (row, *column)));
        let known = cells
            .map(|(row, column)| (row.raw(column).to_vec(), claims::weigh_cell(&row.value(column), from)))
            .collect();
        (!columns.is_empty()).then_some(Self { columns, known })
    }

    /// Why a row may be on another datum. Two pairs may have a column each, so one that agrees is enough.
    pub fn doubt(&self, row: Row<'_>, from: &System) -> Option<impl FnOnce() -> Wording> {
        let mut conflict = None;
        for (column, name) in &self.columns {
            let known = self.known.get(row.raw(*column)).copied();
            match known.unwrap_or_else(|| claims::weigh_cell(&row.value(*column), from)) {
                Some((_, true)) => return None,
                Some((said, false)) => conflict = conflict.or(Some((name, said))),
                None => {}
            }
        }
        let (name, said) = conflict?;
        Some(move || {
            wording![
                format!("the column {} says {said}, but ", quoted(name)),
                option("from"),
                format!(" is {from}; convert the rows of each datum apart")
            ]
        })
    }
}
