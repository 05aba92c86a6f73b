//! Coordinates in rows of cells, as delimited text and workbooks have them.
//!
//! Inferring is apart from streaming. [`locate`] finds where in a [`Sample`] the coordinates may be, and
//! [`choose`] weighs the evidence and gives one reading or a refusal. A [`Table`] then follows that reading,
//! and never guesses.

mod choice;
mod claims;
mod columns;
mod header;
mod headerless;
mod height_column;
mod layout;
mod own_degrees;
mod placement;
mod reading;
mod row;
mod rows;
mod sample;
mod score;
mod spaced;
mod split;
mod stating_columns;
mod titles;

pub use choice::choose;
pub use columns::Columns;
pub use header::{Located, locate};
pub use layout::Layout;
pub use row::{Row, write_cell};
pub use rows::Table;
pub use sample::Sample;
pub use titles::{rewritten_title, system_in_text};
