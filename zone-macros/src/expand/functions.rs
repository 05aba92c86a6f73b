//! The functions that every zone has.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use stateplane_defs::Method;

use super::resolve::Zone;

pub fn result(value: &TokenStream) -> TokenStream {
    quote! { ::core::result::Result<#value, ::stateplane::Error> }
}

pub fn items(zone: &Zone) -> TokenStream {
    let by_tables = zone.method == Method::Tables;
    let plane = if by_tables { quote!(&BOOK) } else { quote!(&__KERNEL) };
    let points = points(by_tables);
    let lines = lines(&plane);
    let slices = [("forward", ["lat", "lon"], ["x", "y"]), ("inverse", ["x", "y"], ["lat", "lon"])]
        .map(|(name, input, output)| slices(&plane, name, input, output));
    let factors = factors(&plane);
    quote! { #points #(#slices)* #factors #lines }
}

fn factors(plane: &TokenStream) -> TokenStream {
    let private = quote!(::stateplane::__private);
    let nothing = result(&quote!(()));
    let ground = result(&quote!(::stateplane::GroundFactors));
    quote! {
        /// `factors` for many points, with a slice for each coordinate and each result.
        ///
        /// # Errors
        ///
        /// As `forward_slice`, or when the projection is not conformal.
        #[inline]
        pub fn factors_slice(lat: &[f64], lon: &[f64], convergence: &mut [f64], scale: &mut [f64]) -> #nothing {
            let columns = #private::Columns { input: [lat, lon], output: [convergence, scale] };
            #private::Plane::factor_columns(#plane, columns)
        }

        /// The elevation factor and the combined factor at a position and a height above the ellipsoid.
        ///
        /// # Errors
        ///
        /// As `factors`, or when the height is over 10 km.
        #[inline]
        pub fn ground_factors(at: ::stateplane::LatLon<Datum>, height: impl ::stateplane::heights::EllipsoidHeight<Unit>) -> #ground {
            #private::ground_factors(#plane, __KERNEL.ellipsoid, &at, height)
        }
    }
}

fn points(by_tables: bool) -> TokenStream {
    let private = quote!(::stateplane::__private);
    let (constness, forward, inverse, factors) = if by_tables {
        let convert = |direction, input| quote!(#private::Plane::convert(&BOOK, #private::Direction::#direction, #input));
        let factors = quote!(#private::Plane::factors(&BOOK, [at.lat, at.lon]));
        let forward = convert(quote!(Forward), quote!([at.lat, at.lon]));
        (None, forward, convert(quote!(Inverse), quote!([point.x, point.y])), factors)
    } else {
        let forward = quote!(__KERNEL.forward([at.lat, at.lon]));
        let inverse = quote!(__KERNEL.inverse([point.x, point.y]));
        (Some(quote!(const)), forward, inverse, quote!(__KERNEL.factors([at.lat, at.lon])))
    };
    let position = quote!(::stateplane::LatLon<Datum>);
    let [point_result, position_result, factors_result, nothing] =
        [&quote!(Point), &position, &quote!(::stateplane::Factors), &quote!(())].map(result);
    quote! {
        /// The grid point of a position.
        ///
        /// # Errors
        ///
        /// When the position is outside the domain.
        #[inline]
        pub #constness fn forward(at: #position) -> #point_result {
            #private::point(#forward)
        }

        /// The position of a grid point.
        ///
        /// # Errors
        ///
        /// When the point is outside the domain.
        #[inline]
        pub #constness fn inverse(point: Point) -> #position_result {
            #private::position(#inverse)
        }

        /// The convergence and scale at a position.
        ///
        /// # Errors
        ///
        /// When the position is outside the domain, or the projection is not conformal.
        #[inline]
        pub #constness fn factors(at: #position) -> #factors_result {
            #factors
        }

        impl ::stateplane::Projection for Zone {
            type Datum = Datum;
            type Unit = Unit;

            #[inline]
            fn forward(at: #position) -> #point_result {
                self::forward(at)
            }

            #[inline]
            fn inverse(point: Point) -> #position_result {
                self::inverse(point)
            }

            #[inline]
            fn forward_pairs(lat_lon: &[[f64; 2]], x_y: &mut [[f64; 2]]) -> #nothing {
                self::forward_pairs(lat_lon, x_y)
            }

            #[inline]
            fn inverse_pairs(x_y: &[[f64; 2]], lat_lon: &mut [[f64; 2]]) -> #nothing {
                self::inverse_pairs(x_y, lat_lon)
            }
        }
    }
}

fn slices(plane: &TokenStream, name: &str, input: [&str; 2], output: [&str; 2]) -> TokenStream {
    let private = quote!(::stateplane::__private);
    let direction = if name == "forward" { quote!(Forward) } else { quote!(Inverse) };
    let slice_name = format_ident!("{name}_slice");
    let pairs_name = format_ident!("{name}_pairs");
    let slice_doc = format!(" `{name}` for many points, with a slice for each coordinate.");
    let pairs_doc =
        format!(" `{name}` for many points, from `[{}]` to `[{}]`.", input.join(", "), output.join(", "));
    let [from, to] = [input, output].map(|names| format_ident!("{}", names.join("_")));
    let [a, b] = input.map(|name| format_ident!("{name}"));
    let [c, d] = output.map(|name| format_ident!("{name}"));
    let nothing = result(&quote!(()));
    let errors = quote! {
        ///
        /// # Errors
        ///
        /// When the slices differ in length, nothing is written. Points outside the domain become NaN, the
        /// others are converted, and the error has their count and the first index.
    };
    quote! {
        #[doc = #slice_doc]
        #errors
        #[inline]
        pub fn #slice_name(#a: &[f64], #b: &[f64], #c: &mut [f64], #d: &mut [f64]) -> #nothing {
            let columns = #private::Columns { input: [#a, #b], output: [#c, #d] };
            #private::Plane::columns(#plane, #private::Direction::#direction, columns)
        }

        #[doc = #pairs_doc]
        #errors
        #[inline]
        pub fn #pairs_name(#from: &[[f64; 2]], #to: &mut [[f64; 2]]) -> #nothing {
            let pairs = #private::Pairs { input: #from, output: #to };
            #private::Plane::pairs(#plane, #private::Direction::#direction, pairs)
        }
    }
}

fn lines(plane: &TokenStream) -> TokenStream {
    let length = quote!(::stateplane::Length<Unit>);
    let line_result = result(&quote!(::stateplane::Line<#length>));
    let point_result = result(&quote!(Point));
    quote! {
        /// The azimuths, distances and reductions of the line between two points.
        ///
        /// # Errors
        ///
        /// When the line has no length, or an end is outside the domain.
        #[inline]
        pub fn line(from: Point, to: Point) -> #line_result {
            ::stateplane::__private::line(#plane, &from, &to)
        }

        /// The next point of a traverse, from a geodetic azimuth in degrees from north and a ground distance
        /// at a height above the ellipsoid.
        ///
        /// # Errors
        ///
        /// When the distance is not over zero, the height is over 10 km, or an end is outside the domain.
        #[inline]
        pub fn traverse(from: Point, azimuth: f64, distance: #length, height: impl ::stateplane::heights::EllipsoidHeight<Unit>) -> #point_result {
            ::stateplane::__private::traverse(#plane, &from, azimuth, distance, height)
        }
    }
}
