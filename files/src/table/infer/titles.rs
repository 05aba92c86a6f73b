//! The lines above a table's rows, which may name its system.

use crate::diagnostics::message::{Outcome, quoted};
use crate::diagnostics::observer::Reporter;
use crate::engine::job::Job;
use crate::engine::statements::{Authority, Claim, Statement};
use crate::table::claims;
use crate::table::placement::Placement;
use crate::table::sample::Sample;

/// The most lines that are read as titles.
const MOST_TITLES: usize = 50;

/// The first system that the start of a table names, before it is known which lines are titles.
pub fn system_in_text(start: &[u8]) -> Option<Statement> {
    let text = String::from_utf8_lossy(&start[..start.len().min(4096)]).replace("SRID=", "\nEPSG:");
    let (system, words) = text.split(['\n', '\r']).find_map(claims::system)?;
    let place = if words.to_ascii_lowercase().starts_with("epsg") {
        "the EPSG code in it"
    } else {
        "the system that it names"
    };
    Some(Statement {
        place: place.into(),
        claim: Ok(Claim::System(Box::new(system))),
        authority: Authority::Weak,
    })
}

/// What a table's titles say.
pub fn statements(sample: &Sample<'_>, placement: &Placement, job: &Job) -> Vec<Statement> {
    let count = placement.heading.as_ref().map_or(placement.body, |heading| heading.row).min(MOST_TITLES);
    let of_title = |row: crate::table::Row<'_>| {
        let title = row.line_of_text();
        let place = format!("the title {}", quoted(&title));
        let claims = claims::of_title(&title, job.from()).into_iter();
        // One contradiction is enough to say of a line.
        let conflict = claims.filter(|claim| !claim.holds_for(job.from())).take(1);
        conflict
            .map(move |claim| Statement {
                place: place.clone(),
                claim: Ok(claim),
                authority: Authority::Advisory,
            })
            .collect::<Vec<_>>()
    };
    sample.rows_from(0).take(count).flat_map(of_title).collect()
}

/// A title above replaced coordinates, with the target in place of the system that it names. What cannot be
/// rewritten, and is now false, gets a warning. With `can_rewrite` false that is all of it.
pub fn rewritten_title(
    title: &str,
    job: &Job,
    can_rewrite: bool,
    reporter: &mut Reporter<'_>,
) -> Outcome<Option<String>> {
    let to = job.output_system();
    let named =
        claims::system(title).filter(|(system, _)| can_rewrite && !system.agrees_with(&to) && !to.is_auto());
    let (rest, rewritten) = match named {
        Some((_, words)) => {
            let name = to.full_code().or_else(|| to.to_proj_string()).unwrap_or_else(|| to.to_string());
            (title.replacen(words, "", 1), Some(title.replacen(words, &name, 1)))
        }
        None => (title.to_owned(), None),
    };
    let is_now_false = |claim: &Claim| claim.holds_for(job.from()) && !claim.holds_for(&to);
    if let Some(claim) = claims::of_title(&rest, job.from()).into_iter().find(is_now_false) {
        reporter.warn(format!(
            "the title {} says {claim}, which is not true of the new coordinates; correct it",
            quoted(title)
        ))?;
    }
    Ok(rewritten)
}
