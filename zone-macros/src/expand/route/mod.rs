//! The module that `route!` makes.

mod data;
mod docs;
mod functions;
mod resolve;

use proc_macro2::TokenStream;
use quote::quote;

use super::arguments::Arguments;

/// The module's documentation and its items.
pub fn content(arguments: &Arguments) -> syn::Result<[TokenStream; 2]> {
    let route = resolve::route(arguments)?;
    let (data, bytes) = data::items(&route);
    let functions = functions::items(&route);
    Ok([docs::module(&route, bytes), quote! { #data #functions }])
}
