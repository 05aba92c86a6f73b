//! The library's functions against `geodesy`, `proj4rs` and PROJ.

use std::hint::black_box;

use stateplane::__private::{Columns, Direction, levels};
use stateplane::runtime::{System, Zone, ZoneInfo};
use stateplane::{Error, LatLon, Unit, zone};

use super::measure::{nanoseconds, positions};
use super::peers::Work;
use super::report::{self, Timing, Versus, faster_peer};
use crate::project::Result;

const SLICE: usize = 4096;
const LONG_SLICE: usize = 10_000_000;
const ROUNDS: usize = 5;

zone!(lambert = pennsylvania_south, system = 1983, unit = m);
zone!(mercator = illinois_east, system = 1983, unit = m);

pub const LAMBERT: &str =
    "lcc lat_0=39.33333333333333 lon_0=-77.75 lat_1=39.93333333333333 lat_2=40.96666666666667";

type Slices = fn(&[f64], &[f64], &mut [f64], &mut [f64]) -> std::result::Result<(), Error>;
type Pairs = fn(&[[f64; 2]], &mut [[f64; 2]]) -> std::result::Result<(), Error>;

/// One direction of one zone, as the macro compiled it.
struct Case {
    name: &'static str,
    system: &'static str,
    projection: String,
    direction: Direction,
    slices: Slices,
    pairs: Pairs,
    /// `black_box` keeps the loop from being vectorised, so this is truly a point at a time.
    singly: fn(&[[f64; 2]]),
}

macro_rules! cases {
    ($zone:ident, $name:literal, $system:literal, $projection:expr) => {
        [
            Case {
                name: concat!($name, " forward"),
                system: $system,
                projection: $projection,
                direction: Direction::Forward,
                slices: $zone::forward_slice,
                pairs: $zone::forward_pairs,
                singly: |input| {
                    for [lat, lon] in input {
                        black_box($zone::forward(LatLon::new(*lat, *lon)).ok());
                    }
                },
            },
            Case {
                name: concat!($name, " inverse"),
                system: $system,
                projection: $projection,
                direction: Direction::Inverse,
                slices: $zone::inverse_slice,
                pairs: $zone::inverse_pairs,
                singly: |input| {
                    for [x, y] in input {
                        black_box($zone::inverse($zone::Point::new(*x, *y)).ok());
                    }
                },
            },
        ]
    };
}

/// Inputs as pairs and as columns, with room for the outputs.
struct Data {
    pairs: Vec<[f64; 2]>,
    columns: [Vec<f64>; 4],
}

impl Data {
    fn new(zone: &Zone, direction: Direction, count: usize) -> Result<Self> {
        let mut pairs: Vec<[f64; 2]> = positions(zone.info().area(), count).collect();
        if direction == Direction::Inverse {
            zone.forward_pairs(&pairs.clone(), &mut pairs)?;
        }
        let columns = [0, 1, 0, 1].map(|axis| pairs.iter().map(|pair| pair[axis]).collect());
        Ok(Self { pairs, columns })
    }

    fn time(
        &mut self,
        work: impl Fn(&[f64], &[f64], &mut [f64], &mut [f64]) -> std::result::Result<(), Error>,
    ) -> f64 {
        let [a, b, c, d] = &mut self.columns;
        nanoseconds(a.len(), || assert!(work(black_box(a), black_box(b), black_box(c), black_box(d)).is_ok()))
    }

    fn time_at_run_time(&mut self, zone: &Zone, direction: Direction) -> f64 {
        let slices = if direction == Direction::Forward { Zone::forward_slice } else { Zone::inverse_slice };
        self.time(|a, b, c, d| slices(zone, a, b, c, d))
    }
}

/// The places of the lines that others are compared with.
const PEERS: usize = 0;
const PEERS_SINGLY: usize = 3;
const COPY: usize = 5;
const SLICES: usize = 6;

