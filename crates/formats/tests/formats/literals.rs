//! Text pasted from other programs.

use bandex_formats::{Input, Settings};

use crate::{SAMPLE, check, check_all, check_with, notices, outcome};

#[test]
fn every_language_spells_the_same_matrix() {
    check_all(
        &[
            "[2.5 -1 0; 3 4 1/4; 0 -7 10]",
            "[2.5, -1, 0;\n 3, 4, .25;\n 0, -7, 10;\n]",
            "% stiffness\r\nA = [2.5 -1 0 % first row\r\n 3, 4, ...\r\n 0.25;\r\n 0 -7 10];\r\n",
            "```matlab\n[2.5 -1 0; 3 4 1/4; 0 -7 10]\n```\n",
            "[\u{1b}[1;32m2.5\u{1b}[0m -1 0; 3 4 1/4; 0 -7 10]",
            "[2.5 3 0; -1 4 -7; 0 .25 10]'",
            "[[2.5 -1 0]; [3 4 .25]; [0 -7 10]]",
            "array([[ 2.5 , -1.  ,  0.  ],\n  [ 3.  ,  4.  ,  0.25],\n  [ 0.  , -7.  , 10.  ]])",
            "A = np.array([[2.5, -1, 0], # top\n [3, 4, .25], [0, -7, 10]], dtype=np.float64)",
            "[[ 2.5  -1.\n  0.  ]\n [ 3.    4.    0.25]\n [ 0.   -7.   10.  ]]",
            "Matrix([\n[5/2, -1,   0],\n[  3,  4, 1/4],\n[  0, -7,  10]])",
            "⎡5/2  -1   0 ⎤\n⎢            ⎥\n⎢ 3   4   1/4⎥\n⎢            ⎥\n⎣ 0   -7  10 ⎦",
            "Float64[5//2 -1 0\n 3 4 1//4\n 0 -7 10]",
            "3×3 Tridiagonal{Float64, Vector{Float64}}:\n 2.5  -1.0    ⋅ \n 3.0   4.0   0.25\n  ⋅   -7.0  10.0",
            "3×3 Matrix{Rational{Int64}}:\n 5//2  -1//1  0\n 3  4  1//4\n 0  -7  10",
            "Out[3]= {{2.5, -1, 0}, {3, 4, 2.5*^-1},\n {0, -7, 10}}",
            "%7 = [5/2, -1, 0; 3, 4, 1/4; 0, -7, 10]",
            "%1 =\n[5/2 -1   0]\n\n[  3  4 1/4]\n\n[  0 -7  10]\n",
            "A =\n\n    2.5000   -1.0000         0\n    3.0000    4.0000    0.2500\n         0   -7.0000   10.0000\n",
            "     [,1] [,2]  [,3]\n[1,]  2.5   -1  0.00\n[2,]  3.0    4  0.25\n[3,]  0.0   -7 10.00",
            r"\left(\begin{array}{rr|r} \frac{5}{2} & -1 & \\ \hline 3 & 4 & \tfrac14 \\ & -7 & 10 \end{array}\right)",
            r"$$A_{3} = \begin{pmatrix*}[r] 25 \cdot 10^{-1} & -1 \\[2pt] \phantom{-}3 & 2^2 & .25 \\ 0 & -\,7 & \sqrt{100} \\ \end{pmatrix*}.$$",
            "\\begin{equation}\n\\begin{bmatrix} % rows\n2.5&-1&0\\\\3&4&1/4\\\\0&-7&10\n\\end{bmatrix}\n\\end{equation}",
        ],
        SAMPLE,
    );
}

#[test]
fn spaces_mean_what_each_language_takes_them_for() {
    check(&[
        ("[1 -1]", "1, -1"),
        ("[1 - 1]", "0"),
        ("[1-1]", "0"),
        ("[x.^2 x .* x./2 .5]", "x^2, x^2/2, 1/2"),
        ("[1- 1]", "0"),
        ("[a (b)]", "a, b"),
        ("[2 * 3 (1 -1)]", "6, 0"),
        ("[1 +2i]", "1, 2*I"),
        ("[[1 -1, 2]]", "0, 2"),
        ("{{2 x, a b}, {Sqrt[4], 2 (1 + 1)}}", "2*x, a*b; 2, 4"),
        ("[[1. +2.j  3.5-1.j ]\n [0. +0.j  1. -0.5j]]", "1 + 2*I, 7/2 - I; 0, 1 - I/2"),
        ("array([[1. +2.j, 3.5-1.j]])", "1 + 2*I, 7/2 - I"),
        ("[1 -1, 2]", "error: only a space"),
        ("[1,5 2,5]", "error: only a space"),
        ("{{1 2}}", "error: expected"),
        ("{{2d-1}}", "error: symbol"),
        ("[int64(2.5)]", "error: integer"),
        ("[[1, 2] [3, 4]]", "error: Julia"),
    ]);
}

#[test]
fn empty_and_malformed_literals() {
    check(&[
        ("[]", ""),
        ("[;]", ""),
        ("{}", ""),
        ("[5;;]", "5"),
        ("", "error: empty"),
        ("# only\n", "error: empty"),
        ("[1 2; 3]", "error: column 7: row 2 has 1 entry, but row 1 has 2"),
        ("[[1, 2], [3]]", "error: row 2"),
        ("[1 2; 3 4", "error: ends here"),
        ("[1 2; 3 4]]", "error: expected the end"),
        ("[1,,2]", "error: expected"),
        ("[[[1]]]", "error: expected"),
        ("[1 2] 2", "error: expected the end"),
        ("[1i 2]'", "error: conjugates"),
        ("[1:3]", "error: expected"),
        ("⎡ 2⎤\n⎣x ⎦", "error: several lines"),
        ("[1 NaN]", "error: NaN"),
        ("[1 2]\n[3]", "error: row 2"),
    ]);
}

