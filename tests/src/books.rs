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

/// The six columns of the books.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are named as the tables' fields are")]
pub enum Column {
    Radius,
    YPrime,
    Difference,
    ScaleLog,
    ScaleRatio,
    MappingAngle,
}

impl Column {
    /// Each with its name in `figures.csv`, its heading, and the decimals that the books give it.
    pub const ALL: [(Self, &str, &str, usize); 6] = [
        (Self::Radius, "radius", "R (ft)", 2),
        (Self::YPrime, "y_prime", "y' (ft)", 2),
        (Self::Difference, "tabular_difference", "Difference (ft)", 5),
        (Self::ScaleLog, "scale_log", "Scale (logs)", 1),
        (Self::ScaleRatio, "scale_ratio", "Scale (ratio)", 7),
        (Self::MappingAngle, "theta", "θ (\")", 4),
    ];

    /// A row's figure in a column of Table I.
    pub fn of(self, row: &LatitudeRow) -> f64 {
        [row.radius, row.y_prime, row.difference, row.scale_log, row.scale_ratio][self as usize]
    }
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
    /// Whether another printed figure confirms it.
    pub is_confirmed: bool,
    /// Its line in the text of the scan.
    pub line: u32,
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
        let figure = |row: &Row| {
            let column =
                Column::ALL.iter().find(|(_, name, ..)| *name == row.text("column")).expect("a column").0;
            let minutes = (60.0 * row.number("lat_or_lon_deg") + row.number("minute")) as i32;
            let generated = match column {
                Column::MappingAngle => {
                    self.table_ii[(minutes - self.table_ii[0].minutes_west) as usize].mapping_angle
                }
                _ => column.of(&self.table_i[(minutes - self.table_i[0].minutes) as usize]),
            };
            Figure {
                column,
                minutes,
                printed: row.text("printed").to_owned(),
                residual: generated - row.number("printed"),
                is_doubtful: row.text("evidence") == "doubtful",
                is_confirmed: row.text("evidence") == "two_readings",
                line: row.number("ocr_line") as u32,
            }
        };
        self.printed("figures").iter().map(figure).collect()
    }

    /// The most that a formula can be asked to match this book's column, which was computed by hand.
    /// North Carolina's wobbles more, and has fewer digits.
    pub fn allowance(&self, column: Column) -> f64 {
        let [usual, coarse] = match column {
            Column::Radius | Column::YPrime => [0.013, 0.072],
            Column::Difference => [0.00018, 0.00035],
            Column::ScaleLog => [0.36, 2.1],
            Column::ScaleRatio => [1.3e-7, 8e-7],
            Column::MappingAngle => [0.0001; 2],
        };
        if self.name == "north_carolina" { coarse } else { usual }
    }
}

/// The corrections to a line's scale: each argument, the printed correction and the generated one.
pub fn corrections(book: &Book) -> Vec<(String, f64, f64)> {
    let compare = |row: &Row| {
        let value = row.number("value");
        let printed = row.number("correction_7th");
        match row.text("argument") {
            "feet" => (format!("{value} ft"), printed, book.constants.correction_for_feet(value)),
            _ => (format!("{value}'"), printed, book.constants.correction_for_minutes(value)),
        }
    };
    figures::read("publication/line_scale_corrections.csv").iter().map(compare).collect()
}
