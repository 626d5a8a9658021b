//! Entries with symbols or square roots: the rows are scaled to polynomials, which need no gcd.

use bandex_core::matrix::structure::{Block, value_by_blocks};
use bandex_core::symbolic::{Multivariates, PolynomialRows, Profile, RootBasis};
use bandex_core::{
    Algorithm, Budget, Context, Error, InputError, Modulus, Quantity, Result, Scalar, Scalars,
    Sparse,
};
use bandex_recurrences::symbolic::{by_product_tree, by_quadratic_tree};
use bandex_recurrences::transfer::{self, BandView, Scheme};

use super::{NarrowestBand, Request};
use crate::bareiss::FractionFree;
use crate::symbolic::cost::{Cost, transfer_entries};
use crate::{Strategy, modular};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Plan {
    Sweep,
    Tree,
    Elimination,
    Interpolation,
    Modular,
}

impl Request<'_> {
    /// The value of any matrix. With a modulus, its coefficients are residues.
    pub fn of_expressions(
        self,
        matrix: &Sparse<Scalar>,
        modulus: Option<&Modulus>,
    ) -> Result<Scalar> {
        let Self { quantity, context, .. } = self;
        let PolynomialRows { matrix, multipliers } = PolynomialRows::of(matrix, context)?;
        let numerator = value_by_blocks(
            &Scalars::EXACT,
            &matrix,
            quantity,
            context,
            |entries, block, context| Request { context, ..self }.factors(entries, block, modulus),
            |factors| product(factors.concat(), context),
        )?;
        if numerator.is_zero() {
            return Ok(numerator);
        }
        let value = numerator.divide(&product(multipliers, context)?)?;
        match modulus {
            Some(modulus) => value.with_residues(modulus),
            None => Ok(value),
        }
    }

    /// Polynomials whose product is the value of a block.
    fn factors(
        self,
        entries: &Sparse<Scalar>,
        block: &Block,
        modulus: Option<&Modulus>,
    ) -> Result<Vec<Scalar>> {
        if block.lower == 0 || block.upper == 0 {
            self.context.report(Algorithm::Diagonal);
            let diagonal =
                (0..entries.rows()).map(|i| entries.get(i, i).cloned().unwrap_or_default());
            return Ok(diagonal.collect());
        }
        transfer::check_permanent_width(entries, self.quantity, &self.context.limits)?;
        let cost = Cost::of(entries).modulo(modulus);
        cost.check_one_symbol(&self.context.limits)?;
        if modulus.is_none() {
            cost.check_forecast("the expansion", entries, (self.quantity, 1), self.context)?;
        }
        let plan = self.plan(&cost, &NarrowestBand::of(entries, block).band())?;
        self.context.report(match plan {
            Plan::Sweep => Algorithm::Sweep,
            Plan::Tree => Algorithm::TransferTree,
            Plan::Elimination => Algorithm::Bareiss,
            Plan::Interpolation => Algorithm::Interpolation,
            Plan::Modular => Algorithm::ModularLu,
        });
        Ok(vec![self.polynomial_block(entries, block, modulus, &cost, plan)?])
    }

    fn plan(self, cost: &Cost, band: &BandView<Scalar>) -> Result<Plan> {
        let limits = &self.context.limits;
        let (elimination, modular) = match self.quantity {
            Quantity::Determinant => (cost.elimination(0), cost.modular(band.matrix())),
            _ => (f64::INFINITY, f64::INFINITY),
        };
        match self.strategy {
            Strategy::Fastest => {
                let times = [
                    (cost.sweep(), Plan::Sweep),
                    (cost.tree(band, limits.result_bytes), Plan::Tree),
                    (elimination, Plan::Elimination),
                    (cost.interpolation(self.quantity, limits.result_bytes), Plan::Interpolation),
                    (modular, Plan::Modular),
                ];
                Ok(times.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("a choice").1)
            }
            Strategy::ProductTree => {
                let bytes = transfer_entries(band) * (band.order() * size_of::<Scalar>()) as f64;
                limits.check_result_bytes("the transfer matrices", bytes)?;
                if band.width() > Scheme::WIDEST {
                    return Err(Error::input("the band is too wide for a product tree"));
                }
                Ok(Plan::Tree)
            }
            Strategy::Modular if modular.is_finite() => Ok(Plan::Modular),
            Strategy::Modular => {
                let message = "the method modular does not compute with symbols or square roots";
                Err(InputError::new(message).help("the method `auto` does").into())
            }
        }
    }

    fn polynomial_block(
        self,
        entries: &Sparse<Scalar>,
        block: &Block,
        modulus: Option<&Modulus>,
        cost: &Cost,
        plan: Plan,
    ) -> Result<Scalar> {
        let Self { quantity, context, .. } = self;
        if plan == Plan::Interpolation {
            return self.interpolated_value(entries, &cost.profile);
        }
        let mut bound = cost.bytes();
        if plan == Plan::Tree {
            bound *= transfer_entries(&NarrowestBand::of(entries, block).band()) / 2.0;
        }
        if let (Plan::Tree | Plan::Modular, Some(basis)) = (plan, &cost.quadratic) {
            context.limits.check_result_bytes("the expansion", bound)?;
            return self.quadratic_block(entries, block, basis, plan);
        }
        Budget::on_trial("the expansion", bound, context, |context| {
            let modulus = modulus.filter(|_| plan != Plan::Elimination);
            Multivariates::run(&cost.profile, modulus, context, |ring| {
                let matrix = ring.matrix(entries)?;
                ring.scalar(match plan {
                    Plan::Tree => {
                        let narrowest = NarrowestBand::of(&matrix, block);
                        by_product_tree(ring, &narrowest.band(), quantity, context)?
                    }
                    Plan::Elimination => FractionFree::determinant(ring, &matrix, context)?,
                    _ => transfer::sweep(ring, &matrix, quantity, context)?,
                })
            })
        })
    }

    /// The value of a block of numbers `a + b sqrt(d)`, by the tree or modulo primes.
    fn quadratic_block(
        self,
        entries: &Sparse<Scalar>,
        block: &Block,
        basis: &RootBasis,
        plan: Plan,
    ) -> Result<Scalar> {
        let pair = if plan == Plan::Modular {
            let pairs = entries.map(|value| RootBasis::integer_pair(value).into());
            modular::gaussian_determinant(&pairs, self.context)?.into()
        } else {
            let pairs = entries.map(RootBasis::integer_pair);
            let radicand = basis.only_radicand().expect("one root").clone();
            let narrowest = NarrowestBand::of(&pairs, block);
            by_quadratic_tree(radicand, &narrowest.band(), self.quantity, self.context)?
        };
        Ok(basis.combine(&pair.map(Scalar::from)))
    }
}

