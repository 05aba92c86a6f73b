//! From the macro's arguments to its module. Nothing here needs the compiler, so tests and xtask run it too.

mod arguments;
mod book;
mod data;
mod docs;
mod functions;
mod resolve;

use proc_macro2::TokenStream;
use quote::quote;

use self::arguments::Arguments;

/// The expansion of `zone!`.
pub fn zone(input: TokenStream) -> TokenStream {
    let arguments: Arguments = match syn::parse2(input) {
        Ok(arguments) => arguments,
        Err(error) => return error.to_compile_error(),
    };
    let Arguments { attributes, visibility, module, .. } = &arguments;
    match resolve::zone(&arguments) {
        Ok(zone) => {
            let docs = docs::module(&zone);
            let data = data::items(&zone);
            let functions = functions::items(&zone);
            let book = book::items(&zone);
            quote! {
                #(#attributes)*
                #docs
                #visibility mod #module {
                    #data
                    #functions
                    #book
                }
            }
        }
        Err(error) => {
            // With the error inside it, the module's uses add no errors of their own.
            let error = error.to_compile_error();
            quote! { #visibility mod #module { #error } }
        }
    }
}
