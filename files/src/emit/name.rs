//! The names that emitted code may have.

use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::wording::{option, wording};

/// With the longest suffix, a name still fits PostgreSQL's 63 characters.
const LONGEST: usize = 40;

/// What C or JavaScript keeps for itself, or the emitted code uses.
const RESERVED: &str = "arguments asm auto await bool break case catch char class const continue debugger default delete do double \
    else enum eval export extends extern false finally float for function goto if implements import in inline instanceof int \
    interface let long main new null package private protected public register restrict return short signed sizeof static struct \
    super switch this throw true try typedef typeof undefined union unsigned var void volatile while with yield \
    Float64Array Infinity Math NaN Number";

pub fn check(name: &str) -> Outcome {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && name.len() <= LONGEST;
    let problem = if !is_plain {
        format!(
            "is not a plain identifier; give a letter and then up to {} letters, digits or underscores",
            LONGEST - 1
        )
    } else if RESERVED.split_whitespace().any(|word| word == name) {
        "is a reserved word; give another, such as `job`".to_owned()
    } else {
        return Ok(());
    };
    RefusalKind::Options.refuse(wording![option("name"), format!(" {} {problem}", quoted(name))])
}
