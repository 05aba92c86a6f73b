//! Whole routes on one core against PROJ's pipelines, and factors and counties.

use std::hint::black_box;

use stateplane::__private::{avoid_avx512, levels};
use stateplane::heights::Height;
use stateplane::runtime::{Options, Points, System, Transform, Zone};
use stateplane::{Area, counties};

use super::library::LAMBERT;
use super::measure::{agree, nanoseconds, positions};

use super::peers::proj;
use crate::project::Result;

const POINTS: usize = 4096;
const ROUNDS: usize = 5;
const NORTH: &str = "lcc lat_0=40.16666666666667 lon_0=-77.75 lat_1=40.88333333333333 lat_2=41.95";
const ILLINOIS: &str = "tmerc lat_0=36.66666666666667 lon_0=-88.33333333333333 k_0=0.999975";
const WHOLE_ZONE: Area = Area::new(39.75, 41.15, -80.4, -74.8);
/// Five kilometres square.
const ONE_SITE: Area = Area::new(40.78, 40.825, -77.9, -77.84);

/// EPSG's transformation from ITRF2020 to NAD83(2011). `proj.c` gives each point the epoch 2026.5.
const HELMERT: &str = "proj=helmert x=1.0039 y=-1.90961 z=-0.54117 rx=0.02678138 ry=-0.00042027 rz=0.01093206 \
                       s=-0.00005109 dx=0.00079 dy=-0.0007 dz=-0.00124 drx=0.00006667 dry=-0.00075744 \
                       drz=-0.00005133 ds=-0.00007201 t_epoch=2010 convention=coordinate_frame";

/// One row: our work, and PROJ's of the same.
struct Race<'a> {
    name: String,
    definition: String,
    direction: i8,
    /// Each point as PROJ takes it, with our result.
    points: Vec<[[f64; 3]; 2]>,
    tolerance: f64,
    ours: &'a mut dyn FnMut() -> f64,
}

impl Race<'_> {
    /// A shared machine has slow spells, so each side's time is the best of rounds that take turns.
    fn run(mut self) -> Result {
        // PROJ keeps few tiles, so it gets the points in order from west to east. Ours stay as they are.
        self.points.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
        let (input, expected): (Vec<[f64; 3]>, Vec<[f64; 3]>) =
            self.points.iter().copied().map(Into::into).unzip();
        let mut best = f64::NAN;
        let mut with_avx2 = f64::NAN;
        let mut peer = f64::NAN;
        for _ in 0..ROUNDS {
            best = best.min((self.ours)());
            if has_avx512() {
                avoid_avx512(true);
                with_avx2 = with_avx2.min((self.ours)());
                avoid_avx512(false);
            }
            let (time, results) = proj(&self.definition, self.direction, &input)?;
            for axis in 1..3 {
                let pairs = |points: &[[f64; 3]]| {
                    points.iter().map(|point| [point[0], point[axis]]).collect::<Vec<_>>()
                };
                agree("PROJ", &pairs(&results), &pairs(&expected), self.tolerance)?;
            }
            peer = peer.min(time);
        }
        let cell = |time: f64| format!("{time:.1}, **{:.0}×** |", peer / time);
        let with_avx2 = if has_avx512() { cell(with_avx2) } else { String::new() };
        println!("| {} | {peer:.0} | {} {with_avx2}", self.name, cell(best));
        Ok(())
    }
}

fn has_avx512() -> bool {
    levels().any(|(name, _)| name == "AVX-512")
}

/// The same points as `positions` gives, along scan lines, as a lidar tile or a sorted file has them.
fn in_scan_lines(area: Area) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = positions(area, POINTS).collect();
    let line = |[lat, _]: &[f64; 2]| ((lat - area.south) / (area.north - area.south) * 16.0) as u32;
    points.sort_by(|a, b| line(a).cmp(&line(b)).then(a[1].total_cmp(&b[1])));
    points
}

