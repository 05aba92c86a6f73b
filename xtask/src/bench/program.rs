//! The program against PROJ's `cs2cs`, GDAL's `ogr2ogr` and PDAL, from one file to another.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use stateplane::runtime::Zone;

use super::library::LAMBERT;
use super::measure::{agree, best_of, positions, seconds};
use super::official;
use crate::project::Result;

const ROWS: usize = 1_000_000;
const RING: usize = 20;

/// Finds the points in an output.
type Reader = fn(&[u8]) -> Vec<[f64; 2]>;

/// The last two coordinates of each line. `cs2cs` adds a height, after a tab.
fn of_lines(text: &[u8]) -> Vec<[f64; 2]> {
    let last_two = |line: &str| {
        let numbers: Vec<f64> = line.split([',', ' ', '\t']).flat_map(str::parse).collect();
        if line.contains('\t') { numbers.first_chunk().copied() } else { numbers.last_chunk().copied() }
    };
    String::from_utf8_lossy(text).lines().filter_map(last_two).collect()
}

fn of_geojson(text: &[u8]) -> Vec<[f64; 2]> {
    let pair = |piece: &str| {
        let (x, y) = piece.split_once(']')?.0.split_once(',')?;
        Some([x.trim().parse().ok()?, y.trim().parse().ok()?])
    };
    String::from_utf8_lossy(text).split('[').filter_map(pair).collect()
}

/// Every record is one ring, after 56 bytes.
fn of_shapes(bytes: &[u8]) -> Vec<[f64; 2]> {
    let values = bytes[100..].chunks(56 + 16 * RING).flat_map(|record| record[56..].as_chunks().0);
    values.copied().map(f64::from_le_bytes).collect::<Vec<_>>().as_chunks().0.to_vec()
}

/// A peer's heights are checked as well: each line gives its first two numbers, and then its last two.
fn with_heights(text: &[u8]) -> Vec<[f64; 2]> {
    let pairs = |line: &str| {
        let numbers: Vec<f64> = line.split([',', ' ', '\t']).flat_map(str::parse).collect();
        numbers.last_chunk().map(|[x, y, z]| [[*x, *y], [*y, *z]])
    };
    String::from_utf8_lossy(text).lines().filter_map(pairs).flatten().collect()
}

/// The points of a LAS file. A compressed one gives only its first, which is stored as it is.
fn of_point_cloud(bytes: &[u8]) -> Vec<[f64; 2]> {
    let integer =
        |bytes: &[u8], at: usize| bytes[at..].first_chunk().map_or(0, |word| i32::from_le_bytes(*word));
    let float = |at: usize| bytes[at..].first_chunk().map_or(0.0, |word| f64::from_le_bytes(*word));
    let start = integer(bytes, 96) as usize;
    let length = usize::from(bytes[105]);
    let points = if bytes[104] < 128 { &bytes[start..] } else { &bytes[start + 8..][..length] };
    let decode = |point: &[u8]| {
        [0, 1].map(|axis| f64::from(integer(point, 4 * axis)) * float(131 + 8 * axis) + float(155 + 8 * axis))
    };
    points.chunks_exact(length).map(decode).collect()
}

struct Bench {
    program: PathBuf,
    folder: tempfile::TempDir,
}

impl Bench {
    fn create(&self, name: &str) -> Result<BufWriter<File>> {
        Ok(BufWriter::new(File::create(self.folder.path().join(name))?))
    }

    /// Writes the same points as CSV for us, and with spaces for `cs2cs`.
    fn write_rows(&self, header: &str, decimals: usize, points: impl Iterator<Item = [f64; 2]>) -> Result {
        let mut ours = self.create("in.csv")?;
        let mut theirs = self.create("in.txt")?;
        let height = if header.ends_with(",z") { ",312.456" } else { "" };
        let spaced_height = height.replace(',', " ");
        writeln!(ours, "{header}")?;
        for [a, b] in points {
            writeln!(ours, "{a:.decimals$},{b:.decimals$}{height}")?;
            writeln!(theirs, "{a:.decimals$} {b:.decimals$}{spaced_height}")?;
        }
        Ok(ours.flush().and(theirs.flush())?)
    }

