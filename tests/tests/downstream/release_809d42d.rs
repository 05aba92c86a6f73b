//! A program written against release `809d42d`, which names each of its public items. Never edit it.

use std::error::Error as StdError;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use stateplane::angle::{Angle, AngleError, AngleKind, Bearing, Dms, Notation};
use stateplane::book::{Constants, ForwardWorksheet, InverseWorksheet, LatitudeRow, LongitudeRow, RowSource};
use stateplane::geo::Convert;
use stateplane::nadcon::{self, GridFile, Shift, search_folders, user_folder};
use stateplane::runtime::{
    Candidate, Clue, Converted, Method, Options, SetupError, System, Transform, Zone, ZoneInfo, identify,
};
use stateplane::{
    Area, Catrf2022, Cause, Datum, Error, ErrorKind, Factors, GeodeticDatum, GroundLine, Guam1963,
    InternationalFoot, LatLon, Length, LengthUnit, Line, Matrf2022, Metre, Nad27, Nad83, Natrf2022,
    OldHawaiian, Patrf2022, Point, Projection, PuertoRico1940, Samoa1962, Unit, UsSurveyFoot, zone,
};

zone!(connecticut);
zone!(pub by_code = 3702, system = 1983, unit = us_ft, method = rigorous);
zone!(by_epsg, epsg = 6565);
zone!(custom, file = "data/format-1/county.toml");

type Pair = [f64; 2];
type Done<T = ()> = Result<T, Error>;
type Made<T> = Result<T, SetupError>;
type Slices<T> = fn(&T, &[f64], &[f64], &mut [f64], &mut [f64]) -> Done;
type Pairs<T, R = ()> = fn(&T, &[Pair], &mut [Pair]) -> Done<R>;
type Feet = Length<UsSurveyFoot>;

const fn is_value<T: Clone + Debug + PartialEq + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
const fn is_copy<T: Copy + Debug + PartialEq + Send + Sync>() {}
const fn is_shared<T: Debug + Send + Sync>() {}
const fn is_error<T: StdError + Clone + PartialEq + Send + Sync + 'static>() {}

