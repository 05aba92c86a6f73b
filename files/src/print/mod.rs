//! The books' tables and forms, and other results, laid out for people to read.

mod book;
mod html;
mod layout;
mod tables;
mod worksheet;

pub use book::Table;
pub use layout::{Align, columns, harmless, list, shell_word};
pub use tables::{Medium, tables};
pub use worksheet::worksheets;
