//! The rows and the entries of a matrix in LaTeX.

use bandex_core::formula::{Formula, Function};
use bandex_core::{Result, Scalar};

use super::{Parser, Spacing};
use crate::fault::{Advice, Span, incomplete, quoted};
use crate::grid::{Cell, Rows};
use crate::placeholder::placeholder;

const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa \
    lambda mu nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega \
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell hbar";
/// Commands that change only how the text looks.
const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr quad qquad \
    displaystyle textstyle scriptstyle hline hdashline toprule midrule bottomrule hfill \
    Biggl Biggr nonumber notag fi";
/// Maxima's `tex` gives plain TeX's matrix under these conditions, and else LaTeX's.
const MAXIMA_CONDITIONS: [&str; 2] =
    [r"\ifx\endpmatrix\undefined\pmatrix{\else", r"\ifx\endpmatrix\undefined}\else"];
const UPRIGHT: [&str; 4] = ["mathrm", "mathit", "text", "operatorname"];
const FUNCTIONS: &str = "sqrt frac cdot sin cos tan cot sec csc exp log ln abs det mod floor ceil \
    max min conj";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether a run of letters holds the name of a function, as `sinh` and `xcos` do.
fn names_function(letters: &str) -> bool {
    let letters = letters.to_ascii_lowercase();
    FUNCTIONS.split(' ').any(|name| letters == name || name.len() > 2 && letters.contains(name))
}

impl<'a> Parser<'a> {
    /// The cells up to and including `close`, which is `\end` or a brace. An empty one is zero.
    pub(super) fn latex_rows(&mut self, rows: &mut Rows, close: &str) -> Result<()> {
        let mut lines = vec![(self.at, Vec::new())];
        loop {
            self.skip_blank();
            let ends_cell =
                ["&", "\\\\", "\\cr", close].iter().any(|end| self.rest().starts_with(end));
            let cells = &mut lines.last_mut().expect("a row is open").1;
            if !ends_cell {
                cells.push(self.cell()?);
            } else if !cells.is_empty() || !self.rest().starts_with(close) {
                cells.push((Cell::Value(Scalar::ZERO), self.at..self.at));
            }
            self.skip_blank();
            if self.eat(close) {
                break;
            } else if self.eat("\\\\") || self.eat_command("cr") {
                if self.eat("[") {
                    self.skip_past(']')?;
                }
                lines.push((self.at, Vec::new()));
            } else if !self.eat("&") {
                return Err(self.latex_fault("`&`, `\\\\` or `\\end`"));
            }
        }
        lines.pop_if(|(_, cells)| cells.is_empty());
        self.drop_padding(&mut lines);
        // TeX lets a row stop early. That is taken for zeros only where it makes a square.
        let is_square = lines.iter().map(|(_, cells)| cells.len()).max() == Some(lines.len());
        let width = if is_square { lines.len() } else { 0 };
        for (start, cells) in lines {
            let span = cells.first().map_or(start, |cell| cell.1.start)..self.at;
            cells.into_iter().for_each(|(cell, span)| rows.push(cell, span));
            rows.filled = rows.filled.max(width);
            rows.end_row(span);
        }
        Ok(())
    }

