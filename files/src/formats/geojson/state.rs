//! What the reader of GeoJSON passes to its writer, so that all but the positions can be copied as written.

use std::ops::Range;

use crate::engine::batch::FormatState;

/// Whether a collection has a `bbox`, and whether that has heights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bbox {
    #[default]
    None,
    Flat,
    WithHeights,
}

impl Bbox {
    pub fn of(value: &[u8]) -> Self {
        if memchr::memchr_iter(b',', value).count() == 5 { Self::WithHeights } else { Self::Flat }
    }
}

/// Where a record stands in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The start of a collection, up to its features.
    Opening,
    /// A feature of a collection.
    Member { is_first: bool },
    /// The end of a collection. It is the last record of its batch.
    Closing(Bbox),
    /// A feature or a geometry in no collection, perhaps after a record separator.
    Alone { has_separator: bool },
}

/// A result that goes into a template.
#[derive(Clone, Copy, Debug)]
pub enum Slot {
    /// The next point's x and y.
    Position,
    /// The last point's height.
    Height,
    /// The box around this range of the batch's points.
    Bbox { kind: Bbox, points: [u32; 2] },
}

/// A feature's text without its results, as parts of [`Templates`].
#[derive(Clone, Default)]
pub struct Template {
    pub text: Range<usize>,
    pub slots: Range<usize>,
}

#[derive(Default)]
pub struct Templates {
    /// One for each record of the batch.
    pub roles: Vec<Role>,
    /// One for each record of the batch, once it is parsed.
    pub records: Vec<Template>,
    pub text: Vec<u8>,
    /// Each with its offset in `text`.
    pub slots: Vec<(u32, Slot)>,
}

impl FormatState for Templates {
    fn clear(&mut self) {
        self.roles.clear();
        self.records.clear();
        self.text.clear();
        self.slots.clear();
    }
}
