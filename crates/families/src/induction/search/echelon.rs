//! Linear relations among vectors of rational functions, found as the vectors come.

use std::collections::BTreeMap;

use bandex_core::Scalar;

use crate::induction::ring::{Attempt, Sequences};

/// The components that are not zero.
pub(in crate::induction) type Vector<Key> = BTreeMap<Key, Scalar>;

/// An echelon form. Each row has 1 at its pivot, and is a known combination of the vectors.
#[derive(Default)]
pub(in crate::induction) struct Echelon<Key> {
    rows: Vec<(Key, Vector<Key>, Vector<usize>)>,
    count: usize,
}

impl<Key: Ord + Clone> Echelon<Key> {
    /// If the vector depends on the earlier ones: a combination of them all that is zero, and ends in 1.
    pub fn push(
        &mut self,
        mut vector: Vector<Key>,
        ring: &Sequences,
    ) -> Attempt<Option<Vec<Scalar>>> {
        let mut combination = Vector::from([(self.count, Scalar::ONE)]);
        self.count += 1;
        for (pivot, row, of_row) in &self.rows {
            let Some(factor) = vector.get(pivot).map(|component| -component) else { continue };
            add_multiple(&mut vector, &factor, row, ring)?;
            add_multiple(&mut combination, &factor, of_row, ring)?;
        }
        let Some((pivot, value)) = vector.iter().min_by_key(|(_, value)| value.bytes()) else {
            return Ok(Some(
                (0..self.count).map(|j| combination.remove(&j).unwrap_or_default()).collect(),
            ));
        };
        let (inverse, mut row) =
            (Scalar::ONE.divide(value)?, (pivot.clone(), Vector::new(), Vector::new()));
        add_multiple(&mut row.1, &inverse, &vector, ring)?;
        add_multiple(&mut row.2, &inverse, &combination, ring)?;
        self.rows.push(row);
        Ok(None)
    }
}

fn add_multiple<Key: Ord + Clone>(
    target: &mut Vector<Key>,
    factor: &Scalar,
    vector: &Vector<Key>,
    ring: &Sequences,
) -> Attempt<()> {
    for (key, component) in vector {
        let sum =
            ring.add(&target.remove(key).unwrap_or_default(), &ring.multiply(factor, component)?)?;
        target.extend((!sum.is_zero()).then(|| (key.clone(), sum)));
    }
    Ok(())
}

/// The values times their least common denominator.
pub(in crate::induction) fn cleared(
    mut values: Vec<Scalar>,
    ring: &Sequences,
) -> Attempt<Vec<Scalar>> {
    for j in 0..values.len() {
        let denominator = values[j].denominator();
        values = values
            .iter()
            .map(|value| ring.multiply(value, &denominator))
            .collect::<Attempt<_>>()?;
    }
    Ok(values)
}
