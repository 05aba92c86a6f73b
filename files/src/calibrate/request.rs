//! What a calibration is asked to do.

use stateplane::Unit;
use stateplane::runtime::System;

use crate::diagnostics::message::{Refusal, RefusalKind, quoted};
use crate::diagnostics::wording::{option, wording};
use crate::options::{Choice, Options, choice, parse};

choice!("How a site's scale is found.", Scale {
    Free = ["free"] "Fit it to the points",
    One = ["1", "one", "1.0"] "Hold it at 1, so that distances are the grid's",
    Combined = ["combined"] "Hold it so that distances are those on the ground, by the site's combined factor",
});

choice!("How a site's heights are fitted, where both files have them.", Vertical {
    Offset = ["offset"] "One offset",
    Plane = ["plane"] "An inclined plane",
    None = ["none"] "Not at all",
});

/// What a calibration is asked to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// How the control is read. Its `to` is the zone, and its `from` the control's own system if that is another.
    pub control: Options,
    /// The option `columns` for the site's file.
    pub site_columns: Option<String>,
    /// The site's unit. By default it is the zone's.
    pub unit: Option<Unit>,
    /// The name in the definition file.
    pub name: String,
    /// How the scale is found.
    pub scale: Scale,
    /// How heights are fitted.
    pub vertical: Vertical,
    /// The site's height for its combined factor, in the zone's height system or else above the ellipsoid. By
    /// default it is the mean of the control's.
    pub height: Option<f64>,
    /// The names of points to leave out.
    pub exclude: Vec<String>,
    /// The names of points that only check the fit.
    pub check: Vec<String>,
}

impl Request {
    /// A free fit of every point to a zone.
    pub fn new(zone: System) -> Self {
        Self {
            control: Options::new(None, zone),
            site_columns: None,
            unit: None,
            name: "site".to_owned(),
            scale: Scale::Free,
            vertical: Vertical::Offset,
            height: None,
            exclude: Vec::new(),
            check: Vec::new(),
        }
    }

    /// Sets an option by the name of the program's flag. Any other than this type's own is for the control's file.
    ///
    /// # Errors
    ///
    /// When there is no such option, or it cannot have that value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        let names = || value.split(',').map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned);
        match name {
            "site-columns" => self.site_columns = Some(value.to_owned()),
            "name" => self.name = plain_name(value),
            "scale" => self.scale = parse(name, value)?,
            "vertical" => self.vertical = parse(name, value)?,
            "height" => self.height = Some(crate::read_height(value, &self.control.to)?),
            "exclude" => self.exclude.extend(names()),
            "check" => self.check.extend(names()),
            "unit" => {
                let unknown =
                    wording![option(name), format!(" cannot be {}; give m, us-ft or intl-ft", quoted(value))];
                self.unit =
                    Some(Unit::from_name(value).ok_or_else(|| RefusalKind::Options.because(unknown))?);
            }
            _ => self.control.set(name, value)?,
        }
        Ok(())
    }
}

/// A name as a definition file allows it.
fn plain_name(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut name = words.collect::<Vec<_>>().join("_").to_ascii_lowercase();
    name.truncate(64);
    if name.is_empty() { "site".to_owned() } else { name }
}
