//! Reading and writing: the time per entry at 10^6 and 10^7 entries, which should not grow.
//!
//! `cargo run --release -p bandex-benches --bin reading [-- FILTER]`

use std::fmt::Write;

use bandex::io::{Format, Input, Output, ReadOptions, Reading};
use bandex::{Matrix, Rounding, Scalar};
use bandex_benches::{Random, best_of, small_integer};

const SIZES: [usize; 2] = [1_000_000, 10_000_000];

type Spelling = fn(&mut Random) -> String;

/// A name, how its numbers are read, and its file with about this many entries.
type Case = (&'static str, Reading, fn(usize) -> Vec<u8>);

const CASES: [Case; 11] = [
    ("mtx, integers by row", Reading::Decimal, |size| market(tridiagonal(size), integer)),
    ("mtx, integers by column", Reading::Decimal, |size| market(by_column(size), integer)),
    ("mtx, integers shuffled", Reading::Decimal, |size| market(shuffled(size), integer)),
    ("mtx, decimals as f64", Reading::F64, |size| market(tridiagonal(size), decimal)),
    ("mtx, decimals exact", Reading::Decimal, |size| market(tridiagonal(size), decimal)),
    ("csv, integers", Reading::Decimal, |size| square(size, ["", ",", "\n", ""], integer)),
    ("columns, decimals as f64", Reading::F64, |size| square(size, ["", " ", "\n", ""], decimal)),
    ("literal, nested", Reading::Decimal, |size| {
        square(size, ["[[", ", ", "],\n[", "]]"], integer)
    }),
    ("literal, MATLAB", Reading::Decimal, |size| square(size, ["[", " ", ";\n", "]"], integer)),
    ("npy", Reading::Decimal, npy),
    ("formula", Reading::Decimal, |size| format!("band(i -> mod(i^2, 97) - 48, n={size})").into()),
];

fn integer(random: &mut Random) -> String {
    small_integer(random).to_string()
}

fn decimal(random: &mut Random) -> String {
    format!("{:e}", random.bits() as i64 as f64 / 1e18)
}

fn tridiagonal(size: usize) -> Vec<(usize, usize)> {
    let order = size / 3;
    (1..=order).flat_map(|i| (i.max(2) - 1..=order.min(i + 1)).map(move |j| (i, j))).collect()
}

fn by_column(size: usize) -> Vec<(usize, usize)> {
    tridiagonal(size).into_iter().map(|(i, j)| (j, i)).collect()
}

fn shuffled(size: usize) -> Vec<(usize, usize)> {
    let places = tridiagonal(size);
    Random::new(2).permutation(places.len()).into_iter().map(|at| places[at]).collect()
}

fn market(places: Vec<(usize, usize)>, value: Spelling) -> Vec<u8> {
    let (count, mut random) = (places.len(), Random::new(1));
    let order = count.div_ceil(3);
    let mut text =
        format!("%%MatrixMarket matrix coordinate real general\n{order} {order} {count}\n");
    places.into_iter().for_each(|(i, j)| _ = writeln!(text, "{i} {j} {}", value(&mut random)));
    text.into()
}

fn square(size: usize, [open, between, next_row, close]: [&str; 4], value: Spelling) -> Vec<u8> {
    let (order, mut random) = (size.isqrt(), Random::new(1));
    let mut row = |_| (0..order).map(|_| value(&mut random)).collect::<Vec<_>>().join(between);
    [open, &(0..order).map(&mut row).collect::<Vec<_>>().join(next_row), close].concat().into()
}

fn npy(size: usize) -> Vec<u8> {
    let (order, mut bytes) = (size.isqrt(), Vec::new());
    let entry = |i: usize| Scalar::try_from(i as f64 + 0.5).expect("a finite float");
    let rows = (0..order).map(|_| (0..order).map(entry));
    Output::rows(rows).write(Format::Npy, &mut bytes).expect("floats fit");
    bytes
}

fn read(&(name, reading, file): &Case) {
    let options = ReadOptions::new().with_reading(reading);
    let per_entry = SIZES.map(|size| {
        let bytes = file(size);
        let stored = |matrix: Matrix| matrix.entry(0, 0).map(|_| matrix);
        let (seconds, matrix) =
            best_of(2, || options.matrix(Input::Bytes(&bytes)).and_then(stored));
        let count = matrix.expect("a valid file").entries().expect("stored entries").count();
        assert!(count > size / 10 * 9);
        seconds * 1e9 / size as f64
    });
    let [small, large] = per_entry;
    println!("{name:28}{small:10.0}{large:10.0}{:10.2}", large / small);
}

fn write(name: &str, output: &Output, by_display: impl Fn() -> usize) {
    let (ours, written) = best_of(3, || output.write(Format::Text, std::io::sink()));
    written.expect("a sink takes everything");
    println!("{name:28}{:10.3}{:10.3}", ours * 1e3, best_of(3, &by_display).0 * 1e3);
}

/// Small files are read at once, and large ones in pieces.
fn files() {
    println!("\n{:28}{:>10}{:>10}  (ms)", "files", "Path", "fs::read");
    let path = std::env::temp_dir().join(format!("bandex-reading-{}.npy", std::process::id()));
    for mebibytes in [2, 6, 10, 32, 128] {
        std::fs::write(&path, npy(mebibytes << 17)).expect("a temporary file");
        let read = |input: Input| ReadOptions::new().matrix(input).expect("a valid file");
        let (ours, _) = best_of(3, || read(Input::Path(&path)));
        let (plain, _) = best_of(3, || read(Input::Bytes(&std::fs::read(&path).expect("a file"))));
        println!("{:28}{:10.1}{:10.1}", format!("{mebibytes} MiB"), ours * 1e3, plain * 1e3);
    }
    std::fs::remove_file(path).expect("a temporary file");
}

/// Short denominators are not looked up, and short vectors stay on one thread.
fn writing_fractions() {
    let lengths = [30, 100, 300, 1000].map(|length| (length, 400));
    for (length, bits) in [100, 200, 400, 800].map(|bits| (10_000, bits)).into_iter().chain(lengths)
    {
        let denominator = Scalar::from(3).pow(bits * 631 / 1000).expect("within the limits");
        let fraction = |i: i64| Scalar::from(3 * i + 1).divide(&denominator).expect("not zero");
        let values: Vec<_> = (0..length).map(fraction).collect();
        write(&format!("{length} over {bits} bits"), &Output::vector(&values), || {
            values.iter().map(|x| x.to_string().len()).sum()
        });
    }
}

fn writing() {
    println!("\n{:28}{:>10}{:>10}  (ms)", "writing", "Output", "Display");
    for digits in [20_000, 50_000, 200_000, 2_000_000] {
        let number = Scalar::from(3).pow(digits * 2096 / 1000).expect("within the limits");
        write(&format!("{digits} digits"), &Output::scalar(&number), || number.to_string().len());
    }
    let matrix = Matrix::parse("tridiag(i -> mod(i^2, 97) + 1, 200, 3, n=2000)").expect("a band");
    let solution = matrix.solve(vec![1; 2000]).expect("a dominant diagonal");
    write("a solution, n = 2000", &Output::vector(&solution), || {
        solution.iter().map(|x| x.to_string().len()).sum()
    });
    writing_fractions();
    let third = |i| Rounding::F64.round(&Scalar::ratio(i, 3).expect("not zero")).expect("a number");
    let floats: Vec<_> = (0..1_000_000).map(third).collect();
    write("10^6 floats", &Output::vector(&floats), || {
        floats.iter().map(|x| x.to_string().len()).sum()
    });
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    println!("{:28}{:>10}{:>10}{:>10}  (ns per entry)", "reading", "10^6", "10^7", "ratio");
    CASES.iter().filter(|case| case.0.contains(&filter)).for_each(read);
    if "files".contains(&filter) {
        files();
    }
    if "writing".contains(&filter) {
        writing();
    }
}
