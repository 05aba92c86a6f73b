//! One conversion's settled facts: its transform, and the results that it gives.

use std::collections::HashSet;

use stateplane::angle::AngleKind;
use stateplane::runtime::{Method, RegionsVisited, SetupError, System, Transform};
use stateplane::{ErrorKind, HeightReference, Unit};

use super::batch::Batch;
use super::geometry::{Run, signed_area};
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::wording::{option, wording};
use crate::options::{AngleStyle, Format, Longitudes, Options};
use crate::text::style::Style;

/// Which result a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultColumn {
    /// The first or the second, in the target system's order.
    Coordinate(usize),
    /// The convergence or the scale.
    Factor(usize),
    /// The elevation factor or the combined factor.
    Ground(usize),
    Height,
    Zone,
    /// The whole shape, as WKT.
    Shape,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub column: ResultColumn,
    pub name: String,
    pub style: Style,
}

#[allow(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Job {
    pub options: Options,
    pub transform: Transform,
    pub format: Format,
    /// Whether the numbers are only being collected, so that nothing can contradict them.
    pub is_identifying: bool,
    /// The two coordinates, and then whatever else was asked for.
    pub fields: Vec<Field>,
    pub from_degrees: bool,
    pub to_degrees: bool,
    /// Whether heights get new values: by the two systems' height systems, or else in their unit alone.
    pub converts_heights: bool,
    /// Why no height can be converted, wherever its point lies. The first height stops the work with it.
    pub heights_error: Option<SetupError>,
}

impl Field {
    /// Writes a point's result, or nothing if it has none.
    #[inline]
    pub fn write(&self, out: &mut Vec<u8>, batch: &Batch, point: usize, mark: u8) {
        if self.column == ResultColumn::Zone {
            out.extend(batch.results.zones[point].unwrap_or_default().bytes());
        } else if let Some(value) = self.values(batch).get(point).filter(|value| !value.is_nan()) {
            self.style.write(out, *value, mark);
        }
    }

    /// Its numbers, which may end early.
    #[inline]
    pub fn values<'a>(&self, batch: &'a Batch) -> &'a [f64] {
        match self.column {
            ResultColumn::Coordinate(axis) => &batch.results.output[axis],
            ResultColumn::Factor(which) => &batch.results.factors[which],
            ResultColumn::Ground(which) => &batch.ground[which],
            ResultColumn::Height => &batch.heights,
            ResultColumn::Zone | ResultColumn::Shape => &[],
        }
    }

    pub fn text(&self, batch: &Batch, point: usize) -> String {
        let mut out = Vec::new();
        self.write(&mut out, batch, point, b'.');
        String::from_utf8_lossy(&out).into_owned()
    }

    /// A zone's code may start with a zero, so it is text.
    pub fn is_number(&self) -> bool {
        self.style.is_number() && !matches!(self.column, ResultColumn::Zone | ResultColumn::Shape)
    }
}

/// Renames fields apart from the old columns, in any letter case and a pair at a time: `x_2, y_2`.
pub fn make_names_unique(fields: &mut [Field], taken: &[String]) {
    let taken: HashSet<String> = taken.iter().map(|name| name.trim().to_lowercase()).collect();
    for pair in
        fields.chunk_by_mut(|a, b| std::mem::discriminant(&a.column) == std::mem::discriminant(&b.column))
    {
        let suffixes = (1..).map(|number| if number == 1 { String::new() } else { format!("_{number}") });
        let mut free = suffixes
            .filter(|suffix| pair.iter().all(|field| !taken.contains(&(field.name.clone() + suffix))));
        let suffix = free.next().unwrap_or_default();
        for field in &mut *pair {
            field.name += &suffix;
        }
    }
}

