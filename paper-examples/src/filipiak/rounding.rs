//! The example of section 5, exactly and in `f64`.
//!
//! Our text lacks the matrix. The one here gives both of the printed determinants.

use bandex::papers::Trace;
use bandex::papers::filipiak::{molinari_determinant, three_step_determinant};
use bandex::rings::{Floats, Sparse};
use bandex::{Matrix, Method, Result, Scalar};
use bandex_reference::from_scalar;
use num_traits::ToPrimitive;

use crate::Row;

pub fn rows() -> Result<Vec<Row>> {
    Ok([at_order(100, "8.28367e7", "9.15866e64")?, at_order(1000, "1.5179e79", "inf")?].concat())
}

fn float(value: &Scalar) -> f64 {
    from_scalar(value).to_f64().expect("a rational has a nearest float")
}

fn at_order(n: usize, right: &str, three_steps: &str) -> Result<Vec<Row>> {
    let a = Matrix::parse(&format!("band(0.1, 0.3, 0.2, -1.3, 1.2, n={n}, cyclic=true)"))?;
    let exact = float(&a.with_method(Method::Molinari).det()?);
    let entries = a.entries()?.map(|(i, j, value)| (i, j, float(value))).collect();
    let rounded = Sparse::from_entries(&Floats, (n, n), entries)?;

    let decimals = right.find('e').expect("an exponent") - "8.".len();
    let in_floats = |method: &str, printed: &str, det: Result<f64>| {
        let (text, remark) = match det {
            Ok(det) if !det.is_finite() => (det.to_string(), ", by overflow".to_owned()),
            Ok(det) => {
                let error = ((det - exact) / exact).abs();
                (format!("{det:.decimals$e}"), format!(", relative error {error:.1e}"))
            }
            Err(error) => (error.to_string(), String::new()),
        };
        let place = format!("5, n = {n}, {method} in f64");
        Row::measured(&place, printed, format!("{text}{remark}"), text == printed)
    };
    Ok(vec![
        Row::value(&format!("5, n = {n}, exact"), right, format!("{exact:.decimals$e}")),
        in_floats("Molinari", right, molinari_determinant(&Floats, &rounded, &mut Trace::off())),
        in_floats(
            "three steps",
            three_steps,
            three_step_determinant(&Floats, &rounded, &mut Trace::off()),
        ),
    ])
}
