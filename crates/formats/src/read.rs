//! Hands an input to the reader of its form, and turns what was read into what the caller wants.

use bandex_core::formula::Formula;
use bandex_core::matrix::band::{Description, Diagonal, Pattern};
use bandex_core::rounding::{Format, Rounding};
use bandex_core::{Error, Remedy, Result, Scalar, Scalars, Sparse, SparseBuilder};

use crate::decode::{decode, decompress, normalize, undress};
use crate::fault::{Advice, entries, quoted, span_of};
use crate::form::{BinaryForm, TextForm};
use crate::grammar::{Parser, Wanted};
use crate::grid::{Assembly, Cell, Grid};
use crate::prompts::without_prompts;
use crate::settings::Use;
use crate::table::Outline;
use crate::{
    Input, Reading, Settings, archive, json, market, mat, maxima, npy, octave, r, sparse, table,
};

/// What a text holds.
enum Content {
    Grid(Grid),
    Described(Description),
    Ones,
    /// `i -> formula`.
    Column(Formula),
}

/// Computed values that are to be judged. They may be NaN or infinite.
#[derive(Clone, Debug, PartialEq)]
pub struct Floats {
    /// The number of rows and of columns.
    pub shape: (usize, usize),
    /// The real parts, row after row.
    pub real: Vec<f64>,
    /// The imaginary parts, or nothing if all are zero.
    pub imaginary: Vec<f64>,
    /// The type that they were stored or read as.
    pub float_type: Rounding,
}

impl Settings {
    /// A matrix, a band or a family.
    pub fn description(&self, input: Input) -> Result<Description> {
        self.read(input, Wanted::Matrix, |content, text| match (content, self.band_storage) {
            (Content::Grid(grid), None) => grid.complete(text).map(Description::Entries),
            (Content::Grid(grid), Some(storage)) => {
                storage.unpack_grid(grid, text).map(Description::Entries)
            }
            (Content::Described(description), None) => self.rounded(description),
            (Content::Described(_), Some(_)) => {
                Err(Error::input("a described band is not in band storage")
                    .with_remedy(Remedy::OmitBandStorage))
            }
            (Content::Ones | Content::Column(_), _) => {
                Err(Error::input("`ones` and `i -> formula` give a right-hand side, not a matrix"))
            }
        })
    }

    /// One or more columns of `order` entries. A single row is taken as a column.
    pub fn right_side(&self, input: Input, order: u64) -> Result<Sparse<Scalar>> {
        self.columns(input, order, "right-hand side", |grid, text| grid.complete(text))
    }

    /// As [`right_side`](Self::right_side), each entry rounded to `f64`, or to the type it is read as.
    /// A `.npy` file keeps its own values and type.
    pub fn floats(&self, input: Input, order: u64) -> Result<Floats> {
        let settings = self.for_floats();
        settings.columns(input, order, "result", |grid, text| settings.to_floats(&grid, text))
    }

    /// One entry.
    pub fn scalar(&self, text: &str) -> Result<Scalar> {
        let text = normalize(text);
        self.cell(&text)?.finite(&text, 0..text.len())
    }

    /// One computed value, which may be NaN or infinite.
    pub fn float(&self, text: &str) -> Result<Floats> {
        let (settings, text, mut only) = (self.for_floats(), normalize(text), Assembly::default());
        only.place(0, 0, settings.cell(&text)?, Some(0..text.len()));
        settings.to_floats(&only.into_grid((1, 1)).0, &text)
    }

    /// One diagonal, in any form that `band()` takes.
    pub fn diagonal(&self, text: &str) -> Result<Diagonal> {
        Parser::new(&normalize(text), self).whole_diagonal()
    }

    /// An expression in these variables. Its numbers are exact, whatever the reading.
    pub fn formula(&self, text: &str, variables: &[&str]) -> Result<Formula> {
        Parser::new(&normalize(text), self).whole_formula(variables)
    }

    /// A claim about a family with this index: an expression or an equation.
    pub fn claim(&self, text: &str, index: &str) -> Result<crate::WrittenClaim> {
        Parser::new(&normalize(text), self).whole_claim(index)
    }

