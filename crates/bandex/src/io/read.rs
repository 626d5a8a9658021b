//! Matrices, right-hand sides and computed results from files and text.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use bandex_core::formula::Formula;
use bandex_core::matrix::band::{Description, Indexing, Pattern};
use bandex_core::{Context, Scalars, Sparse};
use bandex_formats::WrittenClaim;
use bandex_formats::{Floats, Settings};

use super::{BandStorage, DecimalMark, Input, LongDouble, Reading};
use crate::matrix::Source;
use crate::oracle::Candidate;
use crate::{
    Diagonal, Error, InputError, Limits, Matrix, Modulus, Monitor, Result, Scalar, Setting,
};

/// How to read. Input that is ambiguous is refused, and the error's
/// [`remedy`](Error::remedy) names the setting that decides it.
///
/// ```
/// use bandex::io::{Input, ReadOptions, Reading};
///
/// let options = ReadOptions::new().with_reading(Reading::F32);
/// let matrix = options.matrix(Input::Text("[0.1]"))?;
/// assert_eq!(matrix.det()?.to_string(), "13421773/134217728");
/// # Ok::<(), bandex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReadOptions(Settings);

impl Default for ReadOptions {
    fn default() -> ReadOptions {
        let mut settings = Settings::default();
        settings.inverse = Some(|entries, context| {
            let mut matrix = Matrix::from_sparse(entries);
            matrix.context = context.clone();
            Sparse::from_rows(&Scalars::EXACT, matrix.inverse()?)
        });
        Self(settings)
    }
}

impl ReadOptions {
    /// Decimals are exact, the limits are the default ones, and the rest is left to the input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether `0.1` means 1/10 or the nearest float.
    #[must_use]
    pub fn with_reading(mut self, reading: Reading) -> Self {
        self.0.reading = reading;
        self
    }

