//! The commands, on the books' own figures.

use serde_json::Value;

use crate::{assert_near, project, run};

#[test]
fn the_sample_stations_come_out_as_printed_and_go_back() {
    for zone in ["north_carolina", "nebraska_north", "west_virginia_north", "connecticut"] {
        let forward = format!("convert --from nad27 --to 1927:{zone} cli/samples/{zone}.csv");
        let back = format!(
            "convert --from 1927:{zone} --to nad27 cli/samples/{zone}.csv --method tables --output-angles spaced"
        );
        let series = run(&forward, "").ends(0);
        let tables = run(&format!("{forward} --method tables"), "").ends(0);
        let back = run(&back, "").ends(0);
        assert_eq!(series.results().len(), 2);
        for ((there, back), near) in tables.out.lines().zip(back.out.lines()).skip(1).zip(series.results()) {
            let [there, back] = [there, back].map(|line| line.split(',').collect::<Vec<_>>());
            assert_eq!((&there[5..], &back[5..]), (&there[3..5], &back[1..3]));
            assert_near(near, [3, 4].map(|column| there[column].parse().unwrap()), 0.02);
        }
    }
}

#[test]
fn one_point_converts_or_is_refused() {
    let point = "point --from nad83 --to 1983:3104:us-ft --decimals 3";
    run(&format!("{point} 40.641305906 -74.017205480"), "").ends(0).gives("979475.050 172921.881\n");
    run(&format!("{point} 40:38:28.70126 74:01:01.93973 --format json"), "")
        .gives("{\"x\":979475.05,\"y\":172921.881}\n")
        .says(&["as west"]);
    run(&format!("{point} -74 40.6"), "").ends(1).gives("").says(&["axes swapped"]);
    run(&format!("{point} nan -74"), "").stops(&["`nan` is not a latitude"]);
    run("point --from nad83 --to 1983:3601 45 -122", "").stops(&["1983:3601:intl-ft"]);
    run("point --from nad83 --to 1983:3601:m --method tables 45 -122", "").stops(&["no method `tables`"]);
    run("point --from guam-1963 --to 1927:guam --factors 13.4 144.8", "").stops(&["not conformal"]);
    run("point --from nad27 --to 1927:new_jersey --worksheet 40 -74.5", "").stops(&["1927 Lambert"]);
    let ground = run(
        "point --from nad83 --to tests/data/format-1/ground.toml \"33 03 17.51520 N\" \"105 59 33.89390 W\"",
        "",
    );
    assert_near(ground.results()[0], [1719902.164, 747878.008], 0.001);
}

#[test]
fn tables_come_as_text_csv_and_html() {
    let printed = std::fs::read_to_string(project().join("tests/data/publication/figures.csv")).unwrap();
    let table = run("tables 1927:connecticut --table 1 --format csv", "").ends(0).out;
    assert!(
        table.starts_with(
            "lat_deg,lat_min,radius,y_prime,difference,scale_log,scale_ratio\n40,50,23914389.02"
        )
    );
    for row in
        printed.lines().filter(|row| row.starts_with("connecticut,1,radius") && !row.contains("doubtful"))
    {
        let cells: Vec<&str> = row.split(',').collect();
        let definition =
            table.lines().find_map(|line| line.strip_prefix(&format!("{},{},", cells[3], cells[4]))).unwrap();
        assert!(
            (definition.split(',').next().unwrap().parse::<f64>().unwrap()
                - cells[5].parse::<f64>().unwrap())
            .abs()
                < 0.015
        );
    }
    run("tables 1927:0600 --table 2 --format csv", "")
        .shows(&["lon_west_deg,lon_west_min,theta_arcsec\n71,30,", "\n72,45,0.000000\n72,46,-39.783565\n"]);
    run("tables 1927:connecticut", "").shows(&[
        "23,914,389.02",
        "0.6630594147",
        "Table II",
        "-0°00'39.7836\"",
        "350,000",
    ]);
    let page = run("tables 1927:connecticut --format html", "")
        .shows(&["<!DOCTYPE html>", "<td>23,914,389.02</td>", "39.7836&quot;"])
        .out;
    assert!(!page.contains("http") && !page.contains("<script"));
    run("tables 1927:new_jersey", "").stops(&["transverse Mercator", "no tables"]);
    run("tables 1927:3702 --format csv", "").stops(&["--table 1"]);
}

