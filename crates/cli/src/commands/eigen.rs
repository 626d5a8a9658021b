//! `eig`, `svd` and `inertia`.

use std::ops::Range;

use bandex::io::{Format, Output};
use bandex::{Algebraic, EigenOptions, Eigenpairs, Rounding, Scalar, Selection};
use clap::Args;

use crate::answer::{Answer, Prose, Values};
use crate::destination::{DOCUMENT_FORMATS, chosen_format};
use crate::failure::{Failure, Result};
use crate::job::Job;
use crate::options::{Operand, values};
use crate::session::{Session, within};

pub const EIG_EXAMPLES: &str = "\
The values come by rising real part and then imaginary part, with multiplicity.

Examples:
  bandex eig '[2 1; 1 3]' --digits 30
  bandex eig 'tridiag(-1, 2, -1, n=10^12)' --index 1..3
  bandex eig 'band(-1, 1, 1, 1, 1, n=8, lower=1)'
  bandex eig 'tridiag(-1, 2, -1, n=5)' --interval 1,3 --vectors
  bandex eig 'tridiag(b, a, b, n=4)'";

pub const SVD_EXAMPLES: &str = "\
Examples:
  bandex svd '[1 2 0; 0 3 -1]'
  bandex svd 'tridiag(0, 1, 2, n=100)' --index 100 --digits 20";

pub const INERTIA_EXAMPLES: &str = "\
Examples:
  bandex inertia '[0 1; 1 0]'
  bandex inertia 'tridiag(-1, 2, -1, n=999999)' --shift 2 --format json";

const FEWER: &str = "--index I..J or --interval A,B gives only some of them";

/// Which values are wanted, and how they are rounded.
#[derive(Args)]
struct Wanted {
    /// Only value I, or values I to J, counted from 1: eigenvalues from the least, singular values from the largest
    #[arg(long, value_name = "I[..J]", value_parser = values::indices, allow_negative_numbers = true)]
    index: Option<Range<u64>>,

    /// Only the values with A < value <= B, decided exactly; an end may be -inf or inf
    #[arg(long, value_name = "A,B", value_parser = values::ends, allow_hyphen_values = true)]
    #[arg(conflicts_with = "index")]
    interval: Option<(String, String)>,

    /// Round correctly to N significant digits
    #[arg(long, value_name = "N", value_parser = values::digits, allow_negative_numbers = true)]
    #[arg(conflicts_with = "round")]
    digits: Option<Rounding>,

    /// Round correctly to a float type [default: f64]
    #[arg(long, value_name = "TYPE")]
    #[arg(value_parser = values::one_of::<Rounding>(Rounding::FLOAT_NAMES))]
    round: Option<Rounding>,
}

impl Wanted {
    fn rounding(&self) -> Option<Rounding> {
        self.digits.or(self.round)
    }

    fn options(&self, session: &Session) -> Result<EigenOptions> {
        let end =
            |text: &str, infinities: &[&str]| match infinities.contains(&&*text.to_lowercase()) {
                true => Ok(None),
                false => session.reader().scalar(text).map(Some).map_err(within("--interval")),
            };
        let selection = match (&self.index, &self.interval) {
            (Some(indices), _) => Selection::Indices(indices.clone()),
            (_, Some((low, high))) => Selection::Interval(
                end(low, &["-inf", "-infinity", "-oo"])?,
                end(high, &["inf", "+inf", "infinity", "oo"])?,
            ),
            _ => Selection::All,
        };
        let rounding = self.rounding().unwrap_or(Rounding::F64);
        Ok(EigenOptions::default().with_selection(selection).with_rounding(rounding))
    }
}

#[derive(Args)]
pub struct Eig {
    #[command(flatten)]
    operand: Operand,

    /// Give the unit eigenvectors of a Hermitian matrix too, one to a row. The formats npy, mtx and
    /// csv hold the vectors alone, one to a column
    #[arg(long)]
    vectors: bool,

