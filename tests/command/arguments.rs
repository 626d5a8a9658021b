//! Options take effect or are refused. None is ignored.

use crate::{ROOT, bandex, bandex_in};

#[test]
fn values_may_start_with_a_minus() {
    for det in [&["--det", "-2"][..], &["--det=-2"], &["--det", "-.2e+1"]] {
        let run = bandex(&[&["check", "[1 2; 3 4]", "--format", "json"], det].concat());
        assert_eq!(run.json(0)["result"]["max_ulps"], 0.0);
    }
    bandex(&["det", "[x]", "--subs", "x=-1"]).prints(&["-1"]);
    let family = "tridiag(-1, 2, -1, at(1,1)=0)";
    for line in [["prove", family, "-n+1", "--of=det"], ["prove", "--of=det", family, "-(n - 1)"]] {
        assert!(bandex(&line).stdout.starts_with("proved"), "{line:?}");
    }
    bandex(&["prove", family, "--typo"]).fails(2, &["--typo"]);
}

#[test]
fn numbers_may_be_expressions() {
    bandex(&["det", "[-1]", "--mod", "2^61-1"]).prints(&["2305843009213693950"]);
    bandex(&["inv", "band(2, n=10^2)", "--entry", "10^2,10^2"]).prints(&["1/2"]);
}

#[test]
fn substitutions_are_made_at_once_and_everywhere() {
    bandex(&["det", "[x 0; 0 y^2]", "--subs", "x=y", "--subs", "y=x"]).prints(&["x^2*y"]);
    bandex(&["solve", "[2]", "[b]", "--subs", "b=3"]).prints(&["3/2"]);
    bandex(&["det", "[x]", "--subs", "x=0.1", "--read", "f32"]).prints(&["13421773/134217728"]);
    bandex(&["charpoly", "[x]", "--subs", "x=2"]).prints(&["x - 2"]);
    let proof = bandex(&["prove", "tridiag(-1, a, -1)", "n + c", "--subs", "a=2", "--subs", "c=1"]);
    assert!(proof.stdout.starts_with("proved"), "{proof:?}");
}

#[test]
fn bad_usage_is_named() {
    let cases: &[(&[&str], &[&str])] = &[
        (&[], &["Usage"]),
        (&["determinant", "[1]"], &["determinant"]),
        (&["--threads", "2", "det", "[1]"], &["--threads", "before the command"]),
        (&["det", "[x]", "--subs", "y=1"], &["--subs", "no symbol y", "are x"]),
        (&["det", "[x]", "--subs", "x=1", "--subs", "x=2"], &["twice"]),
        (&["det", "[x]", "--subs", "x"], &["NAME=VALUE"]),
        (&["det", "[x]", "--subs", "x=1/0"], &["--subs", "zero"]),
        (&["det", "[I]", "--subs", "I=1"], &["--subs"]),
        (&["prove", "band(1)", "1", "--subs", "y=1"], &["no symbol y"]),
        (&["det", "[1]", "--mod", "15"], &["15", "prime"]),
        (&["det", "[1]", "--mod", "-7"], &["-7", "prime"]),
        (&["det", "[1]", "--mod", "1/2"], &["--mod", "prime"]),
        (&["det", "[1]", "--mod", "7", "--digits", "3"], &["--mod", "--digits"]),
        (&["det", "[1]", "--round", "f64", "--digits", "3"], &["--round", "--digits"]),
        (&["det", "[1]", "--digits", "0"], &["--digits", "at least 1"]),
        (&["det", "[1]", "--threads", "0"], &["--threads"]),
        (&["det", "[1]", "--steps"], &["method"]),
        (&["det", "[1]", "--method", "gauss"], &["gauss", "k-detgtri"]),
        (&["det", "[1]", "--header", "yes"], &["--header", "does not apply"]),
        (&["rank", "[1]", "--digits", "3"], &["--digits", "`bandex rank`", "det, per"]),
        (&["prove", "band(1)", "--digits", "3", "1"], &["--digits", "`bandex prove`"]),
        (&["check", "[1]", "--det", "1", "--mod", "7"], &["--mod", "`bandex check`"]),
        (&["check", "[1]"], &["--solution", "--det", "--inverse"]),
        (&["check", "[1]", "--solution", "[1]"], &["RHS"]),
        (&["check", "[1]", "ones", "--det", "1"], &["RHS", "--det"]),
        (&["check", "[1]", "--det", "1", "--max-ulps", "-1"], &["--max-ulps"]),
        (&["charpoly", "[x 1; 1 0]"], &["--var"]),
        (&["charpoly", "[1]", "--var", "2x"], &["--var"]),
        (&["charpoly", "[1]", "--digits", "3"], &["--coefficients"]),
        (&["charpoly", "[1]", "--format", "mtx"], &["--coefficients"]),
        (&["solve", "[1 2]", "ones"], &["square", "--any"]),
        (&["inv", "[1]", "--entry", "0,1"], &["counted from 1"]),
        (&["inv", "[1 2; 3 4]", "--entry", "3,1"], &["row 3"]),
        (&["inv", "[1 2; 3 4]", "--column", "3", "--round", "f64"], &["column 3"]),
        (&["inv", "[1]", "--diagonal", "--column", "1"], &["--diagonal", "--column"]),
        (&["factor", "[1]", "--steps"], &["ul-doolittle"]),
        (&["factor", "[1]", "--form", "ul-crout", "--only", "P"], &["no factor P"]),
        (&["factor", "[1]", "--format", "mtx"], &["--only"]),
        (&["info", "[1]", "--format", "latex"], &["text, json"]),
        (&["sequence", "[1]", "--terms", "3"], &["family"]),
        (&["det", "tridiag(1, 2, 1)"], &["n="]),
    ];
    for (arguments, parts) in cases {
        bandex(arguments).fails(2, parts);
    }
}

