use bandex::{Matrix, Method, Modulus};

use crate::*;

/// Worked by hand: e_2 = t, Y_1 = 1/t, e_1 = 1 - 1/t, Z_2 = 1/t, Z_1 = (3 - 1/t)/e_1.
fn worked_example() -> bandex::papers::Steps {
    let right = Matrix::from_rows([[3], [1]]).unwrap();
    parsed("[1 1; 1 0]", Method::KTranstri2).solve_with_steps(&right).unwrap().1
}

#[test]
fn as_text() {
    let expected = "# the branch k <= n/2\nk = 1\ne = [(t - 1)/t, t]\nY = [1/t]\n\
                    Z = [(3*t - 1)/(t - 1), 1/t]\ndet = t - 1\nx = [(3*t - 1)/(t - 1), -2/(t - 1)]\n";
    assert_eq!(worked_example().to_string(), expected);
}

#[test]
fn as_json() {
    let expected = serde_json::json!({
        "k": "1",
        "e": ["(t - 1)/t", "t"],
        "Y": ["1/t"],
        "Z": ["(3*t - 1)/(t - 1)", "1/t"],
        "det": "t - 1",
        "x": ["(3*t - 1)/(t - 1)", "-2/(t - 1)"],
        "remarks": ["the branch k <= n/2"],
    });
    assert_eq!(worked_example().to_json(), expected.to_string());
}

#[test]
fn as_latex() {
    let latex = worked_example().to_latex();
    assert!(
        latex.starts_with("\\begin{aligned}\n&\\text{the branch k $\\le$ n/2} \\\\\n"),
        "{latex}"
    );
    assert!(latex.contains("Y &= \\left[\\frac{1}{t}\\right] \\\\\n"), "{latex}");
    let (_, steps) = parsed("band(1, 2, 1, 0, 1, n=4)", Method::Wang).inverse_with_steps().unwrap();
    let t_inverse = "T^{-1} &= \\left(\\begin{array}{cc} 1 & 0 \\\\ 0 & 1 \\end{array}\\right)";
    assert!(steps.to_latex().contains(t_inverse) && steps.to_latex().contains("\\det N &= "));
}

#[test]
fn several_right_hand_sides_are_columns() {
    let right = Matrix::from_rows([[2, 4], [3, 9]]).unwrap();
    let (_, steps) = parsed("[2 0; 0 3]", Method::KTranstri1).solve_with_steps(&right).unwrap();
    assert!(steps.to_string().ends_with("x = [[1, 2],\n     [1, 3]]\n"), "{steps}");
}

#[test]
fn values_are_residues_but_sizes_are_not() {
    let a = parsed("tridiag(1, 3, 1, n=6, k=5)", Method::KDetgtri);
    let (_, steps) = a.with_modulus(Modulus::new(3).unwrap()).det_with_steps().unwrap();
    assert_eq!(steps.to_string(), "k = 5\ne = [2/t, t, t, t, t, t]\ndet = 2*t^4\n");
}