    /// A claim about an entry of an inverse or a solution, whose place has the names `lines`.
    pub fn entry_claim(
        &self,
        text: &str,
        index: &str,
        lines: &[&str],
    ) -> Result<crate::WrittenClaim> {
        Parser::new(&normalize(text), self).whole_entry_claim(index, lines)
    }

    fn cell(&self, text: &str) -> Result<Cell> {
        let mut parser = Parser::new(text, self);
        let cell = parser.field(0..text.len())?;
        parser.finish().map(|()| cell)
    }

    /// A grid whose entries were rounded as they were read.
    fn to_floats(&self, grid: &Grid, text: &str) -> Result<Floats> {
        let (rows, columns) = grid.shape();
        self.context
            .limits
            .check_result_bytes("the result to check", 8.0 * rows as f64 * columns as f64)?;
        let mut real = vec![0.0; rows * columns];
        let mut imaginary = if grid.entries.is_rational() { Vec::new() } else { real.clone() };
        let float =
            |part: &Scalar| part.to_f64_exact().expect("a part that was rounded to a float");
        for (i, j, value) in grid.entries.entries() {
            let at = i * columns + j;
            if value.is_rational() {
                real[at] = float(value);
            } else if let Some((a, b)) = value.gaussian_parts() {
                (real[at], imaginary[at]) = (float(&a), float(&b));
            }
        }
        for gap in &grid.gaps {
            real[gap.row * columns + gap.column] = gap.float.ok_or_else(|| {
                gap.error(text).help("a computed result holds numbers, `nan` and `inf`; pandas writes NaN with na_rep='nan'")
            })?;
        }
        // NumPy has no bf16, so such values are saved as `f32`.
        let is_widened = (self.reading, grid.float_type) == (Reading::Bf16, Some(Rounding::F32))
            && real.iter().chain(&imaginary).all(|&value| Format::BF16.holds(value));
        let stored = grid.float_type.filter(|_| !is_widened);
        let float_type = stored.or(self.reading.float_type()).unwrap_or(Rounding::F64);
        Ok(Floats { shape: (rows, columns), real, imaginary, float_type })
    }

    fn for_floats(&self) -> Self {
        let reading = if self.reading == Reading::Decimal { Reading::F64 } else { self.reading };
        Self { reading, is_computed: true, ..self.clone() }
    }

    fn columns<T>(
        &self,
        input: Input,
        order: u64,
        what: &str,
        finish: impl FnOnce(Grid, &str) -> Result<T>,
    ) -> Result<T> {
        let settings = Self { band_storage: None, ..self.clone() };
        settings.read(input, Wanted::Columns(order), |content, text| {
            let grid = match content {
                Content::Grid(grid) => grid,
                Content::Ones => self.ones(order)?.into(),
                Content::Column(formula) => self.column(formula, order)?.into(),
                Content::Described(Description::Entries(entries)) => entries.into(),
                Content::Described(Description::Band(pattern, own)) => {
                    self.expanded(&pattern, own)?.into()
                }
                Content::Described(Description::Family(pattern, indexing)) => {
                    if indexing.name == "n" && !order.is_multiple_of(indexing.step) {
                        return Err(Error::input(format!(
                            "the {what} has blocks of {} rows, but the matrix calls for {order}",
                            indexing.step
                        )));
                    }
                    self.expanded(&pattern, order)?.into()
                }
            };
            let found = match grid.shape() {
                (0, 0) if order == 0 => {
                    return finish(Sparse::from_parts(1, vec![0], vec![], vec![]).into(), text);
                }
                (rows, _) if rows as u64 == order => return finish(grid, text),
                (1, columns) if columns as u64 == order => return finish(grid.transpose(), text),
                (1, length) | (length, 0 | 1) => entries(length as u64),
                (rows, _) => format!("{rows} rows"),
            };
            Err(Error::input(format!("the {what} has {found}, but the matrix calls for {order}")))
        })
    }

    fn ones(&self, order: u64) -> Result<Sparse<Scalar>> {
        const BYTES_PER_ROW: f64 = 28.0;
        let limits = &self.context.limits;
        let rows = limits.check_order(order)?;
        limits.check_result_bytes("the right-hand side", BYTES_PER_ROW * order as f64)?;
        Ok(Sparse::from_parts(1, (0..=rows).collect(), vec![0; rows], vec![Scalar::ONE; rows]))
    }

