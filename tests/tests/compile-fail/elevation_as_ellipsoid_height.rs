use stateplane::heights::{Height, Navd88};
use stateplane::{LatLon, Metre, zone};

zone!(montana, system = 1983, unit = m);

fn main() {
    let _ = montana::ground_factors(LatLon::new(46.5, -110.0), Height::<Navd88, Metre>::new(1500.0));
}
