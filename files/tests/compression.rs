//! LAZ keeps a point's other fields, whatever their values.

use std::io::Cursor;

use stateplane_files::{Format, Input, Options, convert};

// From the LAS specification: two offsets in the header, and the length of point format 6.
const POINTS_START: usize = 96;
const POINT_FORMAT: usize = 104;
const POINT_LENGTH: usize = 30;

fn converted(bytes: &[u8], format: Format) -> Vec<u8> {
    let mut options = Options::new("nad83".parse().ok(), "nad83".parse().unwrap());
    options.format = Some(format);
    let mut output = Vec::new();
    convert(Input::file(Cursor::new(bytes)), &mut output, &options, &mut Vec::new()).unwrap();
    output
}

fn points(las: &mut [u8]) -> impl Iterator<Item = &mut [u8]> {
    let start = u32::from_le_bytes(*las[POINTS_START..].first_chunk().unwrap());
    las[start as usize..].chunks_exact_mut(POINT_LENGTH)
}

/// Adjusted standard GPS time passed zero in 2011. LAZ subtracts the times' bits as integers, which then wrap.
#[test]
fn gps_times_of_both_signs_are_kept() {
    let times = [5.0e8, -5.0e8, 3.0, -3.0, f64::MAX, f64::MIN, 0.0];
    let table = format!("lat,lon,z\n{}", "40.5,-77.25,100\n".repeat(times.len()));
    for (point_format, time_offset) in [(1, 20), (6, 22)] {
        let mut las = converted(table.as_bytes(), Format::Las);
        las[POINT_FORMAT] = point_format;
        for (point, time) in points(&mut las).zip(times) {
            point[time_offset..][..8].copy_from_slice(&time.to_le_bytes());
        }
        let mut back = converted(&converted(&las, Format::Laz), Format::Las);
        let kept: Vec<_> = points(&mut back).map(|point| point[time_offset..][..8].to_vec()).collect();
        assert_eq!(kept, times.map(f64::to_le_bytes), "point format {point_format}");
    }
}