#[test]
fn a_named_method_reaches_every_command_that_takes_one() {
    let commands: [&[&str]; 8] = [
        &["per", "[1]"],
        &["solve", "[1]", "ones"],
        &["inv", "[1]"],
        &["charpoly", "[1]"],
        &["factor", "[1]"],
        &["rank", "[1]"],
        &["nullspace", "[1]"],
        &["sequence", "band(1)", "--terms", "1", "--of", "per"],
    ];
    for command in commands {
        bandex(&[command, &["--method", "cinkir"]].concat()).fails(2, &["cinkir", "auto"]);
    }
}

#[test]
fn each_layout_flag_reaches_the_reader() {
    for (flags, table, det) in [
        (&["--header", "yes"][..], "7,8\n1,2\n3,4\n", "-2"),
        (&["--header", "no"], "a,b\n1,2\n", "2*a - b"),
        (&["--index-column", "yes"], "7,1,2\n9,3,4\n", "-2"),
        (&["--decimal", "comma"], "1,500\t0\n0\t2\n", "3"),
        (&["--decimal", "point"], "1,500\t0\n0\t2\n", "3000"),
        (&["--blank-zero"], "2,\n1,3\n", "6"),
        (&["--band-storage", "scipy:1,1"], "9 2\n1 4\n3 9\n", "-2"),
    ] {
        let run = bandex_in(ROOT.as_ref(), &[&["det", "-"], flags].concat(), table);
        assert_eq!(run.stdout.trim_end(), det, "{run:?}");
    }
}

#[test]
fn a_limit_names_the_flag_that_raises_it() {
    let wide = "band(1, 2, 3, 4, 5, 6, i -> i, 8, 9, 10, 11, 12, 13, n=20)";
    for (command, flag, low, high) in [
        (&["rank", "band(i -> i, n=50)"], "--max-order", "49", "50"),
        (&["det", "[1e50]"], "--max-exponent", "40", "10^2"),
        (&["per", wide], "--max-permanent-bandwidth", "11", "12"),
        (&["inv", "tridiag(1, 4, 1, n=30)"], "--max-result-bytes", "1KiB", "8GiB"),
    ] {
        bandex(&[&command[..], &[flag, low]].concat()).fails(3, &[flag]);
        let raised = bandex(&[&command[..], &[flag, high]].concat());
        assert_eq!(raised.status, Some(0), "{raised:?}");
    }
}

#[test]
fn the_number_of_threads_does_not_change_a_result() {
    for threads in ["1", "3"] {
        bandex(&["det", "tridiag(0, i -> i, 1, n=10)", "--threads", threads]).prints(&["3628800"]);
    }
}

#[test]
fn version_and_completions_go_to_standard_output() {
    bandex(&["--version"]).prints(&[concat!("bandex ", env!("CARGO_PKG_VERSION"))]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = bandex(&["completions", shell]).stdout;
        assert!(script.contains("nullspace") && script.contains("max-ulps"), "{shell}");
    }
}
