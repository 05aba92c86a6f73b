//! `stateplane grids`.

use std::path::{Path, PathBuf};

use stateplane::nadcon::{GridFile, search_folders};

use stateplane_files::print::{self as layout, Align};

use super::fetch;
use crate::output::print;
use crate::status::{Outcome, Status, notice, print_message};

const EXAMPLES: &str = "\
NADCON 5, VERTCON 2, the current geoids and EGM96 are built in. A file in STATEPLANE_GRIDS comes before them.
Other grids are looked for there, in PROJ_DATA, PROJ_LIB, PROJ's user folder and the system's share/proj.
With --grids, only that folder is read.

Examples:
  stateplane grids
  stateplane grids fetch --from EPSG:6319 --to EPSG:6565+geoid12b:us-ft
  stateplane grids fetch us_nga_egm08_25.tif";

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
    /// Download official files into PROJ's user folder: older geoids, EGM2008, or those that are also built in
    Fetch(fetch::Arguments),
}

/// Where a grid's figures come from.
enum Found {
    BuiltIn,
    In(PathBuf),
    Damaged,
    Missing,
}

fn find(file: &'static GridFile, only: Option<&Path>) -> Found {
    if file.uses_built_in(only) {
        return Found::BuiltIn;
    }
    let Some(path) = file.locate(&search_folders(only)) else { return Found::Missing };
    match file.check(&path) {
        Ok(()) => Found::In(path.parent().unwrap_or(&path).to_owned()),
        Err(error) => {
            print_message(&stateplane_files::Refusal::from(error).message);
            Found::Damaged
        }
    }
}

fn shift(file: &GridFile) -> String {
    match (file.height_model(), file.source_realisation()) {
        (Some(model), _) => format!("heights, by {model}"),
        (None, Some(source)) => format!("{source} to {}", file.realisation()),
        (None, None) => format!("{} to {}", file.datum(), file.realisation()),
    }
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let only = arguments.grids.as_deref();
    if let Some(Action::Fetch(fetch)) = &arguments.action {
        return fetch::run(fetch, only);
    }
    let mut rows = vec![["Grid", "Shift", "Covers", "Found"].map(String::from).to_vec()];
    let mut status = Status::Complete;
    let mut lacks_current_grid = false;
    for file in GridFile::every() {
        let found = match find(file, only) {
            Found::BuiltIn => "built in".to_owned(),
            Found::In(folder) => format!("in {}", folder.display()),
            Found::Damaged => {
                status = Status::SomeFailed;
                "damaged".to_owned()
            }
            Found::Missing => {
                lacks_current_grid |= file.is_current();
                "missing".to_owned()
            }
        };
        rows.push(vec![file.name().to_owned(), shift(file), file.coverage().to_owned(), found]);
    }
    print(&layout::columns(&rows, &[Align::Left]))?;
    if lacks_current_grid {
        notice(
            "only the folder of --grids is read; leave that out for the built-in grids, or run `stateplane grids fetch --all` with it",
        );
    }
    Ok(status)
}
