//! Sums, products and powers of stored matrices. Only non-zeros are touched, so a band stays a band.

use std::collections::BTreeMap;

use crate::symbolic::BoundedScalars;
use crate::{Budget, Context, Error, Result, Ring, Scalar, Scalars, Sparse, SparseBuilder};

const PRODUCTS_BETWEEN_CHECKPOINTS: usize = 1 << 12;
/// A power is forecast from its entries once one is this long. Shorter ones may be settling.
const TRUSTED_BYTES: u64 = 1 << 12;
/// A row that forecasts a power takes at most this many steps, and this many products for each row
/// of the matrix. Both are far below the work of a power that they would refuse.
const MOST_TRIAL_STEPS: u64 = 1 << 12;
const TRIAL_PRODUCTS_PER_ROW: usize = 256;

type Entries = Sparse<Scalar>;

/// The memory of a value in a stored matrix.
pub(crate) fn stored_bytes(value: &Scalar) -> u64 {
    if value.is_zero() { 0 } else { value.bytes() + size_of::<u32>() as u64 }
}

/// What is done with one or two matrices.
#[derive(Clone, Debug)]
pub enum Operation {
    /// A + B.
    Sum,
    /// A - B.
    Difference,
    /// A B.
    Product,
    /// Each entry of A times the whole of B.
    Kronecker,
    /// c A.
    Multiple(Scalar),
    /// A^k.
    Power(u64),
    /// Rows and columns exchanged.
    Transpose,
}

impl Operation {
    /// Refuses operands of these shapes, unless they fit.
    pub fn check_shapes(&self, shapes: &[(u64, u64)]) -> Result<()> {
        let (a, b) = (shapes[0], shapes[shapes.len() - 1]);
        let done = match self {
            Self::Sum if a != b => "added",
            Self::Difference if a != b => "subtracted",
            Self::Product if a.1 != b.0 => "multiplied",
            Self::Power(_) if a.0 != a.1 => {
                return Err(Error::input(format!("a matrix of {} x {} has no powers", a.0, a.1)));
            }
            _ => return Ok(()),
        };
        let message =
            format!("matrices of {} x {} and {} x {} cannot be {done}", a.0, a.1, b.0, b.1);
        Err(Error::input(message))
    }

    /// The same with its scalar in `field`.
    pub fn embedded(&self, field: &Scalars) -> Result<Self> {
        match self {
            Self::Multiple(factor) => field.embed(factor).map(Self::Multiple),
            other => Ok(other.clone()),
        }
    }
}

fn shape(a: &Entries) -> (u64, u64) {
    (a.rows() as u64, a.columns() as u64)
}

/// Arithmetic in a field, within the limits of a context.
#[derive(Clone, Copy)]
pub struct MatrixArithmetic<'a> {
    /// Where the operands lie.
    pub field: &'a Scalars,
    /// The limits and the monitor.
    pub context: &'a Context,
}

