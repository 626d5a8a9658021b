//! The intermediate values of a paper's method, ready to print.

use std::fmt;

use bandex_core::polynomial::{Polynomial, RationalFunction};
use bandex_papers::{Record, Trace};
use serde_json::Value as Json;

use crate::{Result, Scalar, latex};

/// The intermediate values of a paper's method, in the paper's notation and order.
///
/// `Display` gives them as text, with one name to a line. A list counts from 1, as in the papers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Steps {
    /// The choices that the method made, in words.
    pub remarks: Vec<String>,
    /// The named values.
    pub steps: Vec<Step>,
}

/// One named value, list or matrix of [`Steps`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The name, such as `e`, `gamma` or `T^-1`. It is also the key in JSON.
    pub name: String,
    /// What the name stands for.
    pub record: Record<Value>,
}

/// One value of [`Steps`]. `Display` gives its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value(Scalar);

impl Value {
    /// The value. It may hold the paper's t as a symbol; with a modulus, its numbers are residues.
    pub fn scalar(&self) -> &Scalar {
        &self.0
    }

    /// The value for LaTeX's math mode.
    pub fn to_latex(&self) -> String {
        self.0.to_latex()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Steps {
    /// What a name stands for.
    pub fn get(&self, name: &str) -> Option<&Record<Value>> {
        self.steps.iter().find(|step| step.name == name).map(|step| &step.record)
    }

    /// One JSON object, with a key for each name and the key `remarks`. Values are strings, and a
    /// matrix is a list of rows.
    pub fn to_json(&self) -> String {
        let list = |values: &[Value]| values.iter().map(Value::to_string).collect::<Json>();
        let field = |step: &Step| {
            let value = step.record.by_shape(
                |size| size.to_string().into(),
                |value| value.to_string().into(),
                list,
                |rows| rows.iter().map(|row| list(row)).collect(),
            );
            (step.name.clone(), value)
        };
        let remarks = ("remarks".to_owned(), self.remarks.clone().into());
        Json::Object(self.steps.iter().map(field).chain([remarks]).collect()).to_string()
    }

    /// An `aligned` environment for LaTeX's math mode, with one name to a line. It needs amsmath.
    pub fn to_latex(&self) -> String {
        let remarks = self.remarks.iter().map(|text| format!("&\\text{{{}}}", latex::words(text)));
        latex::aligned(remarks.chain(self.steps.iter().map(Step::to_latex)))
    }

    pub(super) fn of(trace: &Trace<Scalar>) -> Result<Self> {
        Self::converted(trace, |value| Ok(value.clone()))
    }

    /// Writes the paper's t under the first name that no value of the `input` uses.
    pub(super) fn in_t<'a>(
        trace: &Trace<RationalFunction<Scalar>>,
        input: impl Iterator<Item = &'a Scalar> + Clone,
    ) -> Result<Self> {
        if !trace.is_recording() {
            return Ok(Self::default());
        }
        let names = (0..).map(|i| if i == 0 { "t".to_owned() } else { format!("t_{i}") });
        let is_taken = |name: &str| input.clone().any(|value| value.symbols().contains(&name));
        let name = names.into_iter().find(|name| !is_taken(name)).expect("names never run out");
        let t = Scalar::symbol(&name)?;
        let written =
            |part: &Polynomial<Scalar>| Scalar::from_coefficients(part.coefficients(), &t);
        let mut steps = Self::converted(trace, |value| {
            written(value.numerator()).divide(&written(value.denominator()))
        })?;
        if name != "t" {
            steps
                .remarks
                .push(format!("the input has a symbol t, so the paper's t is called {name}"));
        }
        Ok(steps)
    }

    fn converted<T>(trace: &Trace<T>, convert: impl Fn(&T) -> Result<Scalar>) -> Result<Self> {
        let value =
            |value: &T| trace.context().checkpoint().and_then(|()| convert(value)).map(Value);
        let step = |(name, record): (&str, &Record<T>)| {
            Ok(Step { name: name.to_owned(), record: record.try_map(value)? })
        };
        let steps = trace.records().map(step).collect::<Result<_>>()?;
        Ok(Self { remarks: trace.remarks().to_vec(), steps })
    }
}

impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.remarks.iter().try_for_each(|remark| writeln!(f, "# {remark}"))?;
        self.steps.iter().try_for_each(|step| writeln!(f, "{step}"))
    }
}

/// `name = value`, where a matrix is a literal that bandex reads back, with one row to a line.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |values: &[Value]| format!("[{}]", joined(values, Value::to_string, ", "));
        let new_row = format!(",\n{}", " ".repeat(self.name.len() + " = [".len()));
        let matrix = |rows: &[Vec<Value>]| format!("[{}]", joined(rows, |row| list(row), &new_row));
        let value = self.record.by_shape(|size| size.to_string(), Value::to_string, list, matrix);
        write!(f, "{} = {value}", self.name)
    }
}

impl Step {
    /// `name &= value`, as a line of LaTeX's `aligned` environment.
    pub fn to_latex(&self) -> String {
        let list = |values: &[Value]| {
            format!("\\left[{}\\right]", joined(values, Value::to_latex, ",\\ "))
        };
        // Unlike pmatrix, an array takes more than ten columns.
        let matrix = |rows: &[Vec<Value>]| {
            format!(
                "\\left(\\begin{{array}}{{{}}} {} \\end{{array}}\\right)",
                "c".repeat(rows.first().map_or(0, Vec::len).max(1)),
                joined(rows, |row| joined(row, Value::to_latex, " & "), " \\\\ ")
            )
        };
        let value = self.record.by_shape(|size| size.to_string(), Value::to_latex, list, matrix);
        format!("{} &= {value}", latex_name(&self.name))
    }
}

fn joined<T>(items: &[T], write: impl Fn(&T) -> String, between: &str) -> String {
    items.iter().map(write).collect::<Vec<_>>().join(between)
}

/// A name is a word, perhaps with an argument, and then at most one subscript or exponent.
fn latex_name(name: &str) -> String {
    let (stem, script) = name.split_at(name.find(['_', '^']).unwrap_or(name.len()));
    let (word, argument) = stem.split_at(stem.find([' ', '(']).unwrap_or(stem.len()));
    let word = match word {
        "det" | "alpha" | "beta" | "gamma" | "phi" | "omega" | "Omega" => format!("\\{word}"),
        word if word.len() > 1 => format!("\\mathrm{{{word}}}"),
        letter => letter.to_owned(),
    };
    let script = match script.split_at_checked(1) {
        Some((mark, rest)) => format!("{mark}{{{}}}", rest.trim_matches(['(', ')'])),
        None => String::new(),
    };
    format!("{word}{argument}{script}")
}
