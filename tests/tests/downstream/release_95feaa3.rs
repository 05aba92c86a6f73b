//! A program written against what release `95feaa3` added to the library. Never edit it.

use stateplane::counties;
use stateplane::runtime::{
    Clue, GridBytes, GridFile, Options, Reach, Remark, Results, Reverse, SetupErrorKind, System, Transform,
    Zone, ZoneInfo, identify_all,
};
use stateplane::{GroundFactors, LatLon, Length, Realisation, Unit, zone};

zone!(by_county, county = "Dauphin, PA", system = 1983, unit = us_ft);
zone!(by_prj, file = "data/prj/lambert.prj");
zone!(on_the_ground, file = "data/format-1/ground.toml");

#[test]
fn its_items_keep_their_names_and_types() -> Result<(), Box<dyn std::error::Error>> {
    let at = LatLon::new(40.2645, -76.8837);
    let factors: GroundFactors = by_county::ground_factors(at, Length::new(0.0))?;
    assert!(factors.combined_factor < 1.0 && factors.elevation_factor > 0.999_999);
    by_prj::factors_slice(&[at.lat], &[at.lon], &mut [0.0], &mut [0.0])?;
    assert_eq!(on_the_ground::NAME, "job_site");

    let system: System = "nad83-2011:3702:us-ft".parse()?;
    assert_eq!((system.realisation(), system.code()), (Some(Realisation::Of2011), Some("EPSG:6565")));
    assert!(system.base().is_geographic() && !system.is_auto() && system.registered_name().is_some());
    assert!(system.agrees_with(&System::from_definition(
        system.to_wkt().unwrap().as_bytes(),
        "a.prj",
        None
    )?));
    assert_eq!(System::from_name("EPSG:2272+6360")?.height_unit(), Some(Unit::UsSurveyFoot));
    assert_eq!(System::from_name("1983:3702").unwrap_err().kind(), SetupErrorKind::Unit);
    Zone::new(&system, None)?.factors_slice(&[at.lat], &[at.lon], &mut [0.0], &mut [0.0])?;

    let mut options = Options::default();
    (options.reverse, options.grid_bytes) = (Reverse::Ncat, GridBytes::default());
    let transform = Transform::new(&"wgs84".parse()?, &"1983:auto:m".parse()?, &options)?;
    let (mut results, mut reach) = (Results::default(), Reach::default());
    transform.convert_columns([&[at.lat], &[at.lon]], true, &mut results)?;
    transform.convert_slices([&[at.lat], &[at.lon]], [&mut [0.0], &mut [0.0]], &mut reach)?;
    let Results { output, positions, factors, zones, failures, outside, .. } = &results;
    assert!(
        output[0][0] > positions[0][0] && factors[1][0] < 1.0 && failures.is_empty() && outside.is_empty()
    );
    assert_eq!((zones[0], transform.convert([at.lat, at.lon])?.zone), (Some("3702"), Some("3702")));
    let remarks: Vec<Remark> = transform.remarks(results.reach | reach);
    assert!(remarks.iter().any(|remark| !remark.is_warning && remark.text.contains("wgs84")));
    assert!(!transform.steps_for(reach).is_empty());

    let grids: Vec<&GridFile> = Transform::grids_between(&"1927:3702".parse()?, &system)?;
    assert_eq!((grids.len(), GridFile::ALL.len(), grids[0].published_bytes()), (5, 27, 139_914));
    assert_eq!(GridFile::find(grids[0].name()), Some(grids[0]));

    let place = counties::locate([at.lat, at.lon]).unwrap();
    assert!(
        place.county() == counties::find("Dauphin, PA")?
            && !place.is_off_shore()
            && place.zone(1983).is_some()
    );
    assert_eq!(counties::locate_slice(&[at.lat], &[at.lon]).count(), 1);
    assert!(
        !ZoneInfo::find("Dauphin County", true)?.zones.is_empty()
            && !ZoneInfo::search_others("utm").is_empty()
    );
    assert!(identify_all(&[[2_210_253.78, 340_396.81]], Clue::County(place.county()))?[0].share > 0.5);
    Ok(())
}
