//! Fraction-free elimination (Bareiss 1968) on the non-zeros alone, over any integral domain.
//!
//! After k steps every entry is a minor of order k + 1, so each division is exact. A row that a step
//! leaves alone would only be scaled; that is put off (Lee and Saunders 1995), so a band costs
//! no more steps than it does over a field.

use bandex_core::matrix::structure::is_odd;
use bandex_core::{Budget, Context, Domain, Result, Sparse};
use bandex_kernels::try_map_if;

/// The non-zeros of a row, from the left.
type Entries<E> = Vec<(usize, E)>;

/// A row that has no pivot yet, as it was after `steps` steps.
struct Waiting<E> {
    index: u32,
    steps: usize,
    entries: Entries<E>,
}

/// An echelon form of a matrix whose first columns belong to unknowns, and the others to
/// right-hand sides.
#[derive(Clone, Debug)]
pub struct FractionFree<E> {
    /// Each starts with its pivot.
    rows: Vec<Entries<E>>,
    origins: Vec<u32>,
    unknowns: usize,
    consistent: bool,
    one: E,
}

impl<E: Clone + Send + Sync> FractionFree<E> {
    /// Eliminates the first `unknowns` columns.
    pub fn new<R: Domain<Element = E>>(
        ring: &R,
        matrix: &Sparse<E>,
        unknowns: usize,
        context: &Context,
    ) -> Result<Self> {
        Self::eliminate(ring, matrix, unknowns, usize::MAX, context)
    }

    /// The determinant of a square matrix.
    pub fn determinant<R: Domain<Element = E>>(
        ring: &R,
        matrix: &Sparse<E>,
        context: &Context,
    ) -> Result<E> {
        let form = Self::eliminate(ring, matrix, matrix.order()?, 1, context)?;
        Ok(match form.rank() == matrix.rows() {
            false => ring.zero(),
            true if is_odd(&form.origins) => ring.neg(form.denominator()),
            true => form.denominator().clone(),
        })
    }

    /// Keeps the first `kept` entries of each pivot row.
    fn eliminate<R: Domain<Element = E>>(
        ring: &R,
        matrix: &Sparse<E>,
        unknowns: usize,
        kept: usize,
        context: &Context,
    ) -> Result<Self> {
        let mut form = Self {
            rows: Vec::new(),
            origins: Vec::new(),
            unknowns,
            consistent: true,
            one: ring.one(),
        };
        let mut by_first_column: Vec<Vec<Waiting<E>>> = (0..unknowns).map(|_| Vec::new()).collect();
        for i in 0..matrix.rows() {
            let entries = matrix.row(i).map(|(j, value)| (j, value.clone())).collect();
            form.file(Waiting { index: i as u32, steps: 0, entries }, &mut by_first_column);
        }
        let (budget, progress) = (
            Budget::new("the elimination", context),
            context.stage("eliminating", unknowns as u64),
        );
        for column in 0..unknowns {
            progress.advance(1)?;
            let mut rows = std::mem::take(&mut by_first_column[column]);
            let Some(mut pivot_row) = form.take_pivot_row(ring, &mut rows) else {
                continue;
            };
            let step = Budget::new("the elimination", context);
            let reduce = |row| form.reduced(ring, row, &pivot_row, &step);
            for row in try_map_if(rows.len() > 1, rows, reduce)? {
                form.file(row, &mut by_first_column);
            }
            pivot_row.truncate(kept);
            budget.charge(pivot_row.iter().map(|entry| ring.bytes(&entry.1)))?;
            form.rows.push(pivot_row);
        }
        Ok(form)
    }

    fn file(&mut self, row: Waiting<E>, by_first_column: &mut [Vec<Waiting<E>>]) {
        match row.entries.first() {
            Some(&(column, _)) if column < self.unknowns => by_first_column[column].push(row),
            Some(_) => self.consistent = false,
            None => {}
        }
    }

    /// The pivot of the last of `steps` steps.
    fn pivot(&self, steps: usize) -> &E {
        steps.checked_sub(1).map_or(&self.one, |last| &self.rows[last][0].1)
    }

    /// Takes out the row whose pivot will be smallest, and brings it up to date.
    fn take_pivot_row<R: Domain<Element = E>>(
        &mut self,
        ring: &R,
        rows: &mut Vec<Waiting<E>>,
    ) -> Option<Entries<E>> {
        let size = |row: &Waiting<E>| {
            ring.bytes(&row.entries[0].1) as i64 - ring.bytes(self.pivot(row.steps)) as i64
        };
        let Waiting { index, steps, mut entries } =
            rows.swap_remove((0..rows.len()).min_by_key(|&at| size(&rows[at]))?);
        self.origins.push(index);
        if steps < self.rank() {
            for (_, value) in &mut entries {
                *value = self.divided(ring, ring.mul(value, self.denominator()), steps);
            }
        }
        Some(entries)
    }

