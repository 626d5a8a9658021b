//! Matrix Market files.

use std::fmt::Write as _;
use std::io::Write as _;

use bandex_core::{Scalar, Scalars, Sparse};
use bandex_formats::Settings;
use bandex_reference::Random;
use flate2::{Compression, write::GzEncoder};

use crate::{SAMPLE, check_all, check_with, entries_with, read, read_with, settings};

#[track_caller]
fn check_files(cases: &[(&str, &str)]) {
    check_with(|rest| read(format!("%%MatrixMarket {}", rest.replace('|', "\n"))), cases);
}

#[test]
fn every_layout_field_and_symmetry() {
    check_files(&[
        ("matrix array real general|2 3|1|2|3|0|5|6", "1, 3, 5; 2, 0, 6"),
        ("matrix array integer symmetric|2 2|1|0|3", "1, 0; 0, 3"),
        ("matrix array real skew-symmetric|3 3|1|2|3", "0, -1, -2; 1, 0, -3; 2, 3, 0"),
        ("matrix array real skew-symmetric|3 3|0|1|2|0|3|0", "0, -1, -2; 1, 0, -3; 2, 3, 0"),
        ("matrix array complex hermitian|2 2|1 0|2 3|4 0", "1, 2 - 3*I; 2 + 3*I, 4"),
        ("matrix coordinate complex symmetric|2 2 1|2 1 0 1", "0, I; I, 0"),
        ("matrix coordinate pattern symmetric|2 2 2|2 1|2 2", "0, 1; 1, 1"),
        ("matrix coordinate real symmetric|3 3 2|1 2 5|3 1 6", "0, 5, 6; 5, 0, 0; 6, 0, 0"),
        ("matrix coordinate real general|2 2 5|2 2 1|1 2 4|2 2 .5|1 1 3|1 2 -4", "3, 0; 0, 3/2"),
        ("vector array real general|2|1|2", "1; 2"),
        ("vector coordinate real|3 2|3 1|3 1", "0; 0; 2"),
        ("matrix coordinate real general|0 0 0", ""),
        ("matrix array real general|1 1|1.5+100", &format!("15{}", "0".repeat(99))),
    ]);
}

const LOOSE: &str = " %matrixmarket MATRIX Coordinate Real General\n% é\n\n 3\t3  7\n1 1 0.25D+01\n\n1 2 −1\n\
    % between\n2 1 0x3 % after\n2 2 +4.\n2 3 1/4\n3 2 -7\n3 3 1e1";

#[test]
fn loose_spellings_and_every_line_end() {
    check_all(
        &[
            LOOSE,
            &LOOSE.replace('\n', "\r\n"),
            &LOOSE.replace('\n', "\r"),
            &format!("\u{feff}{LOOSE}\n\n\u{1a}"),
        ],
        SAMPLE,
    );
}

#[test]
fn a_fault_is_named_with_its_line() {
    check_files(&[
        (
            "matrix coordinate real general|2 2 3|1 1 1|2 2 1",
            "error: line 2, column 1: the size line calls for 3 entries, but the file has 2",
        ),
        ("matrix coordinate real general|2 2 1|1 1 1|%|2 2 1", "error: line 5"),
        ("matrix array real general|2 2|1|2|3", "error: calls for 4"),
        (
            "matrix coordinate real general|2 2 1|0 1 1",
            "error: line 3, column 1: the row `0` is out of the range 1 to 2",
        ),
        ("matrix coordinate real general|2 2 1|1 3 1", "error: the column `3`"),
        (
            "matrix coordinate real general|2 2 1|18446744073709551617 1 1",
            "error: out of the range",
        ),
        ("matrix coordinate real general|2 2 1|1 1.5 1", "error: expected a column"),
        (
            "matrix coordinate real symmetric|2 2 2|2 1 0|1 2 5",
            "error: line 4, column 1: the entry (1, 2) is given in both triangles: (2, 1) is on line 3",
        ),
        (
            "matrix coordinate real skew-symmetric|2 2 1|1 1 5",
            "error: line 3, column 1: the diagonal must be zero",
        ),
        ("matrix coordinate complex hermitian|1 1 1|1 1 5 1", "error: must be real"),
        ("matrix coordinate real symmetric|2 3 0", "error: no symmetry"),
        ("matrix coordinate real general|1 1 1|1 1 1 2", "error: one number"),
        ("matrix coordinate complex general|1 1 1|1 1 1", "error: imaginary part"),
        ("matrix coordinate pattern general|1 1 1|1 1 7", "error: no value"),
        ("matrix coordinate integer general|1 1 1|1 1 1.5", "error: not an integer"),
        ("matrix array real general|2 2|1 2|3 4", "error: one number"),
        ("matrix array real general|1 1|1,5", "error: `1,5` is not a number"),
        ("matrix array real general|1 1|1.5-3", "error: not a number"),
        ("matrix array real general|1 1|x", "error: not a number"),
        ("matrix array real general|1 1|5%", "error: not a number"),
        ("matrix array real general|1 1|-inf", "error: `-inf`"),
        ("matrix array real general|1 1|1/0", "error: zero"),
        ("matrix array real general rowmajor|1 1|1", "error: extra word"),
        ("matrix array pattern general|1 1", "error: field"),
        ("matrix array real|1 1|1", "error: no symmetry"),
        ("matrix array real general", "error: ends before"),
        ("matrix array real general|1 1 1|1", "error: expected the numbers"),
    ]);
}

