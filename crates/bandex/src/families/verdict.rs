//! What [`Family::prove`](super::Family::prove) finds.

use std::fmt;
use std::ops::RangeInclusive;

use bandex_families::inverses::Decision;
use bandex_families::{Notation, Outcome};

use crate::Scalar;
use crate::latex::{aligned, typewritten};

/// A proof of a claim, its first counterexample, or the members that it was only compared with.
///
/// It displays as lines of text that a reader can repeat the argument from, with no final newline.
#[derive(Clone, Debug)]
pub struct Verdict {
    finding: Finding,
    index: String,
    /// What the two sides are called.
    sides: [&'static str; 2],
    stray_symbols: Vec<String>,
    /// Whether a certificate is about the difference of the sides. If not, it says what it is about.
    is_difference: bool,
}

#[derive(Clone, Debug)]
enum Finding {
    Proved(Proof),
    Checked(RangeInclusive<u64>),
    Refuted(Counterexample),
}

/// The numbers in a proof.
///
/// From `recurrence_from` on, along each residue class of the index modulo `stride`, the family's
/// values minus the claim obey a linear recurrence of order at most `order_bound`. The terms that
/// were checked include that many zeros at the start of each class, so every later term is zero.
///
/// With a `certificate`, the coefficients may vary with the index, and the leading one is never
/// zero. The two sides then have no bounds of their own: `family_bound` and `claim_bound` are 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The indices at which both sides were computed exactly, and agree.
    pub checked: RangeInclusive<u64>,
    /// The first index that the recurrences cover.
    pub recurrence_from: u64,
    /// The distance between the terms of one recurrence.
    pub stride: u64,
    /// The bound on the order for the family's values.
    pub family_bound: u64,
    /// The bound on the order for the claim.
    pub claim_bound: u64,
    /// The bound on the order for their difference: the sum of the two, if they have their own.
    pub order_bound: u64,
    /// The recurrences, and the identities that they rest on, as lines of text. It is empty if the
    /// coefficients are constant, since the bounds are then the whole proof.
    pub certificate: Vec<String>,
    /// What a proof about an inverse or a solution assumes of the members that it did not compare.
    /// The claim holds for each member that meets these.
    pub conditions: Vec<String>,
}

/// The first member for which a claim is false.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// Its index.
    pub index: u64,
    /// Its value, or the left side of an equation.
    pub actual: Scalar,
    /// The value of the claim, or the right side.
    pub claimed: Scalar,
    /// The claim's `i` and `j` for an inverse, or its `i` for a solution, from 1. Otherwise empty.
    pub position: Vec<u64>,
}

impl Verdict {
    pub(super) fn new(
        outcome: Outcome,
        index: &str,
        from: u64,
        sides: [&'static str; 2],
        stray_symbols: Vec<String>,
    ) -> Self {
        let finding = match outcome {
            Outcome::Proved { family, claim, difference } => Finding::Proved(Proof {
                checked: from..=difference.end() - 1,
                recurrence_from: difference.start,
                stride: difference.stride,
                family_bound: family.order,
                claim_bound: claim.order,
                order_bound: difference.order,
                certificate: Vec::new(),
                conditions: Vec::new(),
            }),
            Outcome::Induced(induction) => Finding::Proved(Proof {
                checked: from..=induction.end - 1,
                recurrence_from: induction.start,
                stride: induction.stride,
                family_bound: 0,
                claim_bound: 0,
                order_bound: induction.order,
                certificate: induction.certificate,
                conditions: Vec::new(),
            }),
            Outcome::Checked(last) => Finding::Checked(from..=last),
            Outcome::Refuted { index, actual, claimed } => {
                Finding::Refuted(Counterexample { index, actual, claimed, position: Vec::new() })
            }
        };
        Self { finding, index: index.to_owned(), sides, stray_symbols, is_difference: true }
    }

    pub(super) fn of_decision(
        decision: Decision,
        index: &str,
        from: u64,
        subject: &'static str,
        stray_symbols: Vec<String>,
    ) -> Self {
        let finding = match decision {
            Decision::Proved(argument) => Finding::Proved(Proof {
                checked: from..=argument.last,
                recurrence_from: argument.start,
                stride: argument.stride,
                family_bound: 0,
                claim_bound: 0,
                order_bound: argument.order,
                certificate: argument.certificate,
                conditions: argument.conditions,
            }),
            Decision::Checked(last) => Finding::Checked(from..=last),
            Decision::Refuted { index, position, values: [actual, claimed] } => {
                Finding::Refuted(Counterexample { index, actual, claimed, position })
            }
        };
        let (index, sides) = (index.to_owned(), [subject, "claim"]);
        Self { finding, index, sides, stray_symbols, is_difference: false }
    }

    /// Whether the claim holds for every member that was asked about.
    pub fn is_proved(&self) -> bool {
        self.proof().is_some()
    }

    /// The proof, if the claim is true.
    pub fn proof(&self) -> Option<&Proof> {
        if let Finding::Proved(proof) = &self.finding { Some(proof) } else { None }
    }

    /// The first counterexample, if the claim is false.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        if let Finding::Refuted(found) = &self.finding { Some(found) } else { None }
    }

