//! Heights: their names, the geoids, VERTCON, and ellipsoid heights through NADCON 5.

use stateplane::heights::{Ellipsoid, Height, Navd88};
use stateplane::runtime::{GridFile, HeightTransform, Options, Reverse, SetupErrorKind, System, Vertcon};
use stateplane::{ErrorKind, LatLon, Metre, Unit};
use stateplane_tests::figures::{Row, read};

use crate::{
    assert_says, converted_3d, grid_rounding, metres_apart, shared, transform, transform_with, warnings,
    with_official_grids,
};

/// What NGS prints to the millimetre is met within this many metres.
const LAST_DIGIT: f64 = 0.0006;

/// The height that a point on the ellipsoid or the source's datum gets.
fn height_at(from: &str, to: &str, options: &Options, [lat, lon]: [f64; 2], height: f64) -> f64 {
    converted_3d(&transform_with(from, to, options), [lat, lon, height]).height.unwrap()
}

fn geoid_height(model: &str, position: [f64; 2], options: &Options) -> f64 {
    let frame = if model.starts_with("EGM") { "wgs84" } else { "nad83" };
    let [from, to] = [model, "ellipsoid"].map(|heights| format!("{frame}+{heights}:m"));
    height_at(&from, &to, options, position, 0.0)
}

#[test]
fn every_vertical_and_compound_code_has_its_unit_and_survives_being_written() {
    let mut known = 0;
    for row in read("heights/vertical_crs.csv") {
        let is_compound = !row.text("horizontal_epsg").is_empty();
        let name = if is_compound { "EPSG:" } else { "EPSG:6565+" }.to_owned() + row.text("epsg");
        // A few have a horizontal part that is not bundled.
        if is_compound && format!("EPSG:{}", row.text("horizontal_epsg")).parse::<System>().is_err() {
            continue;
        }
        let system: System = name.parse().unwrap();
        let heights = system.heights().unwrap_or_else(|| panic!("{row:?}"));
        let unit = if row.text("height_unit") == "ft" { "intl-ft" } else { row.text("height_unit") };
        assert_eq!(Some(heights.unit), Unit::from_name(unit), "{row:?}");
        assert_eq!(heights.is_depth, row.text("direction") == "down", "{row:?}");
        assert_eq!(system.to_string().parse::<System>().unwrap(), system, "{row:?}");
        assert_eq!(system.to_wkt().unwrap().parse::<System>().unwrap(), system, "{row:?}");
        let json = serde_json::to_string(&system).unwrap();
        assert_eq!(serde_json::from_str::<System>(&json).unwrap(), system, "{row:?}");
        known += 1;
    }
    assert!(known > 130, "{known}");
}

#[test]
fn the_unit_of_heights_is_never_guessed() {
    let unknown: System = "EPSG:2272+5701".parse().unwrap();
    assert_eq!((unknown.heights(), unknown.height_unit()), (None, None));
    assert_says("nad83+navd88".parse::<System>().unwrap_err(), &["+navd88:us-ft"]);
    assert_says("nad83+navd88:ft".parse::<System>().unwrap_err(), &["exact unit"]);
}

#[test]
fn a_unit_a_direction_or_a_datums_own_model_needs_no_grid() {
    for (from, to, expected) in [
        ("EPSG:4269+6360", "EPSG:4269+5703", 1200.0),
        ("EPSG:4269+6360", "EPSG:4269+6357", -1200.0),
        ("nad83+navd88:us-ft", "nad83+geoid18:m", 1200.0),
    ] {
        let height = converted_3d(&transform(from, to), [40.0, -77.0, 3937.0]).height.unwrap();
        assert!((height - expected).abs() < 1e-9, "{from} to {to}: {height}");
    }
}

