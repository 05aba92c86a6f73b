use stateplane::{LatLon, Nad83, zone};

zone!(pennsylvania_south);

fn main() {
    let _ = pennsylvania_south::forward(LatLon::<Nad83>::new(40.2645, -76.8837));
}