/// A case's column of the table.
fn measure(case: &Case) -> Result<Vec<Timing>> {
    let zone = case.system.parse::<Zone>()?;
    let direction = case.direction;
    let mut data = Data::new(&zone, direction, SLICE)?;
    let mut long = Data::new(&zone, direction, LONG_SLICE)?;
    let mut output = data.pairs.clone();
    (case.pairs)(&data.pairs, &mut output)?;
    let is_forward = direction == Direction::Forward;
    let for_peers = |pairs: &[[f64; 2]], are_degrees: bool| -> Vec<[f64; 2]> {
        pairs
            .iter()
            .map(|[a, b]| if are_degrees { [b.to_radians(), a.to_radians()] } else { [*a, *b] })
            .collect()
    };
    let input = for_peers(&data.pairs, is_forward);
    let expected = for_peers(&output, !is_forward);
    let work = Work { projection: &case.projection, is_forward, input, expected };

    let mut lines = Vec::new();
    let mut line = |name: &str, time, versus| lines.push(Timing { name: name.to_owned(), time, versus });
    line("`geodesy`", work.geodesy(SLICE)?, Versus::Nothing);
    line("`proj4rs`", work.proj4rs(SLICE)?, Versus::Nothing);
    line("PROJ", work.proj()?, Versus::Nothing);
    line("`geodesy`, one at a time", work.geodesy(1)?, Versus::Nothing);
    line("`proj4rs`, one at a time", work.proj4rs(1)?, Versus::Nothing);
    let copy = long.time(|a, b, c, d| {
        c.copy_from_slice(a);
        d.copy_from_slice(b);
        Ok(())
    });
    line("Copying 10 million points", copy, Versus::Nothing);

    for (index, (name, level)) in levels().enumerate() {
        let at_level = |a: &[f64], b: &[f64], c: &mut [f64], d: &mut [f64]| {
            zone.__kernel().columns_at(level, direction, Columns { input: [a, b], output: [c, d] })
        };
        let time = if index == 0 { data.time(case.slices) } else { data.time(at_level) };
        line(&format!("Slices of 4,096, {name}"), time, Versus::Peers(PEERS));
    }
    let pairs =
        nanoseconds(SLICE, || assert!((case.pairs)(black_box(&data.pairs), black_box(&mut output)).is_ok()));
    line("Interleaved pairs", pairs, Versus::Peers(PEERS));
    line(
        "Zone chosen at run time",
        data.time_at_run_time(&zone, direction),
        Versus::Line(SLICES, "the macro's"),
    );
    line(
        "One point at a time",
        nanoseconds(SLICE, || (case.singly)(black_box(&data.pairs))),
        Versus::Peers(PEERS_SINGLY),
    );
    let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| long.time(case.slices));
    line("10 million points, one core", one_core, Versus::Line(COPY, "a copy's"));
    line("10 million points, `rayon`", long.time(case.slices), Versus::Line(COPY, "a copy's"));
    Ok(lines)
}

/// Larger zones need more terms, so this shows how far the two in the table stand for the rest.
fn spread(system: &str) -> Result {
    for direction in [Direction::Forward, Direction::Inverse] {
        let mut times = Vec::new();
        for info in ZoneInfo::search(system)? {
            let zone = Zone::new(&System::grid(info, Unit::Metre), None)?;
            times.push((
                Data::new(&zone, direction, SLICE)?.time_at_run_time(&zone, direction),
                zone.info().label(),
            ));
        }
        times.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [least, median, ninth, most] =
            [0, 5, 9, 10].map(|tenths| times[(times.len() - 1) * tenths / 10].0);
        let slowest = &times[times.len() - 1].1;
        println!(
            "{direction:?} slices over all {system} zones: least {least:.2} ns, median {median:.2}, \
             ninth decile {ninth:.2}, most {most:.2} ({slowest})."
        );
    }
    Ok(())
}

pub fn run(draws_chart: bool) -> Result {
    let conic = cases!(lambert, "Lambert", "1983:3702:m", format!("{LAMBERT} x_0=600000 ellps=GRS80"));
    let transverse =
        "tmerc lat_0=36.66666666666667 lon_0=-88.33333333333333 k_0=0.999975 x_0=300000 ellps=GRS80";
    let transverse = cases!(mercator, "Transverse Mercator", "1983:1201:m", transverse.to_owned());
    let cases: Vec<Case> = conic.into_iter().chain(transverse).collect();
    let mut columns = cases.iter().map(measure).collect::<Result<Vec<_>>>()?;
    // A shared machine has slow spells, so each figure is the best of rounds that lie seconds apart.
    for _ in 1..ROUNDS {
        for (column, case) in columns.iter_mut().zip(&cases) {
            column
                .iter_mut()
                .zip(measure(case)?)
                .for_each(|(best, again)| best.time = best.time.min(again.time));
        }
    }

    let names: Vec<&str> = cases.iter().map(|case| case.name).collect();
    report::table(&names, &columns);
    println!();
    spread("1983")?;
    spread("1927")?;
    if draws_chart {
        report::chart(
            &names,
            &columns
                .iter()
                .map(|column| [faster_peer(column, PEERS), column[SLICES].time])
                .collect::<Vec<_>>(),
        )
        .save("docs/images/speed.svg")?;
    }
    Ok(())
}
