use stateplane::heights::{Height, Navd88};
use stateplane::{Metre, route};

route!(deed, from = "nad27", to = "nad83-1986", county = "Dauphin, PA");
route!(gnss, from = "nad83-2011+ellipsoid:m", to = "nad83-2011:3702:m+navd88:m", county = "Dauphin, PA");
route!(plain, from = "nad83-2011", to = "nad83-2011:3702:m");

fn main() {
    let of_1986 = deed::forward(deed::Source::new(40.26, -76.88)).unwrap();
    let _ = plain::forward(of_1986);

    let elevation = Height::<Navd88, Metre>::new(98.5);
    let _ = gnss::Source::with_height(40.26, -76.88, elevation);
}
