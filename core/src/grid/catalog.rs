//! NADCON 5's regions and steps. Boxes and checksums are PROJ-data's, and accuracies EPSG's.

use stateplane_defs::Frame::{self, Plain, Realised};
use stateplane_defs::Realisation::{
    self, Fbn, Harn, Ma11, Of1986, Of1992, Of1993, Of1997, Of2002, Of2007, Of2011, Pa11,
};

use super::height_catalog::HeightModel;
use crate::{Area, Datum};

/// A place with one chain of datums.
#[derive(Debug, PartialEq)]
pub(crate) struct NadconRegion {
    /// Its place in [`REGIONS`].
    pub index: usize,
    pub name: &'static str,
    /// The datum that its chain starts from.
    pub old: Datum,
    pub area: Area,
}

const ST_GEORGE: NadconRegion = NadconRegion {
    index: 0,
    name: "St. George Island",
    old: Datum::StGeorge1952,
    area: Area::new(56.3, 56.8, -170.0, -169.2),
};
const ST_PAUL: NadconRegion = NadconRegion {
    index: 1,
    name: "St. Paul Island",
    old: Datum::StPaul1952,
    area: Area::new(56.9, 57.4, -170.7, -169.6),
};
const ST_LAWRENCE: NadconRegion = NadconRegion {
    index: 2,
    name: "St. Lawrence Island",
    old: Datum::StLawrence1952,
    area: Area::new(62.7, 64.0, -172.5, -168.0),
};
pub(crate) const ALASKA: NadconRegion =
    NadconRegion { index: 3, name: "Alaska", old: Datum::Nad27, area: Area::new(50.0, 73.0, 172.0, -128.0) };
pub(crate) const CONTIGUOUS: NadconRegion = NadconRegion {
    index: 4,
    name: "the contiguous states",
    old: Datum::Nad27,
    area: Area::new(24.0, 50.0, -125.0, -66.0),
};
pub(crate) const HAWAII: NadconRegion = NadconRegion {
    index: 5,
    name: "Hawaii",
    old: Datum::OldHawaiian,
    area: Area::new(18.0, 23.0, -161.0, -154.0),
};
pub(crate) const PUERTO_RICO: NadconRegion = NadconRegion {
    index: 6,
    name: "Puerto Rico and the Virgin Islands",
    old: Datum::PuertoRico1940,
    area: Area::new(17.0, 19.0, -69.0, -64.0),
};
pub(crate) const SAMOA: NadconRegion = NadconRegion {
    index: 7,
    name: "American Samoa",
    old: Datum::Samoa1962,
    area: Area::new(-16.0, -13.0, -172.0, -167.0),
};
pub(crate) const GUAM: NadconRegion = NadconRegion {
    index: 8,
    name: "Guam and the Northern Marianas",
    old: Datum::Guam1963,
    area: Area::new(12.0, 22.0, 143.0, 147.0),
};

/// A position is in the first of these that holds it, as in NCAT.
pub(crate) const REGIONS: [NadconRegion; 9] =
    [ST_GEORGE, ST_PAUL, ST_LAWRENCE, ALASKA, CONTIGUOUS, HAWAII, PUERTO_RICO, SAMOA, GUAM];

impl NadconRegion {
    pub fn is_bering_island(&self) -> bool {
        self.index < ALASKA.index
    }

    /// Its steps, the oldest first. The islands go on by Alaska's.
    pub fn steps(&self) -> Vec<&'static GridFile> {
        let is_shared =
            |file: &GridFile| self.is_bering_island() && *file.region == ALASKA && !file.datum().is_old();
        GridFile::ALL.iter().filter(|file| file.region == self || is_shared(file)).collect()
    }
}

/// One of NOAA's grids, as the PROJ-data collection names it.
#[derive(Debug, PartialEq)]
pub struct GridFile {
    pub(super) name: &'static str,
    pub(crate) region: &'static NadconRegion,
    /// The box of its nodes.
    pub(crate) area: Area,
    /// What it holds, unless it is a step of NADCON 5.
    pub(crate) model: Option<HeightModel>,
    /// A step's two ends. A geoid has its own frame as both.
    pub(crate) from: Frame,
    pub(crate) to: Frame,
    /// In metres.
    pub(crate) accuracy: f64,
    /// The median horizontal shift, and the greatest.
    pub(crate) metres: [f64; 2],
    pub(super) bytes: u64,
    pub(crate) sha256: &'static str,
}

const fn step(
    name: &'static str,
    region: &'static NadconRegion,
    from: Frame,
    to: Realisation,
    [accuracy, median, most]: [f64; 3],
    bytes: u64,
    sha256: &'static str,
) -> GridFile {
    GridFile {
        name,
        region,
        area: region.area,
        model: None,
        from,
        to: Realised(to),
        accuracy,
        metres: [median, most],
        bytes,
        sha256,
    }
}

