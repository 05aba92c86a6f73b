//! The polynomials that stand for NADCON 5's steps in each cell must agree with the steps themselves to 0.01 mm.

use proptest::prelude::*;
use stateplane::runtime::{Options, Reverse, Transform};
use stateplane_tests::grid_file::GridFile;

use crate::{metres_apart, seeded, transform_with, uniform};

type Surface = fn([f64; 2]) -> [f64; 2];

/// In metres.
const BOUND: f64 = 1e-5;

/// Positions in a box. Most lie on or beside a line between cells that are `spacing` degrees wide, at distances from
/// a micrometre to 300 m.
fn crowding_the_lines(seed: u64, corner: [f64; 2], extent: f64, spacing: f64, count: usize) -> Vec<[f64; 2]> {
    let mut next = uniform(seed);
    let mut coordinate = |start: f64| {
        let anywhere = start + extent * next();
        let line = ((anywhere / spacing).floor() + 0.5) * spacing;
        match (6.0 * next()) as u8 {
            0 => line,
            1 => line + 10_f64.powf(-11.0 + 8.5 * next()),
            2 => line - 10_f64.powf(-11.0 + 8.5 * next()),
            _ => anywhere,
        }
    };
    (0..count).map(|_| corner.map(&mut coordinate)).collect()
}

/// The largest distance between a slice's results and those of the steps one by one. Both must refuse the same points.
fn largest_difference(transform: &Transform, positions: &[[f64; 2]]) -> f64 {
    let mut in_slice = positions.to_vec();
    let _ = transform.convert_pairs(positions, &mut in_slice);
    let difference =
        |(position, got): (&[f64; 2], [f64; 2])| match transform.pipeline().shift_by_each_step(*position) {
            Some(exact) if !got[0].is_nan() => metres_apart(exact, got),
            None if got[0].is_nan() => 0.0,
            _ => f64::INFINITY,
        };
    positions.iter().zip(in_slice).map(difference).fold(0.0, f64::max)
}

fn both_ways(old: &str, new: &str, mut options: Options) -> [Transform; 3] {
    let [forward, exact] = [[old, new], [new, old]].map(|[from, to]| transform_with(from, to, &options));
    options.reverse = Reverse::Ncat;
    [forward, exact, transform_with(new, old, &options)]
}

/// A shift in seconds that jumps from node to node, so that taking the wrong block shows.
fn rough([lat, lon]: [f64; 2], size: f64) -> [f64; 2] {
    [(7.0 * lat + 3.0 * lon).sin() * size, (5.0 * lat - 11.0 * lon).cos() * size]
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn on_rough_grids_and_beyond_their_edges(seed: u64) {
        let mut options = Options::default();
        let steps: [(usize, u16, Surface); 3] = [
            (0, 4267, |node| rough(node, 0.1).map(|seconds| seconds + 2.0)),
            (1, 4269, |node| rough(node, 0.03)),
            (2, 4152, |node| rough(node, 0.005)),
        ];
        let files = Transform::grids_between(&"1927:3702".parse()?, &"nad83-fbn".parse()?)?;
        for (index, datum, shift) in steps {
            options.grid_bytes.insert(files[index], GridFile { datum, shift, ..GridFile::PENNSYLVANIA }.bytes());
        }
        let positions = crowding_the_lines(seed, [37.5, -80.0], 6.0, 1.0, 3000);
        for transform in both_ways("nad27", "nad83-fbn", options) {
            prop_assert!(largest_difference(&transform, &positions) < BOUND);
        }
    }
}

#[test]
fn on_noaas_grids() {
    let contiguous = both_ways("nad27", "nad83-2011", Options::default());
    // Pennsylvania, with a seam between tiles; the coast of California; Texas at its edge; Puget Sound; Michigan.
    for (seed, corner) in
        (1..).zip([[40.0, -78.5], [34.0, -119.0], [25.5, -98.0], [47.0, -123.0], [45.2, -85.0]])
    {
        for spacing in [1.0 / 60.0, 1.0 / 12.0, 0.25] {
            let positions = crowding_the_lines(seed, corner, 1.5, spacing, 6000);
            for transform in &contiguous {
                let difference = largest_difference(transform, &positions);
                assert!(difference < BOUND, "{difference} m at {corner:?} by {transform:?}");
            }
        }
    }
    for (old, new, corner) in [
        ("nad27", "nad83-2011", [61.0, -150.0]),
        ("old-hawaiian", "nad83-pa11", [21.0, -158.3]),
        ("puerto-rico-1940", "nad83-2011", [17.8, -66.6]),
        ("guam-1963", "nad83-ma11", [13.2, 144.5]),
        ("samoa-1962", "nad83-pa11", [-14.6, -171.0]),
    ] {
        let positions = crowding_the_lines(1927, corner, 0.7, 1.0 / 60.0, 6000);
        for transform in both_ways(old, new, Options::default()) {
            let difference = largest_difference(&transform, &positions);
            assert!(difference < BOUND, "{difference} m by {transform:?}");
        }
    }
}
