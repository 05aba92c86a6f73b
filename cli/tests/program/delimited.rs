//! Delimited text in every dress gives the clean file's result, with its cells unchanged.

use crate::{
    FROM_GRID, POINT, POSITION, ROUNDED_POSITION, TO_GRID, assert_near, command, finish, run, shared,
};

#[test]
fn every_delimiter_and_line_end_is_kept() {
    for delimiter in [",", "\t", ";", "|", " "] {
        for (end, written) in [("\n", "\n"), ("\r\n", "\r\n"), ("\r", "\n")] {
            let input = format!("id,lat,lon{end}a,{POSITION}{end}b,{POSITION}").replace(',', delimiter);
            let expected = format!("id,lat,lon,x,y\na,{POSITION},{POINT}\nb,{POSITION},{POINT}\n");
            let ran =
                run(TO_GRID, input).ends(0).gives(&expected.replace(',', delimiter).replace('\n', written));
            assert_eq!(ran.err, "");
        }
    }
    run(FROM_GRID, "  Pt    East      North\n   1  979475.05 \t172921.88  IRON PIN\n").gives(
        "  Pt    East      North lat lon\n   1  979475.05 \t172921.88  IRON PIN 40.641306 -74.017205\n",
    );
    run(&format!("{FROM_GRID} --delimiter :"), "x:y\n979475.05:172921.88\n")
        .shows(&[":40.641306:-74.017205"]);
}

