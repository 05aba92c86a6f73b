//! Every zone against independent programs and the high-precision oracle.

use std::collections::BTreeMap;

use stateplane::runtime::{Method, Zone};
use stateplane::{ErrorKind, Unit};
use stateplane_defs::compile::reference::Reference;
use stateplane_defs::registry::catalog;
use stateplane_tests::figures::{Row, read};

use crate::{assert_near, metres_apart, zone};

/// Checks both directions within a tolerance in the file's unit, and gives the number of zones.
fn check(file: &str, compile: impl Fn(&str) -> Zone, tolerance: impl Fn(&str) -> f64) -> usize {
    let mut by_zone: BTreeMap<String, Vec<Row>> = BTreeMap::new();
    for row in read(format!("reference/{file}.csv")) {
        by_zone.entry(row.text("ngs_code").to_owned()).or_default().push(row);
    }
    for (code, rows) in &by_zone {
        let zone = compile(code);
        let tolerance = tolerance(code);
        for row in rows {
            let position = row.pair("lat", "lon");
            let point = row.pair("x", "y");
            assert_near(zone.forward(position).unwrap(), point, tolerance);
            let miss = metres_apart(zone.inverse(point).unwrap(), position);
            assert!(miss <= zone.unit().convert(tolerance, Unit::Metre), "{zone} {row:?}: {miss} m");
            if file.ends_with("rigorous") {
                continue;
            }
            match (zone.factors(position), row.optional("scale")) {
                (Ok(factors), Some(scale)) => {
                    assert!(
                        (factors.convergence - row.number("convergence")).abs() * 3600.0 <= 0.001,
                        "{row:?} {factors:?}"
                    );
                    assert!((factors.scale - scale).abs() <= 2e-9, "{row:?} {factors:?}");
                }
                (result, _) => {
                    assert_eq!(
                        (code.as_str(), result.unwrap_err().kind()),
                        ("5400", ErrorKind::NotConformal)
                    );
                }
            }
        }
    }
    by_zone.len()
}

#[test]
fn the_published_method_agrees_with_corpscon_and_ncat() {
    let compile = |code: &str| zone(&format!("1927:{code}:us-ft"), Method::Published);
    assert_eq!(check("points_1927_published", compile, |_| 0.0001), 134);
}

/// EPSG rounds the parameters that PROJ works from, most of all in Rhode Island and Alaska 1.
#[test]
fn the_rigorous_method_agrees_with_proj() {
    let tolerance = |code: &str| match code {
        "3800" => 0.02,
        "5001" => 0.01,
        _ => 0.002,
    };
    assert_eq!(
        check(
            "points_1927_rigorous",
            |code| zone(&format!("1927:{code}:us-ft"), Method::Rigorous),
            tolerance
        ),
        133
    );
}

#[test]
fn the_1983_zones_agree_with_ncat() {
    assert_eq!(
        check("points_1983", |code| zone(&format!("1983:{code}:m"), Method::Rigorous), |_| 0.0001),
        128
    );
}

#[test]
fn the_formulas_and_their_fits_agree_with_the_oracle_out_to_the_corners() {
    let rows = read("reference/oracle.csv");
    assert_eq!(rows.len(), 5 * catalog::ZONES.len());
    for rows in rows.chunks(5) {
        let system = rows[0].number("system") as u16;
        let code = rows[0].text("ngs_code");
        let reference = Reference::new(
            &catalog::find(stateplane_defs::Spcs::from_year(system).unwrap(), code)
                .unwrap()
                .definition()
                .unwrap(),
            Method::Rigorous,
            Unit::Metre,
        );
        let fitted = zone(&format!("{system}:{code}:m"), Method::Rigorous);
        for row in rows {
            let position = row.pair("lat", "lon");
            let [x, y] = row.pair("x", "y");
            assert_near(reference.forward(position), [y, x], 1e-7);
            assert!(metres_apart(reference.inverse([y, x]).unwrap(), position) < 1e-7, "{row:?}");
            assert_near(fitted.forward(position).unwrap(), [x, y], 1e-6);
            assert!(metres_apart(fitted.inverse([x, y]).unwrap(), position) < 1e-6, "{row:?}");
            if let Some(scale) = row.optional("scale") {
                let factors = fitted.factors(position).unwrap();
                assert_near(
                    [factors.convergence.to_radians(), factors.scale],
                    [row.number("convergence").to_radians(), scale],
                    1e-10,
                );
            }
        }
    }
}

/// The compiler checks a lattice. These points fall between its own, in no pattern that the fit could share.
#[test]
fn every_fit_holds_its_micrometre_between_the_points_that_the_compiler_checked() {
    for entry in catalog::ZONES {
        let definition = entry.definition().unwrap();
        for method in definition.methods().iter().filter(|method| **method != Method::Tables) {
            let fitted = zone(&format!("{}:m", definition.label()), *method);
            let reference = Reference::new(&definition, *method, Unit::Metre);
            for step in 1..400 {
                // Crowded towards the edges, where a polynomial's error is greatest.
                let shares = [0.754877666, 0.569840291].map(|stride| {
                    0.5 - 0.5 * (std::f64::consts::PI * (f64::from(step) * stride).fract()).cos()
                });
                let position = crate::inside(&fitted, shares.map(|share| share.clamp(1e-9, 1.0 - 1e-9)));
                let [y, x] = reference.forward(position);
                let got = fitted.forward(position).unwrap();
                assert!((got[0] - x).hypot(got[1] - y) < 1e-6, "{fitted} {position:?}");
                assert!(
                    metres_apart(fitted.inverse([x, y]).unwrap(), position) < 1e-6,
                    "{fitted} {position:?}"
                );
            }
        }
    }
}
