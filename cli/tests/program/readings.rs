//! One reading that fits is taken and named, two stop the work, and none gets a hint.

use crate::{FROM_GRID, POINT, POSITION, ROUNDED_POSITION, TO_GRID, assert_near, run};

/// The point is Corpscon's: 40 17 43.03866 N, 112 05 54.83550 W.
#[test]
fn northing_first_and_west_positive_are_taken_and_named() {
    run("convert --from 1983:4302:us-ft --to nad83 --output-angles spaced", "7276845.408,1473458.118\n")
        .ends(0)
        .gives("7276845.408,1473458.118,40 17 43.03866 N,112 05 54.83550 W\n")
        .says(&["column 1 as the northing"]);
    let back = run("convert --from nad83 --to 1983:4302:us-ft", "lat,lon\n40 17 43.03866,112 05 54.83550\n");
    assert_near(back.ends(0).says(&["as west"]).results()[0], [1473458.118, 7276845.408], 0.001);
    run(TO_GRID, "lat,lon\n40.641305906,285.98279452\n").ends(0).shows(&[POINT]).says(&["as east"]);
}

#[test]
fn a_file_without_a_header_keeps_its_order() {
    run(FROM_GRID, format!("7,{POINT},12.5,IP\n"))
        .gives(&format!("7,{POINT},12.5,IP,-74.017205,40.641306\n"))
        .says(&["lon, lat"]);
    run(TO_GRID, format!("{POSITION}\n")).gives(&format!("{POSITION},172921.88,979475.05\n")).says(&["y, x"]);
    // An easting and an elevation would fit as x and y too.
    run(FROM_GRID, "1,172921.88,979475.05,12.5,IP\n2,17292l.88,979475.05,1,IP\n")
        .ends(1)
        .shows(&[ROUNDED_POSITION])
        .says(&["line 2"]);
    run(FROM_GRID, "1,17292l.88,979475.05,1,IP\n2,172921.88,979475.05,12.5,IP\n").ends(1).says(&["line 1"]);
}

#[test]
fn columns_are_named_by_code_position_or_header() {
    for (columns, input) in [
        ("PNEZD", "1,172921.88,979475.05,0,IP"),
        ("pnezd", "P,A,B,Z,D\n1,172921.88,979475.05,0,IP"),
        ("NE", "172921.88 979475.05"),
        ("3,2", "1,172921.88,979475.05"),
        ("id,northing,easting", "1,172921.88,979475.05"),
        ("y,x", "172921.88,979475.05"),
        ("across,UP", "Up,Across\n172921.88,979475.05"),
        ("Northing,Easting", "Northing,Easting\n172921.88,979475.05"),
        ("y,x", "x,y\n172921.88,979475.05"),
        ("n=x,e=y", "x,y\n172921.88,979475.05"),
    ] {
        assert_near(
            run(&format!("{FROM_GRID} --columns {columns}"), input).ends(0).results()[0],
            [40.641306, -74.017205],
            0.0,
        );
    }
    for columns in ["PZD", "2,2", "a,b,c", "1-3,2-4"] {
        run(&format!("{FROM_GRID} --columns {columns}"), POINT).stops(&["does not name two coordinates"]);
    }
    run(&format!("{FROM_GRID} --columns east,north"), format!("a,b\n{POINT}"))
        .stops(&["`east,north` are not in the input"]);
}

#[test]
fn coordinates_are_replaced_in_place_and_a_bad_row_keeps_its_old_ones() {
    run(
        "convert --from 1927:3702 --to 1927:3702:m --decimals 1 --columns PNEZD --replace",
        "1,393700,1968500,9.5,3\" BC\r\n2,5,6,7,IP\r\n",
    )
    .ends(1)
    .gives("1,120000.0,600000.0,9.5,3\" BC\r\n2,,,7,IP,5,6\r\n");
    run(&format!("{FROM_GRID} --replace"), "N,id,E\n172921.88,a,979475.05\n")
        .gives("lat,id,lon\n40.641306,a,-74.017205\n");
}

