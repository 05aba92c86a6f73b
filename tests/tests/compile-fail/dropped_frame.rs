stateplane::zone!(gnss = "itrf2020:utm18n@2026.5");
stateplane::zone!(dated = "nad83-2011:utm18n@2017.5");

fn main() {}
