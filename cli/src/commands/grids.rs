//! `stateplane grids`.

use std::path::PathBuf;

use stateplane::nadcon::{GridFile, search_folders};

use stateplane_files::print::{self as layout, Align};

use super::fetch;
use crate::output::print;
use crate::status::{Outcome, Status, notice, print_message};

const EXAMPLES: &str = "\
Grids are looked for in --grids alone, or else in STATEPLANE_GRIDS, PROJ_DATA, PROJ_LIB, PROJ's user
folder and the system's share/proj.

Examples:
  stateplane grids
  stateplane grids fetch
  stateplane grids fetch --from nad27 --to EPSG:6565";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Look in this folder alone, and download into it
    #[arg(long, value_name = "DIR", global = true)]
    grids: Option<PathBuf>,
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Download missing grids into PROJ's user folder: those from the old datums (0.8 MB), a route's, or all
    Fetch(fetch::Arguments),
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    if let Some(Action::Fetch(fetch)) = &arguments.action {
        return fetch::run(fetch, arguments.grids.as_deref());
    }
    let folders = search_folders(arguments.grids.as_deref());
    let mut rows = vec![["Grid", "Shift", "Covers", "Found"].map(String::from).to_vec()];
    let (mut status, mut is_any_missing) = (Status::Complete, false);
    for file in GridFile::every() {
        let found = match file.locate(&folders).map(|path| (file.check(&path), path)) {
            Some((Ok(()), path)) => format!("in {}", path.parent().unwrap_or(&path).display()),
            Some((Err(error), _)) => {
                print_message(&stateplane_files::Refusal::from(error).message);
                status = Status::SomeFailed;
                "damaged".to_owned()
            }
            None => {
                is_any_missing |= file.is_current();
                "missing".to_owned()
            }
        };
        let from =
            file.source_realisation().map_or(file.datum().to_string(), |realisation| realisation.to_string());
        let shift = file.height_model().map_or_else(
            || format!("{from} to {}", file.realisation()),
            |model| format!("heights, by {model}"),
        );
        rows.push(vec![file.name().to_owned(), shift, file.coverage().to_owned(), found]);
    }
    print(&layout::columns(&rows, &[Align::Left]))?;
    if is_any_missing {
        let places: Vec<String> = folders.iter().map(|folder| folder.display().to_string()).collect();
        notice(format_args!(
            "looked in {}; `stateplane grids fetch` downloads those from the old datums, and with --all the rest that are current",
            places.join(", ")
        ));
    }
    Ok(status)
}
