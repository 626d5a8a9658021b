//! Calls, primes, factors and padding in LaTeX.

use crate::{check, check_with, read};

#[test]
fn a_call_is_an_indexed_symbol_or_is_refused() {
    let entry = |text: &str| read(format!("\\begin{{pmatrix}} {text} \\end{{pmatrix}}"));
    check_with(
        entry,
        &[
            ("B(0)", "B_0"),
            ("a(1, 2)", "a_1_2"),
            (r"p{\left(3 \right)}", "p_3"),
            (r"\phi\left(2\right)^2", "phi_2^2"),
            ("f(x)", "error: function"),
            ("f (x)", "error: function"),
            ("f(x+1)", "error: function"),
            ("f(-1)", "error: function"),
            ("f'(x)", "error: function"),
            ("f_1(x)", "error: function"),
            ("f^2(x)", "error: function"),
            ("f^{-1}(2)", "error: function"),
            (r"f{\left(x + 1 \right)}", "error: function"),
            (r"f\left(x\right)", "error: function"),
            ("n(n-1)", "n^2 - n"),
            ("2(x)", "2*x"),
            (r"a \cdot (b)", "a*b"),
            (r"a \left(b + 1\right)", "a*b + a"),
            (r"\cos\theta", "cos(theta)"),
            (r"\sin^{2}{\left(x \right)} + \cos^2 x", "1"),
            (r"\sin 2x - 2\sin x\cos(x)", "0"),
            (r"\cos x y", "error: go on"),
            (r"\cos x^2", "error: go on"),
            (r"\cos^{-1} x", "error: inverse"),
            ("a'", "a_prime"),
            ("a'_1 - a_1'", "0"),
            (r"a^{\prime\prime} - a''", "0"),
            (r"{{1}\over{2}}", "1/2"),
        ],
    );
}

#[test]
fn a_factor_multiplies_a_matrix_but_no_determinant() {
    let framed =
        |frame: &str| read(frame.replace('@', r"\begin{matrix} 2 & 4 \\ 0 & 6 \end{matrix}"));
    check_with(
        framed,
        &[
            (r"\left\vert @ \right\vert", "2, 4; 0, 6"),
            (r"\det \left( @ \right)", "2, 4; 0, 6"),
            (r"$$A = \frac{1}{2} \left[ @ \right]$$", "1, 2; 0, 3"),
            (r"-@", "-2, -4; 0, -6"),
            (r".5 \cdot @", "1, 2; 0, 3"),
            (r"(1+1)\times\left(@\right)", "4, 8; 0, 12"),
            (r"\frac{1}{h^2}@", "2/h^2, 4/h^2; 0, 6/h^2"),
            (r"2 \left| @ \right|", "error: determinant"),
            (r"2 \det @", "error: determinant"),
            (r"1 + 2 @", "error: not a factor"),
            (r"B @", "error: not a factor"),
            (r"x I - @", "error: expected"),
            (r"@^{-1}", "error: nothing may follow"),
        ],
    );
    check(&[
        (r"2\pmatrix{1 & 2 \cr 3 & {4} \cr} \label{a}", "2, 4; 6, 8"),
        (
            r"$$\ifx\endpmatrix\undefined\pmatrix{\else\begin{pmatrix}\fi 1&2\cr \ifx\endpmatrix\undefined}\else\end{pmatrix}\fi $$",
            "1, 2",
        ),
        (r"2 \begin{vmatrix} 1 \end{vmatrix}", "error: determinant"),
    ]);
}

#[test]
fn spare_ampersands_make_no_columns() {
    check_with(
        |rows| read(format!("\\begin{{matrix}} {rows} \\end{{matrix}}")),
        &[
            (r"1 & 2 & \\ 3 & 4 &", "1, 2; 3, 4"),
            (r"& 1 & 2 \\ & 3 & 4 & &", "1, 2; 3, 4"),
            (r"1 && 2 \\ 3 && 4", "1, 2; 3, 4"),
            (r"1 & 2 & 0 \\ 3 & 4 & 0", "1, 2, 0; 3, 4, 0"),
            (r"& 1 \\ & 2", "0, 1; 0, 2"),
        ],
    );
}

#[test]
fn what_print_leaves_open_is_refused_or_noted() {
    check(&[
        (r"\begin{matrix} a_{11}^{(2)} \end{matrix}", "error: upper index"),
        (r"\begin{matrix} a^{(1+1)} & 3^{(2)} \end{matrix}", "a^2, 9"),
        (r"\begin{array}{c|c} & 1 \\ \hline 1 & 5 \end{array}", "error: labels"),
        (r"\begin{array}{c|c} 0 & 1 \\ \hline 1 & 5 \end{array}", "0, 1; 1, 5"),
        (r"A^{-1} = \frac12 \begin{pmatrix} 2 \end{pmatrix}", "1"),
        (r"\pmatrix{ 1 + 2\*I&x\*\left(2\right)\cr }", "1 + 2*I, 2*x"),
    ]);
    let notes =
        |row: &str| crate::notices(&format!(r"\begin{{matrix}} {row} \end{{matrix}}")).concat();
    assert!(notes(r"\Delta x^2").contains("factor") && notes(r"\Delta_x & \Delta").is_empty());
    assert!(notes("A & -I").contains("imaginary") && notes("a & -I").is_empty());
}
