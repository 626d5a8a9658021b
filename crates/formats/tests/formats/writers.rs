//! What is written reads back, and what cannot be written exactly is refused.

use bandex_core::matrix::band::Description;
use bandex_core::rounding::Rounding;
use bandex_core::{Context, Limits, Scalar, Scalars, Sparse};
use bandex_formats::{
    Format, Input, Output, Reading, Settings, Value, WriteError, band_text, family_text,
    replace_file,
};
use bandex_reference::strategies::{
    Just, Strategy, entry, pick, prop_oneof, sometimes, vec, weighted,
};
use bandex_reference::{Entries, check, to_scalar};

use crate::{entries_with, read, settings, show};

fn entries_text(entries: &Sparse<Scalar>) -> String {
    bandex_formats::entries_text(entries, &Limits::default()).unwrap()
}

fn written(output: &Output, format: Format) -> Result<Vec<u8>, WriteError> {
    let mut bytes = Vec::new();
    let outcome = output.write(format, &[], &mut bytes, &Context::default());
    assert!(outcome.is_ok() || bytes.is_empty());
    outcome.map(|()| bytes)
}

fn text(output: &Output, format: Format) -> String {
    written(output, format)
        .map_or_else(|error| format!("error: {error}"), |bytes| String::from_utf8(bytes).unwrap())
}

fn matrix(text: &str) -> Sparse<Scalar> {
    entries_with(&Settings::default(), text).unwrap()
}

fn dense(entries: &Sparse<Scalar>, value: impl Fn(&Scalar) -> Value) -> Output {
    Output::rows(
        entries
            .to_rows(&Scalars::EXACT)
            .iter()
            .map(|row| row.iter().map(&value).collect())
            .collect(),
    )
}

/// A third of the entries are zeros.
fn squares(entry: impl Strategy<Value = Scalar>) -> impl Strategy<Value = Sparse<Scalar>> {
    (1..=5usize, vec(sometimes(2.0 / 3.0, entry), 25)).prop_map(|(order, pool)| {
        let row = |row: &[Option<Scalar>]| {
            row[..order].iter().map(|x| x.clone().unwrap_or_default()).collect()
        };
        Sparse::from_rows(&Scalars::EXACT, pool.chunks(5).take(order).map(row).collect()).unwrap()
    })
}

#[track_caller]
fn assert_reads_back(entries: &Sparse<Scalar>, formats: &[Format]) {
    for output in [Output::sparse(entries), dense(entries, |value| value.into())] {
        for &format in formats {
            let bytes = written(&output, format).unwrap();
            assert_eq!(read(&bytes), show(entries), "{}", String::from_utf8_lossy(&bytes));
        }
    }
    assert_eq!(&matrix(&entries_text(entries)), entries);
}

#[test]
fn rationals_read_back_from_every_format_that_holds_them() {
    let of_kind = |kind| (Just(kind), squares(entry(kind).prop_map(|x| to_scalar(&x))));
    check(240, pick(&Entries::ALL).prop_flat_map(of_kind), |(kind, entries)| {
        let formats = [Format::Text, Format::Latex, Format::Csv, Format::MatrixMarket, Format::Npy];
        let held = match kind {
            Entries::Fractions => 3,
            Entries::Large => 4,
            _ => 5,
        };
        assert_reads_back(&entries, &formats[..held]);
        let json: serde_json::Value =
            serde_json::from_str(&text(&Output::sparse(&entries), Format::Json)).unwrap();
        assert_eq!(matrix(&json["result"].to_string().replace('"', "")), entries);
    });
}

