//! Holds the program to what each release printed and accepted.

use std::fs;

use serde_json::Value;

use crate::{Folder, command, finish, official_grids, project, run};

/// The file of this name of every release, one after another.
fn record(name: &str) -> String {
    let read =
        |release| fs::read_to_string(project().join(format!("tests/data/release-{release}/{name}"))).unwrap();
    ["809d42d", "95feaa3"].map(read).concat().replace("\r\n", "\n")
}

/// Aligned columns may grow wider.
fn words(text: &str) -> Vec<Vec<&str>> {
    text.lines().map(|line| line.split(' ').filter(|word| !word.is_empty()).collect()).collect()
}

#[test]
fn released_commands_give_the_same_columns_and_statuses() {
    let record = record("commands.txt");
    let examples: Vec<&str> = record.split("\n$ ").skip(1).collect();
    assert_eq!(examples.len(), 31 + 22);
    for example in examples {
        let (command, expected) = example.split("\n# What release").next().unwrap().split_once('\n').unwrap();
        let (line, input) = command.split_once(" <<< ").unwrap_or((command, ""));
        // These were recorded with no grid at hand.
        let reads_grids = line.starts_with("convert") || line.starts_with("point");
        let no_grids = if reads_grids && !line.contains("--grids") { " --grids docs" } else { "" };
        let (name, rest) = line.trim_end_matches(" ...").split_once(' ').unwrap_or((line, ""));
        let ran = run(&format!("{name}{no_grids} {rest}"), input.replace('|', "\n"));
        let got = format!("status {}\n{}", ran.status, ran.out);
        let (mut got, expected) = (words(&got), words(expected));
        if line.ends_with(" ...") {
            got.truncate(expected.len());
        }
        assert_eq!(got, expected, "{command}\n{}", ran.err);
    }
}

#[test]
fn released_flags_are_still_there() {
    for line in record("flags.txt").lines() {
        let (command, flags) = line.split_once(": ").unwrap();
        let help = run(&format!("{command} -h"), "").ends(0).out;
        for flag in flags.split(' ') {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} lacks {flag}");
        }
    }
}

/// The first release took a zone's origin, which a later one mistook for a placeholder.
#[test]
fn the_origin_of_a_zone_converts_wherever_its_domain_holds_it() {
    use stateplane::runtime::{System, Zone, ZoneInfo};
    use stateplane_files::{Options, convert_point};

    let mut count = 0;
    for info in ZoneInfo::search("").unwrap() {
        let system = System::grid(info.clone(), info.customary_unit());
        let zone = Zone::new(&system, None).unwrap();
        let wkt = system.to_wkt().unwrap();
        let texts = ["\"False_Easting\",", "\"False_Northing\","]
            .map(|name| wkt.split(name).nth(1).unwrap().split(']').next().unwrap());
        let origin = texts.map(|text| text.parse::<f64>().unwrap());
        // Where the origin is 0, 0 it cannot be told from the commonest placeholder.
        if zone.inverse(origin).is_ok() && origin.iter().any(|coordinate| *coordinate != 0.0) {
            let result =
                convert_point(&texts, &Options::new(Some(system.clone()), system.base()), &mut Vec::new());
            assert!(result.is_ok(), "{system}: {result:?}");
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}

/// Whether two texts are the same, but that a number may have moved by one in its last place.
fn is_same_text(got: &str, expected: &str) -> bool {
    let pieces = |text: &str| -> Vec<String> {
        let is_numeral = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
        let runs = text.as_bytes().chunk_by(|first, second| is_numeral(first) == is_numeral(second));
        runs.map(|run| String::from_utf8_lossy(run).into_owned()).collect()
    };
    let is_same = |(got, expected): (&String, &String)| {
        let decimals = expected.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        let numbers = got.parse::<f64>().ok().zip(expected.parse::<f64>().ok());
        got == expected
            || numbers.is_some_and(|(a, b)| decimals > 0 && (a - b).abs() < 1.5 * 0.1_f64.powi(decimals))
    };
    let [got, expected] = [got, expected].map(pieces);
    got.len() == expected.len() && got.iter().zip(&expected).all(is_same)
}

/// Whether JSON has all that was expected. An object may have gained members.
fn has_same_json(got: &Value, expected: &Value) -> bool {
    match (got, expected) {
        (Value::Object(got), Value::Object(expected)) => {
            expected.iter().all(|(name, value)| got.get(name).is_some_and(|got| has_same_json(got, value)))
        }
        (Value::Array(got), Value::Array(expected)) => {
            got.len() == expected.len()
                && got.iter().zip(expected).all(|(got, value)| has_same_json(got, value))
        }
        (Value::Number(a), Value::Number(b)) if (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() < 1e-6 => {
            true
        }
        _ => is_same_text(&got.to_string(), &expected.to_string()),
    }
}

#[test]
#[ignore = "needs the official grids"]
fn the_commands_of_the_last_release_print_what_they_did() {
    let releases = project().join("tests/releases");
    let small_grids = Folder::new();
    for file in stateplane::runtime::GridFile::ALL.iter().filter(|file| file.published_bytes() < 4_000_000) {
        fs::copy(official_grids().join(file.name()), small_grids.path(file.name())).unwrap();
    }
    let record: Vec<Value> =
        serde_json::from_slice(&fs::read(releases.join("commands.json")).unwrap()).unwrap();
    let mut differences = Vec::new();
    for case in &record {
        let text = |name: &str| case[name].as_str().unwrap_or_default();
        let line = text("run")
            .replace('\'', "\"")
            .replace("{stored}", releases.join("stored").to_str().unwrap())
            .replace("{official}", official_grids().to_str().unwrap());
        let ran =
            finish(command(&line).env("STATEPLANE_GRIDS", small_grids.path("")), text("input").as_bytes());
        let as_json = serde_json::from_str(&ran.out).ok().zip(serde_json::from_str(text("prints")).ok());
        let is_same = as_json
            .map_or(is_same_text(&ran.out, text("prints")), |(got, expected)| has_same_json(&got, &expected));
        if !is_same || case["status"] != ran.status {
            differences.push(format!("{line}\n{ran:?}\nin place of {:?}", text("prints")));
        }
    }
    assert!(record.len() > 50 && differences.is_empty(), "{}", differences.join("\n\n"));
}
