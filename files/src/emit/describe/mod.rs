//! From a compiled route to its arithmetic.

mod grid;
mod helmert;
mod projection;

use std::collections::BTreeMap;

use stateplane_defs::Area;
use stateplane_defs::plan::compiled::CompiledRoute;
use stateplane_defs::route::{EDGE, HeightPlane, Instruction, LARGEST_HEIGHT};

use super::expression::{Expr, Test};
use super::program::{Function, Program};

/// A point between the projections. Its longitude is counted as the route's area counts them, so it may pass 180°.
#[derive(Clone)]
struct Position {
    lat: Expr,
    lon: Expr,
    metres: Option<Expr>,
}

fn is_in(area: Area, lat: &Expr, lon: &Expr) -> Test {
    Test::within([(lat, [area.south, area.north]), (lon, [area.west, area.east])])
}

fn on_plane(plane: Option<HeightPlane>, x: &Expr, y: &Expr) -> Expr {
    plane.map_or(Expr::Number(0.0), |plane| x * plane.slopes[0] + y * plane.slopes[1] + plane.constant)
}

struct Describer<'a> {
    route: &'a CompiledRoute,
    program: Program,
    /// The helper that looks up each grid that has been used.
    lookups: BTreeMap<usize, usize>,
}

impl Describer<'_> {
    fn helper_name(&self, kind: &str) -> String {
        format!("{}_{kind}_{}", self.program.main.name, self.program.helpers.len() + 1)
    }

    fn lookup(&mut self, grid: usize) -> usize {
        if !self.lookups.contains_key(&grid) {
            let function =
                grid::lookup(self.helper_name("grid"), &self.route.grids[grid], &mut self.program.tables);
            self.lookups.insert(grid, self.program.helpers.len());
            self.program.helpers.push(function);
        }
        self.lookups[&grid]
    }

    /// What to add to a longitude to count it as another area does: 0, or a whole turn.
    fn turn_to(&self, other: &Area) -> f64 {
        (self.route.area.counted_as(other).west - self.route.area.west).round()
    }

    /// A longitude from -180° to 180°.
    fn wrapped(&self, lon: &Expr) -> Expr {
        match self.route.area.widened(1.0) {
            Area { west: ..-180.0, .. } => {
                Expr::choose(Test::Less(lon.into(), (-180.0).into()), lon + 360.0, lon)
            }
            Area { east: 180.0.., .. } => {
                Expr::choose(Test::Less(180.0.into(), lon.into()), lon - 360.0, lon)
            }
            _ => lon.clone(),
        }
    }

    fn on_grid(&mut self, grid: usize, lon: &Expr) -> Expr {
        let area = self.route.grids[grid].range.area;
        let lon = if area.east - area.west > 359.0 { self.wrapped(lon) } else { lon + self.turn_to(&area) };
        self.program.main.bind("grid_lon", lon)
    }

    /// Adds a grid's shift, or subtracts it. Each pass after the first reads it where the last led.
    fn shift(&mut self, grid: usize, start: &Position, is_reversed: bool, passes: usize) -> Position {
        let action = if is_reversed { "Undo the shift of" } else { "Shift by" };
        self.program.main.comment(format!("{action} {}.", self.route.grids[grid].grid.name));
        let lookup = self.lookup(grid);
        let mut end = start.clone();
        for _ in 0..passes {
            let lon = self.on_grid(grid, &end.lon);
            let main = &mut self.program.main;
            let [north, east] = main.call("shift", Vec::new(), lookup, &[&end.lat, &lon]);
            let moved = |from: &Expr, by: Expr| if is_reversed { from - by } else { from + by };
            end.lat = main.bind("lat", moved(&start.lat, north));
            end.lon = main.bind("lon", moved(&start.lon, east));
        }
        end
    }

    /// A model's height, from the first of its files that holds the position well within it, or else at all.
    fn model_height(&mut self, files: std::ops::Range<usize>, at: &Position) -> Expr {
        self.program
            .main
            .comment(format!("Change the height by {}.", self.route.grids[files.start].grid.model_name()));
        let lon = self.on_grid(files.start, &at.lon);
        let mut choices = Vec::new();
        if files.len() > 1 {
            for margin in [-EDGE, 0.0] {
                for file in files.clone() {
                    let area = self.route.grids[file].range.area.widened(margin);
                    choices.push((is_in(area, &at.lat, &lon), self.lookup(file)));
                }
            }
            choices.pop();
        }
        let last = self.lookup(files.end - 1);
        let [height] = self.program.main.call("model", choices, last, &[&at.lat, &lon]);
        height
    }

    fn follow(&mut self, mut rest: &[Instruction], mut at: Position) -> Position {
        while let Some(instruction) = rest.split_off_first() {
            match *instruction {
                Instruction::Shift(grid) => at = self.shift(grid, &at, false, 1),
                Instruction::UnshiftInOnePass(grid) => at = self.shift(grid, &at, true, 1),
                Instruction::Unshift(grid) => {
                    at = self.shift(grid, &at, true, grid::passes(&self.route.grids[grid]));
                }
                Instruction::Helmert { motion, moves_heights, .. } => {
                    let index = self.program.helpers.len();
                    self.program.helpers.push(helmert::displacement(self.helper_name("motion"), motion));
                    let main = &mut self.program.main;
                    main.comment("Change the frame or the epoch.");
                    let height = at.metres.clone().unwrap_or(Expr::Number(0.0));
                    let [north, east, up] =
                        main.call("motion", Vec::new(), index, &[&at.lat, &at.lon, &height]);
                    at.lat = main.bind("lat", at.lat + north);
                    at.lon = main.bind("lon", at.lon + east);
                    if moves_heights {
                        at.metres = at.metres.map(|metres| main.bind("metres", metres + up));
                    }
                }
                Instruction::AddHeight { first, count, sign } => {
                    if let Some(metres) = at.metres.clone() {
                        let change = self.model_height(first..first + count, &at);
                        let metres = if sign < 0.0 { metres - change } else { metres + change };
                        at.metres = Some(self.program.main.bind("metres", metres));
                    }
                }
                Instruction::ForHeight(count) => {
                    let branch = rest.split_off(..count).unwrap_or_default();
                    if at.metres.is_some() {
                        self.program.main.comment("The height is converted on its models' own frame.");
                        at.metres = self.follow(branch, at.clone()).metres;
                    }
                }
            }
        }
        at
    }

    /// The latitude and the longitude of the input, once it is known to be in the area.
    fn read_position(&mut self) -> [Expr; 2] {
        let area = self.route.area;
        let [a, b] = [0, 1].map(|index| self.program.main.parameter(index));
        let [lat, lon] = if let Some(source) = &self.route.projections[0] {
            let fitted = source.fit.fitted();
            let turn = self.turn_to(&fitted.domain);
            let main = &mut self.program.main;
            main.comment("From the source's grid to latitude and longitude.");
            main.require(projection::is_inside(fitted.points, [&b, &a]));
            let [lat, lon] = projection::evaluate(main, fitted.points, fitted.inverse, [&b, &a]);
            [main.bind("lat", lat), main.bind("lon", lon - turn)]
        } else if area.crosses_180() {
            let main = &mut self.program.main;
            main.require(Test::within([(&b, [-180.0, 180.0])]));
            let counted = if area.west < -180.0 {
                Expr::choose(Test::Less(area.east.into(), b.clone()), &b - 360.0, &b)
            } else {
                Expr::choose(Test::Less(b.clone(), area.west.into()), &b + 360.0, &b)
            };
            [a, main.bind("lon", counted)]
        } else {
            [a, b]
        };
        let main = &mut self.program.main;
        main.comment("Outside the area there is no result.");
        main.require(is_in(area, &lat, &lon));
        for island in self.route.excluded.iter().map(|island| island.counted_as(&area)) {
            main.require(Test::Any(vec![
                Test::Less(lat.clone(), island.south.into()),
                Test::Less(island.north.into(), lat.clone()),
                Test::Less(lon.clone(), island.west.into()),
                Test::Less(island.east.into(), lon.clone()),
            ]));
        }
        [lat, lon]
    }

    fn write_position(&mut self, Position { lat, lon, .. }: &Position) -> [Expr; 2] {
        if let Some(ratio) = self.route.forward.rescale {
            return [0, 1].map(|index| self.program.main.parameter(index) * ratio);
        }
        let Some(target) = &self.route.projections[1] else { return [lat.clone(), self.wrapped(lon)] };
        let fitted = target.fit.fitted();
        let lon = lon + self.turn_to(&fitted.domain);
        let main = &mut self.program.main;
        main.comment("From latitude and longitude to the target's grid.");
        let lon = main.bind("lon", lon);
        if !self.route.forward.instructions.is_empty() {
            main.require(projection::is_inside(fitted.positions, [lat, &lon]));
        }
        let [y, x] = projection::evaluate(main, fitted.positions, fitted.forward, [lat, &lon]);
        [main.bind("new_x", x), main.bind("new_y", y)]
    }
}