    /// Give rationals, square roots and roots of irreducible polynomials; implied by symbols
    #[arg(long, conflicts_with_all = ["vectors", "round", "digits"])]
    exact: bool,

    #[command(flatten)]
    wanted: Wanted,
}

impl Job for Eig {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let a = session.matrix(&self.operand, None)?;
        let (options, format) = (self.wanted.options(session)?, chosen_format(session.common)?);
        session.start_computing()?;
        if self.vectors {
            return Ok(with_vectors(a.eigenvectors(&options)?, a.shape().0, format));
        }
        if self.exact || self.wanted.rounding().is_none() && !a.symbols().is_empty() {
            return exactly(&a.exact_eigenvalues(&options.selection)?, format);
        }
        Ok(Answer::rounded(Values::List(a.eigenvalues(&options)?)))
    }

    fn smaller_result(&self) -> Option<&'static str> {
        self.vectors.then_some(FEWER)
    }
}

fn holds_one_array(format: Format) -> bool {
    !DOCUMENT_FORMATS.contains(&format)
}

fn with_vectors(
    Eigenpairs { values, vectors, .. }: Eigenpairs,
    order: u64,
    format: Format,
) -> Answer {
    if holds_one_array(format) {
        let row = |i: usize| vectors.iter().map(move |vector| &vector[i]);
        return Answer::new(Output::rows((0..order as usize).map(row)));
    }
    let parts = [("values", Output::vector(values)), ("vectors", Output::rows(vectors))];
    Answer::new(Output::record(parts))
}

fn exactly(values: &[Algebraic], format: Format) -> Result<Answer> {
    if let Some(scalars) = values.iter().map(Algebraic::as_scalar).collect::<Option<Vec<&Scalar>>>()
    {
        return Ok(Answer::new(Output::vector(scalars)));
    }
    if holds_one_array(format) {
        return Err(Failure::usage(format!(
            "the format {format} cannot hold roots of polynomials"
        ))
        .help("choose from text, json, latex"));
    }
    let mut answer =
        Answer::new(Output::list(values.iter().map(|it| Output::text(it.to_string()))));
    if format == Format::Latex {
        let rows = values.iter().map(Algebraic::to_latex).collect::<Vec<_>>().join(" \\\\\n");
        let text = format!("\\left(\\begin{{array}}{{r}}\n{rows}\n\\end{{array}}\\right)");
        answer.prose = Some(Prose { text, latex: None });
    }
    Ok(answer)
}

#[derive(Args)]
pub struct Svd {
    #[command(flatten)]
    operand: Operand,
    #[command(flatten)]
    wanted: Wanted,
}

impl Job for Svd {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let a = session.matrix(&self.operand, None)?;
        let options = self.wanted.options(session)?;
        session.start_computing()?;
        Ok(Answer::rounded(Values::List(a.singular_values(&options)?)))
    }
}

#[derive(Args)]
pub struct Inertia {
    #[command(flatten)]
    operand: Operand,

    /// Count for A - S I: the eigenvalues below, at and above S
    #[arg(long, value_name = "S", default_value = "0")]
    #[arg(allow_hyphen_values = true, value_parser = values::expression)]
    shift: String,
}

impl Job for Inertia {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let a = session.matrix(&self.operand, None)?;
        let shift = session.reader().scalar(&self.shift).map_err(within("--shift"))?;
        session.start_computing()?;
        let bandex::Inertia { negative, zero, positive, .. } = a.inertia(shift)?;
        let counts = [("negative", negative), ("zero", zero), ("positive", positive)];
        Ok(Answer::new(match holds_one_array(chosen_format(session.common)?) {
            true => Output::vector(counts.map(|(_, count)| Scalar::from(count))),
            false => Output::record(counts.map(|(name, count)| (name, Output::integer(count)))),
        }))
    }
}
