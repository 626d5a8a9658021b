//! The operation counts of section 3.

use bandex::papers::Trace;
use bandex::papers::filipiak::{molinari_determinant, three_step_determinant};
use bandex::rings::Operations;
use bandex::{Method, Result};
use bandex_reference::{Entries, Random};

use crate::Row;
use crate::support::*;

pub fn rows() -> Result<Vec<Row>> {
    Ok([three_steps()?, molinari()?, sums()].concat())
}

fn operations(method: Method, n: i64, corners: bool) -> Result<Operations> {
    let band = Random::new(8).band(n as usize, (2, 2), 1, corners, Entries::NonZero).to_sparse();
    let field = residues()?;
    let a = band.map_into(&field, |entry| field.embed(entry))?;
    counted(|ring| match method {
        Method::Molinari => molinari_determinant(ring, &a, &mut Trace::off()),
        _ => three_step_determinant(ring, &a, &mut Trace::off()),
    })
}

fn three_steps() -> Result<Vec<Row>> {
    // The paper counts the minus sign of each multiplier, and not the product of the diagonal.
    let as_the_paper = |n| {
        let done = operations(Method::Filipiak, n, true)?;
        Ok((n, (done.total() + done.divisions) as i64 - (n - 1)))
    };
    let orders = [9, 10, 11, 40];
    let all = each(orders, |n| Ok((n, operations(Method::Filipiak, n, true)?.total() as i64)))?;
    let like = each(orders, as_the_paper)?;
    let (all, line) = (line_through(&all), line_through(&like));
    let computed = format!("{all}; {line} with the minus signs and without the last product");
    let slope = like[1].1 - like[0].1;
    let extra = list(each([8, 7, 6], |n| Ok(as_the_paper(n)?.1 - (like[0].1 + slope * (n - 9))))?);
    Ok(vec![
        Row::measured("3.1.1, operations", "38n - 113", computed, line == "38n - 113"),
        Row::measured(
            "3.1.1, more for n = 8, 7, 6",
            "[2, 4, 7]",
            extra.clone(),
            extra == "[2, 4, 7]",
        ),
    ])
}

fn molinari() -> Result<Vec<Row>> {
    let cases = [
        ("3.1.2, n = 2k", true, 12, "44n - 65"),
        ("3.1.2, n = 2k + 1", true, 13, "44n - 87"),
        ("3.2, n = 2k", false, 12, "44n - 126"),
        ("3.2, n = 2k + 1", false, 13, "44n - 159"),
    ];
    each(cases, |(place, corners, first, printed)| {
        let count = |n| Ok((n, operations(Method::Molinari, n, corners)?.total() as i64));
        let line = line_through(&each([first, first + 4, first + 20], count)?);
        let computed = format!("{line}, by code for blocks of any order");
        Ok(Row::measured(&format!("{place}, even k"), printed, computed, line == printed))
    })
}

/// The paper's totals, beside the sums of its own terms.
fn sums() -> Vec<Row> {
    let sum = |letter, terms: &dyn Fn(i64) -> i64| {
        line_through(&[11, 13, 15].map(|at| (at, terms(at)))).replace('n', letter)
    };
    let step_3 = sum("n", &|n| 9 * (n - 5) + 10 + 8 + 6 + 4);
    let schur = sum("k", &|k| 36 + (88 * k - 65 + 21) + 1);
    let odd = sum("k", &|k| 87 * k - 260 + 3 + (k - 1));
    vec![
        Row::value("3.1.1, the terms of Step 1", "20n - 79", sum("n", &|n| 13 + 20 * (n - 5) + 8)),
        Row::value("3.1.1, the terms of Step 2", "9n - 22", sum("n", &|n| 9 * (n - 4) + 8 + 6)),
        Row::disputed("3.1.1, the terms of Step 3", "9n - 12", step_3, "9n - 17"),
        Row::disputed("3.1.2, the terms for n = 2k + 1, with its 36", "88k - 43", schur, "88k - 7"),
        Row::disputed("3.2, the terms for odd k", "88k - 256", odd, "88k - 258"),
    ]
}
