//! Numerals, names, calls and brackets.

use bandex_core::formula::{Formula, Function, Series};
use bandex_core::{Remedy, Result, Scalar};

use super::expression::is_superscript;
use super::{EXPONENT_LETTERS, Parser, Spacing};
use crate::fault::{Advice, Span, quoted};
use crate::number::{Numeral, is_spaced_exponent};
use crate::placeholder::placeholder;
use crate::settings::Use;

/// Calls that other programs print around one number.
const CASTS: [&str; 12] = [
    "S",
    "Integer",
    "int8",
    "int16",
    "int32",
    "int64",
    "uint64",
    "float32",
    "float64",
    "complex64",
    "complex128",
    "mpz",
];
const RATIOS: [&str; 4] = ["Rational", "Fraction", "mpq", "fmpq"];

/// The names that SymPy and Mathematica have for some functions.
const ALIASES: [(&str, Function); 6] = [
    ("ceiling", Function::Ceil),
    ("RisingFactorial", Function::Pochhammer),
    ("assoc_laguerre", Function::Laguerre),
    ("LaguerreL", Function::Laguerre),
    ("LegendreP", Function::Legendre),
    ("HermiteH", Function::Hermite),
];

/// Whether a symbol of this name must be written `symbol(name)` to be read as one.
pub(crate) fn is_reserved(name: &str) -> bool {
    placeholder(name).is_some()
}

impl<'a> Parser<'a> {
    pub(super) fn atom(&mut self) -> Result<Formula> {
        let start = self.at;
        if let Some(number) = self.number()? {
            return Ok(number);
        }
        if let Some(constant) = self.maxima_constant()? {
            return Ok(constant);
        }
        if self.eat("(") {
            return self.bracketed(")");
        }
        if self.eat("√") {
            let radicand = self.nested(self.spacing, Self::atom)?;
            return self.fold(Formula::Call(Function::Sqrt, vec![radicand]), start);
        }
        let _ = ["np.", "numpy.", "sympy.", "sp.", "math."].iter().any(|prefix| self.eat(prefix));
        let Some(name) = self.name() else {
            return Err(self.expected("a number or an expression"));
        };
        if let Some(member) = self.member(name)? {
            Ok(member)
        } else if let Some(root) = self.root(name, start)? {
            Ok(root)
        } else if let Some(stem) = name.strip_suffix('_')
            && let Some(pair) = ["()", "{}"].into_iter().find(|pair| self.eat(&pair[..1]))
        {
            let subscripts = self.call_arguments(&pair[1..])?;
            self.indexed(stem, subscripts, start..self.at)
        } else if self.eat("(") {
            self.call(name, start, ")")
        } else if self.eat("[") {
            self.call(name, start, "]")
        } else if let Some((stem, subscripts)) = self.split_subscripts(name) {
            self.indexed(stem, subscripts, start..self.at)
        } else {
            self.named(name, start..self.at)
        }
    }

    /// What stands between an opening bracket, already taken, and `close`.
    pub(super) fn bracketed(&mut self, close: &str) -> Result<Formula> {
        let inner = self.nested(self.inner_spacing(), Self::expression)?;
        self.expect(close).map(|()| inner)
    }

    /// One or more arguments, and the closing bracket.
    fn call_arguments(&mut self, close: &str) -> Result<Vec<Formula>> {
        let mut arguments = vec![self.bracketed("")?];
        while self.accept(",") {
            arguments.push(self.bracketed("")?);
        }
        self.expect(close).map(|()| arguments)
    }

    pub(super) fn inner_spacing(&self) -> Spacing {
        if self.spacing == Spacing::Multiplies { Spacing::Multiplies } else { Spacing::Ignored }
    }

    pub(super) fn name(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let continues = |c: char| c == '_' || c.is_alphanumeric() && !is_superscript(c);
        let length = rest.find(|c| !continues(c)).unwrap_or(rest.len());
        rest.starts_with(char::is_alphabetic).then(|| {
            self.at += length;
            &rest[..length]
        })
    }

