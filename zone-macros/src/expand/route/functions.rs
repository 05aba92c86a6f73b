//! A route's types and functions.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use stateplane_defs::registry::crs::{Crs, Space};
use stateplane_defs::{Frame, Unit};

use super::super::data::{grid_id, variant};
use super::super::functions::result;
use super::resolve::Route;

/// The marker of a system's frame, with its epoch if it has one.
fn frame(system: &Crs) -> TokenStream {
    let of_route = |name: String| {
        let name = format_ident!("{name}");
        quote! { ::stateplane::route::frames::#name }
    };
    let marker = match system.frame().without_epoch() {
        Frame::Plain(datum) => {
            let datum = variant(datum);
            quote! { ::stateplane::#datum }
        }
        Frame::Realised(realisation) => of_route(format!("Nad83{realisation:?}").replace("Of", "_")),
        Frame::Global(frame) if frame.is_wgs84() => of_route(format!("Wgs84{frame:?}")),
        Frame::Global(frame) => of_route(format!("{frame:?}")),
        Frame::Wgs84 => of_route("Wgs84".to_owned()),
    };
    let Some(epoch) = system.epoch() else { return marker };
    let thousandths = Literal::u32_unsuffixed((epoch * 1000.0).round() as u32);
    quote! { ::stateplane::route::frames::At<#marker, #thousandths> }
}

/// The type of a system's heights.
fn height(system: &Crs) -> TokenStream {
    let is_site = system.definition().is_some_and(|zone| zone.site_heights.is_some());
    match system.known_heights() {
        Some(heights) if !is_site => {
            let [reference, unit] = [variant(heights.reference), variant(heights.unit)];
            let kind = if heights.is_depth { quote!(route::Depth) } else { quote!(heights::Height) };
            quote! { ::stateplane::#kind<::stateplane::heights::#reference, ::stateplane::#unit> }
        }
        // A site's heights, and those of a control that names no datum, are on none that has a marker.
        heights => {
            let unit = variant(heights.map(|heights| heights.unit).or(system.unit).unwrap_or(Unit::Metre));
            quote! { ::stateplane::Length<::stateplane::#unit> }
        }
    }
}

/// One end of a route.
struct End {
    /// The alias of its type.
    alias: Ident,
    definition: TokenStream,
    /// The names of its coordinates, which are also those of its type's fields.
    fields: [Ident; 2],
    height: Option<TokenStream>,
}

impl End {
    fn new(alias: &str, system: &Crs, has_heights: bool) -> Self {
        let frame = frame(system);
        let height = has_heights.then(|| height(system));
        let height_type = height.clone().unwrap_or(quote!(::stateplane::route::NoHeight));
        let grid = match &system.space {
            Space::Zone(zone) => Some(zone.grid_id()),
            Space::EqualArea(albers) => Some(stateplane_defs::definition::digest_id(&albers.parameters)),
            // EPSG's code for it.
            Space::WebMercator(_) => Some((0, 3857)),
            Space::Degrees(_) | Space::Auto(..) => None,
        };
        let (definition, fields) = match grid.map(grid_id).zip(system.unit.map(variant)) {
            Some((grid, unit)) => (
                quote! { ::stateplane::route::Point<#frame, #grid, ::stateplane::#unit, #height_type> },
                ["x", "y"],
            ),
            None => (quote! { ::stateplane::route::Position<#frame, #height_type> }, ["lat", "lon"]),
        };
        Self {
            alias: format_ident!("{alias}"),
            definition,
            fields: fields.map(|name| format_ident!("{name}")),
            height,
        }
    }

    /// The names of its columns, each with a prefix.
    fn columns(&self, prefix: &str) -> Vec<Ident> {
        let height = self.height.as_ref().map(|_| format_ident!("height"));
        self.fields.iter().chain(&height).map(|name| format_ident!("{prefix}{name}")).collect()
    }
}

/// The two functions of one direction.
fn direction(name: &str, from: &End, to: &End, has_epoch: bool) -> TokenStream {
    let function = format_ident!("{name}");
    let slice_function = format_ident!("{name}_slice");
    let leg = format_ident!("{}", name.to_uppercase());
    let End { alias: input, fields: [a, b], .. } = from;
    let output = &to.alias;
    let point_doc = format!(" Converts one point from [`{input}`] to [`{output}`].");
    let slice_doc =
        format!(" `{name}` for many points, with a slice for each coordinate. A point that fails is NaN.");
    let point_result = result(&quote!(#output));
    let slice_result = result(&quote!(()));

    let given_height = if from.height.is_some() { quote!(point.height.value) } else { quote!(f64::NAN) };
    let (height_pattern, new_height) = match &to.height {
        Some(height) => (quote!(height), quote!(<#height>::new(height))),
        None => (quote!(_), quote!(::stateplane::route::NoHeight)),
    };
    let inputs = from.columns("");
    let outputs = to.columns("new_");
    let [epoch_parameter, epoch, epochs_parameter, epochs] = if has_epoch {
        [
            quote!(epoch: f64),
            quote!(epoch),
            quote!(epochs: &[f64],),
            quote!(::core::option::Option::Some(epochs)),
        ]
    } else {
        [quote!(), quote!(f64::NAN), quote!(), quote!(::core::option::Option::None)]
    };
    quote! {
        #[doc = #point_doc]
        ///
        /// # Errors
        ///
        /// When the point is outside [`AREA`], or a grid has no value there.
        #[inline]
        pub const fn #function(point: #input, #epoch_parameter) -> #point_result {
            match #leg.convert([point.#a, point.#b, #given_height], #epoch) {
                ::core::result::Result::Ok([a, b, #height_pattern]) => {
                    ::core::result::Result::Ok(#output::with_height(a, b, #new_height))
                }
                ::core::result::Result::Err(error) => ::core::result::Result::Err(error),
            }
        }

        #[doc = #slice_doc]
        ///
        /// # Errors
        ///
        /// When the slices differ in length, or any point fails. The error counts those, and describes the first.
        #[inline]
        pub fn #slice_function(#(#inputs: &[f64],)* #epochs_parameter #(#outputs: &mut [f64]),*) -> #slice_result {
            #leg.convert_slices([#(#inputs),*], #epochs, [#(#outputs),*])
        }
    }
}

pub fn items(route: &Route) -> TokenStream {
    let has_heights = route.compiled.has_heights;
    let source = End::new("Source", &route.systems[0], has_heights);
    let target = End::new("Target", &route.systems[1], has_heights);
    let [source_type, target_type] = [&source.definition, &target.definition];
    let forward = direction("forward", &source, &target, route.has_epoch_per_point);
    let inverse = direction("inverse", &target, &source, route.has_epoch_per_point);
    quote! {
        /// A point of the system that the route converts from.
        pub type Source = #source_type;

        /// A point of the system that the route converts to.
        pub type Target = #target_type;

        #forward
        #inverse
    }
}
