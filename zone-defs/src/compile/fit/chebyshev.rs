//! Chebyshev interpolation of a pair of functions, cut down to the fewest terms that keep an error budget.

use std::f64::consts::PI;

/// Coefficients by degree in the eastward variable, and then by degree in the northward one.
pub type Rows = Vec<Vec<[f64; 2]>>;

/// What to interpolate, over u from −2 to 2 and v from `-reach` to `reach`.
pub struct Problem<'a> {
    pub function: &'a dyn Fn(f64, f64) -> [f64; 2],
    pub reach: f64,
    /// Whether the first output is even in v and the second odd. Row j then holds degrees 2j and 2j + 1.
    pub mirrored: bool,
    /// What turns each output's error into the unit of `budget`.
    pub weights: [f64; 2],
    /// The most that the dropped terms may add up to.
    pub budget: f64,
}

impl Problem<'_> {
    /// Coefficients of the powers of u and of v (v² when mirrored, with the second output divided by v).
    /// `nodes` is the number of samples each way.
    pub fn solve(&self, nodes: usize) -> Rows {
        let mut rows = self.interpolate(nodes);
        self.truncate(&mut rows);
        self.to_powers(&rows)
    }

    fn degree(&self, row: usize, output: usize) -> usize {
        if self.mirrored { 2 * row + output } else { row }
    }

    fn interpolate(&self, nodes: usize) -> Rows {
        let basis = Basis::new(nodes);
        // A mirrored function's other half adds the same again.
        let (columns, copies) = if self.mirrored { (nodes / 2, 2.0) } else { (nodes, 1.0) };
        let by_column: Rows = (0..columns)
            .map(|column| {
                let v = self.reach * basis.node(column);
                let samples: Vec<[f64; 2]> =
                    (0..nodes).map(|k| (self.function)(2.0 * basis.node(k), v)).collect();
                (0..nodes).map(|degree| basis.project([degree; 2], 1.0, &samples)).collect()
            })
            .collect();
        let mut rows: Rows = vec![Vec::with_capacity(nodes); columns];
        for degree in 0..nodes {
            let samples: Vec<[f64; 2]> = by_column.iter().map(|column| column[degree]).collect();
            for (index, row) in rows.iter_mut().enumerate() {
                row.push(basis.project([self.degree(index, 0), self.degree(index, 1)], copies, &samples));
            }
        }
        rows
    }

    /// Drops the smallest terms while the rows stay a staircase, which keeps its shape in powers.
    fn truncate(&self, rows: &mut Rows) {
        let size = |term: &[f64; 2]| [(term[0] * self.weights[0]).abs(), (term[1] * self.weights[1]).abs()];
        // Rounding in the samples leaves noise in every term. It says nothing of the function, so it is free.
        let noise = self.budget / 400.0;
        let mut spent = [0.0; 2];
        loop {
            let mut smallest: Option<(usize, [f64; 2])> = None;
            for index in 0..rows.len() {
                let length = rows[index].len();
                let shortest = rows.get(index + 1).map_or(usize::from(index == 0), Vec::len);
                if length > shortest {
                    let cost = size(&rows[index][length - 1]);
                    if smallest.is_none_or(|(_, least)| cost[0] + cost[1] < least[0] + least[1]) {
                        smallest = Some((index, cost));
                    }
                }
            }
            let Some((index, cost)) = smallest else { return };
            if cost[0] + cost[1] > noise {
                spent = [spent[0] + cost[0], spent[1] + cost[1]];
            }
            if spent[0] * spent[0] + spent[1] * spent[1] > self.budget * self.budget {
                return;
            }
            rows[index].pop();
            if rows[index].is_empty() {
                rows.pop();
            }
        }
    }

    fn to_powers(&self, rows: &Rows) -> Rows {
        let along = powers(rows[0].len(), 2.0);
        let across = powers(self.degree(rows.len(), 1), self.reach);
        let mut result: Rows = rows.iter().map(|row| vec![[0.0; 2]; row.len()]).collect();
        // From the highest degree down, so that the small terms are summed first.
        for (j, row) in rows.iter().enumerate().rev() {
            for (i, term) in row.iter().enumerate().rev() {
                for (to_j, to_row) in result.iter_mut().enumerate().take(j + 1) {
                    let weights =
                        [0, 1].map(|output| across[self.degree(j, output)][self.degree(to_j, output)]);
                    for to_i in (i % 2..=i).step_by(2) {
                        to_row[to_i][0] += term[0] * weights[0] * along[i][to_i];
                        to_row[to_i][1] += term[1] * weights[1] * along[i][to_i];
                    }
                }
            }
        }
        result
    }
}

/// The Chebyshev polynomials at their `count` nodes.
struct Basis {
    count: usize,
    /// cos(π k / 2 count) over a whole turn.
    cosines: Vec<f64>,
}

impl Basis {
    fn new(count: usize) -> Self {
        Self {
            count,
            cosines: (0..4 * count).map(|k| libm::cos(PI * k as f64 / (2 * count) as f64)).collect(),
        }
    }

    fn node(&self, index: usize) -> f64 {
        self.cosines[2 * index + 1]
    }

    /// Each output's coefficient of the given degree. The samples stand for `copies` times as many.
    fn project(&self, degrees: [usize; 2], copies: f64, samples: &[[f64; 2]]) -> [f64; 2] {
        let mut sum = [0.0; 2];
        for output in 0..2 {
            let degree = degrees[output];
            // A large constant would swamp the small terms with rounding, and adds only to degree 0.
            let level = if degree.is_multiple_of(2) || samples.len() == self.count {
                samples[0][output]
            } else {
                0.0
            };
            for (index, sample) in samples.iter().enumerate() {
                sum[output] +=
                    (sample[output] - level) * self.cosines[degree * (2 * index + 1) % (4 * self.count)];
            }
            let mean = sum[output] * copies / self.count as f64;
            sum[output] = if degree == 0 { level + mean } else { 2.0 * mean };
        }
        sum
    }
}

/// The coefficients of Tₙ(t / reach) in powers of t, for each n under `count`.
fn powers(count: usize, reach: f64) -> Vec<Vec<f64>> {
    let mut table = vec![vec![1.0], vec![0.0, 1.0 / reach]];
    for degree in 2..count {
        let mut next = vec![0.0];
        next.extend(table[degree - 1].iter().map(|term| 2.0 * term / reach));
        for (term, earlier) in next.iter_mut().zip(&table[degree - 2]) {
            *term -= earlier;
        }
        table.push(next);
    }
    table
}
