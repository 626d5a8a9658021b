//! Work that does not fit is refused, and never aborts.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use bandex_reference::Random;

use crate::{BANDEX, bandex};

/// In KiB. About half of it goes to the program and its thread.
const SMALL_CAP: &str = "-v 320000";
/// A cap on data counts no unused addresses, so it can be lower: this leaves the work about 30 MiB.
const TINY_CAP: &str = "-d 66000";

fn under(cap: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new("sh");
    let script = format!("ulimit -c 0; ulimit {cap}; exec \"$0\" \"$@\" --threads 1");
    command.args(["-c", &script, BANDEX]).args(arguments);
    command
}

/// The status and the message of a run that was answered or refused in time.
fn capped(cap: &str, arguments: &[&str]) -> (Option<i32>, String) {
    let output = under(cap, arguments).stdout(Stdio::null()).output().unwrap();
    let (status, message) = (output.status.code(), String::from_utf8_lossy(&output.stderr));
    // The status of a failed allocation is 3 as well.
    let has_failed = message.contains("memory allocation");
    assert!(matches!(status, Some(0..=3)) && !has_failed, "{arguments:?}: {status:?} {message}");
    (status, message.into_owned())
}

#[test]
fn what_is_within_the_limits_but_not_the_memory_is_refused() {
    for arguments in [
        &["solve", "tridiag(-1, 2, -1, n=10^7)", "ones"][..],
        &["solve", "tridiag(-1, 2, -1, n=10^6)", "ones"],
        &["det", "tridiag(1, 4, 1, n=10^9)"],
        &["eig", "tridiag(-1, 7/3, -1, n=4*10^5)", "--vectors", "--index", "2"],
        &["solve", "tridiag(I, 4, 1, n=5*10^6)", "ones", "--round", "f64"],
    ] {
        let (status, message) = capped(SMALL_CAP, arguments);
        assert_eq!(status, Some(3), "{arguments:?}: {message}");
        assert!(message.contains("this process has"), "{arguments:?}: {message}");
    }
}

#[test]
fn every_command_on_a_matrix_answers_or_refuses() {
    const COMMANDS: &[&str] = &[
        "det",
        "per",
        "solve _ ones",
        "inv",
        "inv _ --diagonal",
        "charpoly",
        "eig",
        "svd",
        "inertia",
        "factor",
        "factor _ --form ldl",
        "rank",
        "nullspace",
        "show",
        "smith",
        "info",
        "check _ --det 1",
    ];
    const DOMAINS: &[(&str, &[&str])] = &[
        ("4", &[]),
        ("7/3", &["--round", "f64"]),
        ("sqrt(5)", &[]),
        ("x", &[]),
        ("5", &["--mod", "101"]),
    ];
    const SHAPES: &[&str] =
        &["tridiag(1, _, 1", "band(1, 2, _, 2, 1, cyclic=true", "tridiag(1, i -> i*_, 1, k=2"];
    let (mut answered, mut refused, mut turn) = (0, 0, 0);
    for (command, (entry, flags)) in
        COMMANDS.iter().flat_map(|c| DOMAINS.iter().map(move |d| (c, d)))
    {
        for order in ["6", "9*10^6"] {
            turn += 1;
            let matrix = format!("{}, n={order})", SHAPES[turn % SHAPES.len()].replace('_', entry));
            // A periodic band is never stored, so its value fits, and is slow without optimisation.
            if order != "6" && !matrix.contains("->") && matches!(*command, "det" | "per" | "eig") {
                continue;
            }
            let mut arguments: Vec<&str> = command.split(' ').filter(|word| *word != "_").collect();
            arguments.insert(1, &matrix);
            arguments.extend(*flags);
            let status = capped(SMALL_CAP, &arguments).0;
            answered += usize::from(status == Some(0));
            refused += usize::from(status == Some(3));
        }
    }
    assert!(answered >= 55 && refused >= 45, "{answered} answered, {refused} refused");
}

