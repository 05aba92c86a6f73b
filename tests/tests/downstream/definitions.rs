//! Users' own definitions.

use proptest::prelude::*;
use stateplane::runtime::{Method, System, Zone};
use stateplane::{LatLon, Unit, zone};
use stateplane_defs::compile::fit::Fit;
use stateplane_defs::compile::reference::Reference;
use stateplane_defs::definition::Definition;
use stateplane_tests::figures::{Row, read};

use crate::{assert_near, assert_says, fuzzing, metres_apart};

const COUNTY: &str = include_str!("../../data/format-1/county.toml");
const STORED: [&str; 4] = [
    COUNTY,
    include_str!("../../data/format-1/ground_with_offset.toml"),
    include_str!("../../data/format-1/lambert_1927.toml"),
    include_str!("../../data/format-1/transverse_mercator_1927.toml"),
];

fn compile(text: impl AsRef<[u8]>) -> Result<Zone, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    std::fs::write(&path, text).unwrap();
    let system = path.to_str().unwrap().parse::<System>();
    system.and_then(|system| Zone::new(&system, None)).map_err(|error| error.to_string())
}

/// These files must never be edited: they stand for what users have stored.
#[test]
fn files_of_format_1_still_open_whole() {
    zone!(kenai, file = "data/format-1/county.toml");
    let point = kenai::forward(LatLon::new(60.4175, -151.29)).unwrap();
    assert_near([point.x, point.y], [1353334.292, 971216.630], 0.001);

    let [county, ground, lambert, mercator] = STORED.map(|text| compile(text).unwrap());
    assert_eq!(county.__kernel(), kenai::__KERNEL);
    assert_near(ground.forward([33.054865333333, -105.992748305556]).unwrap(), [19234.546, 47587.703], 0.001);
    assert_near(lambert.forward([41.2821797222, -72.7251430556]).unwrap(), [606832.13, 163540.21], 0.02);
    assert_eq!(lambert.table_i().unwrap().len(), 91);
    assert_near(
        mercator.forward([32.567780267, -86.775187103]).unwrap(),
        [209823.490291, 753434.865336],
        0.0001,
    );
}

#[test]
fn an_error_points_into_the_file_and_names_the_mend() {
    for (old, new, parts) in [
        ("format = 1", "format = 2", &["mine.toml:2:10", "upgrade"][..]),
        ("60 15 N", "60 75 N", &["mine.toml:12:19", "under 60"]),
        ("\"151 39 W\"", "\"151 39\"", &["mine.toml:13:20", "W"]),
        ("1333500 m", "1333500 ft", &["mine.toml:17:17", "us_ft"]),
        ("azimuth", "azimut", &["mine.toml:14:1", "azimuth"]),
        ("scale = 1\n", "", &["mine.toml:10:1", "scale"]),
        ("grs_1980", "clarke_1866", &["mine.toml:5:13", "grs_1980"]),
        ("[area]", "[area", &["mine.toml:20:", "TOML"]),
        ("151 39 W", "151 39 E", &["hemispheres"]),
        ("152 00 W", "130 00 E", &["mine.toml:20:1", "too large to fit to a micrometre", "error"]),
    ] {
        assert_says(
            compile(
                COUNTY
                    .replace(old, new)
                    .replace("61 00 N", if new.contains("130") { "80 00 N" } else { "61 00 N" }),
            )
            .map(drop)
            .unwrap_err(),
            parts,
        );
    }
    assert_says(compile(format!("{COUNTY}#{}", " ".repeat(1 << 20))).unwrap_err(), &["1 MiB"]);
    assert_says(compile(b"\xff\xfef\0o\0").unwrap_err(), &["UTF-8"]);
    assert!(compile(format!("\u{feff}{}", COUNTY.replace('\n', "\r\n"))).is_ok());
}

