//! Counting rows, and reporting the bad ones.

use crate::status::{Status, counted, notice};
use crate::systems::report_outside;

/// The most failures that are described one by one.
const DESCRIBED: usize = 20;

#[derive(Debug, Default)]
pub struct Tally {
    /// The lines of input so far.
    pub lines: u64,
    /// Its rows or features, whatever became of them.
    pub rows: u64,
    /// Those without coordinates.
    pub blank: u64,
    /// Points that the reference formulas converted.
    pub outside: u64,
    /// Titles and comments, which GeoJSON has no place for.
    pub left_out: u64,
    failed: u64,
    described: Vec<(u64, String)>,
}

impl Tally {
    pub fn fail(&mut self, line: u64, reason: impl FnOnce() -> String) {
        self.failed += 1;
        if self.described.len() < DESCRIBED {
            self.described.push((line, reason()));
        }
    }

    /// Adds the tally of the lines that follow.
    pub fn append(&mut self, later: Self) {
        let room = DESCRIBED - self.described.len();
        let described = later.described.into_iter().take(room);
        self.described.extend(described.map(|(line, reason)| (self.lines + line, reason)));
        self.lines += later.lines;
        self.rows += later.rows;
        self.blank += later.blank;
        self.outside += later.outside;
        self.left_out += later.left_out;
        self.failed += later.failed;
    }

    pub fn report(&self) -> Status {
        for (line, reason) in &self.described {
            notice(format_args!("line {line}: {reason}"));
        }
        if self.blank > 0 {
            notice(format_args!("passed through {} without coordinates", counted(self.blank, "row")));
        }
        if self.left_out > 0 {
            notice(format_args!(
                "left out {} of titles or comments, which are no features",
                counted(self.left_out, "line")
            ));
        }
        report_outside(self.outside);
        if self.failed == 0 {
            return Status::Complete;
        }
        let more = self.failed - self.described.len() as u64;
        let rest = if more > 0 { format!(", {more} more than are listed above") } else { String::new() };
        notice(format_args!("{} of {} did not convert{rest}", self.failed, counted(self.rows, "row")));
        Status::SomeFailed
    }
}
