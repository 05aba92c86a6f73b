//! Columns that state each row's datum, system or unit, as the exports of receivers, wells and gauges have.

use std::collections::HashMap;

use stateplane::Unit;
use stateplane::runtime::System;

use crate::diagnostics::message::quoted;
use crate::diagnostics::wording::{Wording, option, wording};
use crate::engine::statements::Claim;
use crate::table::claims;
use crate::table::row::Row;
use crate::text::column_names::{has_word, length_unit, letters, words};

const OF_HEIGHTS: &str = "vertical vert v z alt altitude elev elevation height";
const OF_OTHER_LEVELS: &str = "depth tidal tide gage gauge accuracy antenna";
const OF_COORDINATES: &str = "xy coord coords coordinate coordinates horizontal horiz linear map grid";
const SYSTEM_NAMES: [&str; 12] = [
    "csname",
    "cs",
    "crs",
    "srs",
    "coordinatesystem",
    "coordsys",
    "coordsystem",
    "projection",
    "spatialreference",
    "zone",
    "epsg",
    "srid",
];

/// What a column states.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Datum,
    System,
    /// A system, by its EPSG number alone.
    Code,
    Unit,
    VerticalDatum,
    HeightUnit,
}

struct Column {
    index: usize,
    name: String,
    subject: Subject,
    /// For each of the sample's cells that says anything, what it says against the source. Most rows repeat one.
    known: HashMap<Vec<u8>, Finding>,
}

#[derive(Clone)]
enum Finding {
    Silent,
    Agrees,
    Contradicts(String),
}

pub struct StatingColumns(Vec<Column>);

/// `is_beside` says that the column follows the coordinates, so that a bare `units` is theirs.
fn subject(name: &str, is_beside: bool) -> Option<Subject> {
    let words = words(name);
    let letters = letters(name);
    let is_datum = words.iter().any(|word| word.contains("datum"));
    let is_unit = has_word(&words, "unit units");
    Some(match (is_datum, is_unit, has_word(&words, OF_HEIGHTS)) {
        _ if has_word(&words, OF_OTHER_LEVELS) => return None,
        (true, _, true) => Subject::VerticalDatum,
        (true, ..) => Subject::Datum,
        (_, true, true) => Subject::HeightUnit,
        (_, true, _) if has_word(&words, OF_COORDINATES) || is_beside && words.len() == 1 => Subject::Unit,
        _ if matches!(letters.as_str(), "epsg" | "srid" | "epsgcode") => Subject::Code,
        _ if SYSTEM_NAMES.contains(&letters.as_str()) => Subject::System,
        _ => return None,
    })
}

impl Column {
    fn weigh(&self, cell: &str, from: &System) -> Finding {
        let claims: Vec<Claim> = match self.subject {
            Subject::Code if cell.parse::<u32>().is_ok() => claims::of_cell(&format!("EPSG:{cell}"), from),
            Subject::System if cell.parse::<u32>().is_ok() => Vec::new(),
            Subject::Datum | Subject::System | Subject::Code => claims::of_cell(cell, from),
            Subject::Unit => claims::unit(cell).filter(|_| !from.is_geographic()).into_iter().collect(),
            Subject::VerticalDatum => claims::of_heights(cell).into_iter().collect(),
            Subject::HeightUnit => Vec::new(),
        };
        match claims.iter().find(|claim| !claim.holds_for(from)) {
            Some(Claim::System(_)) => Finding::Contradicts(quoted(cell)),
            Some(claim) => Finding::Contradicts(claim.to_string()),
            None if claims.is_empty() => Finding::Silent,
            None => Finding::Agrees,
        }
    }

    fn finding(&self, row: Row<'_>, from: &System) -> Finding {
        self.known
            .get(row.raw(self.index))
            .cloned()
            .unwrap_or_else(|| self.weigh(&row.value(self.index), from))
    }
}