/// The geodesic between the stations' printed positions is GeographicLib's. They are printed to 0.001", or 0.1 ft.
#[test]
fn a_line_is_reduced_and_run_back() {
    let start = "line --zone 1927:connecticut --format json 606832.13 163540.21";
    let json =
        |rest: &str| serde_json::from_str::<Value>(&run(&format!("{start} {rest}"), "").ends(0).out).unwrap();
    let line = json("525446.21 142415.89 --height 500 --from-south");
    let figure = |name: &str| line[name].as_f64().unwrap();
    assert!(
        (figure("geodetic_azimuth") - 255.4654928).abs() < 0.05 / 3600.0
            && (figure("ellipsoid_distance") - 84083.155).abs() < 0.03
    );
    assert_near(
        [figure("grid_azimuth") - 180.0, figure("grid_distance")],
        [81385.92_f64.atan2(21124.32).to_degrees(), 81385.92_f64.hypot(21124.32)],
        1e-8,
    );
    let end = json(&format!(
        "--from-south --azimuth {} --distance {} --height 500",
        figure("geodetic_azimuth_from_south"),
        figure("ground_distance")
    ));
    assert_near(["x2", "y2"].map(|name| end[name].as_f64().unwrap()), [525446.21, 142415.89], 1e-4);
    run(&format!("{start} 606832.13 163540.21"), "").ends(1).gives("").says(&["zero length"]);
    run(&format!("{start} 0 -9000000"), "").ends(1).gives("").says(&["outside the zone"]);
}

#[test]
fn zones_are_listed_searched_and_shown() {
    assert_eq!(run("zones", "").ends(0).out.lines().count(), 1 + 134 + 128);
    assert_eq!(run("zones texas 1983", "").out.lines().count(), 1 + 5);
    run("zones West Virginia", "").shows(&["1927:west_virginia_north", "1983:west_virginia_south"]);
    run("zones EPSG:2272", "").shows(&["Pennsylvania South", "39°56'00\"N, 40°58'00\"N", "600000.0000 m"]);
    run("zones EPSG:6565", "").shows(&["Realisation", "NAD83(2011)"]);
    run("zones --at 52.9 173.2", "").shows(&["1927:alaska_10", "1983:alaska_10"]).says(&["Aleutians West"]);
    run("zones --at 40.26 76.88", "").ends(1).says(&["west longitudes are negative"]);
    run("zones conneticut", "").stops(&["did you mean connecticut"]);
    assert_eq!(run("zones 3702", "").out.lines().count(), 1 + 2);
}

#[test]
fn identify_ranks_the_readings_and_speaks_of_the_feet() {
    let ran = run("identify 172921.881 979475.050 --near 40.64 -74.02", "")
        .ends(0)
        .shows(&["cannot be told apart by"]);
    assert!(
        ran.out.lines().nth(1).is_some_and(
            |line| line.contains("1983:new_york_long_island") && line.contains("northing, easting")
        )
    );
    run("identify 1842653.378 820701.665 --near 46.5 -110", "").shows(&["favours international feet"]);
    run("identify 10000 20000 --state PA", "").ends(1).says(&["local grid"]);
}

#[test]
fn every_command_has_help_with_examples_and_completions() {
    for name in ["", "convert", "point", "line", "tables", "zones", "identify", "grids", "completions"] {
        run(&format!("{name} --help"), "").ends(0).shows(&["Example", "\n  stateplane "]);
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        run(&format!("completions {shell}"), "").ends(0).shows(&["allow-outside"]);
    }
}
