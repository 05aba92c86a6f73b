//! PROJ strings as systems, and Albers.

use stateplane::runtime::System;

use crate::{assert_near, assert_says, transform};

const PENNSYLVANIA: &str = "+proj=lcc +lat_0=39.3333333333333 +lon_0=-77.75 +lat_1=40.9666666666667 \
                            +lat_2=39.9333333333333 +x_0=600000 +y_0=0 +datum=NAD83 +units=us-ft +no_defs";

#[test]
fn a_string_is_matched_to_a_bundled_system_by_its_parameters() {
    for (text, name) in [
        (PENNSYLVANIA, "EPSG:2272"),
        ("+proj=utm +zone=18 +datum=NAD83", "EPSG:26918"),
        ("+proj=longlat +datum=NAD27", "nad27"),
        ("+init=epsg:2272", "EPSG:2272"),
    ] {
        assert_eq!(text.parse::<System>().unwrap(), name.parse().unwrap(), "{text}");
    }
}

#[test]
fn a_parameter_that_would_change_the_result_is_refused_by_name() {
    for parameter in ["+pm=paris", "+towgs84=1,2,3", "+lon_wrap=180", "+nonsense=1"] {
        let name = parameter[1..].split('=').next().unwrap();
        assert_says(format!("{PENNSYLVANIA} {parameter}").parse::<System>().unwrap_err(), &[name]);
    }
    assert_says("+proj=robin +datum=WGS84".parse::<System>().unwrap_err(), &["robin"]);
}

/// pyproj, `cs2cs` and a plain reading give different numbers for each of these.
#[test]
fn a_string_that_programs_read_differently_is_refused_by_name() {
    for (text, name) in [
        ("+proj=utm +zone=18 +datum=NAD83 +units=m +to_meter=0.3048", "to_meter"),
        ("+proj=utm +zone=18 +datum=NAD83 +south=false", "south"),
        ("+proj=utm +zone=18 +a=6378137 +b=6356752.314 +rf=300", "+a="),
        ("+proj=utm +zone=18 +ellps=clrk66 +a=6378137 +rf=298.257222101", "ellps"),
        ("+proj=tmerc +lat_0=38 +lon_0=-77 +k=0.9999 +k_0=0.9995 +datum=NAD83", "k_0"),
        ("+proj=lcc +lon_0=-77.7 +lat_1=40.9 +datum=NAD83", "lat_0"),
        ("+proj=omerc +lat_0=40 +lonc=-77 +alpha=30 +datum=NAD83 +no_uoff=false", "no_uoff"),
        ("+proj=webmerc +R=6371000", "+R="),
        ("+init=epsg:2272 +to_meter=0.3048", "to_meter"),
    ] {
        assert_says(text.parse::<System>().unwrap_err(), &[name]);
    }
}

/// The expected points are PROJ 9's.
#[test]
fn albers_agrees_with_proj_in_both_directions() {
    for (system, position, point) in [
        ("EPSG:5070", [40.2645, -76.8837], [1600863.4338, 2078166.9688]),
        ("EPSG:5070", [47.6, -122.3], [-1965840.7759, 3007788.1563]),
        ("EPSG:3338", [61.2, -149.9], [219490.5107, 1253281.9826]),
        ("EPSG:3338", [52.9, 173.2], [-2125342.5778, 856515.5733]),
        ("EPSG:3310", [34.05, -118.25], [161561.8266, -439129.5848]),
        ("EPSG:3083", [30.27, -97.74], [1717024.0646, 7352186.1305]),
    ] {
        assert_near(transform("nad83", system).convert(position).unwrap().output, point, 0.0002);
        assert_near(transform(system, "nad83").convert(point).unwrap().output, position, 3e-9);
    }
}