#[test]
fn heights_that_cannot_be_right_are_refused_with_the_right_choice() {
    let empty = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.grids = Some(empty.path().to_owned());
    let refusal =
        |from: &str, to: &str, at| transform_with(from, to, &options).check_heights(Some(at)).unwrap_err();
    assert_says(refusal("EPSG:6319", "nad83-2011+navd88:m", [18.4, -66.1]), &["+prvd02:UNIT"]);
    assert_says(refusal("nad83+ellipsoid:m", "nad83+navd88:m", [21.3, -157.8]), &["+geoid12b:UNIT"]);
    assert_says(
        refusal("nad83-1986+ellipsoid:m", "nad83-1986+navd88:m", [40.0, -77.0]),
        &["no ellipsoid heights"],
    );
    let missing = refusal("EPSG:6319", "EPSG:6565+6360", [40.0, -77.0]);
    assert_eq!(missing.kind(), SetupErrorKind::MissingGrid);
    assert_says(missing, &["us_noaa_g2018u0.tif"]);

    // A point without a height needs no grid.
    let transform = transform_with("EPSG:6319", "EPSG:6565+6360", &options);
    assert_eq!(transform.convert_3d([40.0, -77.0, f64::NAN]).unwrap().height, None);
    assert_eq!(transform.convert_3d([40.0, -77.0, 100.0]).unwrap_err().kind(), ErrorKind::MissingGrid);
}

#[test]
#[ignore = "needs the official grids"]
fn every_geoid_agrees_with_its_publishers_interpolation() {
    let options = with_official_grids();
    let mut checked = 0;
    for row in read("heights/geoid_points.csv") {
        // The files whose frame is not stated are not offered.
        if GridFile::find(row.text("file")).is_none() {
            continue;
        }
        let model = row.text("model");
        let expected = row.number(if model.starts_with("EGM") { "n_proj" } else { "n_ngs" });
        let mut options = options.clone();
        options.allow_outside = row.text("kind") == "at 180";
        let got = geoid_height(model, row.pair("lat", "lon"), &options);
        assert!((got - expected).abs() < 0.0001, "{got} for {row:?}");
        checked += 1;
    }
    assert_eq!(checked, 135);
}

