//! The real program, run on small files.

mod commands;
mod delimited;
mod emit;
mod faults;
mod formats;
mod geojson;
#[allow(dead_code, reason = "the library's tests use more of it")]
#[path = "../../../tests/src/grid_file.rs"]
mod grid_file;
mod grids;
mod labels;
mod manual;
mod many_files;
mod peers;
mod questions;
mod readings;
mod release;
mod reported;
mod safety;
mod statements;
mod systems;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A position in New York Long Island, and its point by PROJ.
const TO_GRID: &str = "convert --from nad83 --to 1983:3104:us-ft --decimals 2";
const FROM_GRID: &str = "convert --from 1983:3104:us-ft --to nad83 --decimals 6";
const POSITION: &str = "40.641305906,-74.017205480";
const POINT: &str = "979475.05,172921.88";
const ROUNDED_POSITION: &str = "40.641306,-74.017205";

/// A point in Pennsylvania South, in US survey feet, and its position by PROJ.
const TO_DEGREES: &str = "convert --from EPSG:2272 --to nad83 --decimals 7";
const CORNER: &str = "2210255.33,340396.83";
const CORNER_DEGREES: &str = "40.2645000,-76.8836945";

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A file of the reference material that is kept outside the project. `.ci/run` says where.
fn shared(file: &str) -> PathBuf {
    Path::new(&std::env::var_os("STATEPLANE_SHARED").expect("STATEPLANE_SHARED names a folder")).join(file)
}

/// The folder that `.ci/official-grids` prints.
fn official_grids() -> PathBuf {
    std::env::var_os("STATEPLANE_OFFICIAL_GRIDS").expect("STATEPLANE_OFFICIAL_GRIDS names a folder").into()
}

/// The program with these words, of which those in double quotes may have spaces. It sees no grid and no proxy.
fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stateplane"));
    for (index, part) in line.split('"').enumerate() {
        command.args(if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
    }
    command.env_clear().current_dir(project());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[derive(Debug)]
struct Ran {
    status: i32,
    out: String,
    err: String,
}

fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may stop before it has read everything.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, err }
}

fn run(line: &str, input: impl AsRef<[u8]>) -> Ran {
    finish(&mut command(line), input.as_ref())
}

/// A folder for one test's files.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = std::fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    fn run(&self, line: &str) -> Ran {
        finish(command(line).current_dir(&self.0), b"")
    }
}

impl Ran {
    #[track_caller]
    fn ends(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}", self.err);
        self
    }

    #[track_caller]
    fn says(self, parts: &[&str]) -> Self {
        assert!(parts.iter().all(|part| self.err.contains(part)), "{}lacks one of {parts:?}", self.err);
        self
    }

    #[track_caller]
    fn shows(self, parts: &[&str]) -> Self {
        assert!(parts.iter().all(|part| self.out.contains(part)), "{}lacks one of {parts:?}", self.out);
        self
    }

    #[track_caller]
    fn gives(self, expected: &str) -> Self {
        assert_eq!(self.out, expected, "{}", self.err);
        self
    }

    #[track_caller]
    fn never_shows(self, part: &str) -> Self {
        assert!(!self.out.contains(part), "{}has {part}", self.out);
        self
    }

    /// Nothing could be done.
    #[track_caller]
    fn stops(self, parts: &[&str]) -> Self {
        self.ends(2).gives("").says(parts)
    }

    /// The last two numbers of each line that has them.
    fn results(&self) -> Vec<[f64; 2]> {
        let last_two = |line: &str| {
            let mut cells = line.rsplit([',', ' ']).map(|cell| cell.parse::<f64>().ok());
            cells.next()?.zip(cells.next()?).map(|(b, a)| [a, b])
        };
        self.out.lines().filter_map(last_two).collect()
    }
}

#[track_caller]
fn assert_near(got: [f64; 2], expected: [f64; 2], tolerance: f64) {
    assert!(
        (got[0] - expected[0]).abs().max((got[1] - expected[1]).abs()) <= tolerance,
        "{got:?} for {expected:?}"
    );
}