    fn column(&self, formula: Formula, order: u64) -> Result<Sparse<Scalar>> {
        let diagonal = self
            .expanded(&Pattern::new(vec![Diagonal::Formula(formula)], None)?, order)
            .map_err(|mut error| {
                if let Error::Input(input) = &mut error {
                    input.message = input.message.replace("main diagonal", "right-hand side");
                }
                error
            })?;
        let mut column = SparseBuilder::new(1, diagonal.values().len());
        for row in 0..diagonal.rows() {
            diagonal.row(row).for_each(|(_, value)| column.push(0, value.clone()));
            column.end_row();
        }
        Ok(column.finish())
    }

    /// The entries of a band, each rounded as the reading asks.
    fn expanded(&self, pattern: &Pattern, order: u64) -> Result<Sparse<Scalar>> {
        let entries = pattern.materialize(order, &self.context)?;
        if self.reading == Reading::Decimal {
            return Ok(entries);
        }
        entries.map_into(&Scalars::EXACT, |value| self.reading.finite(value.clone()))
    }

    /// A description with its entries rounded. It stays a description if the entries are its own
    /// constants, and not the values of a formula or the sums of diagonals that wrap onto each other.
    fn rounded(&self, description: Description) -> Result<Description> {
        if self.reading == Reading::Decimal {
            return Ok(description);
        }
        match description {
            Description::Entries(_) => Ok(description),
            Description::Band(pattern, order) => {
                let width =
                    pattern.column_offset(pattern.diagonals.len() - 1) - pattern.column_offset(0);
                let overlaps = pattern.cyclic && width >= i128::from(order);
                match self.rounded_constants(&pattern)?.filter(|_| !overlaps) {
                    Some(pattern) => Ok(Description::Band(pattern, order)),
                    None => self.expanded(&pattern, order).map(Description::Entries),
                }
            }
            Description::Family(pattern, indexing) => match self.rounded_constants(&pattern)? {
                Some(pattern) => Ok(Description::Family(pattern, indexing)),
                None => {
                    let message =
                        format!("the formulas of a family cannot be read as {}", self.reading);
                    Err(Error::input(message).with_remedy(Remedy::OrderOrExactReading))
                }
            },
        }
    }

    /// `None` if the pattern has a formula.
    fn rounded_constants(&self, pattern: &Pattern) -> Result<Option<Pattern>> {
        let mut pattern = pattern.clone();
        let mut constants = Vec::new();
        for diagonal in &mut pattern.diagonals {
            match diagonal {
                Diagonal::Constant(value) => constants.push(value),
                Diagonal::List(values) | Diagonal::Cycle(values) => constants.extend(values),
                _ => return Ok(None),
            }
        }
        for replacement in &mut pattern.replacements {
            let Formula::Constant(value) = &mut replacement.value else { return Ok(None) };
            constants.push(value);
        }
        for value in constants {
            *value = self.reading.finite(std::mem::take(value))?;
        }
        Ok(Some(pattern))
    }

    /// Reads an input, and hands `finish` its content and the text that errors point into.
    fn read<T>(
        &self,
        input: Input,
        wanted: Wanted,
        finish: impl FnOnce(Content, &str) -> Result<T>,
    ) -> Result<T> {
        let source = input.open()?;
        let read = || {
            let variable = source.variable.map(String::from).or(self.variable.clone());
            let settings = Self { variable, ..self.clone() };
            let bytes = decompress(&source.bytes, &self.context)?;
            if let Some(form) = BinaryForm::of(&bytes) {
                return finish(Content::Grid(settings.binary(form, &bytes, wanted)?), "");
            }
            let (text, guessed_code_page) = decode(&bytes)?;
            let text = undress(&text);
            let text = normalize(&text);
            let text = without_prompts(&text, &self.context);
            finish(Self { guessed_code_page, ..settings }.content(&text, wanted)?, &text)
        };
        read().map_err(|error| source.name_in_error(error))
    }

    fn binary(&self, form: BinaryForm, bytes: &[u8], wanted: Wanted) -> Result<Grid> {
        match form {
            BinaryForm::Npy => self.refuse_name().and_then(|()| npy::read(bytes, self)),
            BinaryForm::Mat => mat::read(bytes, self, wanted),
            BinaryForm::Zip => archive::read(bytes, self, wanted),
        }
    }

