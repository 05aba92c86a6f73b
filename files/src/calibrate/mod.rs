//! Site calibration: fitting a site's own grid to control.
//!
//! ```
//! use stateplane_files::Input;
//! use stateplane_files::calibrate::{Request, calibrate};
//!
//! let control = "name,x,y\nA,2210000,340000\nB,2210600,340800\nC,2209200,340600\n";
//! let site = "name,x,y\nA,5000,5000\nB,5000,6000\nC,4000,5000\n";
//! let open = |text: &'static str| move || Ok(Input::stream(text.as_bytes()));
//! let request = Request::new("EPSG:6565".parse()?);
//! let calibration = calibrate(&open(control), &open(site), &request, &mut Vec::new())?;
//! assert!((calibration.rotation + 36.8699).abs() < 1e-4 && calibration.rms < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checks;
mod definition;
mod read;
mod request;
mod result;

use std::collections::BTreeMap;

use stateplane::runtime::{Method, SetupErrorKind, System, Transform, Zone};
use stateplane::{Area, Unit};
use stateplane_defs::geodesy::site_fit::{Plane, Similarity};

use self::checks::listed;
use self::read::{Control, NamedPoint, key};
pub use self::request::{Request, Scale, Vertical};
pub use self::result::{Calibration, ControlPoint, HeightFit};
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind, quoted};
use crate::diagnostics::observer::{Observer, Reporter};
use crate::diagnostics::wording::{option, option_value, wording};
use crate::io::input::Input;

/// The most points that may be in both files. A definition file has room to record them.
const MOST_IN_COMMON: usize = 300;

/// The zone in the site's unit, by the formulas that a site's definition uses.
fn rigorous_zone(request: &Request) -> Outcome<Zone> {
    let system = &request.control.to;
    if system.zone().is_some_and(|zone| zone.definition().ground.is_some()) {
        return RefusalKind::Options.refuse(wording![
            format!("{system} is a ground system or a site already; give its zone as "),
            option("zone")
        ]);
    }
    if system.epoch().is_some() {
        return RefusalKind::Options.refuse(wording![
            "a definition file has no epoch; remove it from ",
            option("zone"),
            ", and give the control's with ",
            option("from")
        ]);
    }
    let in_unit = request.unit.map_or(system.clone(), |unit| system.with_unit(unit));
    Ok(Zone::new(&in_unit, Some(Method::Rigorous))?)
}

/// The points that both files have, with no residuals yet.
fn common_points(
    control: &Control,
    site: &[NamedPoint],
    request: &Request,
    zone: &Zone,
    reporter: &mut Reporter<'_>,
) -> Outcome<Vec<ControlPoint>> {
    let on_site: BTreeMap<String, &NamedPoint> = site.iter().map(|point| (key(&point.name), point)).collect();
    let (common, unmatched): (Vec<_>, Vec<_>) =
        control.points.iter().partition(|point| on_site.contains_key(&key(&point.name)));
    let is_among =
        |names: &[String], point: &NamedPoint| names.iter().any(|name| key(name) == key(&point.name));
    for (flag, names) in [("exclude", &request.exclude), ("check", &request.check)] {
        if let Some(name) =
            names.iter().find(|name| !common.iter().any(|point| key(&point.name) == key(name)))
        {
            let known = listed(common.iter().map(|point| point.name.as_str()));
            return RefusalKind::Options.refuse(wording![
                option(flag),
                format!(" names {}, which is not in both files; those are {known}", quoted(name))
            ]);
        }
    }
    if common.len() > MOST_IN_COMMON {
        return RefusalKind::Limit.refuse(format!("the files have {} points in common, and the limit is {MOST_IN_COMMON}; keep only the control points", common.len()));
    }
    if !unmatched.is_empty() && !common.is_empty() {
        reporter.notice(format!(
            "the site's file does not have {}",
            listed(unmatched.iter().map(|point| point.name.as_str()))
        ));
    }
    let as_read = Zone::new(&control.zone, request.control.transform.method)?;
    let mut points = Vec::new();
    for point in common.into_iter().filter(|point| !is_among(&request.exclude, point)) {
        let twin = on_site[&key(&point.name)];
        let place = |point: &NamedPoint, file: &str| {
            point.place.clone().map_err(|why| {
                RefusalKind::NoFit.because(wording![format!("{} in {file}: ", quoted(&point.name)), why])
            })
        };
        let control_height = point.height.map(|height| as_read.unit().convert(height, zone.unit()));
        points.push(ControlPoint {
            name: point.name.clone(),
            is_check: is_among(&request.check, point),
            grid: zone.forward(as_read.inverse(place(point, "the control")?)?)?,
            site: place(twin, "the site's file")?,
            heights: control_height.zip(twin.height).map(<[f64; 2]>::from),
            residual: [0.0; 2],
            height_residual: None,
        });
    }
    let used = points.iter().filter(|point| !point.is_check).map(|point| point.name.as_str());
    if used.clone().count() < 2 {
        let [in_control, in_site] =
            [&control.points[..], site].map(|points| listed(points.iter().map(|point| point.name.as_str())));
        let found =
            if used.clone().count() == 0 { "none".to_owned() } else { format!("only {}", listed(used)) };
        return RefusalKind::NoFit.refuse(format!(
            "too few points: a fit needs two in common, and has {found}; the control has {in_control}, and the site's file {in_site}"
        ));
    }
    Ok(points)
}

