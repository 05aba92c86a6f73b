//! GeoJSON in and out.

use serde_json::{Value, json};

use crate::{FROM_GRID, POINT, TO_GRID, run};

const LON_LAT: &str = "-74.017205480,40.641305906";

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"))
}

#[test]
fn every_geometry_converts_and_all_else_is_kept_as_written() {
    let features = [
        r#"{"type":"Feature","id":7,"properties":{"z":1.50,"a":"\u00e9 </b>","big":12345678901234567890123,"coordinates":[1,2]},"geometry":{"type":"Point","coordinates":[@,12.50]}}"#,
        r#"{"geometry":{"coordinates":[[@],[@]],"type":"LineString"},"type":"Feature","properties":null}"#,
        r#"{"type":"Feature","geometry":{"type":"GeometryCollection","geometries":[{"type":"MultiPoint","coordinates":[[@]]},{"type":"Polygon","coordinates":[[[@],[@]]]},{"type":"MultiLineString","coordinates":[]},{"type":"MultiPolygon","coordinates":[[[[@]]]]}]},"properties":{}}"#,
        r#"{"type":"Feature","geometry":null,"properties":{}}"#,
    ]
    .join(",\n");
    let collection = |crs: &str, pair| {
        format!(
            "{{\"type\":\"FeatureCollection\",{crs}\"features\":[\n{}\n],\"name\":\"n\"}}\n",
            features.replace('@', pair)
        )
    };
    let crs = r#""crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::2263"}},"#;
    run(TO_GRID, collection("", LON_LAT)).ends(0).gives(&collection(crs, POINT)).says(&["not WGS 84"]);
    run(FROM_GRID, collection(crs, POINT)).ends(0).gives(&collection("", "-74.017205,40.641306"));
    run("convert --from 1983:3104:m --to nad83", collection(crs, POINT))
        .stops(&["`crs`", "1983:new_york_long_island:us-ft"]);
}

#[test]
fn bounding_boxes_stay_true() {
    let line = json!({"bbox": [0, 0, 0, 0, 0, 0], "type": "LineString", "coordinates": [[1_968_500, 393_700, 5], [2_362_200, 196_850, -2]]});
    let input = json!({"bbox": [0, 0, 0, 0], "type": "FeatureCollection", "features": [{"type": "Feature", "geometry": line}]});
    let output =
        parsed(&run("convert --from 1927:3702 --to 1927:3702:m --decimals 0", input.to_string()).ends(0).out);
    assert_eq!(output["bbox"], json!([600_000, 60_000, 720_000, 120_000]));
    assert_eq!(output["features"][0]["geometry"]["bbox"], json!([600_000, 60_000, -2, 720_000, 120_000, 5]));

    let aleutians =
        json!({"type": "MultiPoint", "bbox": [0, 0, 0, 0], "coordinates": [[178, 52], [-177, 53]]});
    assert_eq!(
        parsed(&run("convert --from nad83 --to wgs84 --decimals 0", aleutians.to_string()).out)["bbox"],
        json!([178, 52, -177, 53])
    );
    let empty =
        parsed(&run(FROM_GRID, r#"{"bbox":[1,2,3,4],"type":"FeatureCollection","features":[]}"#).ends(0).out);
    assert_eq!(empty, json!({"type": "FeatureCollection", "features": []}));
}

#[test]
fn a_bad_feature_keeps_its_place_and_its_geometry_off_the_map() {
    let feature = |pair: &str| {
        format!(
            r#"{{"type":"Feature","geometry":{{"type":"Point","coordinates":[{pair}]}},"properties":{{}}}}"#
        )
    };
    let input = format!(
        "{{\"type\":\"FeatureCollection\",\"features\":[\n{},\n{},\n{},5]}}",
        feature(POINT),
        feature("1,2"),
        feature("\"a\"")
    );
    let output = parsed(
        &run(FROM_GRID, input).ends(1).says(&["line 3: feature 2", "outside", "line 4", "3 of 4"]).out,
    );
    assert_eq!(
        (&output["features"][1]["geometry"], &output["features"][1]["unconverted_geometry"]["coordinates"]),
        (&Value::Null, &json!([1, 2]))
    );
    assert_eq!(output["features"][3], 5);
    assert_eq!(run(FROM_GRID, format!("{0}\n{0}\n", feature(POINT))).ends(0).out.lines().count(), 2);
}

#[test]
fn rows_become_features_whose_text_stays_text() {
    let input = format!("Title\nid,x,y,id,\n007,{POINT},\"a\"\"\\\u{1}\n\",=1\n8,,,\n");
    let output = parsed(
        &run(&format!("{FROM_GRID} --format geojson --factors"), input)
            .ends(0)
            .says(&["left out 1 line"])
            .out,
    );
    let [first, second] = &output["features"].as_array().unwrap()[..] else { panic!() };
    assert_eq!(first["geometry"], json!({"type": "Point", "coordinates": [-74.017205, 40.641306]}));
    let values = ["id", "id_4", "column_5"].map(|name| first["properties"][name].as_str().unwrap());
    assert_eq!(values, ["007", "a\"\\\u{1}\n", "=1"]);
    assert!(first["properties"]["scale"].is_number() && second["geometry"].is_null());
    let long = run(
        &format!("{FROM_GRID} --format geojson"),
        format!("x,y\n{}", format!("{POINT}\n").repeat(30_000)),
    );
    assert_eq!(parsed(&long.out)["features"].as_array().unwrap().len(), 30_000);
}

#[test]
fn nad27_degrees_are_written_only_when_asked_for() {
    let line = "convert --from 1927:3702 --to nad27 --format geojson";
    let input = "x,y\n2000000,300000\n";
    run(line, input).stops(&["WGS 84", "--allow-old-datum"]);
    run(&format!("{line} --allow-old-datum"), input).ends(0).shows(&["EPSG::4267", "-77.75"]);
}

#[test]
fn damaged_or_foreign_json_is_refused() {
    run(
        FROM_GRID,
        "{\"type\":\"FeatureCollection\",\"features\":[\n{\"type\":\"Feature\",\n\"geometry\":nul}]}",
    )
    .stops(&["line 3", "not valid JSON"]);
    run(FROM_GRID, "{\"type\":\"FeatureCollection\",\"features\":[").stops(&["cut short"]);
    run(FROM_GRID, "{\"type\":\"Topology\"}").stops(&["`Topology`"]);
    run(FROM_GRID, "{\"geometryType\":\"esriGeometryPoint\",\"features\":[]}").stops(&["Esri"]);
    run(FROM_GRID, "// saved\n{\"type\":\"Feature\",\"x\":1,\"y\":2}").stops(&["text above it"]);
    let nested = |depth: usize| {
        format!(
            "{{\"type\":\"Feature\",\"geometry\":null,\"properties\":{}{}}}",
            "[".repeat(depth),
            "]".repeat(depth)
        )
    };
    run(FROM_GRID, nested(127)).ends(0);
    run(FROM_GRID, nested(128)).stops(&["128 deep"]);
}
