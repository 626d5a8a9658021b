//! The values that options take.

use std::ops::Range;
use std::str::FromStr;

use bandex::io::ReadOptions;
use bandex::{Error, Method, Rounding};
use clap::builder::{PossibleValuesParser, TypedValueParser};

/// A whole number from 0 up, which may be an expression such as `10^18`.
pub fn count(text: &str) -> Result<u64, String> {
    let integer = ReadOptions::new().scalar(text).ok().and_then(|value| value.to_integer());
    let integer = integer.ok_or("expected a whole number, such as 1000 or 10^6")?;
    u64::try_from(&integer).map_err(|_| {
        if integer < 0 { "it must not be negative" } else { "it must be less than 2^64" }.into()
    })
}

pub fn positive(text: &str) -> Result<u64, String> {
    match count(text)? {
        0 => Err("it must be at least 1".into()),
        count => Ok(count),
    }
}

/// A row or a column, counted from 1 in the text and from 0 in the result.
pub fn index(text: &str) -> Result<u64, String> {
    count(text)?.checked_sub(1).ok_or_else(|| "rows and columns are counted from 1".into())
}

/// `I,J`.
pub fn place(text: &str) -> Result<(u64, u64), String> {
    let (row, column) = text.split_once(',').ok_or("expected a row and a column, as in 2,3")?;
    Ok((index(row)?, index(column)?))
}

/// `I` or `I..J`, counted from 1 in the text and from 0 in the result.
pub fn indices(text: &str) -> Result<Range<u64>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (count(first)?, count(last)?) {
        (0, _) => Err("the values are counted from 1".into()),
        (first, last) if first > last => Err("the first index is past the last one".into()),
        (first, last) => Ok(first - 1..last),
    }
}

/// `A,B`, not yet evaluated. A comma inside brackets belongs to an end.
pub fn ends(text: &str) -> Result<(String, String), String> {
    let is_outside =
        |at: &usize| text[..*at].matches('(').count() == text[..*at].matches(')').count();
    match text.match_indices(',').map(|(at, _)| at).filter(is_outside).collect::<Vec<_>>()[..] {
        [at] => Ok((text[..at].trim().into(), text[at + 1..].trim().into())),
        _ => Err("expected two ends, as in 0,1/2 or -inf,0".into()),
    }
}

pub fn digits(text: &str) -> Result<Rounding, String> {
    // The library names its own limit, which is lower.
    Ok(Rounding::Digits(positive(text)?.try_into().map_err(|_| "that is too many digits")?))
}

/// A number of bytes, perhaps with a unit. Every unit is a power of 1024.
pub fn bytes(text: &str) -> Result<u64, String> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = text[number.len()..].to_ascii_lowercase();
    let power = match unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit) {
        "" => 0,
        "k" => 1,
        "m" => 2,
        "g" => 3,
        "t" => 4,
        _ => return Err("expected a size, such as 500MiB or 8GiB".into()),
    };
    count(&format!("({number}) * 1024^{power}"))
        .map_err(|_| "expected a whole number of bytes, such as 500MiB or 8GiB".into())
}

/// `NAME=VALUE`, not yet evaluated.
pub fn assignment(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, as in x=1/2")?;
    Ok((name.trim().into(), value.into()))
}

/// A bound on an error.
pub fn bound(text: &str) -> Result<f64, String> {
    let bound = ReadOptions::new().scalar(text).and_then(|value| Rounding::F64.round(&value));
    (bound.ok().and_then(|bound| bound.to_f64()))
        .filter(|bound| (0.0..f64::INFINITY).contains(bound))
        .ok_or_else(|| "expected a finite number from 0 up, such as 0.5 or 4".into())
}

/// Text that may start with one minus sign. Two are a mistyped option, not a double negation.
pub fn expression(text: &str) -> Result<String, String> {
    match text.starts_with("--") {
        true => Err("expected an expression, and this looks like an option".into()),
        false => Ok(text.into()),
    }
}

/// One of `names`, which the help and the shell completions then list.
pub fn one_of<T>(names: impl IntoIterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

/// The first value for the first name, and the second for the second.
pub fn either<T>(names: [&'static str; 2], values: [T; 2]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).map(move |name| values[usize::from(name == names[1])])
}

pub fn method() -> impl TypedValueParser<Value = Method> {
    one_of(Method::ALL.iter().map(|method| method.name()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_units() {
        assert_eq!(bytes("10^3"), Ok(1000));
        assert_eq!(bytes("1.5 GiB"), Ok(3 << 29));
        assert_eq!(bytes("2k"), Ok(2048));
        assert_eq!(bytes("3MB"), Ok(3 << 20));
        for bad in ["", "G", "3 parsecs", "-1G", "0.5", "10^9T"] {
            assert!(bytes(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn places_count_from_one() {
        assert_eq!(place("1, 10^18"), Ok((0, 999_999_999_999_999_999)));
        for bad in ["0,1", "1", "1,2,3", "1,-2", "x,1", "1/2,1", "2^64,1"] {
            assert!(place(bad).is_err(), "{bad}");
        }
    }
}
