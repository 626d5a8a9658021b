//! The operations on a family.

use bandex::families::{self, ProofOptions, Subject};
use bandex::io::Input;
use bandex::{Error, Result};
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::input::{Entry, Evaluator, Target};
use crate::matrix::Matrix;
use crate::work::{Call, run};

#[pyclass(frozen, module = "bandex._native")]
pub struct Family(pub bandex::Family);

impl Family {
    /// The family has its monitor from when it was read.
    fn compute<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(bandex::Family, &Call) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let family = self.0.clone();
        run(py, move |call| job(family.with_limits(call.limits.clone()), call))
    }
}

/// The name of a subject, and its entry or right side if it has one.
type Of = (String, Option<Place>);

#[derive(FromPyObject)]
enum Place {
    Text(String),
    Indices(i64, i64),
}

fn subject((name, place): Of) -> Result<Subject> {
    if let ("solve", Some(Place::Text(right))) = (name.as_str(), &place) {
        return Ok(Subject::Solution(right.clone()));
    }
    let entry = place.map(|place| match place {
        Place::Text(text) => families::Entry::parse(&text),
        Place::Indices(row, column) => Ok(families::Entry::new(row, column)),
    });
    match (name.as_str(), entry.transpose()?) {
        ("cofactor", Some(entry)) => Ok(Subject::Cofactor(entry)),
        ("inv", Some(entry)) => Ok(Subject::InverseEntry(entry)),
        ("inv", None) => Ok(Subject::Inverse),
        ("solve", _) => Err(Error::input("a solution needs a right side: give prove an rhs")),
        ("cofactor", None) => {
            Err(Error::input("a cofactor needs an entry: give entry=(row, column)"))
        }
        (_, Some(_)) => Err(Error::input(
            "entry is for a cofactor or an inverse: give of=\"cofactor\" or \"inv\"",
        )),
        ("per", None) => Ok(Subject::Permanent),
        ("charpoly", None) => Ok(Subject::Charpoly),
        _ => Ok(Subject::Determinant),
    }
}

/// Lines of text, which Python splits again.
fn lines(lines: &[String]) -> Answer {
    lines.join("\n").into()
}

#[pymethods]
impl Family {
    #[new]
    fn new(py: Python<'_>, text: String) -> PyResult<Self> {
        run(py, move |call| bandex::Family::read(Input::Text(&text), &call.reader()).map(Self))
    }

    fn index(&self) -> &str {
        self.0.index()
    }

    fn symbols(&self) -> Vec<String> {
        self.0.symbols()
    }

    fn substitute(&self, py: Python<'_>, values: Vec<(String, Entry)>) -> PyResult<Self> {
        self.compute(py, |family, call| {
            family.substitute(&Evaluator::new(call).assignments(values)?.pairs()).map(Self)
        })
    }

    fn member(&self, py: Python<'_>, index: u64) -> PyResult<Matrix> {
        self.compute(py, move |family, _| family.member(index).map(Matrix))
    }

    fn sequence(
        &self,
        py: Python<'_>,
        of: Of,
        terms: u64,
        target: Option<Target>,
    ) -> PyResult<Answer> {
        self.compute(py, move |family, _| {
            let of = subject(of)?;
            let Some(Target(to)) = target else {
                return Ok(family.sequence_of(&of, terms)?.into());
            };
            Ok(Answer::rounded_vector(family.sequence_rounded(&of, terms, to)?, to))
        })
    }

    /// The fields of `bandex.Formula`, as pairs.
    fn formula(&self, py: Python<'_>, of: Of) -> PyResult<Answer> {
        self.compute(py, move |family, _| {
            let formula = family.formula_of(&subject(of)?)?;
            Ok(Answer::fields([
                ("recurrence", formula.recurrence().to_vec().into()),
                ("holds_from", formula.holds_from().into()),
                ("initial_values", formula.initial_values().to_vec().into()),
                ("generating_function", formula.generating_function().into()),
                ("variable", formula.variable().into()),
                ("closed_form", formula.closed_form().to_string().into()),
                ("closed_form_latex", formula.closed_form().to_latex().into()),
                ("closed_form_from", formula.closed_form().holds_from().into()),
                ("named_form", formula.named_form().map(str::to_owned).into()),
                ("cases", formula.cases().map(<[_]>::to_vec).into()),
                ("_text", formula.to_string().into()),
                ("_latex", formula.to_latex().into()),
            ]))
        })
    }

    /// The fields of `bandex.InverseFormula`, as pairs.
    fn inverse_formula(&self, py: Python<'_>, of: Of) -> PyResult<Answer> {
        self.compute(py, move |family, _| {
            let entry =
                if let Subject::InverseEntry(entry) = subject(of)? { Some(entry) } else { None };
            let formula = family.inverse_formula(entry.as_ref())?;
            Ok(Answer::fields([
                ("closed_form", formula.closed_form().to_owned().into()),
                ("closed_form_from", formula.holds_from().into()),
                ("condition", formula.condition().map(str::to_owned).into()),
                ("determinants", formula.determinants().map(str::to_owned).into()),
                ("_text", formula.to_string().into()),
                ("_latex", formula.to_latex().into()),
            ]))
        })
    }

    fn is_periodic(&self, py: Python<'_>) -> PyResult<bool> {
        self.compute(py, |family, _| Ok(family.is_periodic()))
    }

    /// The fields of `bandex.VaryingFormula`, as pairs.
    fn varying_formula(&self, py: Python<'_>, of: Of) -> PyResult<Answer> {
        self.compute(py, move |family, _| {
            let formula = family.varying_formula(&subject(of)?)?;
            Ok(Answer::fields([
                ("recurrence", lines(formula.recurrence())),
                ("holds_from", formula.holds_from().into()),
                ("initial_values", formula.initial_values().to_vec().into()),
                ("closed_form", formula.product().map(|(text, _)| text.to_owned()).into()),
                ("closed_form_from", formula.product().map(|(_, from)| from).into()),
                ("_text", formula.to_string().into()),
                ("_latex", formula.to_latex().into()),
            ]))
        })
    }

    /// The fields of `bandex.Verdict`, as pairs.
    fn prove(
        &self,
        py: Python<'_>,
        of: Of,
        claim: String,
        indices: (u64, Option<u64>),
        generating_function: bool,
    ) -> PyResult<Answer> {
        self.compute(py, move |family, _| {
            let mut options = ProofOptions::default();
            (options.subject, options.generating_function) = (subject(of)?, generating_function);
            (options.from, options.up_to) = indices;
            let verdict = family.decide(&claim, &options)?;
            let (proof, found) = (verdict.proof(), verdict.counterexample());
            let position: Vec<_> =
                found.iter().flat_map(|found| &found.position).map(u64::to_string).collect();
            Ok(Answer::fields([
                ("counterexample", found.map(|found| found.index).into()),
                ("actual", found.map(|found| found.actual.clone()).into()),
                ("claimed", found.map(|found| found.claimed.clone()).into()),
                (
                    "checked",
                    proof.map(|proof| (*proof.checked.start(), *proof.checked.end())).into(),
                ),
                ("order_bound", proof.map(|proof| proof.order_bound).into()),
                ("checked_to", verdict.checked_to().into()),
                ("certificate", lines(proof.map_or(&[], |proof| &proof.certificate))),
                ("conditions", lines(proof.map_or(&[], |proof| &proof.conditions))),
                ("position", lines(&position)),
                ("stray_symbols", lines(verdict.stray_symbols())),
                ("_text", verdict.to_string().into()),
                ("_latex", verdict.to_latex().into()),
            ]))
        })
    }
}