/// Our side reads the built-in grids.
fn route(name: &str, [from, to]: [&str; 2], steps: &str, points: &[[f64; 2]], tolerance: f64) -> Result {
    let from: System = from.parse()?;
    let transform = Transform::new(&from, &to.parse()?, &Options::default())?;
    let into_source = |at| {
        transform.pipeline().source_zone().map_or(Ok(at), |zone| zone.forward(at)).map(<(f64, f64)>::from)
    };
    let (a, b): (Vec<f64>, Vec<f64>) =
        points.iter().copied().map(into_source).collect::<std::result::Result<_, _>>()?;
    let heights = vec![300.0; if transform.converts_heights() { POINTS } else { 0 }];
    let mut input = Points::new([&a, &b]);
    input.heights = &heights;
    let [mut x, mut y, mut z] = [a.clone(), b.clone(), heights.clone()];
    transform.convert_into_3d(input, [&mut x, &mut y, &mut z])?;
    let both = |index: usize| {
        let [given, height] = [&heights, &z].map(|column| column.get(index).copied().unwrap_or(0.0));
        let [first, second] = if from.is_geographic() {
            [b[index].to_radians(), a[index].to_radians()]
        } else {
            [a[index], b[index]]
        };
        [[first, second, given], [x[index], y[index], height]]
    };
    let points = (0..POINTS).map(both).collect();
    let ours = &mut || {
        nanoseconds(POINTS, || {
            let results = transform.convert_into_3d(black_box(input), [&mut x, &mut y, &mut z]);
            assert!(results.is_ok_and(|results| results.failures.is_empty()));
        })
    };
    let definition = format!("proj=pipeline step {steps}");
    Race { name: name.to_owned(), definition, direction: 1, points, tolerance, ours }.run()
}

/// `route!`, one point at a time.
fn compiled(
    name: &str,
    steps: &str,
    tolerance: f64,
    convert: impl Fn([f64; 2]) -> Option<[f64; 3]>,
) -> Result {
    let input: Vec<[f64; 2]> = positions(WHOLE_ZONE, POINTS).collect();
    let both =
        |&[lat, lon]: &[f64; 2]| Some([[lon.to_radians(), lat.to_radians(), 300.0], convert([lat, lon])?]);
    let points = input.iter().map(both).collect::<Option<_>>().ok_or("a point did not convert")?;
    let ours =
        &mut || nanoseconds(POINTS, || input.iter().for_each(|at| _ = black_box(convert(black_box(*at)))));
    let name = format!("`route!`, one point: {name}");
    Race { name, definition: format!("proj=pipeline step {steps}"), direction: 1, points, tolerance, ours }
        .run()
}

fn compiled_routes(chain: &str, geoid: &str, helmert: &str) -> Result {
    stateplane::route!(old, from = "nad27", to = "EPSG:6564");
    stateplane::route!(gnss, from = "EPSG:6319", to = "nad83-2011:3702:m+navd88:m");
    stateplane::route!(rover, from = "itrf2020@2026.5+ellipsoid:m", to = "nad83-2011:3702:m+navd88:m");
    compiled("NAD27 to a NAD83(2011) zone", chain, 0.001, |[lat, lon]| {
        old::forward(old::Source::new(lat, lon)).ok().map(|point| [point.x, point.y, 300.0])
    })?;
    compiled("EPSG:6319 to a zone with NAVD88", geoid, 0.02, |[lat, lon]| {
        let point = gnss::forward(gnss::Source::with_height(lat, lon, Height::new(300.0))).ok()?;
        Some([point.x, point.y, point.height.value])
    })?;
    compiled("ITRF2020 to the same", helmert, 0.02, |[lat, lon]| {
        let point = rover::forward(rover::Source::with_height(lat, lon, Height::new(300.0))).ok()?;
        Some([point.x, point.y, point.height.value])
    })
}

/// A zone's slices, forward or as factors.
fn slices(name: &str, system: &str, definition: &str, direction: i8, tolerance: f64) -> Result {
    let zone: Zone = system.parse()?;
    let work = if direction == 0 { Zone::factors_slice } else { Zone::forward_slice };
    let (lat, lon): (Vec<f64>, Vec<f64>) =
        positions(zone.info().area(), POINTS).map(<(f64, f64)>::from).unzip();
    let mut a = lat.clone();
    let mut b = lon.clone();
    work(&zone, &lat, &lon, &mut a, &mut b)?;
    let both =
        |index: usize| [[lon[index].to_radians(), lat[index].to_radians(), 0.0], [a[index], b[index], 0.0]];
    let points = (0..POINTS).map(both).collect();
    let ours =
        &mut || nanoseconds(POINTS, || assert!(work(&zone, black_box(&lat), &lon, &mut a, &mut b).is_ok()));
    Race {
        name: name.to_owned(),
        definition: format!("proj={definition}"),
        direction,
        points,
        tolerance,
        ours,
    }
    .run()
}