    /// Takes out the columns that only spare `&` make: those at the edges, and the inner ones if
    /// that leaves a square. In a square they are zeros.
    fn drop_padding(&self, lines: &mut [(usize, Vec<(Cell, Span)>)]) {
        let (height, width) =
            (lines.len(), lines.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0));
        let mut is_filled = vec![false; width];
        for (_, cells) in lines.iter() {
            cells
                .iter()
                .zip(&mut is_filled)
                .for_each(|((_, span), filled)| *filled |= !span.is_empty());
        }
        let (Some(first), Some(last)) =
            (is_filled.iter().position(|&f| f), is_filled.iter().rposition(|&f| f))
        else {
            return;
        };
        let kept: Vec<bool> = match is_filled.iter().filter(|&&filled| filled).count() {
            _ if width == height => return,
            count if count == height => is_filled,
            _ if (last + 1..width).contains(&height) && first == 0 => {
                (0..width).map(|k| k < height).collect()
            }
            _ => (0..width).map(|column| (first..=last).contains(&column)).collect(),
        };
        if kept.contains(&false) {
            self.settings.context.notice(|| "skipped the empty columns".into());
        }
        for (_, cells) in lines {
            let mut kept = kept.iter();
            cells.retain(|_| kept.next() == Some(&true));
        }
    }

    /// The name of the command that comes next.
    pub(super) fn command(&self) -> Option<&'a str> {
        let rest = self.rest().strip_prefix('\\')?;
        Some(&rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()])
    }

    pub(super) fn eat_command(&mut self, name: &str) -> bool {
        let found = self.command() == Some(name);
        self.at += if found { 1 + name.len() } else { 0 };
        found
    }

    pub(super) fn skip_latex_space(&mut self) -> bool {
        match self.command() {
            Some(name) if is_among(LAYOUT, name) => self.eat_command(name),
            Some("phantom" | "hphantom" | "vphantom" | "hspace" | "label" | "tag") => {
                let close = self.rest().bytes().take(64).position(|b| b == b'}');
                self.at += close.map_or(0, |close| close + 1);
                close.is_some()
            }
            Some("ifx") => MAXIMA_CONDITIONS.iter().any(|condition| self.eat(condition)),
            _ => ["\\,", "\\;", "\\:", "\\!", "\\ ", "~", "{}"].iter().any(|space| self.eat(space)),
        }
    }

    pub(super) fn skip_past(&mut self, close: char) -> Result<()> {
        let length = self.rest().find(close).ok_or_else(|| self.expected(&format!("`{close}`")))?;
        self.at += length + 1;
        Ok(())
    }

    /// The raw text of a group in braces.
    pub(super) fn latex_group(&mut self) -> Result<&'a str> {
        self.at = self.end - self.rest().trim_start().len();
        if !self.eat("{") {
            return Err(self.expected("`{`"));
        }
        let (rest, mut depth) = (self.rest(), 1usize);
        let length = rest.bytes().position(|byte| {
            depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
            depth == 0
        });
        let length =
            length.ok_or_else(|| self.fault(self.at - 1..self.at, "this brace is never closed"))?;
        self.at += length + 1;
        Ok(&rest[..length])
    }

    pub(super) fn starts_latex_factor(&self) -> bool {
        match self.command() {
            Some(name) => !matches!(name, "" | "end" | "cr" | "over"),
            None => self.peek().is_some_and(|c| c.is_alphabetic() || c == '('),
        }
    }

    /// A group in braces, or else one digit or one letter.
    pub(super) fn latex_argument(&mut self) -> Result<Formula> {
        self.skip_blank();
        match self.peek().and_then(|c| c.to_digit(10)) {
            Some(digit) => {
                self.at += 1;
                Ok(Formula::Constant(digit.into()))
            }
            None => self.nested(Spacing::Multiplies, Self::latex_atom),
        }
    }

    pub(super) fn latex_atom(&mut self) -> Result<Formula> {
        let start = self.at;
        if let Some(number) = self.number()? {
            let end = self.at;
            self.skip_blank();
            let is_mixed = self.command().is_some_and(|name| name.ends_with("frac"))
                && self.is_plain_fraction();
            if is_mixed {
                let error = self
                    .fault(start..self.at + 5, "a number before \\frac may be added or multiplied");
                return Err(error.help("put `+` or `\\cdot` between them"));
            }
            self.at = end;
            return Ok(number);
        }
        if self.eat("(") {
            return self.bracketed(")");
        } else if self.eat("{") {
            return self.latex_braces(start);
        }
        match self.command() {
            Some(name @ ("frac" | "tfrac" | "dfrac" | "cfrac" | "nicefrac")) => {
                self.eat_command(name);
                let (numerator, denominator) = (self.latex_argument()?, self.latex_argument()?);
                let reciprocal = self.fold(Formula::Reciprocal(denominator.into()), start)?;
                self.fold(Formula::Product(vec![numerator, reciprocal]), start)
            }
            Some(name @ ("sin" | "cos")) => {
                self.eat_command(name);
                self.latex_function(
                    if name == "sin" { Function::Sin } else { Function::Cos },
                    start,
                )
            }
            Some("sqrt") => {
                self.eat_command("sqrt");
                let radicand = self.latex_argument()?;
                self.fold(Formula::Call(Function::Sqrt, vec![radicand]), start)
            }
            _ => self.latex_symbol(),
        }
    }

    /// A group whose brace is taken. It may be plain TeX's `{a \over b}`.
    fn latex_braces(&mut self, start: usize) -> Result<Formula> {
        let first = self.nested(Spacing::Multiplies, Self::expression)?;
        self.skip_blank();
        if !self.eat_command("over") {
            return self.expect("}").map(|()| first);
        }
        let denominator = self.bracketed("}")?;
        let reciprocal = self.fold(Formula::Reciprocal(denominator.into()), start)?;
        self.fold(Formula::Product(vec![first, reciprocal]), start)
    }

    /// Whether the `\frac` that comes next has a numerator of digits alone.
    fn is_plain_fraction(&self) -> bool {
        let arguments =
            self.rest()[1..].trim_start_matches(|c: char| c.is_ascii_alphabetic()).trim_start();
        match arguments.strip_prefix('{') {
            Some(group) => group.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('}'),
            None => arguments.starts_with(|c: char| c.is_ascii_digit()),
        }
    }

    fn latex_symbol(&mut self) -> Result<Formula> {
        let start = self.at;
        let mut name = match (self.command(), self.peek()) {
            (Some(command), _) if UPRIGHT.contains(&command) => {
                self.eat_command(command);
                match self.latex_group()?.trim() {
                    "i" | "j" if command != "mathit" => "I".into(),
                    word if command == "operatorname"
                        || command != "mathit" && is_among(FUNCTIONS, word) =>
                    {
                        let message = format!("the function {} is not read in LaTeX", quoted(word));
                        return Err(self.fault(start..self.at, message));
                    }
                    word => word.replace("\\_", "_"),
                }
            }
            (Some(command), _) if is_among(GREEK, command) => {
                self.eat_command(command);
                command.into()
            }
            (None, Some(letter)) if letter.is_alphabetic() => {
                self.refuse_word()?;
                self.at += letter.len_utf8();
                letter.to_string()
            }
            _ => return Err(self.latex_fault("a number or an expression")),
        };
        self.latex_decorations(&mut name, start)?;
        if name == "i" && self.text[..start].ends_with("\\,") {
            self.letter_i[0].1.get_or_insert(start - 2..self.at);
            name = "I".into();
        }
        self.named(&name, start..self.at)
    }

    /// Letters side by side are a product, unless they spell something else.
    fn refuse_word(&self) -> Result<()> {
        const LONGEST: usize = 16;
        let letters = self.rest().bytes().take(LONGEST).take_while(u8::is_ascii_alphabetic);
        let word = &self.rest()[..letters.count()];
        let what = match word.len() {
            0 | 1 => return Ok(()),
            _ if placeholder(word).is_some() => "is not a finite number",
            _ if names_function(word) => "looks like a function, not a product of letters",
            _ if is_among(GREEK, word) => "looks like a Greek letter without its backslash",
            _ => return Ok(()),
        };
        let error = self.fault(self.at..self.at + word.len(), format!("{} {what}", quoted(word)));
        Err(error.help("if it is a product, put spaces between the letters"))
    }

    pub(super) fn latex_subscript(&mut self) -> Result<String> {
        let start = self.at;
        let written = match self.peek() {
            Some(only) if only.is_alphanumeric() => {
                self.at += only.len_utf8();
                &self.text[start..self.at]
            }
            _ => self.latex_group()?,
        };
        let parts: Vec<&str> =
            written.split([',', ' ', '\\']).filter(|part| !part.is_empty()).collect();
        if parts.is_empty() || !parts.iter().all(|part| part.chars().all(char::is_alphanumeric)) {
            let message = format!("the subscript {} is not letters and digits", quoted(written));
            return Err(self.fault(start..self.at, message));
        }
        Ok(parts.join("_"))
    }

    fn latex_fault(&mut self, expected: &str) -> bandex_core::Error {
        let error = match self.command().filter(|name| !name.is_empty()) {
            Some(name) if name.contains("dots") => {
                return incomplete(self.text, self.at..self.at + 1 + name.len());
            }
            Some(name) => {
                let message =
                    format!("expected {expected}, found {}", quoted(&format!("\\{name}")));
                self.fault(self.at..self.at + 1 + name.len(), message)
            }
            None if self.peek().is_some_and(|c| c.is_ascii_digit() || "[_,*".contains(c)) => {
                self.expected(expected)
            }
            None => return self.expected(expected),
        };
        error.help(
            "an entry may hold numbers like 1000.5, names like a_{12}, powers like a_1^{10}, \
             \\frac, \\sqrt{2}, \\sin and \\cos; give anything else a name",
        )
    }
}