    fn refuse_name(&self) -> Result<()> {
        let Some(name) = &self.variable else { return Ok(()) };
        let message = format!("this form has no variables or sheets, so none is {}", quoted(name));
        Err(Error::input(message).help("leave out the name"))
    }

    fn announced(&self, form: TextForm, text: &str, wanted: Wanted) -> Result<Grid> {
        let exact = self.exact();
        match form {
            // These look like tables, so the settings of tables are no mistake, but are not needed.
            TextForm::OctaveSave | TextForm::RPrint => self.usage.note(Use::Table),
            TextForm::RSummary | TextForm::SparseDisplay => self.usage.note(Use::Triplets),
            _ => {}
        }
        self.rounded_grid(match form {
            TextForm::Market => return market::read(text, self),
            TextForm::Markdown => return table::markdown::read(text, self, wanted),
            TextForm::Boeing => sparse::boeing::read(text, &exact, wanted)?,
            TextForm::OctaveSave => octave::read(text, &exact, wanted)?,
            TextForm::Json => json::read(text, &exact, wanted)?,
            TextForm::RSummary => r::summary::read(text, &exact, wanted)?,
            TextForm::RPrint => r::print::read(text, &exact, wanted)?,
            TextForm::RSparseVector => r::print::read_vector(text, &exact, wanted)?,
            TextForm::RCall => r::call::read(text, &exact, wanted)?,
            TextForm::SparseDisplay => sparse::display::read(text, &exact, wanted)?,
            TextForm::MaximaDisplay => maxima::read(text, &exact)?,
        })
    }

    fn table(&self, text: &str, wanted: Wanted) -> Result<Grid> {
        sparse::display::check_is_table(text, self)?;
        let outline = Outline::new(text, self);
        if let Some(form) = outline.triplets(wanted)? {
            return self.rounded_grid(sparse::triplets::read(text, form, self, wanted)?);
        }
        let Some(line) = outline.size_line(wanted)? else { return table::read(text, self, wanted) };
        self.context.notice(|| format!("skipped the size {}", quoted(line.trim())));
        // The size accounts for every row and column, so none of them holds labels.
        let whole = Self {
            header: Some(false),
            index_column: self.index_column.or(Some(false)),
            ..self.clone()
        };
        table::read(&table::blanked(text, [span_of(text, line)]), &whole, wanted)
    }

    fn content(&self, text: &str, wanted: Wanted) -> Result<Content> {
        let form = TextForm::of(text);
        if !form.is_some_and(TextForm::has_names) {
            self.refuse_name()?;
        }
        if let Some(form) = form {
            return self.announced(form, text, wanted).map(Content::Grid);
        } else if text.trim() == "ones" {
            return Ok(Content::Ones);
        }
        match self.after_definitions(text) {
            Some((settings, end)) => settings.written(&table::blanked(text, Some(0..end)), wanted),
            None => self.written(text, wanted),
        }
    }

    /// Text in the grammar, or else a table.
    fn written(&self, text: &str, wanted: Wanted) -> Result<Content> {
        let exact = self.exact();
        let (mut parser, mut described) = (Parser::new(text, self), Parser::new(text, &exact));
        parser.skip_assignment();
        described.skip_assignment();
        let content = if !parser.holds_latex() && described.starts_matrix_expression() {
            return self.matrix_expression(text).map(Content::Described);
        } else if let Some(formula) = described.arrow()? {
            parser = described;
            Content::Column(formula)
        } else if parser.holds_latex() {
            parser = Parser::new(text, &exact);
            Content::Grid(self.rounded_grid(parser.latex_matrix()?)?)
        } else if parser.starts_literal() && !table::is_from_r(text) {
            Content::Grid(parser.literal(wanted)?)
        } else if let Some(column) = parser.bare_column()? {
            Content::Grid(column)
        } else {
            let advised = |error| match error {
                Error::Input(_) => parser.unknown_call().unwrap_or(error),
                _ => error,
            };
            return self.table(text, wanted).map(Content::Grid).map_err(advised);
        };
        parser.finish_statement().map(|()| content)
    }
}
