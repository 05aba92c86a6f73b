//! The `stateplane` program: arguments, messages and downloads. The geodesy and the files are the libraries'.

mod commands;
mod interrupt;
mod manual_page;
mod output;
mod status;
mod systems;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::status::{Outcome, Status};

const HELP: &str = "\
Systems:
  nad27, nad83, wgs84            Latitude and longitude; also old-hawaiian, puerto-rico-1940,
                                 samoa-1962, guam-1963 and st-paul-1952
  nad83-2011, nad83-harn         The same on a realisation
  1927:pennsylvania_south        A 1927 zone by name or NGS code, in its own unit unless one follows
  1983:3702:us-ft                A 1983 zone, with its unit: m, us-ft or intl-ft
  2022:421003:m                  A zone of 2022, in m or intl-ft
  nad83-2011:3702:us-ft          A zone on a realisation; also nad83:utm18n
  1983:auto:m, 1927:auto         As a target, each point in its county's zone
  EPSG:4455, ESRI:102729         A code, a registered name, or WKT
  parcels.prj, zone.toml         A file that defines a system
  itrf2020@2026.5, wgs84@2026-07-02
                                 A GNSS position at its epoch; also itrf2014:utm18n@2024.3
  SYSTEM+navd88:us-ft            With heights: ellipsoid, navd88, ngvd29, geoid18, egm96 and others

Examples:
  stateplane point --from nad27 --to 1927:connecticut \"41 16 55.847 N\" \"72 43 30.515 W\"
  stateplane convert --from 1927:3702 --to 1983:3702:us-ft deed.csv -o modern.csv
  stateplane identify points.csv
  stateplane zones --at 40.26 -76.88

The exit status is 0 when every row converted, 1 when some did not, and 2 when nothing could be done.";

/// US State Plane coordinates of 1927, 1983 and 2022
#[derive(Parser)]
#[command(name = "stateplane", version, after_help = HELP, max_term_width = 110)]
struct Program {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Convert files: delimited text, a workbook, GeoJSON, a shapefile, GeoPackage, KML or LAS
    Convert(commands::convert::Arguments),
    /// Convert one point
    Point(commands::point::Arguments),
    /// Reduce a line between the grid, the ellipsoid and the ground, or run it to the next point
    Line(commands::line::Arguments),
    /// Fit a site's own grid to control points
    Calibrate(commands::calibrate::Arguments),
    /// Write one conversion as C, JavaScript, SQL or a workbook
    Emit(commands::emit::Arguments),
    /// Print the book of projection tables of a 1927 Lambert zone
    Tables(commands::tables::Arguments),
    /// List and search the zones, show one, or find a place's
    Zones(commands::zones::Arguments),
    /// Work out which system a file, or a pair of coordinates, is in
    Identify(commands::identify::Arguments),
    /// List the grids of datum shifts and geoids, or download them
    Grids(commands::grids::Arguments),
    /// Print a shell's completions
    #[command(
        after_help = "Example:\n  stateplane completions bash > ~/.local/share/bash-completion/completions/stateplane"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, for packaging
    #[command(hide = true)]
    ManualPage,
}

fn run(command: Command) -> Outcome<Status> {
    match command {
        Command::Convert(arguments) => commands::convert::run(&arguments),
        Command::Point(arguments) => commands::point::run(&arguments),
        Command::Line(arguments) => commands::line::run(&arguments),
        Command::Calibrate(arguments) => commands::calibrate::run(&arguments),
        Command::Emit(arguments) => commands::emit::run(&arguments),
        Command::Tables(arguments) => commands::tables::run(&arguments),
        Command::Zones(arguments) => commands::zones::run(&arguments),
        Command::Identify(arguments) => commands::identify::run(&arguments),
        Command::Grids(arguments) => commands::grids::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Program::command(), "stateplane", &mut script);
            output::print(&String::from_utf8_lossy(&script))
        }
        Command::ManualPage => output::print(&manual_page::render(Program::command())),
    }
}

fn main() -> ExitCode {
    status::exit_code(run(Program::parse().command))
}
