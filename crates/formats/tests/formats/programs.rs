//! The texts that Octave, R, SciPy, Maxima, pandas and Fortran write, and bandex's own JSON.

use bandex_formats::{Input, Settings};

use crate::{check, check_all, check_with, outcome, read_with, settings};

const SMALL: &str = "4, 0; 5/2, -1";

fn named(name: &str, text: &str) -> String {
    read_with(&settings(|s| s.variable = Some(name.into())), text)
}

#[test]
fn octave_saves() {
    let saved = |rest: &str| crate::read(format!("# name: A\n# type: {rest}"));
    check_with(
        saved,
        &[
            ("sparse matrix\n# nnz: 3\n# rows: 2\n# columns: 2\n1 1 4\n2 1 2.5\n2 2 -1", SMALL),
            ("sparse matrix\n# nnz: 3\n# rows: 2\n# columns: 2\n1 1 4", "error: 3 entries"),
            ("int32 matrix\n# ndims: 2\n 2 3\n1\n2\n3\n4\n5\n6", "1, 3, 5; 2, 4, 6"),
            ("complex diagonal matrix\n# rows: 2\n# columns: 2\n(0,1)\n(2,0)", "I, 0; 0, 2"),
            ("permutation matrix\n# size: 3\n# orient: c\n2\n3\n1", "0, 0, 1; 1, 0, 0; 0, 1, 0"),
            ("double_range\n# base, limit, increment\n5 0 -2", "5, 3, 1"),
            ("double_range\n# base, limit, increment\n0 0.3 0.1", "error: integers"),
            ("matrix\n# ndims: 3\n1 1 2\n1\n2", "error: dimensions"),
            ("matrix\n# rows: 9999999\n# columns: 9999999\n1", "error: cut short"),
        ],
    );
}

#[test]
fn a_name_picks_a_variable() {
    let file = "# name: c\n# type: cell\n# rows: 1\n# columns: 1\n# name: <cell-element>\n# type: scalar\n1\n\
                # name: s\n# type: scalar struct\n# ndims: 2\n1 1\n# length: 1\n# name: x\n# type: scalar\n2\n\
                # name: b\n# type: scalar\n3\n";
    check(&[(file, "error: more than one matrix: `s.x`, `b`")]);
    check_with(
        |name| named(name, file),
        &[
            ("s.x", "2"),
            ("x", "2"),
            ("b", "3"),
            ("c", "error: cell"),
            ("y", "error: `c`, `s.x`, `b`"),
        ],
    );
    assert!(named("A", "1 2\n3 4").contains("no variables"));
    let deep = "# name: s\n# type: scalar struct\n# length: 1\n".repeat(40);
    check(&[(&deep, "limit: nest")]);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("saved"), file).unwrap();
    let path = folder.path().join("saved:b");
    for input in [Input::Path(&path), Input::Argument(path.to_str().unwrap())] {
        assert_eq!(outcome(Settings::default().right_side(input, 1)), "3");
    }
}

#[test]
fn sparse_displays() {
    let scipy = "<COOrdinate sparse array of dtype 'float64'\n\twith 3 stored elements and shape (2, 2)>\n  Coords\tValues\n";
    check_all(
        &[
            "S =\n\nCompressed Column Sparse (rows = 2, cols = 2, nnz = 3 [75%])\n\n  (1, 1) -> 4\n  (2, 1) -> 2.5\n  (2, 2) -> -1",
            &format!("{scipy}  (0, 0)\t4.0\n  (1, 0)\t2.5\n  (1, 1)\t-1.0"),
            "  (0, 0)\t4.0\n  (1, 0)\t2.5\n  (1, 1)\t-1.0",
            "S =\n   (1,1)    4.0000\n   (2,1)    2.5000\n   (2,2)   -1.0000",
            "2 x 2 sparse Matrix of class \"dgCMatrix\"\n      \n[1,] 4.0  .\n[2,] 2.5 -1",
            "2 x 2 sparse Matrix of class \"dgCMatrix\"\n    a\nu 4.0\nv 2.5\n   b\nu  .\nv -1",
            "     [,1]\n[1,]  4.0\n[2,]  2.5\n     [,2]\n[1,]    0\n[2,]   -1",
            "2 x 2 sparse Matrix of class \"dgCMatrix\", with 3 entries\n  i j x\n1 1 1 4\n2 2 1 2.5\n3 2 2 -1",
        ],
        SMALL,
    );
    check(&[
        (&format!("{scipy}  (0, 0)\t4.0\n  :\t:\n  (1, 1)\t-1.0"), "error: incomplete"),
        (&format!("{scipy}  (0, 0)\t4.0"), "error: cut short"),
        (&format!("{scipy}  (2, 0)\t4.0"), "error: outside"),
        ("3-element SparseVector{Float64, Int64} with 1 stored entry:\n  [2]  =  1.5", "0; 3/2; 0"),
        ("sparse vector (nnz/length = 1/3) of class \"dsparseVector\"\n[1] . 1.5 .", "0; 3/2; 0"),
        ("(1,2) 3\n(4,5) 6", "1 + 2*I, 3; 4 + 5*I, 6"),
        ("2 x 2 sparse Matrix of class \"dgCMatrix\"\n\n[1,] 4 .", "error: does not fit"),
        (
            "2 x 2 sparse Matrix of class \"dtCMatrix\" (unitriangular)\n\n[1,] I 2\n[2,] . I",
            "1, 2; 0, 1",
        ),
        (
            "2 x 2 sparse Matrix of class \"dsCMatrix\", with 1 entries\n  i j x\n1 1 2 7",
            "0, 7; 7, 0",
        ),
        (
            "2 x 2 sparse Matrix of class \"dtCMatrix\", with 1 entries\n  i j x\n1 1 2 7",
            "error: dput",
        ),
    ]);
}