/// The arithmetic of a route's forward direction, in a function of this name.
pub fn program(name: &str, route: &CompiledRoute, has_heights: bool) -> Program {
    let [inputs, outputs] = route.projections.each_ref().map(|projection| {
        let names = if projection.is_some() { ["x", "y", "height"] } else { ["lat", "lon", "height"] };
        names[..2 + usize::from(has_heights)].to_vec()
    });
    let main = Function::new(name.to_owned(), String::new(), &inputs);
    let mut describer = Describer {
        route,
        program: Program { main, outputs, ..Program::default() },
        lookups: BTreeMap::new(),
    };
    let leg = &route.forward;
    let units = leg.height_units;

    let [lat, lon] = describer.read_position();
    let main = &mut describer.program.main;
    let given = has_heights.then(|| {
        let [x, y, height] = [0, 1, 2].map(|index| main.parameter(index));
        main.require(Test::within([(&height, [-LARGEST_HEIGHT, LARGEST_HEIGHT])]));
        main.bind("height", height - on_plane(leg.site_planes[0], &x, &y))
    });
    let start = given.as_ref().map(|given| main.bind("metres", given * units.source_to_metres));
    let end = describer.follow(&leg.instructions, Position { lat, lon, metres: start.clone() });
    let [a, b] = describer.write_position(&end);

    let height = given.zip(start).zip(end.metres).map(|((given, start), end)| {
        let change = if start == end { Expr::Number(0.0) } else { end - start };
        given * units.source_to_target
            + change * units.metres_to_target
            + on_plane(leg.site_planes[1], &a, &b)
    });
    let mut program = describer.program;
    program.main = program.main.returning([a, b].into_iter().chain(height).collect());
    program
}
