//! Small grid files for the tests, written without the crate that reads them.

/// A grid of whole degrees, which is written as a GeoTIFF of one plain strip.
#[derive(Clone)]
pub struct GridFile {
    /// The north-west node's latitude and longitude.
    pub corner: [f64; 2],
    /// The number of rows and of columns.
    pub size: [u32; 2],
    /// The EPSG code of the old datum.
    pub datum: u16,
    /// Two, or three with a height.
    pub bands: u16,
    /// The seconds north and east at a node.
    pub shift: fn([f64; 2]) -> [f64; 2],
}

/// A surface that biquadratic interpolation reproduces exactly, and bilinear does not. At whole degrees its
/// values are exact in 32 bits.
pub fn bowl([lat, lon]: [f64; 2]) -> [f64; 2] {
    let north = lat - 40.0;
    let east = lon + 77.0;
    [0.25 + north * north / 8.0 + north * east / 16.0, 1.0 - east * east / 4.0 + north / 2.0]
}

/// A tag's type, count and bytes.
type Values = (u16, usize, Vec<u8>);

fn shorts(values: &[u16]) -> Values {
    (3, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect())
}

fn longs(values: &[u32]) -> Values {
    (4, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect())
}

fn doubles(values: &[f64]) -> Values {
    (12, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect())
}

impl GridFile {
    /// NAD27 around Pennsylvania, shifted by [`bowl`].
    pub const PENNSYLVANIA: Self =
        Self { corner: [43.0, -82.0], size: [6, 10], datum: 4267, bands: 2, shift: bowl };

    /// The file.
    pub fn bytes(&self) -> Vec<u8> {
        let [rows, columns] = self.size;
        let nodes = (0..rows.min(100))
            .flat_map(|row| (0..columns.min(100)).map(move |column| [row, column].map(f64::from)));
        let pixels = nodes.flat_map(|[row, column]| {
            let [north, east] = (self.shift)([self.corner[0] - row, self.corner[1] + column]);
            [north as f32, east as f32, 30.0].into_iter().take(self.bands.into()).flat_map(f32::to_le_bytes)
        });
        let pixels: Vec<u8> = pixels.collect();
        let layout = vec![
            (259, shorts(&[1])),
            (273, longs(&[8])),
            (278, longs(&[rows])),
            (279, longs(&[pixels.len() as u32])),
        ];
        self.file(&pixels, 1.0, layout)
    }

    /// A file as NOAA lays out its largest grids: a node a minute, in tiles of 256 by 256 with the predictor for
    /// floats. `pack` deflates a tile. The nodes of each have the shift of its row and column among the tiles.
    pub fn tiled_bytes(&self, pack: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
        let [down, across] = self.size.map(|count| count.div_ceil(256));
        let bands = usize::from(self.bands);
        let mut tiles = Vec::new();
        let mut offsets = Vec::new();
        let mut lengths = Vec::new();
        for tile in 0..down * across {
            let [north, east] = (self.shift)([tile / across, tile % across].map(f64::from));
            let node = [north as f32, east as f32, 30.0].map(f32::to_be_bytes);
            let plain: Vec<u8> =
                (0..4 * 256 * bands).map(|at| node[at % bands][at / (256 * bands)]).collect();
            let row: Vec<u8> = (0..plain.len())
                .map(|at| plain[at].wrapping_sub(at.checked_sub(bands).map_or(0, |last| plain[last])))
                .collect();
            let packed = pack(&row.repeat(256));
            offsets.push(8 + tiles.len() as u32);
            lengths.push(packed.len() as u32);
            tiles.extend(packed);
        }
        let sides = [322, 323].map(|tag| (tag, longs(&[256])));
        let layout =
            [(259, shorts(&[8])), (317, shorts(&[3])), (324, longs(&offsets)), (325, longs(&lengths))];
        self.file(&tiles, 1.0 / 60.0, layout.into_iter().chain(sides).collect())
    }

    fn file(&self, pixels: &[u8], spacing: f64, mut tags: Vec<(u16, Values)>) -> Vec<u8> {
        let mut file = [b"II*\0\0\0\0\0", pixels].concat();
        let bands = usize::from(self.bands);
        tags.extend([
            (256, longs(&[self.size[1]])),
            (257, longs(&[self.size[0]])),
            (258, shorts(&vec![32; bands])),
            (262, shorts(&[1])),
            (277, shorts(&[self.bands])),
            (339, shorts(&vec![3; bands])),
            (33550, doubles(&[spacing, spacing, 0.0])),
            (33922, doubles(&[0.0, 0.0, 0.0, self.corner[1], self.corner[0], 0.0])),
            (34735, shorts(&[1, 1, 1, 3, 1024, 0, 1, 2, 1025, 0, 1, 2, 2048, 0, 1, self.datum])),
        ]);
        tags.sort_by_key(|(tag, _)| *tag);
        let mut directory = (tags.len() as u16).to_le_bytes().to_vec();
        for (tag, (kind, count, mut value)) in tags {
            if value.len() > 4 {
                let offset = (file.len() as u32).to_le_bytes().to_vec();
                file.extend(std::mem::replace(&mut value, offset));
            }
            value.resize(4, 0);
            directory.extend(
                [&tag.to_le_bytes()[..], &kind.to_le_bytes(), &(count as u32).to_le_bytes(), &value].concat(),
            );
        }
        let offset = (file.len() as u32).to_le_bytes();
        file[4..8].copy_from_slice(&offset);
        [file, directory, vec![0; 4]].concat()
    }
}
