//! Timing the peers. Each is given radians in its own layout, converts in place, and must agree with us.

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};

use geodesy::prelude::{Context, Coor2D, Direction as Way, Minimal};
use proj4rs::{Proj, transform::transform};

use super::nanoseconds;
use crate::Result;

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
        let is_near = |(a, b): ([f64; 2], &[f64; 2])| (a[0] - b[0]).hypot(a[1] - b[1]) < millimetre;
        if outputs.zip(&self.expected).all(is_near) {
            Ok(())
        } else {
            Err(format!("{peer} disagrees on {}", self.projection).into())
        }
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

    /// Through a small C program, since calling PROJ from Rust would take `unsafe`. Nothing if PROJ is absent.
    pub fn proj(&self) -> Option<f64> {
        let folder = tempfile::tempdir().ok()?;
        let (source, program) = (crate::in_project("xtask/src/bench/proj.c"), folder.path().join("proj"));
        super::seconds(Command::new("cc").arg("-O2").arg(source).arg("-o").arg(&program).arg("-lproj"))
            .ok()?;
        let mut command = Command::new(program);
        command.args([self.proj_string().as_str(), if self.is_forward { "1" } else { "-1" }]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        let bytes: Vec<u8> = self.input.as_flattened().iter().flat_map(|value| value.to_ne_bytes()).collect();
        child.stdin.take()?.write_all(&bytes).ok()?;
        let report = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
        let [time, a, b] = report.split_whitespace().flat_map(str::parse).collect::<Vec<f64>>()[..] else {
            return None;
        };
        self.check("PROJ", [[a, b]].into_iter()).ok().map(|()| time)
    }
}