const _: () = {
    is_value::<(System, ZoneInfo, Candidate, SetupError)>();
    is_copy::<(Converted, Clue<'_>, Area, Factors, Line, GroundLine, Angle, Cause, ErrorKind, Error)>();
    is_copy::<(Constants, ForwardWorksheet, InverseWorksheet, LatitudeRow, LongitudeRow, RowSource)>();
    is_shared::<(Transform, Zone, Options, Shift<Nad27>, GridFile)>();
    is_error::<Error>();
    is_error::<SetupError>();
    is_error::<AngleError>();

    let _: [Slices<Zone>; 2] = [Zone::forward_slice, Zone::inverse_slice];
    let _: [Pairs<Zone>; 2] = [Zone::forward_pairs, Zone::inverse_pairs];
    let _: [fn(&Zone, Pair) -> Done<Pair>; 2] = [Zone::forward, Zone::inverse];
    let _: fn(&System, Option<Method>) -> Made<Zone> = Zone::new;
    let _: fn(&Zone) -> &ZoneInfo = Zone::info;
    let _: fn(&Zone) -> Method = Zone::method;
    let _: fn(&Zone) -> Unit = Zone::unit;
    let _: fn(&Zone, Pair) -> Done<Factors> = Zone::factors;
    let _: fn(&Zone, Pair, Pair) -> Done<Line> = Zone::line;
    let _: fn(&Zone, Pair, f64, f64, f64) -> Done<Pair> = Zone::traverse;
    let _: fn(&Zone) -> Done<Constants> = Zone::constants;
    let _: fn(&Zone) -> Done<&[LatitudeRow]> = Zone::table_i;
    let _: fn(&Zone) -> Done<&[LongitudeRow]> = Zone::table_ii;
    let _: fn(&Zone, Pair) -> Done<ForwardWorksheet> = Zone::forward_worksheet;
    let _: fn(&Zone, Pair) -> Done<InverseWorksheet> = Zone::inverse_worksheet;

    let _: fn(&System, &System, &Options) -> Made<Transform> = Transform::new;
    let _: [fn(&Transform) -> Option<&Zone>; 2] = [Transform::source, Transform::target];
    let _: fn(&Transform) -> Vec<String> = Transform::steps;
    let _: fn(&Transform) -> Option<&'static str> = Transform::realisation;
    let _: fn(&Transform) -> bool = Transform::may_lack_grid;
    let _: fn(&Transform, Pair) -> Done<Converted> = Transform::convert;
    let _: Pairs<Transform, usize> = Transform::convert_pairs;
    let _: fn(&Transform, &Converted) -> Done<Factors> = Transform::factors;
    let _: fn(Pair, Clue<'_>) -> Made<Vec<Candidate>> = identify;

    let _: fn() -> Result<Shift<Nad27>, nadcon::SetupError> = Shift::find;
    let _: fn(PathBuf) -> Made<Shift<OldHawaiian>> = Shift::from_file;
    let _: fn(&[u8]) -> Made<Shift<Guam1963>> = Shift::from_bytes;
    let _: fn(&Shift<Nad27>, LatLon<Nad27>) -> Done<LatLon<Nad83>> = Shift::forward;
    let _: fn(&Shift<Nad27>, LatLon<Nad83>) -> Done<LatLon<Nad27>> = Shift::reverse;
    let _: [Slices<Shift<Nad27>>; 2] = [Shift::forward_slice, Shift::reverse_slice];
    let _: fn(&'static GridFile, &Path) -> Made<()> = GridFile::check;
    let _: fn(&'static GridFile, &[u8], &str) -> Made<()> = GridFile::check_bytes;
    let _: fn(&GridFile, &[PathBuf]) -> Option<PathBuf> = GridFile::locate;
    let _: fn() -> Option<PathBuf> = user_folder;
    let _: u64 = GridFile::MAX_BYTES;
};

/// Anyone may implement the trait with these items alone.
enum Identity {}

impl Projection for Identity {
    type Datum = Nad83;
    type Unit = Metre;

    fn forward(at: LatLon<Nad83>) -> Done<Point<Self, Metre>> {
        Ok(Point::new(at.lon, at.lat))
    }

    fn inverse(point: Point<Self, Metre>) -> Done<LatLon<Nad83>> {
        Ok(LatLon::new(point.y, point.x))
    }
}

#[test]
fn generated_modules_keep_their_items() -> Done {
    use connecticut as zone;

    const WINER: Done<Point<zone::Zone, zone::Unit>> =
        zone::forward(LatLon::<zone::Datum>::new(41.2821797222, -72.7251430556));
    let (winer, milford): (zone::Point, _) = (WINER?, zone::Point::new(525_446.21, 142_415.89));
    let at = zone::inverse(winer)?;
    assert!(zone::NAME == "connecticut" && zone::DOMAIN.contains(at.lat, at.lon));
    let Factors { convergence, scale, .. } = zone::factors(at)?;
    assert!(convergence > 0.0 && scale < 1.0);
    zone::forward_slice(&[41.3], &[-72.7], &mut [0.0], &mut [0.0])?;
    zone::inverse_slice(&[winer.x], &[winer.y], &mut [0.0], &mut [0.0])?;
    zone::forward_pairs(&[[41.3, -72.7]], &mut [[0.0; 2]])?;
    zone::inverse_pairs(&[[winer.x, winer.y]], &mut [[0.0; 2]])?;
    let line: Line<Feet> = zone::line(winer, milford)?;
    let ground: GroundLine<Feet> = line.at_height(Length::new(0.0))?;
    let end = zone::traverse(winer, line.geodetic_azimuth, ground.ground_distance, Length::new(0.0))?;
    assert!((end.to_unit::<InternationalFoot>().x - 525_447.26).abs() < 0.01);
    assert!(zone::TABLE_I.contains(zone::table_i_row(at.lat)?));
    assert!(zone::TABLE_II.contains(zone::table_ii_row(at.lon)?));
    assert_eq!(zone::forward_worksheet(at)?.rows, RowSource::Printed);
    assert!((zone::inverse_worksheet(winer)?.x - winer.x).abs() < 1e-5);
    assert_eq!(zone::CONSTANTS.false_easting, 600_000.0);

    let harrisburg = LatLon::<Nad83>::new(40.2645, -76.8837);
    assert_eq!(by_epsg::forward(harrisburg)?.x, by_code::forward(harrisburg)?.x);
    assert_eq!(custom::NAME, "kenai");
    assert_eq!(geo_types::Point::new(1.0, 2.0).forward::<Identity>()?.inverse::<Identity>()?.y(), 2.0);
    Ok(())
}

#[test]
fn values_keep_their_names() -> Result<(), Box<dyn StdError>> {
    let old = [Nad27::DATUM, Nad83::DATUM, OldHawaiian::DATUM, PuertoRico1940::DATUM, Samoa1962::DATUM];
    let new = [Guam1963::DATUM, Natrf2022::DATUM, Patrf2022::DATUM, Catrf2022::DATUM, Matrf2022::DATUM];
    assert_eq!(Datum::ALL[..10], [old, new].concat());
    assert_eq!(Unit::ALL, [Metre::UNIT, UsSurveyFoot::UNIT, InternationalFoot::UNIT]);
    assert_eq!((Datum::from_name("NAD 27"), Datum::Nad27.epsg()), (Some(Datum::Nad27), Some(4267)));
    assert_eq!((Unit::from_name("us-ft"), Unit::Metre.symbol()), (Some(Unit::UsSurveyFoot), "m"));
    assert_eq!(Method::from_name(Method::Tables.name()), Some(Method::ALL[2]));
    let angle = Angle::parse("77 45 W", AngleKind::Longitude, Notation::Marked)?;
    let spaced = Dms::new(angle.degrees, AngleKind::Longitude).notation(Notation::Spaced);
    assert_eq!(format!("{spaced:.0} {}", angle.signed), "77 45 00 W true");
    assert!(Bearing::new(45.0).to_string().starts_with('N'));

    let file = &GridFile::ALL[0];
    assert_eq!(
        (file.name(), file.datum(), file.realisation(), file.coverage()),
        ("us_noaa_nadcon5_nad27_nad83_1986_conus.tif", Datum::Nad27, "NAD83(1986)", "the contiguous states")
    );
    assert_eq!(search_folders(Some(Path::new("a"))), [Path::new("a")]);

    let (system, zone): (System, ZoneInfo) = ("EPSG:2272".parse()?, "1983:3702".parse()?);
    assert_eq!(system, System::grid(zone.clone(), Unit::UsSurveyFoot));
    assert_eq!(system.to_string(), "1983:pennsylvania_south:us-ft");
    assert_eq!((system.zone(), system.datum(), system.is_wgs84()), (Some(&zone), Datum::Nad83, false));
    assert_eq!((System::geographic(Datum::Nad27).unit(), zone.datum()), (None, Datum::Nad83));
    assert_eq!((zone.title().as_str(), zone.ngs_code()), ("Pennsylvania South", Some("3702")));
    assert_eq!(zone.epsg_codes().next(), Some((32129, Unit::Metre)));
    assert_eq!((zone.projection(), zone.methods()), ("Lambert conformal conic", &[Method::Rigorous][..]));
    assert!(zone.domain().north > zone.area().north && zone.parameters()[0].0 == "Origin latitude");
    assert_eq!((ZoneInfo::search("")?.len(), zone.customary_unit()), (262, Unit::UsSurveyFoot));

    let mut options = Options::default();
    (options.method, options.allow_outside, options.grids) = (None, false, None::<PathBuf>);
    let error = Transform::new(&"wgs84".parse()?, &system, &options)?.convert([40.0, 77.0]).unwrap_err();
    assert_eq!((error.kind(), error.likely_cause()), (ErrorKind::OutsideDomain, Some(Cause::LongitudeSign)));
    assert_eq!((error.count(), error.first_index()), (None, None));
    let Candidate { system, is_northing_first, position, distance, .. } =
        identify([979_475.05, 172_921.88], Clue::Near([40.64, -74.02]))?.remove(0);
    assert!(system.zone().is_some() && !is_northing_first && position[0] > 40.0 && distance < 500.0);
    assert!(identify([0.0; 2], Clue::State("nowhere")).is_err());
    Ok(())
}
