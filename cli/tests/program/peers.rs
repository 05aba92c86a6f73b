//! Other programs read what we write, and write what we read: GDAL, and Python's openpyxl.

use std::process::Command;

use serde_json::{Value, json};

use crate::formats::{TO_METRES, parcels, square};
use crate::{CORNER, CORNER_DEGREES, Folder, TO_DEGREES, assert_near, official_grids, project, run, shared};

impl Folder {
    #[track_caller]
    fn peer(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).current_dir(&self.0).output().unwrap();
        assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn ogr2ogr(&self, line: &str) -> String {
        self.peer("ogr2ogr", &line.split(' ').collect::<Vec<_>>())
    }

    /// A file as GDAL reads it, to the millimetre.
    fn as_table(&self, name: &str) -> String {
        self.ogr2ogr(&format!("-f CSV /vsistdout/ {name} -lco GEOMETRY=AS_WKT --config OGR_WKT_PRECISION 9"))
    }

    #[track_caller]
    fn openpyxl(&self, script: &str) {
        let python = std::env::var("OPENPYXL_PYTHON").unwrap_or("python3".to_owned());
        self.peer(&python, &["-c", &format!("import datetime, openpyxl\n{script}")]);
    }
}

#[test]
#[ignore = "needs GDAL"]
fn every_type_of_shape_goes_from_gdal_and_back() {
    let shapes = [
        "POINT#(@1)",
        "MULTIPOINT#((@1),(@2))",
        "MULTILINESTRING#((@1,@2),(@2,@3))",
        "POLYGON#((@1,@3,@2,@1))",
    ];
    for (shape, (tag, rest)) in shapes.iter().flat_map(|shape| {
        [(" ", ""), (" Z ", " 5"), (" M ", " 9"), (" ZM ", " 5 9")].map(|dimensions| (shape, dimensions))
    }) {
        let folder = Folder::new();
        for (name, code, scale) in [("feet", 2272, 3937), ("metres", 32129, 1200)] {
            let vertex = |text: String, (mark, x, y): (&str, i32, i32)| {
                text.replace(mark, &format!("{} {}{rest}", x * scale, y * scale))
            };
            let wkt = [("@1", 500, 100), ("@2", 501, 100), ("@3", 501, 101)]
                .into_iter()
                .fold(shape.replace('#', tag), vertex);
            folder
                .write("in.csv", format!("WKT,name\n\"{wkt}\",Peña\n,none\n"))
                .ogr2ogr(&format!("{name}.shp in.csv -select name -a_srs EPSG:{code}"));
        }
        folder.run("convert feet.shp --to EPSG:32129 -o ours.shp").ends(0);
        assert_eq!(folder.as_table("ours.shp"), folder.as_table("metres.shp"));
        assert_eq!(folder.read("ours.dbf"), folder.read("feet.dbf"));
        let summary = |name: &str| {
            folder
                .peer("ogrinfo", &["-so", "-al", name])
                .lines()
                .find(|line| line.starts_with("Extent"))
                .map(str::to_owned)
        };
        assert_eq!(summary("ours.shp"), summary("metres.shp"));
        folder.run("convert feet.shp --to EPSG:32129 -o ours.csv").ends(0);
        assert!(folder.text("ours.csv").contains("Peña"));
    }
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_reads_each_format_that_has_shapes() {
    let folder = Folder::new();
    folder.write("in.json", parcels(3937.0).to_string());
    for (name, path) in [("a.shp", "a.shp"), ("a.zip", "/vsizip/a.zip"), ("a.geojson", "a.geojson")] {
        folder.run(&format!("{TO_METRES} in.json -o {name}")).ends(0);
        let read: Value =
            serde_json::from_str(&folder.ogr2ogr(&format!("-f GeoJSON /vsistdout/ {path}"))).unwrap();
        let first = &read["features"][0];
        let is_shapefile = name != "a.geojson";
        assert_eq!(
            first["geometry"]["coordinates"],
            json!([square(3.0, 1200.0, !is_shapefile), square(1.0, 1200.0, is_shapefile)])
        );
        assert_eq!(first["properties"], json!({"name": "Peña <b>", "lot": 7}));
        assert_eq!(read["crs"]["properties"]["name"], "urn:ogc:def:crs:EPSG::32129");
    }
    folder.run("convert --from EPSG:2272 --to wgs84 in.json -o a.kml").ends(0);
    let read: Value = serde_json::from_str(
        &folder.ogr2ogr("-f GeoJSON /vsistdout/ a.kml -t_srs EPSG:32129 -lco COORDINATE_PRECISION=2 -dim XY"),
    )
    .unwrap();
    assert_eq!(
        read["features"][0]["geometry"]["coordinates"],
        parcels(1200.0)["features"][0]["geometry"]["coordinates"]
    );
    assert_eq!(read["features"][0]["properties"]["Name"], "Peña <b>");
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_writes_what_we_read_and_the_advice_works() {
    let folder = Folder::new();
    folder.write("in.csv", format!("x,y,name\n{CORNER},Peña\n"));
    let source =
        "in.csv -oo AUTODETECT_TYPE=YES -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -a_srs EPSG:2272";
    for (name, more) in [
        ("a.ods", ""),
        ("a.xlsx", ""),
        ("a.shp.zip", ""),
        ("a.gpkg", ""),
        ("b.shp", " -lco ENCODING=CP437"),
        ("c.csv", " -lco GEOMETRY=AS_WKT -select name"),
    ] {
        folder.ogr2ogr(&format!("{name} {source}{more}"));
        folder.run(&format!("{TO_DEGREES} {name} --format csv")).ends(0).shows(&[
            "Peña",
            "40.2645000",
            "-76.8836945",
        ]);
    }
    for name in ["a.dxf", "a.fgb"] {
        folder.ogr2ogr(&format!("{name} {source} -nln points -skipfailures"));
        let advice = folder.run(&format!("{TO_DEGREES} {name}")).stops(&["`ogr2ogr "]).err;
        let line = advice.split("`ogr2ogr ").nth(1).and_then(|rest| rest.split('`').next()).unwrap();
        folder.ogr2ogr(&line.replace("FILE", name).replace("LAYER", "points"));
        folder.run(&format!("{TO_DEGREES} out.geojson")).ends(0).shows(&["-76.8836945,40.2645000"]);
        std::fs::remove_file(folder.path("out.geojson")).unwrap();
    }
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_reads_our_wkt_as_the_same_system() {
    let folder = Folder::new();
    let definitions = project().join("tests/data/format-1");
    let paths = ["county.toml", "ground.toml"].map(|name| definitions.join(name).display().to_string());
    let bundled = [
        "1927:3702",
        "1927:2112",
        "1927:5001",
        "1927:5400",
        "1983:5001:m",
        "1983:2500:intl-ft",
        "nad83-2011:0901:us-ft",
        "EPSG:6853",
        "EPSG:3078",
        "nad27:utm12n",
    ];
    for name in bundled.into_iter().chain(paths.iter().map(String::as_str)) {
        let system: stateplane::runtime::System = name.parse().unwrap();
        let area = system.zone().unwrap().area();
        let lat = 0.3 * area.south + 0.7 * area.north;
        let lon = 0.8 * area.west + 0.2 * area.east;
        let method = if system.datum().is_old() { "--method rigorous" } else { "" };
        let ours = run(&format!("point --from {} --to {name} {lat} {lon} {method}", system.base()), "")
            .ends(0)
            .results()[0];
        for (file, system) in [("from.prj", system.base().to_string()), ("to.prj", name.to_owned())] {
            folder.write(file, run(&format!("zones {system} --format wkt"), "").ends(0).out);
        }
        folder.write("in.csv", format!("WKT,id\nPOINT ({lon} {lat}),1\n"));
        let theirs =
            folder.ogr2ogr("-f CSV /vsistdout/ in.csv -s_srs from.prj -t_srs to.prj -lco GEOMETRY=AS_XY");
        let theirs: Vec<f64> = theirs.lines().nth(1).unwrap().split(',').flat_map(str::parse).collect();
        assert_near([theirs[0], theirs[1]], ours, 0.001);
    }
}

#[test]
#[ignore = "needs openpyxl"]
fn a_workbook_keeps_all_that_it_had() {
    let folder = Folder::new();
    folder.openpyxl(&format!(
        "book = openpyxl.Workbook()
book.active.title = 'Notes'
book.active['B2'] = '=SUM(Points!B3:B4)'
sheet = book.create_sheet('Points')
for row in [['Control'], ['Pt', 'Easting', 'Northing', 'Set'], ['007', {CORNER}, datetime.date(2024, 1, 31)], ['8', 'lost', 1, '=A3']]:
    sheet.append(row)
sheet['A2'].font = openpyxl.styles.Font(bold=True)
book.save('in.xlsx')
book.copy_worksheet(sheet)
book.save('two.xlsx')"
    ));
    folder.run(&format!("{TO_DEGREES} in.xlsx -o out.xlsx")).ends(1).says(&["row 4"]);
    folder
        .run(&format!("{TO_DEGREES} in.xlsx"))
        .shows(&[&format!("007,{CORNER},2024-01-31,{CORNER_DEGREES}")]);
    folder.run(&format!("{TO_DEGREES} two.xlsx")).stops(&["--sheet Points", "Points Copy"]);
    folder.run(&format!("{TO_DEGREES} two.xlsx --sheet Points --replace -o two.xlsx")).ends(1);
    folder
        .write("in.csv", format!("id,x,y,note\n007,{CORNER},=1+1\n"))
        .run(&format!("{TO_DEGREES} in.csv -o in.xlsx"))
        .stops(&["more sheets"]);
    folder.run(&format!("{TO_DEGREES} in.csv -o new.xlsx")).ends(0);
    folder.openpyxl(&format!(
        "book = openpyxl.load_workbook('out.xlsx')
rows = list(book['Points'].values)
assert rows[1] == ('Pt', 'Easting', 'Northing', 'Set', 'lat', 'lon'), rows
assert rows[2] == ('007', {CORNER}, datetime.datetime(2024, 1, 31), {CORNER_DEGREES}), rows
assert rows[3] == ('8', 'lost', 1, '=A3', None, None), rows
assert book['Notes']['B2'].value == '=SUM(Points!B3:B4)' and book['Points']['A2'].font.bold
book = openpyxl.load_workbook('two.xlsx')
assert [book[name]['C3'].value for name in book.sheetnames[1:]] == [40.2645, 340396.83]
cells = openpyxl.load_workbook('new.xlsx').active[2]
assert [cell.value for cell in cells] == ['007', {CORNER}, '=1+1', {CORNER_DEGREES}] and cells[3].data_type == 's'"
    ));
}

#[test]
#[ignore = "needs openpyxl and xlwt"]
fn an_older_workbook_keeps_its_sheets_dates_and_zeros() {
    let folder = Folder::new();
    folder.openpyxl(&format!(
        "import xlwt
book = xlwt.Workbook()
book.add_sheet('Notes').write(1, 1, '=1+1')
sheet = book.add_sheet('Points')
for row, cells in enumerate([['Pt', 'Easting', 'Northing', 'Set'], ['007', {CORNER}]]):
    for column, cell in enumerate(cells):
        sheet.write(row, column, cell)
sheet.write(1, 3, datetime.date(2024, 1, 31), xlwt.easyxf(num_format_str='M/D/YY'))
book.save('in.xls')"
    ));
    folder.run(&format!("{TO_DEGREES} in.xls -o out.xlsx")).ends(0).says(&["formatting"]);
    folder.openpyxl(&format!(
        "book = openpyxl.load_workbook('out.xlsx')
row = list(book['Points'].values)[1]
assert row == ('007', {CORNER}, datetime.datetime(2024, 1, 31), {CORNER_DEGREES}), row
assert (book['Notes']['B2'].value, book['Notes']['B2'].data_type) == ('=1+1', 's')"
    ));
    let whole = folder.read("in.xls");
    folder.write("cut.xls", &whole[..whole.len() / 2]);
    folder.run(&format!("{TO_DEGREES} cut.xls")).stops(&["damaged"]);
}

#[test]
#[ignore = "needs the shared material"]
fn real_shapefiles_give_their_vertices() {
    for (name, expected) in [
        ("cayuga_ny_nad27/Election_Districts", "-76.4728248 43.1066615"),
        ("williams_oh_usft/Williams_Voter_Precincts", "-84.5920044 41.6177237"),
    ] {
        let path = shared(&format!("user-files/shapefiles/{name}.shp"));
        let grids = official_grids();
        let out = run(
            &format!(
                "convert {} --to nad83 --decimals 7 --format csv --grids {}",
                path.display(),
                grids.display()
            ),
            "",
        )
        .ends(0)
        .out;
        assert!(
            out.split_once("((").unwrap().1.trim_start_matches('(').starts_with(expected),
            "{}",
            &out[..400]
        );
    }
}

#[test]
#[ignore = "needs GDAL"]
fn the_command_that_is_advised_for_a_raster_works() {
    let folder = Folder::new();
    let create =
        "-ot Float32 -outsize 20 20 -burn 300 -a_srs EPSG:2272 -a_ullr 2210000 340200 2210200 340000 dem.tif";
    folder.peer("gdal_create", &create.split(' ').collect::<Vec<_>>());
    let ran = folder
        .run("convert --to 1983:3702:m+navd88:m dem.tif -o new.csv")
        .stops(&["does not convert the heights"]);
    let command = ran.err.lines().last().unwrap().replace("INPUT", "dem.tif");
    folder.peer("sh", &["-c", &command]);
    // The middle of the raster, in metres.
    let value = folder.peer("gdallocationinfo", &["-valonly", "-geoloc", "OUTPUT.tif", "673640", "103660"]);
    assert_eq!(value.trim(), "300");
}
