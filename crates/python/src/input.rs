//! Values from Python. They are copied under the GIL, and evaluated without it.

use bandex::io::ReadOptions;
use bandex::{Error, Integer, Limits, Result, Rounding, Scalar};
use bandex_kernels::pages;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyFloat, PyInt, PyList, PyString, PyTuple};

use crate::integer;
use crate::keyword::keyword;
use crate::matrix::Matrix;
use crate::value::Value;
use crate::work::Call;

/// One value, or an expression for one.
pub enum Entry {
    Exact(Scalar),
    Float(f64),
    Text(Box<str>),
    Ratio(Box<[Integer; 2]>),
    Operation(Operator, Box<[Entry]>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Sum,
    Product,
    Quotient,
    Power,
    Sqrt,
    /// The text of a call on `t`.
    Call(&'static str),
    Complex,
    Symbol,
}

impl Operator {
    fn named(name: &str) -> PyResult<Self> {
        Ok(match name {
            "+" => Self::Sum,
            "*" => Self::Product,
            "/" => Self::Quotient,
            "^" => Self::Power,
            "sqrt" => Self::Sqrt,
            "sin" => Self::Call("sin(t)"),
            "cos" => Self::Call("cos(t)"),
            "complex" => Self::Complex,
            "symbol" => Self::Symbol,
            _ => return Err(PyValueError::new_err(format!("there is no operator {name}"))),
        })
    }
}

impl<'py> FromPyObject<'_, 'py> for Entry {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(if let Ok(whole) = object.cast::<PyInt>() {
            Self::Exact(integer::from_python(&whole)?.into())
        } else if let Ok(float) = object.cast::<PyFloat>() {
            Self::Float(float.value())
        } else if let Ok(text) = object.cast::<PyString>() {
            Self::Text(text.to_str()?.into())
        } else if let Ok(value) = object.cast::<Value>() {
            Self::Exact(value.get().0.clone())
        } else if let Ok(recipe) = object.cast::<PyTuple>() {
            let operator = Operator::named(&recipe.get_item(0)?.extract::<PyBackedStr>()?)?;
            let operands = recipe.iter().skip(1).map(|operand| operand.extract());
            Self::Operation(operator, operands.collect::<PyResult<_>>()?)
        } else {
            let part = |name| integer::from_python(object.getattr(name)?.cast()?);
            Self::Ratio(Box::new([part("numerator")?, part("denominator")?]))
        })
    }
}

/// What entries are evaluated with.
pub struct Evaluator {
    reader: ReadOptions,
    limits: Limits,
}

impl Evaluator {
    pub fn new(call: &Call) -> Self {
        Self { reader: call.reader(), limits: call.limits.clone() }
    }

    pub fn scalar(&self, entry: Entry) -> Result<Scalar> {
        match entry {
            Entry::Exact(value) => Ok(value),
            Entry::Float(float) => float.try_into(),
            Entry::Text(text) => self.reader.scalar(&text),
            Entry::Ratio(parts) => {
                let [numerator, denominator] = *parts;
                Scalar::ratio(numerator, denominator)
            }
            Entry::Operation(operator, operands) => self.apply(operator, operands.into_vec()),
        }
    }

    pub fn assignments(&self, given: Vec<(String, Entry)>) -> Result<Assignments> {
        let assign = |(name, entry)| Ok((name, self.scalar(entry)?));
        given.into_iter().map(assign).collect::<Result<_>>().map(Assignments)
    }

