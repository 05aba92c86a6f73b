//! Notices, warnings and errors, and how they reach the caller.

pub mod message;
pub mod observer;
pub mod wording;
