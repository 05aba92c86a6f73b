use stateplane::zone;

zone!(a = connecticut, units = m);
zone!(b = connecticut, unit = m, unit = us_ft);
zone!(c = connecticut, unit = yards);
zone!(d = connecticut, unit = us-ft);
zone!(e = connecticut, method = exact);
zone!(f = connecticut, system = 1984);
zone!(g = montana, system = 1983);
zone!(h = montana, system = 1983, unit = ft);
zone!(i = montana, system = 1983, unit = m, method = published);
zone!(j = new_jersey, method = tables);
zone!(k, epsg = 32029);
zone!(l, epsg = 2272, unit = m);
zone!(pennsylvania);
zone!(3702);

fn main() {}