#[test]
fn tables_of_every_shape_read_back_in_both_roles() {
    let numbers = ["0", "1", "2", "3"];
    let symbols = ["x", "y", "1", "I", "-x", "x*y", "x + 1", "sqrt(2)"];
    let cells = prop_oneof![vec(pick(&numbers), 20), vec(pick(&symbols), 20)];
    let shape = (1..=5usize, pick(&[1usize, 1, 2, 3, 4]));
    // A first column or row that counts looks like labels.
    let counts = (sometimes(0.2, 0..=1usize), weighted(0.2));
    check(1500, (shape, counts, cells), |((rows, columns), (index, has_header), cells)| {
        let entry = |i: usize, j: usize| match index {
            Some(start) if j == 0 => (start + i).to_string(),
            _ if has_header && i == 0 => j.to_string(),
            _ => cells[4 * i + j].to_string(),
        };
        let lines: Vec<String> = (0..rows)
            .map(|i| (0..columns).map(|j| entry(i, j)).collect::<Vec<_>>().join(", "))
            .collect();
        let entries = matrix(&format!("[{};]", lines.join("; ")));
        let mut outputs = vec![Output::sparse(&entries)];
        if columns == 1 {
            let column = entries.to_rows(&Scalars::EXACT).concat();
            outputs.push(Output::vector(column.iter().map(Value::from).collect()));
        }
        for rounding in [Rounding::F64, Rounding::Digits(1)]
            .into_iter()
            .filter(|_| cells.iter().all(|cell| numbers.contains(cell)))
        {
            outputs.push(dense(&entries, |value| rounding.round(value).unwrap().into()));
        }
        for saved in outputs.iter().flat_map(|o| [text(o, Format::Text), text(o, Format::Csv)]) {
            let right = Settings::default().right_side(Input::Text(&saved), rows as u64);
            assert_eq!(read(&saved), show(&entries), "{saved}");
            assert_eq!(crate::outcome(right), show(&entries), "{saved}");
        }
    });
}

#[test]
fn only_an_ambiguous_table_is_marked() {
    let vector = |text| {
        let column = matrix(text).to_rows(&Scalars::EXACT).concat();
        Output::vector(column.iter().map(Value::from).collect())
    };
    let of = |text| Output::sparse(&matrix(text));
    for (output, format, expected) in [
        (vector("[x; y]"), Format::Text, "x\ny\n"),
        (vector("[x; x^2-1]"), Format::Text, "x\nx^2 - 1\n"),
        (vector("[x; 1]"), Format::Text, "+x\n1\n"),
        (vector("[I; x; 1]"), Format::Text, "I\n+x\n1\n"),
        (of("[0 1; 1 0]"), Format::Text, "0  1\n1  0\n"),
        (of("[0 5 6; 1 7 8]"), Format::Text, "[0, 5, 6;\n 1, 7, 8]\n"),
        (of("[0 5 6; 1 7 8]"), Format::Csv, "+0,5,6\n1,7,8\n"),
        (of("[1 5; 2 5]"), Format::Csv, "1, 5\n2, 5\n"),
        (of("[1 5; 2 -5]"), Format::Csv, "1,5\n2,-5\n"),
    ] {
        assert_eq!(text(&output, format), expected);
    }
}

#[test]
fn decimals_and_complex_numbers_read_back() {
    let part = |base: i64| {
        (-999..=999i64, -40..=10i64).prop_map(move |(digits, exponent)| {
            Scalar::from(digits) * Scalar::from(base).pow(exponent).unwrap()
        })
    };
    let complex =
        |bases: [i64; 2]| squares(bases.map(part).prop_map(|[a, b]| Scalar::complex(&a, &b)));
    let formats = [Format::Text, Format::Latex, Format::Csv, Format::MatrixMarket];
    check(60, complex([10, 5]), |entries| assert_reads_back(&entries, &formats));
    check(60, complex([2, 2]), |entries| assert_reads_back(&entries, &[Format::Npy]));
}

#[test]
fn expressions_read_back() {
    let atoms = ["x", "y", "a_1", "alpha", "e", "d", "sqrt(2)", "I", "-3", "2/7"]
        .map(|atom| Settings::default().scalar(atom).unwrap());
    let entry =
        (0..5, [(); 4].map(|()| pick(&atoms))).prop_map(|(form, [a, b, c, d])| match form {
            0 => a,
            1 => -a,
            2 => a * b,
            3 => a * b - c,
            _ => (a + b).divide(&(c * d)).unwrap(),
        });
    check(60, squares(entry), |entries| {
        assert_reads_back(&entries, &[Format::Text, Format::Latex, Format::Csv]);
    });
}

