use stateplane::route;

route!(no_area, from = "nad27", to = "nad83-2011");
route!(no_epoch, from = "itrf2020", to = "nad83-2011:4203:m");
route!(no_such_county, from = "nad27", to = "nad83-2011", county = "Travers, TX");
route!(other_county, from = "nad27", to = "nad83-2011:3702:m", county = "Travis, TX");
route!(old_geoid, from = "nad83-2011+ellipsoid:m", to = "nad83-2011:4203:m+geoid12b:m");
route!(step_left_out, from = "nad83-2011", to = "nad83-2011:4203:m+navd88:m");

fn main() {}