#[test]
fn text_with_entries_left_out_is_incomplete() {
    check_all(
        &[
            "array([[1., 0., ..., 0.],\n ...,\n [0., 0., ..., 1.]], shape=(50, 50))",
            "[[1 0]\n ...\n [0 1]]",
            "[1 2 ... 9]",
            "[1 0\n...\n0 1]",
            "100×100 Matrix{Float64}:\n 1.0  0.0  …  0.0\n ⋮         ⋱\n 0.0  0.0  …  1.0",
            "     0    1\n0    1.0  2.0\n..   ...  ...\n99   3.0  4.0",
            r"\begin{pmatrix} 2 & 1 & \\ 1 & \ddots & 1 \\ & 1 & 2 \end{pmatrix}",
            r"\begin{pmatrix} 2 & 1 \cdots 1 \end{pmatrix}",
        ],
        "error: incomplete",
    );
}

#[test]
fn latex_symbols_and_its_ambiguous_forms() {
    check_with(
        |cells| crate::read(format!(r"\begin{{matrix}} {cells} \end{{matrix}}")),
        &[
            (r"a_1 & a_{12} & a_{1,2} & \alpha_n", "a_1, a_12, a_1_2, alpha_n"),
            (r"2ab & x^2y & \frac{x}{2}\left(x+x\right) & -x^{-1}", "2*a*b, x^2*y, x^2, -1/x"),
            (r"2i & 1 + \mathrm{i} & 2\frac{x}{4} & \sqrt2^2", "2*I, 1 + I, x/2, 2"),
            (r"2\frac12", "error: added or multiplied"),
            (r"x^23", "error: expected"),
            (r"1/2x", "error: \\frac"),
            (r"\tan x", "error: \\tan"),
            (r"a_{n-1}", "error: subscript"),
            (r"\sqrt[3]{8}", "error: expected"),
            (r"1 & 2 & 3 \\ 4 & 5", "error: row 2"),
            (r"\infty", "error: \\infty"),
        ],
    );
    check(&[
        (r"\frac12 \begin{pmatrix} 1 \end{pmatrix}", "1/2"),
        (r"\begin{pmatrix} 1 \end{pmatrix}^{-1}", "error: nothing may follow"),
        (
            r"\begin{pmatrix} 1 \end{pmatrix} = \begin{pmatrix} 2 \end{pmatrix}",
            "error: a second matrix",
        ),
    ]);
}

#[test]
fn a_bare_i_is_a_symbol_and_the_user_is_told() {
    assert_eq!(
        notices("[1+i]"),
        ["`i` is read as a symbol; for the imaginary unit write `I`, or use `substitute`"]
    );
    assert!(notices("[a b c; d e f; g h i]").is_empty());
}

#[test]
fn right_hand_sides_become_columns() {
    check_with(
        |text| outcome(Settings::default().right_side(Input::Text(text), 3)),
        &[
            ("ones", "1; 1; 1"),
            ("i -> i^2 + n", "4; 7; 12"),
            ("i -> 0", "0; 0; 0"),
            ("[1, 2, 3]", "1; 2; 3"),
            ("[1; 2; 3]", "1; 2; 3"),
            ("[1. 2.\n 3.]", "1; 2; 3"),
            ("{1, 2, 3}", "1; 2; 3"),
            ("[1, 2, 3]~", "1; 2; 3"),
            ("array([1, 0,\n 3])", "1; 0; 3"),
            ("[1 2\n3 4\n5 6]", "1, 2; 3, 4; 5, 6"),
            ("[1] 1 2 3", "1; 2; 3"),
            ("band(1, n=3)", "1, 0, 0; 0, 1, 0; 0, 0, 1"),
            (
                "3-element Vector{ComplexF64}:\n 1.0 + 2.0im\n 2.0 - 0.0im\n 0.0 + 0.0im",
                "1 + 2*I; 2; 0",
            ),
            ("[1, 2]", "error: has 2 entries, but the matrix calls for 3"),
            ("[1 2 3; 4 5 6]", "error: 2 rows"),
            ("i -> 1/(i - 2)", "error: division by zero in the right-hand side, at i = 2"),
            ("[1 nan 2]", "error: nan"),
        ],
    );
}

#[test]
fn a_candidate_may_hold_nan_and_infinity() {
    let settings = Settings::default();
    for text in ["0.1\nnan\n-Inf\n1e999", "[0.1, NaN, -inf, 1e999]", "x\n.1\nNaN\n-Infinity\ninf\n"]
    {
        let floats = settings.floats(Input::Text(text), 4).unwrap();
        assert_eq!(format!("{:?}", floats.real), "[0.1, NaN, -inf, inf]");
    }
    assert!(settings.floats(Input::Text("1\nNA"), 2).is_err());
    let complex = settings.floats(Input::Text("(1+0.1j)\n(nan+nanj)\n2.0 - Inf*im"), 3).unwrap();
    assert_eq!(
        format!("{:?}", [complex.real, complex.imaginary]),
        "[[1.0, NaN, inf], [0.1, 0.0, 0.0]]"
    );
    assert_eq!(settings.float("1/3").unwrap().real, [1.0 / 3.0]);
    assert!(settings.float("nan").unwrap().real[0].is_nan());
}