impl StatingColumns {
    /// `after_coordinates` is the first column past the coordinates.
    pub fn find(names: &[String], data: &[Row<'_>], from: &System, after_coordinates: usize) -> Option<Self> {
        let column = |(index, name): (usize, &String)| {
            let subject = subject(name, (after_coordinates..after_coordinates + 2).contains(&index))?;
            let mut column = Column { index, name: name.clone(), subject, known: HashMap::new() };
            for row in data {
                let finding = column.finding(*row, from);
                column.known.insert(row.raw(index).to_vec(), finding);
            }
            // A `zone` is as often a zoning district.
            let is_silent = column.known.values().all(|finding| matches!(finding, Finding::Silent));
            (!is_silent || subject != Subject::System).then_some(column)
        };
        let columns: Vec<Column> = names.iter().enumerate().filter_map(column).take(8).collect();
        (!columns.is_empty()).then_some(Self(columns))
    }

    fn about(&self, subject: Subject) -> impl Iterator<Item = &Column> {
        self.0.iter().filter(move |column| column.subject == subject)
    }

    pub fn has_height_units(&self) -> bool {
        self.about(Subject::HeightUnit).chain(self.about(Subject::Unit)).next().is_some()
    }

    /// The unit that a row gives for its height.
    pub fn height_unit(&self, row: Row<'_>, usual: Unit, has_unit: bool) -> Option<Unit> {
        let general = (!has_unit).then(|| self.about(Subject::Unit)).into_iter().flatten();
        self.about(Subject::HeightUnit)
            .chain(general)
            .find_map(|column| length_unit(&row.value(column.index), Some(usual)))
    }

    /// Why a row may be in another system, once for each subject. Two pairs of coordinates may have a column each,
    /// so one that agrees is enough.
    pub fn doubts(&self, row: Row<'_>, from: &System, has_height: bool) -> Vec<Wording> {
        let subjects = [Subject::Datum, Subject::System, Subject::Code, Subject::Unit];
        let doubt = |subject| {
            let mut conflict = None;
            for column in self.about(subject) {
                match column.finding(row, from) {
                    Finding::Agrees => return None,
                    Finding::Contradicts(stated) => conflict = conflict.or(Some((&column.name, stated))),
                    Finding::Silent => {}
                }
            }
            let (name, stated) = conflict?;
            let remedy = if subject == Subject::Datum { "datum" } else { "system" };
            Some(wording![
                format!("the column {} says {stated}, but ", quoted(name)),
                option("from"),
                format!(" is {from}; convert the rows of each {remedy} apart")
            ])
        };
        subjects.into_iter().chain(has_height.then_some(Subject::VerticalDatum)).filter_map(doubt).collect()
    }

    /// The columns that would be false beside replaced coordinates, each with what it should then say.
    pub fn rewritten(&self, to: &System, replaces_heights: bool) -> Vec<(usize, String)> {
        let text = |column: &Column| {
            let states_anything = column.known.values().any(|finding| !matches!(finding, Finding::Silent));
            Some(match column.subject {
                Subject::HeightUnit if replaces_heights => {
                    to.height_unit().or(to.unit()).unwrap_or(Unit::Metre).symbol().to_owned()
                }
                _ if !states_anything => return None,
                Subject::VerticalDatum if replaces_heights => to.heights()?.reference.to_string(),
                Subject::VerticalDatum | Subject::HeightUnit => return None,
                Subject::Datum if to.is_wgs84() => "WGS84".to_owned(),
                Subject::Datum => {
                    to.base().registered_name().map_or_else(|| to.base().to_string(), str::to_owned)
                }
                Subject::Code => to
                    .code()
                    .and_then(|code| code.strip_prefix("EPSG:"))
                    .map_or_else(|| to.to_string(), str::to_owned),
                Subject::System => to.registered_name().map_or_else(|| to.to_string(), str::to_owned),
                Subject::Unit => to.unit().map_or("degrees", Unit::symbol).to_owned(),
            })
        };
        self.0.iter().filter_map(|column| Some((column.index, text(column)?))).collect()
    }
}
