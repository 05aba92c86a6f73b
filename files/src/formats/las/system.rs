//! The records that name a point cloud's system.

use stateplane::runtime::System;

use super::bytes::unpadded;
use super::geotiff_keys::{DIRECTORY, DOUBLES, Keys, TEXTS};
use super::header::{GLOBAL_ENCODING, Header, Record, USES_WKT};
use crate::diagnostics::message::Outcome;
use crate::diagnostics::observer::Reporter;
use crate::engine::job::{Job, UNSTATED_DATUM};
use crate::engine::statements::{Authority, Claim, Statement};

const USER: &str = "LASF_Projection";
const WKT: u16 = 2112;

pub fn is_of_system(record: &Record) -> bool {
    // PDAL keeps further copies under its own name.
    record.is_by(USER) || record.is("liblas", WKT) || record.is("PDAL", 4225)
}

/// What the file says of its system. The form that its header points to comes first, and binds.
pub fn statements(header: &Header) -> Vec<Statement> {
    let wkt = header
        .record(USER, WKT)
        .or(header.record("liblas", WKT))
        .map(unpadded)
        .filter(|wkt| wkt.trim_ascii().len() > 2);
    let of_wkt = wkt.map(|wkt| Statement::of_wkt("the WKT record", wkt, Authority::Binding));
    let [directory, doubles, texts] =
        [DIRECTORY, DOUBLES, TEXTS].map(|id| header.record(USER, id).unwrap_or_default());
    let keys = Keys::read(directory, doubles, texts);
    let place = "the record of GeoTIFF keys";
    let of_keys = keys.system().map(|system| Statement::of_system(place, system, Authority::Binding));
    let only_heights = if of_keys.is_none() { keys.heights() } else { None };
    let both =
        if header.bytes[GLOBAL_ENCODING] & USES_WKT == 0 { [of_keys, of_wkt] } else { [of_wkt, of_keys] };
    let mut statements: Vec<Statement> = both.into_iter().flatten().collect();
    if statements.iter().any(|statement| statement.claim.is_ok()) {
        statements.retain(|statement| statement.claim.is_ok());
    }
    statements.iter_mut().skip(1).for_each(|statement| statement.authority = Authority::Advisory);
    statements.extend(only_heights.map(|heights| Statement {
        place: place.to_owned(),
        claim: Ok(Claim::HeightsOf(Box::new(heights))),
        authority: Authority::Advisory,
    }));
    statements
}

/// The output's system, with the unit of Z wherever that is not plain from the rest.
fn output_system(job: &Job) -> System {
    let system = job.output_system();
    let unit = job.output_height_unit();
    let is_known = job.from().unit().or(job.from().height_unit()).is_some();
    if system.height_unit().is_some()
        || !is_known
        || system.unit() == Some(unit) && job.from().unknown_heights().is_none()
    {
        return system;
    }
    system.with_unknown_heights(job.from().unknown_heights().unwrap_or(UNSTATED_DATUM), Some(unit))
}

/// Puts the output's system into a header, in the form that its version allows.
pub fn replace(header: &mut Header, job: &Job, reporter: &mut Reporter<'_>) -> Outcome {
    header.records.retain(|record| !is_of_system(record));
    let system = output_system(job);
    let mut records = Vec::new();
    let keys = if header.minor_version() < 4 { Keys::of_system(&system) } else { None };
    if let Some(keys) = &keys {
        let [directory, doubles, texts] = keys.to_bytes();
        let parts = [
            (DIRECTORY, "GeoTIFF keys", directory),
            (DOUBLES, "GeoTIFF doubles", doubles),
            (TEXTS, "GeoTIFF texts", texts),
        ];
        records.extend(
            parts
                .into_iter()
                .filter(|(.., data)| !data.is_empty())
                .map(|(id, about, data)| Record::new(USER, id, about, data)),
        );
    } else if header.minor_version() < 4 {
        reporter.warn(format!("GeoTIFF keys cannot describe {system}, so it is in a WKT record, which few programs look for before LAS 1.4"))?;
    } else {
        header.bytes[GLOBAL_ENCODING] |= USES_WKT;
    }
    // Keys have no place for an epoch, for one.
    let stated = keys.and_then(|keys| keys.system()?.ok());
    if stated.is_none_or(|stated| (stated.epoch(), stated.heights()) != (system.epoch(), system.heights())) {
        let wkt = system.to_compound_wkt().unwrap_or_default() + "\0";
        records.push(Record::new(USER, WKT, "OGC WKT", wkt.into_bytes()));
    }
    header.records.splice(..0, records);
    Ok(())
}
