//! A disc for each root of a square-free polynomial, and how it shrinks.

use bandex_core::ball::{Ball, Balls, Dyadic, Magnitude};
use bandex_core::polynomial::square_free::derivative;
use bandex_core::{Context, Error, Limit, Result, Ring, Scalar};
use bandex_kernels::try_map_if;

use super::aberth::{Secular, starting_points};
use super::approximate::Wide;
use super::evaluate::Evaluator;
use super::polynomials::translated;
use crate::arithmetic::tight_ball;
use crate::refine::is_real;

/// Every root is proved within 2 to this power of its node, in units of the node's gap.
const ISOLATION_EXPONENT: i128 = -32;

/// A node that is this near its root, in the same units, is not moved.
const AT_REST_EXPONENT: i128 = -40;

/// A node that is this near, in the same units, has found its root, though not yet provably.
const FOUND_EXPONENT: i128 = -4;

/// A value is wanted to 48 bits, unless its error moves the root by less than 2^-64 of the gap.
const VALUE_EXPONENTS: (i128, i128) = (-48, -64);

/// From this degree on, a round of evaluations takes longer than waking the threads.
pub const THREADED_DEGREE: usize = 24;

/// Refuses a degree whose table of differences is too large. The bounds need a degree below 2^28.
pub fn check_degree(degree: usize, context: &Context) -> Result<()> {
    let what = format!("the search for the roots of a polynomial of degree {degree}");
    context.limits.check_result_bytes(&what, (degree as f64).powi(2) * size_of::<Wide>() as f64)?;
    match degree < 1 << 28 {
        true => Ok(()),
        false => Err(Error::limit(Limit::Scope, format!("{what} is too large"))),
    }
}

/// A monic square-free polynomial of degree 2 or more, without symbols. Its constant term is not 0,
/// so no error bound and no radius is 0.
pub struct SquareFree {
    pub values: Evaluator,
    slopes: Evaluator,
    is_real: bool,
}

/// One root, with what is needed to find it more closely without a look at the others.
#[derive(Clone, Debug)]
pub struct Disc {
    /// It holds the root.
    pub ball: Ball,
    /// At most the distance from the node to any other node.
    pub gap: Magnitude,
    node: Ball,
    /// At least `1 / prod |b_i - b_j|`.
    weight: Magnitude,
    /// The next point to try, before Newton's method takes over.
    proposal: Option<Ball>,
}

/// What one round knows of a node.
struct Row {
    differences: Vec<Wide>,
    gap: Magnitude,
    weight: Magnitude,
    value: Ball,
    /// The level of precision that the value took.
    level: usize,
    correction: Wide,
    /// At least n times the Weierstrass correction.
    radius: Magnitude,
    /// Whether the node is real, and its root seems to be. Values there cost a fraction of others.
    stays_real: bool,
}

impl Row {
    fn is_within(&self, exponent: i128) -> bool {
        self.radius <= self.gap.shifted(exponent)
    }

    /// A step from the node, which keeps it real if it should be.
    fn step(&self, offset: Wide) -> Ball {
        (if self.stays_real { offset.real_part() } else { offset }).to_ball()
    }
}

/// `a - b` for two points, to about 64 bits however close they are.
fn difference(a: &Ball, b: &Ball) -> Ball {
    Balls::new(64).sub(a, b)
}

/// A point near `point + offset`, with no digits far below `resolution`.
fn moved(point: &Ball, offset: &Ball, resolution: Magnitude) -> Ball {
    let bits = (point.abs_up().max(offset.abs_up()).log2() - resolution.log2()).max(0.0) as u64;
    let sum = Balls::new(bits + 16).add(point, offset);
    let kept = |part: &Dyadic| match part.abs_up() < resolution.shifted(-8) {
        true => Dyadic::ZERO,
        false => part.clone(),
    };
    Ball::complex(kept(sum.midpoint().0), kept(sum.midpoint().1), Magnitude::ZERO)
}

fn not_converged() -> Error {
    let message = "the search for the roots of the characteristic polynomial did not converge";
    Error::limit(Limit::Scope, message)
}

impl SquareFree {
    pub fn new(coefficients: Vec<Scalar>) -> Self {
        let slopes = Evaluator::new(derivative(&coefficients));
        Self { is_real: is_real(&coefficients), values: Evaluator::new(coefficients), slopes }
    }

    pub fn degree(&self) -> usize {
        self.values.coefficients.len() - 1
    }