#[test]
fn rounded_values_read_back_as_the_floats_that_they_are() {
    let part = || {
        (entry(Entries::Fractions), -30..=30i64)
            .prop_map(|(x, exponent)| to_scalar(&x) * Scalar::from(10).pow(exponent).unwrap())
    };
    let complex = (part(), part()).prop_map(|(a, b)| Scalar::complex(&a, &b));
    let entries = prop_oneof![2 => squares(part()), 1 => squares(complex)];
    let types = pick(&[(Rounding::F64, Reading::F64), (Rounding::F32, Reading::F32)]);
    check(60, (types, entries), |((rounding, reading), entries)| {
        let as_floats = settings(|s| s.reading = reading);
        let expected = entries_with(&as_floats, entries_text(&entries)).unwrap();
        let output = dense(&entries, |value| rounding.round(value).unwrap().into());
        for format in [Format::Text, Format::Latex, Format::Csv, Format::MatrixMarket, Format::Npy]
        {
            assert_eq!(
                entries_with(&as_floats, written(&output, format).unwrap()).unwrap(),
                expected
            );
        }
    });
}

#[test]
fn large_fractions_keep_their_own_denominators() {
    let power = |base: i64, exponent| Scalar::from(base).pow(exponent).unwrap();
    let values: Vec<Scalar> = (0..3000)
        .map(|i| Scalar::from(i - 5) * power(7, -900 - i % 3) + power(2, 2000 * (i % 2)))
        .collect();
    let expected: String = values.iter().map(|value| format!("{value}\n")).collect();
    assert!(
        text(&Output::vector(values.iter().map(Value::from).collect()), Format::Text) == expected
    );
}

#[test]
fn each_format_looks_as_it_should() {
    let numbers = Output::sparse(&matrix("[0.5 -10; 0 1e-3]"));
    let formulas = Output::sparse(&matrix("[-x, 1/3; 10^15, 12]"));
    let record =
        Output::record(vec![("L".into(), numbers.clone()), ("a_%\"".into(), Output::plain("\\x"))]);
    for (output, format, expected) in [
        (&numbers, Format::Text, "1/2     -10\n  0  1/1000\n"),
        (&formulas, Format::Text, "[              -x, 1/3;\n 1000000000000000,  12]\n"),
        (&formulas, Format::Csv, "'-x,'1/3\n'1000000000000000,12\n"),
        (
            &numbers,
            Format::MatrixMarket,
            "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 0.5\n1 2 -10\n2 2 1e-3\n",
        ),
        (&record, Format::Text, "L =\n1/2     -10\n  0  1/1000\na_%\" = \\x\n"),
        (
            &record,
            Format::Json,
            "{\"result\": {\"L\": [[\"1/2\", \"-10\"], [\"0\", \"1/1000\"]], \"a_%\\\"\": \"\\\\x\"}}\n",
        ),
        (&Output::scalar(Scalar::ratio(-1, 2).unwrap().into()), Format::Latex, "-\\frac{1}{2}\n"),
        (&Output::rows(vec![]), Format::Text, "[]\n"),
        (&Output::vector(vec![]), Format::Json, "{\"result\": []}\n"),
    ] {
        assert_eq!(text(output, format), expected);
    }
    assert!(
        text(&record, Format::Latex).ends_with("\\mbox{a\\_\\%\"} = \\mbox{\\textbackslash{}x}\n")
    );
}

#[test]
fn npyz_reads_what_is_written() {
    let bytes = written(&Output::sparse(&matrix("[1 0 0.5; 4 5 6]")), Format::Npy).unwrap();
    assert_eq!((bytes.len() - 6 * 8) % 64, 0);
    let file = npyz::NpyFile::new(&bytes[..]).unwrap();
    assert_eq!((file.shape(), file.order()), (&[2, 3][..], npyz::Order::C));
    assert_eq!(file.into_vec::<f64>().unwrap(), [1.0, 0.0, 0.5, 4.0, 5.0, 6.0]);
}

