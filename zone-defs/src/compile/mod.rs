//! Compiling a zone: its reference formulas, the polynomials fitted to them, and the book's tables.

pub mod fit;
pub(crate) mod formula;
pub mod reference;
pub mod tabulate;
