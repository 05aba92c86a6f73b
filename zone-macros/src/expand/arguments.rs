//! The macro's syntax: `[attributes] [pub] module [= zone] {, option = value}`.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, Lit, Token, Visibility};

pub struct Arguments {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub module: Ident,
    pub zone: Option<Word>,
    pub options: Vec<(Ident, Word)>,
}

/// A name, a whole number or a string.
#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

impl Word {
    pub fn error(&self, message: impl std::fmt::Display) -> syn::Error {
        syn::Error::new(self.span, message)
    }
}

impl From<&Ident> for Word {
    fn from(name: &Ident) -> Self {
        Self { text: name.unraw().to_string(), span: name.span() }
    }
}

impl Arguments {
    /// The value of each of these options, if it is given. Any other option is an error.
    pub fn values<const N: usize>(&self, names: [&str; N]) -> syn::Result<[Option<&Word>; N]> {
        let mut values = [None; N];
        for (key, value) in &self.options {
            let key = Word::from(key);
            let Some(index) = names.iter().position(|name| *name == key.text) else {
                let others = names[..N - 1].join(", ");
                return Err(key.error(format!(
                    "unknown option `{}`; use {others} or {}",
                    key.text,
                    names[N - 1]
                )));
            };
            if values[index].replace(value).is_some() {
                return Err(key.error(format!("`{}` is given twice; remove one", key.text)));
            }
        }
        Ok(values)
    }
}

impl Parse for Word {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        if input.peek(Ident::peek_any) {
            return Ok(Self::from(&Ident::parse_any(input)?));
        }
        let expected = input.error("expected a name, a whole number or a string");
        let word = match input.parse() {
            Ok(Lit::Str(text)) => Self { text: text.value(), span: text.span() },
            Ok(Lit::Int(number)) => Self { text: number.base10_digits().to_owned(), span: number.span() },
            _ => return Err(expected),
        };
        Ok(word)
    }
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = Attribute::parse_outer(input)?;
        let visibility = input.parse()?;
        if !input.peek(Ident) {
            return Err(
                input.error("expected a name, as in `zone!(pennsylvania_south)` or `zone!(name = 3702)`")
            );
        }
        let module = input.parse()?;
        let zone = input.parse::<Option<Token![=]>>()?.map(|_| input.parse()).transpose()?;
        let mut options = Vec::new();
        while !input.is_empty() {
            if input.peek(Token![-]) {
                return Err(input.error("write an underscore in place of the hyphen, as in `us_ft`"));
            }
            input.parse::<Token![,]>()?;
            if !input.is_empty() {
                let key = Ident::parse_any(input)?;
                input.parse::<Token![=]>()?;
                options.push((key, input.parse()?));
            }
        }
        Ok(Self { attributes, visibility, module, zone, options })
    }
}
