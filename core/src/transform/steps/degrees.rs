//! Operations on latitude and longitude that change no coordinate.

use super::{Block, Operation, Point, Step};
use crate::error::{Error, Fault};

use crate::geography::region::Region;
use crate::shift::reach::Reach;

fn copy(input: [&[f64]; 2], output: [&mut [f64]; 2]) {
    input.into_iter().zip(output).for_each(|(from, to)| to.copy_from_slice(from));
}

/// Records the positions that a route reports, where no zone does.
pub struct RecordPosition;

impl Operation for RecordPosition {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        point.position = point.coordinates;
        Ok(())
    }

    fn convert_block(&self, input: [&[f64]; 2], output: [&mut [f64]; 2], block: &mut Block<'_>) -> bool {
        block.record_positions(input);
        copy(input, output);
        !crate::zone::slices::has_nan(input[0])
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        Vec::new()
    }
}

/// Records the regions in which points lie, where a notice depends on them and no small zone says which.
pub struct RecordRegion;

impl Operation for RecordRegion {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        point.reach |= Reach::region(Region::at(point.coordinates) as usize);
        Ok(())
    }

    fn convert_block(
        &self,
        input @ [lats, lons]: [&[f64]; 2],
        output: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        if let Some(region) = block.bounds(input).and_then(|area| Region::around(&area)) {
            *block.reach |= Reach::region(region as usize);
        } else {
            lats.iter()
                .zip(lons)
                .for_each(|(lat, lon)| *block.reach |= Reach::region(Region::at([*lat, *lon]) as usize));
        }
        copy(input, output);
        !crate::zone::slices::has_nan(lats)
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        Vec::new()
    }
}

/// Refuses numbers that are not a latitude and a longitude.
pub struct CheckDegrees;

fn is_on_earth(lat: f64, lon: f64) -> bool {
    (lat.abs() <= 90.0) & (lon.abs() <= 180.0)
}

impl Operation for CheckDegrees {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        let lat_lon @ [lat, lon] = point.coordinates;
        if is_on_earth(lat, lon) { Ok(()) } else { Err(Error::at(lat_lon, Fault::OffTheEarth(lat_lon))) }
    }

    fn convert_block(
        &self,
        input @ [lats, lons]: [&[f64]; 2],
        [a, b]: [&mut [f64]; 2],
        _: &mut Block<'_>,
    ) -> bool {
        copy(input, [a, b]);
        // There is no early exit, so that this runs on vectors.
        let is_complete = lats.iter().zip(lons).fold(true, |all, (lat, lon)| all & is_on_earth(*lat, *lon));
        if !is_complete {
            a.iter_mut()
                .zip(lons)
                .filter(|(lat, lon)| !is_on_earth(**lat, **lon))
                .for_each(|(lat, _)| *lat = f64::NAN);
        }
        is_complete
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        Vec::new()
    }
}
