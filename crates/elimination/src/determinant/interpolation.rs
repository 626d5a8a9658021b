//! The value of a wide matrix in few symbols, from its values at integers.

use bandex_core::symbolic::Profile;
use bandex_core::{Result, Scalar, Scalars, Sparse};
use bandex_kernels::try_map_if;

use super::Request;
use crate::small;

impl Request<'_> {
    /// Removes one symbol. The matrices that are left go to whichever algorithm suits them.
    pub(super) fn interpolated_value(
        self,
        entries: &Sparse<Scalar>,
        profile: &Profile,
    ) -> Result<Scalar> {
        let (symbol, &degree) = profile.degrees.iter().min_by_key(|pair| pair.1).expect("a symbol");
        // Nodes around zero keep the values short.
        let nodes: Vec<Scalar> =
            (0..=degree as i64).map(|k| (k - degree as i64 / 2).into()).collect();
        let inner = Request { context: &self.context.quiet(), ..self };
        let progress = self.context.stage("evaluating at integers", nodes.len() as u64);
        let value_at = |node: &Scalar| {
            let assignment = [(symbol.name(), node.clone())];
            let substitute =
                |value: &Scalar| value.substitute_within(&assignment, &self.context.limits);
            let matrix = entries.map_into(&Scalars::EXACT, substitute)?;
            let value = match small::value(&matrix, self.quantity, inner.context) {
                Some(value) => value,
                None if matrix.is_rational() => inner.of_rationals(&matrix)?,
                None => inner.of_expressions(&matrix, None)?,
            };
            progress.advance(1).map(|()| value)
        };
        let mut values: Vec<Scalar> = try_map_if(true, nodes.iter().collect(), value_at)?;
        // Newton's divided differences, then his form multiplied out from the inside.
        for gap in 1..values.len() {
            self.context.checkpoint()?;
            for k in (gap..values.len()).rev() {
                values[k] = (&values[k] - &values[k - 1]).divide(&gap.into())?;
            }
        }
        for first in (0..values.len() - 1).rev() {
            self.context.checkpoint()?;
            for k in first..values.len() - 1 {
                values[k] = &values[k] - &(&nodes[first] * &values[k + 1]);
            }
        }
        Ok(Scalar::from_coefficients(&values, &symbol.clone().into()))
    }
}
