//! Timing the peers. Each is given radians in its own layout, converts in place, and must agree with us.

use std::hint::black_box;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use geodesy::prelude::{Context, Coor2D, Direction as Way, Minimal};
use proj4rs::{Proj, transform::transform};

use super::measure::{nanoseconds, seconds};
use super::official;
use crate::project::{Result, in_project};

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
        let degrees = Proj::from_proj_string("+proj=longlat +ellps=GRS80")?;
        let grid = Proj::from_proj_string(&self.proj_string())?;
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
        let input: Vec<[f64; 3]> = self.input.iter().map(|[a, b]| [*a, *b, 0.0]).collect();
        let (time, results) = proj(&self.proj_string(), if self.is_forward { 1 } else { -1 }, &input)?;
        self.check("PROJ", results.into_iter().map(|[a, b, _]| [a, b])).map(|()| time)
    }
}

/// Builds the small C program that times PROJ, since calling it from Rust would take `unsafe`.
fn proj_program() -> Result<PathBuf> {
    let source = in_project("xtask/src/bench/proj.c");
    let program = std::env::current_exe()?.with_file_name("time-proj");
    if !program.exists() || program.metadata()?.modified()? < source.metadata()?.modified()? {
        let library = official::folder("lib")?;
        let mut compile = Command::new("cc");
        compile.arg("-O2").arg(source).arg("-o").arg(&program).arg("-I").arg(official::folder("include")?);
        seconds(
            compile.arg("-L").arg(&library).arg(format!("-Wl,-rpath,{}", library.display())).arg("-lproj"),
        )?;
    }
    Ok(program)
}

/// PROJ's nanoseconds a point, and its results. The direction 0 gives factors.
pub fn proj(definition: &str, direction: i8, input: &[[f64; 3]]) -> Result<(f64, Vec<[f64; 3]>)> {
    let mut command = official::command(proj_program()?)?;
    command.args([definition, &direction.to_string()]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let bytes: Vec<u8> = input.as_flattened().iter().flat_map(|value| value.to_ne_bytes()).collect();
    child.stdin.take().ok_or("no pipe")?.write_all(&bytes)?;
    let report = child.wait_with_output()?.stdout;
    let numbers: Vec<f64> = report.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    let (time, results) = numbers.split_first().ok_or(format!("PROJ refused {definition}"))?;
    Ok((*time, results.as_chunks().0.to_vec()))
}
