//! How the value types read in text. A precision, as in `{:.2}`, applies to each number.

use core::fmt::{self, Display, Formatter};

use crate::{GeodeticDatum, GroundFactors, GroundLine, LatLon, Length, LengthUnit, Line, Point};

/// Writes each label and then its value, with the caller's precision.
fn labelled(f: &mut Formatter<'_>, parts: &[(&str, &dyn Display)]) -> fmt::Result {
    parts.iter().try_for_each(|(label, value)| f.write_str(label).and_then(|()| value.fmt(f)))
}

impl<D: GeodeticDatum> Display for LatLon<D> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        labelled(f, &[("", &self.lat), (", ", &self.lon)])?;
        write!(f, " on {}", D::DATUM)
    }
}

impl<Z, U: LengthUnit> Display for Point<Z, U> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        labelled(f, &[("x ", &self.x), (", y ", &Length::<U>::new(self.y))])
    }
}

impl<U: LengthUnit> Display for Length<U> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)?;
        write!(f, " {}", U::UNIT.symbol())
    }
}

impl<L: Display> Display for Line<L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        labelled(f, &[("grid azimuth ", &self.grid_azimuth), (", distance ", &self.grid_distance)])?;
        labelled(
            f,
            &[("; geodetic azimuth ", &self.geodetic_azimuth), (", distance ", &self.ellipsoid_distance)],
        )
    }
}

impl<L: Display> Display for GroundLine<L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        labelled(
            f,
            &[("ground distance ", &self.ground_distance), (", combined factor ", &self.combined_factor)],
        )
    }
}

impl Display for GroundFactors {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        labelled(
            f,
            &[("elevation factor ", &self.elevation_factor), (", combined factor ", &self.combined_factor)],
        )
    }
}
