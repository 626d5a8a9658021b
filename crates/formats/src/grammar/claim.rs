//! Claims about a family: an expression, or an equation in the values of its members.

use bandex_core::formula::{Formula, Function, MEMBER};
use bandex_core::{Result, Scalar};

use super::Parser;
use crate::fault::Advice;

/// A claim as it was read.
#[derive(Clone, Debug)]
pub struct WrittenClaim {
    /// One expression, or the two sides of an equation.
    pub sides: Vec<Formula>,
    /// The k of a closing `for n >= k`.
    pub from: Option<u64>,
    /// What some symbols in the sides stand for.
    pub roots: Vec<WrittenRoot>,
}

/// A symbol that stands for a root.
#[derive(Clone, Debug)]
pub struct WrittenRoot {
    /// Its name.
    pub name: String,
    /// A polynomial in it that vanishes.
    pub polynomial: Scalar,
    /// For a `RootSum`, the symbol whose coefficient is summed over all the roots.
    pub sum: Option<String>,
}

/// What the names of the symbols for roots begin with.
const RESERVED: &str = "ξξ";

impl<'a> Parser<'a> {
    /// The whole text as a claim. An equation calls the members `D`, or by the letter that it
    /// starts with, as the OEIS does in `a(n) = ...`.
    pub fn whole_claim(self, index: &'a str) -> Result<WrittenClaim> {
        self.unless_inequality(|parser| parser.claim(index))
    }

    fn claim(mut self, index: &'a str) -> Result<WrittenClaim> {
        (self.variables, self.roots) = (vec![index, "n"], Some(Vec::new()));
        let is_sign = |place: usize| !self.text[..place].ends_with(['<', '>']);
        if self.outer_characters().any(|(place, byte)| byte == b'=' && is_sign(place)) {
            self.skip_blank();
            let start = self.at;
            let first = self.name().filter(|name| name.chars().count() == 1 && self.eat("("));
            (self.member, self.at) = (first.or(Some("D")), start);
        }
        let mut sides = vec![self.expression()?];
        if self.accept("==") || self.accept("=") {
            sides.push(self.expression()?);
            if !sides.iter().any(Formula::names_member) {
                let error = self.fault(0..self.at, "this equation says nothing of the family");
                return Err(error.help(format!("write D({index}) for the value of a member")));
            }
        }
        let from = self.closing_range(index)?;
        self.finish_claim(sides, from)
    }

    /// Runs `parse`. If that fails on an inequality, the error says so: outside brackets, `<` and
    /// `>` belong only in a closing range.
    fn unless_inequality<T>(self, parse: impl FnOnce(Self) -> Result<T>) -> Result<T> {
        let sign = self.outer_characters().find(|(_, byte)| b"<>,#%".contains(byte));
        let inequality = sign.filter(|&(place, byte)| {
            let before = &self.text[..place];
            b"<>".contains(&byte) && !before.contains("for") && !before.ends_with(['-', '='])
        });
        let inequality = inequality.map(|(place, _)| {
            self.fault(place..place + 1, "inequalities are not proved")
                .help("a claim is a formula, or an equation in the members' values")
        });
        parse(self).map_err(|error| inequality.unwrap_or(error))
    }

    fn finish_claim(mut self, mut sides: Vec<Formula>, from: Option<u64>) -> Result<WrittenClaim> {
        let roots = self.roots.take().unwrap_or_default();
        if !roots.is_empty() && self.symbols.iter().any(|name| name.starts_with(RESERVED)) {
            return Err(
                self.fault(0..self.at, format!("names that begin with {RESERVED} are reserved"))
            );
        }
        for root in roots.iter().filter(|root| root.sum.is_none()) {
            let symbol = Scalar::symbol(&root.name)?;
            let radicand = &symbol.pow(2)? - &root.polynomial;
            sides.iter_mut().for_each(|side| use_root(side, &radicand, &symbol));
        }
        self.finish().map(|()| WrittenClaim { sides, from, roots })
    }

