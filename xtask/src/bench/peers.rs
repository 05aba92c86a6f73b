//! Timing the peers. Each is given radians in its own layout, converts in place, and must agree with us.

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};

use geodesy::prelude::{Context, Coor2D, Direction as Way, Minimal};
use proj4rs::{Proj, transform::transform};

use super::measure::nanoseconds;
use crate::project::Result;

/// One direction of one projection, as `[lon, lat]` in radians or `[x, y]` in metres.
pub struct Work<'a> {
    /// In PROJ's words, without the plus signs.
    pub projection: &'a str,
    pub is_forward: bool,
    pub input: Vec<[f64; 2]>,
    pub expected: Vec<[f64; 2]>,
}

impl Work<'_> {
    fn proj_string(&self) -> String {
        format!("+proj={}", self.projection.replace(' ', " +"))
    }

    fn check(&self, peer: &str, outputs: impl Iterator<Item = [f64; 2]>) -> Result {
        let millimetre = if self.is_forward { 1e-3 } else { 1.6e-10 };
        super::measure::agree(peer, &outputs.collect::<Vec<_>>(), &self.expected, millimetre)
    }

    /// Nanoseconds a point, with this many in each call.
    pub fn geodesy(&self, at_once: usize) -> Result<f64> {
        let mut context = Minimal::default();
        let operation = context.op(self.projection)?;
        let input: Vec<Coor2D> = self.input.iter().copied().map(Coor2D).collect();
        let mut points = input.clone();
        let time = nanoseconds(input.len(), || {
            points.copy_from_slice(&input);
            for mut batch in points.chunks_mut(at_once) {
                let _ = black_box(context.apply(
                    operation,
                    if self.is_forward { Way::Fwd } else { Way::Inv },
                    &mut batch,
                ));
            }
        });
        self.check("geodesy", points.iter().map(|point| point.0)).map(|()| time)
    }

    pub fn proj4rs(&self, at_once: usize) -> Result<f64> {
        let (degrees, grid) = (
            Proj::from_proj_string("+proj=longlat +ellps=GRS80")?,
            Proj::from_proj_string(&self.proj_string())?,
        );
        let (from, to) = if self.is_forward { (&degrees, &grid) } else { (&grid, &degrees) };
        let input: Vec<(f64, f64)> = self.input.iter().copied().map(Into::into).collect();
        let mut points = input.clone();
        let time = nanoseconds(input.len(), || {
            points.copy_from_slice(&input);
            for batch in points.chunks_mut(at_once) {
                let _ = black_box(transform(from, to, batch));
            }
        });
        self.check("proj4rs", points.iter().copied().map(Into::into)).map(|()| time)
    }

    pub fn proj(&self) -> Result<f64> {
        let Some((time, results)) =
            proj(&self.proj_string(), if self.is_forward { 1 } else { -1 }, &self.input)?
        else {
            return Ok(f64::NAN);
        };
        self.check("PROJ", results.into_iter()).map(|()| time)
    }
}

/// PROJ's nanoseconds a point and its results, unless it is not installed. The direction 0 gives factors.
/// It runs in a small C program, since calling it from Rust would take `unsafe`.
pub fn proj(definition: &str, direction: i8, input: &[[f64; 2]]) -> Result<Option<(f64, Vec<[f64; 2]>)>> {
    let folder = tempfile::tempdir()?;
    let (source, program) =
        (crate::project::in_project("xtask/src/bench/proj.c"), folder.path().join("proj"));
    if super::measure::seconds(
        Command::new("cc").arg("-O2").arg(source).arg("-o").arg(&program).arg("-lproj"),
    )
    .is_err()
    {
        return Ok(None);
    }
    let mut command = Command::new(program);
    command.args([definition, &direction.to_string()]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let bytes: Vec<u8> = input.as_flattened().iter().flat_map(|value| value.to_ne_bytes()).collect();
    child.stdin.take().ok_or("no pipe")?.write_all(&bytes)?;
    let report = child.wait_with_output()?.stdout;
    let numbers: Vec<f64> = report.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    let (time, results) = numbers.split_first().ok_or(format!("PROJ refused {definition}"))?;
    Ok(Some((*time, results.as_chunks().0.to_vec())))
}
