//! Why a file is not the grid that it should be.

use std::io;

use tiff::TiffError;

/// What is wrong with a file, worded to follow its name.
pub struct Flaw(pub String);

impl From<TiffError> for Flaw {
    fn from(error: TiffError) -> Self {
        Self(match error {
            TiffError::LimitsExceeded => "claims to hold far more than any datum grid".to_owned(),
            TiffError::IoError(_) => "is truncated or damaged".to_owned(),
            other => format!("is not a grid in GeoTIFF, or is damaged ({other})"),
        })
    }
}

impl From<io::Error> for Flaw {
    fn from(error: io::Error) -> Self {
        Self(format!("is truncated or damaged ({error})"))
    }
}

pub fn require(holds: bool, flaw: impl FnOnce() -> String) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw(flaw())) }
}
