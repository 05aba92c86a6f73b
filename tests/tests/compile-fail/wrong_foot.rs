use stateplane::{UsSurveyFoot, zone};

zone!(montana, system = 1983, unit = intl_ft);

fn main() {
    let _ = montana::inverse(montana::Point::new(1_842_653.378, 820_701.665).to_unit::<UsSurveyFoot>());
}
