//! The zone's types, and its polynomials as constants.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use stateplane_defs::polynomial::{Fitted, Mirror, Polynomial, Window};
use stateplane_defs::{Area, Ellipsoid, Unit};

use super::resolve::Zone;

/// A literal that reads back as the same float.
pub fn float(value: f64) -> Literal {
    Literal::f64_unsuffixed(value)
}

pub fn floats(values: &[f64]) -> TokenStream {
    let values = values.iter().copied().map(float);
    quote! { [#(#values),*] }
}

fn pairs(values: &[[f64; 2]]) -> TokenStream {
    let values = values.iter().map(|pair| floats(pair));
    quote! { &[#(#values),*] }
}

pub fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(
        || quote! { ::core::option::Option::None },
        |value| quote! { ::core::option::Option::Some(#value) },
    )
}

fn window(Window { scale, offset }: Window) -> TokenStream {
    let scale = floats(&scale);
    let offset = floats(&offset);
    quote! { ::stateplane::__private::Window { scale: #scale, offset: #offset } }
}

fn meridian(Mirror { place, value }: Mirror) -> TokenStream {
    let place = float(place);
    let value = float(value);
    quote! { ::stateplane::__private::Mirror { place: #place, value: #value } }
}

fn polynomial(polynomial: Polynomial<'_>) -> TokenStream {
    let form = match polynomial {
        Polynomial::Surface { mirror, rows, terms } => {
            let mirror = option(mirror.map(meridian));
            let terms = pairs(terms);
            let rows = rows.iter().copied().map(Literal::u8_unsuffixed);
            quote! { Surface { mirror: #mirror, rows: &[#(#rows),*], terms: #terms } }
        }
        Polynomial::Cone { mirror, apex, radius, cosine, sine } => {
            let mirror = meridian(mirror);
            let apex = float(apex);
            let [radius, cosine, sine] = [radius, cosine, sine].map(floats);
            quote! { Cone { mirror: #mirror, apex: #apex, radius: &#radius, cosine: &#cosine, sine: &#sine } }
        }
        Polynomial::Conformal { mirror, isometric, terms } => {
            let mirror = meridian(mirror);
            let [isometric, terms] = [isometric, terms].map(floats);
            quote! { Conformal { mirror: #mirror, isometric: &#isometric, terms: &#terms } }
        }
        Polynomial::ConformalInverse { mirror, aspect, terms, latitude } => {
            let mirror = meridian(mirror);
            let aspect = float(aspect);
            let [terms, latitude] = [terms, latitude].map(floats);
            quote! { ConformalInverse { mirror: #mirror, aspect: #aspect, terms: &#terms, latitude: &#latitude } }
        }
    };
    quote! { ::stateplane::__private::Polynomial::#form }
}

pub fn area(area: Area) -> TokenStream {
    let edges = [area.south, area.north, area.west, area.east].map(float);
    quote! { ::stateplane::Area::new(#(#edges),*) }
}

/// The name of an enum's variant, which is also that of its marker type.
pub fn variant(value: impl std::fmt::Debug) -> proc_macro2::Ident {
    format_ident!("{}", format!("{value:?}"))
}

/// The type that stands for a grid.
pub fn grid_id((system, code): (u16, u64)) -> TokenStream {
    let system = Literal::u16_unsuffixed(system);
    let code = Literal::u64_unsuffixed(code);
    quote! { ::stateplane::__private::GridId<#system, #code> }
}

/// A projection's polynomials. `name` and `domain` are expressions.
pub fn kernel(
    name: &TokenStream,
    domain: &TokenStream,
    unit: Unit,
    ellipsoid: Ellipsoid,
    fitted: &Fitted<'_>,
) -> TokenStream {
    let unit = variant(unit);
    let positions = window(fitted.positions);
    let points = window(fitted.points);
    let forward = polynomial(fitted.forward);
    let inverse = polynomial(fitted.inverse);
    let factors = option(fitted.factors.map(polynomial));
    let ellipsoid = match ellipsoid {
        Ellipsoid::CLARKE_1866 => quote!(CLARKE_1866),
        Ellipsoid::WGS_84 => quote!(WGS_84),
        _ => quote!(GRS_1980),
    };
    quote! {
        ::stateplane::__private::Kernel {
            name: #name,
            unit: ::stateplane::Unit::#unit,
            ellipsoid: ::stateplane::__private::Ellipsoid::#ellipsoid,
            fitted: ::stateplane::__private::Fitted {
                domain: #domain,
                positions: #positions,
                points: #points,
                forward: #forward,
                inverse: #inverse,
                factors: #factors,
            },
        }
    }
}

/// Including a user's file is what makes an edit to it rebuild the crate.
pub fn watch(file: &std::path::Path) -> TokenStream {
    let path = file.to_string_lossy();
    quote! { const _: &[u8] = ::core::include_bytes!(#path); }
}

pub fn items(zone: &Zone) -> TokenStream {
    let name = &zone.definition.name;
    let fitted = zone.fit.fitted();
    let datum = variant(zone.definition.frame.datum());
    let unit = variant(zone.unit);
    let domain = area(fitted.domain);
    let grid = grid_id(zone.definition.grid_id());
    let kernel =
        kernel(&quote!(NAME), &quote!(DOMAIN), zone.unit, zone.definition.frame.ellipsoid(), &fitted);
    let watched = zone.file.as_deref().map(watch);
    quote! {
        #watched

        /// This zone as a type, which keeps its points from any other zone's functions.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq)]
        pub enum Zone {}

        impl ::stateplane::__private::HasGrid for Zone {
            type Grid = #grid;
        }

        /// The datum of this zone's positions.
        pub type Datum = ::stateplane::#datum;

        /// The unit of this zone's points.
        pub type Unit = ::stateplane::#unit;

        /// A point of this zone.
        pub type Point = ::stateplane::Point<Zone, Unit>;

        /// The zone's name.
        pub const NAME: &str = #name;

        /// Where the zone gives answers: its area of use and its book's tables, widened by one degree.
        pub const DOMAIN: ::stateplane::Area = #domain;

        #[doc(hidden)]
        pub const __KERNEL: ::stateplane::__private::Kernel<'static> = #kernel;
    }
}
