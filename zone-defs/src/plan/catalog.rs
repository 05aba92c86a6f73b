//! The official grids. Boxes and checksums are PROJ-data's, and frames and accuracies are EPSG's.

use self::HeightModel::{Geoid, Vertcon2, Vertcon3};
use super::geography::coverage::{
    ALASKA, CONTIGUOUS, Coverage, GUAM, HAWAII, PUERTO_RICO, SAMOA, ST_GEORGE, ST_LAWRENCE, ST_PAUL, WORLD,
};
use crate::Area;
use crate::Frame::{self, Plain, Realised};
use crate::HeightReference::{self, Egm96, Egm2008, Geoid03, Geoid06, Geoid09, Geoid12b, Geoid18, Geoid99};
use crate::Realisation::{
    self, Fbn, Harn, Ma11, Of1986, Of1992, Of1993, Of1997, Of2002, Of2007, Of2011, Pa11,
};
use crate::interpolation::Interpolation;

/// What a grid of heights holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeightModel {
    /// The geoid's height above the ellipsoid.
    Geoid(HeightReference),
    /// NAVD88 less NGVD29, as published in 1994.
    Vertcon2,
    /// NAVD88 less NGVD29, as published in 2019.
    Vertcon3,
}

impl HeightModel {
    /// The name that its publisher gives it.
    pub fn name(self) -> &'static str {
        match self {
            Geoid(model) => model.name(),
            Vertcon2 => "VERTCON 2",
            Vertcon3 => "VERTCON 3",
        }
    }

    /// The model's grids for a place, in the order in which they are tried.
    pub fn grids(self, coverage: Option<&Coverage>) -> Vec<&'static Grid> {
        let covers = |grid: &Grid| *grid.coverage == WORLD || Some(grid.coverage) == coverage;
        HEIGHTS.iter().filter(|grid| grid.model == Some(self) && covers(grid)).collect()
    }
}

/// One official grid file.
#[derive(Debug)]
pub struct Grid {
    /// Its name in the PROJ-data collection.
    pub name: &'static str,
    /// The places that it is for.
    pub coverage: &'static Coverage,
    /// The box of its nodes.
    pub area: Area,
    /// What it holds, unless it is a step of NADCON 5.
    pub model: Option<HeightModel>,
    /// The frame that a step starts from, or that a geoid is on.
    pub from: Frame,
    /// The frame that a step ends on, or that a geoid is on.
    pub to: Frame,
    /// In metres.
    pub accuracy: f64,
    /// The median horizontal shift, in metres.
    pub median_shift: f64,
    /// The largest horizontal shift, in metres.
    pub largest_shift: f64,
    /// The size of the published file.
    pub bytes: u64,
    /// The checksum of the published file.
    pub sha256: &'static str,
}

impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Grid {
    /// The grids of [`NADCON`], and then those of [`HEIGHTS`].
    pub fn all() -> impl Iterator<Item = &'static Self> {
        NADCON.iter().chain(&HEIGHTS)
    }

    /// Its place in [`Grid::all`].
    pub fn index(&self) -> usize {
        Self::all().take_while(|other| !std::ptr::eq(*other, self)).count()
    }

    /// Whether it is the step of NADCON 5 from an old datum, which moves points by tens of metres or more.
    pub fn is_from_old_datum(&self) -> bool {
        self.from.datum().is_old()
    }

    /// Whether it is a step of NADCON 5 that shifts ellipsoid heights too. The oldest datums had none.
    pub fn shifts_heights(&self) -> bool {
        self.model.is_none() && self.from.realisation().is_some_and(|realisation| realisation != Of1986)
    }

    /// The name of the built-in file that has its heights, or else its shifts in latitude and longitude.
    pub fn built_in_name(&self, of_heights: bool) -> String {
        let stem =
            self.name.trim_start_matches("us_noaa_").trim_start_matches("us_nga_").trim_end_matches(".tif");
        let suffix = if of_heights && self.model.is_none() { "_heights" } else { "" };
        format!("{stem}{suffix}.grid")
    }

    /// How its publisher's own program reads it.
    pub fn interpolation(&self) -> Interpolation {
        match self.model {
            Some(Geoid(model)) if model.is_ngs_geoid() => Interpolation::Spline,
            Some(Geoid(_) | Vertcon2) => Interpolation::Bilinear,
            Some(Vertcon3) | None => Interpolation::Biquadratic,
        }
    }

    /// The name of its model of heights, or else of NADCON 5.
    pub fn model_name(&self) -> &'static str {
        self.model.map_or("NADCON 5", HeightModel::name)
    }

    /// Whether it is one of NADCON 5's or VERTCON 2's, or of the geoid that is in use today in its region.
    /// These are the grids that are built in.
    pub fn is_current(&self) -> bool {
        match self.model {
            None | Some(Vertcon2 | Geoid(Geoid18 | Egm96)) => true,
            Some(Geoid(Geoid12b)) => Geoid(Geoid18).grids(Some(self.coverage)).is_empty(),
            Some(_) => false,
        }
    }
}

