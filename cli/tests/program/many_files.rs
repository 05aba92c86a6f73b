//! A folder, or several files, in one command; and what a conversion says.

use std::fs;

use crate::{CORNER, CORNER_DEGREES, Folder, TO_DEGREES, run};

#[test]
fn two_hundred_mixed_files_convert_as_each_does_alone_and_a_bad_one_stops_no_other() {
    let folder = Folder::new();
    fs::create_dir(folder.path("old")).unwrap();
    folder.write("points.csv", format!("name,x,y\na,{CORNER}\n"));
    let endings = ["csv", "geojson", "xlsx", "gpkg", "shp", "zip", "las", "laz"];
    for index in 0..200 {
        let name = format!("old/{index}.{}", endings[index % endings.len()]);
        folder.run(&format!("convert --from EPSG:2272 --to EPSG:2272 points.csv -o {name}")).ends(0);
    }
    folder
        .write("old/0.csv", format!("x,y\n{CORNER}\n"))
        .write("old/100.shp", "damaged")
        .write("old/notes.pdf", "%PDF-");
    let convert = "convert --from EPSG:2272 --to EPSG:6347";
    let ran = folder.run(&format!("{convert} old -o new --report record.html")).ends(1);
    ran.says(&["error: old/100.shp: ", "passed over notes.pdf", "199 of 200 files were written"]);
    assert!(folder.text("record.html").contains("A file that was not converted"));
    for name in ["0.csv", "1.geojson", "4.shp", "6.las"] {
        folder.run(&format!("{convert} old/{name} -o {name}")).ends(0);
        assert_eq!(folder.read(name), folder.read(&format!("new/{name}")), "{name}");
    }
}

#[test]
fn a_notice_that_all_share_is_given_once_and_others_name_their_file() {
    let folder = Folder::new();
    folder
        .write("a.csv", format!("x,y\n{CORNER}\n"))
        .write("b.csv", format!("x,y\n{CORNER}\nbad,1\n{CORNER}\n"));
    let ran = folder
        .run("convert --from EPSG:2272 --to EPSG:32129 a.csv b.csv -o new")
        .ends(1)
        .says(&["b.csv: line 3"]);
    assert_eq!(ran.err.matches("pennsylvania_south:m").count(), 1, "{}", ran.err);
}

#[test]
fn two_inputs_with_one_output_are_refused_before_any_is_written() {
    let folder = Folder::new();
    folder.write("a.csv", format!("x,y\n{CORNER}\n")).write("a.txt", format!("x,y\n{CORNER}\n"));
    folder.run(&format!("{TO_DEGREES} a.csv a.txt --format geojson -o new")).stops(&["a.csv and a.txt"]);
    folder.run(&format!("{TO_DEGREES} a.csv a.txt")).stops(&["name one with -o"]);
    assert_eq!(folder.names(), ["a.csv", "a.txt"]);
    folder.run(&format!("{TO_DEGREES} a.csv -o new/")).ends(0);
    assert!(folder.text("new/a.csv").contains(CORNER_DEGREES));
}

#[test]
fn a_route_takes_one_line_unless_its_steps_are_asked_for() {
    let point = "point --from 1927:3702 --to EPSG:6565 2241757.35 340504.12";
    assert_eq!(run(point, "").says(&["NADCON 5", "0.18 m"]).err.lines().count(), 1);
    assert_eq!(
        run(&format!("{point} --verbose"), "").says(&["nad83_2007_nad83_2011"]).err.lines().count(),
        8
    );
    assert_eq!(run(&format!("point --from EPSG:2272 --to EPSG:2272 {CORNER}"), "").ends(0).err, "");
}

#[test]
fn the_convergence_can_be_in_degrees_minutes_and_seconds() {
    // NGS's example point of the Gulf zone has a convergence of 0.5516278°.
    run("point --from natrf2022 --to 2022:001001:m 27.34 -88.825 --factors --convergence dms", "")
        .shows(&["0°33'05.86"]);
}
