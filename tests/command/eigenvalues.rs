//! `eig`, `svd`, `inertia`, and `check` of a spectrum.

use serde_json::json;

use crate::bandex;

const ROTATION: &str = "[0 1 0; 0 0 1; 1 0 0]";

#[test]
fn a_matrix_with_no_symmetry_gives_complex_and_defective_eigenvalues() {
    bandex(&["eig", ROTATION, "--digits", "3"]).prints(&[
        "-5.00e-1 - 8.66e-1*I",
        "-5.00e-1 + 8.66e-1*I",
        "1.00e0",
    ]);
    // The companion matrix of (x - 2)^2 (x + 1).
    let defective = "[0 1 0; 0 0 1; -4 0 3]";
    bandex(&["eig", defective, "--index", "2..3"]).prints(&["2.0", "2.0"]);
    bandex(&["eig", defective, "--interval", "-inf,-1", "--exact"]).prints(&["-1"]);
    bandex(&["eig", defective, "--interval", "-1,1"]).prints(&[]);
    bandex(&["eig", "band(0, i -> i, 1, 1, n=20000, lower=1)", "--index", "7"]).prints(&["7.0"]);
}

#[test]
fn each_format_holds_what_it_can() {
    let (a, cubic) = ("[1 0; 0 -1]", "[0 1 0; 0 0 1; 2 0 0]");
    let pairs = json!({"values": ["-1.0"], "vectors": [["0.0", "1.0"]]});
    let first = |format| bandex(&["eig", a, "--vectors", "--index", "1", "--format", format]);
    assert_eq!(first("json").json(0)["result"], pairs);
    first("csv").prints(&["0.0", "1.0"]);
    bandex(&["inertia", a, "--shift", "-1", "--format", "csv"]).prints(&["0", "1", "1"]);
    let exact = |format| bandex(&["eig", cubic, "--exact", "--index", "3", "--format", format]);
    assert_eq!(exact("json").json(0)["result"], json!(["CRootOf(x^3 - 2, 0)"]));
    assert!(exact("latex").stdout.contains(r"\mathrm{CRootOf}\left(x^{3} - 2, 0\right)"));
    exact("mtx").fails(2, &["cannot hold"]);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    bandex(&["eig", "[1 2 3; 4 5 6]"]).fails(2, &["square"]);
    bandex(&["eig", ROTATION, "--index", "4"]).fails(2, &["only 3"]);
    bandex(&["eig", ROTATION, "--index", "0"]).fails(2, &["from 1"]);
    bandex(&["eig", ROTATION, "--interval", "0,2"]).fails(2, &["real spectrum"]);
    bandex(&["eig", ROTATION, "--vectors"]).fails(2, &["Hermitian"]);
    bandex(&["eig", "[a 1; 1 0]", "--index", "1"]).fails(2, &["symbol a"]);
    bandex(&["svd", "[a]"]).fails(2, &["singular values need numbers", "symbol a", "--subs"]);
    bandex(&["inertia", "[a]"]).fails(2, &["the inertia needs numbers", "--subs"]);
    bandex(&["eig", "[a 1 0; 1 b 1; 0 1 c]"]).fails(3, &["degree 3"]);
    bandex(&["eig", "band(1, 1, 2, 3, n=10^5, lower=1)"]).fails(3, &["degree 100000"]);
}

#[test]
fn the_gates_of_check_apply_to_a_spectrum() {
    let check =
        |more: &[&str]| bandex(&[&["check", "[2 -1; -1 2]", "--format", "json"], more].concat());
    let near = ["--eigenvalues", "[1, 3.0000000000000004]"];
    assert_eq!(
        check(&[&near[..], &["--stable", "--max-ulps", "1"]].concat()).json(0)["result"]["worst_index"],
        2
    );
    assert_eq!(
        check(&[&near[..], &["--max-ulps", "0.5"]].concat()).json(1)["result"]["passed"],
        false
    );
    let part = check(&["--singular-values", "[1.001]", "--index", "2", "--stable"]);
    assert_eq!(part.json(1)["result"]["verdict"], "solver");
    let skew = ["--eigenvectors", "[1 0; 0 1]"];
    assert_eq!(check(&[&skew[..], &["--stable"]].concat()).json(1)["result"]["orthogonality"], 0.0);
    check(&[&skew[..], &["--max-ulps", "1"]].concat()).fails(2, &["--eigenvalues"]);
    check(&[&near[..], &["--det", "3"]].concat()).fails(2, &["--det"]);
    check(&["--det", "3", "--index", "1"]).fails(2, &["--eigenvalues"]);
}
