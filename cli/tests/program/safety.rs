//! Nothing is lost or half written, and what is past a limit is refused.

use std::fs;
use std::io::{Read, Write};

use crate::{POINT, POSITION, TO_GRID, command, finish, run};

fn rows(count: usize) -> String {
    format!("lat,lon\n{}", format!("{POSITION}\n").repeat(count))
}

#[test]
fn the_output_may_be_the_input_and_a_failure_leaves_it_whole() {
    let folder = tempfile::tempdir().unwrap();
    let convert =
        |line: &str| finish(command(&format!("{line} own.csv -o own.csv")).current_dir(&folder), b"");
    let path = folder.path().join("own.csv");
    let unclosed = format!("{}\"{}", rows(20_000), rows(200_000));
    fs::write(&path, &unclosed).unwrap();
    convert(TO_GRID).stops(&["line 20002", "1 MiB", "quote"]);
    assert!(fs::read_to_string(&path).unwrap() == unclosed);

    fs::write(&path, format!("\u{feff}{}", rows(1))).unwrap();
    convert(TO_GRID).ends(0).gives("");
    assert_eq!(fs::read_to_string(&path).unwrap(), format!("\u{feff}lat,lon,x,y\n{POSITION},{POINT}\n"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    run(&format!("{TO_GRID} -o no/such/folder.csv"), rows(1)).stops(&["cannot write no/such/folder.csv"]);
    run(&format!("{TO_GRID} missing.csv"), "").stops(&["cannot read missing.csv"]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_the_old_file_and_no_other() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    // As it is started at a terminal, by `nohup`, and by a script's `&`.
    for ignored in ["USR1", "HUP", "INT"] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("old.csv"), "old").unwrap();
        let script = format!("trap '' {ignored}; exec \"$0\" {TO_GRID} -o old.csv");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_stateplane")]);
        let mut child = shell.current_dir(&folder).stdin(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        for signal in [ignored, "TERM"] {
            // Once this has been taken in, the program is at work and waiting for more.
            stdin.write_all(rows(50_000).as_bytes()).unwrap();
            Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        }
        assert_eq!(child.wait().unwrap().signal(), Some(15), "{ignored}");
        assert_eq!(fs::read_to_string(folder.path().join("old.csv")).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_stream_is_added_to_and_a_link_is_followed() {
    let folder = crate::Folder::new();
    folder.write("in.csv", rows(1)).write("log", "old\n").write("real.csv", "old");
    let log = fs::File::options().append(true).open(folder.path("log")).unwrap();
    finish(command(&format!("{TO_GRID} in.csv -o /dev/stdout")).current_dir(&folder.0).stdout(log), b"")
        .ends(0);
    std::os::unix::fs::symlink("real.csv", folder.path("link.csv")).unwrap();
    folder.run(&format!("{TO_GRID} in.csv -o link.csv")).ends(0);
    assert_eq!(folder.text("log"), format!("old\n{}", folder.text("real.csv")));
    assert!(folder.text("real.csv").contains(POINT) && folder.path("link.csv").is_symlink());
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow without optimisation"]
fn a_feature_that_needs_more_memory_than_there_is_is_refused() {
    let folder = crate::Folder::new();
    folder.write(
        "in.json",
        format!(
            "{{\"type\":\"LineString\",\"coordinates\":[{}[-74,40.6]]}}",
            "[-74.01720,40.641305],".repeat(10_400_000)
        ),
    );
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        &format!("ulimit -v 500000; exec \"$0\" {TO_GRID} in.json -o out.json"),
        env!("CARGO_BIN_EXE_stateplane"),
    ]);
    let output = shell.current_dir(&folder.0).output().unwrap();
    assert!(
        output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("memory"),
        "{output:?}"
    );
    assert_eq!(folder.names(), ["in.json"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for line in [TO_GRID, "tables 1927:5010 --format html"] {
        let mut child = command(line).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::spawn(move || stdin.write_all(rows(100_000).as_bytes()));
        child.stdout.take().unwrap().read_exact(&mut [0; 5]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn a_record_may_have_one_mebibyte() {
    let with_note = |length: usize| {
        format!("lat,lon,note\n{POSITION},{}\n{POSITION},b\n", "a".repeat(length - POSITION.len() - 1))
    };
    assert_eq!(run(TO_GRID, with_note(1 << 20)).ends(0).results().len(), 2);
    run(TO_GRID, with_note((1 << 20) + 1)).ends(2).says(&["line 2", "1 MiB"]);
    run(TO_GRID, "a".repeat(3 << 20)).stops(&["line 1", "1 MiB"]);
}

#[test]
#[ignore = "slow without optimisation"]
fn a_feature_may_not_have_over_256_mebibytes() {
    let input = format!("{{\"features\":[{{\"name\":\"{}\"}}]}}", "a".repeat(257 << 20));
    run(TO_GRID, input).stops(&["256 MiB"]);
}

#[test]
fn a_binary_file_is_named_with_the_way_to_export_it() {
    for (start, parts) in [
        (&b"PK\x03\x04\x14\0[Content_Types].xml"[..], &["archive", "damaged"]),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", &["workbook", "damaged"]),
        (b"<?xml version=\"1.0\"?><LandXML/>", &["LandXML", "PNEZD"]),
        (b"\x03\x7c\x01\x01\x05\0\0\0", &["dBase", "QGIS"]),
        (b"SQLite format 3\0", &["GeoPackage", "damaged"]),
        (b"AC1032\0\0", &["AutoCAD", "PNEZD"]),
        (b"  0\r\nSECTION\r\n", &["DXF", "PNEZD"]),
        (b"<?xml version=\"1.0\"?><gpx/>", &["GPX", "GeoJSON"]),
        (b"\x01\x02\x03\0\0\x04\n\x05", &["binary", "CSV"]),
    ] {
        run(TO_GRID, start).stops(parts);
    }
}
