//! Which zone, which system, and what ground factor. Figures are PROJ's, and zones NGS's.

use serde_json::{Value, json};

use crate::{CORNER, CORNER_DEGREES, Folder, run};

#[test]
fn a_place_has_its_county_and_zones() {
    let at = |place: &str| {
        serde_json::from_str::<Value>(&run(&format!("zones --at {place} --format json"), "").ends(0).out)
            .unwrap()
    };
    let zones = [1927, 1983]
        .map(|system| json!({"system": system, "ngs_code": "3701", "name": "pennsylvania_north"}));
    let expected = json!({"state": "PA", "county": "Centre County", "county_fips": "42027", "near_line": false, "zones": zones});
    let got = at("40.79 -77.86");
    assert!(expected.as_object().unwrap().iter().all(|(name, value)| got[name] == *value), "{got}");
    // On the Mason-Dixon line.
    let line = at("39.7205 -77.0");
    assert_eq!((&line["near_line"], line["zones"].as_array().unwrap().len()), (&json!(true), 4));
    let ran = run("zones --at 39.0 -74.3", "").ends(0);
    assert!((ran.out + &ran.err).contains("nearest"));
    run("zones DC", "").ends(0).shows(&["maryland"]).never_shows("michigan");
    run("zones Harris County TX", "").ends(0).shows(&["texas_south_central"]).never_shows("texas_central");
}

#[test]
fn each_row_may_take_its_own_zone() {
    let input = "lat,lon\n40.79,-77.86\n30.27,-97.74\n10,10\n40.79,-77.86\n";
    let centre = "40.79,-77.86,590715.6684,69229.7885,3701\n";
    let expected =
        format!("lat,lon,x,y,zone\n{centre}30.27,-97.74,949509.0243,3069792.3247,4203\n10,10,,,\n{centre}");
    run("convert --from nad83 --to 1983:auto:m", input).ends(1).gives(&expected);
    run("convert --from nad83 --to 1983:auto:m --format geojson", input).stops(&["one system"]);
    run("point --from 1983:auto:m --to nad83 1 2", "").ends(2);
}

#[test]
fn points_in_another_zones_counties_get_a_notice() {
    run("point --from nad83 --to EPSG:2272 40.79 -77.86 --strict", "").ends(0).says(&["pennsylvania_north"]);
    run("convert --from nad83 --to EPSG:2272", "lat,lon\n40.79,-77.86\n40.8,-77.8\n40.26,-76.88")
        .ends(0)
        .says(&["pennsylvania_north"]);
    assert_eq!(run("point --from nad83 --to EPSG:2272 40.26 -76.88", "").err, "");
}

#[test]
fn a_file_is_identified_and_the_command_that_is_given_converts_it() {
    let folder = Folder::new();
    folder
        .write("both.csv", format!("x,y,lat,lon\n{CORNER},{CORNER_DEGREES}\n"))
        .write("points.txt", "1,340396.83,2210255.33,312,IP\n");
    for (arguments, part) in
        [("both.csv", "favours US survey feet"), ("points.txt --near 40.2645 -76.8837", "northing, easting")]
    {
        let out = folder.run(&format!("identify {arguments}")).ends(0).shows(&[part]).out;
        assert!(out.lines().nth(1).unwrap().starts_with("1983:pennsylvania_south:us-ft"), "{out}");
        folder
            .run(out.rsplit("  stateplane ").next().unwrap())
            .ends(0)
            .shows(&["40.26450000", "-76.88369445"]);
    }
    folder.run("identify points.txt").ends(0).shows(&["Several systems fit"]);
    folder
        .run("identify points.txt --state PA --county Dauphin")
        .ends(0)
        .shows(&["pennsylvania_south"])
        .never_shows("pennsylvania_north");
    run("identify 339821.0 4458606.4 --state PA", "").ends(0).shows(&["utm18n"]);
}

#[test]
fn identify_gives_the_order_that_the_file_has() {
    let folder = Folder::new();
    for (text, order) in [
        ("340396.83 2210255.33", "northing, easting"),
        ("2210255.33 340396.83", "easting, northing"),
        ("N,E\n340396.83,2210255.33", "northing, easting"),
        ("x,y\n340396.83,2210255.33", "northing, easting"),
        ("y,x\n2210255.33,340396.83", "easting, northing"),
    ] {
        folder.write("points.txt", text);
        let out = folder.run("identify points.txt --near 40.26 -76.88").ends(0).out;
        assert!(out.lines().nth(1).unwrap().contains(order), "{text}\n{out}");
        folder.run(out.rsplit("  stateplane ").next().unwrap()).ends(0).shows(&["40.26450000"]);
    }
}

#[test]
fn a_height_gives_the_elevation_and_combined_factors() {
    let options = "--from 1983:4202:us-ft --to nad83 --factors --decimals 8";
    let factors = ["0.99988710", "0.99997607", "0.99986317"];
    run(&format!("point {options} 2325000 6955000 --height 500"), "").ends(0).shows(&factors);
    run(&format!("point {options} 2325000 6955000 --height 590 --geoid-height -90"), "")
        .ends(0)
        .shows(&factors);
    let rows = run(
        &format!("convert {options} --height Elev"),
        "N,E,Elev\n6955000,2325000,500\n6955000,2325000,high\n",
    );
    rows.ends(1).shows(&factors).shows(&["scale,elevation_factor,combined_factor"]).says(&["line 3"]);
}

#[test]
fn a_surface_factor_is_the_reciprocal_and_the_wrong_one_is_noticed() {
    let folder = Folder::new();
    let with = |key: &str| {
        folder.write("job.toml", format!("format = 1\nname = \"job\"\nunit = \"us_ft\"\n[ground]\nzone = \"1983:4202\"\n{key} = 1.00012\n"));
        folder.run("point --from job.toml --to 1983:4202:us-ft 2325279.00 6955834.60 --decimals 2").ends(0)
    };
    assert!(!with("surface_factor").gives("2325000.00 6955000.00\n").err.contains("warning"));
    with("combined_factor").says(&["warning", "surface_factor"]);
}

#[test]
fn identify_prints_every_reading_as_json() {
    let readings: serde_json::Value =
        serde_json::from_str(&run("identify cli/samples/wells.csv --format json", "").ends(0).out).unwrap();
    assert_eq!((&readings[0]["code"], &readings[0]["distance_from"]), (&"EPSG:2272".into(), &"file".into()));
    assert!(
        readings[0]["distance"].as_f64().unwrap() < 0.001 && readings[1]["distance"].as_f64().unwrap() > 1.0
    );
}
