//! What [`Family::formula`](super::Family::formula) finds.

use std::fmt;

use bandex_core::Context;
use bandex_families::{Cases, Derivation, Notation, write_series};

use crate::latex::aligned;
use crate::{Matrix, Result, Scalar};

/// The values D(1), D(2), ... of a family as a recurrence, a generating function and a closed form.
///
/// It displays as lines of text, with no final newline.
#[derive(Clone, Debug)]
pub struct FamilyFormula {
    derivation: Derivation,
    /// As text and as LaTeX, like `named`.
    series: [String; 2],
    named: Option<[String; 2]>,
    cases: Option<Cases>,
    index: Scalar,
    variable: Scalar,
    closed_form: ClosedForm,
}

impl FamilyFormula {
    /// `exact` is the derivation without the modulus, if there is one.
    pub(super) fn new(
        derivation: Derivation,
        exact: Option<Derivation>,
        (symbols, index): (&[String], &str),
        settings: &Matrix,
    ) -> Result<Self> {
        let (context, is_exact) = (&settings.context, exact.is_none());
        let exact = exact.as_ref().unwrap_or(&derivation);
        let form = bandex_families::ClosedForm::of(exact, context)?;
        let text = form.write(index, Notation::Text, context)?;
        let latex = form.write(index, Notation::Latex, context)?;
        let cases = Cases::of(exact, context)?;
        let taken = symbols.iter().map(String::as_str).chain([index]).collect();
        let variable = Scalar::symbol(&Notation::series_variable(&taken))?;
        let series = derivation.generating_function(&settings.field);
        Ok(Self {
            series: write_series(&series, &variable, is_exact, context)?,
            named: if cases.is_some() { None } else { form.write_named(index, context)? },
            cases,
            derivation,
            index: Scalar::symbol(index)?,
            variable,
            closed_form: ClosedForm { form, text, latex, context: context.clone() },
        })
    }

    /// c1 to cr in the shortest recurrence D(n) = c1 D(n - 1) + ... + cr D(n - r). It is empty if
    /// the values end in zeros.
    pub fn recurrence(&self) -> &[Scalar] {
        &self.derivation.coefficients
    }

    /// The least index from which the recurrence holds and uses no value before D(1).
    pub fn holds_from(&self) -> u64 {
        self.derivation.initial.len() as u64
    }

    /// D(1), D(2), ... up to where the recurrence takes over.
    pub fn initial_values(&self) -> &[Scalar] {
        &self.derivation.initial[1..]
    }

    /// The bound on the order of the recurrence that the derivation rests on.
    pub fn order_bound(&self) -> u64 {
        self.derivation.bound.stride * self.derivation.bound.order
    }

    /// The sum of D(n) x^n from n = 0, in lowest terms and factored, as text that SymPy, PARI and
    /// bandex read.
    ///
    /// D(0) is the value of the member 0: 1 for the empty matrix, and 0 if its order is negative.
    pub fn generating_function(&self) -> String {
        self.series[0].clone()
    }

    /// The variable of the generating function: `x`, unless the family uses that name.
    pub fn variable(&self) -> String {
        self.variable.to_string()
    }

    /// The values as polynomials times powers.
    pub fn closed_form(&self) -> &ClosedForm {
        &self.closed_form
    }

    /// The closed form by Fibonacci, Lucas or Pell numbers or Chebyshev polynomials, if one of them
    /// fits: `fibonacci(2*n + 2)`, say. It holds from the same index, and `prove` reads it.
    pub fn named_form(&self) -> Option<&str> {
        self.named.as_ref().map(|[text, _]| text.as_str())
    }

    /// The values for n mod p = 0, 1, ..., p - 1, if they repeat with a period p from 2 to 60.
    /// They hold from the same index as the closed form.
    pub fn cases(&self) -> Option<&[Scalar]> {
        self.cases.as_ref().map(|cases| cases.values.as_slice())
    }

    /// The cases, the named form or the closed form, as text and as LaTeX, and its first index.
    pub(super) fn simplest_form(&self) -> ([String; 2], u64) {
        let closed = &self.closed_form;
        let write = |cases: &Cases| {
            [Notation::Text, Notation::Latex].map(|it| cases.write(&self.index, it))
        };
        let forms = self.cases.as_ref().map(write).or_else(|| self.named.clone());
        (forms.unwrap_or_else(|| [closed.text.clone(), closed.latex.clone()]), closed.holds_from())
    }

