//! Holds the program to what each release printed and accepted.

use std::fs;

use crate::{project, run};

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
        let ran = run(line.trim_end_matches(" ..."), input.replace('|', "\n"));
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