    /// A disc for each root. The search starts from the `estimates`, one for each, or from circles.
    pub fn isolate(&self, estimates: Option<&[Wide]>, context: &Context) -> Result<Vec<Disc>> {
        let degree = self.degree();
        check_degree(degree, context)?;
        let (progress, mut reported) = (context.stage("separating the roots", degree as u64), 0);
        let mut nodes = match estimates {
            Some(estimates) => estimates.iter().map(|point| point.to_ball()).collect(),
            None => self.first_nodes(context)?,
        };
        assert_eq!(nodes.len(), degree);
        let mut values: Vec<Option<Ball>> = vec![None; degree];
        // A node seldom needs fewer bits as it nears its root, so each starts where it last ended.
        // At an estimate the value is tiny, and no level below that of the tolerance would do.
        let mut levels = vec![if estimates.is_some() { usize::MAX } else { 0 }; degree];
        for round in 0..self.most_rounds() {
            let tasks = values.drain(..).enumerate().collect();
            let rows = try_map_if(degree >= THREADED_DEGREE, tasks, |(i, value)| {
                self.row(&nodes, i, value, levels[i], context)
            })?;
            let Some(rows) = rows.into_iter().collect::<Option<Vec<Row>>>() else {
                nodes = nodes.iter().enumerate().map(|(i, node)| nudged(node, i)).collect();
                values.resize(degree, None);
                continue;
            };
            levels = rows.iter().map(|row| row.level).collect();
            let isolated = rows.iter().filter(|row| row.is_within(ISOLATION_EXPONENT)).count();
            progress.advance(isolated.saturating_sub(reported) as u64)?;
            reported = reported.max(isolated);
            if isolated == degree {
                return Ok(nodes.into_iter().zip(rows).map(Disc::new).collect());
            }
            let moving = (0..degree).filter(|&i| !rows[i].is_within(AT_REST_EXPONENT)).collect();
            let secular = Secular {
                differences: rows.iter().map(|row| row.differences.as_slice()).collect(),
                corrections: rows.iter().map(|row| row.correction).collect(),
            };
            let offsets = secular.offsets(moving, context)?;
            for ((node, row), offset) in nodes.iter_mut().zip(rows).zip(offsets) {
                // Wrong estimates may lie on a line of symmetry, which they would never leave.
                let turns = round == 0 && estimates.is_some() && !row.is_within(FOUND_EXPONENT);
                let offset =
                    row.step(if turns { offset * Wide::at_angle(1e-3, 0) } else { offset });
                values.push(offset.is_zero().then_some(row.value));
                if !offset.is_zero() {
                    *node = moved(node, &offset, offset.abs_up().shifted(-48));
                }
            }
        }
        Err(not_converged())
    }

    /// Aberth's iteration is not proved to converge. A round gains some 40 bits on a cluster, and
    /// the discriminant has about as many bits as all the coefficients together.
    fn most_rounds(&self) -> u64 {
        200 + self.values.coefficients.iter().map(Scalar::bytes).sum::<u64>()
    }

    /// Circles around 0, or around the mean of the roots if they are much nearer to that.
    fn first_nodes(&self, context: &Context) -> Result<Vec<Ball>> {
        let (degree, Evaluator { coefficients, sizes, .. }) = (self.degree(), &self.values);
        let mean = -&coefficients[degree - 1].divide(&degree.into())?;
        let smaller = sizes[0].shifted(-(degree as i128));
        let rough_mean = tight_ball(&mean, -64).split().0;
        if mean.is_zero() || self.values.within(&rough_mean, smaller, context)?.abs_down() > smaller
        {
            return Ok(starting_points(sizes).into_iter().map(Wide::to_ball).collect());
        }
        let centred = translated(coefficients, &mean, context)?;
        let sizes: Vec<_> = centred.iter().map(|c| tight_ball(c, -8).abs_up()).collect();
        let offsets: Vec<_> = starting_points(&sizes).into_iter().map(Wide::to_ball).collect();
        let radii = offsets.iter().filter(|offset| !offset.is_zero()).map(Ball::abs_up);
        let resolution = radii.reduce(least).expect("one root at most is the mean").shifted(-48);
        let bits = (rough_mean.abs_up().log2() - resolution.log2()).max(64.0);
        let centre = tight_ball(&mean, -(bits as i128)).split().0;
        Ok(offsets.iter().map(|offset| moved(&centre, offset, resolution)).collect())
    }