    /// All of it as an `aligned` environment, for math mode.
    pub fn to_latex(&self) -> String {
        let notation = Notation::Latex;
        let [index, variable] = [&self.index, &self.variable].map(Scalar::to_latex);
        let from = |first: u64| format!(" \\quad ({index} \\ge {first})");
        let mut lines =
            vec![format!("D({index}) &= {}{}", self.right_side(notation), from(self.holds_from()))];
        lines.extend(
            initial_line(self.initial_values(), notation).map(|line| line.replacen('=', "&=", 1)),
        );
        lines.push(format!(
            "\\sum_{{{index} \\ge 0}} D({index}) {variable}^{{{index}}} &= {}",
            self.series[1]
        ));
        let closed = &self.closed_form;
        lines.push(format!("D({index}) &= {}{}", closed.latex, from(closed.holds_from())));
        let named = self.named.iter().map(|[_, latex]| latex.clone());
        for form in named.chain(self.cases.iter().map(|cases| cases.write(&self.index, notation))) {
            lines.push(format!("D({index}) &= {form}{}", from(closed.holds_from())));
        }
        aligned(lines)
    }

    /// The recurrence with its first index, and the values before that, if there are any.
    pub(super) fn definition(&self) -> (String, Option<String>) {
        let (index, right, from) =
            (&self.index, self.right_side(Notation::Text), self.holds_from());
        (
            format!("D({index}) = {right} for {index} >= {from}"),
            initial_line(self.initial_values(), Notation::Text),
        )
    }

    fn right_side(&self, notation: Notation) -> String {
        let index = notation.scalar(&self.index);
        let earlier = (1..).map(|back| format!("D({index} - {back})"));
        notation.combination(self.recurrence().iter().zip(earlier))
    }
}

/// `D(1) = ..., D(2) = ...`, unless there is no value.
pub(super) fn initial_line(values: &[Scalar], notation: Notation) -> Option<String> {
    let equations =
        (1..).zip(values).map(|(index, value)| format!("D({index}) = {}", notation.scalar(value)));
    let separator = if notation == Notation::Latex { ", \\quad " } else { ", " };
    Some(equations.collect::<Vec<_>>().join(separator)).filter(|line| !line.is_empty())
}

impl fmt::Display for FamilyFormula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (index, closed) = (&self.index, &self.closed_form);
        let (recurrence, initial_values) = self.definition();
        writeln!(f, "recurrence: {recurrence}")?;
        if let Some(line) = initial_values {
            writeln!(f, "initial values: {line}")?;
        }
        writeln!(f, "generating function: {}", self.generating_function())?;
        let range = format!("for {index} >= {}", closed.holds_from());
        write!(f, "closed form: D({index}) = {closed} {range}")?;
        if let Some(named) = self.named_form() {
            write!(f, "\nnamed form: D({index}) = {named} {range}")?;
        }
        if let Some(cases) = &self.cases {
            write!(f, "\ncases: D({index}) = {} {range}", cases.write(index, Notation::Text))?;
        }
        Ok(())
    }
}

/// A family's values as polynomials in the index times powers.
///
/// It displays as an expression that SymPy reads. The roots of a quadratic are written with `sqrt`,
/// and any others as `RootSum(polynomial, Lambda(r, summand), r)`. With symbols, it holds for those
/// values of them at which no denominator vanishes.
#[derive(Clone, Debug)]
pub struct ClosedForm {
    form: bandex_families::ClosedForm,
    text: String,
    latex: String,
    context: Context,
}

impl ClosedForm {
    /// The least index, from 1 on, from which it gives every value.
    pub fn holds_from(&self) -> u64 {
        self.form.from
    }

    /// Its exact value at an index. Sums over roots are taken without finding the roots.
    ///
    /// # Errors
    /// If the index is below [`holds_from`](Self::holds_from), or the value is too large.
    pub fn evaluate(&self, index: u64) -> Result<Scalar> {
        self.form.evaluate(index, &self.context)
    }

    /// The expression for math mode.
    pub fn to_latex(&self) -> String {
        self.latex.clone()
    }
}

impl fmt::Display for ClosedForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