    fn apply(&self, operator: Operator, operands: Vec<Entry>) -> Result<Scalar> {
        if let (Operator::Symbol, [Entry::Text(name)]) = (operator, &operands[..]) {
            return Scalar::symbol(name);
        }
        let operands: Vec<_> =
            operands.into_iter().map(|entry| self.scalar(entry)).collect::<Result<_>>()?;
        match (operator, &operands[..]) {
            (Operator::Sum, terms) => Scalar::checked_sum(terms),
            (Operator::Product, factors) => {
                factors.iter().try_fold(Scalar::ONE, |product, factor| product.checked_mul(factor))
            }
            (Operator::Quotient, [dividend, divisor]) => dividend.divide(divisor),
            (Operator::Power, [base, exponent]) => self.power(base, exponent),
            (Operator::Sqrt, [radicand]) => radicand.sqrt(),
            (Operator::Call(text), [t]) => self.call(text, t),
            (Operator::Complex, [real, imaginary]) => Ok(Scalar::complex(real, imaginary)),
            _ => Err(Error::input("an operator has the wrong operands")),
        }
    }

    fn call(&self, text: &str, argument: &Scalar) -> Result<Scalar> {
        self.reader.clone().with_value("t", argument.clone()).scalar(text).map_err(|mut error| {
            if let Error::Input(input) = &mut error {
                input.location = None;
            }
            error
        })
    }

    fn power(&self, base: &Scalar, exponent: &Scalar) -> Result<Scalar> {
        let Some(exponent) = exponent.to_i64() else {
            let exponent = exponent.abridged();
            return Err(Error::input(format!(
                "the exponent {exponent} is not an integer of 64 bits"
            )));
        };
        // As in text: a gcd takes memory in proportion to the degree.
        let (degree, most) =
            (base.degree().saturating_mul(exponent.unsigned_abs().into()), self.limits.exponent);
        if degree > u128::from(most) {
            let message = format!("the degree {degree} is past the limit of {most}");
            return Err(Error::limit(bandex::Limit::Exponent, message));
        }
        base.pow_in(exponent, self.reader.context())
    }
}

/// Values for symbols.
pub struct Assignments(Vec<(String, Scalar)>);

impl Assignments {
    pub fn pairs(&self) -> Vec<(&str, Scalar)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.clone())).collect()
    }
}

/// A run of values.
pub enum Values {
    Entries(Vec<Entry>),
    /// Little-endian numbers under NumPy's letter for their kind. Each part has 8 bytes.
    Packed(char, PyBackedBytes),
    /// The entries of a matrix that has one column.
    Column(bandex::Matrix),
}

impl<'py> FromPyObject<'_, 'py> for Values {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(list) = object.cast::<PyList>() {
            let entry =
                |item: Bound<'py, PyAny>| object.py().check_signals().and_then(|()| item.extract());
            list.iter().map(entry).collect::<PyResult<_>>().map(Self::Entries)
        } else if let Ok(matrix) = object.cast::<Matrix>() {
            Ok(Self::Column(matrix.get().0.clone()))
        } else {
            object.extract().map(|(kind, bytes)| Self::Packed(kind, bytes))
        }
    }
}

/// The items as [`Values::Packed`] takes them, if all are an `int` of 64 bits or all a `float`.
#[pyfunction]
pub fn packed<'py>(list: &Bound<'py, PyList>) -> PyResult<Option<(char, Bound<'py, PyBytes>)>> {
    let kind = match list.get_item(0) {
        Ok(first) if first.is_exact_instance_of::<PyInt>() => 'i',
        Ok(first) if first.is_exact_instance_of::<PyFloat>() => 'f',
        _ => return Ok(None),
    };
    let word = |item: Bound<'py, PyAny>| match kind {
        'i' => Some(item.cast_exact::<PyInt>().ok()?.extract::<i64>().ok()?.to_le_bytes()),
        _ => Some(item.cast_exact::<PyFloat>().ok()?.value().to_le_bytes()),
    };
    let (mut words, length) = (0, list.len());
    let bytes = PyBytes::new_with(list.py(), 8 * length, |bytes| {
        let places = bytes.as_chunks_mut().0.iter_mut();
        words = places.zip(list.iter().map_while(word)).map(|(place, word)| *place = word).count();
        Ok(())
    })?;
    Ok((words == length).then_some((kind, bytes)))
}

