//! All the eigenvalues of a matrix without symbols, rounded.

use std::iter::repeat_n;

use bandex_core::polynomial::square_free::square_free_parts;
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Algorithm, Context, Result, Scalar};
use bandex_kernels::try_map_if;

use super::blocks::Block;
use super::discs::THREADED_DEGREE;
use super::estimate::estimates;
use super::root::Root;

/// The roots of a product of polynomials, with their multiplicities.
pub struct Spectrum(Vec<(Root, usize)>);

impl Spectrum {
    /// From blocks without symbols.
    pub fn of(blocks: Vec<Block>, context: &Context) -> Result<Self> {
        context.report(Algorithm::CertifiedRoots);
        let mut roots = Vec::new();
        for Block { polynomial, copies, matrix } in blocks {
            let zeros = polynomial.iter().take_while(|c| c.is_zero()).count();
            for (part, multiplicity) in square_free_parts(&polynomial, context)? {
                // Nothing tells which estimates belong to a part, unless it has all but the zeros.
                let start = match &matrix {
                    Some(matrix) if part.len() + zeros == polynomial.len() && multiplicity == 1 => {
                        estimates(matrix, context)?
                    }
                    _ => None,
                };
                let found = Root::all_of(part, start.as_ref().map(|all| &all[zeros..]), context)?;
                roots.extend(found.into_iter().map(|root| (root, multiplicity * copies)));
            }
        }
        Ok(Self(roots))
    }

    /// Keeps the values above the first end and not above the second, which are real numbers.
    ///
    /// # Errors
    /// If any value is not real.
    pub fn within(self, ends: [Option<&Scalar>; 2], context: &Context) -> Result<Self> {
        let kept = try_map_if(self.0.len() >= THREADED_DEGREE, self.0, |(mut root, count)| {
            context.checkpoint()?;
            root.lies_in(ends, context).map(|is_inside| is_inside.then_some((root, count)))
        })?;
        Ok(Self(kept.into_iter().flatten().collect()))
    }

    /// Each value rounded once, by rising real part and then imaginary part, as rounded.
    pub fn rounded(self, rounding: Rounding, context: &Context) -> Result<Vec<Rounded>> {
        let progress = context.stage("rounding the roots", self.0.len() as u64);
        let mut values =
            try_map_if(self.0.len() >= THREADED_DEGREE, self.0, |(mut root, count)| {
                let value = root.round(rounding, context)?;
                progress.advance(1).map(|()| (value, count))
            })?;
        values.sort_by(|a, b| a.0.compare(&b.0));
        Ok(values.into_iter().flat_map(|(value, count)| repeat_n(value, count)).collect())
    }
}
