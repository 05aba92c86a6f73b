//! The macros `zone!` and `route!`. Depend on [`stateplane`](https://docs.rs/stateplane), which re-exports them.

mod expand;

/// Compiles a state plane zone into a module.
///
/// ```text
/// zone!(pennsylvania_south);                           // the 1927 system, in US survey feet
/// zone!(pub modern = pennsylvania_south, system = 1983, unit = us_ft);
/// zone!(exact = pennsylvania_south, method = rigorous);
/// zone!(by_code = 3702);                               // an NGS code, or a name in quotes
/// zone!(site = 421003, system = 2022, unit = m);       // by code, name or abbreviation
/// zone!(by_epsg, epsg = 2272);                         // brings its system and unit
/// zone!(by_name = "NAD83 / UTM zone 18N");             // or any other name that the program takes
/// zone!(site, county = "Travis, TX", system = 1983, unit = us_ft);
/// zone!(parcels, file = "parcels.prj");
/// zone!(my_county, file = "zones/my_county.toml");     // relative to the calling crate's manifest
/// ```
///
/// | Option | Values | Default |
/// |---|---|---|
/// | `system` | `1927`, `1983`, `2022` | `1927` |
/// | `unit` | `m`, `us_ft`, `intl_ft` | The zone's own. A zone of 1983 or 2022 has none, so it must be given. |
/// | `method` | `published`, `rigorous`, `tables` | `published` for 1927, and otherwise `rigorous` |
/// | `epsg` | An EPSG or Esri code, in place of a zone | |
/// | `county` | A county and its state, or its FIPS code, in place of a zone | |
/// | `file` | The path of your own definition or of a `.prj` file, in place of a zone | |
///
/// The module documents itself, with the error that the compiler found in its fit. It has:
///
/// | Item | What it is |
/// |---|---|
/// | `Point`, `Zone`, `Datum`, `Unit` | The zone's types |
/// | `NAME`, `DOMAIN` | Its name, and where it gives answers |
/// | `forward`, `inverse`, `factors` | One point. These are `const`, except under the method `tables`. |
/// | `forward_slice`, `inverse_slice` | A slice for each coordinate, on vector instructions |
/// | `forward_pairs`, `inverse_pairs` | The same for `[lat, lon]` and `[x, y]` side by side |
/// | `factors_slice`, `ground_factors` | The factors of many points; the elevation and combined factors at a height |
/// | `line`, `traverse` | Azimuths and distances between the grid, the ellipsoid and the ground |
///
/// A 1927 Lambert zone, and no other, also has its book:
///
/// | Item | What it is |
/// |---|---|
/// | `CONSTANTS`, `TABLE_I`, `TABLE_II` | The book's pages, computed from the published constants |
/// | `table_i_row`, `table_ii_row` | The row for a latitude or a longitude |
/// | `forward_worksheet`, `inverse_worksheet` | Every figure of the two forms |
#[proc_macro]
pub fn zone(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::zone(input.into()).into()
}

/// Compiles a whole conversion into a module: its projections, its datum shift, its change of frame and its geoid.
/// It needs the feature `route`, and at run time no `std`, allocator, file or start-up.
///
/// ```text
/// route!(deed, from = "1927:pennsylvania_south", to = "nad83-2011:pennsylvania_south:us-ft");
/// route!(pub rover, from = "itrf2020+ellipsoid:m", to = "nad83-2011:4203:m+navd88:m",
///        county = "Travis, TX", epoch = per_point);
/// route!(shift, from = "nad27", to = "nad83-2011", bbox = "-77.0, 40.1, -76.5, 40.7");
/// route!(site, from = "EPSG:6565", to = "zones/site.toml");   // relative to the calling crate's manifest
/// ```
///
/// | Option | Values | Default |
/// |---|---|---|
/// | `from`, `to` | Any system that the program takes, or the path of a `.toml` or a `.prj` file | |
/// | `county` | A county and its state, or its FIPS code. The area is the box around it | The zone's area |
/// | `bbox` | The area's west, south, east and north, in degrees | The zone's area |
/// | `epoch` | `per_point`: each function also takes the point's epoch, as a decimal year | The one after `@` |
/// | `velocity` | Millimetres a year north, east and up, for a change of epoch | The rigid plate's |
/// | `method` | `published`, `rigorous` | `published` for 1927 |
/// | `reverse` | `ncat`: a datum shift is undone in NCAT's one pass | The true inverse |
///
/// A route has heights where both systems state theirs. One that needs a grid that is not built in, or that would leave
/// a step out, does not compile. The module documents its steps, its accuracy, its area and any warning. It has:
///
/// | Item | What it is |
/// |---|---|
/// | `Source`, `Target` | The types of the two systems' points, from the module `stateplane::route` |
/// | `forward`, `inverse` | One point. These are `const` |
/// | `forward_slice`, `inverse_slice` | A slice for each coordinate: the inputs, any epochs, and then the outputs |
/// | `AREA`, `ACCURACY`, `GRID_BYTES` | Where it gives answers, how well, and the size of its nodes |
#[cfg(feature = "route")]
#[proc_macro]
pub fn route(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::route(input.into()).into()
}
