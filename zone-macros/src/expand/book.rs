//! A 1927 Lambert zone's book. All of it is `const`, so what a program does not use is never linked.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::{float, floats};
use super::functions::result;
use super::resolve::Zone;

pub fn items(zone: &Zone) -> Option<TokenStream> {
    let tables = zone.tables.as_ref()?;
    let constants = floats(&tables.constants);
    let table_i = tables.table_i.iter().map(|row| {
        let minutes = Literal::i32_unsuffixed(row.minutes);
        let figures = floats(&[row.radius, row.y_prime, row.difference, row.scale_log, row.scale_ratio]);
        quote! { Row::new(#minutes, #figures) }
    });
    let table_ii = tables.table_ii.iter().map(|row| {
        let minutes = Literal::i32_unsuffixed(row.minutes_west);
        let angle = float(row.mapping_angle);
        quote! { Row::new(#minutes, #angle) }
    });
    let printed = tables.printed.iter().map(|(minutes, radius)| {
        let minutes = Literal::i32_unsuffixed(*minutes);
        let radius = float(*radius);
        quote! { (#minutes, #radius) }
    });
    let book = quote!(::stateplane::book);
    let [latitude_row, longitude_row, forward_sheet, inverse_sheet] = [
        quote!(&'static #book::LatitudeRow),
        quote!(&'static #book::LongitudeRow),
        quote!(#book::ForwardWorksheet),
        quote!(#book::InverseWorksheet),
    ]
    .map(|value| result(&value));
    let errors = quote! {
        ///
        /// # Errors
        ///
        /// Beyond the range of the tables.
    };
    Some(quote! {
        /// The book's page of constants, in US survey feet.
        pub const CONSTANTS: #book::Constants = #book::Constants::from_array(#constants);

        /// Table I: a row for each minute of latitude from south to north, in US survey feet.
        pub const TABLE_I: &[#book::LatitudeRow] = {
            use #book::LatitudeRow as Row;
            &[#(#table_i),*]
        };

        /// Table II: a row for each minute of longitude, from east to west.
        pub const TABLE_II: &[#book::LongitudeRow] = {
            use #book::LongitudeRow as Row;
            &[#(#table_ii),*]
        };

        const BOOK: ::stateplane::__private::Book<'static> = ::stateplane::__private::Book {
            kernel: __KERNEL,
            constants: CONSTANTS,
            table_i: TABLE_I,
            table_ii: TABLE_II,
            printed: &[#(#printed),*],
        };

        /// The row of Table I at or just south of a latitude in degrees.
        #errors
        #[inline]
        pub fn table_i_row(lat: f64) -> #latitude_row {
            BOOK.table_i_row(lat)
        }

        /// The row of Table II at or just east of a longitude in degrees, east positive.
        #errors
        #[inline]
        pub fn table_ii_row(lon: f64) -> #longitude_row {
            BOOK.table_ii_row(lon)
        }

        /// Every figure of the book's form from a position to x and y, whatever this module's method.
        #errors
        #[inline]
        pub fn forward_worksheet(at: ::stateplane::LatLon<Datum>) -> #forward_sheet {
            BOOK.forward_worksheet([at.lat, at.lon])
        }

        /// Every figure of the book's form from x and y to a position, whatever this module's method.
        #errors
        #[inline]
        pub fn inverse_worksheet(point: Point) -> #inverse_sheet {
            BOOK.inverse_worksheet([point.x, point.y])
        }
    })
}
