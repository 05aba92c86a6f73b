//! A stated accuracy is one that the result meets.

use std::collections::BTreeMap;

use proptest::prelude::*;
use stateplane::runtime::Options;
use stateplane_tests::figures::read;

use crate::{metres_apart, seeded, transform, transform_with};

/// The places near earthquakes were chosen, so they are no sample of a region.
#[test]
fn a_change_of_frame_or_epoch_is_within_its_bound_at_95_in_100_of_htdps_places() {
    let mut misses_by_area: BTreeMap<String, Vec<bool>> = BTreeMap::new();
    for row in read("heights/htdp_points.csv").iter().filter(|row| row.text("area") != "near_earthquakes") {
        let from = format!("{}@{}", row.text("from"), row.text("epoch"));
        let dated = format!("{}@{}", row.text("to"), row.text("to_epoch"));
        let mut targets = vec![dated.as_str()];
        if row.text("to").starts_with("nad83") && row.number("to_epoch") == 2010.0 {
            targets.push(row.text("to"));
        }
        for to in targets {
            let transform = transform(&from, to);
            let point = transform.convert(row.pair("lat", "lon")).unwrap();
            let miss = metres_apart(point.output, row.pair("to_lat", "to_lon"));
            let is_over = miss > transform.accuracy(point.reach).unwrap();
            misses_by_area.entry(row.text("area").to_owned()).or_default().push(is_over);
        }
    }
    let share =
        |misses: &[bool]| misses.iter().filter(|is_over| **is_over).count() as f64 / misses.len() as f64;
    let all: Vec<bool> = misses_by_area.values().flatten().copied().collect();
    assert!(all.len() > 300 && share(&all) <= 0.05, "{} of {}", share(&all), all.len());
    // A region has some thirty places, so chance allows it more.
    for (area, misses) in &misses_by_area {
        assert!(share(misses) <= 0.12, "{area}: {} of {}", share(misses), misses.len());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_accuracy_covers_the_steps_that_were_left_out(lat in 30.0..48.0, lon in -120.0..-75.0) {
        let no_grids = tempfile::tempdir()?;
        let mut options = Options::default();
        options.grids = Some(no_grids.path().to_owned());
        let [whole, short] = [Options::default(), options].map(|options| {
            let transform = transform_with("nad83-1986", "nad83-2011", &options);
            let point = transform.convert([lat, lon]).unwrap();
            (point.output, transform.accuracy(point.reach).unwrap())
        });
        prop_assert!(short.1 > whole.1 + metres_apart(whole.0, short.0));
    }
}
