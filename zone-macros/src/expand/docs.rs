//! The generated module's documentation.

use proc_macro2::TokenStream;
use quote::quote;
use stateplane_defs::Method;
use stateplane_defs::compile::fit::FACTOR_TOLERANCE;

use stateplane_defs::registry::crs::Caveat;

use super::resolve::Zone;

pub fn module(zone: &Zone) -> TokenStream {
    let Zone { definition, method, unit, fit, .. } = zone;
    let system = definition.entry.map(|entry| format!(" ({}, zone {})", entry.system, entry.ngs_code));
    let mut paragraphs = vec![
        format!(
            "{}{}: {} on {}, in {unit}, by the method `{method}`.",
            definition.title(),
            system.unwrap_or_default(),
            definition.projection.shape.name(),
            definition.frame
        ),
        format!("The domain is {}. Outside it every function gives an error.", definition.domain()),
    ];
    if *method == Method::Tables {
        paragraphs
            .push("Results are rounded as the forms round them, and reach only as far as the tables.".into());
    } else {
        paragraphs.push(format!(
            "On points that it did not fit, the compiler found `forward` within {:.2} µm of the reference \
             formulas and `inverse` within {:.2} µm.",
            fit.forward_error * 1e6,
            fit.inverse_error * 1e6
        ));
    }
    if fit.fitted().factors.is_none() {
        paragraphs
            .push("The projection is not conformal, so `factors`, `line` and `traverse` give errors.".into());
    } else if *method != Method::Tables {
        paragraphs.push(format!("Scale, and convergence in radians, are within {FACTOR_TOLERANCE:e}."));
    }
    if zone.tables.is_none() {
        paragraphs.push(
            "There is no `TABLE_I`, `TABLE_II` or worksheet: only the 1927 Lambert zones have them.".into(),
        );
    }
    paragraphs
        .extend([&definition.note, &definition.source].into_iter().flatten().map(|text| plain_text(text)));
    paragraphs.extend(zone.caveats.iter().map(|caveat| match caveat {
        Caveat::Notice(text) => format!("Note: {}.", plain_text(text)),
        Caveat::Warning(text) => format!("Warning: {}.", plain_text(text)),
    }));
    attributes(&paragraphs)
}

/// The `doc` attributes of some paragraphs.
pub fn attributes(paragraphs: &[String]) -> TokenStream {
    let lines = paragraphs.iter().map(|paragraph| format!(" {paragraph}"));
    let lines = lines.flat_map(|line| [String::new(), line]).skip(1);
    quote! { #(#[doc = #lines])* }
}

/// Keeps a file's words from being read as Markdown, HTML or a doctest.
pub fn plain_text(text: &str) -> String {
    let mut escaped = String::new();
    for (index, c) in text.split_whitespace().collect::<Vec<_>>().join(" ").chars().enumerate() {
        if "\\`*_[]<>&#~|!".contains(c) || index == 0 && c.is_ascii_punctuation() {
            escaped.push('\\');
        }
        // rustc refuses the characters that change the direction of text.
        let is_hidden = c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        escaped.push(if is_hidden { ' ' } else { c });
    }
    escaped
}
