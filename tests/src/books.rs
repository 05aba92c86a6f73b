//! The eight zones of the five books as the macro generates them, beside what the books print.

use stateplane::book::{Constants, ForwardWorksheet, InverseWorksheet, LatitudeRow, LongitudeRow};
use stateplane::{Error, LatLon};

use crate::figures::{self, Row};

/// A zone's generated module, with its types taken off.
#[allow(missing_docs, reason = "the fields are the module's items")]
pub struct Book {
    pub name: &'static str,
    pub constants: Constants,
    pub table_i: &'static [LatitudeRow],
    pub table_ii: &'static [LongitudeRow],
    pub forward: fn([f64; 2]) -> Result<[f64; 2], Error>,
    pub forward_worksheet: fn([f64; 2]) -> Result<ForwardWorksheet, Error>,
    pub inverse_worksheet: fn([f64; 2]) -> Result<InverseWorksheet, Error>,
}

macro_rules! books {
    ($($zone:ident)*) => {
        $(stateplane::zone!($zone);)*

        /// The zones whose books are at hand.
        pub const BOOKS: &[Book] = &[$(Book {
            name: $zone::NAME,
            constants: $zone::CONSTANTS,
            table_i: $zone::TABLE_I,
            table_ii: $zone::TABLE_II,
            forward: |[lat, lon]| $zone::forward(LatLon::new(lat, lon)).map(|point| [point.x, point.y]),
            forward_worksheet: |[lat, lon]| $zone::forward_worksheet(LatLon::new(lat, lon)),
            inverse_worksheet: |[x, y]| $zone::inverse_worksheet($zone::Point::new(x, y)),
        }),*];
    };
}

books!(
    north_carolina nebraska_north nebraska_south west_virginia_north west_virginia_south connecticut
    pennsylvania_north pennsylvania_south
);

/// The columns of the books that were read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are named as the tables' fields are")]
pub enum Column {
    Radius,
    YPrime,
    ScaleLog,
    ScaleRatio,
    MappingAngle,
}

/// A printed figure, beside the generated one.
#[derive(Clone, Debug)]
pub struct Figure {
    /// Its column.
    pub column: Column,
    /// Its row's minutes of latitude, or of west longitude.
    pub minutes: i32,
    /// The figure as the book prints it.
    pub printed: String,
    /// The generated figure less the printed one.
    pub residual: f64,
    /// Whether it was probably misread.
    pub is_doubtful: bool,
}

impl Book {
    /// This zone's rows of one of the publication's files.
    pub fn printed(&self, file: &str) -> Vec<Row> {
        let mut rows = figures::read(format!("publication/{file}.csv"));
        rows.retain(|row| row.text("zone") == self.name);
        rows
    }

    /// Every figure of the two tables that could be read.
    pub fn figures(&self) -> Vec<Figure> {
        let mut figures = Vec::new();
        let mut add = |column, minutes, printed: &str, generated: f64, is_doubtful| {
            if let Ok(value) = printed.parse::<f64>() {
                figures.push(Figure {
                    column,
                    minutes,
                    printed: printed.to_owned(),
                    residual: generated - value,
                    is_doubtful,
                });
            }
        };
        let latitude_row = |row: &Row| &self.table_i[(row.minutes("lat") - self.table_i[0].minutes) as usize];
        for row in self.printed("table_1_radius") {
            let (own, is_doubtful) = (latitude_row(&row), row.text("evidence") == "doubtful");
            add(Column::Radius, own.minutes, row.text("radius_ft"), own.radius, is_doubtful);
            add(Column::YPrime, own.minutes, row.text("y_prime_ft"), own.y_prime, is_doubtful);
        }
        for row in self.printed("table_1_scale") {
            let own = latitude_row(&row);
            add(Column::ScaleLog, own.minutes, row.text("scale_log_7th"), own.scale_log, false);
            add(Column::ScaleRatio, own.minutes, row.text("scale_ratio"), own.scale_ratio, false);
        }
        let meridian = (-60.0 * self.constants.central_meridian).round() as i32;
        for row in self.printed("table_2_theta") {
            let away = row.number("minutes_from_central_meridian") as i32;
            let rows: Vec<_> =
                self.table_ii.iter().filter(|own| (own.minutes_west - meridian).abs() == away).collect();
            assert!(!rows.is_empty(), "Table II of {} has no row {away}' from its meridian", self.name);
            for own in rows {
                let printed = format!(
                    "{}{}",
                    if own.minutes_west > meridian { "-" } else { "" },
                    row.text("theta_arcsec")
                );
                add(Column::MappingAngle, own.minutes_west, &printed, own.mapping_angle, false);
            }
        }
        figures
    }

    /// The most that a formula can be asked to match this book's column, which was computed by hand.
    pub fn allowance(&self, column: Column) -> f64 {
        let is_coarse = self.name == "north_carolina";
        match column {
            Column::Radius | Column::YPrime => {
                if is_coarse {
                    0.072
                } else {
                    0.015
                }
            }
            Column::ScaleLog => {
                if is_coarse {
                    2.1
                } else {
                    // The largest is 0.355, at 39°40' in Nebraska South, by Publication 62-4's own formula.
                    0.356
                }
            }
            // The same allowance as a ratio, and the last place, to which the books' two columns agree.
            Column::ScaleRatio => {
                self.allowance(Column::ScaleLog) * 1e-7 * std::f64::consts::LN_10
                    + if is_coarse { 1e-6 } else { 1e-7 }
            }
            Column::MappingAngle => 0.00006,
        }
    }
}

/// The corrections to a line's scale: each argument, the printed correction and the generated one.
pub fn corrections(book: &Book) -> Vec<(String, f64, f64)> {
    let compare = |row: &Row| {
        let (value, printed) = (row.number("value"), row.number("correction_7th"));
        match row.text("argument") {
            "feet" => (format!("{value} ft"), printed, book.constants.correction_for_feet(value)),
            _ => (format!("{value}'"), printed, book.constants.correction_for_minutes(value)),
        }
    };
    figures::read("publication/line_scale_corrections.csv").iter().map(compare).collect()
}
