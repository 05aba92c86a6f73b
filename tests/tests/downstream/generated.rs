//! The macro's interface.

use geo_types::{Geometry, GeometryCollection, Rect, point, polygon};
use stateplane::geo::Convert;
use stateplane::{Cause, ErrorKind, Factors, LatLon, Nad27, zone};

use crate::{assert_near, assert_says};

zone!(pennsylvania_south);
zone!(pub modern = pennsylvania_south, system = 1983, unit = us_ft);
zone!(exact = pennsylvania_south, method = rigorous);
zone!(by_code = 3702, unit = m);
zone!(by_name = "PA South");
zone!(by_epsg, epsg = 2272);
zone!(guam);

/// Generated code must not depend on what its caller has in scope.
#[allow(dead_code, non_camel_case_types)]
mod shadowed {
    struct Result;
    struct Option;
    struct f64;
    mod core {}
    stateplane::zone!(connecticut);
}

const AT: LatLon<Nad27> = LatLon::new(40.2645, -76.8837);

#[test]
fn conversions_run_at_compile_time() {
    const POINT: pennsylvania_south::Point = match pennsylvania_south::forward(AT) {
        Ok(point) => point,
        Err(_) => panic!(),
    };
    const BACK: Result<LatLon<Nad27>, stateplane::Error> = pennsylvania_south::inverse(POINT);
    const FACTORS: Result<Factors, stateplane::Error> = pennsylvania_south::factors(AT);
    assert_eq!(Ok(POINT), pennsylvania_south::forward(std::hint::black_box(AT)));
    assert_near([BACK.unwrap().lat, BACK.unwrap().lon], [AT.lat, AT.lon], 1e-10);
    // The mapping angle is l times the longitude from the central meridian.
    assert!((FACTORS.unwrap().convergence - 0.6487931668 * (77.75 - 76.8837)).abs() < 1e-8);
}

#[test]
fn a_zone_is_the_same_by_any_of_its_names() {
    let point = pennsylvania_south::forward(AT).unwrap();
    let named = by_name::forward(AT).unwrap();
    let metres = by_code::forward(AT).unwrap();
    let rigorous = exact::forward(AT).unwrap();
    assert_eq!([named.x, named.y], [point.x, point.y]);
    assert_near([metres.x, metres.y], [point.x, point.y].map(|feet| feet * 1200.0 / 3937.0), 2e-6);
    assert_near([rigorous.x, rigorous.y], [point.x, point.y], 0.1);
    assert_ne!(rigorous.y, point.y);
    assert_eq!(by_epsg::__KERNEL, modern::__KERNEL);
}

#[test]
fn a_refusal_names_its_likely_cause() {
    let forward = |lat, lon| pennsylvania_south::forward(LatLon::new(lat, lon)).unwrap_err();
    assert_eq!(forward(40.26, 76.88).likely_cause(), Some(Cause::LongitudeSign));
    assert_eq!(forward(-76.88, 40.26).likely_cause(), Some(Cause::AxesSwapped));
    assert_eq!(forward(76.88, 40.26).likely_cause(), Some(Cause::AxesSwappedAndLongitudeSign));
    assert_says(forward(30.0, -76.88), &["latitude 30", "pennsylvania_south", "38°20'00\"N"]);
    let inverse = |x, y| pennsylvania_south::inverse(pennsylvania_south::Point::new(x, y)).unwrap_err();
    assert_eq!(inverse(340_504.0, 2_241_757.0).likely_cause(), Some(Cause::AxesSwapped));
    assert_eq!(inverse(683_289.0, 103_786.0).likely_cause(), Some(Cause::WrongUnit));
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert_eq!(
            [forward(bad, -77.0), forward(40.0, bad), inverse(bad, 0.0), inverse(2e6, bad)]
                .map(|error| error.kind()),
            [ErrorKind::NotFinite; 4]
        );
        assert!(pennsylvania_south::factors(LatLon::new(bad, -77.0)).is_err());
    }
    assert_says(guam::factors(LatLon::new(13.4, 144.8)).unwrap_err(), &["not conformal"]);
}

#[test]
fn whole_geometries_convert_or_fail_whole() {
    let field = polygon!(exterior: [(x: -76.9, y: 40.2), (x: -76.8, y: 40.2), (x: AT.lon, y: AT.lat)], interiors: [[(x: -76.87, y: 40.21), (x: -76.86, y: 40.21), (x: -76.87, y: 40.22)]]);
    let all = GeometryCollection(vec![field.into(), Rect::new((-77.0, 40.0), (-76.0, 41.0)).into()]);
    let on_grid = all.forward::<pennsylvania_south::Zone>().unwrap();
    let [Geometry::Polygon(field), Geometry::Polygon(_)] = &on_grid.0[..] else { panic!("{on_grid:?}") };
    let point = pennsylvania_south::forward(AT).unwrap();
    // Fused and unfused arithmetic differ in the last bits.
    assert_near(field.exterior()[2].into(), [point.x, point.y], 1e-8);
    assert_eq!(field.interiors().len(), 1);
    assert_eq!(all.transform(&crate::transform("nad27", "1927:3702")), Ok(on_grid.clone()));
    assert_near(
        field.inverse::<pennsylvania_south::Zone>().unwrap().exterior()[2].into(),
        [AT.lon, AT.lat],
        1e-10,
    );
    assert!(point!(x: 76.9, y: 40.2).forward::<pennsylvania_south::Zone>().is_err());
}