/// The site's height above the ellipsoid, in its own unit, if one is known.
fn ellipsoid_height(
    control: &Control,
    request: &Request,
    position: [f64; 2],
    points: &[ControlPoint],
    unit: Unit,
) -> Outcome<Option<f64>> {
    let zone = &control.zone;
    let zone_unit = zone.unit().unwrap_or(Unit::Metre);
    let is_used = |point: &&NamedPoint| points.iter().any(|used| used.name == point.name);
    let heights: Vec<f64> = control.points.iter().filter(is_used).filter_map(|point| point.height).collect();
    let mean = (!heights.is_empty()).then(|| heights.iter().sum::<f64>() / heights.len() as f64);
    let mean = mean.map(|mean| zone_unit.convert(mean, zone.height_unit().unwrap_or(zone_unit)));
    let Some(height) = request.height.or(mean) else { return Ok(None) };
    let to_degrees = Transform::new(zone, &zone.base(), &request.control.transform)?;
    Ok(Some(zone_unit.convert(to_degrees.reduction_height(position, height)?, unit)))
}

/// Fits the heights, and sets their residuals.
fn fit_heights(
    points: &mut [ControlPoint],
    fit: &Similarity,
    vertical: Vertical,
) -> Outcome<Option<HeightFit>> {
    let sample = |point: &ControlPoint| {
        let [x, y] = fit.apply(point.grid);
        point.heights.map(|[control, site]| [x, y, site - control])
    };
    let used = || points.iter().filter(|point| !point.is_check && point.heights.is_some());
    let samples: Vec<[f64; 3]> = used().filter_map(sample).collect();
    if vertical == Vertical::None || samples.is_empty() && vertical == Vertical::Offset {
        for point in points {
            point.heights = None;
        }
        return Ok(None);
    }
    let Some(plane) = Plane::fit(&samples, vertical == Vertical::Plane) else {
        let names = listed(used().map(|point| point.name.as_str()));
        let problem = match samples.len() {
            0 => "no point has a height in both files".to_owned(),
            1 | 2 => format!("the only heights are of {names}"),
            _ => format!("{names} lie in a line"),
        };
        return RefusalKind::NoFit
            .refuse(wording![format!("an inclined plane needs three points that are not in a line, and {problem}; add one, or give "), option_value("vertical", "offset")]);
    };
    let miss = |[x, y, difference]: [f64; 3]| difference - plane.at([x, y]);
    let rms = (samples.iter().map(|sample| miss(*sample).powi(2)).sum::<f64>() / samples.len() as f64).sqrt();
    for point in points {
        point.height_residual = sample(point).map(miss);
    }
    Ok(Some(HeightFit { offset: plane.at(fit.site_centre), slopes: plane.slopes, rms }))
}