#[test]
fn no_format_rounds_in_silence() {
    let digits = Output::scalar(Rounding::Digits(3).round(&Scalar::ONE).unwrap().into());
    let of = |text| Output::sparse(&matrix(text));
    for (output, format, words) in [
        (of("[1 1/3]"), Format::MatrixMarket, "Rounding::Digits"),
        (of("[sqrt(2)]"), Format::MatrixMarket, "Rounding::F64"),
        (of("[x]"), Format::MatrixMarket, "`substitute`"),
        (of("[0.1]"), Format::Npy, "Rounding::F64"),
        (of("[2^53+1 0.5]"), Format::Npy, "Rounding::F64"),
        (digits, Format::Npy, "Rounding::F64"),
        (Output::list(vec![]), Format::Csv, "one array"),
        (of("band(1, n=100000)"), Format::Text, "Matrix Market"),
    ] {
        assert!(
            matches!(written(&output, format), Err(WriteError::Refused(error)) if error.to_string().contains(words)),
            "{words}"
        );
    }
}

#[test]
fn a_description_is_written_as_a_description() {
    for text in [
        "tridiag(-1, x - 1, cycle(1/2, -I), n=1000000000000000000, k=3, cyclic=true, flip=true)",
        "band([1, -2], [3], n=2, lower=0, at(n-1,1)=n^2, at(2,2)=symbol(NA)*symbol(n)^2 - 1)",
        "band(i -> -(i + 1)*(n - i)/(2*i)^2 - (i - 3) + mod((-1)^i, symbol(i)), n=3*m-1)",
        "band(i -> (i^2)^n - 2^(-i) - 1/i - 5, at(2*n+1,-1)=0)",
    ] {
        let again = match Settings::default().description(Input::Text(text)).unwrap() {
            Description::Band(pattern, order) => band_text(&pattern, order),
            Description::Family(pattern, indexing) => family_text(&pattern, &indexing),
            Description::Entries(_) => unreachable!(),
        };
        assert_eq!(again, text);
    }
    for text in [
        "tridiag(1/3, 2, 3, n=200)",
        "tridiag(symbol(n), x, I, n=200)",
        "[[], []]",
        "[]",
        "%%MatrixMarket matrix array real general\n0 3",
    ] {
        let entries = matrix(text);
        assert!(
            entries_text(&entries).len() < 20_000 && matrix(&entries_text(&entries)) == entries,
            "{text}"
        );
    }
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.mtx");
    let save = |text| {
        Output::sparse(&matrix(text)).save(
            Format::from_path(&path).unwrap(),
            &[],
            &path,
            &Context::default(),
        )
    };
    save("[1]").unwrap();
    save("[2]").unwrap();
    save("[1/3]").unwrap_err();
    assert_eq!(read(std::fs::read(&path).unwrap()), "2");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    assert!(replace_file(folder.path().join("absent/x"), b"").is_err());
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    symlink("file", &link).unwrap();
    replace_file(&link, b"old").unwrap();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    replace_file(&link, b"new").unwrap();
    assert!(link.is_symlink() && std::fs::read(&file).unwrap() == b"new");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_rounded_matrix_stays_sparse() {
    let rounded =
        |text| Output::sparse_rounded(&matrix(text), Rounding::F32, &Context::default()).unwrap();
    let output = rounded("[1/3 0; 0 2]");
    assert!(text(&output, Format::MatrixMarket).ends_with("2 2 2\n1 1 0.33333334\n2 2 2.0\n"));
    assert_eq!(text(&output, Format::Csv), "0.33333334,0.0\n0.0,2.0\n");
    assert!(!output.overflowed() && Output::list(vec![rounded("[1e39]")]).overflowed());
}

#[test]
fn the_empty_matrix_reads_back() {
    assert_reads_back(&matrix("[]"), &[Format::Text, Format::Csv, Format::MatrixMarket]);
}
