//! One line of the table, and how its verdict is reached.

use std::fmt;

/// How the print compares with what is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They agree.
    Holds,
    /// The claim is proved at every order.
    Proved,
    /// The printed form fails, and the corrected form holds.
    Misprint,
    /// A count or a floating-point result differs. It depends on details that the paper leaves open.
    Differs,
    /// Not even the corrected form holds. The tests allow no such row.
    Fails,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Holds => "holds",
            Self::Proved => "proved",
            Self::Misprint => "**misprint**",
            Self::Differs => "differs",
            Self::Fails => "**FAILS**",
        })
    }
}

/// One example or claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// Where it is in the paper.
    pub place: String,
    /// What the paper says.
    pub printed: String,
    /// What is computed.
    pub computed: String,
    /// How they compare.
    pub verdict: Verdict,
}

impl Row {
    fn new(place: &str, printed: &str, computed: String, verdict: Verdict) -> Self {
        Self { place: place.into(), printed: printed.into(), computed, verdict }
    }

    /// A printed value, which must be the computed one.
    pub(crate) fn value(place: &str, printed: &str, computed: impl fmt::Display) -> Self {
        let computed = computed.to_string();
        let verdict = if printed == computed { Verdict::Holds } else { Verdict::Fails };
        Self::new(place, printed, computed, verdict)
    }

    /// A printed value that is in doubt, the computed one, and that value found another way.
    pub(crate) fn disputed(place: &str, printed: &str, computed: String, confirmed: &str) -> Self {
        let verdict = judge(printed == computed, computed == confirmed);
        Self::new(place, printed, computed, verdict)
    }

    /// A statement, and whether it holds in each of the cases that `over` describes.
    pub(crate) fn claim(place: &str, printed: &str, over: &str, cases: &[bool]) -> Self {
        let held = count(cases.iter().copied());
        let verdict = if held == cases.len() && held > 0 { Verdict::Holds } else { Verdict::Fails };
        Self::new(
            place,
            printed,
            format!("{over}: true in {held} of {} cases", cases.len()),
            verdict,
        )
    }

    /// A statement that is in doubt, and whether it and its correction hold in each case.
    pub(crate) fn correction(
        place: &str,
        printed: &str,
        corrected: &str,
        cases: &[(bool, bool)],
    ) -> Self {
        let (before, after) = (count(cases.iter().map(|c| c.0)), count(cases.iter().map(|c| c.1)));
        let all = cases.len();
        let computed =
            format!("{corrected}: true in {after} of {all} cases, the print in {before}");
        Self::new(place, printed, computed, judge(before == all, after == all && all > 0))
    }

    /// An instance of the claim at `place`, and whether it is proved at every order.
    pub(crate) fn proof(place: &str, instance: String, is_proved: bool) -> Self {
        let verdict = if is_proved { Verdict::Proved } else { Verdict::Fails };
        Self::new(place, "(as above, at every order)", instance, verdict)
    }

    /// A count or a floating-point result, which is reported whether or not it agrees.
    pub(crate) fn measured(place: &str, printed: &str, computed: String, agrees: bool) -> Self {
        Self::new(place, printed, computed, if agrees { Verdict::Holds } else { Verdict::Differs })
    }
}

fn count(cases: impl Iterator<Item = bool>) -> usize {
    cases.filter(|&holds| holds).count()
}

fn judge(print_holds: bool, correction_holds: bool) -> Verdict {
    match (print_holds, correction_holds) {
        (_, false) => Verdict::Fails,
        (true, true) => Verdict::Holds,
        (false, true) => Verdict::Misprint,
    }
}