#[test]
fn every_encoding_comes_out_as_utf8() {
    let text = "name,lat,lon\nCaf\u{e9} \u{2019},40\u{b0}38'28.70126\"N,74\u{b0}01'01.93973\"W\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let windows: Vec<u8> = text.chars().map(|c| if c == '\u{2019}' { 0x92 } else { c as u8 }).collect();
    let expected = format!("{},{POINT}\n", text.trim_end().replacen('\n', ",x,y\n", 1));
    for input in [
        format!("\u{feff}{text}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
    ] {
        run(TO_GRID, input).ends(0).gives(&expected);
    }
    run(TO_GRID, windows).ends(0).gives(&expected).says(&["Windows-1252"]);
    run(&format!("{TO_GRID} --encoding macintosh"), b"name,lat,lon\nCaf\x8e,40.6,-74\n")
        .shows(&["Caf\u{e9}"]);
}

#[test]
fn headers_are_found_in_their_usual_spellings() {
    for header in [
        "X,Y",
        "Easting,Northing",
        "X_COORDINATE,Y_COORDINATE",
        "xcoord,ycoord",
        "OpenDataX,OpenDataY",
        "E,N",
        "\"East (ft)\", \"North (ft)\"",
        "POINT_X,POINT_Y",
        "Easting (X),Northing (Y)",
        "# x,y",
    ] {
        run(FROM_GRID, format!("{header}\n{POINT}\n"))
            .ends(0)
            .gives(&format!("{header},lat,lon\n{POINT},{ROUNDED_POSITION}\n"));
    }
    for header in [
        "LAT,Long_",
        "Latitude (deg),Longitude (deg)",
        "decimalLatitude,decimalLongitude",
        "lat_dd,lng_dd",
        "Y,X",
    ] {
        let ran = run(TO_GRID, format!("{header}\n{POSITION}\n")).ends(0).shows(&[POINT]);
        assert_eq!(ran.err, "", "{header}");
    }
    run(TO_GRID, "id,lat,lon\n").ends(0).gives("id,lat,lon,x,y\n");
    run(TO_GRID, "id,name\n1,a\n").stops(&["lat,lon", "--columns"]);
    run(TO_GRID, "\n").stops(&["empty"]);
}

#[test]
fn titles_comments_blank_and_ragged_rows_keep_their_places() {
    let input = format!(
        "Job 12: X and Y of 2 corners\n# made 2024\n\nid,x,y,note\n1,{POINT},3\" PIPE\n\n# half way, \"more\n2,,,none\n3\n\
         #4,{POINT}\n5,{POINT},\"a, \"\"b\"\"\nc\",extra\nid,x,y,note\n=1+1,{POINT},\n"
    );
    let at = ROUNDED_POSITION;
    run(FROM_GRID, input).ends(0).says(&["2 rows without coordinates"]).gives(&format!(
        "Job 12: X and Y of 2 corners\n# made 2024\n\nid,x,y,note,,lat,lon\n1,{POINT},3\" PIPE,,{at}\n\n# half way, \"more\n\
         2,,,none,,,\n3,,,,,,\n#4,{POINT},,,{at}\n5,{POINT},\"a, \"\"b\"\"\nc\",extra,{at}\nid,x,y,note,,lat,lon\n=1+1,{POINT},,,{at}\n"
    ));
}

#[test]
fn numbers_are_read_as_spreadsheets_write_them() {
    run(FROM_GRID, "x,y\n\"979,475.05\",\"172,921.88\"\n").ends(0).shows(&[ROUNDED_POSITION]);
    run(FROM_GRID, "x,y\n9.7947505E+05,'172921.88\n").ends(0).shows(&[ROUNDED_POSITION]);
    run(FROM_GRID, "x;y\n979.475,05;172921,88\n")
        .ends(0)
        .gives("x;y;lat;lon\n979.475,05;172921,88;40,641306;-74,017205\n");
    run(TO_GRID, "sep=;\nlat;lon\n40,641305906;-74,01720548\n").ends(0).shows(&[";979475,05;172921,88"]);
    run(FROM_GRID, "x,y\n\"979475,05\",\"172921,88\"\n").ends(0).shows(&[ROUNDED_POSITION]);
}

#[test]
fn a_row_of_units_passes_and_an_accountants_minus_counts() {
    run(TO_GRID, "lat,lon\ndeg,(°)\n40.641305906,(74.01720548)\n40.641305906,74.01720548-\n").ends(0).gives(
        &format!(
            "lat,lon,x,y\ndeg,(°)\n40.641305906,(74.01720548),{POINT}\n40.641305906,74.01720548-,{POINT}\n"
        ),
    );
}

#[test]
fn angles_are_read_and_written_in_each_style() {
    for (option, input) in [
        ("", "lat,lon\nN 40 38 28.70126,W 74 01 01.93973"),
        ("", "lat,lon\n40\u{fffd} 38' 28.70126'',-74\u{fffd} 1' 1.93973''"),
        ("", "lat_deg,lat_min,lat_sec,lon_west_deg,lon_west_min,lon_west_sec\n40,38,28.70126,74,1,1.93973"),
        ("", "Latitude,Min,Sec,Longitude,Min,Sec\n40,38,28.70126,-74,1,1.93973"),
        ("--angles packed", "lat,lon\n403828.70126,-740101.93973"),
        ("--angles calculator", "lat,lon\n40.382870126,74.010193973W"),
    ] {
        run(&format!("{TO_GRID} {option}"), input).ends(0).shows(&[POINT]);
    }
    run(TO_GRID, "A1 40 38 28.70126 N 74 01 01.93973 W\n").ends(0).shows(&["W 172921.88 979475.05"]);
    run(TO_GRID, "lat,lon\n403828.70126,-740101.93973").stops(&["--angles packed"]);
    let styled = |style| {
        run(
            &format!("convert --from 1983:3104:us-ft --to nad83 --decimals 2 --output-angles {style}"),
            format!("x,y\n{POINT}"),
        )
    };
    styled("dms").shows(&[",\"40°38'28.70\"\"N\",\"74°01'01.94\"\"W\"\n"]);
    styled("packed").shows(&[",403828.70,-740101.94\n"]);
}

#[test]
fn new_columns_never_collide_with_old_ones() {
    run(&format!("{TO_GRID} --factors"), format!("lat,lon,X,y_2,Scale\n{POSITION},1,2,3\n")).gives(&format!(
        "lat,lon,X,y_2,Scale,x_3,y_3,convergence_2,scale_2\n{POSITION},1,2,3,{POINT},-0.01,1.00\n"
    ));
}

#[test]
fn a_bad_row_keeps_its_place_and_is_reported_by_its_line() {
    let input = format!(
        "id,lat,lon\n\"two\nlines\",{POSITION}\nb,abc,-74\nc,40.6,\nd,NaN,inf\ne,40.6,74\nf;40.64130;-74.01720\ng,{POSITION}\n"
    );
    run(TO_GRID, input)
        .ends(1)
        .shows(&["\nb,abc,-74,,\nc,40.6,,,\nd,NaN,inf,,\ne,40.6,74,,\n", &format!("g,{POSITION},{POINT}\n")])
        .says(&[
            "line 4: `abc`",
            "line 5: the longitude is blank",
            "line 6",
            "line 7",
            "sign",
            "line 8",
            "5 of 7 rows",
        ]);
    let many = run(TO_GRID, format!("lat,lon\n{POSITION}\n{}", "x\u{1b}[2J,1\n".repeat(30)))
        .ends(1)
        .says(&["line 22:", "30 of 31", "10 more"]);
    assert!(!many.err.contains("line 23:") && !many.err.contains('\u{1b}'));
}

#[test]
fn a_stray_quote_never_swallows_rows_in_silence() {
    let row = |note: &str| format!("{POINT},{note}\n");
    run(FROM_GRID, format!("x,y,note\n{}{}{}", row("\"open"), row("3\"BC"), row("last")))
        .ends(1)
        .says(&["line 2: a quote"])
        .gives(&format!("x,y,note,lat,lon\n{POINT},\"\"\"open\",,\n{POINT},3\"BC,{ROUNDED_POSITION}\n{POINT},last,{ROUNDED_POSITION}\n"));
    run(FROM_GRID, format!("x,y,note\n{}{}{}", row("\"open"), row("middle"), row("PIPE 3\"")))
        .ends(1)
        .says(&["line 2", "next 2 lines"]);
}

#[test]
fn a_long_file_comes_out_whole_and_in_order() {
    let note = |index: usize| ["plain", "\"caf\u{e9},\r\n\u{2603}\"", "3\" pipe"][index % 3];
    let lat = |index: usize| if index == 59_998 { "bad" } else { "40.641305906" };
    let rows = || (0..60_000).map(|index| format!("{index},{},-74.017205480,{}", lat(index), note(index)));
    let input = format!("id,lat,lon,note\r\n{}", rows().collect::<Vec<_>>().join("\r\n"));
    let expected: Vec<String> =
        rows().map(|row| format!("{row},{}\r\n", if row.contains("bad") { "," } else { POINT })).collect();
    let ran = run(TO_GRID, input).ends(1).says(&["line 79999:"]);
    assert!(ran.out == format!("id,lat,lon,note,x,y\r\n{}", expected.concat()));
}

#[test]
fn points_outside_the_domain_are_counted_when_allowed() {
    let line = "convert --from nad83 --to 1983:3702:m";
    let input = "lat,lon\n39.96,-83\n40,-77\n39.96,-83.1\n";
    run(line, input).ends(1).says(&["2 of 3"]);
    run(&format!("{line} --allow-outside --factors"), input).ends(0).says(&["2 points outside"]);
}

#[test]
#[ignore = "needs the shared material"]
fn real_files_give_their_stated_results() {
    let convert = |from: &str, to: &str, file: &str| {
        finish(command(&format!("convert --from {from} --to {to}")).arg(shared("user-files").join(file)), b"")
    };
    for (file, system, columns, feet) in [
        ("nyc_wifi.csv", "1983:3104:us-ft", 5, 0.0002),
        ("chicago_schools.csv", "1983:1201:us-ft", 1, 0.003),
        ("portland_intl_feet.csv", "1983:3601:intl-ft", 3, 0.016),
        ("sf_trees.csv", "1983:0403:us-ft", 2, 0.005),
    ] {
        let ran = convert("nad83", system, file).ends(0);
        let original = |line: &str| {
            Some([
                line.split(',').nth(columns)?.parse().ok()?,
                line.split(',').nth(columns + 1)?.parse().ok()?,
            ])
        };
        let pairs: Vec<[f64; 2]> = ran.out.lines().filter_map(original).collect();
        assert!(pairs.len() > 5 && pairs.len() == ran.results().len());
        // The stated figures are rounded, so they stand for anything up to half a unit more.
        pairs.into_iter().zip(ran.results()).for_each(|(expected, got)| {
            assert_near(got, expected, feet + if feet < 0.001 { 0.00005 } else { 0.0005 });
        });
        convert(system, "nad83", file).ends(0);
    }
    assert_near(
        convert("1983:0401:us-ft", "nad83", "humboldt_pnezd.txt").ends(0).results()[0],
        [40.269888524, -124.056640338],
        2e-9,
    );
    assert_near(
        convert("1983:4203:us-ft", "nad83", "texas_northing_easting.txt").ends(0).results()[0],
        [31.130445985, -97.390990414],
        2e-9,
    );
    convert("1983:0401:us-ft", "nad83", "local_grid_pnezd.txt").stops(&["outside the zone"]);
    let wells = convert("nad83", "nad83", "pa_wells_dms.csv").ends(0);
    for (line, got) in wells.out.lines().skip(1).zip(wells.results()) {
        assert_near(got, [4, 5].map(|column| line.split(',').nth(column).unwrap().parse().unwrap()), 1e-6);
    }
}