    /// The last index, if the claim was only compared with the members up to it, and held.
    pub fn checked_to(&self) -> Option<u64> {
        if let Finding::Checked(range) = &self.finding { Some(*range.end()) } else { None }
    }

    /// The symbols of the claim that the family lacks, such as N for n.
    pub fn stray_symbols(&self) -> &[String] {
        &self.stray_symbols
    }

    /// The same lines as an `aligned` environment, for math mode.
    pub fn to_latex(&self) -> String {
        aligned(self.lines(Notation::Latex).into_iter().map(|line| format!("&\\text{{{line}}}")))
    }

    fn lines(&self, notation: Notation) -> Vec<String> {
        let math = |text: String| match notation {
            Notation::Text => text,
            Notation::Latex => {
                format!("${}$", text.replace(">=", "\\ge").replace("..", ", \\dots, "))
            }
        };
        let index = Scalar::symbol(&self.index).map_or(self.index.clone(), |n| notation.scalar(&n));
        let [name, other] = self.sides;
        let range = |range: &RangeInclusive<u64>| {
            math(format!("{index} = {}..{}", range.start(), range.end()))
        };
        let proof = match &self.finding {
            Finding::Proved(proof) => proof,
            Finding::Checked(indices) => {
                return vec![format!("checked: it holds for {}", range(indices))];
            }
            Finding::Refuted(found) => {
                let lines = ["i", "j"].iter().zip(&found.position);
                let place: String = lines.map(|(line, at)| format!(", {line} = {at}")).collect();
                return vec![
                    format!("false at {}", math(format!("{index} = {}{place}", found.index))),
                    format!("{name}: {}", math(notation.scalar(&found.actual))),
                    format!("{other}: {}", math(notation.scalar(&found.claimed))),
                ];
            }
        };
        let from = |first: u64| math(format!("{index} >= {first}"));
        let classes = match proof.stride {
            1 => String::new(),
            stride => format!(", in each residue class modulo {stride}"),
        };
        let mut lines = vec![format!("proved for all {}", from(*proof.checked.start()))];
        if !proof.conditions.is_empty() {
            let conditions = proof.conditions.join(" and ");
            lines[0] += &match notation {
                Notation::Text => format!(", provided that {conditions}"),
                Notation::Latex => format!(", provided that {}", typewritten(&conditions)),
            };
        }
        if proof.certificate.is_empty() {
            let (order, first) = (proof.order_bound, from(proof.recurrence_from));
            let (family, claim) = (proof.family_bound, proof.claim_bound);
            lines.push(match other {
                "claim" => format!("order bound: {order} ({family} for the {name}, {claim} for the claim), for {first}{classes}"),
                _ => format!("order bound: {order} for the difference of the sides, for {first}{classes}"),
            });
        } else {
            lines.extend(self.is_difference.then(|| format!("E is the {name} minus the {other}")));
            lines.extend(proof.certificate.iter().map(|line| match notation {
                Notation::Text => line.clone(),
                Notation::Latex => typewritten(line),
            }));
        }
        lines.push(format!("terms checked: {}", range(&proof.checked)));
        lines
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines(Notation::Text).join("\n"))
    }
}
