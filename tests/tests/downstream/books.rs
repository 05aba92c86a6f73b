//! Assertions on the printed figures, which accepting a snapshot cannot silence.

use stateplane::book::RowSource;
use stateplane::runtime::{Method, Zone, ZoneInfo};
use stateplane::{ErrorKind, LatLon, zone};
use stateplane_tests::books::{BOOKS, Column, corrections};

use crate::{assert_near, assert_says};

#[test]
fn the_tables_match_every_figure_that_is_not_doubtful() {
    let mut figures = 0;
    for book in BOOKS {
        for figure in book.figures().iter().filter(|figure| !figure.is_doubtful) {
            assert!(figure.residual.abs() <= book.allowance(figure.column), "{}: {figure:?}", book.name);
            figures += 1;
        }
    }
    assert_eq!(figures, 5083);
}

#[test]
fn the_constants_and_ranges_are_the_books() {
    for book in BOOKS {
        let row = &book.printed("constants")[0];
        let computed = book.constants;
        // The books took logs from seven and ten place tables, so those may be out by a few in the last.
        for (name, generated, places) in [
            ("c_ft", computed.false_easting, 0.0),
            ("rb_ft", computed.base_radius, 0.0),
            ("y0_ft", computed.central_northing, 0.5),
            ("l", computed.cone_constant, 0.5),
            ("second_term_factor", computed.second_term_factor, 0.5),
            ("log_second_term_factor_plus_10", computed.second_term_factor.log10() + 10.0, 2.0),
            ("log_l_plus_10", computed.log_cone_constant + 10.0, 2.0),
            ("log_k", computed.log_equator_radius, 2.0),
        ] {
            let miss = row.optional(name).map_or(0.0, |printed| (generated - printed) / row.last_place(name));
            assert!(
                miss.abs() <= places,
                "{} {name}: {generated} is {miss} in the last place out",
                book.name
            );
        }
        let latitudes = [book.table_i[0], book.table_i[book.table_i.len() - 1]].map(|row| row.minutes);
        let longitudes =
            [book.table_ii[0], book.table_ii[book.table_ii.len() - 1]].map(|row| row.minutes_west);
        let meridian = (-60.0 * computed.central_meridian).round() as i32;
        let names = ["table_1_from", "table_1_to", "table_2_from", "table_2_to", "central_meridian_west"];
        for (name, minutes) in
            names.into_iter().zip(latitudes.into_iter().chain(longitudes).chain([meridian]))
        {
            assert_eq!(
                row.text(name),
                format!("{} {:02}", minutes / 60, minutes % 60),
                "{} {name}",
                book.name
            );
        }
    }
    assert_eq!(BOOKS.iter().map(|book| book.table_i.len()).sum::<usize>(), 1083);
}

#[test]
fn the_sixteen_worked_computations_come_out_digit_for_digit() {
    let mut stations = 0;
    for book in BOOKS {
        for station in book.printed("stations") {
            let lat = station.seconds("lat");
            let west = station.seconds("lon_west");
            let point = station.pair("x_ft", "y_ft");
            let position = [lat / 3600.0, -west / 3600.0];
            assert_near((book.forward)(position).unwrap(), point, 0.02);

            let sheet = (book.forward_worksheet)(position).unwrap();
            assert_eq!([sheet.x, sheet.y], point, "{station:?}");
            assert_eq!(
                [sheet.radius, sheet.mapping_angle],
                station.pair("radius_ft", "theta_arcsec"),
                "{station:?}"
            );

            let back = (book.inverse_worksheet)(point).unwrap();
            assert_near([back.latitude, back.longitude_west], [lat, west], 1e-9);
            stations += 1;
        }
    }
    assert_eq!(stations, 8);
}

#[test]
fn the_line_scale_corrections_are_within_one_unit() {
    for book in BOOKS {
        let corrections = corrections(book);
        assert_eq!(corrections.len(), 95);
        for (argument, printed, generated) in corrections {
            assert!((generated - printed).abs() < 1.0, "{} {argument}: {generated}", book.name);
        }
    }
}

