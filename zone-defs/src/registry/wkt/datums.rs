//! Datums by the names that WKT has for them.

use super::syntax::Node;
use crate::definition::DefinitionError;
use crate::registry::crs::Caveat;
use crate::{Datum, Ellipsoid, Frame, GlobalFrame, Realisation, letters};

pub const KEYWORDS: [&str; 4] = ["DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE"];

/// Each frame with Esri's name for its datum, and the words that any dialect's name has one of. The first
/// that fits is taken, so a name that holds another comes before it.
#[rustfmt::skip]
const DATUMS: [(Frame, &str, &[&str]); 31] = [
    (Frame::Global(GlobalFrame::Itrf2020), "D_ITRF_2020", &["itrf2020", "internationalterrestrialreferenceframe2020"]),
    (Frame::Global(GlobalFrame::Itrf2014), "D_ITRF_2014", &["itrf2014", "internationalterrestrialreferenceframe2014"]),
    (Frame::Global(GlobalFrame::Itrf2008), "D_ITRF_2008", &["itrf2008", "internationalterrestrialreferenceframe2008"]),
    (Frame::Global(GlobalFrame::Itrf2005), "D_ITRF_2005", &["itrf2005", "internationalterrestrialreferenceframe2005"]),
    (Frame::Global(GlobalFrame::Itrf2000), "D_ITRF_2000", &["itrf2000", "internationalterrestrialreferenceframe2000"]),
    (Frame::Realised(Realisation::Csrn2025), "California_Spatial_Reference_Network_epoch_2025.0_(NAD83_2011)", &["epoch2025"]),
    (Frame::Realised(Realisation::Csrn2017), "California_SRS_Epoch_2017.50_(NAD83)", &["epoch2017"]),
    (Frame::Realised(Realisation::Of1997), "NAD_1983_(High_Accuracy_Reference_Network-Corrected)", &["harncorrected", "networkcorrected"]),
    (Frame::Realised(Realisation::Fbn), "NAD_1983_(Federal_Base_Network)", &["83fbn", "83federalbase"]),
    (Frame::Realised(Realisation::Harn), "D_North_American_1983_HARN", &["harn", "hpgn", "83highaccuracy"]),
    (Frame::Realised(Realisation::Of2007), "D_NAD_1983_NSRS2007", &["nsrs2007", "nsrs07", "system2007", "832007"]),
    (Frame::Realised(Realisation::Pa11), "D_NAD_1983_PA11", &["pa11"]),
    (Frame::Realised(Realisation::Ma11), "D_NAD_1983_MA11", &["ma11"]),
    (Frame::Realised(Realisation::Of2011), "D_NAD_1983_2011", &["832011", "system2011", "nsrs2011", "nsrs11"]),
    (Frame::Realised(Realisation::Cors96), "D_NAD_1983_CORS96", &["cors96", "station1996"]),
    (Frame::Realised(Realisation::Pacp00), "D_NAD_1983_PACP00", &["pacp00"]),
    (Frame::Realised(Realisation::Marp00), "D_NAD_1983_MARP00", &["marp00"]),
    (Frame::NAD83, "D_North_American_1983", &["nad83", "nad1983", "american1983", "americandatum1983", "americandatumof1983"]),
    (Frame::Plain(Datum::Nad27), "D_North_American_1927", &["nad27", "nad1927", "american1927", "americandatum1927", "americandatumof1927", "americanmichigan", "nadmichigan"]),
    (Frame::Wgs84, "D_WGS_1984", &["wgs84", "wgs1984", "worldgeodeticsystem1984"]),
    (Frame::Plain(Datum::OldHawaiian), "D_Old_Hawaiian", &["oldhawaiian"]),
    (Frame::Plain(Datum::PuertoRico1940), "D_Puerto_Rico", &["puertorico"]),
    (Frame::Plain(Datum::Samoa1962), "D_American_Samoa_1962", &["samoa1962"]),
    (Frame::Plain(Datum::Guam1963), "D_Guam_1963", &["guam1963"]),
    (Frame::Plain(Datum::StPaul1952), "D_St_Paul_Island", &["stpaul"]),
    (Frame::Plain(Datum::StGeorge1952), "D_St_George_Island", &["stgeorge"]),
    (Frame::Plain(Datum::StLawrence1952), "D_St_Lawrence_Island", &["stlawrence"]),
    (Frame::Plain(Datum::Natrf2022), "North_American_Terrestrial_Reference_Frame_2022", &["natrf2022", "americanterrestrial"]),
    (Frame::Plain(Datum::Patrf2022), "Pacific_Terrestrial_Reference_Frame_2022", &["patrf2022", "pacificterrestrial"]),
    (Frame::Plain(Datum::Catrf2022), "Caribbean_Terrestrial_Reference_Frame_2022", &["catrf2022", "caribbeanterrestrial"]),
    (Frame::Plain(Datum::Matrf2022), "Mariana_Terrestrial_Reference_Frame_2022", &["matrf2022", "marianaterrestrial"]),
];

