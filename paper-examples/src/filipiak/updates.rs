//! The entry-by-entry updates of section 3.1.1, with indices from 1.

use bandex_reference::{BigRational, Dense, Entries, Random};

use crate::Row;
use crate::support::int;

/// An update that, in our text, disagrees with the paper's elimination matrix.
#[derive(Clone, Copy, PartialEq)]
enum Slip {
    ReciprocalBeta,
    OverwritesLastColumn,
    NamesTheWrongEntry,
    OmitsLastColumn,
    OmitsTheDiagonal,
    EarlierAlpha,
}

const SLIPS: [(Slip, &str, &str, &str); 6] = [
    (Slip::ReciprocalBeta, "Step 1, L^(n-3)", "the entry 1/beta", "beta"),
    (
        Slip::OverwritesLastColumn,
        "Step 2, u = n - 4",
        "f_(u+2,n) = f_(u+1,n) phi",
        "add the old f_(n-2,n)",
    ),
    (
        Slip::NamesTheWrongEntry,
        "Step 2, u = n - 2",
        "two updates of f_(n,n-1)",
        "one is of f_(n,n)",
    ),
    (
        Slip::OmitsLastColumn,
        "Step 3, u = n - 4",
        "omega_(n-3,n-1) is repeated",
        "update omega_(n-3,n) too",
    ),
    (
        Slip::OmitsTheDiagonal,
        "Step 3, u = n - 2",
        "two updates of omega_(n-1,n)",
        "one is of omega_(n-1,n-1)",
    ),
    (Slip::EarlierAlpha, "Step 3, u = n - 1", "alpha^(n-3)", "alpha^(n-1)"),
];

pub fn rows() -> Vec<Row> {
    let mut random = Random::new(7);
    let matrices = [9, 10, 13].map(|n| random.band(n, (2, 2), 1, true, Entries::NonZero));
    let row = |(slip, place, printed, corrected)| {
        let cases = matrices
            .each_ref()
            .map(|a| [Some(slip), None].map(|slip| run(a, slip) == a.det()).into());
        Row::correction(&format!("3.1.1, {place}"), printed, corrected, &cases)
    };
    SLIPS.map(row).to_vec()
}

struct Work(Dense);

impl Work {
    fn at(&mut self, i: usize, j: usize) -> &mut BigRational {
        &mut self.0.0[i - 1][j - 1]
    }

    /// The multiple of row `from` that removes the entry `(row, column)`, which is then set to 0.
    fn multiplier(&mut self, (row, column): (usize, usize), from: usize) -> BigRational {
        -std::mem::replace(self.at(row, column), int(0)) / &*self.at(from, column)
    }

    fn add(&mut self, row: usize, from: usize, multiplier: &BigRational, columns: &[usize]) {
        for &j in columns {
            let term = &*self.at(from, j) * multiplier;
            *self.at(row, j) += term;
        }
    }

    fn eliminate(&mut self, place: (usize, usize), from: usize, columns: &[usize]) -> BigRational {
        let multiplier = self.multiplier(place, from);
        self.add(place.0, from, &multiplier, columns);
        multiplier
    }
}

/// The determinant by the listed updates alone, with at most one slip left in.
fn run(a: &Dense, slip: Option<Slip>) -> BigRational {
    let (n, mut work, has) = (a.rows(), Work(a.clone()), |this| slip == Some(this));
    let unless = |this, columns: &[usize], lost: usize| -> Vec<usize> {
        columns.iter().copied().filter(|&j| !has(this) || j != lost).collect()
    };
    for (u, row) in (1..=n - 4).flat_map(|u| [(u, n - 1), (u, n)]) {
        work.eliminate((row, u), u + 2, &[u + 1, u + 2, u + 3, u + 4]);
    }
    let beta = work.multiplier((n, n - 3), n - 1);
    let beta = if has(Slip::ReciprocalBeta) { beta.recip() } else { beta };
    work.add(n, n - 1, &beta, &[n - 2, n - 1, n]);

    for u in 1..=n - 4 {
        if has(Slip::OverwritesLastColumn) {
            *work.at(u + 2, n) = int(0);
        }
        work.eliminate((u + 2, u), u + 1, &[u + 1, u + 2, u + 3, n]);
    }
    work.eliminate((n - 1, n - 3), n - 2, &[n - 2, n - 1, n]);
    work.eliminate((n, n - 2), n - 1, &unless(Slip::NamesTheWrongEntry, &[n - 1, n], n));

    for u in 1..=n - 5 {
        work.eliminate((u + 1, u), u, &[u + 1, u + 2, n - 1, n]);
    }
    let columns = unless(Slip::OmitsLastColumn, &[n - 3, n - 2, n - 1, n], n);
    work.eliminate((n - 3, n - 4), n - 4, &columns);
    let earlier = work.eliminate((n - 2, n - 3), n - 3, &[n - 2, n - 1, n]);
    work.eliminate((n - 1, n - 2), n - 2, &unless(Slip::OmitsTheDiagonal, &[n - 1, n], n - 1));
    let alpha = work.multiplier((n, n - 1), n - 1);
    work.add(n, n - 1, if has(Slip::EarlierAlpha) { &earlier } else { &alpha }, &[n]);
    (1..=n).map(|i| work.at(i, i).clone()).product()
}
