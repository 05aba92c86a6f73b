//! A route's polynomials, nodes and instructions as constants.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use stateplane_defs::plan::compiled::{FittedProjection, GridCut, Leg};
use stateplane_defs::polynomial::Fitted;
use stateplane_defs::route::{HeightPlane, HeightUnits, Instruction, NodeRange};

use super::super::data::{area, float, floats, kernel, option, variant, watch};
use super::resolve::Route;

fn count(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn counts(values: [usize; 2]) -> TokenStream {
    let values = values.map(count);
    quote! { [#(#values),*] }
}

/// A grid's nodes, and the number of bytes that they take.
fn nodes(cut: &GridCut) -> (TokenStream, usize) {
    let NodeRange { density, last, first, bands, step, interpolation, .. } = cut.range;
    let model = cut.grid.model_name();
    let coverage = cut.grid.coverage.name;
    let area = area(cut.range.area);
    let density = floats(&density);
    let [last, first, held] = [last, first, cut.range.count].map(counts);
    let bands = count(bands);
    let step = float(step);
    let interpolation = variant(interpolation);
    let packed = cut.packed();
    let [headers, values] = packed.each_ref().map(|bytes| Literal::byte_string(bytes));
    let tokens = quote! {
        ::stateplane::__private::Nodes {
            model: #model,
            coverage: #coverage,
            range: ::stateplane::__private::NodeRange {
                area: #area,
                density: #density,
                last: #last,
                first: #first,
                count: #held,
                bands: #bands,
                step: #step,
                interpolation: ::stateplane::__private::Interpolation::#interpolation,
            },
            headers: #headers,
            values: #values,
        }
    };
    (tokens, packed.iter().map(Vec::len).sum())
}

fn instruction(instruction: &Instruction) -> TokenStream {
    let with_index = |name: &str, index: usize| {
        let name = format_ident!("{name}");
        let index = count(index);
        quote! { #name(#index) }
    };
    let variant = match *instruction {
        Instruction::Shift(grid) => with_index("Shift", grid),
        Instruction::Unshift(grid) => with_index("Unshift", grid),
        Instruction::UnshiftInOnePass(grid) => with_index("UnshiftInOnePass", grid),
        Instruction::ForHeight(length) => with_index("ForHeight", length),
        Instruction::Helmert { motion, per_year, moves_heights } => {
            let motion = floats(&motion);
            let per_year = option(per_year.map(|rates| floats(&rates)));
            quote! { Helmert { motion: #motion, per_year: #per_year, moves_heights: #moves_heights } }
        }
        Instruction::AddHeight { first, count: files, sign } => {
            let [first, files] = [first, files].map(count);
            let sign = float(sign);
            quote! { AddHeight { first: #first, count: #files, sign: #sign } }
        }
    };
    quote! { ::stateplane::__private::Instruction::#variant }
}

fn plane(HeightPlane { constant, slopes }: HeightPlane) -> TokenStream {
    let constant = float(constant);
    let slopes = floats(&slopes);
    quote! { ::stateplane::__private::HeightPlane { constant: #constant, slopes: #slopes } }
}

/// One direction. `projections` refers to its source's and its target's.
fn leg(route: &Route, leg: &Leg, [source, target]: [&TokenStream; 2]) -> TokenStream {
    let name = &route.name;
    let excluded = route.compiled.excluded.iter().copied().map(area);
    let instructions = leg.instructions.iter().map(instruction);
    let rescale = option(leg.rescale.map(float).map(|ratio| quote!(#ratio)));
    let HeightUnits { source_to_metres, source_to_target, metres_to_target } = leg.height_units;
    let [source_to_metres, source_to_target, metres_to_target] =
        [source_to_metres, source_to_target, metres_to_target].map(float);
    let planes = leg.site_planes.map(|site| option(site.map(plane)));
    quote! {
        ::stateplane::__private::Route {
            name: #name,
            area: AREA,
            excluded: &[#(#excluded),*],
            source: #source,
            target: #target,
            grids: &GRIDS,
            instructions: &[#(#instructions),*],
            rescale: #rescale,
            height_units: ::stateplane::__private::HeightUnits {
                source_to_metres: #source_to_metres,
                source_to_target: #source_to_target,
                metres_to_target: #metres_to_target,
            },
            site_planes: [#(#planes),*],
        }
    }
}

/// The item that holds a projection, if there is one, and an expression that refers to it.
fn projection(item: &str, projection: Option<&FittedProjection>) -> [TokenStream; 2] {
    let Some(FittedProjection { name, unit, ellipsoid, fit }) = projection else {
        return [quote!(), option(None)];
    };
    let item = format_ident!("{item}");
    let fitted = Fitted { factors: None, ..fit.fitted() };
    let kernel = kernel(&quote!(#name), &area(fitted.domain), *unit, *ellipsoid, &fitted);
    [
        quote! { static #item: ::stateplane::__private::Kernel<'static> = #kernel; },
        option(Some(quote!(&#item))),
    ]
}

/// The constants, and the number of bytes that the grids' nodes take.
pub fn items(route: &Route) -> (TokenStream, usize) {
    let compiled = &route.compiled;
    let watched = route.files.iter().map(|file| watch(file));
    let area = area(compiled.area);
    let accuracy = option(compiled.accuracy.map(float).map(|metres| quote!(#metres)));
    let (grids, sizes): (Vec<TokenStream>, Vec<usize>) = compiled.grids.iter().map(nodes).unzip();
    let grid_count = count(grids.len());
    let bytes = sizes.into_iter().sum();
    let grid_bytes = count(bytes);
    let [source_item, source] = projection("SOURCE", compiled.projections[0].as_ref());
    let [target_item, target] = projection("TARGET", compiled.projections[1].as_ref());
    let forward = leg(route, &compiled.forward, [&source, &target]);
    let inverse = leg(route, &compiled.inverse, [&target, &source]);
    let tokens = quote! {
        #(#watched)*

        /// Where the route gives answers.
        pub const AREA: ::stateplane::Area = #area;

        /// The horizontal accuracy in metres, where a datum, a frame or an epoch changes.
        pub const ACCURACY: ::core::option::Option<f64> = #accuracy;

        /// The number of bytes that the nodes of its grids add to a program.
        pub const GRID_BYTES: usize = #grid_bytes;

        #source_item
        #target_item
        static GRIDS: [::stateplane::__private::Nodes; #grid_count] = [#(#grids),*];
        const FORWARD: ::stateplane::__private::Route = #forward;
        const INVERSE: ::stateplane::__private::Route = #inverse;
    };
    (tokens, bytes)
}