#[test]
fn the_macro_watches_the_file_and_keeps_its_words_as_text() {
    let code = stateplane_tests::expansion("kenai, file = \"data/format-1/county.toml\"").unwrap();
    assert_says(code, &["include_bytes!", "county.toml", r"\<b\>, \[links\] and \`\`\`fences"]);
}

fn check_beta_zones(rows: &[Row]) {
    for row in rows {
        let [lat, lon] = row.pair("lat", "lon");
        let cell = |name| row.text(name);
        let azimuth = if cell("azimuth").is_empty() {
            String::new()
        } else {
            format!("azimuth = \"{}\"", cell("azimuth"))
        };
        let text = format!(
            "format = 1\nname = \"beta\"\ndatum = \"{}\"\nunit = \"m\"\n[projection]\nkind = \"{}\"\n{azimuth}\nscale = {}\n\
             origin_latitude = \"{}\"\norigin_longitude = \"{}\"\nfalse_easting = \"{} m\"\nfalse_northing = \"{} m\"\n\
             [area]\nsouth = \"{:+}\"\nnorth = \"{:+}\"\nwest = \"{:+}\"\neast = \"{:+}\"",
            cell("datum"),
            cell("projection"),
            cell("scale"),
            cell("origin_lat"),
            cell("origin_lon"),
            cell("false_easting"),
            cell("false_northing"),
            lat - 0.5,
            lat + 0.5,
            lon - 0.5,
            lon + 0.5
        );
        let zone = compile(text).unwrap_or_else(|error| panic!("{row:?}: {error}"));
        let point = row.pair("easting_m", "northing_m");
        assert_near(zone.forward([lat, lon]).unwrap(), point, 0.001);
        assert!(metres_apart(zone.inverse(point).unwrap(), [lat, lon]) < 0.001, "{row:?}");
    }
}

#[test]
fn beta_zones_of_2022_reproduce_their_example_points() {
    check_beta_zones(&read("reference/spcs2022_beta.csv"));
}

#[test]
fn a_fuzzed_definition_is_refused_with_its_place_or_fits_as_promised() {
    let words = [
        "0", "9", "-", "89", "179", "1e308", "nan", "inf", "/0", "\"", "[", "]", "\n", "é", " E", " S", "\0",
        "",
    ];
    let edit = (any::<prop::sample::Index>(), 0_usize..4, prop::sample::select(words.to_vec()));
    proptest!(fuzzing(2000), |(which in 0..STORED.len(), edits in prop::collection::vec(edit, 1..4), noise in any::<Vec<u8>>())| {
        let mut bytes = STORED[which].as_bytes().to_vec();
        for (place, length, word) in edits {
            let digits: Vec<usize> = (0..bytes.len()).filter(|at| bytes[*at].is_ascii_digit() || bytes[*at] == b'=').collect();
            let at = *place.get(&digits);
            bytes.splice(at..bytes.len().min(at + length), word.bytes());
        }
        for bytes in [bytes, noise] {
            let fit = Definition::parse(&String::from_utf8_lossy(&bytes), "mine.toml").and_then(|definition| {
                drop(stateplane_defs::compile::tabulate::Tables::of(&definition));
                let reference = Reference::new(&definition, Method::Published, Unit::Metre);
                Ok((Fit::new(&definition, &reference)?, reference))
            });
            match fit {
                Ok((fit, reference)) => {
                    // The compiler's own check is on a lattice that does not have this position.
                    let domain = reference.domain;
                    let lat = domain.south + 0.013 * (domain.north - domain.south);
                    let lon = domain.west + 0.989 * (domain.east - domain.west);
                    let [y, x] = fit.fitted().forward([lat, stateplane_defs::wrap_degrees(lon)]).unwrap();
                    let [true_y, true_x] = reference.forward([lat, lon]);
                    prop_assert!((y - true_y).hypot(x - true_x) < 1e-6);
                }
                Err(error) => prop_assert!(error.to_string().contains(".toml:"), "{error}"),
            }
        }
    });
}
