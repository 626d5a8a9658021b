//! The inverse of a tridiagonal band whose entries vary, from its factors L and U.

use bandex_core::formula::Formula;
use bandex_core::matrix::band::{Diagonal, Indexing, Pattern};
use bandex_core::{Context, Result, Scalar};

use super::ring::{Attempt, Linear, Sequences, Stop, T, refuse, symbol};
use super::translate::Scope;
use super::varying::by_cases;
use crate::member::widths;
use crate::out_of_scope;

/// Entry (i, j) as a claim in the determinants D(k). It holds for each member in which none is 0.
///
/// The pivots are D(k) / D(k - 1), so entry (i, k) of the inverse of U is D(i - 1) / D(k) times the
/// product of -A(l, l + 1) for l = i..k - 1. The inverse of L is alike, with D(k - 1) for D(k).
///
/// # Errors
/// Unless the band is plain tridiagonal, with entries that are always defined and free of n.
pub fn inverse_by_factors(
    (pattern, indexing): (&Pattern, &Indexing),
    context: &Context,
) -> Result<String> {
    let (lower, upper) = widths(pattern);
    let is_plain = !pattern.cyclic && !pattern.flip && pattern.replacements.is_empty();
    if lower.max(upper) > 1 || pattern.spacing > 1 || !is_plain {
        return Err(out_of_scope(
            "a band that is not periodic must be tridiagonal, with no option",
        ));
    }
    if (indexing.step, indexing.offset) != (1, 0) {
        return Err(out_of_scope("a band that is not periodic must be indexed by its order"));
    }
    let (n, taken) = (&indexing.name, pattern.symbols());
    let names = ["k", "l"].map(String::from).into_iter().chain((1..).map(|x| format!("k{x}")));
    let mut names = names.filter(|name| name != n && !taken.contains(name));
    let [k, l] = [(); 2].map(|()| names.next().unwrap_or_default());
    let mut lines = ["0", "0", "0"].map(String::from);
    for (text, diagonal) in lines[1 - lower..].iter_mut().zip(&pattern.diagonals) {
        *text = negated(diagonal, &l, context).map_err(|stop| match stop {
            Stop::Failed(error) => error,
            Stop::Split(_) => out_of_scope("a diagonal that varies has cases"),
        })?;
    }
    let runs = [(&lines[2], "i"), (&lines[0], "j")].into_iter().filter(|(text, _)| *text != "1");
    let run = |(text, first): (&String, &str)| match text.as_str() {
        "-1" => format!("(-1)^({k} - {first})"),
        _ => format!("prod({text}, {l}={first}..{k} - 1)"),
    };
    let runs: Vec<_> = runs.map(run).collect();
    let top = if runs.is_empty() { "1".into() } else { runs.join("*") };
    Ok(format!("D(i - 1)*D(j - 1)*sum({top}/(D({k} - 1)*D({k})), {k}=max(i, j)..{n})"))
}

/// Minus the entry with this index, from 1.
fn negated(diagonal: &Diagonal, index: &str, context: &Context) -> Attempt<String> {
    match diagonal {
        Diagonal::Constant(value) => Ok((-value).to_string()),
        Diagonal::Cycle(values) if !values.is_empty() => {
            let mut texts: Vec<_> = values.iter().map(|value| (-value).to_string()).collect();
            texts.rotate_right(1);
            Ok(by_cases(&texts, index))
        }
        Diagonal::Formula(formula) if formula.uses("n") => refuse("a diagonal depends on n"),
        Diagonal::Formula(formula) => {
            // Any other function would be written by a name that is no formula.
            let is_written = formula.parts().all(|part| match part {
                Formula::Power(base, exponent) => !base.uses("i") || !exponent.uses("i"),
                other => !matches!(other, Formula::Series(..) | Formula::Call(..)),
            });
            let mut ring = Sequences::new(index, Linear { slope: 1, offset: 0 }, 1, context);
            let value: Scalar = ring.translate(formula, &Scope::default().with("i", &symbol(T)))?;
            if ring.start > 1 || !is_written {
                return refuse("a diagonal is not one rational function of i, powers and symbols");
            }
            Ok(ring.text(&-value))
        }
        _ => refuse("a diagonal is a list"),
    }
}