impl GridFile {
    /// Every grid of NADCON 5: those from the old datums, and then each region's later ones in order.
    #[rustfmt::skip]
    pub const ALL: &'static [Self] = &[
        step("us_noaa_nadcon5_nad27_nad83_1986_conus.tif", &CONTIGUOUS, Plain(CONTIGUOUS.old), Of1986, [0.15, 35.609, 112.542], 139_914,
            "c7d587e0d0b39b9f46c7de850b9a6a468c17b7139f82a313aa43aa4a64d94fa8"),
        step("us_noaa_nadcon5_nad27_nad83_1986_alaska.tif", &ALASKA, Plain(ALASKA.old), Of1986, [0.5, 132.175, 279.031], 29_603,
            "5a71a9bcd73ad0011561d72288e100917bfe6295673e524008b295acbef2447c"),
        step("us_noaa_nadcon5_ohd_nad83_1986_hawaii.tif", &HAWAII, Plain(HAWAII.old), Of1986, [0.2, 451.284, 479.153], 384_810,
            "2f1679167e4343f0585448e9f1afb29f53f2fe6534c1be2075c5482fcba7c33d"),
        step("us_noaa_nadcon5_pr40_nad83_1986_prvi.tif", &PUERTO_RICO, Plain(PUERTO_RICO.old), Of1986, [0.15, 223.806, 227.435], 7_669,
            "91a00353598a30ffc24d3d00e3295da0a95ee378cc3dbcc1d149c6c75ace3931"),
        step("us_noaa_nadcon5_as62_nad83_1993_as.tif", &SAMOA, Plain(SAMOA.old), Of1993, [5.0, 563.699, 626.585], 132_091,
            "917ea0277d17829326eb44e6114c92fe24cfafdedf4e7e4b87e8b985f1dbf0b0"),
        step("us_noaa_nadcon5_gu63_nad83_1993_guamcnmi.tif", &GUAM, Plain(GUAM.old), Of1993, [5.0, 305.591, 316.207], 16_246,
            "b52ce61a85307ae2efe8229df27fe6169c74bec2da82973e47117f2d06e50291"),
        step("us_noaa_nadcon5_sp1952_nad83_1986_stpaul.tif", &ST_PAUL, Plain(ST_PAUL.old), Of1986, [0.5, 157.458, 162.253], 8_658,
            "7aafd2b9b0ed2bb798da5a8a1ee7a254acf308561e2c2d2684d4ad84d1d966b9"),
        step("us_noaa_nadcon5_sg1952_nad83_1986_stgeorge.tif", &ST_GEORGE, Plain(ST_GEORGE.old), Of1986, [0.15, 189.185, 193.083], 6_262,
            "bf11ee3e7c2ac25113cdc4cd919284b39448b7b3e2d65dd320180a2c6994e852"),
        step("us_noaa_nadcon5_sl1952_nad83_1986_stlawrence.tif", &ST_LAWRENCE, Plain(ST_LAWRENCE.old), Of1986, [0.5, 65.843, 68.73], 72_890,
            "1daf1b12b009815d831743590fd0d1b85b9ac6a32175f354000487a0462b407f"),
        step("us_noaa_nadcon5_nad83_1986_nad83_harn_conus.tif", &CONTIGUOUS, Realised(Of1986), Harn, [0.05, 0.261, 3.627], 3_522_682,
            "e12ac2e886edafe616e0994c610ad3daa01db17c00d0e9938145d956f249fc2f"),
        step("us_noaa_nadcon5_nad83_harn_nad83_fbn_conus.tif", &CONTIGUOUS, Realised(Harn), Fbn, [0.05, 0.051, 1.141], 9_111_570,
            "703434db8e87dd5c35579151410a9e5892d5769f4f2f9c6b0e2b700ae537e2ff"),
        step("us_noaa_nadcon5_nad83_fbn_nad83_2007_conus.tif", &CONTIGUOUS, Realised(Fbn), Of2007, [0.05, 0.016, 0.455], 42_709_110,
            "73ea6609fcdbc971771dc0481be19f4d6aa5118ddbd3e0734ff1cf0facf0f40a"),
        step("us_noaa_nadcon5_nad83_2007_nad83_2011_conus.tif", &CONTIGUOUS, Realised(Of2007), Of2011, [0.05, 0.022, 0.455], 39_965_338,
            "560d65e871afdcfed3d736074f5b3b82cb2fd74d25f988cc556824eceeafce96"),
        step("us_noaa_nadcon5_nad83_1986_nad83_1992_alaska.tif", &ALASKA, Realised(Of1986), Of1992, [0.15, 0.461, 178.859], 122_303,
            "4aa27b7bac1a6828f1b173606074f6fba23d3d089a6d4d9eee6ddad555598ea6"),
        step("us_noaa_nadcon5_nad83_1992_nad83_2007_alaska.tif", &ALASKA, Realised(Of1992), Of2007, [0.05, 0.045, 0.873], 505_853,
            "cbc1b934f36c23f59fabb912fb1a3993e6d07e161d04066bccce2805380e632d"),
        step("us_noaa_nadcon5_nad83_2007_nad83_2011_alaska.tif", &ALASKA, Realised(Of2007), Of2011, [0.05, 0.046, 1.294], 1_012_399,
            "9cc635c2f220b94c765ee917cd713c9707a113a83fb708e50136e9d90afa463f"),
        step("us_noaa_nadcon5_nad83_1986_nad83_1993_hawaii.tif", &HAWAII, Realised(Of1986), Of1993, [0.05, 1.245, 6.828], 598_556,
            "1f3b03ff38b254b69f770905b2eec21f53fecf01e4eb10484e0a1376618f40fb"),
        step("us_noaa_nadcon5_nad83_1993_nad83_pa11_hawaii.tif", &HAWAII, Realised(Of1993), Pa11, [0.05, 0.025, 0.102], 364_391,
            "c037823e79fc2fa344b8c85c93f5053018e2b127dee33c409a47ce26e9be6511"),
        step("us_noaa_nadcon5_nad83_1986_nad83_1993_prvi.tif", &PUERTO_RICO, Realised(Of1986), Of1993, [0.15, 1.137, 1.535], 9_657,
            "535c1b64e7074a0cf981f09c68f33ce13d44f7e0dadbc273dc3425c7390af1f7"),
        step("us_noaa_nadcon5_nad83_1993_nad83_1997_prvi.tif", &PUERTO_RICO, Realised(Of1993), Of1997, [0.05, 0.292, 0.47], 177_977,
            "942f9b75f5f77eb1c870be7a1fe1c5427d097929eb4bb853c16c68af4fc2187e"),
        step("us_noaa_nadcon5_nad83_1997_nad83_2002_prvi.tif", &PUERTO_RICO, Realised(Of1997), Of2002, [0.05, 0.099, 0.241], 21_353,
            "6310b6f3553da92f051ecf50f1e11c29896a50a15de78d20a295a8827babd4ae"),
        step("us_noaa_nadcon5_nad83_2002_nad83_2007_prvi.tif", &PUERTO_RICO, Realised(Of2002), Of2007, [0.05, 0.009, 0.069], 262_717,
            "4580ebe074560c70b7b1b51eb368209e9a6a35f484863109c774cd4b322b1b07"),
        step("us_noaa_nadcon5_nad83_2007_nad83_2011_prvi.tif", &PUERTO_RICO, Realised(Of2007), Of2011, [0.05, 0.15, 0.153], 6_896,
            "930e76e3ee98403f2851b976844933707d959ec3ed948b15dc603987d59eabc9"),
        step("us_noaa_nadcon5_nad83_1993_nad83_2002_as.tif", &SAMOA, Realised(Of1993), Of2002, [0.05, 0.28, 0.744], 345_634,
            "ef20c49a88543c3c8032aa467870865d2e4d2fc5da6ac8e6406317d80c9f4bec"),
        step("us_noaa_nadcon5_nad83_2002_nad83_pa11_as.tif", &SAMOA, Realised(Of2002), Pa11, [0.05, 0.118, 0.127], 283_747,
            "15f34f246fc1e011a7907743077e9fda0b199a951d1a371fd90bc58cd028cee7"),
        step("us_noaa_nadcon5_nad83_1993_nad83_2002_guamcnmi.tif", &GUAM, Realised(Of1993), Of2002, [0.05, 0.566, 0.877], 7_143,
            "721259f197e50304051c4511b0aaddb846aaabcc7cf29399a08cb8204bc90ccd"),
        step("us_noaa_nadcon5_nad83_2002_nad83_ma11_guamcnmi.tif", &GUAM, Realised(Of2002), Ma11, [0.05, 0.025, 0.172], 96_703,
            "657363b09b5b77a580a45a66a32dbd121476c70afe5b16d7989becd43770f4d6"),
    ];

    /// The most bytes that a grid's file may have. The largest official one has 81 million.
    pub const MAX_BYTES: u64 = 128 << 20;

    /// The grid with this file name.
    pub fn find(name: &str) -> Option<&'static Self> {
        Self::every().find(|file| file.name == name)
    }

    /// Those of [`GridFile::ALL`], and then those of [`GridFile::HEIGHTS`].
    pub fn every() -> impl Iterator<Item = &'static Self> {
        Self::ALL.iter().chain(Self::HEIGHTS)
    }

    /// Whether it is a step of NADCON 5 that shifts ellipsoid heights too. The oldest datums had none.
    pub(crate) fn shifts_heights(&self) -> bool {
        self.model.is_none() && self.from.realisation().is_some_and(|realisation| realisation != Of1986)
    }

    /// The file's name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The datum that it shifts from.
    pub fn datum(&self) -> Datum {
        self.from.datum()
    }

    /// The realisation of NAD83 that it shifts from, unless that is an old datum.
    pub fn source_realisation(&self) -> Option<Realisation> {
        self.from.realisation()
    }

    /// The realisation of NAD83 that it shifts to, or that a geoid is on. It is empty for any other grid.
    pub fn realisation(&self) -> &'static str {
        self.to.realisation().map_or("", Realisation::name)
    }

    /// The places that it covers, in words.
    pub fn coverage(&self) -> &'static str {
        self.region.name
    }

    /// How good its shift is, in metres, as EPSG states it.
    pub fn accuracy(&self) -> f64 {
        self.accuracy
    }

    /// The size of the published file.
    pub fn published_bytes(&self) -> u64 {
        self.bytes
    }
}
