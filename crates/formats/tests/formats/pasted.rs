//! Calls of Maxima, Julia, SymPy, NumPy and MATLAB.

use crate::{check, check_all};

#[test]
fn every_system_spells_one_band() {
    check_all(
        &[
            "matrix([4,-1,0],[2,5,-3],[0,7,6]) ",
            "(%i1) A: matrix([4, - 1, 0], [2, 6\n -1, -3], [0, 7, 6])$",
            "Tridiagonal([2, 7], [4, 5, 6], [-1, -3])",
            "var A = Matrix(Tridiagonal([2.0, 7.0], 4:6, -1:-2:-3));",
            "sparse([1, 2, 1, 2, 3, 2, 3], [1, 1, 2, 2, 2, 3, 3], [4, 2, -1, 5, 7, -3, 6], 3, 3)",
            "spdiagm(-1 => [2, 7], 0 => 4:6, 1 => [-1, -3])",
            "M = Matrix(3, 3, [4, -1, 0, 2, 5, -3, 0, 7, 6])",
            "A = diag([4 5 6]) + diag([2; 7], -1) - diag([1, 3], 1);",
            "np.diag([4, 5, 6]) + np.diag([2, 7], k=-1) + np.diag([-1, -3], k=1)",
            "full(gallery('tridiag', [2 7], [4 5 6], [-1 -3]))",
            "a = 4; b = a + 1 % the middle\nA = [a -1 0; 2 b -3; 0 7 6]",
        ],
        "4, -1, 0; 2, 5, -3; 0, 7, 6",
    );
    check_all(
        &[
            "gallery('tridiag', 3)",
            "gallery(\"tridiag\", 3, -1, 2, -1)",
            "n = 3;\nA = 2*eye(n) - diag(ones(n-1, 1), 1) - diag(ones(1, n-1), -1);",
            "SymTridiagonal(fill(2, 3), -ones(2))",
            "np.diag(2*np.ones(3)) - np.diag(np.ones(2), 1) - np.diag(np.ones(2), -1)",
            "toeplitz([2 -1 0])",
            "scipy.sparse.diags([-1, 2, -1], [-1, 0, 1], shape=(3, 3)).toarray()",
            "diags([[-1, -1], 2*np.ones(3), [-1, -1]], offsets=[-1, 0, 1])",
        ],
        "2, -1, 0; -1, 2, -1; 0, -1, 2",
    );
}

#[test]
fn shapes_and_sums_follow_the_system() {
    check(&[
        ("ones(2)", "1, 1; 1, 1"),
        ("np.zeros((1, 2))", "0, 0"),
        ("diag(1, 2, x)", "1, 0, 0; 0, 2, 0; 0, 0, x"),
        ("sparse([1 1], [2 2], 3)", "0, 6"),
        ("toeplitz([1 2], [1 3 4])", "1, 3, 4; 2, 1, 3"),
        ("gallery('tridiag', 2, 1, 2, 3)", "2, 3; 1, 2"),
        ("matrix([%i, 1], [2, -%i])", "I, 1; 2, -I"),
        ("n = 2\n1 2\n3 4", "1, 2; 3, 4"),
    ]);
}

#[test]
fn what_systems_read_differently_is_refused() {
    check(&[
        ("diag(5, 1)", "error: diag([a, b], k)"),
        ("diag(ones(3), 1)", "error: expected a vector"),
        ("diag(ones(n, 1))", "error: `n = 5;`"),
        ("toeplitz([1 2i])", "error: first row"),
        ("gallery('minij', 3)", "error: tridiag"),
        ("Tridiagonal([1], [1, 2, 3], [1, 2])", "error: 2 are needed"),
        ("Matrix(2, 2, [1, 2, 3])", "error: cannot have 3"),
        ("matrix([1, 2], [3])", "error: row 2"),
        ("sparse([0], [1], [5])", "error: from 1"),
        ("spdiags([e e], 0:1, n, n)", "error: `spdiags` is not read"),
        ("A = [1]; b = [2];", "error: second statement"),
        ("ones(10^6)", "limit: entries"),
        ("diag(1:10^15)", "limit: entries"),
        ("diag([1 2], 10^15)", "limit: order"),
    ]);
}

#[test]
fn a_session_gives_its_output_or_else_its_last_command() {
    crate::check_all(
        &[
            ">>> M = Matrix(2, 2, [1, 2, 3, 4])",
            ">> a = 4;\n>> A = [1 2\n3 a]",
            "julia> Rational{Int64}[1//1 2; 3 4]",
            "octave:12> A = [1 2; 3 4]",
            ">>> A.T\narray([[1, 2],\n       [3, 4]])",
            ">> B = [1 3; 2 4]'\nB =\n  1  2\n  3  4",
            "In [3]: print(A)\n  (0, 0)\t1\n  (0, 1)\t2\n  (1, 0)\t3\n  (1, 1)\t4",
            "    [ 1  2 ]\nA = [      ]\n    [ 3  4 ]",
            "A <-\nstructure(c(1, 3, 2, 4), dim = c(2L, 2L\n))",
        ],
        "1, 2; 3, 4",
    );
    check(&[
        ("     [,1] [,2]\n[1,]    1    .\n[2,]    .    2", "1, 0; 0, 2"),
        ("[[np.complex128(1+2j), np.complex128(0j)]]", "1 + 2*I, 0"),
        ("sparse([1], [2], Rational{Int64}[1//2], 1, 2)", "0, 1/2"),
        ("A =\n Column 1:\n 1\n 2\n Column 2:\n 3\n 4", "error: blocks of columns"),
        (" num [1:2, 1:2] 1 3 2 4", "error: rounds"),
        ("A = [1 2; 3 4]; A(1,1) = 5", "error: second statement"),
        ("Matrix(2, 2, lambda i, j: i + j)", "error: not read with these arguments"),
        ("\0\0\0\0\x01\0\0\0\x01\0\0\0\0\0\0\0\x02\0\0\0A\0\0\0\0\0\0\0\0@", "error: version 4"),
    ]);
}

#[test]
fn places_of_a_sparse_matrix_are_not_taken_for_complex_numbers_in_silence() {
    let titled = "Stiffness\n(1,1) 2\n(2,1) -1\n(2,2) 3";
    check(&[(titled, "error: sparse matrix"), ("A =\n(1,1) 2\n(2,2) 3", "2, 0; 0, 3")]);
    let with_header = crate::settings(|s| s.header = Some(true));
    assert_eq!(crate::read_with(&with_header, "z w\n(1,1) 2"), "1 + I, 2");
    assert!(crate::notices("(1,1) 2\n(2,2) 3").concat().contains("complex"));
}