    fn divided<R: Domain<Element = E>>(&self, ring: &R, value: E, steps: usize) -> E {
        if steps == 0 { value } else { ring.divide_exact(&value, self.pivot(steps)) }
    }

    /// The row after the step with `pivot_row`, which starts in the same column.
    fn reduced<R: Domain<Element = E>>(
        &self,
        ring: &R,
        row: Waiting<E>,
        pivot_row: &[(usize, E)],
        budget: &Budget,
    ) -> Result<Waiting<E>> {
        let (pivot, factor) = (&pivot_row[0].1, &row.entries[0].1);
        let (mut own, mut above) =
            (row.entries[1..].iter().peekable(), pivot_row[1..].iter().peekable());
        let mut entries = Vec::new();
        while let Some(column) =
            own.peek().into_iter().chain(above.peek()).map(|entry| entry.0).min()
        {
            let mut value = ring.zero();
            if let Some((_, entry)) = own.next_if(|entry| entry.0 == column) {
                ring.add_product(&mut value, pivot, entry);
            }
            if let Some((_, entry)) = above.next_if(|entry| entry.0 == column) {
                ring.sub_product(&mut value, factor, entry);
            }
            if !ring.is_zero(&value) {
                let value = self.divided(ring, value, row.steps);
                budget.charge([ring.bytes(&value)])?;
                entries.push((column, value));
            }
        }
        Ok(Waiting { index: row.index, steps: self.rank() + 1, entries })
    }

    /// The rank of the columns of the unknowns.
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Whether every right-hand side has a solution.
    pub fn is_consistent(&self) -> bool {
        self.consistent
    }

    /// Up to its sign, the minor on the rows and columns of the pivots.
    pub fn denominator(&self) -> &E {
        self.pivot(self.rank())
    }

    /// The unknowns without a pivot.
    pub fn free_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.unknowns)
            .filter(|column| self.rows.binary_search_by_key(column, |row| row[0].0).is_err())
    }

    /// Over the [`denominator`](Self::denominator), the combination of the pivot columns that gives
    /// a free column or a right-hand side. By Cramer's rule these are minors too.
    pub fn numerators<R: Domain<Element = E>>(
        &self,
        ring: &R,
        column: usize,
        budget: &Budget,
    ) -> Result<Vec<E>> {
        let last = [self.last_numerator(ring, column), self.denominator().clone()];
        let divide = |sum: &E, pivot: &E| Some(ring.divide_exact(sum, pivot));
        Ok(self.numerators_from(ring, column, last, divide, budget)?.expect("minors"))
    }

    /// The numerator for the last pivot column, whose pivot is the denominator itself.
    pub fn last_numerator<R: Domain<Element = E>>(&self, ring: &R, column: usize) -> E {
        let entry = self.rows.last().and_then(|row| row.iter().find(|entry| entry.0 == column));
        entry.map_or_else(|| ring.zero(), |entry| entry.1.clone())
    }

    /// As [`numerators`](Self::numerators), over the denominator of any fraction that equals the
    /// last unknown. `None` if `divide` finds that another unknown needs a larger one.
    pub fn numerators_from<R: Domain<Element = E>>(
        &self,
        ring: &R,
        column: usize,
        [numerator, denominator]: [E; 2],
        divide: impl Fn(&E, &E) -> Option<E>,
        budget: &Budget,
    ) -> Result<Option<Vec<E>>> {
        let mut numerators = vec![ring.zero(); self.unknowns];
        let Some((last, earlier)) = self.rows.split_last() else {
            return Ok(Some(numerators));
        };
        let right = |row: &[(usize, E)]| row.binary_search_by_key(&column, |entry| entry.0).ok();
        numerators[last[0].0] = numerator;
        for row in earlier.iter().rev() {
            let mut sum = ring.zero();
            for (j, value) in row[1..].iter().take_while(|entry| entry.0 < self.unknowns) {
                ring.sub_product(&mut sum, value, &numerators[*j]);
            }
            if let Some(at) = right(row) {
                ring.add_product(&mut sum, &row[at].1, &denominator);
            }
            let (unknown, pivot) = &row[0];
            let Some(quotient) = divide(&sum, pivot) else { return Ok(None) };
            numerators[*unknown] = quotient;
            budget.charge([ring.bytes(&numerators[*unknown])])?;
        }
        Ok(Some(numerators))
    }
}
