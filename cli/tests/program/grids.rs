//! Datum shifts in the program, and fetching their grids from a server that the test starts on loopback.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;
use std::sync::{Arc, Mutex};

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
    let ran =
        with_grids("convert --from nad27 --to wgs84 --verbose", with_grid(), "lat,lon\n40,-77\n10,-50\n");
    let ran = ran.ends(1).says(&[
        "steps: NAD27 to NAD83(1986)",
        CONUS,
        "about 1.3 m",
        "good to about 1.60 m",
        "line 3",
        "outside",
    ]);
    assert_near(ran.results()[0], [40.0 + 0.25 / 3600.0, -77.0 + 1.0 / 3600.0], 1e-10);
    let ran = with_grids(
        "convert --verbose --from 1927:3702 --to 1983:3702:us-ft",
        with_grid(),
        "x,y\n2000000,300000\n",
    )
    .ends(0);
    let steps: Vec<&str> = ran.err.lines().skip(1).map(|line| &line[..5]).collect();
    assert_eq!(steps, ["  1. ", "  2. ", "  3. "], "{}", ran.err);
}

#[test]
fn a_missing_grid_leaves_no_output() {
    let remedy = "stateplane grids fetch";
    with_grids("convert --from nad27 --to nad83", "docs", "lat,lon\n33.081801,-110.045977\n")
        .stops(&[CONUS, remedy]);
    with_grids("point --from 1927:3702 --to nad83 2000000 300000", "docs", "")
        .stops(&[CONUS, "leave out --grids"]);
    run("point --from EPSG:6319 --to nad83-2011+geoid12b:m 40 -77 0", "")
        .stops(&["us_noaa_g2012bu0.tif", remedy]);
    let late = format!("lat,lon\n{}61,-150\n", "40,-77\n".repeat(100_000));
    with_grids("convert --from nad27 --to nad83", with_grid(), &late).stops(&[
        "line 100002",
        "alaska.tif",
        remedy,
    ]);
}

#[test]
fn grids_are_found_where_proj_keeps_them_unless_a_folder_is_named() {
    let folder = with_grid();
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("proj")).unwrap();
    fs::copy(folder.path().join(CONUS), home.path().join("proj").join(CONUS)).unwrap();
    let user = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_DATA_HOME" };
    for (variable, value) in [
        ("STATEPLANE_GRIDS", folder.path()),
        ("PROJ_DATA", folder.path()),
        ("PROJ_LIB", folder.path()),
        (user, home.path()),
    ] {
        let point = "point --from nad27 --to nad83 40 -77";
        let ran = finish(command(point).env(variable, value), b"").ends(0);
        // Only the program's own variable comes before the built-in grid.
        let is_made_up = (ran.results()[0][1] - (-77.0 + 1.0 / 3600.0)).abs() < 1e-9;
        assert_eq!(is_made_up, variable == "STATEPLANE_GRIDS");
        let listed = finish(command("grids").env(variable, value), b"").ends(0);
        assert_eq!(
            listed.out.lines().find(|line| line.contains(CONUS)).unwrap().ends_with("built in"),
            !is_made_up
        );
        finish(command(&format!("{point} --grids docs")).env(variable, value), b"").stops(&[CONUS]);
    }
    with_grids("grids", &folder, "").ends(0).shows(&[folder.path().to_str().unwrap(), "missing"]);
    fs::write(folder.path().join(CONUS), "not a grid").unwrap();
    with_grids("grids", &folder, "").ends(1).shows(&["damaged"]);
    with_grids("point --from nad27 --to nad83 40 -77", &folder, "").stops(&[CONUS, "not a grid in GeoTIFF"]);
}

#[test]
fn a_realisation_whose_grid_is_missing_is_left_out_with_a_warning() {
    let line = "point --from nad27 --to nad83-2011 40 -77";
    let remedy = "stateplane grids fetch --from nad27 --to nad83-2011";
    let ran = with_grids(line, with_grid(), "").ends(0).says(&[
        "warning: left out",
        "up to 3.63 m",
        remedy,
        "--grids",
    ]);
    assert_near(ran.results()[0], [40.0 + 0.25 / 3600.0, -77.0 + 1.0 / 3600.0], 1e-10);
    with_grids(&format!("{line} --strict"), with_grid(), "").stops(&[remedy]);
    with_grids("point --from nad27 --to nad83 57.15 -170.25", with_grid(), "")
        .ends(1)
        .says(&["st-paul-1952"]);
    run("point --from EPSG:32129 --to EPSG:6564 673686.7 103753.16", "")
        .ends(0)
        .gives("673686.7000 103753.1600\n")
        .says(&["nad83-1986"]);
}

fn response(body: &[u8], length: usize) -> Vec<u8> {
    [format!("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n").as_bytes(), body]
        .concat()
}

