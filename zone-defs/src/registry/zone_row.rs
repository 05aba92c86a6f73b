//! A bundled zone that is a row of a table. It is written out as a definition file, so that one parser reads and
//! validates every zone.

use std::fmt::Write;

use crate::Frame;
use crate::definition::{Definition, DefinitionError};

/// A zone's parameters, as the text that a definition file has for each. One that is empty is left out.
#[derive(Default)]
pub struct ZoneRow<'a> {
    pub name: &'a str,
    pub kind: &'a str,
    /// The latitude and the longitude.
    pub origin: [&'a str; 2],
    pub parallels: [&'a str; 2],
    pub scale: &'a str,
    pub ellipsoid_scale: &'a str,
    pub azimuth: &'a str,
    pub rectification: &'a str,
    /// The easting and the northing.
    pub false_origin: [&'a str; 2],
    /// The unit of the false origin.
    pub unit: &'a str,
    /// South, north, west and east.
    pub area: [&'a str; 4],
}

/// A longitude that says its hemisphere, as a definition's must.
fn longitude(text: &str) -> String {
    let is_signed = text.starts_with('-') || text.ends_with(['E', 'W']);
    format!("{text}{}", if is_signed { "" } else { " E" })
}

impl ZoneRow<'_> {
    fn text(&self, frame: Frame) -> String {
        let Self { name, kind, unit, .. } = self;
        let [south, north, west, east] = self.area;
        let [west, east] = [west, east].map(longitude);
        let mut text = format!(
            "format = 1\nname = \"{name}\"\ndatum = \"{}\"\n\
             [area]\nsouth = \"{south}\"\nnorth = \"{north}\"\nwest = \"{west}\"\neast = \"{east}\"\n\
             [projection]\nkind = \"{kind}\"\n",
            frame.symbol()
        );
        if let [first, second] = self.parallels
            && !first.is_empty()
        {
            let _ = writeln!(text, "standard_parallels = [\"{first}\", \"{second}\"]");
        }
        let [easting, northing] = self.false_origin.map(|length| format!("{length} {unit}"));
        let values = [
            ("origin_latitude", self.origin[0]),
            ("origin_longitude", &longitude(self.origin[1])),
            ("scale", self.scale),
            ("ellipsoid_scale", self.ellipsoid_scale),
            ("azimuth", self.azimuth),
            ("rectification", self.rectification),
            ("false_easting", &easting),
            ("false_northing", &northing),
        ];
        for (key, value) in values.into_iter().filter(|(_, value)| !value.is_empty()) {
            let _ = writeln!(text, "{key} = \"{value}\"");
        }
        text
    }

    /// Parses and validates the zone.
    pub fn definition(&self, frame: Frame) -> Result<Definition, DefinitionError> {
        Definition::parse(&self.text(frame), self.name)
    }
}