    fn write_parcels(&self, centres: impl Iterator<Item = [f64; 2]>) -> Result {
        let mut file = self.create("in.geojson")?;
        write!(file, r#"{{"type":"FeatureCollection","features":["#)?;
        for (id, [lat, lon]) in centres.enumerate() {
            let vertex = |index: usize| {
                let (north, east) =
                    (std::f64::consts::TAU * (index % (RING - 1)) as f64 / (RING - 1) as f64).sin_cos();
                format!("[{:.9},{:.9}]", lon + 0.001 * east, lat + 0.001 * north)
            };
            let ring = (0..RING).map(vertex).collect::<Vec<_>>().join(",");
            let start = if id == 0 { "\n" } else { ",\n" };
            write!(file, r#"{start}{{"type":"Feature","properties":{{"id":{id},"name":"Lot {id}"}},"#)?;
            write!(file, r#""geometry":{{"type":"Polygon","coordinates":[[{ring}]]}}}}"#)?;
        }
        Ok(writeln!(file, "]}}").and(file.flush())?)
    }

    /// The best wall time of a command whose results are in `out/`, and the first file there of this name.
    fn time(&self, runs: usize, line: &str, name: &str) -> Result<(f64, Vec<u8>)> {
        let out = self.folder.path().join("out");
        let words = line.split(' ').collect::<Vec<_>>();
        let program = if words[0] == "stateplane" { &self.program } else { Path::new(words[0]) };
        let time = best_of(runs, || {
            // Removing the last run's output is not this run's work.
            let _ = fs::remove_dir_all(&out);
            fs::create_dir(&out)?;
            let printed = File::create(out.join("printed"))?;
            seconds(official::command(program)?.args(&words[1..]).current_dir(&self.folder).stdout(printed))
        })?;
        Ok((time, fs::read(out.join(name))?))
    }

    /// `lines` are our command, the peer's and the copy's.
    fn compare(&self, work: &str, lines: [&str; 3], (name, read): (&str, Reader), metres: f64) -> Result {
        let (seconds_taken, ours) = self.time(8, lines[0], name)?;
        let (copy, _) = self.time(8, lines[2], "printed")?;
        let peer = lines[1].split(' ').next().unwrap_or_default();
        let [seconds_taken, copy] = [seconds_taken, copy].map(|seconds| 1e3 * seconds);

        let (time, theirs) = self.time(if seconds_taken < 10.0 { 15 } else { 2 }, lines[1], name)?;
        agree(peer, &read(&theirs), &read(&ours), metres)?;
        println!(
            "| {work} | {seconds_taken:.1} | `{peer}` {:.0} | **{:.0}×** | {copy:.1} |",
            1e3 * time,
            1e3 * time / seconds_taken
        );
        Ok(())
    }

    /// A tile of five million points along scan lines, from one zone to another.
    fn compare_lidar(&self) -> Result {
        let mut rows = self.create("tile.csv")?;
        let mut random = fastrand::Rng::with_seed(1);
        writeln!(rows, "X,Y,Z,Intensity,GpsTime,Classification")?;
        for index in 0..5 * ROWS as u32 {
            let [x, y] = [(2_210_000.0, index % 2500), (340_000.0, index / 2500)]
                .map(|(start, step)| start + 2.0 * f64::from(step) + random.f64());
            let z = 300.0 + 20.0 * (x / 300.0).sin() + random.f64();
            let time = 3e8 + f64::from(index) * 1e-5;
            writeln!(rows, "{x:.2},{y:.2},{z:.2},{},{time:.5},{}", random.u16(100..400), random.u8(1..3))?;
        }
        rows.flush()?;
        for ending in ["las", "laz"] {
            let layout = "--writers.las.minor_version=4 --writers.las.dataformat_id=6 --writers.las.offset_x=auto --writers.las.offset_y=auto";
            self.time(
                1,
                &format!("pdal translate tile.csv in.{ending} --writers.las.a_srs=EPSG:2272 {layout}"),
                "printed",
            )?;
            let files = format!("in.{ending} -o out/a.{ending}");
            let theirs = format!(
                "pdal translate {files} reprojection --filters.reprojection.out_srs=EPSG:26918 {layout} --writers.las.scale_x=0.001 --writers.las.scale_y=0.001"
            );
            let lines = [
                &format!("stateplane convert --to EPSG:26918 {files}"),
                &theirs,
                &format!("cat in.{ending}"),
            ];
            let work = format!("Five million points of {}", ending.to_uppercase());
            self.compare(&work, lines.map(String::as_str), (&format!("a.{ending}"), of_point_cloud), 0.002)?;
        }
        Ok(())
    }

    /// By GNU time.
    fn peak_memory(&self, line: &str) -> String {
        let measure = || -> Result<f64> {
            let mut command = Command::new("time");
            command.args(["-f", "%M", "-o", "memory"]).arg(&self.program).args(line.split(' ').skip(1));
            seconds(command.current_dir(&self.folder).stdout(Stdio::null()))?;
            Ok(fs::read_to_string(self.folder.path().join("memory"))?.trim().parse::<f64>()? * 1024.0 / 1e6)
        };
        measure().map_or("unknown without GNU time".to_owned(), |megabytes| format!("{megabytes:.0} MB"))
    }
}

pub fn run() -> Result {
    seconds(&mut crate::project::cargo("build --release --package stateplane-cli"))?;
    let program =
        crate::project::release_folder()?.join("stateplane").with_extension(std::env::consts::EXE_EXTENSION);
    let bench = Bench { program, folder: tempfile::tempdir()? };
    let old = "1927:3702".parse::<Zone>()?;
    let area = old.info().area();
    let printed = ("printed", of_lines as Reader);
    let convert = "stateplane convert --from nad83 --to 1983:3702:m";
    let cs2cs = "cs2cs -f %.4f EPSG:4269 EPSG:32129 in.txt";
    let rows = format!("{convert} in.csv");
    let ogr2ogr = "ogr2ogr -s_srs EPSG:4269 -t_srs EPSG:32129";
    println!("\n| Milliseconds | `stateplane` | Peer | Ratio | Copying the input |\n|---|---|---|---|---|");

    bench.write_rows("lat,lon", 9, [[40.2645, -76.8837]].into_iter())?;
    let point = "stateplane point --from nad83 --to 1983:3702:m 40.2645 -76.8837";
    bench.compare("Starting, for one point", [point, cs2cs, "cat in.csv"], printed, 0.001)?;

    bench.write_rows("lat,lon", 9, positions(area, ROWS))?;
    bench.compare("A million rows of CSV, NAD83 to a zone", [&rows, cs2cs, "cat in.csv"], printed, 0.001)?;
    let mut memory = vec![bench.peak_memory(&rows)];

    bench.write_rows("lat,lon,z", 9, positions(area, ROWS))?;
    let lines = [
        "stateplane convert --from EPSG:6319 --to EPSG:6564+5703 in.csv",
        "cs2cs -f %.4f EPSG:6319 EPSG:6564+5703 in.txt",
        "cat in.csv",
    ];
    bench.compare("The same from EPSG:6319, with NAVD88 heights", lines, ("printed", with_heights), 0.02)?;

    bench.write_rows("x,y", 3, positions(area, ROWS).flat_map(|position| old.forward(position)))?;
    let lambert = format!("+proj={}", LAMBERT.replace(' ', " +"));
    let theirs = format!(
        "cs2cs -f %.4f {lambert} +x_0=609601.2192024384 +units=us-ft +ellps=clrk66 +nadgrids=us_noaa_conus.tif \
         +to {lambert} +x_0=600000 +datum=NAD83 in.txt"
    );
    // `cs2cs` takes the older NADCON here, which is less work.
    let ours = "stateplane convert --from 1927:3702 --to 1983:3702:m in.csv";
    bench.compare("The same, 1927 zone to 1983 zone", [ours, &theirs, "cat in.csv"], printed, 1.0)?;
    bench.compare_lidar()?;

    bench.write_parcels(positions(area, ROWS / RING))?;
    let ours = format!("{convert} in.geojson -o out/a.geojson");
    let theirs = format!("{ogr2ogr} -lco COORDINATE_PRECISION=4 out/a.geojson in.geojson");
    bench.compare(
        "A million vertices of GeoJSON",
        [&ours, &theirs, "cat in.geojson"],
        ("a.geojson", of_geojson),
        0.001,
    )?;

    let make = "stateplane convert --from nad83 --to nad83 in.geojson -o in.shp";
    let ours = format!("{convert} in.shp -o out/a.shp");
    let theirs = format!("{ogr2ogr} out/a.shp in.shp");
    bench.time(1, make, "printed")?;
    let lines = [&ours, &theirs, "cat in.shp in.shx in.dbf"];
    bench.compare("A million vertices of a shapefile", lines, ("a.shp", of_shapes), 0.001)?;
    let small = bench.peak_memory(&ours);

    bench.write_rows("lat,lon", 9, positions(area, 10 * ROWS))?;
    bench.write_parcels(positions(area, 10 * ROWS / RING))?;
    bench.time(1, make, "printed")?;
    memory.extend([bench.peak_memory(&rows), small, bench.peak_memory(&ours)]);
    println!(
        "\nPeak memory is {} for a million rows and {} for ten million; for as many vertices of a shapefile, {} and {}.",
        memory[0], memory[1], memory[2], memory[3]
    );
    Ok(())
}
