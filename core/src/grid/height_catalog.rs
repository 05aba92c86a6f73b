//! The grids of geoid heights and of VERTCON. Boxes and checksums are PROJ-data's, and frames and accuracies EPSG's.

use stateplane_defs::Frame::{self, Realised};
use stateplane_defs::HeightReference::{
    self, Egm96, Egm2008, Geoid03, Geoid06, Geoid09, Geoid12b, Geoid18, Geoid99,
};
use stateplane_defs::Realisation::{Fbn, Harn, Ma11, Of1992, Of2002, Of2007, Of2011, Pa11};

use self::HeightModel::{Geoid, Vertcon2, Vertcon3};
use super::catalog::{ALASKA, CONTIGUOUS, GUAM, GridFile, HAWAII, NadconRegion, PUERTO_RICO, SAMOA};
use crate::{Area, Datum};

/// What a grid of heights holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeightModel {
    /// The geoid's height above the ellipsoid.
    Geoid(HeightReference),
    /// NAVD88 less NGVD29, as published in 1994.
    Vertcon2,
    /// The same, as published in 2019.
    Vertcon3,
}

impl HeightModel {
    pub fn name(self) -> &'static str {
        match self {
            Geoid(model) => model.name(),
            Vertcon2 => "VERTCON 2",
            Vertcon3 => "VERTCON 3",
        }
    }

    /// Its grids for a region, in the order in which they are tried.
    pub(crate) fn files(self, region: Option<&NadconRegion>) -> Vec<&'static GridFile> {
        let covers = |file: &GridFile| *file.region == WORLD || Some(file.region) == region;
        GridFile::HEIGHTS.iter().filter(|file| file.model == Some(self) && covers(file)).collect()
    }
}

const WORLD: NadconRegion = NadconRegion {
    index: 9,
    name: "the world",
    old: Datum::Nad27,
    area: Area::new(-90.0, 90.0, -180.0, 180.0),
};

#[allow(clippy::too_many_arguments, reason = "the columns of a table")]
const fn model(
    name: &'static str,
    model: HeightModel,
    region: &'static NadconRegion,
    frame: Frame,
    [south, north, west, east]: [f64; 4],
    accuracy: f64,
    bytes: u64,
    sha256: &'static str,
) -> GridFile {
    let area = Area::new(south, north, west, east);
    GridFile {
        name,
        region,
        area,
        model: Some(model),
        from: frame,
        to: frame,
        accuracy,
        metres: [0.0; 2],
        bytes,
        sha256,
    }
}

impl GridFile {
    /// Every grid of geoid heights, and those from NGVD29 to NAVD88.
    #[rustfmt::skip]
    pub const HEIGHTS: &'static [Self] = &[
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

    /// The model of heights that it belongs to, such as `GEOID18`, unless it is one of NADCON 5's.
    pub fn height_model(&self) -> Option<&'static str> {
        self.model.map(HeightModel::name)
    }

    /// Whether it is one of NADCON 5's or VERTCON 2's, or of the geoid that is in use today in its region.
    pub fn is_current(&self) -> bool {
        match self.model {
            None | Some(Vertcon2 | Geoid(Geoid18 | Egm96)) => true,
            Some(Geoid(Geoid12b)) => Geoid(Geoid18).files(Some(self.region)).is_empty(),
            Some(_) => false,
        }
    }

    /// Whether the PROJ-data collection has it. NGS alone publishes VERTCON 3.
    pub fn is_downloadable(&self) -> bool {
        self.model != Some(Vertcon3)
    }
}
