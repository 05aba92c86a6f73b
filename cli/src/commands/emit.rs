//! `stateplane emit`.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use stateplane::runtime::{Method, Reverse};
use stateplane_files::Refusal;
use stateplane_files::emit::{Language, Request, emit};

use crate::output::StandardOutput;
use crate::status::{Outcome, Status, print_message};
use crate::systems::choice;

const EXAMPLES: &str = "\
Examples:
  stateplane emit --from EPSG:2263 --to nad83 --lang postgres --name address -o address.sql
  stateplane emit --from 1927:4203 --to nad83 --lang excel -o wells.xlsx
  stateplane emit --from itrf2020@2026.5+ellipsoid:m --to nad83-2011:4203:m+navd88:m --county 'Travis, TX' --lang c";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The coordinate system of the code's arguments
    #[arg(long, value_name = "SYSTEM")]
    from: String,
    /// The coordinate system of its results
    #[arg(long, value_name = "SYSTEM")]
    to: String,
    /// The language
    #[arg(long, value_parser = choice::<Language>())]
    lang: Language,
    /// What the functions' names start with
    #[arg(long, default_value = "job")]
    name: String,
    /// Serve only this county, which keeps the grids small [default: the zone]
    #[arg(long, value_name = "NAME")]
    county: Option<String>,
    /// Serve only this box, in degrees
    #[arg(long, value_name = "W,S,E,N", allow_hyphen_values = true)]
    bbox: Option<String>,
    /// How to compute a 1927 zone [default: published]
    #[arg(long, value_parser = choice::<Method>())]
    method: Option<Method>,
    /// How to reverse a datum shift [default: exact]
    #[arg(long, value_parser = choice::<Reverse>())]
    reverse: Option<Reverse>,
    /// The points' velocity on NAD83, in millimetres a year, for a change of epoch
    #[arg(long, value_name = "N,E,U", allow_hyphen_values = true)]
    velocity: Option<String>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let mut request = Request::new(arguments.from.parse()?, arguments.to.parse()?, arguments.lang);
    if let Some(velocity) = &arguments.velocity {
        request.set("velocity", velocity)?;
    }
    request.name.clone_from(&arguments.name);
    request.county.clone_from(&arguments.county);
    request.bbox.clone_from(&arguments.bbox);

    request.transform.method = arguments.method;
    request.transform.reverse = arguments.reverse.unwrap_or_default();
    request.system_names = Some([arguments.from.clone(), arguments.to.clone()]);
    if arguments.lang == Language::Excel && arguments.output.is_none() && std::io::stdout().is_terminal() {
        return Err("a workbook is not text; name a file with -o, such as -o job.xlsx".into());
    }
    let emitted = emit(&request)?;
    emitted.messages.iter().for_each(print_message);
    if let Some(path) = &arguments.output {
        stateplane_files::disk::write(path, &emitted.bytes)?;
    } else {
        let mut output = StandardOutput::new();
        output.write_all(&emitted.bytes).and_then(|()| output.flush()).map_err(Refusal::from)?;
    }
    Ok(Status::Complete)
}
