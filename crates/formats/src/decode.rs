//! From bytes to text: compression, encodings, and the Unicode look-alikes of ASCII.

use std::borrow::Cow;
use std::io::{self, Read};

use bandex_core::{Context, Error, Limit, Result};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use crate::fault::Advice;

/// A space that stands between groups of three digits.
pub(crate) const GROUP_SPACE: char = '\u{a0}';

/// The first bytes of forms that are not read, with what to do about each.
const FOREIGN: [(&[u8], &str, &str); 13] = [
    (b"\xd0\xcf\x11\xe0", "an old or a locked Excel workbook", "save it as .xlsx or CSV"),
    (b"MATLAB 7.3", "a .mat file of version 7.3, which is HDF5", "save it again with save -v7"),
    (b"Octave-1-", "in Octave's own binary form", "save it again with save -v7 or save -text"),
    (b"RDX3\n", "an R workspace", "save the matrix with dput, write.csv or Matrix::writeMM"),
    (b"X\n\0\0\0", "an .rds file of R", "save the matrix with dput, write.csv or Matrix::writeMM"),
    (b"\x80\x04\x95", "a Python pickle, which is never loaded", "save it with numpy.save"),
    (b"\x80\x05\x95", "a Python pickle, which is never loaded", "save it with numpy.save"),
    (b"PAR1\x15", "a Parquet file", "save the table as CSV"),
    (b"%PDF-", "a PDF file", "paste the matrix as text or LaTeX"),
    (b"\x89HDF", "an HDF5 file", "save the matrix as Matrix Market or .npy"),
    (b"BZh9", "compressed with bzip2", "unpack it, or use gzip"),
    (b"\xfd7zXZ", "compressed with xz", "unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "unpack it, or use gzip"),
];

/// Counts all that one input expands to, against the limit.
pub(crate) struct Inflation<'a> {
    context: &'a Context,
    bytes: u64,
}

impl<'a> Inflation<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, bytes: 0 }
    }

    /// Refuses this many more bytes, if they are past the limit.
    pub fn check(&self, more: u64) -> Result<()> {
        let limit = self.context.limits.input_bytes;
        if self.bytes.saturating_add(more) > limit {
            let message = format!("the compressed input expands past the limit of {limit} bytes");
            return Err(Error::limit(Limit::InputBytes, message));
        }
        Ok(())
    }

    /// All that a decoder gives, whatever size its stream states.
    pub fn read(
        &mut self,
        mut decoder: impl Read,
        damaged: fn(io::Error) -> Error,
    ) -> Result<Vec<u8>> {
        const STEP: u64 = 1 << 22;
        let mut content = Vec::new();
        loop {
            let read = decoder.by_ref().take(STEP).read_to_end(&mut content).map_err(damaged)?;
            self.bytes += read as u64;
            self.check(0)?;
            if read == 0 {
                return Ok(content);
            }
            self.context.checkpoint()?;
        }
    }
}

/// The content of a gzip stream, or the bytes themselves if they are none.
pub(crate) fn decompress<'a>(bytes: &'a [u8], context: &Context) -> Result<Cow<'a, [u8]>> {
    const BEST_RATIO: u64 = 1032;
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes.into());
    }
    let mut inflation = Inflation::new(context);
    // The stream ends with its size modulo 2^32, which can spare the work of finding out.
    let stated = bytes.last_chunk().map_or(0, |size| u64::from(u32::from_le_bytes(*size)));
    if stated / BEST_RATIO <= bytes.len() as u64 {
        inflation.check(stated)?;
    }
    let damaged = |cause| Error::input(format!("the gzip data is damaged or cut short ({cause})"));
    inflation.read(MultiGzDecoder::new(bytes), damaged).map(Cow::from)
}

/// The text, and whether its code page had to be guessed.
pub(crate) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, bool)> {
    refuse_foreign(bytes)?;
    let damaged = |name: &str| Error::input(format!("the text is not valid {name}"));
    if let Some(text) = utf32(bytes) {
        return Ok((text.ok_or_else(|| damaged("UTF-32"))?.into(), false));
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes)) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return Ok((text.ok_or_else(|| damaged(encoding.name()))?, false));
    }
    if bytes.iter().take(1 << 12).any(|&byte| byte == 0) {
        return Err(Error::input("the input is binary, in no form that bandex reads")
            .help("it reads text, .npy, .npz, .xlsx, and .mat of versions 5 to 7"));
    }
    Ok(match str::from_utf8(bytes) {
        Ok(text) => (text.into(), false),
        Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0, true),
    })
}

