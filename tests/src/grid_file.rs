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
    let (north, east) = (lat - 40.0, lon + 77.0);
    [0.25 + north * north / 8.0 + north * east / 16.0, 1.0 - east * east / 4.0 + north / 2.0]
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
        let mut file: Vec<u8> = b"II*\0\0\0\0\0".iter().copied().chain(pixels).collect();

        let shorts = |values: &[u16]| {
            (3_u16, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>())
        };
        let long = |value: u32| (4, 1, value.to_le_bytes().to_vec());
        let doubles = |values: &[f64]| {
            (12, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect())
        };
        let bands = usize::from(self.bands);
        let tags = [
            (256_u16, long(columns)),
            (257, long(rows)),
            (258, shorts(&vec![32; bands])),
            (259, shorts(&[1])),
            (262, shorts(&[1])),
            (273, long(8)),
            (277, shorts(&[self.bands])),
            (278, long(rows)),
            (279, long(file.len() as u32 - 8)),
            (339, shorts(&vec![3; bands])),
            (33550, doubles(&[1.0, 1.0, 0.0])),
            (33922, doubles(&[0.0, 0.0, 0.0, self.corner[1], self.corner[0], 0.0])),
            (34735, shorts(&[1, 1, 1, 2, 1025, 0, 1, 2, 2048, 0, 1, self.datum])),
        ];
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
