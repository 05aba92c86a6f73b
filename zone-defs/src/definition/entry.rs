//! A state plane zone's place in the catalog.

use crate::{Datum, Spcs, Unit};

/// A bundled definition file, with what the build script read from it.
#[derive(Debug, PartialEq)]
pub struct Entry {
    /// The system that it is a zone of.
    pub system: Spcs,
    /// The file's name without its ending.
    pub name: &'static str,
    /// Four digits, or six in the system of 2022.
    pub ngs_code: &'static str,
    /// The datum that its file states.
    pub datum: Datum,
    /// The postal codes of the states that it serves.
    pub states: &'static [&'static str],
    /// Its EPSG codes, each with its unit. A deprecated code has none.
    pub epsg: &'static [(u32, Option<Unit>)],
    /// The file, or its row in the table of 2022.
    pub text: &'static str,
    /// The radii that its book prints, as CSV. Empty when the book is not at hand.
    pub printed: &'static str,
}

/// The part that a zone of 2022 has in its state's design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    /// The one zone for a whole state.
    Statewide,
    /// One of several zones that together cover a state.
    Complete,
    /// One of the zones that cover part of a state.
    Partial,
    /// A zone for a place that lies in several states, or in none.
    SpecialUse,
}

impl Entry {
    fn cell_of_2022(&self, index: usize) -> Option<&'static str> {
        if self.system == Spcs::Of2022 { self.text.split(',').nth(index) } else { None }
    }

    /// NGS's abbreviation for a zone of 2022, such as `PA_C`.
    pub fn abbreviation(&self) -> Option<&'static str> {
        self.cell_of_2022(1)
    }

    /// NGS's own spelling of the name of a zone of 2022.
    pub fn title(&self) -> Option<&'static str> {
        self.cell_of_2022(2)
    }

    /// The layer of a zone of 2022.
    pub fn layer(&self) -> Option<Layer> {
        Some(match self.cell_of_2022(3)? {
            "statewide" => Layer::Statewide,
            "multizone_complete" => Layer::Complete,
            "multizone_partial" => Layer::Partial,
            _ => Layer::SpecialUse,
        })
    }
}
