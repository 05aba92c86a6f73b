//! From a macro's arguments to its module. Nothing here needs the compiler, so tests and xtask run it too.

mod arguments;
mod book;
mod data;
mod docs;
mod functions;
mod resolve;
#[cfg(feature = "route")]
mod route;

use proc_macro2::TokenStream;
use quote::quote;

use self::arguments::Arguments;

/// A module of the name that the arguments give. `content` makes its documentation and its items.
fn module(input: TokenStream, content: fn(&Arguments) -> syn::Result<[TokenStream; 2]>) -> TokenStream {
    let arguments: Arguments = match syn::parse2(input) {
        Ok(arguments) => arguments,
        Err(error) => return error.to_compile_error(),
    };
    let Arguments { attributes, visibility, module, .. } = &arguments;
    match content(&arguments) {
        Ok([docs, items]) => quote! {
            #(#attributes)*
            #docs
            #visibility mod #module { #items }
        },
        Err(error) => {
            // With the error inside it, the module's uses add no errors of their own.
            let error = error.to_compile_error();
            quote! { #visibility mod #module { #error } }
        }
    }
}

/// The expansion of `zone!`.
pub fn zone(input: TokenStream) -> TokenStream {
    module(input, |arguments| {
        let zone = resolve::zone(arguments)?;
        let items = [data::items(&zone), functions::items(&zone), book::items(&zone).unwrap_or_default()];
        Ok([docs::module(&zone), quote! { #(#items)* }])
    })
}

/// The expansion of `route!`.
#[cfg(feature = "route")]
pub fn route(input: TokenStream) -> TokenStream {
    module(input, route::content)
}