/// NADCON 5's steps for a place, the oldest first. The Bering islands go on by Alaska's.
pub fn nadcon_chain(coverage: &'static Coverage) -> Vec<&'static Grid> {
    let is_of_chain =
        |grid: &&Grid| grid.coverage == if grid.is_from_old_datum() { coverage } else { coverage.mainland() };
    NADCON.iter().filter(is_of_chain).collect()
}

const fn step(
    name: &'static str,
    coverage: &'static Coverage,
    from: Frame,
    to: Realisation,
    [accuracy, median_shift, largest_shift]: [f64; 3],
    bytes: u64,
    sha256: &'static str,
) -> Grid {
    let area = coverage.area;
    let to = Realised(to);
    Grid { name, coverage, area, model: None, from, to, accuracy, median_shift, largest_shift, bytes, sha256 }
}

#[allow(clippy::too_many_arguments, reason = "the columns of a table")]
const fn model(
    name: &'static str,
    model: HeightModel,
    coverage: &'static Coverage,
    frame: Frame,
    [south, north, west, east]: [f64; 4],
    accuracy: f64,
    bytes: u64,
    sha256: &'static str,
) -> Grid {
    Grid {
        name,
        coverage,
        area: Area::new(south, north, west, east),
        model: Some(model),
        from: frame,
        to: frame,
        accuracy,
        median_shift: 0.0,
        largest_shift: 0.0,
        bytes,
        sha256,
    }
}

/// Every grid of NADCON 5: those from the old datums, and then each region's later ones in order.
#[rustfmt::skip]
pub static NADCON: [Grid; 27] = [
    step("us_noaa_nadcon5_nad27_nad83_1986_conus.tif", &CONTIGUOUS, Plain(CONTIGUOUS.old_datum), Of1986, [0.15, 35.609, 112.542], 139_914,
        "c7d587e0d0b39b9f46c7de850b9a6a468c17b7139f82a313aa43aa4a64d94fa8"),
    step("us_noaa_nadcon5_nad27_nad83_1986_alaska.tif", &ALASKA, Plain(ALASKA.old_datum), Of1986, [0.5, 132.175, 279.031], 29_603,
        "5a71a9bcd73ad0011561d72288e100917bfe6295673e524008b295acbef2447c"),
    step("us_noaa_nadcon5_ohd_nad83_1986_hawaii.tif", &HAWAII, Plain(HAWAII.old_datum), Of1986, [0.2, 451.284, 479.153], 384_810,
        "2f1679167e4343f0585448e9f1afb29f53f2fe6534c1be2075c5482fcba7c33d"),
    step("us_noaa_nadcon5_pr40_nad83_1986_prvi.tif", &PUERTO_RICO, Plain(PUERTO_RICO.old_datum), Of1986, [0.15, 223.806, 227.435], 7_669,
        "91a00353598a30ffc24d3d00e3295da0a95ee378cc3dbcc1d149c6c75ace3931"),
    step("us_noaa_nadcon5_as62_nad83_1993_as.tif", &SAMOA, Plain(SAMOA.old_datum), Of1993, [5.0, 563.699, 626.585], 132_091,
        "917ea0277d17829326eb44e6114c92fe24cfafdedf4e7e4b87e8b985f1dbf0b0"),
    step("us_noaa_nadcon5_gu63_nad83_1993_guamcnmi.tif", &GUAM, Plain(GUAM.old_datum), Of1993, [5.0, 305.591, 316.207], 16_246,
        "b52ce61a85307ae2efe8229df27fe6169c74bec2da82973e47117f2d06e50291"),
    step("us_noaa_nadcon5_sp1952_nad83_1986_stpaul.tif", &ST_PAUL, Plain(ST_PAUL.old_datum), Of1986, [0.5, 157.458, 162.253], 8_658,
        "7aafd2b9b0ed2bb798da5a8a1ee7a254acf308561e2c2d2684d4ad84d1d966b9"),
    step("us_noaa_nadcon5_sg1952_nad83_1986_stgeorge.tif", &ST_GEORGE, Plain(ST_GEORGE.old_datum), Of1986, [0.15, 189.185, 193.083], 6_262,
        "bf11ee3e7c2ac25113cdc4cd919284b39448b7b3e2d65dd320180a2c6994e852"),
    step("us_noaa_nadcon5_sl1952_nad83_1986_stlawrence.tif", &ST_LAWRENCE, Plain(ST_LAWRENCE.old_datum), Of1986, [0.5, 65.843, 68.73], 72_890,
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

/// Every grid of geoid heights, and those from NGVD29 to NAVD88.
#[rustfmt::skip]
pub static HEIGHTS: [Grid; 29] = [
    model("us_noaa_g2018u0.tif", Geoid(Geoid18), &CONTIGUOUS, Realised(Of2011), [24.0, 58.0, -130.0, -60.0], 0.015, 16_742_155,
        "fa9a407ac7ee3f5a3694008e4bcd09ce9cc250452f0c3b11700a4960340abce2"),
    model("us_noaa_g2018p0.tif", Geoid(Geoid18), &PUERTO_RICO, Realised(Of2011), [15.0, 21.0, -69.0, -64.0], 0.015, 218_771,
        "a654a89cfc0d220620cad4e41fc076f9b4ed6e46edbf2ce373f6a0e75746cee8"),
    model("us_noaa_g2012bu0.tif", Geoid(Geoid12b), &CONTIGUOUS, Realised(Of2011), [24.0, 58.0, -130.0, -60.0], 0.02, 17_033_175,
        "954b4959720955ba781a015b8001017ce0c3c0895953991fc731594d58db4af1"),
    model("us_noaa_g2012ba0.tif", Geoid(Geoid12b), &ALASKA, Realised(Of2011), [49.0, 72.0, 172.0, -126.0], 0.02, 11_342_483,
        "3b854ebf5aac8442426665a033bea918249c570cd355d99b812e3ec59b4b9e41"),
    model("us_noaa_g2012bh0.tif", Geoid(Geoid12b), &HAWAII, Realised(Pa11), [18.0, 24.0, -161.0, -154.0], 0.02, 372_580,
        "7365e5bd205a2ab20a905d635b82981f8d34a1907d06c3b71e7f26eefea9da8a"),
    model("us_noaa_g2012bp0.tif", Geoid(Geoid12b), &PUERTO_RICO, Realised(Of2011), [15.0, 21.0, -69.0, -64.0], 0.02, 224_847,
        "63f7950759f97a226848f92469504c3e55ed97e45edb6993e48fe4c401db4ed6"),
    model("us_noaa_g2012bg0.tif", Geoid(Geoid12b), &GUAM, Realised(Ma11), [11.0, 18.0, 143.0, 146.0], 0.02, 159_856,
        "a4a80f1762b18418f32f44cf27ee911403e9d67def6e1948de74f0f5e8958e1a"),
    model("us_noaa_g2012bs0.tif", Geoid(Geoid12b), &SAMOA, Realised(Pa11), [-17.0, -11.0, -174.0, -168.0], 0.02, 286_060,
        "df47cd60d5d658b02c594159c9c70eaa5eaf99f62716547d49dd79dd31c9c43e"),
    model("us_noaa_geoid09_conus.tif", Geoid(Geoid09), &CONTIGUOUS, Realised(Of2007), [24.0, 58.0, -130.0, -60.0], 0.05, 16_767_965,
        "242fc647f18faaa5705bd30900bcdd37fc62310f026ae9891fe634b3d565a253"),
    model("us_noaa_geoid09_ak.tif", Geoid(Geoid09), &ALASKA, Realised(Of2007), [49.0, 72.0, 172.0, -126.0], 0.05, 11_279_068,
        "821ecf64d7d778f17732ff691f50596f6d14c0e60aca7bed62d57c7b7ca6a8db"),
    model("us_noaa_g2009p01.tif", Geoid(Geoid09), &PUERTO_RICO, Realised(Of2007), [15.0, 21.0, -69.0, -64.0], 0.05, 225_100,
        "f55ba5c66b1c425175fc59d9421f773171276736438df13d74152bffd422f7bd"),
    model("us_noaa_g2009g01.tif", Geoid(Geoid09), &GUAM, Realised(Of2002), [11.0, 18.0, 143.0, 146.0], 0.05, 159_961,
        "8f998bacda5ae1d63064cddb6da633ef8187aaa14fb54555cd8889f6c993d38e"),
    model("us_noaa_g2009s01.tif", Geoid(Geoid09), &SAMOA, Realised(Of2002), [-17.0, -11.0, -174.0, -168.0], 0.05, 286_662,
        "94aed68e731cd450a02431afe2b4fe40587b25984af4ec992f5fb981d8fb7790"),
    model("us_noaa_geoid06_ak.tif", Geoid(Geoid06), &ALASKA, Realised(Of1992), [49.0, 72.0, 172.0, -126.0], 0.02, 11_478_497,
        "64dfa3784540d0173f9e27f62452ac78f1cd463107e1cc6f04e0114d21ec47b8"),
    model("us_noaa_geoid03_conus.tif", Geoid(Geoid03), &CONTIGUOUS, Realised(Fbn), [24.0, 58.0, -130.0, -60.0], 0.02, 16_451_024,
        "817ef0ffc124bfb32865f61faa3da8a739e3b8e350b3adad0bba681c04ef53d8"),
    model("us_noaa_g1999u01.tif", Geoid(Geoid99), &CONTIGUOUS, Realised(Harn), [40.0, 58.0, -130.0, -111.0], 0.05, 2_635_842,
        "0024a06903adf1d28f369071dae83b42ccb8acf2003cedea66a810ca42ef374e"),
    model("us_noaa_g1999u02.tif", Geoid(Geoid99), &CONTIGUOUS, Realised(Harn), [40.0, 58.0, -113.0, -94.0], 0.05, 2_309_067,
        "083a22c0e537974e01b86e1005787aadc95b5e1d0848d306e64010f870089554"),
    model("us_noaa_g1999u03.tif", Geoid(Geoid99), &CONTIGUOUS, Realised(Harn), [40.0, 58.0, -96.0, -77.0], 0.05, 2_050_801,
        "02f374fa1622d5c801e9594e33909924b706d7e385892896f73cbdef638672c7"),
    model("us_noaa_g1999u04.tif", Geoid(Geoid99), &CONTIGUOUS, Realised(Harn), [40.0, 58.0, -79.0, -60.0], 0.05, 2_297_568,
        "bec9499a44c9b064241d47940a7cda606dbe46264344dd262fac4e708aab7ade"),
    model("us_noaa_g1999u05.tif", Geoid(Geoid99), &CONTIGUOUS, Realised(Harn), [24.0, 42.0, -130.0, -111.0], 0.05, 2_366_576,
        "3b9325111c21b42e4e254ff1455db825587abc530188a94f9628321969797139"),
    model("us_noaa_g1999u06.tif", Geoid(Geoid99), &CONTIGUOUS, Realised(Harn), [24.0, 42.0, -113.0, -94.0], 0.05, 2_594_890,
        "290f3c6480473d7ab5b533bf96e922c390a3b358460796512baaf5a4039a6c8e"),
    model("us_noaa_g1999u07.tif", Geoid(Geoid99), &CONTIGUOUS, Realised(Harn), [24.0, 42.0, -96.0, -77.0], 0.05, 2_421_836,
        "e4440be31dd0cc714d9b87466d86d1e9aca5a508b4ea5723a97ec183854ec21c"),
    model("us_noaa_g1999u08.tif", Geoid(Geoid99), &CONTIGUOUS, Realised(Harn), [24.0, 42.0, -79.0, -60.0], 0.05, 2_261_614,
        "3744635a744d94dbce1e31b2f4147788ff1942d6731864e2b1be70246c9c240b"),
    model("us_nga_egm96_15.tif", Geoid(Egm96), &WORLD, Frame::Wgs84, [-90.0, 90.0, -180.0, 179.75], 1.0, 2_710_815,
        "db493027562c9b004d7220fa881f5603adada4e1c5029b933fa7de4547b0e78d"),
    model("us_nga_egm08_25.tif", Geoid(Egm2008), &WORLD, Frame::Wgs84, [-90.0, 90.0, -180.0, 180.0 - 2.5 / 60.0], 0.113, 80_585_622,
        "4191d471eefebf24091b56dbc604353cb3b8cf8cc70e448bb9ae56a272bef17a"),
    model("us_noaa_vertcone.tif", Vertcon2, &CONTIGUOUS, Frame::NAD83, [24.0, 50.0, -89.0, -66.0], 0.02, 561_137,
        "867f1a943bce71a8c8ed5b43cce0c3590d49f94c1054793497e083cc53f3d3b0"),
    model("us_noaa_vertconc.tif", Vertcon2, &CONTIGUOUS, Frame::NAD83, [24.0, 50.0, -107.0, -84.0], 0.02, 696_227,
        "2e56823c84d9e191e3c5157da37e31ce6489e9e750f162524173ba3a940916c9"),
    model("us_noaa_vertconw.tif", Vertcon2, &CONTIGUOUS, Frame::NAD83, [24.0, 50.0, -125.0, -102.0], 0.02, 618_516,
        "c9f314340de964cbe21f499b20615475ef3f73a2a02bab3a3f80a6d21af55522"),
    model("vertcon_3.0_20190601.ngvd29.navd88.conus.oht.trn.b", Vertcon3, &CONTIGUOUS, Frame::NAD83, [24.0, 50.0, -125.0, -66.0], 0.02, 2_465_424,
        "2bd703f760e8fbb96b48173f762a1e4bc2e4bd0357e1a26201a96bb7a96b1cbe"),
];
