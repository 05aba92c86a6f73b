//! The datum step of a transform.

use super::{Options, SetupError, System};
#[cfg(feature = "nadcon")]
use crate::nadcon::{GridFile, Grids, search_folders};
use crate::{Datum, Error};

#[cfg(feature = "nadcon")]
#[derive(Debug)]
pub(super) struct DatumStep {
    grids: Grids,
    to_nad83: bool,
    /// Whether a position that the zones accept may still lie where a grid is missing.
    pub is_partial: bool,
}

/// Without the feature there is no such step.
#[cfg(not(feature = "nadcon"))]
#[derive(Debug)]
pub(super) struct DatumStep {
    pub is_partial: bool,
    never: std::convert::Infallible,
}

/// The older of two different datums, and whether it is the source.
fn old_datum(from: Datum, to: Datum) -> Result<(Datum, bool), SetupError> {
    let is_old = |datum: Datum| datum != Datum::Nad83 && datum.epsg().is_some();
    match (from, to) {
        (old, Datum::Nad83) if is_old(old) => Ok((old, true)),
        (Datum::Nad83, old) if is_old(old) => Ok((old, false)),
        _ if is_old(from) && is_old(to) => Err(SetupError::new(format!(
            "{from} and {to} cover different places, so no position is on both; \
             for latitude and longitude name the zone's own datum, or nad83"
        ))),
        _ => Err(SetupError::new(format!(
            "there is no shift from {from} to {to}; keep to one of them, as `{}` does",
            to.symbol()
        ))),
    }
}

#[cfg(feature = "nadcon")]
impl DatumStep {
    pub fn new(from: &System, to: &System, options: &Options) -> Result<Self, SetupError> {
        let (datum, to_nad83) = old_datum(from.datum(), to.datum())?;
        let zone = from.zone().or(to.zone());
        let is_near = |file: &&GridFile| {
            zone.map(|zone| zone.area().centre()).is_none_or(|[lat, lon]| {
                file.area().widened(1.0).contains(lat, stateplane_defs::wrap_degrees(lon))
            })
        };
        let needed: Vec<&GridFile> = GridFile::of(datum).filter(is_near).collect();
        if let (Some(zone), []) = (zone, &needed[..]) {
            let old = GridFile::ALL.iter().find(is_near).map_or(Datum::Nad83, GridFile::datum);
            return Err(SetupError::new(format!(
                "the shift between {datum} and NAD83 does not cover {}; use `{}` there",
                zone.label(),
                old.symbol()
            )));
        }
        let grids = Grids::find(&needed, &search_folders(options.grids.as_deref()))?;
        Ok(Self { is_partial: grids.files().count() < needed.len(), grids, to_nad83 })
    }

    #[inline]
    pub fn apply(&self, position: [f64; 2]) -> Result<[f64; 2], Error> {
        if self.to_nad83 { self.grids.forward(position) } else { self.grids.reverse(position) }
    }

    pub fn describe(&self) -> String {
        let names: Vec<&str> = self.grids.files().map(GridFile::name).collect();
        let ends =
            self.grids.files().next().map(|file| [file.datum().to_string(), file.realisation().to_owned()]);
        let [old, new] = ends.unwrap_or_default();
        let (from, to) = if self.to_nad83 { (old, new) } else { (new, old) };
        format!("{from} to {to} by NADCON 5 with {}", names.join(" or "))
    }

    pub fn realisation(&self) -> Option<&'static str> {
        self.grids.files().next().map(GridFile::realisation)
    }
}

#[cfg(not(feature = "nadcon"))]
impl DatumStep {
    pub fn new(from: &System, to: &System, _: &Options) -> Result<Self, SetupError> {
        let (datum, _) = old_datum(from.datum(), to.datum())?;
        Err(SetupError::new(format!(
            "the shift between {datum} and NAD83 needs the crate's feature `nadcon`"
        )))
    }

    pub fn apply(&self, _: [f64; 2]) -> Result<[f64; 2], Error> {
        match self.never {}
    }

    pub fn describe(&self) -> String {
        match self.never {}
    }

    pub fn realisation(&self) -> Option<&'static str> {
        match self.never {}
    }
}
