//! JSON. A value's text has nothing in it to escape, so large ones are not copied again.

use super::array::{Array, Punctuation, Rank, bare};
use super::decimal::Style;
use super::output::Body;
use super::{Output, Sink, Written};

pub(super) fn write(result: &Output, keys: &[(String, Output)], sink: &mut Sink) -> Written {
    let others = keys.iter().map(|(name, part)| (name.as_str(), part));
    object([("result", result)].into_iter().chain(others), sink)?;
    sink.put("\n")
}

fn object<'a>(parts: impl Iterator<Item = (&'a str, &'a Output)>, sink: &mut Sink) -> Written {
    sink.put("{")?;
    for (number, (name, part)) in parts.enumerate() {
        let comma = if number > 0 { ", " } else { "" };
        sink.put(&format!("{comma}{}: ", serde_json::Value::from(name)))?;
        value(part, sink)?;
    }
    sink.put("}")
}

fn value(output: &Output, sink: &mut Sink) -> Written {
    match &output.0 {
        Body::Array(values) => array(values, sink),
        Body::Json(value) => sink.put(&value.to_string()),
        Body::Record(parts) => object(parts.iter().map(|(name, part)| (name.as_str(), part)), sink),
        Body::List(parts) => {
            sink.put("[")?;
            for (number, part) in parts.iter().enumerate() {
                sink.put(if number > 0 { ", " } else { "" })?;
                value(part, sink)?;
            }
            sink.put("]")
        }
    }
}

fn array(array: &Array, sink: &mut Sink) -> Written {
    if array.is_empty() {
        return sink.put(&format!("[{}]", vec!["[]"; array.rows].join(", ")));
    }
    let (open, next_row, close) = match array.rank {
        Rank::Scalar => ("\"", "", "\""),
        Rank::Vector => ("[\"", "\", \"", "\"]"),
        Rank::Matrix => ("[[\"", "\"], [\"", "\"]]"),
    };
    array.write(sink, Style::Plain, Punctuation { open, between: "\", \"", next_row, close }, bare)
}