fn check_factors(options: &Options, transform: &Transform) -> Outcome {
    if options.geoid_height.is_some() && options.height.is_none() {
        return RefusalKind::Options.refuse(wording![
            option("geoid-height"),
            " corrects the heights of ",
            option("height"),
            "; give that too"
        ]);
    }
    if !options.factors {
        let is_unused = options.height.is_some();
        return if is_unused {
            RefusalKind::Options.refuse(wording![
                option("height"),
                " is for ",
                option("factors"),
                "; give that too"
            ])
        } else {
            Ok(())
        };
    }
    if options.to.is_auto() {
        return Ok(());
    }
    let zone = transform.pipeline().factor_zone(None).map_err(|_| {
        RefusalKind::Options.because(wording![
            option("factors"),
            " needs a zone, and Web Mercator and Albers are not conformal; convert to a zone, or from one to degrees"
        ])
    })?;
    // A zone that has no factors at all says so now, and not for each row.
    let area = zone.info().area();
    match zone.factors([area.south, area.east]) {
        Err(error) if error.kind() == ErrorKind::NotConformal => Err(error.into()),
        _ => Ok(()),
    }
}

fn fields(options: &Options, transform: &Transform) -> Vec<Field> {
    let plain = |usual: u8| Style { decimals: options.decimals.unwrap_or(usual).into(), sexagesimal: None };
    // The forms round to 0.01 ft and 0.001", and more digits would claim more.
    let coordinates = if options.to.is_geographic() {
        let seconds = plain(
            if transform.pipeline().source_zone().is_some_and(|zone| zone.method() == Method::Tables) {
                3
            } else {
                5
            },
        );
        [("lat", AngleKind::Latitude), ("lon", AngleKind::Longitude)].map(|(name, kind)| {
            match options.output_angles {
                AngleStyle::Decimal => (name, plain(10)),
                style => (name, Style { sexagesimal: Some((kind, style.notation())), ..seconds }),
            }
        })
    } else {
        let is_rounded = transform
            .pipeline()
            .target_zone()
            .is_some_and(|zone| zone.method() == Method::Tables && zone.unit() == Unit::UsSurveyFoot);
        ["x", "y"].map(|name| (name, plain(if is_rounded { 2 } else { 4 })))
    };
    let convergence = match options.convergence {
        AngleStyle::Decimal => plain(10),
        style => Style { sexagesimal: Some((AngleKind::Signed, style.notation())), ..plain(3) },
    };
    let all = [
        (true, ResultColumn::Coordinate(0), coordinates[0]),
        (true, ResultColumn::Coordinate(1), coordinates[1]),
        (options.factors, ResultColumn::Factor(0), ("convergence", convergence)),
        (options.factors, ResultColumn::Factor(1), ("scale", plain(10))),
        (options.height.is_some(), ResultColumn::Ground(0), ("elevation_factor", plain(10))),
        (options.height.is_some(), ResultColumn::Ground(1), ("combined_factor", plain(10))),
        (options.to.is_auto(), ResultColumn::Zone, ("zone", plain(0))),
    ];
    let wanted = all.into_iter().filter(|(is_wanted, ..)| *is_wanted);
    wanted.map(|(_, column, (name, style))| Field { column, name: name.to_owned(), style }).collect()
}

/// The name of heights of which only the unit is known.
pub const UNSTATED_DATUM: &str = "an unstated datum";

fn is_unstated_datum(name: &str) -> bool {
    name == UNSTATED_DATUM
        || ["unknown", "no stated datum"].iter().any(|word| name.to_lowercase().contains(word))
}

/// Refuses to change the unit of heights whose system is named, but with no unit that is known.
fn check_height_units(options: &Options, from: &System) -> Outcome {
    let lacks_unit = |system: &&System| system.height_unit().is_none();
    let unknown = [from, &options.to].into_iter().filter(lacks_unit).find_map(System::unknown_heights);
    match unknown {
        Some(name) if options.convert_heights => RefusalKind::Options.refuse(wording![
            format!("the unit of the heights {name} is not known here, so "),
            option("convert-heights"),
            " cannot convert them; name their datum and unit instead, as in `+navd88:us-ft`"
        ]),
        _ => Ok(()),
    }
}

impl Job {
    pub fn new(options: &Options, from: &System, format: Format) -> Outcome<Self> {
        let transform = Transform::new(from, &options.to, &options.transform)?;
        check_factors(options, &transform)?;
        check_height_units(options, from)?;
        let mut job = Self {
            options: options.clone(),
            fields: fields(options, &transform),
            converts_heights: options.convert_heights || transform.converts_heights(),
            heights_error: None,
            transform,
            format,
            is_identifying: false,
            from_degrees: from.is_geographic(),
            to_degrees: options.to.is_geographic(),
        };
        if job.transform.converts_heights() {
            job.heights_error = job.transform.pipeline().check_heights(RegionsVisited::default()).err();
        }
        // A file of shapes is labelled with the target's unit of heights, so they must be in it.
        let [source_unit, target_unit] = job.height_units();
        job.converts_heights |=
            format.has_shapes() && job.takes_target_heights() && source_unit != target_unit;
        Ok(job)
    }

