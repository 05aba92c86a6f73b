//! The epoch and the heights that may follow any system's name: `SYSTEM[@EPOCH][+HEIGHT:UNIT]`.

use super::crs::Crs;
use super::epoch;
use super::heights::{self, Heights};
use crate::LookupError;

/// What followed a system's name.
#[derive(Default)]
pub struct Suffixes {
    epoch: Option<f64>,
    heights: Option<Heights>,
}

/// The text before the suffixes, and the suffixes. They may come in either order.
pub fn split(text: &str) -> Result<(&str, Suffixes), LookupError> {
    let mut name = text;
    let mut suffixes = Suffixes::default();
    while let Some(at) = name.rfind(['@', '+']).filter(|at| *at > 0) {
        let suffix = &name[at + 1..];
        // WKT, PROJ strings and paths may hold these signs too.
        if suffix.contains([']', '"', '=', '/', '\\']) || name[..at].ends_with(['=', ',']) {
            break;
        }
        if name[at..].starts_with('@') {
            if suffixes.epoch.replace(epoch::parse(suffix)?).is_some() {
                return Err(LookupError::Epoch(format!(
                    "the system has two epochs; remove `@{}` or the one after it",
                    suffix.trim()
                )));
            }
        } else if suffixes.heights.is_none()
            && let Some(parsed) = heights::parse(suffix)
        {
            suffixes.heights = Some(parsed?);
        } else {
            break;
        }
        name = name[..at].trim_end();
    }
    Ok((name, suffixes))
}

impl Suffixes {
    /// The system with these in place of its own epoch and heights.
    pub fn apply(self, crs: Crs) -> Result<Crs, LookupError> {
        let crs = Crs { heights: self.heights.or(crs.heights), ..crs };
        match self.epoch {
            Some(epoch) => crs.at_epoch(epoch),
            None => Ok(crs),
        }
    }
}
