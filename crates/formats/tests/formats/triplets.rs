//! Lines of row, column and value, and lines that give a size.

use bandex_formats::{Input, Reading, Settings};

use crate::{check, check_all, check_with, notices, outcome, read_with, settings};

const SMALL: &str = "4, 0, 0; 5/2, 0, 0; 0, 0, -1";

#[test]
fn triplets_that_describe_themselves_are_read() {
    check_all(
        &[
            "3 3 3\n1 1 4\n2 1 2.5\n3 3 -1\n",
            "\"i\",\"j\",\"x\"\n1,1,4\n2,1,2.5\n3,3,-1\n",
            "\"\",\"i\",\"j\",\"x\"\n\"1\",1,1,4\n\"2\",2,1,2.5\n\"3\",3,3,-1\n",
            "x,j,i\n4,1,1\n2.5,1,2\n-1,3,3\n",
            "row;col;value\n0;0;4\n1;0;2,5\n2;2;-1\n",
        ],
        SMALL,
    );
    check(&[
        ("% coordinate\n2 2 1\n2 1 1.5\n", "0, 0; 3/2, 0"),
        ("2 2 2\n1 1 1 0\n2 2 1 0\n", "error: banner"),
        ("%%MatrixMarket matrix coordinate float general\n1 1 1\n1 1 2.5", "5/2"),
    ]);
}

#[test]
fn other_tables_stay_tables_with_a_note_if_they_may_be_triplets() {
    check(&[("3 3 2\n1 2 3\n2 1 4", "3, 3, 2; 1, 2, 3; 2, 1, 4")]);
    let is_noted = |text| notices(text).iter().any(|note| note.contains("with_triplets(1)"));
    assert!(is_noted("1 1 4\n1 2 5\n2 1 6\n2 2 7") && is_noted("1 1 4.5\n2 1 1.0\n3 3 2.0"));
    assert!(is_noted("1 1 7\n2 1 5\n4 1 6"));
    assert!(!is_noted("1 2 3\n2 1 4\n3 3 5") && !is_noted("1 2 3\n4 5 6\n7 8 9\n10 11 12"));
    let as_table = settings(|s| s.header = Some(false));
    assert_eq!(
        read_with(&as_table, "2 2 3\n1 1 4\n2 1 5\n1 2 6"),
        "2, 2, 3; 1, 1, 4; 2, 1, 5; 1, 2, 6"
    );
}

#[test]
fn the_setting_reads_any_table_of_three_columns() {
    let from_one = settings(|s| s.triplets = Some(1));
    check_with(
        |text| read_with(&from_one, text),
        &[
            ("1 1 4\n2 1 2.5\n3 3 -1", SMALL),
            ("1.0e+00,1.0e+00,4\n2,1,2\n3,3,-1\n2,1,.5", SMALL),
            ("2 3\n1 1 4", "4, 0, 0; 0, 0, 0"),
            ("2 2 1\n1 1 4", "4, 0; 0, 0"),
            ("2 2 4\n1 1 4\n2 2 5", "error: may call for 4"),
            ("0 1 4", "error: with_triplets(0)"),
            ("1 1 4\n1.5 1 4", "error: triplet 2"),
            ("1 1 4\n2 2 nan", "error: nan"),
            ("1 99999999999 4", "limit: order"),
        ],
    );
    assert_eq!(read_with(&settings(|s| s.triplets = Some(0)), "0 1 4\n1 0 5"), "0, 4; 5, 0");
    let side = |text| outcome(from_one.right_side(Input::Text(text), 3));
    assert_eq!([side("2 1 7"), side("0\n7\n0")], ["0; 7; 0"; 2]);
    // The sum 2^24 + 2 is an f32, though its first part is not.
    let rounded = settings(|s| (s.triplets, s.reading) = (Some(1), Reading::F32));
    assert_eq!(read_with(&rounded, "1 1 16777217\n1 1 1"), "16777218");
}

#[test]
fn a_size_is_skipped_where_it_can_be_no_row() {
    check(&[
        ("2 3\n1 2 3\n4 5 6", "1, 2, 3; 4, 5, 6"),
        ("2\n1,2\n3,4", "1, 2; 3, 4"),
        ("2 2\n1 2\n3 4", "2, 2; 1, 2; 3, 4"),
        ("3 3\n1 2 3\n4 5 6", "error: row"),
        ("2 2\n1\n2\n3\n4", "error: along the rows"),
    ]);
    let side = |order| outcome(Settings::default().right_side(Input::Text("2\n7\n8"), order));
    assert_eq!([side(2), side(3)], ["7; 8", "2; 7; 8"]);
}

#[test]
fn short_or_incomplete_triplets_never_pass_in_silence() {
    assert!(notices("2 2 2\n1 1 2\n2 2 3").concat().contains("with_triplets(1)"));
    check(&[("i,j,x\n1,1,\n2,2,\n", "error: triplets have 3 columns")]);
    let blank_is_zero = settings(|s| s.blank_is_zero = true);
    assert_eq!(read_with(&blank_is_zero, "i,j,x\n1,1,5\n2,2,\n"), "5, 0; 0, 0");
}