impl Values {
    /// Each value, or why it is none, for input of which only a part is used.
    pub fn each(self, call: &Call) -> Result<Box<dyn Iterator<Item = Result<Scalar>>>> {
        Ok(match self {
            Self::Entries(entries) => {
                let evaluator = Evaluator::new(call);
                Box::new(entries.into_iter().map(move |entry| evaluator.scalar(entry)))
            }
            Self::Packed('f', bytes) => {
                Box::new(floats(&bytes).collect::<Vec<_>>().into_iter().map(Scalar::try_from))
            }
            Self::Packed('c', bytes) => Box::new(complexes(&bytes).collect::<Vec<_>>().into_iter()),
            always_valid => {
                Box::new(always_valid.scalars(call, |at| at.to_string())?.into_iter().map(Ok))
            }
        })
    }

    /// `place` names the value at an index, for an error.
    pub fn scalars(self, call: &Call, place: impl Fn(usize) -> String) -> Result<Vec<Scalar>> {
        match self {
            Self::Entries(entries) => {
                let evaluator = Evaluator::new(call);
                gather(entries.into_iter().map(|entry| evaluator.scalar(entry)), place)
            }
            Self::Packed('i', bytes) => Ok(each_word(&bytes, |word| (word as i64).into())),
            Self::Packed('u', bytes) => Ok(each_word(&bytes, Scalar::from)),
            Self::Packed('f', bytes) if floats(&bytes).all(f64::is_finite) => {
                Ok(each_word(&bytes, |bits| f64::from_bits(bits).try_into().expect("finite")))
            }
            Self::Packed('f', bytes) => gather(floats(&bytes).map(Scalar::try_from), place),
            Self::Packed(_, bytes) => gather(complexes(&bytes), place),
            Self::Column(matrix) => Ok(call.matrix(&matrix).to_rows()?.concat()),
        }
    }
}

fn each_word(bytes: &[u8], value: impl Fn(u64) -> Scalar + Send + Sync) -> Vec<Scalar> {
    pages::map(bytes.as_chunks().0, |&word| value(u64::from_le_bytes(word)))
}

fn complexes(bytes: &[u8]) -> impl ExactSizeIterator<Item = Result<Scalar>> {
    let part = |bytes: [u8; 8]| Scalar::try_from(f64::from_le_bytes(bytes));
    let pairs: &[[[u8; 8]; 2]] = bytes.as_chunks().0.as_chunks().0;
    pairs.iter().map(move |&[real, imaginary]| Ok(Scalar::complex(&part(real)?, &part(imaginary)?)))
}

fn gather(
    values: impl ExactSizeIterator<Item = Result<Scalar>>,
    place: impl Fn(usize) -> String,
) -> Result<Vec<Scalar>> {
    let mut scalars = Vec::with_capacity(values.len());
    for value in values {
        match value.map_err(|error| error.worded(keyword)) {
            Ok(scalar) => scalars.push(scalar),
            Err(Error::Input(input)) => {
                return Err(Error::input(format!("{}: {input}", place(scalars.len()))));
            }
            Err(other) => return Err(other),
        }
    }
    Ok(scalars)
}

pub fn words(bytes: &[u8]) -> impl ExactSizeIterator<Item = u64> + Clone {
    bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes)
}

pub fn floats(bytes: &[u8]) -> impl ExactSizeIterator<Item = f64> + Clone {
    words(bytes).map(f64::from_bits)
}

/// The name of a float type, or a number of digits.
#[derive(Clone, Copy)]
pub struct Target(pub Rounding);

impl<'py> FromPyObject<'_, 'py> for Target {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(match object.cast::<PyString>() {
            Ok(name) => name
                .to_str()?
                .parse()
                .map_err(|error| crate::hooks::exception(object.py(), &error))?,
            Err(_) => Rounding::Digits(object.extract()?),
        }))
    }
}