impl MatrixArithmetic<'_> {
    /// The result for operands in the field, as many as the operation takes.
    pub fn stored(self, operation: &Operation, operands: &[&Entries]) -> Result<Entries> {
        operation.check_shapes(&operands.iter().map(|a| shape(a)).collect::<Vec<_>>())?;
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        match operation {
            Operation::Sum => self.sum(a, false, b),
            Operation::Difference => self.sum(a, true, b),
            Operation::Product => self.product(a, b),
            Operation::Kronecker => self.kronecker(a, b),
            Operation::Multiple(factor) => self.scaled(factor, a),
            Operation::Power(exponent) => self.power(a, *exponent),
            Operation::Transpose => Ok(a.transpose()),
        }
    }

    /// The identity matrix.
    pub fn identity(self, order: u64) -> Result<Entries> {
        let forecast = Forecast { entries: order as f64, bytes_each: self.mean_bytes(&[]) };
        self.build("the identity", (order, order), forecast, |_, i, row| {
            row.push((i, Scalar::ONE));
            1
        })
    }

    fn sum(self, a: &Entries, subtracts: bool, b: &Entries) -> Result<Entries> {
        let new = |i| b.row(i).filter(|&(j, _)| a.get(i, j).is_none()).count();
        let entries = (a.values().len() + (0..a.rows()).map(new).sum::<usize>()) as f64;
        let bytes_each = self.mean_bytes(&[a.values()]).min(self.mean_bytes(&[b.values()]));
        self.build("the sum", shape(a), Forecast { entries, bytes_each }, |ring, i, row| {
            let mut left = a.row(i).map(|(j, x)| (j, x.clone())).peekable();
            for (j, y) in b.row(i) {
                row.extend(std::iter::from_fn(|| left.next_if(|entry| entry.0 < j)));
                let x = left.next_if(|entry| entry.0 == j).map_or(Scalar::ZERO, |entry| entry.1);
                row.push((j, if subtracts { ring.sub(&x, y) } else { ring.add(&x, y) }));
            }
            row.extend(left);
            row.len()
        })
    }

    fn scaled(self, factor: &Scalar, a: &Entries) -> Result<Entries> {
        let bytes_each = self.mean_bytes(&[a.values(), std::slice::from_ref(factor)]);
        let forecast = Forecast { entries: a.values().len() as f64, bytes_each };
        self.build("the multiple", shape(a), forecast, |ring, i, row| {
            row.extend(a.row(i).map(|(j, x)| (j, ring.mul(factor, x))));
            row.len()
        })
    }

    /// `a b`, one row at a time (Gustavson 1978).
    pub fn product(self, a: &Entries, b: &Entries) -> Result<Entries> {
        let bytes_each = self.mean_bytes(&[a.values(), b.values()]);
        let forecast = Forecast { entries: self.count_product(a, b, bytes_each)?, bytes_each };
        // Where each column stands in the row that is being made. Stale places fail the test below.
        let mut places = vec![0u32; b.columns()];
        self.build("the product", (shape(a).0, shape(b).1), forecast, |ring, i, row| {
            let mut products = 0;
            for (k, x) in a.row(i) {
                for (j, y) in b.row(k) {
                    match row.get_mut(places[j] as usize).filter(|entry| entry.0 == j) {
                        Some((_, sum)) => ring.add_product(sum, x, y),
                        None => {
                            places[j] = row.len() as u32;
                            row.push((j, ring.mul(x, y)));
                        }
                    }
                }
                products += b.row_slices(k).0.len();
                // The error comes again once the row is handed over.
                if (products >= PRODUCTS_BETWEEN_CHECKPOINTS || x.to_i64().is_none())
                    && ring.checkpoint().is_err()
                {
                    return usize::MAX;
                }
            }
            row.sort_unstable_by_key(|entry| entry.0);
            products
        })
    }

    fn kronecker(self, a: &Entries, b: &Entries) -> Result<Entries> {
        let entries = a.values().len() as f64 * b.values().len() as f64;
        let forecast = Forecast { entries, bytes_each: self.mean_bytes(&[a.values(), b.values()]) };
        let size = (shape(a).0 * shape(b).0, shape(a).1 * shape(b).1);
        self.build("the Kronecker product", size, forecast, |ring, i, row| {
            for (j, x) in a.row(i / b.rows()) {
                row.extend(b.row(i % b.rows()).map(|(k, y)| (j * b.columns() + k, ring.mul(x, y))));
            }
            row.len()
        })
    }

    /// `a` to a power, by squaring.
    fn power(self, a: &Entries, exponent: u64) -> Result<Entries> {
        let order = a.rows();
        if exponent == 0 || order == 0 {
            return self.identity(order as u64);
        }
        self.try_rows_of_power(a, exponent)?;
        let (mut power, mut budget) =
            (a.clone(), Budget::for_power(TRUSTED_BYTES, order, self.context));
        for bit in (0..exponent.ilog2()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, a)?;
            }
            let longest = power.values().iter().map(Scalar::bytes).max().unwrap_or(0);
            budget.squared(longest, exponent as f64 / (exponent >> bit) as f64)?;
        }
        Ok(power)
    }

    /// The entries at these rows and columns, which are inside the matrix and may repeat.
    pub fn submatrix(self, a: &Entries, rows: &[usize], columns: &[usize]) -> Result<Entries> {
        let mut chosen: Vec<(usize, usize)> = columns.iter().copied().zip(0..).collect();
        chosen.sort_unstable();
        let size = (rows.len() as u64, columns.len() as u64);
        self.build("the submatrix", size, Forecast::default(), |_, i, row| {
            for (j, x) in a.row(rows[i]) {
                let from = &chosen[chosen.partition_point(|pair| pair.0 < j)..];
                row.extend(
                    from.iter().take_while(|pair| pair.0 == j).map(|pair| (pair.1, x.clone())),
                );
            }
            row.sort_unstable_by_key(|entry| entry.0);
            row.len()
        })
    }

    /// Refuses a power at once if each of a few rows outgrows its share of the memory on the way.
    fn try_rows_of_power(self, a: &Entries, exponent: u64) -> Result<()> {
        let (order, limit) = (a.rows() as f64, self.context.limits.result_bytes as f64);
        let trial = |start: usize, ring: &BoundedScalars| {
            let (mut row, mut products) = (BTreeMap::from([(start, Scalar::ONE)]), 0);
            for _ in 0..exponent.min(MOST_TRIAL_STEPS) {
                for (k, x) in std::mem::take(&mut row) {
                    a.row(k).for_each(|(j, y)| ring.add_product(row.entry(j).or_default(), &x, y));
                    products += a.row_slices(k).0.len() * x.bytes() as usize / size_of::<Scalar>();
                }
                let bytes = row.values().map(stored_bytes).sum::<u64>() as f64 * order;
                let is_over = products > TRIAL_PRODUCTS_PER_ROW * a.rows();
                if bytes > limit || is_over || ring.checkpoint().is_err() {
                    return bytes;
                }
            }
            0.0
        };
        let bytes = BoundedScalars::run(self.field, self.context, |ring| {
            let mut trials = (1..=3).map(|quarter| trial(a.rows() * quarter / 4, ring));
            Ok(trials.try_fold(0.0, |_, bytes| (bytes > limit).then_some(bytes)).unwrap_or(0.0))
        })?;
        self.context.limits.check_result_bytes("the first steps of the power", bytes)
    }

    /// At least the number of entries in `a b`, and close enough to tell whether they fit.
    fn count_product(self, a: &Entries, b: &Entries, bytes_each: f64) -> Result<f64> {
        let reached = |i: usize| a.row(i).map(|(k, _)| b.row_slices(k).0);
        let bound = |i: usize| {
            let (first, last, all) =
                reached(i).fold((u32::MAX, 0, 0), |(first, last, all), row| {
                    let (Some(&left), Some(&right)) = (row.first(), row.last()) else {
                        return (first, last, all);
                    };
                    (first.min(left), last.max(right), all + row.len())
                });
            all.min(last.saturating_sub(first) as usize + 1) as f64
        };
        let most: f64 = (0..a.rows()).map(bound).sum();
        if most * bytes_each <= self.context.limits.result_bytes as f64 {
            return Ok(most);
        }
        const SAMPLES: usize = 64;
        let mut sampled = 0;
        for sample in 0..SAMPLES {
            self.context.checkpoint()?;
            let mut is_reached = vec![false; b.columns()];
            let columns = reached(a.rows() * (2 * sample + 1) / (2 * SAMPLES)).flatten();
            sampled +=
                columns.filter(|&&j| !std::mem::replace(&mut is_reached[j as usize], true)).count();
        }
        Ok(sampled as f64 * a.rows() as f64 / SAMPLES as f64)
    }

    /// Roughly the memory of a stored product of one value from each list.
    fn mean_bytes(self, factors: &[&[Scalar]]) -> f64 {
        let beyond_word = |values: &&[Scalar]| {
            let bytes: u64 = values.iter().map(|x| x.bytes() - size_of::<Scalar>() as u64).sum();
            bytes as f64 / values.len().max(1) as f64
        };
        let longest = factors.iter().map(beyond_word).fold(0.0, f64::max);
        stored_bytes(&Scalar::ONE) as f64 + longest
    }

    /// The matrix whose rows `fill` gives, in the order of their columns. It returns its work.
    fn build(
        self,
        what: &'static str,
        (rows, columns): (u64, u64),
        forecast: Forecast,
        mut fill: impl FnMut(&BoundedScalars, usize, &mut Vec<(usize, Scalar)>) -> usize,
    ) -> Result<Entries> {
        let limits = &self.context.limits;
        let (rows, columns) = (limits.check_order(rows)?, limits.check_order(columns)?);
        let starts = (rows * size_of::<usize>()) as u64;
        limits.check_result_bytes(what, starts as f64 + forecast.entries * forecast.bytes_each)?;
        let (budget, progress) =
            (Budget::new(what, self.context), self.context.stage(what, rows as u64));
        let mut builder = SparseBuilder::new(columns, forecast.entries as usize);
        BoundedScalars::run(self.field, self.context, |ring| {
            let (mut row, mut work, mut bytes, mut reported) = (Vec::new(), 0usize, 0, 0);
            for i in 0..rows {
                work = work.saturating_add(fill(ring, i, &mut row)).saturating_add(1);
                for (j, value) in row.drain(..) {
                    bytes += stored_bytes(&value);
                    builder.push_unless_zero(ring, j, value);
                }
                builder.end_row();
                if work.saturating_add(bytes as usize / 64) >= PRODUCTS_BETWEEN_CHECKPOINTS {
                    ring.checkpoint()?;
                    budget.charge([std::mem::take(&mut bytes)])?;
                    progress.advance((i + 1 - reported) as u64)?;
                    (work, reported) = (0, i + 1);
                }
            }
            budget.charge([bytes])
        })?;
        Ok(builder.finish())
    }
}

/// The size of a result, as far as it is known before the work.
#[derive(Default)]
struct Forecast {
    entries: f64,
    bytes_each: f64,
}
