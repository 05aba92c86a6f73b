//! Whole routes on one core against PROJ's pipelines, and factors and counties.

use std::hint::black_box;

use stateplane::nadcon::{GridFile, search_folders};
use stateplane::runtime::{Options, System, Transform, Zone};
use stateplane::{Area, counties};

use super::library::LAMBERT;
use super::measure::{agree, nanoseconds, positions};
use super::peers::proj;
use crate::project::Result;

const POINTS: usize = 4096;
const ROUNDS: usize = 5;
const NORTH: &str = "lcc lat_0=40.16666666666667 lon_0=-77.75 lat_1=40.88333333333333 lat_2=41.95";
const ILLINOIS: &str = "tmerc lat_0=36.66666666666667 lon_0=-88.33333333333333 k_0=0.999975";
const PENNSYLVANIA: Area = Area::new(39.8, 41.9, -80.4, -75.0);
/// A town: five kilometres square.
const CLUSTER: Area = Area::new(40.78, 40.825, -77.9, -77.84);

/// One row: our work, and PROJ's of the same.
struct Race<'a> {
    name: String,
    definition: String,
    direction: i8,
    input: Vec<[f64; 2]>,
    tolerance: f64,
    ours: &'a mut dyn FnMut() -> f64,
}

impl Race<'_> {
    /// A shared machine has slow spells, so each side's time is the best of rounds that take turns.
    fn run(self, expected: &[[f64; 2]]) -> Result {
        let (mut ours, mut peer) = (f64::NAN, f64::NAN);
        for _ in 0..ROUNDS {
            ours = ours.min((self.ours)());
            if let Some((time, results)) = proj(&self.definition, self.direction, &self.input)? {
                agree("PROJ", &results, expected, self.tolerance)?;
                peer = peer.min(time);
            }
        }
        println!("| {} | {ours:.2} | {peer:.0} | **{:.0}×** |", self.name, peer / ours);
        Ok(())
    }
}

fn route(name: &str, [from, to]: [&str; 2], steps: &str, area: Area, tolerance: f64) -> Result {
    let (from, to): (System, System) = (from.parse()?, to.parse()?);
    let (zone, transform) = (Zone::new(&from, None)?, Transform::new(&from, &to, &Options::default())?);
    let input =
        positions(area, POINTS).map(|at| zone.forward(at)).collect::<std::result::Result<Vec<_>, _>>()?;
    let (mut expected, mut output) = (input.clone(), input.clone());
    transform.convert_pairs(&input, &mut expected)?;
    let ours = &mut || {
        nanoseconds(POINTS, || {
            assert!(transform.convert_pairs(black_box(&input), black_box(&mut output)).is_ok());
        })
    };
    let definition = format!("proj=pipeline step {steps}");
    Race { name: name.to_owned(), definition, direction: 1, input: input.clone(), tolerance, ours }
        .run(&expected)
}

/// A zone's slices, forward or as factors.
fn slices(name: &str, system: &str, definition: &str, direction: i8, tolerance: f64) -> Result {
    let zone: Zone = system.parse()?;
    let work = if direction == 0 { Zone::factors_slice } else { Zone::forward_slice };
    let (lat, lon): (Vec<f64>, Vec<f64>) =
        positions(zone.info().area(), POINTS).map(<(f64, f64)>::from).unzip();
    let (mut a, mut b) = (lat.clone(), lon.clone());
    work(&zone, &lat, &lon, &mut a, &mut b)?;
    let expected: Vec<[f64; 2]> = a.iter().zip(&b).map(|(a, b)| [*a, *b]).collect();
    let input = lat.iter().zip(&lon).map(|(lat, lon)| [lon.to_radians(), lat.to_radians()]).collect();
    let ours =
        &mut || nanoseconds(POINTS, || assert!(work(&zone, black_box(&lat), &lon, &mut a, &mut b).is_ok()));
    let definition = format!("proj={definition}");
    Race { name: name.to_owned(), definition, direction, input, tolerance, ours }.run(&expected)
}

pub fn run() -> Result {
    println!("\n| Nanoseconds a point | `stateplane` | PROJ | Ratio |\n|---|---|---|---|");
    let [south, north] = [LAMBERT, NORTH].map(|zone| format!("proj={zone} x_0=600000 ellps=GRS80"));
    let steps = format!("inv {south} step {north}");
    route("1983 zone to the next zone", ["1983:3702:m", "1983:3701:m"], &steps, PENNSYLVANIA, 0.001)?;
    if let Some(grid) = GridFile::ALL[0].locate(&search_folders(None)) {
        let old = format!("proj={LAMBERT} x_0=609601.2192024384 ellps=clrk66");
        let shift = format!("proj=hgridshift grids={}", std::path::absolute(grid)?.display());
        let forward = format!("inv {old} step {shift} step {south}");
        let reverse = format!("inv {south} step inv {shift} step {old}");
        // PROJ interpolates bilinearly here, and its 1927 zone is not that of record.
        for (spread, area) in [("scattered", PENNSYLVANIA), ("clustered", CLUSTER)] {
            route(
                &format!("1927 zone to 1983 zone, {spread}"),
                ["1927:3702:m", "1983:3702:m"],
                &forward,
                area,
                0.5,
            )?;
            route(
                &format!("The true inverse, {spread}"),
                ["1983:3702:m", "1927:3702:m"],
                &reverse,
                area,
                0.5,
            )?;
        }
    } else {
        println!("| 1927 zone to 1983 zone | needs `stateplane grids fetch` | | |");
    }
    let (conic, transverse) = (format!("{LAMBERT} ellps=GRS80"), format!("{ILLINOIS} ellps=GRS80"));
    slices("Factors, Lambert", "1983:3702:m", &conic, 0, 1e-6)?;
    slices("Factors, transverse Mercator", "1983:1201:m", &transverse, 0, 1e-6)?;
    let old = format!("{ILLINOIS} x_0=152400.3048006096 ellps=clrk66");
    slices("Into a 1927 transverse Mercator zone", "1927:1201:m", &old, 1, 0.1)?;

    let scattered = positions(Area::new(25.0, 49.0, -124.0, -67.0), 200_000);
    let is_on_land = |at: &[f64; 2]| counties::locate(*at).is_some_and(|place| !place.is_off_shore());
    let (lat, lon): (Vec<f64>, Vec<f64>) = scattered.filter(is_on_land).map(<(f64, f64)>::from).unzip();
    let time = nanoseconds(lat.len(), || {
        black_box(counties::locate_slice(&lat, &lon).filter_map(|place| place?.zone(1983)).count());
    });
    println!("| The county and zone, across the contiguous states | {time:.0} | | |");
    Ok(())
}
