//! What a drawing must have around its entities, by Autodesk's DXF Reference. It is of version 2000, in Windows-1252.

use std::fmt::{Display, Write};

use stateplane::Unit;

use crate::engine::geometry::Bounds;

pub const POINTS: &str = "POINTS";
pub const NAMES: &str = "NAMES";
pub const ELEVATIONS: &str = "ELEVATIONS";
pub const DESCRIPTIONS: &str = "DESCRIPTIONS";
pub const LINES: &str = "LINES";
pub const BOUNDARIES: &str = "BOUNDARIES";

/// Each layer, with its colour's index.
const LAYERS: [(&str, u8); 7] =
    [("0", 7), (POINTS, 7), (NAMES, 2), (ELEVATIONS, 1), (DESCRIPTIONS, 3), (LINES, 4), (BOUNDARIES, 5)];

/// The handles of the objects that others refer to. The tables' own are counted from `FIRST_TABLE`.
pub const MODEL_SPACE: u64 = 1;
const PAPER_SPACE: u64 = 2;
const ROOT_DICTIONARY: u64 = 3;
const GROUPS: u64 = 4;
const FIRST_TABLE: u64 = 0x10;
pub const FIRST_ENTITY: u64 = 0x100;

/// Text that is pairs of a group code and a value, each on a line.
#[derive(Default)]
pub struct Groups(pub String);

impl Groups {
    pub fn add(&mut self, code: u16, value: impl Display) -> &mut Self {
        let _ = write!(self.0, "{code:>3}\r\n{value}\r\n");
        self
    }

    /// Starts an object.
    pub fn object(&mut self, kind: &str, handle: u64, owner: u64) -> &mut Self {
        let code = if kind == "DIMSTYLE" { 105 } else { 5 };
        self.add(0, kind).add(code, format_args!("{handle:X}")).add(330, format_args!("{owner:X}"))
    }

    fn section(&mut self, name: &str) -> &mut Self {
        self.add(0, "SECTION").add(2, name)
    }
}

/// The height of text, and the size of a point's mark.
pub fn text_height(unit: Unit) -> f64 {
    if unit == Unit::Metre { 0.6 } else { 2.0 }
}

/// Writes the symbol tables, and gives out their handles.
struct Tables<'a> {
    groups: &'a mut Groups,
    next_handle: u64,
}

impl Tables<'_> {
    fn handle(&mut self) -> u64 {
        self.next_handle += 1;
        self.next_handle
    }

    /// `details` ends the record with this index.
    fn add(&mut self, kind: &str, class: &str, names: &[&str], details: impl Fn(&mut Groups, usize)) {
        let table = self.handle();
        self.groups.add(0, "TABLE").add(2, kind).add(5, format_args!("{table:X}")).add(330, 0);
        self.groups.add(100, "AcDbSymbolTable").add(70, names.len());
        if kind == "DIMSTYLE" {
            self.groups.add(100, "AcDbDimStyleTable");
        }
        for (index, name) in names.iter().enumerate() {
            let handle =
                if kind == "BLOCK_RECORD" { [MODEL_SPACE, PAPER_SPACE][index] } else { self.handle() };
            self.groups.object(kind, handle, table).add(100, "AcDbSymbolTableRecord");
            details(
                self.groups.add(100, format_args!("AcDb{class}TableRecord")).add(2, name).add(70, 0),
                index,
            );
        }
        self.groups.add(0, "ENDTAB");
    }
}