    /// Whether the user or the two systems ask for heights to be converted. A label alone does not.
    pub fn is_asked_for_heights(&self) -> bool {
        self.options.convert_heights || self.transform.converts_heights()
    }

    /// Whether the output is labelled with the target's heights: it states some, and the source's either convert
    /// to them or have no datum of their own.
    fn takes_target_heights(&self) -> bool {
        let source_datum = self.from().unknown_heights().filter(|name| !is_unstated_datum(name));
        let keeps_own_datum =
            self.from().heights().is_some() && self.to().heights().is_none() || source_datum.is_some();
        self.to().height_unit().is_some() && !keeps_own_datum
    }

    pub fn from(&self) -> &System {
        self.transform.source_system()
    }

    pub fn to(&self) -> &System {
        &self.options.to
    }

    /// The system that the output says it is in. Elevations that go through unchanged keep their datum.
    pub fn output_system(&self) -> System {
        let target = self.to().clone();
        if self.takes_target_heights() {
            return target;
        }
        let unit = self.output_height_unit();
        match (self.from().heights(), self.from().unknown_heights()) {
            (Some(mut heights), _) if heights.reference != HeightReference::Ellipsoid => {
                heights.unit = unit;
                target.with_heights(Some(heights))
            }
            (_, Some(name)) if target.height_unit().is_some() => {
                target.with_unknown_heights(name, Some(unit))
            }
            _ if target.height_unit().is_some() => target.with_heights(None),
            _ => target,
        }
    }

    /// The unit that heights are written in.
    pub fn output_height_unit(&self) -> Unit {
        self.height_units()[usize::from(self.converts_heights)]
    }

    /// A vertex as the transform takes it. Formats with shapes have x or the longitude first.
    #[inline]
    pub fn vertex(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        if self.from_degrees { [y, Longitudes::apply(self.options.longitudes, x, x < 0.0)] } else { [x, y] }
    }

    /// A converted point with x or the longitude first.
    #[inline]
    pub fn x_y(&self, batch: &Batch, point: usize) -> [f64; 2] {
        let [a, b] = batch.results.output.each_ref().map(|column| column[point]);
        if self.to_degrees { [b, a] } else { [a, b] }
    }

    /// A converted ring's points, in the order that winds it as asked, and with the first again at the end if
    /// it was not closed.
    pub fn ring(&self, batch: &Batch, ring: &Run, is_anticlockwise: bool) -> Vec<usize> {
        let mut points: Vec<usize> = ring.clone().collect();
        let bits = |point: usize| self.x_y(batch, point).map(f64::to_bits);
        points.extend(ring.clone().next().filter(|first| bits(*first) != bits(ring.end - 1)));
        if (signed_area(ring, self.to_degrees, |point| self.x_y(batch, point)) < 0.0) == is_anticlockwise {
            points.reverse();
        }
        points
    }

    /// How the coordinates of shapes are written, which is always as plain numbers.
    pub fn vertex_style(&self) -> Style {
        let style = self.fields[0].style;
        if style.is_number() { style } else { Style { decimals: 10, sexagesimal: None } }
    }

    pub fn height_field(&self) -> Field {
        let style = Style { decimals: self.options.decimals.unwrap_or(4).into(), sexagesimal: None };
        Field { column: ResultColumn::Height, name: "z".to_owned(), style }
    }

    /// A height as text: as short as it was, unless it was converted.
    pub fn height_text(&self, height: f64) -> String {
        if self.converts_heights { self.height_field().style.text(height) } else { height.to_string() }
    }

    /// The units of heights in the source and in the target. Beside degrees they are metres.
    pub fn height_units(&self) -> [Unit; 2] {
        [self.from(), self.to()].map(|system| system.height_unit().or(system.unit()).unwrap_or(Unit::Metre))
    }
}
