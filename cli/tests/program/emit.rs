//! What `emit` writes. The Python package's tests run it on the real engines.

use std::io::{Cursor, Read};

use crate::{Folder, run};

const ROUTE: &str = "emit --from 1927:3702 --to nad83 --county 42043 --name well";

#[test]
fn each_language_is_as_it_was_reviewed() {
    for language in ["c", "javascript", "duckdb", "postgres", "sqlserver", "bigquery"] {
        insta::assert_snapshot!(language, run(&format!("{ROUTE} --lang {language}"), "").ends(0).out);
    }
    let folder = Folder::new();
    folder.run(&format!("{ROUTE} --lang excel -o well.xlsx")).ends(0);
    let mut book = zip::ZipArchive::new(Cursor::new(folder.read("well.xlsx"))).unwrap();
    let mut sheet = String::new();
    book.by_name("xl/worksheets/sheet1.xml").unwrap().read_to_string(&mut sheet).unwrap();
    let (first_rows, _) = sheet.split_once("<row r=\"3\"").unwrap();
    insta::assert_snapshot!("excel", first_rows.replace("<c ", "\n<c "));
}

#[test]
fn a_route_that_cannot_be_emitted_says_what_to_do_and_writes_nothing() {
    let folder = Folder::new();
    for (flags, advice) in [
        ("--from 1927:3702 --to EPSG:6565 --lang duckdb", "--lang c or --lang javascript"),
        ("--from nad27 --to nad83 --lang c", "--county or --bbox"),
        ("--from nad83 --to EPSG:2272 --lang c --name a-b", "plain identifier"),
        ("--from nad83 --to 1983:auto:m --lang c", "name the zone"),
    ] {
        folder.run(&format!("emit {flags} -o job.txt")).stops(&[advice]);
    }
    assert!(folder.names().is_empty());
}