/// A server on loopback, which has only the one grid's address and gives it these answers in turn. With an
/// empty one it keeps the client waiting. It is its own proxy too.
struct Server {
    address: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    fn new(answers: Vec<Vec<u8>>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server =
            Self { address: format!("http://{}", listener.local_addr().unwrap()), requests: Arc::default() };
        let requests = Arc::clone(&server.requests);
        std::thread::spawn(move || {
            let mut waiting = Vec::new();
            let mut answers = answers.iter().cycle();
            for mut stream in listener.incoming().flatten() {
                let next = || {
                    let lines: Vec<String> = BufReader::new(&stream)
                        .lines()
                        .map_while(Result::ok)
                        .take_while(|line| !line.is_empty())
                        .collect();
                    requests.lock().unwrap().extend(lines.first().cloned());
                    lines.concat()
                };
                let mut request = next();
                if request.starts_with("CONNECT") {
                    let _ = (&stream).write_all(b"HTTP/1.1 200 OK\r\n\r\n");
                    request = next();
                }
                let missing = b"HTTP/1.1 404 Not Found\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
                let answer = if request.contains(CONUS) { &answers.next().unwrap()[..] } else { missing };
                let _ = stream.write_all(answer);
                waiting.extend(answer.is_empty().then_some(stream));
            }
        });
        server
    }

    fn fetch(&self, options: &str, folder: &Path, variables: &[(&str, &str)]) -> Ran {
        let mut command = command(&format!("grids fetch {options}"));
        finish(
            command
                .arg("--grids")
                .arg(folder)
                .env("PROJ_NETWORK_ENDPOINT", &self.address)
                .envs(variables.iter().copied()),
            b"",
        )
    }

    fn count(&self, part: &str) -> usize {
        self.requests.lock().unwrap().iter().filter(|request| request.contains(part)).count()
    }
}

#[test]
#[ignore = "needs the official grids"]
fn fetch_tries_again_and_installs_the_published_grid_once() {
    let folder = tempfile::tempdir().unwrap();
    let grid = fs::read(crate::official_grids().join(CONUS)).unwrap();
    let folder = folder.path().join("new");
    let server = Server::new(vec![response(&grid[..100], grid.len()), response(&grid, grid.len())]);
    server.fetch("", &folder, &[]).ends(1).shows(&["fetched", CONUS]).says(&["alaska.tif", "404"]);
    assert_eq!((fs::read(folder.join(CONUS)).unwrap(), fs::read_dir(&folder).unwrap().count()), (grid, 1));
    server.fetch("--from 1927:3702 --to nad83", &folder, &[]).ends(0).shows(&["already"]);
    assert_eq!(server.count(CONUS), 2);
}

#[test]
fn fetch_asks_for_what_is_wanted() {
    let folder = tempfile::tempdir().unwrap();
    for (options, count) in
        [("", 9), ("--all", 36), ("--from 1927:3702 --to EPSG:3365", 2), ("--from nad83 --to EPSG:6565", 0)]
    {
        let server = Server::new(vec![b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n".to_vec()]);
        server.fetch(options, folder.path(), &[]);
        assert_eq!(server.count("GET /us_noaa"), count, "{options}");
    }
}

#[test]
fn fetch_honours_a_proxy_and_a_certificate_file() {
    let folder = tempfile::tempdir().unwrap();
    let [server, proxy] = [(); 2].map(|()| Server::new(vec![response(b"", 0)]));
    server.fetch("", folder.path(), &[("HTTP_PROXY", &proxy.address)]).ends(2);
    assert_eq!((server.count(CONUS), proxy.count(CONUS)), (0, 3));
    for variable in ["SSL_CERT_FILE", "CURL_CA_BUNDLE"] {
        server.fetch("", folder.path(), &[(variable, "README.md")]).stops(&["README.md has no certificates"]);
    }
}

#[test]
fn fetch_installs_nothing_but_the_published_file() {
    let grid = GridFile::PENNSYLVANIA.bytes();
    for (answer, reason, tries) in [
        (response(&grid[..100], grid.len()), "3 tries", 3),
        // A short file may have been cut off on its way, so it is tried again.
        (response(&grid, grid.len()), "SHA-256", 3),
        ([&b"HTTP/1.1 200 OK\r\n\r\n"[..], &vec![0; 1 << 20]].concat(), "SHA-256", 1),
        (Vec::new(), "timeout", 3),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let options = if answer.is_empty() { "--timeout 1" } else { "" };
        let server = Server::new(vec![answer]);
        server.fetch(options, folder.path(), &[]).stops(&[CONUS, reason]);
        assert_eq!((fs::read_dir(&folder).unwrap().count(), server.count(CONUS)), (0, tries));
    }
}
