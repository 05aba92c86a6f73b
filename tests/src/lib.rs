//! What the tests and xtask share: the expected figures, the comparison with the books, and the snapshots.

#![allow(clippy::missing_panics_doc, reason = "a missing or malformed figure should stop a test")]

pub mod books;
#[path = "../../zone-macros/src/expand/mod.rs"]
mod expand;
pub mod figures;
pub mod grid_file;
mod plans;
pub mod snapshots;

/// The code that `zone!` generates for these arguments, laid out for reading. With `from =` it is that of `route!`.
///
/// # Errors
///
/// When the arguments are not Rust tokens.
pub fn expansion(arguments: &str) -> Result<String, syn::Error> {
    let is_route = arguments.replace(' ', "").contains(",from=");
    let expand = if is_route { expand::route } else { expand::zone };
    Ok(prettyplease::unparse(&syn::parse2(expand(arguments.parse()?))?))
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
struct Guide;
