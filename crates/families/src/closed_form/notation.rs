//! Recurrences, generating functions and closed forms as text and as LaTeX.

use std::collections::BTreeSet;

use bandex_core::{Context, Domain, Result, Scalar, Scalars};

use super::factored::factored;
use super::named::is_plain;
use super::{ClosedForm, RootSum, Univariate, polynomials};
use crate::modular_image::symbols_in;

/// How a formula is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// What SymPy reads.
    Text,
    /// LaTeX in math mode.
    Latex,
}

/// The first of the `wanted` names that is not taken, or else one with a number.
fn unused_name(wanted: &[&str], taken: &BTreeSet<&str>) -> String {
    let numbered = (0..).map(|number| format!("{}{number}", wanted[0]));
    let mut names = wanted.iter().map(|&name| name.to_owned()).chain(numbered);
    names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}

impl Notation {
    /// A name for the variable of a generating function that is none of the `taken`.
    pub fn series_variable(taken: &BTreeSet<&str>) -> String {
        unused_name(&["x", "z", "t", "w"], taken)
    }

    /// One value.
    pub fn scalar(self, value: &Scalar) -> String {
        match self {
            Self::Text => value.to_string(),
            Self::Latex => value.to_latex(),
        }
    }

    /// A form in the indices, with a positive term first if it has one: `n - j`, not `-j + n`.
    pub(super) fn linear(self, form: &Scalar) -> String {
        let text = self.scalar(form);
        let mut signs = outer_signs(&text).skip_while(|&(_, sign)| sign == '-');
        match signs.next().filter(|_| text.starts_with('-')) {
            Some((plus, _)) => {
                let end = signs.next().map_or(text.len(), |(at, _)| at);
                let [before, term, after] = [&text[1..plus], &text[plus + 1..end], &text[end..]];
                format!("{} - {} {after}", term.trim(), before.trim()).trim_end().to_owned()
            }
            None => text.clone(),
        }
    }

    /// The sum of each coefficient times the factor beside it, which is empty for 1.
    pub fn combination<'a>(self, terms: impl Iterator<Item = (&'a Scalar, String)>) -> String {
        self.sum_of_products(terms.map(|(coefficient, factor)| (self.scalar(coefficient), factor)))
    }

    /// The same, for coefficients that are text already.
    pub(crate) fn sum_of_products(self, terms: impl Iterator<Item = (String, String)>) -> String {
        let terms = terms.filter(|(coefficient, _)| coefficient != "0");
        sum(terms.map(|(coefficient, factor)| self.product(&coefficient, &factor)))
    }

    /// A polynomial in rising powers of the variable.
    pub(super) fn rising(self, coefficients: &[Scalar], variable: &Scalar) -> String {
        let name = self.scalar(variable);
        let powers = (0..).map(|k: usize| match k {
            0 => String::new(),
            _ => self.power(&name, &k.to_string()),
        });
        self.combination(coefficients.iter().zip(powers))
    }

    fn brackets(self, text: &str) -> String {
        match self {
            Self::Text => format!("({text})"),
            Self::Latex => format!("\\left({text}\\right)"),
        }
    }

    pub(super) fn operand(self, text: &str) -> String {
        if is_sum(text) { self.brackets(text) } else { text.to_owned() }
    }

    pub(super) fn product(self, left: &str, right: &str) -> String {
        match (left, right, self) {
            (_, "", _) => left.to_owned(),
            ("1", ..) => right.to_owned(),
            ("-1", ..) => format!("-{right}"),
            (_, _, Self::Text) => format!("{}*{right}", self.operand(left)),
            _ if right.starts_with(|first: char| first.is_ascii_digit()) => {
                format!("{} \\cdot {right}", self.operand(left))
            }
            _ => format!("{} {right}", self.operand(left)),
        }
    }

    /// A fraction.
    pub fn quotient(self, above: &str, below: &str) -> String {
        match self {
            _ if below == "1" => above.to_owned(),
            Self::Text if is_atom(below) || is_call(below) => {
                format!("{}/{below}", self.operand(above))
            }
            Self::Text => format!("{}/({below})", self.operand(above)),
            Self::Latex => format!("\\frac{{{above}}}{{{below}}}"),
        }
    }

    pub(super) fn power(self, base: &str, exponent: &str) -> String {
        let shown =
            if is_atom(base) || is_call(base) { base.to_owned() } else { self.brackets(base) };
        match self {
            _ if base == "1" => String::new(),
            _ if exponent == "1" => shown,
            Self::Text if is_atom(exponent) => format!("{shown}^{exponent}"),
            Self::Text => format!("{shown}^({exponent})"),
            Self::Latex => format!("{shown}^{{{exponent}}}"),
        }
    }

    pub(super) fn root(self, radicand: &Scalar) -> String {
        match self {
            Self::Text => format!("sqrt({radicand})"),
            Self::Latex => format!("\\sqrt{{{}}}", radicand.to_latex()),
        }
    }
}

/// Joins terms that carry their own minus signs.
pub(super) fn sum(terms: impl Iterator<Item = String>) -> String {
    let join = |sum: String, term: String| match term.strip_prefix('-') {
        Some(rest) => sum + " - " + rest.trim_start(),
        None => sum + " + " + &term,
    };
    terms.reduce(join).unwrap_or_else(|| "0".into())
}

fn is_sum(text: &str) -> bool {
    outer_signs(text).next().is_some()
}

