//! `-o` and `--plot`.

use std::fs;

use tempfile::TempDir;

use crate::bandex_in;

fn names(folder: &TempDir) -> Vec<String> {
    let entries = fs::read_dir(folder.path()).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn the_extension_picks_the_format() {
    let folder = TempDir::new().unwrap();
    let run = |arguments: &[&str]| bandex_in(folder.path(), arguments, "");
    for (name, start) in [
        ("a.txt", &b" 1  -1\n"[..]),
        ("a.json", b"{\"result\""),
        ("a.tex", b"\\left("),
        ("a.mtx", b"%%MatrixMarket"),
        ("a.CSV", b"1,-1"),
        ("a.npy", b"\x93NUMPY"),
    ] {
        run(&["inv", "[2 1; 1 1]", "-o", name]).prints(&[]);
        assert!(fs::read(folder.path().join(name)).unwrap().starts_with(start), "{name}");
        if name != "a.json" {
            run(&["inv", name]).prints(&["2  1", "1  1"]);
        }
    }
    run(&["det", "[7]", "-o", "a.out", "--format", "json"]).prints(&[]);
    assert_eq!(fs::read_to_string(folder.path().join("a.out")).unwrap(), "{\"result\": \"7\"}\n");
    run(&["det", "[7]", "-o", "-"]).prints(&["7"]);
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let folder = TempDir::new().unwrap();
    let run = |arguments: &[&str]| bandex_in(folder.path(), arguments, "");
    fs::write(folder.path().join("x.mtx"), "old").unwrap();
    run(&["solve", "[0]", "ones", "-o", "x.mtx"]).fails(1, &["no solution"]);
    run(&["solve", "[3]", "ones", "-o", "x.mtx"]).fails(2, &["1/3", "--round", "--digits"]);
    assert_eq!(fs::read_to_string(folder.path().join("x.mtx")).unwrap(), "old");
    assert_eq!(names(&folder), ["x.mtx"]);
}

#[test]
fn a_bad_destination_is_found_before_the_input_is_read() {
    let folder = TempDir::new().unwrap();
    let run = |arguments: &[&str]| bandex_in(folder.path(), arguments, "");
    fs::create_dir(folder.path().join("folder.txt")).unwrap();
    for name in ["x.xlsx", "x", "missing/x.txt", "folder.txt", "missing.txt/"] {
        run(&["det", "absent.mtx", "-o", name]).fails(2, &[&format!(" {name}")]);
    }
    for name in ["x.png", "missing/x.svg"] {
        run(&["check", "absent.mtx", "--inverse", "[1]", "--plot", name]).fails(2, &[name]);
    }
    assert_eq!(names(&folder), ["folder.txt"]);
}

#[test]
fn a_plot_is_drawn_even_when_the_gate_fails() {
    let folder = TempDir::new().unwrap();
    let check = ["check", "[2]", "ones", "--solution", "[0.6]", "--max-ulps=1", "--plot=x.svg"];
    assert_eq!(bandex_in(folder.path(), &check, "").status, Some(1));
    assert!(fs::read_to_string(folder.path().join("x.svg")).unwrap().contains("</svg>"));
}