#[test]
fn r_code() {
    check_all(
        &[
            "structure(c(4, 2.5, 0, -1\n), dim = c(2L, 2L), dimnames = list(c(\"a,\", \"b)\"), NULL))",
            "structure(list(a = c(4, 2.5), `b c` = 0:-1), class = \"data.frame\", row.names = c(NA, -2L))",
            "new(\"dgCMatrix\", i = c(0L, 1L, 1L), p = c(0L, 2L, 3L), Dim = c(2L, 2L), x = c(4, 2.5, -1))",
            "A <- matrix(c(4, 2.5, 0, -1), 2)",
            "matrix(c(4, 0, 2.5, -1), ncol = 2, byrow = TRUE)",
            "rbind(c(4, 0), c(2.5, -1))",
            "cbind(c(4, 2.5), c(0, -1))",
        ],
        SMALL,
    );
    check(&[
        (
            "new(\"dtCMatrix\", i = 0L, p = c(0L, 0L, 1L), Dim = c(2L, 2L), x = 2, diag = \"U\")",
            "1, 2; 0, 1",
        ),
        ("new(\"dsyMatrix\", Dim = c(2L, 2L), x = c(1, 9, 2, 3), uplo = \"U\")", "1, 2; 2, 3"),
        ("matrix(1:4, 2)", "1, 3; 2, 4"),
        ("A <- matrix(1:4, 2, byrow = TRUE)", "1, 2; 3, 4"),
        ("matrix(c(1, 2, 3), 2, 2)", "error: cannot have 3"),
        ("matrix(c(1, 2), 1, by = TRUE)", "error: in full"),
        ("structure(c(1, NA), dim = 1:2)", "error: NA"),
        ("structure(1:2000000000, dim = 1:2)", "limit: ranges"),
    ]);
}

#[test]
fn harwell_boeing() {
    let file = |kind: &str, values: &str| {
        crate::read(format!(
            "title\n3 1 1 1\n{kind} 2 2 3 0\n(3I2) (3I1) (1P,3D8.1)\n 1 3 4\n122\n{values}\n"
        ))
    };
    let touching = " 4.0D+00 2.5D+00-1.0D+00";
    check_with(
        |kind| file(kind, touching),
        &[
            ("RUA", SMALL),
            ("rsa", "4, 5/2; 5/2, -1"),
            ("RZA", "error: diagonal"),
            ("RUE", "error: elements"),
        ],
    );
    assert_eq!(file("PSA", ""), "1, 1; 1, 1");
    assert_eq!(file("CHA", "4.0E0 0.0E0 1.0E0\n2.0E0 3.0E0 0.0E0"), "4, 1 - 2*I; 1 + 2*I, 3");
    check_with(
        |values| file("RUA", values),
        &[("4.0E0 2.5E0", "error: cut short"), ("4.0E0 2.5 1.0E0", "error: scale")],
    );
    let with_side =
        "t\n4 1 1 1 1\nRUA 1 1 1 0\n(2I2) (1I2) (2E8.1) (2F4.1)\nF 1 0\n 1 2\n 1\n 2.0\n 3.0\n";
    assert_eq!([crate::read(with_side), named("b", with_side)], ["2", "3"]);
}

#[test]
fn json() {
    check(&[
        (r#"{"result": [["4", "0"], ["5/2", -1]], "explain": ["x"]}"#, SMALL),
        (r#"{"result": ["x + 1", "1e-1"]}"#, "x + 1; 1/10"),
        (r#"{"result": {"L": [["1"]], "U": [["2"]]}}"#, "error: `result.L`, `result.U`"),
        (r#"{"result": [["1", "2"], ["3"]]}"#, "error: row 2"),
        (r#"{"result": [0.1]}"#, "error: quotes"),
    ]);
    assert_eq!(named("U", r#"{"result": {"L": [["1"]], "U": [["2"]]}}"#), "2");
}

#[test]
fn markdown() {
    check_all(
        &[
            "|    |   0 |  1 |\n|---:|----:|---:|\n|  0 |   4 |  0 |\n|  1 | 2.5 | -1 |",
            "| 0 | 1 |\n|--|--|\n| 4 | 0 |\n| 2.5 | -1 |",
            "A title\n\na | b\n:-|-:\n$4$ | 0\n2.5 | -1",
            "| 4 | 0 |\n|--|--|\n| 2.5 | -1 |",
        ],
        SMALL,
    );
    let open = "| 7 | 8 |\n|--|--|\n| 4 | 0 |\n| 2.5 | -1 |";
    check(&[(open, "error: with_header(true)")]);
    assert_eq!(read_with(&settings(|s| s.header = Some(true)), open), SMALL);
}

#[test]
fn maxima() {
    check(&[
        ("%i+4 -1\n2 5", "4 + I, -1; 2, 5"),
        ("% in a comment\n%i 1\n2 3*%i", "I, 1; 2, 3*I"),
        ("[1 %i\n%i 2]", "1, I; I, 2"),
        ("1 2\n%e 3", "error: %e"),
        ("      [ 4  - 1    ]\n(%o1) [           ]\n      [ a - b  2 ]", "4, -1; a - b, 2"),
        ("[    2 ]\n[ 1 x  ]\n[      ]\n[ 2  3 ]", "error: grind"),
    ]);
}