/// Datums of other countries, whose names hold one of ours.
const FOREIGN: [&str; 5] = ["csrs", "canadian", "cgq77", "1976", "mtq"];

pub fn esri_name(frame: Frame) -> String {
    if let Frame::Global(realisation) = frame
        && realisation.is_wgs84()
    {
        return realisation.to_string().replace("WGS 84 ", "World_Geodetic_System_1984_");
    }
    let listed = DATUMS.iter().find(|(listed, ..)| *listed == frame.as_registered());
    listed.map_or("D_unknown", |(_, name, _)| name).to_owned()
}

/// The name that GDAL gives a frame's datum in OGC's WKT 1.
pub fn ogc_name(frame: Frame) -> String {
    let name = match frame.as_registered() {
        Frame::NAD83 => "North_American_Datum_1983",
        Frame::Plain(Datum::Nad27) => "North_American_Datum_1927",
        Frame::Realised(Realisation::Harn) => "NAD83_High_Accuracy_Reference_Network",
        Frame::Realised(Realisation::Of2007) => "NAD83_National_Spatial_Reference_System_2007",
        Frame::Realised(Realisation::Of2011) => "NAD83_National_Spatial_Reference_System_2011",
        Frame::Realised(Realisation::Pa11) => "NAD83_National_Spatial_Reference_System_PA11",
        Frame::Realised(Realisation::Ma11) => "NAD83_National_Spatial_Reference_System_MA11",
        Frame::Realised(Realisation::Cors96) => "NAD83_Continuously_Operating_Reference_Station_1996",
        _ => {
            return esri_name(frame)
                .trim_start_matches("D_")
                .replace("ITRF_", "International_Terrestrial_Reference_Frame_");
        }
    };
    name.to_owned()
}

/// The name, the axis and the inverse flattening of a frame's ellipsoid, as EPSG has them.
pub fn ogc_ellipsoid(frame: Frame) -> &'static str {
    match frame.ellipsoid() {
        Ellipsoid::CLARKE_1866 => "\"Clarke 1866\",6378206.4,294.978698213898",
        Ellipsoid::WGS_84 => "\"WGS 84\",6378137,298.257223563",
        _ => "\"GRS 1980\",6378137,298.257222101",
    }
}

fn by_name(name: &str) -> Option<Frame> {
    let name: String = letters(name).collect();
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    DATUMS.iter().find(|(.., words)| has(words) && !has(&FOREIGN)).map(|(frame, ..)| *frame)
}

/// A geographic system's frame, how much its ellipsoid is enlarged, and any doubt of it.
pub fn read(system: &Node<'_>) -> Result<(Frame, f64, Option<Caveat>), DefinitionError> {
    let datum = system.required(&KEYWORDS)?;
    let spheroid = datum.required(&["SPHEROID", "ELLIPSOID"])?;
    let metres = spheroid.child(&["LENGTHUNIT", "UNIT"]).map_or(Ok(1.0), |unit| unit.number(1))?;
    let semi_major = metres * spheroid.number(1)?;
    let flattening = 1.0 / spheroid.number(2)?;
    // Each is within a few centimetres on the ground.
    let is_shaped_as = |ellipsoid: Ellipsoid| (flattening / ellipsoid.flattening - 1.0).abs() < 3e-6;
    let is_sized_as = |ellipsoid: Ellipsoid| (semi_major - ellipsoid.semi_major).abs() < 0.005;

    // Some programs name a datum for its ellipsoid when they know no more.
    let name: String = letters(datum.name()).collect();
    let is_unnamed = ["unknown", "unnamed", "notspecified"].iter().any(|word| name.contains(word))
        || ["", "dgrs1980", "grs1980", "grs80"].contains(&name.as_str());
    let named =
        by_name(datum.name()).filter(|_| !is_unnamed).or(by_name(system.name()).filter(|_| is_unnamed));
    let is_on_grs_1980 = is_shaped_as(Ellipsoid::GRS_1980) && is_sized_as(Ellipsoid::GRS_1980);
    let frame = named.or((is_unnamed && is_on_grs_1980).then_some(Frame::NAD83)).ok_or_else(|| {
        datum.error(
            "is not a datum that is known here",
            "give a system on NAD27, NAD83, WGS 84, an ITRF or an island's datum",
        )
    })?;
    let doubt = "the system names no datum; since its ellipsoid is GRS 80, it is taken as NAD83";
    let ellipsoid = frame.ellipsoid();
    let enlargement = if is_sized_as(ellipsoid) { 1.0 } else { semi_major / ellipsoid.semi_major };
    if !is_shaped_as(ellipsoid) || !(1.0..1.001).contains(&enlargement) {
        return Err(
            spheroid.error(&format!("is not the ellipsoid of {frame}"), "correct the datum or the ellipsoid")
        );
    }
    Ok((frame, enlargement, named.is_none().then(|| Caveat::Warning(doubt.to_owned()))))
}