/// All that comes before the entities. The first view shows them all.
pub fn opening(unit: Unit, bounds: Bounds, next_handle: u64) -> String {
    let [x, y, z] = [0, 1, 2].map(|axis| if bounds.has(axis) { bounds.0[axis] } else { [0.0; 2] });
    let unit_code = match unit {
        Unit::InternationalFoot => 2,
        Unit::UsSurveyFoot => 21,
        _ => 6,
    };
    let mut groups = Groups::default();
    groups
        .section("HEADER")
        .add(9, "$ACADVER")
        .add(1, "AC1015")
        .add(9, "$DWGCODEPAGE")
        .add(3, "ANSI_1252")
        .add(9, "$HANDSEED")
        .add(5, format_args!("{next_handle:X}"));
    groups
        .add(9, "$INSUNITS")
        .add(70, unit_code)
        .add(9, "$MEASUREMENT")
        .add(70, u8::from(unit == Unit::Metre));
    for (name, end) in [("$EXTMIN", 0), ("$EXTMAX", 1)] {
        groups.add(9, name).add(10, x[end]).add(20, y[end]).add(30, z[end]);
    }
    // Points are drawn as crosses.
    groups.add(9, "$PDMODE").add(70, 3).add(9, "$PDSIZE").add(40, text_height(unit)).add(0, "ENDSEC");
    groups.section("CLASSES").add(0, "ENDSEC").section("TABLES");

    let mut tables = Tables { groups: &mut groups, next_handle: FIRST_TABLE };
    let view_height = 1.1 * (x[1] - x[0]).max(y[1] - y[0]) + 20.0 * text_height(unit);
    tables.add("VPORT", "Viewport", &["*Active"], |groups, _| {
        groups
            .add(10, 0)
            .add(20, 0)
            .add(11, 1)
            .add(21, 1)
            .add(12, x[0].midpoint(x[1]))
            .add(22, y[0].midpoint(y[1]));
        groups.add(16, 0).add(26, 0).add(36, 1).add(40, view_height).add(41, 1.5).add(42, 50);
    });
    tables.add("LTYPE", "Linetype", &["ByBlock", "ByLayer", "Continuous"], |groups, _| {
        groups.add(3, "").add(72, 65).add(73, 0).add(40, 0);
    });
    tables.add("LAYER", "Layer", &LAYERS.map(|(name, _)| name), |groups, index| {
        groups.add(62, LAYERS[index].1).add(6, "Continuous").add(390, 0);
    });
    tables.add("STYLE", "TextStyle", &["Standard"], |groups, _| {
        groups
            .add(40, 0)
            .add(41, 1)
            .add(50, 0)
            .add(71, 0)
            .add(42, text_height(unit))
            .add(3, "txt")
            .add(4, "");
    });
    tables.add("VIEW", "View", &[], |_, _| {});
    tables.add("UCS", "UCS", &[], |_, _| {});
    tables.add("APPID", "RegApp", &["ACAD"], |_, _| {});
    tables.add("DIMSTYLE", "DimStyle", &["Standard"], |_, _| {});
    tables.add("BLOCK_RECORD", "Block", &["*Model_Space", "*Paper_Space"], |_, _| {});

    tables.groups.add(0, "ENDSEC").section("BLOCKS");
    for (name, owner) in [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)] {
        let start = tables.handle();
        let end = tables.handle();
        tables
            .groups
            .object("BLOCK", start, owner)
            .add(100, "AcDbEntity")
            .add(8, 0)
            .add(100, "AcDbBlockBegin");
        tables.groups.add(2, name).add(70, 0).add(10, 0).add(20, 0).add(30, 0).add(3, name).add(1, "");
        tables.groups.object("ENDBLK", end, owner).add(100, "AcDbEntity").add(8, 0).add(100, "AcDbBlockEnd");
    }
    groups.add(0, "ENDSEC").section("ENTITIES");
    groups.0
}

/// All that comes after the entities.
pub fn closing() -> String {
    let mut groups = Groups::default();
    groups.add(0, "ENDSEC").section("OBJECTS");
    groups
        .object("DICTIONARY", ROOT_DICTIONARY, 0)
        .add(100, "AcDbDictionary")
        .add(281, 1)
        .add(3, "ACAD_GROUP")
        .add(350, GROUPS);
    groups.object("DICTIONARY", GROUPS, ROOT_DICTIONARY).add(100, "AcDbDictionary").add(281, 1);
    groups.add(0, "ENDSEC").add(0, "EOF");
    groups.0
}
