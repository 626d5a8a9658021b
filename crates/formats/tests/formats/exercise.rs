//! What the mutation test and the fuzz targets do with each input.

use std::io::{Cursor, Write};

use bandex_core::matrix::band::Description;
use bandex_core::{Error, Limits, Result, Scalar};
use bandex_formats::{
    BandStorage, DecimalMark, Input, Reading, Settings, band_text, entries_text, family_text,
};

/// Limits so low that any slow input is a fault.
fn tight() -> Settings {
    let mut settings = Settings::default();
    let limits = &mut settings.context.limits;
    (limits.order, limits.exponent, limits.input_bytes, limits.result_bytes) =
        (200, 120, 1 << 14, 1 << 14);
    settings
}

/// Settings that an input picks by its length, so that the seeds stay plain files.
fn varied(input: &[u8]) -> Settings {
    let mut settings = tight();
    match input.len() % 10 {
        0 => settings.reading = Reading::F32,
        1 => settings.header = Some(true),
        2 => settings.header = Some(false),
        3 => settings.index_column = Some(true),
        4 => settings.decimal_mark = Some(DecimalMark::Comma),
        5 => settings.blank_is_zero = true,
        6 => settings.band_storage = Some(BandStorage::Lapack { lower: 1, upper: 0 }),
        7 => settings.triplets = Some(1),
        8 => settings.variable = Some("b".into()),
        _ => settings.band_storage = Some(BandStorage::HermitianLower { lower: 1 }),
    }
    settings
}

/// The value, after checking that an error's place lies in its excerpt.
fn checked<T>(result: Result<T>) -> Option<T> {
    if let Err(Error::Input(error)) = &result
        && let Some(location) = &error.location
    {
        assert!(location.excerpt.get(location.span.clone()).is_some());
    }
    result.ok()
}

/// A zip archive of the members in a text, each under a line `--NAME`. Damage to an archive itself
/// would end at its checksums, so the seeds hold the members, and are packed after the damage.
pub fn packed(members: &[u8]) -> Option<Vec<u8>> {
    let mut rest = members.strip_prefix(b"\n--")?;
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    while let Some(line) = rest.iter().position(|&byte| byte == b'\n') {
        zip.start_file(String::from_utf8_lossy(&rest[..line]), options).ok()?;
        let content = &rest[line + 1..];
        let end = content.windows(3).position(|mark| mark == b"\n--").unwrap_or(content.len());
        zip.write_all(&content[..end]).ok()?;
        rest = content.get(end + 3..).unwrap_or_default();
    }
    Some(zip.finish().ok()?.into_inner())
}

/// Reads the input in every role. A matrix that it gives must survive being written and read.
pub fn file(input: &[u8]) {
    let archive = packed(input);
    let (settings, bytes) = (tight(), Input::Bytes(archive.as_deref().unwrap_or(input)));
    checked(varied(input).description(bytes));
    checked(settings.floats(bytes, 3));
    let again = |text: String| Settings::default().description(Input::Text(&text)).expect(&text);
    let at_order = |description, order| match description {
        Description::Entries(entries) => Some(entries),
        Description::Band(pattern, _) | Description::Family(pattern, _) => {
            checked(pattern.materialize(order, &settings.context))
        }
    };
    let Some(description) = checked(settings.description(bytes)) else { return };
    let (text, order) = match &description {
        Description::Entries(entries) => {
            let text = entries_text(entries, &Limits::default()).expect("a small matrix");
            (text, entries.rows() as u64)
        }
        Description::Band(pattern, order) => (band_text(pattern, *order), *order),
        Description::Family(pattern, indexing) => (family_text(pattern, indexing), 4),
    };
    if let (Some(first), Some(second)) =
        (at_order(description, order), at_order(again(text), order))
    {
        assert_eq!(first, second);
    }
}

/// Reads the input as a claim, a diagonal and a formula. Its value must survive being printed and read.
pub fn expression(input: &[u8]) {
    let (settings, text) = (tight(), String::from_utf8_lossy(input));
    checked(settings.float(&text));
    checked(settings.claim(&text, "n"));
    checked(settings.diagonal(&text));
    let Some(formula) = checked(settings.formula(&text, &["n"])) else { return };
    let value = checked(formula.evaluate(&[("n", 5.into())], &settings.context.limits));
    if let Some(value) = value.filter(|_| !text.contains("symbol")) {
        assert_eq!(Settings::default().scalar(&value.to_string()), Ok::<Scalar, _>(value));
    }
}
