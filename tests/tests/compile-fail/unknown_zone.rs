stateplane::zone!(pensylvania_south);

fn main() {
    // Using the module adds no second error.
    let _ = pensylvania_south::forward(stateplane::LatLon::new(40.2645, -76.8837));
    let _ = pensylvania_south::TABLE_I;
}
