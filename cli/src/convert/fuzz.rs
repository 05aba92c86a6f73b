//! Arbitrary and damaged files through the whole of `convert`, without starting a process for each.
//! `FUZZ_CASES` makes these run for longer, on other cases.

use std::io::{Read, Seek};
use std::sync::LazyLock;

use clap::Parser;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{Arguments, Input, Route, Sink, Tally, convert};

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    arguments: Arguments,
}

static SETUPS: LazyLock<Vec<(Arguments, Route)>> = LazyLock::new(|| {
    let lines = [
        "--from nad83 --to 1983:3104:us-ft",
        "--from 1983:3104:us-ft --to nad83",
        "--from 1983:3104:us-ft --to nad83 --format geojson",
        "--from 1983:3104:us-ft --to nad83 --columns PENZD --replace --output-angles dms",
        "--from nad27 --to 1927:3104 --method tables --factors --columns lat,lon",
        "--from nad83 --to 1983:3104:m --allow-outside --columns 2-4,5-7 --delimiter space",
    ];
    let setup = |line: &str| {
        let arguments = Line::parse_from(["convert"].into_iter().chain(line.split(' '))).arguments;
        let route = arguments.systems.route().unwrap();
        (arguments, route)
    };
    lines.into_iter().map(setup).collect()
});

const SEEDS: [&str; 6] = [
    "id,lat,lon,note\n1,40.6,-74.0,\"a,\n\"\"b\"\n# c\n\n2,40 38 28 N,74 1 1 W,3\" pipe\n",
    "Title\r\nid;x;y\r\n1;979.475,05;172921,88\r\n2;;\r\n",
    "1,979475.05,172921.88,3.5,IP\n2,979475,172921\n",
    "# p lat min sec lon min sec\na 40 38 28.7 74 01 01.9 x y\nb 40 38 28.7 74 01 01.9\n",
    r#"{"bbox":[1,2,3,4],"type":"FeatureCollection","features":[{"type":"Feature","bbox":[],"geometry":{"type":"Polygon","coordinates":[[[979475,172921,1],[]]]},"properties":{"a":"\""}}],"crs":null}"#,
    r#"{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[-74,40.6]}]} {"type":"Feature","geometry":null}"#,
];

fn config() -> ProptestConfig {
    let seeded = ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1927),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let longer = |cases: String| ProptestConfig {
        cases: cases.parse().unwrap(),
        rng_seed: RngSeed::Random,
        ..seeded.clone()
    };
    std::env::var("FUZZ_CASES").map_or(seeded.clone(), longer)
}

fn run((arguments, route): &(Arguments, Route), bytes: &[u8]) -> Option<(String, Tally)> {
    let mut file = tempfile::tempfile().unwrap();
    let mut sink = Sink::Spool(file.try_clone().unwrap());
    let input = Input::new(Box::new(bytes), None, indicatif::ProgressBar::hidden()).ok()?;
    let tally = convert(arguments, route, input, &mut sink).ok()?;
    let mut output = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut output)).expect("UTF-8");
    Some((output, tally))
}

fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let words = [
        "", "\"", ",", ";", " ", "\t", "\n", "\r", "#", "-", ".", "9", "1e999", "°", "[", "]", "{", "}", ":",
        "null", "x", "lat", "\u{feff}",
    ];
    let word = prop_oneof![4 => select(words.to_vec()).prop_map(|word| word.as_bytes().to_vec()), 1 => any::<u8>().prop_map(|byte| vec![byte])];
    (select(SEEDS.to_vec()), prop::collection::vec((any::<Index>(), 0_usize..6, word), 0..8)).prop_map(
        |(seed, edits)| {
            let mut bytes = seed.as_bytes().to_vec();
            for (place, length, word) in edits {
                let at = place.index(bytes.len() + 1);
                bytes.splice(at..bytes.len().min(at + length * length / 4), word);
            }
            bytes
        },
    )
}

fn count_lines(text: &[u8]) -> usize {
    String::from_utf8_lossy(text).replace("\r\n", "\n").replace('\r', "\n").lines().count()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_bytes_give_an_error_or_every_line_or_valid_json(bytes in prop_oneof![5 => damaged(), 1 => any::<Vec<u8>>()]) {
        for setup in SETUPS.iter() {
            let Some((output, _)) = run(setup, &bytes) else { continue };
            let is_json = setup.0.format.is_some() || Input::new(Box::new(&bytes[..]), None, indicatif::ProgressBar::hidden()).unwrap().is_json();
            if is_json {
                let mut values = serde_json::Deserializer::from_str(&output).into_iter::<serde::de::IgnoredAny>();
                prop_assert!(values.all(|value| value.is_ok()), "{output}");
            } else if !bytes.contains(&0) && !setup.0.replace {
                prop_assert_eq!(count_lines(output.as_bytes()), count_lines(&bytes), "{}", output);
            }
        }
    }

    #[test]
    fn rows_out_equal_rows_in(rows in prop::collection::vec(("[ -~é\n]{0,12}", select(vec!["40.6", "", "abc", "-1", "40 38 N"])), 1..30)) {
        let lines: Vec<String> = rows.iter().map(|(note, lat)| format!("p,\"{}\",{lat},-74", note.replace('"', "\"\""))).collect();
        let (output, tally) = run(&SETUPS[0], format!("id,note,lat,lon\n{}", lines.join("\n")).as_bytes()).unwrap();
        prop_assert_eq!(tally.rows, rows.len() as u64);
        let mut rest = output.strip_prefix("id,note,lat,lon,x,y\n").unwrap();
        for (line, (_, lat)) in lines.iter().zip(&rows) {
            let (results, after) = rest.strip_prefix(line).and_then(|rest| rest.split_once('\n')).unwrap();
            prop_assert_eq!(results == ",,", !lat.starts_with("40"));
            rest = after;
        }
        prop_assert_eq!(rest, "");
    }
}