/// The signs outside all brackets, other than at the front.
fn outer_signs(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    text.char_indices().filter(move |&(at, character)| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        depth == 0 && at > 0 && "+-".contains(character)
    })
}

/// Whether the text is one function with its arguments.
fn is_call(text: &str) -> bool {
    let Some((name, arguments)) = text.split_once('(') else { return false };
    let mut depth = 1;
    let close = arguments.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    });
    name.chars().all(|c| c.is_alphabetic() || c == '_') && close == arguments.len().checked_sub(1)
}

/// Whether the text is one name or one natural number.
fn is_atom(text: &str) -> bool {
    text.strip_prefix('\\').unwrap_or(text).chars().all(char::is_alphanumeric)
}

impl ClosedForm {
    /// The closed form in the index of this name.
    ///
    /// # Errors
    /// If that is not a name that a symbol may have, or the work is cancelled.
    pub fn write(&self, index: &str, notation: Notation, context: &Context) -> Result<String> {
        let parts: Vec<&RootSum> = self.parts.iter().collect();
        Ok(sum(self.write_parts(&parts, index, notation, context)?.into_iter()))
    }

    pub(super) fn write_parts(
        &self,
        parts: &[&RootSum],
        index: &str,
        notation: Notation,
        context: &Context,
    ) -> Result<Vec<String>> {
        let polynomials = self
            .parts
            .iter()
            .flat_map(|part| part.numerators.iter().chain([&part.roots, &part.denominator]));
        let mut taken = symbols_in(polynomials.flat_map(Univariate::coefficients));
        taken.insert(index);
        let index = Scalar::symbol(index)?;
        let writer = Writer {
            notation,
            exponent: notation.scalar(&(&index - &self.shift.into())),
            index,
            root: Scalar::symbol(&unused_name(&["r", "z", "w"], &taken))?,
        };
        let terms = parts.iter().map(|part| writer.terms(part, context));
        Ok(terms.collect::<Result<Vec<_>>>()?.concat())
    }
}

struct Writer {
    notation: Notation,
    index: Scalar,
    exponent: String,
    root: Scalar,
}

impl Writer {
    fn terms(&self, part: &RootSum, context: &Context) -> Result<Vec<String>> {
        let notation = self.notation;
        // The numerator's coefficient of each power of the root, as a polynomial in the index.
        let weights: Vec<Scalar> = (0..part.roots.coefficients().len() - 1)
            .map(|power| {
                let row = part.numerators.iter().map(|n| polynomials().coefficient(n, power));
                Scalar::from_coefficients(&row.collect::<Vec<_>>(), &self.index)
            })
            .collect();
        Ok(match (part.roots.coefficients(), weights.as_slice()) {
            ([c, _], [weight]) => {
                let has_index = part.numerators.len() > 1 && is_plain(weight);
                let product = if has_index { factored(weight, context)? } else { None };
                // A lone minus sign is no factor worth its brackets.
                let product = product.filter(|it| {
                    it.constant != -Scalar::ONE
                        || it.factors.iter().map(|factor| factor.1.abs()).sum::<i64>() > 1
                });
                let weight = match (product, notation) {
                    (Some(product), Notation::Text) => product.to_string(),
                    (Some(product), Notation::Latex) => product.to_latex(),
                    (None, _) => notation.scalar(weight),
                };
                vec![self.term(&weight, &notation.scalar(&-c))]
            }
            ([c, b, _], [even, odd]) => self.conjugates([c, b], [even, odd]),
            _ => vec![self.root_sum(part, &weights)],
        })
    }

    fn term(&self, weight: &str, base: &str) -> String {
        self.notation.product(weight, &self.notation.power(base, &self.exponent))
    }

    /// `(even + odd r) r^n` at the two roots of `r^2 + b r + c`.
    fn conjugates(&self, [c, b]: [&Scalar; 2], [even, odd]: [&Scalar; 2]) -> Vec<String> {
        let half = |value: &Scalar| Scalars::EXACT.divide_exact(value, &2.into());
        let middle = -half(b);
        // The roots are middle ± step sqrt(radicand), with the halving where it adds no fraction.
        let reduced = &middle * &middle - c.clone();
        let (step, radicand) = if reduced.denominator() == c.denominator() {
            (Scalar::ONE, reduced)
        } else {
            (half(&Scalar::ONE), reduced * 4.into())
        };
        let surd = |plain: &Scalar, multiple: &Scalar| {
            let terms = [(plain, String::new()), (multiple, self.notation.root(&radicand))];
            self.notation.combination(terms.into_iter())
        };
        let plain = even + &(odd * &middle);
        let term = |step: Scalar| self.term(&surd(&plain, &(odd * &step)), &surd(&middle, &step));
        vec![term(step.clone()), term(-step)]
    }

    fn root_sum(&self, part: &RootSum, weights: &[Scalar]) -> String {
        let notation = self.notation;
        let [above, below, roots] =
            [weights, part.denominator.coefficients(), part.roots.coefficients()]
                .map(|coefficients| Scalar::from_coefficients(coefficients, &self.root));
        let (above, below) =
            (above.numerator() * below.denominator(), below.numerator() * above.denominator());
        let [above, below, roots, root] =
            [&above, &below, &roots.numerator(), &self.root].map(|value| notation.scalar(value));
        let summand = notation.quotient(&self.term(&above, &root), &below);
        match notation {
            Notation::Text => format!("RootSum({roots}, Lambda({root}, {summand}), {root})"),
            Notation::Latex => format!("\\sum_{{{root} \\,:\\, {roots} = 0}} {summand}"),
        }
    }
}