#[test]
fn ngs_own_geoid_heights_are_met_to_their_last_digit() {
    let options = Options::default();
    let answers = read("heights/ngs_answers.csv");
    let service = answers.iter().filter(|row| row.text("tool") == "geoid service").map(|row| (row, "from"));
    let datasheets = read("heights/datasheets.csv");
    let printed = datasheets.iter().filter(|row| row.last_place("n") < 0.005).map(|row| (row, "geoid"));
    let all: Vec<(&Row, &str)> = service.chain(printed).collect();
    assert!(all.len() > 210);
    let mut checked = 0;
    for (row, model) in all {
        let [lat, lon] = row.pair("lat", "lon");
        let transform = transform(&format!("nad83+{}:m", row.text(model)), "nad83+ellipsoid:m");
        // The older geoids are not built in.
        let is_missing =
            transform.convert_3d([lat, lon, 0.0]).is_err_and(|error| error.kind() == ErrorKind::MissingGrid);
        if is_missing && grid_rounding() > 0.0 {
            continue;
        }
        let got = geoid_height(row.text(model), [lat, lon], &options);
        assert!((got - row.number("n")).abs() < LAST_DIGIT, "{got} for {row:?}");
        checked += 1;
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn a_geoid_is_refused_far_from_the_land_that_it_serves() {
    let transform = transform_with("EPSG:6319", "nad83-2011+navd88:m", &Options::default());
    for in_the_box in [[30.0, -70.0], [55.0, -100.0], [25.5, -104.0]] {
        assert!(transform.convert_3d([in_the_box[0], in_the_box[1], 0.0]).is_err(), "{in_the_box:?}");
    }
    let on_land = read("reference/places.csv").into_iter().map(|row| row.pair("lat", "lon"));
    for [lat, lon] in on_land.filter(|[lat, lon]| *lat > 24.0 && *lon < 0.0) {
        transform.convert_3d([lat, lon, 0.0]).unwrap();
    }
}

#[test]
fn a_typed_elevation_becomes_an_ellipsoid_height() {
    // The datasheet of DI0214.
    let transform = HeightTransform::<Navd88, Ellipsoid>::new(&Options::default()).unwrap();
    let height =
        transform.convert(LatLon::new(41.9248747556, -83.4648434083), Height::<_, Metre>::new(193.786));
    assert!((height.unwrap().value - (193.786 - 35.182)).abs() < LAST_DIGIT);
}

#[test]
fn vertcon_2_agrees_with_proj_and_warns_where_version_3_differs() {
    let options = Options::default();
    let [old, new] = ["nad83+ngvd29:m", "nad83+navd88:m"];
    let forward = transform_with(old, new, &options);
    let back = transform_with(new, old, &options);
    for row in read("heights/vertcon_points.csv") {
        let [lat, lon] = row.pair("lat", "lon");
        let shift = row.number("shift_vertcon2_proj");
        let point = converted_3d(&forward, [lat, lon, 0.0]);
        assert!((point.height.unwrap() - shift).abs() < 0.0001, "{row:?}");
        assert!((converted_3d(&back, [lat, lon, 0.0]).height.unwrap() + shift).abs() < 0.0001, "{row:?}");
        let difference = (shift - row.number("shift_vertcon3")).abs();
        let is_warned = warnings(&forward, point.reach).contains("VERTCON 3");
        assert!(if is_warned { difference > 0.03 } else { difference <= 0.1 }, "{row:?}");
    }
}

#[test]
#[ignore = "needs the shared material"]
fn vertcon_3_gives_ncats_answers() {
    let mut options = Options::default();
    (options.grids, options.vertcon) = (Some(shared("heights")), Some(Vertcon::Version3));
    for row in read("heights/vertcon_points.csv") {
        let got = height_at("nad83+ngvd29:m", "nad83+navd88:m", &options, row.pair("lat", "lon"), 0.0);
        assert!((got - row.number("shift_vertcon3")).abs() < 0.0001, "{got} for {row:?}");
    }
    for row in read("heights/ngs_answers.csv").iter().filter(|row| row.text("tool") == "ncat vertcon3") {
        let [from, to] = ["from", "to"].map(|end| format!("nad83+{}:m", row.text(end)));
        let got = height_at(&from, &to, &options, row.pair("lat", "lon"), row.number("h"));
        assert!((got - row.number("to_h")).abs() < LAST_DIGIT, "{got} for {row:?}");
    }
}

#[test]
fn ellipsoid_heights_go_through_nadcon_5_as_in_proj_and_ncat() {
    let mut options = Options::default();
    options.reverse = Reverse::Ncat;
    let sampled = read("heights/chain_heights.csv");
    let answers = read("heights/ngs_answers.csv");
    let of_ncat =
        answers.iter().filter(|row| row.text("tool") == "ncat nadcon5").map(|row| (row, LAST_DIGIT));
    let of_proj = 0.0001 + grid_rounding();
    for (row, tolerance) in sampled.iter().map(|row| (row, of_proj)).chain(of_ncat) {
        let [from, to] = ["from", "to"].map(|end| format!("{}+ellipsoid:m", row.text(end)));
        let transform = transform_with(&from, &to, &options);
        let [lat, lon] = row.pair("lat", "lon");
        if row.text("to_h") == "none" {
            assert!(transform.convert_3d([lat, lon, row.number("h")]).is_err(), "{row:?}");
            continue;
        }
        let point = converted_3d(&transform, [lat, lon, row.number("h")]);
        assert!(metres_apart(point.output, row.pair("to_lat", "to_lon")) < of_proj, "{point:?} for {row:?}");
        assert!((point.height.unwrap() - row.number("to_h")).abs() < tolerance, "{point:?} for {row:?}");
    }
}
