//! Files as people bring them, which must never give a wrong number in silence. The right values are PROJ's.

use crate::{CORNER, CORNER_DEGREES, Folder, TO_DEGREES, run};

const TO_FEET: &str = "convert --from nad83 --to EPSG:2272 --decimals 2";
/// In this zone both axis orders fall in the domain, and so does the origin.
const NEW_JERSEY: &str = "convert --from EPSG:3424 --to nad83 --decimals 6";

#[test]
fn an_angle_in_several_cells_is_read_whole() {
    for input in [
        "Mark,North Lat,,,West Lon,,\n,D,M,S,D,M,S\nA,40,15,52.2,76,53,1.3",
        "lat,,,lon,,\n40,15,52.2,-76,53,1.3",
        "lat_d,lat_m,lon_d,lon_m\n40,15.87,-76,53.0216666667",
        "LatDeg;LatMin;LatSec;LonDeg;LonMin;LonSec\n40.0;15.0;52.2;-76.0;53.0;1.3",
        "Name Latitude Longitude\nA 40 15 52.2 N 76 53 01.3 W",
        "A,40,15,52.2,N,76,53,1.3,W",
    ] {
        run(TO_FEET, input).ends(0).shows(&["2210255.33", "340396.83"]);
    }
    let mixed = "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n40,15,52.2,76,53,1.3\n40,,52.2,76,53,1.3";
    run(TO_FEET, mixed).ends(1).shows(&[CORNER]).says(&["line 3"]);
}

#[test]
fn one_row_never_chooses_the_axes_and_placeholders_have_no_vote() {
    let typo = format!("{}9,560512.33,1094420.18,50.4,IP\n", "1,560000.55,494000.12,50.1,IP\n".repeat(4));
    run(NEW_JERSEY, typo).stops(&["--columns PNEZD", "--columns PENZD"]);
    let lost = format!("{}5,340396.83,2210255.33,312.4,IP\n", "2,0,0,0,LOST\n".repeat(5));
    run(TO_DEGREES, lost).ends(1).shows(&[CORNER_DEGREES]).says(&["placeholder", "5 of 6"]);
}

#[test]
fn two_columns_apart_by_spaces_are_not_one_cell() {
    let corner = CORNER.replace(',', " ");
    for title in ["", "Survey of lot 4, block 2\n"] {
        run(TO_DEGREES, format!("{title}{corner}\n"))
            .ends(0)
            .shows(&[&format!("{corner} ")])
            .never_shows(".83,");
        run(&format!("{TO_DEGREES} --replace"), format!("{title}{corner}\n")).ends(0).never_shows(&corner);
    }
    // By PROJ.
    run(TO_FEET, "40.2645 -76.8837\n").ends(0).gives("40.2645 -76.8837 340396.81 2210253.78\n");
}

#[test]
fn a_row_that_states_another_datum_has_a_warning() {
    let usual = format!("{CORNER},NAD83\n").repeat(20_000);
    for (header, cell) in [("datum", "NAD27"), ("HorizontalDatumName", "North American Datum of 1927")] {
        let input = format!("x,y,{header}\n{usual}{CORNER},{cell}\n");
        run(TO_DEGREES, &input).ends(0).says(&["line 20002", header, "says NAD27"]);
        run(&format!("{TO_DEGREES} --strict"), &input).ends(1).says(&["1 of 20001"]);
    }
    for (header, cells) in
        [("coord_datum_cd,dec_coord_datum_cd", "NAD27,NAD83"), ("alt_datum", "1927"), ("Datum", "27.03.2020")]
    {
        run(&format!("{TO_DEGREES} --strict"), format!("x,y,{header}\n{CORNER},{cells}\n"))
            .ends(0)
            .shows(&[CORNER_DEGREES]);
    }
}