#[test]
fn nothing_is_allocated_for_what_a_header_claims() {
    check_files(&[
        ("matrix array real general|900000 900000|1", "error: calls for 810000000000"),
        ("matrix coordinate real general|5 5 99999999999999999999999|1 1 1", "error: cut short"),
        ("matrix coordinate real general|100000000 100000000 1|1 1 1", "limit: empty rows"),
        ("matrix coordinate real general|1000000000000 1 0", "limit: order"),
        ("matrix array real general|99999999 0", "limit: empty rows"),
    ]);
}

#[test]
fn a_file_of_many_pieces_reads_in_any_order() {
    let (order, mut random) = (15_000, Random::new(3));
    let places = (0..order)
        .flat_map(|i: usize| (i.saturating_sub(1)..order.min(i + 2)).map(move |j| (i, j)));
    let mut triplets: Vec<(usize, usize, Scalar)> =
        places.map(|(i, j)| (i, j, random.integer(-9..=9).into())).collect();
    let expected = Sparse::from_entries(&Scalars::EXACT, (order, order), triplets.clone()).unwrap();
    let keys: [fn(usize, usize) -> usize; 3] =
        [|i, _| i, |_, j| j, |i, j| (i * 7919 + j * 104_729) % 65_537];
    for key in keys {
        triplets.sort_by_key(|&(i, j, _)| key(i, j));
        let mut text = format!(
            "%%MatrixMarket matrix coordinate integer general\n{order} {order} {}\n",
            triplets.len()
        );
        triplets
            .iter()
            .for_each(|(i, j, value)| writeln!(text, "{} {} {value}\r", i + 1, j + 1).unwrap());
        assert!(entries_with(&Settings::default(), &text).unwrap() == expected);
        assert!(read(text + "1 1 one").contains(&format!("line {}", triplets.len() + 3)));
    }
}

#[test]
fn an_array_of_many_pieces_keeps_its_places() {
    let entry = |i: usize, j: usize| (i * j % 7) * 1_000_000 * (i + 1);
    let mut text = "%%MatrixMarket matrix array real general\n300 200\n".to_owned();
    (0..200).for_each(|j| (0..300).for_each(|i| writeln!(text, "{}", entry(i, j)).unwrap()));
    let rows = (0..300).map(|i| (0..200).map(|j| entry(i, j).into()).collect()).collect();
    assert!(entries_with(&Settings::default(), text) == Sparse::from_rows(&Scalars::EXACT, rows));
}

#[test]
fn gzip_is_unpacked_up_to_a_limit() {
    let gzip = |text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let (whole, members) = (gzip(LOOSE), [gzip(&LOOSE[..90]), gzip(&LOOSE[90..])].concat());
    assert_eq!([read(&whole), read(&members)], [SAMPLE; 2]);
    assert!(read(&whole[..whole.len() - 9]).contains("cut short"));
    let tight = settings(|s| s.context.limits.input_bytes = 100);
    assert!([whole, members].iter().all(|file| read_with(&tight, file).starts_with("limit")));
}

#[test]
fn a_file_that_threads_read_in_pieces_is_whole() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let padding = format!("%{}\n", "-".repeat(3 << 20));
    let text =
        ["%%MatrixMarket matrix array real general\n1 3\n", "1\n", "2\n", "3"].join(&padding);
    std::fs::write(&file, text).unwrap();
    let column = Settings::default().right_side(bandex_formats::Input::Path(file.path()), 3);
    assert_eq!(crate::outcome(column), "1; 2; 3");
}