#[test]
fn work_that_outgrows_a_stored_matrix_is_refused() {
    const COMMANDS: &[&str] = &[
        "det _ --digits 9",
        "solve _ ones",
        "solve _ ones --round f64",
        "solve _ ones --least-squares",
        "inv _ --diagonal",
        "inv _ --entry 1,2 --round f64",
        "charpoly _",
        "svd _ --index 1",
        "eig _ --vectors --index 2",
        "factor _",
        "factor _ --form ldl",
        "rank _",
        "nullspace _",
        "show _*_ --round f64 --format mtx",
        "check _ --det 1",
    ];
    const ENTRIES: &[&str] = &["4", "7/3", "2.1", "3 + I", "sqrt(5)", "x"];
    const SHAPES: &[&str] = &[
        "tridiag(1, cycle(_, 5), 1",
        "band(1, 2, i -> _ + mod(i, 3), 2, 1, cyclic=true",
        "tridiag(1, _, 1, at(n,j)=1, at(i,n)=1",
    ];
    let (mut random, mut refused) = (Random::new(19), 0);
    for command in COMMANDS.iter().chain(COMMANDS) {
        let shape = random.pick(SHAPES).replace('_', random.pick(ENTRIES));
        let matrix = format!("{shape}, n={})", random.pick(&[60_000, 100_000]));
        let words: Vec<String> = command.split(' ').map(|it| it.replace('_', &matrix)).collect();
        let message = capped(TINY_CAP, &Vec::from_iter(words.iter().map(String::as_str))).1;
        refused += usize::from(message.contains("has") && !message.contains("of the matrix"));
    }
    let message = capped(TINY_CAP, &["smith", "tridiag(2, 6, 2, n=50000)"]).1;
    assert!(message.contains("the elimination would need"), "{message}");
    assert!(refused >= 10, "{refused} were refused after the matrix was stored");
}

#[test]
fn every_command_on_a_family_answers_or_refuses() {
    let (mut answered, mut refused) = (0, 0);
    for entry in ["4", "7/3", "sqrt(5)", "x", "i -> i"] {
        let family = &format!("tridiag(1, {entry}, 1)");
        for arguments in [
            &["sequence", family, "--terms", "20"][..],
            &["sequence", family, "--terms", "40000"],
            &["formula", family],
            &["prove", family, "D(n) = D(n)", "--up-to", "9"],
            &["prove", family, "n^(10^7)*x^n"],
        ] {
            let status = capped(TINY_CAP, arguments).0;
            answered += usize::from(status == Some(0));
            refused += usize::from(status == Some(3));
        }
    }
    assert!(answered >= 12 && refused >= 5, "{answered} answered, {refused} refused");
}

#[test]
fn a_laplacian_is_solved_in_little_more_than_its_own_memory() {
    // The general solver would take 50 MB. The solution is x(i) = i (n + 1 - i) / 2.
    let arguments = ["solve", "tridiag(-1, 2, -1, n=100000)", "ones"];
    let output = under("-d 80000", &arguments).output().unwrap();
    let expected = (1..=100_000u64).map(|i| (i * (100_001 - i) / 2).to_string());
    assert!(String::from_utf8_lossy(&output.stdout).lines().eq(expected), "{:?}", output.stderr);
}

#[test]
fn an_abort_is_past_a_limit_under_a_cap_alone() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("matrix");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let aborted = |cap| {
        let mut child = under(cap, &["det", pipe.to_str().unwrap()]).spawn().unwrap();
        // This returns once the command is reading.
        let _writer = std::fs::File::create(&pipe).unwrap();
        let signal = format!("kill -ABRT {}", child.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        child.wait().unwrap()
    };
    assert_eq!(aborted(SMALL_CAP).code(), Some(3));
    if !bandex::is_capped() {
        assert_eq!(aborted("-c 0").signal(), Some(6));
    }
}

#[test]
fn a_refusal_gives_the_size_of_the_whole() {
    // Term k has k log2(2 + sqrt(3)) bits, so all take 110.6 GiB.
    bandex(&["sequence", "tridiag(1, 4, 1)", "--terms", "10^6"]).fails(3, &["about 11", " GiB"]);
}

#[test]
fn hopeless_expansions_are_refused_with_advice_that_applies() {
    bandex(&["solve", "tridiag(a, b, c, n=3000)", "ones", "--max-result-bytes", "10^7"])
        .fails(3, &["the solution", "--subs"]);
    let run = bandex(&["det", "tridiag(1, i -> sqrt(i), 1, n=100)"]);
    run.fails(3, &["--digits"]);
    assert!(!run.stderr.contains("--mod"), "{run:#?}");
}

#[test]
fn roots_that_multiply_to_integers_are_not_mistaken_for_a_long_expansion() {
    // This is the Hermite polynomial He_100 at 0, which is 99!!.
    let roots = bandex(&["det", "tridiag(i -> sqrt(i), 0, i -> sqrt(i), n=100)"]);
    roots.prints(&[bandex(&["det", "band(i -> 2*i - 1, n=50)"]).stdout.trim_end()]);
}