    /// A numeral, which may be imaginary.
    pub(super) fn number(&mut self) -> Result<Option<Formula>> {
        let start = self.at;
        let Some(mut numeral) = Numeral::scan(self.rest()) else { return Ok(None) };
        if self.spacing != Spacing::Multiplies {
            numeral = numeral.with_f32_exponent(self.rest());
        }
        self.at += numeral.length;
        if is_spaced_exponent(&self.text[start..self.at], self.rest()) {
            let error = self.fault(start..self.at + 2, "this E may start an exponent or a symbol");
            return Err(error.help("take out the space, or put `,` or `*` in its place"));
        }
        let value = self.numeral_value(numeral, false);
        let value = value.map_err(|error| error.within(self.text, start..self.at))?;
        let after_digits = self.at;
        let written = &self.text[start..self.at];
        let has_fortran_letter =
            written.contains(['d', 'D', 'Q']) && !written.contains(['.', 'x', 'X']);
        if self.spacing == Spacing::Multiplies && has_fortran_letter {
            let message = format!("{} may be one number, or hold a symbol", quoted(written));
            return Err(self.fault(start..self.at, message).help("put a space before the letter"));
        }
        if self.spacing == Spacing::Multiplies
            && let Some(letter) = EXPONENT_LETTERS.iter().position(|known| written.contains(known))
        {
            self.letter_e[letter].1.get_or_insert(start..self.at);
        }
        match self.name() {
            Some(letter @ ("i" | "j" | "im" | "I" | "J")) => {
                if self.variables.contains(&letter) {
                    let written = quoted(&self.text[start..self.at]);
                    let error = self.fault(start..self.at, format!("{written} is ambiguous here"));
                    return Err(error.help(format!(
                        "write `*{letter}` for the index, `*I` for the imaginary unit"
                    )));
                }
                if let Some(letter) = ["i", "j"].iter().position(|known| *known == letter) {
                    self.letter_i[letter].1.get_or_insert(start..self.at);
                }
                return Ok(Some(Formula::Constant(value * Scalar::imaginary_unit())));
            }
            Some(name) if self.spacing != Spacing::Multiplies => {
                let example = match self.variables.contains(&name) {
                    true => format!("{written}*{name}"),
                    false => "2*x".into(),
                };
                let written = quoted(&self.text[start..self.at]);
                let error = self.fault(start..self.at, format!("{written} is not a number"));
                return Err(
                    error.help(format!("a product needs `*` between its factors, as in {example}"))
                );
            }
            _ => self.at = after_digits,
        }
        Ok(Some(Formula::Constant(value)))
    }

    /// What a name stands for.
    pub(super) fn named(&mut self, name: &str, span: Span) -> Result<Formula> {
        if self.variables.contains(&name) {
            return Ok(Formula::Variable(name.into()));
        }
        if matches!(name, "I" | "im") {
            return Ok(Formula::Constant(Scalar::imaginary_unit()));
        }
        if placeholder(name).is_some() {
            return Err(self.fault(span, format!("`{name}` is not a finite number")));
        }
        if self.in_band && name == "n" {
            let error = self.fault(span, "n is the order of the band, and has no value here");
            return Err(error.help("a diagonal that depends on n is written `i -> formula`"));
        }
        if let Some(letter) = ["i", "j"].iter().position(|known| *known == name) {
            self.letter_i[letter].0.get_or_insert(span.clone());
        }
        if let Some(letter) = EXPONENT_LETTERS.iter().position(|known| *known == name) {
            self.letter_e[letter].0.get_or_insert(span.clone());
        }
        if name.ends_with("_n") {
            self.bare_names.insert(name.into());
        }
        self.symbol(name, span)
    }

    /// The symbol of this name, if it can be one.
    pub(super) fn check_name(&self, name: &str, span: Span) -> Result<Scalar> {
        if self.settings.guessed_code_page && !name.is_ascii() {
            let error = self.fault(span, "this name is in an unknown code page");
            return Err(error.help("save the file as UTF-8"));
        }
        Scalar::symbol(name).map_err(|error| error.within(self.text, span))
    }