/// The box of the points, with about 2 km more on each side.
fn area_around(zone: &Zone, points: &[ControlPoint]) -> Outcome<Area> {
    let domain = zone.info().domain();
    let mut least = [f64::INFINITY; 2];
    let mut most = [f64::NEG_INFINITY; 2];
    for point in points {
        let [lat, lon] = zone.inverse(point.grid)?;
        let lon = domain.unwrap(lon);
        least = [least[0].min(lat), least[1].min(lon)];
        most = [most[0].max(lat), most[1].max(lon)];
    }
    Ok(Area::new(least[0], most[0], least[1], most[1]).widened(0.02))
}

/// Fits a site's grid to control. Each function opens its file, and may be called more than once.
///
/// # Errors
///
/// When a file cannot be read; when the points in common are too few, repeated, coincident or mirrored; and when
/// an inclined plane is asked of points in a line.
pub fn calibrate<'a>(
    open_control: &dyn Fn() -> Result<Input<'a>, Refusal>,
    open_site: &dyn Fn() -> Result<Input<'a>, Refusal>,
    request: &Request,
    observer: &mut dyn Observer,
) -> Result<Calibration, Refusal> {
    let reporter = &mut Reporter::new(observer, request.control.strict);
    let zone = rigorous_zone(request)?;
    let unit = zone.unit();
    let control = read::control(open_control, request, reporter)?;
    let site = read::site(
        open_site,
        request,
        &System::grid(zone.info().clone(), unit),
        control.is_east_first,
        reporter,
    )?;
    let mut points = common_points(&control, &site, request, &zone, reporter)?;
    let used: Vec<&ControlPoint> = points.iter().filter(|point| !point.is_check).collect();
    checks::geometry(&used, unit)?;
    let pairs = checks::pairs(&used);

    let centre @ [x, y] = Similarity::fit(&pairs, None).grid_centre;
    let height = ellipsoid_height(&control, request, zone.inverse(centre)?, &points, unit)?;
    let predicted_scale =
        1.0 / zone.line([x, y - 50.0], [x, y + 50.0])?.at_height(height.unwrap_or(0.0))?.combined_factor;
    let held_scale = match (request.scale, height) {
        (Scale::Free, _) => None,
        (Scale::One, _) => Some(1.0),
        (Scale::Combined, Some(_)) => Some(predicted_scale),
        (Scale::Combined, None) => {
            return RefusalKind::Options.refuse(wording![
                "the combined factor needs a height, and the control has none; give ",
                option("height")
            ]);
        }
    };
    if height.is_some() && control.zone.heights().is_none() && request.height.is_none() {
        reporter.notice(wording![
            "the control's heights name no datum, so the combined factor takes them as above the ellipsoid, which may be 5 ppm off; add one to ",
            option("zone"),
            ", as in +navd88:us-ft"
        ]);
    }
    let fit = Similarity::fit(&pairs, held_scale);
    for point in &mut points {
        point.residual = fit.residual([point.grid, point.site]);
    }
    let heights = fit_heights(&mut points, &fit, request.vertical)?;
    let area = area_around(&zone, &points)?;
    let mut calibration = Calibration {
        system: control.zone.clone(),
        definition: String::new(),
        zone: control.zone,
        control_system: control.system,
        steps: control.steps,
        accuracy: control.accuracy,
        unit,
        points,
        centres: [fit.grid_centre, fit.site_centre],
        rotation: fit.rotation,
        scale: fit.scale,
        scale_choice: request.scale,
        predicted_scale,
        height,
        rms: (fit.squares(&pairs) / pairs.len() as f64).sqrt(),
        heights,
    };
    checks::warn(&calibration, reporter)?;
    calibration.definition = definition::text(&request.name, &calibration, zone.info().definition(), area);
    calibration.system = System::from_definition(calibration.definition.as_bytes(), "the calibration", None)
        .map_err(|error| {
            RefusalKind::Setup(SetupErrorKind::Definition)
                .because(format!("the fit is of no use, so check the points' names and units: {error}"))
        })?;
    Ok(calibration)
}
