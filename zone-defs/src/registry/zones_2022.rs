//! The zones of 2022, from NGS's table. To update them, replace `zones/2022.csv` and the date here, and review the
//! snapshot.

use std::sync::LazyLock;

use super::states;
use super::zone_row::ZoneRow;
use crate::definition::entry::{Entry, Layer};
use crate::definition::{Definition, DefinitionError};
use crate::{Area, Datum, Frame, Spcs, Unit};

const TABLE: &str = include_str!("../../zones/2022.csv");

/// What every use of these zones says.
pub const BETA_NOTICE: &str =
    "the zones of 2022 are NGS's beta values, from its tables of 1 June 2026, and may yet change";

/// Every zone, by its code.
pub static ZONES: LazyLock<Vec<Entry>> = LazyLock::new(|| TABLE.lines().skip(1).map(entry).collect());

fn cells(row: &str) -> [&str; 16] {
    let mut cells = row.split(',');
    [(); 16].map(|()| cells.next().unwrap_or_default())
}

fn entry(row: &'static str) -> Entry {
    let [ngs_code, abbreviation, title, layer, frame, ..] = cells(row);
    let words =
        title.split(|c: char| !c.is_ascii_alphanumeric() && c != '\'').filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_").replace('\'', "").to_ascii_lowercase();
    // An abbreviation starts with its state's postal code, or with two, as in `PRVI`.
    let prefix = if layer == "special_use" { "" } else { abbreviation.split('_').next().unwrap_or_default() };
    let codes = [prefix.get(..2), prefix.get(2..)].into_iter().flatten();
    let states: Vec<&str> = codes.filter_map(states::find).map(|(code, _)| code).collect();
    Entry {
        system: Spcs::Of2022,
        name: name.leak(),
        ngs_code,
        // The definition is refused if this is not the row's frame.
        datum: Datum::from_name(frame).unwrap_or(Datum::Nad83),
        states: states.leak(),
        epsg: &[],
        text: row,
        printed: "",
    }
}

pub(super) fn definition(entry: &'static Entry) -> Result<Definition, DefinitionError> {
    let [.., frame, kind, lat, lon, azimuth, scale, x, y, west, south, east, north] = cells(entry.text);
    if entry.datum.spcs() != Spcs::Of2022 {
        return Err(DefinitionError::new(format!(
            "zones/2022.csv: {frame}, of {}, is no frame of 2022",
            entry.ngs_code
        )));
    }
    let row = ZoneRow {
        name: entry.name,
        kind,
        origin: [lat, lon],
        scale,
        azimuth,
        false_origin: [x, y],
        unit: "m",
        area: [south, north, west, east],
        ..ZoneRow::default()
    };
    Ok(Definition {
        entry: Some(entry),
        state_foot: Some(Unit::InternationalFoot),
        source: Some("Parameters and bounds: NGS's beta tables.".to_owned()),
        ..row.definition(Frame::Plain(entry.datum))?
    })
}

/// Whether a zone may hold a place in a state. Only its box is known, so it may not after all.
pub fn may_hold(entry: &'static Entry, state: &str, place: &Area) -> bool {
    let is_of_state = entry.states.contains(&state);
    if entry.layer() == Some(Layer::Statewide) {
        return is_of_state;
    }
    // The box is read from the row, since identifying a file asks this of every point.
    let [.., west, south, east, north] = cells(entry.text).map(|cell| cell.parse().unwrap_or(f64::NAN));
    (is_of_state || entry.states.is_empty()) && Area::new(south, north, west, east).overlaps(place)
}

/// The zones that may hold a place in a state, the statewide one first and the most local last.
pub fn that_may_hold(state: &str, place: &Area) -> Vec<&'static Entry> {
    let mut zones: Vec<&Entry> = ZONES.iter().filter(|entry| may_hold(entry, state, place)).collect();
    zones.sort_by_key(|entry| entry.layer());
    zones
}
