//! `stateplane calibrate`.

use std::path::{Path, PathBuf};

use stateplane_files::calibrate::Request;
use stateplane_files::disk::{self, RecordFile};

use super::TextOrJson;
use crate::output::print;
use crate::status::{Outcome, Status, print_message};
use crate::systems::{Fitting, Reading, Settings};

const EXAMPLES: &str = "\
Examples:
  stateplane calibrate --zone EPSG:6565 control.csv site.csv -o site.toml
  stateplane calibrate --zone EPSG:6565+6360 --from nad83-2011+ellipsoid:m gnss.csv site.csv --vertical plane --check 105 -o site.toml
  stateplane convert --from site.toml --to EPSG:6565 design.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The control points, in the zone or in --from
    control: PathBuf,
    /// The same points on the site's grid, under the same names
    site: PathBuf,
    /// The zone to tie the site to, with its unit, such as EPSG:6565
    #[arg(long, value_name = "SYSTEM")]
    zone: String,
    /// The definition file to write, which then serves as a system. A name that ends in .prj gets WKT
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write a printable record
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Aligned text, or a JSON object
    #[arg(long, default_value = "text")]
    format: TextOrJson,
    #[command(flatten)]
    fitting: Settings<Fitting>,
    #[command(flatten)]
    reading: Settings<Reading>,
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let inputs = [arguments.control.as_path(), arguments.site.as_path()];
    let output = arguments.output.as_deref();
    let mut request = Request::new(arguments.zone.parse()?);
    if let Some(output) = output {
        request.set("name", &output.file_stem().unwrap_or_default().to_string_lossy())?;
    }
    for (name, value) in arguments.fitting.pairs().into_iter().chain(arguments.reading.pairs()) {
        request.set(name, value)?;
    }
    let others: Vec<&Path> = inputs.into_iter().chain(output).collect();
    let record = arguments.report.as_deref().map(|path| RecordFile::create(path, &others)).transpose()?;
    let mut messages = Vec::new();
    let calibration = disk::calibrate(inputs, output, record, &request, &mut messages);
    for message in messages {
        print_message(&message.brief());
    }
    let calibration = calibration?;
    print(&if arguments.format == TextOrJson::Json { calibration.json() } else { calibration.text() })
}