    /// The limits on reading, which a matrix that is read keeps for its operations.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.0.context.limits = limits;
        self
    }

    /// Who hears what was skipped and can stop the reading. A matrix that is read keeps it.
    #[must_use]
    pub fn with_monitor(mut self, monitor: Arc<dyn Monitor>) -> Self {
        self.0.context.monitor = Some(monitor);
        self
    }

    /// Reads the symbol `name` as `value`, before any rounding of the entry that it stands in.
    #[must_use]
    pub fn with_value(mut self, name: &str, value: Scalar) -> Self {
        self.0.values.insert(0, (name.into(), value));
        self
    }

    /// Whether the first row of a table, after any title, is a header.
    #[must_use]
    pub fn with_header(mut self, has_header: bool) -> Self {
        self.0.header = Some(has_header);
        self
    }

    /// Whether the first column of a table labels the rows.
    #[must_use]
    pub fn with_index_column(mut self, has_index: bool) -> Self {
        self.0.index_column = Some(has_index);
        self
    }

    /// The decimal mark of a table.
    #[must_use]
    pub fn with_decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.0.decimal_mark = Some(mark);
        self
    }

    /// Whether an empty cell of a table is zero. By default it is an error.
    #[must_use]
    pub fn with_blank_zero(mut self, blank_is_zero: bool) -> Self {
        self.0.blank_is_zero = blank_is_zero;
        self
    }

    /// The layout of `longdouble` in a `.npy` file.
    #[must_use]
    pub fn with_long_double(mut self, layout: LongDouble) -> Self {
        self.0.long_double = Some(layout);
        self
    }

    /// A table of three columns lists a row, a column and a value on each line. `first_index` is
    /// the number of the first row and column, usually 1 or 0. Values at one place add up.
    #[must_use]
    pub fn with_triplets(mut self, first_index: u64) -> Self {
        self.0.triplets = Some(first_index);
        self
    }

    /// The variable or sheet to read, from an input that holds several. A path may also end in `:NAME`.
    #[must_use]
    pub fn with_variable(mut self, name: &str) -> Self {
        self.0.variable = Some(name.into());
        self
    }

    /// A matrix is given by its diagonals, packed this way. Right-hand sides are read as ever.
    #[must_use]
    pub fn with_band_storage(mut self, storage: BandStorage) -> Self {
        self.0.band_storage = Some(storage);
        self
    }

    /// Reads a matrix. A described band stays a description, so its order may be huge.
    ///
    /// # Errors
    /// [`Error::Input`] if the input is unreadable, malformed or ambiguous, or is a family with no
    /// order. [`Error::Limit`] if it is past the limits.
    pub fn matrix(&self, input: Input) -> Result<Matrix> {
        match self.0.description(input)? {
            Description::Entries(entries) => Ok(self.holding(Source::Entries(entries.into()))),
            Description::Band(pattern, order) => Ok(self.holding(Source::Band(pattern, order))),
            Description::Family(..) => {
                let error =
                    InputError::new("this band has no order, so it is a family of matrices");
                Err(error.help("give the order, as in tridiag(1, 2, 1, n=10)").into())
            }
        }
    }

    /// As [`matrix`](Self::matrix), modulo a prime. The arithmetic in the text is then done on
    /// residues, so that `A^(10^18)` is within reach.
    ///
    /// # Errors
    /// As [`matrix`](Self::matrix).
    #[doc(hidden)]
    pub fn matrix_modulo(&self, input: Input, modulus: Modulus) -> Result<Matrix> {
        let mut options = self.clone();
        options.0.modulus = Some(modulus.clone());
        Ok(options.matrix(input)?.with_modulus(modulus))
    }

    /// Reads one or more columns of `order` entries: any form of matrix, `ones`, or `i -> formula`.
    /// A single row is taken as a column.
    ///
    /// # Errors
    /// As [`matrix`](Self::matrix), and if the length is not `order`.
    pub fn right_side(&self, input: Input, order: u64) -> Result<Matrix> {
        Ok(self.holding(Source::Entries(self.0.right_side(input, order)?.into())))
    }

    /// Reads a computed solution or inverse with `order` rows, which may hold NaN and infinities.
    /// Text is rounded to `f64`, or to the type of the [`Reading`]. A `.npy` file keeps its own
    /// values and type.
    ///
    /// # Errors
    /// As [`right_side`](Self::right_side).
    pub fn candidate(&self, input: Input, order: u64) -> Result<Candidate> {
        self.0.floats(input, order).map(candidate)
    }

    /// Reads one exact value, such as `-1/3`, `2^127 - 1` or `x + sqrt(2)`.
    ///
    /// # Errors
    /// If the text is malformed, or past the limits.
    pub fn scalar(&self, text: &str) -> Result<Scalar> {
        self.0.scalar(text)
    }

    /// Reads one computed value, as [`candidate`](Self::candidate) reads each entry.
    ///
    /// # Errors
    /// If the text is malformed, or past the limits.
    pub fn float(&self, text: &str) -> Result<Candidate> {
        self.0.float(text).map(candidate)
    }

    /// The names given to [`with_value`](Self::with_value) that stood in nothing read so far,
    /// through these options or a clone of them.
    #[doc(hidden)]
    pub fn unused_values(&self) -> Vec<String> {
        self.0.unused_values()
    }

    /// The settings that were given, but apply to nothing read so far.
    #[doc(hidden)]
    pub fn unused_settings(&self) -> Vec<Setting> {
        self.0.unused_settings()
    }

    /// Reads one diagonal, in any form that `band(...)` takes.
    ///
    /// # Errors
    /// If the text is malformed, or past the limits.
    #[doc(hidden)]
    pub fn diagonal(&self, text: &str) -> Result<Diagonal> {
        self.0.diagonal(text).map(Diagonal)
    }

    pub(crate) fn formula(&self, text: &str, variables: &[&str]) -> Result<Formula> {
        self.0.formula(text, variables)
    }

    /// A band at every order.
    pub(crate) fn family(&self, input: Input) -> Result<(Pattern, Indexing)> {
        let Description::Family(pattern, indexing) = self.0.description(input)? else {
            let error = InputError::new("this is one matrix, not a family");
            return Err(error
                .help("a family is a band with no order and no list, as in tridiag(1, 2, 1)")
                .into());
        };
        Ok((pattern, indexing))
    }

    /// An expression or an equation whose one variable is the index of a family.
    pub(crate) fn claim(&self, text: &str, family: (&Pattern, &Indexing)) -> Result<WrittenClaim> {
        let (mut settings, indexing) = (self.0.clone(), family.1);
        settings.indexed_stems = family.0.indexed_stems();
        let claim = settings.claim(text, &indexing.name)?;
        if indexing.name != "n" && claim.sides.iter().any(|side| side.uses("n")) {
            return Err(Error::input(format!(
                "the family is indexed by {}, so the claim cannot use n",
                indexing.name
            )));
        }
        Ok(claim)
    }

    /// An entry of an inverse or a solution, in the index of a family and these `lines`.
    pub(crate) fn entry_claim(
        &self,
        text: &str,
        (pattern, indexing): (&Pattern, &Indexing),
        lines: &[&str],
    ) -> Result<WrittenClaim> {
        let mut settings = self.0.clone();
        settings.indexed_stems = pattern.indexed_stems();
        settings.entry_claim(text, &indexing.name, lines)
    }

    /// The limits and the monitor.
    #[doc(hidden)]
    pub fn context(&self) -> &Context {
        &self.0.context
    }

    fn holding(&self, source: Source) -> Matrix {
        let mut matrix = Matrix::new(source);
        matrix.context = self.context().clone();
        matrix
    }
}

fn candidate(Floats { shape, real, imaginary, float_type }: Floats) -> Candidate {
    Candidate::from_parts(shape, real, imaginary, float_type)
}

impl Matrix {
    /// From text in any form that bandex reads, with decimals exact.
    ///
    /// ```
    /// use bandex::Matrix;
    ///
    /// assert_eq!(Matrix::parse("[1 2; 3 0.5]")?.det()?.to_string(), "-11/2");
    /// assert_eq!(Matrix::parse("tridiag(-1, 2, -1, n=99)")?.det()?.to_string(), "100");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`ReadOptions::matrix`].
    pub fn parse(text: &str) -> Result<Self> {
        ReadOptions::new().matrix(Input::Text(text))
    }

    /// From a file in any form that bandex reads, with decimals exact.
    ///
    /// # Errors
    /// As [`ReadOptions::matrix`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        ReadOptions::new().matrix(Input::Path(path.as_ref()))
    }
}

impl FromStr for Matrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}
