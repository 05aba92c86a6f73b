stateplane::zone!(pennsylvania_north);
stateplane::zone!(pennsylvania_south);

fn main() {
    let _ = pennsylvania_south::inverse(pennsylvania_north::Point::new(2_000_000.0, 300_000.0));
}
