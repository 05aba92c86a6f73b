//! Where NAD83(1986) lies more than 5 m from the later realisations.
//!
//! The outlines are the 5 m contours of NOAA's grids from 1986, so that the warning needs neither grid.

/// Each is `[lat, lon]`, with the longitude counted east from 0° to 360°.
#[rustfmt::skip]
const OUTLINES: [&[[f64; 2]]; 3] = [
    // The Bering Sea, the Aleutians and the ocean south of them.
    &[
        [49.0, 171.0], [49.0, 221.8], [52.0, 219.1], [53.5, 217.3], [54.0, 216.6], [55.0, 214.1], [55.3, 212.0],
        [55.3, 207.0], [54.75, 203.1], [53.75, 196.4], [53.7, 193.7], [54.0, 193.1], [54.5, 194.6], [55.0, 195.4],
        [55.5, 196.4], [56.5, 199.2], [57.0, 200.0], [57.5, 200.3], [58.25, 200.1], [59.0, 199.4], [59.75, 197.4], [61.0, 196.1],
        [61.5, 193.4], [62.5, 194.1], [63.5, 194.1], [64.5, 193.4], [65.75, 193.4], [68.5, 191.9], [69.0, 192.4],
        [70.25, 195.4], [71.75, 196.6], [74.0, 195.9], [74.0, 171.0],
    ],
    // Canada, beyond Alaska's control.
    &[
        [49.0, 233.0], [49.0, 228.0], [51.0, 227.1], [53.0, 227.9], [55.0, 229.9], [56.0, 229.9], [57.5, 228.4],
        [59.5, 225.9], [61.25, 222.1], [62.75, 221.1], [64.0, 220.9], [66.0, 218.4], [68.0, 217.4], [70.0, 217.9],
        [71.0, 216.4], [74.0, 209.7], [74.0, 233.0],
    ],
    // The ocean south-west of Hawaii.
    &[[19.24, 198.9], [17.94, 201.18], [17.94, 198.9]],
];

/// Whether a position lies within one of the outlines.
pub fn is_far([lat, lon]: [f64; 2]) -> bool {
    let lon = lon.rem_euclid(360.0);
    OUTLINES.iter().any(|outline| {
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let crosses = |(a, b): &(&[f64; 2], &[f64; 2])| {
            (a[0] > lat) != (b[0] > lat) && lon < a[1] + (b[1] - a[1]) * (lat - a[0]) / (b[0] - a[0])
        };
        edges.filter(crosses).count() % 2 == 1
    })
}
