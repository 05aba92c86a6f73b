//! Least squares for a site calibration. Points are `[x, y]`, all in one unit.

/// A point on the zone's grid, and the same point on the site's.
pub type Pair = [[f64; 2]; 2];

fn mean<const N: usize>(values: impl ExactSizeIterator<Item = [f64; N]>) -> [f64; N] {
    let count = values.len() as f64;
    values
        .fold([0.0; N], |sum, value| core::array::from_fn(|axis| sum[axis] + value[axis]))
        .map(|sum| sum / count)
}

fn minus(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

/// A translation, a rotation and a scale.
#[derive(Clone, Copy, Debug)]
pub struct Similarity {
    /// The mean of the points on the grid.
    pub grid_centre: [f64; 2],
    /// Their mean on the site, to which the first is taken.
    pub site_centre: [f64; 2],
    /// In degrees: what an azimuth on the site exceeds the same line's on the grid by.
    pub rotation: f64,
    /// A distance on the site, divided by that on the grid.
    pub scale: f64,
}

impl Similarity {
    /// The best fit to two or more distinct points. Holding the scale changes neither the rotation nor the centres.
    pub fn fit(pairs: &[Pair], held_scale: Option<f64>) -> Self {
        let [grid_centre, site_centre] = [0, 1].map(|side| mean(pairs.iter().map(|pair| pair[side])));
        let [along, across, spread] = mean(pairs.iter().map(|[grid, site]| {
            let [grid_x, grid_y] = minus(*grid, grid_centre);
            let [site_x, site_y] = minus(*site, site_centre);
            [
                grid_x * site_x + grid_y * site_y,
                grid_y * site_x - grid_x * site_y,
                grid_x * grid_x + grid_y * grid_y,
            ]
        }));
        let scale = held_scale.unwrap_or(libm::hypot(along, across) / spread);
        Self { grid_centre, site_centre, rotation: libm::atan2(across, along).to_degrees(), scale }
    }

    /// Where a point of the grid is on the site.
    pub fn apply(&self, grid: [f64; 2]) -> [f64; 2] {
        let (sine, cosine) = libm::sincos(self.rotation.to_radians());
        let [x, y] = minus(grid, self.grid_centre).map(|length| length * self.scale);
        [x * cosine + y * sine + self.site_centre[0], y * cosine - x * sine + self.site_centre[1]]
    }

    /// A point's place on the site, less where the fit puts it.
    pub fn residual(&self, [grid, site]: Pair) -> [f64; 2] {
        minus(site, self.apply(grid))
    }

    /// The sum of the squares of some points' residuals.
    pub fn squares(&self, pairs: &[Pair]) -> f64 {
        pairs.iter().flat_map(|pair| self.residual(*pair)).map(|residual| residual * residual).sum()
    }
}

/// What a site's heights exceed the control's by.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    /// The place on the site at which the offset holds.
    pub centre: [f64; 2],
    /// The difference there.
    pub offset: f64,
    /// Its growth with x, and with y.
    pub slopes: [f64; 2],
}

impl Plane {
    /// The best fit to some places, each with its difference. An inclined plane is nothing if they lie in a line:
    /// that is, if they spread across it by under a hundredth of their spread along it.
    pub fn fit(samples: &[[f64; 3]], is_inclined: bool) -> Option<Self> {
        let [x, y, offset] = mean(samples.iter().copied());
        let level = Self { centre: [x, y], offset, slopes: [0.0; 2] };
        if !is_inclined {
            return Some(level);
        }
        let [xx, xy, yy, xz, yz] = mean(samples.iter().map(|sample| {
            let [x, y, z] = [sample[0] - x, sample[1] - y, sample[2] - offset];
            [x * x, x * y, y * y, x * z, y * z]
        }));
        let determinant = xx * yy - xy * xy;
        let slopes = [(xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant];
        (determinant > 1e-4 * (xx + yy) * (xx + yy)).then_some(Self { slopes, ..level })
    }

    /// The difference at a place on the site.
    pub fn at(&self, place: [f64; 2]) -> f64 {
        let [x, y] = minus(place, self.centre);
        self.offset + self.slopes[0] * x + self.slopes[1] * y
    }
}
