//! Building, reading and writing matrices through the public interface.

use std::sync::Arc;

use bandex::io::{BandStorage, Format, Input, Output, ReadOptions, WriteError};
use bandex::{Band, Diagonal, Error, Limit, Limits, Matrix, Scalar};
use bandex_reference::Stop;

fn rows(text: &str) -> Vec<Vec<Scalar>> {
    Matrix::parse(text).unwrap().to_rows().unwrap()
}

#[test]
fn the_builder_places_every_kind_of_diagonal() {
    let diagonals =
        [Diagonal::list([1, 2, 3]), Diagonal::cycle([4, 5]), "i -> 10*i".parse().unwrap()];
    let band = Band::new(diagonals.clone()).cyclic(true);
    assert_eq!(band.clone().build().unwrap().to_rows().unwrap(), rows("[4 10 3; 1 5 20; 30 2 4]"));
    assert_eq!(
        band.replace(0, 0, 9).flip(true).build().unwrap().to_rows().unwrap(),
        rows("[3 10 9; 20 5 1; 4 2 30]")
    );
    let spaced = Band::new([Diagonal::constant(1), Diagonal::list([7])]).lower(0).spacing(2);
    assert_eq!(spaced.build().unwrap().to_rows().unwrap(), rows("[1 0 7; 0 1 0; 0 0 1]"));
}

#[test]
fn the_builder_refuses_what_does_not_fit() {
    let one = || Band::new([Diagonal::constant(1)]);
    for (band, words) in [
        (one(), "order"),
        (one().order(2).spacing(0), "k must"),
        (one().order(2).lower(1), "main diagonal"),
        (one().order(2).replace(0, 2, 1), "outside"),
        (Band::new([Diagonal::list([1])]).order(2), "has 1 entry"),
        (Band::new([Diagonal::cycle([0; 0])]).order(2), "no entries"),
    ] {
        assert!(band.build().unwrap_err().to_string().contains(words), "{words}");
    }
    assert!(Matrix::tridiagonal([1], [1, 2, 3], [1, 2]).is_err());
    assert!(Matrix::from_entries((2, 2), [(0, 2, 1)]).is_err());
    let storage = BandStorage::Scipy { lower: 0, upper: 1 };
    assert!(Matrix::from_band_storage(storage, [[0.0, f64::NAN], [1.0, 1.0]]).is_err());
}

#[test]
fn a_huge_band_with_awkward_symbols_survives_as_text() {
    let n = Scalar::symbol("n").unwrap();
    let band = Band::new([Diagonal::constant(&n)]);
    assert_eq!(band.to_text().unwrap(), "band(symbol(n))");
    let text = band
        .clone()
        .order(u64::MAX)
        .replace(u64::MAX - 2, 0, 5)
        .build()
        .unwrap()
        .to_text()
        .unwrap();
    assert_eq!(text, "band(symbol(n), n=18446744073709551615, at(n-1,1)=5)");
    assert_eq!(Matrix::parse(&text).unwrap().shape(), (u64::MAX, u64::MAX));
    assert_eq!(rows(&band.order(1).to_text().unwrap()), [[n]]);
}

#[test]
fn an_argument_is_a_file_if_there_is_one_and_errors_name_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run (1)");
    let read = |argument: &str| ReadOptions::new().matrix(Input::Argument(argument));
    Output::matrix(&read("[1 2; 3 0.5]").unwrap()).unwrap().save(Format::Npy, &path).unwrap();
    assert_eq!(read(path.to_str().unwrap()).unwrap().to_rows().unwrap(), rows("[1 2; 3 1/2]"));

    std::fs::write(&path, "1 2\n3").unwrap();
    assert!(Matrix::read(&path).unwrap_err().to_string().contains("run (1), line 2"));
    assert!(
        read("absent (1).csv").unwrap_err().to_string().starts_with("cannot read absent (1).csv")
    );
    assert!(read("tridiag(1, 2, 1)").unwrap_err().to_string().contains("n=10"));
}

