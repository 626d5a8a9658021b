//! Damaged copies of the fuzzer's seeds must never make a reader panic or hang.

use std::path::Path;

use bandex_reference::check;
use bandex_reference::strategies::{Index, Strategy, any, pick, prop_oneof, vec};

use crate::exercise;

const MUTANTS_PER_PARSER: u32 = 1500;
const PIECES: [&str; 32] = [
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    ",",
    ";",
    "\n",
    "\r",
    " ",
    "\t",
    "\"",
    "'",
    "%",
    "#",
    "\\",
    "&",
    "-",
    "^",
    "/",
    "0",
    ".",
    "e99",
    "99999999999999999999",
    "...",
    "nan",
    "i",
    "é",
    "\u{a0}",
    "=",
    "_",
];

/// A seed with a few of its spans replaced: by nothing, a byte, a piece of syntax or part of a seed.
fn mutants(seeds: &[Vec<u8>]) -> impl Strategy<Value = Vec<u8>> {
    let part = |(seed, from): (Vec<u8>, Index)| {
        seed[from.index(seed.len() + 1)..].iter().take(12).copied().collect()
    };
    let new = prop_oneof![
        2 => vec(any::<u8>(), 0..=1),
        2 => pick(&PIECES).prop_map(Vec::from),
        1 => (pick(seeds), any::<Index>()).prop_map(part),
    ];
    let edits = vec((any::<Index>(), pick(&[0, 1, 1, 4, 1000]), new), 1..=3);
    (pick(seeds), edits).prop_map(|(mut bytes, edits)| {
        for (start, length, new) in edits {
            let start = start.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), new);
        }
        bytes
    })
}

fn feed(parser: &str, exercise: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fuzz/seeds").join(parser);
    let mut seeds: Vec<Vec<u8>> = folder
        .read_dir()
        .unwrap()
        .map(|file| std::fs::read(file.unwrap().path()).unwrap())
        .collect();
    seeds.sort();
    let survives = |input: Vec<u8>| {
        let outcome = std::panic::catch_unwind(|| exercise(&input));
        assert!(outcome.is_ok(), "on the input {}", input.escape_ascii());
    };
    check(MUTANTS_PER_PARSER, mutants(&seeds), survives);
    seeds.into_iter().for_each(survives);
}

#[test]
fn expressions() {
    feed("expression", exercise::expression);
}

#[test]
fn files() {
    ["literal", "latex", "band", "market", "table", "npy"]
        .iter()
        .for_each(|parser| feed(parser, exercise::file));
}

#[test]
fn texts_of_other_programs() {
    ["boeing", "octave", "json", "r", "sparse", "markdown", "maxima", "pasted"]
        .iter()
        .for_each(|parser| feed(parser, exercise::file));
}

#[test]
fn containers() {
    ["mat", "npz", "xlsx"].iter().for_each(|parser| feed(parser, exercise::file));
}