    /// The whole text as an entry of an inverse or a solution, in the index and these `lines`. It may
    /// name the determinants `D(k)`, and may begin with a name for itself, such as `X(i, j) =`.
    pub fn whole_entry_claim(self, index: &'a str, lines: &[&'a str]) -> Result<WrittenClaim> {
        self.unless_inequality(|parser| parser.entry_claim(index, lines))
    }

    fn entry_claim(mut self, index: &'a str, lines: &[&'a str]) -> Result<WrittenClaim> {
        (self.variables, self.member) = ([&[index, "n"], lines].concat(), Some("D"));
        self.roots = Some(Vec::new());
        let is_sign = |place: usize| !self.text[..place].ends_with(['<', '>']);
        let sign = self.outer_characters().find(|&(place, byte)| byte == b'=' && is_sign(place));
        if let Some((place, _)) = sign {
            self.skip_blank();
            let start = self.at;
            let written: String = self.text[start..place].split_whitespace().collect();
            let own = written.strip_prefix(['X', 'x']).and_then(|rest| rest.strip_prefix('('));
            if own.and_then(|rest| rest.strip_suffix(')')) != Some(&lines.join(",")) {
                let error = self.fault(start..place + 1, "this claim cannot be an equation");
                return Err(error.help("give only the formula for the entry"));
            }
            self.at = place + 1;
        }
        let (sides, from) = (vec![self.expression()?], self.closing_range(index)?);
        self.finish_claim(sides, from)
    }

    /// The first index of a closing `for n >= k` or `, n > k`, if there is one.
    fn closing_range(&mut self, index: &str) -> Result<Option<u64>> {
        let has_comma = self.accept(",");
        (self.accept("for") || has_comma).then(|| self.first_index(index)).transpose()
    }

    /// In a claim, the rest of `sqrt(a)`, where a may hold symbols, or of a `RootSum`.
    pub(super) fn root(&mut self, name: &str, start: usize) -> Result<Option<Formula>> {
        if self.roots.is_none() || !matches!(name, "sqrt" | "RootSum") || !self.eat("(") {
            return Ok(None);
        }
        let first = self.bracketed(if name == "sqrt" { ")" } else { "," })?;
        match first {
            Formula::Constant(radicand)
                if name == "sqrt" && radicand.has_symbols() && !has_root(&radicand) =>
            {
                let mut known = self.roots.iter().flatten().filter(|root| root.sum.is_none());
                let polynomial = |name: &str| Ok(&Scalar::symbol(name)?.pow(2)? - &radicand);
                let same = known
                    .find(|root| polynomial(&root.name).is_ok_and(|own| own == root.polynomial));
                let name = match same {
                    Some(root) => root.name.clone(),
                    None => self.new_root(&polynomial, false)?.name,
                };
                Ok(Some(Formula::Constant(Scalar::symbol(&name)?)))
            }
            _ if name == "sqrt" => {
                self.fold(Formula::Call(Function::Sqrt, vec![first]), start).map(Some)
            }
            Formula::Constant(polynomial) if !has_root(&polynomial) => {
                self.root_sum(&polynomial).map(Some)
            }
            _ => Err(self.fault(
                start..self.at,
                "the polynomial of a RootSum must hold neither the index nor a root",
            )),
        }
    }

    /// The rest of `RootSum(polynomial, Lambda(r, term), r)`. The last r may be left out.
    fn root_sum(&mut self, polynomial: &Scalar) -> Result<Formula> {
        self.expect("Lambda(")?;
        self.skip_blank();
        let variable = self.name().ok_or_else(|| self.expected("a name"))?;
        self.expect(",")?;
        // As a symbol it could cancel from a divisor before it is known for a root.
        self.variables.push(variable);
        let term = self.bracketed(")");
        self.variables.pop();
        let mut term = term?;
        if self.accept(",") {
            self.expect(variable)?;
        }
        self.expect(")")?;
        let root = self
            .new_root(&|name| polynomial.substitute(&[(variable, Scalar::symbol(name)?)]), true)?;
        term.replace_variable(variable, &Formula::Constant(Scalar::symbol(&root.name)?));
        Ok(Formula::Product(vec![
            Formula::Constant(Scalar::symbol(&root.sum.unwrap_or_default())?),
            term,
        ]))
    }

    /// Whether the symbol of a root occurs.
    pub(super) fn holds_root(&self, formula: &Formula) -> bool {
        self.roots.as_ref().is_some_and(|roots| !roots.is_empty())
            && formula.parts().any(|part| matches!(part, Formula::Constant(x) if has_root(x)))
    }

    fn new_root(
        &mut self,
        polynomial: &dyn Fn(&str) -> Result<Scalar>,
        is_summed: bool,
    ) -> Result<WrittenRoot> {
        let roots = self.roots.get_or_insert_default();
        let [name, sum] = ["root", "sum"].map(|kind| format!("{RESERVED}{kind}{}", roots.len()));
        let root =
            WrittenRoot { polynomial: polynomial(&name)?, name, sum: is_summed.then_some(sum) };
        roots.push(root.clone());
        Ok(root)
    }

    fn first_index(&mut self, index: &str) -> Result<u64> {
        self.skip_blank();
        let start = self.at;
        if self.name() == Some(index) && self.accept(">") {
            let is_strict = !self.eat("=");
            if let Formula::Constant(bound) = self.expression()?
                && let Some(Ok(bound)) = bound.to_i64().map(u64::try_from)
            {
                return Ok(bound + u64::from(is_strict));
            }
        }
        Err(self.fault(start..self.at, format!("expected a range such as `for {index} >= 3`")))
    }

    /// The member that a name begins, if it does: `D(k)`, `D[k]`, `D_{k}`, `D_(k)` or `D_n`.
    pub(super) fn member(&mut self, name: &str) -> Result<Option<Formula>> {
        let Some(rest) = self.member.and_then(|member| name.strip_prefix(member)) else {
            return Ok(None);
        };
        let is_symbol = self.member.is_some_and(|member| self.stems.contains(member));
        let brackets: &[&str] = match rest {
            "" if is_symbol => &["()"],
            "" => &["()", "[]"],
            "_" if !is_symbol => &["()", "{}"],
            _ => &[],
        };
        let subscript =
            match (brackets.iter().find(|pair| self.eat(&pair[..1])), rest.strip_prefix('_')) {
                (Some(pair), _) => self.bracketed(&pair[1..])?,
                (_, Some(index)) if !is_symbol && self.variables.contains(&index) => {
                    Formula::Variable(index.into())
                }
                _ => return Ok(None),
            };
        Ok(Some(Formula::Indexed(MEMBER.into(), vec![subscript])))
    }
}

fn has_root(value: &Scalar) -> bool {
    value.symbols().iter().any(|name| name.starts_with(RESERVED))
}

/// Writes each power of the radicand among the terms and factors as one of its root, so that a claim
/// with `sqrt(a)` may also have `a^(n/2)`.
fn use_root(formula: &mut Formula, radicand: &Scalar, root: &Scalar) {
    match formula {
        Formula::Power(base, exponent) if matches!(&**base, Formula::Constant(x) if x == radicand) =>
        {
            **base = Formula::Constant(root.clone());
            **exponent = Formula::Product(vec![Formula::Constant(2.into()), (**exponent).clone()]);
        }
        Formula::Sum(parts) | Formula::Product(parts) | Formula::If(parts) => {
            parts.iter_mut().for_each(|part| use_root(part, radicand, root));
        }
        Formula::Negative(operand) | Formula::Reciprocal(operand) => {
            use_root(operand, radicand, root)
        }
        _ => {}
    }
}
