//! The formulas of an `.xls` or an `.ods` as an `.xlsx` spells them, where that is certain.

use super::kind::Kind;

/// Functions that have the same name, arguments and meaning in all three formats.
const FUNCTIONS: &str = "ABS ACOS AND ASIN ATAN ATAN2 AVERAGE CONCATENATE COS COUNT COUNTA DEGREES EXP IF INT LEFT LEN LN LOWER \
    MAX MID MIN MOD NOT OR PI POWER RADIANS RIGHT ROUND ROUNDDOWN ROUNDUP SIGN SIN SQRT SUM TAN TRIM TRUNC UPPER VALUE";

/// OpenDocument's `of:=SUM([.A1:.A3];[$Notes.B2])` as Excel's `SUM(A1:A3,Notes!B2)`.
fn from_open_formula(formula: &str) -> Option<String> {
    let mut out = String::new();
    let mut quote = None;
    let mut in_reference = false;
    let mut last = ' ';
    let mut characters = formula.split_once('=').map_or(formula, |(_, rest)| rest).chars().peekable();
    while let Some(character) = characters.next() {
        match (quote, character) {
            (Some(open), _) => {
                quote = quote.filter(|_| character != open);
                out.push(character);
            }
            (_, '"' | '\'') => {
                quote = Some(character);
                out.push(character);
            }
            (_, '[' | ']') => in_reference = character == '[',
            (_, '$') if last == '[' && characters.peek() != Some(&'.') => {}
            (_, '.') if in_reference => out.extend((!matches!(last, '[' | ':')).then_some('!')),
            (_, ';') => out.push(','),
            // Here it is an intersection.
            (_, '!') => return None,
            _ => out.push(character),
        }
        last = character;
    }
    Some(out)
}

fn is_cell(word: &str) -> bool {
    let bare = word.replace('$', "");
    let digits = bare.trim_start_matches(|c: char| c.is_ascii_uppercase());
    (1..=3).contains(&(bare.len() - digits.len())) && digits.parse::<u32>().is_ok()
}

/// Whether a formula has only numbers, text, cells, these sheets and those functions.
fn is_plain(formula: &str, sheets: &[String]) -> bool {
    let is_plain_word = |word: &str| match word.rsplit_once('!') {
        Some((sheet, cell)) => sheets.iter().any(|name| name == sheet) && is_cell(cell),
        None => {
            word.is_empty()
                || is_cell(word)
                || word.parse::<f64>().is_ok()
                || FUNCTIONS.split(' ').any(|name| name == word)
        }
    };
    let outside_text = formula.split('"').step_by(2);
    outside_text.flat_map(|code| code.split(|c| "+-*/^&=<>(),:% ".contains(c))).all(is_plain_word)
}

/// Nothing unless the translation is certain. `sheets` are the names that the new workbook keeps.
pub fn translated(formula: &str, kind: Kind, sheets: &[String]) -> Option<String> {
    let formula = match kind {
        Kind::Ods => from_open_formula(formula)?,
        // The reader of `.xls` does not escape quotes, and may name the wrong sheet.
        _ if formula.contains(['"', '!']) => return None,
        _ => formula.to_owned(),
    };
    is_plain(&formula, sheets).then_some(formula)
}
