//! What every format shares: batches of records, the stages that they pass through, and the final report.

pub mod batch;
pub mod checks;
#[cfg(feature = "counties")]
pub mod counties;
#[cfg(any(feature = "kml", feature = "geopackage"))]
pub mod features;
pub mod geometry;
pub mod ground;
pub mod heights;
pub mod job;
pub mod labels;
pub mod loss;
pub mod pipeline;
pub mod report;
pub mod spool;
pub mod stages;
pub mod statements;
pub mod wkt;