fn refuse_foreign(bytes: &[u8]) -> Result<()> {
    let is_tar = bytes.get(257..263).is_some_and(|magic| magic == b"ustar\0" || magic == b"ustar ");
    let found = FOREIGN.iter().find(|(magic, ..)| bytes.starts_with(magic));
    let (what, help) = match found {
        Some(&(_, what, help)) => (what, help),
        None if is_mat_4(bytes) => ("a .mat file of version 4", "save it again with save -v7"),
        None if is_tar => ("a tar archive", "take the matrix file out of it"),
        None => return Ok(()),
    };
    Err(Error::input(format!("the input is {what}")).help(help))
}

/// It has no signature: a small type, two sizes, 0 or 1 for complex, and the length of a name.
fn is_mat_4(bytes: &[u8]) -> bool {
    let Some(&[kind, _, _, is_complex, length]) = bytes.as_chunks::<4>().0.first_chunk() else {
        return false;
    };
    [u32::from_le_bytes, u32::from_be_bytes].iter().any(|number| {
        number(kind) < 1100 && number(is_complex) < 2 && (2..=64).contains(&number(length))
    })
}

/// `None` without a UTF-32 byte-order mark, and `Some(None)` if the text after it is damaged.
fn utf32(bytes: &[u8]) -> Option<Option<String>> {
    let (units, rest) = bytes.as_chunks::<4>();
    let order = match units.first()? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    let text: Option<String> = units[1..].iter().map(|unit| char::from_u32(order(*unit))).collect();
    Some(text.filter(|_| rest.is_empty()))
}

/// In UTF-16, every other byte of ASCII is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let units = bytes[..bytes.len().min(256)].as_chunks::<2>().0;
    let mostly_ascii = |high: usize| {
        let ascii =
            units.iter().filter(|unit| unit[high] == 0 && (9..127).contains(&unit[1 - high]));
        4 * ascii.count() > 3 * units.len()
    };
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, high)| mostly_ascii(high))
        .map(|(e, _)| (e, 0))
}

/// The text without the colours of a terminal or the fence of a Markdown block around it.
/// Its lines keep their numbers.
pub(crate) fn undress(text: &str) -> Cow<'_, str> {
    const FENCE: &str = "```";
    let fenced = text.trim().strip_prefix(FENCE).and_then(|inside| inside.strip_suffix(FENCE));
    let text =
        fenced.and_then(|inside| Some(&inside[inside.find(['\n', '\r'])?..])).unwrap_or(text);
    // Text that has colours has them from the start.
    if !text.bytes().take(1 << 12).any(|byte| byte == 0x1b) {
        return text.into();
    }
    let mut pieces = text.split("\u{1b}[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(after) => plain += after,
            None => plain.extend(["\u{1b}[", piece]),
        }
    }
    plain.into()
}

/// The text with ASCII in place of the signs, spaces and quotes that look like it.
pub(crate) fn normalize(text: &str) -> Cow<'_, str> {
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}');
    if text.is_ascii() {
        return text.into();
    }
    // With letters, SymPy's pretty form puts exponents on lines of their own, and is not read.
    let is_pretty = text.trim_start().starts_with('⎡') && !text.contains(char::is_alphabetic);
    let plain = text.char_indices().filter_map(|(at, c)| {
        Some(match c {
            _ if c.is_ascii() => c,
            '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => {
                return None;
            }
            '−' | '\u{2010}'..='\u{2013}' | '\u{fe63}' => '-',
            '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0)?,
            '‘' | '’' => '\'',
            '“' | '”' => '"',
            '⁄' | '∕' => '/',
            '∗' => '*',
            '⎡' | '⎢' | '⎣' | '⎤' | '⎥' | '⎦' if is_pretty => ' ',
            '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            '\u{a0}' | '\u{2009}' | '\u{202f}'
                if groups_digits(&text[..at], &text[at + c.len_utf8()..]) =>
            {
                GROUP_SPACE
            }
            _ if c.is_whitespace() => ' ',
            _ => c,
        })
    });
    plain.collect::<String>().into()
}

fn groups_digits(before: &str, after: &str) -> bool {
    let leading = before.bytes().rev().take(4).take_while(u8::is_ascii_digit).count();
    (1..=3).contains(&leading)
        && !before[..before.len() - leading].ends_with('.')
        && after.bytes().take(4).take_while(u8::is_ascii_digit).count() == 3
}
