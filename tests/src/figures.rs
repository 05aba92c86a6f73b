//! Reading the files of expected figures, which are CSV without quotes.

use std::collections::HashMap;
use std::path::Path;

/// A row, by its header's names.
#[derive(Debug)]
pub struct Row(HashMap<String, String>);

impl Row {
    /// A cell.
    pub fn text(&self, name: &str) -> &str {
        &self.0[name]
    }

    /// A number, unless the cell is blank.
    pub fn optional(&self, name: &str) -> Option<f64> {
        Some(self.text(name)).filter(|text| !text.is_empty()).map(|text| text.parse().expect("a number"))
    }

    /// A number.
    pub fn number(&self, name: &str) -> f64 {
        self.optional(name).expect("a figure")
    }

    /// Two numbers.
    pub fn pair(&self, first: &str, second: &str) -> [f64; 2] {
        [self.number(first), self.number(second)]
    }

    /// One unit in the last place that a figure was printed to.
    pub fn last_place(&self, name: &str) -> f64 {
        let (digits, exponent) = self.text(name).split_once('e').unwrap_or((self.text(name), "0"));
        let decimals = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        10_f64.powi(exponent.parse::<i32>().expect("an exponent") - decimals)
    }

    /// The minutes of an angle in the columns `PREFIX_deg` and `PREFIX_min`.
    pub fn minutes(&self, prefix: &str) -> i32 {
        (60.0 * self.number(&format!("{prefix}_deg")) + self.number(&format!("{prefix}_min"))) as i32
    }

    /// The seconds of one that has `PREFIX_sec` too.
    pub fn seconds(&self, prefix: &str) -> f64 {
        60.0 * f64::from(self.minutes(prefix)) + self.number(&format!("{prefix}_sec"))
    }
}

/// The rows of a file under `tests/data`, or at an absolute path.
pub fn read(file: impl AsRef<Path>) -> Vec<Row> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("data").join(file);
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut lines = text.lines().map(|line| line.split(',').map(str::to_owned).collect::<Vec<_>>());
    let header = lines.next().expect("a header");
    lines.map(|cells| Row(header.iter().cloned().zip(cells).collect())).collect()
}