#[test]
fn the_method_uses_the_books_own_radius_where_two_readings_bear_it_out() {
    for book in BOOKS {
        for figure in
            book.figures().iter().filter(|figure| figure.column == Column::Radius && figure.is_confirmed)
        {
            let sheet =
                (book.forward_worksheet)([f64::from(figure.minutes) / 60.0, book.constants.central_meridian])
                    .unwrap();
            assert_eq!(Ok(sheet.radius), figure.printed.parse(), "{figure:?}");
            assert_ne!(sheet.rows, RowSource::Computed);
        }
    }
    let elsewhere = crate::zone("1927:ohio_south", Method::Tables).forward_worksheet([39.0, -82.0]);
    assert_eq!(elsewhere.unwrap().rows, RowSource::Computed);
}

/// Finds latitudes at which R falls exactly between two hundredths, and works them in whole numbers.
#[test]
fn ties_round_as_decimals_do() {
    zone!(carolina = north_carolina, method = tables);
    let mut ties = 0;
    for row in &carolina::TABLE_I[..carolina::TABLE_I.len() - 1] {
        let work = |thousandths: i64| {
            let lat = (60_000 * i64::from(row.minutes) + thousandths) as f64 / 3.6e6;
            carolina::forward_worksheet(LatLon::new(lat, -79.0)).unwrap()
        };
        let sheet = work(0);
        // In whole units of 1e-8 ft, where a tie is exact.
        let radius = (sheet.table_radius * 100.0).round() as i64 * 1_000_000;
        let difference = (sheet.difference * 1e5).round() as i64;
        for thousandths in
            (0..60_000).step_by(125).filter(|thousandths| difference * thousandths % 1_000_000 == 500_000)
        {
            let expected = (radius - difference * thousandths + 500_000) / 1_000_000;
            assert_eq!(work(thousandths).radius, expected as f64 / 100.0);
            ties += 1;
        }
    }
    assert!(ties > 10, "{ties}");
}

#[test]
fn beyond_the_tables_is_an_error() {
    zone!(book = connecticut, method = tables);
    assert!(book::forward(LatLon::new(42.0 + 20.0 / 60.0, -74.0)).is_ok());
    let error = book::forward(LatLon::new(42.34, -73.0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BeyondTables);
    assert_says(error, &["Table I ", "42°20'00\"N", "published"]);
    assert_says(book::forward(LatLon::new(41.0, -74.01)).unwrap_err(), &["Table II"]);
    assert_eq!(book::inverse(book::Point::new(600_000.0, -5.0)).unwrap_err().kind(), ErrorKind::BeyondTables);
    assert!(book::table_i_row(f64::NAN).is_err() && book::table_ii_row(-60.0).is_err());
    assert_eq!(book::table_ii_row(-72.73).unwrap().minutes_west, 72 * 60 + 43);
}

/// Interpolating and rounding cost the forms a few hundredths of a foot, and the books' own radii a few more.
#[test]
fn every_lambert_zone_has_tables_that_agree_with_its_series() {
    let mut count = 0;
    for info in
        ZoneInfo::search("1927").unwrap().iter().filter(|info| info.methods().contains(&Method::Tables))
    {
        let [tables, series]: [Zone; 2] =
            [Method::Tables, Method::Published].map(|method| crate::zone(&info.label(), method));
        let area = info.area();
        for at in [
            [area.south + 0.0123, area.east - 0.0456],
            [area.north - 0.0789, (area.west + 540.1) % 360.0 - 180.0],
        ] {
            let point = tables.forward(at).unwrap_or_else(|error| panic!("{error}"));
            assert_near(point, series.forward(at).unwrap(), 0.1);
            assert!(crate::metres_apart(tables.inverse(point).unwrap(), at) < 0.03, "{tables}");
        }
        count += 1;
    }
    assert_eq!(count, 75);
}