/// The product of polynomials whose denominators are 1.
fn product(mut factors: Vec<Scalar>, context: &Context) -> Result<Scalar> {
    factors.retain(|factor| *factor != Scalar::ONE);
    if factors.len() <= 1 || factors.iter().any(Scalar::is_zero) {
        return Ok(factors.into_iter().min_by_key(Scalar::term_count).unwrap_or(Scalar::ONE));
    }
    let profile = Profile::of_rows(factors.chunks(1));
    let terms: f64 = factors.iter().map(|factor| factor.term_count() as f64).product();
    let bound = terms.min(profile.terms()) * profile.term_bytes();
    Budget::on_trial("the expanded product", bound, context, |context| {
        Scalar::polynomial_product(&factors, context)
    })
}

#[cfg(test)]
mod tests {
    use bandex_core::matrix::structure::{Structure, block_of};
    use bandex_reference::check;
    use bandex_reference::strategies::{Index, any, pick, prop_oneof, vec};

    use super::*;

    #[test]
    fn every_algorithm_agrees_with_the_expansion_over_scalars() {
        let [x, y] = ["x", "y"].map(|name| Scalar::symbol(name).unwrap());
        let [i, root] = [-1, 6].map(|radicand| Scalar::from(radicand).sqrt().unwrap());
        let domains = [
            vec![x.clone()],
            vec![x.clone(), y],
            vec![i.clone()],
            vec![root.clone()],
            vec![x, i.clone()],
            vec![i, root],
        ];
        let shape = (prop_oneof![5 => 2..=6usize, 1 => 17..=21usize], pick(&[3usize, 3, 3, 3, 4]));
        let pool = vec((-2..=2i64, any::<Index>(), any::<Index>()), 21 * 4);
        let quantity = pick(&[Quantity::Determinant, Quantity::Permanent]);
        check(
            72,
            (pick(&domains), shape, quantity, pool),
            |(atoms, (order, width), quantity, pool)| {
                let mut entries = Vec::new();
                let places = (0..order).flat_map(|i| (0..width).map(move |k| (i, k)));
                for ((i, offset), (number, chance, atom)) in places.zip(pool) {
                    let mut value = Scalar::from(number);
                    if chance.index(order.max(6) / 3) == 1 {
                        value = value + atom.get(&atoms).clone();
                    }
                    entries.push((i, (i + order + offset - 1) % order, value));
                }
                let entries =
                    Sparse::from_entries(&Scalars::EXACT, (order, order), entries).unwrap();
                let (context, structure) = (&Context::default(), Structure::of(&entries));
                for block in structure.blocks().iter().filter(|block| block.is_square()) {
                    let entries = block_of(&structure.arrange(&entries), block).into_owned();
                    let cost = Cost::of(&entries);
                    let expected =
                        transfer::sweep(&Scalars::EXACT, &entries, quantity, context).unwrap();
                    let mut plans = vec![Plan::Sweep, Plan::Tree];
                    plans.extend((quantity == Quantity::Determinant).then_some(Plan::Elimination));
                    plans.extend((!cost.profile.degrees.is_empty()).then_some(Plan::Interpolation));
                    if quantity == Quantity::Determinant && cost.modular(&entries).is_finite() {
                        plans.push(Plan::Modular);
                    }
                    for plan in plans {
                        let value = Request { quantity, strategy: Strategy::Fastest, context }
                            .polynomial_block(&entries, block, None, &cost, plan);
                        assert_eq!(value.unwrap(), expected, "{plan:?} on {entries:?}");
                    }
                }
            },
        );
    }
}