    pub(super) fn symbol(&mut self, name: &str, span: Span) -> Result<Formula> {
        if let Some((_, value)) = self.settings.values.iter().find(|(known, _)| known == name) {
            self.settings.usage.note(Use::Value(name.into()));
            return Ok(Formula::Constant(value.clone()));
        }
        let symbol = self.check_name(name, span)?;
        if !self.symbols.contains(name) {
            self.symbols.insert(name.into());
        }
        Ok(Formula::Constant(symbol))
    }

    /// A call whose opening bracket is taken.
    fn call(&mut self, name: &str, start: usize, close: &str) -> Result<Formula> {
        if name == "symbol" {
            let name = self.name().ok_or_else(|| self.expected("a name"))?;
            return self.expect(close).and_then(|()| self.symbol(name, start..self.at));
        }
        // Mathematica and MATLAB spell `chebyshev_t` as `ChebyshevT` and `chebyshevT`.
        let same =
            |known: &str| known.replace('_', "").eq_ignore_ascii_case(&name.replace('_', ""));
        if same("if") {
            return self.branches(start, close);
        } else if same("sum") {
            return self.series(Series::Sum, start, close);
        } else if same("prod") || same("product") {
            return self.series(Series::Product, start, close);
        }
        let names = Function::ALL.iter().map(|&function| (function.name(), function));
        let function =
            names.clone().chain(ALIASES).find(|known| same(known.0)).map(|known| known.1);
        let is_complex = name.eq_ignore_ascii_case("complex");
        // Mathematica's own functions, such as `Log[2]` and `N[2]`, start with a capital.
        let is_foreign = name.starts_with(|c: char| c.is_ascii_uppercase())
            && (name.len() > 1 || name == "N" && self.spacing == Spacing::Multiplies);
        let arity = match function {
            Some(_) => 0,
            None if close == "]" && !is_foreign && !is_complex => {
                let subscripts = self.call_arguments(close)?;
                return self.indexed(name, subscripts, start..self.at);
            }
            None if CASTS.contains(&name) => 1,
            None if RATIOS.contains(&name) || is_complex => 2,
            None => {
                let names = names.map(|known| known.0).collect::<Vec<_>>().join(", ");
                let error = self
                    .fault(start..self.at - 1, format!("there is no function {}", quoted(name)));
                return Err(error.help(match close {
                    "]" => format!("write {name}_(i) for an indexed symbol"),
                    _ => format!("a product needs `*`; the functions are {names}, sum, prod, if"),
                }));
            }
        };
        // `Mod(a, b)` is a residue class in PARI, so it is not taken for the remainder.
        if name == "Mod" && close == ")" && self.variables.is_empty() {
            let error = self.fault(start..self.at - 1, "`Mod(a, p)` may be a residue class");
            return Err(error.with_remedy(Remedy::ModulusApart));
        }
        let mut arguments = Vec::with_capacity(arity);
        for left in (0..arity).rev() {
            arguments.push(self.bracketed(if left == 0 { close } else { "," })?);
        }
        if let Some(function) = function {
            let arguments = self.call_arguments(close)?;
            let counted = function.check_arity(arguments.len());
            counted.map_err(|error| error.within(self.text, start..self.at))?;
            return self.fold(Formula::Call(function, arguments), start);
        }
        let last = arguments.pop().expect("every call has an argument");
        let Some(first) = arguments.pop() else {
            let truncates = name.contains("nt") || name == "mpz";
            if truncates && !matches!(&last, Formula::Constant(value) if value.is_integer()) {
                return Err(self.fault(start..self.at, format!("{name} needs an integer here")));
            }
            return Ok(last);
        };
        let formula = if is_complex {
            let unit = Formula::Constant(Scalar::imaginary_unit());
            Formula::Sum(vec![first, self.fold(Formula::Product(vec![last, unit]), start)?])
        } else {
            Formula::Product(vec![first, self.fold(Formula::Reciprocal(last.into()), start)?])
        };
        self.fold(formula, start)
    }
}