#[test]
fn what_a_file_says_of_itself_counts() {
    for (header, word) in [("x_m,y_m", "metre"), ("x,y\n(m),(m)", "metre"), ("E (NAD27),N (NAD27)", "NAD27")]
    {
        let input = format!("{header}\n{CORNER}\n");
        run(TO_DEGREES, &input).stops(&[word, "1983:pennsylvania_south:us-ft"]);
        run(&format!("{TO_DEGREES} --columns 1,2"), &input)
            .ends(0)
            .says(&["warning", word])
            .shows(&[CORNER_DEGREES]);
        run(&format!("{TO_DEGREES} --columns 1,2 --strict"), &input).stops(&["--strict"]);
    }
    run(TO_DEGREES, format!("x_nad27,y_nad27,x_nad83,y_nad83\n2241677.57,340357.49,{CORNER}"))
        .ends(0)
        .shows(&[CORNER_DEGREES]);
    run(TO_FEET, "Lat (DDMMSS),Lon (DDMMSS)\n401552.2,-765301.3").ends(0).shows(&[CORNER]);
    for (crs, word) in [
        (r#"{"type":"name","properties":{"name":"EPSG:4455"}}"#, "1927"),
        (r#"{"type":"EPSG","properties":{"code":3857}}"#, "3857"),
    ] {
        run(TO_DEGREES, format!(r#"{{"type":"Point","crs":{crs},"coordinates":[{CORNER}]}}"#)).stops(&[word]);
    }
    // `--from` overrides a system that is not understood, with a warning.
    for (crs, word) in [
        (r#"{"type":"link","properties":{"href":"local.wkt"}}"#, "local.wkt"),
        (r#""urn:ogc:def:crs:EPSG::27700""#, "27700"),
    ] {
        let point = format!(r#"{{"type":"Point","crs":{crs},"coordinates":[{CORNER}]}}"#);
        run("convert --to nad83", &point).stops(&[word]);
        run(TO_DEGREES, &point).ends(0).says(&["warning", word]);
    }
}

#[test]
fn a_bad_row_is_never_taken_for_a_header_or_a_comment() {
    let rest = "B,340396.83,2210255.33,IP\nC,340951.14,2210608.43,IP\n";
    for first in ["A,340396.83", "A 340396.83 2210255.33 IP", "A,#N/A,#N/A,IP", "A,34O396.83,22l0255.33,IP"] {
        let ran = run(&format!("{TO_DEGREES} --replace"), format!("{first}\n{rest}"));
        ran.ends(1).says(&["line 1", "1 of 3"]).shows(&[CORNER_DEGREES]).never_shows("lat");
    }
    run(TO_DEGREES, format!("x,y\n{CORNER}\n#N/A,#N/A\n# a remark\n")).ends(1).says(&["line 3", "1 of 2"]);
}

#[test]
fn cells_out_of_step_with_the_header_are_noticed() {
    let aligned =
        "Pt No.  Northing   Easting     Elev  Desc\n7       340396.83  2210255.33  312   IRON PIN\n";
    run(TO_DEGREES, aligned).ends(0).shows(&["40.2645000 -76.8836945"]);
    let extra =
        "owner,lot,x,y\nA,1,494000.12,560000.55\nB, Inc,494500,494120.40,560210.05\nC,3,494310.77,560333.91";
    run(NEW_JERSEY, extra).ends(1).says(&["line 3"]).shows(&["40.370847,-74.493270"]);
    let joined = run(NEW_JERSEY, "id,x,y\n1,494000.12,560000.55\nid,y,x\n2,560000.55,494000.12\n");
    joined.ends(2).says(&["line 3"]);
    run(NEW_JERSEY, "id,x,y\n1,494000.12,560000.55\n".repeat(2)).ends(0);
}

#[test]
fn placeholders_and_degrees_fail_as_what_they_are() {
    for (row, word) in [("0,0", "placeholder"), ("-9999,-9999", "placeholder"), ("-74.76,40.22", "degrees")] {
        let input = format!("x,y\n494000.12,560000.55\n{row}\n");
        run(NEW_JERSEY, &input).ends(1).says(&["line 3", word]);
        run(&format!("{NEW_JERSEY} --allow-outside"), &input).ends(0);
        run(&format!("point --from EPSG:3424 --to nad83 {}", row.replace(',', " ")), "")
            .ends(1)
            .says(&[word]);
    }
    let beside = format!("x,y\n{CORNER}\n2210255.33,10000\n");
    let feature = r#"{"type":"Point","coordinates":[2210255.33,10000]}"#;
    run(TO_DEGREES, &beside).ends(0).says(&["warning: line 3", "beside"]);
    run(TO_DEGREES, feature).ends(0).says(&["warning: line 1", "beside"]);
    run(&format!("{TO_DEGREES} --strict"), &beside).ends(1).shows(&["10000,,\n"]);
}

#[test]
fn ordinary_spellings_are_read() {
    for pair in [
        "40.5, -77.25",
        "\"40.5, -77.25\"",
        "\"(40.5 -77.25)\"",
        "77.25W 40.5N",
        "\"40 30 00.0(N)\" \"077 15 00.0(W)\"",
    ] {
        run(&format!("point --from nad83 --to EPSG:2272 {pair}"), "")
            .ends(0)
            .gives("2107548.1288 425396.3893\n");
    }
    for pair in ["40,-77", "40.0,-77", "40,77"] {
        run(&format!("point --from nad83 --to EPSG:2272 {pair}"), "")
            .ends(0)
            .gives("2178617.6836 243749.7347\n");
    }
    run(TO_FEET, "site,Location\nA,\"40.5,-77.25\"\nB,\"40,-77\"").ends(0).shows(&["2178617.68,243749.73"]);
    run(TO_FEET, "site,Location\nA,\"(40.5, -77.25)\"").ends(0).shows(&["2107548.13,425396.39"]);
    for input in ["N,E\n340396.83',2210255.33'", "A,N 340396.83,E 2210255.33", "A,E2210255.33,N340396.83"] {
        run(TO_DEGREES, input).ends(0).shows(&["40.2645000", "-76.8836945"]);
    }
    run(TO_DEGREES, format!("x,y\n{CORNER}\n673686 m,103753 m")).ends(1).says(&["line 3"]);
    let line = "line --zone EPSG:2272 2200000 330000 --distance 1000 --azimuth N45.3015E";
    run(line, "").ends(0).says(&["decimal degrees", "--angles"]).shows(&["45°18'05.40"]);
    run(&format!("{line} --angles calculator"), "").ends(0).shows(&["45°30'15.00"]);
}

#[test]
fn heights_pass_through_with_a_word_or_are_converted() {
    let line = "convert --from 1983:3702:us-ft --to 1983:3702:m --columns PNEZD --replace --decimals 2";
    let row = "1,393700,1968500,3937,IP\n";
    run(line, row).gives("1,120000.00,600000.00,3937,IP\n").says(&["--convert-heights"]);
    run(&format!("{line} --convert-heights --strict"), row)
        .ends(0)
        .gives("1,120000.00,600000.00,1200.00,IP\n");
    let feature = r#"{"type":"Point","coordinates":[1968500,393700,3937]}"#;
    run("convert --from EPSG:2272 --to EPSG:32129 --decimals 0 --convert-heights", feature)
        .shows(&["[600000,120000,1200]"]);
}

#[test]
fn an_outputs_name_never_lies() {
    let folder = Folder::new();
    folder.write("in.csv", format!("x,y,note\n{CORNER},<b>\n"));
    let to = |name: &str| folder.run(&format!("{TO_DEGREES} in.csv -o {name}"));
    to("out.dwg").stops(&[".dwg"]);
    to("out.html --format geojson").stops(&["promises"]);
    assert_eq!(folder.names(), ["in.csv"]);
    to("out.HTML").ends(0);
    assert!(folder.text("out.HTML").contains("<td>&lt;b&gt;</td>"));
    to("out.pts").ends(0);
    assert_eq!(folder.text("out.pts"), format!("x,y,note,lat,lon\n{CORNER},<b>,{CORNER_DEGREES}\n"));
    // Without the mark Excel reads the system's code page, and shows `Â°`.
    to("signs.csv --output-angles dms").ends(0);
    assert!(folder.text("signs.csv").starts_with('\u{feff}'));
    let sequence = format!("\u{1e}{{\"type\":\"Point\",\"coordinates\":[{CORNER}]}}\n").repeat(2);
    assert_eq!(run(TO_DEGREES, sequence).ends(0).out.matches("\u{1e}{").count(), 2);
}
