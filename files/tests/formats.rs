//! The three rules of the file engine, over every pair of formats and over systems with heights.

use std::io::{self, Cursor, Write};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use stateplane::runtime::System;
use stateplane_files::{Input, Level, Message, Options, Output, convert};

/// The formats that are read and written, and those of them that name their system.
const READ: [&str; 9] = ["csv", "xlsx", "geojson", "zip", "gpkg", "kml", "kmz", "las", "laz"];
const NAMING: &[&str] = READ.split_at(2).1;
const ONLY_WRITTEN: [&str; 2] = ["html", "dxf"];

/// None of these needs a grid between it and another. KML can be only in the first.
const SYSTEMS: [&str; 5] = [
    "wgs84+egm96:m",
    "nad83:3702:us-ft+egm96:us-ft",
    "nad83-2011:3702:m+egm96:intl-ft",
    "nad83:utm18n+egm96-depth:m",
    "nad83-2011+egm96:m",
];

struct Named(String, Vec<u8>);

impl Write for Named {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Output for Named {
    fn name(&self) -> Option<&str> {
        Some(&self.0)
    }
}

/// A latitude, a longitude, a height in metres, and two values that appear nowhere else.
#[derive(Clone, Debug)]
struct Row([f64; 3], [String; 2]);

#[derive(Debug)]
struct File {
    bytes: Vec<u8>,
    ending: &'static str,
    system: System,
    messages: Vec<Message>,
}

impl File {
    fn converted(
        &self,
        from: Option<&System>,
        to: &str,
        ending: &'static str,
        extra: &[(&str, &str)],
    ) -> Self {
        let system: System = if ending.starts_with("km") { SYSTEMS[0] } else { to }.parse().unwrap();
        let mut options = Options::new(from.cloned(), system.clone());
        for (name, value) in extra {
            options.set(name, value).unwrap();
        }
        let mut output = Named(format!("points.{ending}"), Vec::new());
        let mut messages = Vec::new();
        let report = convert(Input::file(Cursor::new(&self.bytes)), &mut output, &options, &mut messages);
        assert_eq!(report.unwrap_or_else(|why| panic!("{} to {ending}: {why}", self.ending)).failed, 0);
        Self { bytes: output.1, ending, system, messages }
    }

    /// The system that a user must give, since the file does not name it.
    fn unnamed_system(&self) -> Option<&System> {
        (!NAMING.contains(&self.ending)).then_some(&self.system)
    }

    fn of(rows: &[Row], ending: &'static str, system: &str) -> Self {
        let feature = |Row([lat, lon, height], [name, owner]): &Row| {
            let geometry = serde_json::json!({ "type": "Point", "coordinates": [lon, lat, height] });
            serde_json::json!({ "type": "Feature", "properties": { "name": name, "owner": owner }, "geometry": geometry })
        };
        let collection = serde_json::json!({ "type": "FeatureCollection", "features": rows.iter().map(feature).collect::<Vec<_>>() });
        let start = Self {
            bytes: collection.to_string().into(),
            ending: "geojson",
            system: SYSTEMS[0].parse().unwrap(),
            messages: Vec::new(),
        };
        start.converted(Some(&start.system), system, ending, &[])
    }

    /// All that it holds, as text.
    fn text(&self) -> String {
        if self.ending == "dxf" {
            return self.bytes.iter().copied().map(char::from).collect();
        }
        let read_back = (!ONLY_WRITTEN.contains(&self.ending) && self.ending != "csv").then(|| {
            // A workbook that gained columns has two pairs of them, and either serves here.
            self.converted(self.unnamed_system(), SYSTEMS[0], "html", &[])
        });
        String::from_utf8_lossy(&read_back.as_ref().unwrap_or(self).bytes).into_owned()
    }
}

fn rows() -> impl Strategy<Value = Vec<Row>> {
    let row = (40.0..40.9, -77.9..-76.1, -50.0..900.0, "N[a-zé]{7}", "O[a-z][a-z ,;]{5}[a-z]");
    prop::collection::vec(
        row.prop_map(|(lat, lon, height, name, owner)| Row([lat, lon, height], [name, owner])),
        3..8,
    )
}

fn system() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&SYSTEMS[..])
}

proptest! {
    #![proptest_config(Config { cases: 3, rng_seed: RngSeed::Fixed(1927), failure_persistence: None, max_shrink_iters: 0, ..Config::default() })]

    #[test]
    fn an_output_that_names_its_system_reads_back_with_no_options(rows in rows(), systems in prop::collection::vec(system(), 16)) {
        for (first, source) in READ.into_iter().zip(&systems) {
            let input = File::of(&rows, first, source);
            for (second, target) in NAMING.iter().zip(systems.iter().rev()) {
                let output = input.converted(input.unnamed_system(), target, second, &[]);
                let back: serde_json::Value = serde_json::from_slice(&output.converted(None, SYSTEMS[0], "geojson", &[]).bytes)?;
                prop_assert_eq!(back["features"].as_array().map(Vec::len), Some(rows.len()));
                for (index, Row([lat, lon, height], _)) in rows.iter().enumerate() {
                    let got = &back["features"][index]["geometry"]["coordinates"];
                    let is_near = |axis: usize, expected: f64, within: f64| got[axis].as_f64().is_some_and(|got| (got - expected).abs() < within);
                    let is_right = is_near(0, *lon, 1e-8) && is_near(1, *lat, 1e-8) && is_near(2, *height, 0.001);
                    prop_assert!(is_right, "{first} in {source} to {second} in {target}: {got}");
                }
            }
        }
    }

    #[test]
    fn an_option_that_agrees_with_the_file_changes_no_result(rows in rows(), source in system(), target in prop::sample::select(&SYSTEMS[1..4])) {
        for first in READ {
            let input = File::of(&rows, first, source);
            let flat = input.system.clone().with_heights(None);
            for second in READ.into_iter().chain(ONLY_WRITTEN) {
                // A GeoPackage has the time of its writing.
                let result = |from, extra: &[_]| {
                    let output = input.converted(from, target, second, extra);
                    if second == "gpkg" { output.text().into_bytes() } else { output.bytes }
                };
                let plain = result(input.unnamed_system(), &[]);
                let agreeing = [("encoding", "utf-8"), ("decimal-mark", "point")];
                prop_assert!(result(Some(&input.system), &agreeing) == plain, "{first} to {second}");
                prop_assert!(result(input.unnamed_system().or(Some(&flat)), &[]) == plain, "{first} to {second}, without heights");
            }
        }
    }

    #[test]
    fn every_value_is_in_the_output_or_a_warning_names_its_field(rows in rows(), source in system(), target in prop::sample::select(&SYSTEMS[1..4])) {
        for first in READ {
            let input = File::of(&rows, first, source);
            for second in READ.into_iter().chain(ONLY_WRITTEN) {
                let mut output = input.converted(input.unnamed_system(), target, second, &[]);
                if second == "xlsx" && input.unnamed_system().is_some() {
                    output.system = input.system.clone();
                }
                let is_told = |field: &str| {
                    let mut all = input.messages.iter().chain(&output.messages);
                    all.any(|message| message.level == Level::Warning && message.to_string().contains(&format!("`{field}`")))
                };
                let text = output.text();
                for (field, value) in rows.iter().flat_map(|Row(_, values)| ["name", "owner"].into_iter().zip(values)) {
                    prop_assert!(text.contains(value) != is_told(field), "{first} to {second}: {field}");
                }
            }
        }
    }
}