    /// `None` if another node coincides with node i. `known` is the value there, if it has not moved.
    fn row(
        &self,
        nodes: &[Ball],
        i: usize,
        known: Option<Ball>,
        level: usize,
        context: &Context,
    ) -> Result<Option<Row>> {
        context.checkpoint()?;
        let mut differences = vec![Wide::from_f64(0.0); nodes.len()];
        let (mut gap, mut weight, mut product) = (None, Magnitude::ONE, Wide::from_f64(1.0));
        for (j, other) in nodes.iter().enumerate().filter(|(j, _)| *j != i) {
            let difference = difference(&nodes[i], other);
            let distance = difference.abs_down();
            if distance.is_zero() {
                return Ok(None);
            }
            gap = Some(gap.map_or(distance, |gap| least(gap, distance)));
            weight = weight.div_up(distance);
            differences[j] = Wide::of(&difference);
            product = product * differences[j];
        }
        let gap = gap.expect("the degree is 2 or more");
        let (relative, tolerance) =
            (VALUE_EXPONENTS.0, gap.shifted(VALUE_EXPONENTS.1).div_up(weight));
        let is_sharp =
            |value: &Ball| value.radius() <= tolerance.max(value.abs_down().shifted(relative));
        let (value, level) = match known.filter(is_sharp) {
            Some(value) => (value, level),
            None => self.values.relative(&nodes[i], (relative, tolerance), level, context)?,
        };
        let radius = value.abs_up().mul_up(weight).mul_up(Magnitude::new(nodes.len() as f64, 0));
        let correction = Wide::of(&value) * product.reciprocal();
        let stays_real =
            self.is_real && nodes[i].is_real() && radius <= gap.shifted(FOUND_EXPONENT);
        Ok(Some(Row { differences, gap, weight, value, level, correction, radius, stays_real }))
    }

    /// Shrinks a disc by Newton's method until its radius is at most `goal`, which is not 0.
    pub fn shrink(&self, disc: &mut Disc, goal: Magnitude, context: &Context) -> Result<()> {
        while disc.ball.radius() > goal {
            let (centre, radius) = disc.ball.clone().split();
            let expected = goal.max(radius.mul_up(radius).div_up(disc.gap)).shifted(-4);
            let tolerance = expected.div_up(disc.weight);
            let proposal = disc.proposal.take();
            let is_newton = proposal.is_none();
            let point = match proposal {
                Some(point) => point,
                None => {
                    let value = self.values.within(&centre, tolerance, context)?.split().0;
                    let slope = self.slopes.within(&centre, tolerance.div_up(radius), context)?;
                    let balls = Balls::new((radius.log2() - expected.log2()) as u64 + 16);
                    let step = balls.divide(&value, &slope.split().0).ok_or_else(not_converged)?;
                    moved(&centre, &step.negated(), expected)
                }
            };
            match self.ball_around(&point, disc, tolerance, context)? {
                Some(ball) if ball.radius() < radius => disc.ball = ball,
                _ if is_newton => return Err(not_converged()),
                _ => {}
            }
        }
        Ok(())
    }

    /// The root is within `2 |p(z)| / prod |b_i - b_j|` of any z that is near enough to its node.
    fn ball_around(
        &self,
        point: &Ball,
        disc: &Disc,
        tolerance: Magnitude,
        context: &Context,
    ) -> Result<Option<Ball>> {
        if difference(point, &disc.node).abs_up() > disc.gap.shifted(ISOLATION_EXPONENT + 1) {
            return Ok(None);
        }
        let value = self.values.within(point, tolerance, context)?;
        Ok(Some(point.clone().widened(value.abs_up().mul_up(disc.weight).shifted(1), false)))
    }
}

impl Disc {
    fn new((node, row): (Ball, Row)) -> Self {
        let step = row.step(-row.correction);
        let proposal = (!step.is_zero()).then(|| moved(&node, &step, step.abs_up().shifted(-48)));
        let ball = node.clone().widened(row.radius, false);
        Self { ball, gap: row.gap, node, weight: row.weight, proposal }
    }

    /// The disc of the conjugate root of a real polynomial, from the conjugate nodes.
    pub fn conjugate(&self) -> Self {
        let (ball, node) = (self.ball.clone().conjugate(), self.node.clone().conjugate());
        Self { ball, node, proposal: self.proposal.clone().map(Ball::conjugate), ..*self }
    }
}

fn least(a: Magnitude, b: Magnitude) -> Magnitude {
    if a < b { a } else { b }
}

/// Moves each node by a step of its own, to part those that coincide.
fn nudged(node: &Ball, index: usize) -> Ball {
    let size = if node.is_zero() { 0 } else { Wide::of(node).exponent() };
    let offset = Wide::at_angle(index as f64, size - 30).to_ball();
    moved(node, &offset, offset.abs_up().shifted(-48))
}
