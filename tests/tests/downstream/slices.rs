//! The vector path, on every level of instructions that the machine has.

use std::sync::LazyLock;

use proptest::prelude::*;
use stateplane::__private::{Columns, Direction, Pairs, levels};
use stateplane::runtime::Zone;
use stateplane::{Error, ErrorKind, Unit, zone};

use crate::{inside, metres_apart, seeded};

/// The eight zones of the books, and one of each other form: oblique, across 180°, southern, and so on.
static ZONES: LazyLock<Vec<Zone>> = LazyLock::new(|| {
    let books = stateplane_tests::books::BOOKS.iter().map(|book| format!("1927:{}", book.name));
    let others = [
        "1927:new_jersey",
        "1983:5001:m",
        "1983:5010:m",
        "1927:5300",
        "1927:5400",
        "1983:5004:m",
        "1983:1201:m",
    ];
    books.chain(others.map(String::from)).map(|system| system.parse().unwrap()).collect()
});

type Outcome = (Vec<[f64; 2]>, Result<(), Error>);

/// The result of each level and layout.
fn every_way(zone: &Zone, direction: Direction, input: &[[f64; 2]]) -> Vec<Outcome> {
    let kernel = zone.__kernel();
    let mut results = Vec::new();
    for (_, level) in levels() {
        let mut output = vec![[0.0; 2]; input.len()];
        let result = kernel.pairs_at(level, direction, Pairs { input, output: &mut output });
        results.push((output, result));

        let (a, b): (Vec<f64>, Vec<f64>) = input.iter().map(|[a, b]| (*a, *b)).unzip();
        // An odd start moves the outputs off their alignment.
        let mut c = vec![0.0; input.len() + 3];
        let mut d = vec![0.0; input.len()];
        let result =
            kernel.columns_at(level, direction, Columns { input: [&a, &b], output: [&mut c[3..], &mut d] });
        results.push((c[3..].iter().zip(d).map(|(c, d)| [*c, d]).collect(), result));
    }
    results
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn round_trips_close_within_two_micrometres_at_every_length(
        which in 0..ZONES.len(),
        shares in prop::collection::vec([1e-6..0.999999, 1e-6..0.999999], 100),
    ) {
        let zone = &ZONES[which];
        let positions: Vec<[f64; 2]> = shares.into_iter().map(|shares| inside(zone, shares)).collect();
        for length in 0..=positions.len() {
            let ways = every_way(zone, Direction::Forward, &positions[..length]);
            for (points, result) in &ways {
                prop_assert_eq!(result, &Ok(()));
                for (point, position) in points.iter().zip(&positions) {
                    let one = zone.forward(*position).unwrap();
                    prop_assert!(zone.unit().convert((one[0] - point[0]).hypot(one[1] - point[1]), Unit::Metre) < 1e-7);
                }
            }
            for (back, result) in every_way(zone, Direction::Inverse, &ways[0].0) {
                prop_assert_eq!(result, Ok(()));
                prop_assert!(back.iter().zip(&positions).all(|(back, at)| metres_apart(*back, *at) < 2e-6 && back[1].abs() <= 180.0));
            }
        }
    }

    #[test]
    fn bad_points_become_nan_and_the_rest_convert(
        which in 0..ZONES.len(),
        length in 1_usize..200,
        bad in prop::collection::btree_map(0_usize..200, (0_usize..2, prop::sample::select(
            vec![f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, 9e7, -9e7]
        )), 1..12),
    ) {
        let zone = &ZONES[which];
        let position = inside(zone, [0.4, 0.7]);
        for (direction, good) in [(Direction::Forward, position), (Direction::Inverse, zone.forward(position).unwrap())] {
            let mut input = vec![good; length];
            bad.range(..length).for_each(|(index, (axis, value))| input[*index][*axis] = *value);
            for (output, result) in every_way(zone, direction, &input) {
                let expected = bad.range(..length).next().map(|(first, _)| (Some(bad.range(..length).count()), Some(*first)));
                prop_assert_eq!(result.err().map(|error| (error.count(), error.first_index())), expected);
                for (index, point) in output.iter().enumerate() {
                    prop_assert_eq!(point.map(f64::is_nan), [bad.contains_key(&index); 2]);
                }
            }
        }
    }

    #[test]
    fn no_number_comes_back_from_outside_the_domain(which in 0..ZONES.len(), shares in prop::collection::vec([-1.0..2.0, -1.0..2.0], 200)) {
        let zone = &ZONES[which];
        let positions: Vec<[f64; 2]> = shares.iter().map(|shares| inside(zone, *shares)).collect();
        for (points, _) in every_way(zone, Direction::Forward, &positions) {
            for (point, shares) in points.iter().zip(&shares) {
                prop_assert_eq!(point[0].is_nan(), shares.iter().any(|share| !(0.0..=1.0).contains(share)));
            }
        }
        let [low, high] = [0.0001, 0.9999].map(|share| zone.forward(inside(zone, [share; 2])).unwrap());
        let points: Vec<[f64; 2]> = shares.iter().map(|share| [0, 1].map(|axis| low[axis] + share[axis] * (high[axis] - low[axis]))).collect();
        for (positions, _) in every_way(zone, Direction::Inverse, &points) {
            for (position, point) in positions.iter().zip(&points) {
                prop_assert_eq!(position[0].is_nan(), zone.inverse(*point).is_err());
                prop_assert!(position[0].is_nan() || zone.forward(*position).is_ok_and(|back| (back[0] - point[0]).hypot(back[1] - point[1]) < 1e-5));
            }
        }
    }
}

zone!(connecticut);

#[test]
fn slices_of_unequal_length_are_refused_and_left_alone() {
    let mut x = [1.0; 2];
    let mut y = [1.0; 3];
    let error = connecticut::forward_slice(&[41.0; 2], &[-73.0; 2], &mut x, &mut y).unwrap_err();
    assert_eq!((error.kind(), x, y), (ErrorKind::UnequalLengths, [1.0; 2], [1.0; 3]));
    assert!(connecticut::inverse_slice(&[6e5; 2], &[1e5; 1], &mut x, &mut y[..2]).is_err());
    assert!(connecticut::forward_pairs(&[[41.0, -73.0]], &mut []).is_err());
}

#[test]
fn a_slice_that_is_shared_among_threads_reports_its_first_bad_point() {
    let mut input = vec![[41.0, -73.0]; 300_001];
    for index in [290_000, 170_003, 300_000] {
        input[index][1] = 73.0;
    }
    let mut output = vec![[0.0; 2]; input.len()];
    let error = connecticut::forward_pairs(&input, &mut output).unwrap_err();
    assert_eq!((error.count(), error.first_index()), (Some(3), Some(170_003)));
    assert_eq!(output.iter().filter(|point| **point == output[0]).count(), input.len() - 3);
}