/// PROJ's steps for the first `count` grids of NADCON 5, forward and in reverse.
fn nadcon_steps(count: usize) -> Result<[String; 2]> {
    let files = Transform::grids_with(&"1927:3702".parse()?, &"nad83-2011".parse()?, &Options::default())?;
    let steps =
        files[..count].iter().map(|file| format!("proj=gridshift no_z_transform grids={}", file.name()));
    let reversed: Vec<String> = steps.clone().rev().map(|step| format!("inv {step}")).collect();
    Ok([steps.collect::<Vec<_>>().join(" step "), reversed.join(" step ")])
}

fn whole_routes() -> Result {
    let [south, north] = [LAMBERT, NORTH].map(|zone| format!("proj={zone} x_0=600000 ellps=GRS80"));
    let old = format!("proj={LAMBERT} x_0=609601.2192024384 ellps=clrk66");
    let [chain, chain_back] = nadcon_steps(5)?;
    let [first, _] = nadcon_steps(1)?;
    let geoid = format!("proj=vgridshift grids=us_noaa_g2018u0.tif step {south}");
    let helmert = format!("proj=cart ellps=GRS80 step {HELMERT} step inv proj=cart ellps=GRS80 step {geoid}");
    let with_elevations = "nad83-2011:3702:m+navd88:m";
    // PROJ's 1927 zone is not quite that of record, and it reads a geoid bilinearly, which is up to 16 mm off.
    let rows = [
        (
            "1927 zone to NAD83(2011) zone",
            ["1927:3702:m", "EPSG:6564"],
            format!("inv {old} step {chain} step {south}"),
            0.05,
        ),
        (
            "The same back, as a true inverse",
            ["EPSG:6564", "1927:3702:m"],
            format!("inv {south} step {chain_back} step {old}"),
            0.2,
        ),
        (
            "1927 zone to 1983 zone, one step",
            ["1927:3702:m", "1983:3702:m"],
            format!("inv {old} step {first} step {south}"),
            0.05,
        ),
        ("EPSG:6319 to a zone with NAVD88", ["EPSG:6319", with_elevations], geoid.clone(), 0.02),
        (
            "ITRF2020 at an epoch to the same",
            ["itrf2020@2026.5+ellipsoid:m", with_elevations],
            helmert.clone(),
            0.02,
        ),
    ];
    let [scattered, one_site]: [Vec<[f64; 2]>; 2] =
        [WHOLE_ZONE, ONE_SITE].map(|area| positions(area, POINTS).collect());
    for (name, systems, steps, tolerance) in rows {
        route(&format!("{name}: whole zone, scattered"), systems, &steps, &scattered, tolerance)?;
        route(
            &format!("{name}: whole zone, sorted"),
            systems,
            &steps,
            &in_scan_lines(WHOLE_ZONE),
            tolerance,
        )?;
        route(&format!("{name}: one site"), systems, &steps, &one_site, tolerance)?;
    }
    let steps = format!("inv {south} step {north}");
    route("1983 zone to the next zone", ["1983:3702:m", "1983:3701:m"], &steps, &scattered, 0.001)?;
    compiled_routes(&format!("{chain} step {south}"), &geoid, &helmert)
}

pub fn run() -> Result {
    let best = levels().next().map_or("", |(name, _)| name);
    let (avx2, rule) = if has_avx512() { (" AVX2 |", "---|") } else { ("", "") };
    println!("\n| Nanoseconds a point | PROJ | `stateplane`, {best} |{avx2}\n|---|---|---|{rule}");
    whole_routes()?;
    let conic = format!("{LAMBERT} ellps=GRS80");
    let transverse = format!("{ILLINOIS} ellps=GRS80");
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
    println!("| The county and zone, across the contiguous states | | {time:.0} |");
    Ok(())
}
