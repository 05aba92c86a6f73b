//! `stateplane calibrate`.

use std::path::{Path, PathBuf};

use stateplane_files::calibrate::{Request, calibrate};
use stateplane_files::disk::{self, RecordFile};

use super::TextOrJson;
use crate::output::{print, write_file};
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
        if inputs.iter().any(|input| disk::is_same_file(input, output)) {
            return Err(format!(
                "the definition would replace {}; give it another name, such as site.toml",
                output.display()
            )
            .into());
        }
        request.set("name", &output.file_stem().unwrap_or_default().to_string_lossy())?;
    }
    for (name, value) in arguments.fitting.pairs().into_iter().chain(arguments.reading.pairs()) {
        request.set(name, value)?;
    }
    let others: Vec<&Path> = inputs.into_iter().chain(output).collect();
    let mut record = arguments.report.as_deref().map(|path| RecordFile::create(path, &others)).transpose()?;

    let mut messages = Vec::new();
    let calibration =
        calibrate(&|| disk::open(inputs[0]), &|| disk::open(inputs[1]), &request, &mut messages);
    messages.iter().for_each(|message| print_message(&message.clone().brief()));
    let calibration = calibration?;
    if let Some(file) = &mut record {
        let checksums = [disk::checksums(inputs[0])?, disk::checksums(inputs[1])?].concat();
        file.record.add_calibration(&checksums, &calibration, &messages);
    }
    if let Some(output) = output {
        let is_prj = output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("prj"));
        let wkt = if is_prj { calibration.system.to_wkt() } else { None };
        if is_prj && calibration.heights.is_some() {
            crate::status::warning("WKT has no place for the site's heights; write a .toml to keep them");
        }
        write_file(output, wkt.as_ref().unwrap_or(&calibration.definition).as_bytes())?;
    }
    record.map(RecordFile::commit).transpose()?;
    print(&if arguments.format == TextOrJson::Json { calibration.json() } else { calibration.text() })
}