#[test]
fn a_matrix_keeps_the_limits_that_it_was_read_under() {
    let mut limits = Limits::default();
    limits.order = 10;
    let matrix =
        ReadOptions::new().with_limits(limits).matrix(Input::Text("band(1, n=11)")).unwrap();
    assert!(matches!(matrix.to_rows(), Err(Error::Limit { limit: Limit::Order, .. })));
    let matrix = Matrix::parse("band(i -> i, n=2^32)").unwrap();
    assert!(matches!(matrix.rank(), Err(Error::Limit { limit: Limit::Order, is_fixed: true, .. })));
}

#[test]
fn a_monitor_stops_reading_and_writing() {
    let options = ReadOptions::new().with_monitor(Arc::new(Stop));
    let market = Matrix::parse("band(1, n=30000)").unwrap();
    let mut file = Vec::new();
    Output::matrix(&market).unwrap().write(Format::MatrixMarket, &mut file).unwrap();
    for input in [Input::Bytes(&file), Input::Text("1\n2"), Input::Text("i -> i")] {
        assert_eq!(options.right_side(input, 30_000).unwrap_err(), Error::Cancelled);
    }
    let written =
        Output::scalar(Scalar::ONE).with_monitor(Arc::new(Stop)).write(Format::Text, Vec::new());
    assert!(matches!(written, Err(WriteError::Refused(Error::Cancelled))));
}

#[test]
fn the_text_of_a_wide_rectangle_with_a_symbol_is_past_the_limits() {
    let entry = (0, 0, Scalar::symbol("x").unwrap());
    let text = Matrix::from_entries((100_000, 1_000_000), [entry]).unwrap().to_text();
    assert!(matches!(text, Err(Error::Limit { limit: Limit::ResultBytes, .. })));
}

#[test]
fn the_monitor_of_a_family_hears_how_a_claim_is_read() {
    struct Listener(std::sync::Mutex<String>);
    impl bandex::Monitor for Listener {
        fn notice(&self, remark: &str) {
            self.0.lock().unwrap().push_str(remark);
        }
    }
    let listener = Arc::new(Listener(String::new().into()));
    let family = bandex::Family::parse("band(pi)").unwrap().with_monitor(listener.clone());
    assert!(family.prove(bandex::Quantity::Determinant, "pi^n", 1).unwrap().is_proved());
    assert!(listener.0.lock().unwrap().contains("`pi` is read as a symbol"));
}

#[test]
fn descriptions_are_equal_exactly_if_their_entries_are() {
    let bands = [
        "band(1",
        "band(1, flip=true",
        "band(cycle(1, 1, 1)",
        "band(cycle(1, 1, 1, 1, 2)",
        "band(cycle(1, 2)",
        "band(i -> 2 - mod(i, 2)",
        "band(i -> 1 + floor(i/12)",
        "band(1, at(n,n)=2",
        "band(1, at(2,2)=1, at(1,n)=0",
        "tridiag(0, 1, 0, cyclic=true",
        "tridiag(1, 1, -1, k=12, cyclic=true",
        "tridiag(cycle(1, 2), 0, cycle(3, 4)",
        "tridiag(cycle(1, 2), 0, cycle(3, 4), cyclic=true",
        "tridiag(cycle(1, 2), 0, cycle(3, 4), at(1,n)=2, at(n,1)=4",
        "band(1, 0, 0, 0, 2",
        "tridiag(1, 0, 2, k=2",
    ];
    for order in [0, 1, 2, 3, 5, 12, 13, 24] {
        let parse = |band: &&str| {
            let text = format!("{band}, n={order})");
            // Only a replaced entry that lies outside a tiny matrix may be refused.
            let fits =
                order >= if band.contains("at(2,2)") { 2 } else { u64::from(band.contains("at(")) };
            let parsed = Matrix::parse(&text);
            assert_eq!(parsed.is_ok(), fits, "{text}: {parsed:?}");
            parsed.ok()
        };
        let matrices: Vec<_> = bands.iter().filter_map(parse).collect();
        for (a, b) in matrices.iter().flat_map(|a| matrices.iter().map(move |b| (a, b))) {
            assert_eq!(
                a.has_entries_of(b),
                Ok(a.to_rows().unwrap() == b.to_rows().unwrap()),
                "{a:?} {b:?}"
            );
        }
    }
}
