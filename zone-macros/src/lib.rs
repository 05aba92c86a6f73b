//! The `zone!` macro. Depend on [`stateplane`](https://docs.rs/stateplane), which re-exports it.

mod expand;

/// Compiles a state plane zone into a module.
///
/// ```text
/// zone!(pennsylvania_south);                           // the 1927 system, in US survey feet
/// zone!(pub modern = pennsylvania_south, system = 1983, unit = us_ft);
/// zone!(exact = pennsylvania_south, method = rigorous);
/// zone!(by_code = 3702);                               // an NGS code, or a name in quotes
/// zone!(by_epsg, epsg = 2272);                         // brings its system and unit
/// zone!(by_name = "NAD83 / UTM zone 18N");             // or any other name that the program takes
/// zone!(site, county = "Travis, TX", system = 1983, unit = us_ft);
/// zone!(parcels, file = "parcels.prj");
/// zone!(my_county, file = "zones/my_county.toml");     // relative to the calling crate's manifest
/// ```
///
/// | Option | Values | Default |
/// |---|---|---|
/// | `system` | `1927`, `1983` | `1927` |
/// | `unit` | `m`, `us_ft`, `intl_ft` | The zone's own. A 1983 zone has none, so it must be given. |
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
