//! Coordinates in rows of cells, as delimited text and workbooks have them.
//!
//! Inferring is apart from streaming. [`locate`] finds where in a [`Sample`] the coordinates may be, and
//! [`choose`] weighs the evidence and gives one reading or a refusal. A [`Table`] then follows that reading,
//! and never guesses.

mod claims;
mod infer;
mod placement;
mod reading;
mod row;
mod sample;
mod stream;

pub use infer::choice::choose;
pub use infer::columns::Columns;
pub use infer::header::{Located, locate};
pub use infer::height_column::NO_HEIGHTS;
pub use infer::titles::{rewritten_title, system_in_text};
pub use row::{Row, write_cell};
pub use sample::Sample;
pub use stream::result_columns::ResultColumns;
pub use stream::table::Table;