#[test]
fn two_readings_stop_and_name_the_option_that_decides() {
    let line = "convert --from 1927:new_jersey --to nad27";
    let both = "1,500000.0,520000.0,3\n";
    run(&line.replace("new_jersey", "illinois_east"), both).stops(&[
        "two readings fit",
        "--columns PNEZD",
        "--columns PENZD",
    ]);
    run(&format!("{} --columns PNEZD", line.replace("new_jersey", "illinois_east")), both).ends(0);
    // Where most rows fit one way only, they decide for the whole file.
    run(
        &line.replace("new_jersey", "illinois_east"),
        format!("{both}{}", "2,1900000.0,520000.0,3\n".repeat(3)),
    )
    .ends(0)
    .says(&["column 2 as the northing"]);

    run("convert --from nad27 --to 1927:alaska_10", "lat,lon\n52.5,175\n").stops(&["--longitudes"]);
    run("convert --from nad27 --to 1927:alaska_10 --longitudes east", "lat,lon\n52.5,175\n").ends(0);
    run(FROM_GRID, "x;y\n979475;172,921\n").stops(&["--decimal-mark"]);
    run(FROM_GRID, format!("from_x,from_y,to_x,to_y\n{POINT},980000,170000\n"))
        .stops(&["--columns x=1,y=2", "--columns x=3,y=4"]);
    run(FROM_GRID, format!("x,y,x_2,y_2\n{POINT},{POINT}\n")).ends(0).says(&["column 1 (`x`)"]);
}

#[test]
fn a_header_and_its_hemispheres_are_believed() {
    run(FROM_GRID, format!("X,Y,Easting,Northing\n-74.01,40.64,{POINT}\n"))
        .ends(0)
        .shows(&[ROUNDED_POSITION]);
    run(FROM_GRID, format!("X,Y coordinates,\nid,x,y\n1,{POINT}\n"))
        .ends(0)
        .shows(&["id,x,y,lat,lon", ROUNDED_POSITION]);
    run("convert --from 1983:0202:intl-ft --to nad83", "lat,lon\n33.4,-112.1\n")
        .stops(&["no columns x,y", "--from"]);
    let aleutians = "convert --from nad83 --to 1983:alaska_10:m";
    let lettered = run(aleutians, "lat,ns,lon,ew\n52.5,N,175,E\n52.5,N,175,W\n").ends(0);
    assert_eq!(lettered.results(), run(aleutians, "lat,lon\n52.5,+175\n52.5,-175\n").results());
    run(TO_GRID, "A 40.641305906 N 74.017205480 W\n").ends(0).shows(&["W 172921.88 979475.05"]);
}

#[test]
fn when_none_fits_the_message_says_what_would() {
    run("convert --from 1983:2401:m --to nad83", "x,y\n969167.470,278826.850\n")
        .stops(&["would fit", "feet"]);
    run("convert --from 1983:3104:us-ft --to nad83", "x,y\n172921.88,979475.05\n")
        .stops(&["axes swapped", "--columns x=2,y=1"]);
    run("convert --from nad83 --to 1983:4302:m", "lat,lon\n-112.1,40.3\n")
        .stops(&["axes swapped", "--columns lat=2,lon=1"]);
    let local = "1,10000.0000,20000.0000,0.0000,3-1/2\"BC\n2,9407.4890,20887.9198,0.0000,3\"BC\n";
    run("convert --from 1983:0401:us-ft --to nad83", local).stops(&["outside the zone"]);
    run("convert --from 1983:0202:intl-ft --to nad83 --columns PNEZD", local).says(&["assumed local grid"]);
    run(TO_GRID, "lat,lon\n10,10\n").ends(1).gives("lat,lon,x,y\n10,10,,\n");
}
