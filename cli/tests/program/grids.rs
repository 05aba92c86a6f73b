//! Datum shifts in the program, and fetching their grids from a server that the test starts on loopback.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;

use crate::grid_file::GridFile;
use crate::{Ran, assert_near, command, finish, run};

const CONUS: &str = "us_noaa_nadcon5_nad27_nad83_1986_conus.tif";

fn with_grid() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(CONUS), GridFile::PENNSYLVANIA.bytes()).unwrap();
    folder
}

fn with_grids(line: &str, folder: impl AsRef<Path>, input: &str) -> Ran {
    finish(command(line).arg("--grids").arg(folder.as_ref()), input.as_bytes())
}

#[test]
fn a_shift_names_its_steps_and_a_point_off_the_grid_is_a_failed_row() {
    let ran = with_grids("convert --from nad27 --to wgs84", with_grid(), "lat,lon\n40,-77\n10,-50\n");
    let ran = ran.ends(1).says(&[
        "steps: NAD27 to NAD83(1986)",
        CONUS,
        "a metre or two",
        "about a metre",
        "line 3",
        "outside",
    ]);
    assert_near(ran.results()[0], [40.0 + 0.25 / 3600.0, -77.0 + 1.0 / 3600.0], 1e-10);
    let ran =
        with_grids("convert --from 1927:3702 --to 1983:3702:us-ft", with_grid(), "x,y\n2000000,300000\n")
            .ends(0);
    assert_eq!((ran.err.lines().count(), ran.err.matches("; then ").count()), (1, 2));
}

#[test]
fn a_missing_grid_leaves_no_output() {
    let mend = "stateplane grids fetch";
    run("convert --from nad27 --to nad83", "lat,lon\n33.081801,-110.045977\n").stops(&[CONUS, mend]);
    run("point --from 1927:3702 --to nad83 2000000 300000", "").stops(&[CONUS, mend]);
    let late = format!("lat,lon\n{}61,-150\n", "40,-77\n".repeat(100_000));
    with_grids("convert --from nad27 --to nad83", with_grid(), &late).stops(&[
        "line 100002",
        "alaska.tif",
        mend,
    ]);
}

#[test]
fn grids_are_found_where_proj_keeps_them_unless_a_folder_is_named() {
    let (folder, home) = (with_grid(), tempfile::tempdir().unwrap());
    fs::create_dir(home.path().join("proj")).unwrap();
    fs::copy(folder.path().join(CONUS), home.path().join("proj").join(CONUS)).unwrap();
    let user = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_DATA_HOME" };
    for (variable, value) in
        [("STATEPLANE_GRIDS", folder.path()), ("PROJ_DATA", folder.path()), (user, home.path())]
    {
        let point = "point --from nad27 --to nad83 40 -77";
        finish(command(point).env(variable, value), b"").ends(0);
        finish(command(&format!("{point} --grids docs")).env(variable, value), b"").stops(&[CONUS]);
    }
    with_grids("grids", &folder, "").ends(0).shows(&[folder.path().to_str().unwrap(), "missing"]);
    fs::write(folder.path().join(CONUS), "not a grid").unwrap();
    with_grids("grids", &folder, "").ends(1).shows(&["damaged"]);
    with_grids("point --from nad27 --to nad83 40 -77", &folder, "").stops(&[CONUS, "not a NADCON 5"]);
}

fn response(body: &[u8], length: usize) -> Vec<u8> {
    [format!("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n").as_bytes(), body]
        .concat()
}

/// Fetches from a server that has only the one grid's address. With no answer, it keeps the client waiting.
fn fetch(folder: &Path, answer: Vec<u8>) -> Ran {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let line = format!(
        "grids fetch --timeout {} --endpoint http://{}/",
        if answer.is_empty() { 1 } else { 60 },
        listener.local_addr().unwrap()
    );
    std::thread::spawn(move || {
        let mut waiting = Vec::new();
        for mut stream in listener.incoming().flatten() {
            let request: String = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            let is_grid = request.starts_with(&format!("GET /{CONUS} "));
            let _ = stream.write_all(if is_grid {
                &answer
            } else {
                b"HTTP/1.1 404 Not Found\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"
            });
            waiting.extend((is_grid && answer.is_empty()).then_some(stream));
        }
    });
    with_grids(&line, folder, "")
}

#[test]
fn fetch_installs_a_sound_grid_once() {
    let (folder, grid) = (tempfile::tempdir().unwrap(), GridFile::PENNSYLVANIA.bytes());
    let folder = folder.path().join("new");
    fetch(&folder, response(&grid, grid.len()))
        .ends(1)
        .shows(&["fetched", CONUS])
        .says(&["alaska.tif", "404"]);
    assert_eq!((fs::read(folder.join(CONUS)).unwrap(), fs::read_dir(&folder).unwrap().count()), (grid, 1));
    assert!(!fetch(&folder, response(b"", 0)).err.contains(CONUS));
}

#[test]
fn fetch_installs_nothing_else() {
    let (grid, hawaii) = (
        GridFile::PENNSYLVANIA.bytes(),
        GridFile { corner: [23.0, -161.0], ..GridFile::PENNSYLVANIA }.bytes(),
    );
    let endless = [&b"HTTP/1.1 200 OK\r\n\r\n"[..], &vec![0; 33 << 20]].concat();
    for (answer, reason) in [
        (response(&grid[..100], grid.len()), "conus.tif: "),
        (response(b"<html>", 6), "not a NADCON 5"),
        (response(&hawaii, hawaii.len()), "not the grid for the contiguous states"),
        (response(b"", 1 << 40), "32 MiB"),
        (endless, "32 MiB"),
        (Vec::new(), "timeout"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fetch(folder.path(), answer).stops(&[CONUS, reason]);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}
